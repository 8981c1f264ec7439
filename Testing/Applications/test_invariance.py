"""The way of splitting the work changes no bit of the result."""
# Modules: Core CFAR Windows
import os

import numpy as np
import pytest
from osgeo import gdal

from clutter import amplitude, k_law, speckle
from harness import read, run, write

UTM = (500000, 10, 0, 6000000, 0, -10)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """Two kinds of clutter, ships across every seam, undeclared fill, gaps, and a mask on another grid."""
    path = tmp_path_factory.mktemp("invariance")
    random = np.random.default_rng(1)
    pixels = amplitude(np.hstack([speckle(random, (900, 600), 4), k_law(2).draw(random, (900, 503))]))
    for row, column in random.integers(0, 880, (60, 2)):
        pixels[row:row + 17, column:column + 9] *= 15
    rows, columns = np.indices(pixels.shape)
    pixels[columns < 60 - rows / 9] = 0
    pixels[random.random(pixels.shape) < 0.002] = np.nan
    write(path / "in.tif", pixels, UTM, 32631)
    write(path / "land.tif", np.uint8(random.random((40, 50)) < 0.03), (2.99, 0.004, 0, 54.15, 0, -0.0025), 4326)
    return path


def outputs(folder, options, suffix="", threads=2, source="in.tif"):
    run("SARGMMDetection", {"input": folder / source, "out": f"{folder}/m.tif{suffix}", "pfa": 1e-3,
                            "outscore": folder / "s.tif", "outvec": folder / "o.csv", **options},
        env={**os.environ, "ITK_GLOBAL_DEFAULT_NUMBER_OF_THREADS": str(threads)})
    return read(folder / "m.tif").tobytes(), read(folder / "s.tif").tobytes(), (folder / "o.csv").read_text()


@pytest.mark.parametrize("variant", ["plain", "masked", "published"])
def test_threads_memory_strips_and_tiles_change_nothing(folder, variant):
    options = {"plain": {}, "masked": {"mask": folder / "land.tif", "maskbuffer": 3, "opening": 1, "window": 31},
               "published": {"estimator": "published", "opening": 1, "pfa": 0.05}}[variant]
    expected = outputs(folder, options, "?&streaming:type=none", threads=1)
    assert expected[2].count("\n") > 20
    assert outputs(folder, options, threads=7) == expected
    assert outputs(folder, {**options, "ram": 1}) == expected
    for streaming in ("stripped&streaming:sizemode=height&streaming:sizevalue=37",
                      "tiled&streaming:sizemode=height&streaming:sizevalue=101",
                      "tiled&streaming:sizemode=nbsplits&streaming:sizevalue=7"):
        assert outputs(folder, options, f"?&streaming:type={streaming}", threads=3) == expected


@pytest.mark.parametrize("layout", [["TILED=YES"], ["TILED=YES", "COMPRESS=DEFLATE"], ["ENDIANNESS=BIG"]])
def test_layout_of_the_file_changes_nothing(folder, layout):
    gdal.Translate(str(folder / "other.tif"), str(folder / "in.tif"), creationOptions=layout)
    assert outputs(folder, {}, source="other.tif") == outputs(folder, {})


def test_a_seam_through_an_object_leaves_the_order_of_objects(folder, sea):
    sea[200, 150] = sea[200:202, 300] = sea[201, 40:151] = 30
    write(folder / "seam.tif", sea)
    tiles = "?&streaming:type=tiled&streaming:sizemode=height&streaming:sizevalue=130"
    assert outputs(folder, {"pfa": 1e-9}, tiles, source="seam.tif") == outputs(folder, {"pfa": 1e-9}, source="seam.tif")


def test_a_box_is_a_window_of_the_whole_result(folder):
    outputs(folder, {})
    run("SARGMMDetection", {"input": folder / "in.tif", "pfa": 1e-3, "out": f"{folder}/a.tif?&box=33:501:700:99",
                            "outscore": f"{folder}/b.tif?&box=1000:7:500:3"})
    assert np.array_equal(read(folder / "a.tif"), read(folder / "m.tif")[501:600, 33:733])
    assert np.array_equal(read(folder / "b.tif"), read(folder / "s.tif")[7:10, 1000:])
    assert gdal.Open(str(folder / "a.tif")).GetGeoTransform() == (500330, 10, 0, 5994990, 0, -10)
