#!/usr/bin/python3
"""Draws a SAR image at screen size, with a circle around each detected object."""
import argparse
import math
from pathlib import Path

import numpy as np
from osgeo import gdal
from PIL import Image, ImageDraw

LONGEST_SIDE = 1600


def backdrop(path: str) -> tuple[Image.Image, float]:
    """The first band in grey, and its size as a share of the original's."""
    dataset = gdal.Open(path)
    if dataset.RasterCount == 0:
        dataset = gdal.Open(dataset.GetSubDatasets()[0][0])
    band = dataset.GetRasterBand(1)
    zoom = min(1.0, LONGEST_SIDE / max(band.XSize, band.YSize))
    is_complex = gdal.DataTypeIsComplex(band.DataType)
    values = band.ReadAsArray(buf_xsize=math.ceil(zoom * band.XSize), buf_ysize=math.ceil(zoom * band.YSize),
                              resample_alg=gdal.GRIORA_NearestNeighbour if is_complex else gdal.GRIORA_Average)
    values = np.abs(values) if is_complex else values.astype(float)
    valid = np.isfinite(values) & ~np.isin(values, [0, -9999, band.GetNoDataValue() or 0])
    low, high = np.percentile(values[valid], [1, 99]) if valid.any() else (0, 1)
    # The clutter takes the darker half of the greys, so that targets stand out.
    grey = np.where(valid, np.clip((values - low) / (2 * (high - low) or 1), 0, 1), 0)
    return Image.fromarray((255 * grey).astype(np.uint8)).convert("RGB"), zoom


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("image")
    parser.add_argument("objects", type=Path, help="as -outvec writes them")
    parser.add_argument("picture", help="a PNG file to write")
    arguments = parser.parse_args()
    gdal.UseExceptions()
    gdal.SetCacheMax(128 << 20)

    picture, zoom = backdrop(arguments.image)
    pen = ImageDraw.Draw(picture)
    objects = gdal.OpenEx(str(arguments.objects), gdal.OF_VECTOR)
    for each in objects.GetLayerByName(arguments.objects.stem) or objects.GetLayer(0):
        x, y = (zoom * (float(each[field]) + 0.5) for field in ("col", "row"))
        radius = 8 + zoom * math.sqrt(float(each["area_px"]))
        pen.ellipse((x - radius, y - radius, x + radius, y + radius), outline=(255, 200, 0), width=2)
    picture.save(arguments.picture)


if __name__ == "__main__":
    main()
