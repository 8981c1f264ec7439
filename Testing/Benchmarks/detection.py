#!/usr/bin/python3
"""Times every application, as a whole process with its files, beside its baselines; then the kernels."""
import argparse
import json
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path
from typing import Any, Callable

import numpy as np
from osgeo import gdal
from PIL import Image

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "Support"))
import traffic  # noqa: E402
from bench import Bench, Commands, Timing, application, baseline, copies, on_one_thread  # noqa: E402
from fleets import under_annotation  # noqa: E402
from harness import BUILD, DATA, ROOT, command, read, simulate, write  # noqa: E402
from projection import back_projection  # noqa: E402
from repeat_pass import blobs  # noqa: E402
from sentinel import Annotation  # noqa: E402

SHIPS: dict[str, Any] = {"law": "k", "looks": 4.4, "order": 10, "ramp": 6, "targets": 200, "targetlength": 20,
                         "targetwidth": 5}
MOVERS = {"scene": "dual", "law": "g0", "order": 4, "texturesize": 4, "phase": 1.3, "phaseramp": 2, "gain": 2,
          "targets": 200, "targetlength": 3, "targetwidth": 3}
CHANGES = {"scene": "repeat", "law": "k", "order": 2, "gain": 1, "targets": 200, "targetlength": 7, "targetwidth": 4}
# The open Atlantic, where the coastline has no land.
AT_SEA = {"lon": -30, "lat": 45}
TENTH = {"width": 5000, "height": 8000}
COUNTS = {"outputType": gdal.GDT_UInt16, "scaleParams": [[0, 1, 0, 100]]}
ONE = {"input": "one.tif"}
OPENCV = "OpenCV two-parameter CFAR"


def variants(label: str, name: str, inputs: dict[str, str], **options: Any) -> dict[str, Commands]:
    cases = {label: application(name, inputs, **options),
             f"{label}, `-outvec`": application(name, inputs, outvec="out.gpkg", **options)}
    for window in () if "il" in inputs else (41, 301):
        cases[f"{label}, window {window}"] = application(name, inputs, window=window, **options)
    return cases


def note_targets(bench: Bench, label: str, found: dict[str, Timing]) -> None:
    if f"{label}, `-outvec`" in found:
        bench.note("With `-outvec`, against without", label, found[f"{label}, `-outvec`"].over(found[label]))
    if f"{label}, window 41" in found:
        bench.note("Window 301 against 41", label, found[f"{label}, window 301"].over(found[f"{label}, window 41"]))


def ships(bench: Bench) -> None:
    simulate(out=bench.folder / "one.tif", width=8192, height=8192, **SHIPS, **AT_SEA)
    methods = {f"`{method}`": application("SARCFARDetection", ONE, method=method)
               for method in ("gaussian", "go", "so", "os", "lognormal", "weibull", "k")}
    found = bench.compare("8192² Float32", {
        **copies(["one.tif"]), OPENCV: baseline("opencv", "one.tif"), **variants("GMM", "SARGMMDetection", ONE),
        "GMM, `published`": application("SARGMMDetection", ONE, estimator="published"),
        **variants("`ca`", "SARCFARDetection", ONE), **methods,
        "`SARShipDetection`": application("SARShipDetection", ONE)})
    for label in ("GMM", "`ca`"):
        note_targets(bench, label, found)
    for label in ("GMM", "`gaussian`"):
        bench.note("Against the OpenCV script", label, found[label].over(found[OPENCV]))
    subprocess.run(command("SARGMMDetection", {**ONE, "out": "mask.tif", "outvec": "ships.gpkg"}), cwd=bench.folder,
                   check=True, capture_output=True)
    bench.compare("The same", {
        **copies(["one.tif"]), "GMM, `-outscore`": application("SARGMMDetection", ONE, outscore="out-score.tif"),
        "`os`, `-outscore`": application("SARCFARDetection", ONE, method="os", outscore="out-score.tif"),
        "`SARResolvability`, map": application("SARResolvability", ONE, resolution=2, azresolution=2),
        "`SARClutterFit`": [command("SARClutterFit", {**ONE, "outcsv": "out.csv"})],
        "`SARDetectionScore`, mask": [command("SARDetectionScore", {"input": "mask.tif", "truth": "ships.gpkg"})],
        "`SARSimulation`, Rayleigh": application("SARSimulation", {}, width=8192, height=8192)}, 1)


def slow_rivals(bench: Bench) -> None:
    simulate(out=bench.folder / "one.tif", width=1024, height=1024, **{**SHIPS, "targets": 10})
    bench.compare("1024² Float32", {
        "OTB's `LocalStatisticExtraction`, window 41": [
            ["otbcli_LocalStatisticExtraction", "-in", "one.tif", "-radius", "20", "-out", "out.tif"]],
        "`gaussian`, window 41": application("SARCFARDetection", ONE, method="gaussian", window=41),
        "scikit-learn's mixture, fit alone": baseline("sklearn", "one.tif"),
        "GMM, `published`": application("SARGMMDetection", ONE, estimator="published")}, 1)


def movers(bench: Bench) -> None:
    pair = bench.pair(width=8192, height=8192, **MOVERS)
    note_targets(bench, "IMP", bench.compare("8192² CFloat32 pair", {
        **copies(pair.values()), **variants("IMP", "SARIMPDetection", pair),
        "IMP, `-law s`": application("SARIMPDetection", pair, law="s"),
        "`SARIMPMetric`": application("SARIMPMetric", pair)}))
    bench.compare("One channel", {
        **copies(ONE.values()), "`SARSubapertures`": application("SARSubapertures", ONE, centroid=0)}, 1)


def change(bench: Bench) -> None:
    pair = bench.pair(width=8192, height=8192, **CHANGES)
    note_targets(bench, "Change", bench.compare("8192² Float32 pair", {
        **copies(pair.values()), **variants("Change", "SARChangeDetection", pair)}))
    areas(bench, "8192² Float32 pair", pair)


def areas(bench: Bench, title: str, pair: dict[str, str]) -> None:
    """On the pair as it is, and then with a tenth of it flooded."""
    ratio: dict[str, Any] = {"statistic": "ratio", "direction": "both"}
    cases = {"Ratio": application("SARChangeDetection", pair, **ratio),
             "Ratio, `-outvec`": application("SARChangeDetection", pair, outvec="out.gpkg", **ratio)}
    bench.compare(title, {**copies(pair.values()), **cases, "Ratio, `-register`": application(
        "SARChangeDetection", pair, register="true", **ratio)})
    after = gdal.Open(str(bench.folder / pair["in2"]), gdal.GA_Update)
    flood = np.where(blobs(np.random.default_rng(1), (1024, after.RasterXSize), 0.1, 60), 0.2, 1)
    for top in range(0, after.RasterYSize, len(flood)):
        rows = after.ReadAsArray(0, top, after.RasterXSize, min(len(flood), after.RasterYSize - top))
        after.WriteArray(rows * flood[:len(rows)], 0, top)
    del after
    bench.compare("The same, a tenth flooded", {**copies(pair.values()), **cases})


def temporal(bench: Bench) -> None:
    simulate(scene="frames", out=bench.folder / "one.tif", targets=20)
    note_targets(bench, "Temporal", bench.compare("1024² × 100 Float32", {
        **copies(["one.tif"]), **variants("Temporal", "SARTemporalDetection", {"il": "one.tif"})}))
    bench.compare("The same", {"NumPy temporal kernel": baseline("numpy", "one.tif")}, 1)


def video(bench: Bench) -> None:
    """Raw JPEG frames of the size of `videosar-raw`. The long clip plays the short one to and fro."""
    random, shape, count = np.random.default_rng(1), (704, 644), 200
    vehicles = [traffic.Vehicle(traffic.straight((322, 80 + 60 * lane), 1 + lane / 5, 90 + 180 * lane, count))
                for lane in range(10)]
    frames = traffic.video(random, shape, count, vehicles, traffic.drift(random, shape, count), looks=2)
    for index, frame in enumerate(frames):
        Image.fromarray(np.uint8(np.minimum(60 * frame, 255))).convert("RGB").save(bench.folder / f"{index:03d}.jpg")
    files = tuple(f"{index:03d}.jpg" for index in range(count))

    def tracks(names: tuple[str, ...], **options: Any) -> Commands:
        return [command("SARTemporalDetection", {"il": names, "register": "true", "outtracks": "out.gpkg", **options})]

    script = [[str(Path(__file__).with_name("opencv_tracks.py")), "out.csv", *files]]
    found = bench.compare("644×704 × 200 JPEG", {
        "OpenCV script": script, "Tracks of shadows": tracks(files, polarity="dark"), "All tracks": tracks(files),
        "`SARRegistration`": [command("SARRegistration", {"il": files, "out": "out.tif"})]}, min(bench.rounds, 3))
    for name, timing in found.items():
        bench.note("Frames a second", name, f"{count / timing.median:.0f}")
        bench.note("Against the OpenCV script", name, timing.over(found["OpenCV script"]))
    bench.compare("× 2000", {"Tracks of shadows": tracks((files + files[::-1]) * 5, polarity="dark")}, 1)


def grow(bench: Bench, title: str, label: str, name: str, inputs: dict[str, str], **storage: Any) -> None:
    """The inputs, and mosaics of ten of them."""
    small, large = ({key: bench.mosaic(image, f"{across}-{image}", across, down, **storage)
                     for key, image in inputs.items()} for across, down in [(1, 1), (5, 2)])
    bench.compare(title, {**copies(large.values()), label: application(name, large),
                          f"{label}, a tenth of the pixels": application(name, small)}, min(bench.rounds, 3))
    for image in large.values():
        (bench.folder / image).unlink()


def full_scene(bench: Bench) -> None:
    """As large as one polarisation of a Sentinel-1 IW GRD product."""
    simulate(out=bench.folder / "tenth.tif", **TENTH, **{**SHIPS, "ramp": 0})
    packing = ["NUM_THREADS=ALL_CPUS", "ZLEVEL=1", "ZSTD_LEVEL=1"]
    for layout, options in {"striped": [], "tiled": ["TILED=YES"], "deflated strips": ["COMPRESS=DEFLATE", *packing],
                            "ZSTD tiles": ["COMPRESS=ZSTD", "TILED=YES", *packing]}.items():
        bench.mosaic("tenth.tif", "one.tif", 5, 2, creationOptions=options, **COUNTS)
        cases = {"GMM": application("SARGMMDetection", ONE), "`ca`": application("SARCFARDetection", ONE)}
        if layout == "striped":
            cases = {**cases, **{f"{label}, one thread": on_one_thread(each) for label, each in cases.items()},
                     **variants("GMM", "SARGMMDetection", ONE), OPENCV: baseline("opencv", "one.tif")}
        found = bench.compare(f"25,000×16,000 UInt16, {layout}", {**copies(["one.tif"]), **cases})
        if layout == "striped":
            bench.note("Window 301 against 41", "GMM on the full scene",
                       found["GMM, window 301"].over(found["GMM, window 41"]))
            for label in ("GMM", "`ca`"):
                bench.note("Two threads against one, as a process on the full scene", label,
                           found[f"{label}, one thread"].over(found[label]))


def large_scenes(bench: Bench) -> None:
    grow(bench, "25,000×16,000 UInt16 pair", "Change", "SARChangeDetection", bench.pair(**TENTH, **CHANGES), **COUNTS)
    grow(bench, "25,000×16,000 CFloat32 pair", "IMP", "SARIMPDetection", bench.pair(**TENTH, **MOVERS))
    simulate(scene="frames", out=bench.folder / "one.tif", width=512, height=512)
    grow(bench, "2560×1024 × 100 Float32", "Temporal", "SARTemporalDetection", {"il": "one.tif"})


def whole_product(folder: Path, data: Path) -> Path:
    """Simulated pixels under the annotation of a real dual-polarisation product, zipped as it is downloaded. One piece
    of sea is repeated to the full size, and the islands of Palau lie in their place."""
    side, islands = 3000, (4500, 7000, 4000, 4000)
    for part in ("sea", "coast"):
        (folder / part).mkdir()
    product, _ = under_annotation(folder / "sea", data, "B918", width=side, height=side, looks=4, targets=20)
    coast, _ = under_annotation(folder / "coast", data, "B918", {"iw": ",".join(map(str, islands))}, looks=4,
                                targets=20)
    for image in product.glob("measurement/*.tiff"):
        whole = Annotation(product / "annotation" / f"{image.stem}.xml")
        # Each column of copies is shifted, since a row that repeats itself would compress too well.
        sea = read(image)
        pixels = np.hstack([np.resize(np.roll(sea, 64 * column, 0), (whole.height, side))
                            for column in range(whole.width // side + 1)])[:, :whole.width]
        left, top, width, height = islands
        pixels[top:top + height, left:left + width] = read(coast / "measurement" / image.name)[top:, left:]
        write(image, pixels)
    with zipfile.ZipFile(folder / "product.zip", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for file in sorted(product.rglob("*")):
            archive.write(file, file.relative_to(product.parent))
    return product


def product(bench: Bench) -> None:
    if DATA is None:
        print("Set SARDETECTION_DATA to time a whole product too (see Data/README.md).", file=sys.stderr)
        return
    folder, rounds = whole_product(bench.folder, DATA), min(bench.rounds, 3)

    def ships_of(name: str, **options: Any) -> Commands:
        return [command("SARShipDetection", {"input": name, "outvec": "out.gpkg", **options})]

    bench.compare("IW GRD, VV and VH", {
        **copies(map(str, folder.glob("measurement/*.tiff"))),
        "GMM, `-combine or`": [command("SARGMMDetection", {"input": folder, "outvec": "out.gpkg", "combine": "or"})],
        "`SARShipDetection`": ships_of(str(folder)),
        "With a report": ships_of(str(folder), outreport="out.html")}, rounds)
    found = bench.compare("The same, zipped", {
        "`unzip`": [["unzip", "-q", "product.zip", "-d", "out"]], "`SARShipDetection`": ships_of("product.zip"),
        "With a report": ships_of("product.zip", outreport="out.html")}, rounds)
    bench.note("Against `unzip`", "Ships and a report", found["With a report"].over(found["`unzip`"]))
    for index in range(4):
        (bench.folder / f"link{index}.zip").symlink_to("product.zip")
    bench.compare("Four such zips", {"`sardetection-batch`, two workers": [[
        str(BUILD / "bin/sardetection-batch"), "SARShipDetection", "--scenes", "link*.zip", "--folder", "out",
        "--workers", "2", "--threads", "1"]]}, 1)


def kernels(bench: Bench) -> None:
    output = subprocess.run([BUILD / "bin/SARDetectionBenchmarks", "--benchmark_format=json",
                             "--benchmark_enable_random_interleaving", "--benchmark_min_time=0.3",
                             "--benchmark_repetitions=15"], capture_output=True, check=True).stdout
    rates = {entry["run_name"].removesuffix("/real_time"): entry["items_per_second"] for entry in sorted(
        json.loads(output)["benchmarks"], key=lambda entry: entry["family_index"])
        if entry.get("aggregate_name") == "median"}
    print("\n| Kernel, on one thread | Million pixels or samples a second |\n| --- | --- |")
    for name, rate in rates.items():
        if "Filter" not in name:
            print(f"| `{name}` | {rate / 1e6:.0f} |")
        elif "threads:2" in name:
            bench.note("Two threads against one, " + ("with the fit" if "fit:1" in name else "detecting in memory"),
                       name.split("Filter")[0], f'{rate / rates[name.replace("threads:2", "threads:1")]:.2f}')


def main() -> None:
    parts: dict[str, Callable[[Bench], None]] = {
        part.__name__: part
        for part in (ships, slow_rivals, movers, change, temporal, video, back_projection, full_scene, large_scenes,
                     product, kernels)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=9)
    parser.add_argument("--folder", help="where to put 10 GB of temporary files")
    parser.add_argument("--only", nargs="+", choices=parts, default=parts)
    arguments = parser.parse_args()
    for step in (["install-packages", "build", "batch", "benchmark"], ["build", "all", "-DBUILD_TESTING=ON"],
                 ["build", "SARDetectionBenchmarks"], ["build", "SARDetectionPlainProjection"]):
        subprocess.run([ROOT / "Utilities" / step[0], *step[1:]], stdout=sys.stderr, check=True)
    gdal.SetCacheMax(64 << 20)
    print("| Scene | Run | Seconds: best (median) | × lean copy | Peak MB |\n" + "| --- " * 5 + "|")
    bench = Bench(Path(), arguments.rounds)
    for name in arguments.only:
        with tempfile.TemporaryDirectory(dir=arguments.folder) as folder:
            bench.folder = Path(folder)
            parts[name](bench)
    print("\n| Ratio | Measured |\n| --- | --- |")
    for target, figures in bench.figures.items():
        print(f"| {target} | {', '.join(figures)} |")


if __name__ == "__main__":
    main()
