"""Seas with ships, and how the list that SARShipDetection makes of them compares with the truth."""
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Optional, Sequence

import numpy as np
from scipy import optimize

import sentinel
from clutter import complex_gaussian
from harness import Array, read_objects, run, simulate

Objects = list[dict[str, Any]]


@dataclass
class Found:
    ships: Objects
    rejected: Objects
    log: str

    def reasons(self) -> set[str]:
        return {each["reason"] for each in self.rejected}


def find(folder: Path, image: Path, **options: Any) -> Found:
    ships, rejected = folder / "ships.gpkg", folder / "rejected.gpkg"
    log = run("SARShipDetection", {"input": image, "outvec": ships, "outrejected": rejected, **options})
    return Found(read_objects(ships), read_objects(rejected), log)


def pair(found: Objects, truth: Objects, reach: float, on_earth: bool = False) -> list[tuple[dict[str, Any], ...]]:
    """One to one, within so many pixels, or metres on Earth."""
    def places(objects: Objects) -> Array:
        return np.array([sentinel.earth_centred(each["lon"], each["lat"]) if on_earth else (each["col"], each["row"], 0)
                         for each in objects]).reshape(-1, 3)

    distances = np.linalg.norm(places(found)[:, None] - places(truth), axis=2)
    rows, columns = optimize.linear_sum_assignment(np.minimum(distances, 2 * reach))
    return [(found[row], truth[column]) for row, column in zip(rows, columns) if distances[row, column] <= reach]


def errors(pairs: Sequence[tuple[dict[str, Any], ...]], field: str) -> Array:
    differences = np.array([found[field] - true[field] for found, true in pairs])
    return np.asarray((differences + 90) % 180 - 90) if field == "heading" else differences


def at(places: Sequence[Sequence[float]]) -> Objects:
    return [{"col": place[0], "row": place[1]} for place in places]


def speckled(power: Array, seed: int, looks: int = 4) -> Array:
    """Amplitudes in whole counts, with 100 for a power of 1."""
    random = np.random.default_rng(seed)
    echoes = [complex_gaussian(random, (power.size, 1)).reshape(power.shape) for _ in range(looks)]
    speckle = np.mean(np.abs(echoes) ** 2, axis=0)
    return np.asarray(np.rint(100 * np.sqrt(power * speckle)).clip(0, 65535), np.uint16)


def paint(power: Array, col: float, row: float, length: float, width: float, heading: float, decibels: float) -> None:
    """A rectangle, with its heading in degrees clockwise from the top."""
    y, x = np.ogrid[:power.shape[0], :power.shape[1]]
    east, north = np.sin(np.radians(heading)), np.cos(np.radians(heading))
    along, across = (x - col) * east - (y - row) * north, (x - col) * north + (y - row) * east
    power[(abs(along) <= length / 2) & (abs(across) <= width / 2)] = 10 ** (decibels / 10)


def under_annotation(folder: Path, data: Path, code: str, regions: Optional[dict[str, str]] = None,
                     **options: Any) -> tuple[Path, Objects]:
    """A real product with simulated pixels in each polarisation, and its ships. `regions` has one for each swath that
    is wanted, and its image ends there. The sea is 7 dB darker in the cross-polarised channel."""
    truth: dict[str, Objects] = {}
    annotations = sentinel.copy_product(data, code, folder)
    for annotation in annotations:
        _, swath, _, polarisation, *_ = annotation.path.stem.split("-")
        if regions is not None and swath not in regions:
            continue
        is_cross = polarisation[0] != polarisation[1]
        pixels = annotation.path.parents[1] / "measurement" / f"{annotation.path.stem}.tiff"
        part: dict[str, Any] = {"out": pixels}
        if regions:
            left, top, width, height = map(int, regions[swath].split(","))
            part = {"region": regions[swath], "width": left + width, "height": top + height,
                    "out": f"{pixels}?&gdal:co:TILED=YES&gdal:co:SPARSE_OK=YES"}
        simulate(scene="sea", annotation=annotation.path, sigmanought=-27 if is_cross else -20,
                 outtruth=folder / "truth.gpkg", **part, **options)
        if not is_cross or swath not in truth:
            truth[swath] = read_objects(folder / "truth.gpkg")
    return annotations[0].path.parents[1], [ship for ships in truth.values() for ship in ships]


def labelled(path: Path) -> Objects:
    return at(np.loadtxt(path, delimiter=",", skiprows=1).tolist())
