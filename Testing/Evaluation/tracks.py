#!/usr/bin/python3
"""Prints the accuracy tables of docs/tracks.md."""
import sys
from functools import partial
from pathlib import Path
from typing import Any, Callable

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "Support"))

import traffic  # noqa: E402
from harness import Array, recipe, run, write  # noqa: E402
from scoring import grade  # noqa: E402
from tables import evaluate, row, table  # noqa: E402
from traffic import Vehicle, straight  # noqa: E402

SHAPE, FRAMES, SCENES = (240, 280), 80, 8
KINDS: dict[str, dict[str, Any]] = {"Shadows": {}, "Echoes": {"gain": 8, "size": (3, 3)}}


def registration(folder: Path, random: np.random.Generator, side: int) -> None:
    table("Frames", "Typical error, in pixels", "Mean of the worst frame", "Its worst corner")
    scenes: dict[str, tuple[int, dict[str, Any], dict[str, Any]]] = {
        "100, which turn by 10°": (100, {}, {}),
        "The same, with new speckle in each": (100, {}, {"memory": 0}),
        "The same, with four looks": (100, {}, {"looks": 4}),
        "The same, with steady speckle and nothing else": (100, {}, {"memory": 1, "texture": 0}),
        "100, which also jump by 8 pixels and 1.6°": (100, {"jitter": 8}, {}),
        "1000, which turn by 100°": (1000, {}, {})}
    for name, (frames, motion, ground) in scenes.items():
        maps = traffic.drift(random, SHAPE, frames, **motion)
        stack = write(folder / "frames.tif", traffic.video(random, SHAPE, frames, maps=maps, **ground))
        run("SARRegistration", {"il": stack, "inscale": "amplitude", "outcsv": folder / "maps.csv"})
        errors = traffic.misalignment(folder / "maps.csv", maps, SHAPE)
        row(name, f"{np.median(errors):.2f}", f"{errors.mean(1).max():.2f}", f"{errors.max():.2f}")


def vehicles(folder: Path, random: np.random.Generator, side: int) -> None:
    def moving(place: tuple[int, int], heading: float) -> Array:
        return straight(place, random.uniform(0.7, 2.2), heading, FRAMES)

    scenes: dict[str, Callable[[float], list[Array]]] = {
        "Two that cross, at 30° to 180°": lambda way: [moving((140, 120), way),
                                                       moving((140, 120), way + random.uniform(30, 180))],
        "One that stops for 30 frames": lambda way: [
            traffic.stopping((140, 120), random.uniform(1, 3), way, FRAMES, range(25, 55))],
        "None": lambda way: []}
    table("Vehicles", "Seen by their", "With one track for nine frames in ten", "Worst speed, off by", "Other tracks")
    for name, paths in scenes.items():
        for kind, looks in (KINDS if paths(0) else {"": KINDS["Shadows"]}).items():
            shares, errors, others = [], [], 0
            for _ in range(SCENES):
                movers = [Vehicle(path, **looks) for path in paths(random.uniform(0, 360))]
                maps = traffic.drift(random, SHAPE, FRAMES)
                traffic.track(folder, traffic.video(random, SHAPE, FRAMES, movers, maps, looks=2), register="true")
                found, extra = traffic.followed(folder, movers, maps)
                shares += [each["share"] for each in found]
                errors += [each["speed"] / mover.pace() - 1 for each, mover in zip(found, movers) if each["share"]]
                others += extra
            row(name, kind.lower(), f"{np.sum(np.array(shares) >= 0.9)} of {len(shares)}" if shares else "",
                f"{100 * np.max(np.abs(errors)):.0f} %" if errors else "", str(others))


def paper_cases(folder: Path, random: np.random.Generator, side: int) -> None:
    table("Case", "Tracks for 50 movers", "With a speed within 10 %", "Other tracks")
    for case in (1, 2):
        results = [traffic.paper_tracks(folder, case, seed) for seed in random.integers(10, 1000, 10)]
        errors = np.concatenate([each[0] for each in results])
        row(str(case), str(len(errors)), str(np.sum(abs(errors) <= 0.1)), str(sum(each[1] for each in results)))


def video(folder: Path, data: Path) -> None:
    clips: dict[str, Callable[..., Path]] = {
        name: partial(traffic.raw_clip, folder, data, frames) for name, frames in {
            "`videosar-raw`, 1 to 100: **tuning**": range(1, 101), "101 to 200": range(101, 201),
            "All 200, half of them tuning": range(1, 201),
            "Every second one of 101 to 200": range(101, 201, 2)}.items()}
    clips["`videosar`"] = partial(traffic.registered_clip, folder, data)
    table("Frames", "Labels", "`-register true` alone", "The recipe", "Its F1 within 15 pixels")
    for name, clip in clips.items():
        alone = grade(folder / "tracks.gpkg", clip(register="true"), tolerance=10)
        truth = clip(**recipe("videotracks"))
        near, far = (grade(folder / "tracks.gpkg", truth, tolerance=pixels) for pixels in (10, 15))
        row(name, f"{near['targets']:.0f}",
            *("{precision:.2f} / {pd:.2f} / {f1:.2f}".format(**each) for each in (alone, near)), f"{far['f1']:.2f}")


if __name__ == "__main__":
    evaluate(__doc__, [registration, vehicles, paper_cases], [video])
