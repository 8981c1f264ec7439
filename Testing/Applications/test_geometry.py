"""Every application keeps the place of its input, and takes a mask in another system."""
import numpy as np
import pytest
from osgeo import gdal, osr

from harness import read_objects, system, write
from readers import READERS, SHAPE, TARGET

UTM = (500000, 10, 0, 6000000, 0, -10)


def terms(*first):
    return " ".join(map(str, [*first, *[0] * (20 - len(first))]))


def with_control_points(path, pixels):
    """A descending pass across the antimeridian."""
    points = [gdal.GCP((180.02 - 2e-4 * x - 3e-5 * y + 180) % 360 - 180, 60 + 2e-5 * x - 1e-4 * y, 0, x, y)
              for x in range(0, 257, 64) for y in range(0, 193, 64)]
    gdal.Open(str(write(path, pixels)), gdal.GA_Update).SetGCPs(points, system(4326))
    return path


def with_rpcs(path, pixels):
    gdal.Open(str(write(path, pixels)), gdal.GA_Update).SetMetadata({
        "LINE_OFF": "99.5", "SAMP_OFF": "99.5", "LAT_OFF": "40", "LONG_OFF": "9", "HEIGHT_OFF": "0",
        "LINE_SCALE": "100", "SAMP_SCALE": "100", "LAT_SCALE": "0.01", "LONG_SCALE": "0.01", "HEIGHT_SCALE": "100",
        "LINE_NUM_COEFF": terms(0, 0, -1), "SAMP_NUM_COEFF": terms(0, 1),
        "LINE_DEN_COEFF": terms(1), "SAMP_DEN_COEFF": terms(1)}, "RPC")
    return path


def on_grid(transform, epsg):
    def place(x, y):
        return osr.CoordinateTransformation(system(epsg), system(4326)).TransformPoint(
            *gdal.ApplyGeoTransform(transform, x, y))[:2]
    return lambda path, pixels: write(path, pixels, transform, epsg), place


GRIDS = {
    "control points": (with_control_points, lambda x, y: (180.02 - 2e-4 * x - 3e-5 * y, 60 + 2e-5 * x - 1e-4 * y)),
    "RPCs": (with_rpcs, lambda x, y: (9 + 1e-4 * (x - 100), 40 - 1e-4 * (y - 100))),
    "rotated, not square": on_grid((500000, 8.66, -12, 6000000, -5, -20.8), 32631),
    "south up": on_grid((500000, 10, 0, 6000000, 0, 10), 32631),
    "lon/lat beyond 180": on_grid((179.98, 2e-4, 0, -16, 0, -1e-4), 4326),
}
PLACED = [name for name in READERS if name not in ("fit", "looks", "slc")]


def place_in(dataset, x, y):
    """By the raster's own georeferencing."""
    if points := dataset.GetGCPs():
        terms = np.array([(point.GCPPixel, point.GCPLine, 1) for point in points])
        places = [(point.GCPX % 360, point.GCPY) for point in points]
        return np.array([x, y, 1]) @ np.linalg.lstsq(terms, places, rcond=None)[0]
    return gdal.Transformer(dataset, None, ["DST_SRS=EPSG:4326"]).TransformPoint(0, x, y)[1][:2]


def assert_same_place(found, expected):
    """To about a tenth of a pixel."""
    assert ((found[0] - expected[0] + 180) % 360 - 180, found[1] - expected[1]) == pytest.approx((0, 0), abs=1e-5)


@pytest.mark.parametrize("grid", GRIDS)
@pytest.mark.parametrize("name", PLACED)
def test_rasters_and_objects_lie_where_the_input_does(tmp_path, name, grid):
    reader, (store, place) = READERS[name], GRIDS[grid]
    objects = {"outvec": tmp_path / "o.geojson"} if reader.is_detector else {}
    height = reader.result(tmp_path, store, **objects, **reader.keeping_land)[0].shape[0]
    step = round(SHAPE[0] / height)
    assert_same_place(place_in(gdal.Open(str(reader.target(tmp_path))), 200, 40), place(200, 40 * step))
    if objects:
        best = max(read_objects(objects["outvec"]), key=lambda each: each["area_px"])
        assert (best["row"], best["col"]) == pytest.approx(TARGET, abs=0.5) and abs(best["lon"]) <= 180
        assert_same_place((best["lon"], best["lat"]), place(best["col"] + 0.5, best["row"] + 0.5))
        assert_same_place(best["box"].Centroid().GetPoint_2D(), (best["lon"], best["lat"]))


@pytest.mark.parametrize("name", PLACED)
def test_no_georeferencing_is_made_up(tmp_path, name):
    READERS[name].result(tmp_path)
    dataset = gdal.Open(str(READERS[name].target(tmp_path)))
    assert dataset.GetSpatialRef() is None and not dataset.GetGCPs()


def land(path, *rings):
    """Each ring is a polygon, given in pixels and stored in longitude and latitude as it is."""
    place = on_grid(UTM, 32631)[1]
    polygons = [[[place(x, y) for x, y in ring]] for ring in rings]
    path.write_text(str({"type": "MultiPolygon", "coordinates": polygons}).translate(str.maketrans("'()", '"[]')))
    return path


@pytest.mark.parametrize("name", [name for name in READERS if name not in ("looks", "slc")])
def test_invalid_polygons_in_another_system_leave_out_what_nan_does(tmp_path, name):
    """A bow tie, and two squares that overlap, one of them not closed."""
    mask = land(tmp_path / "land.geojson", [(0, 0), (100, 51), (100, 0), (0, 51), (0, 0)],
                [(-50, 100), (60, 100), (60, 150), (-50, 150)], [(30, 120), (90, 120), (90, 300), (30, 300), (30, 120)])
    y, x = np.indices(SHAPE) + 0.5
    inside = (((abs(y - 25.5) < 0.51 * abs(x - 50)) & (x < 100)) | ((x < 60) & (abs(y - 125) < 25))
              | ((abs(x - 60) < 30) & (y > 120)))
    found = READERS[name].result(tmp_path, lambda path, a: write(path, a, UTM, 32631), mask=mask)[0]
    expected = READERS[name].result(tmp_path, lambda path, a: write(path, np.where(inside, np.nan, a)))[0]
    assert np.array_equal(found, expected, equal_nan=True)


@pytest.mark.parametrize("name", [name for name, reader in READERS.items() if reader.is_detector])
def test_a_target_on_the_corner_of_four_tiles_is_one_object(tmp_path, name):
    tiles = f"{tmp_path}/m.tif?&streaming:type=tiled&streaming:sizemode=height&streaming:sizevalue=30"
    assert TARGET[0] % 30 == TARGET[1] % 30 == 0
    READERS[name].result(tmp_path, out=tiles, outvec=tmp_path / "o.csv", merge=0)
    (found,) = read_objects(tmp_path / "o.csv")
    assert (found["row"], found["col"]) == pytest.approx(TARGET, abs=0.5) and found["area_px"] >= 9
