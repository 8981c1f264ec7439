"""Simulated pixels under real Sentinel-1 annotations, and a range-Doppler solution that shares no code with ours."""
import shutil
from pathlib import Path
from typing import Optional, Sequence
from xml.etree import ElementTree

import numpy as np
from osgeo import gdal
from scipy import ndimage, optimize

from clutter import complex_gaussian
from harness import Array

LIGHT = 299792458


def earth_centred(lon: float, lat: float, height: float = 0) -> Array:
    east, north = np.radians([lon, lat])
    squared = 6.69437999014e-3
    normal = 6378137 / np.sqrt(1 - squared * np.sin(north) ** 2)
    radius = (normal + height) * np.cos(north)
    return np.array([radius * np.cos(east), radius * np.sin(east), (normal * (1 - squared) + height) * np.sin(north)])


def metres(first: Sequence[float], second: Sequence[float]) -> float:
    """Between two longitudes and latitudes."""
    return float(np.linalg.norm(earth_centred(*first[:2]) - earth_centred(*second[:2])))


def geoid(lon: float, lat: float) -> float:
    grid = gdal.Open("/usr/share/proj/egm96_15.gtx")
    left, width, _, top, _, height = grid.GetGeoTransform()
    cell = [[(lat - top) / height - 0.5], [(lon - left) / width - 0.5]]
    return float(ndimage.map_coordinates(grid.ReadAsArray(), cell, order=1)[0])


class Annotation:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.root = ElementTree.parse(path).getroot()
        self.width, self.height = (int(self.number(f".//numberOf{each}")) for each in ("Samples", "Lines"))
        self.interval = self.number(".//azimuthTimeInterval")
        self.burst_times = [self.time(each, "azimuthTime") for each in self.root.findall(".//burst")] or [0.0]
        self.burst_rows = int(self.number(".//linesPerBurst")) or self.height
        states = self.root.findall(".//orbitList/orbit")
        times = [self.time(each, "time") for each in states]
        self.orbit = [np.poly1d(np.polyfit(times, [self.number(f"position/{axis}", each) for each in states], 7))
                      for axis in "xyz"]
        # Column, row, longitude, latitude and height.
        self.grid = np.array([[self.number(key, each) for key in ("pixel", "line", "longitude", "latitude", "height")]
                              for each in self.root.iter("geolocationGridPoint")])

    def numbers(self, path: str, parent: Optional[ElementTree.Element] = None) -> Array:
        return np.array((self.root if parent is None else parent).findtext(path, "").split(), float)

    def number(self, path: str, parent: Optional[ElementTree.Element] = None) -> float:
        return float(self.numbers(path, parent)[0])

    def time(self, parent: ElementTree.Element, path: str) -> float:
        """In seconds from the first line."""
        start = np.datetime64(self.root.findtext(".//productFirstLineUtcTime", ""))
        return float((np.datetime64(parent.findtext(path, "")) - start) / np.timedelta64(1, "s"))

    def slant_range(self, column: float, time: float) -> float:
        records = self.root.findall(".//coordinateConversionList/coordinateConversion")
        if not records:
            return LIGHT / 2 * (self.number(".//imageInformation/slantRangeTime")
                                + column / self.number(".//rangeSamplingRate"))
        ground = column * self.number(".//rangePixelSpacing")
        return float(np.interp(time, [self.time(each, "azimuthTime") for each in records],
                               [np.polyval(self.numbers("grsrCoefficients", each)[::-1], ground) for each in records]))

    def place(self, column: float, row: float, height: Optional[float] = None) -> Array:
        """The longitude and latitude of a pixel's centre, at a height over the ellipsoid or else on the geoid."""
        burst = int(row // self.burst_rows)
        time = self.burst_times[burst] + (row - burst * self.burst_rows) * self.interval
        position, velocity = (np.array([axis.deriv(order)(time) for axis in self.orbit]) for order in (0, 1))
        distance = self.slant_range(column, time)

        def misfit(place: Array, level: float) -> list[float]:
            sight = earth_centred(place[0], place[1], level) - position
            return [float(np.linalg.norm(sight)) - distance, sight @ velocity / np.linalg.norm(velocity)]

        start = self.grid[np.argmin(np.hypot(*(self.grid[:, :2] - (column, row)).T)), 2:4]
        near = optimize.fsolve(misfit, start, (0,))
        return np.asarray(optimize.fsolve(misfit, near, (geoid(*near) if height is None else height,)))

    def plant(self, targets: Sequence[Sequence[int]], size: Optional[tuple[int, int]] = None, reach: int = 128) -> Path:
        """Writes the measurement: zeros, but for speckle around a bright pixel at each column and row."""
        random = np.random.default_rng(1)
        is_complex = "-slc-" in self.path.name
        width, height = size or (self.width, self.height)
        path = self.path.parents[1] / "measurement" / f"{self.path.stem}.tiff"
        dataset = gdal.GetDriverByName("GTiff").Create(
            str(path), width, height, 1, gdal.GDT_CInt16 if is_complex else gdal.GDT_UInt16,
            ["TILED=YES", "SPARSE_OK=YES"])
        for column, row in targets:
            left, top = max(column - reach, 0), max(row - reach, 0)
            patch = 100 * complex_gaussian(random, (min(row + reach, height) - top, min(column + reach, width) - left))
            dataset.WriteArray(patch if is_complex else abs(patch), left, top)
        for column, row in targets:
            dataset.WriteArray(np.array([[3000]]), column, row)
        return path


def copy_product(data: Path, code: str, folder: Path) -> list[Annotation]:
    """The product whose name ends in this code, without its dummy pixels."""
    (source,) = (data / "s1-products").glob(f"*_{code}.SAFE")
    product = folder / source.name
    shutil.copytree(source, product, copy_function=shutil.copyfile, ignore=shutil.ignore_patterns("*.tiff"))
    for path in (product, *product.iterdir()):
        path.chmod(0o755)
    (product / "measurement").mkdir(exist_ok=True)
    return [Annotation(path) for path in sorted(product.glob("annotation/*.xml"))]
