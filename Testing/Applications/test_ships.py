# Modules: Ships
import numpy as np
import pytest
from scipy import ndimage, stats

import checks
from fleets import at, errors, find, paint, pair, speckled
from harness import attempt, detect, read, read_objects, run, simulate, write

NORTH_SEA = {"transform": (5e5, 10, 0, 6e6, 0, -10), "epsg": 32631}
# The coast of Holland at Scheveningen, with the sea in the north-west.
COAST = {"lon": 4.22, "lat": 52.12}


def scene(folder, power, seed=1, looks=4, **place):
    return write(folder / "scene.tif", speckled(power, seed, looks), **place)


def assert_only(found, places, reach=4):
    assert len(found.ships) == len(pair(found.ships, at(places), reach)) == len(places), found.log


def land(shape, seed, decibels=12):
    texture = np.random.default_rng(seed).gamma(2, 0.5, (shape[0] // 3 + 1, shape[1] // 3 + 1))
    return 10 ** (decibels / 10) * np.kron(texture, np.ones((3, 3)))[:shape[0], :shape[1]]


@pytest.mark.parametrize("seed, looks, size, spread", [(1, 4, 10, 2), (2, 1, 5, 1.5), (3, 1, 3, 1.3)])
def test_hulls_lose_their_sidelobes_and_the_point_spread(tmp_path, seed, looks, size, spread):
    simulate(scene="sea", targets=12, seed=seed, looks=looks, pixelsize=size, pointspread=spread, width=1700,
             height=1700, out=tmp_path / "sea.tif", outtruth=tmp_path / "truth.gpkg")
    found, truth = find(tmp_path, tmp_path / "sea.tif"), read_objects(tmp_path / "truth.gpkg")
    pairs = pair(found.ships, truth, 60, on_earth=True)
    assert len(pairs) == len(found.ships) == 12
    assert np.median(abs(errors(pairs, "length"))) < 20 and np.median(abs(errors(pairs, "width"))) < 15
    assert np.median(abs(errors(pairs, "heading"))) < 5
    assert all(each["rcs_db"] is None and not each["time"] for each in found.ships)


@pytest.mark.parametrize("place", [{}, {"transform": (5e5, 0.5, 0, 6e6, 0, -0.5), "epsg": 32631}])
@pytest.mark.parametrize("spread", [0, 1])
def test_ships_of_2_to_600_pixels_need_no_option(tmp_path, place, spread):
    power = np.ones((1500, 1500))
    fleet = [(400, 400, 600, 90, 50), (1100, 400, 250, 45, 170), (400, 1100, 60, 12, 100), (900, 1000, 12, 3, 0),
             (1300.5, 1300, 2, 1, 90)]
    for ship in fleet:
        paint(power, *ship, 20 if ship[2] > 2 else 35)
    power[power > 1] *= np.random.default_rng(2).lognormal(0, spread, np.count_nonzero(power > 1))
    found = find(tmp_path, scene(tmp_path, power, looks=1, **place))
    assert_only(found, fleet, 8)
    for ship, true in pair(found.ships, [{**at([each])[0], "length": each[2]} for each in fleet], 8):
        assert ship["length"] / (0.5 if place else 1) == pytest.approx(true["length"], rel=0.1, abs=3)


@pytest.mark.parametrize("kind, place", [(np.uint16, NORTH_SEA), (np.uint16, {}), (np.uint8, {})])
def test_a_one_pixel_boat_3_db_above_the_threshold_is_a_ship(tmp_path, kind, place):
    power = np.ones((700, 700))
    paint(power, 200, 200, 25, 5, 30, 30)
    pixels = speckled(power, 1) / 4
    boats = [(500, 500), (225, 190)]
    for col, row in boats:
        # The threshold of four looks at 1e-9.
        pixels[row, col] = 25 * np.sqrt(2 * stats.gamma.isf(1e-9, 4, scale=1 / 4))
    found = find(tmp_path, write(tmp_path / "in.tif", pixels.clip(0, np.iinfo(kind).max).astype(kind), **place))
    assert_only(found, [(200, 200), *boats], 1.5)


def test_a_picture_that_is_clipped_under_the_threshold(tmp_path):
    power = np.ones((600, 800))
    fleet = [(150, 150, 120, 22, 40), (500, 200, 40, 9, 100), (400, 450, 16, 6, 0)]
    for ship in fleet:
        paint(power, *ship, 22)
    picture = write(tmp_path / "in.tif", (0.7 * speckled(power, 1, looks=1)).clip(0, 255).astype(np.uint8))
    assert " 0 detections" in detect(picture, outvec=tmp_path / "plain.csv")
    assert_only(find(tmp_path, picture), fleet)


def test_neighbours_are_split_and_fragments_joined(tmp_path):
    power = np.ones((600, 600))
    abreast = [(150, 150), (158, 150)]
    for place in abreast:
        paint(power, *place, 24, 3, 0, 25)
    paint(power, 400, 400, 31, 5, 90, 25)
    power[390:410, 398:401] = 1
    found = find(tmp_path, scene(tmp_path, power, **NORTH_SEA))
    assert_only(found, [*abreast, (400, 400)], 2)
    assert max(each["length"] for each in found.ships) == pytest.approx(310, abs=20)
    assert len(find(tmp_path, tmp_path / "scene.tif", merge=10).ships) == 2


@pytest.mark.parametrize("count, heading, gap, length, fall", [
    (2, 0, 2, 24, 0), (3, 35, 2, 24, 0), (4, 100, 3, 24, 0), (2, 60, 3, 22, 8), (5, 20, 3, 14, 0)])
def test_ships_abreast_are_told_apart(tmp_path, count, heading, gap, length, fall):
    power = np.ones((600, 600))
    across = (4 + gap) * np.array([np.cos(np.radians(heading)), np.sin(np.radians(heading))])
    fleet = [(*(300.5 + index * across), length, 4, heading) for index in range(count)]
    for index, ship in enumerate(fleet):
        paint(power, *ship, 28 - fall * index)
    found = find(tmp_path, scene(tmp_path, ndimage.gaussian_filter(power, 0.7), **NORTH_SEA))
    assert_only(found, fleet, 2)
    assert all(each["width"] < 60 for each in found.ships)


def test_a_hull_that_shows_its_two_sides_is_one_ship(tmp_path):
    power = np.ones((600, 600))
    paint(power, 300, 300, 23, 5.5, 30, 28)
    paint(power, 300, 300, 23, 2.5, 30, 18)
    assert_only(find(tmp_path, scene(tmp_path, ndimage.gaussian_filter(power, 0.5), **NORTH_SEA)), [(300, 300)])


def test_the_speckle_of_a_small_patch_of_wind_is_no_ship_and_a_boat_in_it_is(tmp_path):
    power = np.ones((900, 900))
    for col, row in [(150 + 200 * (index % 4), 150 + 200 * (index // 4)) for index in range(16)]:
        paint(power, col, row, 50, 45, col, 8)
    paint(power, 350, 350, 3, 1, 0, 27)
    found = find(tmp_path, scene(tmp_path, power, transform=(5e5, 20, 0, 6e6, 0, -20), epsg=32631), land="none")
    assert len(pair(found.ships, at([(350, 350)]), 2)) == 1
    assert len(found.ships) <= 3 and "clutter" in found.reasons()


@pytest.mark.parametrize("scale", [0.6, 0.85, 1.4])
def test_counts_that_were_rounded_twice_keep_their_threshold(tmp_path, scale):
    power = np.ones((600, 600))
    paint(power, 300, 300, 20, 4, 30, 25)
    pixels = np.rint(scale * speckled(power, 0)).astype(np.uint16)
    assert_only(find(tmp_path, write(tmp_path / "in.tif", pixels, **NORTH_SEA)), [(300, 300)])


def test_the_cross_of_a_strong_scatterer_is_no_ship_and_a_boat_beside_it_is(tmp_path):
    offsets = (np.arange(700) - 350.3) / 2.2
    power = 1 + 10 ** 5.5 * np.outer(np.sinc(offsets), np.sinc(offsets)) ** 2
    paint(power, 380, 375, 3, 3, 0, 20)
    found = find(tmp_path, scene(tmp_path, power, **NORTH_SEA))
    assert_only(found, [(350, 350), (380, 375)], 2)
    assert max(each["length"] for each in found.ships) < 120
    assert found.reasons() <= {"sidelobe"} and all(each["source"] == "ship" for each in found.rejected)


def test_interference_is_set_aside_and_a_ship_on_a_stripe_stays(tmp_path):
    y, x = np.mgrid[:900, :900]
    power = np.where((y > 300) & (y < 520) & ((y - x // 25) % 17 < 3) & (x % 260 < 190), 10 ** 0.9, 1.0)
    ships = [(200, 150), (650, 750), (350, 406)]
    for place in ships:
        paint(power, *place, 9, 3, 20, 24)
    found = find(tmp_path, scene(tmp_path, power, **NORTH_SEA))
    assert_only(found, ships)
    assert len(found.rejected) > 20 and found.reasons() == {"interference"}
    assert f"3 ships, and {len(found.rejected)} objects set aside (interference {len(found.rejected)})" in found.log


@pytest.mark.parametrize("posts", [0, 28])
def test_a_breakwater_is_no_chain_of_ships_and_a_raft_is_too_large(tmp_path, posts):
    power = np.ones((700, 700))
    paint(power, 300, 300, 260, 3, 35, 10 if posts else 16)
    power[power > 1] *= np.random.default_rng(1).gamma(2, 0.5, np.count_nonzero(power > 1))
    for step in range(-120, 121, 20) if posts else []:
        paint(power, 300 + step * np.sin(np.radians(35)), 300 - step * np.cos(np.radians(35)), 2, 2, 0, posts)
    paint(power, 550, 150, 45, 30, 0, 20)
    paint(power, 500, 550, 20, 4, 70, 25)
    found = find(tmp_path, scene(tmp_path, power, **NORTH_SEA))
    assert_only(found, [(500, 550)])
    assert found.reasons() == {"structure", "too large"}


@pytest.mark.parametrize("shift", [-300, 150])
def test_the_coastline_is_moved_to_the_shore(tmp_path, shift):
    simulate(scene="sea", targets=8, looks=4, landshift=shift, **COAST, out=tmp_path / "sea.tif",
             outtruth=tmp_path / "truth.gpkg")
    found = find(tmp_path, tmp_path / "sea.tif", out=tmp_path / "mask.tif")
    assert len(pair(found.ships, read_objects(tmp_path / "truth.gpkg"), 5)) == len(found.ships) == 8
    is_land = ndimage.median_filter(read(tmp_path / "sea.tif"), 9) > 2
    depth = np.where(is_land, ndimage.distance_transform_edt(is_land), ndimage.distance_transform_edt(~is_land))
    assert 0.1 < is_land.mean() < 0.6
    assert np.mean(((read(tmp_path / "mask.tif") == 255) != is_land)[depth > 12]) < 0.002
    assert len(find(tmp_path, tmp_path / "sea.tif", land="none").ships) > 8


def harbour(folder, **place):
    """Land on the right with a pier, a ship alongside each, and one off shore."""
    power = np.ones((900, 900))
    power[:, 600:] = land((900, 300), 1)
    power[300:303, 480:600] = land((3, 120), 2, 14)
    ships = [(597, 600), (530, 305), (200, 450)]
    for place_of_ship, heading in zip(ships, (0, 90, 45)):
        paint(power, *place_of_ship, 25, 5, heading, 29)
    return scene(folder, power, **place), ships


@pytest.mark.parametrize("place, options", [({}, {"pixelsize": 10}), ({}, {}), (NORTH_SEA, {})])
def test_land_from_the_image_keeps_the_moored_ships(tmp_path, place, options):
    image, ships = harbour(tmp_path, **place)
    found = find(tmp_path, image, out=tmp_path / "mask.tif", **options)
    assert_only(found, ships)
    assert "(WARNING) SARShipDetection: From the image alone, 3" in found.log
    assert (read(tmp_path / "mask.tif")[:, 640:] == 255).all()


def test_a_mask_adds_to_the_land(tmp_path):
    image, ships = harbour(tmp_path, **NORTH_SEA)
    mask = np.zeros((900, 900), np.uint8)
    mask[400:500, 150:250] = 1
    assert_only(find(tmp_path, image, mask=write(tmp_path / "farm.tif", mask, **NORTH_SEA)), ships[:2])


def test_a_windy_sea_is_no_land(tmp_path):
    power = np.ones((1000, 1000))
    power[:, 400:] = 8
    paint(power, 750, 500, 20, 4, 10, 30)
    found = find(tmp_path, scene(tmp_path, power), pixelsize=10)
    assert_only(found, [(750, 500)])
    assert ", 0 left out" in found.log


@pytest.mark.parametrize("place, step", [({}, 6), (NORTH_SEA, 9)])
def test_ships_beside_a_wind_front_keep_their_size(tmp_path, place, step):
    y, x = np.mgrid[:900, :900]
    power = np.where(x + y / 3 > 550, 10 ** (step / 10), 1.0)
    ships = [(550 - row / 3 + offset, row) for row, offset in zip(range(100, 900, 140), (-40, -12, 10, 25, 60, 200))]
    for ship in ships:
        paint(power, *ship, 15, 3, 30, 27)
    found = find(tmp_path, scene(tmp_path, power, **place))
    assert_only(found, ships, 2)
    assert all(each["length"] / (10 if place else 1) == pytest.approx(15, abs=3) for each in found.ships)


def test_8_bits_that_are_not_clipped_lose_no_boat(tmp_path):
    power = np.ones((600, 600))
    fleet = [(100 + 100 * index, 100 + 90 * index, 4 + 5 * index, 3, 40 * index, 20 + 3 * index) for index in range(5)]
    for ship in fleet:
        paint(power, *ship)
    pixels = speckled(power, 3)
    assert_only(find(tmp_path, write(tmp_path / "in.tif", np.rint(255.0 * pixels / pixels.max()).astype(np.uint8))),
                fleet)


def test_boats_around_a_large_ship_and_a_convoy_are_ships(tmp_path):
    power = np.ones((700, 700))
    paint(power, 200, 200, 30, 5, 0, 40)
    boats = [(210, 204), (260, 200), (200, 290)]
    convoy = [(150 + 26 * index, 500) for index in range(8)]
    for place in boats:
        paint(power, *place, 4, 2, 0, 22)
    for place in convoy:
        paint(power, *place, 19, 3, 90, 26)
    assert_only(find(tmp_path, scene(tmp_path, power, **NORTH_SEA)), [(200, 200), *boats, *convoy], 2)


def test_dashes_shorter_than_a_ship_are_interference(tmp_path):
    y, x = np.mgrid[:700, :700]
    power = np.where((abs(y - 300) < 150) & ((y + x / 10) % 40 < 3) & (x // 35 % 2 == 0), 20, 1.0)
    paint(power, 350, 600, 15, 3, 90, 13)
    found = find(tmp_path, scene(tmp_path, power, **NORTH_SEA))
    assert_only(found, [(350, 600)])
    assert len(found.rejected) > 50 and found.reasons() == {"interference"}


@pytest.mark.parametrize("bands", [1, 2])
def test_the_pixel_test_is_that_of_the_plain_detector(tmp_path, bands):
    image = write(tmp_path / "in.tif", np.array([speckled(np.ones((1000, 1000)), seed) for seed in range(bands)]))
    found = find(tmp_path, image, pfa=1e-4, outscore=tmp_path / "ships.tif")
    detect(image, pfa=1e-4, outscore=tmp_path / "plain.tif", combine="or" if bands == 2 else "none")
    scores = read(tmp_path / "ships.tif")
    assert np.array_equal(scores, read(tmp_path / "plain.tif"))
    checks.assert_rate(scores, (1e-3, 1e-4))
    assert sum(each["area_px"] for each in found.ships + found.rejected) == np.count_nonzero(scores >= 4)


def test_a_ship_in_one_polarisation_alone_is_found(tmp_path):
    powers = np.ones((2, 600, 600))
    paint(powers[0], 150, 150, 12, 3, 0, 20)
    paint(powers[1], 400, 400, 12, 3, 0, 20)
    image = write(tmp_path / "in.tif", speckled(powers, 1), **NORTH_SEA)
    assert_only(find(tmp_path, image), [(150, 150), (400, 400)])
    assert_only(find(tmp_path, image, channel=2), [(400, 400)])


def test_limits_of_area_set_objects_aside(tmp_path):
    power = np.ones((500, 500))
    for place, length in ((100, 3), (250, 11), (400, 31)):
        paint(power, place, place, length, 3, 0, 30)
    found = find(tmp_path, scene(tmp_path, power), minarea=20, maxarea=50)
    assert_only(found, [(250, 250)])
    assert found.reasons() == {"too small", "too large"}


def test_tiles_and_threads_change_nothing(tmp_path):
    simulate(scene="sea", targets=10, looks=2, **COAST, out=tmp_path / "sea.tif")
    checks.assert_split_changes_nothing("SARShipDetection", {"input": tmp_path / "sea.tif", "pfa": 1e-5}, tmp_path)


def test_the_report_has_hulls_land_and_what_was_set_aside(tmp_path):
    image, ships = harbour(tmp_path, **NORTH_SEA)
    found = find(tmp_path, image, outreport=tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text()
    assert found.rejected and "Land is brown" in page and "<td>coast</td>" in page
    assert page.count("<tr id='object") == len(ships) and page.count("<tr id='rejected") == len(found.rejected)
    assert page.count("<polygon stroke=") == len(ships) + len(found.rejected)


def test_what_cannot_be_searched_is_refused(tmp_path):
    def refuse(cause, **options):
        checks.assert_refused("SARShipDetection", {"outvec": tmp_path / "o.gpkg", **options}, cause, tmp_path)

    plain = scene(tmp_path, np.ones((300, 300)))
    refuse("no place on Earth", input=plain, land="coastline")
    refuse("-outrejected", input=plain, outrejected=tmp_path / "o.gpkg")
    refuse("too many objects", input=plain, pfa=1e-3, maxobjects=5)
    simulate(lon=10, lat=25, width=300, height=300, out=tmp_path / "sahara.tif")
    refuse("all land", input=tmp_path / "sahara.tif")
    assert "0 ships" in run("SARShipDetection", {"input": tmp_path / "sahara.tif", "land": "image",
                                                 "outvec": tmp_path / "o.gpkg"})


@pytest.mark.parametrize("option", ["window", "merge"])
def test_auto_is_for_ships_alone(tmp_path, option):
    result = attempt("SARGMMDetection", {"input": scene(tmp_path, np.ones((300, 300))), "out": tmp_path / "mask.tif",
                                         option: "auto"})
    assert result.returncode != 0 and f'-{option} cannot be "auto"' in result.stdout
