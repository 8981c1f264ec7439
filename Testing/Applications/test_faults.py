"""Broken files, broken disks and signals, in every application. Nothing that was there is harmed."""
import ctypes
import os
import resource
import signal
import subprocess
import time

import numpy as np
import pytest
from osgeo import gdal

from checks import assert_refused, contents
from examples import APPLICATIONS, example_of, is_output, make_inputs, outputs_in
from harness import command, simulate, write
from readers import READERS


@pytest.fixture(scope="module")
def inputs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("inputs")
    make_inputs(folder)
    return folder


@pytest.fixture
def job(inputs, tmp_path, application):
    """The application's example, with an older file under the name of each output."""
    options = outputs_in(tmp_path / "out", example_of(application, inputs))
    for key in filter(is_output, options):
        with open(options[key], "w") as older:
            older.write("an older result")
    return options


def cut(path, kept):
    os.truncate(path, int(kept * path.stat().st_size))
    return path


def without_privilege():
    """Root may write anywhere, unless it gives that up."""
    capbset_drop, dac_override = 24, 1
    assert os.geteuid() != 0 or ctypes.CDLL(None).prctl(capbset_drop, dac_override, 0, 0, 0) == 0


@pytest.mark.parametrize("application", APPLICATIONS)
def test_a_missing_or_read_only_folder_and_a_full_disk(tmp_path, application, job):
    folder, last = tmp_path / "out", list(filter(is_output, job))[-1]
    assert_refused(application, {**job, last: job[last].replace("/out/", "/out/absent/")}, "t exist", folder)
    assert_refused(application, job, "disk has room", folder,
                   preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (60, 60)))
    folder.chmod(0o555)
    assert_refused(application, job, "folder is writable", folder, preexec_fn=without_privilege)


@pytest.mark.parametrize("name", READERS)
def test_an_input_is_no_output_and_must_be_whole(tmp_path, name):
    reader = READERS[name]
    job = reader.job(tmp_path)
    last = max(tmp_path.glob("image *"))
    assert_refused(reader.application, {**job, reader.output: last}, "overwrite the input", tmp_path)
    cut(last, 0.97)
    assert_refused(reader.application, job, "Cannot read", tmp_path)


RAW_BAND = """<VRTDataset rasterXSize="500" rasterYSize="400">
<VRTRasterBand dataType="Float32" band="1" subClass="VRTRawRasterBand">
<SourceFilename relativeToVRT="1">pixels.raw</SourceFilename></VRTRasterBand></VRTDataset>"""


@pytest.mark.parametrize("driver, suffix", [("ISCE", "slc"), ("ROI_PAC", "slc"), ("EHdr", "bil"), ("netCDF", "nc"),
                                            ("NITF", "ntf"), ("HFA", "img"), ("ENVI", "vrt"), ("raw", "vrt")])
def test_formats_whose_missing_end_gdal_may_make_up(tmp_path, sea, driver, suffix):
    name = tmp_path / f"in.{suffix}"
    stored = tmp_path / "pixels.raw" if suffix == "vrt" else name
    if driver == "raw":
        sea.tofile(stored)
        name.write_text(RAW_BAND)
    else:
        gdal.Translate(str(stored), str(write(tmp_path / "whole.tif", np.complex64(sea) if suffix == "slc" else sea)),
                       format=driver)
        if suffix == "vrt":
            gdal.Translate(str(name), str(stored))
    job = {"input": name, "out": tmp_path / "m.tif"}
    subprocess.run(command("SARGMMDetection", job), check=True)
    cut(stored, 0.9)
    assert_refused("SARGMMDetection", job, "Cannot read", tmp_path)


def test_a_mask_or_a_scored_raster_must_be_whole_too(tmp_path, sea):
    mask = tmp_path / "mask.img"
    gdal.Translate(str(mask), str(write(tmp_path / "mask.tif", np.uint8(sea > 10))), format="ENVI")
    cut(mask, 0.5)
    job = {"input": write(tmp_path / "in.tif", sea), "mask": mask, "out": tmp_path / "m.tif"}
    assert_refused("SARGMMDetection", job, "whole copy", tmp_path)
    assert_refused("SARDetectionScore", {"input": mask, "truth": tmp_path / "mask.tif"}, "whole copy", tmp_path)


@pytest.fixture(scope="module")
def slow_jobs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("large")
    simulate(scene="dual", out=folder / "a.tif", out2=folder / "b.tif", width=1500, height=1500)
    return {"SARGMMDetection": {"input": folder / "a.tif", "window": 1001, "outvec": "o.gpkg"},
            "SARIMPMetric": {"in1": folder / "a.tif", "in2": folder / "b.tif", "radius": 25},
            "SARSimulation": {"width": 9000, "height": 9000}}


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
@pytest.mark.parametrize("application", ["SARGMMDetection", "SARIMPMetric", "SARSimulation"])
def test_a_signal_to_the_launcher_stops_the_run_and_keeps_the_older_output(tmp_path, slow_jobs, application, number):
    (tmp_path / "m.tif").write_text("an older result")
    before = contents(tmp_path)
    slowly = "m.tif?&streaming:type=tiled&streaming:sizemode=height&streaming:sizevalue=4"
    with subprocess.Popen(command(application, {**slow_jobs[application], "out": slowly}), cwd=tmp_path,
                          stdout=subprocess.PIPE,
                          preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as run:
        while not list(tmp_path.glob(".unfinished-*/m.tif")):
            assert run.poll() is None
            time.sleep(0.01)
        run.send_signal(number)
        # The pipe ends only when no process is left that could still write.
        log = run.communicate()[0]
    assert run.returncode != 0
    if number == signal.SIGKILL:
        assert {name: text for name, text in contents(tmp_path).items() if name[0] != "."} == before
    else:
        assert b"Stopped on request" in log and contents(tmp_path) == before
