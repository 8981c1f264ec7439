#!/usr/bin/python3
"""Redraws figures 2 to 4 of Wang and Chen as docs/resolvability.svg, and prints the table of docs/resolvability.md."""
import sys
from pathlib import Path
from typing import Any

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "Support"))

from harness import Array, read, run  # noqa: E402
from plots import figure  # noqa: E402
from tables import evaluate, numbers, row, table  # noqa: E402


def curve(folder: Path, **options: Any) -> Array:
    run("SARResolvability", {"bandwidth": 150e6, "dstep": 0.03, "dmax": 3, "outcsv": folder / "curve.csv", **options})
    return np.genfromtxt(folder / "curve.csv", delimiter=",", names=True)


def figures(folder: Path, random: np.random.Generator, side: int) -> None:
    panels = figure("resolvability.svg", 8, 3)
    table("Looks", "Correlation", "Exact less midpoint, at most", "Exact less fast, at most")
    for looks in (1, 2):
        for rho in (0, 0.5, 0.9):
            found, axes = curve(folder, k=0.8, rho=rho, looks=looks), next(panels)
            for name, style in {"exact": "-", "midpoint": "--", "fast": ":"}.items():
                axes.plot(found["distance_m"], found[f"p_{name}"], style, label=name)
            axes.set(title=f"Fig. {looks + 1}: looks {looks}, ρ = {rho}", xlabel="Distance (m)", ylabel="Probability")
            row(str(looks), str(rho),
                *[f"{np.max(found['p_exact'] - found[other]):.3f}" for other in ('p_midpoint', 'p_fast')])
    for axes, looks in zip(panels, (1, 2)):
        for rho in (0, 0.5, 0.9, 1):
            found = curve(folder, k=0.5, rho=rho, looks=looks)
            axes.plot(found["distance_m"], found["p_exact"], label=f"ρ = {rho}")
        axes.set(title=f"Fig. 4: looks {looks}, k = 0.5", xlabel="Distance (m)", ylabel="Probability")
        axes.legend(fontsize=8)


def real_sea(folder: Path, data: Path) -> None:
    run("SARResolvability", {"input": data / "s1-slc-azores" / "vv.tif", "resolution": 2.7, "azresolution": 22,
                             "distance": 10, "outrho": folder / "rho.tif"})
    print("\nThe sea of s1-slc-azores, in range and azimuth:",
          numbers(np.median(read(folder / "rho.tif")[:, 500:], (1, 2))))


if __name__ == "__main__":
    evaluate(__doc__, [figures], [real_sea])
