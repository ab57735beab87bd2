"""What is installed: the command, the licences and the types."""

import importlib.metadata
import os
import signal
import subprocess
import sys
from pathlib import Path

import gribforge
import pytest
from fields import large, small

COMMAND = Path(sys.executable).with_name("gribforge")
from_wheel = pytest.mark.skipif(
    "site-packages" not in gribforge.__file__, reason="`make python-dev` installs no wheel"
)


def test_the_stubs_agree_with_the_extension(tmp_path):
    command = [sys.executable, "-m", "mypy.stubtest", "gribforge._native", "--allowlist=allowed"]
    (tmp_path / "allowed").write_text("gribforge._native.__all__")
    ended = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert ended.returncode == 0, ended.stdout


@from_wheel
def test_the_wheel_has_its_types_and_licences_and_nothing_else():
    files = {str(file): file for file in importlib.metadata.files("gribforge")}
    assert {"gribforge/py.typed", "gribforge/_native.pyi"} <= files.keys()
    assert not any(name.endswith(".rs") or "test" in name for name in files)
    licences = {file.name: file.read_text() for name, file in files.items() if "licenses/" in name}
    assert licences.keys() == {"LICENSE", "NOTICE", "THIRD-PARTY"}
    assert "\n* pyo3 " in licences["THIRD-PARTY"] and "\n* numpy " in licences["THIRD-PARTY"]


@from_wheel
def test_the_command_is_a_native_program_of_the_same_version():
    assert COMMAND.read_bytes().startswith(b"\x7fELF")
    version = subprocess.check_output([COMMAND, "--version"], env={}, text=True)
    assert version == f"gribforge {gribforge.__version__}\n"


@from_wheel
def test_the_command_in_a_pipeline():
    command = [COMMAND, "get", "-p", "max", "-"]
    assert subprocess.check_output(command, input=bytes(small())) == b"6\n"
    assert subprocess.run(command, input=bytes(small())[:-9], capture_output=True).returncode > 0

    reading, writing = os.pipe()
    os.close(reading)
    command = [COMMAND, "copy", "-", "-"]
    ended = subprocess.run(command, input=bytes(small()), stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (ended.returncode, ended.stderr) == (128 + signal.SIGPIPE, b"")


@from_wheel
def test_a_signal_ends_the_command_and_leaves_no_unfinished_file(tmp_path):
    with subprocess.Popen([COMMAND, "copy", "-", tmp_path / "x"], stdin=subprocess.PIPE) as copy:
        # This is more than the pipe holds, so the command has begun when it has been written.
        gribforge.write(copy.stdin, [large(100_000)] * 3)
        copy.terminate()
        assert copy.wait(60) == -signal.SIGTERM
    assert not list(tmp_path.iterdir())
