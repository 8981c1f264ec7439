#!/usr/bin/python3
"""Runs every application in this build and in another, and names each output file or log that differs by a bit.

For a change that must alter no result. With SARDETECTION_DATA, the real imagery is run too.
"""
import argparse
import os
import re
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Iterator

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "Support"))
from examples import APPLICATIONS, example_of, make_inputs  # noqa: E402
from harness import BUILD, DATA, ROOT, simulate  # noqa: E402

DETECTIONS = "-out m.tif -outscore s.tif -outvec o.gpkg -outreport r.html"
METHODS = ("ca", "go", "so", "os", "gaussian", "lognormal", "weibull", "k")
ESTIMATORS = ("-estimator calibrated", "-estimator published")
MAPS = "-out p.tif -outdistance d.tif -outrho c.tif -outlooks l.tif"


def image_jobs(image: str) -> Iterator[str]:
    for estimator in ESTIMATORS:
        yield f"SARGMMDetection -in {image} {estimator} {DETECTIONS}"
        yield from (f"SARCFARDetection -in {image} -method {name} -pfa 1e-5 {estimator} {DETECTIONS}"
                    for name in METHODS)
    yield f"SARClutterFit -in {image} -outcsv laws.csv -outplot laws.svg"
    yield f"SARResolvability -in {image} -resolution 20 -azresolution 22 -distance 30 {MAPS}"


def pair_jobs(pair: str) -> Iterator[str]:
    yield f"SARIMPMetric {pair} -out z.tif -outmagnitude x.tif -outphase p.tif -outcoherence c.tif"
    for estimator in ESTIMATORS:
        for choice in ("-law s0", "-law chi2", "-law s", "-statistic dpca", "-statistic magphase -balance global"):
            yield f"SARIMPDetection {pair} {choice} -pfa 1e-4 {estimator} {DETECTIONS}"


def change_jobs(pair: str) -> Iterator[str]:
    for estimator in ESTIMATORS:
        for choice in ("-direction both", "-law uniform -radius 2", "-law gaussian -direction vanish"):
            yield f"SARChangeDetection {pair} {choice} -pfa 1e-4 {estimator} -outdiff d.tif {DETECTIONS}"


def example_jobs(inputs: Path) -> Iterator[str]:
    for application in APPLICATIONS:
        options = example_of(application, inputs)
        yield shlex.join([application, *(word for key, value in options.items() for word in (f"-{key}", value))])


def simulated_jobs() -> Iterator[str]:
    for scene in ("single -law weibull -ramp 5", "dual -law k -out2 b.tif", "repeat -law g0 -vanishing 1 -out2 b.tif",
                  "frames", "staring"):
        yield f"SARSimulation -scene {scene} -width 90 -height 400 -targets 2 -out a.tif -outtruth t.geojson"
    yield from image_jobs("../scene.tif")
    yield from pair_jobs("-in1 ../fore.tif -in2 ../aft.tif")
    yield from change_jobs("-in1 ../before.tif -in2 ../after.tif")
    for options in (*ESTIMATORS, "-rule threshold -polarity bright -length 10,30 -radius 1 -interval 0.07"):
        yield f"SARTemporalDetection -il ../frames.tif {options} -outtime t.tif -outmap k.tif {DETECTIONS}"
    yield "SARTemporalDetection -il ../frames.tif -outmap k.tif"
    yield "SARSubapertures -in ../staring.tif -frames 20 -overlap 0.5 -looks 2 -out f.tif"
    for application in ("SARGMMDetection", "SARCFARDetection"):
        for combination in ("or", "and"):
            yield (f"{application} -in ../before.tif -in2 ../after.tif -combine {combination} -mask ../truth.gpkg "
                   f"-maskbuffer 9 -pfa 1e-4 -opening 0 {DETECTIONS}")
    for outputs in ("-outvec o.shp", "-outvec o.kml", "-outvec o.csv -minarea 2 -merge 3", "-outvec o.geojson",
                    "-out m.png -opening 1", "-out m.hdr uint16", "-out 'm.tif?&box=9:9:99:99' -outscore s.img"):
        yield f"SARGMMDetection -in ../large.tif -pfa 1e-5 -ram 8 {outputs}"
    yield "SARDetectionScore -in ../ships.gpkg -truth ../truth.gpkg -tolerance 20m -outcsv roc.csv"


def real_jobs(data: Path) -> Iterator[str]:
    def files(pattern: str) -> list[str]:
        return [shlex.quote(str(path)) for path in sorted(data.glob(pattern))]

    def recipe(name: str) -> str:
        return (ROOT / "Testing" / "Evaluation" / f"{name}.args").read_text().strip()

    for image in files("s1-grd-ships/*.tif") + files("s1-slc-azores/*.tif"):
        yield from image_jobs(image)
    for pattern in ("s1-anchorage/*.tif", "hrsid-anchorage/P*.png", "gotcha/*.tif", "s1-amplitude-pair/*.tif",
                    "formats/converted/*.slc"):
        yield from (f"SARGMMDetection -in {image} {DETECTIONS}" for image in files(pattern))
    yield from (f"SARGMMDetection -in {image} {recipe('ssdd')} -outscore s.tif -outvec o.csv"
                for image in files("ssdd/*shore/*.jpg"))
    yield from pair_jobs("-in1 {} -in2 {}".format(*files("s1-slc-pair/*.tif")))
    yield from change_jobs("-in1 {} -in2 {}".format(*files("s1-amplitude-pair/*.tif")))
    for before, after in zip(files("change-areas/*before.png"), files("change-areas/*after.png")):
        yield f"SARChangeDetection -in1 {before} -in2 {after} {DETECTIONS}"
    passes = files("carabas2/*pass1.jpg")
    yield from (f"SARChangeDetection -in1 {before} -in2 {after} {recipe('carabas2')} {DETECTIONS}"
                for before, after in zip(passes, passes[1:]))
    for options in (*ESTIMATORS, recipe("videosar")):
        yield f"SARTemporalDetection -il {files('videosar/*.tif')[0]} {options} -outtime t.tif {DETECTIONS}"
    yield f"SARTemporalDetection -il {' '.join(files('opera-rtc/*.tif'))} -length 3 -pfa 1e-2 {DETECTIONS}"
    yield f"SARSubapertures -in {files('gotcha/*.tif')[0]} -azimuth columns -frames 8 -out f.tif"
    ships, image = files("s1-grd-ships/*")
    yield f"SARDetectionScore -in {ships} -truth {ships} -image {image} -outcsv roc.csv -outplot roc.svg"


def outcome(build: Path, job: str, inputs: Path) -> dict[str, bytes]:
    """The files that a job writes, and its log without the times and the progress. A job that fails is an error."""
    application, *words = shlex.split(job)
    with tempfile.TemporaryDirectory(dir=inputs) as folder:
        result = subprocess.run([build / "bin" / f"otbcli_{application}", *words], cwd=folder, check=False,
                                stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                                env={**os.environ, "OGR_CURRENT_DATE": "2000-01-01T00:00:00.000Z"})
        files = {path.name: path.read_bytes() for path in Path(folder).iterdir()}
    if result.returncode != 0 or not files:
        sys.exit(f"{job} fails in {build}:\n{result.stdout.decode()}")
    # An ENVI header names the hidden folder that it was written in.
    files = {name: re.sub(rb"\S*/\.unfinished-\w+", b"", data) if name.endswith(".hdr") else data
             for name, data in files.items()}
    log = re.findall(rb"\((?:INFO|WARNING)\).*[^%\n]$|^\w+: \S+$", result.stdout, re.MULTILINE)
    return {**files, "the log": b"\n".join(log)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("other", type=Path, help="the build folder to compare with")
    builds = [BUILD.resolve(), parser.parse_args().other.resolve()]
    if builds[0] == builds[1]:
        parser.error("That is this build. Name the build folder of another checkout.")
    compared = differing = 0
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(2) as pool:
        inputs = Path(folder)
        make_inputs(inputs)
        # Too large for the fit to see all of it.
        simulate(out=inputs / "large.tif", width=3600, height=3000, law="k", edge=8, targets=40, targetlength=9)
        jobs = [*example_jobs(inputs), *simulated_jobs(), *(real_jobs(DATA.resolve()) if DATA else [])]
        for job in jobs:
            ours, theirs = pool.map(outcome, builds, [job] * 2, [inputs] * 2)
            compared += len(ours.keys() | theirs.keys())
            if names := sorted(name for name in ours.keys() | theirs.keys() if ours.get(name) != theirs.get(name)):
                differing += len(names)
                print(f"{job}\n  differs in: {', '.join(names)}", flush=True)
    print(f"{len(jobs)} runs{'' if DATA else ', without real imagery'}: {differing} of {compared} outputs differ.")
    sys.exit(1 if differing else 0)


if __name__ == "__main__":
    main()
