import numpy as np
import pytest
from osgeo import gdal

import measures
from harness import DATA, detect, read, read_objects

pytestmark = pytest.mark.skipif(DATA is None, reason="SARDetection_DATA_DIR is not set")


def test_finds_each_ship_once_and_holds_the_rate_on_open_sea(tmp_path):
    per_ship, others, ratios = measures.ships(tmp_path, DATA)
    assert per_ship == [1] * 16
    assert others <= 6
    assert all(0.5 <= ratio <= 2 for ratio in ratios)


def test_unmasked_land_leaves_the_sea_its_own_rate(tmp_path):
    assert all(0.5 <= ratio <= 2 for ratio in measures.sea_beside_land(tmp_path, DATA, [1e-2, 1e-3]))


def test_complex_scene_gives_the_result_of_its_modulus(tmp_path):
    source = DATA / "s1-slc-azores" / "vv.tif"
    assert "read as complex" in detect(source, outscore=tmp_path / "complex.tif", nodata="none")
    expected = measures.score(tmp_path, np.abs(read(source)) ** 2, inscale="amplitude", nodata="none")
    assert np.allclose(read(tmp_path / "complex.tif"), expected, rtol=0.01, atol=0.01)


def test_undeclared_fill_is_left_out_and_objects_lie_on_the_lon_lat_grid(tmp_path):
    source = DATA / "s1-amplitude-pair" / "amp_20230904_vv.tif"
    assert "read as amplitude" in detect(source, out=tmp_path / "mask.tif", outvec=tmp_path / "o.gpkg", pfa=1e-4)
    fill, left_out = read(source) == 0, read(tmp_path / "mask.tif") == 255
    assert np.count_nonzero(fill != left_out) < 0.001 * np.count_nonzero(fill)
    objects = read_objects(tmp_path / "o.gpkg")
    assert objects
    for each in objects:
        place = gdal.ApplyGeoTransform(gdal.Open(str(source)).GetGeoTransform(), each["col"] + 0.5, each["row"] + 0.5)
        assert (each["lon"], each["lat"]) == pytest.approx(place, abs=1e-6)
