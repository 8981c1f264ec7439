# Modules: Tracking Video Temporal
import os
import re
import subprocess

import numpy as np
import pytest
from osgeo import ogr, osr

import traffic
from checks import assert_refused
from harness import read_objects, run, system, write
from scoring import grade
from sequences import detect, sequence, store
from test_report import browse, pictures
from traffic import Vehicle, followed, layers, straight, track

SHAPE, FRAMES = (150, 180), 60
KINDS = {"shadow": {}, "echo": {"gain": 8, "size": (3, 3)}}


def scene(random, vehicles, maps=None):
    return traffic.video(random, SHAPE, FRAMES, vehicles, maps, looks=2)


def assert_followed(folder, vehicles, maps=None):
    found, others = followed(folder, vehicles, maps)
    assert others == 0 and all(each["share"] >= 0.9 for each in found), found
    assert [each["px_frame"] for each in found] == pytest.approx([each.pace() for each in vehicles], rel=0.1)
    return found


@pytest.mark.parametrize("kind", KINDS)
def test_raw_frames_give_a_track_for_each_vehicle_in_any_direction(tmp_path, random, kind):
    plans = [((40, 45), 0.8, 20), ((110, 25), 1.5, 270), ((145, 85), 1, 160), ((75, 120), 1.8, 100)]
    vehicles, maps = [Vehicle(straight(*plan, FRAMES), **KINDS[kind]) for plan in plans], traffic.drift(
        random, SHAPE, FRAMES)
    track(tmp_path, scene(random, vehicles, maps), register="true")
    found = assert_followed(tmp_path, vehicles, maps)
    assert [each["heading"] for each in found] == pytest.approx([plan[2] for plan in plans], abs=4)
    assert {(each["source"], each["unit"]) for each in found} == {(kind, "px/frame")}


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("angle, pace", [(35, 1.6), (90, 1.6), (180, 1.6), (0, 0.6)])
def test_two_that_cross_or_overtake_are_not_swapped(tmp_path, random, kind, angle, pace):
    vehicles = [Vehicle(straight((90, 75), *plan, FRAMES), **KINDS[kind]) for plan in ((1.6, 70), (pace, 70 + angle))]
    track(tmp_path, scene(random, vehicles))
    assert_followed(tmp_path, vehicles)


@pytest.mark.parametrize("kind", KINDS)
def test_a_vehicle_that_stops_and_starts_keeps_its_track(tmp_path, random, kind):
    vehicles = [Vehicle(traffic.stopping((90, 75), 2.5, 100, FRAMES, range(18, 42)), **KINDS[kind])]
    track(tmp_path, scene(random, vehicles))
    assert_followed(tmp_path, vehicles)


@pytest.mark.parametrize("kind", KINDS)
def test_a_vehicle_that_fades_in_a_long_stop_keeps_its_track(tmp_path, random, kind):
    vehicles = [Vehicle(traffic.stopping((70, 30), 2, 90, 200, range(25, 175)), **KINDS[kind])]
    track(tmp_path, traffic.video(random, (60, 140), 200, vehicles, looks=2))
    assert_followed(tmp_path, vehicles)


def test_a_convoy_and_a_shadow_in_the_lane_of_an_echo_lose_no_vehicle(tmp_path, random):
    vehicles = [Vehicle(straight((70 + 18 * index, 40), 1.8, 90, FRAMES), size=(8, 5)) for index in range(3)]
    vehicles += [Vehicle(straight((60, 110), 0.8, 90, FRAMES)),
                 Vehicle(straight((95, 110), 2.2, 90, FRAMES), **KINDS["echo"])]
    track(tmp_path, scene(random, vehicles))
    assert_followed(tmp_path, vehicles)


def test_holes_hide_no_vehicle_and_blank_frames_are_named(tmp_path, random):
    vehicles = [Vehicle(straight((90, 75), 2, 70, FRAMES))]
    frames = scene(random, vehicles)
    frames[random.random(frames.shape) < 0.03] = frames[30:33] = np.nan
    for register in ("true", "false"):
        assert "Frames 31-33" in track(tmp_path, frames, register=register, polarity="dark")
        assert_followed(tmp_path, vehicles)
    for empty in (np.nan * frames, frames[:1].repeat(FRAMES, 0)):
        assert_refused("SARTemporalDetection", {**store(tmp_path, empty), "polarity": "dark",
                                                "outtracks": tmp_path / "t.gpkg"}, "empty, or all the same", tmp_path)


@pytest.mark.parametrize("memory, looks", [(0, 1), (0.9, 1), (1, 4)])
def test_no_mover_gives_no_track(tmp_path, random, memory, looks):
    track(tmp_path, traffic.video(random, SHAPE, FRAMES, (), traffic.drift(random, SHAPE, FRAMES), memory, looks=looks),
          register="true")
    assert layers(tmp_path / "tracks.gpkg") == ([], [])


@pytest.mark.parametrize("case", [1, 2])
def test_the_papers_weak_movers_get_tracks_from_the_kernel(tmp_path, case):
    errors, others = traffic.paper_tracks(tmp_path, case, 1)
    assert len(errors) == 5 and others == 0 and max(map(abs, errors)) <= 0.1


def test_an_object_has_a_speed_only_if_one_mover_went_along_azimuth(tmp_path, random):
    rows, columns = np.indices((200, 200))
    paths = [straight((30, 40), 0.15, 180, 100), straight((100, 40), 0.15, 135, 100)]
    # A lane with traffic both ways.
    paths += [straight((160, 100 + 25 * index), 0.8, 180 * (index % 2), 100) for index in range(-2, 3)]
    echoes = np.stack([sum(2 * np.exp(-((columns - path[frame, 0]) ** 2 + (rows - path[frame, 1]) ** 2) / 8)
                           for path in paths) for frame in range(100)])
    detect(store(tmp_path, sequence(random, (200, 200), echoes=echoes)), rule="threshold", pfa=1e-7,
           outvec=tmp_path / "o.gpkg")
    along, slanted, lane = sorted(read_objects(tmp_path / "o.gpkg"), key=lambda each: each["col"])
    assert along["px_frame"] == pytest.approx(0.15, rel=0.1) and along["direction"] == 1
    assert [each[field] for each in (slanted, lane) for field in ("px_frame", "direction")] == [None] * 4


def test_tracks_lie_on_the_map_and_keep_the_files_other_layers(tmp_path, random):
    vehicle = Vehicle(straight((90, 75), 2, 90, FRAMES))
    # Rows run east, and columns north.
    frames = write(tmp_path / "frames.tif", scene(random, [vehicle]), (500000, 0, 0.25, 4000000, 0.5, 0), 32631)
    detect({"il": frames}, outtracks=tmp_path / "both.gpkg", polarity="dark")
    ogr.Open(str(tmp_path / "both.gpkg"), 1).CreateLayer("own")
    detect({"il": frames}, outtracks=tmp_path / "both.gpkg", polarity="dark", interval=0.1)
    positions, (line,) = layers(tmp_path / "both.gpkg")
    assert ogr.Open(str(tmp_path / "both.gpkg")).GetLayerCount() == 3
    assert (line["first"], line["last"], line["unit"]) == (1, FRAMES, "m/s")
    assert line["speed"] == pytest.approx(10, rel=0.03) and min(line["heading"], 360 - line["heading"]) < 2
    to_degrees = osr.CoordinateTransformation(system(32631), system(4326))
    for each in positions:
        place = (500000 + 0.25 * (each["row"] + 0.5), 4000000 + 0.5 * (each["col"] + 0.5))
        assert each["shape"].GetPoint_2D() == pytest.approx(place, abs=0.01)
        assert (each["lon"], each["lat"]) == pytest.approx(to_degrees.TransformPoint(*place)[:2], abs=1e-6)


def test_mask_polarity_and_least_speed_choose_the_tracks(tmp_path, random):
    vehicles = [Vehicle(straight((90, 30), 2, 90, FRAMES)), Vehicle(straight((90, 75), 0.8, 270, FRAMES)),
                Vehicle(straight((90, 120), 2, 90, FRAMES), **KINDS["echo"])]
    frames, top = scene(random, vehicles), write(tmp_path / "top.tif", np.uint8(np.indices(SHAPE)[0] < 50))
    for options, expected in [({"polarity": "dark"}, [1, 1, 0]), ({"polarity": "bright"}, [0, 0, 1]),
                              ({"mask": top}, [0, 1, 1]), ({"minspeed": 1}, [1, 0, 1])]:
        log = track(tmp_path, frames, **options)
        assert [round(each["share"]) for each in followed(tmp_path, vehicles)[0]] == expected
    assert "1 track is dropped" in log


def test_threads_and_memory_change_nothing(tmp_path, random):
    frames = scene(random, [Vehicle(straight((90, 30 + 40 * index), 1.5, 90, FRAMES), **looks)
                            for index, looks in enumerate(KINDS.values())], traffic.drift(random, SHAPE, FRAMES))
    inputs, results = store(tmp_path, frames), []
    for threads, ram in (("1", 256), ("3", 2)):
        run("SARTemporalDetection", {**inputs, "register": "true", "ram": ram, "outtracks": tmp_path / "t.gpkg"},
            env={**os.environ, "ITK_GLOBAL_DEFAULT_NUMBER_OF_THREADS": threads})
        results.append([(each["track"], each["shape"].ExportToWkb()) for each in layers(tmp_path / "t.gpkg")[0]])
    assert len(results[0]) > FRAMES and results[0] == results[1]


def test_a_video_gives_the_tracks_of_its_frames(tmp_path, random):
    vehicles, maps = [Vehicle(straight((90, 75), 2, 60, FRAMES))], traffic.drift(random, SHAPE, FRAMES)
    subprocess.run(["ffmpeg", "-v", "error", "-f", "rawvideo", "-pix_fmt", "gray", "-s", "180x150", "-i", "-",
                    "-pix_fmt", "yuv420p", tmp_path / "a:b é.mp4"], check=True,
                   input=np.uint8(np.minimum(60 * scene(random, vehicles, maps), 255)).tobytes())
    run("SARTemporalDetection", {"il": "a:b é.mp4", "register": "true", "outtracks": "tracks.gpkg"}, cwd=tmp_path)
    assert_followed(tmp_path, vehicles, maps)


@pytest.mark.parametrize("polarity", ["dark", "any"])
def test_the_report_plays_the_frames_with_the_tracks(tmp_path, random, polarity):
    vehicle = Vehicle(straight((90, 75), 2, 90, FRAMES))
    track(tmp_path, scene(random, [vehicle]), polarity=polarity, outreport=tmp_path / "report.html")
    shown = browse(tmp_path / "report.html", "--dump-dom")
    played = re.findall(r'>Frame (\d+)</text><circle cx="([\d.]+)"', shown)
    assert len(played) == 50 and shown.count("<polyline fill=\"none\" stroke=\"#ffd400\"") == 1
    assert [float(x) for _, x in played] == pytest.approx([vehicle.path[int(n) - 1, 0] for n, _ in played], abs=4)
    assert pictures((tmp_path / "report.html").read_text())[1].shape == (*SHAPE, 3) and "<script" not in shown


def test_positions_are_scored_frame_by_frame(tmp_path, random):
    vehicle = Vehicle(straight((90, 75), 2, 90, FRAMES))
    track(tmp_path, scene(random, [vehicle]), polarity="dark")
    # The second half of the labels has the right places, 30 frames too early.
    (tmp_path / "truth.csv").write_text("frame,col,row\n" + "".join(
        f"{frame % 30 + 1},{x},{y}\n" for frame, (x, y) in enumerate(vehicle.path)))
    for options, expected in (({}, (60, 30, 30)), ({"select": "frame=7"}, (2, 1, 0))):
        result = grade(tmp_path / "tracks.gpkg", tmp_path / "truth.csv", tolerance=5, **options)
        assert (result["targets"], result["hits"], result["falseobjects"]) == expected


@pytest.mark.parametrize("frames, options, cause", [
    (FRAMES, {}, "-register true"), (FRAMES, {"polarity": "dark"}, "-register true"),
    (11, {"register": "true"}, "at least 12 frames"), (FRAMES, {"outtracks": "t.csv"}, ".gpkg"),
    (FRAMES, {"mincontrast": 1}, "-mincontrast"), (FRAMES, {"interval": 1}, "-pixelsize")])
def test_refusals_name_the_remedy(tmp_path, random, frames, options, cause):
    inputs = store(tmp_path, traffic.video(random, SHAPE, frames, (), traffic.drift(random, SHAPE, frames), 1))
    assert_refused("SARTemporalDetection", {**inputs, "outtracks": "t.gpkg", **options}, cause, tmp_path, cwd=tmp_path,
                   env={**os.environ, "TMPDIR": str(tmp_path)})
