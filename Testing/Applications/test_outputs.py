"""What the rasters and the objects hold, and where they lie."""
# Modules: Applications Objects
import re
import subprocess

import numpy as np
import pytest
from osgeo import gdal, ogr, osr
from scipy import ndimage

from checks import assert_refused
from harness import detect, read, read_objects, system, write

UTM = (500000, 10, 0, 6000000, 0, -10)


def ship_of(image, name="ships.gpkg", **options):
    """The larger of the sea's two ships."""
    detect(image, outvec=image.with_name(name), out=image.with_name("mask.tif"), **options)
    objects = read_objects(image.with_name(name))
    assert [(each["col"], each["row"], each["area_px"]) for each in objects] == [(300, 100, 105), (100, 300, 9)]
    return objects[0]


def place_by_gdal(path, column, row, *options):
    transformer = gdal.Transformer(gdal.Open(str(path)), None, ["DST_SRS=EPSG:4326", *options])
    return transformer.TransformPoint(0, column + 0.5, row + 0.5)[1][:2]


@pytest.mark.parametrize("estimator", ["calibrated", "published"])
def test_mask_is_the_thresholded_score_and_the_summary_counts_it(tmp_path, sea, estimator):
    sea[:10] = np.nan
    log = detect(write(tmp_path / "in.tif", sea, nodata=-5), out=tmp_path / "m.tif", outscore=tmp_path / "s.tif",
                 outvec=tmp_path / "o.gpkg", pfa="0.0123", merge=0, estimator=estimator)
    mask, score = read(tmp_path / "m.tif"), read(tmp_path / "s.tif")
    assert (mask.dtype, score.dtype) == (np.uint8, np.float32)
    assert np.array_equal(mask, np.where(np.isnan(sea), 255, score.astype(float) >= -np.log10(0.0123)))
    for name, nodata in [("m.tif", 255), ("s.tif", -1)]:
        dataset = gdal.Open(str(tmp_path / name))
        assert dataset.GetRasterBand(1).GetNoDataValue() == nodata

    labels, count = ndimage.label(mask == 1, np.ones((3, 3)))
    summary = re.search(r"(\d+) pixels tested, (\d+) left out; (\d+) detections, against (\S+) .*; (\d+) objects", log)
    assert list(map(float, summary.groups())) == [195000, 5000, np.count_nonzero(labels), 2398.5, count]
    objects = read_objects(tmp_path / "o.gpkg")
    assert [each["id"] for each in objects] == list(range(1, count + 1))
    for field, values in [("score", score), ("peak", sea)]:
        expected = ndimage.maximum(values, labels, range(1, count + 1))
        assert sorted(np.float32(each[field]) for each in objects) == sorted(expected)


@pytest.mark.parametrize("radius", [1, 2])
def test_opening_is_the_morphological_one(tmp_path, sea, radius):
    image = write(tmp_path / "in.tif", sea)
    detect(image, pfa=0.5, out=tmp_path / "raw.tif")
    detect(image, pfa=0.5, out=tmp_path / "open.tif", opening=radius)
    expected = ndimage.binary_opening(read(tmp_path / "raw.tif"), np.ones((2 * radius + 1,) * 2))
    assert expected.any()
    assert np.array_equal(read(tmp_path / "open.tif"), expected)


def test_merge_and_area_limits_act_on_objects_alone(tmp_path, sea):
    sea[300, 106] = 20
    image = write(tmp_path / "in.tif", sea)
    for options, areas in [({"merge": 3}, [1, 9, 105]), ({"merge": 4}, [10, 105]),
                           ({"merge": 0, "minarea": 9, "maxarea": 104}, [9]), ({"minarea": 500}, [])]:
        detect(image, outvec=tmp_path / "o.gpkg", out=tmp_path / "m.tif", **options)
        assert sorted(each["area_px"] for each in read_objects(tmp_path / "o.gpkg")) == areas
        assert read(tmp_path / "m.tif").sum() == 115


@pytest.mark.parametrize("extension", ["gpkg", "shp", "geojson", "kml", "csv"])
def test_every_format_holds_the_same_ship(tmp_path, sea, extension):
    image = write(tmp_path / "in.tif", sea, UTM, 32631)
    ship = ship_of(image, f"ships é.{extension}")
    place = place_by_gdal(image, 300, 100)
    assert (ship["lon"], ship["lat"]) == pytest.approx(place, abs=1e-7)
    # UTM shrinks by 0.9996 here, and its north is 0.04 degrees east of true north.
    assert (ship["length"], ship["width"]) == pytest.approx((210 / 0.9996, 50 / 0.9996), abs=0.01)
    assert (ship["heading"], ship["unit"], ship["peak"]) == (90.04, "m", 12)
    if extension in ("gpkg", "shp"):
        assert ship["box"].GetEnvelope() == pytest.approx((502900, 503110, 5998970, 5999020), abs=0.01)
        assert ship["box"].GetSpatialReference().GetAuthorityCode(None) == "32631"
    else:
        assert ship["box"].Centroid().GetPoint_2D() == pytest.approx(place, abs=1e-6)
    detect(image, outvec=tmp_path / f"none.{extension}", minarea=999)
    assert (tmp_path / f"none.{extension}").exists()


def test_sizes_are_in_pixels_unless_the_pixel_size_is_known(tmp_path, sea):
    image = write(tmp_path / "in.tif", sea, (4000, 1, 0, 4000, 0, 1))
    ship = ship_of(image)
    assert (ship["length"], ship["width"], ship["heading"], ship["unit"]) == (21, 5, 90, "px")
    assert "lon" not in ship
    assert ship["box"].GetEnvelope() == pytest.approx((4290, 4311, 4098, 4103))
    assert not ship["box"].GetSpatialReference().IsGeographic()
    ship = ship_of(image, pixelsize="2x14")
    assert (ship["length"], ship["width"], ship["heading"], ship["unit"]) == (70, 42, 0, "m")


@pytest.mark.parametrize("transform, epsg, length, width, heading", [
    ((500000, 8.660254, -5, 6000000, -5, -8.660254), 32631, 210, 50, 120),
    ((500000, 0, 10, 6000000, 10, 0), 32631, 210, 50, 0),
    ((500000, 10, 0, 6000000, 0, 10), 32631, 210, 50, 90),
    ((179.97, 0.0002, 0, 60.01, 0, -0.0001), 4326, 21 * 11.16, 5 * 11.14, 90),
    ((0, 20, 0, 8401738, 0, -20), 3857, 210.5, 50.1, 90),
])
def test_rotated_flipped_and_distorting_grids(tmp_path, sea, transform, epsg, length, width, heading):
    image = write(tmp_path / "in.tif", sea, transform, epsg)
    ship = ship_of(image)
    lon, lat = place_by_gdal(image, 300, 100)
    assert (ship["lon"], ship["lat"]) == pytest.approx(((lon + 180) % 360 - 180, lat), abs=1e-7)
    assert (ship["length"], ship["width"]) == pytest.approx((length, width), rel=2e-3)
    assert ship["heading"] == pytest.approx(heading, abs=0.1)
    assert gdal.Open(str(tmp_path / "mask.tif")).GetGeoTransform() == pytest.approx(transform)
    detect(image, out=f"{tmp_path}/box.tif?&box=250:60:100:100")
    assert place_by_gdal(tmp_path / "box.tif", 50, 40) == pytest.approx((lon, lat), abs=1e-9)


@pytest.mark.parametrize("epsg, easting, northing", [(32631, 500000, 6e6), (32660, 664300, 6656000), (3413, -900, 900)])
def test_control_points_even_at_the_antimeridian_and_the_pole(tmp_path, sea, epsg, easting, northing):
    mapped = write(tmp_path / "mapped.tif", sea, (easting, 10, 0, northing, 0, -10), epsg)
    points = [gdal.GCP(*place_by_gdal(mapped, column - 0.5, row - 0.5), 0, column, row)
              for row in range(0, 401, 100) for column in range(0, 501, 100)]
    image = tmp_path / "grd.tif"
    gdal.Translate(str(image), str(write(tmp_path / "bare.tif", sea)), GCPs=points, outputSRS="EPSG:4326")
    expected, ship = ship_of(mapped), ship_of(image)
    for field, tolerance in [("lon", 1e-5), ("lat", 1e-6), ("length", 0.01), ("width", 0.01), ("heading", 0.02)]:
        assert ship[field] == pytest.approx(expected[field], abs=tolerance)
    back = osr.CoordinateTransformation(system(4326), system(epsg))
    ship["box"].Transform(back)
    assert ship["box"].GetEnvelope() == pytest.approx(expected["box"].GetEnvelope(), abs=0.1)

    detect(image, out=f"{tmp_path}/box.tif?&box=250:60:100:100")
    for name, left, top in [("mask.tif", 0, 0), ("box.tif", 250, 60)]:
        kept = gdal.Open(str(tmp_path / name)).GetGCPs()
        assert ([(each.GCPPixel + left, each.GCPLine + top, each.GCPX) for each in kept]
                == [(each.GCPPixel, each.GCPLine, each.GCPX) for each in points])


def test_georeferencing_that_gives_no_place_is_warned_of_and_not_used(tmp_path, sea):
    mislabelled = write(tmp_path / "metres.tif", sea, UTM, 4326)
    in_line = tmp_path / "line.tif"
    gdal.Translate(str(in_line), str(mislabelled), outputSRS="EPSG:4326",
                   GCPs=[gdal.GCP(3 + 0.01 * step, 54 - 0.01 * step, 0, 250 * step, 200 * step) for step in range(3)])
    for image in (mislabelled, in_line):
        assert "cannot be placed on Earth" in detect(image, out=tmp_path / "m.tif")
        ship = ship_of(image)
        assert (ship["length"], ship["unit"], "lon" in ship) == (21, "px", False)


def test_rpcs_place_the_objects_and_stay_on_the_rasters(tmp_path, sea):
    def terms(*first):
        return " ".join(map(str, [*first, *[0] * (20 - len(first))]))

    image = write(tmp_path / "in.tif", sea)
    gdal.Open(str(image), gdal.GA_Update).SetMetadata({
        "LINE_OFF": "200", "SAMP_OFF": "250", "LAT_OFF": "0", "LONG_OFF": "9", "HEIGHT_OFF": "0", "LINE_SCALE": "200",
        "SAMP_SCALE": "250", "LAT_SCALE": "0.02", "LONG_SCALE": "0.025", "HEIGHT_SCALE": "100",
        "LINE_NUM_COEFF": terms(0, 0, -1), "SAMP_NUM_COEFF": terms(0, 1),
        "LINE_DEN_COEFF": terms(1), "SAMP_DEN_COEFF": terms(1)}, "RPC")
    ship = ship_of(image)
    assert (ship["lon"], ship["lat"], ship["heading"]) == pytest.approx((9.005, 0.01, 90), abs=1e-7)
    assert ship["length"] == pytest.approx(21 * 11.132, rel=1e-3)
    detect(image, out=f"{tmp_path}/box.tif?&box=250:60:100:100")
    assert place_by_gdal(tmp_path / "mask.tif", 300, 100) == pytest.approx((9.005, 0.01), abs=1e-5)
    assert place_by_gdal(tmp_path / "box.tif", 50, 40) == pytest.approx((9.005, 0.01), abs=1e-5)


@pytest.mark.parametrize("name, opened", [("m.png", "m.png"), ("m.img", "m.img"), ("m.hdr", "m"), ("m", "m.tif"),
                                          ("m.tif?&gdal:co:COMPRESS=DEFLATE&gdal:co:TILED=YES", "m.tif")])
def test_other_raster_formats(tmp_path, sea, name, opened):
    detect(write(tmp_path / "in.tif", sea, UTM, 32631), out=f"{tmp_path}/{name}")
    assert np.array_equal(read(tmp_path / opened), sea > 10)
    assert gdal.Open(str(tmp_path / opened)).GetGeoTransform() == UTM
    assert ("DEFLATE" in gdal.Info(str(tmp_path / opened))) == ("DEFLATE" in name)
    assert not list(tmp_path.glob("m.*.tif"))


def test_a_geopackage_keeps_its_other_layers(tmp_path, sea):
    image = write(tmp_path / "in.tif", sea, UTM, 32631)
    ship_of(image, "first.gpkg")
    (tmp_path / "first.gpkg").rename(tmp_path / "ships.gpkg")
    ship_of(image)
    ship_of(image)
    dataset = ogr.Open(str(tmp_path / "ships.gpkg"))
    assert {layer.GetName(): len(layer) for layer in dataset} == {"first": 2, "ships": 2}


def test_sidecars_of_an_older_output_go_with_it(tmp_path, sea):
    ship_of(write(tmp_path / "in.tif", sea, UTM, 32631), "ships.shp")
    gdal.Open(str(tmp_path / "mask.tif")).BuildOverviews("NEAREST", [2])
    assert (tmp_path / "mask.tif.ovr").exists() and (tmp_path / "ships.prj").exists()
    ship_of(write(tmp_path / "in.tif", sea), "ships.shp")
    assert {path.name for path in tmp_path.iterdir()} == {"in.tif", "mask.tif", "ships.shp", "ships.shx", "ships.dbf"}


@pytest.mark.parametrize("name, opened, external", [
    ("e.hdr", "e", "NO"), ("r.tif", "r.tif", "YES"), ("link.tif", "link.tif", "NO")])
def test_overviews_of_an_older_output_go_with_it(tmp_path, sea, name, opened, external):
    (tmp_path / "store").mkdir()
    (tmp_path / "link.tif").symlink_to(write(tmp_path / "store" / "x.tif", sea))
    detect(write(tmp_path / "in.tif", sea), outscore=tmp_path / name)
    subprocess.run(["gdaladdo", "-q", "-ro", "--config", "USE_RRD", external, tmp_path / opened, "2"], check=True)
    detect(tmp_path / "in.tif", outscore=tmp_path / name)
    dataset = gdal.Open(str(tmp_path / opened))
    assert dataset.GetRasterBand(1).GetOverviewCount() == 0


def test_the_world_file_of_an_older_output_goes_with_it(tmp_path, sea):
    detect(write(tmp_path / "in.tif", sea, UTM, 32631), out=f"{tmp_path / 'mask.tif'}?&gdal:co:TFW=YES")
    detect(write(tmp_path / "in.tif", sea), out=tmp_path / "mask.tif")
    assert gdal.Open(str(tmp_path / "mask.tif")).GetGeoTransform() == (0, 1, 0, 0, 0, 1)


def test_an_envi_header_names_no_temporary_folder(tmp_path, sea):
    detect(write(tmp_path / "in.tif", sea, UTM, 32631), out=tmp_path / "mask.hdr")
    assert "unfinished" not in (tmp_path / "mask.hdr").read_text()


@pytest.mark.parametrize("name", ["mask.cog.tif", "mask.tif?&format=cog"])
def test_cloud_optimised_geotiff_on_request(tmp_path, sea, name):
    image = write(tmp_path / "in.tif", np.tile(sea, (2, 2)), UTM, 32631)
    detect(image, out=tmp_path / "plain.tif")
    detect(image, out=tmp_path / name)
    dataset = gdal.Open(str(tmp_path / name.split("?")[0]))
    assert dataset.GetMetadataItem("LAYOUT", "IMAGE_STRUCTURE") == "COG" and dataset.GetGeoTransform() == UTM
    assert np.array_equal(dataset.ReadAsArray(), read(tmp_path / "plain.tif"))
    assert dataset.GetRasterBand(1).GetOverviewCount() == 1


@pytest.mark.parametrize("option", ["COMPRES=DEFLATE", "COMPRESS=DEFLAT"])
def test_a_misspelt_creation_option_is_refused(tmp_path, sea, option):
    job = {"input": write(tmp_path / "in.tif", sea), "out": f"{tmp_path / 'mask.tif'}?&gdal:co:{option}"}
    assert_refused("SARGMMDetection", job, "&gdal:co:", tmp_path)
