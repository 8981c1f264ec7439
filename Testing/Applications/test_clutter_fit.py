# Modules: Evaluation
import re
from xml.etree import ElementTree

import numpy as np
import pytest
from scipy import stats

import along_track
import repeat_pass
from checks import assert_refused
from clutter import LAWS, amplitude, speckle
from harness import run, write
from scoring import fit


def best_of(laws):
    (best,) = [law for law in laws.values() if law["best"] == "1"]
    return best["law"], [float(each) for each in re.findall(r" (-?\d[\d.e+-]*)", best["parameters"])]


@pytest.mark.parametrize("clutter, law, parameters", [
    ("4.4 looks", "gamma", [4.4, 1]), ("Rayleigh", "gamma", [1, 1]), ("K, order 3", "k", [1, 3, 1]),
    ("Weibull, shape 1.2", "weibull", [1.2]), ("Log-normal, sigma 0.8", "lognormal", [-0.64, 0.8]),
    ("G0, order 5, 4 looks", "g0", [4, 5])])
def test_the_true_law_is_chosen_and_recovered(tmp_path, random, clutter, law, parameters):
    laws = fit(tmp_path, write(tmp_path / "scene.tif", amplitude(LAWS[clutter].draw(random, (1400, 1400)))),
               inscale="amplitude")
    name, found = best_of(laws)
    assert name == law and found[:len(parameters)] == pytest.approx(parameters, rel=0.04)
    assert all(0.7 < float(laws[law][f"ratio_1e-{power}"]) < 1.4 for power in (2, 3, 4))


def test_figures_of_a_wrong_law_within_a_region_and_a_mask(tmp_path, random):
    intensity = speckle(random, (700, 900))
    intensity[:, 800:] *= 100
    land = np.zeros(intensity.shape, np.uint8)
    land[:100], intensity[:100] = 1, 50
    laws = fit(tmp_path, write(tmp_path / "scene.tif", intensity), inscale="intensity", region="100,0,700,700",
               mask=write(tmp_path / "land.tif", land), outplot=tmp_path / "laws.svg")
    decibels = 10 * np.log10(intensity[100:, 100:800].astype(float).ravel())
    law, found = stats.norm(decibels.mean(), decibels.std()), laws["lognormal"]
    counts, edges = np.histogram(decibels, np.arange(decibels.min(), decibels.max() + 0.5, 0.5))
    seen, expected = counts / len(decibels), np.diff(law.cdf(edges))
    assert float(found["ks"]) == pytest.approx(stats.kstest(decibels, law.cdf)[0], rel=0.01)
    assert float(found["kl"]) == pytest.approx(np.sum(seen[seen > 0] * np.log((seen / expected)[seen > 0])), rel=0.01)
    assert float(found["mse"]) == pytest.approx(np.mean((seen - expected) ** 2) / 0.25, rel=0.02)
    assert float(found["ratio_1e-2"]) == pytest.approx(100 * np.mean(decibels > law.isf(0.01)), abs=0.002)
    assert found["ratio_1e-5"] == "" and best_of(laws)[0] == "gamma"
    assert "gamma (best)" in [each.text for each in ElementTree.parse(tmp_path / "laws.svg").iter()]


@pytest.mark.parametrize("order, laws", [(None, ["chi2"]), (3, ["s0", "s"])])
def test_a_metric(tmp_path, random, order, laws):
    inputs = along_track.store(tmp_path, along_track.clutter(random, (1000, 1000), 0.97, order, 25))
    run("SARIMPMetric", {**inputs, "radius": 2, "out": tmp_path / "zeta.tif"})
    assert best_of(fit(tmp_path, tmp_path / "zeta.tif", quantity="imp"))[0] in laws


@pytest.mark.parametrize("order, law", [(None, "uniform"), (2, "gamma")])
def test_a_difference(tmp_path, random, order, law):
    before, after = repeat_pass.forest(random, (1000, 1000), order, 0.6, 1.3)
    name, found = best_of(fit(tmp_path, write(tmp_path / "z.tif", after - before), quantity="difference"))
    root = (0.3 ** 2 + 4 * 1.3 * 0.64) ** 0.5
    sizes = [(root - 0.3) / 2, (root + 0.3) / 2]
    assert name == law and found == pytest.approx([2, sizes[0] / 2, sizes[1] / 2] if order else sizes, rel=0.04)


@pytest.mark.parametrize("options, cause", [
    ({"region": "0,0,101,50"}, "no part of the image"), ({"region": "1,2,3"}, "no part of the image"),
    ({"region": "0,0,20,20"}, "no clutter to fit"), ({"quantity": "imp", "inscale": "db"}, "-inscale")])
def test_mistakes_are_refused(tmp_path, random, options, cause):
    image = write(tmp_path / "scene.tif", speckle(random, (100, 100)))
    assert_refused("SARClutterFit", {"input": image, "outcsv": tmp_path / "laws.csv", **options}, cause, tmp_path)
