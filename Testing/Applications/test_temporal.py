# Modules: Temporal
import resource

import numpy as np
import pytest
from scipy import ndimage

from checks import assert_rate, assert_refused, assert_split_changes_nothing
from clutter import complex_gaussian
from harness import read, read_objects, run, write
from sequences import detect, movers, naive_map, output, paper_case, sequence, store


def assert_rate_holds(scores, rates=(1e-2, 1e-3)):
    assert_rate(scores, rates)


@pytest.mark.parametrize("options", [{}, {"estimator": "published", "length": 7, "gap": 11, "eta": 2}], ids=str)
def test_map_is_equation_4(tmp_path, random, options):
    frames = 1e-12 * sequence(random, (9, 70), frames=60)
    frames[:, 3, 4] = np.nan
    expected = naive_map(frames, options.get("length", 20), options.get("gap", 20), options.get("eta", 10))
    assert np.allclose(output(store(tmp_path, frames), "outmap", **options), expected, 1e-5, 0, equal_nan=True)


def test_smoothed_maps_of_several_lengths_follow_each_other(tmp_path, random):
    frames = sequence(random, (40, 50), frames=30)
    total, count = (ndimage.uniform_filter(each.astype(float), (1, 3, 3), mode="constant")
                    for each in (frames, 1 + 0 * frames))
    expected = np.concatenate([naive_map(total / count, length, length) for length in (5, 10)])
    found = output(store(tmp_path, frames), "outmap", radius=1, length="5,10", out=tmp_path / "mask.tif")
    assert np.allclose(found, expected, 1e-4)


def test_published_score_is_the_scene_wide_z_score(tmp_path, random):
    frames = sequence(random, (48, 72), echoes=movers(random, (48, 72), [-99, 0, -99])[0])
    mapped = naive_map(frames, 20, 20)
    expected = np.maximum((mapped.max(0) - mapped.mean()) / mapped.std(), 0)
    scores = output(store(tmp_path, frames), "outscore", estimator="published", rule="threshold",
                    out=tmp_path / "m.tif")
    assert np.allclose(scores, expected, atol=1e-4)
    assert np.array_equal(read(tmp_path / "m.tif"), scores >= 9) and np.any(scores >= 9)


@pytest.mark.parametrize("cnr, memory, length", [(0, 0, "20"), (10, 0, "10,20,30"), (10, 0.8, "20")])
def test_rate_holds_and_the_neighbourhood_rule_is_far_cleaner(tmp_path, random, cnr, memory, length):
    scores = output(store(tmp_path, sequence(random, (700, 700), cnr, memory=memory)), "outscore", length=length,
                    pfa=1e-3, out=tmp_path / "mask.tif")
    assert_rate_holds(scores, (1e-2, 1e-3, 1e-4))
    assert 50 * np.sum(read(tmp_path / "mask.tif")) <= np.sum(scores >= 3)


def test_rate_holds_where_noise_grows_with_brightness_structures_glint_and_frames_flicker(tmp_path, random):
    level = np.where(np.arange(600) < 300, 1, 5) * np.ones((400, 1))
    frames = level * np.sqrt(random.gamma(8, 1 / 8, (60, 400, 600)))
    frames[:, 250:, :300] = np.sqrt(random.gamma(2, 1 / 2, (60, 150, 300)))
    structures = random.random((400, 600)) < 0.005
    frames[:, structures] = 40 * random.rayleigh(1, (60, np.sum(structures)))
    frames *= 1 + 0.2 * np.sin(np.arange(60) / 6)[:, None, None]
    scores = output(store(tmp_path, frames.astype(np.float32)), "outscore", length=10)
    for part in (scores[:240, :290], scores[:, 310:], scores[260:, :290]):
        assert_rate_holds(part, [1e-2])
    assert np.mean(scores[structures] >= 3) < 0.02


@pytest.mark.parametrize("case", [1, 2])
@pytest.mark.parametrize("estimator", ["calibrated", "published"])
def test_the_papers_cases(tmp_path, case, estimator):
    errors, others = paper_case(tmp_path, case, 1, estimator=estimator)
    assert len(errors) == 5 and others == 0 and max(map(abs, errors)) <= 0.15


@pytest.mark.parametrize("axis, backwards, doppler", [("rows", False, 0), ("columns", True, 0), ("rows", True, 0.23)])
def test_crossing_times_direction_and_speed(tmp_path, random, axis, backwards, doppler):
    echoes, _ = movers(random, (240, 240), np.where(np.arange(50).reshape(5, 10) == 22, 3, -99), doppler=doppler)
    frames = sequence(random, (240, 240), echoes=echoes)[::-1 if backwards else 1]
    turn = (lambda each: each) if axis == "rows" else (lambda each: each.swapaxes(-1, -2))
    times = turn(output(store(tmp_path, turn(frames)), "outtime", azimuth=axis, outvec=tmp_path / "o.csv", interval=0.1,
                        pixelsize="1x5" if axis == "rows" else "5x1"))
    sign, rows = -1 if backwards else 1, np.nonzero(np.isfinite(times[117:124, 60]))[0] - 3
    assert len(rows) >= 4 and np.allclose(times[120 + rows, 60], 50.5 + sign * rows * 55 / 6, atol=2.5)
    (mover,) = read_objects(tmp_path / "o.csv")
    assert mover["direction"] == sign and mover["speed"] == pytest.approx(6 / 55 * 5 / 0.1, rel=0.1)
    assert (mover["first"], mover["last"]) == pytest.approx((np.nanmin(times), np.nanmax(times)), abs=0.06)


def test_only_the_threshold_rule_flags_a_flash_or_a_step(tmp_path, random):
    frames = sequence(random, (200, 200))
    frames[:, 50:58, 50] += 2 * np.sinc((np.arange(100) - 50) / 27)[:, None] ** 2
    frames[50:, 120:128, 50] += 2
    inputs = store(tmp_path, frames)
    flagged = output(inputs, "out", rule="threshold")
    assert np.all(flagged[50:58, 50]) and np.all(flagged[120:128, 50])
    assert not np.any(output(inputs, "out"))


@pytest.mark.parametrize("polarity, expected", [("any", [1, 1]), ("bright", [1, 0]), ("dark", [0, 1])])
def test_polarity_tells_echoes_from_shadows(tmp_path, random, polarity, expected):
    frames = np.sqrt(random.gamma(30, 1 / 30, (60, 100, 100))).astype(np.float32)
    frames[25:32, 50, [30, 70]] *= [1.7, 0.3]
    assert output(store(tmp_path, frames), "out", length=6, rule="threshold", polarity=polarity)[
        50, [30, 70]].tolist() == expected


def test_files_complex_bands_and_one_huge_value_change_nothing(tmp_path, random):
    values = complex_gaussian(random, (50, 60)) + np.stack([complex_gaussian(random, (50, 60)) for _ in range(30)])
    options = {"length": 8, "outscore": tmp_path / "score.tif"}
    expected = output(store(tmp_path, abs(values)), "outscore", length=8)
    files = tuple(write(tmp_path / f"frame {index}.tif", abs(frame)) for index, frame in enumerate(values))
    limit = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
    run("SARTemporalDetection", {"il": files, **options},
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_NOFILE, (40, limit)))
    assert np.array_equal(read(options["outscore"]), expected)
    detect({"il": write(tmp_path / "complex.tif", values)}, **options)
    assert np.allclose(read(options["outscore"]), expected, atol=0.1)
    values[10, 20, 20] = 1e30
    scores = output(store(tmp_path, abs(values)), "outscore", length=8, outmap=tmp_path / "map.tif")
    assert np.all(np.isfinite(read(tmp_path / "map.tif")))
    assert np.corrcoef(scores[30:].flat, expected[30:].flat)[0, 1] > 0.95


@pytest.mark.parametrize("options", [{"pfa": 0.01}, {"estimator": "published", "threshold": 4, "radius": 1},
                                     {"length": "5,10", "radius": 2, "polarity": "dark", "pfa": 0.01}], ids=str)
def test_tiles_and_threads_change_nothing(tmp_path, random, options):
    frames = sequence(random, (200, 200), frames=40, echoes=movers(random, (200, 200), 0, 20, frames=40)[0])
    frames[7, 80:100, 160:180] = np.nan
    assert_split_changes_nothing("SARTemporalDetection", {**store(tmp_path, frames), "length": 8, **options}, tmp_path,
                                 ("out", "outscore", "outtime", "outmap"))


@pytest.mark.parametrize("spoil, options, cause", [
    (lambda frames: frames[:39], {}, "too few frames"),
    (lambda frames: np.stack([np.roll(each, index // 12, 1) for index, each in enumerate(frames)]), {},
     "not registered"),
    (lambda frames: frames[:1].repeat(50, 0), {}, "frames are the same"),
    (lambda frames: frames * np.where(np.arange(50) < 11, np.nan, 1)[:, None, None], {}, "data in 40 frames"),
    (lambda frames: frames[:, :10, :10], {}, "Too few pixels"),
    (lambda frames: frames, {"interval": 0.1}, "-pixelsize"),
    (lambda frames: frames, {"threshold": 7}, "-estimator published"),
    (lambda frames: frames, {"length": "10,2.5"}, "-length"),
    (lambda frames: frames, {"channel": 2}, "are its frames")])
def test_unusable_sequences_are_refused_by_name(tmp_path, random, spoil, options, cause):
    inputs = store(tmp_path, spoil(sequence(random, (100, 100), frames=50)))
    assert_refused("SARTemporalDetection", {**inputs, "out": tmp_path / "out.tif", **options}, cause, tmp_path)


def test_frames_of_unequal_size_are_refused(tmp_path, random):
    files = tuple(write(tmp_path / f"{size}.tif", sequence(random, (size, 60), frames=1)) for size in (60, 61))
    assert_refused("SARTemporalDetection", {"il": files, "out": tmp_path / "out.tif"}, "differ in size", tmp_path)
