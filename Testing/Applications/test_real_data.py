import re
import shutil

import numpy as np
import pytest
from osgeo import gdal
from scipy import ndimage

import along_track
import crowds
import measures
import repeat_pass
import scoring
import sequences
import traffic
from checks import assert_refused
from clutter import amplitude, speckle
from harness import DATA, detect, read, read_objects, recipe, run, write

pytestmark = pytest.mark.skipif(DATA is None, reason="SARDetection_DATA_DIR is not set")


def test_finds_each_ship_once_and_holds_the_rate_on_open_sea(tmp_path):
    per_ship, others, ratios = measures.ships(tmp_path, DATA)
    assert per_ship == [1] * 16
    assert others <= 6
    # The sea should give 450 and 45 alarms, in groups of about 1.5: these are three deviations.
    assert ratios == [pytest.approx(1, abs=0.18), pytest.approx(1, abs=0.55)]


def test_unmasked_land_leaves_the_sea_its_own_rate(tmp_path):
    assert all(0.8 <= ratio <= 1.25 for ratio in measures.sea_beside_land(tmp_path, DATA, [1e-2, 1e-3]))


@pytest.mark.parametrize("spacing", [None, 35, 50])
def test_ships_at_anchor_are_found_with_the_threshold_of_the_open_sea(tmp_path, spacing):
    image, centres = crowds.anchorage(tmp_path, DATA, spacing) if spacing else (
        DATA / "s1-anchorage" / "spacing40.tif", crowds.centres_in(DATA / "s1-anchorage" / "spacing40.csv"))
    found, _, log = crowds.find(tmp_path, image, centres, 5)
    assert found >= 0.97 * len(centres) and "WARNING" not in log
    assert crowds.thresholds_in(log)[2] == pytest.approx(8.7, abs=0.3)


def test_reflectors_in_a_car_park_are_found(tmp_path):
    assert crowds.find(tmp_path, DATA / "gotcha" / "image.tif", crowds.REFLECTORS, 2)[0] == 2


def test_a_dark_sea_of_few_values_keeps_its_threshold_beside_a_ship(tmp_path):
    log = detect(DATA / "ssdd" / "offshore" / "000145.jpg", channel=1, nodata="none", outvec=tmp_path / "ships.csv")
    assert crowds.thresholds_in(log)[2] < 30 and read_objects(tmp_path / "ships.csv")


def test_complex_scene_gives_the_result_of_its_modulus(tmp_path):
    source = DATA / "s1-slc-azores" / "vv.tif"
    assert "read as complex" in detect(source, outscore=tmp_path / "complex.tif", nodata="none")
    expected = measures.score(tmp_path, np.abs(read(source)) ** 2, inscale="amplitude", nodata="none")
    assert np.allclose(read(tmp_path / "complex.tif"), expected, rtol=0.01, atol=0.01)


def test_undeclared_fill_is_left_out_and_objects_lie_on_the_lon_lat_grid(tmp_path):
    source = DATA / "s1-amplitude-pair" / "amp_20230904_vv.tif"
    assert "read as amplitude" in detect(source, out=tmp_path / "mask.tif", outvec=tmp_path / "o.gpkg", pfa=1e-4)
    fill, left_out = read(source) == 0, read(tmp_path / "mask.tif") == 255
    assert np.count_nonzero(fill != left_out) < 0.001 * np.count_nonzero(fill)
    objects = read_objects(tmp_path / "o.gpkg")
    assert objects
    for each in objects:
        place = gdal.ApplyGeoTransform(gdal.Open(str(source)).GetGeoTransform(), each["col"] + 0.5, each["row"] + 0.5)
        assert (each["lon"], each["lat"]) == pytest.approx(place, abs=1e-6)


def test_real_pair_gives_its_phase_offset_and_favours_the_textured_laws(tmp_path):
    log = along_track.detect(along_track.real_pair(DATA), out=tmp_path / "mask.tif")
    fore, aft = (read(path) for path in along_track.real_pair(DATA).values())
    offset = np.angle(np.sum(np.exp(1j * np.angle(fore * aft.conj()))))
    assert float(re.search(r"offset: (\S+) rad", log)[1]) == pytest.approx(offset, abs=0.05)
    chi2, s0, s = map(float, re.findall(r"KL\D*([\d.e-]*\d)", log))
    assert max(s0, s) < 0.02 < chi2


@pytest.mark.parametrize("law", ["s0", "s"])
def test_movers_in_real_clutter_are_found(tmp_path, law):
    found, ratio = along_track.injected_movers(tmp_path, DATA, 25, 1e-2, 3, law)
    assert found >= 0.9 and 0.8 <= ratio <= 1.25


@pytest.mark.parametrize("law", ["s0", "s"])
def test_stronger_movers_in_real_clutter_are_found_more_often(tmp_path, law):
    found = [along_track.injected_movers(tmp_path, DATA, scr, 1e-3, 5, law)[0] for scr in (15, 20, 25, 30)]
    assert found == sorted(found) and found[2] >= 0.8


@pytest.mark.parametrize("flight", [1, 2])
def test_vehicles_under_foliage_are_found(tmp_path, flight):
    pairs = [each for each in repeat_pass.ALL_PAIRS if each[2] == flight]
    found, others = repeat_pass.vehicles(tmp_path, DATA, pairs, **recipe("carabas2"))
    assert found >= 0.97 and others <= 0.25


def test_floods_and_fields_are_found_and_the_difference_points_to_the_ratio(tmp_path):
    kappas = []
    for name in repeat_pass.AREA_PAIRS:
        inputs, truth = repeat_pass.area_pair(DATA, name)
        kappas.append(repeat_pass.kappa(repeat_pass.areas(tmp_path, inputs)[0] == 1, truth))
        assert kappas[-1] >= repeat_pass.kappa(repeat_pass.otsu_rival(inputs), truth)
        assert "Set -statistic ratio" in repeat_pass.detect(inputs, out=tmp_path / "mask.tif")
    assert np.mean(kappas) >= 0.88


def test_quiet_pairs_have_next_to_no_areas(tmp_path):
    for inputs in repeat_pass.quiet_pairs(DATA):
        mask, _ = repeat_pass.areas(tmp_path, inputs)
        assert np.mean(mask[mask != 255]) < 1e-3


@pytest.mark.parametrize("radius", [0, 2])
def test_changes_keep_off_the_fill_and_lie_on_the_lon_lat_grid(tmp_path, radius):
    before, after = sorted((DATA / "s1-amplitude-pair").glob("*.tif"))
    repeat_pass.detect({"in1": before, "in2": after}, out=tmp_path / "mask.tif", outvec=tmp_path / "o.gpkg", pfa=1e-3,
                       direction="both", radius=radius)
    fill, mask = (read(before) == 0) | (read(after) == 0), read(tmp_path / "mask.tif")
    assert np.array_equal(mask == 255, fill)
    edge = ndimage.binary_dilation(fill, iterations=3) & ~fill
    assert np.count_nonzero(mask[edge]) <= 0.01 * np.count_nonzero(edge)
    objects = read_objects(tmp_path / "o.gpkg")
    assert objects
    for each in objects:
        place = gdal.ApplyGeoTransform(gdal.Open(str(before)).GetGeoTransform(), each["col"] + 0.5, each["row"] + 0.5)
        assert (each["lon"], each["lat"]) == pytest.approx(place, abs=1e-6)


def test_shadows_of_vehicles_are_found_in_video(tmp_path):
    found, elsewhere = sequences.shadows(tmp_path, DATA, **recipe("videosar"))
    assert found >= 0.8 and elsewhere <= 0.01


def test_raw_video_gives_tracks(tmp_path):
    options = recipe("videotracks")
    for clip in (lambda: traffic.raw_clip(tmp_path, DATA, range(1, 201), **options),
                 lambda: traffic.registered_clip(tmp_path, DATA, **options)):
        assert scoring.grade(tmp_path / "tracks.gpkg", clip(), tolerance=10)["f1"] >= 0.7


@pytest.mark.parametrize("split", [{"frames": 100}, {"frames": 40}, {"frames": 16}, {"frames": 100, "overlap": 0.9}])
def test_subapertures_are_not_taken_for_unregistered(tmp_path, split):
    run("SARSubapertures", {"input": DATA / "gotcha" / "image.tif", "azimuth": "columns", "out": tmp_path / "f.tif",
                            **split})
    assert np.all(sequences.output({"il": tmp_path / "f.tif"}, "outscore", length=4) >= 0)


def test_tops_data_is_not_split(tmp_path):
    assert_refused("SARSubapertures", {"input": DATA / "s1-slc-azores" / "vv.tif", "out": tmp_path / "frames.tif"},
                   "TOPS", tmp_path)


def test_correlations_of_a_tops_sea(tmp_path):
    run("SARResolvability", {"input": DATA / "s1-slc-azores" / "vv.tif", "resolution": 2.7, "azresolution": 22,
                             "distance": 10, "outrho": tmp_path / "rho.tif"})
    assert np.median(read(tmp_path / "rho.tif")[:, 500:], (1, 2)) == pytest.approx([0.6, 0.4], abs=0.05)


def test_ships_in_clipped_pictures(tmp_path):
    assert scoring.ssdd(tmp_path, DATA, "offshore", "SARGMMDetection", **recipe("ssdd"))[2] >= 0.93


def test_one_complex_image_in_three_raw_formats(tmp_path):
    scores = []
    for name in ("envi_cfloat32.img", "isce.slc", "roipac.slc"):
        assert "read as complex" in detect(DATA / "formats/converted" / name, outscore=tmp_path / "s.tif")
        scores.append(read(tmp_path / "s.tif"))
    assert all(np.array_equal(score, scores[0]) for score in scores) and scores[0].max() > 3


@pytest.mark.parametrize("name", ["sicd_50x50.nitf", "gdal/sar_sicd.ntf"])
def test_sicd_is_read_as_i_and_q(tmp_path, name):
    i, q = read(DATA / "formats" / name)
    for index, image in enumerate([DATA / "formats" / name, write(tmp_path / "complex.tif", i + 1j * q)]):
        run("SARCFARDetection", {"input": image, "window": 5, "outscore": tmp_path / f"{index}.tif"})
    assert np.array_equal(read(tmp_path / "0.tif"), read(tmp_path / "1.tif"))


@pytest.mark.parametrize("name", ["", "product.xml"])
def test_a_radarsat_product(tmp_path, name):
    product = gdal.Open(str(DATA / "formats/gdal/rs2"))
    plain = write(tmp_path / "hv.tif", product.ReadAsArray()[1])
    for index, options in enumerate([{"input": DATA / "formats/gdal/rs2" / name, "channel": 2}, {"input": plain}]):
        run("SARCFARDetection", {**options, "window": 9, "outscore": tmp_path / f"{index}.tif"})
    assert np.array_equal(read(tmp_path / "0.tif"), read(tmp_path / "1.tif"))
    assert ([point.GCPX for point in gdal.Open(str(tmp_path / "0.tif")).GetGCPs()]
            == [point.GCPX for point in product.GetGCPs()] != [])


@pytest.mark.parametrize("name", ["S1 é.SAFE", "S1 é.SAFE/manifest.safe", "S1.zip/S1 é.SAFE"])
def test_a_sentinel_product(tmp_path, random, name):
    """The sample's pixels and grid of places are dummies, so it gets new ones. The grid names the centres of pixels."""
    product = tmp_path / "S1 é.SAFE"
    shutil.copytree(DATA / "formats/gdal/SAFE_FAKE/test.SAFE", product, copy_function=shutil.copyfile)
    for path in sorted((product / "measurement").iterdir()):
        pixels = np.uint16(100 * amplitude(speckle(random, (167, 256), 4)))
        pixels[79:82, 99:102] = 2000 if "-vv-" in path.name else 100
        write(path, pixels)
    grid = "".join(f"<geolocationGridPoint><line>{y}</line><pixel>{x}</pixel><latitude>{54 - y / 1e4}</latitude>"
                   f"<longitude>{3 + x / 1e4}</longitude><height>0</height></geolocationGridPoint>"
                   for x in (0, 128, 256) for y in (0, 80, 167))
    for path in (product / "annotation").glob("*.xml"):
        path.write_text(re.sub(r"(<geolocationGridPointList.*?>).*(</geolocationGridPointList>)", rf"\1{grid}\2",
                               path.read_text(), flags=re.DOTALL))
    shutil.make_archive(tmp_path / "S1", "zip", tmp_path, product.name)
    image = f"/vsizip/{tmp_path / name}" if ".zip" in name else tmp_path / name
    log = detect(image, outvec=tmp_path / "vh.csv")
    assert "2 bands (VH, VV)" in log and "0 objects" in log
    detect(image, channel=2, outvec=tmp_path / "vv.csv")
    (ship,) = read_objects(tmp_path / "vv.csv")
    assert (ship["lon"], ship["lat"]) == pytest.approx((3.01, 53.992), abs=1e-6)
    assert_refused("SARGMMDetection", {"input": product, "out": next((product / "measurement").iterdir())},
                   "overwrite the input", product / "measurement")
