# Modules: Video Temporal
import os
import resource
import subprocess

import numpy as np
import pytest
from osgeo import gdal
from scipy import ndimage

import traffic
from checks import assert_rate, assert_refused
from harness import read, run, write
from sequences import movers, output, sequence, store

SHAPE = (200, 240)


def register(folder, inputs, **process):
    return run("SARRegistration", {**inputs, "out": folder / "out.tif", "outcsv": folder / "maps.csv"}, **process)


def steady(random, frames, **motion):
    maps = traffic.drift(random, SHAPE, frames, **motion)
    return traffic.video(random, SHAPE, frames, maps=maps, memory=1), maps


def encode(path, frames, pixels="gray"):
    subprocess.run(["ffmpeg", "-v", "error", "-f", "rawvideo", "-pix_fmt", pixels, "-s", "240x200", "-i", "-", "-c:v",
                    "ffv1", path], input=frames.tobytes(), check=True)
    return path


@pytest.mark.parametrize("frames, motion", [(40, {"turn": 0.4}), (20, {"jitter": 10}), (150, {"turn": 0.7})], ids=str)
def test_frames_that_shift_turn_and_scale_are_aligned_within_a_fifth_of_a_pixel(tmp_path, random, frames, motion):
    raw, maps = steady(random, frames, **motion)
    register(tmp_path, store(tmp_path, raw))
    assert traffic.misalignment(tmp_path / "maps.csv", maps, SHAPE).max() < 0.2
    rows, columns = np.indices(SHAPE)
    places = np.tensordot(maps[-1, :2], [columns, rows, 1 + 0 * rows], 1)[::-1]
    outside = np.maximum(*[abs(place - (side - 1) / 2) - side / 2 for place, side in zip(places, SHAPE)])
    found = read(tmp_path / "out.tif")
    assert np.array_equal(found[0], raw[0]) and np.all(np.isnan(found[-1][outside > 0.3]))
    assert np.corrcoef(found[-1][outside < -0.3],
                       ndimage.map_coordinates(raw[-1], places, mode="nearest")[outside < -0.3])[0, 1] > 0.99


def test_a_border_and_a_caption_do_not_hold_the_alignment_back(tmp_path, random):
    maps = traffic.drift(random, SHAPE, 40)
    raw = traffic.video(random, SHAPE, 40, maps=maps, looks=4)
    raw[:, :15] = raw[:, -15:] = raw[:, :, :15] = raw[:, :, -15:] = 0.05
    raw[:, 100, 40:200] = raw[:, 40:160, 120] = 9
    assert "have a border" in register(tmp_path, store(tmp_path, raw))
    assert traffic.misalignment(tmp_path / "maps.csv", maps, SHAPE).mean(1).max() < 0.2


def test_names_in_the_shells_order_are_warned_of(tmp_path, random):
    files = [write(tmp_path / f"f{index}.tif", frame) for index, frame in enumerate(steady(random, 12)[0])]
    assert ["out of order" in register(tmp_path, {"il": tuple(order)})
            for order in (files, files[::-1], sorted(files))] == [False, False, True]


def test_frames_that_fail_are_named_and_left_out(tmp_path, random):
    raw, maps = steady(random, 30)
    raw[[0, 12, 13]] = steady(random, 3)[0][[0, 1, 2]] * np.array([np.nan, 1, 1])[:, None, None]
    raw[20] = 1
    log = register(tmp_path, store(tmp_path, raw))
    assert "Frames 1, 13-14, 21 cannot be aligned" in log and "aligned to frame 2" in log
    assert np.nonzero(np.isnan(read(tmp_path / "out.tif")).all((1, 2)))[0].tolist() == [0, 12, 13, 20]
    assert np.nanmax(traffic.misalignment(tmp_path / "maps.csv", maps @ np.linalg.inv(maps[1]), SHAPE)) < 0.2


@pytest.mark.parametrize("kind, pixels", [(np.uint8, "gray"), (np.uint16, "gray16le")])
def test_stacks_lists_videos_and_threads_give_the_same(tmp_path, random, kind, pixels):
    raw = kind(np.clip(steady(random, 20)[0] / 5, 0.01, 1) * np.iinfo(kind).max)
    scratch, results = tmp_path / "scratch", []
    scratch.mkdir()
    files = tuple(write(tmp_path / f"{index}.tif", frame, (9, 2, 0, 7, 0, -2), 32631)
                  for index, frame in enumerate(raw))
    stack, video = write(tmp_path / "stack.tif", raw), encode(tmp_path / "v.mkv", raw, pixels)
    for threads, frames in enumerate([stack, video, files]):
        register(tmp_path, {"il": frames}, env={**os.environ, "TMPDIR": str(scratch),
                                                "ITK_GLOBAL_DEFAULT_NUMBER_OF_THREADS": str(threads + 1)})
        results.append(read(tmp_path / "out.tif").tobytes())
    assert len(set(results)) == 1 and not list(scratch.iterdir())
    assert gdal.Open(str(tmp_path / "out.tif")).GetGeoTransform() == (9, 2, 0, 7, 0, -2)


def test_unusable_input_is_refused_by_name(tmp_path, random):
    def refused(frames, cause, **process):
        assert_refused("SARRegistration", {"il": frames, "out": tmp_path / "out.tif"}, cause, tmp_path,
                       **{"env": {**os.environ, "TMPDIR": str(tmp_path)}, **process})

    raw = steady(random, 10)[0]
    whole = encode(tmp_path / "whole.mkv", np.uint8(np.minimum(50 * raw, 255)))
    (tmp_path / "cut.mkv").write_bytes(whole.read_bytes()[:whole.stat().st_size // 2])
    refused(tmp_path / "cut.mkv", "whole video")
    refused((whole, whole), "one video alone")
    refused(write(tmp_path / "one.tif", raw[0]), "one frame")
    refused(write(tmp_path / "noise.tif", random.rayleigh(1, (5, 80, 80))), "same ground")
    refused(write(tmp_path / "cut.tif", np.r_[raw, steady(random, 31)[0]][:, :90, :90]), "Frames 11 to 40 cannot")
    refused(write(tmp_path / "raw.tif", raw), "Set TMPDIR",
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (10 ** 6, 10 ** 6)))


def test_the_kernel_holds_its_rate_on_frames_that_it_registers(tmp_path, random):
    frames = traffic.video(random, (400, 400), 60, maps=traffic.drift(random, (400, 400), 60), memory=0.5)
    scores = output(store(tmp_path, frames), "outscore", register="true", length=10)
    assert np.mean(scores >= 0) > 0.95
    assert_rate(scores[scores >= 0], (1e-2, 1e-3), (0.5, 2), cluster=2)


def test_a_pixel_that_some_frames_lack_is_tested_on_the_others(tmp_path, random):
    echoes, centres = movers(random, (48, 480), 3, lobe=30)
    frames = sequence(random, (480, 480), echoes=np.pad(echoes, ((0, 0), (0, 432), (0, 0))))
    frames[75:, :, :240] = frames[5] = frames[39:, 400:] = np.nan
    scores = output(store(tmp_path, frames), "outscore", out=tmp_path / "mask.tif")
    assert np.all(scores[400:] == -1) and np.all(scores[:400] >= 0)
    assert ndimage.maximum_filter(read(tmp_path / "mask.tif")[:48], (13, 5))[centres].all()
    for part in (scores[60:400, :240], scores[60:400, 240:]):
        assert_rate(part, (1e-2, 1e-3), (0.5, 2))


def test_a_mask_covers_every_file_of_a_list_on_offset_grids(tmp_path, random):
    frames = sequence(random, (70, 70), frames=20)
    files = tuple(write(tmp_path / f"{index}.tif", frame[:, 5 * (index > 0):][:, :65],
                        (5 * (index > 0), 1, 0, 100, 0, -1), 32631) for index, frame in enumerate(frames))
    mask = np.zeros((70, 65), np.uint8)
    mask[:, 20:30] = 1
    run("SARTemporalDetection", {"il": files, "length": 5, "out": tmp_path / "out.tif",
                                 "mask": write(tmp_path / "mask.tif", mask, (0, 1, 0, 100, 0, -1), 32631)})
    assert np.array_equal(read(tmp_path / "out.tif") == 255, mask[:, 5:])


def test_a_lone_mover_on_featureless_ground_is_no_misregistration(tmp_path, random):
    vehicle = traffic.Vehicle(traffic.straight((120, 100), 2, 90, 40), 0.05, (30, 14))
    frames = traffic.video(random, SHAPE, 40, [vehicle], memory=0, texture=0)
    assert output(store(tmp_path, frames), "out", length=5, rule="threshold", polarity="dark")[100, 100:140].any()
