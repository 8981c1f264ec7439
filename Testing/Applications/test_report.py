# Modules: Report
import base64
import html
import io
import os
import re
import subprocess

import numpy as np
import pytest
from PIL import Image
from scipy import ndimage

import along_track
import repeat_pass
import sequences
from checks import assert_split_changes_nothing
from clutter import amplitude, speckle
from harness import BUILD, detect, read, read_objects, run, write


def pictures(page):
    return [np.asarray(Image.open(io.BytesIO(base64.b64decode(data)))) for data in re.findall(r"base64,([^']*)", page)]


def browse(path, *options):
    return subprocess.run(["chromium", "--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking",
                           "--host-resolver-rules=MAP * ~NOTFOUND", f"--user-data-dir={path.parent / 'profile'}",
                           *options,
                           path.as_uri()], capture_output=True, text=True, check=True, timeout=120).stdout


def test_a_browser_shows_the_scene_and_keeps_names_as_text(tmp_path, sea):
    name = "<img src=x onerror=alert(1)> é 'q' $(a).tif"
    detect(write(tmp_path / name, sea), outreport=tmp_path / "report.html", estimator="published", pfa=1e-3)
    detect(tmp_path / name, outreport=tmp_path / "report.html")
    shown = browse(tmp_path / "report.html", "--dump-dom")
    assert html.unescape(re.search("<h1>(.*)</h1>", shown)[1]) == f"SARGMMDetection: {name}"
    assert shown.count("<img ") == shown.count("<tr id=") == 2 and "<script" not in shown
    assert all(link.startswith(("data:", "#")) for link in re.findall(r'(?:src|href)="([^"]*)', shown))
    browse(tmp_path / "report.html", f"--screenshot={tmp_path / 'shot.png'}", "--window-size=1100,1400")
    red, green, blue = np.asarray(Image.open(tmp_path / "shot.png").convert("RGB")).astype(int).transpose(2, 0, 1)
    assert np.sum((red > 240) & (green < 60)) > 200 and np.sum((red > 240) & (green > 190) & (blue < 60)) > 100


def test_the_page_agrees_with_the_outputs_and_its_command_repeats_them(tmp_path, sea):
    sea[:40] = np.nan
    detect(write(tmp_path / "it's a sea.tif", sea), outreport=tmp_path / "report.html",
           out=(tmp_path / "mask.tif", "int16"),
           outvec=tmp_path / "o.csv", pfa=1e-4, window=61, estimator="calibrated")
    page, mask = (tmp_path / "report.html").read_text(), read(tmp_path / "mask.tif")
    overview, _, *chips = pictures(page)
    assert np.array_equal(np.all(overview == (255, 40, 40), 2), mask == 1) and np.all(overview[:40] == (40, 62, 96))
    objects = sorted(read_objects(tmp_path / "o.csv"), key=lambda each: -each["score"])
    assert re.findall(r"<tr id='object(\d+)", page) == [str(each["id"]) for each in objects]
    assert np.all(chips[0][18, 18] == 255) and np.median(chips[0]) < 128
    assert re.findall(r"<b>(.*?)</b>", page) == [str(len(objects)), str(np.sum(mask == 1)), "18", "180000"]
    (tmp_path / "report.html").unlink()
    subprocess.run(html.unescape(re.search("id='command'>(.*?)</pre>", page)[1]), shell=True, check=True,
                   env={**os.environ, "PATH": f"{BUILD / 'bin'}:{os.environ['PATH']}"}, capture_output=True)
    assert (tmp_path / "report.html").read_text() == page


def curves(page):
    """Those of the plot, each as rows of a score's column and a row from the top."""
    return [np.array(re.findall(r"[ML](\S+?) ([-\d.]+)", path), float)
            for path in re.findall(r"viewBox='0 -2 [^']*'><path d='([^']*)", page)]


def test_the_clutter_stays_in_its_band_among_ships_and_the_map_shows_the_coast(tmp_path, random):
    intensity = speckle(random, (1000, 1000), 4)
    intensity[::100, ::100] = 1e4
    intensity = np.maximum(intensity, ndimage.maximum_filter(np.where(intensity > 100, 30, 0), 9))
    intensity[:, 990:] *= 300
    intensity[:200, 800:] *= 300
    detect(write(tmp_path / "in.tif", amplitude(intensity)), outreport=tmp_path / "report.html",
           mask=write(tmp_path / "land.tif", np.uint8(np.indices(intensity.shape)[1] >= 990)))
    page = (tmp_path / "report.html").read_text()
    everything, away, band, law, _ = curves(page)
    column = away[np.argsort(away[:, 0])][6, 0]
    lower, upper = band[band[:, 0] == column, 1]
    # At a score of 4. The band is that of two deviations, so twice its width has four.
    assert abs(away[away[:, 0] == column, 1] - np.interp(column, *law.T)) < lower - upper
    assert everything[everything[:, 0] == column, 1] < upper - 5 * (lower - upper)
    shades = pictures(page)[1].astype(int).sum(axis=2)
    assert shades[25, 198] < shades[150, 100] - 300


def test_it_stays_light_with_many_objects_and_shows_warnings(tmp_path, random):
    intensity = speckle(random, (2000, 2000))
    intensity[::6, ::6] = 1000
    run("SARCFARDetection", {"input": write(tmp_path / "scene.tif", amplitude(intensity)), "method": "os", "looks": 1,
                             "window": 21, "merge": 0, "outreport": tmp_path / "report.html"})
    page = (tmp_path / "report.html").read_text()
    assert "The first 100 of 111556" in page and len(page) < 4e6 and "class='warning'" in page


@pytest.mark.parametrize("application, chips",
                         [("SARIMPDetection", 2), ("SARChangeDetection", 2), ("SARTemporalDetection", 1)])
def test_every_detector_has_one_whatever_the_tiles(tmp_path, random, application, chips):
    if application == "SARTemporalDetection":
        inputs = {**sequences.store(tmp_path, sequences.sequence(random, (200, 200), frames=50)), "rule": "threshold"}
    elif application == "SARIMPDetection":
        inputs = along_track.store(tmp_path, along_track.clutter(random, (300, 1100), 0.9))
    else:
        inputs = repeat_pass.store(tmp_path, repeat_pass.forest(random, (300, 1100)))
    options = {**inputs, "pfa": 2e-4, "outreport": tmp_path / "report.html"}
    run(application, options)
    whole = (tmp_path / "report.html").read_text().split("<h2>Command")[0]
    assert len(pictures(whole)) == 2 + chips * whole.count("<tr id=") > 2
    assert_split_changes_nothing(application, options, tmp_path)
    assert (tmp_path / "report.html").read_text().split("<h2>Command")[0] == whole
