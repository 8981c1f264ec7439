"""Missing, broken and degenerate pixels, in every application."""
import numpy as np
import pytest
from osgeo import gdal
from scipy import ndimage, stats

from harness import attempt, failures, write
from readers import DETECTED, READERS, SHAPE, TARGET

ROWS, COLUMNS = np.indices(SHAPE)
# As in a Sentinel-1 product: slanted, and of a width that jumps from one band of rows to the next.
GAP = (COLUMNS < 9 + ROWS / 6 + 7 * (ROWS // 20 % 2)) | (ROWS > 182 - COLUMNS / 40)


def filled(value, **options):
    return lambda path, pixels: write(path, np.where(GAP, pixels.dtype.type(value), pixels), **options)


def with_alpha(path, pixels):
    """As gdalwarp -dstalpha makes it. A complex image goes as I and Q."""
    bands = [pixels.real, pixels.imag] if np.iscomplexobj(pixels) else list(pixels.reshape(-1, *SHAPE))
    dataset = gdal.Open(str(write(path, np.float32([*bands, 255 * ~GAP]), nodata=-9999)), gdal.GA_Update)
    dataset.GetRasterBand(dataset.RasterCount).SetColorInterpretation(gdal.GCI_AlphaBand)
    return path


def with_mask_band(path, pixels):
    dataset = gdal.Open(str(write(path, pixels)), gdal.GA_Update)
    dataset.CreateMaskBand(gdal.GMF_PER_DATASET)
    dataset.GetRasterBand(1).GetMaskBand().WriteArray(np.uint8(~GAP) * 255)
    return path


MARKS = {"zero": filled(0), "-9999": filled(-9999), "+inf": filled(np.inf), "-inf": filled(-np.inf),
         "declared": filled(1e5, nodata=1e5), "alpha": with_alpha, "mask band": with_mask_band}


@pytest.fixture(scope="module")
def with_nan(tmp_path_factory):
    return {name: reader.result(tmp_path_factory.mktemp(name), filled(np.nan))[0] for name, reader in READERS.items()}


@pytest.mark.parametrize("mark", MARKS)
@pytest.mark.parametrize("name", [name for name in READERS if name not in ("looks", "slc")])
def test_every_mark_of_a_gap_gives_one_result(tmp_path, with_nan, name, mark):
    READERS[name].assert_alike(READERS[name].result(tmp_path, MARKS[mark])[0], with_nan[name])


@pytest.mark.parametrize("name, options", [
    *[(name, {}) for name, reader in READERS.items() if reader.is_detector],
    *[("cfar", {"method": method}) for method in ("so", "os", "gaussian", "weibull", "k")], ("change", {"radius": 2})])
def test_no_line_of_detections_runs_along_a_zero_border(tmp_path, name, options):
    score = READERS[name].result(tmp_path, filled(0), **options)[0]
    assert np.array_equal(np.isnan(score), GAP) and score[TARGET] > 6
    edge = ndimage.binary_dilation(GAP, iterations=3) & ~GAP
    rate = max(np.mean(score[~GAP & ~edge] >= 2), 0.01)
    # Windows and oversampling tie up to nine pixels together.
    assert np.count_nonzero(score[edge] >= 2) <= 9 * stats.binom.isf(1e-4, edge.sum() // 9, rate)


@pytest.mark.parametrize("name", [name for name in DETECTED if name != "fit"])
@pytest.mark.parametrize("form", ["dark bytes", "noise removed"])
def test_scattered_zeros_and_negative_powers_are_data(tmp_path, name, form):
    def store(path, pixels):
        return write(path, np.uint8(np.maximum(pixels - 29, 0)) if form == "dark bytes" else pixels ** 2 - 30 ** 2)

    assert np.mean(DETECTED[name].images()[0] < 30) > 0.1
    result = DETECTED[name].result(tmp_path, store)[0]
    assert np.all(result >= 0)
    assert not DETECTED[name].is_detector or result[TARGET] > np.quantile(result, 0.999)


@pytest.mark.parametrize("value", [1e12, 3e38])
@pytest.mark.parametrize("name, options", [
    *[(name, {}) for name in READERS if name not in ("fit", "list", "slc")], ("stack", {"estimator": "published"}),
    ("imp", {"estimator": "published", "censor": 0, "law": "chi2"}),
    ("change", {"estimator": "published"}), ("cfar", {"method": "gaussian"})])
def test_one_extreme_pixel_spoils_only_its_surroundings(tmp_path, name, options, value):
    def spiked(path, pixels):
        pixels.reshape(-1, *SHAPE)[0, 5, 7] = value
        return write(path, pixels)

    expected, found = (READERS[name].result(tmp_path, store, **options)[0][:, 130:] for store in (write, spiked))
    # The scene's statistics lose the pixel's cell, and a sample of 4096 pixels less moves them by a few per cent.
    READERS[name].assert_alike(found, expected, 0.05)


DEGENERATE = {
    "constant": lambda pixels: pixels * 0 + 7,
    "all zero": lambda pixels: pixels * 0,
    "all no-data": lambda pixels: pixels * np.nan,
    "1 x 1": lambda pixels: pixels[..., :1, :1],
}


@pytest.mark.parametrize("kind", DEGENERATE)
@pytest.mark.parametrize("name", [name for name in READERS if name not in ("list", "slc")])
def test_an_image_without_clutter_is_refused_with_a_remedy(tmp_path, name, kind):
    reader = READERS[name]
    result = attempt(reader.application, reader.job(tmp_path, lambda path, a: write(path, DEGENERATE[kind](a))))
    assert result.returncode == 1 and not reader.target(tmp_path).exists(), result.stdout
    (message,) = failures(result.stdout)
    assert any(f". {verb} " in message for verb in ("Check", "Use", "Give")), message


@pytest.mark.parametrize("name", [name for name, reader in READERS.items() if reader.is_detector])
def test_an_image_smaller_than_the_window(tmp_path, name):
    part = np.s_[..., TARGET[0] - 30:TARGET[0] + 30, TARGET[1] - 30:TARGET[1] + 30]
    score = READERS[name].result(tmp_path, lambda path, pixels: write(path, pixels[part]))[0]
    assert score[30, 30] > 9 and np.nanmin(score) >= 0
    assert np.mean(score >= 2) < 0.03


@pytest.mark.parametrize("name", [name for name, reader in DETECTED.items() if reader.is_detector])
def test_a_saturated_area_gives_no_detection_inside(tmp_path, name):
    score = DETECTED[name].result(tmp_path, lambda path, a: write(path, np.uint8(np.where(COLUMNS < 80, 255, a))),
                                  **DETECTED[name].keeping_land)[0]
    assert score[:, :25].max() < 3 and score[TARGET] > 9


@pytest.mark.parametrize("name", ["gmm", "cfar", "change", "imp"])
def test_a_pixel_with_an_empty_ring_is_not_tested(tmp_path, name):
    lonely = (np.maximum(abs(ROWS - 60), abs(COLUMNS - 60)) - 1) % 1000 < 20
    score = READERS[name].result(tmp_path, lambda path, a: write(path, np.where(lonely, np.nan, a)), window=31)[0]
    assert np.isnan(score[60, 60]) and np.count_nonzero(np.isnan(score)) == 41 ** 2
