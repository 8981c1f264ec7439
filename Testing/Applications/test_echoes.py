"""From simulated echoes to movers, with no option on the way."""
# Modules: BackProjection Simulation
import os
import re

import numpy as np
import pytest
from osgeo import gdal

import cphd
from checks import assert_rate, assert_refused
from echoes import Flight, Image, earth_centred, exact_sum, field_errors, form, pair, paper_case, phases
from harness import read, read_objects, run, simulate

SMALL = {"scene": "echoes", "case": 2, "width": 40, "height": 130, "bandwidth": 1e8, "targets": 2, "speeds": "25 -35",
         "scr": 8}


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    folder = tmp_path_factory.mktemp("small")
    simulate(outcphd=folder / "e.cphd", outtruth=folder / "truth.gpkg", **SMALL)
    form(folder / "e.cphd", folder / "frames.tif", frames=100)
    return folder


def speed_errors(small, folder, frames, **options):
    log = run("SARTemporalDetection", {"il": frames, "outvec": folder / "found.gpkg", **options})
    return field_errors(folder / "found.gpkg", small / "truth.gpkg", "speed", 40)[0], log


def test_the_simulated_levels_and_places_are_those_of_the_exact_sum(tmp_path):
    simulate(scene="echopair", outcphd=tmp_path / "e.cphd", outtruth=tmp_path / "truth.gpkg", width=150, height=150,
             targets=2, speeds=0, scr=40, cnr=3, edge=10)
    level = 1 + 10 ** -0.3
    places = earth_centred(np.array([(each["lon"], each["lat"], 0) for each in read_objects(tmp_path / "truth.gpkg")]))
    # Clutter 40 dB down moves an amplitude by under 1 %.
    assert np.allclose(abs(exact_sum(cphd.read(tmp_path / "e.cphd"), places)) ** 2, 1e4 * np.array([level, level + 9]),
                       rtol=0.06)
    simulate(scene="echopair", outcphd=tmp_path / "e.cphd", width=400, height=400, cnr=3, edge=10)
    form(tmp_path / "e.cphd", tmp_path / "1.tif", out2=tmp_path / "2.tif", weighting="none")
    fore, aft = read(tmp_path / "1.tif"), read(tmp_path / "2.tif")
    for part, clutter in [(np.s_[:, 20:150], 1), (np.s_[:, -150:-20], 10)]:
        # Four standard errors of 23,000 cells, and 2 % for the sidelobes that cross the edge.
        assert np.mean(abs(fore[part]) ** 2) == pytest.approx(clutter + level - 1, rel=0.05)
        assert np.mean(fore[part] * aft[part].conj()) == pytest.approx(clutter, rel=0.06)


def test_the_echoes_do_not_depend_on_threads(small, tmp_path):
    run("SARSimulation", {**SMALL, "outcphd": tmp_path / "e.cphd"},
        env={**os.environ, "ITK_GLOBAL_DEFAULT_NUMBER_OF_THREADS": "3"})
    assert (tmp_path / "e.cphd").read_bytes() == (small / "e.cphd").read_bytes()


@pytest.mark.parametrize("case", [1, 2])
def test_the_movers_of_the_paper(tmp_path, case):
    errors, others = paper_case(tmp_path, case, seed=40 + case)
    assert np.all(abs(errors) < 0.15) and others <= 3


def test_frames_keep_their_times_when_thinned_split_or_cut_from_an_image(small, tmp_path):
    frames = str(small / "frames.tif")
    gdal.Translate(str(tmp_path / "thin.tif"), frames, bandList=list(range(1, 101, 2)))
    files = tuple(tmp_path / f"{band:03}.tif" for band in range(1, 101))
    for band, file in enumerate(files):
        gdal.Translate(str(file), frames, bandList=[band + 1])
    form(small / "e.cphd", tmp_path / "image.tif")
    run("SARSubapertures", {"input": tmp_path / "image.tif", "out": tmp_path / "split.tif"})
    form(small / "e.cphd", tmp_path / "overlapping.tif", frames=150, overlap=0.5)
    form(small / "e.cphd", tmp_path / "envi.hdr", frames=100)
    for source, options in [(frames, {}), (tmp_path / "envi.hdr", {}), (tmp_path / "thin.tif", {"length": 10}),
                            (files, {}), (tmp_path / "split.tif", {}), (tmp_path / "overlapping.tif", {})]:
        assert np.all(abs(speed_errors(small, tmp_path, source, **options)[0]) < 0.15), source


def test_another_interval_is_followed_and_uneven_times_give_none(small, tmp_path):
    errors, log = speed_errors(small, tmp_path, small / "frames.tif", interval=0.084)
    assert np.allclose(errors, -0.5, atol=0.07) and re.search("WARNING.*0.042 s apart", log)
    gdal.Translate(str(tmp_path / "gap.tif"), str(small / "frames.tif"), bandList=[*range(1, 50), *range(60, 101)])
    log = run("SARTemporalDetection", {"il": tmp_path / "gap.tif", "outvec": tmp_path / "gap.gpkg"})
    assert "do not rise evenly" in log and all("speed" not in each for each in read_objects(tmp_path / "gap.gpkg"))


def test_frames_that_were_turned_give_no_speed(small, tmp_path):
    gdal.Warp(str(tmp_path / "turned.tif"), str(small / "frames.tif"), dstSRS="EPSG:3413", xRes=8, yRes=8)
    log = run("SARTemporalDetection", {"il": tmp_path / "turned.tif", "outvec": tmp_path / "found.csv"})
    assert re.search("WARNING.*have been turned", log) and "speed" not in (tmp_path / "found.csv").read_text()


def test_strong_movers_keep_their_speeds_and_a_wide_band_is_warned_of(tmp_path):
    simulate(scene="echoes", width=30, targets=5, scr=25, seed=9, outcphd=tmp_path / "e.cphd",
             outtruth=tmp_path / "truth.gpkg")
    form(tmp_path / "e.cphd", tmp_path / "frames.tif", frames=100)
    assert np.all(abs(speed_errors(tmp_path, tmp_path, tmp_path / "frames.tif")[0]) < 0.15)
    form(tmp_path / "e.cphd", tmp_path / "image.tif")
    assert re.search("WARNING.*a third too high",
                     run("SARSubapertures", {"input": tmp_path / "image.tif", "out": tmp_path / "split.tif"}))


def test_movers_with_and_against_a_sliding_beam(tmp_path, random):
    """Their images run at 18.0 and -17.4 m/s through the frames of the stripmap."""
    flight = Flight(range=8000, speed=100, seconds=24, pulses=18000, samples=64, bandwidth=5e7, sliding=1)
    channel = flight.channel([])
    for right, speed in [(-40, 8), (40, -10)]:
        places = flight.at(right, 0) + np.outer(speed * flight.times, flight.axes[1])
        lit = abs((flight.speed - speed) * flight.times) < 450
        channel.signal += lit[:, None] * phases(channel.pvp, 64, places)
    channel.signal += 10 * random.normal(size=(18000, 64, 2)) @ [1, 1j]
    form(cphd.write(tmp_path / "e.cphd", flight.scene((130, 400), 8), [channel]), tmp_path / "f.tif", frames=100)
    run("SARTemporalDetection", {"il": tmp_path / "f.tif", "outvec": tmp_path / "found.gpkg",
                                 "outtracks": tmp_path / "tracks.gpkg"})
    found = [each["speed"] * each["direction"] for each in read_objects(tmp_path / "found.gpkg") if each["speed"]]
    assert np.allclose(sorted(found), [-10, 8], rtol=0.07)
    assert np.allclose(sorted(each["speed"] for each in read_objects(tmp_path / "tracks.gpkg")), [8, 10], rtol=0.07)


def test_a_sparse_scene_is_not_taken_for_tops(tmp_path, random):
    flight = Flight(pulses=600, samples=128, bandwidth=1e8)
    channel = flight.channel([tuple(place) for place in random.uniform(-150, 150, (40, 2))])
    form(cphd.write(tmp_path / "e.cphd", flight.scene((150, 200)), [channel]), tmp_path / "i.tif")
    log = run("SARSubapertures", {"input": tmp_path / "i.tif", "out": tmp_path / "f.tif", "frames": 10})
    step = Image(tmp_path / "i.tif").spacing[1]
    assert float(re.findall(r"Bandwidth: (\S+)", log)[0]) == pytest.approx(step / flight.cells()[1], rel=0.002)
    assert "WARNING" not in log


def test_tracks_have_the_speeds_of_the_movers(small, tmp_path):
    run("SARTemporalDetection", {"il": small / "frames.tif", "outtracks": tmp_path / "tracks.gpkg"})
    tracks = read_objects(tmp_path / "tracks.gpkg")
    assert np.allclose(sorted(each["speed"] for each in tracks), [25, 35], rtol=0.15)


def test_an_image_rates_its_own_resolution_and_a_later_record_is_refused(small, tmp_path):
    form(small / "e.cphd", tmp_path / "image.tif", resolution="3x5")
    job = {"input": tmp_path / "image.tif", "out": tmp_path / "map.tif"}
    found = re.search(r"resolution is (\S+) m in range and (\S+) m in azimuth", run("SARResolvability", job))
    assert np.allclose(np.float64(found.groups()), [3, 5], rtol=0.01)
    assert Image(tmp_path / "image.tif").record["IMAGING_VERSION"] == "1"
    gdal.Open(str(tmp_path / "image.tif"), gdal.GA_Update).SetMetadataItem("IMAGING_VERSION", "2")
    assert_refused("SARResolvability", job, "later release", tmp_path)


@pytest.mark.parametrize("scene, metres", [
    ({}, 10), ({"altitude": 6000, "pixelsize": 0.5, "baseline": 0.2, "speeds": "2 -3", "law": "k"}, 1)])
def test_a_pair_gives_radial_velocities_in_either_order(tmp_path, scene, metres):
    inputs = pair(tmp_path, width=400, height=400, targets=6, **scene)
    for order in (inputs, {"in1": inputs["in2"], "in2": inputs["in1"]}):
        run("SARIMPDetection", {**order, "outvec": tmp_path / "found.gpkg"})
        errors, others = field_errors(tmp_path / "found.gpkg", tmp_path / "truth.gpkg", "velocity", metres)
        assert np.all(abs(errors) < 0.1) and others == 0


@pytest.mark.parametrize("scene", [{}, {"law": "k", "texturesize": 8, "weighting": "none"}])
def test_a_pair_holds_the_false_alarm_rate(tmp_path, scene):
    run("SARIMPDetection", {**pair(tmp_path, width=1500, height=1500, **scene), "outscore": tmp_path / "s.tif"})
    assert_rate(read(tmp_path / "s.tif"), bounds=(0.5, 2), cluster=4)


@pytest.mark.parametrize("options, cause", [
    ({"out": "a.tif"}, "has no image"), ({"scene": "single"}, "-outcphd is for"), ({"width": 4000}, "Raise -ram"),
    ({"baseline": 3}, "means nothing"), ({"targets": 1, "speeds": 500}, "do not fit"),
    ({"altitude": 500}, "wider than")])
def test_bad_scenes(tmp_path, options, cause):
    assert_refused("SARSimulation", {"scene": "echoes", "outcphd": "e.cphd", **options}, cause, tmp_path, cwd=tmp_path)
