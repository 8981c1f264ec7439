"""Times whole processes in turns, and prints the table."""
import os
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
    seconds: float
    megabytes: float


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

    def note(self, target: str, name: str, value: float, form: str = ".2f") -> None:
        self.figures.setdefault(target, []).append(f"{name} {value:{form}}")

    def measure(self, commands: Commands) -> Timing:
        """Wall time for all, and peak memory. The outputs are deleted."""
        seconds, megabytes = 0.0, 0.0
        for words in commands:
            start = time.perf_counter()
            result = subprocess.run(["/usr/bin/time", "-f", "%M", *words], cwd=self.folder, capture_output=True,
                                    text=True, check=True)
            seconds += time.perf_counter() - start
            megabytes = max(megabytes, int(result.stderr.split()[-1]) * 1024 / 1e6)
            for output in self.folder.glob("out*"):
                shutil.rmtree(output) if output.is_dir() else output.unlink()
        return Timing(seconds, megabytes)

    def timings(self, cases: dict[str, Commands], rounds: int = 0) -> dict[str, Timing]:
        """Medians. Taking turns spreads any drift of the machine over all."""
        os.sync()
        runs = [{name: self.measure(each) for name, each in cases.items()} for _ in range(rounds or self.rounds)]
        return {name: Timing(statistics.median(run[name].seconds for run in runs),
                             max(run[name].megabytes for run in runs)) for name in cases}

    def compare(self, title: str, cases: dict[str, Commands], rounds: int = 0) -> dict[str, Timing]:
        found = self.timings(cases, rounds)
        for index, (name, timing) in enumerate(found.items()):
            ratio = f"{timing.seconds / found[LEAN_COPY].seconds:.2f}" if LEAN_COPY in found else ""
            print(f"| {title * (index == 0)} | {name} | {timing.seconds:.2f} | {ratio} | {timing.megabytes:.0f} |",
                  flush=True)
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
