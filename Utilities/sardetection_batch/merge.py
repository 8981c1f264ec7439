"""Joins the objects of many scenes in one GeoPackage."""
import shutil
from pathlib import Path

from osgeo import gdal, ogr, osr

from . import Refusal
from .scenes import Scene, printable

# In longitude and latitude; and, from scenes without georeferencing, in their own coordinates.
PLACED, UNPLACED = "objects", "unplaced"


def system_of(layer_name: str) -> osr.SpatialReference:
    system = osr.SpatialReference()
    system.SetFromUserInput("EPSG:4326" if layer_name == PLACED else 'LOCAL_CS["Undefined Cartesian SRS"]')
    system.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return system


def layer_of(merged: gdal.Dataset, name: str) -> ogr.Layer:
    if (layer := merged.GetLayerByName(name)) is None:
        layer = merged.CreateLayer(name, system_of(name), ogr.wkbPolygon)
        layer.CreateFields([ogr.FieldDefn("scene"), ogr.FieldDefn("source")])
    return layer


def keep_together(box: ogr.Geometry, longitude: float) -> None:
    """A box on the antimeridian must not span the Earth."""
    ring = box.GetGeometryRef(0)
    for index, (x, y, *_) in enumerate(ring.GetPoints()):
        ring.SetPoint_2D(index, x - 360 * round((x - longitude) / 360), y)


def append(merged: gdal.Dataset, scene: Scene, path: Path) -> int:
    dataset = gdal.OpenEx(str(path), gdal.OF_VECTOR)
    source = dataset.GetLayerByName(path.stem)
    is_placed = source.GetLayerDefn().GetFieldIndex("lon") >= 0
    layer = layer_of(merged, PLACED if is_placed else UNPLACED)
    layer.CreateFields([field for field in source.schema if layer.GetLayerDefn().GetFieldIndex(field.name) < 0])
    to_lon_lat = osr.CoordinateTransformation(source.GetSpatialRef(), system_of(PLACED)) if is_placed else None
    name, images = scene.name, printable("\n".join(scene.images))
    merged.StartTransaction()
    for found in source:
        feature = ogr.Feature(layer.GetLayerDefn())
        feature.SetFrom(found)
        feature["scene"], feature["source"] = name, images
        if to_lon_lat:
            feature.GetGeometryRef().Transform(to_lon_lat)
            keep_together(feature.GetGeometryRef(), found["lon"])
        layer.CreateFeature(feature)
    merged.CommitTransaction()
    return len(source)


def merge(layers: dict[Scene, Path], staged: Path, target: Path) -> dict[str, int]:
    """The target keeps its other layers. Returns the objects in each of ours."""
    if any(Path(f"{target}-{ending}").exists() for ending in ("wal", "journal")):
        raise Refusal(f"{target} is open in another program. Close it there, and run the same command again.")
    try:
        if target.exists():
            merged = gdal.OpenEx(str(shutil.copy(target, staged)), gdal.OF_VECTOR | gdal.OF_UPDATE)
        else:
            merged = gdal.GetDriverByName("GPKG").Create(str(staged), 0, 0, 0, gdal.GDT_Unknown)
        for name in (PLACED, UNPLACED):
            if merged.GetLayerByName(name) is not None:
                merged.DeleteLayer(name)
        layer_of(merged, PLACED)
        expected = sum(append(merged, scene, path) for scene, path in layers.items())
        del merged
        # Failures on closing are not reported.
        written = ogr.Open(str(staged))
        counts = {layer.GetName(): len(layer) for layer in written if layer.GetName() in (PLACED, UNPLACED)}
        del written
        if sum(counts.values()) != expected:
            raise RuntimeError("it came out incomplete")
    except RuntimeError as fault:
        raise Refusal(f"Cannot write {target} ({fault}). Check that the disk has room, or move it away.") from None
    staged.replace(target)
    return counts
