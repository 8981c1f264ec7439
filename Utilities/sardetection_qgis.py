#!/usr/bin/python3
"""Adds SARDetection's applications, layer styles and model to a QGIS profile, beside OTB's own; and the plug-ins whose
launchers are on the PATH. Close QGIS first."""
import argparse
import json
import os
import shlex
import shutil
import sys
from pathlib import Path
from typing import Any, Optional

# CMake fills these in.
OTB_PREFIX = Path("@OTB_INSTALL_PREFIX@")
STOCK_PLUGINS = "@SARDetection_STOCK_APPLICATIONS@"

PREFIX = Path(__file__).resolve().parents[1]
DATA = PREFIX / "share" / "sardetection"
LAUNCHER = "otbApplicationLauncherCommandLine"
MODEL = "sardetection-ships.model3"
STYLES = {"out": "mask.qml", "outscore": "score.qml", "outvec": "objects.qml"}
REJECTED_OUTPUTS = ("otb:SARShipDetection|outrejected|", "model:Find ships|outrejected|",
                    "model:Find ships|detect:Set aside|")
FOLDER, APP_FOLDER, SCRIPTS = (f"Processing/Configuration/{name}"
                               for name in ("OTB_FOLDER", "OTB_APP_FOLDER", "SCRIPTS_FOLDERS"))
# From QGIS 3.36 on, the user installs the OTB provider as this plugin.
PROVIDER_PLUGIN = "orfeoToolbox_provider"
STATE_VERSION = 1

# What the provider starts. Our applications come this way only if QGIS has not loaded the script that runs them without
# a shell. The provider does not quote the names of plain files.
DISPATCHER = """#!/bin/bash
ours={launchers}/otbcli_$1
[[ -e $ours ]] || exec {theirs} "$@"
words=("$ours" "$3")
for word in "${{@:4}}"; do
  if [[ $word != -[a-z]* && ${{words[-2]}} == @(-truth|-in) ]]; then
    words[-1]+=" $word"
  else
    words+=("$word")
  fi
done
exec "${{words[@]}}"
"""


def applications() -> dict[str, tuple[Path, Path]]:
    """The launcher and the descriptor of each."""
    sys.dont_write_bytecode = True
    sys.path.insert(0, str(DATA))
    from sardetection_plugins import find_plugins
    return {**find_plugins(PREFIX / "bin"), **{path.stem: (PREFIX / "bin" / f"otbcli_{path.stem}", path)
                                               for path in (DATA / "applications").glob("*.txt")}}


def open_settings(path: Path) -> Any:
    try:
        from PyQt5.QtCore import QSettings
    except ImportError:
        sys.exit("QGIS's Python support is missing. Install the packages qgis and python3-qgis.")
    return QSettings(str(path), QSettings.Format.IniFormat)


def save(settings: Any) -> None:
    settings.sync()
    if settings.status() != settings.NoError:
        sys.exit(f"Cannot write {settings.fileName()}. Check that it is yours, and that the disk has room.")


def descriptions_in(otb: Path) -> Optional[Path]:
    return next((each for each in (otb / "description", otb / "share/otb/description") if (each / "algs.txt").exists()),
                None)


class Profile:
    def __init__(self, folder: Path) -> None:
        self.settings = open_settings(folder / "QGIS" / "QGIS3.ini")
        self.overlay = folder / "sardetection"
        self.state = self.overlay / "state.json"
        self.styles = folder / "processing" / "processing_qgis_styles.conf"
        self.model = folder / "processing" / "models" / MODEL

    def style_lines(self) -> list[str]:
        return self.styles.read_text().splitlines() if self.styles.exists() else []

    def write_styles(self, lines: list[str]) -> None:
        self.styles.parent.mkdir(parents=True, exist_ok=True)
        self.styles.write_text("".join(f"{line}\n" for line in lines))

    def undo(self) -> None:
        """A setting that the user has changed since stays as it is."""
        if not self.state.exists():
            return
        state = json.loads(self.state.read_text())
        if state["version"] > STATE_VERSION:
            sys.exit("A later release of SARDetection set this profile up. Undo it with that release.")
        for key, change in state["settings"].items():
            if self.settings.value(key) == change["ours"]:
                if change["before"] is None:
                    self.settings.remove(key)
                else:
                    self.settings.setValue(key, change["before"])
        save(self.settings)
        self.write_styles([line for line in self.style_lines() if f"|{self.overlay}/" not in line])
        if self.model.exists() and self.model.read_bytes() == (self.overlay / MODEL).read_bytes():
            self.model.unlink()
        shutil.rmtree(self.overlay)

    def make_overlay(self, otb: Path, stock: Path, ours: dict[str, tuple[Path, Path]]) -> None:
        """A folder that QGIS takes for an OTB with both sets of applications."""
        shutil.copytree(DATA, self.overlay, ignore=shutil.ignore_patterns("applications", "plugins"))
        descriptions, launchers, names = self.overlay / "description", self.overlay / "bin", sorted(ours)
        descriptions.mkdir()
        launchers.mkdir()
        for name, (launcher, descriptor) in ours.items():
            (launchers / f"otbcli_{name}").symlink_to(launcher)
            shutil.copy(descriptor, descriptions)
        for file in stock.glob("*.txt"):
            if file.stem not in ("algs", *names):
                (descriptions / file.name).symlink_to(file)
        listed = [line for line in (stock / "algs.txt").read_text().splitlines() if line.partition("|")[2] not in names]
        (descriptions / "algs.txt").write_text(
            "".join(f"{line}\n" for line in [*filter(None, listed), *(f"SAR Detection|{name}" for name in names)]))
        for part in ("otbenv.profile", "VERSION", "share", "bin/otbQgisDescriptor"):
            if (otb / part).exists():
                (self.overlay / part).symlink_to(otb / part)
        dispatcher = launchers / LAUNCHER
        dispatcher.write_text(DISPATCHER.format(launchers=shlex.quote(str(launchers)),
                                                theirs=shlex.quote(str(otb / "bin" / LAUNCHER))))
        dispatcher.chmod(0o755)

    def set_up(self) -> None:
        self.undo()
        own = Path(self.settings.value(FOLDER) or OTB_PREFIX)
        otb = own if descriptions_in(own) else OTB_PREFIX
        stock = descriptions_in(otb)
        if not stock:
            sys.exit("OTB's own descriptors for QGIS are missing. Install the package otb-qgis.")
        added = applications()
        shutil.rmtree(self.overlay, ignore_errors=True)
        self.make_overlay(otb, stock, added)

        scripts = (self.settings.value(SCRIPTS) or str(self.styles.parent / "scripts")).split(";")
        ours = {FOLDER: str(self.overlay), "PythonPlugins/otbprovider": "true",
                SCRIPTS: ";".join(dict.fromkeys([*scripts, str(self.overlay / "scripts")])),
                APP_FOLDER: (otb == own and self.settings.value(APP_FOLDER)) or STOCK_PLUGINS}
        if (self.overlay.parent / "python/plugins" / PROVIDER_PLUGIN).exists():
            ours[f"PythonPlugins/{PROVIDER_PLUGIN}"] = "true"
        self.state.write_text(json.dumps({"version": STATE_VERSION, "settings": {
            key: {"before": self.settings.value(key), "ours": value} for key, value in ours.items()}}, indent=1))
        for key, value in ours.items():
            self.settings.setValue(key, value)
        save(self.settings)

        lines = self.style_lines()
        wanted = {f"otb:{name}|{output}|": style for name, (_, descriptor) in sorted(added.items())
                  if "|outscore|" in descriptor.read_text() for output, style in STYLES.items()}
        wanted.update({f"model:Find ships|{output}|": STYLES["outvec"] for output in ("outvec", "detect:Ships")})
        wanted.update(dict.fromkeys(REJECTED_OUTPUTS, "rejected.qml"))
        self.write_styles(lines + [f"{start}{self.overlay / style}" for start, style in wanted.items()
                                   if not any(line.startswith(start) for line in lines)])
        if not self.model.exists():
            self.model.parent.mkdir(exist_ok=True)
            shutil.copy(DATA / MODEL, self.model)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--undo", action="store_true", help="put the profile back as it was")
    parser.add_argument("--profile", help="its name or its folder; by default, the one that QGIS starts with")
    arguments = parser.parse_args()
    profiles = Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local/share") / "QGIS/QGIS3/profiles"
    name = arguments.profile or open_settings(profiles / "profiles.ini").value("core/defaultProfile", "default")
    folder = Path(name).absolute() if "/" in name else profiles / name
    try:
        if arguments.undo:
            Profile(folder).undo()
        else:
            Profile(folder).set_up()
    except OSError as error:
        sys.exit(f"Cannot change the profile {folder} ({error}). Check that it is yours, and that the disk has room.")
    print(f"SARDetection is no longer in the profile {folder}." if arguments.undo else
          f"Start QGIS, and look in the Processing Toolbox under OTB > SAR Detection. The profile is {folder}.")


if __name__ == "__main__":
    main()
