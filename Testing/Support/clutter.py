"""Clutter made from its physics, and its true tails. It shares no code with the module."""
from dataclasses import dataclass
from typing import Callable

import numpy as np
from scipy import optimize, signal, special, stats

from harness import Array

Shape = tuple[int, int]
Generator = np.random.Generator


@dataclass(frozen=True)
class Law:
    """Intensities of mean 1, and the probability that one exceeds a value."""
    draw: Callable[[Generator, Shape], Array]
    tail: Callable[[float], float]

    def threshold_db(self, pfa: float) -> float:
        return float(optimize.brentq(lambda db: self.tail(10 ** (db / 10)) - pfa, -20, 60))


def complex_gaussian(random: Generator, shape: Shape) -> Array:
    parts = random.standard_normal((*shape, 2), dtype=np.float32) * np.float32(0.5 ** 0.5)
    return parts.view(np.complex64)[..., 0]


def speckle(random: Generator, shape: Shape, looks: float = 1) -> Array:
    """The mean power of whole looks. A fraction of a look is a Gamma variate."""
    power = np.zeros(shape, np.float32)
    for _ in range(int(looks)):
        power += np.abs(complex_gaussian(random, shape)) ** 2
    if looks % 1:
        power += random.standard_gamma(looks % 1, shape, dtype=np.float32)
    return power / np.float32(looks)


def oversampled(field: Array) -> Array:
    """By about 2 each way. It loses a pixel on every side."""
    taps = np.array([1, 2, 1]) / 6 ** 0.5
    return np.asarray(signal.oaconvolve(field, np.outer(taps, taps), "valid"), np.complex64)


def correlated_speckle(random: Generator, shape: Shape) -> Array:
    return np.asarray(np.abs(oversampled(complex_gaussian(random, (shape[0] + 2, shape[1] + 2)))) ** 2)


def in_grains(draw: Callable[[Shape], Array], shape: Shape, grain: int) -> Array:
    """Values that are constant on squares of `grain` pixels."""
    values = np.asarray(draw((-(-shape[0] // grain), -(-shape[1] // grain))), np.float32)
    return values.repeat(grain, 0).repeat(grain, 1)[:shape[0], :shape[1]]


def multilook(looks: float) -> Law:
    return Law(lambda random, shape: speckle(random, shape, looks),
               lambda value: special.gammaincc(looks, looks * value))


def k_law(order: float, grain: int = 1) -> Law:
    """The texture is constant on squares of `grain` pixels."""
    def draw(random: Generator, shape: Shape) -> Array:
        return speckle(random, shape) * in_grains(lambda size: random.gamma(order, 1 / order, size), shape, grain)

    return Law(draw, lambda value: 2 / special.gamma(order) * (order * value) ** (order / 2)
               * special.kv(order, 2 * (order * value) ** 0.5))


def weibull(power: float) -> Law:
    mean = special.gamma(1 + 2 / power)
    return Law(lambda random, shape: speckle(random, shape) ** (2 / power) / mean,
               lambda value: np.exp(-(value * mean) ** (power / 2)))


def lognormal(sigma: float) -> Law:
    """`sigma` is that of the natural logarithm of the amplitude."""
    return Law(lambda random, shape: np.exp(2 * sigma * (random.standard_normal(shape) - sigma)),
               lambda value: stats.norm.sf(np.log(value) / (2 * sigma) + sigma))


def g0_law(order: float, looks: int) -> Law:
    """Speckle times an inverse-Gamma texture, whose tail is a power law."""
    return Law(lambda random, shape: speckle(random, shape, looks) * (order - 1) / random.standard_gamma(order, shape),
               lambda value: stats.f.sf(value * order / (order - 1), 2 * looks, 2 * order))


LAWS = {
    "Rayleigh": multilook(1),
    "4.4 looks": multilook(4.4),
    "K, order 1": k_law(1),
    "K, order 3": k_law(3),
    "K, order 10": k_law(10),
    "Weibull, shape 1.2": weibull(1.2),
    "Weibull, shape 1.6": weibull(1.6),
    "Log-normal, sigma 0.3": lognormal(0.3),
    "Log-normal, sigma 0.8": lognormal(0.8),
    "Rayleigh, correlated": Law(correlated_speckle, multilook(1).tail),
    "K, order 2, grain 4": k_law(2, 4),
    "G0, order 5, 4 looks": g0_law(5, 4),
}


# For each classical method, the name of its own law and how to draw it.
OWN_LAWS: dict[str, tuple[str, Callable[[Generator, Shape], Array]]] = {
    **{method: (name, LAWS[name].draw)
       for method, name in {"ca": "4.4 looks", "go": "Rayleigh", "so": "4.4 looks", "os": "Rayleigh"}.items()},
    "gaussian": ("Gaussian amplitude", lambda random, shape: random.normal(10, 1, shape) ** 2),
    **{method: (name, LAWS[name].draw) for method, name in {
        "lognormal": "Log-normal, sigma 0.8", "weibull": "Weibull, shape 1.2", "k": "K, order 3"}.items()}}


def amplitude(intensity: Array) -> Array:
    return np.asarray(np.sqrt(intensity), np.float32)


def add_echo(random: Generator, intensity: Array, power: Array | float) -> Array:
    """The intensity of clutter plus an echo of this power, at a random phase."""
    phase = np.exp(2j * np.pi * random.random(intensity.shape))
    return np.asarray(np.abs(np.sqrt(intensity) + np.sqrt(power) * phase) ** 2)
