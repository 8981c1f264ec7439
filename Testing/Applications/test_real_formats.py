"""Real files of the other product formats."""
# Modules: Products
import re

import h5py
import numpy as np
import pytest
from osgeo import gdal

from checks import assert_refused
from harness import DATA, detect, read, read_objects, run, write
from sentinel import metres

pytestmark = pytest.mark.skipif(DATA is None, reason="SARDetection_DATA_DIR is not set")


def strongest(image, folder, **options):
    log = run("SARCFARDetection", {"input": image, "outvec": folder / "objects.csv", **options})
    return max(read_objects(folder / "objects.csv"), key=lambda each: each["peak"]), log


def test_the_tank_of_an_mstar_chip(tmp_path):
    chip = DATA / "formats/mstar/T72_HB03787.015"
    tank, _ = strongest(chip, tmp_path)
    amplitudes = np.frombuffer(chip.read_bytes()[-8 * 128 ** 2:], ">f4")[:128 ** 2]
    assert (tank["col"], tank["row"], tank["unit"]) == (pytest.approx(64, abs=6), pytest.approx(64, abs=6), "m")
    assert tank["peak"] == pytest.approx(amplitudes.max(), rel=1e-5)
    (tmp_path / "cut.015").write_bytes(chip.read_bytes()[:-4])
    assert_refused("SARCFARDetection", {"input": tmp_path / "cut.015", "out": tmp_path / "o.tif"}, "cut.015", tmp_path)


def test_a_surveyed_reflector_in_nisars_layout(tmp_path):
    image = DATA / "formats/nisar/calib_RSLC_ALPSRP025826990_RIO_BRANCO_CR.h5"
    reflector, _ = strongest(image, tmp_path, height=0, merge=0, pfa=1e-30)
    assert (reflector["col"], reflector["row"]) == (pytest.approx(25, abs=1), pytest.approx(50, abs=1))
    # The survey is that in the tests of ISCE3. A pixel is 24 m wide on the ground.
    assert metres((reflector["lon"], reflector["lat"]), (-68.17282169, -9.71311741)) < 15


def test_an_airborne_image_in_nisars_layout_is_its_array(tmp_path):
    image = DATA / "formats/nisar/SanAnd_129.h5"
    with h5py.File(image) as file:
        write(tmp_path / "plain.tif", file["science/LSAR/SLC/swaths/frequencyB/HH"][:])
    detect(tmp_path / "plain.tif", outscore=tmp_path / "expected.tif")
    detect(image, swath="B", outscore=tmp_path / "score.tif")
    assert np.array_equal(read(tmp_path / "score.tif"), read(tmp_path / "expected.tif"))


def test_opera_rtc_is_power(tmp_path):
    image = min((DATA / "opera-rtc").glob("*.tif"))
    brightest, log = strongest(image, tmp_path, pfa=1e-3)
    assert "intensity, because the product says so" in log and "guess" not in log
    assert brightest["peak"] == pytest.approx(np.nanmax(read(image)) ** 0.5, rel=1e-5)


def test_a_sicd_meets_its_own_centre_point(tmp_path):
    image = DATA / "formats/cropped_sicd_120.nitf"
    text = image.read_bytes().decode("latin-1")

    def number(*path):
        return float(re.search(".*?".join(f"<{name}>" for name in path) + "([^<]*)", text, re.DOTALL)[1])

    run("SARCFARDetection", {"input": image, "out": tmp_path / "mask.tif", "window": 5, "guard": 1, "looks": 1})
    spline = gdal.Transformer(gdal.Open(str(tmp_path / "mask.tif")), None, ["METHOD=GCP_POLYNOMIAL", "ORDER=2"])
    place = spline.TransformPoint(0, number("SCPPixel", "Col") - number("FirstCol") + 0.5,
                                  number("SCPPixel", "Row") - number("FirstRow") + 0.5)[1]
    assert metres(place, (number("SCP", "Lon"), number("SCP", "Lat"))) < 1
