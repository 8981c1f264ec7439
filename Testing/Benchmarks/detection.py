#!/usr/bin/python3
"""Times SARGMMDetection, as a whole process with its files, against a copy of the same file by gdal_translate."""
import argparse
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "Support"))
from harness import command, simulate  # noqa: E402


def measure(words: list[str], folder: Path) -> tuple[float, float]:
    """Seconds of wall time, and megabytes of peak memory. The outputs are deleted."""
    start = time.perf_counter()
    result = subprocess.run(["/usr/bin/time", "-f", "%M", *words], cwd=folder, capture_output=True, text=True,
                            check=True)
    seconds = time.perf_counter() - start
    for output in folder.glob("out*"):
        output.unlink()
    return seconds, int(result.stderr.split()[-1]) * 1024 / 1e6


def compare(folder: Path, title: str, scene: str, cases: dict[str, dict[str, Any]], rounds: int) -> None:
    commands = {"`gdal_translate` copy": ["gdal_translate", "-q", scene, "out.tif"]}
    for name, options in cases.items():
        commands[name] = command("SARGMMDetection", {"input": scene, "out": "out.tif", **options})
    # Taking turns spreads any drift of the machine over all. The first round only warms the caches.
    runs = [[measure(words, folder) for words in commands.values()] for _ in range(rounds + 1)][1:]
    seconds = [statistics.median(run[index][0] for run in runs) for index in range(len(commands))]
    for index, name in enumerate(commands):
        print(f"| {title if index == 0 else ''} | {name} | {seconds[index]:.2f} | {seconds[index] / seconds[0]:.2f} "
              f"| {max(run[index][1] for run in runs):.0f} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--folder", help="where to put 4 GB of temporary files")
    arguments = parser.parse_args()
    clutter = {"law": "k", "looks": 4.4, "order": 10, "ramp": 6, "targetlength": 20, "targetwidth": 5}
    objects = {"Mask and objects": {"outvec": "out.gpkg"}}
    print("| Scene | Run | Seconds | Against the copy | Peak MB |\n| --- | --- | --- | --- | --- |")
    with tempfile.TemporaryDirectory(dir=arguments.folder) as name:
        folder = Path(name)
        simulate(out=folder / "scene.tif", width=8192, height=8192, targets=200, **clutter)
        compare(folder, "8192² Float32", "scene.tif",
                {"Mask": {}, **objects, "Mask, window 41": {"window": 41}, "Mask, window 301": {"window": 301},
                 "Mask, `published`": {"estimator": "published"}}, arguments.rounds)

        simulate(out=folder / "scene.tif", width=25000, height=16000, targets=1000, **clutter)
        compare(folder, "25,000×16,000 Float32", "scene.tif",
                {"Mask": {}, "All three outputs": {"outvec": "out.gpkg", "outscore": "outscore.tif"}}, arguments.rounds)

        subprocess.run(["gdal_translate", "-q", "-ot", "UInt16", "-scale", "0", "1", "0", "50", "scene.tif", "grd.tif"],
                       cwd=folder, check=True)
        (folder / "scene.tif").unlink()
        compare(folder, "25,000×16,000 UInt16", "grd.tif", {"Mask": {}, **objects}, arguments.rounds)


if __name__ == "__main__":
    main()
