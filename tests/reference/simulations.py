"""Repeats the papers' simulations with NumPy and SciPy, and prints simulations.csv.

Each row has a quantity's mean, the standard deviation of one sample and the number of samples, from
which scripts/reproduce knows how far its own mean may lie. This takes a quarter of an hour.
"""

from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import ArrayLike
from scipy.spatial import KDTree

import measures
from measures import Array

rng = np.random.default_rng(2017)

# The targets of Table 7, by the pull in tenths.
TARGETS = {0: [0.2], 3: [0.3], 4: [0.4], 6: [0.5], 7: [0.6], 8: [0.7, 0.8], 9: [0.9]}


def report(name: str, samples: ArrayLike) -> None:
    values = np.asarray(samples)
    print(f"{name},{values.mean():.6f},{values.std(ddof=1):.6f},{len(values)}", flush=True)


def uniform(count: int) -> Array:
    return rng.random((count, 2))


def pulled(goal: str, pull: float) -> Array:
    along = rng.random(50)
    half = np.full(50, 0.5)
    goals = {"a": [half, half], "b": [along, half], "c": [along, along]}
    return np.asarray((1 - pull) * uniform(50) + pull * np.transpose(goals[goal]))


def clusters(centers: int, pull: float, count: int) -> Array:
    return (1 - pull) * uniform(count) + pull * uniform(centers)[rng.integers(centers, size=count)]


def matern2(parent_intensity: float, radius: float) -> Array:
    """On a torus. A parent's index is its mark."""
    parents = uniform(rng.poisson(parent_intensity))
    pairs = KDTree(parents, boxsize=1).query_pairs(radius, output_type="ndarray")
    return np.delete(parents, pairs.max(1), axis=0)


def determinantal(spectrum: Callable[[Array], Array]) -> Callable[[], Array]:
    """On a torus, by the spectral method of Lavancier, Møller and Rubak (2015).

    `spectrum` gives the eigenvalue at a squared frequency. The frequencies that are left out hold
    at most 0.3% of the nodes.
    """
    frequencies = np.mgrid[-300:301, -300:301].reshape(2, -1).T.astype(float)
    eigenvalues = spectrum((frequencies**2).sum(1))

    def draw() -> Array:
        chosen = frequencies[rng.random(len(eigenvalues)) < eigenvalues]
        basis = np.empty((0, len(chosen)), complex)
        points: list[Array] = []
        while len(points) < len(chosen):
            point = rng.random(2)
            wave = np.exp(2j * np.pi * (chosen @ point))
            rest = wave - (basis.conj() @ wave) @ basis
            length = np.linalg.norm(rest)
            if rng.random() * len(chosen) < length**2:
                points.append(point)
                basis = np.vstack([basis, rest / length])
        return np.array(points)

    return draw


def whittle_matern(alpha: float, nu: float) -> Callable[[], Array]:
    peak = 30 * 4 * np.pi * alpha**2 * nu
    return determinantal(lambda square: peak / (1 + (2 * np.pi * alpha) ** 2 * square) ** (nu + 1))


def bessel(alpha: float, sigma: float) -> Callable[[], Array]:
    def spectrum(square: Array) -> Array:
        rest = 1 - 2 * (np.pi * alpha) ** 2 * square / (sigma + 2)
        return np.where(rest > 0, 30 * np.pi * alpha**2 * abs(rest) ** (sigma / 2), 0)

    return determinantal(spectrum)


def figure(name: str, draw: Callable[[], Array]) -> None:
    """The four measures of Figures 3 to 6. The slow ones take fewer patterns."""
    patterns = [draw() for _ in range(2000)]
    size = np.mean([len(pattern) for pattern in patterns])
    for measure, count in [
        (measures.extended_wrap_around, 2000),
        (measures.wrap_around, 2000),
        (measures.grid, int(np.clip(3e7 / size**3, 20, 1000))),
        (measures.ripley, 500),
    ]:
        report(f"figure {name} {measure.__name__}", [measure(x) for x in patterns[:count]])


def figures() -> None:
    for goal in "abc":
        for pull in (0, 0.5, 1):
            figure(f"3{goal} at {pull}", partial(pulled, goal, pull))
    for radius in (0.01, 0.1):
        area = np.pi * radius**2
        figure(f"4a at {radius}", partial(matern2, -np.log(1 - 30 * area) / area, radius))
        figure(f"4b at {radius}", partial(matern2, 100, radius))
    for alpha in (0.01, 0.05):
        figure(f"5a at {alpha}", whittle_matern(alpha, 1))
    for nu in (1, 25):
        figure(f"5b at {nu}", whittle_matern(0.01, nu))
    for alpha in (0.01, 0.1):
        figure(f"5c at {alpha}", bessel(alpha, 1))
    for sigma in (0, 10):
        figure(f"5d at {sigma}", bessel(0.01, sigma))
    for count in (10, 50, 200):
        figure(f"6 at {count}", partial(uniform, count))


def table_2() -> None:
    """The two measures whose printed rows cannot serve."""
    moves: dict[str, Callable[[Array], Array]] = {
        "translation": lambda x: (x + rng.random(2)) % 1,
        "rotation": lambda x: measures.rotated(x, 2 * np.pi * rng.random()),
    }
    for name, move in moves.items():
        for measure in (measures.symmetric, measures.extended_wrap_around):
            for pull in (0, 0.5, 1):
                patterns = (pulled("a", pull) for _ in range(3000))
                changes = [abs(measure(x) - measure(move(x))) for x in patterns]
                report(f"{name} {measure.__name__} t={pull}", changes)


def cluster_tables() -> None:
    """The means behind Figure 7 and Table 6, and the draws of Table 7."""
    for centers in range(2, 8):
        for tenths in range(11):
            pull = tenths / 10

            def sample(count: int, patterns: int, c: int = centers, t: float = pull) -> Array:
                draws = (clusters(c, t, count) for _ in range(patterns))
                return np.array([measures.extended_wrap_around(x) for x in draws])

            values = sample(50, 3000)
            report(f"cluster c={centers} t={pull:g} N=50", values)
            report(f"cluster c={centers} t={pull:g} N=1000", sample(1000, 600))
            for target in TARGETS.get(tenths, []):
                while len(hits := np.flatnonzero(abs(values - target) <= 0.05)) < 2000:
                    values = np.append(values, sample(50, 1000))
                report(f"draws c={centers} target={target}", np.diff(hits, prepend=-1))


def stable_line() -> None:
    """Haenggi's process on a ring. One sample is a ring of 3,000 nodes after 2,000 steps."""
    length = 3000

    def step(x: Array) -> Array:
        below = np.diff(x, prepend=x[:, -1:] - length)
        above = np.roll(below, -1, axis=1)
        return np.asarray(x - below / 2 + rng.random(x.shape) * (below + above) / 2)

    starts = {
        "Poisson": np.sort(rng.random((60, length))) * length,
        "lattice": np.tile(np.arange(length, dtype=float), (60, 1)),
    }
    for start, x in starts.items():
        for _ in range(2000):
            x = step(x)
        report(f"stable gaps from {start}", np.diff(x).var(1))
    second = step(x)
    now = second - x
    then = step(second) - second
    variance = now.var(1)
    report("stable step variance", variance)
    report("stable successive steps", (now * then).mean(1) / variance)
    report("stable neighbors' steps", (now * np.roll(now, 1, axis=1)).mean(1) / variance)


def stable_plane() -> None:
    """The same on a torus. One sample has 1,600 nodes after 30 steps, and 2,400 users."""
    side = 40

    def step(x: Array) -> Array:
        """Each node goes to the first of many uniform points that falls into its cell."""
        tree = KDTree(x, boxsize=side)
        moved = np.full_like(x, np.nan)
        while np.isnan(moved).any():
            shots = uniform(4 * len(x)) * side
            cells, first = np.unique(tree.query(shots)[1], return_index=True)
            waiting = np.isnan(moved[cells, 0])
            moved[cells[waiting]] = shots[first[waiting]]
        return moved

    def misr(x: Array) -> float:
        distances = KDTree(x, boxsize=side).query(uniform(2400) * side, 100)[0]
        # At density 1, the stations beyond a distance R add π / R² to the sum of r⁻⁴.
        interference = (distances[:, 1:] ** -4).sum(1) + np.pi / distances[:, -1] ** 2
        return float((distances[:, 0] ** 4 * interference).mean())

    lattice = np.mgrid[:side, :side].reshape(2, -1).T + 0.5
    starts = {"Poisson": [uniform(side**2) * side for _ in range(25)], "lattice": [lattice] * 25}
    for start, patterns in starts.items():
        report(f"stable MISR from {start} after 0", [misr(x) for x in patterns])
        for _ in range(30):
            patterns = [step(x) for x in patterns]
        report(f"stable MISR from {start} after 30", [misr(x) for x in patterns])
    ways = [(step(x) - x + side / 2) % side - side / 2 for x in patterns]
    report("stable mean step", [np.hypot(*way.T).mean() for way in ways])


def main() -> None:
    print("quantity,mean,deviation,samples")
    stable_line()
    stable_plane()
    table_2()
    figures()
    cluster_tables()


if __name__ == "__main__":
    main()
