"""AFRL's Gotcha phase history, as .mat files and as CPHD."""
# Modules: BackProjection PhaseHistory
import numpy as np
import pytest

from checks import assert_refused
from echoes import GOTCHA_WIDTHS, Image, form, gotcha
from harness import DATA, read, run

pytestmark = pytest.mark.skipif(DATA is None, reason="SARDetection_DATA_DIR is not set")


@pytest.mark.parametrize("name", ["pass1-cf8.cphd", "pass1-ci4.cphd", "mat"])
def test_scatterers_widths_and_the_exact_sum(tmp_path, name):
    source, channel, height, scatterers = gotcha(DATA, name)
    assert "WARNING" not in form(source, tmp_path / "image.tif")
    image = Image(tmp_path / "image.tif", height)
    assert image.error(channel) < -35 and np.isfinite(image.pixels).all()
    for each in scatterers:
        found = image.response(each["position"])
        assert found["miss"] < 0.05 and abs(found["value"]) == pytest.approx(each["amplitude"], rel=0.01)
        assert np.allclose(found["widths"], [each["width_3db_ground_range_m"], each["width_3db_cross_range_m"]],
                           rtol=0.01)
        if each["strongest_neighbour_db"] < -10:
            assert np.allclose(found["widths"], GOTCHA_WIDTHS, rtol=0.05)


@pytest.mark.parametrize("source", ["pass1-ci4.cphd", ""])
def test_the_image_needs_no_options_further_on(tmp_path, source):
    form(DATA / "gotcha" / source, tmp_path / "image.tif")
    log = run("SARResolvability", {"input": tmp_path / "image.tif", "out": tmp_path / "map.tif"})
    assert "is 0.305" in log and "and 0.283" in log
    run("SARSubapertures", {"input": tmp_path / "image.tif", "out": tmp_path / "frames.tif"})
    assert len(read(tmp_path / "frames.tif")) == (40 if source else 48)


def test_files_out_of_order_are_refused(tmp_path):
    files = sorted((DATA / "gotcha").glob("*.mat"))
    for order in [(files[1], files[0]), (files[0], files[0])]:
        assert_refused("SARBackProjection", {"input": order, "out": tmp_path / "i.tif"}, "does not go on", tmp_path)
