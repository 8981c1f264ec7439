"""docs/example/plugin, built against an installation alone."""
# Modules: Plugin
import os
import shutil
import subprocess

import numpy as np
import pytest

import harness
from checks import assert_rate, assert_refused, assert_split_changes_nothing
from clutter import LAWS, amplitude, speckle
from harness import BUILD, DATA, ROOT, read, read_objects, run, write
from qgis_jobs import in_qgis, set_up

NAME = "SARPowerLawDetection"
EXAMPLE = ROOT / "docs/example/plugin"


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """The prefixes of the framework and of the plug-in. The plug-in's sources and build are gone."""
    folder = tmp_path_factory.mktemp("plug in")
    shutil.copytree(EXAMPLE, folder / "source")
    for step in (["--install", BUILD, "--prefix", folder / "framework"],
                 ["-S", folder / "source", "-B", folder / "build", f"-DCMAKE_PREFIX_PATH={folder / 'framework'}",
                  "-DCMAKE_CXX_FLAGS=-Wall -Wextra -Wshadow -Werror"],
                 ["--build", folder / "build"], ["--install", folder / "build", "--prefix", folder / "own"]):
        subprocess.run(["cmake", *step], check=True)
    shutil.rmtree(folder / "source")
    shutil.rmtree(folder / "build")
    return folder / "framework", folder / "own"


@pytest.fixture(autouse=True)
def launchers(installed, monkeypatch):
    monkeypatch.setattr(harness, "BUILD", installed[1])


def scores_of(folder, intensity, **options):
    run(NAME, {"input": write(folder / "in.tif", amplitude(intensity)), "inscale": "amplitude",
               "outscore": folder / "score.tif", **options})
    return read(folder / "score.tif")


def test_it_is_short_and_the_tutorial_quotes_it_truly():
    source = "".join(path.read_text() for path in sorted(EXAMPLE.iterdir()))
    assert sum(len(path.read_text().splitlines()) for path in EXAMPLE.glob("*.cxx")) <= 120
    blocks = (ROOT / "docs/plugins.md").read_text().split("```")[1::2]
    quoted = [line.strip() for block in blocks if block.startswith(("cpp\n", "cmake\n"))
              for line in block.splitlines()[1:]]
    assert len(quoted) > 15 and [line for line in quoted if line not in source] == []


@pytest.mark.parametrize("law", ["Rayleigh", "4.4 looks", "K, order 1", "Weibull, shape 1.2"])
def test_it_holds_its_rate(tmp_path, random, law):
    # One bright pixel lifts the 9 windows that hold it.
    assert_rate(scores_of(tmp_path, LAWS[law].draw(random, (2048, 2048))), cluster=9)


def test_it_holds_its_rate_with_other_settings_and_beside_gaps(tmp_path, random):
    intensity = speckle(random, (2048, 2048))
    intensity[:, np.arange(2048) % 256 < 20] = np.nan
    scores = scores_of(tmp_path, intensity, radius=2, exponent=1)
    assert np.array_equal(scores < 0, np.isnan(intensity))
    assert_rate(scores[scores >= 0], rates=[1e-2, 1e-3], cluster=25)
    assert_rate(scores[:, np.isin(np.arange(2048) % 256, [20, 255])], rates=[1e-2], bounds=(0, 1.25), cluster=5)


def test_it_finds_a_patch_that_no_pixel_shows(tmp_path, random):
    intensity = speckle(random, (500, 500))
    intensity[299:302, 99:102] = 10
    scores = scores_of(tmp_path, intensity)
    assert intensity.max() > 10 and scores[300, 100] > 9 and np.count_nonzero(scores > 9) <= 9


@pytest.mark.skipif(DATA is None, reason="No real imagery")
def test_it_finds_the_sixteen_ships(tmp_path):
    run(NAME, {"input": DATA / "s1-grd-ships/vh.tif", "outvec": tmp_path / "ships.gpkg"})
    truth = np.loadtxt(DATA / "s1-grd-ships/ships.csv", delimiter=",", skiprows=1)
    found = np.array([(each["col"], each["row"]) for each in read_objects(tmp_path / "ships.gpkg")])
    near = np.linalg.norm(truth[:, None] - found, axis=2) <= 20
    assert near.sum(axis=1).tolist() == [1] * 16
    # As for SARGMMDetection, a few faint spots among the ships have no label. The open sea has none.
    assert np.count_nonzero(~near.any(axis=0)) <= 6 and found[:, 0].min() > 450


def test_it_has_the_shared_options_and_outputs(installed, tmp_path, sea):
    def keys(descriptor):
        return {line.split("|")[1] for line in descriptor.read_text().splitlines()[3:]}

    assert keys(installed[1] / f"share/sardetection/plugins/{NAME}.txt") == {"radius", "exponent"} | (
        keys(installed[0] / "share/sardetection/applications/SARGMMDetection.txt") - {"components"})
    land = np.zeros(sea.shape, np.uint8)
    land[250:] = 1
    options = {"input": write(tmp_path / "in.tif", sea), "in2": write(tmp_path / "in2.tif", sea[::-1]), "combine": "or"}
    run(NAME, {**options, "mask": write(tmp_path / "land.tif", land), "outvec": tmp_path / "o.csv",
               "outreport": tmp_path / "r.html"})
    assert [(round(each["col"]), round(each["row"])) for each in read_objects(tmp_path / "o.csv")] == [
        (100, 99), (300, 100)]
    assert f"otbcli_{NAME}" in (tmp_path / "r.html").read_text()
    assert_split_changes_nothing(NAME, {"input": options["input"], "pfa": 1e-4}, tmp_path)
    assert_refused(NAME, {**options, "out": tmp_path / "m.tif", "exponent": "0,5"}, "-exponent", tmp_path)
    assert_refused(NAME, {**options, "out": tmp_path / "m.tif", "estimator": "published"}, "-estimator", tmp_path)


def test_the_batch_command_and_qgis_find_it_on_the_path(installed, tmp_path, sea):
    framework, own = installed
    path = f"{own / 'bin'}:{os.defpath}"
    scene = write(tmp_path / "in.tif", sea, (500000, 10, 0, 4000000, 0, -10), 32631)
    subprocess.run([framework / "bin/sardetection-batch", NAME, "--scenes", scene, "--folder", tmp_path / "batch", "--",
                    "-radius", "2"], env={"PATH": path}, check=True)
    assert len(read_objects(tmp_path / "batch/objects.gpkg")) == 2
    set_up(tmp_path, prefix=framework, path=path)
    found = in_qgis(tmp_path, [(f"otb:{NAME}", {"in": scene})])
    assert found["groups"][NAME] == "SAR Detection" and found["results"][0]["counts"] == [2]
    assert "255,212,0" in "".join(found["results"][0]["styles"].values())
