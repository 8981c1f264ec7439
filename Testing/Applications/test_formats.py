"""Outputs in the formats that GDAL writes, and with a no-data value of the user's."""
# Modules: IO Objects
import numpy as np
import pytest
from osgeo import gdal

from checks import assert_refused
from harness import detect, read, read_objects, run, write


@pytest.fixture
def scene(tmp_path, sea):
    sea[:20] = np.nan
    path = write(tmp_path / "in.tif", sea, (500000, 10, 0, 4000000, 0, -10), 32631)
    detect(path, out=tmp_path / "mask.tif", outscore=tmp_path / "score.tif", outvec=tmp_path / "ships.gpkg")
    (tmp_path / "new").mkdir()
    return path


@pytest.mark.parametrize("key, name, driver", [
    ("out", "m.jp2", "JP2OpenJPEG"), ("out", "m.nc", "netCDF"), ("out", "m.bil", "EHdr"), ("out", "m.vrt", "VRT"),
    ("out", "m.gif", "GIF"), ("out", "m.dat?&format=envi", "ENVI"), ("outscore", "s.nc", "netCDF"),
    ("outscore", "s.pix", "PCIDSK"), ("outscore", "s.asc", "AAIGrid"),
    ("outscore", "s.zarr", "Zarr"), ("outscore", "s.gpkg", "GPKG")])
def test_a_raster_keeps_its_pixels_and_its_place(tmp_path, scene, key, name, driver):
    log = detect(scene, **{key: tmp_path / "new" / name})
    written = gdal.Open(str((tmp_path / "new").rename(tmp_path / "moved") / name.split("?")[0]))
    assert written.GetDriver().ShortName == driver and "The format" not in log
    expected = read(tmp_path / ("mask.tif" if key == "out" else "score.tif"))
    assert np.array_equal(written.ReadAsArray()[20:], expected[20:])
    assert written.GetGeoTransform() == pytest.approx((500000, 10, 0, 4000000, 0, -10))


def test_a_format_that_changes_the_pixels_is_warned_of(tmp_path, scene):
    log = detect(scene, out=f"{tmp_path}/m.jpg?&gdal:co:QUALITY=50")
    changed = np.count_nonzero(read(tmp_path / "m.jpg") != read(tmp_path / "mask.tif"))
    assert changed > 0 and f'(WARNING) SARGMMDetection: The format JPEG of "m.jpg" has changed {changed} values' in log


@pytest.mark.parametrize("name, is_kept", [("m.nc", False), ("m.asc", False), ("m.img", True), ("m.hdr", True)])
def test_a_format_without_rotation_is_warned_of(tmp_path, sea, name, is_kept):
    turned = write(tmp_path / "in.tif", sea, (500000, 8, 6, 5000000, 6, -8), 32631)
    assert ("changed the georeferencing" in detect(turned, out=tmp_path / name)) != is_kept


def test_a_format_without_a_crs_is_warned_of_and_an_older_crs_goes(tmp_path, scene, sea):
    assert "changed the georeferencing" in detect(scene, out=tmp_path / "m.xyz")
    detect(scene, out=tmp_path / "m.asc")
    detect(write(tmp_path / "bare.tif", sea), out=tmp_path / "m.asc")
    assert gdal.Open(str(tmp_path / "m.asc")).GetSpatialRef() is None


@pytest.mark.parametrize("key, name", [("out", "a.gpkg"), ("outvec", "a.sqlite"),
                                       ("outvec", "a.xlsx"), ("out", "a.nc")])
def test_a_container_is_replaced_only_if_it_holds_nothing_else(tmp_path, scene, key, name):
    path = tmp_path / "new" / name
    for _ in range(2):
        detect(scene, **{key: path})
    if name == "a.nc":
        gdal.Translate(str(path), str(scene), bandList=[1, 1])
    else:
        gdal.VectorTranslate(str(path), str(tmp_path / "ships.gpkg"), accessMode="update", layerName="mine")
    assert_refused("SARGMMDetection", {"input": scene, key: path}, "would be lost", path.parent)


@pytest.mark.parametrize("name, cause", [("o.pdf", "as PDF"), ("o.kmz", "KML needs longitudes")])
def test_objects_are_neither_left_as_they_were_nor_misplaced(tmp_path, scene, sea, name, cause):
    detect(scene, outvec=tmp_path / "new" / name)
    empty = write(tmp_path / "empty.tif", sea[120:280])
    assert_refused("SARGMMDetection", {"input": empty, "outvec": tmp_path / "new" / name}, cause, tmp_path / "new")


@pytest.mark.parametrize("name", ["o.fgb", "o.gml", "o.sqlite", "o.geojsonl", "o.tab"])
def test_objects_keep_their_fields(tmp_path, scene, name):
    detect(scene, outvec=tmp_path / "new" / name)
    found, expected = (sorted(read_objects(path), key=lambda each: each["id"])
                       for path in (tmp_path / "new" / name, tmp_path / "ships.gpkg"))
    assert len(found) == 2
    for key in ("col", "area_px", "length", "lon"):
        assert [each[key] for each in found] == pytest.approx([each[key] for each in expected])


@pytest.mark.parametrize("key, text, kind, value", [
    ("out", "0", "uint8", 0), ("out", "-9999", "int16", -9999), ("outscore", "nan", "float", np.nan),
    ("outscore", "1:-32768.5", "double", -32768.5)])
def test_the_pixels_left_out_get_the_no_data_value(tmp_path, scene, key, text, kind, value):
    detect(scene, **{key: (f"{tmp_path}/own.tif?&nodata={text}&box=5:10:400:300", kind)})
    expected = np.float64(read(tmp_path / ("mask.tif" if key == "out" else "score.tif")))
    expected[:20] = value
    written = gdal.Open(str(tmp_path / "own.tif"))
    np.testing.assert_array_equal(written.ReadAsArray(), expected[10:310, 5:405])
    np.testing.assert_equal(written.GetRasterBand(1).GetNoDataValue(), value)


def test_every_band_gets_the_no_data_value(tmp_path, scene):
    for name in ("plain.tif", "own.tif?&nodata=-7"):
        run("SARResolvability", {"input": scene, "resolution": 20, "azresolution": 20, "out": tmp_path / name})
    assert np.array_equal(read(tmp_path / "own.tif"), np.nan_to_num(read(tmp_path / "plain.tif"), nan=-7))
    assert np.all(read(tmp_path / "own.tif")[:, :20] == -7)


@pytest.mark.parametrize("key, name, cause", [
    ("out", "m.tif?&nodata=1", "would be taken for no data"), ("out", "m.tif?&nodata=-1", "cannot hold"),
    ("out", "m.tif?&nodata=nan", "cannot hold"), ("outscore", "s.tif?&nodata=1e300", "cannot hold"),
    ("outscore", "s.tif?&nodata=0,5", "one number"), ("outscore", "s.jpg", "JPEG cannot hold"),
    ("out", "m.tif?&format=SAFE", "gdalinfo --formats"), ("out", "m.hgt", "as SRTMHGT")])
def test_what_cannot_be_written_is_refused(tmp_path, scene, key, name, cause):
    assert_refused("SARGMMDetection", {"input": scene, key: tmp_path / "new" / name}, cause, tmp_path / "new")
