#!/usr/bin/python3
"""What a user would script to track shadows in raw frames: opencv_tracks.py OUTPUT FRAME...

It takes the same steps at one size of shadow, and holds all frames in memory."""
import sys
from dataclasses import dataclass
from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray
from scipy import optimize

Array = NDArray[Any]


def aligned(names: list[str]) -> Array:
    """Half-size logarithms on the grid of the first."""
    frames, key, to_key, warp = [], None, np.eye(3), np.eye(2, 3, dtype=np.float32)
    for index, name in enumerate(names):
        small = cv2.resize(cv2.imread(name, cv2.IMREAD_GRAYSCALE), None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA)
        logs = cv2.log(cv2.GaussianBlur(np.float32(small), (0, 0), 1) + 2)
        detail = logs - cv2.GaussianBlur(logs, (0, 0), 4)
        if key is not None:
            _, warp = cv2.findTransformECC(key, detail, warp, cv2.MOTION_AFFINE, (3, 20, 2e-4), None, 1)
        whole = np.r_[warp, [[0, 0, 1]]] @ to_key
        frames.append(cv2.warpAffine(logs, whole[:2], logs.shape[::-1], flags=cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP,
                                     borderMode=cv2.BORDER_REPLICATE))
        if index % 24 == 0:
            key, to_key, warp = detail, whole, np.eye(2, 3, dtype=np.float32)
    return np.array(frames)


def sightings(frames: Array) -> list[Array]:
    found, square = [], np.ones((7, 7), np.uint8)
    for first in range(0, len(frames), 32):
        low, high, ground = np.quantile(frames[max(first - 34, 0):first + 66:3], [0.25, 0.75, 0.85], 0).astype("f4")
        noise = np.median(high - low) / 1.35
        for frame in frames[first:first + 32]:
            depth = cv2.min(ground - frame, cv2.morphologyEx(frame, cv2.MORPH_BLACKHAT, square))
            found.append(np.argwhere((depth == cv2.dilate(depth, square)) & (depth > 5 * noise)))
    return found


@dataclass
class Track:
    kalman: Any
    fixes: list[tuple[int, float, float]]

    @staticmethod
    def start(frame: int, place: Array) -> "Track":
        kalman = cv2.KalmanFilter(4, 2)
        kalman.transitionMatrix = np.float32(np.eye(4) + np.eye(4, k=2))
        kalman.measurementMatrix = np.eye(2, 4, dtype=np.float32)
        kalman.processNoiseCov, kalman.errorCovPost = (np.float32(size * np.eye(4)) for size in (0.01, 4))
        kalman.statePost = np.array([*place, 0, 0], np.float32).reshape(4, 1)
        return Track(kalman, [(frame, place[0], place[1])])


def linked(found: list[Array]) -> list[Track]:
    tracks: list[Track] = []
    for frame, places in enumerate(found):
        live = [each for each in tracks if frame - each.fixes[-1][0] <= 5]
        expected = np.reshape([each.kalman.predict()[:2, 0] for each in live], (-1, 1, 2))
        distances, free = np.minimum(np.linalg.norm(expected - places, axis=2), 5), set(range(len(places)))
        for track, place in zip(*optimize.linear_sum_assignment(distances)):
            if distances[track, place] < 5:
                live[track].kalman.correct(np.float32(places[place]).reshape(2, 1))
                live[track].fixes.append((frame, places[place][0], places[place][1]))
                free.remove(place)
        tracks += [Track.start(frame, places[place]) for place in free]
    return [each for each in tracks if len(each.fixes) >= 12 and np.ptp(each.fixes, axis=0)[1:].max() > 8]


if __name__ == "__main__":
    kept = linked(sightings(aligned(sys.argv[2:])))
    np.savetxt(sys.argv[1], [(number, *fix) for number, each in enumerate(kept) for fix in each.fixes], delimiter=",")
