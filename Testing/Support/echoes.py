"""Phase histories of points from their exact paths, the exact sum over them, and what an image shows of a point."""
import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Optional

import numpy as np
from osgeo import gdal, osr
from scipy import io, optimize

import cphd
from harness import Array, read, read_objects, run, simulate, system

LIGHT = 299792458.0
# Of the half-power width over the distance to the first null, and the highest sidelobe in dB.
RESPONSES = {"none": (0.8859, -13.26), "taylor": (1.188, -35.2), "hamming": (1.303, -42.7)}
# In theory, in range and in azimuth.
GOTCHA_WIDTHS = np.array([0.305, 0.2839])


def form(source: Any, out: Path, **options: Any) -> str:
    return run("SARBackProjection", {"input": source, "out": out, **options})


def earth_centred(lon_lat_height: Array) -> Array:
    return np.array(osr.CoordinateTransformation(system(4979), system(4978)).TransformPoints(
        np.reshape(lon_lat_height, (-1, 3)).tolist())).reshape(np.shape(lon_lat_height))


def compass(lon: float, lat: float, heading: float = 0) -> Array:
    """Unit vectors to the right of a heading, along it, and up."""
    x, y, turn = np.radians([lon, lat, heading])
    east = np.array([-np.sin(x), np.cos(x), 0])
    north = np.array([-np.sin(y) * np.cos(x), -np.sin(y) * np.sin(x), np.cos(y)])
    return np.array([east * np.cos(turn) - north * np.sin(turn), east * np.sin(turn) + north * np.cos(turn),
                     np.cross(east, north)])


def phases(pvp: dict[str, Array], samples: int, point: Array) -> Array:
    """What a point of amplitude 1 gives in each sample. It may move from pulse to pulse."""
    path = sum(np.linalg.norm(pvp[antenna] - point, axis=1) - np.linalg.norm(pvp[antenna] - pvp["SRPPos"], axis=1)
               for antenna in ("TxPos", "RcvPos"))
    frequencies = pvp["SC0"][:, None] + pvp["SCSS"][:, None] * np.arange(samples)
    return np.asarray(np.exp(-2j * np.pi * frequencies * np.asarray(path)[:, None] / LIGHT))


def exact_sum(channel: cphd.Channel, points: Array) -> Array:
    return np.array([np.vdot(phases(channel.pvp, channel.signal.shape[1], point), channel.signal)
                     for point in points]) / channel.signal.size


@dataclass
class Flight:
    """A straight pass over a place. Positions on the ground are metres to the right of the heading and along it. A
    negative incidence looks to the left."""
    place: tuple[float, float, float] = (11.3, 47.9, 600)
    heading: float = 195
    range: float = 600e3
    incidence: float = 33
    speed: float = 7600
    seconds: float = 1.2
    pulses: int = 256
    samples: int = 200
    frequency: float = 9.6e9
    bandwidth: float = 300e6
    # Of the reference point, over the platform's speed; and how far ahead of it the platform is, in metres.
    sliding: float = 0
    ahead: float = 0

    @property
    def axes(self) -> Array:
        return compass(*self.place[:2], self.heading)

    @property
    def times(self) -> Array:
        """From the middle."""
        return np.asarray(((np.arange(self.pulses) + 0.5) / self.pulses - 0.5) * self.seconds)

    def at(self, right: float, along: float) -> Array:
        return np.asarray(earth_centred(np.array(self.place)) + np.array([right, along, 0]) @ self.axes)

    def cells(self, seconds: Optional[float] = None) -> Array:
        """From the peak to the first null, in ground range and azimuth."""
        return np.array([LIGHT / (2 * self.bandwidth * abs(np.sin(np.radians(self.incidence)))),
                         LIGHT / self.frequency * self.range / (2 * self.speed * (seconds or self.seconds))])

    def scene(self, half: tuple[float, float] = (40, 40), dwell: Optional[float] = None) -> cphd.Scene:
        return cphd.Scene(self.at(0, 0), self.axes[:2], half,
                          (10, 0, 1 / (self.sliding * self.speed), dwell) if dwell else (10, 0, 0, self.seconds))

    def pvp(self, behind: float = 0) -> dict[str, Array]:
        """The receiver flies so many metres behind the transmitter."""
        angle, delay, ones = np.radians(self.incidence), 2 * self.range / LIGHT, np.ones(self.pulses)
        start = self.at(0, self.ahead) + self.range * np.array([-np.sin(angle), 0, np.cos(angle)]) @ self.axes
        step = self.bandwidth / self.samples
        lowest = self.frequency - (self.bandwidth - step) / 2

        def along(times: Array) -> Array:
            return np.outer(self.speed * times, self.axes[1])

        return {"TxTime": 10 + self.times - delay / 2, "RcvTime": 10 + self.times + delay / 2,
                "TxPos": start + along(self.times - delay / 2),
                "RcvPos": start + along(self.times + delay / 2 - behind / self.speed),
                "SRPPos": self.at(0, 0) + along(self.sliding * self.times),
                "SC0": lowest * ones, "SCSS": step * ones, "FX1": lowest * ones,
                "FX2": (lowest + self.bandwidth - step) * ones, "TOA1": -0.45 / step * ones, "TOA2": 0.45 / step * ones}

    def channel(self, points: list[tuple[float, float]], dwell: Optional[float] = None) -> cphd.Channel:
        """Points of amplitude 1. With a dwell, each is lit for so long while the reference point passes it."""
        pvp = self.pvp()
        signal = np.full((self.pulses, self.samples), 1e-9j)  # No real pulse is all zero.
        for right, along in points:
            lit = abs(self.times - along / (self.sliding * self.speed)) < dwell / 2 if dwell else self.times < np.inf
            signal += lit[:, None] * phases(pvp, self.samples, self.at(right, along))
        return cphd.Channel(pvp, signal)


class Image:
    """A formed image, placed by GDAL. Positions are Earth-centred, or local for an image that is."""

    def __init__(self, path: Path, height: float = 0, band: int = 0) -> None:
        dataset = gdal.Open(str(path))
        self.pixels = read(path).reshape(-1, dataset.RasterYSize, dataset.RasterXSize)[band]
        self.transform, self.crs, self.height = dataset.GetGeoTransform(), dataset.GetSpatialRef(), height
        self.record = dataset.GetMetadata()
        self.spacing = np.hypot(self.transform[1:3], self.transform[4:6])

    def positions(self, columns: Any, rows: Any) -> Array:
        points = [(*gdal.ApplyGeoTransform(self.transform, x + 0.5, y + 0.5), self.height)
                  for x, y in zip(map(float, columns), map(float, rows))]
        if self.crs.IsLocal():
            return np.array(points)
        return earth_centred(np.array(osr.CoordinateTransformation(self.crs, system(4326)).TransformPoints(points)))

    def pixel_of(self, position: Array) -> Array:
        pixel = np.array(self.pixels.shape[::-1]) / 2
        for _ in range(3):
            here, right, down = self.positions(pixel[0] + [0, 1, 0], pixel[1] + [0, 0, 1])
            pixel += np.linalg.lstsq(np.transpose([right - here, down - here]), position - here, rcond=None)[0]
        return pixel

    def response(self, position: Array) -> dict[str, Any]:
        """Of the peak near a position, by sinc interpolation, which needs an image at baseband. Widths are in metres
        and sidelobes in dB, in range and in azimuth."""
        due = self.pixel_of(position)
        columns, rows = (np.arange(max(int(at) - 48, 0), min(int(at) + 49, side))
                         for at, side in zip(due, self.pixels.shape[::-1]))
        chip = self.pixels[np.ix_(rows, columns)]

        def value(x: Any, y: Any) -> Array:
            across, down = (np.sinc(steps) * np.exp(-(steps / 10) ** 2)
                            for steps in (np.subtract.outer(x, columns), np.subtract.outer(y, rows)))
            return np.asarray(down @ chip @ across.T)

        peak = optimize.minimize(lambda at: -abs(value(*at) / value(*due)), due, method="Nelder-Mead",
                                 options={"initial_simplex": due + [[0, 0], [0.3, 0], [0, 0.3]], "xatol": 1e-3}).x
        steps = np.linspace(-12, 12, 4801)
        cuts = [abs(cut / value(*peak)) ** 2 for cut in (value(peak[0] + steps, peak[1]),
                                                         value(peak[0], peak[1] + steps))]
        sides = [[cut[2400:], cut[2400::-1]] for cut in cuts]
        return {"miss": float(np.hypot(*((peak - due) * self.spacing))), "value": complex(value(*peak)),
                "widths": self.spacing * [sum(np.argmax(side < 0.5) - 0.5 for side in cut) / 200 for cut in sides],
                "sidelobes": np.array([10 * np.log10(max(side[int(np.argmax(np.diff(side) > 0)):].max()
                                                         for side in cut)) for cut in sides])}

    def error(self, channel: cphd.Channel, count: int = 150) -> float:
        """In dB: of the amplitudes of random pixels, against the exact sum. The phases differ by the carrier."""
        random = np.random.default_rng(1)
        rows, columns = (random.integers(side, size=count) for side in self.pixels.shape)
        exact = abs(exact_sum(channel, self.positions(columns, rows)))
        # The error of an amplitude is half that of a complex value.
        return float(10 * np.log10(2 * np.sum((abs(self.pixels[rows, columns]) - exact) ** 2) / np.sum(exact ** 2)))


def gotcha(data: Path, name: str) -> tuple[Any, cphd.Channel, float, list[dict[str, Any]]]:
    """The input, its echoes, the height of its ground, and its scatterers with their positions. `name` is that of a
    CPHD file, or mat."""
    folder = data / "gotcha"
    truth = json.loads((folder / "truth.json").read_text())["files"][name if name != "mat" else "pass1-cf8.cphd"]
    if name != "mat":
        height = truth["scene_centre"]["height"]
        return folder / name, cphd.read(folder / name), height, [
            {**each, "position": earth_centred(np.array([each["lon"], each["lat"], height]))}
            for each in truth["scatterers"]]
    files = tuple(sorted(folder.glob("*.mat")))
    parts = [io.loadmat(file, simplify_cells=True)["data"] for file in files]
    antenna = np.vstack([np.transpose([part[axis] for axis in "xyz"]) for part in parts]).astype(float)
    frequencies, ones = parts[0]["freq"].astype(float), np.ones(len(antenna))
    pvp = {"TxPos": antenna, "RcvPos": antenna, "SRPPos": 0 * antenna, "SC0": frequencies[0] * ones,
           "SCSS": np.diff(frequencies).mean() * ones}
    return files, cphd.Channel(pvp, np.hstack([part["fp"] for part in parts]).T), 0, [
        {**each, "position": np.array([each["east_m"], each["north_m"], 0])} for each in truth["scatterers"]]


def field_errors(found: Path, truth: Path, field: str, metres: float) -> tuple[Array, int]:
    """For each true target, the relative error of a field in the strongest object near it that has the field, or NaN.
    And how many objects lie near none."""
    targets, objects = read_objects(truth), sorted(read_objects(found), key=lambda each: each["peak"])
    errors, others = np.full(len(targets), np.nan), 0
    for each in objects:
        each["box"].TransformTo(targets[0]["box"].GetSpatialReference())
        distances = [each["box"].Distance(target["box"]) for target in targets]
        index = int(np.argmin(distances))
        others += distances[index] > metres
        if distances[index] <= metres and each[field] is not None:
            errors[index] = each[field] * (each.get("direction") or 1) / targets[index][field] - 1
    return errors, others


def paper_case(folder: Path, case: int, seed: int, **forming: Any) -> tuple[Array, int]:
    """Echoes, frames and movers, with no option but the number of frames."""
    simulate(scene="echoes", case=case, seed=seed, targets=5, outcphd=folder / "e.cphd", outtruth=folder / "truth.gpkg")
    form(folder / "e.cphd", folder / "frames.tif", frames=100, **forming)
    run("SARTemporalDetection", {"il": folder / "frames.tif", "outvec": folder / "found.gpkg"})
    return field_errors(folder / "found.gpkg", folder / "truth.gpkg", "speed", 40)


def pair(folder: Path, weighting: str = "auto", **scene: Any) -> dict[str, Path]:
    """The inputs of SARIMPDetection. The truth is beside them."""
    simulate(scene="echopair", outcphd=folder / "e.cphd", outtruth=folder / "truth.gpkg", **scene)
    form(folder / "e.cphd", folder / "fore.tif", out2=folder / "aft.tif", weighting=weighting)
    return {"in1": folder / "fore.tif", "in2": folder / "aft.tif"}
