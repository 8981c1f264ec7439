# Modules: Change Registration
import re

import numpy as np
import pytest
from scipy import ndimage

from checks import assert_rate, assert_refused, assert_split_changes_nothing
from fleets import at, pair
from harness import gdal, read, read_objects, write
from repeat_pass import MISALIGNMENTS, detect, forest, score, store, trunks

GRID = (500000, 10, 0, 6000000, 0, -10)
TARGETS = [(col, row) for col in (200, 500, 800) for row in (200, 500, 800)]


def with_targets(random, side=1000):
    before, after = forest(random, (side, side), 2, grain=2, steady=trunks(random, (side, side), 0.002))
    for col, row in TARGETS:
        after[row - 1:row + 2, col - 2:col + 3] = 400
    return before, after


def assert_targets_alone(path):
    found = [each for each in read_objects(path) if each["area_px"] > 4]
    assert len(found) == len(pair(found, at(TARGETS), 1)) == len(TARGETS)


@pytest.mark.parametrize("name", MISALIGNMENTS)
def test_a_misaligned_pair_is_warned_of_and_keeps_its_rate_when_registered(tmp_path, random, name):
    before, after = with_targets(random)
    inputs = store(tmp_path, (before, MISALIGNMENTS[name](after)))
    log = detect(inputs, out=tmp_path / "m.tif")
    assert "misregistered" in log and "Set -register true" in log
    assert "misregistered" not in detect(inputs, register="true", outvec=tmp_path / "o.csv")
    assert_targets_alone(tmp_path / "o.csv")
    scores = score(inputs, register="true", direction="both")
    for col, row in TARGETS:
        scores[row - 4:row + 5, col - 5:col + 6] = -1
    assert_rate(scores, (1e-2, 1e-3, 1e-4))


def test_an_aligned_pair_stays_as_it_is(tmp_path, random):
    inputs = store(tmp_path, with_targets(random))
    assert np.array_equal(score(inputs, register="true"), score(inputs))


def test_fields_register_although_the_passes_share_no_speckle(tmp_path, random):
    fields = np.exp(8 * ndimage.gaussian_filter(random.standard_normal((700, 700)), 3))
    before, after = (fields * each for each in forest(random, fields.shape, None, 0))
    assert "misregistered" not in detect(store(tmp_path, (before, after)), out=tmp_path / "m.tif")
    log = detect(store(tmp_path, (before, np.roll(after, (3, 5), (0, 1)))), register="true", out=tmp_path / "m.tif")
    columns, rows = map(float, re.search(r"test image lies (\S+) columns and (\S+) rows", log).groups())
    assert np.hypot(columns, rows) < 0.5


@pytest.mark.parametrize("epsg, size", [(32631, 7), (32632, 8), (4326, 1e-4)])
def test_a_georeferenced_image_comes_onto_the_grid_of_the_reference(tmp_path, random, epsg, size):
    before, after = with_targets(random)
    inputs = store(tmp_path, (before, after), transform=GRID, epsg=32631)
    # Its georeferencing is 55 m off, and it lacks the last rows.
    write(inputs["in2"], np.sqrt(after[:900]), (GRID[0] + 55, *GRID[1:]), 32631)
    gdal.Warp(str(tmp_path / "other.tif"), str(inputs["in2"]), dstSRS=f"EPSG:{epsg}", xRes=size, yRes=size * 0.8)
    inputs["in2"] = tmp_path / "other.tif"
    detect(inputs, register="true", out=tmp_path / "m.tif", outvec=tmp_path / "o.csv")
    assert_targets_alone(tmp_path / "o.csv")
    assert gdal.Open(str(tmp_path / "m.tif")).GetGeoTransform() == GRID
    untested = read(tmp_path / "m.tif") == 255
    assert np.all(untested[902:]) and not np.any(untested[3:897, 3:-3])


def test_tiles_and_threads_change_nothing(tmp_path, random):
    before, after = forest(random, (700, 900), 2, grain=3)
    inputs = store(tmp_path, (before, after), transform=GRID, epsg=32631)
    turned = ndimage.rotate(MISALIGNMENTS["The lower third, by 2 rows"](after), 90, order=0)
    write(inputs["in2"], np.sqrt(turned), (GRID[0] + 9000, 0, -10, GRID[3], -10, 0), 32631)
    assert "misregistered" not in detect(inputs, register="true", out=tmp_path / "m.tif")
    assert_split_changes_nothing("SARChangeDetection", {**inputs, "register": "true", "pfa": 1e-3}, tmp_path,
                                 ("out", "outscore", "outdiff"))


def test_images_without_common_ground_are_warned_of_or_refused(tmp_path, random):
    unrelated = forest(random, (300, 300), None, 0)
    inputs = {**store(tmp_path, unrelated, transform=GRID, epsg=32631), "register": "true"}
    assert "so it is not shifted" in detect(inputs, out=tmp_path / "m.tif")
    write(inputs["in2"], np.sqrt(unrelated[1]), (GRID[0] + 9000, *GRID[1:]), 32631)
    assert_refused("SARChangeDetection", {**inputs, "out": tmp_path / "out.tif"}, "do not overlap", tmp_path)
