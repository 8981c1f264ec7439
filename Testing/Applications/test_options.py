"""Every number of every application is read strictly, and no text or locale changes a result."""
import os
import re
import subprocess
from xml.etree import ElementTree

import pytest

from checks import assert_refused
from examples import APPLICATIONS, assert_same_outputs, example_of, is_output, make_inputs, outputs_in
from harness import BUILD, detect, read_objects, run, write

# Options that several applications take from one piece of code are tried in the first that has them.
NUMBERS = {}
for each in sorted(APPLICATIONS, key=lambda name: name != "SARGMMDetection"):
    descriptor = (BUILD / "share/sardetection/applications" / f"{each}.txt").read_text()
    for key, label in re.findall(r"QgsProcessingParameterString\|(\w+)\|([^|]*)", descriptor):
        NUMBERS.setdefault((key, label), each)
CASES = [(application, key) for (key, _), application in NUMBERS.items()]
BAD = ["abc", "nan", "1e-3x", "0,001", "-1e400", "", "0x10", "inf"]


@pytest.fixture(scope="module")
def inputs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("inputs")
    make_inputs(folder)
    return folder


def test_the_numbers_are_found():
    assert len(CASES) > 80


@pytest.mark.parametrize("application, key", CASES)
def test_no_number_takes_what_is_none(inputs, tmp_path, application, key):
    text = "1e-3x" if key == "nodata" else BAD[CASES.index((application, key)) % len(BAD)] or "1..2"
    options = {**outputs_in(tmp_path / "out", example_of(application, inputs)), key: text}
    assert_refused(application, options, f"-{key}", tmp_path / "out")


@pytest.mark.parametrize("key, text", [("maskinvert", "perhaps"), ("inscale", "decibel"), ("windw", 41)])
def test_unknown_words_are_refused(tmp_path, sea, key, text):
    with pytest.raises(RuntimeError, match=f"{key}|{text}"):
        detect(write(tmp_path / "in.tif", sea), out=tmp_path / "m.tif", **{key: text})
    assert not (tmp_path / "m.tif").exists()


def test_spellings_of_one_number(tmp_path, sea):
    image = write(tmp_path / "in.tif", sea)
    for text in ("1E-6", "0.000001", "+1e-06", " .1e-5 "):
        assert "against 0.2 expected" in detect(image, out=tmp_path / "m.tif", pfa=text, nodata="-Inf")


def test_a_number_without_effect_is_warned_of():
    assert "-dmax has no effect" in run("SARResolvability", {"resolution": 1, "dmax": 5})


def test_a_comma_decimal_locale_changes_no_output(inputs, tmp_path):
    """The launcher sets LC_NUMERIC, but LC_ALL overrides that, and the Qt programs follow it."""
    subprocess.run(["localedef", "-i", "de_DE", "-f", "UTF-8", tmp_path / "de_DE.UTF-8"], check=True)
    german = {**os.environ, "LOCPATH": str(tmp_path), "LC_ALL": "de_DE.UTF-8", "LANG": "de_DE.UTF-8"}
    assert subprocess.check_output(["printf", "%.1f", "1"], env=german) == b"1,0"
    for application in APPLICATIONS:
        example = example_of(application, inputs)
        example.update({key: "objects.csv" for key in example if is_output(key) and example[key].endswith(".gpkg")})
        run(application, outputs_in(tmp_path / application / "plain", example))
        run(application, outputs_in(tmp_path / application / "german", example), env=german)
        assert_same_outputs(tmp_path / application / "german", tmp_path / application / "plain")


@pytest.mark.parametrize("stem", ["Polygon", "=1+1 é", "<b>&'\"</Placemark", "gpkg ships", "a.b", "caf\udce9"])
def test_any_name_stays_a_name(tmp_path, sea, stem):
    stem = stem.replace("/", "")
    image = write(tmp_path / "in.tif", sea, (500000, 10, 0, 6000000, 0, -10), 32631)
    for suffix in (".gpkg", ".geojson", ".kml", ".csv", ".shp"):
        run("SARGMMDetection", {"input": image, "outvec": tmp_path / (stem + suffix)}, errors="replace")
        for path in tmp_path.iterdir():
            if path.stem == stem:
                path.rename(path.with_stem("plain"))
        assert [each["area_px"] for each in read_objects(tmp_path / f"plain{suffix}")] == [105, 9]
    assert not ElementTree.parse(tmp_path / "plain.kml").findall(".//{*}b")
    assert "=1" not in (tmp_path / "plain.csv").read_text()
