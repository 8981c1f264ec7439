"""-outthreshold, the range in the summary, and the warning of blind parts."""
# Modules: CFAR
import re

import numpy as np
import pytest
from scipy import special, stats

import along_track
import repeat_pass
import sequences
from checks import assert_refused, assert_split_changes_nothing
from clutter import amplitude, k_law, speckle
from crowds import thresholds_in
from harness import read, run, write

LOOKS = 4
# Of speckle at 1e-4: over its mean power, and over the mean of its decibels.
OVER_MEAN = 10 * np.log10(stats.gamma.isf(1e-4, LOOKS) / LOOKS)
OVER_LOG_MEAN = OVER_MEAN + 10 * np.log10(LOOKS / np.exp(special.digamma(LOOKS)))


def thresholds(application, folder, options):
    log = run(application, {**options, "outthreshold": folder / "threshold.tif", "out": folder / "mask.tif"})
    values, mask = read(folder / "threshold.tif"), read(folder / "mask.tif")
    assert np.array_equal(np.isnan(values), mask == 255)
    assert thresholds_in(log)[2] == pytest.approx(np.nanmedian(values), abs=0.1)
    return values, mask, log


def image(folder, intensity):
    return {"input": write(folder / "in.tif", amplitude(intensity)), "inscale": "amplitude"}


@pytest.mark.parametrize("method, level", [
    (None, OVER_LOG_MEAN - OVER_MEAN), ("ca", 0), ("go", 0), ("so", 0), ("k", 0), ("gaussian", 0),
    ("os", -10 * np.log10(stats.gamma.isf(0.25, LOOKS) / LOOKS)), ("lognormal", OVER_LOG_MEAN - OVER_MEAN),
    ("weibull", OVER_LOG_MEAN - OVER_MEAN)])
def test_pixels_are_detected_from_their_threshold_on(tmp_path, random, method, level):
    """`level` is how many dB the method's level lies under the mean power."""
    intensity = speckle(random, (700, 700), LOOKS)
    intensity[:20] = np.nan
    intensity[75::60, 75::60] = 10 ** random.uniform(0.3, 1.1, intensity[75::60, 75::60].shape)
    values, mask, _ = thresholds("SARCFARDetection" if method else "SARGMMDetection", tmp_path,
                                 {**image(tmp_path, intensity), "pfa": 1e-4, **({"method": method} if method else {})})
    margin = (10 * np.log10(intensity) + level - values)[75:-50, 50:-50]
    # A quadrant's level varies by 0.05 dB, and the greatest of four lies as much higher.
    assert np.all(mask[75:-50, 50:-50][margin > 0.3] == 1) and np.all(mask[75:-50, 50:-50][margin < -0.3] == 0)
    assert np.any(margin > 0.3)


def test_an_even_sea_has_the_threshold_of_its_speckle_and_no_warning(tmp_path, random):
    values, _, log = thresholds("SARGMMDetection", tmp_path,
                                {**image(tmp_path, speckle(random, (1000, 1000), LOOKS)), "pfa": 1e-4})
    assert np.ptp(values) == 0 and values[0, 0] == pytest.approx(OVER_LOG_MEAN, abs=0.15) and "WARNING" not in log


def blind_part(log):
    share, *box = re.search(r"On (\S+) % of the .*columns (\d+) to (\d+) and rows (\d+) to (\d+)", log).groups()
    return float(share), [int(each) for each in box]


def test_rough_clutter_is_warned_of_with_its_share_and_place(tmp_path, random):
    intensity = speckle(random, (1280, 1280), LOOKS)
    intensity[128:768, 640:] = k_law(1).draw(random, (640, 640))
    values, _, log = thresholds("SARGMMDetection", tmp_path, image(tmp_path, intensity))
    share, box = blind_part(log)
    assert share == pytest.approx(25, abs=1) and box == pytest.approx([640, 1279, 128, 767], abs=6)
    assert thresholds_in(log)[0] == pytest.approx(values.min(), abs=0.05)
    assert np.median(values[128:768, 640:]) > values[0, 0] + 10


def test_the_sea_beside_bright_land_shows_what_it_loses(tmp_path, random):
    intensity = speckle(random, (800, 1024), LOOKS)
    intensity[:, 512:] *= 100
    values, _, log = thresholds("SARGMMDetection", tmp_path, image(tmp_path, intensity))
    assert np.median(values[:, 505] - values[:, 100]) == pytest.approx(20 * (1 - 7 * 30 / 2160), abs=1)
    assert np.all(values[:, 520:] == values[0, 0]) and blind_part(log)[1][1] == pytest.approx(511, abs=4)


@pytest.mark.parametrize("combine, rate", [("or", 0.5e-4), ("and", 1e-2)])
def test_two_polarisations_give_the_threshold_that_decides(tmp_path, random, combine, rate):
    options = {**image(tmp_path, speckle(random, (1000, 1000), LOOKS)), "combine": combine, "pfa": 1e-4,
               "in2": write(tmp_path / "other.tif", amplitude(speckle(random, (1000, 1000), LOOKS)))}
    expected = OVER_LOG_MEAN + 10 * np.log10(stats.gamma.isf(rate, LOOKS) / stats.gamma.isf(1e-4, LOOKS))
    values, _, log = thresholds("SARGMMDetection", tmp_path, options)
    assert np.median(values) == pytest.approx(expected, abs=0.15)
    assert thresholds_in(run("SARGMMDetection", {**options, "out": tmp_path / "mask.tif"})) == thresholds_in(log)


@pytest.mark.parametrize("estimator", ["calibrated", "published"])
def test_movers_and_changes_have_the_thresholds_of_their_speckle(tmp_path, random, estimator):
    options = {"estimator": estimator, "pfa": 1e-3}
    pair = along_track.store(tmp_path, along_track.clutter(random, (600, 600), 0.97))
    values, _, _ = thresholds("SARIMPDetection", tmp_path, {**pair, **options, "law": "chi2", "censor": 0})
    assert np.median(values) == pytest.approx(10 * np.log10(stats.gamma.isf(1e-3, 0.5) / np.exp(special.digamma(0.5))),
                                              abs=0.6)
    passes = repeat_pass.store(tmp_path, repeat_pass.forest(random, (600, 600)))
    values, _, _ = thresholds("SARChangeDetection", tmp_path, {**passes, **options, "law": "uniform"})
    # The difference is a Laplace variate. The levels are the mean of its decibels, and its deviation.
    level = np.exp(special.digamma(1)) if estimator == "calibrated" else 2 ** 0.5
    assert np.median(values) == pytest.approx(10 * np.log10(np.log(500) / level), abs=0.4)


def test_a_noisy_part_of_a_sequence_has_a_higher_threshold(tmp_path, random):
    frames = 5 + random.standard_normal((50, 200, 300)).astype(np.float32) * np.float32(0.1)
    frames[:, :, 240:] = 5 + 4 * (frames[:, :, 240:] - 5)
    values, _, _ = thresholds("SARTemporalDetection", tmp_path, sequences.store(tmp_path, frames))
    assert np.median(values[:, 250:]) - np.median(values[:, :200]) == pytest.approx(20 * np.log10(4), abs=1.5)


@pytest.mark.parametrize("application, options", [
    ("SARGMMDetection", {"opening": 1, "pfa": 0.2}), ("SARGMMDetection", {"combine": "or"}),
    ("SARCFARDetection", {"method": "k"})], ids=str)
def test_tiles_and_threads_change_nothing(tmp_path, random, application, options):
    intensity = np.hstack([speckle(random, (500, 500), LOOKS), 30 * k_law(1).draw(random, (500, 450))])
    second = {"in2": write(tmp_path / "other.tif", amplitude(intensity[::-1]))} if "combine" in options else {}
    assert_split_changes_nothing(application, {**image(tmp_path, intensity), **second, "pfa": 1e-3, **options},
                                 tmp_path, ("outthreshold", "out"))


def test_an_estimator_with_one_threshold_refuses_the_map(tmp_path, sea):
    assert_refused("SARGMMDetection", {"input": write(tmp_path / "in.tif", sea), "estimator": "published",
                                       "outthreshold": tmp_path / "threshold.tif"}, "one threshold", tmp_path)
