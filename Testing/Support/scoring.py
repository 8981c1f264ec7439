"""Grades results through SARDetectionScore and SARClutterFit."""
import csv
import os
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from harness import answers, run


def grade(detections: Path, truth: Path, **options: Any) -> dict[str, float]:
    return answers(run("SARDetectionScore", {"input": detections, "truth": truth, **options}))


def fit(folder: Path, image: Path, **options: Any) -> dict[str, dict[str, str]]:
    """Each law's row."""
    run("SARClutterFit", {"input": image, "outcsv": folder / "laws.csv", **options})
    with open(folder / "laws.csv") as table:
        return {law["law"]: law for law in csv.DictReader(table)}


def ssdd(folder: Path, data: Path, part: str, application: str, **options: Any) -> tuple[float, float, float]:
    """Precision, recall and F1 over all images of a part."""
    def count(image: Path) -> list[float]:
        objects = folder / f"{image.stem}.csv"
        run(application, {"input": image, "outvec": objects, **options})
        result = grade(objects, data / "ssdd" / f"{part}.csv", select=f"image={image.name}", tolerance=3)
        return [result[key] for key in ("hits", "falseobjects", "targets")]

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        hits, others, targets = map(sum, zip(*pool.map(count, sorted((data / "ssdd" / part).glob("*.jpg")))))
    return hits / max(hits + others, 1), hits / targets, 2 * hits / (hits + others + targets)
