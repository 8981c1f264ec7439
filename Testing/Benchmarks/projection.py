"""Times SARBackProjection against a plain loop, in pixel-pulses a second."""
import re
import statistics
import subprocess
from typing import Any

from bench import Bench, application
from harness import BUILD, DATA, run, simulate


def plain_rate() -> float:
    return float(subprocess.check_output([BUILD / "bin" / "SARDetectionPlainProjection"]).split()[0])


def back_projection(bench: Bench) -> None:
    """A case is its pulses, and its options. A pulse counts once, however many frames it is in."""
    log = simulate(scene="echopair", width=3000, height=3000, pixelsize=1, outcphd=bench.folder / "echoes.cphd")
    pulses = int(re.findall(r"(\d+) pulses", log)[0])
    orbit = {"input": bench.folder / "echoes.cphd", "channel": 1}
    frames = {**orbit, "frames": 20, "spacing": "0.98x6"}
    cases: dict[str, tuple[int, dict[str, Any]]] = {
        "Simulated orbit": (pulses, orbit),
        "With `-weighting taylor`": (pulses, {**orbit, "weighting": "taylor"}),
        "With `-ram 32`": (pulses, {**orbit, "ram": 32}),
        "20 frames": (pulses, frames),
        "The same with `-overlap 0.9`": (pulses, {**frames, "overlap": 0.9}),
        "100 frames": (pulses, {**orbit, "frames": 100}),
        "Pixels of two cells": (pulses, {**orbit, "spacing": 3})}
    if DATA:
        gotcha: dict[str, Any] = {"input": DATA / "gotcha" / "pass1-cf8.cphd"}
        cases.update({"Gotcha": (469, gotcha), "Gotcha at 0.05 m": (469, {**gotcha, "spacing": 0.05})})
    plain = [plain_rate() for _ in range(2)]
    found = bench.compare("Back-projection", {name: application("SARBackProjection", {}, **options)
                                              for name, (_, options) in cases.items()}, min(bench.rounds, 5))
    rate = statistics.median([*plain, *(plain_rate() for _ in range(3))])
    bench.note("Million pixel-pulses a second", "The plain loop", f"{rate / 1e6:.0f}")
    for name, (count, options) in cases.items():
        width, height = map(int, re.findall(r"has (\d+) x (\d+) pixels", run(
            "SARBackProjection", {**options, "out": f"{bench.folder}/out.tif?&box=0:0:1:1"}))[0])
        own = width * height * count / found[name].median
        bench.note("Million pixel-pulses a second", f"{name} ({width} x {height} x {count})", f"{own / 1e6:.0f}")
        bench.note("Against the plain loop", name, f"{own / rate:.0f}")
