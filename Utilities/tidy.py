#!/usr/bin/python3
"""Runs clang-tidy on C++ sources, a folder at a time: most of its time goes into the headers that they share."""
import argparse
import json
import os
import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
UNITS = ROOT / "build" / "tidy"
# Every plugin has the same entry point.
WITHOUT_ENTRY_POINTS = """#include "otbWrapperApplicationFactory.h"
#undef OTB_APPLICATION_EXPORT
#define OTB_APPLICATION_EXPORT(application)
"""


def sources_of(compiled: Path) -> list[Path]:
    """The build joins most sources into units of its own."""
    if compiled.parent.name != "Unity":
        return [compiled.resolve()]
    return [Path(name).resolve() for name in re.findall(r'#include "(.*)"', compiled.read_text())]


def group_of(source: Path) -> str:
    """Highway includes a kernel's file again for each instruction set, so that one stays alone."""
    if "foreach_target.h" in source.read_text():
        return source.stem
    folders = source.relative_to(ROOT).parent.parts
    return "Testing" if folders[0] == "Testing" else "-".join(folders)


def unit_of(name: str, sources: list[Path]) -> Path:
    if len(sources) == 1:
        return sources[0]
    # The analyser follows included sources only from a file with this name.
    unit = UNITS / f"UnifiedSource-{name}.cxx"
    includes = [f'#include "{source}" // NOLINT(bugprone-suspicious-include)\n' for source in sources]
    unit.write_text((WITHOUT_ENTRY_POINTS if name == "Applications" else "") + "".join(includes))
    return unit


def flags_of(commands: list[list[str]]) -> list[str]:
    """Those of the first command, and the include folders of all. GCC's precompiled headers are left out."""
    first = commands[0]
    if "-include" in first:
        first = first[:first.index("-include")] + first[first.index("-include") + 2:]
    system = {f"-isystem{folder}": None for command in commands
              for flag, folder in zip(command, command[1:]) if flag == "-isystem"}
    own = [word for command in commands for word in command if word.startswith("-I")]
    return [*first[1:first.index("-o")], *own, *system]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sources", nargs="+", type=Path)
    arguments = parser.parse_args()
    database = json.loads((ROOT / "build" / "compile_commands.json").read_text())
    commands = {source: shlex.split(entry["command"]) for entry in database
                for source in sources_of(Path(entry["file"]))}
    groups: dict[str, list[Path]] = {}
    for source in (path.resolve() for path in arguments.sources):
        if source not in commands:
            sys.exit(f"{source} is not part of build/. Run Utilities/test first.")
        groups.setdefault(group_of(source), []).append(source)
    UNITS.mkdir(exist_ok=True)

    def check(name: str) -> bool:
        flags = flags_of([commands[source] for source in groups[name]])
        result = subprocess.run(["clang-tidy", "--quiet", f"--config-file={ROOT / '.clang-tidy'}",
                                 unit_of(name, groups[name]), "--", *flags], capture_output=True, text=True)
        if result.returncode:
            print(result.stdout + result.stderr, flush=True)
        return result.returncode == 0

    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        passed = list(pool.map(check, sorted(groups, key=lambda name: -len(groups[name]))))
    sys.exit(0 if all(passed) else 1)


if __name__ == "__main__":
    main()
