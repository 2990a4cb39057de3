"""Sweep inhomogeneity and RngRun with SEM, ns-3's campaign manager, and plot delivery.

    python3 sweep.py build/bin/inhomog-adhoc --runs 10 --plot delivery.svg

Results are kept in the campaign folder, so a second call runs only what is missing.
"""

import argparse
import csv
import os
import statistics
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import sem
from scipy import stats


class PrebuiltRunner(sem.ParallelRunner):  # type: ignore[misc]
    """Runs a program that is already built. SEM's own runners build one in an ns-3 source tree."""

    def __init__(self, program: Path) -> None:
        self.path = str(program.parent)
        self.script = program.name
        self.script_executable = str(program)
        self.environment = dict(os.environ)
        self.max_parallel_processes = os.cpu_count()

    def configure_and_build(self, *_: Any, **__: Any) -> None:
        """Leave the program as it is."""


def open_campaign(program: Path, folder: Path) -> Any:
    """Continue the campaign in `folder`, or start one."""
    runner = PrebuiltRunner(program)
    if folder.exists():
        database = sem.DatabaseManager.load(str(folder))
    else:
        # The program's other options keep their defaults.
        database = sem.DatabaseManager.new(runner.script, "", {"model": None}, str(folder))
    return sem.CampaignManager(database, runner, check_repo=False)


def column(campaign: Any, model: str, name: str) -> list[float]:
    """Read one figure from each run of a model."""
    results = campaign.db.get_complete_results({"model": model})
    outputs = (result["output"]["stdout"].splitlines() for result in results)
    return [float(next(csv.DictReader(lines))[name]) for lines in outputs]


def half_width(values: list[float]) -> float:
    """Return half of Student's 95% confidence interval for the mean."""
    return float(stats.t.ppf(0.975, len(values) - 1) * stats.sem(values))


def main() -> None:
    """Run the campaign, print its table and draw it."""
    parser = argparse.ArgumentParser(description="Sweep inhomogeneity with SEM.")
    parser.add_argument("program", type=Path, help="the built inhomog-adhoc example")
    parser.add_argument("--targets", type=float, nargs="+", default=[0.2, 0.35, 0.5, 0.65, 0.8])
    parser.add_argument("--runs", type=int, default=10, help="for each target")
    parser.add_argument("--campaign", type=Path, default=Path("campaign"))
    parser.add_argument("--plot", type=Path, default=Path("delivery.svg"))
    arguments = parser.parse_args()
    if arguments.runs < 2:
        parser.error("a confidence interval needs --runs of 2 or more")
    if not arguments.program.is_file():
        parser.error(f"{arguments.program} does not exist; scripts/demo builds it")

    campaign = open_campaign(arguments.program.resolve(), arguments.campaign.resolve())
    models = [f"cluster:target={target}" for target in arguments.targets]
    campaign.run_missing_simulations({"model": models}, runs=arguments.runs)

    levels = [statistics.mean(column(campaign, model, "inhomogeneity")) for model in models]
    deliveries = [column(campaign, model, "delivery") for model in models]
    means = [statistics.mean(runs) for runs in deliveries]
    errors = [half_width(runs) for runs in deliveries]
    print("inhomogeneity,delivery,half_width")
    for row in zip(levels, means, errors, strict=True):
        print(",".join(f"{value:.3f}" for value in row))

    figure, axes = plt.subplots(figsize=(6, 4), layout="constrained")
    axes.errorbar(levels, means, yerr=errors, marker="o", capsize=4)
    axes.set_xlabel("inhomogeneity (extended wrap-around)")
    axes.set_ylabel("packets delivered, with 95% confidence interval")
    axes.set_ylim(0, 1.05)
    figure.savefig(arguments.plot)


if __name__ == "__main__":
    main()
