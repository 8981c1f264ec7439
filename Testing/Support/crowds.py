"""Scenes that are crowded with targets, and what a crowd does to a detector."""
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Callable, Optional

import numpy as np
from scipy import ndimage

import along_track
import repeat_pass
from clutter import Generator, Law, add_echo, amplitude
from harness import Array, detect, read, read_objects, run, write
from measures import scatter_targets


@dataclass(frozen=True)
class Scene:
    application: str
    options: dict[str, Any]
    targets: Array
    clutter: Array
    # What the detector tests, as a power.
    statistic: Array


@dataclass(frozen=True)
class Outcome:
    """The threshold for 1e-9 in dB, the clutter's scores, the targets' Pd at 1e-5, and the log."""
    threshold: float
    scores: Array
    found: float
    log: str


# Makes a scene from a folder, a side, and the strength in dB and the share of its targets. Its clutter stays the same.
Maker = Callable[[Path, int, float, float], Scene]


def thresholds_in(log: str) -> list[float]:
    """The summary's least, greatest and median."""
    match = re.search(r"Thresholds: (\S+) to (\S+) dB above the clutter, with a median of (\S+)\.", log)
    assert match, log
    return [float(value) for value in match.groups()]


def places(random: Generator, side: int, share: float, size: int) -> Array:
    """Overlaps are made up for."""
    return scatter_targets(random, side, -np.log1p(-share), size)


def steady_targets(law: Law, size: int, seed: int = 1, part: float = 1) -> Maker:
    """The strength is the echo's height over the law's threshold for 1e-3. The crowd keeps to a part of the columns."""
    clutters: dict[int, Array] = {}

    def make(folder: Path, side: int, strength: float, share: float) -> Scene:
        if side not in clutters:
            clutters[side] = law.draw(np.random.default_rng(seed), (side, side))
        intensity, random = clutters[side].copy(), np.random.default_rng(seed + 1)
        targets = places(random, side, share, size) & (np.arange(side) < part * side)
        intensity[targets] = add_echo(random, intensity[targets], 10 ** ((law.threshold_db(1e-3) + strength) / 10))
        options = {"input": write(folder / "scene.tif", amplitude(intensity)), "inscale": "amplitude"}
        return Scene("SARGMMDetection", options, targets, ~targets, intensity)

    return make


def movers(order: Optional[float], seed: int = 1) -> Maker:
    """Of 3 x 3 pixels and 1 rad, in clutter of coherence 0.97. The share counts 5 x 5 pixels for each."""
    def make(folder: Path, side: int, strength: float, share: float) -> Scene:
        random = np.random.default_rng(seed)
        pair = along_track.clutter(random, (side, side), 0.97, order)
        centres = places(random, side, -np.expm1(np.log1p(-share) / 25), 1)
        along_track.add_echoes(random, pair, centres, strength, 1)
        product = ndimage.uniform_filter(pair[0] * pair[1].conj(), 3)
        return Scene("SARIMPDetection", along_track.store(folder, pair), centres, along_track.away_from(centres),
                     abs(product) - product.real)

    return make


def changes(order: Optional[float], size: int, seed: int = 1) -> Maker:
    """Steady echoes that appear in single-look clutter."""
    def make(folder: Path, side: int, strength: float, share: float) -> Scene:
        targets = places(np.random.default_rng(seed + 1), side, share, size)
        echoes = (np.zeros((1, 1), np.float32), targets * np.float32(10 ** (strength / 20)))
        pair = repeat_pass.forest(np.random.default_rng(seed), (side, side), order, steady=echoes)
        return Scene("SARChangeDetection", repeat_pass.store(folder, pair), targets, ~targets, pair[1] - pair[0])

    return make


def measure(folder: Path, scene: Scene) -> Outcome:
    """Weak targets raise the level, so the threshold is given in the decibels of the statistic itself."""
    log = run(scene.application, {**scene.options, "outscore": folder / "score.tif"})
    scores = read(folder / "score.tif")
    common = run(scene.application, {**scene.options, "pfa": 1e-2, "out": folder / "mask.tif"})
    level = 10 * np.log10(np.median(scene.statistic[abs(scores - 2) < 0.05])) - thresholds_in(common)[2]
    threshold = float(level) + thresholds_in(log)[2]
    found = float(np.mean(scores[scene.targets] >= 5)) if scene.targets.any() else 0.0
    return Outcome(threshold, scores[scene.clutter], found, log)


def hits(mask: Array, centres: Array, reach: int) -> int:
    """How many of the places, as columns and rows, have a detection this near."""
    columns, rows = np.rint(centres).astype(int).T
    return int(np.count_nonzero(ndimage.maximum_filter(mask == 1, 2 * reach + 1)[rows, columns]))


def find(folder: Path, image: Path, centres: Array, reach: int, **options: Any) -> tuple[int, int, str]:
    """The places that are hit, the objects, and the log."""
    log = detect(image, out=folder / "mask.tif", outvec=folder / "objects.csv", **options)
    return hits(read(folder / "mask.tif"), centres, reach), len(read_objects(folder / "objects.csv")), log


def centres_in(path: Path) -> Array:
    return np.loadtxt(path, delimiter=",", skiprows=1, usecols=(0, 1))


def anchorage(folder: Path, data: Path, spacing: int) -> tuple[Path, Array]:
    """The ships of s1-grd-ships, laid in turn on a lattice over its own sea. Returns the image and the centres."""
    source = read(data / "s1-grd-ships" / "vh.tif")
    pixels = np.hstack([source[:, :450], source[::-1, :450]])
    half = 17
    chips = [source[row - half:row + half + 1, column - half:column + half + 1]
             for column, row in np.rint(centres_in(data / "s1-grd-ships" / "ships.csv")).astype(int)
             if half <= column < source.shape[1] - half]
    centres = np.array([(200 + spacing * i, 200 + spacing * j) for i in range(11) for j in range(11)])
    for index, (column, row) in enumerate(centres):
        pixels[row - half:row + half + 1, column - half:column + half + 1] = chips[index % len(chips)]
    return write(folder / "anchorage.tif", pixels), centres


# The two isolated ones of gotcha/truth.json, as columns and rows.
REFLECTORS = 256 + np.array([(-15.6, -21.61), (-27.8, -38.8)]) / 0.25
