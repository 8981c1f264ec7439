"""sardetection-batch, on real clusters on loopback."""
import json
import os
import re
import shutil
import signal
import subprocess
import sys
import time
from contextlib import ExitStack, suppress
from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal, ogr

from harness import BUILD, ROOT, detect, read, read_objects, run, simulate, write
from readers import DETECTED, TEMPORAL

sys.path.insert(0, str(ROOT / "Utilities"))
from sardetection_batch import Refusal, results, scenes  # noqa: E402

PROGRAM = BUILD / "bin" / "sardetection-batch"


def batch(folder, *words, status=0):
    result = subprocess.run([PROGRAM, *words], cwd=folder, capture_output=True, text=True, check=False, timeout=300)
    assert result.returncode == status and "Traceback" not in result.stderr, result.stdout + result.stderr
    return result.stdout + result.stderr


def done_in(log):
    return sorted(re.findall(r"^\[\d+/\d+, \d+ s left\] (.*?): ", log, re.MULTILINE))


def fields(objects, **more):
    return [{**{key: value for key, value in each.items() if key not in ("box", "source")}, **more} for each in objects]


def serial(images, folder, **options):
    objects = []
    for image in images:
        detect(image, outvec=folder / "serial.gpkg", **options)
        objects += fields(read_objects(folder / "serial.gpkg"), scene=image.stem)
    return objects


@pytest.fixture
def archive(tmp_path):
    """The names would be commands to a shell."""
    images = [tmp_path / f"{name}.tif" for name in ("a $(touch x); é", "b", "c")]
    for seed, image in enumerate(images):
        simulate(out=image, width=300, height=200, targets=2 + seed, seed=seed + 1, scr=25)
    return images


def test_a_bad_scene_is_listed_and_only_what_changed_is_redone(tmp_path, archive):
    land = write(tmp_path / "land.tiff", np.zeros((200, 300), np.uint8))
    (tmp_path / "bad.tif").write_bytes(archive[1].read_bytes()[:9999])
    words = ["SARGMMDetection", "--scenes", "**/*.tif", "--folder", "out", "--keep", "out", "--", "-mask", land.name]
    log = batch(tmp_path, *words, status=1)
    assert re.search(r"1 of 4 scenes failed.*\n  \S*/bad.tif: Cannot read", log)
    merged = tmp_path / "out/objects.gpkg"
    assert fields(read_objects(merged)) == serial(archive, tmp_path) and not (tmp_path / "x").exists()
    for each in read_objects(merged):
        assert each["box"].Centroid().GetPoint_2D() == pytest.approx((each["lon"], each["lat"]), abs=2e-4)
    assert len([read(path) for path in tmp_path.glob("out/scenes/*/mask.tif")]) == 3

    (tmp_path / "bad.tif").unlink()
    gdal.VectorTranslate(str(merged), str(tmp_path / "serial.gpkg"), accessMode="update", layerName="mine")
    assert done_in(batch(tmp_path, *words)) == []
    simulate(out=archive[1], width=300, height=200, targets=6, seed=9, scr=25)
    next(tmp_path.glob("out/scenes/c-*/mask.tif")).unlink()
    assert done_in(batch(tmp_path, *words)) == ["b", "c"]
    assert fields(read_objects(merged)) == serial(archive, tmp_path)
    write(land, np.uint8(np.indices((200, 300))[1] < 150))
    assert len(done_in(batch(tmp_path, *words))) == 3
    assert len(done_in(batch(tmp_path, *words, "-pfa", "1e-4"))) == 3
    assert fields(read_objects(merged)) == serial(archive, tmp_path, mask=land, pfa=1e-4)
    assert sorted(layer.GetName() for layer in ogr.Open(str(merged))) == ["mine", "objects"]

    # The results of the old options stay on disk, and out of the merge.
    archive[2].write_text("broken")
    batch(tmp_path, *words, "-pfa", "1e-4", status=1)
    assert {each["scene"] for each in read_objects(merged)} == {image.stem for image in archive[:2]}


@pytest.mark.parametrize("name, part", [("a.dim", "a.data/Sigma0_VH.img"), ("a.SAFE", "a.SAFE/measurement/iw2.tiff"),
                                        ("a.SAFE/measurement/iw1.tiff", "a.SAFE/annotation/iw1.xml")])
def test_a_product_changes_with_any_of_its_parts(tmp_path, name, part):
    (tmp_path / part).parent.mkdir(parents=True)
    (tmp_path / part).write_text("old")
    before = results.stamps([str(tmp_path / name)])
    (tmp_path / part).write_text("newer")
    assert results.stamps([str(tmp_path / name)]) != before


def test_pairs_with_and_without_a_place_on_earth(tmp_path):
    for site in ("north", "south"):
        simulate(scene="repeat", out=tmp_path / f"{site}-1.tif", out2=tmp_path / f"{site}-2.tif", width=300, height=200,
                 targets=2, scr=30)
    for date in "12":
        write(tmp_path / f"south-{date}.tif", read(tmp_path / f"south-{date}.tif"))
    batch(tmp_path, "SARChangeDetection", "--pairs", "*-1.tif", "*-2.tif", "--folder", "out")
    merged = ogr.Open(str(tmp_path / "out/objects.gpkg"))
    for site, layer in [("north", "objects"), ("south", "unplaced")]:
        run("SARChangeDetection", {"in1": tmp_path / f"{site}-1.tif", "in2": tmp_path / f"{site}-2.tif",
                                   "outvec": tmp_path / "serial.gpkg"})
        expected = fields(read_objects(tmp_path / "serial.gpkg"), scene=f"{site}-1 + {site}-2")
        assert fields(each.items() for each in merged.GetLayerByName(layer)) == expected != []
    (tmp_path / "north-2.tif").unlink()
    assert "north-1.tif has no partner" in batch(tmp_path, "SARChangeDetection", "--pairs", "*-1.tif", "*-2.tif",
                                                 "--folder", "out", status=1)


def test_listed_frames_in_several_systems_and_without_objects(tmp_path):
    grids = {"empty": None, "utm": ((500000, 10, 0, 6000000, 0, -10), 32631),
             "antimeridian": ((179.98495, 1e-4, 0, -16, 0, -1e-4), 4326)}
    lines, expected = [], []
    for site, grid in grids.items():
        folder = tmp_path / site
        folder.mkdir()
        job = DETECTED["list"].job(folder, lambda path, a: write(path, a if grid else a[:90], *grid or grids["utm"]),
                                   outvec=folder / "serial.gpkg")
        run("SARTemporalDetection", job)
        lines.append(",".join(map(str, job["il"])))
        expected += fields(read_objects(job["outvec"]), scene="image 0 é + image 11 é")
    (tmp_path / "list.csv").write_text("\n".join(lines))
    batch(tmp_path, "SARTemporalDetection", "--list", "list.csv", "--folder", "out", "--",
          *(word for key, value in TEMPORAL.items() for word in (f"-{key}", str(value))))
    merged = read_objects(tmp_path / "out/objects.gpkg")
    assert fields(merged) == expected and len(merged) == 2
    for each in merged:
        west, east, south, north = each["box"].GetEnvelope()
        assert west < each["lon"] < east < west + 0.01 and south < each["lat"] < north


@pytest.mark.parametrize("words, cause", [
    (["SARGMMDetection", "--scenes", "*.none"], "No file matches"),
    (["SARIMPDetection", "--scenes", "b.tif"], "Give pairs"),
    (["SARGMMDetection", "--list", "b.tif"], "no list of names"),
    (["SARGMMDetection", "--scenes", "b.tif", "--", "-pfa", "0,1"], "decimals follow a point"),
    (["SARGMMDetection", "--scenes", "b.tif", "--scheduler", "nonsense://127.0.0.1"], "Cannot reach"),
    (["SARGMMDetection", "--scenes", "b.tif", "--scheduler", "none.json"], "Cannot reach")])
def test_refusals(tmp_path, sea, monkeypatch, words, cause):
    write(tmp_path / "b.tif", sea)
    if "--scheduler" in words:
        monkeypatch.setenv("DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT", "1s")
    assert cause in batch(tmp_path, "--folder", "out", *words, status=1)
    assert not (tmp_path / "out/objects.gpkg").exists()


@pytest.mark.parametrize("data", [
    "a é.tif,sub/b.tif\n".encode(), '\ufeffIn1;In2\r\n\r\n"a é.tif";sub/b.tif;\r\n'.encode(),
    "# Pairs\na é.tif\tsub/b.tif".encode("utf-16")])
def test_lists_as_people_save_them(tmp_path, data):
    (tmp_path / "list.csv").write_bytes(data)
    assert scenes.from_list(tmp_path / "list.csv") == [scenes.Scene((f"{tmp_path}/a é.tif", f"{tmp_path}/sub/b.tif"))]


def test_a_mutated_list_gives_scenes_or_a_refusal(tmp_path, random):
    tokens = [b"a.tif", b"/", b",", b";", b"\t", b'"', b"\n", b"\r", b"\0", b"\xff\xfe", b"\xe9", b"#", b"?",
              b"AB:", b".."]
    outcomes = set()
    for _ in range(3000):
        (tmp_path / "list").write_bytes(b"".join(tokens[index] for index in random.integers(len(tokens), size=8)))
        try:
            found = scenes.checked(scenes.from_list(tmp_path / "list"), "SARGMMDetection")
            assert all(re.fullmatch(r"[\w-]+", scene.key) for scene in found)
            outcomes.add("read")
        except Refusal:
            outcomes.add("refused")
    assert len(outcomes) == 2


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.01)
    return found


def children_of(process):
    return subprocess.run(["pgrep", "--parent", str(process.pid)], capture_output=True, text=True).stdout.split()


def caught_at_work(workers):
    """A worker, and its detector, which is stopped so that it cannot finish first."""
    for worker in workers:
        for child in map(int, children_of(worker)):
            with suppress(OSError):
                os.kill(child, signal.SIGSTOP)
                while (state := Path(f"/proc/{child}/stat").read_text().rsplit(") ")[-1][0]) not in "TZ":
                    time.sleep(0.001)
                if state == "T":
                    return worker, child


@pytest.fixture
def start(tmp_path):
    with ExitStack() as stack:
        def start(*words, **options):
            process = stack.enter_context(subprocess.Popen(words, cwd=tmp_path, text=True, **options))
            stack.callback(process.kill)
            return process

        yield start


def cluster_of(start, count):
    """The scheduler, which writes dask.json, and its workers."""
    loopback = ["--host", "127.0.0.1", "--dashboard-address", "127.0.0.1:0", "--no-dashboard",
                "--scheduler-file", "dask.json"]
    return (start(sys.executable, "-m", "distributed.cli.dask_scheduler", "--port", "0", *loopback),
            [start(sys.executable, "-m", "distributed.cli.dask_worker", "--no-nanny", "--nthreads", "1",
                   "--local-directory", ".", *loopback) for _ in range(count)])


def test_a_worker_is_killed_in_the_middle_of_a_scene(tmp_path, start):
    images = [tmp_path / f"scene{index}.tif" for index in range(8)]
    for seed, image in enumerate(images):
        simulate(out=image, width=1500, height=1000, targets=5, seed=seed + 1, scr=25)
    workers = cluster_of(start, 2)[1]
    text = wait_for(lambda: (tmp_path / "dask.json").exists() and (tmp_path / "dask.json").read_text())
    client = start(PROGRAM, "SARGMMDetection", "--scenes", "*.tif", "--folder", "out",
                   "--scheduler", json.loads(text)["address"], stdout=subprocess.PIPE)
    wait_for(lambda: list(tmp_path.glob("out/scenes/*")))
    victim, detector = wait_for(lambda: caught_at_work(workers))
    victim.kill()
    victim.wait()
    with suppress(ProcessLookupError):
        os.kill(detector, signal.SIGCONT)
    log = client.communicate(timeout=300)[0]
    assert client.returncode == 0 and done_in(log) == [image.stem for image in images]
    assert fields(read_objects(tmp_path / "out/objects.gpkg")) == serial(images, tmp_path)
    assert sorted(path.name for path in (tmp_path / "out").iterdir()) == [".lock", "objects.gpkg", "scenes"]


def test_a_scheduler_that_starts_late_and_is_then_lost(tmp_path, archive, start):
    for index in range(12):
        shutil.copy(archive[1], tmp_path / f"copy{index}.tif")
    client = start(PROGRAM, "SARGMMDetection", "--scenes", "copy*.tif", "--folder", "out", "--scheduler", "dask.json",
                   stdout=subprocess.PIPE, stderr=subprocess.PIPE)
    assert "12 to do" in client.stdout.readline()
    scheduler = cluster_of(start, 1)[0]
    assert done_in(client.stdout.readline())
    scheduler.kill()
    complaint = client.communicate(timeout=300)[1]
    assert client.returncode == 1 and complaint.startswith("The scheduler is lost") and complaint.count("\n") == 1
    assert list(tmp_path.glob("out/scenes/*/done.json")) and not (tmp_path / "out/objects.gpkg").exists()


def test_an_interrupted_batch_goes_on_and_listens_on_loopback_alone(tmp_path, archive):
    for index in range(12):
        shutil.copy(archive[1], tmp_path / f"copy{index}.tif")
    words = ["SARCFARDetection", "--scenes", "copy*.tif", "--folder", "out", "--workers", "1"]
    with subprocess.Popen([PROGRAM, *words], cwd=tmp_path, stdout=subprocess.PIPE, stderr=subprocess.STDOUT) as first:
        wait_for(lambda: list(tmp_path.glob("out/scenes/*")))
        first.send_signal(signal.SIGSTOP)
        listening = subprocess.check_output(["ss", "--listening", "--tcp", "--numeric", "--processes"], text=True)
        family = "|".join([str(first.pid), *children_of(first)])
        addresses = re.findall(rf"(\S+):\d+ +\S+ +users:.*pid=(?:{family}),", listening)
        refusal = batch(tmp_path, *words, status=1)
        first.terminate()
        first.send_signal(signal.SIGCONT)
        assert b"Stopped on request" in first.communicate()[0] and first.returncode == 1
    assert set(addresses) == {"127.0.0.1"} and "Another batch" in refusal
    finished = len(list(tmp_path.glob("out/scenes/*")))
    assert 0 < finished < 12 and len(done_in(batch(tmp_path, *words))) == 12 - finished
    assert len(read_objects(tmp_path / "out/objects.gpkg")) == 12 * 3


def test_ships_come_with_what_was_set_aside(tmp_path):
    simulate(scene="sea", targets=3, looks=4, lon=4.22, lat=52.12, out=tmp_path / "coast.tif")
    assert "coast: 3 ships" in batch(tmp_path, "SARShipDetection", "--scenes", "coast.tif", "--folder", "out")
    assert len(read_objects(tmp_path / "out/objects.gpkg")) == 3
    (rejected,) = tmp_path.glob("out/scenes/*/rejected.gpkg")
    assert {each["reason"] for each in read_objects(rejected)} == {"coast"}


def test_tracks_are_kept_for_each_scene(tmp_path):
    simulate(scene="frames", out=tmp_path / "frames.tif", width=100, height=100, targets=2, scr=12, speeds=60)
    words = ["SARTemporalDetection", "--scenes", "frames.tif", "--folder", "out"]
    assert "differs from scene to scene" in batch(tmp_path, *words, "--", "-outtracks", "t.gpkg", status=2)
    batch(tmp_path, *words, "--workers", "1", "--keep", "outtracks")
    (tracks,) = tmp_path.glob("out/scenes/*/tracks.gpkg")
    assert len(read_objects(tracks)) == 2
