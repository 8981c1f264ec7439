"""Targets are never taken for clutter. Testing/Evaluation/calibration.py has the whole sweep."""
# Modules: CFAR Statistics
import numpy as np
import pytest
from scipy import ndimage

import crowds
import measures
import sequences
from checks import assert_rate
from clutter import LAWS, amplitude, speckle
from harness import detect, read, write

SIDE = 1024


def assert_sweep_holds(folder, make, share, weak, strong, cluster=1, bound=10):
    """Weak targets may pass for texture, and then cost sensitivity within the bound of docs/calibration.md."""
    clean = crowds.measure(folder, make(folder, SIDE, 0, 0))
    found = []
    for strength in (*weak, *strong):
        outcome = crowds.measure(folder, make(folder, SIDE, strength, share))
        assert -2 < outcome.threshold - clean.threshold < (bound if strength in weak else 2), strength
        assert_rate(outcome.scores, bounds=(0 if strength in weak else 0.5, 2), cluster=cluster)
        found.append(outcome.found)
    # A few weak targets pass by chance, as clutter does.
    assert min(np.diff(found)) > -1e-3 and found[-1] > 0.99


@pytest.mark.parametrize("name, share, size", [
    ("Rayleigh", 1e-4, 1), ("Rayleigh", 0.2, 9), ("4.4 looks", 0.2, 1), ("K, order 1", 0.02, 9),
    ("K, order 10", 2e-3, 1), ("Weibull, shape 1.2", 0.2, 1), ("Log-normal, sigma 0.8", 2e-3, 1),
    ("Rayleigh, correlated", 0.02, 1), ("K, order 2, grain 4", 0.2, 9), ("G0, order 5, 4 looks", 0.02, 9)])
def test_targets_of_any_strength_leave_the_threshold_and_the_rate(tmp_path, name, share, size):
    assert_sweep_holds(tmp_path, crowds.steady_targets(LAWS[name], size), share, (-5, 0), (5, 15, 40),
                       cluster=2 if "correlated" in name else 1)


@pytest.mark.parametrize("size", [1, 7])
@pytest.mark.parametrize("share", [0.03, 0.15])
def test_the_mask_of_a_crowd_of_mixed_strengths_is_its_targets(tmp_path, random, share, size):
    intensity = speckle(random, (1500, 1500), 4.4)
    targets = measures.scatter_targets(random, 1500, share, size)
    intensity[targets] = 10 ** random.uniform(1.5, 3, np.count_nonzero(targets))
    log = detect(write(tmp_path / "in.tif", amplitude(intensity)), inscale="amplitude", out=tmp_path / "mask.tif")
    assert np.array_equal(read(tmp_path / "mask.tif"), targets) and "WARNING" not in log


def test_a_crowd_in_one_part_leaves_the_rate_there_and_elsewhere(tmp_path):
    scene = crowds.steady_targets(LAWS["4.4 looks"], 3, part=0.4)(tmp_path, 1500, 10, 0.2)
    outcome, scores = crowds.measure(tmp_path, scene), read(tmp_path / "score.tif")
    assert outcome.found == 1 and "WARNING" not in outcome.log
    assert_rate(scores[:, :600][scene.clutter[:, :600]], bounds=(0.5, 2))
    assert_rate(scores[:, 600:])


@pytest.mark.parametrize("size, seed", [(1, 100), (9, 20)])
def test_a_heavy_tail_under_a_weak_crowd_keeps_its_rate_or_is_warned_of(tmp_path, size, seed):
    """The fit has two minima here, and the first scene falls into the one without a tail."""
    make = crowds.steady_targets(LAWS["G0, order 5, 4 looks"], size, seed)
    outcome = crowds.measure(tmp_path, make(tmp_path, 2048, -5, 0.2))
    # 34 alarms are expected, so twice as many are over 5 deviations away.
    assert (measures.ratios(outcome.scores, [1e-5])[0] > 2) == ("scores from 4 to 6" in outcome.log)


def test_weak_targets_do_not_lower_the_threshold_of_heavy_clutter(tmp_path):
    make = crowds.steady_targets(LAWS["Log-normal, sigma 0.8"], 1)
    clean, crowded = (crowds.measure(tmp_path, make(tmp_path, 2048, 0, share)) for share in (0, 2e-3))
    assert crowded.threshold == pytest.approx(clean.threshold, abs=1) and crowded.scores.max() < 9
    assert_rate(crowded.scores, bounds=(0.5, 2))


@pytest.mark.parametrize("order, share", [(None, 0.05), (5, 0.02)])
def test_movers_leave_the_threshold_and_the_rate(tmp_path, order, share):
    assert_sweep_holds(tmp_path, crowds.movers(order), share, (-5, 0), (15, 30), cluster=4, bound=15)


@pytest.mark.parametrize("order, size, share", [(None, 1, 0.2), (2, 9, 0.02)])
def test_changes_leave_the_threshold_and_the_rate(tmp_path, order, size, share):
    assert_sweep_holds(tmp_path, crowds.changes(order, size), share, (5, 10), (20, 40))


def test_a_busy_road_leaves_the_threshold_of_a_sequence(tmp_path, random):
    shape = (384, 384)
    echoes, centres = sequences.movers(random, shape, 10)
    echoes[:, :, 72:], centres[:, 72:] = 0, False
    logs = [sequences.detect(sequences.store(tmp_path, sequences.sequence(random, shape, echoes=each)),
                             outscore=tmp_path / "score.tif") for each in (None, echoes)]
    scores = read(tmp_path / "score.tif")
    assert scores[centres].min() > 6
    assert crowds.thresholds_in(logs[1])[2] == pytest.approx(crowds.thresholds_in(logs[0])[2], abs=2)
    # The flanks of the movers are weak targets, so the rate may be lower.
    assert_rate(scores[:, 100:], (1e-2, 1e-3), bounds=(0, 1.25))


@pytest.mark.parametrize("dark_share", [0.5, 0.7])
def test_calm_patches_do_not_raise_the_threshold_of_a_windy_sea(tmp_path, random, dark_share):
    wind = ndimage.gaussian_filter(random.standard_normal((SIDE, SIDE)), 40)
    intensity = speckle(random, wind.shape, 4.4) * np.where(wind < np.quantile(wind, dark_share), 0.25, 1)
    log = detect(write(tmp_path / "in.tif", amplitude(intensity)), inscale="amplitude", out=tmp_path / "mask.tif")
    # That of an even sea is 8.8 dB. The tips of windy patches are a tail, and may add 1.5.
    assert crowds.thresholds_in(log)[0] < 10.5


@pytest.mark.parametrize("side, warning", [(64, "far rougher"), (200, "stronger than speckle")])
def test_an_islet_leaves_the_sea_its_rate_and_is_warned_of(tmp_path, random, side, warning):
    intensity = speckle(random, (SIDE, SIDE), 4.4)
    intensity[256:256 + side, 256:256 + 2 * side] *= random.exponential(1, (side, 2 * side))
    log = detect(write(tmp_path / "in.tif", amplitude(intensity)), inscale="amplitude", outscore=tmp_path / "score.tif")
    assert warning in log and crowds.thresholds_in(log)[2] == pytest.approx(8.8, abs=0.3)
    assert_rate(read(tmp_path / "score.tif")[520:])


def fleet(random, side):
    """Four hulls, 20 dB above a single-look sea, of 60 to 600 pixels."""
    rows, columns = np.indices((side, side))
    level = np.ones((side, side))
    hulls = [(450, 420, 520, 84, 25), (1450, 560, 280, 46, 95), (640, 1450, 600, 90, 150), (1520, 1480, 60, 16, 40)]
    for column, row, length, width, degrees in hulls:
        offset = (columns - column + 1j * (rows - row)) * np.exp(-1j * np.radians(degrees))
        hull = (abs(offset.real) < length / 2) & (abs(offset.imag) < width / 2)
        level[hull] = 100 * random.lognormal(0, 1, np.count_nonzero(hull))
    return np.uint16(np.rint(100 * amplitude(level * speckle(random, (side, side))))), np.array(hulls)[:, :2]


def test_large_hulls_are_one_object_each_with_a_guard_to_match_and_warned_of_without(tmp_path, random):
    pixels, centres = fleet(random, 2000)
    image = write(tmp_path / "in.tif", pixels)
    found, objects, log = crowds.find(tmp_path, image, centres, 2, window=1001, guard=601)
    assert (found, objects) == (4, 4) and "WARNING" not in log
    assert "wider than the guard" in detect(image, out=tmp_path / "mask.tif")


@pytest.mark.parametrize("floor", [1e-7, 1e-5])
def test_a_noise_floor_with_a_few_values_under_it_hides_no_ship(tmp_path, random, floor):
    rows, columns = np.indices((1500, 1500))
    power = speckle(random, rows.shape, 4.4) * (1 + 10 ** (0.7 * np.cos(columns / 150) * np.sin(rows / 110) - 0.5))
    centres = np.array([(column, row) for column in range(150, 1500, 300) for row in range(150, 1500, 300)])
    for column, row in centres:
        power[row - 1:row + 2, column - 3:column + 4] = 20 * random.uniform(0.8, 1.6, (3, 7))
    pixels = np.float32(np.where(power > 1, 0.003 * (power - 1), floor))
    assert np.any(pixels < floor)
    assert crowds.find(tmp_path, write(tmp_path / "in.tif", pixels), centres, 1, inscale="intensity")[:2] == (25, 25)


@pytest.mark.parametrize("name, looks, window, holds", [
    ("lee", 4.4, 7, False), ("lee", 1, 7, False), ("lee", 4.4, 5, False), ("box", 4.4, 5, True)])
def test_a_speckle_filter_keeps_the_rate_or_is_named(tmp_path, random, name, looks, window, holds):
    power = speckle(random, (1500, 1500), looks).astype(float)
    mean, square = (ndimage.uniform_filter(each, window) for each in (power, power ** 2))
    gain = np.clip((1 - mean ** 2 / looks / (square - mean ** 2)) / (1 + 1 / looks), 0, 1) * (name == "lee")
    log = detect(write(tmp_path / "in.tif", np.float32(mean + gain * (power - mean))), inscale="intensity",
                 outscore=tmp_path / "score.tif")
    assert ("speckle filter" in log) != holds
    if holds:
        assert_rate(read(tmp_path / "score.tif"), cluster=window ** 2 / 2)
