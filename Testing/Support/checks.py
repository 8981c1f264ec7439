"""What every application must do."""
import os
from pathlib import Path
from typing import Any, Optional, Sequence

import numpy as np
from scipy import stats

from harness import Array, attempt, failures, read, run


def assert_rate(scores: Array, rates: Sequence[float] = (1e-3, 1e-4, 1e-5), bounds: tuple[float, float] = (0.8, 1.25),
                cluster: float = 1, share: float = 1) -> None:
    """Fails if a count is one that a ratio within the bounds gives less than once in a thousand. False alarms come in
    groups of about `cluster` pixels, and `share` of them are expected among these scores."""
    for pfa in rates:
        count, expected = np.count_nonzero(scores >= -np.log10(pfa)) / cluster, share * pfa * scores.size / cluster
        assert count >= stats.poisson.ppf(1e-3, bounds[0] * expected), (pfa, count / expected)
        assert count <= stats.poisson.isf(1e-3, bounds[1] * expected), (pfa, count / expected)


def contents(folder: Path) -> dict[str, Optional[bytes]]:
    return {path.name: path.read_bytes() if path.is_file() else None for path in folder.iterdir()}


def assert_refused(application: str, options: dict[str, Any], cause: str, folder: Path, **process: Any) -> None:
    """With one message, and without touching the folder."""
    before = contents(folder)
    result = attempt(application, options, **process)
    assert result.returncode == 1, result.stdout
    assert len(failures(result.stdout)) == 1 and cause in failures(result.stdout)[0], result.stdout
    assert contents(folder) == before


def assert_split_changes_nothing(application: str, options: dict[str, Any], folder: Path,
                                 rasters: Sequence[str] = ("outscore", "out"), objects: bool = True) -> None:
    results = []
    splits = {1: "type=none", 3: "type=tiled&streaming:sizemode=height&streaming:sizevalue=173",
              2: "type=stripped&streaming:sizemode=height&streaming:sizevalue=89"}
    for threads, split in splits.items():
        outputs = {key: f"{folder / key}.tif?&streaming:{split}" for key in rasters}
        run(application, {**options, **outputs, **({"outvec": folder / "objects.csv"} if objects else {})},
            env={**os.environ, "ITK_GLOBAL_DEFAULT_NUMBER_OF_THREADS": str(threads)})
        results.append([read(folder / f"{key}.tif").tobytes() for key in rasters])
        if objects:
            results[-1].append((folder / "objects.csv").read_bytes())
            assert results[-1][-1].count(b"POLYGON") > 1
    assert all(result == results[0] for result in results), "The result depends on the tiles or the threads"
