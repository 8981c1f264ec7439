# Modules: Evaluation
from xml.etree import ElementTree

import numpy as np
import pytest
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import maximum_bipartite_matching

from checks import assert_refused
from harness import detect, read, read_objects, simulate, write
from scoring import grade

TRUTH = "Name,col,row\nÆrø,10.5,20\n\"b, \"\"c\"\"\",1100.25,30\nd,70,70\n"


def points(path, rows, header="col,row,score"):
    np.savetxt(path, rows, delimiter=",", header=header, comments="")
    return path


def counts(result):
    return [result[key] for key in ("targets", "hits", "falseobjects")]


@pytest.fixture(scope="module")
def scene(tmp_path_factory):
    """Ten ships, of which the truth lacks two and has one more."""
    folder = tmp_path_factory.mktemp("scene")
    simulate(out=folder / "scene.tif", outtruth=folder / "all.gpkg", width=500, height=400, looks=4, targets=10, scr=20,
             targetlength=9, targetwidth=3)
    detect(folder / "scene.tif", outvec=folder / "found.gpkg", out=folder / "mask.tif", outscore=folder / "score.tif")
    for suffix in ("csv", "geojson", "shp"):
        detect(folder / "scene.tif", outvec=folder / f"found.{suffix}")
    ships = read_objects(folder / "all.gpkg")[2:]
    points(folder / "pixels.csv", [(each["col"], each["row"]) for each in ships] + [(1, 1)], "col,row")
    points(folder / "lonlat.csv", [(each["lat"], each["lon"]) for each in ships] + [(54.017, 2.963)],
           "Latitude,Longitude")
    raster = np.zeros((400, 500), np.uint8)
    for row, column in [(round(each["row"]), round(each["col"])) for each in ships] + [(1, 1)]:
        raster[row - 1:row + 2, column - 1:column + 2] = 255
    write(folder / "raster.tif", raster)
    return folder


@pytest.mark.parametrize("found", ["found.gpkg", "found.csv", "found.geojson", "found.shp", "mask.tif", "score.tif"])
@pytest.mark.parametrize("truth", ["pixels.csv", "lonlat.csv", "raster.tif"])
def test_every_form_gives_the_same_figures(scene, found, truth):
    options = {"pfa": 1e-9} if found == "score.tif" else {}
    assert grade(scene / found, scene / truth, image=scene / "scene.tif", **options) == pytest.approx(
        {"targets": 9, "hits": 8, "falseobjects": 2, "pd": 8 / 9, "precision": 0.8, "f1": 16 / 19, "falseperkm2": 0.1},
        rel=2e-3)


@pytest.mark.parametrize("truth, expected",
                         [("all.gpkg", [10, 10, 0]), ("pixels.csv", [9, 8, 2]), ("lonlat.csv", [9, 8, 2])])
def test_objects_need_no_image(scene, truth, expected):
    result = grade(scene / "found.gpkg", scene / truth)
    assert counts(result) == expected and result["falseperkm2"] == -1


def test_masks_of_a_part_of_the_image_or_of_other_types(scene, tmp_path):
    detect(scene / "scene.tif", out=(f"{tmp_path}/part.tif?&box=1:1:499:399", "float"))
    other = write(tmp_path / "other.tif", 255 * read(scene / "mask.tif"))
    for mask in (tmp_path / "part.tif", other):
        assert counts(grade(mask, scene / "pixels.csv", image=scene / "scene.tif", tolerance=0.5)) == [9, 8, 2]


def test_matching_is_one_to_one_and_the_largest_at_every_score(tmp_path, random):
    targets, found = random.uniform(0, 100, (150, 2)), random.uniform(0, 100, (200, 3))
    result = grade(points(tmp_path / "found.csv", found), points(tmp_path / "truth.csv", targets, "col,row"),
                   tolerance="12m", pixelsize=2, area=4, pfa=1e-30, outcsv=tmp_path / "roc.csv",
                   outplot=tmp_path / "roc.svg")
    near = np.linalg.norm(found[:, None, :2] - targets, axis=2) <= 6
    curve = np.genfromtxt(tmp_path / "roc.csv", delimiter=",", names=True)
    order = np.argsort(-found[:, 2])
    for count, row in enumerate(curve, 1):
        hits = np.sum(maximum_bipartite_matching(csr_matrix(near[order[:count]]), "column") >= 0)
        assert (row["hits"], row["false_per_km2"]) == (hits, (count - hits) / 4)
    assert len(curve) == 200 and result["hits"] == curve["hits"][np.sum(found[:, 2] >= 30) - 1]
    assert ElementTree.parse(tmp_path / "roc.svg").find("{*}svg/{*}path").get("d").count("L") == 200


def test_curve_of_a_score_raster_is_that_of_its_masks(scene, tmp_path):
    grade(scene / "score.tif", scene / "all.gpkg", pfa=1e-6, outcsv=tmp_path / "roc.csv")
    curve = np.genfromtxt(tmp_path / "roc.csv", delimiter=",", names=True)
    mask = write(tmp_path / "mask.tif", (read(scene / "score.tif") >= 4).astype(np.uint8))
    (row,) = curve[curve["score"] == 4]
    assert counts(grade(mask, scene / "all.gpkg", image=scene / "scene.tif")) == [10, row["hits"], row["false_objects"]]
    assert row["false_objects"] > 5


def test_boxes_take_a_centroid_within_the_tolerance(tmp_path):
    (tmp_path / "boxes.csv").write_text("image,x1,y1,x2,y2,x3,y3,x4,y4\n" + "".join(
        f"{name},{x},0,{x + 10},10,{x},20,{x - 10},10\n" for name, x in [("a", 10), ("a", 50), ("a", 90), ("b", 130)]))
    found = points(tmp_path / "found.csv", [(10, 10, 1), (62.9, 10, 1), (99, 1, 1), (130, 10, 1)])
    assert counts(grade(found, tmp_path / "boxes.csv", select="image=a")) == [3, 2, 2]


@pytest.mark.parametrize("save", [
    lambda text: text.encode("utf-8-sig"), lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    lambda text: text.encode("utf-16-be"), lambda text: text.replace("\n", "\r").encode("cp1252"),
    lambda text: text.replace(",", ";").replace(".", ",").encode(),
    lambda text: (text + "Total,1110.75,50\n").encode(), lambda text: text.replace(",", "\t").upper().encode(),
    lambda text: ("Ships, by row\n\n" + text.replace("\n", "\n,,\n")).encode(),
    lambda text: text.replace("10.5", '" 10,5 "').replace(",col", " , Col ").rstrip().encode()])
def test_truth_as_spreadsheets_save_it(tmp_path, save):
    (tmp_path / "truth.csv").write_bytes(save(TRUTH))
    found = points(tmp_path / "found.csv", [(10.5, 20, 1), (1100.25, 30, 1)])
    assert counts(grade(found, tmp_path / "truth.csv", tolerance=0.01)) == [3, 2, 0]


@pytest.mark.parametrize("text, options, cause", [
    ("col;row\n1,234;5\n", {}, 'Line 2 of'), ("col,row\n1,5,2,5\n", {}, "more cells"),
    ("col,row\n1,abc\n", {}, '"abc"'),
    ("col,row\n1\n", {}, 'has "" for row'), ('col,row,name\n1,2,"a\n3,4,b\n', {}, "open quote"),
    ("1,2\n3,4\n", {}, "no header"),
    ("col,row,COL\n1,2,3\n", {}, "two columns"), ("lon,lat\n3,54\n", {}, "-image"),
    (TRUTH, {"tolerance": "3m"}, "-pixelsize"),
    ("x,y\n1,2\n", {}, "-image"), (TRUTH, {"minarea": 5}, "for rasters"),
    (TRUTH, {"select": "ship=a"}, "no column ship"), (TRUTH, {"outcsv": "truth.csv"}, "input")])
def test_what_is_unclear_is_refused(tmp_path, monkeypatch, text, options, cause):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "truth.csv").write_text(text)
    found = points(tmp_path / "found.csv", [(1, 2, 3)])
    assert_refused("SARDetectionScore", {"input": found, "truth": "truth.csv", **options}, cause, tmp_path)
