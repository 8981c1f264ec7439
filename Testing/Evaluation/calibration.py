#!/usr/bin/python3
"""Prints the tables of docs/calibration.md."""
import re
import sys
from pathlib import Path
from typing import Sequence

import numpy as np
from osgeo import gdal

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "Support"))
import crowds  # noqa: E402
from clutter import LAWS, amplitude, g0_law  # noqa: E402
from harness import Array, detect  # noqa: E402
from measures import ratios  # noqa: E402
from tables import evaluate, numbers, row, table  # noqa: E402


def sweep(folder: Path, side: int, makers: Sequence[crowds.Maker], strengths: Sequence[float],
          shares: Sequence[float]) -> list[str]:
    """A cell for each strength, then the greatest fall of Pd from one strength to the next."""
    clean = crowds.measure(folder, makers[0](folder, side, 0, 0)).threshold
    results = np.array([[(each.threshold - clean, ratios(each.scores, [1e-5])[0], each.found)
                         for make in makers for share in shares
                         for each in [crowds.measure(folder, make(folder, side, strength, share))]]
                        for strength in strengths])
    cells = [f"{rise.min():+z.1f} to {rise.max():+z.1f}; {ratio.min():.2f} to {ratio.max():.2f}"
             for rise, ratio, _ in results.transpose(0, 2, 1)]
    return [*cells, f"{max(0.0, -np.diff(results[..., 2], axis=0).min()):.2f}"]


def targets(folder: Path, random: np.random.Generator, side: int) -> None:
    strengths, seed = (-5, 0, 5, 10, 20, 40), int(random.integers(1 << 30))
    table("Clutter", *[f"{strength:+} dB" for strength in strengths], "Fall of Pd")
    for name, law in LAWS.items():
        makers = [crowds.steady_targets(law, size, seed) for size in (1, 9)]
        row(name, *sweep(folder, side // 2, makers, strengths, (1e-4, 2e-3, 0.02, 0.2)))


def movers_and_changes(folder: Path, random: np.random.Generator, side: int) -> None:
    seed = int(random.integers(1 << 30))
    table("Targets", "Weakest", "+5 dB", "+10 dB", "+20 dB", "+40 dB", "Fall of Pd")
    for name, makers, weakest in [
            ("Movers from −10 dB, even clutter", [crowds.movers(None, seed)], -10),
            ("Movers from −5 dB, −α = 3", [crowds.movers(3, seed)], -5),
            ("Changes from 3 dB, even clutter", [crowds.changes(None, size, seed) for size in (1, 9)], 3),
            ("Changes from 5 dB, order 2", [crowds.changes(2, size, seed) for size in (1, 9)], 5)]:
        row(name, *sweep(folder, side // 2, makers, [weakest + step for step in (0, 5, 10, 20, 40)], (1e-3, 0.02, 0.2)))


def far_tail(folder: Path, random: np.random.Generator, side: int) -> None:
    side = side * 20000 // 4096
    laws = {name: LAWS[name] for name in ("Rayleigh", "4.4 looks", "K, order 1", "K, order 10", "Weibull, shape 1.2",
                                          "Log-normal, sigma 0.8")}
    laws.update({f"G0, order {order}, 4 looks": g0_law(order, 4) for order in (5, 7, 10)})
    laws["G0, order 7, 1 look"] = g0_law(7, 1)
    table("Clutter", "1e-3 / 1e-4 / 1e-5", "1e-6 / 1e-7")
    for name, law in laws.items():
        dataset = gdal.GetDriverByName("GTiff").Create(str(folder / "large.tif"), side, side, 1, gdal.GDT_Float32)
        for start in range(0, side, 200):
            dataset.GetRasterBand(1).WriteArray(amplitude(law.draw(random, (min(200, side - start), side))), 0, start)
        del dataset
        found = []
        for pfa in (1e-3, 1e-4, 1e-5, 1e-6, 1e-7):
            log = detect(folder / "large.tif", inscale="amplitude", pfa=pfa, out=folder / "mask.tif")
            found.append(int(re.findall(r"(\d+) detections", log)[0]) / (pfa * side ** 2))
        row(name, numbers(found[:3]), numbers(found[3:]))


def real_crowds(folder: Path, data: Path) -> None:
    table("Scene", "Targets with a detection", "Objects", "Median threshold")

    def report(name: str, image: Path, centres: Array, reach: int) -> None:
        found, objects, log = crowds.find(folder, image, centres, reach)
        row(name, f"{found} of {len(centres)}", str(objects), f"{crowds.thresholds_in(log)[2]} dB")

    report("`s1-anchorage`", data / "s1-anchorage" / "spacing40.tif",
           crowds.centres_in(data / "s1-anchorage" / "spacing40.csv"), 5)
    for spacing in (35, 50, 60):
        report(f"The same ships, {10 * spacing} m apart", *crowds.anchorage(folder, data, spacing), 5)
    report("`gotcha`: the isolated reflectors of a car park", data / "gotcha" / "image.tif", crowds.REFLECTORS, 2)


if __name__ == "__main__":
    evaluate(__doc__, [targets, movers_and_changes, far_tail], [real_crowds])
