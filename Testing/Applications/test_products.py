"""Simulated scenes in the layouts of SAR products."""
# Modules: Products
import struct

import h5py
import numpy as np
import pytest
from osgeo import gdal, osr

from checks import assert_refused
from clutter import complex_gaussian
from harness import attempt, detect, failures, read, read_objects, run, system, write

UTM = (500000, 10, 0, 6000000, 0, -10)


@pytest.fixture
def slc(random):
    """Whole numbers, with one ship."""
    pixels = np.round(300 * complex_gaussian(random, (200, 300)))
    pixels[119:122, 149:152] = 6000 + 8000j
    return pixels


def only_ship(image, **options):
    log = detect(image, outvec=image.with_name("ships.csv"), **options)
    (ship,) = read_objects(image.with_name("ships.csv"))
    return ship, log


def assert_is_the_ship(ship, column=150, peak=10000):
    assert (ship["col"], ship["row"], ship["peak"]) == (column, 120, pytest.approx(peak, rel=1e-5))


def assert_lies_on_the_map(ship):
    place = osr.CoordinateTransformation(system(32631), system(4326)).TransformPoint(501505, 5998795)
    assert (ship["lon"], ship["lat"]) == pytest.approx(place[:2], abs=1e-7)


def beam_dimap(folder, bands, unit=""):
    (folder / "in.data").mkdir()
    files = infos = ""
    for index, (name, pixels) in enumerate(bands.items()):
        pixels.astype(">f4").tofile(folder / "in.data" / f"{name}.img")
        (folder / "in.data" / f"{name}.hdr").write_text(
            "ENVI\nsamples = 300\nlines = 200\nbands = 1\ndata type = 4\ninterleave = bsq\nbyte order = 1\n")
        number = f"<BAND_INDEX>{index}</BAND_INDEX>"
        files += f'<Data_File><DATA_FILE_PATH href="in.data/{name}.hdr"/>{number}</Data_File>'
        infos += f"<Spectral_Band_Info>{number}<PHYSICAL_UNIT>{unit}</PHYSICAL_UNIT></Spectral_Band_Info>"
    (folder / "in.dim").write_text(
        "<Dimap_Document><Metadata_Id><METADATA_PROFILE>BEAM-DATAMODEL-V1</METADATA_PROFILE></Metadata_Id>"
        f"<Coordinate_Reference_System><WKT>{system(32631).ExportToWkt()}</WKT></Coordinate_Reference_System>"
        "<Geoposition><IMAGE_TO_MODEL_TRANSFORM>10,0,0,-10,500000,6000000</IMAGE_TO_MODEL_TRANSFORM></Geoposition>"
        f"<Data_Access>{files}</Data_Access><Image_Interpretation>{infos}</Image_Interpretation></Dimap_Document>")
    return folder / "in.dim"


def test_snap_gives_its_unit_and_its_map(tmp_path, slc):
    ship, _ = only_ship(beam_dimap(tmp_path, {"Sigma0_VH": 10 * np.log10(abs(slc) ** 2 + 1e-9)}, "intensity_db"))
    assert_is_the_ship(ship)
    assert_lies_on_the_map(ship)
    (tmp_path / "in.data" / "Sigma0_VH.img").unlink()
    assert_refused("SARGMMDetection", {"input": tmp_path / "in.dim", "out": tmp_path / "o.tif"}, "Sigma0_VH", tmp_path)


@pytest.mark.parametrize("is_tiff", [False, True])
def test_named_i_and_q_bands_of_two_polarisations(tmp_path, slc, is_tiff):
    other = slc[:, ::-1][:, np.arange(300) - 50]
    bands = {"i_VH": slc.real, "q_VH": slc.imag, "i_VV": other.real, "q_VV": other.imag}
    image = write(tmp_path / "in.tif", np.array([*bands.values()])) if is_tiff else beam_dimap(tmp_path, bands)
    if is_tiff:
        dataset = gdal.Open(str(image), gdal.GA_Update)
        for index, name in enumerate(bands):
            dataset.GetRasterBand(index + 1).SetDescription(name)
        del dataset
    ship, log = only_ship(image)
    assert_is_the_ship(ship)
    assert "(i_VH, q_VH, i_VV, q_VV), and only the first two" in log
    assert_is_the_ship(only_ship(image, channel="VV")[0], column=199)
    detect(image, combine="or", outvec=tmp_path / "both.csv")
    assert [each["col"] for each in read_objects(tmp_path / "both.csv")] == [150, 199]


def test_two_forms_of_one_polarisation_are_not_combined(tmp_path, slc):
    power, other = abs(slc) ** 2, abs(slc[::-1]) ** 2
    image = beam_dimap(tmp_path, {"Sigma0_VH": power, "Gamma0_VH": power, "Sigma0_VV": other, "Sigma0_HH": power})
    log = detect(image, combine="or", outvec=tmp_path / "both.csv")
    assert [each["row"] for each in read_objects(tmp_path / "both.csv")] == [79, 120]
    assert "1 and 3 are combined. Set -channel" in log
    assert "is VH and -in2 is VV" in run("SARChangeDetection", {"in1": image, "in2": image, "channel": "VH:VV",
                                                                "out": tmp_path / "mask.tif"})


def test_iceye_joins_its_two_arrays(tmp_path, slc):
    with h5py.File(tmp_path / "in.h5", "w") as file:
        file["s_i"], file["s_q"] = np.int16(slc.real), np.int16(slc.imag)
    ship, log = only_ship(tmp_path / "in.h5")
    assert_is_the_ship(ship)
    assert "cannot be placed" in log
    (tmp_path / "in.h5").write_bytes((tmp_path / "in.h5").read_bytes()[:100000])
    assert_refused("SARGMMDetection", {"input": tmp_path / "in.h5", "out": tmp_path / "o.tif"}, "in.h5", tmp_path)


def test_iceye_is_placed_by_its_orbit(tmp_path, slc):
    """The radar flies north over longitude 0 and looks east. The ship's row is seen from over the equator."""
    earth, orbit, near, step = 6378137, 6950e3, 680e3, 1.5
    with h5py.File(tmp_path / "in.h5", "w") as file:
        file["s_i"], file["s_q"] = np.int16(slc.real), np.int16(slc.imag)
        angles = 1e-3 * np.arange(-5, 6)
        file["state_vector_time_utc"] = np.array([[f"2021-01-01T00:00:{25 + each}.000000"] for each in range(11)], "S")
        for axis, position, velocity in [("X", np.cos(angles), -np.sin(angles)), ("Y", 0 * angles, 0 * angles),
                                         ("Z", np.sin(angles), np.cos(angles))]:
            file[f"pos{axis}"], file[f"vel{axis}"] = orbit * position, 1e-3 * orbit * velocity
        for key, value in {"zerodoppler_start_utc": "2021-01-01T00:00:29.880000", "azimuth_time_interval": 1e-3,
                           "first_pixel_time": 2 * near / 299792458, "range_sampling_rate": 299792458 / 2 / step,
                           "look_side": "right"}.items():
            file[key] = value
    ship, _ = only_ship(tmp_path / "in.h5", height=0)
    longitude = np.degrees(np.arccos((earth ** 2 + orbit ** 2 - (near + 150 * step) ** 2) / (2 * earth * orbit)))
    assert (ship["lon"], ship["lat"]) == pytest.approx((longitude, 0), abs=1e-6)


@pytest.mark.parametrize("kind", ["GCOV", "GSLC"])
def test_geocoded_nisar_is_placed_and_masked(tmp_path, slc, kind):
    with h5py.File(tmp_path / "in.h5", "w") as file:
        group = file.create_group(f"science/LSAR/{kind}/grids/frequencyA")
        for name in ("HH", "HV"):
            group[name * 2 if kind == "GCOV" else name] = abs(slc) ** 2 if kind == "GCOV" else np.complex64(slc)
        group["xCoordinates"], group["yCoordinates"] = 500005.0 + 10 * np.arange(300), 5999995.0 - 10 * np.arange(200)
        group["projection"] = 32631
    land = write(tmp_path / "land.tif", np.ones((1, 1), np.uint8), (500000, 300, 0, 6000000, 0, -2000), 32631)
    ship, log = only_ship(tmp_path / "in.h5", mask=land)
    assert_is_the_ship(ship)
    assert_lies_on_the_map(ship)
    assert "6000 left out" in log and "(HH, HV)" in log


def sicd(folder, bands, table=()):
    amplitudes = "".join(f'<Amplitude index="{index}">{value}</Amplitude>' for index, value in enumerate(table))
    xml = (f'<SICD xmlns="urn:SICD:1.2.1"><ImageData>{amplitudes and f"<AmpTable>{amplitudes}</AmpTable>"}<NumRows>200'
           "</NumRows><NumCols>300</NumCols></ImageData><Grid><Row><SS>0.4</SS><ImpRespWid>0.5</ImpRespWid></Row><Col>"
           "<SS>0.6</SS><ImpRespWid>0.9</ImpRespWid></Col></Grid></SICD>")
    gdal.Translate(str(folder / "in.ntf"), str(write(folder / "parts.tif", np.array(bands))), format="NITF",
                   creationOptions=["IID1=SICD000", f"DES=XML_DATA_CONTENT=01U{' ' * 166}0000{xml}"])
    return folder / "in.ntf"


@pytest.mark.parametrize("dtype", [np.float32, np.int16, np.uint8])
def test_every_pixel_type_of_sicd_gives_its_complex_values(tmp_path, slc, dtype):
    table = 10000 * (np.arange(256) / 255) ** 2
    index, phase = np.uint8(np.round(255 * np.sqrt(abs(slc) / 10000))), np.int64(np.angle(slc) * 128 / np.pi) % 256
    if dtype == np.uint8:
        image, slc = sicd(tmp_path, np.uint8([index, phase]), table), table[index] * np.exp(1j * np.pi * phase / 128)
    else:
        image = sicd(tmp_path, dtype([slc.real, slc.imag]))
    plain = write(tmp_path / "plain.tif", slc)
    assert_is_the_ship(only_ship(image)[0])
    split = {"frames": 3, "centroid": 0, "bandwidth": 1}
    run("SARSubapertures", {"input": plain, "azimuth": "columns", "out": tmp_path / "expected.tif", **split})
    run("SARSubapertures", {"input": image, "out": tmp_path / "frames.tif", **split})
    assert np.allclose(read(tmp_path / "frames.tif"), read(tmp_path / "expected.tif"), atol=0.1)


def test_sicd_gives_its_axes_and_resolutions_unless_options_do(tmp_path, slc):
    job = {"input": sicd(tmp_path, np.float32([slc.real, slc.imag])), "out": tmp_path / "map.tif"}
    log = run("SARResolvability", job)
    assert "azimuth along its columns" in log and "0.5 m in range and 0.9 m in azimuth" in log
    log = run("SARResolvability", {**job, "azimuth": "rows", "resolution": 2})
    assert "-azimuth says otherwise" in log and "2 m in range and 0.9 m in azimuth" in log


def test_a_swath_of_a_plain_image_is_refused(tmp_path, slc):
    job = {"input": write(tmp_path / "in.tif", slc), "out": tmp_path / "mask.tif", "swath": "IW2"}
    assert_refused("SARGMMDetection", job, "no swaths", tmp_path)


def test_sixty_four_bit_integers(tmp_path, slc):
    ship, _ = only_ship(write(tmp_path / "in.tif", np.int64(abs(slc)), UTM, 32631))
    assert_is_the_ship(ship)
    assert_lies_on_the_map(ship)


def test_sdataidx_picks_a_page_with_its_own_place(tmp_path, slc):
    write(tmp_path / "in.tif", abs(slc)[::-1], (0, 1, 0, 0, 0, -1), 32631)
    write(tmp_path / "in.tif", abs(slc), UTM, 32631, options=["APPEND_SUBDATASET=YES"])
    assert "several images" in only_ship(tmp_path / "in.tif")[1]
    ship, _ = only_ship(tmp_path / "in.tif?&sdataidx=1")
    assert_is_the_ship(ship)
    assert_lies_on_the_map(ship)


def own_formats(pixels):
    """The files of each format that OTB reads and GDAL does not. The first is the one to name."""
    floats, (rows, columns) = np.float32(abs(pixels)).tobytes(), pixels.shape
    parts = np.complex64(pixels).tobytes()
    return {
        "lum": {"a.lum": (struct.pack("<ii", columns, rows) + b"FLOL").ljust(4 * columns, b"\0") + floats},
        "bsq": {"a.hd": f"TYPE\nR4\nLABEL\nx\nCHANNELS\n1\nLINES\n{rows}\nCOLUMNS\n{columns}\nBITS PER PIXEL\n32\n"
                        "SENSCODAGE\nINTEL\n".encode(), "a.c1": floats},
        "rad": {"a.rad": f"NBCOLONNES {columns}\nNBLIGNES {rows}\nNBPLANS 1\nTYPECODAGE CR4\nSENSCODAGE INTEL\n"
                         "a.cr4\n".encode(), "a.cr4": parts},
        "onera": {"a.ent": b"#\n#\nFormat_valeurs_look= cmplx_real_4\n",
                  "a.dat": struct.pack("<ihh", 33554433, 0, columns).ljust(4 + 8 * columns, b"\0") + parts},
        "mstar": {"a.004": b"\n[PhoenixHeaderVer01.04]\nPhoenixHeaderLength= 00160\nnative_header_length= 0\n"
                           b"NumberOfColumns= 300\nNumberOfRows= 200\n[EndofPhoenixHeader]\n".ljust(160)
                           + np.array([abs(pixels), np.angle(pixels)], ">f4").tobytes()},
        "css": {"a.004": struct.pack(">iiiiii", 1, 0, 0, 0, 0, 0) + floats}}


# An ONERA file does not state its rows, so half of one is a smaller image.
@pytest.mark.parametrize("name, share", [(name, share) for name in ("lum", "bsq", "rad", "onera", "mstar", "css")
                                         for share in (1, 0.5, 0.001) if (name, share) != ("onera", 0.5)])
def test_a_file_that_only_otb_opens_is_read_or_refused(tmp_path, slc, name, share):
    files = own_formats(slc)[name]
    for file, content in files.items():
        (tmp_path / file).write_bytes(content[:int(share * len(content))] if len(content) > 1000 else content)
    result = attempt("SARGMMDetection", {"input": tmp_path / next(iter(files)), "outvec": tmp_path / "ships.csv"})
    if share == 1 and name != "css":
        assert result.returncode == 0, result.stdout
        assert_is_the_ship(*read_objects(tmp_path / "ships.csv"))
    else:
        assert result.returncode == 1 and len(failures(result.stdout)) == 1, result.stdout
