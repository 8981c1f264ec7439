"""SARShipDetection on real images, and on simulated pixels under real annotations."""
# Modules: Ships Simulation
from xml.etree import ElementTree

import numpy as np
import pytest

import scoring
from fleets import at, errors, find, labelled, paint, pair, speckled, under_annotation
from harness import DATA, read, read_objects, simulate, write
from sentinel import Annotation, copy_product, metres

pytestmark = pytest.mark.skipif(DATA is None, reason="SARDetection_DATA_DIR is not set")


def ghost_rows(annotation, column, swath):
    """PRF / |FM rate| in rows, from the annotation's own polynomial."""
    rate = annotation.root.find(".//azimuthFmRateList/azimuthFmRate")
    delay = 2 * annotation.slant_range(column, 0) / 299792458 - annotation.number("t0", rate)
    (prf, *_) = [annotation.number("prf", each) for each in annotation.root.iter("downlinkInformation")
                 if each.findtext("swath") == swath]
    return prf / abs(np.polyval(annotation.numbers("azimuthFmRatePolynomial", rate)[::-1], delay)) / annotation.interval


@pytest.mark.parametrize("part, masked, least", [("offshore", False, 0.95), ("inshore", True, 0.65)])
def test_ssdd(tmp_path, part, masked, least):
    assert scoring.ssdd(tmp_path, DATA, part, "SARShipDetection", masked=masked)[2] >= least


@pytest.mark.parametrize("masked", [True, False])
def test_a_real_anchorage(tmp_path, masked):
    assert scoring.anchorage(tmp_path, DATA, "SARShipDetection", masked)[2] >= 0.8


@pytest.mark.parametrize("options", [{}, {"pixelsize": 10}])
def test_ships_400_m_apart_come_one_to_one(tmp_path, options):
    found = find(tmp_path, DATA / "s1-anchorage/spacing40.tif", **options)
    hits = len(pair(found.ships, labelled(DATA / "s1-anchorage/spacing40.csv"), 10))
    assert hits >= 0.95 * max(121, len(found.ships))


def test_real_hulls_have_the_size_of_ships_and_a_faint_boat_stays(tmp_path):
    pixels = read(DATA / "s1-grd-ships/vh.tif")
    find(tmp_path, DATA / "s1-grd-ships/vh.tif", outthreshold=tmp_path / "threshold.tif")
    level = np.mean(20 * np.log10(pixels[450:550, 150:250].clip(1)))
    pixels[500, 200] = 10 ** ((level + read(tmp_path / "threshold.tif")[500, 200] + 3) / 20)
    found = find(tmp_path, write(tmp_path / "boat.tif", pixels), pixelsize=10)
    hulls = [hull for hull, _ in pair(found.ships, labelled(DATA / "s1-grd-ships/ships.csv"), 10)]
    assert len(hulls) == 16 and all(hull["width"] <= 70 and 100 < hull["length"] < 400 for hull in hulls)
    assert pair(found.ships, at([(200, 500)]), 1)


def test_a_coast_with_ghosts_in_two_polarisations(tmp_path):
    product, truth = under_annotation(tmp_path, DATA, "B918", {"iw": "5000,7600,2200,1800"}, targets=25, looks=4)
    found = find(tmp_path, product)
    pairs = pair(found.ships, truth, 50, on_earth=True)
    assert len(pairs) == 25 and len(found.ships) <= 27
    for field, limit in {"length": 20, "width": 15, "rcs_db": 1}.items():
        assert np.median(abs(errors(pairs, field))) <= limit
    annotation = Annotation(next(product.glob("annotation/*.xml")))
    for ship in (each for both in pairs for each in both):
        assert metres(annotation.place(ship["col"], ship["row"]), (ship["lon"], ship["lat"])) < 10
    assert np.median([ship["rcs_db"] - ship["rcs_x_db"] for ship in found.ships]) == pytest.approx(7, abs=0.3)
    assert {"ship", "land"} <= {each["source"] for each in found.rejected if each["reason"] == "ambiguity"}


@pytest.mark.parametrize("column, swath", [(300, "IW1"), (12000, "IW2"), (22000, "IW3")])
def test_a_ghost_names_its_ship_and_a_bright_boat_in_its_place_stays(tmp_path, column, swath):
    (annotation,) = [each for each in copy_product(DATA, "B918", tmp_path) if "-vv-" in each.path.name]
    offset = ghost_rows(annotation, column, swath)
    power = np.ones((1500, 600))
    paint(power, 300, 700, 21, 5, 0, 38)
    paint(power, 300, 700 + offset, 21, 5, 0, 17)
    paint(power, 300, 700 - offset, 21, 5, 0, 29)
    paint(power, 450, 700 + offset, 21, 5, 0, 17)
    pixels = np.zeros((1500, column + 300), np.uint16)
    pixels[:, -600:] = speckled(power, 1)
    write(annotation.path.parents[1] / "measurement" / f"{annotation.path.stem}.tiff", pixels)
    found = find(tmp_path, annotation.path.parents[1], land="none")
    places = at([(column, 700), (column, 700 - offset), (column + 150, 700 + offset)])
    ship, *_ = [each for each, place in pair(found.ships, places, 2) if place is places[0]]
    assert len(found.ships) == len(pair(found.ships, places, 2)) == 3
    (ghost,) = found.rejected
    assert (ghost["reason"], ghost["source"], ghost["source_id"]) == ("ambiguity", "ship", ship["id"])
    assert (ghost["source_col"], ghost["source_row"]) == pytest.approx((column, 700), abs=11)

    # The table of the calibration, as the test reads it. A pixel has 100 square metres.
    vector = ElementTree.parse(annotation.path.parent / "calibration" / f"calibration-{annotation.path.name}").find(
        ".//calibrationVector")
    unit = np.interp(column, annotation.numbers("pixel", vector), annotation.numbers("sigmaNought", vector))
    excess = np.sum(pixels[680:720, column - 20:column + 20].astype(float) ** 2 - 100 ** 2)
    assert ship["rcs_db"] == pytest.approx(10 * np.log10(100 * excess / unit ** 2), abs=0.15)
    late = np.datetime64(ship["time"][:-1]) - np.datetime64(annotation.root.findtext(".//productFirstLineUtcTime"))
    assert late / np.timedelta64(1, "s") == pytest.approx(700 * annotation.interval, abs=0.003)


def test_the_simulated_ghosts_lie_where_the_annotation_says(tmp_path):
    annotation, _ = copy_product(DATA, "B918", tmp_path)
    simulate(scene="sea", annotation=annotation.path, width=200, height=1500, looks=4, targets=1, scr=45, ghosts=15,
             out=tmp_path / "sea.tif", outtruth=tmp_path / "truth.gpkg")
    (ship,) = read_objects(tmp_path / "truth.gpkg")
    profile = (read(tmp_path / "sea.tif").astype(float) ** 2).sum(axis=1)
    profile -= np.median(profile)
    offset = ghost_rows(annotation, ship["col"], "IW1")
    around = [np.arange(-40, 41) + round(ship["row"] + each) for each in (0, offset * np.sign(750 - ship["row"]))]
    own, ghost = [np.average(rows, weights=profile[rows]) for rows in around]
    assert abs(ghost - own) == pytest.approx(offset, abs=3)
    assert 10 * np.log10(profile[around[0]].sum() / profile[around[1]].sum()) == pytest.approx(15, abs=0.5)


def test_each_ship_of_two_swaths_comes_once(tmp_path):
    near, far = [each for each in copy_product(DATA, "EFA4", tmp_path) if "-vh-" in each.path.name]
    # One ship lies where the swaths overlap, and one where two bursts do.
    shared = near.place(20700, 700, 0)
    guess = np.array([1000.0, 2000.0])
    for _ in range(4):
        here = far.place(*guess, 0)
        slopes = np.column_stack([far.place(*(guess + step), 0) - here for step in np.eye(2)])
        guess += np.linalg.solve(slopes, shared - here)
    repeat = near.burst_rows + 1420 - round((near.burst_times[1] - near.burst_times[0]) / near.interval)
    near.plant([(20700, 700), (15000, 1420), (15000, repeat)], (near.width, 2000), 64)
    far.plant([guess.round().astype(int).tolist(), (3000, 500)], (4000, 3000), 64)
    found = find(tmp_path, near.path.parents[1], land="none", height=0, nodata=0, out=tmp_path / "mask.tif",
                 outreport=tmp_path / "report.html")
    assert len(found.ships) == 3 and "2 repeats" in found.log and "Only swath" not in found.log
    assert {each["swath"] for each in found.ships} == {"IW1", "IW2"}
    assert [np.count_nonzero(read(tmp_path / name) == 1) for name in ("mask.tif", "mask_IW2.tif")] == [3, 2]
    assert (tmp_path / "report.html").read_text().count("<h1>Swath IW") == 2
    assert len(find(tmp_path, near.path.parents[1], land="none", nodata=0, swath="IW2").ships) == 2


def test_a_faint_echo_beside_a_ship_of_another_burst_is_listed_as_its_sidelobe(tmp_path):
    (swath, _) = [each for each in copy_product(DATA, "EFA4", tmp_path) if "-vh-" in each.path.name]
    repeat = swath.burst_rows + 1420 - round((swath.burst_times[1] - swath.burst_times[0]) / swath.interval)
    power = np.ones((2000, 1200))
    paint(power, 900, 1420, 8, 8, 0, 40)
    paint(power, 900, repeat + 15, 2, 2, 0, 22)
    phases = np.exp(2j * np.pi * np.random.default_rng(1).random(power.shape))
    write(swath.path.parents[1] / "measurement" / f"{swath.path.stem}.tiff",
          (speckled(power, 1, looks=1) * phases).astype(np.complex64))
    found = find(tmp_path, swath.path.parents[1], land="none", nodata=0, swath="IW1")
    (ship,), (echo,) = found.ships, found.rejected
    assert (echo["reason"], echo["source_id"]) == ("sidelobe", ship["id"]) and "repeats" not in found.log
