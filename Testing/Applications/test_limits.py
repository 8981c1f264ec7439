"""Past a limit the refusal is quick, and within one the memory holds. The system caps both."""
import os
import re
import resource

import numpy as np
import pytest
from osgeo import gdal

from checks import assert_refused
from harness import detect, read, run, simulate, write


def capped(seconds, megabytes=700):
    """Processor time, which a busy machine does not change; and memory that can be written."""
    def cap():
        resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds))
        resource.setrlimit(resource.RLIMIT_DATA, (megabytes << 20, megabytes << 20))
    return {"preexec_fn": cap, "env": {**os.environ, "ITK_GLOBAL_DEFAULT_NUMBER_OF_THREADS": "2",
                                       "OPENBLAS_NUM_THREADS": "1"}}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    path = tmp_path_factory.mktemp("limits")
    simulate(out=path / "part.tif", width=2500, height=1000)
    source = ('<SimpleSource><SourceFilename relativeToVRT="1">part.tif</SourceFilename>'
              '<SrcRect xOff="0" yOff="0" xSize="2500" ySize="1000"/>'
              '<DstRect xOff="{}" yOff="{}" xSize="2500" ySize="1000"/></SimpleSource>')
    for name, rows in [("scene", 16), ("strip", 3)]:
        sources = "".join(source.format(2500 * x, 1000 * y) for x in range(10) for y in range(rows))
        (path / f"{name}.vrt").write_text(f'<VRTDataset rasterXSize="25000" rasterYSize="{1000 * rows}">'
                                          f'<VRTRasterBand dataType="Float32">{sources}</VRTRasterBand></VRTDataset>')
    for bands in (10001, 65000):
        gdal.GetDriverByName("GTiff").Create(str(path / f"{bands}.tif"), 64, 64, bands, options=["SPARSE_OK=YES"])
    return path


@pytest.mark.parametrize("application, options, cause", [
    ("SARCFARDetection", {"input": "scene.vrt", "window": 100001}, "from 3 to 1001"),
    ("SARGMMDetection", {"input": "scene.vrt", "components": 10 ** 6}, "from 1 to 10"),
    ("SARGMMDetection", {"input": "scene.vrt", "merge": 10 ** 6}, "from 0 to 500"),
    ("SARChangeDetection", {"in1": "scene.vrt", "in2": "scene.vrt", "radius": 10 ** 4}, "from 0 to 25"),
    ("SARSubapertures", {"input": "scene.vrt", "frames": 10 ** 6}, "from 2 to 1000"),
    ("SARTemporalDetection", {"il": "10001.tif"}, "10000"),
    ("SARTemporalDetection", {"il": "65000.tif"}, "limit is"),
    ("SARTemporalDetection", {"il": ("part.tif",) * 10001}, "limit is 10000"),
    ("SARSimulation", {"scene": "frames", "frames": 10 ** 6}, "-frames cannot be"),
    ("SARSimulation", {"targets": 10 ** 9}, "targets"),
    ("SARResolvability", {"resolution": 1, "dstep": 1e-8, "outcsv": "c.csv"}, "100000"),
    ("SARGMMDetection", {"input": "scene.vrt", "pfa": 0.1, "merge": 0, "outvec": "o.gpkg"}, "raise -maxobjects"),
])
def test_refusal_past_a_limit(folder, application, options, cause):
    raster = {} if application == "SARResolvability" else {"out": "m.tif"}
    assert_refused(application, {**options, **raster}, cause, folder, cwd=folder, **capped(15))


def test_the_limit_on_objects_is_exact_and_spares_the_mask(tmp_path, sea):
    image = write(tmp_path / "in.tif", sea)
    assert_refused("SARGMMDetection", {"input": image, "outvec": tmp_path / "o.csv", "maxobjects": 1}, "too many",
                   tmp_path)
    assert "2 objects" in detect(image, outvec=tmp_path / "o.csv", maxobjects=2)
    assert "2 objects" in detect(image, out=tmp_path / "m.tif", maxobjects=1)


def test_half_of_a_wide_scene_may_be_detections(folder, tmp_path):
    """In tiles, whose detections must wait for the end of their row: over 1 GB of them here."""
    tiles = f"{tmp_path}/m.tif?&streaming:type=tiled&streaming:sizemode=height&streaming:sizevalue=2000"
    log = run("SARCFARDetection", {"input": folder / "strip.vrt", "pfa": 0.5, "out": tiles}, **capped(120))
    assert int(re.search(r"(\d+) detections", log)[1]) == np.count_nonzero(read(tmp_path / "m.tif"))
    assert read(tmp_path / "m.tif").mean() == pytest.approx(0.5, abs=0.01)


def test_a_coast_of_a_million_points(folder, tmp_path):
    """A continent whose wavy shore runs down the scene."""
    rows = np.linspace(-100, 3100, 10 ** 6)
    shore = np.column_stack([1000 + 200 * np.sin(rows / 7), rows])
    ring = np.vstack([shore, [(-1e6, 1e6), (-1e6, -1e6)], shore[:1]])
    (tmp_path / "land.geojson").write_text(f'{{"type": "Polygon", "coordinates": [{ring.round(4).tolist()}]}}')
    run("SARCFARDetection", {"input": folder / "strip.vrt", "mask": tmp_path / "land.geojson",
                             "out": tmp_path / "m.tif"}, **capped(20))
    expected = 1000 + 200 * np.sin((np.arange(3000) + 0.5) / 7)
    assert np.abs(np.count_nonzero(read(tmp_path / "m.tif") == 255, axis=1) - expected).max() < 0.7
