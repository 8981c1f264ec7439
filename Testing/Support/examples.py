"""The example of each application's help, and the files that it needs."""
import os
import re
import shlex
import subprocess
from pathlib import Path
from typing import Any

from harness import BUILD, ROOT, attempt, detect, read, read_objects, simulate

APPLICATIONS = sorted(path.name.removeprefix("otbcli_") for path in (BUILD / "bin").glob("otbcli_*"))


def example_of(application: str, inputs: Path) -> dict[str, str]:
    (line,) = re.findall(rf"^otbcli_{application} (.*)", attempt(application, {"help": ()}).stdout, re.MULTILINE)
    words = shlex.split(line)
    return {key[1:]: str(inputs / value) if (inputs / value).exists() and not is_output(key[1:]) else value
            for key, value in zip(words[::2], words[1::2])}


def is_output(key: str) -> bool:
    return key.startswith("out")


def outputs_in(folder: Path, options: dict[str, Any]) -> dict[str, Any]:
    folder.mkdir(parents=True)
    return {key: str(folder / value) if is_output(key) else value for key, value in options.items()}


def assert_same_outputs(folder: Path, expected: Path) -> None:
    def content(path: Path) -> object:
        if path.suffix == ".gpkg":
            return [{**each, "box": each["box"].ExportToWkt()} for each in read_objects(path)]
        return read(path).tobytes() if path.suffix == ".tif" else path.read_bytes()

    for path in expected.iterdir():
        assert content(path) and content(path) == content(folder / path.name), path


def make_inputs(folder: Path) -> None:
    size = {"width": 300, "height": 300, "targets": 3}
    simulate(out=folder / "scene.tif", outtruth=folder / "truth.gpkg", looks=4.4, **size)
    detect(folder / "scene.tif", outvec=folder / "ships.gpkg")
    simulate(scene="dual", out=folder / "fore.tif", out2=folder / "aft.tif", **size)
    simulate(scene="repeat", out=folder / "before.tif", out2=folder / "after.tif", scr=30, **size)
    simulate(scene="frames", out=folder / "frames.tif", width=100, height=100, targets=3)
    simulate(scene="echopair", outcphd=folder / "echoes.cphd", width=100, height=100, targets=3)
    simulate(scene="staring", out=folder / "staring.tif", width=40, height=1000)


METHOD_PAGES = ("ships", "gmm", "classical", "movers", "change", "areas", "temporal", "tracks", "resolvability",
                "backprojection")


def run_opening(page: str, folder: Path) -> str:
    """Runs the commands with which a page of the manual opens. Returns their log."""
    commands = (ROOT / "docs" / f"{page}.md").read_text().split("```sh")[1].split("```")[0]
    return subprocess.run(["sh", "-ec", commands], cwd=folder, check=True, capture_output=True, text=True,
                          env={**os.environ, "PATH": f"{BUILD / 'bin'}:{os.environ['PATH']}"}).stdout
