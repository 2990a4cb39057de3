"""Running and timing both sides, and printing tables."""

import math
import os
import statistics
import subprocess
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Points = NDArray[np.float64]


@dataclass(frozen=True)
class Timing:
    """The median seconds of some work, its process's peak bytes, and the number that it computed."""

    seconds: float
    memory: float = math.nan
    result: float = math.nan


def timed(work: Callable[[], float]) -> Timing:
    """Repeats the work for half a second, and at least three times unless that takes ten."""
    seconds: list[float] = []
    while sum(seconds) < (10 if len(seconds) < 3 else 0.5):
        start = time.perf_counter()
        result = work()
        seconds.append(time.perf_counter() - start)
    return Timing(statistics.median(seconds), result=result)


def in_turns(rounds: int, *contenders: Callable[[], Timing]) -> list[Timing]:
    """The best timing of each. Taking turns lets all of them see a shared machine's quiet spells."""
    timings = [[contender() for contender in contenders] for _ in range(rounds)]
    return [min(own, key=lambda timing: timing.seconds) for own in zip(*timings, strict=True)]


def output(*call: object, **environment: str) -> str:
    """What a program prints."""
    words = [str(word) for word in call]
    done = subprocess.run(
        words, env=os.environ | environment, capture_output=True, text=True, check=False
    )
    if done.returncode != 0:
        raise SystemExit(f"{' '.join(words)} failed:\n{done.stderr}")
    return done.stdout


def reported(*call: object, **environment: str) -> Timing:
    """The timing that a program prints as its last line."""
    return Timing(*map(float, output(*call, **environment).splitlines()[-1].split()))


def uniform(count: int) -> Points:
    """The same points of the unit square in every run."""
    return np.random.default_rng(count).random((count, 2))


@dataclass
class Bench:
    """Where the programs are, which rows are wanted, and how the targets have fared."""

    build: Path
    command: Path
    scratch: Path
    only: str
    met: int = 0
    missed: int = 0

    def wants(self, name: str) -> bool:
        return self.only in name

    def ours(self, *call: object, **environment: str) -> Timing:
        return reported(self.build / "ours", *call, **environment)

    def first_call(self, *call: object, **environment: str) -> Timing:
        """One call in a new process, which pays for every page of memory that it touches."""
        return self.ours(*call, BENCH_ONCE="1", **environment)

    def baseline(self, *call: object) -> Timing:
        return reported(self.build / "baselines", *call)

    def file(self, points: Points, name: str = "uniform") -> Path:
        """The points as raw doubles, for the other programs."""
        path = self.scratch / f"{name}-{len(points)}.f64"
        points.tofile(path)
        return path

    def judged(self, value: float, least: float = 0, most: float = math.inf) -> str:
        """A ratio, marked if it misses its target."""
        met = least <= value <= most
        self.met += met
        self.missed += not met
        return ratio(value) if met else f"**{ratio(value)}** (missed)"


def ratio(value: float) -> str:
    return f"{value:,.0f}×" if value >= 20 else f"{value:.{1 if value >= 3 else 2}f}×"


def duration(seconds: float) -> str:
    size, unit = next((s, u) for s, u in [(1, "s"), (1e-3, "ms"), (0, "µs")] if seconds >= s)
    return f"{float(f'{seconds / (size or 1e-6):.3g}'):g} {unit}"


def megabytes(size: float) -> str:
    return f"{size / 1e6:,.0f} MB"


def table(title: str, *columns: str) -> None:
    print(f"\n### {title}\n")
    row(columns)
    row(["---"] * len(columns))


def row(cells: Sequence[str]) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)
