"""Plain files are read and written past GDAL's cache. GDAL's own reading of the same bytes is the truth."""
# Modules: IO
import os

import numpy as np
import pytest
from osgeo import gdal

from checks import assert_refused
from clutter import amplitude, complex_gaussian, speckle
from harness import read, run, write
from readers import DETECTED, SHAPE

TILES = "?&streaming:type=tiled&streaming:sizemode=height&streaming:sizevalue=96"
LAYOUTS = {
    "by pixel": ("GTiff", "INTERLEAVE=PIXEL"),
    "by band": ("GTiff", "INTERLEAVE=BAND"),
    "one strip": ("GTiff", "INTERLEAVE=BAND", f"BLOCKYSIZE={SHAPE[0]}"),
    "a short last strip": ("GTiff", "INTERLEAVE=BAND", "BLOCKYSIZE=50"),
    "one tile": ("GTiff", "TILED=YES", f"BLOCKXSIZE={SHAPE[1]}", f"BLOCKYSIZE={SHAPE[0]}"),
    "one tile that is too large": ("GTiff", "TILED=YES", "BLOCKXSIZE=512", "BLOCKYSIZE=512"),
    "a column of tiles": ("GTiff", "TILED=YES", f"BLOCKXSIZE={SHAPE[1]}", "BLOCKYSIZE=80", "INTERLEAVE=BAND"),
    "BigTIFF": ("GTiff", "BIGTIFF=YES"),
    "BSQ": ("ENVI", "INTERLEAVE=BSQ"),
    "BIL": ("ENVI", "INTERLEAVE=BIL"),
    "BIP": ("ENVI", "INTERLEAVE=BIP"),
}


def stored(path, pixels, driver, *options):
    source = write(path.with_suffix(".source.tif"), pixels)
    path = path.with_suffix(".img" if driver == "ENVI" else ".tif")
    gdal.Translate(str(path), str(source), format=driver, creationOptions=list(options))
    if driver == "ENVI":
        path.write_bytes(b"\xff" * 37 + path.read_bytes())
        header = path.with_suffix(".hdr")
        header.write_text(header.read_text().replace("header offset = 0", "header offset = 37"))
    assert np.array_equal(read(path), pixels)
    return path


def score(image, folder, **options):
    run("SARCFARDetection", {"input": image, "window": 21, "outscore": f"{folder}/score.tif{TILES}", **options})
    return read(folder / "score.tif")


def assert_read_as_by_gdal(image, folder, **options):
    packed = folder / "packed.tif"
    gdal.Translate(str(packed), str(image), creationOptions=["COMPRESS=DEFLATE"])
    assert np.array_equal(score(image, folder, **options), score(packed, folder, **options))


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("kind", ["Float32", "UInt16", "I and Q", "complex"])
def test_a_later_band(tmp_path, random, kind, layout):
    fields = 100 * np.array([complex_gaussian(random, SHAPE) for _ in range(3)])
    pixels = {"Float32": np.float32(abs(fields)), "UInt16": np.uint16(abs(fields)), "I and Q": np.float32(fields.real),
              "complex": np.complex64(fields)}[kind]
    assert_read_as_by_gdal(stored(tmp_path / "in", pixels, *LAYOUTS[layout]), tmp_path, channel=2,
                           inscale="iq" if kind == "I and Q" else "auto")


@pytest.mark.parametrize("layout", ["by pixel", "by band", "BIL"])
@pytest.mark.parametrize("dtype", [np.float32, np.uint8])
def test_all_bands_at_once(tmp_path, layout, dtype):
    found, expected = (DETECTED["stack"].result(tmp_path, lambda path, frames: stored(path, dtype(frames), *form))[0]
                       for form in (LAYOUTS[layout], ("GTiff", "COMPRESS=DEFLATE")))
    assert np.array_equal(found, expected, equal_nan=True)


@pytest.mark.parametrize("dtype", [gdal.GDT_Float32, gdal.GDT_CFloat32])
@pytest.mark.parametrize("strips", [[0, 1, 2, 3], [3, 1, 2, 0], [1, 2, 3], [0, 1, 2]])
def test_strips_that_are_out_of_order_or_absent(tmp_path, random, dtype, strips):
    dataset = gdal.GetDriverByName("GTiff").Create(str(tmp_path / "in.tif"), 256, 192, 1, dtype,
                                                   ["SPARSE_OK=YES", "BLOCKYSIZE=48"])
    for strip in strips:
        field = complex_gaussian(random, (48, 256))
        dataset.WriteArray(field if dtype == gdal.GDT_CFloat32 else abs(field), 0, 48 * strip)
        dataset.FlushCache()
    del dataset
    assert_read_as_by_gdal(tmp_path / "in.tif", tmp_path)


@pytest.mark.parametrize("split", ["type=none", "type=tiled&streaming:sizemode=height&streaming:sizevalue=512",
                                   "type=stripped&streaming:sizemode=height&streaming:sizevalue=23"])
@pytest.mark.parametrize("box", [(0, 0, 1300, 90), (70, 11, 1100, 60)])
def test_wide_outputs_are_whole(tmp_path, random, split, box):
    job = {"input": write(tmp_path / "in.tif", amplitude(speckle(random, (90, 1300)))), "window": 21, "pfa": 0.1}
    names = {key: f"{tmp_path / key}.tif" for key in ("out", "outscore")}
    run("SARCFARDetection", {**job, **{key: f"{name}?&gdal:co:TILED=YES" for key, name in names.items()}})
    x, y, width, height = box
    expected = [read(name)[y:y + height, x:x + width] for name in names.values()]
    ending = f"?&box={x}:{y}:{width}:{height}&streaming:{split}"
    for types in [(), ("double",)]:
        run("SARCFARDetection", {**job, **{key: (name + ending, *types) for key, name in names.items()}})
        assert np.array_equal([read(name) for name in names.values()], expected)


def test_a_wide_mask_in_narrow_tiles_keeps_its_corners_and_its_no_data(tmp_path, random):
    pixels = amplitude(speckle(random, (600, 1300)))
    pixels[0, 0] = pixels[299, 1299] = pixels[599, 1299] = 100
    pixels[400, 7] = np.nan
    run("SARCFARDetection", {"input": write(tmp_path / "in.tif", pixels), "out": f"{tmp_path}/m.tif{TILES}"})
    assert np.array_equal(read(tmp_path / "m.tif"), np.where(np.isnan(pixels), 255, pixels == 100))
    mask = gdal.Open(str(tmp_path / "m.tif"))
    assert mask.GetRasterBand(1).GetNoDataValue() == 255


SMALL_CACHE = {**os.environ, "GDAL_CACHEMAX": "100001"}


@pytest.mark.parametrize("layout", [(), ("BLOCKYSIZE=50", "INTERLEAVE=BAND"),
                                    ("TILED=YES", "BLOCKXSIZE=48", "BLOCKYSIZE=80")])
@pytest.mark.parametrize("kind", ["UInt16", "I and Q", "complex"])
def test_blocks_that_are_decoded_once(tmp_path, random, kind, layout):
    """They go to a scratch file where GDAL's cache is too small for them."""
    fields = 100 * np.array([complex_gaussian(random, SHAPE) for _ in range(3)])
    pixels = {"UInt16": np.uint16(abs(fields)), "I and Q": np.int16(fields.real), "complex": np.complex64(fields)}[kind]
    job = {"input": stored(tmp_path / "in", pixels, "GTiff", "COMPRESS=LZW", *layout), "window": 21, "channel": 2,
           "inscale": "iq" if kind == "I and Q" else "auto", "outscore": f"{tmp_path}/score.tif{TILES}"}
    run("SARCFARDetection", job)
    expected = read(tmp_path / "score.tif")
    run("SARCFARDetection", job, env=SMALL_CACHE)
    assert np.array_equal(read(tmp_path / "score.tif"), expected)


def test_a_broken_block_is_not_kept(tmp_path, random):
    image = write(tmp_path / "in.tif", amplitude(speckle(random, SHAPE)), options=["COMPRESS=DEFLATE"])
    content = image.read_bytes()
    image.write_bytes(content[:100000] + bytes(3000) + content[103000:])
    job = {"input": image, "inscale": "amplitude", "nodata": "none", "out": tmp_path / "m.tif"}
    assert_refused("SARCFARDetection", job, "Cannot read", tmp_path, env=SMALL_CACHE)
