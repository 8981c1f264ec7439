#!/usr/bin/python3
"""Records what a release promises, for test_compatibility.py: its interface, and the files that it leaves with users.

It records the build of SARDETECTION_BUILD, or else that in build/.
"""
import argparse
import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "Support"))
from harness import BUILD, simulate  # noqa: E402
from interface import interface  # noqa: E402

# What the user had in the profile before the set-up.
PROFILE = {"QGIS/QGIS3.ini": "[Processing]\nConfiguration\\OTB_FOLDER=/usr\n\n[locale]\nuserLocale=fr\n",
           "processing/processing_qgis_styles.conf": "otb:SARGMMDetection|out|/mine.qml\n"}


def store(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)


def record_interface(scratch: Path, target: Path) -> None:
    lines = [f"{json.dumps(subject)}: {json.dumps(facts)}" for subject, facts in interface(scratch).items()]
    store(target / "interface.json", "{\n" + ",\n".join(lines) + "\n}\n")


def record_batch(scratch: Path, target: Path) -> None:
    simulate(out=scratch / "scene.tif", width=300, height=200, targets=3, scr=25)
    os.utime(scratch / "scene.tif", (10**9, 10**9))
    subprocess.run([BUILD / "bin/sardetection-batch", "SARGMMDetection", "--scenes", "scene.tif", "--folder", "out",
                    "--", "-pfa", "1e-8"], cwd=scratch, check=True)
    (folder,) = (scratch / "out/scenes").iterdir()
    store(target / "done.json", (folder / "done.json").read_text().replace(str(scratch), "@FOLDER@"))
    shutil.copy(folder / "objects.gpkg", target)


def record_profile(scratch: Path, target: Path) -> None:
    for name, text in PROFILE.items():
        store(scratch / name, text)
    subprocess.run([BUILD / "bin/sardetection-qgis", "--profile", scratch], check=True)
    for name in (*PROFILE, "sardetection/state.json"):
        store(target / name, (scratch / name).read_text().replace(str(scratch), "@FOLDER@"))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("version", help="the name of its folder in released/")
    target = Path(__file__).resolve().parent / "released" / parser.parse_args().version
    if target.exists():
        parser.error(f"{target} exists, and a record is never rewritten. Name a new version.")
    with tempfile.TemporaryDirectory() as name:
        for record, part in ((record_interface, "."), (record_batch, "batch"), (record_profile, "profile")):
            record(Path(tempfile.mkdtemp(dir=name)).resolve(), Path(name) / "record" / part)
        shutil.copytree(Path(name) / "record", target)


if __name__ == "__main__":
    main()
