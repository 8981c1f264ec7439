"""Times whole processes in turns, and prints the table."""
import os
import random
import shutil
import statistics
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Iterable

from osgeo import gdal

from harness import command, simulate

LEAN_COPY = "Lean copy"
Commands = list[list[str]]


@dataclass(frozen=True)
class Timing:
    """The best run shows the program. The median adds what a busy host takes, which for short runs can be as much."""
    best: float
    median: float
    megabytes: float

    def over(self, other: "Timing") -> str:
        return f"{self.best / other.best:.2f} ({self.median / other.median:.2f})"


def application(name: str, inputs: dict[str, str], **options: Any) -> Commands:
    return [command(name, {**inputs, "out": "out.tif", **options})]


def baseline(name: str, image: str) -> Commands:
    return [[str(Path(__file__).with_name("baselines.py")), name, image, "out.tif"]]


def copies(images: Iterable[str]) -> dict[str, Commands]:
    """A plain copy would flatter us: it fills a cache of 5 % of the memory for nothing, and fresh pages are slow."""
    return {LEAN_COPY: [["gdal_translate", "-q", image, "out.tif", "--config", "GDAL_CACHEMAX", "32"]
                        for image in images]}


def on_one_thread(commands: Commands) -> Commands:
    return [["env", "ITK_GLOBAL_DEFAULT_NUMBER_OF_THREADS=1", *words] for words in commands]


class Bench:
    def __init__(self, folder: Path, rounds: int) -> None:
        self.folder, self.rounds = folder, rounds
        # For each target, what was measured.
        self.figures: dict[str, list[str]] = {}

    def note(self, target: str, name: str, figure: str) -> None:
        self.figures.setdefault(target, []).append(f"{name} {figure}")

    def measure(self, commands: Commands) -> tuple[float, float]:
        """Seconds for all, and peak megabytes. The outputs are deleted."""
        seconds, megabytes = 0.0, 0.0
        for words in commands:
            start = time.perf_counter()
            result = subprocess.run(["/usr/bin/time", "-f", "%M", *words], cwd=self.folder, capture_output=True,
                                    text=True, check=True)
            seconds += time.perf_counter() - start
            megabytes = max(megabytes, int(result.stderr.split()[-1]) * 1024 / 1e6)
            for output in self.folder.glob("out*"):
                shutil.rmtree(output) if output.is_dir() else output.unlink()
        return seconds, megabytes

    def timings(self, cases: dict[str, Commands], rounds: int = 0) -> dict[str, Timing]:
        """Taking turns spreads any drift of the machine over all. They are shuffled, since a run pays for the memory
        that the one before it has freed."""
        os.sync()
        runs = [{name: self.measure(cases[name]) for name in random.Random(seed).sample(list(cases), len(cases))}
                for seed in range(rounds or self.rounds)]
        found = {}
        for name in cases:
            seconds, megabytes = zip(*(run[name] for run in runs))
            found[name] = Timing(min(seconds), statistics.median(seconds), max(megabytes))
        return found

    def compare(self, title: str, cases: dict[str, Commands], rounds: int = 0) -> dict[str, Timing]:
        found = self.timings(cases, rounds)
        for index, (name, timing) in enumerate(found.items()):
            ratio = timing.over(found[LEAN_COPY]) if LEAN_COPY in found else ""
            print(f"| {title * (index == 0)} | {name} | {timing.best:.2f} ({timing.median:.2f}) | {ratio} "
                  f"| {timing.megabytes:.0f} |", flush=True)
        return found

    def pair(self, **options: Any) -> dict[str, str]:
        simulate(out=self.folder / "one.tif", out2=self.folder / "two.tif", **options)
        return {"in1": "one.tif", "in2": "two.tif"}

    def mosaic(self, image: str, name: str, across: int, down: int, **options: Any) -> str:
        """Copies of an image side by side, which is quicker than to simulate so many pixels.

        Each column of copies is shifted, since a row that repeats itself would compress too well."""
        source = gdal.Open(str(self.folder / image))
        left, size, _, top, _, _ = source.GetGeoTransform()
        width, height = size * source.RasterXSize, size * source.RasterYSize
        corners = [(left + x * width, top - y * height + 64 * x * size) for x in range(across) for y in range(down + 1)]
        parts = [gdal.Translate("", source, format="VRT", outputBounds=[x, y, x + width, y - height])
                 for x, y in corners]
        whole = gdal.BuildVRT("", parts, outputBounds=[left, top - down * height, left + across * width, top])
        gdal.Translate(str(self.folder / name), whole, **options)
        return name
