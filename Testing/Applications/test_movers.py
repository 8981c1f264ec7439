# Modules: Interferometry
import re

import numpy as np
import pytest
from scipy import ndimage, special, stats

from along_track import (add_echoes, away_from, best_scores, clutter, detect, gamma_clutter, lattice, score, store,
                         with_errors)
from checks import assert_rate, assert_refused, assert_split_changes_nothing
from clutter import oversampled
from crowds import thresholds_in
from harness import read, read_objects, run, simulate, write

SHAPE = (1500, 1500)


def metric(inputs, **options):
    folder = inputs["in1"].parent
    outputs = {key: folder / f"{key}.tif" for key in ("out", "outmagnitude", "outphase", "outcoherence")}
    log = run("SARIMPMetric", {**inputs, **outputs, **options})
    return [read(path) for path in outputs.values()], log


def assert_rate_holds(scores, rates=(1e-2, 1e-3, 1e-4)):
    # A window of 3 x 3 pixels spreads an alarm over up to 9, and over about 4 as a rule.
    assert_rate(scores, rates, cluster=4)


@pytest.mark.parametrize("radius", [0, 1, 3])
def test_metric_and_its_parts_follow_their_definitions(tmp_path, random, radius):
    fore, aft = with_errors(clutter(random, (90, 130), 0.9, 3))
    fore[40, 50] = np.nan
    (zeta, xi, psi, coherence), _ = metric(store(tmp_path, (fore, aft)), radius=radius, balance="none")

    valid = np.isfinite(fore)
    one, two = (np.where(valid, channel, 0).astype(complex) for channel in (fore, aft))

    def mean(values):
        total, count = (ndimage.uniform_filter(each, 2 * radius + 1, mode="constant") for each in (values, 1.0 * valid))
        return total[valid] / count[valid]

    product = mean(one * two.conj())
    expected_xi = abs(product) / np.sqrt(np.mean(abs(one[valid]) ** 2) * np.mean(abs(two[valid]) ** 2))
    assert np.allclose(xi[valid], expected_xi, rtol=1e-4)
    assert np.allclose(np.exp(1j * psi[valid]), product / abs(product), atol=1e-4)
    assert np.allclose(zeta[valid], expected_xi * (1 - np.cos(np.angle(product))), rtol=1e-3, atol=1e-7)
    assert np.allclose(coherence[valid], abs(product) / np.sqrt(mean(abs(one) ** 2) * mean(abs(two) ** 2)), rtol=1e-4)
    assert all(np.isnan(each[40, 50]) for each in (zeta, xi, psi, coherence))


@pytest.mark.parametrize("shape, fringe", [((600, 700), 0.003), ((600, 700), 0.15), ((2100, 2100), 0.01)])
def test_balancing_removes_offset_ramps_and_gain_despite_a_bright_convoy(tmp_path, random, shape, fringe):
    pair = clutter(random, shape, 0.97)
    convoy = np.zeros(shape, bool)
    convoy[350, 100:600:6] = True
    add_echoes(random, pair, convoy, 25, 1)
    (expected, _, true_phase, _), _ = metric(store(tmp_path, pair), balance="none")
    rows, columns = np.ogrid[:shape[0], :shape[1]]
    error = 1.3 + fringe * (columns - 0.6 * rows) + (columns / 2000) ** 2
    (_, _, phase, _), log = metric(store(tmp_path, with_errors(pair, error)))
    # A tenth of the phase noise of 0.058 rad; blocks that fringes cross are noisier.
    assert np.std(np.angle(np.exp(1j * (phase - true_phase)))) < (0.006 if fringe < 0.1 else 0.012)
    assert float(re.search(r"aft: (\S+) dB", log)[1]) == pytest.approx(2, abs=0.02)
    assert np.median(expected[convoy]) > 100 * np.median(expected)


def test_global_balancing_keeps_a_wide_current(tmp_path, random):
    current = np.where(np.arange(900) > 700, 0.5, 0)
    inputs = store(tmp_path, with_errors(clutter(random, (400, 900), 0.97), 1.3 + current))
    (_, _, phase, _), log = metric(inputs, balance="global")
    assert float(re.search(r"offset: (\S+) rad", log)[1]) == pytest.approx(1.3, abs=0.01)
    assert np.mean(phase[:, 800:]) == pytest.approx(0.5, abs=0.01)


@pytest.mark.parametrize("coherence, order, grain, errors", [
    (0.9, None, 1, False), (0.99, None, 1, True), (0.9, 1.5, 3, True), (0.97, 3, 2, False), (0.99, 10, 4, True)])
def test_rate_holds(tmp_path, random, coherence, order, grain, errors):
    pair = clutter(random, SHAPE, coherence, order, grain)
    assert_rate_holds(score(store(tmp_path, with_errors(pair) if errors else pair)))


@pytest.mark.parametrize("options, order", [
    ({"statistic": "dpca"}, None), ({"statistic": "dpca"}, 3), ({"statistic": "magphase"}, None),
    ({"statistic": "magphase"}, 3), ({"law": "chi2", "window": 41, "guard": 11}, None),
    ({"radius": 0}, 3), ({"statistic": "dpca", "estimator": "published"}, None),
    ({"statistic": "magphase", "estimator": "published"}, None)], ids=str)
def test_rate_holds_with_other_statistics_and_laws(tmp_path, random, options, order):
    assert_rate_holds(score(store(tmp_path, with_errors(clutter(random, SHAPE, 0.95, order, 2))), **options))


def test_rate_holds_in_oversampled_images_whose_looks_are_found(tmp_path, random):
    inputs = store(tmp_path, [oversampled(channel) for channel in clutter(random, SHAPE, 0.95)])
    log = detect(inputs, outscore=tmp_path / "score.tif")
    assert_rate_holds(read(tmp_path / "score.tif"))
    # By its moments, a window of this speckle has 3.0 looks; its median reads a little higher.
    assert 3 < float(re.search(r"holds (\S+) independent looks", log)[1]) < 4.5


def test_only_s_follows_a_gamma_texture_and_chi2_warns_of_it(tmp_path, random):
    inputs = store(tmp_path, gamma_clutter(random, SHAPE, 0.97, 1, 6))
    logs = {law: detect(inputs, law=law, outscore=tmp_path / f"{law}.tif") for law in ("s0", "s")}
    assert_rate_holds(read(tmp_path / "s.tif"))
    assert_rate(read(tmp_path / "s0.tif"), bounds=(0, 1.25), cluster=4)
    # S0 ends in a power law, which costs sensitivity at low rates.
    assert thresholds_in(logs["s0"])[2] > thresholds_in(logs["s"])[2] + 2
    assert "Try -law s0" in detect(inputs, law="chi2", out=tmp_path / "mask.tif")


def test_fields_beside_a_town_keep_their_own_threshold(tmp_path, random):
    fields, town = clutter(random, (1500, 1000), 0.98), clutter(random, (1500, 1000), 0.9, 2, 2)
    scores = score(store(tmp_path, [np.hstack([a, 3 * b]) for a, b in zip(fields, town)]))
    for part in (scores[:, :850], scores[:, 1000:], scores):
        assert_rate_holds(part)


def test_rate_holds_beside_the_border_and_left_out_pixels(tmp_path, random):
    fore, aft = clutter(random, SHAPE, 0.95)
    aft[::6] = np.nan
    scores = score(store(tmp_path, (fore, aft)))
    assert np.all(scores[::6] == -1)
    assert_rate_holds(scores[1::6], [1e-2, 1e-3])


@pytest.mark.parametrize("step, scr, phase, least", [
    ((128, 128), 3, 1, 0.95), ((250, 7), 3, 1, 0.95), ((24, 24), 3, 1, 0.95), ((40, 40), 0, 0.5, 0.85)],
    ids=["alone", "convoys", "crowd", "weak crowd"])
def test_movers_are_found_and_leave_the_rate_alone(tmp_path, random, step, scr, phase, least):
    pair, movers = clutter(random, SHAPE, 0.97), lattice(SHAPE, step)
    add_echoes(random, pair, movers, scr, phase)
    scores = score(store(tmp_path, with_errors(pair)))
    assert np.mean(best_scores(scores, movers) >= 4) >= least
    assert_rate_holds(scores[away_from(movers)], [1e-2, 1e-3])


@pytest.mark.parametrize("statistic, flagged", [("imp", False), ("dpca", False), ("magphase", True)])
def test_only_the_joint_law_answers_to_bright_stationary_scatterers(tmp_path, random, statistic, flagged):
    pair, masts = clutter(random, (700, 700), 0.97), lattice((700, 700), (100, 100))
    add_echoes(random, pair, masts, 25, 0, size=1)
    scores = best_scores(score(store(tmp_path, with_errors(pair)), statistic=statistic), masts)
    assert np.mean(scores >= 5) == pytest.approx(flagged, abs=0.03)


@pytest.mark.parametrize("law", ["chi2", "s0"])
def test_published_is_the_procedure_of_the_paper(tmp_path, random, law):
    inputs = store(tmp_path, clutter(random, (150, 160), 0.95, 2))
    (zeta, *_), _ = metric(inputs)
    log = detect(inputs, estimator="published", law=law, window=41, guard=11, outscore=tmp_path / "score.tif")
    ceiling = float(re.search(r"Values above (\S+) are", log)[1])
    assert np.mean(zeta > ceiling) == pytest.approx(0.01, rel=0.05)
    scores = read(tmp_path / "score.tif")
    ring = np.ones((41, 41), bool)
    ring[15:26, 15:26] = False
    for row, column in random.integers(21, 128, (100, 2)):
        values = zeta[row - 20:row + 21, column - 20:column + 21][ring].astype(float)
        logs = np.log(values[values <= ceiling])
        mean, spread = logs.mean() - special.digamma(0.5), logs.var() - special.polygamma(1, 0.5)
        if law == "chi2" or spread <= 0:
            tail = special.erfc(np.sqrt(zeta[row, column] / np.exp(mean)))
        else:
            shapes = np.geomspace(1e4, 0.2, 20000)
            shape = np.interp(spread, special.polygamma(1, shapes), shapes)
            tail = stats.betaprime.sf(zeta[row, column] / np.exp(mean + special.digamma(shape)), 0.5, shape)
        assert scores[row, column] == pytest.approx(-np.log10(tail), rel=0.003, abs=0.001)


def test_objects_give_the_phase_velocity_and_true_place_of_movers(tmp_path, random):
    wavelength, baseline, speed, distance = 0.03, 0.2, 120, 9000
    velocities = np.where(np.arange(1000) < 500, 2.5, -1.5)
    # The aft antenna passes later, by which time a receding mover is further away.
    phases = np.angle(np.exp(-4j * np.pi * distance / wavelength)
                      / np.exp(-4j * np.pi * (distance + velocities * baseline / speed) / wavelength))
    pair, movers = clutter(random, (1000, 1000), 0.98), lattice((1000, 1000), (100, 100))
    add_echoes(random, pair, movers, 8, phases)
    detect(store(tmp_path, with_errors(pair)), outvec=tmp_path / "movers.shp", wavelength=wavelength,
           baseline=baseline, speed=speed, range=distance)
    objects = read_objects(tmp_path / "movers.shp")
    assert len(objects) == 100
    for side, velocity in ((objects_on(objects, 0), 2.5), (objects_on(objects, 1), -1.5)):
        found = [each["velocity"] for each in side]
        assert np.mean(found) == pytest.approx(velocity, abs=4 * np.std(found) / 50 ** 0.5) and np.std(found) < 0.25
        raw, cleared = (np.mean([abs(each[key]) for each in side]) for key in ("phase_raw", "phase"))
        assert raw < 0.93 * cleared
    for each in objects:
        assert each["v_interval"] == 9
        # It shows where its range is least, which it has passed if it recedes.
        along = np.linspace(-400, 400, 8001)
        shown_at = along[np.argmin(np.hypot(distance + each["velocity"] * along / speed, along))]
        assert each["az_shift"] == pytest.approx(-shown_at, abs=0.3)


def objects_on(objects, half):
    return [each for each in objects if each["col"] // 500 == half]


def test_simulated_movers_are_found_where_the_truth_has_them(tmp_path):
    inputs = {"in1": tmp_path / "fore.tif", "in2": tmp_path / "aft.tif"}
    simulate(scene="dual", out=inputs["in1"], out2=inputs["in2"], outtruth=tmp_path / "truth.gpkg", targets=20, scr=12,
             targetlength=4, targetwidth=3, targetphase=-0.8, scatterers=200, gain=2, phase=1.3, phaseramp=3)
    detect(inputs, outvec=tmp_path / "movers.gpkg")
    truth, found = read_objects(tmp_path / "truth.gpkg"), read_objects(tmp_path / "movers.gpkg")
    assert len(found) == len(truth) == 20
    for target in truth:
        (match,) = [each for each in found if each["box"].Contains(target["box"].Centroid())]
        assert match["phase"] == pytest.approx(target["phase"], abs=0.15) and "velocity" not in match


@pytest.mark.parametrize("options", [
    {}, {"statistic": "magphase"}, {"estimator": "published"}, {"estimator": "published", "statistic": "dpca"}],
    ids=str)
def test_tiles_and_threads_change_nothing(tmp_path, random, options):
    smooth, rough = clutter(random, (500, 500), 0.98), clutter(random, (500, 450), 0.9, 2)
    inputs = store(tmp_path, with_errors([np.hstack(each) for each in zip(smooth, rough)], np.arange(950) / 100))
    assert_split_changes_nothing("SARIMPDetection", {**inputs, "pfa": 1e-3, "window": 41, **options}, tmp_path)


def test_channels_may_be_bands_of_one_file_or_i_and_q_at_any_scale(tmp_path, random):
    pair = clutter(random, (300, 300), 0.95)
    expected = score(store(tmp_path, pair))
    both = write(tmp_path / "both.tif", np.stack(pair) * np.float32(2 ** -60))
    assert np.allclose(score({"in1": both, "in2": both}, channel="1:2"), expected, atol=1e-2)
    parts = [np.stack([channel.real, channel.imag]) for channel in pair]
    assert np.array_equal(score(store(tmp_path, parts)), expected)


@pytest.mark.parametrize("application", ["SARIMPMetric", "SARIMPDetection"])
@pytest.mark.parametrize("spoil, cause", [
    (lambda fore, aft, _: (fore, abs(aft)), "-in2 is real-valued"),
    (lambda fore, aft, _: (fore, aft[:-1]), "differ in size"),
    (lambda fore, aft, _: (fore, fore), "the same image"),
    (lambda fore, aft, _: (fore, np.roll(aft, 5, 1)), "next to no coherence"),
    (lambda fore, aft, _: (fore, aft * np.nan), "No pixel has an echo"),
    (lambda fore, aft, random: clutter(random, fore.shape, 0.05, 1.5), "next to no coherence")])
def test_unusable_pairs_are_refused_by_name(tmp_path, random, application, spoil, cause):
    inputs = store(tmp_path, spoil(*clutter(random, (200, 300), 0.95), random))
    assert_refused(application, {**inputs, "out": tmp_path / "out.tif"}, cause, tmp_path)


@pytest.mark.parametrize("options, cause", [
    ({"wavelength": 0.03}, "needs all of"), ({"range": 9000}, "needs all of"), ({"censor": 0.5}, "-censor"),
    ({"radius": 1.5}, "-radius"), ({}, "a copy of the other")])
def test_mistakes_are_refused(tmp_path, random, options, cause):
    fore = clutter(random, (100, 100), 0)[0]
    inputs = store(tmp_path, with_errors((fore, fore)))
    assert_refused("SARIMPDetection", {**inputs, "out": tmp_path / "out.tif", **options}, cause, tmp_path)
