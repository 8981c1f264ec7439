# Modules: Ground
import json

import numpy as np
import pytest
from osgeo import gdal, ogr, osr
from scipy import ndimage

from harness import attempt, detect, failures, read, system, write

UTM = (500000, 10, 0, 6000000, 0, -10)
ROWS, COLUMNS = np.indices((400, 500))


def polygons(path, epsg, *shapes):
    dataset = ogr.GetDriverByName("GPKG").CreateDataSource(str(path))
    layer = dataset.CreateLayer("land", system(epsg) if epsg else None)
    for shape in shapes:
        feature = ogr.Feature(layer.GetLayerDefn())
        feature.SetGeometry(ogr.CreateGeometryFromWkt(shape))
        layer.CreateFeature(feature)
    return path


def ring(left, top, right, bottom):
    return f"({left} {top},{right} {top},{right} {bottom},{left} {bottom},{left} {top})"


def lon_lat(transform, epsg):
    centres = np.stack([transform[0] + transform[1] * (COLUMNS + 0.5), transform[3] + transform[5] * (ROWS + 0.5)], -1)
    places = osr.CoordinateTransformation(system(epsg), system(4326)).TransformPoints(centres.reshape(-1, 2))
    return np.array(places).T[:2].reshape(2, *ROWS.shape)


def left_out(image, mask, **options):
    detect(image, mask=mask, out=image.with_name("out.tif"), **options)
    return read(image.with_name("out.tif")) == 255


@pytest.fixture
def image(tmp_path, sea):
    return write(tmp_path / "in.tif", sea, UTM, 32631)


def test_masked_pixels_are_not_counted_as_clutter(tmp_path, sea):
    land = COLUMNS + ROWS > 600
    detect(write(tmp_path / "gap.tif", np.where(land, np.nan, sea)), outscore=tmp_path / "a.tif")
    detect(write(tmp_path / "land.tif", np.where(land, 100 * sea, sea)), outscore=tmp_path / "b.tif",
           mask=write(tmp_path / "mask.tif", np.float32(land) * 0.25))
    assert np.array_equal(read(tmp_path / "a.tif"), read(tmp_path / "b.tif"))


@pytest.mark.parametrize("invert", [False, True])
def test_buffer_is_a_disc_and_follows_inversion(tmp_path, image, invert):
    marked = (np.hypot(COLUMNS - 250, ROWS - 200) < 150) | ((COLUMNS == 20) & (ROWS == 3))
    found = left_out(image, write(tmp_path / "mask.tif", np.uint8(marked)), maskbuffer=7, maskinvert=int(invert))
    assert np.array_equal(found, ndimage.distance_transform_edt(marked == invert) <= 7)


@pytest.mark.parametrize("value, declared", [(255, 255), (np.nan, None), (-9999, -9999)])
def test_no_data_in_a_raster_marks_nothing(tmp_path, image, value, declared):
    mask = write(tmp_path / "mask.tif", np.float32(np.where(COLUMNS < 90, 1, value)), nodata=declared)
    assert np.array_equal(left_out(image, mask), COLUMNS < 90)


def test_polygon_with_a_hole_and_land_just_outside(tmp_path, image):
    island = f"POLYGON({ring(501000, 5999000, 503000, 5997000)},{ring(501500, 5998500, 502500, 5997500)})"
    mask = polygons(tmp_path / "land.gpkg", 32631, island, f"POLYGON({ring(490000, 6100000, 499980, 5900000)})")
    expected = np.zeros(ROWS.shape, bool)
    expected[100:300, 100:300] = True
    expected[150:250, 150:250] = False
    assert np.array_equal(left_out(image, mask), expected)
    assert left_out(image, mask, maskbuffer=5)[0].tolist() == [True] * 3 + [False] * 497


def test_continent_in_lon_lat_as_polygons_and_as_a_raster(tmp_path, image):
    lon, lat = lon_lat(UTM, 32631)
    expected = (lon > 3.04) & (lat < 54.135)
    assert 0.1 < expected.mean() < 0.9
    vector = polygons(tmp_path / "land.gpkg", 4326, f"POLYGON({ring(3.04, 54.135, 140, -30)})")
    cells = np.zeros((100, 100), np.uint8)
    cells[13:, 28:] = 1
    raster = write(tmp_path / "land.tif", cells, (2.9, 0.005, 0, 54.2, 0, -0.005), 4326)
    for mask in (vector, raster):
        # Centres within a few centimetres of the outline may fall either way.
        assert np.count_nonzero(left_out(image, mask) != expected) < 20


def test_land_across_the_antimeridian(tmp_path, sea):
    transform = (650000, 100, 0, 6680000, 0, -100)
    image = write(tmp_path / "in.tif", sea, transform, 32660)
    lon, lat = lon_lat(transform, 32660)
    assert lon.min() < -179.8 and lon.max() > 179.8
    expected = (np.abs(lon) > 179.9) & (lat > 60)
    vector = polygons(tmp_path / "land.gpkg", 4326, f"POLYGON({ring(179.9, 70, 180, 60)})",
                      f"POLYGON({ring(-180, 70, -179.9, 60)})")
    world = np.zeros((1800, 3600), np.uint8)
    world[200:300, [0, -1]] = 1
    raster = write(tmp_path / "land.tif", world, (-180, 0.1, 0, 90, 0, -0.1), 4326)
    for mask in (vector, raster):
        assert np.count_nonzero(left_out(image, mask) != expected) < 20


def test_polygons_on_an_image_with_control_points(tmp_path, sea):
    lon, lat = lon_lat(UTM, 32631)
    points = [gdal.GCP(lon[row, column], lat[row, column], 0, column + 0.5, row + 0.5)
              for row in range(0, 400, 133) for column in range(0, 500, 166)]
    gdal.Translate(str(tmp_path / "grd.tif"), str(write(tmp_path / "in.tif", sea)), GCPs=points, outputSRS="EPSG:4326")
    mask = polygons(tmp_path / "land.gpkg", 32631, f"POLYGON({ring(501000, 5999000, 600000, 5997000)})")
    assert np.array_equal(left_out(tmp_path / "grd.tif", mask), (COLUMNS >= 100) & (ROWS >= 100) & (ROWS < 300))


def test_geojson_in_the_pixels_of_an_image_without_georeferencing(tmp_path, sea):
    mask = tmp_path / "land.geojson"
    mask.write_text(json.dumps({"type": "Polygon", "coordinates": [[[0, 0], [70, 0], [70, 400], [0, 400], [0, 0]]]}))
    assert np.array_equal(left_out(write(tmp_path / "in.tif", sea), mask), COLUMNS < 70)


@pytest.mark.parametrize("islands", [0, 200])
@pytest.mark.parametrize("direction", [1, -1])
def test_jagged_polygons_are_drawn_as_gdal_draws_them_whole(tmp_path, sea, random, direction, islands):
    """On a grid of half pixels, so that many edges are level and run through the centres of pixels."""
    def jagged(least, most, centre=250 + 200j, count=3000):
        angles = np.sort(random.uniform(0, 2 * np.pi, count))[::direction]
        points = np.round(2 * (centre + random.uniform(least, most, count) * np.exp(1j * angles))) / 2
        return "(" + ",".join(f"{point.real} {point.imag}" for point in [*points, points[0]]) + ")"

    rings = [jagged(180, 190), jagged(60, 70)]
    rings += [jagged(2, 4, 250 + 200j + random.uniform(80, 170) * np.exp(1j * angle), 8) for angle in range(islands)]
    mask = polygons(tmp_path / "land.gpkg", None, f"POLYGON({','.join(rings)})")
    whole = gdal.Open(str(write(tmp_path / "whole.tif", np.zeros(sea.shape, np.uint8), (0, 1, 0, 0, 0, 1))),
                      gdal.GA_Update)
    source = ogr.Open(str(mask))
    gdal.RasterizeLayer(whole, [1], source.GetLayer(0), burn_values=[1])
    assert whole.ReadAsArray().mean() > 0.4
    assert np.array_equal(left_out(write(tmp_path / "in.tif", sea), mask), whole.ReadAsArray() == 1)


def test_one_layer_of_several_must_be_named(tmp_path, image):
    mask = polygons(tmp_path / "land.gpkg", 32631, f"POLYGON({ring(500000, 6000000, 501000, 5000000)})")
    gdal.VectorTranslate(str(mask), str(mask), accessMode="update", layerName="other", where="fid < 0")
    assert "land, other" in attempt("SARGMMDetection", {"input": image, "mask": mask, "out": tmp_path / "m.tif"}).stdout
    assert np.array_equal(left_out(image, f"{mask}|layername=land"), COLUMNS < 100)


def test_a_mask_that_misses_the_scene_is_warned_of(tmp_path, image):
    vector = polygons(tmp_path / "far.gpkg", 4326, f"POLYGON({ring(100, 10, 101, 9)})")
    raster = write(tmp_path / "far.tif", np.ones((9, 9), np.uint8), (100, 0.1, 0, 10, 0, -0.1), 4326)
    assert "No polygon of the mask touches" in detect(image, mask=vector, out=tmp_path / "m.tif")
    assert "does not cover" in detect(image, mask=raster, out=tmp_path / "m.tif")
    assert read(tmp_path / "m.tif").max() == 1


def test_masks_that_cannot_be_used_are_refused(tmp_path, image, sea):
    plain = write(tmp_path / "plain.tif", sea)
    everything = polygons(tmp_path / "all.gpkg", 4326, f"POLYGON({ring(0, 60, 9, 50)})")
    for source, mask, cause in [
            (image, everything, "No pixel is left"),
            (plain, everything, "cannot be related"),
            (image, write(tmp_path / "small.tif", np.zeros((9, 9), np.uint8)), "9 x 9"),
            (image, polygons(tmp_path / "line.gpkg", 4326, "LINESTRING(3 54,4 55)"), "no inside"),
            (image, tmp_path / "absent.shp", "cannot be opened")]:
        result = attempt("SARGMMDetection", {"input": source, "mask": mask, "out": tmp_path / "m.tif"})
        assert result.returncode != 0
        assert [cause in line for line in failures(result.stdout)] == [True]


def test_polygons_smaller_than_a_pixel_get_their_buffer(tmp_path, image):
    # It lies in the pixel at column 200 and row 100, beside its centre.
    turbine = polygons(tmp_path / "turbine.gpkg", 32631, f"POLYGON({ring(502001, 5998999, 502004, 5998996)})")
    assert np.array_equal(left_out(image, turbine, maskbuffer=20), np.hypot(COLUMNS - 200, ROWS - 100) <= 20)


def test_a_table_of_styles_is_no_layer(tmp_path, image):
    land = polygons(tmp_path / "land.gpkg", 32631, f"POLYGON({ring(499000, 6001000, 500500, 5990000)})")
    ogr.Open(str(land), 1).CreateLayer("layer_styles", None, ogr.wkbNone)
    assert np.array_equal(left_out(image, land), COLUMNS < 50)
