"""Prints the tables of the docs."""
import argparse
import tempfile
from pathlib import Path
from typing import Callable, Iterable, Optional, Sequence

import numpy as np

from harness import DATA


def table(*titles: str) -> None:
    print()
    row(*titles)
    row(*["---"] * len(titles))


def row(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def numbers(values: Iterable[float]) -> str:
    return " / ".join(f"{value:.2f}" if value < 10 else f"{value:.0f}" for value in values)


def evaluate(description: Optional[str], simulated: Sequence[Callable[[Path, np.random.Generator, int], None]],
             real: Sequence[Callable[[Path, Path], None]]) -> None:
    """Runs the parts of an evaluation. Each has a random stream of its own, so it may be run alone."""
    names = [part.__name__ for part in (*simulated, *real)]
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--side", type=int, default=4096, help="of the simulated scenes, in pixels")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--only", nargs="+", choices=names, default=names)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        for part in simulated:
            if part.__name__ in arguments.only:
                part(Path(folder), np.random.default_rng(arguments.seed), arguments.side)
        for measure in real:
            if not DATA:
                print(f"\nSet SARDETECTION_DATA to measure {measure.__name__} too (see Data/README.md).")
            elif measure.__name__ in arguments.only:
                measure(Path(folder), DATA)
