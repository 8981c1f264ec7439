"""Images in radar geometry that have control points alone."""
# Modules: Ground Objects
import json

import numpy as np
import pytest
from osgeo import gdal, osr

from checks import assert_split_changes_nothing
from clutter import amplitude, speckle
from harness import answers, detect, read_objects, run, system, write
from sentinel import geoid, metres


def with_points(path, pixels, points):
    gdal.Open(str(write(path, pixels)), gdal.GA_Update).SetGCPs([gdal.GCP(*each) for each in points], system(4326))
    return path


def place(column, row, height):
    """On the North Sea, seen from the west at 35 degrees. Raised ground lies beyond where its column says."""
    return osr.CoordinateTransformation(system(32631), system(4326)).TransformPoint(
        5e5 + 10 * column + height / np.tan(np.radians(35)), 61e5 - 10 * row)[:2]


def beside_hills(folder, sea, columns):
    points = [(*place(x, y, 800 * (x > 350)), 800 * (x > 350), x, y) for y in (-1000, 200, 1400) for x in columns]
    return with_points(folder / "in.tif", sea, points)


@pytest.mark.parametrize("height", ["auto", "sea", 250])
def test_ships_and_masks_do_not_follow_the_hills_of_the_control_points(tmp_path, sea, height):
    image = beside_hills(tmp_path, sea, range(-3000, 4000, 1300))
    level = height if height == 250 else geoid(*place(0, 0, 0))
    coast = [place(x, y, level) for x, y in [(320, -50), (900, -50), (900, 450), (320, 450), (320, -50)]]
    (tmp_path / "land.geojson").write_text(json.dumps({"type": "Polygon", "coordinates": [coast]}))
    log = detect(image, height=height, mask=tmp_path / "land.geojson", outvec=tmp_path / "ships.csv")
    ships = read_objects(tmp_path / "ships.csv")
    assert len(ships) == 2 and f"{180 * 400} left out" in log
    for each in ships:
        assert metres((each["lon"], each["lat"]), place(each["col"] + 0.5, each["row"] + 0.5, level)) < 5


def test_too_few_points_on_hills_are_warned_of(tmp_path, sea):
    assert "do not tell how height" in detect(beside_hills(tmp_path, sea, (0, 500)), outvec=tmp_path / "ships.csv")


def test_a_height_that_cannot_act_is_warned_of(tmp_path, sea):
    image = write(tmp_path / "in.tif", sea, (500000, 10, 0, 6000000, 0, -10), 32631)
    assert "-height has no effect" in detect(image, height="sea", outvec=tmp_path / "ships.csv")
    assert "-height has no effect" in detect(image, height="sea", out=tmp_path / "mask.tif")


def test_bursts_show_in_the_control_points_and_their_overlap_gives_a_ship_once(tmp_path, random):
    rows, cycle = 500, 420

    def true(column, row):
        return place(column, 1.4 * (row - min(row // rows, 2) * (rows - cycle)), 0)

    pixels = amplitude(speckle(random, (3 * rows, 200), 4))
    # One lies in the first overlap, cut short in the second burst. The last two are neighbours in one burst alone.
    pixels[249:252, 100], pixels[415:436, 100], pixels[500:516, 100], pixels[950, 50], pixels[950, 70] = [20] * 5
    image = with_points(tmp_path / "in.tif", pixels,
                        [(*true(x, y), 0, x, y) for y in (0, rows, 2 * rows, 3 * rows - 1) for x in (0, 100, 199)])
    assert "all lie near height 0" in detect(image, outvec=tmp_path / "ships.csv", out=tmp_path / "mask.tif")
    ships = read_objects(tmp_path / "ships.csv")
    assert sorted((each["col"], each["row"]) for each in ships) == [(50, 950), (70, 950), (100, 250), (100, 425)]
    assert all(metres((each["lon"], each["lat"]), true(each["col"] + 0.5, each["row"] + 0.5)) < 5 for each in ships)
    (tmp_path / "truth.csv").write_text("col,row\n50,950\n70,1030\n100,250\n100,425\n")
    grades = answers(run("SARDetectionScore", {"input": tmp_path / "mask.tif", "truth": tmp_path / "truth.csv"}))
    assert (grades["pd"], grades["falseobjects"]) == (1, 0)
    assert_split_changes_nothing("SARGMMDetection", {"input": image, "pfa": 1e-3}, tmp_path)
