"""The packages eccodes, cfgrib and earthkit on this library. Each needs a new process."""

import os
import subprocess
import sys
from pathlib import Path

import gribforge
import pytest
from fields import ENERGY, small, spectrum, tiles

WARNING = "gribforge: warning: cfgrib"
REPLACE = "import gribforge; gribforge.replace_eccodes()\n"
CHECK = (
    "import eccodes, gribforge; assert 'gribforge/_native' in eccodes.codes_get_library_path()\n"
)


@pytest.fixture
def run(tmp_path):
    def run(script, status=0, **variables):
        paths = {"HOME": str(tmp_path), "PYTHONPATH": str(Path(__file__).parent)}
        ended = subprocess.run(
            [sys.executable, "-c", script],
            cwd=tmp_path,
            env=os.environ | paths | variables,
            capture_output=True,
            text=True,
        )
        assert ended.returncode == status, ended.stderr
        return ended.stderr

    return run


def test_the_call_moves_eccodes_cfgrib_earthkit_and_child_processes(run, tmp_path):
    gribforge.write(tmp_path / "t.grib", small(shortName="2t"))
    script = f"""
import subprocess, sys, cfgrib, earthkit.data, findlibs
with open("t.grib", "rb") as file:
    assert eccodes.codes_get(eccodes.codes_grib_new_from_file(file), "dialect") == "wmo"
assert cfgrib.open_dataset("t.grib").t2m.values.tolist() == [[1, 2, 3], [4, 5, 6]]
fields = earthkit.data.from_source("file", "t.grib").to_fieldlist()
assert fields[0].metadata("dialect") == "wmo" and fields.to_numpy().sum() == 21
assert fields[0].geography.latlons()[0].ravel()[-1] == 58
assert fields.to_xarray()["2t"].sum() == 21
assert "eckitlib" in findlibs.find("eckit")
subprocess.run([sys.executable, "-c", {CHECK!r}], check=True)
gribforge.replace_eccodes()
"""
    assert WARNING not in run(REPLACE + CHECK + script)


def test_the_variable_does_the_same(run):
    run("import sys; assert 'numpy' not in sys.modules\n" + CHECK, GRIBFORGE_REPLACE_ECCODES="1")


def test_installing_the_package_changes_nothing_and_a_late_call_fails(run):
    assert "RuntimeError: it is too late" in run("import gribforge, eccodes\n" + REPLACE, status=1)


def test_cfgrib_has_every_bin_of_template_4_50(run, tmp_path):
    for form in ("matrix", "wave"):
        gribforge.write(tmp_path / form, reversed(spectrum(form).messages))
    script = """
import cfgrib, numpy
from fields import DIRECTIONS, ENERGY, FREQUENCIES
for form in ("matrix", "wave"):
    [energy] = cfgrib.open_dataset(form).data_vars.values()
    assert list(energy.directionNumber) == DIRECTIONS
    assert list(energy.frequencyNumber) == FREQUENCIES
    energy = energy.transpose("frequencyNumber", "directionNumber", ...)
    numpy.testing.assert_array_equal(energy.values.reshape(3, 4, 6), ENERGY)
"""
    assert WARNING not in run(REPLACE + script)


def test_cfgrib_gets_one_warning_for_each_kind_that_it_merges(run, tmp_path):
    waves = spectrum().waves()
    files = {
        "tiles": tiles(2, [280, 284]),
        "matrix": gribforge.Matrix.pack(
            small(), ENERGY, (1, [0, 1, 2, 3]), (3, [1, 2, 3])
        ).messages,
        "wave quantities": [waves.message(name, "wave") for name in ("m0", "m1")],
    }
    for name, messages in files.items():
        gribforge.write(tmp_path / name, messages)
    script = f"import cfgrib\nfor name in {list(files)}: cfgrib.open_dataset(name)"
    # The second time, cfgrib reads the index files that it has written.
    for _ in range(2):
        warnings = [line for line in run(REPLACE + script).splitlines() if WARNING in line]
        assert [name in line for name, line in zip(files, warnings, strict=True)] == [True] * 3
