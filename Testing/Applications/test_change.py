# Modules: Change Registration
import re
import shlex
import subprocess

import numpy as np
import pytest
from scipy import ndimage, special, stats

from checks import assert_rate, assert_refused, assert_split_changes_nothing
from harness import attempt, gdal, read, read_objects, simulate, write
from repeat_pass import detect, forest, imaged, score, store, trunks

SHAPE = (1500, 1500)
GRID = (500000, 10, 0, 6000000, 0, -10)


def assert_rate_holds(scores, share=1, radius=0):
    # Smoothing spreads an alarm over about half of its window.
    assert_rate(scores, (1e-2, 1e-3, 1e-4), cluster=((2 * radius + 1) ** 2 + 1) / 2, share=share)


@pytest.mark.parametrize("order, correlation, gain, looks, options", [
    (None, 0.3, 1, 1, {}), (0.7, 0.9, 1.3, 1, {}), (20, 0.6, 0.7, 4, {}), (0.7, 0.6, 1, 4, {}),
    (2, 0.6, 1, 1, {"radius": 1}), (3, 0.9, 0.7, 4, {"gain": 1}), (None, 0.6, 1, 4, {"law": "uniform"}),
    (None, 0.6, 1, 4, {"law": "gaussian", "radius": 2})], ids=str)
def test_each_direction_holds_half_of_the_rate(tmp_path, random, order, correlation, gain, looks, options):
    scores = score(store(tmp_path, forest(random, SHAPE, order, correlation, gain, looks)), direction="both",
                   outdiff=tmp_path / "z.tif", **options)
    for sign in (1, -1):
        assert_rate_holds(scores * (sign * read(tmp_path / "z.tif") > 0), 0.5, options.get("radius", 0))


@pytest.mark.parametrize("direction, sign", [("appear", 1), ("vanish", -1)])
def test_one_direction_has_the_whole_rate(tmp_path, random, direction, sign):
    scores = score(store(tmp_path, forest(random, SHAPE, 2)), direction=direction, pfa=1e-3, out=tmp_path / "mask.tif",
                   outdiff=tmp_path / "z.tif")
    assert_rate_holds(scores)
    assert np.all(scores[sign * read(tmp_path / "z.tif") < 0] == 0)
    assert np.array_equal(read(tmp_path / "mask.tif"), scores >= 3)


@pytest.mark.parametrize("radius", [0, 2])
def test_difference_follows_its_definition(tmp_path, random, radius):
    before, after = forest(random, (90, 130), 2)
    before[40, 50] = after[10, 10] = np.nan
    detect(store(tmp_path, (1e-8 * before, 1e-8 * after)), gain=1.2, radius=radius, outdiff=tmp_path / "z.tif")
    valid = np.isfinite(before + after)
    total, count = (ndimage.uniform_filter(np.where(valid, each, 0.0), 2 * radius + 1, mode="constant")
                    for each in (after.astype(float) - 1.2 * before, 1))
    assert np.allclose(1e8 * read(tmp_path / "z.tif")[valid], total[valid] / count[valid], atol=1e-4)
    assert np.array_equal(np.isfinite(read(tmp_path / "z.tif")), valid)


def test_gain_is_found_although_a_third_of_the_scene_has_changed(tmp_path, random):
    before, after = forest(random, (600, 600), 2, gain=1.3)
    after[:200] *= 5
    log = detect(store(tmp_path, (before, after)), out=tmp_path / "mask.tif")
    # 3,750 blocks, each good to 17 %, give their median to 0.35 %.
    assert float(re.search(r"Gain: (\S+),", log)[1]) == pytest.approx(1.3, rel=0.015)


@pytest.mark.parametrize("law", ["gamma", "uniform", "gaussian"])
def test_published_is_the_procedure_of_the_paper(tmp_path, random, law):
    before, after = forest(random, (70, 80), 2, gain=1.2)
    log = detect(store(tmp_path, (before, after)), estimator="published", law=law, gain=1, window=15, guard=9,
                 outscore=tmp_path / "score.tif")
    z, ring = after.astype(float) - before, np.pad(np.zeros((9, 9)), 3, constant_values=1)
    m1, m2, m3 = (ndimage.correlate(z ** power, ring, mode="constant")
                  / ndimage.correlate(np.ones(z.shape), ring, mode="constant") for power in (1, 2, 3))
    tail = stats.norm.sf(z, m1, np.sqrt(m2 - m1 ** 2))
    with np.errstate(all="ignore"):
        above = (np.sqrt(2 * m2 - 3 * m1 ** 2) + m1) / 2
        if law != "gaussian":
            tail = np.where(m2 > 2 * m1 ** 2, above / (2 * above - m1) * np.exp(-z / above), tail)
        if law == "gamma":
            v = 12 * m1 ** 2 / (6 * m2 - 9 * m1 ** 2 - np.sqrt((3 * m1 ** 2 - 6 * m2) ** 2 - 12 * m1 * m3))
            k1, k2 = (np.sqrt(m3 / (3 * m1 * (v + 1) * (v + 2)) - (m1 / v) ** 2) / 2 + sign * m1 / (2 * v)
                      for sign in (-1, 1))
            solved = (v > 0) & (k1 > 0) & (k2 > 0)
            assert float(re.search(r"no solution in (\S+) %", log)[1]) == pytest.approx(100 * np.mean(~solved), abs=0.1)
            exact = 2 * k2 / (k1 + k2) / special.gamma(v) * (z / k2) ** (v / 2) * special.kv(v, 2 * np.sqrt(z / k2))
            tail = np.where(solved, np.where((v > 0.01) & (v < 50), exact, np.nan), tail)
    compared = (z > 0.01) & np.isfinite(tail)
    assert np.mean(compared) > 0.4
    assert np.allclose(read(tmp_path / "score.tif")[compared], -np.log10(tail[compared]), rtol=0.003, atol=0.002)


def test_simulated_targets_are_found_and_named(tmp_path):
    inputs = {"in1": tmp_path / "before.tif", "in2": tmp_path / "after.tif"}
    simulate(scene="repeat", out=inputs["in1"], out2=inputs["in2"], outtruth=tmp_path / "truth.gpkg", law="k", order=2,
             targets=20, vanishing=8, scr=12, targetlength=7, targetwidth=4, gain=1, scatterers=3000, scattererscr=10)
    log = detect(inputs, direction="both", radius=2, outvec=tmp_path / "changes.gpkg")
    truth, found = read_objects(tmp_path / "truth.gpkg"), read_objects(tmp_path / "changes.gpkg")
    assert len(found) == 20 and "WARNING" not in log
    for target in truth:
        (match,) = [each for each in found if each["box"].Contains(target["box"].Centroid())]
        assert match["change"] == target["change"] and match["peak"] > 4


def test_a_vehicle_that_moved_a_little_gives_two_objects(tmp_path, random):
    before, after = forest(random, (300, 300))
    before[100:104, 100:104] = after[100:104, 104:108] = 100
    detect(store(tmp_path, (before, after)), direction="both", outvec=tmp_path / "o.csv")
    assert {(each["change"], each["col"]) for each in read_objects(tmp_path / "o.csv")} == {
        ("vanish", 101.5), ("appear", 105.5)}


def test_different_extents_are_compared_on_their_overlap(tmp_path, random):
    before, after = forest(random, (400, 500), 2)
    after[200:203, 250:253] = 300
    moved = (GRID[0] + 700, 10, 0, GRID[3] - 300, 0, -10)
    expected = score(store(tmp_path, (before[30:350, 70:], after[30:350, 70:]), transform=moved, epsg=32631))
    inputs = {"in1": write(tmp_path / "a.tif", np.sqrt(before[:350]), GRID, 32631), "inscale": "amplitude",
              "in2": write(tmp_path / "b.tif", np.sqrt(after[30:, 70:]), moved, 32631)}
    assert np.array_equal(score(inputs, outvec=tmp_path / "o.gpkg"), expected)
    assert gdal.Open(str(tmp_path / "score.tif")).GetGeoTransform() == moved
    (found,) = read_objects(tmp_path / "o.gpkg")
    assert found["box"].Centroid().GetPoint_2D() == pytest.approx((GRID[0] + 2515, GRID[3] - 2015))
    land = np.zeros((350, 500), np.uint8)
    land[100:150, 100:200] = 1
    assert np.array_equal(score(inputs, mask=write(tmp_path / "land.tif", land, GRID, 32631)) < 0, land[30:, 70:])


def test_the_command_in_the_message_mends_different_grids(tmp_path, random):
    before, after = forest(random, (300, 300), 2)
    finer = np.sqrt(after).repeat(2, 0).repeat(2, 1)
    options = {**store(tmp_path, (before, after), transform=GRID, epsg=32631), "out": tmp_path / "mask.tif",
               "in2": write(tmp_path / "fine grid.tif", finer, (GRID[0], 5, 0, GRID[3], 0, -5), 32631)}
    assert_refused("SARChangeDetection", options, "different grids", tmp_path)
    command = re.search(r"otbcli_Superimpose.*", attempt("SARChangeDetection", options).stdout)[0]
    subprocess.run(shlex.split(command), cwd=tmp_path, check=True, capture_output=True)
    assert "lies 0 columns and 0 rows" in detect({**options, "in2": tmp_path / "resampled.tif"})


@pytest.mark.parametrize("shift", [(0, 0), (0, 1), (-3, 20), (0.5, 0)])
def test_misregistration_is_measured(tmp_path, random, shift):
    before, after = forest(random, (500, 500), 2, grain=2)
    log = detect(store(tmp_path, (before, ndimage.shift(after, shift, order=1, mode="wrap"))), out=tmp_path / "m.tif")
    columns, rows = map(float, re.search(r"lies (\S+) columns and (\S+) rows", log).groups())
    assert (rows, columns) == pytest.approx(shift, abs=0.15) and ("misregistered" in log) == any(shift)


def test_unrelated_images_are_warned_of(tmp_path, random):
    assert "no common detail" in detect(store(tmp_path, forest(random, (300, 300), None, 0)), out=tmp_path / "m.tif")


def test_a_guessed_scale_follows_the_other_image(tmp_path, random):
    pair = forest(random, (300, 300), 0.7)
    inputs = store(tmp_path, pair)
    expected = score(inputs)
    dataset = gdal.Open(str(inputs["in1"]), gdal.GA_Update)
    dataset.GetRasterBand(1).SetDescription("Amplitude_VV")
    del dataset
    assert np.array_equal(score(inputs, inscale="auto"), expected)


@pytest.mark.parametrize("options", [{}, {"radius": 2, "opening": 1, "pfa": 0.01}, {"estimator": "published"}], ids=str)
def test_tiles_and_threads_change_nothing(tmp_path, random, options):
    pair = [np.hstack(each) for each in zip(forest(random, (500, 450)), forest(random, (500, 450), 0.5, grain=2))]
    pair[0][100:200, 100:300] = np.nan
    assert_split_changes_nothing("SARChangeDetection", {**store(tmp_path, pair), "pfa": 1e-3, "window": 41,
                                 "direction": "both", **options}, tmp_path, ("out", "outscore", "outdiff"))


@pytest.mark.parametrize("spoil, transform, epsg, cause", [
    (lambda before, after: 2 * before, GRID, 32631, "are the same"),
    (lambda before, after: after * np.nan, GRID, 32631, "No pixel has an echo"),
    (lambda before, after: after[1:], None, None, "differ in size"),
    (lambda before, after: after, GRID, 32632, "coordinate systems differ"),
    (lambda before, after: after, (GRID[0] + 4, *GRID[1:]), 32631, "different grids"),
    (lambda before, after: after, (GRID[0] + 5000, *GRID[1:]), 32631, "do not overlap")])
def test_unusable_pairs_are_refused_by_name(tmp_path, random, spoil, transform, epsg, cause):
    pair = forest(random, (100, 100))
    inputs = store(tmp_path, pair, transform=GRID, epsg=32631)
    write(inputs["in2"], np.sqrt(spoil(*pair)), transform, epsg)
    assert_refused("SARChangeDetection", {**inputs, "out": tmp_path / "out.tif"}, cause, tmp_path)


@pytest.mark.parametrize("order, looks, decibels", [(2, 1, 20), (None, 1, 30), (5, 4, 20)])
def test_steady_trunks_are_no_changes(tmp_path, random, order, looks, decibels):
    pair = forest(random, SHAPE, order, looks=looks, steady=trunks(random, SHAPE, decibels=decibels))
    assert_rate(score(store(tmp_path, pair), direction="both"), (1e-3, 1e-4, 1e-5))


@pytest.mark.parametrize("shift", [0, 0.25])
def test_nor_are_points_with_a_response_of_their_own(tmp_path, random, shift):
    steady, _ = trunks(random, SHAPE, 0.002, 30)
    pair = imaged(random, steady, 0), imaged(random, steady, shift)
    assert_rate(score(store(tmp_path, pair), direction="both"), (1e-3, 1e-4), cluster=3)


def test_a_target_beside_a_trunk_is_found_and_a_trunk_that_fell(tmp_path, random):
    before, after = np.zeros((2, 400, 400), np.float32)
    before[100, 100] = after[100, 100] = before[300, 300] = 14
    after[100, 101] = 30
    detect(store(tmp_path, forest(random, (400, 400), steady=(before, after))), direction="both",
           outvec=tmp_path / "o.csv")
    assert {(each["change"], round(each["row"])) for each in read_objects(tmp_path / "o.csv")} == {
        ("appear", 100), ("vanish", 300)}


def test_further_references_leave_out_what_one_of_them_shows(tmp_path, random):
    texture = random.gamma(2, 0.5, SHAPE)
    passes = [gain * texture * forest(random, SHAPE)[0] for gain in (1, 4, 0.5, 2)]
    passes[0][200:203, 200:203] = passes[3][200:203, 200:203] = passes[1][600:603, 600:603] = 2000
    inputs = {**store(tmp_path, (passes[0], passes[3])), "direction": "both",
              "inrefs": tuple(write(tmp_path / f"{index}.tif", np.sqrt(passes[index])) for index in (1, 2))}
    scores = score(inputs, outvec=tmp_path / "o.csv")
    assert [(each["change"], each["row"]) for each in read_objects(tmp_path / "o.csv")] == [("appear", 201)]
    assert_rate_holds(scores)
    assert_refused("SARChangeDetection", {**inputs, "inrefs": inputs["in1"], "out": tmp_path / "out.tif"},
                   "Further reference 1", tmp_path)
    write(inputs["inrefs"][0], np.sqrt(passes[1][:600]), GRID, 32631)
    placed = store(tmp_path, (passes[0], passes[3]), transform=GRID, epsg=32631)
    assert_refused("SARChangeDetection", {**placed, "inrefs": inputs["inrefs"][0], "out": tmp_path / "out.tif"},
                   "lacks a part of the ground", tmp_path)
