#!/usr/bin/python3
"""Runs every evaluation, which redraws the plots, and puts the tables into the docs. Needs SARDETECTION_DATA."""
import argparse
import re
import subprocess
import sys
from pathlib import Path

PAGES = ("ships", "calibration", "gmm", "classical", "movers", "change", "areas", "registration", "temporal",
         "tracks", "resolvability", "backprojection")
TABLE = re.compile(r"(?:^\|.*\n)+", re.MULTILINE)


def update(page: Path, output: str) -> None:
    """A printed table replaces the one with the same header."""
    text = page.read_text()
    for table in TABLE.findall(output):
        matches = [old for old in TABLE.findall(text) if old.split("\n")[0] == table.split("\n")[0]]
        if len(matches) != 1:
            sys.exit(f"{page} needs exactly one table that starts like this one:\n{table}")
        text = text.replace(matches[0], table)
    page.write_text(text)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pages", nargs="+", choices=PAGES, default=PAGES)
    arguments, own = parser.parse_known_args()
    folder = Path(__file__).resolve().parent
    for name in arguments.pages:
        output = subprocess.run([folder / f"{name}.py", *own], check=True, stdout=subprocess.PIPE, text=True).stdout
        print(output, flush=True)
        update(folder.parents[1] / "docs" / f"{name}.md", output)


if __name__ == "__main__":
    main()
