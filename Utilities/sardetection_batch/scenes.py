"""Finds the scenes, from patterns or from a list."""
import codecs
import csv
import glob
import hashlib
import os
import re
from dataclasses import dataclass
from pathlib import Path

from . import Refusal

# How many images make a scene, at least and at most.
IMAGES = {"SARShipDetection": (1, 2), "SARGMMDetection": (1, 2), "SARCFARDetection": (1, 2),
          "SARIMPDetection": (2, 2), "SARChangeDetection": (2, 2), "SARTemporalDetection": (1, 10000)}
PLUGIN_IMAGES = (1, 2)
HEADER_WORDS = {"scene", "path", "file", "in", "in1", "in2", "il", "before", "after", "fore", "aft"}


@dataclass(frozen=True)
class Scene:
    images: tuple[str, ...]

    @property
    def name(self) -> str:
        """That of its file, or of its first and last."""
        paths = [Path(image.split("?")[0]) for image in self.images]
        stems = [(path.parent if path.name in ("manifest.safe", "product.xml") else path).stem for path in paths]
        return printable(stems[0] if len(stems) == 1 else f"{stems[0]} + {stems[-1]}")

    @property
    def key(self) -> str:
        """A folder's name that no other scene has, and that does not depend on the others."""
        digest = hashlib.sha256(os.fsencode("\0".join(self.images))).hexdigest()
        return re.sub(r"[^A-Za-z0-9_-]+", "_", self.name)[:150] + "-" + digest[:12]

    def options(self, application: str) -> list[str]:
        if application == "SARTemporalDetection":
            return ["-il", *self.images]
        keys = ("-in1" if IMAGES.get(application, PLUGIN_IMAGES)[0] == 2 else "-in", "-in2")
        return [word for pair in zip(keys, self.images) for word in pair]


def printable(text: str) -> str:
    return os.fsencode(text).decode(errors="replace")


def located(name: str, folder: Path) -> str:
    """GDAL's own names, such as /vsizip//a.zip/b or NETCDF:a.nc:b, stay as they are."""
    return name if re.match(r"/vsi|[A-Z][A-Z0-9_]+:", name) else os.path.abspath(folder / name)


def matches(pattern: str) -> list[str]:
    found = [pattern] if os.path.exists(pattern) else sorted(glob.glob(pattern, recursive=True))
    if not found:
        raise Refusal(f"No file matches {pattern}. Check the pattern.")
    return [os.path.abspath(path) for path in found]


def by_wildcards(pattern: str) -> dict[tuple[str, ...], str]:
    """The matches of a pattern, by the text that its wildcards stand for."""
    parts = re.split(r"(\*\*/|\*+|\?|\[[^]]+\])", os.path.abspath(pattern))
    expression = "".join(re.escape(part) if index % 2 == 0 else "(.*)" if "*" in part else "(.)"
                         for index, part in enumerate(parts))
    return {found.groups() if (found := re.fullmatch(expression, path, re.DOTALL)) else (path,): path
            for path in matches(pattern)}


def from_patterns(patterns: list[str]) -> list[Scene]:
    return [Scene((path,)) for pattern in patterns for path in matches(pattern)]


def from_pair_of_patterns(patterns: list[str]) -> list[Scene]:
    """Pairing by order would shift every later pair if one file were missing."""
    first, second = map(by_wildcards, patterns)
    if lonely := sorted(first.keys() ^ second.keys()):
        raise Refusal(f"{(first | second)[lonely[0]]} has no partner in which the wildcards stand for the same text. "
                      "Add or remove a file, or name the pairs with --list.")
    return [Scene((first[key], second[key])) for key in first]


def cells_of(line: str, folder: Path) -> list[str]:
    if os.path.exists(folder / line) or re.match(r'[A-Z][A-Z0-9_]+:"[^\t]*$', line):
        return [line]
    separator = next((each for each in "\t;" if each in line), ",")
    cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    return [cell.strip() for cell in cells if cell.strip()]


def from_list(path: Path) -> list[Scene]:
    """One scene a line. Names that are not absolute start from the list's folder."""
    data = path.read_bytes()
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        text = data.decode("utf-16", errors="replace")
    else:
        text = os.fsdecode(data.removeprefix(codecs.BOM_UTF8))
    if "\0" in text or max(map(len, text.splitlines()), default=0) > csv.field_size_limit():
        raise Refusal(f"{path} is no list of names. Save it as UTF-8 text, or give images with --scenes.")
    lines = [line.strip() for line in re.split(r"[\r\n]", text)]
    rows = [cells for line in lines if line and line[0] != "#" and (cells := cells_of(line, path.parent))]
    if rows and {cell.lower() for cell in rows[0]} <= HEADER_WORDS and not (path.parent / rows[0][0]).exists():
        del rows[0]
    return [Scene(tuple(located(cell, path.parent) for cell in row)) for row in rows]


def checked(scenes: list[Scene], application: str) -> list[Scene]:
    """Each once."""
    if not scenes:
        raise Refusal("The list has no scene. Give one on each line.")
    fewest, most = IMAGES.get(application, PLUGIN_IMAGES)
    for scene in scenes:
        if not fewest <= len(scene.images) <= most:
            raise Refusal(f"{application} cannot take {len(scene.images)} images for the scene {scene.images[0]}. "
                          "Give pairs with --pairs, or as two names on each line of a --list.")
    return list(dict.fromkeys(scenes))
