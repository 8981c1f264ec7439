"""What each release promised still holds. Mend the product, never the records in released/."""
# Modules: Compatibility
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from harness import BUILD, ROOT, read_objects
from interface import breaks, interface
from record_release import PROFILE, store

sys.path.insert(0, str(ROOT / "Utilities"))
from sardetection_batch.scenes import Scene  # noqa: E402


@pytest.fixture(params=sorted((Path(__file__).parent / "released").iterdir()), ids=lambda path: path.name)
def release(request):
    return request.param


@pytest.fixture(scope="module")
def current(tmp_path_factory):
    return interface(tmp_path_factory.mktemp("scenes"))


def command(name, *words, folder=None):
    return subprocess.run([BUILD / "bin" / name, *words], cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                          text=True, check=False, timeout=300)


def test_every_option_choice_and_output_field_is_kept(release, current):
    assert breaks(json.loads((release / "interface.json").read_text()), current) == []


@pytest.mark.parametrize("subject, facts", [
    ("SARGMMDetection -pfa", []), ("SARGMMDetection -new", ["string"]),
    ("SARGMMDetection -pfa", ["string", "default value is 1e-09"]),
    ("SARGMMDetection -pfa", ["string", "may be left out", "default value is 1e-06"]),
    ("SARIMPDetection -law", ["string", "may be left out", "choice 0 is s0", "choice 1 is s", "choice 2 is chi2"]),
    ("SARGMMDetection, run mixture: outvec.gpkg", ["id: Integer64"])])
def test_a_break_would_be_seen(release, current, subject, facts):
    found = breaks(json.loads((release / "interface.json").read_text()), {**current, subject: facts})
    assert found and all(line.startswith(subject) for line in found)


def test_a_finished_scene_of_a_batch_is_kept_and_merged(release, tmp_path):
    assert Scene(("/data/b.tif",)).key == "b-52d71b9c938f"
    image = tmp_path / "scene.tif"
    folder = tmp_path / "out/scenes" / Scene((str(image),)).key
    shutil.copytree(release / "batch", folder)
    text = (folder / "done.json").read_text().replace("@FOLDER@", str(tmp_path))
    store(folder / "done.json", text)
    # It has the size and the time of the recorded image. Run again, it would fail.
    size, time = json.loads(text)["recipe"]["files"][str(image)]
    image.write_bytes(bytes(size))
    os.utime(image, ns=(time, time))
    words = ["SARGMMDetection", "--scenes", image.name, "--folder", "out", "--", "-pfa", "1e-8"]

    result = command("sardetection-batch", *words, folder=tmp_path)
    assert result.returncode == 0 and "1 finished before, 0 to do" in result.stdout, result.stdout
    stored, merged = read_objects(release / "batch/objects.gpkg"), read_objects(tmp_path / "out/objects.gpkg")
    assert len(stored) == len(merged) == 3
    assert all(after[key] == before[key] for before, after in zip(stored, merged) for key in before.keys() - {"box"})

    store(folder / "done.json", json.dumps({**json.loads(text), "version": 1000}))
    result = command("sardetection-batch", *words, folder=tmp_path)
    assert result.returncode == 1 and "later release" in result.stdout


@pytest.mark.parametrize("is_upgraded", [False, True])
def test_the_set_up_of_a_qgis_profile_is_undone(release, tmp_path, is_upgraded):
    for path in filter(Path.is_file, (release / "profile").rglob("*")):
        store(tmp_path / path.relative_to(release / "profile"), path.read_text().replace("@FOLDER@", str(tmp_path)))
    for folder in ("sardetection", "processing/models"):
        store(tmp_path / folder / "sardetection-ships.model3", "The model of that release")
    for options in [[]] * is_upgraded + [["--undo"]]:
        result = command("sardetection-qgis", "--profile", tmp_path, *options)
        assert result.returncode == 0, result.stdout
    left = {str(path.relative_to(tmp_path)): path.read_text() for path in tmp_path.rglob("*") if path.is_file()}
    assert left == PROFILE
