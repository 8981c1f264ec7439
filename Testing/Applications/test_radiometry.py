"""One scene, stored in many ways."""
# Modules: Radiometry
import numpy as np
import pytest
from osgeo import gdal

from clutter import LAWS, amplitude, complex_gaussian, speckle
from harness import detect, read, write


def scores(path, **options):
    log = detect(path, outscore=path.with_name("score.tif"), **options)
    return read(path.with_name("score.tif")), log


def assert_alike(found, expected):
    """Rounding may move a pixel by one step of 1/64 dB, which is 0.4 % of its intensity."""
    assert np.array_equal(found < 0, expected < 0)
    assert np.allclose(found[expected < 15], expected[expected < 15], rtol=0.01, atol=0.005)
    assert np.all(found[expected >= 15] > 14)


FORMS = {
    "intensity": (lambda a: a ** 2, "intensity"),
    "negative dB": (lambda a: 20 * np.log10(a) - 18, "dB"),
    "positive dB": (lambda a: 20 * np.log10(a) + 45, "dB"),
    "dB about zero": (lambda a: 20 * np.log10(a) + 0.4, "dB"),
    "tiny": (lambda a: a * np.float32(1e-12), "amplitude"),
    "huge doubles": (lambda a: a.astype(float) * 1e12, "amplitude"),
}


@pytest.mark.parametrize("estimator", ["calibrated", "published"])
@pytest.mark.parametrize("form", FORMS)
def test_scale_is_recognised_and_changes_nothing(tmp_path, sea, form, estimator):
    convert, name = FORMS[form]
    found, log = scores(write(tmp_path / "other.tif", convert(sea)), estimator=estimator)
    assert f"read as {name}, because" in log
    assert_alike(found, scores(write(tmp_path / "in.tif", sea), estimator=estimator)[0])


@pytest.mark.parametrize("name", [name for name in LAWS if not name.startswith("G0")])
def test_amplitudes_of_any_law_are_taken_for_amplitudes(tmp_path, random, name):
    assert "read as amplitude" in scores(write(tmp_path / "in.tif", amplitude(LAWS[name].draw(random, (400, 400)))))[1]


def test_label_and_option_come_before_the_values(tmp_path, sea):
    path = write(tmp_path / "in.tif", sea)
    dataset = gdal.Open(str(path), gdal.GA_Update)
    dataset.GetRasterBand(1).SetDescription("Sigma0_VV")
    del dataset
    assert 'read as intensity, because the band is labelled "sigma0"' in scores(path)[1]
    assert "read as dB, because -inscale says so" in scores(path, inscale="db")[1]


def test_complex_and_iq_give_the_result_of_the_modulus(tmp_path, random):
    field = np.round(300 * complex_gaussian(random, (300, 300)))
    expected = scores(write(tmp_path / "modulus.tif", np.abs(field)))[0]
    write(tmp_path / "complex.tif", field)
    gdal.Translate(str(tmp_path / "cint16.tif"), str(tmp_path / "complex.tif"), outputType=gdal.GDT_CInt16)
    write(tmp_path / "iq.tif", np.int16([field.real, field.imag]))
    write(tmp_path / "second.tif", np.array([field.T, field]))
    write(tmp_path / "later.tif", np.float32([field.real.T, field.real, field.imag]))
    for name, options in [("complex", {}), ("cint16", {}), ("iq", {}), ("second", {"channel": 2}),
                          ("later", {"channel": 2, "inscale": "iq"})]:
        found, log = scores(tmp_path / f"{name}.tif", **options)
        assert "read as complex" in log
        assert_alike(found, expected)


def test_two_polarisations_are_not_taken_for_iq(tmp_path, sea):
    path = write(tmp_path / "dual.tif", np.array([sea, sea[::-1]]))
    first, log = scores(path)
    assert "only the first is used" in log
    assert np.array_equal(first, scores(write(tmp_path / "a.tif", sea))[0])
    assert np.array_equal(scores(path, channel=2)[0], scores(write(tmp_path / "b.tif", sea[::-1]))[0])


def test_declared_scale_and_offset_are_applied(tmp_path, sea):
    stored = np.round((20 * np.log10(sea) + 40) * 100).astype(np.uint16)
    dataset = gdal.Open(str(write(tmp_path / "packed.tif", stored)), gdal.GA_Update)
    dataset.GetRasterBand(1).SetScale(0.01)
    dataset.GetRasterBand(1).SetOffset(-60)
    del dataset
    assert_alike(scores(tmp_path / "packed.tif")[0], scores(write(tmp_path / "db.tif", stored * 0.01 - 60))[0])


def test_every_way_to_mark_a_gap_gives_one_result(tmp_path, sea):
    rows, columns = np.indices(sea.shape)
    gap = (columns < 40 + rows / 5) | (rows > 380)
    expected = scores(write(tmp_path / "nan.tif", np.where(gap, np.nan, sea)))[0]
    assert np.array_equal(expected < 0, gap)
    for value, declared, options in [(np.inf, None, {}), (-9999, None, {}), (-32768, None, {}), (-1, None, {}),
                                     (0, None, {}), (0, 0, {}), (77, 77, {}),
                                     (-3.4028234663852886e38, -3.4028234663852886e38, {}),
                                     (1e6, None, {"nodata": "1e6"}), (-1, 5, {"nodata": -1})]:
        path = write(tmp_path / "in.tif", np.where(gap, np.float32(value), sea), nodata=declared)
        assert np.array_equal(scores(path, **options)[0], expected), value

    dataset = gdal.Open(str(write(tmp_path / "masked.tif", sea)), gdal.GA_Update)
    dataset.CreateMaskBand(gdal.GMF_PER_DATASET)
    dataset.GetRasterBand(1).GetMaskBand().WriteArray(np.uint8(~gap) * 255)
    del dataset
    assert np.array_equal(scores(tmp_path / "masked.tif")[0], expected)


def test_zeros_are_data_if_scattered_or_if_nodata_is_none(tmp_path, random):
    counts = np.uint8(3 * amplitude(speckle(random, (300, 300))))
    assert np.mean(counts == 0) > 0.1
    assert scores(write(tmp_path / "dark.tif", counts))[0].min() >= 0
    counts[:, :50] = 0
    assert scores(write(tmp_path / "border.tif", counts, nodata=0), nodata="none")[0].min() >= 0


def test_a_pixel_with_an_empty_ring_is_not_tested(tmp_path, sea):
    sea[150:290, 150:290] = np.nan
    sea[220, 220] = 50
    assert scores(write(tmp_path / "in.tif", sea))[0][220, 220] == -1


def test_clipping_below_the_threshold_is_warned_of(tmp_path, sea):
    for gain, warned in [(30, False), (130, True)]:
        log = scores(write(tmp_path / "in.tif", np.uint8(np.minimum(gain * sea + 0.5, 255))))[1]
        assert ("pixels are clipped" in log) == warned


@pytest.mark.parametrize("gain", range(30, 75, 8))
def test_a_small_clipped_ship_is_found_or_warned_of(tmp_path, random, gain):
    """It lies on a brighter part of the sea, and between the rows that a large scene is probed on."""
    pixels = gain * amplitude(speckle(random, (400, 400), 1)) * np.linspace(0.8, 1.2, 400)
    pixels[201:204, 330:333] = 255
    score, log = scores(write(tmp_path / "in.tif", np.uint8(np.minimum(pixels + 0.5, 255))))
    assert score[202, 331] >= 9 or "pixels are clipped" in log


@pytest.mark.parametrize("floor", [1e-3, 1e-9])
def test_a_floor_left_by_noise_removal_is_read_as_zero(tmp_path, sea, floor):
    denoised = sea ** 2 - np.linspace(0.3, 1, sea.shape[1], dtype=np.float32)
    expected = scores(write(tmp_path / "zero.tif", np.where(denoised > floor, denoised, np.float32(0))),
                      inscale="intensity", nodata="none")[0]
    assert np.array_equal(scores(write(tmp_path / "floor.tif", np.maximum(denoised, np.float32(floor))))[0], expected)


def test_a_spread_that_no_radar_gives_is_warned_of(tmp_path, sea):
    assert "as no radar image does" in scores(write(tmp_path / "in.tif", sea ** 20), inscale="amplitude")[1]
