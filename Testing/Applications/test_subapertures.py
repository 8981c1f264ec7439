# Modules: Temporal
import re

import numpy as np
import pytest

from checks import assert_refused, assert_split_changes_nothing
from clutter import complex_gaussian
from harness import gdal, read, read_objects, run, simulate, write
from sequences import detect


def weighted(field, centroid=0.3, bandwidth=0.8, hamming=0.7):
    """Along the columns, with a Hamming weight."""
    offsets = (np.fft.fftfreq(len(field)) - centroid + 0.5) % 1 - 0.5
    weights = (hamming + (1 - hamming) * np.cos(2 * np.pi * offsets / bandwidth)) * (abs(offsets) < bandwidth / 2)
    return np.fft.ifft(np.fft.fft(field, axis=0) * weights[:, None], axis=0).astype(np.complex64)


def split(folder, image, transform=None, **options):
    log = run("SARSubapertures", {"input": write(folder / "slc.tif", image, transform, transform and 32631),
                                  "out": folder / "frames.tif", **options})
    return read(folder / "frames.tif"), log


@pytest.mark.parametrize("overlap, correlation", [(0, 0), (0.5, (0.375 / 0.844) ** 2)])
def test_frames_are_equally_bright_and_share_only_their_overlap(tmp_path, random, overlap, correlation):
    # Two bands share 0.375 of a width, and one holds 0.844, since their edges are soft.
    image = weighted(complex_gaussian(random, (4000, 200)))
    frames, log = split(tmp_path, image, frames=10, overlap=overlap)
    assert tuple(map(float, re.search(r"centroid: (\S+) .*Bandwidth: (\S+)", log).groups())) == pytest.approx(
        (0.3, 0.8), abs=0.01)
    powers = frames[:, 10:-10] ** 2
    assert np.allclose(powers.mean((1, 2)) / np.mean(abs(image) ** 2), 1, atol=0.03)
    assert np.corrcoef(powers[4].flat, powers[5].flat)[0, 1] == pytest.approx(correlation, abs=0.03)
    assert ("correlated" in log) == (overlap > 0)


def test_a_strong_weight_is_undone_to_its_edges_and_no_data_darkens_nothing(tmp_path, random):
    image = weighted(complex_gaussian(random, (8000, 100)), hamming=0.54)
    image[:, :7] = np.nan
    frames, log = split(tmp_path, image, frames=10, looks=20)
    assert float(re.search(r"Bandwidth: (\S+)", log)[1]) == pytest.approx(0.8, abs=0.02)
    powers = frames[:, 10:-10] ** 2 / np.nanmean(abs(image) ** 2)
    assert np.allclose(powers.mean((0, 1)), 1, atol=0.03) and np.allclose(powers.mean((1, 2)), 1, atol=0.06)


def test_a_point_keeps_its_place_on_the_ground_along_either_axis(tmp_path, random):
    field = complex_gaussian(random, (3000, 90))
    field[1151, 40] = 3000
    frames, _ = split(tmp_path, weighted(field), (500000, 2, 0, 6000000, 0, -1), frames=10, looks=3)
    transform = gdal.Open(str(tmp_path / "frames.tif")).GetGeoTransform()
    for power in frames[:, :, 13] ** 2:
        row = np.average(np.arange(len(power)), weights=power ** 2)
        assert gdal.ApplyGeoTransform(transform, 13.5, row + 0.5) == pytest.approx((500081, 5998848.5), abs=0.3)
    turned, _ = split(tmp_path, weighted(field).T, frames=10, looks=3, azimuth="columns")
    assert np.allclose(turned.swapaxes(1, 2), frames, rtol=0.01, atol=0.02)


def test_movers_of_a_staring_image_are_found_with_their_speed(tmp_path):
    simulate(scene="staring", out=tmp_path / "slc.tif", outtruth=tmp_path / "truth.csv", width=200, height=8000,
             pixelsize=0.3, targets=5, scr=35, centroid=0.2, speeds="10 -12 14 16 -18")
    run("SARSubapertures", {"input": tmp_path / "slc.tif", "out": tmp_path / "frames.tif"})
    detect({"il": tmp_path / "frames.tif"}, outvec=tmp_path / "movers.csv", interval=0.07, subapertures="true")
    found = sorted(read_objects(tmp_path / "movers.csv"), key=lambda each: each["col"])
    assert len(found) == 5
    for mover, truth in zip(found, read_objects(tmp_path / "truth.csv")):
        assert mover["direction"] * mover["speed"] == pytest.approx(truth["speed"], rel=0.15)
        assert (mover["lon"], mover["lat"]) == pytest.approx((truth["lon"], truth["lat"]), abs=3e-4)


def test_tiles_and_threads_change_nothing(tmp_path, random):
    image = weighted(complex_gaussian(random, (1500, 400)))
    image[300:500, :100] = np.nan
    options = {"input": write(tmp_path / "slc.tif", image), "frames": 6, "looks": 2}
    assert_split_changes_nothing("SARSubapertures", options, tmp_path, ["out"], objects=False)
    assert np.array_equal(np.isnan(read(tmp_path / "out.tif")[0]), np.isnan(image[1::3, ::2]))


@pytest.mark.parametrize("spoil, cause", [
    (lambda image: image * np.exp(0.02j * np.arange(600) ** 2)[:, None], "TOPS"),
    (abs, "real-valued"), (lambda image: image[:40], "fewer frames"), (lambda image: 0 * image, "no echo")])
def test_unusable_images_are_refused_by_name(tmp_path, random, spoil, cause):
    image = write(tmp_path / "slc.tif", spoil(weighted(complex_gaussian(random, (600, 200)))))
    assert_refused("SARSubapertures", {"input": image, "frames": 20, "out": tmp_path / "out.tif"}, cause, tmp_path)
