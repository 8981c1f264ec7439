#!/usr/bin/python3
"""Prints the accuracy tables of docs/temporal.md."""
import re
import sys
from pathlib import Path
from typing import Any

import numpy as np
from scipy import ndimage

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "Support"))

import sequences  # noqa: E402
from harness import Array, read, recipe, run, simulate  # noqa: E402
from measures import ratios  # noqa: E402
from scoring import grade  # noqa: E402
from tables import evaluate, numbers, row, table  # noqa: E402

LENGTHS = (10, 20, 30)
STRENGTHS = (-8, -6, -4, -2, 0)


def false_alarms(folder: Path, random: np.random.Generator, side: int) -> None:
    shape = (side // 4, side // 4)
    table("Clutter over noise", "Correlation of the noise", "W = 20", "W = 10, 20, 30")
    for name, cnr, memory in [("0 dB", 0, 0), ("10 dB", 10, 0), ("No static clutter", -100, 0), ("10 dB", 10, 0.8)]:
        inputs = sequences.store(folder, sequences.sequence(random, shape, cnr, memory=memory))
        row(name, str(memory), *[numbers(ratios(sequences.output(inputs, "outscore", length=length), [1e-3, 1e-4]))
                                 for length in ("20", "10,20,30")])


def paper_cases(folder: Path, random: np.random.Generator, side: int) -> None:
    table("Case", "Clutter over noise", "Estimator", "Found of 25", "With a speed within 15 %", "Other objects")
    seeds = random.integers(1, 1000, 5)
    for case in (1, 2):
        for cnr in (10, 5, 0):
            for estimator in ("calibrated", "published"):
                results = [sequences.paper_case(folder, case, seed, cnr, estimator=estimator) for seed in seeds]
                errors = np.concatenate([each[0] for each in results])
                row(str(case), f"{cnr} dB", f"`{estimator}`", str(len(errors)), str(np.sum(abs(errors) <= 0.15)),
                    str(sum(each[1] for each in results)))


def published(inputs: dict[str, Any], **options: Any) -> tuple[Array, Array, float, float]:
    """The scores, the mask of the neighbourhood rule, and the mean and deviation of the map in units of amplitude."""
    folder = inputs["il"].parent
    log = sequences.detect(inputs, estimator="published", outscore=folder / "s.tif", out=folder / "m.tif", **options)
    (_, unit), (mean, deviation) = np.array(re.findall(r"mean of (\S+) and a deviation of (\S+\d)", log), float)
    return read(folder / "s.tif"), read(folder / "m.tif") == 1, unit * mean, unit * deviation


def matched(frames: Array) -> Array:
    """The greatest size of the correlation with a sinc of the true width, over the times of its peak."""
    shapes = np.sinc((np.arange(100) - np.arange(20, 81, 3)[:, None]) / 27.5)
    shapes -= shapes.mean(1, keepdims=True)
    shapes /= np.linalg.norm(shapes, axis=1, keepdims=True)
    return np.asarray(abs(np.tensordot(shapes.astype(np.float32), frames, 1)).max(0))


def detection(folder: Path, random: np.random.Generator, side: int) -> None:
    """The threshold is that of a scene without movers, since 200 of them would change the scene's z-scores."""
    table("Clutter over noise", "W", "False pixels, threshold rule", "Neighbourhood rule",
          "Pd of a pixel, threshold rule",
          "Pd of a mover, neighbourhood rule")
    for cnr in (10, 0):
        empty = sequences.sequence(random, (side // 3, side // 3), cnr)
        inputs = sequences.store(folder, empty)
        nulls = {length: published(inputs, length=length) for length in LENGTHS}
        limit = np.quantile(matched(empty), 1 - max(float(np.mean(nulls[20][0] >= 9)), 1e-5))
        by_pixel: dict[int, list[float]] = {length: [] for length in (0, *LENGTHS)}
        by_mover: dict[int, list[float]] = {length: [] for length in LENGTHS}
        for scnr in STRENGTHS:
            echoes, centres = sequences.movers(random, (480, 480), scnr)
            frames = sequences.sequence(random, (480, 480), cnr, echoes=echoes)
            inputs = sequences.store(folder, frames)
            by_pixel[0].append(float(np.mean(matched(frames)[centres] > limit)))
            for length, (_, _, mean, deviation) in nulls.items():
                scores, _, own_mean, own_deviation = published(inputs, length=length)
                threshold = (mean + 9 * deviation - own_mean) / own_deviation
                mask = published(inputs, length=length, threshold=threshold)[1]
                by_pixel[length].append(float(np.mean(scores[centres] >= threshold)))
                by_mover[length].append(float(np.mean(ndimage.maximum_filter(mask, (13, 5))[centres])))
        for length, (scores, mask, _, _) in nulls.items():
            row(f"{cnr} dB", str(length), f"{np.sum(scores >= 9)} of {mask.size:,}", str(np.sum(mask)),
                numbers(by_pixel[length]), numbers(by_mover[length]))
        row(f"{cnr} dB", "Matched filter", "As W = 20", "", numbers(by_pixel[0]), "")


def still_image(folder: Path, random: np.random.Generator, side: int) -> None:
    """The CFAR detectors see the whole aperture, in which a mover is smeared over hundreds of pixels."""
    methods = ("ca", "so", "go")
    table("Mover over the clutter, if it stood still", "Temporal kernel", *[f"`{method}`" for method in methods])
    image, truth, found = folder / "slc.tif", folder / "truth.gpkg", folder / "found.gpkg"
    for scr in (22, 25, 28, 31, 34):
        simulate(scene="staring", out=image, outtruth=truth, width=800, height=6000, pixelsize=0.3, targets=20, scr=scr,
                 seed=random.integers(1000))
        run("SARSubapertures", {"input": image, "out": folder / "frames.tif"})
        sequences.detect({"il": folder / "frames.tif"}, outvec=found)
        results = [grade(found, truth, tolerance="1m")]
        for method in methods:
            run("SARCFARDetection", {"input": image, "method": method, "pfa": 1e-6, "outvec": found})
            results.append(grade(found, truth, tolerance="1m"))
        row(f"{scr} dB", *[f"{each['pd']:.2f} ({each['falseobjects']:.0f})" for each in results])


def video(folder: Path, data: Path) -> None:
    table("Setting", "Shadow centres flagged", "Pixels off the tracks flagged")
    ours = recipe("videosar")
    for name, options in {"The recipe": ours, "With `-polarity any`": {**ours, "polarity": "any"},
                          "With the neighbourhood rule": {**ours, "rule": "neighbourhood"},
                          "`published`, threshold rule": {"estimator": "published", "rule": "threshold"}}.items():
        row(name, *[f"{100 * share:.2f} %" for share in sequences.shadows(folder, data, **options)])


if __name__ == "__main__":
    evaluate(__doc__, [false_alarms, paper_cases, detection, still_image], [video])
