"""Sets a QGIS profile up under a home folder, and runs jobs in it through qgis_driver.py."""
import json
import os
import subprocess
import sys
from pathlib import Path
from typing import Any, Sequence

from harness import BUILD, ROOT


def set_up(home: Path, *options: str, prefix: Path = BUILD, path: str = os.defpath) -> Path:
    subprocess.run([str(prefix / "bin" / "sardetection-qgis"), *options], env={"HOME": str(home), "PATH": path},
                   check=True)
    return home / ".local/share/QGIS/QGIS3/profiles/default"


def in_qgis(home: Path, jobs: Sequence[tuple[str, dict[str, Any]]]) -> dict[str, Any]:
    listed = [{"id": name, "options": options} for name, options in jobs]
    (home / "jobs.json").write_text(json.dumps(listed, default=str))
    subprocess.run([sys.executable, "-B", ROOT / "Testing/Support/qgis_driver.py", home / "jobs.json",
                    home / "results.json"],
                   env={"HOME": str(home), "PATH": os.defpath, "LANG": "C.UTF-8"}, cwd=home, check=True, timeout=600)
    return json.loads((home / "results.json").read_text())
