#!/usr/bin/python3
"""Prints the accuracy tables of docs/movers.md, and redraws docs/movers-roc.svg."""
import re
import sys
from pathlib import Path
from typing import Any

import numpy as np
from scipy import ndimage

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "Support"))
import along_track as pairs  # noqa: E402
from harness import Array, read  # noqa: E402
from measures import ratios  # noqa: E402
from plots import Panels, plot_rocs, roc  # noqa: E402
from tables import evaluate, numbers, row, table  # noqa: E402

PAPER: dict[str, Any] = {"estimator": "published", "window": 41, "guard": 11}
STATISTICS = {"imp": "IMP", "dpca": "DPCA", "magphase": "Magnitude and phase"}


def false_alarms(folder: Path, random: np.random.Generator, side: int) -> None:
    table("Coherence", "−α, grain", "S⁰", "S⁰, with errors", "`published`, 41/11", "DPCA", "Magnitude and phase")
    variants: list[dict[str, Any]] = [{}, PAPER, {"statistic": "dpca"}, {"statistic": "magphase"}]
    for coherence, order, grain in [(0.9, None, 1), (0.99, None, 1), (0.9, 1.5, 4), (0.99, 1.5, 3), (0.97, 2, 2),
                                    (0.95, 3, 4), (0.97, 5, 6), (0.9, 10, 3), (0.99, 10, 4)]:
        pair = pairs.clutter(random, (side, side), coherence, order, grain)
        cells = [pairs.score(pairs.store(folder, pair))]
        inputs = pairs.store(folder, pairs.with_errors(pair))
        cells += [pairs.score(inputs, **options) for options in variants]
        row(str(coherence), f"{order}, {grain}" if order else "homogeneous", *[numbers(ratios(each)) for each in cells])


def gamma_texture(folder: Path, random: np.random.Generator, side: int) -> None:
    table("Order, grain", "S⁰", "S")
    for order, grain in [(0.5, 6), (1, 6), (1.5, 3)]:
        inputs = pairs.store(folder, pairs.with_errors(pairs.gamma_clutter(random, (side, side), 0.97, order, grain)))
        row(f"{order}, {grain}", *[numbers(ratios(pairs.score(inputs, law=law))) for law in ("s0", "s")])


def convoys(folder: Path, random: np.random.Generator, side: int) -> None:
    shape = (side // 2, side // 2)
    table("Movers", "Pd at 1e-4", "Ratio at 1e-4", "`published`, 41/11: Pd")
    steps = {"Alone": (128, 128), "In convoys, 7 pixels apart": (256, 7), "Everywhere, 24 apart": (24, 24)}
    for name, step in steps.items():
        pair, movers = pairs.clutter(random, shape, 0.97), pairs.lattice(shape, step)
        pairs.add_echoes(random, pair, movers, 3, 1)
        inputs = pairs.store(folder, pairs.with_errors(pair))
        ours, papers = pairs.score(inputs), pairs.score(inputs, **PAPER)
        row(name, f"{np.mean(pairs.best_scores(ours, movers) >= 4):.3f}",
            numbers(ratios(ours[pairs.away_from(movers)], [1e-4])),
            f"{np.mean(pairs.best_scores(papers, movers) >= 4):.3f}")


def rivals(folder: Path, random: np.random.Generator, side: int) -> None:
    """Every kind of mover is in one scene, so that each statistic has one set of false alarms."""
    shape = (side, side)
    kinds = [(scr, phase) for scr in (-6, 0, 6) for phase in (0.2, 0.5, 1.5)]
    movers = pairs.lattice(shape, (64, 64))
    kind = np.zeros(shape, np.int8)
    kind[movers] = random.integers(0, len(kinds), np.count_nonzero(movers))
    kind = ndimage.maximum_filter(kind, 3)
    panels: Panels = {}
    table("Clutter", "Statistic", *[f"{scr} dB" for scr in (-6, 0, 6)])
    for name, order, steadiness in [("Homogeneous", None, None), ("With scatterers", None, 1.0),
                                    ("With scatterers of coherence 0.99", None, 0.99),
                                    ("−α = 3, with scatterers", 3, 1.0)]:
        pair = pairs.clutter(random, shape, 0.97, order)
        if steadiness:
            pairs.add_echoes(random, pair, pairs.lattice(shape, (128, 128), (64, 64)), 20, 0, 1, steadiness)
        pairs.add_echoes(random, pair, movers, *np.array(kinds, np.float32).T[:, kind])
        inputs = pairs.store(folder, pairs.with_errors(pair))
        for statistic, title in STATISTICS.items():
            scores = pairs.score(inputs, statistic=statistic)
            others, best = np.sort(scores[pairs.away_from(movers)]), pairs.best_scores(scores, movers)
            found: list[Array] = [best[kind[movers] == index] for index in range(len(kinds))]
            at_rate = [float(roc(others, each, np.array([1e-4]))[0]) for each in found]
            row(name if statistic == "imp" else "", title, *[numbers(at_rate[i:i + 3]) for i in (0, 3, 6)])
            for (scr, phase), each in zip(kinds, found):
                if (scr, phase) in [(-6, 0.5), (0, 0.2), (0, 0.5)] and steadiness == 1:
                    panels.setdefault(f"{name}\n{scr} dB, {phase} rad", {})[title] = roc(others, each)
    plot_rocs("movers-roc.svg", panels, 3)


def real_pair(folder: Path, data: Path) -> None:
    log = pairs.detect(pairs.real_pair(data), out=folder / "mask.tif")
    print()
    print(*re.findall(r"(?:Phase offset|Median coherence|The window|  chi2:|  s0:|  s:).*", log), sep="\n")
    table("Law", "Ratio at 1e-1 / 1e-2 / 1e-3", "Pd at 1e-2", "Pd at 1e-3")
    for law in ("s0", "s"):
        pairs.detect(pairs.real_pair(data), law=law, outscore=folder / "score.tif")
        row(f"`{law}`", numbers(ratios(read(folder / "score.tif"), [0.1, 1e-2, 1e-3])),
            *[numbers(pairs.injected_movers(folder, data, scr, pfa, 10, law)[0] for scr in (10, 15, 20, 25, 30))
              for pfa in (1e-2, 1e-3)])


if __name__ == "__main__":
    evaluate(__doc__, [false_alarms, gamma_texture, convoys, rivals], [real_pair])
