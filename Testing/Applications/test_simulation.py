# Modules: Simulation
import numpy as np
import pytest
from osgeo import gdal
from scipy import ndimage, stats

from checks import assert_refused
from clutter import g0_law, k_law, lognormal, multilook, weibull
from harness import detect, read, read_objects, simulate


def intensity(folder, suffix="", **options):
    simulate(out=f"{folder}/scene.tif{suffix}", **options)
    return read(folder / "scene.tif").astype(float) ** 2


@pytest.mark.parametrize("options, law", [
    ({}, multilook(1)), ({"looks": 4.4}, multilook(4.4)), ({"law": "k", "order": 0.7}, k_law(0.7)),
    ({"law": "weibull", "shape": 1.2}, weibull(1.2)), ({"law": "lognormal", "sigma": 0.6}, lognormal(0.6)),
    ({"law": "g0", "order": 3, "looks": 2}, g0_law(3, 2))])
def test_clutter_follows_its_law_and_is_white(tmp_path, options, law):
    pixels = intensity(tmp_path, **options)
    for rate in (0.9, 0.5, 0.1, 1e-2, 1e-4):
        count = np.count_nonzero(pixels > 10 ** (law.threshold_db(rate) / 10))
        assert stats.binomtest(count, pixels.size, rate).pvalue > 1e-4
    logs = stats.zscore(np.log(pixels), axis=None)
    for shift in [(0, 1), (1, 0), (1, 1)]:
        assert abs(np.mean(logs * np.roll(logs, shift, (0, 1)))) < 4 / 1024


def test_texture_is_constant_on_its_squares(tmp_path):
    squares = intensity(tmp_path, law="k", order=2, looks=100, texturesize=8).reshape(128, 8, 128, 8)
    texture = squares.mean(axis=(1, 3), keepdims=True)
    assert np.std(squares / texture) == pytest.approx(0.1, rel=0.02)
    assert stats.kstest(texture.ravel(), stats.gamma(2, scale=0.5).cdf).pvalue > 1e-3


def test_ramp_and_edge_scale_the_same_clutter(tmp_path):
    size = {"width": 101, "height": 60}
    gain = 10 * np.log10(intensity(tmp_path, ramp=10, edge=-3, edgeangle=180, **size) / intensity(tmp_path, **size))
    assert np.allclose(gain, np.arange(101) / 10 - 3 * (np.arange(60)[:, None] >= 30), atol=1e-4)


def test_only_the_seed_changes_the_pixels(tmp_path):
    options = {"law": "k", "targets": 40, "targetlength": 15, "targetwidth": 4, "width": 500, "height": 300}
    whole = intensity(tmp_path, **options)
    tiles = "?&streaming:type=tiled&streaming:sizemode=height&streaming:sizevalue=23"
    assert np.array_equal(intensity(tmp_path, tiles, **options), whole)
    assert np.array_equal(intensity(tmp_path, "?&box=100:50:77:99", **options), whole[50:149, 100:177])
    assert np.mean(intensity(tmp_path, seed=2, **options) == whole) < 1e-3


@pytest.mark.parametrize("count, length, width", [(1, 1, 1), (333, 1, 1), (25, 20, 5)])
def test_truth_names_exactly_the_pixels_that_changed(tmp_path, count, length, width):
    pixels = intensity(tmp_path, targets=count, targetlength=length, targetwidth=width, scr=17,
                       outtruth=tmp_path / "truth.gpkg")
    labels, found = ndimage.label(pixels != intensity(tmp_path), np.ones((3, 3)))
    truth = read_objects(tmp_path / "truth.gpkg")
    assert found == len(truth) == count
    for target in truth:
        assert np.count_nonzero(labels == labels[round(target["row"]), round(target["col"])]) == target["area_px"]
        # A pixel, and what two degrees of error in the axis add.
        tolerance = 10 * (1 + length * np.sin(np.radians(2)))
        assert (target["length"], target["width"]) == pytest.approx((10 * length, 10 * width), abs=tolerance)
    echoes = pixels[labels > 0]
    assert echoes.mean() == pytest.approx(10 ** 1.7 + 1, abs=4 * (2 * 10 ** 1.7 / echoes.size) ** 0.5)


def test_detector_finds_the_truth_where_the_scene_was_put(tmp_path):
    simulate(out=tmp_path / "scene.tif", outtruth=tmp_path / "truth.gpkg", lon=-70.5, lat=-33, pixelsize=5, law="k",
             looks=4.4, targets=12, targetlength=20, targetwidth=5, ramp=6, scr=22)
    info = gdal.Info(str(tmp_path / "scene.tif"), format="json")
    assert np.mean(info["wgs84Extent"]["coordinates"][0][:4], axis=0) == pytest.approx((-70.5, -33), abs=1e-4)
    assert info["geoTransform"][1::4] == [5, -5]
    detect(tmp_path / "scene.tif", outvec=tmp_path / "found.gpkg")
    truth, found = ([[each[field] for field in ("lon", "lat", "heading", "area_px")] for each in read_objects(path)]
                    for path in (tmp_path / "truth.gpkg", tmp_path / "found.gpkg"))
    assert sorted(found) == sorted(truth)


def pair(folder, **options):
    simulate(out=folder / "one.tif", out2=folder / "two.tif", outtruth=folder / "truth.csv", **options)
    return read(folder / "one.tif"), read(folder / "two.tif")


def test_dual_scene_has_its_coherence_and_its_errors(tmp_path):
    fore, aft = pair(tmp_path, scene="dual", coherence=0.9, gain=2, phase=1.3, phaseramp=4)
    powers = [np.mean(abs(channel) ** 2) for channel in (fore, aft)]
    assert powers == pytest.approx([1, 10 ** -0.2], rel=4 / 1024)
    product = np.mean(fore * aft.conj() * np.exp(-1j * np.linspace(1.3, 5.3, 1024))) / np.sqrt(np.prod(powers))
    assert product == pytest.approx(0.9, abs=2 / 1024)


def test_repeat_scene_shares_texture_and_trunks_and_its_targets_come_and_go(tmp_path):
    before, after = pair(tmp_path, scene="repeat", coherence=0.7, looks=3)
    assert np.corrcoef(before.ravel() ** 2, after.ravel() ** 2)[0, 1] == pytest.approx(0.49, abs=4 / 1024)
    assert np.var(after ** 2) == pytest.approx(1 / 3, rel=0.01)

    before, after = pair(tmp_path, scene="repeat", law="k", coherence=0, looks=4, scatterers=50, scattererscr=40,
                         targets=30, vanishing=10, scr=40)
    assert np.count_nonzero((before > 50) & (after > 50)) == 50
    for change, appears in (("appear", (after > 50) & (before < 50)), ("vanish", (before > 50) & (after < 50))):
        places = [(each["row"], each["col"]) for each in read_objects(tmp_path / "truth.csv")
                  if each["change"] == change]
        assert sorted(places) == list(zip(*np.nonzero(appears))) and len(places) == (20 if change == "appear" else 10)
    clutter = np.maximum(before, after) < 50
    # Of the variance of 0.5625, the texture's 0.25 is shared.
    assert np.corrcoef(before[clutter] ** 2, after[clutter] ** 2)[0, 1] == pytest.approx(0.25 / 0.5625, abs=0.008)


@pytest.mark.parametrize("options, cause", [
    ({"out2": "two.tif"}, "has one image"), ({"phase": 1}, "means nothing for -scene single"),
    ({"scene": "dual", "law": "weibull"}, "has no complex speckle"),
    ({"scene": "repeat", "looks": 4.4}, "-looks")])
def test_options_of_another_scene_are_refused(tmp_path, monkeypatch, options, cause):
    monkeypatch.chdir(tmp_path)
    assert_refused("SARSimulation", {"out": "one.tif", **options}, cause, tmp_path)


def test_a_sea_has_the_point_response_and_the_energy_that_it_is_asked_for(tmp_path):
    options = {"scene": "sea", "width": 600, "height": 600, "looks": 3, "pointspread": 3, "targets": 1, "scr": 50}
    simulate(**options, lengths=2, out=tmp_path / "sea.tif", outtruth=tmp_path / "truth.gpkg")
    power, (ship,) = read(tmp_path / "sea.tif").astype(float) ** 2, read_objects(tmp_path / "truth.gpkg")
    row, col = np.unravel_index(power.argmax(), power.shape)
    assert (col, row) == pytest.approx((ship["col"], ship["row"]), abs=0.7)
    chip = power[row - 8:row + 9, col - 8:col + 9] - 1
    # The sea beats with the echo, by about 5 % of its energy.
    assert chip.sum() == pytest.approx(1e5 * 2 * (2 / 6) / 100, rel=0.25)
    assert np.count_nonzero(chip > chip.max() / 2) == pytest.approx(np.pi * 1.5 ** 2, abs=3)
    sea = np.delete(power, np.s_[max(row - 70, 0):row + 70], axis=0)
    assert (sea.mean(), sea.var()) == pytest.approx((1, 1 / 3), rel=0.05)
    band = np.linspace(-0.5, 0.5, 1001)
    coherence = np.average(np.cos(2 * np.pi * band / 3), weights=(0.75 + 0.25 * np.cos(2 * np.pi * band)) ** 2)
    assert np.corrcoef(sea[:, 1:].ravel(), sea[:, :-1].ravel())[0, 1] == pytest.approx(coherence ** 2, abs=0.02)
    simulate(**options, lengths=2, out=f"{tmp_path}/tiled.tif?&streaming:type=tiled&streaming:sizemode=height"
             "&streaming:sizevalue=77")
    assert np.array_equal(read(tmp_path / "tiled.tif"), read(tmp_path / "sea.tif"))
