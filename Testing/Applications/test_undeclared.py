"""Fill, noise and scales that nothing in the file declares."""
# Modules: Radiometry
import numpy as np
import pytest
from osgeo import gdal

import sequences
from checks import assert_rate, assert_refused, assert_split_changes_nothing
from clutter import amplitude, speckle
from harness import detect, read, read_objects, run, write

ROWS, COLUMNS = np.indices((400, 500))
SHIPS = [(300, 100), (100, 300)]


def search(folder, pixels, **options):
    """The objects' centres, the pixels that were not tested, and the log."""
    log = detect(write(folder / "in.tif", pixels), outvec=folder / "ships.csv", out=folder / "mask.tif", **options)
    centres = [(each["col"], each["row"]) for each in read_objects(folder / "ships.csv")]
    return centres, read(folder / "mask.tif") == 255, log


@pytest.mark.parametrize("share", [0.001, 0.1])
def test_scattered_holes_of_zero_decibels_are_no_targets(tmp_path, sea, share):
    decibels = np.where(sea < np.quantile(sea, share), 0, 20 * np.log10(sea) - 24)
    ships, untested, log = search(tmp_path, decibels)
    assert ships == SHIPS and not untested.any() and "exactly 0 dB" in log


@pytest.mark.parametrize("slope, thickness", [(0, 1), (0.2, 1), (0.1, 6), (1, 2), (-0.8, 12), (7, 7)])
def test_a_slanted_gap_of_zero_decibels_is_fill(tmp_path, sea, slope, thickness):
    offset = ROWS - 200 - slope * (COLUMNS - 200)
    gap = (offset >= 0) & (offset < thickness)
    # The gap is brighter than the sea, so it must be left out or be read as no echo.
    assert search(tmp_path, np.where(gap, 0, 20 * np.log10(sea) - 24))[0] == SHIPS
    assert_split_changes_nothing("SARGMMDetection", {"input": tmp_path / "in.tif"}, tmp_path)


def test_a_wedge_of_zero_decibels_is_fill_to_its_tip(tmp_path, sea):
    wedge = (ROWS < 60 - COLUMNS / 5) | (COLUMNS > 560 - ROWS / 4)
    assert np.array_equal(search(tmp_path, np.where(wedge, 0, 20 * np.log10(sea) - 24))[1], wedge)


@pytest.mark.parametrize("slope, length", [(0, 40), (1, 40), (0.3, 200)])
def test_ships_that_are_clipped_at_zero_decibels_stay(tmp_path, sea, slope, length):
    sea[(abs(ROWS - 220 - slope * (COLUMNS - 250)) < 2) & (abs(COLUMNS - 250) < length / 2)] = 20
    ships, untested, _ = search(tmp_path, np.minimum(20 * np.log10(sea) - 18, 0), guard=81)
    # Of a line that no ship is as long as, the ends stay.
    assert set(SHIPS) < set(ships) and untested.any() == (length == 200)


def test_decibels_under_the_name_of_a_power(tmp_path, sea):
    image = write(tmp_path / "OPERA_L2_RTC-S1_T009_v1.0_VH.tif", 20 * np.log10(sea) - 20)
    log = detect(image, outvec=tmp_path / "ships.csv")
    assert "is read as dB" in log and "guess" in log and len(read_objects(tmp_path / "ships.csv")) == 2


@pytest.mark.parametrize("factor, level", [(10, -20), (100, -20), (100, -7), (100, 0)])
def test_decibels_times_a_factor(tmp_path, sea, factor, level):
    ships, _, log = search(tmp_path, np.int16(np.round(factor * (20 * np.log10(sea) + level))))
    assert ships == SHIPS and f"{factor} times dB" in log
    assert read_objects(tmp_path / "ships.csv")[1]["peak"] == pytest.approx(20 * 10 ** (level / 20), rel=0.01)


@pytest.mark.parametrize("looks", [1, 4])
def test_whole_decibels_keep_the_rate(tmp_path, random, looks):
    decibels = np.round(10 * np.log10(speckle(random, (1000, 1000), looks) * np.geomspace(0.005, 0.02, 1000)))
    detect(write(tmp_path / "in.tif", np.int16(decibels)), outscore=tmp_path / "score.tif")
    assert_rate(read(tmp_path / "score.tif"))


@pytest.mark.parametrize("looks, echo", [(4, 1), (1, 2)])
def test_intensity_that_was_clipped_at_zero(tmp_path, random, looks, echo):
    power = np.float32(np.maximum((1 + echo) * speckle(random, (400, 500), looks) - 1, 0))
    assert "is read as intensity" in search(tmp_path, power)[2]
    assert "is read as amplitude" in search(tmp_path, np.sqrt(power))[2]


def test_textured_sigma_nought_is_taken_for_intensity(tmp_path, random):
    power = 0.05 * speckle(random, (400, 500), 4) * random.gamma(5, 1 / 5, (400, 500))
    assert "is read as intensity" in search(tmp_path, np.float32(power))[2]


def test_signed_bytes_are_their_values(tmp_path, sea):
    decibels = np.int8(np.round(20 * np.log10(sea) - 18))
    detect(write(tmp_path / "wide.tif", np.int16(decibels)), outscore=tmp_path / "expected.tif")
    detect(write(tmp_path / "in.tif", decibels.view(np.uint8), options=["PIXELTYPE=SIGNEDBYTE"]),
           outscore=tmp_path / "score.tif")
    assert np.array_equal(read(tmp_path / "score.tif"), read(tmp_path / "expected.tif"))


def test_a_band_that_was_never_written_is_empty(tmp_path, sea):
    dataset = gdal.GetDriverByName("GTiff").Create(str(tmp_path / "in.tif"), 500, 400, 2, gdal.GDT_Float32,
                                                   ["SPARSE_OK=YES", "INTERLEAVE=BAND", "BLOCKYSIZE=400"])
    dataset.GetRasterBand(2).WriteArray(sea)
    del dataset
    assert_refused("SARGMMDetection", {"input": tmp_path / "in.tif", "out": tmp_path / "o.tif"}, "No pixel", tmp_path)


@pytest.mark.parametrize("turns", range(4))
def test_border_noise_is_left_out_on_any_side(tmp_path, random, sea, turns):
    edge = np.where(ROWS < 203, 70, 78)
    noise = (1 + 7 * (COLUMNS / edge) ** 4) * amplitude(speckle(random, sea.shape)) * random.lognormal(0, 0.4, (400, 1))
    counts = np.where(COLUMNS < 20, 0, np.where(COLUMNS < edge, noise, 70 * sea))
    ships, untested, log = search(tmp_path, np.rot90(np.uint16(np.round(counts)), turns))
    untested = np.rot90(untested, -turns)
    assert len(ships) == 2 and "border noise" in log
    assert untested[COLUMNS < edge].all() and not untested[:, 78:].any()


@pytest.mark.parametrize("bends, darkness, has_ship", [(0, 18, False), (0, 28, True), (30, 28, False)])
def test_a_calm_sea_along_the_edge_is_no_border_noise(tmp_path, sea, bends, darkness, has_ship):
    sea[COLUMNS < 70 + bends * np.sin(ROWS / 40)] /= 10 ** (darkness / 20)
    sea[200, 10] = 10 ** (1 - darkness / 20) if has_ship else sea[200, 10]
    ships, untested, _ = search(tmp_path, sea)
    assert not untested[200, 10] and ((10, 200) in ships) == has_ship


def test_border_noise_in_one_pass_is_no_change(tmp_path, random, sea):
    before = amplitude(speckle(random, sea.shape, 4))
    before[:, :60] *= 0.03
    run("SARChangeDetection", {"in1": write(tmp_path / "before.tif", before), "in2": write(tmp_path / "after.tif", sea),
                               "outvec": tmp_path / "new.csv"})
    assert [(round(each["col"]), round(each["row"])) for each in read_objects(tmp_path / "new.csv")] == SHIPS


def test_a_straight_coast_that_is_masked_is_no_border_noise(tmp_path, sea):
    sea[:, :150] /= 30
    _, untested, _ = search(tmp_path, sea, mask=write(tmp_path / "land.tif", np.uint8(COLUMNS >= 150)))
    assert np.array_equal(untested, COLUMNS >= 150)


@pytest.mark.parametrize("counts", [2, 10])
def test_frames_whose_noise_is_lost_in_rounding_are_warned_of(tmp_path, random, counts):
    frames = np.round(counts * 10 * sequences.sequence(random, (128, 128), 20, frames=50))
    log = sequences.detect(sequences.store(tmp_path, frames), out=tmp_path / "mask.tif")
    assert ("rounded so coarsely" in log) == (counts == 2)
