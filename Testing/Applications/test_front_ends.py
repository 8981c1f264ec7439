import os
import re
import subprocess
from pathlib import Path

import numpy as np
import pytest
from osgeo import ogr

from examples import (APPLICATIONS, METHOD_PAGES, assert_same_outputs, example_of, is_output, make_inputs, outputs_in,
                      run_opening)
from harness import BUILD, ROOT, attempt, read, read_objects, run, system, write
from qgis_jobs import in_qgis, set_up


@pytest.fixture(scope="module")
def inputs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("é scenes")
    make_inputs(folder)
    return folder


@pytest.mark.parametrize("application", APPLICATIONS)
def test_the_reference_page_is_that_of_the_help(application):
    page = (ROOT / "docs" / "reference" / f"{application}.md").read_text()
    assert page == (BUILD / "share/sardetection/applications" / f"{application}.md").read_text(), (
        "Run: cmake --build build --target reference")
    assert all(len(page.split(title)[1].split("\n## ")[0]) > 20 for title in ("## Limitations", "## See also"))


@pytest.mark.parametrize("page", [page for page in METHOD_PAGES if page != "resolvability"])
def test_the_commands_that_open_a_page_find_what_they_simulate(page, tmp_path):
    run_opening(page, tmp_path)
    commands = (ROOT / "docs" / f"{page}.md").read_text().split("```")[1]
    found = tmp_path / re.findall(r"-out(?:vec|tracks) (\S+)", commands)[-1]
    assert len(read_objects(found)) == int(re.search(r"-targets (\d+)", commands)[1])


def test_every_example_gives_the_same_in_qgis_as_on_the_command_line(inputs, tmp_path):
    set_up(tmp_path)
    jobs = []
    for application in APPLICATIONS:
        example = example_of(application, inputs)
        run(application, outputs_in(tmp_path / application / "cli", example))
        options = outputs_in(tmp_path / application / "qgis", example)
        jobs.append((f"otb:{application}", {key: [value] if key == "il" else value for key, value in options.items()}))
    jobs.append(("otb:BandMath", {"il": [inputs / "scene.tif"], "exp": "2 * im1b1", "out": tmp_path / "twice.tif"}))
    found = in_qgis(tmp_path, jobs)
    for application, (_, options), result in zip(APPLICATIONS, jobs, found["results"]):
        assert result["outputs"] == sorted(filter(is_output, options)), result["log"]
        assert_same_outputs(tmp_path / application / "qgis", tmp_path / application / "cli")
    assert sorted(name for name, group in found["groups"].items() if group == "SAR Detection") == APPLICATIONS
    assert len(APPLICATIONS) == 14 and np.array_equal(read(tmp_path / "twice.tif"), 2 * read(inputs / "scene.tif"))


def test_zero_off_and_small_rates_arrive_and_layers_get_their_styles(inputs, tmp_path):
    set_up(tmp_path)
    land = np.zeros((300, 300), np.uint8)
    land[:10] = 1
    options = {"in": inputs / "scene.tif", "mask": write(tmp_path / "dry land.tif", land), "merge": "0", "pfa": "1e-3"}
    outputs = {"out": "mask.tif", "outscore": "score.tif", "outvec": "ships.gpkg"}
    run("SARGMMDetection", outputs_in(tmp_path / "cli", {**options, **outputs}))
    model = {"image": inputs / "scene.tif", "land": options["mask"], "detect:Ships": tmp_path / "boxes.gpkg",
             "centres:Ship positions": tmp_path / "points.gpkg", "detect:Set aside": tmp_path / "aside.gpkg"}
    result, by_model = in_qgis(tmp_path, [
        ("otb:SARGMMDetection", outputs_in(tmp_path / "qgis", {**options, **outputs, "maskinvert": False})),
        ("model:Find ships", model)])["results"]
    assert_same_outputs(tmp_path / "qgis", tmp_path / "cli")
    assert (result["defaults"]["pfa"], result["defaults"]["maskinvert"]) == ("1e-09", False)
    assert (result["styles"]["mask.tif"], result["styles"]["score.tif"]) == ("paletted", "singlebandpseudocolor")
    assert "255,212,0" in result["styles"]["ships.gpkg"] and "255,212,0" in by_model["styles"]["boxes.gpkg"]
    assert len(read_objects(tmp_path / "points.gpkg")) == 3 and "against 8.7e-05 expected" in by_model["log"]
    assert "3 ships" in by_model["log"] and "79,209,255" in by_model["styles"]["aside.gpkg"]


def test_qgis_runs_with_an_image_alone_and_takes_layers_and_any_name(tmp_path, sea):
    set_up(tmp_path)
    place = (500000, 10, 0, 6100000, 0, -10), 32631  # The North Sea
    scene = write(tmp_path / "in.tif", sea, *place)
    odd = tmp_path / "it's \"a\"; touch made $(touch made) `touch made`"
    odd.mkdir()
    top = np.zeros(sea.shape, np.uint8)
    top[:200] = 1
    layers = ogr.GetDriverByName("GPKG").CreateDataSource(str(odd / "land.gpkg"))
    halves = {name: f"POLYGON((499000 {y},506000 {y},506000 6098000,499000 6098000,499000 {y}))"
              for name, y in (("top", 6101000), ("bottom", 6095000))}
    for name, shape in halves.items():
        layer = layers.CreateLayer(name, system(32631), ogr.wkbPolygon)
        feature = ogr.Feature(layer.GetLayerDefn())
        feature.SetGeometry(ogr.CreateGeometryFromWkt(shape))
        layer.CreateFeature(feature)
    del layer, layers
    masks = [(f"{odd}/land.gpkg|layername=top", 300), ({"layer": f"{odd}/land.gpkg|layername=bottom"}, 100),
             ({"layer": str(write(odd / "top.tif", top, *place))}, 300), ({"drawn": halves["bottom"]}, 100),
             (write(odd / "top|layername=x.tif", top, *place), 300)]
    detector = "otb:SARGMMDetection"
    alone, failed, *_ = in_qgis(tmp_path, [
        ("otb:SARShipDetection", {"in": scene}), (detector, {"in": scene, "pfa": "1; touch made"}),
        *((detector, {"in": write(odd / "in.tif", sea, *place), "mask": mask, "outvec": odd / f"{index}.gpkg"})
          for index, (mask, _) in enumerate(masks))])["results"]
    assert alone["counts"] == [2] and alone["on"] == ["outvec"] and "255,212,0" in "".join(alone["styles"].values())
    assert '-pfa cannot be "1; touch made"' in failed["failure"] and not list(tmp_path.rglob("made"))
    for index, (mask, row) in enumerate(masks):
        assert [round(each["row"]) for each in read_objects(odd / f"{index}.gpkg")] == [row], mask


def test_the_reference_of_the_headers_builds_without_a_warning():
    subprocess.run(["doxygen", "Doxyfile"], cwd=BUILD, check=True)
    page = (BUILD / "doxygen/classotb_1_1sar_1_1CFARImageFilter.html").read_text()
    assert "SetPfa" in page and "GetRing" in page and "SetScoreSparse" not in page


def test_the_set_up_keeps_what_the_user_has_and_can_be_undone(tmp_path):
    profile = tmp_path / ".local/share/QGIS/QGIS3/profiles/default"
    before = {"QGIS/QGIS3.ini": "[Processing]\nConfiguration\\OTB_FOLDER=/usr\n\n[locale]\nuserLocale=fr\n",
              "processing/processing_qgis_styles.conf": "otb:SARGMMDetection|out|/mine.qml\n"}
    for name, text in before.items():
        (profile / name).parent.mkdir(parents=True)
        (profile / name).write_text(text)
    set_up(tmp_path)
    set_up(tmp_path)
    assert "userLocale=fr" in (profile / "QGIS/QGIS3.ini").read_text()
    assert (profile / "processing/processing_qgis_styles.conf").read_text().count("SARGMMDetection|out|") == 1
    set_up(tmp_path, "--undo")
    assert {str(path.relative_to(profile)): path.read_text() for path in profile.rglob("*") if path.is_file()} == before


def test_an_installation_works_wherever_it_is_moved_and_serves_a_program(inputs, tmp_path):
    subprocess.run(["cmake", "--install", BUILD, "--prefix", tmp_path / "first"], check=True)
    prefix = (tmp_path / "first").rename(tmp_path / "moved prefix")
    for path in filter(Path.is_file, prefix.rglob("*")):
        assert path.suffix == ".so" or ".so." in path.name or str(BUILD).encode() not in path.read_bytes(), path
    assert not (prefix / "bin/otbcli").exists()
    for page in (prefix / "share/doc").rglob("*.md"):
        for link in re.findall(r"\]\(([^#:)]+)[#)]", page.read_text()):
            assert (page.parent / link).exists(), (page, link)
    headers = {path.name: path.read_text() for path in prefix.rglob("*.h")}
    assert {name for text in headers.values() for name in re.findall(r'#include ["<](otbSAR.*)[">]', text)} < {*headers}
    (tmp_path / "link").symlink_to(prefix / "bin" / "otbcli_SARGMMDetection")
    subprocess.run([tmp_path / "link", "-in", inputs / "scene.tif", "-pfa", "1e-6", "-out", tmp_path / "cli.tif"],
                   env={"PATH": os.defpath}, cwd="/", check=True)
    subprocess.run([prefix / "bin/sardetection-batch", "SARGMMDetection", "--scenes", inputs / "scene.tif", "--folder",
                    tmp_path / "batch"], env={"PATH": os.defpath}, cwd="/", check=True)
    assert len(read_objects(tmp_path / "batch/objects.gpkg")) == 3
    for step in (["-S", ROOT / "docs" / "example", "-B", tmp_path / "example", f"-DCMAKE_PREFIX_PATH={prefix}"],
                 ["--build", tmp_path / "example"]):
        subprocess.run(["cmake", *step], check=True)
    subprocess.run([tmp_path / "example" / "find-ships", inputs / "scene.tif", tmp_path / "own.tif"], check=True)
    assert np.array_equal(read(tmp_path / "own.tif"), read(tmp_path / "cli.tif")) and read(tmp_path / "own.tif").any()


def test_the_package_names_its_needs_and_its_plugins_load(tmp_path):
    subprocess.run(["cpack", "--config", BUILD / "CPackConfig.cmake", "-B", tmp_path], check=True)
    (package,) = tmp_path.glob("*.deb")
    needs = subprocess.run(["dpkg-deb", "--field", package, "Depends"], capture_output=True, text=True,
                           check=True).stdout
    assert all(name in needs for name in ("otb-bin", "libgdal", "libhwy", "libotbapplicationengine"))
    subprocess.run(["dpkg-deb", "--extract", package, tmp_path / "root"], check=True)
    shown = subprocess.run([tmp_path / "root/usr/bin/otbcli_SARResolvability", "-resolution", "1"],
                           env={"PATH": os.defpath},
                           capture_output=True, text=True, check=True).stdout
    built = attempt("SARResolvability", {"resolution": 1}).stdout
    assert shown.split("needdistance")[1] == built.split("needdistance")[1]
