"""The eight inhomogeneity measures as literal sums, for points in the unit square.

The formulas are those of Schilcher, Brandner and Bettstetter (2017), with the corrections in
docs/measures.md. As a program, this prints measures.csv.
"""

import csv
from collections.abc import Callable
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.stats import qmc

Array = NDArray[np.float64]
HERE = Path(__file__).parent


def discrepancy(whole: float, single: Array, pair: Array, largest: float) -> float:
    """Joins the terms of each point and of each pair, which have one factor for each axis."""
    square = whole**2 - 2 * single.prod(-1).mean() + pair.prod(-1).mean()
    return float(np.sqrt(square / largest))


def star(x: Array) -> float:
    return discrepancy(4 / 3, (3 - x**2) / 2, 2 - np.maximum(x, x[:, None]), 23 / 18)


def centered(x: Array) -> float:
    off = abs(x - 0.5)
    pair = 1 + (off + off[:, None] - abs(x - x[:, None])) / 2
    return discrepancy(13 / 12, 1 + off / 2 - off**2 / 2, pair, 257 / 288)


def symmetric(x: Array) -> float:
    return discrepancy(4 / 3, 1 + 2 * x - 2 * x**2, 2 - 2 * abs(x - x[:, None]), 34 / 9)


def unanchored(x: Array) -> float:
    pair = 1 + np.minimum(x, x[:, None]) - x * x[:, None]
    return discrepancy(13 / 12, 1 + x * (1 - x) / 2, pair, 59 / 288)


def wrap_around(x: Array) -> float:
    return float(np.sqrt(qmc.discrepancy(x, method="WD") / (17 / 36)))


def rotated(x: Array, angle: float) -> Array:
    turn = np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
    return np.asarray(((x - 0.5) @ turn + 0.5) % 1)


def correlation(x: Array) -> float:
    off = x - x.mean(0)
    (xx, xy), (_, yy) = off.T @ off / len(x)
    return float(abs(xy) / np.sqrt(xx * yy)) if min(xx, yy) >= 1e-24 else 0.0


def extended_wrap_around(x: Array) -> float:
    return max(term(y) for y in (x, rotated(x, np.pi / 4)) for term in (wrap_around, correlation))


def grid(x: Array) -> float:
    """Tries every offset at which a grid line meets a point."""
    count = len(x)
    snapped = np.rint(x * 2**32).astype(np.uint64).astype(np.uint32)
    shifted = snapped - snapped[:, None]
    total = 0.0
    for level in range(1, 11):
        column, row = np.moveaxis(shifted >> np.uint32(32 - level), -1, 0)
        cells = np.sort(((column << np.uint32(level))[:, None] + row).reshape(-1, count))
        # In a sorted row, each occupied cell is a run of equal numbers.
        begins = np.ones(cells.shape, bool)
        begins[:, 1:] = cells[:, 1:] != cells[:, :-1]
        starts = np.flatnonzero(begins)
        excess = np.maximum(np.diff(starts, append=cells.size) - count / 4**level, 0)
        # The cells below the expected count lack as much as the others have too many.
        worst = 2 * np.bincount(starts // count, excess).max()
        total += ((5 + np.sqrt(21)) / 2) ** (1 - level) * worst / (2 * count)
        if begins.all():
            break
    return total


def ripley(x: Array) -> float:
    count = len(x)
    first, second = np.nonzero(~np.eye(count, dtype=bool))
    distance = np.hypot(*(x[first] - x[second]).T)
    # Each side of the square cuts an arc off the circle, and arcs overlap at the corners.
    sides = np.hstack([x[first], 1 - x[first]])
    half_arcs = np.arccos(np.minimum(sides / np.maximum(distance, 1e-300)[:, None], 1))
    inside = np.maximum(np.pi / 2 - half_arcs - np.roll(half_arcs, 1, axis=1), 0).sum(1)
    weight = np.maximum(inside / (2 * np.pi), 1e-300)

    order = np.argsort(distance)
    k = np.append(0, np.cumsum(1 / weight[order])) / count**2
    level = np.sqrt(np.minimum(k, np.pi) / np.pi)
    edges = np.concatenate([[0], distance[order], [np.sqrt(2)]])
    integral = ((edges[1:] - level) ** 3 - (edges[:-1] - level) ** 3).sum() / 3
    root = 6 * np.sqrt((count - 1) / count * np.pi)
    largest = (np.sqrt(18) * (count - 1) - count * (root - np.sqrt(8) * np.pi)) / (
        3 * count * np.pi
    )
    return float(min(integral / largest, 1))


MEASURES: list[Callable[[Array], float]] = [
    star,
    centered,
    symmetric,
    unanchored,
    wrap_around,
    extended_wrap_around,
    grid,
    ripley,
]


def main() -> None:
    print("pattern", *(measure.__name__ for measure in MEASURES), sep=",")
    for row in csv.DictReader((HERE / "measures.csv").read_text().splitlines()):
        points = np.loadtxt(HERE / f"patterns/{row['pattern']}.csv", delimiter=",", skiprows=1)
        print(row["pattern"], *(f"{measure(points):.12f}" for measure in MEASURES), sep=",")


if __name__ == "__main__":
    main()
