# Modules: Change Objects Radiometry
import re

import numpy as np
import pytest
from osgeo import ogr
from scipy import ndimage

from checks import assert_rate, assert_refused, assert_split_changes_nothing
from harness import gdal, read, read_objects, write
from repeat_pass import areas, blobs, detect, forest, kappa, score, store

GRID = (500000, 10, 0, 6000000, 0, -10)
RATIO = {"statistic": "ratio", "direction": "both"}


def changed(random, decibels, looks=4):
    before, after = forest(random, decibels.shape, 3, 0.3, 1.7, looks, grain=4)
    return before, after * 10 ** (decibels / 10)


@pytest.mark.parametrize("correlation, looks, share, direction", [
    (0, (1, 1), 0, "both"), (0.9, (1, 1), 0.3, "both"), (0.6, (4, 4), 0.3, "appear"), (0, (4, 1), 0, "vanish"),
    (0, (4, 1), 0.3, "appear")])
def test_seeds_hold_the_rate(tmp_path, random, correlation, looks, share, direction):
    shape = (2000, 2000)
    before, after = forest(random, shape, None, correlation, 2, looks[1])
    before = before if looks[0] == looks[1] else forest(random, shape, None, looks=looks[0])[0]
    flood = blobs(random, shape, share, 50) if share else np.zeros(shape, bool)
    scores = score(store(tmp_path, (before, after * np.where(flood, 0.2, 1))), statistic="ratio", direction=direction)
    # The map spreads an alarm over some 30 pixels at these rates, and a change over 6.
    assert_rate(scores[~ndimage.maximum_filter(flood, 13)], (1e-2, 1e-3, 1e-4), cluster=30)


@pytest.mark.parametrize("decibels, looks, share", [(-15, 4, 0.3), (5, 4, 0.1), (-9, 1, 0.05)])
def test_areas_are_found_without_an_option(tmp_path, random, decibels, looks, share):
    truth = blobs(random, (700, 700), share, 16)
    mask, log = areas(tmp_path, store(tmp_path, changed(random, decibels * truth, looks)))
    assert kappa(mask == 1, truth) > 0.93
    assert float(re.search(r"smallest change that counts is (\S+) dB", log)[1]) < abs(decibels)


def test_a_slight_field_beside_a_flood_is_warned_of_and_found_on_request(tmp_path, random):
    decibels = np.zeros((600, 600))
    decibels[50:300, 50:350], decibels[400:500, 300:500] = -17, 5
    inputs = store(tmp_path, changed(random, decibels))
    assert "Set -minchange 3 to have it too" in areas(tmp_path, inputs)[1]
    assert kappa(areas(tmp_path, inputs, minchange=3)[0] == 1, decibels != 0) > 0.97
    assert kappa(areas(tmp_path, inputs, minchange=12)[0] == 1, decibels < 0) > 0.97
    assert kappa(areas(tmp_path, inputs, direction="appear")[0] == 1, decibels > 0) > 0.97


@pytest.mark.parametrize("kind", ["gpkg", "shp", "geojson", "csv", "kml"])
def test_objects_are_outlines_with_their_area_and_change(tmp_path, random, kind):
    decibels = np.zeros((400, 400))
    decibels[50:200, 50:200], decibels[100:150, 100:150], decibels[208:300, 50:200] = -12, 0, -12
    decibels[250:350, 250:350] = 9
    areas(tmp_path, store(tmp_path, changed(random, decibels, 8), transform=GRID, epsg=32631),
          outvec=tmp_path / f"o.{kind}")
    dataset = ogr.Open(str(tmp_path / f"o.{kind}"))
    shapes = sorted((ogr.ForceToMultiPolygon(each.GetGeometryRef()) for each in dataset.GetLayer()),
                    key=lambda shape: -shape.Area())
    assert [shape.GetGeometryRef(0).GetGeometryCount() for shape in shapes] == [2, 1, 1]
    if kind != "kml":
        found = sorted(read_objects(tmp_path / f"o.{kind}"), key=lambda each: -each["area"])
        assert [each["change"] for each in found] == ["vanish", "vanish", "appear"]
        assert [each["area"] for each in found] == pytest.approx([2e6, 1.38e6, 1e6], rel=0.02)
        assert [each["change_db"] for each in found] == pytest.approx([-12, -12, 9], abs=0.3)


@pytest.mark.parametrize("merge", ["auto", 5])
def test_ragged_outlines_are_valid_and_hold_the_pixels_of_the_mask(tmp_path, random, merge):
    mask, _ = areas(tmp_path, store(tmp_path, forest(random, (300, 300), None, 0), transform=GRID, epsg=32631),
                    pfa=0.5, minchange=0.3, merge=merge, outvec=tmp_path / "o.gpkg")
    found = read_objects(tmp_path / "o.gpkg")
    assert all(each["box"].IsValid() for each in found) and 0.2 < np.mean(mask) < 0.9
    drawn = gdal.Rasterize("", str(tmp_path / "o.gpkg"), format="MEM", burnValues=1, xRes=10, yRes=10,
                           outputBounds=(GRID[0], GRID[3] - 3000, GRID[0] + 3000, GRID[3]))
    assert np.array_equal(drawn.ReadAsArray(), mask)


def test_the_ratio_has_defaults_of_its_own_and_warns_of_those_of_the_difference(tmp_path, random):
    inputs = store(tmp_path, forest(random, (300, 300), None, 0))
    thresholds, logs = [], []
    for options in ({}, {"pfa": "auto"}, {"pfa": 1e-6}, {"pfa": "1e-09"}):
        logs.append(areas(tmp_path, inputs, outthreshold=tmp_path / "t.tif", **options)[1])
        thresholds.append(np.median(read(tmp_path / "t.tif")))
    assert thresholds[0] == thresholds[1] == thresholds[2] < thresholds[3]
    assert ["set it to auto" in log for log in logs] == [False, False, False, True]


def test_the_fine_map_follows_its_definition(tmp_path, random):
    before, after = forest(random, (200, 300), None, 0, looks=30)
    after[50:60, 100:130] = np.nan
    areas(tmp_path, store(tmp_path, (before, after)), gain=1, outdiff=tmp_path / "fine.tif")
    weights = np.outer(*2 * [[1.0, 6, 15, 20, 15, 6, 1]])
    ratio = 20 * np.log10((np.sqrt(after) + 0.05) / (np.sqrt(before) + 0.05))
    sums, counts = (ndimage.convolve(each, weights, mode="constant")
                    for each in (np.nan_to_num(ratio), 1.0 * np.isfinite(ratio)))
    expected = np.where(np.isfinite(ratio), sums / counts.clip(1), np.nan)
    assert np.allclose(read(tmp_path / "fine.tif"), expected, atol=0.005, equal_nan=True)


def test_dark_water_of_8_bits_is_data_and_a_border_is_fill(tmp_path, random):
    flood = blobs(random, (500, 500), 0.2, 25)
    before, after = (np.clip(60 * np.sqrt(each) - 9, 0, 255).astype(np.uint8)
                     for each in changed(random, -22 * flood))
    before[:, :40] = 0
    mask, log = areas(tmp_path, {"in1": write(tmp_path / "a.tif", before), "in2": write(tmp_path / "b.tif", after)})
    assert np.all(mask[:, :40] == 255) and np.all(mask[:, 45:] != 255)
    assert "taken for fill" in log and "taken for dark ground" in log
    assert kappa(mask[:, 45:] == 1, flood[:, 45:]) > 0.95


@pytest.mark.parametrize("share", [0.65, 0.9])
def test_a_scene_that_has_mostly_changed_is_warned_of_and_a_gain_mends_it(tmp_path, random, share):
    flood = blobs(random, (600, 600), share, 40)
    inputs = store(tmp_path, changed(random, -12 * flood))
    assert "inside out" in areas(tmp_path, inputs, direction="vanish")[1]
    assert kappa(areas(tmp_path, inputs, gain=1.7)[0] == 1, flood) > 0.95


def test_a_flood_that_is_not_sought_and_small_fields_beside_it_are_warned_of(tmp_path, random):
    decibels = np.zeros((600, 600))
    decibels[:110] = -20
    inputs = store(tmp_path, changed(random, decibels))
    assert "as in a flood, which is not sought" in areas(tmp_path, inputs, direction="appear")[1]
    assert "WARNING" not in areas(tmp_path, inputs)[1]
    rows, columns = np.indices((400, 600))
    decibels[200:] = -7 * ((rows % 51 < 12) & (columns % 51 < 12))
    assert "Set -minchange 3" in areas(tmp_path, store(tmp_path, changed(random, decibels)))[1]


def test_the_difference_warns_of_areas_and_not_of_vehicles(tmp_path, random):
    decibels = np.zeros((600, 600))
    decibels[ndimage.maximum_filter(random.random(decibels.shape) < 5e-4, 5)] = 15
    assert "-statistic ratio" not in detect(store(tmp_path, changed(random, decibels)), out=tmp_path / "m.tif")
    decibels[100:170, 100:170] = -6
    assert "Set -statistic ratio" in detect(store(tmp_path, changed(random, decibels)), out=tmp_path / "m.tif")


@pytest.mark.parametrize("options", [{}, {"pfa": 1e-2, "minchange": 1, "opening": 1}], ids=str)
def test_tiles_and_threads_change_nothing(tmp_path, random, options):
    pair = changed(random, -5 * blobs(random, (701, 903), 0.2, 20), looks=1)
    pair[0][100:201, 101:300] = np.nan
    assert_split_changes_nothing("SARChangeDetection", {**store(tmp_path, pair), **RATIO, **options}, tmp_path,
                                 ("out", "outscore", "outdiff", "outthreshold"))


@pytest.mark.parametrize("side, is_copy, options, cause", [
    (200, True, {}, "are the same"), (20, False, {}, "Too few pixels"), (200, False, {"minchange": -1}, "-minchange"),
    (200, False, {"estimator": "published"}, "are for the difference")])
def test_what_has_no_law_is_refused(tmp_path, random, side, is_copy, options, cause):
    before, after = forest(random, (side, side))
    assert_refused("SARChangeDetection", {**store(tmp_path, (before, 2 * before if is_copy else after)), **RATIO,
                                          **options, "out": tmp_path / "out.tif"}, cause, tmp_path)
