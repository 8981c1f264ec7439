# Modules: Classical Polarisation
import re

import numpy as np
import pytest
from scipy import ndimage, stats

import measures
from checks import assert_refused, assert_split_changes_nothing
from clutter import OWN_LAWS, amplitude, k_law, speckle
from harness import read, read_objects, run, write

SMALL = {"window": 21, "guard": 9}


def score(folder, intensity, application="SARCFARDetection", **options):
    log = run(application, {"input": write(folder / "scene.tif", amplitude(intensity)), "inscale": "amplitude",
                            "outscore": folder / "score.tif", **options})
    return read(folder / "score.tif"), log


def assert_rate_holds(scores, rates=(1e-2, 1e-3, 1e-4), factor=1.4):
    # With 200 pixels expected at the last rate, that factor is over four deviations.
    ratios = measures.ratios(scores, rates)
    assert all(1 / factor <= ratio <= factor for ratio in ratios), ratios


@pytest.mark.parametrize("method", OWN_LAWS)
def test_rate_holds_on_the_own_law_in_a_small_ring_and_in_a_cut_one(tmp_path, random, method):
    intensity = OWN_LAWS[method][1](random, (1500, 1500))
    scores, log = score(tmp_path, intensity, method=method, pfa=1e-3, out=tmp_path / "mask.tif", **SMALL)
    assert_rate_holds(scores)
    assert np.array_equal(read(tmp_path / "mask.tif"), scores >= 3) and "WARNING" not in log
    run("SARCFARDetection", {"input": tmp_path / "scene.tif", "inscale": "amplitude", "method": method, "pfa": 1e-3,
                             "out": tmp_path / "mask.tif", **SMALL})
    assert np.array_equal(read(tmp_path / "mask.tif"), scores >= 3)
    kept = np.arange(1500) % 20 < 4
    scores, _ = score(tmp_path, np.where(kept, intensity, np.nan), method=method, **SMALL)
    assert np.all(scores[:, ~kept] == -1)
    assert_rate_holds(scores[:, kept], (1e-2, 1e-3), 2)


@pytest.mark.parametrize("order, looks", [(0.7, 1), (10, 1), (20, 4), (1e6, 1)])
def test_k_holds_its_rate_with_any_texture_in_a_small_ring(tmp_path, random, order, looks):
    intensity = speckle(random, (1500, 1500), looks) * random.gamma(order, 1 / order, (1500, 1500))
    assert_rate_holds(score(tmp_path, intensity, method="k", **SMALL)[0], factor=1.6)


def test_k_follows_a_rougher_part_of_the_scene(tmp_path, random):
    intensity = np.hstack([speckle(random, (800, 900)), k_law(1).draw(random, (800, 400))])
    assert_rate_holds(score(tmp_path, intensity, method="k", looks=1)[0][:, 950:], (1e-2, 1e-3), 2)


@pytest.mark.parametrize("method", ["ca", "os", "gaussian", "lognormal"])
def test_scores_are_those_of_the_textbook(tmp_path, random, method):
    intensity = speckle(random, (60, 70)).astype(float)
    intensity[30, 30] = 30
    ring = np.pad(np.zeros((3, 3), bool), 3, constant_values=True)
    values = np.lib.stride_tricks.sliding_window_view(intensity, (9, 9))[..., ring]
    own = intensity[4:-4, 4:-4]
    if method == "ca":
        tail = (1 + own / values.sum(-1)) ** -72
    elif method == "os":
        ranks = 72 - np.arange(54)
        tail = np.prod(ranks / (ranks + (own / np.sort(values)[..., 53])[..., None]), -1)
    else:
        own, values = (np.log(each) if method == "lognormal" else each for each in (own, values))
        tail = stats.t.sf((own - values.mean(-1)) / values.std(-1, ddof=1) / np.sqrt(73 / 72), 71)
    scores, _ = score(tmp_path, intensity, method=method, window=9, guard=3, looks=1, domain="intensity")
    assert np.allclose(scores[4:-4, 4:-4], -np.log10(tail), rtol=0.012 if method == "os" else 0.002, atol=0.01)


def test_each_variant_has_its_textbook_strength(tmp_path, random):
    intensity = speckle(random, (800, 800)) * np.where(np.arange(800) % 100 < 50, 1, 30)
    beside = np.isin(np.arange(800) % 100, [50, 51, 98, 99])
    ratio = {method: measures.ratios(score(tmp_path, intensity, method=method, looks=1, **SMALL)[0][:, beside],
                                     [1e-3])[0]
             for method in ("go", "ca", "so")}
    assert ratio["go"] < 3 < 8 < ratio["ca"] < 100 < ratio["so"]
    intensity = speckle(random, (300, 300))
    intensity[150, 150], intensity[149:152, 157:160] = 60, 3000
    found = {method: score(tmp_path, intensity, method=method, **SMALL)[0][150, 150] > 9
             for method in ("ca", "go", "so", "os")}
    assert found == {"ca": False, "go": False, "so": True, "os": True}


def test_looks_are_estimated_despite_targets_and_a_wrong_law_is_warned_of(tmp_path, random):
    intensity = speckle(random, (1000, 1000), 4.4) * measures.ramp(1000, 3)
    intensity[ndimage.maximum_filter(random.random(intensity.shape) < 4e-5, 3)] = 1000
    assert float(re.search(r"Looks: (\S+),", score(tmp_path, intensity)[1])[1]) == pytest.approx(4.4, rel=0.01)
    assert "rate does not hold" in score(tmp_path, k_law(1).draw(random, (500, 500)), looks=1)[1]


@pytest.mark.parametrize("method", OWN_LAWS)
def test_tiles_threads_gain_and_one_extreme_pixel_change_nothing(tmp_path, random, method):
    intensity = speckle(random, (400, 400), 2).astype(float)
    intensity[200:260, 100:180], intensity[170:176, [300, 350]] = np.nan, 100
    options = {"method": method, "looks": 2, "pfa": 1e-3, **SMALL}
    expected, _ = score(tmp_path, intensity, **options)
    assert_split_changes_nothing("SARCFARDetection", {"input": tmp_path / "scene.tif", **options}, tmp_path)
    intensity[5, 5] = 1e60
    assert np.allclose(score(tmp_path, 2.0 ** -40 * intensity, **options)[0][20:], expected[20:], rtol=0.02, atol=0.02)


@pytest.mark.parametrize("application, options", [("SARGMMDetection", {}), ("SARCFARDetection", {"method": "k"})])
@pytest.mark.parametrize("combine, order", [("and", 2), ("and", 1000), ("or", 2)])
def test_two_polarisations_hold_the_rate_together(tmp_path, random, application, options, combine, order):
    texture = random.gamma(order, 1 / order, (1500, 1500))
    both = np.stack([gain * texture * speckle(random, texture.shape, 4) for gain in (1, 0.1)])
    both[:, 700, 700], both[0, 300, 300], both[1, 900, 900] = 300, 300, 30
    scores, _ = score(tmp_path, both, application, combine=combine, outvec=tmp_path / "o.csv", **options)
    assert_rate_holds(scores, factor=1.5)
    columns = [each["col"] for each in read_objects(tmp_path / "o.csv")]
    assert columns == ([700] if combine == "and" else [300, 700, 900])
    assert all(each["peak"] > 5 for each in read_objects(tmp_path / "o.csv"))


@pytest.mark.parametrize("missing", [0, 1])
def test_where_one_polarisation_is_missing_the_other_decides_at_the_same_rate(tmp_path, random, missing):
    both = speckle(random, (2000, 1000), 4).reshape(2, 1000, 1000)
    both[:, 300, 200], both[missing, :, :500] = 100, np.nan
    scores, _ = score(tmp_path, both, combine="or", outvec=tmp_path / "o.csv")
    assert [each["col"] for each in read_objects(tmp_path / "o.csv")] == [200]
    assert_rate_holds(scores[:, :500])
    assert np.all(score(tmp_path, both, combine="and")[0][:, :500] == -1)


def test_polarisations_may_be_files_and_both_are_masked(tmp_path, random):
    both = speckle(random, (800, 400), 4).reshape(2, 400, 400)
    land = np.zeros((400, 400), np.uint8)
    land[:, :100] = 1
    options = {"combine": "and", "mask": write(tmp_path / "land.tif", land), "pfa": 1e-3}
    expected, _ = score(tmp_path, both, **options)
    second = write(tmp_path / "vh.tif", amplitude(both[1] * (1 + 99.0 * land)))
    assert np.array_equal(score(tmp_path, both[0], in2=second, **options)[0], expected)
    assert_split_changes_nothing("SARCFARDetection", {"input": tmp_path / "scene.tif", "in2": second, **options},
                                 tmp_path)


@pytest.mark.parametrize("options, cause", [
    ({"combine": "or"}, "no band 2"), ({"combine": "or", "channel": 1}, "same band"),
    ({"in2": "scene.tif"}, "-combine"),
    ({"looks": 0}, "-looks"), ({"window": 301, "guard": 299}, "No pixel has clutter")])
def test_mistakes_are_refused(tmp_path, random, monkeypatch, options, cause):
    monkeypatch.chdir(tmp_path)
    write(tmp_path / "scene.tif", amplitude(speckle(random, (100, 100))))
    assert_refused("SARCFARDetection", {"input": "scene.tif", "out": "mask.tif", **options}, cause, tmp_path)
