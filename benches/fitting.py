"""The fit: against release 1.0.0, against spatstat on a real city, and as the sites grow."""

import json
import math
import os
import subprocess
from pathlib import Path

import numpy as np
import peers
from harness import Bench, Timing, duration, megabytes, output, row, table

CHECKOUT = Path(__file__).resolve().parent.parent
SQUARE = ("--window", "1000x1000")

# How long a fit takes depends on how soon its tests settle, so each figure is a mean over patterns.
PATTERNS = 3

# A cubic trend in the logarithm, and a radius of about half the mean spacing. Lengths are in km.
SPATSTAT = """
layout <- read.csv('{sites}'); ring <- read.csv('{outline}')
X <- ppp(layout$x / 1000, layout$y / 1000, owin(poly = list(x = ring$x / 1000, y = ring$y / 1000)))
model <- ppm(X ~ polynom(x, y, 3), Strauss(0.25))
envelope(model, Lest, nsim = 99, verbose = FALSE)
"""


def fit(command: Path, *arguments: object) -> Timing:
    """The processor time and the peak memory of one fit on one thread."""
    call = [str(word) for word in (command, "fit", *arguments)]
    quiet = subprocess.DEVNULL
    environment = os.environ | {"INHOMOG_THREADS": "1"}
    process = subprocess.Popen(call, env=environment, stdout=quiet, stderr=quiet)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode != 0:
        raise SystemExit(f"{' '.join(call)} failed")
    return Timing(usage.ru_utime + usage.ru_stime, 1024.0 * usage.ru_maxrss)


def mean_fit(bench: Bench, command: Path, model: str, count: int) -> Timing:
    """The default fit of patterns from a model."""
    sites = bench.scratch / "sites.csv"
    timings = []
    for seed in range(1, PATTERNS + 1):
        drawn = output(bench.command, "generate", model, *SQUARE, "--count", count, "--seed", seed)
        sites.write_text(drawn)
        timings.append(fit(command, sites, *SQUARE))
    seconds = sum(timing.seconds for timing in timings) / PATTERNS
    return Timing(seconds, max(timing.memory for timing in timings))


def town() -> str:
    """Sites that repel, half of them in one town."""
    x, y = np.meshgrid(*2 * [(np.arange(64) + 0.5) / 64 - 0.45])
    weights = 1 + np.exp(-(x * x + y * y) / (2 * 0.15**2)) / (2 * math.pi * 0.15**2)
    listed = "/".join(f"{weight:.3f}" for weight in weights.ravel())
    return f"soft_core:range=0.65,gamma=0.1,weights={listed},columns=64"


def against_release(bench: Bench) -> None:
    release = os.environ.get("INHOMOG_RELEASE")
    for model in ("poisson", "ginibre:beta=0.7,edge=plane", "thomas:mean_size=5,sigma=20"):
        name = f"200 sites of `{model}`"
        if not bench.wants(name):
            continue
        if release is None:
            row([name, "left out: INHOMOG_RELEASE must name the command of 1.0.0", "", "", "", ""])
            continue
        old, new = (mean_fit(bench, path, model, 200) for path in (Path(release), bench.command))
        gain = bench.judged(old.seconds / new.seconds, least=5)
        row([name, "release 1.0.0", duration(old.seconds), duration(new.seconds), gain, "5×"])


def against_spatstat(bench: Bench) -> None:
    name = "one operator in Paris, 448 sites"
    folder = CHECKOUT / os.environ.get("INHOMOG_SITES", "../shared/sites")
    if not bench.wants(name):
        return
    if not folder.is_dir():
        row([name, "left out: INHOMOG_SITES must name the published sites", "", "", "", ""])
        return
    source = (folder / "paris-antennes-relais.csv", "--where", "opérateur=orange")
    window = ("--window", folder / "paris-outline.geojson")
    layout = json.loads(output(bench.command, "convert", *source, *window, "--format", "json"))
    sites = bench.scratch / "paris.csv"
    sites.write_text("x,y\n" + "".join(f"{x},{y}\n" for x, y in layout["points"]))
    outline = bench.scratch / "outline.csv"
    vertices = layout["window"].removeprefix("polygon:")
    outline.write_text("x,y\n" + vertices.replace(",", "\n").replace(" ", ",") + "\n")
    peer = peers.spatstat(SPATSTAT.format(sites=sites, outline=outline)).seconds
    ours = fit(bench.command, *source, *window).seconds
    rival = "spatstat `ppm` and `envelope`, one Strauss model"
    row([name, rival, duration(peer), duration(ours), bench.judged(peer / ours, least=1), "1×"])


def growth(bench: Bench) -> None:
    columns = ("Sites from", "Sites", "Time", "Growth (at most 15×)", "Memory", "Growth (11×)")
    table("The default fit as the sites grow", *columns)
    for name, model in (("`poisson`", "poisson"), ("a town", town())):
        before = None
        for count in (200, 2000, 20_000) if bench.wants(name) else ():
            now = mean_fit(bench, bench.command, model, count)
            slower = bench.judged(now.seconds / before.seconds, most=15) if before else ""
            larger = bench.judged(now.memory / before.memory, most=11) if before else ""
            row([name, f"{count:,}", duration(now.seconds), slower, megabytes(now.memory), larger])
            before = now


def fits(bench: Bench) -> None:
    table("The default fit, on one thread", "Sites", "Peer", "Peer's", "Ours", "Ratio", "Target")
    against_release(bench)
    against_spatstat(bench)
    growth(bench)
