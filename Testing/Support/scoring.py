"""Grades results through SARDetectionScore and SARClutterFit."""
import csv
import os
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, Sequence

from harness import answers, run


def grade(detections: Path, truth: Path, **options: Any) -> dict[str, float]:
    return answers(run("SARDetectionScore", {"input": detections, "truth": truth, **options}))


def fit(folder: Path, image: Path, **options: Any) -> dict[str, dict[str, str]]:
    """Each law's row."""
    run("SARClutterFit", {"input": image, "outcsv": folder / "laws.csv", **options})
    with open(folder / "laws.csv") as table:
        return {law["law"]: law for law in csv.DictReader(table)}


def count(objects: Path, truth: Path, **options: Any) -> list[float]:
    """Hits, false objects and targets. A hit is a centroid in a true box or within 3 pixels of it, one to one."""
    result = grade(objects, truth, **{"tolerance": 3, **options})
    return [result[key] for key in ("hits", "falseobjects", "targets")]


def rates(hits: float, others: float, targets: float) -> tuple[float, float, float]:
    """Precision, recall and F1."""
    return hits / max(hits + others, 1), hits / targets, 2 * hits / (hits + others + targets)


def ssdd(folder: Path, data: Path, part: str, application: str, quarters: Sequence[int] = range(4),
         masked: bool = False, **options: Any) -> tuple[float, float, float]:
    """The rates over the images of a part. In the order of their names, they go to the four quarters in turn."""
    images = [image for index, image in enumerate(sorted((data / "ssdd" / part).glob("*.jpg")))
              if index % 4 in quarters]

    def count_in(image: Path) -> list[float]:
        objects = folder / f"{image.stem}.csv"
        mask = {"mask": data / "ssdd" / "land" / f"{image.stem}.png"} if masked else {}
        run(application, {"input": image, "outvec": objects, **mask, **options})
        return count(objects, data / "ssdd" / f"{part}.csv", select=f"image={image.name}")

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return rates(*map(sum, zip(*pool.map(count_in, images))))


def anchorage(folder: Path, data: Path, application: str, masked: bool) -> tuple[float, float, float]:
    """The rates on HRSID's anchorage."""
    source = data / "hrsid-anchorage"
    run(application, {"input": next(source.glob("P*.png")), "outvec": folder / "ships.csv",
                      **({"mask": source / "land.png"} if masked else {})})
    return rates(*count(folder / "ships.csv", source / "ships.csv"))
