#!/usr/bin/python3
"""Prints the accuracy tables of docs/areas.md."""
import re
import sys
from pathlib import Path
from typing import Callable

import numpy as np
from scipy import ndimage

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "Support"))

import repeat_pass as passes  # noqa: E402
from along_track import Pair  # noqa: E402
from clutter import complex_gaussian  # noqa: E402
from harness import Array  # noqa: E402
from measures import ratios  # noqa: E402
from tables import evaluate, numbers, row, table  # noqa: E402


def seeds(folder: Path, random: np.random.Generator, side: int) -> None:
    shape = (side, side)

    def oversampled() -> Array:
        return np.asarray(abs(ndimage.gaussian_filter(complex_gaussian(random, shape), 0.8)) ** 2)

    def coherent_in_part() -> Pair:
        is_land = passes.blobs(random, shape, 0.6, 60)
        land, water = (passes.forest(random, shape, 2, correlation) for correlation in (0.9, 0))
        return np.where(is_land, land[0], water[0]), np.where(is_land, land[1], water[1])

    scenes: dict[str, Callable[[], Pair]] = {
        "One look, texture of order 2": lambda: passes.forest(random, shape, 2, 0),
        "One look, correlation 0.9": lambda: passes.forest(random, shape, None, 0.9),
        "Four looks, order 0.7, gain 2": lambda: passes.forest(random, shape, 0.7, 0.6, 2, 4),
        "Four looks against one": lambda: (passes.forest(random, shape, looks=4)[0], passes.forest(random, shape)[0]),
        "One look, oversampled": lambda: (oversampled(), oversampled()),
        "Patches of correlation 0.9 and 0": coherent_in_part}
    table("Pair", "Quiet", "With 30 % fallen by 7 dB")
    for name, make in scenes.items():
        before, after = make()
        flood = passes.blobs(random, shape, 0.3, 40)
        quiet, flooded = (passes.score(passes.store(folder, (before, after * factor)), statistic="ratio",
                                       direction="both") for factor in (1, np.where(flood, 0.2, 1)))
        row(name, numbers(ratios(quiet)), numbers(ratios(flooded[~ndimage.maximum_filter(flood, 13)])))


def benchmarks(folder: Path, data: Path) -> None:
    table("Benchmark", "`-statistic ratio`", "Its smallest change", "Log-ratio and Otsu")
    kappas = []
    for name in passes.AREA_PAIRS:
        inputs, truth = passes.area_pair(data, name)
        mask, log = passes.areas(folder, inputs)
        kappas.append([passes.kappa(each, truth) for each in (mask == 1, passes.otsu_rival(inputs))])
        row(f"`{name}`", numbers(kappas[-1][:1]), re.findall(r"that counts is (\S+ dB)", log)[0],
            numbers(kappas[-1][1:]))
    own, rival = np.mean(kappas, axis=0)
    row("Mean", numbers([own]), "", numbers([rival]))


def quiet(folder: Path, data: Path) -> None:
    table("Pairs", "Flagged, %")
    masks = [passes.areas(folder, inputs)[0] for inputs in passes.quiet_pairs(data)]
    first, *others = [f"{100 * np.mean(mask[mask != 255]):.3f}" for mask in masks]
    row("`s1-amplitude-pair`", first)
    row("`opera-rtc`, consecutive dates", ", ".join(others))


if __name__ == "__main__":
    evaluate(__doc__, [seeds], [benchmarks, quiet])
