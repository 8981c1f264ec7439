#!/usr/bin/python3
"""Times the applications, as whole processes with their files, against copies of their inputs by gdal_translate."""
import argparse
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, Callable

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "Support"))
from harness import command, simulate  # noqa: E402

Cases = dict[str, dict[str, Any]]
OBJECTS: Cases = {"Mask and objects": {"outvec": "out.gpkg"}}


class Bench:
    def __init__(self, folder: Path, rounds: int) -> None:
        self.folder, self.rounds = folder, rounds

    def measure(self, commands: list[list[str]]) -> tuple[float, float]:
        """Seconds of wall time for all, and megabytes of peak memory. The outputs are deleted."""
        seconds, megabytes = 0.0, 0.0
        for words in commands:
            start = time.perf_counter()
            result = subprocess.run(["/usr/bin/time", "-f", "%M", *words], cwd=self.folder, capture_output=True,
                                    text=True, check=True)
            seconds += time.perf_counter() - start
            megabytes = max(megabytes, int(result.stderr.split()[-1]) * 1024 / 1e6)
            for output in self.folder.glob("out*"):
                output.unlink()
        return seconds, megabytes

    def compare(self, title: str, application: str, inputs: dict[str, str], cases: Cases) -> None:
        commands = {"`gdal_translate` copy": [["gdal_translate", "-q", name, "out.tif"] for name in inputs.values()]}
        for name, options in cases.items():
            commands[name] = [command(application, {**inputs, "out": "out.tif", **options})]
        # Taking turns spreads any drift of the machine over all. The first round only warms the caches.
        runs = [[self.measure(each) for each in commands.values()] for _ in range(self.rounds + 1)][1:]
        seconds = [statistics.median(run[index][0] for run in runs) for index in range(len(commands))]
        for index, name in enumerate(commands):
            print(f"| {f'`{application}`, {title}' if index == 0 else ''} | {name} | {seconds[index]:.2f} "
                  f"| {seconds[index] / seconds[0]:.2f} | {max(run[index][1] for run in runs):.0f} |", flush=True)

    def pair(self, **options: Any) -> dict[str, str]:
        simulate(out=self.folder / "one.tif", out2=self.folder / "two.tif", **options)
        return {"in1": "one.tif", "in2": "two.tif"}


def gmm(bench: Bench) -> None:
    clutter = {"law": "k", "looks": 4.4, "order": 10, "ramp": 6, "targetlength": 20, "targetwidth": 5}
    simulate(out=bench.folder / "one.tif", width=8192, height=8192, targets=200, **clutter)
    bench.compare("8192² Float32", "SARGMMDetection", {"input": "one.tif"},
                  {"Mask": {}, **OBJECTS, "Mask, window 41": {"window": 41}, "Mask, window 301": {"window": 301},
                   "Mask, `published`": {"estimator": "published"}})
    simulate(out=bench.folder / "one.tif", width=25000, height=16000, targets=1000, **clutter)
    bench.compare("25,000×16,000 Float32", "SARGMMDetection", {"input": "one.tif"},
                  {"Mask": {}, "All three outputs": {"outvec": "out.gpkg", "outscore": "outscore.tif"}})
    subprocess.run(["gdal_translate", "-q", "-ot", "UInt16", "-scale", "0", "1", "0", "50", "one.tif", "two.tif"],
                   cwd=bench.folder, check=True)
    bench.compare("25,000×16,000 UInt16", "SARGMMDetection", {"input": "two.tif"}, {"Mask": {}})


def classical(bench: Bench) -> None:
    simulate(out=bench.folder / "one.tif", width=8192, height=8192, law="k", looks=4.4, order=10, targets=200)
    bench.compare("8192² Float32", "SARCFARDetection", {"input": "one.tif"},
                  {**{f"`{method}`, window {window}": {"method": method, "window": window}
                      for method in ("ca", "go", "gaussian", "weibull", "k") for window in (21, 301)},
                   "`os`, window 41": {"method": "os", "window": 41}})


def movers(bench: Bench) -> None:
    scene = {"scene": "dual", "law": "g0", "order": 4, "texturesize": 4, "phase": 1.3, "phaseramp": 2, "gain": 2,
             "targets": 200, "targetlength": 3, "targetwidth": 3}
    bench.compare("4096² CFloat32 pair", "SARIMPDetection", bench.pair(width=4096, height=4096, **scene),
                  {"Mask": {}, **OBJECTS, "Mask, `-law s`": {"law": "s"},
                   "Mask, `published`": {"estimator": "published"},
                   "Mask, `published`, `-law s`": {"estimator": "published", "law": "s"}})
    bench.compare("25,000×8000 CFloat32 pair", "SARIMPDetection", bench.pair(width=25000, height=8000, **scene),
                  {"Mask": {}})


def change(bench: Bench) -> None:
    scene = {"scene": "repeat", "law": "k", "order": 2, "gain": 1, "targets": 200, "targetlength": 7, "targetwidth": 4}
    bench.compare("8192² Float32 pair", "SARChangeDetection", bench.pair(width=8192, height=8192, **scene),
                  {"Mask": {}, **OBJECTS, "Mask, both directions, radius 2": {"direction": "both", "radius": 2},
                   "Mask, `published`": {"estimator": "published"}})
    bench.compare("25,000×16,000 Float32 pair", "SARChangeDetection", bench.pair(width=25000, height=16000, **scene),
                  {"Mask": {}})


def temporal(bench: Bench) -> None:
    simulate(scene="frames", out=bench.folder / "one.tif", targets=20)
    bench.compare("1024² × 100 Float32", "SARTemporalDetection", {"il": "one.tif"},
                  {"Mask": {}, **OBJECTS, "Mask, three lengths": {"length": "10,20,30"},
                   "Mask, `published`": {"estimator": "published"}})
    for frames in (100, 1000):
        simulate(scene="frames", out=bench.folder / "one.tif", frames=frames, height=512)
        bench.compare(f"1024×512 × {frames} Float32", "SARTemporalDetection", {"il": "one.tif"}, {"Mask": {}})


def resolvability(bench: Bench) -> None:
    options = {"resolution": 2, "azresolution": 2}
    bench.pair(scene="dual", width=8192, height=4096)
    bench.compare("8192×4096 CFloat32", "SARResolvability", {"input": "one.tif"}, {"Probability map": options})
    simulate(out=bench.folder / "one.tif", width=8192, height=8192, looks=4)
    bench.compare("8192² Float32", "SARResolvability", {"input": "one.tif"}, {"Probability map": options})
    curves: dict[str, dict[str, Any]] = {"One point": {"dmin": 1, "dmax": 1}, "A curve of 201 points": {}}
    for name, curve in curves.items():
        arguments = command("SARResolvability", {"resolution": 1, "outcsv": "out.csv", **curve})
        seconds, megabytes = bench.measure([arguments])
        print(f"| `SARResolvability`, no image | {name} | {seconds:.2f} | | {megabytes:.0f} |")


def main() -> None:
    parts: dict[str, Callable[[Bench], None]] = {
        part.__name__: part for part in (gmm, classical, movers, change, temporal, resolvability)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--folder", help="where to put 5 GB of temporary files")
    parser.add_argument("--only", nargs="+", choices=parts, default=parts)
    arguments = parser.parse_args()
    print("| Scene | Run | Seconds | Against the copy | Peak MB |\n| --- | --- | --- | --- | --- |")
    for name in arguments.only:
        with tempfile.TemporaryDirectory(dir=arguments.folder) as folder:
            parts[name](Bench(Path(folder), arguments.rounds))


if __name__ == "__main__":
    main()
