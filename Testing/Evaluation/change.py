#!/usr/bin/python3
"""Prints the accuracy tables of docs/change.md, and redraws docs/change-roc.svg."""
import re
import sys
from pathlib import Path
from typing import Any

import numpy as np
from scipy import ndimage

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "Support"))

import repeat_pass as passes  # noqa: E402
from along_track import lattice  # noqa: E402
from harness import Array, read, recipe  # noqa: E402
from measures import ratios  # noqa: E402
from plots import Panels, plot_rocs, roc  # noqa: E402
from tables import evaluate, numbers, row, table  # noqa: E402

LAWS = ("gaussian", "uniform", "gamma")
PAPER: dict[str, Any] = {"window": 15, "guard": 9}


def false_alarms(folder: Path, random: np.random.Generator, side: int) -> None:
    table("Order", "Correlation", "Gain", "Looks", "`-radius`", "Appearing", "Vanishing", "`published`, 15/9",
          "Its fallbacks")
    for order, correlation, gain, looks, radius in [
            (None, 0.3, 1, 1, 0), (None, 0.9, 0.7, 4, 0), (20, 0.6, 1.3, 1, 0), (5, 0.9, 1, 4, 0), (2, 0.6, 1, 1, 0),
            (0.7, 0.3, 1.3, 4, 0), (0.7, 0.9, 0.7, 1, 0), (None, 0.6, 1, 1, 2), (2, 0.9, 1.3, 4, 1),
            (0.7, 0.6, 1, 1, 2)]:
        inputs = {**passes.store(folder, passes.forest(random, (side, side), order, correlation, gain, looks)),
                  "radius": radius}
        cells = [numbers(ratios(passes.score(inputs, direction=each))) for each in ("appear", "vanish")]
        log = passes.detect(inputs, estimator="published", outscore=folder / "score.tif", **PAPER)
        row(str(order or "none"), *map(str, (correlation, gain, looks, radius)), *cells,
            numbers(ratios(read(folder / "score.tif"))),
            f"{float(re.findall(r'no solution in (.*?) %', log)[0]):.0f} %")


def trunks(folder: Path, random: np.random.Generator, side: int) -> None:
    shape = (side // 2, side // 2)
    table("Steady trunks, in 1 % of the pixels", "Ratio at 1e-3 / 1e-4 / 1e-5")
    for name, power in {"10 dB above the clutter": 10, "20 dB": 100}.items():
        steady = np.where(random.random(shape) < 0.01, np.float32(power ** 0.5), np.float32(0))
        row(name, numbers(ratios(passes.score(passes.store(
            folder, passes.forest(random, shape, 2, steady=(steady, steady)))))))


def compare_laws(name: str, scenes: list[tuple[dict[str, Any], Array]], reach: int, settings: dict[str, dict[str, Any]],
                 folder: Path) -> Panels:
    """A target has the best score within `reach` pixels of its centre. Clutter lies three times as far from any."""
    log = passes.detect(scenes[0][0], out=folder / "mask.tif")
    print(f"\n{name}:", *re.findall(r"  (?:gaussian|uniform|gamma):.*", log), sep="\n")
    variants = {f"published, {law}": {"estimator": "published", "law": law} for law in LAWS}
    variants["calibrated"] = {}
    panels: Panels = {}
    table(name, *variants)
    for title, setting in settings.items():
        at_rate = []
        for label, options in variants.items():
            clutter, targets = [], []
            for inputs, centres in scenes:
                scores = passes.score({**inputs, "outscore": folder / "score.tif"}, **setting, **options)
                clutter.append(scores[~ndimage.maximum_filter(centres, 6 * reach + 1)])
                targets.append(ndimage.maximum_filter(scores, 2 * reach + 1)[centres])
            others, best = np.sort(np.concatenate(clutter)), np.concatenate(targets)
            panels.setdefault(f"{name}\n{title}", {})[label] = roc(others, best)
            at_rate.append(numbers(roc(others, best, np.array([1e-4]))))
        row(title, *at_rate)
    return panels


def simulated_laws(folder: Path, random: np.random.Generator, side: int) -> None:
    shape = (side // 2, side // 2)
    centres = lattice(shape, (128, 128))
    echoes = 2.5 * ndimage.maximum_filter(centres, 3).astype(np.float32)
    inputs = passes.store(folder, passes.forest(random, shape, 2, steady=(0 * echoes, echoes)))
    plot_rocs("change-roc.svg", compare_laws("Simulated forest", [(inputs, centres)], 1, {
        "15/9": PAPER, "101/41": {}, "101/41, radius 1": {"radius": 1}}, folder), 3)


def real_laws(folder: Path, data: Path) -> None:
    scenes = []
    for reference, test, flight in [(2, 4, 1), (3, 5, 2), (4, 3, 1), (5, 2, 2)]:
        centres = np.zeros((3000, 2000), bool)
        centres[tuple(passes.vehicle_places(data, test).round().astype(int).T[::-1])] = True
        scenes.append((passes.carabas_pair(data, reference, test, flight), centres))
    plot_rocs("change-roc-carabas.svg", compare_laws("carabas2", scenes, 7, {
        "15/9": PAPER, "301/31, radius 2": {"window": 301, "guard": 31, "radius": 2}}, folder), 2)


def vehicles(folder: Path, data: Path) -> None:
    found, others = passes.vehicles(folder, data, passes.ALL_PAIRS, **recipe("carabas2"))
    print(f"\ncarabas2: Pd {found:.3f} at {others:.3f} false objects per km², over {len(passes.ALL_PAIRS)} pairs")


if __name__ == "__main__":
    evaluate(__doc__, [false_alarms, trunks, simulated_laws], [real_laws, vehicles])
