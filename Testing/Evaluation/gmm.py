#!/usr/bin/python3
"""Prints the accuracy tables of docs/gmm.md."""
import sys
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "Support"))
import measures  # noqa: E402
from clutter import LAWS  # noqa: E402
from tables import evaluate, numbers, row, table  # noqa: E402


def false_alarms(folder: Path, random: np.random.Generator, side: int) -> None:
    table("Clutter", "Even", "10 dB ramp", "Beside 10 dB edges", "`published`, even")
    for name, law in LAWS.items():
        intensity = law.draw(random, (side, side))
        beside = []
        for angle in (0, 30, 45):
            levels, near = measures.stripes(side, angle)
            beside.append(measures.score(folder, law.draw(random, (side, side)) * levels)[near])
        row(name,
            numbers(measures.ratios(measures.score(folder, intensity))),
            numbers(measures.ratios(measures.score(folder, law.draw(random, (side, side)) * measures.ramp(side)))),
            numbers(measures.ratios(np.concatenate(beside))),
            numbers(measures.ratios(measures.score(folder, intensity, estimator="published"))))


def sensitivity(folder: Path, random: np.random.Generator, side: int) -> None:
    table("Clutter", "No targets", "Point targets", "5×5 targets", "15×15 targets")
    for name, law in LAWS.items():
        results = [measures.sensitivity(folder, random, law, side, size) for size in (None, 1, 5, 15)]
        row(name, *[f"{loss:+.2f} dB ({ratio:.2f})" for loss, ratio in results])


def real_scene(folder: Path, data: Path) -> None:
    table("Estimator", "Ships found as one object", "Other objects")
    for estimator in ("calibrated", "published"):
        per_ship, others, _ = measures.ships(folder, data, estimator=estimator)
        row(f"`{estimator}`", f"{per_ship.count(1)} of {len(per_ship)}", str(others))


if __name__ == "__main__":
    evaluate(__doc__, [false_alarms, sensitivity], [real_scene])
