"""Every application gives one result for one scene, however its pixels are stored."""
import re

import numpy as np
import pytest
from osgeo import gdal

from checks import assert_refused
from clutter import amplitude, k_law, speckle
from harness import detect, write
from readers import COMPLEX, DETECTED, READERS, SHAPE


def edited(path, edit):
    dataset = gdal.Open(str(path), gdal.GA_Update)
    for index in range(dataset.RasterCount):
        edit(dataset.GetRasterBand(index + 1), index)
    return path


def packed(path, pixels):
    return edited(write(path, np.int16(4 * pixels - 500)), lambda band, _: (band.SetScale(0.25), band.SetOffset(125)))


def paletted(path, pixels):
    palette = gdal.ColorTable()
    for index in range(256):
        palette.SetColorEntry(index, (255 - index,) * 3)
    return edited(write(path, np.uint8(255 - pixels), options=["PHOTOMETRIC=PALETTE"]),
                  lambda band, _: band.SetColorTable(palette))


def translated(path, pixels, suffix, **options):
    gdal.Translate(str(path.with_suffix(suffix)), str(write(path.with_suffix(".source.tif"), pixels)), **options)
    return path.with_suffix(suffix)


FORMS = {
    "intensity": lambda path, a: write(path, a ** 2),
    "dB": lambda path, a: write(path, 20 * np.log10(a) - 50),
    "1e-6 times": lambda path, a: write(path, a * np.float32(1e-6)),
    "intensity of 1e6 times, Float64": lambda path, a: write(path, (1e6 * np.float64(a)) ** 2),
    "Byte": lambda path, a: write(path, np.uint8(a)),
    "UInt16, big-endian": lambda path, a: write(path, np.uint16(200 * a), options=["ENDIANNESS=BIG"]),
    "scale and offset": packed,
    "paletted": paletted,
    "grey RGB": lambda path, a: translated(path, np.uint8([a, a, a]), ".png"),
}


def parts(pixels):
    return np.array([pixels.real, pixels.imag])


def raw(suffix, driver, swapped=None):
    """`swapped` is a header's suffix, and the edit that declares the other byte order."""
    def store(path, pixels):
        name = translated(path, pixels, suffix, format=driver)
        if swapped:
            np.fromfile(name, np.float32).byteswap().tofile(name)
            header = name.with_suffix(swapped[0])
            text, count = re.subn(swapped[1], swapped[2], header.read_text())
            assert count == 1
            header.write_text(text)
        return name
    return store


COMPLEX_FORMS = {
    "CInt16, big-endian": lambda path, z: translated(path, z, ".tif", outputType=gdal.GDT_CInt16,
                                                     creationOptions=["ENDIANNESS=BIG"]),
    "CFloat64": lambda path, z: write(path, np.complex128(z)),
    "I and Q": lambda path, z: write(path, np.int16(parts(z))),
    "SICD": lambda path, z: translated(path, parts(z), ".ntf", creationOptions=["ISUBCAT=I,Q"]),
    "ENVI": raw(".img", "ENVI"),
    "ENVI, big-endian": raw(".img", "ENVI", (".hdr", "byte order = 0", "byte order = 1")),
    "ISCE": raw(".slc", "ISCE"),
    "ISCE, big-endian": raw(".slc", "ISCE", (".slc.xml", "<value>l</value>", "<value>b</value>")),
    "ROI_PAC": raw(".slc", "ROI_PAC"),
    "1e-6 times": lambda path, z: write(path, z * np.float32(1e-6)),
    "1e6 times": lambda path, z: write(path, z * np.float32(1e6)),
}


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    return {name: reader.result(tmp_path_factory.mktemp(name))[0] for name, reader in READERS.items()}


@pytest.mark.parametrize("name, form", [(name, form) for name in DETECTED for form in FORMS
                                        if name != "stack" or form not in ("paletted", "grey RGB")])
def test_detected_pixels(tmp_path, clean, name, form):
    found, log = DETECTED[name].result(tmp_path, FORMS[form])
    if "intensity" in form and "read as amplitude" in log:
        assert "could as well be intensity" in log
        found = DETECTED[name].result(tmp_path, FORMS[form], inscale="intensity")[0]
    READERS[name].assert_alike(found, clean[name])


@pytest.mark.parametrize("form", COMPLEX_FORMS)
@pytest.mark.parametrize("name", COMPLEX)
def test_complex_pixels(tmp_path, clean, name, form):
    found = COMPLEX[name].result(tmp_path, COMPLEX_FORMS[form])[0]
    gain = float(form.split()[0]) if name == "split" and "times" in form else 1
    READERS[name].assert_alike(found / gain, clean[name])


@pytest.mark.parametrize("name", ["change", "list"])
def test_inputs_of_one_run_may_differ_in_form(tmp_path, clean, name):
    forms = iter([FORMS["Byte"], lambda path, a: write(path, 20 * np.log10(a))] * 6)
    READERS[name].assert_alike(DETECTED[name].result(tmp_path, lambda path, a: next(forms)(path, a))[0], clean[name])


@pytest.mark.parametrize("name", ["imp", "metric", "split"])
def test_two_polarisations_are_no_complex_image(tmp_path, random, name):
    job = COMPLEX[name].job(tmp_path, lambda path, z: write(path, np.abs([z, z[::-1]])))
    assert_refused(COMPLEX[name].application, job, "has no phase", tmp_path)


def test_two_polarisations_that_swing_about_zero_decibels(tmp_path, random):
    decibels = 10 * np.log10([speckle(random, SHAPE, 30) for _ in range(2)])
    path = write(tmp_path / "dual.tif", decibels - np.median(decibels))
    assert "could as well be two polarisations in dB" in detect(path, out=tmp_path / "m.tif")
    edited(path, lambda band, index: band.SetDescription(["VV", "VH"][index]))
    assert_refused("SARGMMDetection", {"input": path, "out": tmp_path / "m.tif"}, "-inscale db", tmp_path)


@pytest.mark.parametrize("make, reading, rival", [
    (lambda random: amplitude(speckle(random, SHAPE)), "amplitude", None),
    (lambda random: np.uint16(90 * amplitude(speckle(random, SHAPE, 4.4))), "amplitude", None),
    (lambda random: speckle(random, SHAPE), "intensity", None),
    (lambda random: np.uint16(1000 * speckle(random, SHAPE)), "intensity", None),
    # Both of these follow Gamma laws of about two looks.
    (lambda random: speckle(random, SHAPE, 2), "amplitude", "intensity"),
    (lambda random: amplitude(k_law(1.5).draw(random, SHAPE)), "amplitude", "intensity"),
    (lambda random: speckle(random, SHAPE, 4.4), "intensity", "amplitude"),
    (lambda random: np.uint16(1000 * speckle(random, SHAPE, 4.4)), "amplitude", "intensity"),
    (lambda random: np.uint8(180 + 30 * np.log10(speckle(random, SHAPE, 2))), "amplitude", "dB"),
])
def test_a_scale_in_doubt_is_warned_of(tmp_path, random, make, reading, rival):
    log = detect(write(tmp_path / "in.tif", make(random)), out=tmp_path / "m.tif")
    assert f"read as {reading}," in log
    assert re.findall(r"WARNING.*could as well be (\w+),.*Set -inscale", log) == [rival] * bool(rival)


def test_a_colour_palette_is_refused(tmp_path):
    palette = gdal.ColorTable()
    palette.CreateColorRamp(0, (0, 0, 255), 255, (255, 0, 0))
    job = DETECTED["gmm"].job(tmp_path, lambda path, a: edited(write(path, np.uint8(a)),
                                                               lambda band, _: band.SetColorTable(palette)))
    assert_refused("SARGMMDetection", job, "colour palette", tmp_path)


def test_one_image_of_a_container_is_not_picked_in_silence(tmp_path, clean):
    def store(path, pixels):
        return translated(path, np.int16([pixels[::-1], pixels]) + 100, ".nc", options="-a_offset -100")

    assert "only the first is used: NETCDF" in DETECTED["gmm"].result(tmp_path, store)[1]
    found, log = DETECTED["gmm"].result(tmp_path, lambda path, pixels: f"{store(path, pixels)}?&sdataidx=1")
    DETECTED["gmm"].assert_alike(found, clean["gmm"])
    assert "only the first" not in log
