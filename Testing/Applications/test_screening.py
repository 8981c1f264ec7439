"""Pixels far under the threshold are ruled out early. A run that computes every score is the truth."""
# Modules: CFAR Windows Classical Change Interferometry Polarisation Report
import re

import numpy as np
import pytest

from clutter import amplitude, complex_gaussian, k_law, speckle
from harness import read, run, write

SHAPE = (420, 1100)
CASES = {
    "mixture": ("SARGMMDetection", {"input": "a"}, {}),
    "thin ring": ("SARGMMDetection", {"input": "a"}, {"window": 7, "guard": 5}),
    "or": ("SARGMMDetection", {"input": "a", "in2": "b"}, {"combine": "or"}),
    "and": ("SARGMMDetection", {"input": "a", "in2": "b"}, {"combine": "and"}),
    "k, or": ("SARCFARDetection", {"input": "a", "in2": "b"}, {"combine": "or", "method": "k"}),
    "change": ("SARChangeDetection", {"in1": "a", "in2": "b"}, {"direction": "both"}),
    "movers": ("SARIMPDetection", {"in1": "fore", "in2": "aft"}, {}),
    "os, small ring": ("SARCFARDetection", {"input": "a"}, {"method": "os", "window": 15, "guard": 3}),
    **{method: ("SARCFARDetection", {"input": "a"}, {"method": method}) for method in ("ca", "so", "os", "weibull")},
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """Two kinds of clutter with a slanted step, targets around the threshold, zeros, and gaps with lone pixels."""
    path, random = tmp_path_factory.mktemp("screening"), np.random.default_rng(1)
    rows, columns = np.indices(SHAPE)
    level = np.where(columns + rows > 500, 1, 12) * np.where(random.random(SHAPE) < 0.002, 8, 1)

    def with_gaps(pixels, column):
        pixels[random.random(SHAPE) < 0.001] = 0
        pixels[300:420, column:column + 130] = np.nan
        pixels[360, column + 65] = pixels[302, column + 3] = 9
        return pixels

    for name, column in (("a", 100), ("b", 170)):
        clutter = np.hstack([speckle(random, (420, 700), 4), k_law(2).draw(random, (420, 400))])
        write(path / f"{name}.tif", with_gaps(amplitude(level * clutter), column))
    ground = np.sqrt(level) * complex_gaussian(random, SHAPE)
    for name in ("fore", "aft"):
        write(path / f"{name}.tif", with_gaps(np.complex64(ground + 0.2 * complex_gaussian(random, SHAPE)), 100))
    return path


def outputs(folder, case, pfa, **more):
    application, inputs, options = CASES[case]
    log = run(application, {**{key: folder / f"{name}.tif" for key, name in inputs.items()}, **options, "pfa": pfa,
                            "out": folder / "m.tif", "outvec": folder / "o.csv", **more})
    return read(folder / "m.tif").tobytes(), (folder / "o.csv").read_text(), re.search("Summary.*", log)[0]


@pytest.mark.parametrize("case", CASES)
def test_a_mask_alone_is_that_of_all_the_scores(folder, case):
    expected = outputs(folder, case, 1e-4, outscore=folder / "s.tif")
    assert expected[1].count("\n") > 5
    assert outputs(folder, case, 1e-4) == expected


@pytest.mark.parametrize("case, pfa", [("or", 0.3), ("or", 1e-4), ("and", 1e-4), ("k, or", 1e-4), ("k, or", 0.3)])
def test_a_report_is_that_of_all_the_scores(folder, case, pfa):
    def plots(**more):
        found = outputs(folder, case, pfa, outreport=folder / "r.html", **more)
        return found, re.findall("<svg.*?</svg>", (folder / "r.html").read_text(), re.DOTALL)

    expected = plots(outscore=folder / "s.tif")
    assert expected[1] and plots() == expected


@pytest.mark.parametrize("case", ["or", "and"])
def test_the_thresholds_of_two_polarisations_do_not_depend_on_the_tiles(folder, case):
    """A small tile may lie inside the last block of the sample."""
    tiles = f"{folder}/m.tif?&streaming:type=tiled&streaming:sizemode=height&streaming:sizevalue=210"
    for name in "ab":
        write(folder / f"small {name}.tif", read(folder / f"{name}.tif")[:, 200:700])
    small = {"input": folder / "small a.tif", "in2": folder / "small b.tif"}
    expected = outputs(folder, case, 1e-9, outthreshold=folder / "t.tif", **small)
    assert outputs(folder, case, 1e-9, out=tiles, **small) == expected
