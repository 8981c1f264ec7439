#!/usr/bin/python3
"""Prints the accuracy table of docs/registration.md."""
import sys
from pathlib import Path

import numpy as np
from scipy import ndimage

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "Support"))

import repeat_pass as passes  # noqa: E402
from measures import ratios  # noqa: E402
from tables import evaluate, numbers, row, table  # noqa: E402


def false_alarms(folder: Path, random: np.random.Generator, side: int) -> None:
    shape = (side // 2, side // 2)
    before, after = passes.forest(random, shape, 2, grain=2, steady=passes.trunks(random, shape, 0.002))
    table("What is shifted", "As it is", "With `-register true`")
    halved = {"All, by half a pixel, interpolated": lambda image: ndimage.shift(image, 0.5, order=1, cval=np.nan)}
    for name, misalign in {**passes.MISALIGNMENTS, **halved}.items():
        inputs = passes.store(folder, (before, misalign(after)))
        row(name, *(numbers(ratios(passes.score(inputs, direction="both", register=each)))
                    for each in ("false", "true")))


if __name__ == "__main__":
    evaluate(__doc__, [false_alarms], [])
