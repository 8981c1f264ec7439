"""Runs one of SARDetection's detectors on many scenes, and merges their objects into FOLDER/objects.gpkg.

Run it again to go on: only the scenes that are new, that failed, or whose options or files have changed are done.
"""
import argparse
import itertools
import os
import signal
import sys
import time
from contextlib import closing
from pathlib import Path
from typing import Any, Iterable

from osgeo import gdal, ogr, osr
from sardetection_plugins import find_plugins

from . import Refusal, cluster, scenes
from .merge import UNPLACED, merge
from .results import Results, stamps
from .scenes import Scene

EXTRAS = {"out": "mask.tif", "outscore": "score.tif", "outreport": "report.html", "outdiff": "difference.tif",
          "outthreshold": "threshold.tif", "outtime": "time.tif", "outmap": "map.tif", "outrejected": "rejected.gpkg",
          "outtracks": "tracks.gpkg"}
OBJECTS = "objects.gpkg"


def count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f'"{text}" is no whole number of 1 or more')
    return int(text)


def parse(words: list[str], plugins: Iterable[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="sardetection-batch", description=__doc__, allow_abbrev=False,
        epilog="The detector's own options follow a --, as in: sardetection-batch SARShipDetection --scenes "
        "'archive/*.zip' --folder results -- -pfa 1e-8")
    parser.add_argument("application", choices=dict.fromkeys([*scenes.IMAGES, *plugins]),
                        help="a plug-in is listed once its launcher is on the PATH")
    given = parser.add_mutually_exclusive_group(required=True)
    given.add_argument("--scenes", nargs="+", metavar="PATTERN", help="each file that matches is a scene")
    given.add_argument("--pairs", nargs=2, metavar="PATTERN", help="files pair up where the wildcards match alike")
    given.add_argument("--list", type=Path, help="one scene a line, with tabs or commas between its images")
    parser.add_argument("--folder", type=Path, required=True, help="for the results; all workers must see it")
    parser.add_argument("--keep", nargs="+", choices=EXTRAS, default=[], help="more outputs for each scene")
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--scheduler", help="a Dask cluster's address or .json file; without it, one is started here")
    where.add_argument("--workers", type=count, help="of the cluster that is started here; by default one a core")
    parser.add_argument("--threads", type=count, help="for each scene; by default 1, or the cores that are left over")
    parser.add_argument("--redo", action="store_true", help="do the finished scenes again too")
    end = words.index("--") if "--" in words else len(words)
    arguments = parser.parse_args(words[:end])
    arguments.options = words[end + 1:]
    for word in {"-in", "-in1", "-in2", "-il", "-outvec", *(f"-{key}" for key in EXTRAS)} & {*arguments.options}:
        parser.error(f"{word} differs from scene to scene. Leave it out; --keep asks for more outputs")
    if arguments.application == "SARShipDetection":
        arguments.keep = [*arguments.keep, "outrejected"]
    return arguments


def scenes_of(arguments: argparse.Namespace) -> list[Scene]:
    found = (scenes.from_list(arguments.list) if arguments.list else scenes.from_pair_of_patterns(arguments.pairs)
             if arguments.pairs else scenes.from_patterns(arguments.scenes))
    # A pattern that reaches into the folder would take the results for scenes.
    own = str(arguments.folder.resolve() / "scenes") + os.sep
    return scenes.checked([each for each in found if not os.path.realpath(each.images[0]).startswith(own)],
                          arguments.application)


def recipes_of(arguments: argparse.Namespace) -> dict[Scene, dict[str, Any]]:
    """All that each scene's outputs depend on."""
    options = arguments.options
    shared = stamps(name for index, key in enumerate(options) if key in ("-mask", "-inrefs")
                    for name in itertools.takewhile(lambda word: not word.startswith("-"), options[index + 1:]))
    return {scene: {"application": arguments.application, "options": options, "images": list(scene.images),
                    "files": {**stamps(scene.images), **shared}} for scene in scenes_of(arguments)}


def describe(folder: Path) -> str:
    log = (folder / "log.txt").read_text(encoding="utf-8")
    warnings = log.count("(WARNING)")
    return log.rsplit("; ", 1)[-1].splitlines()[0] + (f" Warnings: {warnings}, in {folder}/log.txt" * (warnings > 0))


def detect_all(arguments: argparse.Namespace, program: Path, results: Results, outputs: dict[str, str],
               recipes: dict[Scene, dict[str, Any]]) -> dict[Scene, str]:
    """Returns the causes of the failures."""
    cores, todo = len(os.sched_getaffinity(0)), list(recipes)
    workers = min(arguments.workers or max(cores // (arguments.threads or 1), 1), len(todo))
    threads = arguments.threads or (1 if arguments.scheduler else max(cores // workers, 1))
    jobs = [{"words": [str(program), *scene.options(arguments.application), *arguments.options], "outputs": outputs,
             "attempts": str(results.attempts), "directory": os.getcwd(), "threads": threads} for scene in todo]
    failures, start = {}, time.monotonic()
    with cluster.connected(arguments.scheduler, workers) as client:
        for done, (index, attempt, cause) in enumerate(cluster.outcomes(client, jobs), 1):
            scene = todo[index]
            if cause is None:
                results.publish(scene, recipes[scene], Path(attempt))
            else:
                failures[scene] = cause
            left = (time.monotonic() - start) * (len(todo) - done) / done
            print(f"[{done}/{len(todo)}, {left:.0f} s left] {scene.name}: "
                  f"{'FAILED' if cause else describe(results.of(scene))}", flush=True)
    return failures


def run(arguments: argparse.Namespace, program: Path) -> int:
    recipes = recipes_of(arguments)
    outputs = {"outvec": OBJECTS, **{key: EXTRAS[key] for key in arguments.keep}}
    with closing(Results(arguments.folder)) as results:
        todo = {scene: recipe for scene, recipe in recipes.items()
                if not results.is_finished(scene, recipe, outputs.values()) or arguments.redo}
        print(f"{len(recipes)} scenes: {len(recipes) - len(todo)} finished before, {len(todo)} to do.", flush=True)
        failures = detect_all(arguments, program, results, outputs, todo) if todo else {}
        if failures:
            print(f"{len(failures)} of {len(recipes)} scenes failed, and are not merged:", file=sys.stderr)
        for scene in filter(failures.__contains__, recipes):
            print(f"  {scenes.printable(', '.join(scene.images))}: {failures[scene]}", file=sys.stderr)
        if layers := {scene: results.of(scene) / OBJECTS for scene in recipes if scene not in failures}:
            counts = merge(layers, results.attempts / f"merged-{os.getpid()}.gpkg", results.folder / OBJECTS)
            print(f"{sum(counts.values())} objects of {len(layers)} scenes are in {results.folder / OBJECTS}.")
            if UNPLACED in counts:
                print(f"{counts[UNPLACED]} of them have no place on Earth, and are in its layer {UNPLACED}.")
    return 1 if failures else 0


def main(programs: Path) -> int:
    """`programs` is the folder of the detectors' launchers."""
    plugins = find_plugins(programs)
    arguments = parse(sys.argv[1:], plugins)
    name = arguments.application
    for library in (gdal, ogr, osr):
        library.UseExceptions()
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        return run(arguments, programs / f"otbcli_{name}" if name in scenes.IMAGES else plugins[name].launcher)
    except Refusal as refusal:
        print(refusal, file=sys.stderr)
    except OSError as fault:
        print(f"{fault}. Check the name, and that --folder can be written and has room.", file=sys.stderr)
    except KeyboardInterrupt:
        print("Stopped on request. Run the same command again to go on.", file=sys.stderr)
    return 1
