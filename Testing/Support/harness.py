"""Runs the applications as a user does, and reads and writes their files."""
import os
import re
import shlex
import subprocess
from pathlib import Path
from typing import Any, Optional, Sequence

import numpy as np
from numpy.typing import NDArray
from osgeo import gdal, gdal_array, ogr, osr

gdal.UseExceptions()
ogr.UseExceptions()

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("SARDETECTION_BUILD", ROOT / "build"))
DATA = Path(os.environ["SARDETECTION_DATA"]) if os.environ.get("SARDETECTION_DATA") else None

Array = NDArray[Any]
Result = subprocess.CompletedProcess[str]


def command(application: str, options: dict[str, Any]) -> list[str]:
    """The option `in` is spelled `input`, and a tuple gives an option several words."""
    words = [str(BUILD / "bin" / f"otbcli_{application}")]
    for key, value in options.items():
        words.append("-in" if key == "input" else f"-{key}")
        words += map(str, value if isinstance(value, tuple) else [value])
    return words


def attempt(application: str, options: dict[str, Any], **process: Any) -> Result:
    return subprocess.run(command(application, options), stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                          text=True, check=False, **process)


def run(application: str, options: dict[str, Any], **process: Any) -> str:
    """Returns the log."""
    result = attempt(application, options, **process)
    if result.returncode != 0:
        raise RuntimeError(result.stdout)
    return result.stdout


def detect(image: Path | str, **options: Any) -> str:
    return run("SARGMMDetection", {"input": image, **options})


def simulate(**options: Any) -> str:
    return run("SARSimulation", options)


def answers(log: str) -> dict[str, float]:
    """The numeric output parameters."""
    return {key: float(value) for key, value in re.findall(r"^(\w+): ([\d.e+-]+)$", log, re.MULTILINE)}


def failures(log: str) -> list[str]:
    return re.findall(r"(?:\(FATAL\)|ERROR).*", log)


def system(epsg: int) -> osr.SpatialReference:
    result = osr.SpatialReference()
    result.ImportFromEPSG(epsg)
    result.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return result


def write(path: Path, pixels: Array, transform: Optional[Sequence[float]] = None, epsg: Optional[int] = None,
          nodata: Optional[float] = None, options: Sequence[str] = ()) -> Path:
    """Writes a GeoTIFF of the array's own type. Bands come first."""
    bands = pixels.reshape(-1, *pixels.shape[-2:])
    dataset = gdal.GetDriverByName("GTiff").Create(
        str(path), bands.shape[2], bands.shape[1], len(bands),
        gdal_array.NumericTypeCodeToGDALTypeCode(pixels.dtype), list(options))
    if transform:
        dataset.SetGeoTransform(transform)
    if epsg:
        dataset.SetSpatialRef(system(epsg))
    for index, band in enumerate(bands):
        dataset.GetRasterBand(index + 1).WriteArray(band)
        if nodata is not None:
            dataset.GetRasterBand(index + 1).SetNoDataValue(nodata)
    return path


def read(path: Path) -> Array:
    return np.asarray(gdal.Open(str(path)).ReadAsArray())


def read_objects(path: Path) -> list[dict[str, Any]]:
    """Each object's fields, and its geometry as `box`."""
    dataset = gdal.OpenEx(str(path), gdal.OF_VECTOR,
                          open_options=["AUTODETECT_TYPE=YES"] if path.suffix == ".csv" else [])
    layer = dataset.GetLayerByName(path.stem) if dataset.GetLayerCount() > 1 else dataset.GetLayer(0)
    return [{**feature.items(), "box": feature.GetGeometryRef().Clone()} for feature in layer]


def recipe(name: str) -> dict[str, Any]:
    """The options of Testing/Evaluation/<name>.args."""
    words = shlex.split((ROOT / "Testing" / "Evaluation" / f"{name}.args").read_text())
    return {key[1:]: value for key, value in zip(words[::2], words[1::2])}
