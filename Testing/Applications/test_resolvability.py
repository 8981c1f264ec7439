# Modules: Resolvability
import re
from xml.etree import ElementTree

import numpy as np
import pytest
from scipy import signal

from checks import assert_refused, assert_split_changes_nothing
from clutter import complex_gaussian
from harness import answers, read, run, write

RESOLUTION = 299792458 / 300e6
IMAGE = {"bandwidth": 150e6, "azresolution": 1.2, "distance": 1.5, "k": 0.8}


def curve(folder, **options):
    run("SARResolvability", {"bandwidth": 150e6, "outcsv": folder / "curve.csv", **options})
    return np.genfromtxt(folder / "curve.csv", delimiter=",", names=True, ndmin=1)


def ask(**options):
    return answers(run("SARResolvability", options))


def speckle(random, shape, across, down):
    """With these correlations between neighbours."""
    field = complex_gaussian(random, (shape[0] + 20, shape[1] + 20))
    for axis, rho in ((1, across), (0, down)):
        field = signal.lfilter([(1 - rho ** 2) ** 0.5], [1, -rho], field, axis)
    return field[20:, 20:].astype(np.complex64)


def maps(folder, image, **options):
    outputs = {key: folder / f"{key}.tif" for key in ("out", "outdistance", "outrho", "outlooks")}
    run("SARResolvability", {"input": write(folder / "image.tif", image), **IMAGE, **outputs, **options})
    return [read(path) for path in outputs.values()]


@pytest.mark.parametrize("k, rho, looks", [(0.8, 0, 1), (0.5, 0.7, 3), (0.8, 0.99, 1), (0.3, 0.2, 100)])
def test_curve_agrees_with_pairs_of_complex_gaussians(tmp_path, random, k, rho, looks):
    count = 20000
    first = complex_gaussian(random, (looks, count))
    second = rho * first + (1 - rho ** 2) ** 0.5 * complex_gaussian(random, (looks, count))
    ratio = np.sqrt(np.sum(abs(first) ** 2, 0) / np.sum(abs(second) ** 2, 0)).astype(float)
    phase = np.angle(np.sum(first * second.conj(), 0))
    for distance, *found in curve(tmp_path, k=k, rho=rho, looks=looks, dmin=0.9, dmax=2.1, dstep=0.4):
        beta = 4 * np.log(2) * (distance / RESOLUTION) ** 2

        def intensity(place):
            first = ratio * np.exp(1j * phase - beta * (place + 0.5) ** 2 / 2)
            return abs(first + np.exp(-beta * (place - 0.5) ** 2 / 2)) ** 2

        limit = k * np.minimum(intensity(-0.5), intensity(0.5))
        guess = (ratio ** 2 - 1) / ((beta - 2) * (ratio ** 2 + 1) - 4 * ratio * np.cos(phase))
        is_dip = (abs(guess) < 0.5) & (intensity(guess - 1e-3) + intensity(guess + 1e-3) > 2 * intensity(guess))
        resolved = [intensity(0) <= limit, intensity(np.linspace(-0.5, 0.5, 101)[:, None]).min(0) <= limit,
                    is_dip & (intensity(guess) <= limit)]
        assert found == pytest.approx(np.mean(resolved, 1), abs=4 * 0.5 / count ** 0.5)


@pytest.mark.parametrize("looks, gap", [(1, 0.05), (2, 0.013)])
@pytest.mark.parametrize("rho", [0, 0.5, 0.9])
def test_exact_bounds_the_others_and_fast_is_near(tmp_path, looks, gap, rho):
    found = curve(tmp_path, k=0.8, rho=rho, looks=looks, dmin=1, dmax=3, dstep=0.05)
    assert np.all(found["p_exact"] >= found["p_midpoint"]) and np.all(np.diff(found["p_exact"]) >= 0)
    assert np.all(found["p_exact"] - found["p_fast"] >= -2e-4) and np.max(found["p_exact"] - found["p_fast"]) <= gap


def test_both_ends_are_included_and_the_plot_shows_the_curve(tmp_path):
    found = curve(tmp_path, dmin=0, dmax=1, dstep=0.3, looks=2.5, outplot=tmp_path / "curve.svg")
    assert found.dtype.names == ("distance_m", "p_midpoint", "p_exact", "p_fast")
    assert found["distance_m"].tolist() == [0, 0.3, 0.6, 0.9, 1]
    assert found["p_exact"][0] == 0 < found["p_exact"][-1] < 0.3
    path = ElementTree.parse(tmp_path / "curve.svg").find("{*}svg/{*}path").get("d")
    heights = np.array(re.findall(r" ([\d.]+)", path), float)
    assert np.allclose(1 - heights / 320, found["p_exact"], atol=1e-3)
    assert len(curve(tmp_path, dmin=0.1, dmax=0.7, dstep=0.2)) == 4 and len(curve(tmp_path, dmin=2, dmax=2)) == 1


def test_the_answers_invert_each_other():
    system = {"rho": 0.5, "looks": 2, "probability": 0.75}
    distance = ask(resolution=3, **system)["needdistance"]
    assert ask(resolution=3, distance=distance, **system)["atdistance"] == pytest.approx(0.75, abs=1e-3)
    assert ask(distance=distance, **system) == {"needbandwidth": pytest.approx(299792458 / 6, rel=1e-4)}


@pytest.mark.parametrize("looks", [None, 1, 4])
def test_map_agrees_with_the_curve(tmp_path, random, looks):
    if looks:
        image = np.sqrt(sum(abs(speckle(random, (600, 700), 0.6, 0.4)) ** 2 for _ in range(looks)))
    else:
        rows, columns = np.ogrid[:600, :700]
        image = speckle(random, (600, 700), 0.6, 0.4) * np.exp(1j * (0.02 * rows ** 2 + 2 * rows + columns))
        image = (image * np.sqrt(random.gamma(1, 1, image.shape))).astype(np.complex64)
    probability, distance, rho, found_looks = maps(tmp_path, image, inscale="amplitude", radius=4)
    assert np.mean(found_looks) == pytest.approx(looks or 1, rel=0.03)
    for band, (true_rho, resolution) in enumerate([(0.6, RESOLUTION), (0.4, 1.2)]):
        expected = ask(resolution=resolution, rho=true_rho, looks=looks or 1, k=0.8, distance=1.5)
        assert np.mean(rho[band]) == pytest.approx(true_rho, abs=0.02)
        assert np.quantile(abs(probability[band] - expected["atdistance"]), 0.99) < 0.02
        assert np.allclose(distance[band], expected["needdistance"], rtol=0.02)


def test_map_follows_the_scene_along_either_axis_and_leaves_out_no_data(tmp_path, random):
    image = np.hstack([speckle(random, (300, 320), 0.8, 0), speckle(random, (300, 320), 0.3, 0.7)])
    image[100:110, 50:60] = np.nan
    rho = maps(tmp_path, image)[2]
    assert np.array_equal(np.isnan(rho[1]), np.isnan(image))
    assert rho[:, 150, [130, 510]] ** 2 == pytest.approx(np.array([[0.8, 0.3], [0, 0.7]]) ** 2, abs=0.03)
    assert np.allclose(maps(tmp_path, image.T, azimuth="columns")[2].swapaxes(1, 2), rho, atol=1e-3, equal_nan=True)
    assert_split_changes_nothing("SARResolvability", {"input": tmp_path / "image.tif", **IMAGE}, tmp_path,
                                 ["out", "outdistance"], objects=False)


@pytest.mark.parametrize("options, cause", [
    ({"rho": 1.01}, "-rho"), ({"looks": 0.5}, "-looks"), ({"looks": 101}, "-looks"), ({"k": 1}, "-k"),
    ({"bandwidth": 150}, "-bandwidth"), ({"bandwidth": "auto"}, "Give -bandwidth"), ({"resolution": 1}, "Give one"),
    ({"dmin": 2, "dmax": 1}, "-dmax"), ({"dstep": 1e-8}, "-dstep"), ({"radius": 3}, "needs an image")])
def test_mistakes_are_refused(tmp_path, options, cause):
    assert_refused("SARResolvability", {"bandwidth": 150e6, "outcsv": tmp_path / "c.csv", **options}, cause, tmp_path)


@pytest.mark.parametrize("options, cause", [
    ({"bandwidth": "auto"}, "range bandwidth"), ({"azresolution": "auto"}, "-azresolution"),
    ({"distance": "auto"}, "pixel spacing"), ({"rho": 0.5}, "without an image"), ({}, "too little speckle")])
def test_what_an_image_lacks_is_asked_for(tmp_path, options, cause):
    image = write(tmp_path / "flat.tif", np.ones((80, 80), np.float32))
    assert_refused("SARResolvability", {"input": image, **IMAGE, "out": tmp_path / "p.tif", **options}, cause, tmp_path)
