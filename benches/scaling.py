"""The rows that set the library beside itself and the machine: limits, growth and hard patterns."""

import math
from collections.abc import Callable
from functools import partial
from itertools import pairwise

import numpy as np
from against_peers import thread_gain
from harness import Bench, Points, duration, in_turns, megabytes, output, ratio, row, table, uniform

# The local models, each at intensity 1, with the candidates that one node takes.
LOCAL_MODELS = {
    "uniform": ("uniform", 1.0),
    "thinning": ("thinning:k=6,radius=1.07", 1.72),
    "matern1": ("matern1:radius=0.3", 1.55),
    "matern2": ("matern2:radius=0.45", 1.6),
    "cluster": ("cluster", 1.0),
    "stable": ("stable:steps=2", 1.0),
    "ssi": ("ssi:radius=0.55", 1.0),
    "thomas": ("thomas:mean_size=20,sigma=1", 1.0),
    "matern_cluster": ("matern_cluster:mean_size=20,radius=2", 1.0),
    "gauss_poisson": ("gauss_poisson:distance=0.3,pair_probability=0.8", 1.0),
    "poisson_hole": ("poisson_hole:radius=2,hole_intensity=0.04", 1.65),
    "lattice": ("lattice:jitter=0.1", 1.0),
}

# The Gibbs models take an activity; these give an intensity of about 1.
GIBBS_MODELS = {
    "hard_core": "hard_core:radius=0.3,activity=1.35",
    "strauss": "strauss:radius=0.4,gamma=0.3,activity=1.45",
}


def generate(name: str, nodes: int) -> tuple[object, ...]:
    model = GIBBS_MODELS.get(name) or LOCAL_MODELS[name][0]
    size = "" if name in GIBBS_MODELS else ("," if ":" in model else ":") + "intensity=1"
    return ("generate", f"{math.sqrt(nodes)}x{math.sqrt(nodes)}", model + size)


def limit(bench: Bench) -> None:
    table(
        "The machine's limit, at 10⁶ nodes",
        "Model",
        "Drawing and sorting its candidates",
        "The model",
        "Ratio",
        "Target",
    )
    for name in filter(bench.wants, [*LOCAL_MODELS, *GIBBS_MODELS]):
        candidates = round(10**6 * LOCAL_MODELS.get(name, ("", 1.0))[1])
        floor, ours = (
            bench.baseline("limit", candidates).seconds,
            bench.ours(*generate(name, 10**6)).seconds,
        )
        verdict = (
            [bench.judged(ours / floor, most=2.5), "at most 2.5×"]
            if name in ("thinning", "matern2")
            else [ratio(ours / floor), ""]
        )
        row([f"`{name}`", duration(floor), duration(ours), *verdict])


def small_calls(bench: Bench) -> None:
    table("100 nodes through ns-3", "Allocator", "Time", "Ratio", "Target")
    program = next(
        path for path in bench.build.rglob("inhomog_bench_small_calls") if path.is_file()
    )
    seconds = {name: float(time) for name, time in map(str.split, output(program).splitlines())}
    own = seconds.pop("ns3")
    row(["ns-3's `RandomRectanglePositionAllocator`", duration(own), "", ""])
    for name, time in seconds.items():
        row([f"`{name}`", duration(time), bench.judged(time / own, most=5), "at most 5×"])


def growth_row(
    bench: Bench, name: str, call: Callable[[int], tuple[object, ...]], top: int, most: float
) -> None:
    if not bench.wants(name):
        return
    sizes = [partial(bench.first_call, *call(10**power)) for power in range(4, top + 1)]
    runs = in_turns(3, *sizes)
    times = [duration(run.seconds) for run in runs] + [""] * (7 - top)
    slower = max(large.seconds / small.seconds for small, large in pairwise(runs))
    larger = max(large.memory / small.memory for small, large in pairwise(runs))
    per_node = f"{runs[-1].memory / 10**top:.0f}"
    row(
        [
            name,
            *times,
            bench.judged(slower, most=most),
            bench.judged(larger, most=11),
            per_node,
            thread_gain(bench, sizes[-1], runs[-1]),
        ]
    )


def growth(bench: Bench) -> None:
    table(
        "Growth",
        "Work",
        "10⁴",
        "10⁵",
        "10⁶",
        "10⁷",
        "Worst tenfold step: time",
        "Memory",
        "Peak bytes a node",
        "Two cores over one",
    )
    for model in [*LOCAL_MODELS, *GIBBS_MODELS]:

        def layout(nodes: int, model: str = model) -> tuple[object, ...]:
            return generate(model, nodes)

        growth_row(bench, f"`{model}`", layout, 7, 13)
    for name in ["wrap_around", "star", "centered", "symmetric", "unanchored"]:

        def measure(nodes: int, name: str = name) -> tuple[object, ...]:
            return ("measure", "1x1", bench.file(uniform(nodes)), name)

        growth_row(bench, f"`{name}`", measure, 6, 16)
    for function, spacings in [("K:correction=isotropic", 3), ("G:correction=border", 2)]:

        def summary(
            nodes: int, function: str = function, spacings: int = spacings
        ) -> tuple[object, ...]:
            return (
                "summary",
                "1x1",
                bench.file(uniform(nodes)),
                function,
                spacings / math.sqrt(nodes),
            )

        growth_row(bench, function[0], summary, 6, 13)


def hard_patterns(bench: Bench) -> None:
    even, count = uniform(10**5), 10**5
    clump = np.vstack([0.4 + math.sqrt(0.001) * even[: count * 9 // 10], even[count * 9 // 10 :]])
    long, short = math.sqrt(1000), math.sqrt(0.001)
    patterns: dict[str, tuple[str, Points]] = {
        "Uniform": ("1x1", even),
        "90% in 0.1%": ("1x1", np.random.default_rng(1).permutation(clump)),
        "On a line": ("1x1", even * [1, 0] + [0, 0.5]),
        "On a diagonal": ("1x1", np.ascontiguousarray(even[:, [0, 0]])),
        "1000:1 window": (f"{long}x{short}", even * [long, short]),
    }
    table("Hard patterns of 10⁵ points, at most 4× uniform", "Work", *patterns)
    reach = 2 / math.sqrt(count)
    for name, kind, arguments in [
        ("nearest neighbors", "index", ["clark_evans"]),
        ("G", "summary", ["G:correction=border", str(reach)]),
        ("F", "summary", ["F:correction=border", str(reach)]),
        ("Voronoi step", "step", ["border"]),
    ]:
        if bench.wants(name):
            calls = (
                partial(bench.ours, kind, window, bench.file(points, f"hard{index}"), *arguments)
                for index, (window, points) in enumerate(patterns.values())
            )
            first, *rest = (timing.seconds for timing in in_turns(2, *calls))
            row(
                [
                    name,
                    duration(first),
                    *(bench.judged(seconds / first, most=4) for seconds in rest),
                ]
            )


def large(bench: Bench) -> None:
    table("Large layouts", "Work", "Result", "Target")
    measure = bench.ours(
        "measure", "1x1", bench.file(uniform(10**6)), "extended_wrap_around"
    ).seconds
    solved = bench.ours("generate", "1x1", "cluster:target=0.6", 10**6).seconds
    row(
        [
            "`cluster:target=0.6`, 10⁶ nodes",
            f"{duration(solved)}, {bench.judged(solved / measure, most=12)} its measure",
            "at most 12×",
        ]
    )
    stream = bench.ours("stream", "1000", "matern2:radius=0.45,intensity=1,edge=plane", 10)
    share = bench.judged(stream.memory / 200e6, most=1)
    row(
        [
            f"{stream.result:,.0f} `matern2` nodes in 100 tiles",
            f"{duration(stream.seconds)} in {megabytes(stream.memory)}, {share} the bound",
            "under 200 MB",
        ]
    )
