"""Writes and reads CPHD with NumPy alone, in the forms that producers use."""
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Optional
from xml.etree import ElementTree

import numpy as np

from harness import Array

FORMATS = {"CF8": ">f4", "CI4": ">i2", "CI2": "i1"}


@dataclass
class Channel:
    """The per-vector parameters by their names, and the samples as if SGN were -1."""
    pvp: dict[str, Array]
    signal: Array
    name: str = "1"


@dataclass
class Scene:
    """The dwell has the coefficients 1, x and y of its centre, and its length."""
    origin: Array
    axes: Array
    half: tuple[float, float]
    dwell: tuple[float, float, float, float] = (0, 0, 0, 1)
    # The steps of latitude and longitude along both axes, for a surface of constant height.
    radians: Optional[Array] = None


def tag(name: str, *parts: object) -> str:
    return f"<{name}>{''.join(map(str, parts))}</{name.split()[0]}>"


def tags(names: str, *values: object) -> str:
    return "".join(tag(name, value) for name, value in zip(names.split(), values))


def scene_xml(scene: Scene) -> str:
    if scene.radians is None:
        surface = tag("Planar", tags("uIAX uIAY", *(tags("X Y Z", *axis) for axis in scene.axes)))
    else:
        surface = tag("HAE", tags("uIAXLL uIAYLL", *(tags("Lat Lon", *step) for step in scene.radians)))
    corners = (tags("X Y", sign * scene.half[0], sign * scene.half[1]) for sign in (-1, 1))
    terms = [tag(f'Coef exponent1="{x}" exponent2="{y}"', value)
             for (x, y), value in zip([(0, 0), (1, 0), (0, 1), (0, 0)], scene.dwell)]
    return tag("SceneCoordinates", tag("IARP", tag("ECF", tags("X Y Z", *scene.origin))),
               tag("ReferenceSurface", surface), tag("ImageArea", tags("X1Y1 X2Y2", *corners))) + tag(
        "Dwell", tag("CODTime", tag("Identifier", "c"), tag("CODTimePoly", *terms[:3])),
        tag("DwellTime", tag("Identifier", "d"), tag("DwellTimePoly", terms[3])))


def write(path: Path, scene: Scene, channels: list[Channel], form: str = "CF8", sign: int = -1,
          version: str = "1.0.1") -> Path:
    """The parameters are laid out in the order of the alphabet, with a spare word after each. Whole samples get
    AmpSF."""
    records, signals, arrays, parameters = b"", b"", "", ""
    for channel in channels:
        pvp = dict(channel.pvp)
        parts = np.stack([channel.signal.real, -sign * channel.signal.imag], -1)
        if form != "CF8":
            pvp["AmpSF"] = np.maximum(abs(parts).max((1, 2)), 1e-9) / np.iinfo(FORMATS[form]).max
            parts = np.round(parts / pvp["AmpSF"][:, None, None])
        words, layout = np.zeros((len(parts), 0), "u8"), ""
        for name in sorted(pvp):
            layout += tag(name, tag("Offset", words.shape[1]))
            values = pvp[name].reshape(len(parts), -1).astype("i8" if name == "SIGNAL" else "f8")
            words = np.hstack([words, values.view("u8"), np.full((len(parts), 1), 2 ** 64 - 1, "u8")])
        arrays += tag("Channel", tags("Identifier NumVectors NumSamples SignalArrayByteOffset PVPArrayByteOffset",
                                      channel.name, *channel.signal.shape, len(signals), len(records)))
        parameters += tag("Parameters", tag("Identifier", channel.name),
                          tag("DwellTimes", tags("CODId DwellId", "c", "d")))
        records += words.astype(">u8").tobytes()
        signals += parts.astype(FORMATS[form]).tobytes()
    xml = tag(f'CPHD xmlns="http://api.nsgreg.nga.mil/schema/cphd/{version}"',
              tag("Global", tags("DomainType SGN", "FX", f"{sign:+}")), scene_xml(scene),
              tag("Data", tags("SignalArrayFormat NumBytesPVP NumCPHDChannels", form, 8 * words.shape[1],
                               len(channels)), arrays),
              tag("Channel", parameters), tag("PVP", layout)).encode()
    header, body = f"CPHD/{version}\n", b""
    for name, block in {"XML": xml, "PVP": records, "SIGNAL": signals}.items():
        body += b"\f\n" + bytes(70)
        header += f"{name}_BLOCK_SIZE := {len(block)}\n{name}_BLOCK_BYTE_OFFSET := {400 + len(body)}\n"
        body += block
    path.write_bytes((header + "\f\n").encode().ljust(400, b"\0") + body)
    return path


def read(path: Path) -> Channel:
    """The first channel."""
    data = path.read_bytes()
    header = {key.decode(): int(value) for key, value in re.findall(rb"(\w+) := (\d+)", data[:data.index(b"\f")])}
    root = ElementTree.fromstring(data[header["XML_BLOCK_BYTE_OFFSET"]:][:header["XML_BLOCK_SIZE"]])

    def text(name: str) -> str:
        return root.findtext(f".//{{*}}{name}", "")

    vectors, samples = int(text("NumVectors")), int(text("Channel/{*}NumSamples"))
    words = np.frombuffer(data, ">f8", vectors * int(text("NumBytesPVP")) // 8,
                          header["PVP_BLOCK_BYTE_OFFSET"]).reshape(vectors, -1)
    pvp = {}
    for element in root.findall("{*}PVP/*"):
        name, first = element.tag.split("}")[1], int(element.findtext("{*}Offset", ""))
        pvp[name] = words[:, first:first + 3] if name.endswith("Pos") else words[:, first]
    parts = np.frombuffer(data, FORMATS[text("SignalArrayFormat")], 2 * vectors * samples,
                          header["SIGNAL_BLOCK_BYTE_OFFSET"]).reshape(vectors, samples, 2).astype(float)
    signal = parts[..., 0] - 1j * int(text("SGN")) * parts[..., 1]
    return Channel(pvp, signal * pvp.get("AmpSF", np.ones(vectors))[:, None])
