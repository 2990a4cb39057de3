"""The same work in NumPy, SciPy and spatstat, each on all cores where it can use them."""

import math
from pathlib import Path

import numpy as np
from harness import Points, Timing, reported, timed
from scipy.spatial import Voronoi, cKDTree
from scipy.stats import qmc


def discrepancy(points: Points, method: str, largest: float = math.nan) -> Timing:
    """SciPy's discrepancy, on one core or all, whichever is faster. `largest` normalizes it."""

    def on(workers: int) -> Timing:
        return timed(lambda: float(qmc.discrepancy(points, method=method, workers=workers)))

    best = min(map(on, [-1] if len(points) > 1000 else [1, -1]), key=lambda timing: timing.seconds)
    return Timing(best.seconds, result=math.sqrt(best.result / largest))


def thinning(parents: int, k: int, radius: float) -> Timing:
    """Asks for the k-th neighbor only, which is faster than counting all of them."""

    def work() -> float:
        points = np.random.default_rng().random((parents, 2))
        tree = cKDTree(points, boxsize=1, balanced_tree=False, compact_nodes=False)
        distances = tree.query(points, k=[k + 1], distance_upper_bound=radius, workers=-1)[0]
        return float(len(points[np.isfinite(distances[:, 0])]))

    return Timing(timed(work).seconds)


def tessellation(points: Points) -> Timing:
    return Timing(timed(lambda: float(len(Voronoi(points).regions))).seconds)


def ripley(points: Points) -> Timing:
    """The measure I_K, with every step an operation on whole arrays."""

    def work() -> float:
        count = len(points)
        own, other = np.nonzero(~np.eye(count, dtype=bool))
        distances = np.hypot(*(points[own] - points[other]).T)
        cuts = np.arccos(np.minimum(np.vstack([points.T, 1 - points.T])[:, own] / distances, 1))
        inside = np.maximum(np.pi / 2 - cuts - np.roll(cuts, 1, axis=0), 0).sum(axis=0)
        order = np.argsort(distances)
        levels = np.sqrt(np.minimum(np.append(0, np.cumsum(2 / inside[order])) / count**2, 1))
        ends = np.concatenate([[0], distances[order], [math.sqrt(2)]])
        near, far = ends[:-1] - levels, ends[1:] - levels
        top = math.sqrt((count - 1) / (count * math.pi))
        return float((far * far * far - near * near * near).sum()) / (
            (math.sqrt(2) - top) ** 3 + top**3
        )

    return timed(work)


def ginibre(nodes: int) -> Timing:
    """The eigenvalues of the smallest matrix whose disc covers a square with this many nodes."""
    size = math.ceil(nodes * math.pi / 2)

    def work() -> float:
        real, imaginary = np.random.default_rng().standard_normal((2, size, size))
        return float(len(np.linalg.eigvals(real + 1j * imaginary)))

    return Timing(timed(work).seconds)


def spatstat(call: str, points: Path | None = None) -> Timing:
    """An R expression; the points are `X` in it."""
    return reported("Rscript", Path(__file__).with_name("spatstat.R"), call, points or "")
