"""Pairs of passes made from their physics, and what the change detector makes of them."""
from pathlib import Path
from typing import Any, Callable, Optional

import numpy as np
from scipy import ndimage

from along_track import Pair, correlated_pair
from clutter import Generator, Shape, amplitude, complex_gaussian, in_grains
from harness import Array, read, run, write
from scoring import grade


def forest(random: Generator, shape: Shape, order: Optional[float] = None, correlation: float = 0.6, gain: float = 1,
           looks: int = 1, grain: int = 1, steady: Optional[Pair] = None) -> Pair:
    """Intensities under a common Gamma texture. `steady` are the amplitudes of steady echoes in each pass."""
    shape_of_texture = order or 0.0
    root = np.sqrt(in_grains(lambda size: random.gamma(shape_of_texture, 1 / shape_of_texture, size), shape,
                             grain)) if order else np.float32(1)
    passes = np.zeros((2, *shape), np.float32)
    for _ in range(looks):
        for power, field, echo in zip(passes, correlated_pair(random, shape, correlation), steady or (0, 0)):
            power += np.abs(root * field + echo) ** 2 / looks
    return passes[0], passes[1] * np.float32(gain)


def trunks(random: Generator, shape: Shape, share: float = 0.01, decibels: float = 20) -> Pair:
    """Steady echoes for `forest`."""
    echoes = np.where(random.random(shape) < share, np.float32(10 ** (decibels / 20)), np.float32(0))
    return echoes, echoes


def imaged(random: Generator, steady: Array, shift: float) -> Array:
    """The intensity of steady echoes in fresh clutter of power 1, through a point response of 1.6 pixels, and moved by
    a part of a pixel along both axes."""
    spectrum = np.fft.fft2(complex_gaussian(random, (steady.shape[0], steady.shape[1])) + steady)
    response = ndimage.fourier_gaussian(np.ones(steady.shape), 0.7)
    field = np.fft.ifft2(ndimage.fourier_shift(spectrum * response, shift))
    return np.asarray(abs(field) ** 2 / np.mean(response ** 2))


def shifted(image: Array, shift: Callable[[Array, Array], tuple[Array, Array]]) -> Array:
    """`shift` gives the rows and columns by which each pixel moves, from its row and column as shares of the image."""
    y, x = np.indices(image.shape)
    down, right = shift(y / image.shape[0], x / image.shape[1])
    return np.asarray(ndimage.map_coordinates(image, [y - down, x - right], order=0, cval=np.nan))


MISALIGNMENTS: dict[str, Callable[[Array], Array]] = {
    "The lower third, by 2 rows": lambda image: shifted(image, lambda y, x: (2 * (y > 0.66), 0 * x)),
    "A block, by 2 rows and 2 columns": lambda image: shifted(
        image, lambda y, x: 2 * (2 * ((abs(y - 0.5) < 0.2) & (abs(x - 0.45) < 0.2)),)),
    "All, by 20 rows, a turn and a wave": lambda image: shifted(
        image, lambda y, x: (20 + 4 * x + np.sin(6 * x), -7 - 4 * y))}


def store(folder: Path, pair: Pair, **how: Any) -> dict[str, Any]:
    """Returns the options that read the two files."""
    return {"in1": write(folder / "before.tif", amplitude(pair[0]), **how),
            "in2": write(folder / "after.tif", amplitude(pair[1]), **how), "inscale": "amplitude"}


def detect(inputs: dict[str, Any], **options: Any) -> str:
    return run("SARChangeDetection", {**inputs, **options})


def score(inputs: dict[str, Any], **options: Any) -> Array:
    path = inputs.get("outscore", inputs["in1"].with_name("score.tif"))
    detect(inputs, outscore=path, **options)
    return read(path)


def carabas_pair(data: Path, reference: int, test: int, flight: int) -> dict[str, Any]:
    return {key: data / "carabas2" / f"mission{mission}_pass{flight}.jpg"
            for key, mission in (("in1", reference), ("in2", test))}


ALL_PAIRS = [(reference, test, flight) for flight in (1, 2) for reference in range(2, 6) for test in range(2, 6)
             if reference != test]


def vehicle_places(data: Path, mission: int) -> Array:
    truth = np.loadtxt(data / "carabas2" / "targets.csv", delimiter=",", skiprows=1)
    return truth[truth[:, 0] == mission, 1:]


def vehicles(folder: Path, data: Path, pairs: list[tuple[int, int, int]], all_references: bool = False,
             **options: Any) -> tuple[float, float]:
    """On carabas2: the share of the vehicles that have a centroid of their own within 10 m, and the other objects per
    square kilometre. With `all_references`, the two missions outside a pair are references too."""
    results = []
    for reference, test, flight in pairs:
        others = tuple(carabas_pair(data, other, test, flight)["in1"] for other in range(2, 6)
                       if other not in (reference, test))
        detect(carabas_pair(data, reference, test, flight), outvec=folder / "objects.csv", **options,
               **({"inrefs": others} if all_references else {}))
        results.append(grade(folder / "objects.csv", data / "carabas2" / "targets.csv", select=f"mission={test}",
                             tolerance=10, area=6))
    return float(np.mean([each["pd"] for each in results])), float(np.mean([each["falseperkm2"] for each in results]))


AREA_PAIRS = ("ottawa", "san-francisco", "farmland")


def kappa(found: Array, truth: Array) -> float:
    """Cohen's kappa of two maps of flags."""
    chance = found.mean() * truth.mean() + (1 - found.mean()) * (1 - truth.mean())
    return float(((found == truth).mean() - chance) / (1 - chance))


def areas(folder: Path, inputs: dict[str, Any], **options: Any) -> tuple[Array, str]:
    """The mask of the ratio in both directions, and the log."""
    log = detect(inputs, **{"statistic": "ratio", "direction": "both", "out": folder / "mask.tif", **options})
    return read(folder / "mask.tif"), log


def area_pair(data: Path, name: str) -> tuple[dict[str, Any], Array]:
    before, after, truth = (data / "change-areas" / f"{name}-{part}.png" for part in ("before", "after", "truth"))
    flags = read(truth)
    return {"in1": before, "in2": after}, (flags[0] if flags.ndim == 3 else flags) > 127


def otsu_rival(inputs: dict[str, Any]) -> Array:
    """The log-ratio, averaged over 5 x 5 pixels, above Otsu's threshold."""
    before, after = (read(inputs[key]).astype(float) + 1 for key in ("in1", "in2"))
    sizes = abs(ndimage.uniform_filter(np.log(after / before), 5))
    ordered = np.sort(sizes, axis=None)
    sums, below = np.cumsum(ordered), np.arange(1, sizes.size)
    above = sizes.size - below
    between = below * above * (sums[:-1] / below - (sums[-1] - sums[:-1]) / above) ** 2
    return np.asarray(sizes > ordered[between.argmax()])


def quiet_pairs(data: Path) -> list[dict[str, Any]]:
    dates = [sorted((data / name).glob("*.tif")) for name in ("s1-amplitude-pair", "opera-rtc")]
    return [{"in1": before, "in2": after} for files in dates for before, after in zip(files, files[1:])]


def blobs(random: Generator, shape: Shape, share: float, size: float) -> Array:
    """Rounded patches that cover this share of the scene."""
    field = ndimage.zoom(ndimage.gaussian_filter(random.standard_normal((shape[0] // 4 + 1, shape[1] // 4 + 1)),
                                                 size / 4), 4, order=1)[:shape[0], :shape[1]]
    return np.asarray(field > np.quantile(field, 1 - share))
