"""The measurements behind the tests and the figures of the docs."""
from pathlib import Path
from typing import Any, Optional, Sequence

import numpy as np
from scipy import ndimage

from clutter import Generator, Law, add_echo, amplitude
from harness import Array, detect, read, read_objects, write

RATES = (1e-3, 1e-4, 1e-5)


def score(folder: Path, intensity: Array, **options: Any) -> Array:
    detect(write(folder / "scene.tif", amplitude(intensity)), outscore=folder / "score.tif", **options)
    return read(folder / "score.tif")


def ratios(scores: Array, rates: Sequence[float] = RATES) -> list[float]:
    """Measured false-alarm rates over those asked for."""
    return [float(np.mean(scores >= -np.log10(pfa)) / pfa) for pfa in rates]


def ramp(side: int, decibels: float = 10) -> Array:
    return np.asarray(10 ** (np.linspace(0, decibels, side) / 10), np.float32)


def stripes(side: int, angle: float, width: int = 256) -> tuple[Array, Array]:
    """Levels that step by 10 dB every `width` pixels, and the bright pixels within 10 of a step."""
    rows, columns = np.ogrid[:side, :side]
    position = (columns * np.cos(np.radians(angle)) + rows * np.sin(np.radians(angle))) % (2 * width)
    bright = position < width
    return np.where(bright, np.float32(10), np.float32(1)), bright & (np.abs(position - width / 2) > width / 2 - 10)


def scatter_targets(random: Generator, side: int, share: float, size: int) -> Array:
    """Squares of `size` pixels at random places, which cover about this share of the scene."""
    seeds = random.random((side, side), dtype=np.float32) < share / size ** 2
    return np.asarray(ndimage.maximum_filter(seeds, size))


def add_probes(random: Generator, intensity: Array, allowed: Array, centre_db: float, reach_db: float) -> Array:
    """Sets some pixels to intensities that are spread evenly in dB, and returns where they are."""
    probes = np.zeros(intensity.shape, bool)
    probes[50::100, 50::100] = True
    probes &= allowed
    heights = random.permutation(np.linspace(-reach_db, reach_db, np.count_nonzero(probes)))
    intensity[probes] = 10 ** ((centre_db + heights) / 10)
    return probes


def sensitivity(folder: Path, random: Generator, law: Law, side: int, target_size: Optional[int] = None,
                pfa: float = 1e-5) -> tuple[float, float]:
    """The loss in dB against a detector that knows the law and the level, and the false-alarm ratio.

    Probes of known intensity lie within 4 dB of that detector's threshold; the share missed gives the mean shift of
    ours. With `target_size`, 0.5 % of the pixels are targets from 3 to 20 dB above that threshold.
    """
    intensity = law.draw(random, (side, side))
    ideal = law.threshold_db(pfa)
    clutter = np.ones(intensity.shape, bool)
    if target_size:
        clutter = ~scatter_targets(random, side, 0.005, target_size)
        power = 10 ** ((ideal + random.uniform(3, 20, np.count_nonzero(~clutter))) / 10)
        intensity[~clutter] = add_echo(random, intensity[~clutter], power)
    probes = add_probes(random, intensity, clutter, ideal, 4)
    scores = score(folder, intensity)
    return 8 * float(np.mean(scores[probes] < -np.log10(pfa))) - 4, ratios(scores[clutter & ~probes], [pfa])[0]


def sea_beside_land(folder: Path, data: Path, rates: Sequence[float]) -> list[float]:
    """On s1-slc-azores, with its land unmasked: the ratios of the sea."""
    detect(data / "s1-slc-azores" / "vv.tif", outscore=folder / "score.tif")
    return ratios(read(folder / "score.tif")[450:], rates)


def ships(folder: Path, data: Path, **options: Any) -> tuple[list[int], int, list[float]]:
    """On s1-grd-ships: the objects within 20 pixels of each ship, the others, and the open sea's ratios."""
    detect(data / "s1-grd-ships" / "vh.tif", outvec=folder / "ships.gpkg", outscore=folder / "score.tif", **options)
    truth = np.loadtxt(data / "s1-grd-ships" / "ships.csv", delimiter=",", skiprows=1)
    found = np.array([(each["col"], each["row"]) for each in read_objects(folder / "ships.gpkg")]).reshape(-1, 2)
    near = np.linalg.norm(truth[:, None] - found, axis=2) <= 20
    sea = read(folder / "score.tif")[:, :450]
    return near.sum(axis=1).tolist(), int(np.count_nonzero(~near.any(axis=0))), ratios(sea, RATES[:2])
