"""Along-track pairs made from their physics, and what the mover detectors make of them."""
from pathlib import Path
from typing import Any, Optional

import numpy as np
from scipy import ndimage

from clutter import Generator, Shape, complex_gaussian, in_grains
from harness import Array, read, run, write

Pair = tuple[Array, Array]


def correlated_pair(random: Generator, shape: Shape, coherence: float) -> Pair:
    first = complex_gaussian(random, shape)
    return first, np.float32(coherence) * first + np.float32((1 - coherence ** 2) ** 0.5) * complex_gaussian(
        random, shape)


def clutter(random: Generator, shape: Shape, coherence: float, order: Optional[float] = None, grain: int = 4) -> Pair:
    """Of mean power 1. With `order`, it has an inverse-Gamma texture that is constant on squares of `grain` pixels."""
    fore, aft = correlated_pair(random, shape, coherence)
    if order is None:
        return fore, aft
    texture_order = order
    root = np.sqrt((order - 1) / in_grains(lambda size: random.standard_gamma(texture_order, size), shape, grain))
    return fore * root, aft * root


def gamma_clutter(random: Generator, shape: Shape, coherence: float, order: float, grain: int) -> Pair:
    """With a Gamma texture, whose tail is lighter than any power law. The law S has it, and S0 does not."""
    root = np.sqrt(in_grains(lambda size: random.gamma(order, 1 / order, size), shape, grain))
    fore, aft = correlated_pair(random, shape, coherence)
    return fore * root, aft * root


def with_errors(pair: Pair, phase: Array | float = 1.3, gain_db: float = 2) -> Pair:
    """The interferogram gains this phase, and the fore channel is stronger by this much."""
    return pair[0], pair[1] * np.asarray(np.exp(-1j * phase) * 10 ** (-gain_db / 20), np.complex64)


def lattice(shape: Shape, step: Shape, start: Optional[Shape] = None) -> Array:
    centres = np.zeros(shape, bool)
    first = start or (step[0] // 2, step[1] // 2)
    centres[first[0]:-2:step[0], first[1]:-2:step[1]] = True
    return centres


def add_echoes(random: Generator, pair: Pair, centres: Array, scr_db: Array | float, phase: Array | float,
               size: int = 3, coherence: float = 1) -> None:
    """Adds squares of steady echoes. Those with a phase are movers."""
    covered = ndimage.maximum_filter(centres, size)
    count = np.count_nonzero(covered)
    amplitude = np.broadcast_to(10 ** (np.asarray(scr_db) / 20), covered.shape)[covered]
    echo = amplitude * np.exp(2j * np.pi * random.random(count))
    change = coherence + (1 - coherence ** 2) ** 0.5 * complex_gaussian(random, (1, count))[0]
    pair[0][covered] += echo
    pair[1][covered] += echo * change * np.exp(-1j * np.broadcast_to(phase, covered.shape)[covered])


def store(folder: Path, pair: Pair) -> dict[str, Any]:
    """Returns the options that name the two files."""
    return {"in1": write(folder / "fore.tif", pair[0]), "in2": write(folder / "aft.tif", pair[1])}


def detect(inputs: dict[str, Any], **options: Any) -> str:
    return run("SARIMPDetection", {**inputs, **options})


def score(inputs: dict[str, Any], **options: Any) -> Array:
    path = inputs["in1"].with_name("score.tif")
    detect(inputs, outscore=path, **options)
    return read(path)


def best_scores(scores: Array, centres: Array) -> Array:
    """The highest within each 3 x 3 mover."""
    return np.asarray(ndimage.maximum_filter(scores, 3)[centres])


def away_from(centres: Array) -> Array:
    """The pixels whose 3 x 3 window holds nothing of a 3 x 3 mover."""
    return np.asarray(~ndimage.maximum_filter(centres, 5))


def real_pair(data: Path) -> dict[str, Any]:
    return {"in1": data / "s1-slc-pair" / "slc_20230319_vv.tif", "in2": data / "s1-slc-pair" / "slc_20230331_vv.tif"}


def injected_movers(folder: Path, data: Path, scr_db: float, pfa: float, rounds: int,
                    law: str = "s0") -> tuple[float, float]:
    """Adds six 3 x 3 movers of 1.5 rad to the real pair, this far above its median power. Returns the share that is
    found, and the false-alarm ratio of the other pixels."""
    random = np.random.default_rng(1)
    found, alarms = [], []
    for _ in range(rounds):
        fore, aft = (read(path).astype(np.complex64) for path in real_pair(data).values())
        # The strips keep the movers apart along the longer side.
        places = [random.integers(2, side - 2, 6) for side in fore.shape]
        longer = int(np.argmax(fore.shape))
        places[longer] = np.arange(6) * (fore.shape[longer] // 6) + random.integers(5, fore.shape[longer] // 6 - 5, 6)
        centres = np.zeros(fore.shape, bool)
        centres[places[0], places[1]] = True
        offset = np.angle(np.sum(np.exp(1j * np.angle(fore * aft.conj()))))
        add_echoes(random, (fore, aft), centres, scr_db + 10 * np.log10(np.median(abs(fore) ** 2)), offset + 1.5)
        scores = score(store(folder, (fore, aft)), law=law)
        found.append(np.mean(best_scores(scores, centres) >= -np.log10(pfa)))
        alarms.append(np.mean(scores[away_from(centres)] >= -np.log10(pfa)) / pfa)
    return float(np.mean(found)), float(np.mean(alarms))
