"""Frame sequences made from their physics, and what the temporal detector makes of them."""
from pathlib import Path
from typing import Any, Optional

import numpy as np
from scipy import ndimage

from clutter import Generator, Shape, complex_gaussian
from harness import Array, read, read_objects, run, simulate, write


def sequence(random: Generator, shape: Shape, cnr_db: float = 10, frames: int = 100, echoes: Optional[Array] = None,
             memory: float = 0) -> Array:
    """The modulus of static Rayleigh clutter and white noise, of mean power 1 together. The noise of each frame has the
    correlation `memory` with that of the one before."""
    share = 1 / (1 + 10 ** (cnr_db / 10))
    clutter, noise = np.float32((1 - share) ** 0.5) * complex_gaussian(random, shape), complex_gaussian(random, shape)
    result = np.empty((frames, *shape), np.float32)
    for frame in range(frames):
        noise = np.float32(memory) * noise + np.float32((1 - memory ** 2) ** 0.5) * complex_gaussian(random, shape)
        result[frame] = abs(clutter + np.float32(share ** 0.5) * noise + (0 if echoes is None else echoes[frame]))
    return result


def movers(random: Generator, shape: Shape, scnr_db: Array | float, lobe: float = 55, cell: float = 3,
           frames: int = 100, doppler: float = 0) -> tuple[Array, Array]:
    """Echoes that run down the columns, one in each tile of 48 x 24 pixels, and the pixels where they are in the middle
    frame. `lobe` is the frames from null to null, `cell` the pixels from peak to null, `doppler` in cycles a frame."""
    time = np.arange(frames)[:, None, None] - (frames - 1) / 2
    down, across = (np.arange(48)[:, None] - 24) / cell - 2 * time / lobe, (np.arange(24) - 12) / cell
    tile = np.sinc(down) * (abs(down) < 2) * np.sinc(across) * (abs(across) < 2) * np.exp(2j * np.pi * doppler * time)
    counts = (shape[0] // 48, shape[1] // 24)
    strengths = 10 ** (np.asarray(scnr_db) / 20) * np.exp(2j * np.pi * random.random(counts))
    echoes, centres = np.zeros((frames, *shape), np.complex64), np.zeros(shape, bool)
    echoes[:, :48 * counts[0], :24 * counts[1]] = np.kron(strengths.astype(np.complex64), tile.astype(np.complex64))
    centres[24:48 * counts[0]:48, 12:24 * counts[1]:24] = True
    return echoes, centres


def store(folder: Path, frames: Array) -> dict[str, Any]:
    return {"il": write(folder / "frames.tif", frames), "inscale": "amplitude"}


def detect(inputs: dict[str, Any], **options: Any) -> str:
    return run("SARTemporalDetection", {**inputs, **options})


def output(inputs: dict[str, Any], key: str, **options: Any) -> Array:
    path = inputs["il"].with_name(f"{key}.tif")
    detect(inputs, **{key: path}, **options)
    return read(path)


def naive_map(frames: Array, length: int, gap: int, eta: float = 10) -> Array:
    """Equation (4), on scene-wide z-scores."""
    values = frames.astype(float)
    values = (values - np.nanmean(values)) / np.nanstd(values)
    windows = np.sort(np.lib.stride_tricks.sliding_window_view(values, length, 0), -1)
    differences = abs(windows[gap:] - windows[:-gap])
    return np.asarray(np.sum(differences * np.exp(differences / eta), -1))


def paper_case(folder: Path, case: int, seed: int, cnr_db: float = 10, **options: Any) -> tuple[list[float], int]:
    """The relative error of the speed of each mover that is found as one object, and the count of other objects."""
    simulate(scene="frames", case=case, seed=seed, cnr=cnr_db, width=256, height=256, targets=5,
             out=folder / "frames.tif", outtruth=folder / "truth.csv")
    detect({"il": folder / "frames.tif"}, interval={1: 0.07, 2: 0.042}[case], outvec=folder / "movers.csv", **options)
    found, errors = read_objects(folder / "movers.csv"), []
    for mover in read_objects(folder / "truth.csv"):
        near = [each for each in found if abs(each["col"] - mover["col"]) < 6 and abs(each["row"] - mover["row"]) < 16]
        if near:
            match = max(near, key=lambda each: float(each["area_px"]))
            found.remove(match)
            errors.append(float(match["direction"] or 0) * float(match["speed"] or 0) / mover["speed"] - 1)
    return errors, len(found)


def shadows(folder: Path, data: Path, **options: Any) -> tuple[float, float]:
    """On videosar: the flagged share of the shadows' centres, and of the pixels over 12 from any."""
    detect({"il": data / "videosar" / "stack.tif"}, out=folder / "mask.tif", **options)
    flagged = read(folder / "mask.tif") == 1
    _, columns, rows = np.loadtxt(data / "videosar" / "shadows.csv", delimiter=",", skiprows=1).round().astype(int).T
    elsewhere = np.ones(flagged.shape, bool)
    elsewhere[rows, columns] = False
    off_tracks = ndimage.distance_transform_edt(elsewhere) > 12
    return float(np.mean(flagged[rows, columns])), float(np.mean(flagged[off_tracks]))
