"""Video SAR frames with traffic, made from their physics, and the tracks that are found in them."""
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Optional, Sequence

import numpy as np
from osgeo import ogr
from scipy import ndimage, optimize

from clutter import Generator, Shape, complex_gaussian
from harness import Array, read_objects, run, simulate, write

MARGIN = 60


@dataclass
class Vehicle:
    """`path` has its column and row on the first frame, for each frame. A shadow lets `gain` of the ground's amplitude
    through; an echo has `gain` times the ground's typical amplitude."""
    path: Array
    gain: float = 0.15
    size: tuple[float, float] = (10, 6)

    def weights(self, frame: int, columns: Array, rows: Array) -> Array:
        step = self.path[-1] - self.path[0]
        offsets = (columns + 1j * rows - complex(*self.path[frame])) * abs(complex(*step)) / complex(*step)
        return np.asarray(np.clip(self.size[0] / 2 + 0.5 - abs(offsets.real), 0, 1) *
                          np.clip(self.size[1] / 2 + 0.5 - abs(offsets.imag), 0, 1))

    def pace(self) -> float:
        return float(np.mean(np.hypot(*np.diff(self.path, axis=0).T)))


def straight(middle: Sequence[float], pace: float, heading: float, frames: int) -> Array:
    """A path that passes `middle` halfway. The heading is clockwise from the top."""
    direction = np.array([np.sin(np.radians(heading)), -np.cos(np.radians(heading))])
    return np.asarray(middle + pace * (np.arange(frames)[:, None] - frames // 2) * direction)


def drift(random: Generator, shape: Shape, frames: int, turn: float = 0.1, jitter: float = 0.5) -> Array:
    """For each frame, the 3 x 3 map from the first frame's pixels to its own. `turn` is in degrees a frame."""
    centre, maps = np.array(shape[::-1]) / 2, np.tile(np.eye(3), (frames, 1, 1))
    for frame in range(1, frames):
        factor = (1 + 0.03 * np.sin(frame / 40)) * np.exp(1j * np.radians(turn * frame + jitter * random.normal() / 5))
        linear = np.array([[factor.real, -factor.imag], [factor.imag, factor.real]])
        shift = np.array([12, -8]) * np.sin(frame / 30) + jitter * random.normal(size=2)
        maps[frame, :2] = np.c_[linear, centre - linear @ centre + shift]
    return maps


def video(random: Generator, shape: Shape, frames: int, vehicles: Sequence[Vehicle] = (), maps: Optional[Array] = None,
          memory: float = 0.9, texture: float = 1, looks: int = 1) -> Array:
    """Speckle on fields and points, with noise 15 dB down. The speckle of a frame has the correlation `memory` with
    that of the one before."""
    wide = (shape[0] + 2 * MARGIN, shape[1] + 2 * MARGIN)
    fields = [ndimage.gaussian_filter(random.normal(size=wide), sigma) * sigma * 3.5 for sigma in (2, 12)]
    ground = np.exp(texture * (0.25 * fields[0] + 0.25 * np.sign(fields[1])))
    points = texture * 25.0 * (random.random(wide) < 4e-4)
    speckle = [complex_gaussian(random, wide) for _ in range(looks)]
    rows, columns = np.indices(wide) - MARGIN
    result = np.empty((frames, *shape), np.float32)
    for frame in range(frames):
        lit, echoes = ground.copy(), points.copy()
        for vehicle in vehicles:
            x, y = np.maximum(vehicle.path[frame].astype(int) + MARGIN - 30, 0)
            near = np.s_[y:y + 60, x:x + 60]
            weights = vehicle.weights(frame, columns[near], rows[near])
            lit[near] *= 1 - weights * max(1 - vehicle.gain, 0)
            echoes[near] += weights * vehicle.gain * (vehicle.gain > 1)
        places = np.linalg.inv(np.eye(3) if maps is None else maps[frame])[:2] @ np.r_[
            np.indices(shape)[::-1].reshape(2, -1), [np.ones(shape[0] * shape[1])]]
        power = np.zeros(shape)
        for look in range(looks):
            speckle[look] = memory * speckle[look] + (1 - memory ** 2) ** 0.5 * complex_gaussian(random, wide)
            focused = ndimage.gaussian_filter(2.4 * lit * speckle[look] + echoes, 0.7)
            seen = ndimage.map_coordinates(focused, places[::-1] + MARGIN, order=2, mode="mirror").reshape(shape)
            power += abs(seen + 0.18 * complex_gaussian(random, shape)) ** 2
        result[frame] = np.sqrt(power / looks)
    return result


def layers(path: Path) -> tuple[list[dict[str, Any]], list[dict[str, Any]]]:
    """The positions and the tracks, each with its geometry as `shape`."""
    dataset = ogr.Open(str(path))
    positions, tracks = ([{**each.items(), "shape": each.GetGeometryRef().Clone()} for each in dataset.GetLayer(name)]
                         for name in ("positions", "tracks"))
    return positions, tracks


def track(folder: Path, frames: Array, **options: Any) -> str:
    """Writes tracks.gpkg, and returns the log."""
    return run("SARTemporalDetection", {"il": write(folder / "frames.tif", frames), "inscale": "amplitude",
                                        "outtracks": folder / "tracks.gpkg", **options})


def followed(folder: Path, vehicles: Sequence[Vehicle],
             maps: Optional[Array] = None) -> tuple[list[dict[str, Any]], int]:
    """Pairs tracks and vehicles. Gives each vehicle's track, with the `share` of all frames in which it lies within 5
    pixels, or only a share of 0; and the count of other tracks."""
    positions, tracks = layers(folder / "tracks.gpkg")
    shares = np.zeros((len(vehicles), len(tracks)))
    for each in positions:
        frame = each["frame"] - 1
        place = np.linalg.solve(np.eye(3) if maps is None else maps[frame], [each["col"], each["row"], 1])[:2]
        for index, vehicle in enumerate(vehicles):
            shares[index, each["track"] - 1] += (np.hypot(*(place - vehicle.path[frame])) < 5) / len(vehicle.path)
    found: list[dict[str, Any]] = [{"share": 0} for _ in vehicles]
    for index, number in zip(*optimize.linear_sum_assignment(-shares)):
        if shares[index, number] > 0:
            found[index] = {**tracks[number], "share": shares[index, number]}
    return found, len(tracks) - sum(each["share"] > 0 for each in found)


def misalignment(csv: Path, maps: Array, shape: Shape) -> Array:
    """For each frame, the error of SARRegistration's map at 7 x 7 places from corner to corner."""
    found = np.genfromtxt(csv, delimiter=",", skip_header=1)[:, 1:7].reshape(-1, 2, 3)
    places = np.array([[x, y, 1] for x in np.linspace(0, shape[1] - 1, 7) for y in np.linspace(0, shape[0] - 1, 7)]).T
    return np.asarray(np.linalg.norm((found - maps[:, :2]) @ places, axis=1))


def stopping(place: Sequence[float], pace: float, heading: float, frames: int, stop: range) -> Array:
    """A path that stands at `place` during `stop`."""
    time = np.arange(frames)
    steps = np.minimum(time - stop.start, 0) + np.maximum(time - stop.stop, 0)
    return np.asarray(place + steps[:, None] * straight((0, 0), pace, heading, 3)[2])


def raw_clip(folder: Path, data: Path, frames: range, **options: Any) -> Path:
    """Tracks some frames of videosar-raw, which count from 1, and returns their labels."""
    labels = np.loadtxt(data / "videosar-raw" / "shadows.csv", delimiter=",", skiprows=1)
    rows = [f"{frames.index(int(frame)) + 1},{col},{row}\n" for frame, col, row in labels if int(frame) in frames]
    (folder / "truth.csv").write_text("frame,col,row\n" + "".join(rows))
    run("SARTemporalDetection", {"il": tuple(data / "videosar-raw" / f"{frame:03d}.jpg" for frame in frames),
                                 "outtracks": folder / "tracks.gpkg", **options})
    return folder / "truth.csv"


def registered_clip(folder: Path, data: Path, **options: Any) -> Path:
    """As raw_clip, for videosar."""
    run("SARTemporalDetection", {"il": data / "videosar" / "stack.tif", "outtracks": folder / "tracks.gpkg", **options})
    return data / "videosar" / "shadows.csv"


def paper_tracks(folder: Path, case: int, seed: int) -> tuple[list[float], int]:
    """The relative error of the speed of each mover that has a track in its lane, and the count of other tracks."""
    simulate(scene="frames", case=case, seed=seed, width=256, height=256, targets=5, out=folder / "frames.tif",
             outtruth=folder / "truth.csv")
    run("SARTemporalDetection", {"il": folder / "frames.tif", "interval": {1: 0.07, 2: 0.042}[case],
                                 "outtracks": folder / "tracks.gpkg"})
    positions, tracks = layers(folder / "tracks.gpkg")
    errors = []
    for mover in read_objects(folder / "truth.csv"):
        near = [each["track"] for each in positions
                if abs(each["col"] - mover["col"]) < 3 and abs(each["row"] - mover["row"]) < 8]
        if near and abs(tracks[near[0] - 1]["heading"] - 180) < 20:
            errors.append(tracks[near[0] - 1]["speed"] / mover["speed"] - 1)
    return errors, len(tracks) - len(errors)
