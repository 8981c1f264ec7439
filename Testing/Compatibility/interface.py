"""What a script can rely on in a build: its options and choices, and the fields of its outputs."""
import re
import shlex
import subprocess
from pathlib import Path
from typing import Iterator

from osgeo import gdal

from examples import APPLICATIONS, make_inputs
from harness import BUILD, attempt

# For each subject, such as an option or an output, the facts that hold of it.
Interface = dict[str, list[str]]
Entries = Iterator[tuple[str, list[str]]]

DETECTIONS = "-out out.tif -outscore outscore.tif -outvec outvec.gpkg"
# Between them, these write every output that has fields or bands, and give each form of a text option that is not its
# default. Only add to them: the records name each run.
RUNS = {
    "mixture": f"SARGMMDetection -in ../scene.tif {DETECTIONS}",
    **{kind: f"SARGMMDetection -in ../scene.tif -outvec outvec.{kind}" for kind in ("geojson", "shp", "kml", "csv")},
    "ships": f"SARShipDetection -in ../scene.tif -outrejected outrejected.gpkg {DETECTIONS}",
    "classical": f"SARCFARDetection -in ../scene.tif {DETECTIONS}",
    "metric": "SARIMPMetric -in1 ../fore.tif -in2 ../aft.tif -out out.tif -outmagnitude outmagnitude.tif "
              "-outphase outphase.tif -outcoherence outcoherence.tif",
    "movers": "SARIMPDetection -in1 ../fore.tif -in2 ../aft.tif -pfa 1e-4 -wavelength 0.03 -baseline 0.2 -speed 120 "
              f"-range 9000 {DETECTIONS}",
    "change": f"SARChangeDetection -in1 ../before.tif -in2 ../after.tif -outdiff outdiff.tif {DETECTIONS}",
    "areas": "SARChangeDetection -in1 ../before.tif -in2 ../after.tif -statistic ratio -register true -minchange 3 "
             f"-outdiff outdiff.tif {DETECTIONS}",
    "temporal": "SARTemporalDetection -il ../frames.tif -interval 0.07 -outmap outmap.tif -outtime outtime.tif "
                f"{DETECTIONS}",
    "subapertures": "SARSubapertures -in ../staring.tif -frames 20 -out out.tif",
    "echoes": "SARSimulation -scene echopair -width 90 -height 90 -targets 2 -outtruth outtruth.gpkg",
    "projection": "SARBackProjection -in ../echoes.cphd -channel 1:2 -frames 3 -spacing 8x20 -out out.tif "
                  "-out2 out2.tif",
    "curve": "SARResolvability -resolution 1 -distance 2 -outcsv outcsv.csv",
    "maps": "SARResolvability -in ../scene.tif -resolution 20 -azresolution 22 -out out.tif -outrho outrho.tif "
            "-outdistance outdistance.tif -outlooks outlooks.tif",
    "words": "SARGMMDetection -in ../scene.tif -nodata none -channel 1 -pixelsize 2.3x13.9 -maxarea 99 -out out.tif",
    "numbers": "SARGMMDetection -in ../before.tif -in2 ../after.tif -combine or -channel 1:1 -nodata 0 -out out.tif",
    "lengths": "SARTemporalDetection -il ../frames.tif -length 10,20 -outmap outmap.tif",
    "case": "SARSimulation -scene frames -case 2 -width 90 -height 90 -targets 2 -out out.tif",
    "metres": "SARDetectionScore -in ../ships.gpkg -truth ../truth.gpkg -tolerance 20m -select id=1",
    "fit": "SARClutterFit -in ../scene.tif -outcsv outcsv.csv",
    "score": "SARDetectionScore -in ../ships.gpkg -truth ../truth.gpkg -image ../scene.tif -outcsv outcsv.csv",
    **{scene: f"SARSimulation -scene {scene} -width 90 -height 400 -targets 2 -out out.tif -outtruth outtruth.gpkg"
       + " -out2 out2.tif" * (scene in ("dual", "repeat"))
       for scene in ("single", "dual", "repeat", "frames", "staring")}}


def options_of(application: str) -> Entries:
    """OTB's Python interface can set a choice by its place, so the place is a fact too."""
    shown = attempt(application, {"help": ()}).stdout
    shown = re.sub(r"(-ram .*), default value is \d+", r"\1", shown)  # That default is the machine's.
    for missing, key, kind, rest in re.findall(r"^(MISSING)? +(-\w+) +<([\w ]+)>(.*)", shown, re.MULTILINE):
        choices = re.search(r"\[([\w/]+)\] \(mandatory", rest)
        yield f"{application} {key}", [
            kind, *([] if missing else ["may be left out"]), *re.findall(r"default value is [^)]*", rest),
            *(f"choice {place} is {word}" for place, word in enumerate(choices[1].split("/") if choices else []))]


def options_of_command(name: str) -> Entries:
    shown = subprocess.run([BUILD / "bin" / name, "--help"], capture_output=True, text=True, check=True).stdout
    choices = [word for group in re.findall(r"\{([\w,]+)\}", shown) for word in group.split(",")]
    yield name, sorted({*re.findall(r"--[a-z]+", shown.split("\n\n")[0]), *choices})


def fields_of(path: Path) -> list[str]:
    if path.suffix == ".csv":
        return path.read_text().splitlines()[0].split(",")
    dataset = gdal.OpenEx(str(path))
    if path.suffix == ".tif":
        band = dataset.GetRasterBand(1)
        return [gdal.GetDataTypeName(band.DataType), f"{dataset.RasterCount} bands", f"no-data {band.GetNoDataValue()}"]
    layer = dataset.GetLayer(0)
    return [f"layer {layer.GetName()}", *(f"{field.name}: {field.GetTypeName()}" for field in layer.schema)]


def outputs_of(name: str, inputs: Path) -> Entries:
    application, *words = shlex.split(RUNS[name])
    folder = inputs / name
    folder.mkdir()
    result = subprocess.run([BUILD / "bin" / f"otbcli_{application}", *words], cwd=folder, capture_output=True,
                            text=True, check=False)
    if result.returncode != 0:
        raise RuntimeError(result.stdout + result.stderr)
    for file in (word for key, word in zip(words, words[1:]) if key.startswith("-out")):
        yield f"{application}, run {name}: {file}", fields_of(folder / file)
    if answers := re.findall(r"^(\w+): \S+$", result.stdout, re.MULTILINE):
        yield f"{application}, run {name}: answers", answers


def interface(scratch: Path) -> Interface:
    make_inputs(scratch)
    found: Interface = {"programs": sorted(path.name for pattern in ("otb???_SAR*", "sardetection-*")
                                           for path in (BUILD / "bin").glob(pattern)
                                           if path.name != "sardetection-describe")}
    for entries in (*map(options_of, APPLICATIONS),
                    *map(options_of_command, ("sardetection-batch", "sardetection-qgis")),
                    *(outputs_of(name, scratch) for name in RUNS)):
        found.update(entries)
    return found


def breaks(released: Interface, current: Interface) -> list[str]:
    """Each fact that no longer holds, and each new option that a released application cannot run without."""
    lost = [f"{subject}: lost {fact}" for subject, facts in released.items() for fact in facts
            if fact not in current.get(subject, [])]
    return lost + [f"{subject}: newly required" for subject, facts in current.items()
                   if " -" in subject and subject not in released and "may be left out" not in facts
                   and f"otbcli_{subject.split()[0]}" in released["programs"]]
