"""A failure gives one message and a non-zero exit, and changes nothing in the folder."""
# Modules: Applications IO
import resource

import numpy as np
import pytest
from osgeo import gdal

import checks
from harness import detect, write


def assert_refused(folder, cause, options, application="SARGMMDetection", **process):
    checks.assert_refused(application, options, cause, folder, cwd=folder, **process)


@pytest.fixture
def folder(tmp_path, sea):
    write(tmp_path / "in.tif", sea, (500000, 10, 0, 6000000, 0, -10), 32631)
    (tmp_path / "m.tif").write_text("an older result")
    return tmp_path


@pytest.mark.parametrize("options, cause", [
    ({"pfa": "0,001"}, "decimals follow a point"),
    *[({"pfa": text}, "-pfa cannot be") for text in ["abc", "nan", "1e-3x", "0", "0.6", "1e-400"]],
    ({"window": "41.5"}, "whole number"),
    ({"window": 42}, "odd -window"),
    ({"window": 1003}, "from 3 to 1001"),
    ({"guard": 10}, "odd -guard"),
    ({"window": 41, "guard": 41}, "leaves no ring"),
    *[({"ram": text}, "-ram cannot be") for text in ["abc", "0", "2.7"]],
    ({"components": 0}, "-components cannot be"),
    ({"channel": 2}, "no band 2"),
    ({"inscale": "iq"}, "no next band"),
    ({"nodata": "zero"}, "-nodata cannot be"),
    ({"minarea": 9, "maxarea": 3}, "-maxarea cannot be"),
    ({"maskbuffer": 3}, "no mask"),
    ({"pixelsize": "3x"}, "-pixelsize cannot be"),
    ({"out": "in.tif"}, "overwrite the input"),
    ({"outscore": "./m.tif"}, "both name"),
    ({"outscore": ("s.tif", "uint8")}, "float or double"),
    ({"outscore": "s.png"}, "PNG cannot hold"),
    ({"out": "absent/m.tif"}, "does not exist"),
    ({"out": "m.docx"}, "cannot be written as"),
    ({"out": "m.tif?&box=1:2:3"}, "column:row:width:height"),
    ({"out": "m.tif?&box=500:0:9:9"}, "from 0 to 499"),
    ({"out": "m.tif?&bands=1"}, "does not support"),
    ({"outvec": "ships.docx"}, "does not tell a format"),
    ({"input": "absent.tif"}, "Cannot read -in"),
    ({"input": "in.tif?&resol=1"}, "not supported"),
])
def test_bad_options(folder, options, cause):
    assert_refused(folder, cause, {"input": "in.tif", "out": "m.tif", **options})


def test_an_output_is_needed(folder):
    assert_refused(folder, "at least one of -out, -outvec, -outreport, -outscore", {"input": "in.tif"})


def test_an_input_is_protected_behind_a_link_or_a_vrt(folder):
    (folder / "link.tif").symlink_to("in.tif")
    gdal.Translate(str(folder / "in.vrt"), str(folder / "in.tif"))
    assert_refused(folder, "overwrite the input", {"input": "in.tif", "out": "link.tif"})
    assert_refused(folder, "overwrite the input", {"input": "in.vrt", "out": "in.tif"})
    gdal.BuildVRT(str(folder / "outer.vrt"), [str(folder / "in.vrt")])
    assert_refused(folder, "overwrite the input", {"input": "outer.vrt", "out": "in.tif"})


def test_bands_of_different_types_are_refused(folder):
    stack = gdal.BuildVRT(str(folder / "stack.vrt"), [str(folder / "in.tif")])
    stack.AddBand(gdal.GDT_CFloat32)
    del stack
    assert_refused(folder, "differ in type", {"input": "stack.vrt", "out": "m.tif"})


@pytest.mark.parametrize("make, options, cause", [
    (lambda sea: sea * 0 + 7, {}, "no speckle"),
    (lambda sea: sea * 0 + 7, {"estimator": "published"}, "one value"),
    (lambda sea: sea * 0, {}, "No pixel is left"),
    (lambda sea: sea * np.nan, {"estimator": "published"}, "No pixel is left"),
    (lambda sea: sea[:1, :1], {}, "Only 0 pixels"),
    (lambda sea: 20 * np.log10(sea) - 20, {"inscale": "amplitude"}, "-inscale db"),
    (lambda sea: sea + 1j * sea, {"inscale": "db"}, "complex"),
    (lambda sea: sea, {"outvec": "ships.kml"}, "not georeferenced"),
])
def test_images_that_cannot_be_used(folder, sea, make, options, cause):
    write(folder / "bad.tif", make(sea))
    assert_refused(folder, cause, {"input": "bad.tif", "out": "m.tif", **options})


@pytest.mark.parametrize("name, layout", [("cut.tif", []), ("cut.tif", ["TILED=YES"]), ("cut.tif", ["COMPRESS=LZW"]),
                                          ("cut.jpg", []), ("cut.envi", [])])
@pytest.mark.parametrize("kept", [0.6, 0.98])
def test_truncated_input(folder, sea, name, layout, kept):
    whole = write(folder / "bytes.tif", np.uint8(12 * np.tile(sea, (2, 2))[:768, :768]))
    gdal.Translate(str(folder / name), str(whole), creationOptions=layout, format="ENVI" if "envi" in name else None)
    stored = (folder / name).read_bytes()
    (folder / name).write_bytes(stored[:int(kept * len(stored))])
    assert_refused(folder, "Cannot read", {"input": name, "out": "m.tif"})


@pytest.mark.parametrize("option, name", [("out", "m.tif"), ("out", "m.img"), ("outscore", "s.tif"),
                                          *[("outvec", f"o.{end}") for end in "gpkg shp geojson kml csv".split()]])
def test_full_disk_keeps_the_older_output(folder, option, name):
    options = {"input": "in.tif", option: name, "pfa": 0.005, "merge": 0}
    detect(folder / "in.tif", **{option: folder / name}, pfa=0.005, merge=0)
    size = max(path.stat().st_size for path in folder.glob(name[:2] + "*"))
    (folder / name).write_text("an older result")
    for room in (100, size // 2, size - 1):
        assert_refused(folder, "disk has room", options,
                       preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)))


@pytest.mark.parametrize("options, cause", [({"targets": 10 ** 6}, "do not fit"), ({"order": 2}, "means nothing"),
                                            ({"width": 0}, "-width cannot be"), ({"out": ("m.tif", "uint8")}, "float")])
def test_bad_simulations(folder, options, cause):
    assert_refused(folder, cause, {"out": "m.tif", **options}, "SARSimulation")
