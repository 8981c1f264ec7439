"""Draws the figures of the docs."""
from typing import Any, Iterator

import matplotlib
import numpy as np
from matplotlib.figure import Figure

from harness import ROOT, Array

RATES = np.geomspace(1e-5, 1e-1, 17)
# For each panel's title, each curve's name and values.
Panels = dict[str, dict[str, Array]]


def roc(sorted_clutter: Array, targets: Array, rates: Array = RATES) -> Array:
    """The share of the targets' scores above the threshold that gives each measured false-alarm rate."""
    thresholds = sorted_clutter[-1 - (rates * len(sorted_clutter)).astype(int)]
    return np.asarray(np.mean(targets[:, None] > thresholds, axis=0))


def figure(name: str, count: int, columns: int) -> Iterator[Any]:
    """Yields the axes of each panel, and then saves the figure. The first panel has the legend."""
    rows = -(-count // columns)
    drawing = Figure(figsize=(3.3 * columns, 2.9 * rows), layout="constrained")
    panels = [drawing.add_subplot(rows, columns, index + 1) for index in range(count)]
    yield from panels
    panels[0].legend(fontsize=8)
    for axes in panels:
        axes.grid(alpha=0.3)
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": name}):
        drawing.savefig(ROOT / "docs" / name, metadata={"Date": None, "Creator": None})


def plot_rocs(name: str, panels: Panels, columns: int) -> None:
    for axes, (title, curves) in zip(figure(name, len(panels), columns), panels.items()):
        for (label, values), style in zip(curves.items(), ["-", "--", ":", "-."]):
            axes.semilogx(RATES, values, style, label=label)
        axes.set(xlabel="Measured false-alarm rate", ylabel="Pd", ylim=(0, 1.02))
        axes.set_title(title, fontsize=9)
