"""Prints the reference values that stand as numbers in the tests.

With the folder of real site files as its argument, it prints those of tests/sites too.
"""

import csv
import sys
from pathlib import Path

import mpmath
import numpy as np
from numpy.typing import ArrayLike
from pyproj import Geod, Transformer
from scipy.optimize import minimize_scalar
from scipy.spatial import KDTree
from scipy.special import gammainc

import measures
from measures import Array


def ginibre_void(intensity: float, beta: float, r: ArrayLike, first: int = 1) -> Array:
    """1 − F, or with first=2, 1 − G. The squared moduli are independent gamma variables."""
    shapes = np.arange(first, 3000)[:, None]
    scaled = np.pi * intensity * np.square(r) / beta
    return np.asarray((1 - beta * gammainc(shapes, scaled)).prod(0))


def ginibre() -> None:
    beta = 0.7
    r = 0.8
    empty = ginibre_void(1 / np.pi, beta, r)[0]
    alone = ginibre_void(1 / np.pi, beta, r, first=2)[0]
    k = np.pi * (r**2 - beta * (1 - np.exp(-(r**2) / beta)))
    print(f"ginibre: F {1 - empty:.6f}, G {1 - alone:.6f}, K {k:.6f}, J {alone / empty:.6f}")


def thinning_tails() -> None:
    """A node's neighbors are a Poisson number, and it survives with k of them or more."""
    mpmath.mp.dps = 50

    def tail(k: int, mean: int) -> mpmath.mpf:
        return mpmath.gammainc(k, 0, mean, regularized=True)

    print("thinning_survival:", float(tail(800, 300)))
    print("thinning_former_neighbors_mean:", float(10 * tail(899, 10) / tail(900, 10)))


def projections() -> None:
    for epsg, longitude, latitude in [
        (2154, 2.35, 48.85),
        (2154, -4.48, 48.39),
        (32631, 2.35, 48.85),
        (32756, 151.21, -33.87),
        (32760, -179.9, -16.8),
        (25832, 9.99, 53.55),
        (3035, 14.31, 46.62),
        (27700, -0.12, 51.5),
    ]:
        x, y = Transformer.from_crs(4326, epsg, always_xy=True).transform(longitude, latitude)
        print(f"EPSG:{epsg} of {longitude},{latitude}: {x:.3f}, {y:.3f}")
    for ends in [
        (2.3, 48.8, 2.4, 48.9),
        (-70.7, -33.5, -70.6, -33.4),
        (179.95, -16.85, -179.95, -16.75),
        (10.0, -0.05, 10.1, 0.05),
        (10.0, 89.95, -170.0, 89.95),
    ]:
        print(f"geodesic {ends}: {Geod(ellps='WGS84').inv(*ends)[2]:.3f}")


def fitted_beta(sites: Array, spacings: float) -> float:
    """By least squares against the border-corrected F, up to so many mean spacings."""
    places = (np.mgrid[:500, :500].reshape(2, -1).T + 0.5) / 500
    nearest = KDTree(sites).query(places)[0]
    border = np.minimum(places, 1 - places).min(1)
    radii = np.linspace(0, spacings / np.sqrt(len(sites)), 65)
    void = np.array([(nearest[border >= r] > r).mean() for r in radii])

    def contrast(beta: float) -> float:
        return float(((ginibre_void(len(sites), beta, radii) - void) ** 2).sum())

    return float(minimize_scalar(contrast, bounds=(0.01, 1), method="bounded").x)


def paris(folder: Path) -> None:
    lines = (folder / "arcep-2018-paris.csv").read_text().splitlines()[1:]
    rows = np.array(
        [row[:3] for row in csv.reader(lines, delimiter=";") if row[1] != "#N/A"], float
    )
    for operator, ranges in [(20815, [1.3, 0.6]), (20820, [1.0]), (None, [])]:
        chosen = rows[rows[:, 0] == operator] if operator else rows
        unit = (np.unique(chosen[:, 1:], axis=0) - [649_000, 6_860_000]) / 5000
        sites = unit[((unit >= 0) & (unit <= 1)).all(1)]
        clark_evans = KDTree(sites).query(sites, 2)[0][:, 1].mean() * 2 * np.sqrt(len(sites))
        print(
            f"operator {operator or 'all'}: {len(sites)} sites,",
            f"extended_wrap_around {measures.extended_wrap_around(sites):.6f},",
            f"clark_evans {clark_evans:.3f}",
            *(f"beta to {spacings} {fitted_beta(sites, spacings):.2f}" for spacings in ranges),
        )


if __name__ == "__main__":
    ginibre()
    thinning_tails()
    projections()
    if len(sys.argv) > 1:
        paris(Path(sys.argv[1]))
