"""Simulated pixels under real Sentinel-1 annotations."""
# Modules: Products Ground
import json
import os
import re
import shutil
import subprocess
import zipfile

import numpy as np
import pytest
from osgeo import gdal

from checks import assert_refused
from clutter import complex_gaussian
from harness import DATA, attempt, detect, read, read_objects, run, system, write
from qgis_jobs import in_qgis, set_up
from sentinel import LIGHT, copy_product, metres

pytestmark = pytest.mark.skipif(DATA is None, reason="SARDetection_DATA_DIR is not set")
CORNER = (1200, 3200)


def product_of(annotation):
    return annotation.path.parents[1]


def found_in(image, folder, **options):
    """The place of each object by its pixel, and the log."""
    log = detect(image, outvec=folder / "ships.csv", **options)
    return {(round(each["col"]), round(each["row"])): (each["lon"], each["lat"])
            for each in read_objects(folder / "ships.csv")}, log


def worst_error(found, expected):
    assert set(found) == set(expected)
    worst = max(metres(found[pixel], place) for pixel, place in expected.items())
    print(f"At most {worst:.1f} m off")
    return worst


def test_ships_off_palau_lie_on_the_geoid(tmp_path):
    annotation = copy_product(DATA, "B918", tmp_path)[0]
    targets = [(int(x * annotation.width), int(y * annotation.height)) for x in (0.02, 0.4, 0.98) for y in (0.02, 0.98)]
    annotation.plant(targets)
    found, log = found_in(product_of(annotation), tmp_path)
    assert worst_error(found, {each: annotation.place(*each) for each in targets}) < 15
    assert "lacks the pixels of IW VV" in log


@pytest.mark.parametrize("code", ["E677", "EFA4", "8152", "6001"])
def test_slant_range_pixels_lie_on_the_geoid_all_down_a_burst(tmp_path, code):
    annotation = copy_product(DATA, code, tmp_path)[0]
    bursts, rows = len(annotation.burst_times), annotation.burst_rows
    targets = [(int((0.1 + 0.75 * share) * annotation.width) + 40 * burst, int((burst + share) * rows))
               for burst in {0, bursts // 2, bursts - 1} for share in (0.04, 0.3, 0.6, 0.95)]
    annotation.plant(targets)
    found, _ = found_in(product_of(annotation), tmp_path, height="sea")
    assert worst_error(found, {each: annotation.place(*each) for each in targets}) < 20


@pytest.mark.parametrize("code, height", [("ECC8", "terrain"), ("EFA4", "auto")])
def test_the_products_own_grid_is_met_in_the_alps(tmp_path, code, height):
    annotation = copy_product(DATA, code, tmp_path)[0]
    # The grid of an SLC lies on lines without valid samples.
    grid = {(int(x), int(y)): place for x, y, *place in annotation.grid[::2]}
    for name, sample in (("firstValidSample", 0), ("lastValidSample", annotation.width)):
        annotation.path.write_text(re.sub(f"(<{name}[^>]*>)[^<]*", r"\g<1>" + f"{sample} " * annotation.burst_rows,
                                          annotation.path.read_text()))
    annotation.plant(list(grid), reach=64)
    assert worst_error(found_in(product_of(annotation), tmp_path, height=height)[0], grid) < 10


def test_a_sea_beside_hills_and_its_mask_are_placed_at_sea_level(tmp_path):
    annotation = copy_product(DATA, "E677", tmp_path)[0]
    row = (len(annotation.burst_times) - 1) * annotation.burst_rows + 80
    places = "".join("{} {} {}\n".format(*annotation.place(x, row, 0), x) for x in range(1000, 20000, 200))
    at_sea = subprocess.run(["gmt", "select", "-Df", "-Nk/s"], input=places, text=True, capture_output=True, check=True,
                            cwd=tmp_path).stdout.split()[2::3]
    terrain = annotation.grid[annotation.grid[:, 1] == row - 80]
    height, column = max((np.interp(int(x), terrain[:, 0], terrain[:, 4]), int(x)) for x in at_sea)
    assert metres(annotation.place(column, row), annotation.place(column, row, height)) > 30
    # The burst before shows that ground too.
    repeat = round((annotation.burst_times[row // annotation.burst_rows]
                    - annotation.burst_times[row // annotation.burst_rows - 1]) / annotation.interval)
    again = row - annotation.burst_rows + repeat
    annotation.plant([(column, row), (column + 20, row), (column, again), (column + 20, again)])
    found, log = found_in(product_of(annotation), tmp_path)
    assert sorted(x for x, _ in found) == [column, column + 20] and "2 repeats" in log
    assert worst_error(found, {each: annotation.place(*each) for each in found}) < 20

    outline = [list(annotation.place(column + x, row + y)) for x, y in [(-8, -4), (8, -4), (8, 4), (-8, 4), (-8, -4)]]
    (tmp_path / "land.geojson").write_text(json.dumps({"type": "Polygon", "coordinates": [outline]}))
    found, _ = found_in(product_of(annotation), tmp_path, mask=tmp_path / "land.geojson")
    assert [x for x, _ in found] == [column + 20]


@pytest.fixture
def corner(tmp_path):
    """The first pixels of a product with two swaths, of which IW1 has two polarisations. Each has one ship."""
    annotations = copy_product(DATA, "EFA4", tmp_path)
    for index, annotation in enumerate(annotations):
        annotation.plant([(800 + index, 700)], CORNER)
    return annotations


def test_every_name_of_a_product_gives_the_same_objects(tmp_path, corner):
    product = product_of(corner[0])
    expected, log = found_in(product, tmp_path)
    assert list(expected) == [(800, 700)]
    assert "Only swath IW1 is read, and not IW2" in log and "2 bands (VH, VV), and only the first" in log
    archive = shutil.make_archive(tmp_path / "S1 é", "zip", tmp_path, product.name)
    (measurement,) = product.glob("measurement/*iw1*vh*")
    for name in (archive, f"{product}/", product / "manifest.safe", measurement, f"/vsizip/{archive}",
                 f"/vsizip/{archive}/{product.name}", shutil.copy(archive, tmp_path / "a{.zip")):
        assert found_in(name, tmp_path)[0] == expected
    for path in (measurement, corner[0].path):
        path.rename(path.with_stem(path.stem + "-cog"))
    assert found_in(product, tmp_path)[0] == expected


def test_qgis_takes_a_zip_that_it_cannot_load_as_a_layer(tmp_path, corner):
    set_up(tmp_path)
    archive = shutil.make_archive(tmp_path / "S1", "zip", tmp_path, product_of(corner[0]).name)
    _, absent, unnamed = in_qgis(tmp_path, [
        ("otb:SARGMMDetection", {**image, "outvec": tmp_path / "ships.gpkg"})
        for image in ({"in": archive}, {"in": tmp_path / "absent.zip"}, {})])["results"]
    assert [(round(each["col"]), round(each["row"])) for each in read_objects(tmp_path / "ships.gpkg")] == [(800, 700)]
    assert "absent.zip. Choose an existing file" in absent["failure"] and "is missing" in unnamed["failure"]


def test_swath_and_polarisation_are_chosen_by_name(tmp_path, corner):
    product = product_of(corner[0])
    assert list(found_in(product, tmp_path, channel="vv")[0]) == [(801, 700)]
    found, log = found_in(product, tmp_path, swath="iw2", combine="or", height=1000)
    assert worst_error(found, {(802, 700): corner[2].place(802, 700, 1000)}) < 20
    assert "not IW1" in log and "nothing to combine" in log
    for options, cause in [({"swath": "IW3"}, "among IW1, IW2"), ({"channel": "HH"}, "(VH, VV)"),
                           ({"height": "geoid"}, "-height"), ({"swath": "IW2", "combine": "and"}, "no band 2")]:
        assert_refused("SARGMMDetection", {"input": product, "out": tmp_path / "mask.tif", **options}, cause, tmp_path)


def test_no_output_replaces_a_swath_that_is_not_read(tmp_path, corner):
    (other,) = product_of(corner[0]).glob("measurement/*iw2*")
    assert_refused("SARGMMDetection", {"input": product_of(corner[0]), "out": other}, "overwrite", other.parent)


def test_samples_that_the_annotation_calls_invalid_are_not_tested(tmp_path, corner):
    annotation = corner[0]
    annotation.plant([(600, 1500)], CORNER, reach=600)
    detect(product_of(annotation), out=tmp_path / "mask.tif")
    first = np.concatenate([annotation.numbers("firstValidSample", each) for each in annotation.root.iter("burst")])
    first = first[900:2100, None]
    assert np.array_equal(read(tmp_path / "mask.tif")[900:2100] == 255, (first < 0) | (np.arange(1200) < first))


def test_without_the_coastline_it_warns_and_takes_the_terrain(tmp_path, corner):
    (tmp_path / "gmt").write_text("#!/bin/sh\nexit 1\n")
    (tmp_path / "gmt").chmod(0o755)
    log = run("SARGMMDetection", {"input": product_of(corner[0]), "outvec": tmp_path / "o.csv"},
              env={**os.environ, "PATH": f"{tmp_path}:{os.environ['PATH']}"})
    (ship,) = read_objects(tmp_path / "o.csv")
    assert "gmt-gshhg-full" in log
    assert [(ship["lon"], ship["lat"])] == list(found_in(product_of(corner[0]), tmp_path, height="terrain")[0].values())


@pytest.mark.parametrize("damage", ["cut zip", "changed pixels", "changed deflated pixels", "changed checksum",
                                    "cut annotation", "bad number"])
def test_damage_is_refused_with_the_name_of_the_file(tmp_path, corner, damage):
    image, annotation = product_of(corner[0]), corner[0].path
    culprit = annotation.name
    if damage == "cut annotation":
        annotation.write_text(annotation.read_text()[:50000])
    elif damage == "bad number":
        annotation.write_text(annotation.read_text().replace("<azimuthTimeInterval>", "<azimuthTimeInterval>x"))
    else:
        method = zipfile.ZIP_STORED if damage in ("cut zip", "changed pixels") else zipfile.ZIP_DEFLATED
        with zipfile.ZipFile(tmp_path / "S1.zip", "w", method) as archive:
            for path in image.rglob("*.*"):
                archive.write(path, path.relative_to(tmp_path))
            member = archive.getinfo(f"{image.name}/measurement/{annotation.stem}.tiff")
        image = tmp_path / "S1.zip"
        content = bytearray(image.read_bytes())
        if damage == "changed checksum":
            content = content.replace(member.CRC.to_bytes(4, "little"), (member.CRC ^ 1).to_bytes(4, "little"))
        else:
            content[member.header_offset + member.compress_size // 2] ^= 0x40
        image.write_bytes(content[:-1000] if damage == "cut zip" else content)
        culprit = "S1.zip" if damage == "cut zip" else member.filename
    assert_refused("SARGMMDetection", {"input": image, "out": tmp_path / "mask.tif"}, culprit, tmp_path)


def test_a_burst_that_otb_has_extracted_is_placed(tmp_path):
    annotation = copy_product(DATA, "EFA4", tmp_path)[0]
    target = (3000, 3 * annotation.burst_rows + 600)
    measurement = gdal.Open(str(annotation.plant([target])), gdal.GA_Update)
    measurement.SetMetadataItem("TIFFTAG_IMAGEDESCRIPTION", "Sentinel-1B IW SLC L1")
    measurement.SetGCPs([gdal.GCP(*each[2:], *each[:2]) for each in annotation.grid], system(4326))
    name, measurement = measurement.GetDescription(), None
    for application, options, box in [("SARBurstExtraction", ["-burstindex", "3"], "2200:300:600:600"),
                                      ("SARDeburst", [], "2700:4300:600:600")]:
        subprocess.run(["otbcli", application, "-in", name, *options, "-out", f"{tmp_path / 'part.tif'}?&box={box}"],
                       check=True, capture_output=True)
        (place,) = found_in(tmp_path / "part.tif", tmp_path, height="sea")[0].values()
        assert worst_error({0: place}, {0: annotation.place(*target)}) < 20


def ramp_rate(image, folder):
    """In cycles a row for each row, as the refusal of TOPS data gives it."""
    refusal = attempt("SARSubapertures", {"input": image, "frames": 4, "out": folder / "frames.tif"}).stdout
    return float(re.search(r"runs along azimuth, by (\S+) cycles", refusal)[1])


def test_bursts_are_deramped_before_they_are_split(tmp_path, random):
    annotation = copy_product(DATA, "EFA4", tmp_path)[0]
    rows, shape = annotation.burst_rows, (2 * annotation.burst_rows, 800)
    band = annotation.number(".//azimuthProcessing/lookBandwidth") * annotation.interval
    is_passed = abs(np.fft.fftfreq(shape[0]))[:, None] < band / 2
    clutter = np.fft.ifft(np.fft.fft(complex_gaussian(random, shape), axis=0) * is_passed, axis=0)
    fm_rate = annotation.number(".//azimuthFmRatePolynomial")
    sweep = (2 * np.linalg.norm([axis.deriv()(0) for axis in annotation.orbit]) * annotation.number(".//radarFrequency")
             / LIGHT * np.radians(annotation.number(".//azimuthSteeringRate")))
    time = (np.arange(shape[0])[:, None] % rows - rows / 2) * annotation.interval
    pixels = np.complex64(100 * clutter * np.exp(1j * np.pi * fm_rate * sweep / (fm_rate - sweep) * time ** 2))
    # Real pixels, of another swath, vouch for the sign and the size of this ramp.
    assert ramp_rate(write(tmp_path / "alone.tif", pixels), tmp_path) == pytest.approx(
        ramp_rate(DATA / "s1-slc-azores" / "vv.tif", tmp_path), rel=0.25)

    write(annotation.plant([], (1, 1)), pixels)
    log = run("SARSubapertures", {"input": product_of(annotation), "frames": 4, "out": tmp_path / "frames.tif"})
    centroid, bandwidth = map(float, re.search(r"centroid: (\S+) cycles a pixel. Bandwidth: (\S+)", log).groups())
    assert (centroid, bandwidth) == (pytest.approx(0, abs=0.05), pytest.approx(band, abs=0.05))


def test_resolutions_come_from_the_annotation(tmp_path, corner):
    log = run("SARResolvability", {"input": product_of(corner[0]), "out": tmp_path / "map.tif"})
    # IW1 has 56.5 MHz in range, and 327 Hz along a track that passes at 6.8 km/s.
    assert [float(each) for each in re.search(r"resolution is (\S+) m in range and (\S+)", log).groups()] == [
        pytest.approx(LIGHT / 2 / 56.5e6, rel=0.01), pytest.approx(6800 / 327, rel=0.02)]
