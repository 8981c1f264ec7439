"""Points whose echoes NumPy makes from exact paths, in every form of CPHD; and files that must be refused."""
# Modules: BackProjection PhaseHistory
import dataclasses
import re
import signal
import subprocess

import numpy as np
import pytest
from osgeo import gdal
from scipy import io

import cphd
from checks import assert_refused, assert_split_changes_nothing, contents
from echoes import RESPONSES, Flight, Image, form, phases
from harness import command, read

POINT = (9.3, -12.1)
ORBIT = Flight()
STRIPMAP = Flight(sliding=1, pulses=6000, samples=48, bandwidth=1e8)


def assert_focused(path, flight, point=POINT, weighting="none", seconds=None, band=0):
    found = Image(path, flight.place[2], band).response(flight.at(*point))
    width, sidelobe = RESPONSES[weighting]
    assert found["miss"] < 0.01 * flight.cells(seconds).min()
    assert np.allclose(found["widths"], width * flight.cells(seconds), rtol=0.02)
    assert np.allclose(found["sidelobes"], sidelobe, atol=0.7)
    assert abs(found["value"]) == pytest.approx(1, abs=0.01)


@pytest.fixture
def echoes(tmp_path):
    return cphd.write(tmp_path / "e.cphd", ORBIT.scene(), [ORBIT.channel([POINT])])


@pytest.mark.parametrize("weighting", RESPONSES)
@pytest.mark.parametrize("flight, dwell", [(ORBIT, None), (Flight(sliding=0.01), None), (STRIPMAP, 0.4)],
                         ids=["spotlight", "drifting", "stripmap"])
def test_a_point_from_600_km_has_its_theoretical_response(tmp_path, flight, dwell, weighting):
    source = cphd.write(tmp_path / "e.cphd", flight.scene((40, 100), dwell), [flight.channel([POINT], dwell)])
    log = form(source, tmp_path / "i.tif", weighting=weighting)
    assert_focused(tmp_path / "i.tif", flight, weighting=weighting, seconds=dwell)
    record = Image(tmp_path / "i.tif").record
    assert np.allclose([float(record[f"IMAGING_{axis}_RESOLUTION"]) for axis in ("RANGE", "AZIMUTH")],
                       RESPONSES[weighting][0] * flight.cells(dwell), rtol=0.01)
    assert "WARNING" not in log


@pytest.mark.parametrize("form_, sign, version, change", [
    ("CF8", 1, "1.1.0", {"heading": 77, "incidence": -40}), ("CI4", -1, "1.1.0", {"place": (179.9999, 81, -30)}),
    ("CI2", 1, "1.0.1", {"place": (-70, -0.0001, 4000), "heading": 300})])
def test_every_format_sign_side_and_place(tmp_path, form_, sign, version, change):
    flight = Flight(**change)
    form(cphd.write(tmp_path / "e.cphd", flight.scene(), [flight.channel([POINT])], form_, sign, version),
         tmp_path / "i.tif")
    assert_focused(tmp_path / "i.tif", flight)
    image = Image(tmp_path / "i.tif", flight.place[2])
    corners = np.array([image.pixel_of(flight.at(x, y)) for y in (-40, 40) for x in (-40, 40)])
    # It covers the image area and little more, and its rows advance with time.
    assert np.allclose([corners.min(0), corners.max(0)], [(-0.5, -0.5), np.array(image.pixels.shape[::-1]) - 0.5],
                       atol=1)
    assert corners[2, 1] > corners[0, 1]


def test_frequencies_that_vary_and_samples_and_vectors_without_signal(tmp_path, random):
    pvp = ORBIT.pvp()
    pvp["SC0"] = pvp["SC0"] - pvp["SCSS"] * random.uniform(5, 15, ORBIT.pulses)
    pvp["SCSS"] = pvp["SCSS"] * random.uniform(1, 1.02, ORBIT.pulses)
    pvp["SIGNAL"] = np.arange(ORBIT.pulses) != 100
    frequencies = pvp["SC0"][:, None] + pvp["SCSS"][:, None] * np.arange(230)
    holds = (abs(frequencies - ORBIT.frequency) < 0.505 * ORBIT.bandwidth) & pvp["SIGNAL"][:, None]
    samples = np.where(holds, phases(pvp, 230, ORBIT.at(*POINT)), 1e4)
    pvp["TxPos"][100] = np.nan
    log = form(cphd.write(tmp_path / "e.cphd", ORBIT.scene(), [cphd.Channel(pvp, samples)]), tmp_path / "i.tif")
    assert_focused(tmp_path / "i.tif", ORBIT)
    assert "1 of 256 vectors" in log


@pytest.mark.parametrize("surface", ["planar", "height"])
def test_a_long_squinted_strip_has_no_ghosts_and_is_at_baseband_everywhere(tmp_path, surface):
    """The strip is longer than the 225 m after which the pulses repeat the ground."""
    flight = Flight(range=3000, speed=100, seconds=8, pulses=4000, samples=128, bandwidth=1e8, sliding=1, ahead=200)
    points = [(-20, -250), (5, 10), (22, 240)]
    scene = flight.scene((40, 280), 1)
    if surface == "height":
        turn, lat = np.radians([flight.heading, flight.place[1]])
        scene.radians = np.array([[-np.sin(turn), np.cos(turn)], [np.cos(turn), np.sin(turn)]]) / [
            6.3712e6, 6.3905e6 * np.cos(lat)]
    form(cphd.write(tmp_path / "e.cphd", scene, [flight.channel(points, 1)]), tmp_path / "i.tif", weighting="hamming")
    image = Image(tmp_path / "i.tif", flight.place[2])
    rest = np.nan_to_num(abs(image.pixels))
    for point in points:
        found = image.response(flight.at(*point))
        assert found["miss"] < 0.02 and abs(found["value"]) == pytest.approx(1, abs=0.03)
        column, row = image.pixel_of(flight.at(*point)).astype(int)
        rest[row - 12:row + 13, column - 12:column + 13] = 0
    assert rest.max() < 0.03


@pytest.mark.parametrize("flight, dwell, overlap", [(ORBIT, None, 0), (ORBIT, None, 0.9), (STRIPMAP, 0.4, 0.5)])
def test_each_frame_is_focused_at_baseband_and_has_its_time(tmp_path, flight, dwell, overlap):
    source = cphd.write(tmp_path / "e.cphd", flight.scene((40, 100), dwell), [flight.channel([POINT], dwell)])
    form(source, tmp_path / "f.tif", frames=5, overlap=overlap, weighting="none")
    seconds = (dwell or flight.seconds) / (1 + 4 * (1 - overlap))
    dataset = gdal.Open(str(tmp_path / "f.tif"))
    for band in range(5):
        assert_focused(tmp_path / "f.tif", flight, seconds=seconds, band=band, weighting="none")
        assert float(dataset.GetRasterBand(band + 1).GetMetadataItem("IMAGING_TIME")) == pytest.approx(
            10 + (band - 2) * seconds * (1 - overlap), abs=1e-6)


def test_a_chosen_centre_size_height_and_resolution(tmp_path):
    raised = dataclasses.replace(ORBIT, place=(11.3, 47.9, 620))
    channel = ORBIT.channel([])
    channel.signal = phases(channel.pvp, ORBIT.samples, raised.at(*POINT))
    source = cphd.write(tmp_path / "e.cphd", ORBIT.scene(), [channel])
    form(source, tmp_path / "i.tif", height=620, lon=11.3001, lat=47.9, east=-10, north=12, size="60x50", spacing=0.5,
         resolution="2x1.5")
    image = Image(tmp_path / "i.tif", 620)
    found = image.response(raised.at(*POINT))
    assert image.pixels.shape == (100, 120) and found["miss"] < 0.01
    assert np.allclose(found["widths"], [2, 1.5], rtol=0.02)
    north_up = dataclasses.replace(raised, place=(11.3001, 47.9, 620), heading=0)
    assert np.allclose(image.pixel_of(north_up.at(-10, 12)), [59.5, 49.5], atol=0.01)


@pytest.mark.parametrize("delay", [0, 3e-9, 5e-4], ids=["staring", "a fitted polynomial", "a beam that hardly slides"])
def test_ground_that_the_sampling_cannot_tell_apart_shows_no_ghost(tmp_path, delay):
    scene = dataclasses.replace(ORBIT.scene(), dwell=(10, 0, delay, ORBIT.seconds))
    log = form(cphd.write(tmp_path / "e.cphd", scene, [ORBIT.channel([POINT])]), tmp_path / "i.tif", size=600,
               weighting="hamming")
    pixels = abs(read(tmp_path / "i.tif"))
    rows, columns = np.nonzero(np.nan_to_num(pixels) > 0.05)
    assert np.ptp(rows) < 10 and np.ptp(columns) < 10
    assert np.isfinite(pixels).mean() == pytest.approx(np.prod(ORBIT.cells() * [200, 256]) / 600 ** 2, rel=0.03)
    assert re.search(r"WARNING.*% of the pixels are NaN", log)


def test_the_other_side_of_the_track_shows_no_mirror_image(tmp_path):
    drone = Flight(range=56, incidence=27, speed=10, seconds=0.3, pulses=400, samples=512, bandwidth=6e8)
    form(cphd.write(tmp_path / "e.cphd", drone.scene((10, 5)), [drone.channel([(0, 0)])]), tmp_path / "i.tif",
         size="140x6", spacing=0.1)
    image = Image(tmp_path / "i.tif", 600)
    own, mirror = (image.pixels[30, int(image.pixel_of(drone.at(right, 0))[0])] for right in (0, -50.85))
    assert abs(own) > 0.8 and np.isnan(mirror)


def test_a_weighting_holds_when_the_prf_steps(tmp_path):
    class Stepped(Flight):
        @property
        def times(self):
            return np.concatenate([(np.arange(-300, 0) + 0.5) / 500, (np.arange(200) + 0.5) * 0.003])

    flight = Stepped(pulses=500)
    log = form(cphd.write(tmp_path / "e.cphd", flight.scene(), [flight.channel([POINT])]), tmp_path / "i.tif",
               weighting="taylor")
    assert_focused(tmp_path / "i.tif", flight, weighting="taylor")
    assert "WARNING" not in log


def test_a_frame_that_lies_mostly_in_a_gap_is_left_out(tmp_path):
    channel = ORBIT.channel([POINT])
    channel.pvp["SIGNAL"] = abs(np.arange(256) - 95) > 25
    form(cphd.write(tmp_path / "e.cphd", ORBIT.scene(), [channel]), tmp_path / "f.tif", frames=4)
    assert np.isnan(read(tmp_path / "f.tif")).mean((1, 2)).tolist() == [0, 1, 0, 0]


def test_a_dead_channel_spares_the_others(tmp_path):
    dead, sound = ORBIT.channel([]), ORBIT.channel([POINT])
    dead.pvp["SIGNAL"], sound.pvp["SIGNAL"], dead.name, sound.name = np.zeros(256), np.ones(256), "VH", "VV"
    source = cphd.write(tmp_path / "e.cphd", ORBIT.scene(), [dead, sound])
    assert_refused("SARBackProjection", {"input": source, "out": tmp_path / "i.tif"}, 'Channel "VH"', tmp_path)
    form(source, tmp_path / "i.tif", channel="vv")
    assert_focused(tmp_path / "i.tif", ORBIT)


@pytest.mark.parametrize("options, warning", [({"spacing": 2}, "may fall between"), ({"resolution": 0.1}, "no finer")])
def test_doubtful_options_are_warned_of(echoes, tmp_path, options, warning):
    assert re.search(f"WARNING.*{warning}", form(echoes, tmp_path / "i.tif", **options))


def test_lost_pulses_are_warned_of(tmp_path):
    channel = ORBIT.channel([POINT])
    channel.signal[200:] = 0
    channel.pvp["SIGNAL"] = abs(np.arange(256) - 100) > 10
    log = form(cphd.write(tmp_path / "e.cphd", ORBIT.scene(), [channel]), tmp_path / "i.tif")
    assert re.search("WARNING.*missing for 8 %", log) and re.search("WARNING.*56 of 235 pulses are all zero", log)


def test_a_pair_has_one_grid_and_the_phase_of_a_mover_in_one_run_or_two(tmp_path):
    velocity, channels = 5, []
    for name, behind in {"fore": 0, "aft": 8}.items():
        pvp = ORBIT.pvp(behind)
        away = np.array([np.sin(np.radians(ORBIT.incidence)), 0, -np.cos(np.radians(ORBIT.incidence))]) @ ORBIT.axes
        mover = ORBIT.at(-15, velocity * ORBIT.range / ORBIT.speed + 10) + np.outer(velocity * ORBIT.times, away)
        channels.append(cphd.Channel(pvp, phases(pvp, 200, ORBIT.at(*POINT)) + phases(pvp, 200, mover), name))
    source = cphd.write(tmp_path / "e.cphd", ORBIT.scene(), channels)
    assert "4 m ahead of" in form(source, tmp_path / "1.tif", out2=tmp_path / "2.tif", weighting="hamming")
    form(source, tmp_path / "alone.tif", channel="aft", weighting="hamming")
    assert (tmp_path / "alone.tif").read_bytes() == (tmp_path / "2.tif").read_bytes()
    fore, aft = (Image(tmp_path / name, 600) for name in ("1.tif", "2.tif"))
    for point, phase in [(POINT, 0), ((-15, 10), 4 * np.pi * velocity * 4 / ORBIT.speed / 0.031228)]:
        column, row = np.round(fore.pixel_of(ORBIT.at(*point))).astype(int)
        near = np.s_[row - 4:row + 5, column - 4:column + 5]
        assert np.angle(np.vdot(aft.pixels[near], fore.pixels[near])) == pytest.approx(phase, abs=0.005)
    assert re.search("WARNING.*only the first is", form(source, tmp_path / "1.tif"))


@pytest.mark.parametrize("flight, dwell, options", [
    (ORBIT, None, {"frames": 9, "overlap": 0.4, "spacing": 0.3}),
    (STRIPMAP, 0.4, {"weighting": "taylor", "frames": 2, "spacing": 0.5})])
def test_tiles_threads_and_memory_change_nothing(tmp_path, flight, dwell, options):
    source = cphd.write(tmp_path / "e.cphd", flight.scene((50, 60), dwell), [flight.channel([POINT], dwell)])
    assert_split_changes_nothing("SARBackProjection", {"input": source, **options}, tmp_path, ["out"], objects=False)
    form(source, f"{tmp_path}/part.tif?&box=70:9:100:200", ram=1, **options)
    assert np.array_equal(read(tmp_path / "part.tif"), read(tmp_path / "out.tif")[:, 9:209, 70:170])


def test_a_signal_stops_the_run_within_a_tile(tmp_path):
    source = cphd.write(tmp_path / "e.cphd", STRIPMAP.scene(), [STRIPMAP.channel([POINT])])
    before = contents(tmp_path)
    with subprocess.Popen(command("SARBackProjection", {"input": source, "out": tmp_path / "i.tif", "spacing": 0.03}),
                          stdout=subprocess.PIPE, text=True) as run:
        log = ""
        while "Back-projecting" not in log:
            log += run.stdout.read(1) or pytest.fail(log)
        run.send_signal(signal.SIGTERM)
        log += run.communicate()[0]
    assert "Stopped on request" in log and "100%" not in log and contents(tmp_path) == before


@pytest.mark.parametrize("old, new, cause", [
    (b"CPHD/1.0.1", b"CPHD/0.3\n\n", 'version "0.3"'), (b"CPHD/", b"CRSD/", "is CRSD"), (b"CPHD/", b"NITF0", "SICD"),
    (b">FX</DomainType>", b">TOA</DomainType", "Cannot read"), (b">CF8<", b">CF4<", 'SignalArrayFormat "CF4"'),
    (b"<DomainType>FX</DomainType><SGN>-1", b"<DomainType>TOA</DomainType><SGN>1", 'DomainType "TOA"'),
    (b"<NumCPHDChannels>1</NumCPHDChannels>", b"<SignalCompressionID a='123456789'/>", "without compression"),
    (b">CF8<", b">CI4<", "but its XML describes"), (b"<NumSamples>200", b"<NumSamples>199", "but its XML describes"),
    (b"<NumVectors>256", b"<NumVectors>257", "more than its SIGNAL block"), (b"<SGN>-1", b"<SGN>-2", "SGN"),
    (b"<FX2><Offset>2", b"<FX2><Offset>0", "FX2 overlaps"), (b"PVP_BLOCK_SIZE", b"PVP_BLOCK_SIZF", "PVP_BLOCK_SIZE")])
def test_what_is_unsupported_or_inconsistent_is_refused_by_name(echoes, tmp_path, old, new, cause):
    assert len(old) == len(new) and old in echoes.read_bytes()
    echoes.write_bytes(echoes.read_bytes().replace(old, new))
    assert_refused("SARBackProjection", {"input": echoes, "out": tmp_path / "i.tif"}, cause, tmp_path)


@pytest.mark.parametrize("name, value, cause", [
    ("signal", np.nan, "vector 9 has a sample"), ("RcvPos", np.inf, "vector 9 has an impossible position"),
    ("TxTime", 0, "vector 9 is no later"), ("SCSS", -1, "vector 9 has impossible freq")])
def test_a_broken_vector_is_named(tmp_path, name, value, cause):
    channel = ORBIT.channel([POINT])
    (channel.signal if name == "signal" else channel.pvp[name])[9] = value
    source = cphd.write(tmp_path / "e.cphd", ORBIT.scene(), [channel])
    assert_refused("SARBackProjection", {"input": source, "out": tmp_path / "i.tif"}, cause, tmp_path)


def test_bad_requests(echoes, tmp_path):
    job = {"input": echoes, "out": tmp_path / "i.tif"}
    io.savemat(tmp_path / "other.mat", {"x": np.eye(2)})
    (tmp_path / "cut.cphd").write_bytes(echoes.read_bytes()[:-1])
    for options, cause in [
            ({"out": f"{tmp_path}/e.cphd"}, "cannot be written as"), ({"out2": tmp_path / "2.tif"}, "one channel"),
            ({"channel": "HV"}, "does not name one channel"), ({"frames": 200}, "needs two of each"),
            ({"lon": 12, "lat": 47}, "do not show the ground"), ({"lon": 12}, "both -lon and -lat"),
            ({"channel": "1:1", "out2": tmp_path / "2.tif"}, "one channel twice"),
            ({"spacing": 1e-4, "size": 500}, "a side may have"), ({"input": (echoes, echoes)}, "Give it alone"),
            ({"input": tmp_path / "cut.cphd"}, "truncated"), ({"input": tmp_path / "none"}, "does not exist"),
            ({"input": tmp_path / "other.mat"}, 'no struct "data"')]:
        assert_refused("SARBackProjection", {**job, **options}, cause, tmp_path)
    assert_refused("SARGMMDetection", job, "Form one with SARBackProjection", tmp_path)
