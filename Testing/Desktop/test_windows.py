"""Clicks through otbgui and Monteverdi under Xvfb. SARDETECTION_SCREENSHOTS names a folder for pictures of each."""
import os
import subprocess
import time
from pathlib import Path

import numpy as np
import pytest
from PIL import ImageGrab
from scipy import ndimage

from examples import APPLICATIONS, assert_same_outputs, example_of, is_output, make_inputs, outputs_in
from harness import BUILD, run

WIDTH, HEIGHT = 800, 2600


def wait_for(condition, what):
    deadline = time.monotonic() + 30
    while not (result := condition()):
        assert time.monotonic() < deadline, f"Timed out on {what}"
        time.sleep(0.2)
    return result


class Screen:
    def __init__(self, folder):
        self.server = subprocess.Popen(["Xvfb", "-displayfd", "1", "-screen", "0", f"1400x{HEIGHT}x24"],
                                       stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
        self.display = f":{self.server.stdout.readline().strip()}"
        self.environment = {"PATH": os.defpath, "DISPLAY": self.display, "HOME": str(folder)}
        self.programs = []

    def start(self, name, folder):
        self.programs.append(subprocess.Popen([BUILD / "bin" / name], env=self.environment, cwd=folder,
                                              start_new_session=True))

    def do(self, *words):
        output = subprocess.run(["xdotool", *map(str, words)], env=self.environment, capture_output=True, text=True)
        time.sleep(0.15)
        return output.stdout.split()

    def place(self, title, width=WIDTH, height=HEIGHT):
        window = wait_for(lambda: self.do("search", "--onlyvisible", "--name", title), title)[0]
        self.do("windowmove", window, 0, 0, "windowsize", window, width, height, "windowfocus", window, "sleep", 1)

    def click(self, x, y, times=1):
        self.do("mousemove", x, y, "click", "--repeat", times, "--delay", 50, 1)

    def type(self, text, key="Tab"):
        self.do("key", "ctrl+a", "type", "--delay", 2, text)
        self.do("key", key)

    def picture(self, name=None):
        picture = ImageGrab.grab(xdisplay=self.display)
        if name and "SARDETECTION_SCREENSHOTS" in os.environ:
            picture.save(Path(os.environ["SARDETECTION_SCREENSHOTS"]) / f"{name}.png")
        return np.asarray(picture.convert("L")).astype(int)

    def check_boxes(self):
        """Their rows, from the short upright edges in the first column of the form."""
        picture = self.picture()
        runs = ndimage.find_objects(ndimage.label(picture[70:, 36] < picture[70:, 34] - 15)[0])
        return [70 + (run.start + run.stop) // 2 for (run,) in runs if 11 <= run.stop - run.start <= 16]

    def fill_and_execute(self, application, options):
        descriptor = (BUILD / "share/sardetection/applications" / f"{application}.txt").read_text().splitlines()[3:]
        fields = [line.split("|") for line in descriptor if "Choice|" not in line]
        for (kind, key, *rest), row in zip(fields, self.check_boxes()):
            if key in options and (key == "il" or (application, key) == ("SARBackProjection", "in")):
                self.click(WIDTH - 56, 122)
                self.place("Select", 600, 400)
                self.type(options[key], "Return")
                self.place(application)
            elif key in options:
                if is_output(key) or (kind.endswith("Layer") and rest[-1] == "True"):
                    self.click(43, row)
                self.click(WIDTH - 330, row)
                self.type(options[key])
        self.click(WIDTH - 55, HEIGHT - 47)

    def close(self):
        for program in self.programs:
            os.killpg(program.pid, 9)
        self.server.terminate()


@pytest.fixture
def screen(tmp_path):
    result = Screen(tmp_path)
    yield result
    result.picture("last")
    result.close()


@pytest.fixture(scope="module")
def inputs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("inputs")
    make_inputs(folder)
    return folder


def execute_example(screen, application, inputs, folder):
    """Without its choices, which keep their defaults."""
    example = {key: value for key, value in example_of(application, inputs).items()
               if key not in ("law", "method", "direction", "weighting")}
    run(application, outputs_in(folder / "cli", example))
    options = outputs_in(folder / "gui", example)
    screen.place(application)
    screen.picture(application)
    screen.fill_and_execute(application, options)
    wait_for(lambda: all(Path(options[key]).exists() for key in options if is_output(key)), "the outputs")
    assert_same_outputs(folder / "gui", folder / "cli")


@pytest.mark.parametrize("application", APPLICATIONS)
def test_otbgui_gives_the_result_of_the_command_line(screen, inputs, tmp_path, application):
    screen.start(f"otbgui_{application}", tmp_path)
    execute_example(screen, application, inputs, tmp_path)


@pytest.mark.parametrize("application", APPLICATIONS)
def test_monteverdi_lists_opens_and_runs(screen, inputs, tmp_path, application):
    screen.start("sardetection-monteverdi", tmp_path)
    screen.place("Monteverdi", 1400, 1000)
    screen.do("key", "ctrl+a", "sleep", 1)
    screen.click(1245, 331)
    screen.click(1150, 97)
    screen.type(application, "End")
    screen.picture(f"monteverdi-{application}")
    screen.click(1060, 199, 2)
    execute_example(screen, application, inputs, tmp_path)
    time.sleep(1)
    screen.place("Monteverdi", 1400, 1000)
    screen.do("search", "--name", "Monteverdi", "windowraise", "sleep", 1)
    screen.picture(f"monteverdi-{application}-result")
    assert screen.programs[0].poll() is None
