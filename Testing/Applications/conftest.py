import numpy as np
import pytest

from clutter import amplitude, speckle


@pytest.fixture
def random():
    return np.random.default_rng(2009)


@pytest.fixture
def sea(random):
    """Amplitudes of 4-look speckle, with ships of 21 x 5 and 3 x 3 pixels."""
    pixels = amplitude(speckle(random, (400, 500), 4))
    pixels[98:103, 290:311] = 12
    pixels[299:302, 99:102] = 20
    return pixels
