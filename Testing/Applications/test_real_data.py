import re

import numpy as np
import pytest
from osgeo import gdal
from scipy import ndimage

import along_track
import measures
import repeat_pass
import scoring
import sequences
from checks import assert_refused
from harness import DATA, detect, read, read_objects, recipe, run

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


def test_real_pair_gives_its_phase_offset_and_favours_the_textured_laws(tmp_path):
    log = along_track.detect(along_track.real_pair(DATA), out=tmp_path / "mask.tif")
    fore, aft = (read(path) for path in along_track.real_pair(DATA).values())
    offset = np.angle(np.sum(np.exp(1j * np.angle(fore * aft.conj()))))
    assert float(re.search(r"offset: (\S+) rad", log)[1]) == pytest.approx(offset, abs=0.05)
    chi2, s0, s = map(float, re.findall(r"KL\D*([\d.e-]*\d)", log))
    assert max(s0, s) < 0.02 < chi2


@pytest.mark.parametrize("law", ["s0", "s"])
def test_movers_in_real_clutter_are_found(tmp_path, law):
    found, ratio = along_track.injected_movers(tmp_path, DATA, 25, 1e-2, 3, law)
    assert found >= 0.9 and 0.5 <= ratio <= 2


def test_vehicles_under_foliage_are_found(tmp_path):
    found, others = repeat_pass.vehicles(tmp_path, DATA, repeat_pass.ALL_PAIRS, **recipe("carabas2"))
    assert found >= 0.97 and others <= 0.25


@pytest.mark.parametrize("radius", [0, 2])
def test_changes_keep_off_the_fill_and_lie_on_the_lon_lat_grid(tmp_path, radius):
    before, after = sorted((DATA / "s1-amplitude-pair").glob("*.tif"))
    repeat_pass.detect({"in1": before, "in2": after}, out=tmp_path / "mask.tif", outvec=tmp_path / "o.gpkg", pfa=1e-3,
                       direction="both", radius=radius)
    fill, mask = (read(before) == 0) | (read(after) == 0), read(tmp_path / "mask.tif")
    assert np.array_equal(mask == 255, fill)
    edge = ndimage.binary_dilation(fill, iterations=3) & ~fill
    assert np.count_nonzero(mask[edge]) <= 0.01 * np.count_nonzero(edge)
    objects = read_objects(tmp_path / "o.gpkg")
    assert objects
    for each in objects:
        place = gdal.ApplyGeoTransform(gdal.Open(str(before)).GetGeoTransform(), each["col"] + 0.5, each["row"] + 0.5)
        assert (each["lon"], each["lat"]) == pytest.approx(place, abs=1e-6)


def test_shadows_of_vehicles_are_found_in_video(tmp_path):
    found, elsewhere = sequences.shadows(tmp_path, DATA, **recipe("videosar"))
    assert found >= 0.7 and elsewhere <= 0.01


def test_tops_data_is_not_split(tmp_path):
    assert_refused("SARSubapertures", {"input": DATA / "s1-slc-azores" / "vv.tif", "out": tmp_path / "frames.tif"},
                   "TOPS", tmp_path)


def test_correlations_of_a_tops_sea(tmp_path):
    run("SARResolvability", {"input": DATA / "s1-slc-azores" / "vv.tif", "resolution": 2.7, "azresolution": 22,
                             "distance": 10, "outrho": tmp_path / "rho.tif"})
    assert np.median(read(tmp_path / "rho.tif")[:, 500:], (1, 2)) == pytest.approx([0.6, 0.4], abs=0.05)


def test_ships_in_clipped_pictures(tmp_path):
    assert scoring.ssdd(tmp_path, DATA, "offshore", "SARGMMDetection", **recipe("ssdd"))[2] >= 0.93
