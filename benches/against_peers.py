"""The rows that set a call beside the same work in another tool."""

import math
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache, partial

import pandas as pd
import peers
from harness import Bench, Timing, duration, in_turns, output, ratio, row, table, timed, uniform


@dataclass(frozen=True)
class Row:
    name: str
    call: tuple[object, ...]
    peer_name: str
    peer: Callable[[], Timing]
    target: float


def measure_rows(bench: Bench) -> Iterator[Row]:
    few, many = uniform(200), uniform(30_000)
    small, large = (("measure", "1x1", bench.file(points)) for points in (few, many))
    scipy = cache(partial(peers.discrepancy, many))
    peer = partial(peers.discrepancy, few, "WD", 17 / 36)
    yield Row("`wrap_around`, 200 points", (*small, "wrap_around"), "SciPy WD", peer, 20)
    for name, method, largest, target in [
        ("wrap_around", "WD", 17 / 36, 300),
        ("centered", "CD", 257 / 288, 100),
        ("star", "L2-star", math.nan, 100),
        ("symmetric", "CD", 257 / 288, 100),
        ("unanchored", "WD", 17 / 36, 100),
    ]:

        def nearest(name: str = name, method: str = method, largest: float = largest) -> Timing:
            timing = scipy(method, largest)
            return timing if name in ("wrap_around", "centered") else Timing(timing.seconds)

        yield Row(f"`{name}`, 30,000 points", (*large, name), f"SciPy {method}", nearest, target)
    paper = "the paper's method in C"
    peer = partial(bench.baseline, "grid", bench.file(few))
    yield Row("`grid`, 200 points", (*small, "grid"), paper, peer, 500)
    call = ("measure", "1x1", bench.file(uniform(20_000)), "grid")
    yield Row(
        "`grid`, 20,000 points",
        call,
        f"{paper}, 500 points",
        lambda: Timing(bench.baseline("grid", bench.file(uniform(500))).seconds),
        1,
    )
    yield Row("`ripley`, 200 points", (*small, "ripley"), "NumPy", partial(peers.ripley, few), 3)


def generator_rows(bench: Bench) -> Iterator[Row]:
    model = "thinning:k=6,radius=0.0014,parents=1000000"
    peer = partial(peers.thinning, 10**6, 6, 0.0014)
    yield Row("`thinning`, 10⁶ parents", ("generate", "1x1", model), "SciPy `cKDTree`", peer, 50)
    call = ("generate", "1x1", "stable:steps=1", 10**5)
    yield Row(
        "one `stable` step, 10⁵ nodes",
        call,
        "SciPy `Voronoi`",
        partial(peers.tessellation, uniform(10**5)),
        30,
    )
    call = ("generate", "1x1", "ginibre:beta=1", 500)
    yield Row("`ginibre`, 500 nodes", call, "NumPy eigenvalues", partial(peers.ginibre, 500), 15)
    for name, arguments, expression, target in [
        (
            "`matern2`, 5,000 parents",
            ["matern2:parent_intensity=5000,radius=0.008,edge=plane"],
            "rMaternII(5000, 0.008)",
            3000,
        ),
        (
            "`gauss_dpp`, 500 nodes",
            ["gauss_dpp:intensity=500,alpha=0.022"],
            "simulate(dppGauss(lambda = 500, alpha = 0.022, d = 2))",
            100,
        ),
        ("`ssi`, 2,000 nodes", ["ssi:radius=0.012,edge=border", "2000"], "rSSI(0.012, 2000)", 400),
        (
            "`thomas`, 10⁵ nodes",
            ["thomas:intensity=100000,mean_size=100,sigma=0.005"],
            "rThomas(1000, 0.005, 100)",
            6,
        ),
        (
            "`strauss`, activity 1,500",
            ["strauss:activity=1500,gamma=0.3,radius=0.015"],
            "rStrauss(1500, 0.3, 0.015)",
            20,
        ),
    ]:
        peer_name = "dppGauss" if "dpp" in expression else expression.split("(")[0]
        yield Row(
            name,
            ("generate", "1x1", *arguments),
            f"spatstat `{peer_name}`",
            partial(peers.spatstat, expression),
            target,
        )


def statistics_rows(bench: Bench) -> Iterator[Row]:
    points, sites = bench.file(uniform(10**5)), bench.file(uniform(120))
    radii = "r = seq(0, 0.02, length.out = 513)"
    call = ("summary", "1x1", points, "K:correction=isotropic", 0.02)
    peer = partial(
        peers.spatstat, f"Kest(X, {radii}, correction = 'isotropic', nlarge = Inf)$iso[257]", points
    )
    yield Row("isotropic K, 10⁵ points", call, "spatstat `Kest`", peer, 50)
    call = ("summary", "1x1", points, "G:correction=border", 0.006)
    peer = partial(
        peers.spatstat, "Gest(X, r = seq(0, 0.006, length.out = 513), correction = 'rs')", points
    )
    yield Row("border G, 10⁵ points", call, "spatstat `Gest`", peer, 8)
    envelope = ("envelope", "1x1", sites, "F:correction=border", 0.15, "uniform:intensity=120")
    peer = partial(
        peers.spatstat, "envelope(X, Fest, nsim = 99, correction = 'rs', verbose = FALSE)", sites
    )
    yield Row("F envelope, 120 sites", envelope, "spatstat `envelope`", peer, 30)


def against_peers(bench: Bench) -> None:
    table(
        "Against peers",
        "Work",
        "Peer",
        "Peer's time",
        "Our time",
        "Ratio",
        "Target",
        "With AVX2",
        "Portable",
        "Two cores over one",
    )
    for work in (*measure_rows(bench), *generator_rows(bench), *statistics_rows(bench)):
        if not bench.wants(work.name):
            continue
        start = time.perf_counter()
        peer, ours = work.peer(), bench.ours(*work.call)
        # A slow peer has had its share of quiet spells already.
        if time.perf_counter() - start < 4:
            peer, ours = in_turns(2, work.peer, partial(bench.ours, *work.call))
        # SciPy's sum of 10⁹ terms is the less exact one.
        agrees = math.isclose(peer.result, ours.result, rel_tol=1e-6, abs_tol=1e-7)
        if not (agrees or math.isnan(peer.result)):
            raise SystemExit(f"{work.name}: we computed {ours.result}, and the peer {peer.result}")
        paths = [bench.ours(*work.call, INHOMOG_SIMD=path) for path in ("avx2", "portable")]
        row(
            [
                work.name,
                work.peer_name,
                duration(peer.seconds),
                duration(ours.seconds),
                bench.judged(peer.seconds / ours.seconds, work.target),
                f"{work.target:,}×",
            ]
            + [ratio(peer.seconds / path.seconds) for path in paths]
            + [thread_gain(bench, partial(bench.ours, *work.call), ours)]
        )


def thread_gain(bench: Bench, run: Callable[..., Timing], ours: Timing) -> str:
    """Two threads against one, for work that takes over 20 ms on one."""
    if ours.seconds < 0.008:
        return ""
    one, two = in_turns(3, *(partial(run, INHOMOG_THREADS=threads) for threads in "12"))
    gain = one.seconds / two.seconds
    return bench.judged(gain, 1.6) if one.seconds > 0.02 else ratio(gain)


def files(bench: Bench) -> None:
    """Our side is the whole command, which also starts, and draws or checks the points."""
    table("CSV files of 10⁶ points", "Work", "pandas", "The command", "Ratio", "Target")
    path, frame = bench.scratch / "points.csv", pd.DataFrame(uniform(10**6), columns=["x", "y"])
    generate = ["generate", "uniform", "--window", "1x1", "--count", 10**6, "--output", path]
    keep_none = ["transform", path, "--window", "1x1", "--thin", 0]

    def write() -> float:
        frame.to_csv(path, index=False)
        return 0

    for name, peer, call, target in [
        ("write", write, generate, 5),
        ("read", lambda: float(len(pd.read_csv(path))), keep_none, 1),
    ]:
        command = partial(lambda call: float(len(output(bench.command, *call))), call)
        rounds = 1 if name == "write" else 3
        timings = in_turns(rounds, partial(timed, peer), partial(timed, command))
        theirs, ours = (timing.seconds for timing in timings)
        row(
            [
                name,
                duration(theirs),
                duration(ours),
                bench.judged(theirs / ours, target),
                f"{target}×",
            ]
        )
