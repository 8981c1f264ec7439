#!/usr/bin/python3
"""Prints the accuracy tables of docs/change.md, and redraws docs/change-roc.svg."""
import itertools
import re
import sys
from pathlib import Path
from typing import Any

import numpy as np
from scipy import ndimage

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "Support"))

import fleets  # noqa: E402
import repeat_pass as passes  # noqa: E402
from along_track import lattice  # noqa: E402
from harness import Array, read, read_objects, recipe  # noqa: E402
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
    shape = (side, side)
    table("Steady scatterers", "Ratio at 1e-3 / 1e-4 / 1e-5")
    for decibels in (10, 15, 20, 30):
        pair = passes.forest(random, shape, 2, steady=passes.trunks(random, shape, decibels=decibels))
        row(f"{decibels} dB above the clutter", numbers(ratios(passes.score(passes.store(folder, pair)))))
    for share, shift in itertools.product((0.002, 0.01), (0, 0.25, 0.5)):
        steady, _ = passes.trunks(random, (side // 2, side // 2), share, 28)
        pair = passes.imaged(random, steady, 0), passes.imaged(random, steady, shift)
        row(f"20 dB, with a point response, on {100 * share:g} %, shifted by {shift}",
            numbers(ratios(passes.score(passes.store(folder, pair)))))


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


def sweep(folder: Path, data: Path, flight: int) -> dict[str, tuple[float, float]]:
    """Pd and false objects per km² on one pass, for each setting that may become the recipe."""
    results = {}
    pairs = [each for each in passes.ALL_PAIRS if each[2] == flight]
    for radius, pfa in itertools.product((2, 3), (1e-5, 3e-6, 1e-6)):
        runs = []
        for pair in pairs:
            passes.detect(passes.carabas_pair(data, *pair), outvec=folder / "objects.csv", **{
                **recipe("carabas2"), "radius": radius, "pfa": pfa, "minarea": 1})
            vehicles = fleets.at(passes.vehicle_places(data, pair[1]).tolist())
            runs.append((read_objects(folder / "objects.csv"), vehicles))
        for area in (1, 5, 10, 15):
            kept = [([each for each in found if each["area_px"] >= area], truth) for found, truth in runs]
            hits = sum(len(fleets.pair(found, truth, 10)) for found, truth in kept)
            results[f"`-radius {radius} -pfa {pfa:g} -minarea {area}`"] = (
                hits / (25 * len(pairs)), (sum(len(found) for found, _ in kept) - hits) / (6 * len(pairs)))
    return results


def vehicles(folder: Path, data: Path) -> None:
    sweeps = {flight: sweep(folder, data, flight) for flight in (1, 2)}
    table("Chosen on", "Setting", "On that pass", "On the other")
    for flight, own in sweeps.items():
        # A miss in 100 weighs as much as 0.08 false objects per km².
        best = min(own, key=lambda name: own[name][1] - 8 * own[name][0])
        row(f"Pass {flight}", best, *("{:.3f} at {:.2f}".format(*each[best]) for each in (own, sweeps[3 - flight])))


def references(folder: Path, data: Path) -> None:
    table("References", "Options", "Pass 1", "Pass 2")
    settings: dict[str, dict[str, Any]] = {"Defaults": {}, "The recipe": recipe("carabas2")}
    for (name, options), are_three in itertools.product(settings.items(), (False, True)):
        row("Three" if are_three else "One", name, *("{:.3f} at {:.2f}".format(*passes.vehicles(
            folder, data, [each for each in passes.ALL_PAIRS if each[2] == flight], are_three, **options))
            for flight in (1, 2)))


if __name__ == "__main__":
    evaluate(__doc__, [false_alarms, trunks, simulated_laws], [real_laws, vehicles, references])
