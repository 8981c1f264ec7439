#!/usr/bin/python3
"""Prints the figures of docs/plugins.md. SARDETECTION_BUILD is the build folder of the example plug-in."""
import sys
import tempfile
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "Support"))

from clutter import LAWS, amplitude  # noqa: E402
from harness import DATA, Array, read, run, write  # noqa: E402

SCORES = np.array([3, 4, 5])
# The default exponent was chosen on seeds 0 to 3.
SEEDS = range(10, 14)


def ratios(image: Path, folder: Path, columns: slice = slice(None)) -> Array:
    run("SARPowerLawDetection", {"input": image, "inscale": "amplitude", "outscore": folder / "score.tif"})
    scores = read(folder / "score.tif")[:, columns]
    return np.array([np.mean(scores >= least) for least in SCORES]) * 10.0 ** SCORES


def main(folder: Path) -> None:
    print("False alarms over the rate asked for, at", 10.0 ** -SCORES)
    for name, law in LAWS.items():
        found = [ratios(write(folder / "in.tif", amplitude(law.draw(np.random.default_rng(seed), (4096, 4096)))),
                        folder) for seed in SEEDS]
        print(name, np.mean(found, axis=0).round(2))
    if DATA:
        print("The open sea of s1-grd-ships", ratios(DATA / "s1-grd-ships/vh.tif", folder, slice(450))[:2].round(2))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
