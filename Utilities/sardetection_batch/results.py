"""The folder of results: which scenes are finished, and with what."""
import fcntl
import json
import os
import shutil
from pathlib import Path
from typing import Any, Iterable, Optional

from osgeo import gdal

from . import Refusal
from .scenes import Scene

RECORD_VERSION = 1
Stamps = dict[str, Optional[list[int]]]


def files_of_product(path: Path) -> set[str]:
    """GDAL lists one swath of a Sentinel-1 product, and none of SNAP's bands."""
    if path.suffix == ".dim":
        return {str(file) for file in path.with_suffix(".data").rglob("*.*")}
    if path.parent.name == "measurement":
        return {str(file) for file in path.parent.parent.glob("annotation/*.xml")}
    folder = path.parent if path.name == "manifest.safe" else path
    return {str(file) for pattern in ("measurement/*.tif*", "annotation/*.xml") for file in folder.glob(pattern)}


def files_behind(name: str) -> set[str]:
    """With the headers, sidecars and sources that GDAL reads, however deep."""
    files: set[str] = set()
    named = name.split("?")[0].split("|layername=")[0]
    pending = [named]
    while pending:
        if (path := pending.pop()) in files:
            continue
        files.add(path)
        try:
            if len(files) == 1 or path.lower().endswith(".vrt"):
                pending += gdal.OpenEx(path).GetFileList() or []
        except RuntimeError:
            pass  # The detector will say what is wrong with it.
    return files | files_of_product(Path(named))


def stamp(path: str) -> Optional[list[int]]:
    if os.path.isfile(path):
        return [os.stat(path).st_size, os.stat(path).st_mtime_ns]
    status = gdal.VSIStatL(path) if path.startswith("/vsi") else None
    return [status.size, status.mtime] if status else None


def stamps(names: Iterable[str]) -> Stamps:
    gdal.PushErrorHandler("CPLQuietErrorHandler")
    try:
        return {path if path.startswith("/vsi") else os.path.abspath(path): stamp(path)
                for name in names for path in files_behind(name)}
    finally:
        gdal.PopErrorHandler()


class Results:
    """A scene's folder appears whole, by one rename, with a record of all that its outputs depend on."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder.resolve()
        self.attempts = self.folder / ".unfinished"
        (self.folder / "scenes").mkdir(parents=True, exist_ok=True)
        self.lock = (self.folder / ".lock").open("w")
        try:
            fcntl.flock(self.lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise Refusal(f"Another batch is writing to {folder}. Wait for it, or name another folder.") from None
        except OSError:
            pass  # Some cluster file systems have no locks.
        self.attempts.mkdir(exist_ok=True)

    def close(self) -> None:
        shutil.rmtree(self.attempts, ignore_errors=True)
        self.lock.close()

    def of(self, scene: Scene) -> Path:
        return self.folder / "scenes" / scene.key

    def is_finished(self, scene: Scene, recipe: dict[str, Any], outputs: Iterable[str]) -> bool:
        try:
            record = json.loads((self.of(scene) / "done.json").read_text())
            if record["version"] > RECORD_VERSION:
                raise Refusal(f"{self.of(scene)} is from a later release. Use that, or name another folder.")
            return record["recipe"] == recipe and all((self.of(scene) / name).stat().st_size >= record["bytes"][name]
                                                      for name in outputs)
        except (OSError, ValueError, KeyError, TypeError):
            return False

    def publish(self, scene: Scene, recipe: dict[str, Any], attempt: Path) -> None:
        record = {"version": RECORD_VERSION, "recipe": recipe,
                  "bytes": {path.name: path.stat().st_size for path in attempt.iterdir()}}
        (attempt / "done.json").write_text(json.dumps(record, indent=1))
        older = attempt.with_name(attempt.name + "-older")
        if self.of(scene).exists():
            self.of(scene).rename(older)
        attempt.rename(self.of(scene))
        shutil.rmtree(older, ignore_errors=True)
