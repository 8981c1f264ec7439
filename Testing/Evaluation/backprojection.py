#!/usr/bin/python3
"""Prints the accuracy tables of docs/backprojection.md."""
import sys
from pathlib import Path
from typing import Any, Iterable

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "Support"))

import cphd  # noqa: E402
import echoes  # noqa: E402
from harness import read, run  # noqa: E402
from measures import ratios  # noqa: E402
from tables import evaluate, numbers, row, table  # noqa: E402


def decibels(values: Iterable[float]) -> str:
    return " / ".join(f"{value:.1f}".replace("-", "−") for value in values)


def point(folder: Path, random: np.random.Generator, side: int) -> None:
    table("From 600 km", "Weighting", "Off by, mm", "Width over theory", "Highest sidelobe, dB")
    for name, flight, dwell in [("Spotlight", echoes.Flight(), None),
                                ("A reference point that drifts", echoes.Flight(sliding=0.01), None),
                                ("Stripmap", echoes.Flight(sliding=1, pulses=8000, samples=64, bandwidth=1e8), 0.4)]:
        right, along = random.uniform(-15, 15, 2)
        cphd.write(folder / "e.cphd", flight.scene((40, 100), dwell), [flight.channel([(right, along)], dwell)])
        for weighting, (width, _) in echoes.RESPONSES.items():
            echoes.form(folder / "e.cphd", folder / "image.tif", weighting=weighting)
            found = echoes.Image(folder / "image.tif", flight.place[2]).response(flight.at(right, along))
            row(name, f"`{weighting}`", f"{1000 * found['miss']:.0f}",
                numbers(found["widths"] / flight.cells(dwell) / width), decibels(found["sidelobes"]))


def movers(folder: Path, random: np.random.Generator, side: int) -> None:
    table("Case", "Band", "With a speed, of 50", "Within 15 %", "Worst speed, off by", "Other objects")
    seeds = random.integers(100, 1000, 10)
    bands: dict[str, dict[str, Any]] = {"All 420 MHz": {}, "`-resolution 30`": {"resolution": 30}}
    for case in (1, 2):
        for name, forming in bands.items():
            results = [echoes.paper_case(folder, case, seed, **forming) for seed in seeds]
            errors = abs(np.concatenate([each[0] for each in results]))
            known = errors[np.isfinite(errors)]
            row(str(case), name, str(len(known)), str(np.sum(known <= 0.15)),
                f"{100 * known.max():.0f} %" if len(known) else "", str(sum(each[1] for each in results)))


def pairs(folder: Path, random: np.random.Generator, side: int) -> None:
    table("Pair", "Rate over `-pfa`, at 1e-3 / 1e-4 / 1e-5", "Velocities within 10 %, of 200", "Worst, off by")
    scenes: dict[str, dict[str, Any]] = {
        "Orbit, Rayleigh": {}, "Orbit, K of order 4": {"law": "k", "texturesize": 8},
        "The same with `-weighting none`": {"law": "k", "texturesize": 8, "weighting": "none"},
        "Aircraft, G0 of order 4": {"law": "g0", "texturesize": 8, "altitude": 8000, "pixelsize": 0.5,
                                    "baseline": 0.2, "speeds": "1.5 -2 2.5 -3 3.5"}}
    for name, scene in scenes.items():
        inputs = echoes.pair(folder, width=side // 2, height=side // 2, seed=random.integers(1000), **scene)
        run("SARIMPDetection", {**inputs, "outscore": folder / "score.tif"})
        rates = ratios(read(folder / "score.tif"))
        parts = []
        for seed in random.integers(1000, size=4):
            inputs = echoes.pair(folder, targets=50, seed=seed, **scene)
            run("SARIMPDetection", {**inputs, "outvec": folder / "found.gpkg"})
            parts.append(echoes.field_errors(folder / "found.gpkg", folder / "truth.gpkg", "velocity",
                                             scene.get("pixelsize", 10))[0])
        errors = abs(np.concatenate(parts))
        row(name, numbers(rates), str(np.sum(errors <= 0.1)), f"{100 * np.nanmax(errors):.0f} %")


def gotcha(folder: Path, data: Path) -> None:
    table("Gotcha", "Farthest scatterer, mm", "Widths over theory, in range", "In azimuth", "Error, dB")
    for name in ("pass1-cf8.cphd", "pass1-ci4.cphd", "mat"):
        source, channel, height, scatterers = echoes.gotcha(data, name)
        echoes.form(source, folder / "image.tif")
        image = echoes.Image(folder / "image.tif", height)
        found = [image.response(each["position"]) for each in scatterers]
        widths = np.array([each["widths"] for each in found]) / echoes.GOTCHA_WIDTHS
        row(f"`{name}`" if name != "mat" else "The four `.mat` files",
            f"{1000 * max(each['miss'] for each in found):.1f}", numbers(widths[:, 0]), numbers(widths[:, 1]),
            decibels([image.error(channel, 1000)]))


if __name__ == "__main__":
    evaluate(__doc__, [point, movers, pairs], [gotcha])
