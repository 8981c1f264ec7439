"""The launchers on an OTB from its makers' packages, for which a folder with a profile like theirs stands in."""
import os
import subprocess

import pytest

from harness import BUILD, ROOT, read_objects, write

# As OTB 9's: outside bash it takes its folder from $0, it uses source, prints a banner, and patches on first use.
PROFILE_9 = """\
if [ -n "$BASH" ]; then OTB_INSTALL_DIR=$(dirname "${BASH_SOURCE[0]}"); else OTB_INSTALL_DIR=$(dirname "$0"); fi
export GDAL_DATA="$OTB_INSTALL_DIR/share/gdal" PROJ_LIB="$OTB_INSTALL_DIR/share/proj"
[ -e "$OTB_INSTALL_DIR/patched" ] || source "$OTB_INSTALL_DIR/post_install.sh"
echo "**** OTB environment setup complete ****"
"""
PROFILE_8 = 'export GDAL_DATA="{otb}/share/gdal" PROJ_LIB="{otb}/share/proj"\n'
PROGRAM = '#!/bin/sh\necho "$GDAL_DATA|$PROJ_LIB"\nexec /usr/bin/otbApplicationLauncherCommandLine "$@"\n'


@pytest.mark.parametrize("profile, has_data", [(PROFILE_9, True), (PROFILE_9, False), (PROFILE_8, True)],
                         ids=["OTB 9", "OTB 9 on the system's GDAL", "OTB 8"])
def test_a_run_gets_the_data_of_otbs_gdal(tmp_path, sea, profile, has_data):
    otb, ours = tmp_path / "O T B", tmp_path / "ours"
    (otb / "bin").mkdir(parents=True)
    (otb / "otbenv.profile").write_text(profile.replace("{otb}", str(otb)))
    (otb / "post_install.sh").write_text('touch "$OTB_INSTALL_DIR/patched"\n')
    (otb / "bin/otbApplicationLauncherCommandLine").write_text(PROGRAM)
    (otb / "bin/otbApplicationLauncherCommandLine").chmod(0o755)
    if has_data:
        (otb / "share").symlink_to("/usr/share")
    ours.mkdir()
    (ours / "lib").symlink_to(BUILD / "lib")
    (tmp_path / "make.cmake").write_text(f"""
        include("{ROOT}/CMake/SARDetectionPlugin.cmake")
        set(SARDetection_OTB_PREFIX "{otb}")
        set(SARDetection_APPLICATION_DIR lib/otb/applications)
        sardetection_launcher(detect "otbApplicationLauncherCommandLine SARGMMDetection")""")
    subprocess.run(["cmake", "-P", tmp_path / "make.cmake"], cwd=ours, check=True)

    scene = write(tmp_path / "in.tif", sea, (500000, 10, 0, 4000000, 0, -10), 32631)
    result = subprocess.run([ours / "bin/detect", "-in", scene, "-outvec", tmp_path / "ships.gpkg"],
                            env={"PATH": os.defpath}, capture_output=True, text=True, check=True)
    assert result.stdout.splitlines()[0] == (f"{otb}/share/gdal|{otb}/share/proj" if has_data else "|")
    assert result.stderr == "" and not list(tmp_path.rglob("patched"))
    assert [round(each["lon"]) for each in read_objects(tmp_path / "ships.gpkg")] == [3, 3]


def test_the_qt_launchers_can_be_left_out(tmp_path):
    subprocess.run(["cmake", "-S", ROOT, "-B", tmp_path, "-DBUILD_TESTING=OFF", "-DSARDetection_QT_LAUNCHERS=OFF"],
                   capture_output=True, check=True)
    made = " ".join([*os.listdir(tmp_path / "bin"), *(path.read_text() for path in tmp_path.rglob("*install.cmake"))])
    assert "otbcli_SARGMMDetection" in made and "otbgui" not in made and "monteverdi" not in made
    assert (BUILD / "bin/otbgui_SARGMMDetection").exists()
