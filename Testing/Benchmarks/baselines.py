#!/usr/bin/python3
"""What a user would script instead. Each is a whole process: baselines.py NAME INPUT OUTPUT."""
import sys
from statistics import NormalDist

import numpy as np
from osgeo import gdal

gdal.UseExceptions()


def mask_like(source: gdal.Dataset, path: str) -> gdal.Dataset:
    mask = gdal.GetDriverByName("GTiff").Create(path, source.RasterXSize, source.RasterYSize, 1, gdal.GDT_Byte)
    mask.SetGeoTransform(source.GetGeoTransform())
    mask.SetProjection(source.GetProjection())
    return mask


def opencv(source: gdal.Dataset, path: str, window: int = 101, guard: int = 41, pfa: float = 1e-9) -> None:
    """The two-parameter CFAR: in strips, in single precision, and in place where OpenCV allows. No no-data."""
    import cv2

    def ring_mean(values: "cv2.Mat") -> "cv2.Mat":
        outer = cv2.boxFilter(values, -1, (window, window), normalize=False)
        inner = cv2.boxFilter(values, -1, (guard, guard), normalize=False)
        share = 1 / (window ** 2 - guard ** 2)
        return cv2.addWeighted(outer, share, inner, -share, 0, dst=outer)

    mask, rows, factor = mask_like(source, path), 512, -NormalDist().inv_cdf(pfa)
    for top in range(0, source.RasterYSize, rows):
        first, last = max(top - window // 2, 0), min(top + rows + window // 2, source.RasterYSize)
        pixels = source.ReadAsArray(0, first, source.RasterXSize, last - first, buf_type=gdal.GDT_Float32)
        kept = slice(top - first, top - first + rows)
        mean, spread = ring_mean(pixels)[kept], ring_mean(cv2.multiply(pixels, pixels))[kept]
        cv2.sqrt(cv2.subtract(spread, cv2.multiply(mean, mean), dst=spread), dst=spread)
        flags = cv2.compare(pixels[kept], cv2.scaleAdd(spread, factor, mean, dst=spread), cv2.CMP_GT)
        mask.WriteArray(flags & 1, 0, top)


def sklearn(source: gdal.Dataset, path: str) -> None:
    """The fit alone."""
    from sklearn.mixture import GaussianMixture
    np.savetxt(path, GaussianMixture(3, random_state=0).fit(source.ReadAsArray().reshape(-1, 1)).means_)


def numpy(source: gdal.Dataset, path: str, length: int = 20, eta: float = 10) -> None:
    """The paper's kernel, with each window sorted once, and a threshold on the z-score of its peak."""
    frames = source.ReadAsArray()
    frames /= frames.std()
    peaks, moments = np.empty(frames.shape[1:], np.float32), np.zeros(2)
    for row in range(frames.shape[1]):
        windows = np.sort(np.lib.stride_tricks.sliding_window_view(frames[:, row].T.copy(), length, axis=1))
        gaps = np.abs(windows[:, length:] - windows[:, :-length])
        mapped = (gaps * np.exp(gaps / np.float32(eta))).sum(2)
        peaks[row] = mapped.max(1)
        moments += np.array([mapped.mean(), np.square(mapped).mean()]) / len(peaks)
    mask_like(source, path).WriteArray(np.uint8(peaks > moments[0] + 9 * np.sqrt(moments[1] - moments[0] ** 2)))


if __name__ == "__main__":
    # As the applications have it. A large cache only costs time.
    gdal.SetCacheMax(64 << 20)
    gdal.SetConfigOption("GTIFF_DIRECT_IO", "YES")
    globals()[sys.argv[1]](gdal.Open(sys.argv[2]), sys.argv[3])
