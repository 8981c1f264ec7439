"""The rate and the sensitivity. Testing/Evaluation/gmm.py measures the same on larger scenes."""
# Modules: CFAR Mixture Statistics
import re

import numpy as np
import pytest
from scipy import optimize, stats

import measures
from checks import assert_rate
from clutter import LAWS, amplitude, g0_law, in_grains, k_law, multilook, speckle
from harness import detect, read, write

SIDE = 2048
CORE_LAWS = ["Rayleigh", "4.4 looks", "K, order 1", "K, order 10", "Weibull, shape 1.2", "Log-normal, sigma 0.8"]


@pytest.mark.parametrize("name", LAWS)
def test_rate_holds_on_even_clutter_and_under_a_ramp(tmp_path, random, name):
    intensity = LAWS[name].draw(random, (SIDE, SIDE))
    assert_rate(measures.score(tmp_path, intensity))
    assert_rate(measures.score(tmp_path, intensity.T * measures.ramp(SIDE)))


@pytest.mark.parametrize("name", ["Rayleigh", "4.4 looks", "K, order 1"])
@pytest.mark.parametrize("angle", [0, 30, 135])
def test_rate_stays_under_twice_beside_edges(tmp_path, random, name, angle):
    levels, beside = measures.stripes(SIDE, angle)
    scores = measures.score(tmp_path, LAWS[name].draw(random, (SIDE, SIDE)) * levels)
    assert_rate(scores[beside], bounds=(0.8, 2))


def test_rate_holds_along_the_border_and_beside_gaps(tmp_path, random):
    intensity = speckle(random, (SIDE, SIDE))
    intensity[:, (np.arange(SIDE) // 128) % 2 == 1] = np.nan
    scores = measures.score(tmp_path, intensity)
    assert np.array_equal(scores < 0, np.isnan(intensity))
    assert_rate(scores[:, np.isin(np.arange(SIDE) % 256, [*range(8), *range(120, 128)])], rates=[1e-2, 1e-3])
    rim = np.concatenate([scores[:8], scores[-8:]])
    assert_rate(rim[rim >= 0], rates=[1e-2])


def test_each_kind_of_clutter_holds_its_own_rate(tmp_path, random):
    intensity = multilook(4.4).draw(random, (SIDE, SIDE))
    intensity[:, 1300:] = 4 * k_law(1).draw(random, (SIDE, SIDE - 1300))
    scores = measures.score(tmp_path, intensity)
    assert_rate(scores[:, :1200])
    assert_rate(scores[:, 1400:])


def test_a_rough_island_in_a_very_smooth_sea_holds_its_own_rate(tmp_path, random):
    intensity = speckle(random, (SIDE, SIDE), 30)
    intensity[700:1300, 700:1300] = 4 * g0_law(3, 30).draw(random, (600, 600))
    scores = measures.score(tmp_path, intensity)
    assert_rate(scores[:, :600])
    assert_rate(scores[750:1250, 750:1250])


def test_fields_of_many_levels_do_not_raise_the_threshold_of_the_sea(tmp_path, random):
    intensity = speckle(random, (1000, SIDE), 4.4)
    intensity[:, 1350:] *= in_grains(lambda size: 10 ** random.normal(1, 0.3, size), (1000, SIDE - 1350), 20)
    assert_rate(measures.score(tmp_path, intensity)[:, :1250])


def test_rate_holds_on_a_scene_too_large_to_sample_whole(tmp_path, random):
    assert_rate(measures.score(tmp_path, speckle(random, (3000, 6000)) * measures.ramp(6000)))


@pytest.mark.parametrize("window", [21, 301])
def test_rate_holds_with_other_windows(tmp_path, random, window):
    assert_rate(measures.score(tmp_path, k_law(3).draw(random, (SIDE, SIDE)), window=window))


def test_rate_holds_after_noise_removal(tmp_path, random):
    intensity = speckle(random, (SIDE, SIDE), 4) - np.float32(0.8)
    detect(write(tmp_path / "in.tif", intensity), outscore=tmp_path / "score.tif")
    scores = read(tmp_path / "score.tif")
    assert scores.min() >= 0
    assert_rate(scores)


@pytest.mark.parametrize("level", [4, 8, 30])
def test_rate_holds_on_dark_eight_bit_sea(tmp_path, random, level):
    counts = np.round(level * amplitude(speckle(random, (SIDE, SIDE)))).astype(np.uint8)
    detect(write(tmp_path / "in.tif", counts), outscore=tmp_path / "score.tif")
    scores = read(tmp_path / "score.tif")
    assert scores.min() >= 0
    # One step of the pixels changes the tail by a factor, and no threshold can do better than that.
    step = np.exp(2 * np.sqrt(np.log(1e5)) / level)
    assert_rate(scores, bounds=(0.8 / step ** 0.5, 1.25 * step ** 0.5))


@pytest.mark.parametrize("looks, level", [(4.4, 1.5), (4.4, 3), (4.4, 3.3), (10, 4), (1, 2)])
def test_a_handful_of_values_is_warned_of_and_gives_no_false_objects(tmp_path, random, looks, level):
    counts = np.round(level * amplitude(speckle(random, (1500, 1500), looks))).astype(np.uint8)
    counts[700, 700] = 6 * level
    log = detect(write(tmp_path / "in.tif", counts), out=tmp_path / "mask.tif")
    assert "few distinct values" in log
    assert np.argwhere(read(tmp_path / "mask.tif")).tolist() == [[700, 700]]


@pytest.mark.parametrize("name", CORE_LAWS)
def test_sensitivity_is_near_that_of_the_true_law_even_among_targets(tmp_path, random, name):
    alone, _ = measures.sensitivity(tmp_path, random, LAWS[name], SIDE)
    assert abs(alone) < 0.5
    for size in (1, 9):
        crowded, _ = measures.sensitivity(tmp_path, random, LAWS[name], SIDE, size)
        assert abs(crowded) < 0.5


def test_published_is_em_on_all_amplitudes_with_equation_ten_solved(tmp_path, random):
    pixels = amplitude(speckle(random, (200, 200)))
    log = detect(write(tmp_path / "in.tif", pixels), estimator="published", pfa=1e-3, out=tmp_path / "mask.tif")
    weights, means, sigmas = np.array(re.findall(r"weight (\S+), mean (\S+), sigma (\S+)", log), float).T
    assert len(weights) == 3

    # One more step of equation (7), on the pixels themselves, changes nothing.
    values = pixels.reshape(-1, 1).astype(float)
    shares = weights * stats.norm.pdf(values, means, sigmas)
    shares /= shares.sum(axis=1, keepdims=True)
    assert shares.mean(axis=0) == pytest.approx(weights, abs=1e-4)
    assert (shares * values).sum(axis=0) / shares.sum(axis=0) == pytest.approx(means, abs=1e-4)
    assert ((shares * (values - means) ** 2).sum(axis=0) / shares.sum(axis=0)) ** 0.5 == pytest.approx(sigmas, abs=1e-4)

    threshold = optimize.brentq(lambda value: weights @ stats.norm.sf(value, means, sigmas) - 1e-3, 0, 10)
    assert np.array_equal(read(tmp_path / "mask.tif"), pixels >= threshold)
