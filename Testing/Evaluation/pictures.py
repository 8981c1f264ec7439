#!/usr/bin/python3
"""Runs the commands that open each method's page, and draws their results in docs/pictures."""
import shutil
import sys
import tempfile
from pathlib import Path
from typing import Any, Callable, Optional

import numpy as np
from matplotlib.figure import Figure
from osgeo import gdal

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "Support"))
from examples import METHOD_PAGES, run_opening  # noqa: E402
from harness import ROOT, Array, read, read_objects  # noqa: E402
from traffic import layers  # noqa: E402

PICTURES = ROOT / "docs" / "pictures"
COLOUR = "#ffd400"


def show(axes: Any, title: str, amplitudes: Array) -> None:
    decibels = 20 * np.log10(np.maximum(abs(amplitudes), 1e-6))
    low, high = np.nanpercentile(decibels, [5, 99.98])
    axes.imshow(decibels, cmap="gray", vmin=low, vmax=high)
    axes.set_title(title)


def show_scores(axes: Any, path: Path, highest: float = 12) -> None:
    axes.figure.colorbar(axes.imshow(read(path), cmap="magma", vmin=0, vmax=highest), shrink=0.8)
    axes.set_title("Score")


def circle(axes: Any, path: Path, change: Optional[str] = None) -> None:
    found = [each for each in read_objects(path) if each.get("change") == change]
    axes.scatter([each["col"] for each in found], [each["row"] for each in found], 260, "none", edgecolors=COLOUR)


def outline(axes: Any, objects: list[dict[str, Any]], image: Path) -> None:
    to_pixels = gdal.InvGeoTransform(gdal.Open(str(image)).GetGeoTransform())
    for each in objects:
        polygon = each["box"].GetGeometryRef(0) if each["box"].GetGeometryName() == "MULTIPOLYGON" else each["box"]
        points = polygon.GetGeometryRef(0).GetPoints()
        corners = np.array([gdal.ApplyGeoTransform(to_pixels, *point[:2]) for point in points])
        axes.plot(*(corners.T - 0.5), color=COLOUR, linewidth=1)


def objects_and_scores(image: str, title: str, objects: str) -> Callable[[Path, Any], None]:
    def draw(folder: Path, panels: Any) -> None:
        pixels = read(folder / image)
        show(panels[0], title, pixels[len(pixels) // 2] if pixels.ndim == 3 else pixels)
        circle(panels[0], folder / objects)
        show_scores(panels[1], folder / "score.tif")
    return draw


def ships(folder: Path, panels: Any) -> None:
    longest = max(read_objects(folder / "ships.gpkg"), key=lambda ship: ship["length"])
    for axes, title in zip(panels, ("Ships", f"{longest['length']:.0f} × {longest['width']:.0f} m")):
        show(axes, title, read(folder / "scene.tif"))
    circle(panels[0], folder / "ships.gpkg")
    outline(panels[1], [longest], folder / "scene.tif")
    panels[1].set(xlim=(longest["col"] - 45, longest["col"] + 45), ylim=(longest["row"] + 30, longest["row"] - 30))


def classical(folder: Path, panels: Any) -> None:
    for axes, method in zip(panels, ("ca", "k")):
        show(axes, f"-method {method}", read(folder / "scene.tif"))
        circle(axes, folder / f"{method}.gpkg")


def change(folder: Path, panels: Any) -> None:
    for axes, name, kind in zip(panels, ("before", "after"), ("vanish", "appear")):
        show(axes, f"{name.title()}, with change = {kind}", read(folder / f"{name}.tif"))
        circle(axes, folder / "changes.gpkg", kind)


def areas(folder: Path, panels: Any) -> None:
    for axes, name, kind in zip(panels, ("before", "after"), ("vanish", "appear")):
        show(axes, f"{name.title()}, with change = {kind}", read(folder / f"{name}.tif"))
        found = [each for each in read_objects(folder / "areas.gpkg") if each["change"] == kind]
        outline(axes, found, folder / "after.tif")


def tracks(folder: Path, panels: Any) -> None:
    positions, _ = layers(folder / "tracks.gpkg")
    for axes, frame in zip(panels, (25, 90)):
        show(axes, f"Frame {frame}", read(folder / "frames.tif")[frame - 1])
        for number in {each["track"] for each in positions}:
            way = [each for each in positions if each["track"] == number and each["frame"] <= frame]
            axes.plot([each["col"] for each in way], [each["row"] for each in way], color=COLOUR, linewidth=1)


def backprojection(folder: Path, panels: Any) -> None:
    for axes, title in zip(panels, ("The fore image", "Movers")):
        show(axes, title, read(folder / "fore.tif"))
    circle(panels[1], folder / "movers.gpkg")


DRAWINGS = {"gmm": objects_and_scores("scene.tif", "Targets", "targets.gpkg"),
            "movers": objects_and_scores("fore.tif", "Movers in the fore image", "movers.gpkg"),
            "temporal": objects_and_scores("frames.tif", "Movers, on the middle frame", "movers.gpkg"),
            **{draw.__name__: draw for draw in (ships, classical, change, areas, tracks, backprojection)}}


def main() -> None:
    PICTURES.mkdir(exist_ok=True)
    for page in sys.argv[1:] or METHOD_PAGES:
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            run_opening(page, folder)
            if page == "resolvability":
                shutil.copy(folder / "curve.svg", PICTURES / "resolvability.svg")
                continue
            figure = Figure(figsize=(9.6, 3.4), layout="constrained")
            panels = figure.subplots(1, 2, subplot_kw={"xticks": [], "yticks": []})
            DRAWINGS[page](folder, panels)
            figure.savefig(PICTURES / f"{page}.jpg", pil_kwargs={"quality": 70})


if __name__ == "__main__":
    main()
