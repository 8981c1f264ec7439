"""Finds the detectors that sardetection_add_detector has built."""
import os
from pathlib import Path
from typing import NamedTuple


class Plugin(NamedTuple):
    launcher: Path
    descriptor: Path


def find_plugins(programs: Path) -> dict[str, Plugin]:
    """Those whose launcher is in `programs`, the folder of our own, or else on the PATH."""
    found: dict[str, Plugin] = {}
    for folder in (programs, *map(Path, os.get_exec_path())):
        for link in folder.glob("otbcli_*") if os.access(folder, os.X_OK) else []:
            launcher = Path(os.path.realpath(link))
            name = launcher.name.removeprefix("otbcli_")
            descriptor = launcher.parent.parent / "share/sardetection/plugins" / f"{name}.txt"
            if os.path.exists(descriptor):
                found.setdefault(name, Plugin(launcher, descriptor))
    return found
