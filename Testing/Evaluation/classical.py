#!/usr/bin/python3
"""Prints the tables of docs/classical.md."""
import sys
from pathlib import Path
from typing import Any

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "Support"))

import measures  # noqa: E402
import scoring  # noqa: E402
from clutter import LAWS, OWN_LAWS, amplitude  # noqa: E402
from harness import Array, read, recipe, run, write  # noqa: E402
from tables import evaluate, numbers, row, table  # noqa: E402

DETECTORS: dict[str, tuple[str, dict[str, Any]]] = {
    "GMM": ("SARGMMDetection", {}),
    **{f"`{method}`": ("SARCFARDetection", {"method": method}) for method in OWN_LAWS}}


def scores_of(name: str, image: Path, folder: Path, **options: Any) -> Array:
    application, own = DETECTORS[name]
    run(application, {"input": image, "outscore": folder / "score.tif", **own, **options})
    return read(folder / "score.tif")


def own_laws(folder: Path, random: np.random.Generator, side: int) -> None:
    small: dict[str, Any] = {"window": 21, "guard": 9}
    table("Method", "Its law", "Window 101", "Window 21", "Window 21, `published`")
    for method, (name, draw) in OWN_LAWS.items():
        image = write(folder / "scene.tif", amplitude(draw(random, (side, side))))
        variants: list[dict[str, Any]] = [{}, small, {**small, "estimator": "published"}]
        row(f"`{method}`", name, *[numbers(measures.ratios(scores_of(f"`{method}`", image, folder, inscale="amplitude",
                                                                     **options))) for options in variants])


def every_law(folder: Path, random: np.random.Generator, side: int) -> None:
    side = side * 3 // 2
    table("Clutter", *DETECTORS)
    for title, law in LAWS.items():
        intensity = law.draw(random, (side, side))
        probes = measures.add_probes(random, intensity, np.ones(intensity.shape, bool), law.threshold_db(1e-6), 10)
        image = write(folder / "scene.tif", amplitude(intensity))
        cells = []
        for name in DETECTORS:
            scores = scores_of(name, image, folder, inscale="amplitude")
            loss = 20 * np.mean(scores[probes] < 6) - 10
            scores[probes] = 0
            cells.append(f"{numbers(measures.ratios(scores, [1e-4, 1e-6]))}<br>{loss:+.1f} dB")
        row(title, *cells)


def real_sea(folder: Path, data: Path) -> None:
    table("Sea", *DETECTORS)
    for title, image, sea in [("`s1-grd-ships`", data / "s1-grd-ships" / "vh.tif", np.s_[:, :450]),
                              ("`s1-slc-azores`", data / "s1-slc-azores" / "vv.tif", np.s_[450:, :])]:
        row(title, *[numbers(measures.ratios(scores_of(name, image, folder)[sea], [1e-3, 1e-4]))
                     for name in DETECTORS])


def ships(folder: Path, data: Path) -> None:
    table("Detector", "Offshore precision / recall / F1", "Inshore")
    for name, (application, own) in DETECTORS.items():
        row(name, *[numbers(scoring.ssdd(folder, data, part, application, **recipe("ssdd"), **own))
                    for part in ("offshore", "inshore")])


if __name__ == "__main__":
    evaluate(__doc__, [own_laws, every_law], [real_sea, ships])
