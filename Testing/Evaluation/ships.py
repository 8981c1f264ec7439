#!/usr/bin/python3
"""Prints the accuracy tables of docs/ships.md."""
import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "Support"))
import fleets  # noqa: E402
import scoring  # noqa: E402
from tables import evaluate, numbers, row, table  # noqa: E402

APPLICATIONS = ("SARShipDetection", "SARGMMDetection")
# The remainders of the images' numbers, from 0, over 4.
PARTS = {"held-out quarter": (3,), "tuning": (0, 1, 2), "all": (0, 1, 2, 3)}
PALAU = {"iw": "4500,7000,4000,4000"}
PRODUCTS: dict[str, tuple[str, dict[str, str], dict[str, Any], dict[str, Any]]] = {
    "IW GRD, Palau": ("B918", PALAU, {"looks": 4, "seed": 11}, {}),
    "The same, on K clutter of order 6": ("B918", PALAU, {"looks": 4, "seed": 12, "law": "k", "order": 6,
                                                          "texturesize": 3}, {}),
    "The same, land 400 m off": ("B918", PALAU, {"looks": 4, "seed": 13, "landshift": -400}, {}),
    "IW SLC, three bursts, no land": ("EFA4", {"iw1": "5000,1000,6000,2400"}, {"seed": 14, "landshift": "none"},
                                      {"land": "none"}),
}


def pictures(folder: Path, data: Path) -> None:
    table("Images", *[f"`{application}`" for application in APPLICATIONS])
    for name, part, masked in (("offshore", "offshore", False), ("inshore, with masks", "inshore", True),
                               ("inshore, without", "inshore", False)):
        for share, quarters in PARTS.items():
            row(f"SSDD {name}: {share}",
                *[numbers(scoring.ssdd(folder, data, part, each, quarters, masked)) for each in APPLICATIONS])
    for name, masked in (("with its mask", True), ("without", False)):
        row(f"HRSID anchorage, {name}: tuning",
            *[numbers(scoring.anchorage(folder, data, each, masked)) for each in APPLICATIONS])


def sentinel_crops(folder: Path, data: Path) -> None:
    table("Scene", "Ships, one to one", "Other objects", "Set aside", "Lengths, m", "Widths, m")
    for name, image, truth in (("s1-grd-ships", "vh.tif", "ships.csv"),
                               ("s1-anchorage", "spacing40.tif", "spacing40.csv")):
        found, ships = fleets.find(folder, data / name / image, pixelsize=10), fleets.labelled(data / name / truth)
        hulls = [hull for hull, _ in fleets.pair(found.ships, ships, 10)]
        row(f"`{name}`", f"{len(hulls)} of {len(ships)}", str(len(found.ships) - len(hulls)), str(len(found.rejected)),
            *[f"{min(sizes):.0f} to {max(sizes):.0f}"
              for sizes in ([hull[field] for hull in hulls] for field in ("length", "width"))])


def products(folder: Path, data: Path) -> None:
    table("Annotation", "Found", "False", "Ghosts set aside", "Length, m", "Width, m", "Heading, °", "RCS, dB")
    for name, (code, regions, scene, options) in PRODUCTS.items():
        with tempfile.TemporaryDirectory(dir=folder) as own:
            product, truth = fleets.under_annotation(Path(own), data, code, regions, targets=100, **scene)
            found = fleets.find(Path(own), product, **options)
        pairs = fleets.pair(found.ships, truth, 100, on_earth=True)
        row(name, f"{len(pairs)} of {len(truth)}", str(len(found.ships) - len(pairs)),
            str(sum(each["reason"] == "ambiguity" for each in found.rejected)),
            *[" / ".join(f"{error:.{digits}f}" for error in np.quantile(abs(fleets.errors(pairs, field)), [0.5, 0.95]))
              for field, digits in (("length", 0), ("width", 0), ("heading", 0), ("rcs_db", 2))])


if __name__ == "__main__":
    evaluate(__doc__, [], [pictures, sentinel_crops, products])
