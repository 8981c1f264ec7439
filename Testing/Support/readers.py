"""Every application that reads SAR pixels, with a small scene that suits it."""
import csv
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any, Callable

import numpy as np
from osgeo import gdal

from clutter import complex_gaussian, oversampled, speckle
from harness import Array, run, write

SHAPE = (192, 256)
# The row and column of the one target.
TARGET = (120, 150)
Store = Callable[[Path, Array], Any]


def counts(intensity: Array) -> Array:
    """Amplitudes that a byte holds exactly."""
    return np.asarray(np.clip(np.round(40 * np.sqrt(intensity)), 1, 255), np.float32)


def around_target(radius: int) -> tuple[slice, slice]:
    return slice(TARGET[0] - radius, TARGET[0] + radius + 1), slice(TARGET[1] - radius, TARGET[1] + radius + 1)


@cache
def passes() -> list[Array]:
    random = np.random.default_rng(1)
    before, after = (counts(speckle(random, SHAPE, 4)) for _ in range(2))
    after[around_target(1)] = 250
    return [before, after]


@cache
def frames() -> list[Array]:
    random = np.random.default_rng(2)
    ground = 3 * speckle(random, SHAPE, 4) ** 0.5
    series = [counts(np.abs(ground + complex_gaussian(random, SHAPE)) ** 2 / 9) for _ in range(12)]
    for frame in series[5:8]:
        frame[around_target(1)] = 250
    return series


@cache
def channels() -> list[Array]:
    """Whole numbers, as in a CInt16 product."""
    random = np.random.default_rng(3)
    clutter = oversampled(complex_gaussian(random, (SHAPE[0] + 2, SHAPE[1] + 2)))
    fore, aft = (clutter + 0.2 * complex_gaussian(random, SHAPE) for _ in range(2))
    fore[around_target(1)] += 12
    aft[around_target(1)] += 12j
    return [np.asarray(np.round(300 * channel), np.complex64) for channel in (fore, aft)]


@dataclass(frozen=True)
class Reader:
    application: str
    keys: tuple[str, ...]
    images: Callable[[], list[Array]]
    output: str = "outscore"
    options: dict[str, Any] = field(default_factory=dict)

    @property
    def is_detector(self) -> bool:
        return self.output == "outscore"

    @property
    def keeping_land(self) -> dict[str, Any]:
        """The options with which it reads a scene that lies on land, or looks like it."""
        return {"land": "none"} if self.application == "SARShipDetection" else {}

    def inputs(self, folder: Path, store: Store = write) -> dict[str, Any]:
        """`store` writes an image to about this path, and returns the name to open."""
        names = [store(folder / f"image {index} é.tif", image.copy()) for index, image in enumerate(self.images())]
        return {"il": tuple(names)} if self.keys == ("il",) else dict(zip(self.keys, names))

    def target(self, folder: Path) -> Path:
        return folder / ("résultat 1.csv" if self.output == "outcsv" else "résultat 1.tif")

    def job(self, folder: Path, store: Store = write, **options: Any) -> dict[str, Any]:
        return {**self.inputs(folder, store), **self.options, self.output: self.target(folder), **options}

    def result(self, folder: Path, store: Store = write, **options: Any) -> tuple[Array, str]:
        """The first band with NaN for its no-data, or the distances of the laws; and the log."""
        log = run(self.application, self.job(folder, store, **options))
        if self.output == "outcsv":
            return np.array([float(row["ks"]) for row in csv.DictReader(self.target(folder).open())]), log
        dataset = gdal.Open(str(self.target(folder)))
        pixels = dataset.GetRasterBand(1).ReadAsArray()
        return np.where(pixels == dataset.GetRasterBand(1).GetNoDataValue(), np.nan, pixels), log

    def assert_alike(self, found: Array, expected: Array, share: float = 0.02) -> None:
        """Rounding may move a pixel by a step of 1/64 dB, which moves a score by up to 1 %, and the fit by as much.
        Scores above 12 are extrapolated, and only need to stay high."""
        limit = 12 if self.is_detector else np.inf
        assert np.array_equal(np.isnan(found), np.isnan(expected))
        assert np.allclose(np.minimum(found, limit), np.minimum(expected, limit), rtol=share,
                           atol=share * np.nanmean(np.minimum(expected, limit)), equal_nan=True)


TEMPORAL = {"length": 3, "rule": "threshold", "pfa": 1e-9}
SYSTEM = {"resolution": 2, "azresolution": 2, "distance": 2}
DETECTED = {
    "gmm": Reader("SARGMMDetection", ("input",), lambda: passes()[1:]),
    "ships": Reader("SARShipDetection", ("input",), lambda: passes()[1:]),
    "cfar": Reader("SARCFARDetection", ("input",), lambda: passes()[1:]),
    "change": Reader("SARChangeDetection", ("in1", "in2"), passes),
    "stack": Reader("SARTemporalDetection", ("il",), lambda: [np.array(frames())], options=TEMPORAL),
    "list": Reader("SARTemporalDetection", ("il",), frames, options=TEMPORAL),
    "looks": Reader("SARResolvability", ("input",), lambda: passes()[:1], "outlooks", SYSTEM),
    "fit": Reader("SARClutterFit", ("input",), lambda: passes()[:1], "outcsv"),
}
COMPLEX = {
    "imp": Reader("SARIMPDetection", ("in1", "in2"), channels),
    "metric": Reader("SARIMPMetric", ("in1", "in2"), channels, "out"),
    "split": Reader("SARSubapertures", ("input",), lambda: channels()[:1], "out", {"frames": 4, "centroid": 0}),
    "rho": Reader("SARResolvability", ("input",), lambda: channels()[:1], "outrho", SYSTEM),
    "slc": Reader("SARCFARDetection", ("input",), lambda: channels()[:1]),
}
READERS = {**DETECTED, **COMPLEX}
