"""The build backend (PEP 517): maturin's, with the `gribforge` command added to the wheel.

maturin builds an extension module or a program, but not both. A Python script as the command would
start many times more slowly, and with Python's handling of signals. So cargo links the native
command against the library that it has just compiled for the extension.
"""

import argparse
import base64
import hashlib
import json
import os
import stat
import subprocess
import zipfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import maturin
from maturin import (
    build_sdist,
    get_requires_for_build_editable,
    get_requires_for_build_sdist,
    get_requires_for_build_wheel,
    prepare_metadata_for_build_editable,
    prepare_metadata_for_build_wheel,
)

__all__ = [
    "build_editable",
    "build_sdist",
    "build_wheel",
    "get_requires_for_build_editable",
    "get_requires_for_build_sdist",
    "get_requires_for_build_wheel",
    "prepare_metadata_for_build_editable",
    "prepare_metadata_for_build_wheel",
]

Settings = Mapping[str, Any] | None

START_UP_HOOK = Path(__file__).with_name("gribforge_eccodes.pth")

os.environ["MATURIN_NO_MISSING_BUILD_BACKEND_WARNING"] = "1"


def build_wheel(
    wheel_directory: str, config_settings: Settings = None, metadata_directory: str | None = None
) -> str:
    command = build_command(config_settings)
    name = maturin.build_wheel(wheel_directory, config_settings, metadata_directory)
    complete(Path(wheel_directory, name), command)
    return name


def build_editable(
    wheel_directory: str, config_settings: Settings = None, metadata_directory: str | None = None
) -> str:
    command = build_command(config_settings)
    name = maturin.build_editable(wheel_directory, config_settings, metadata_directory)
    complete(Path(wheel_directory, name), command)
    return name


def build_command(settings: Settings) -> Path:
    """Builds the command with the options that maturin has for cargo, and returns its path."""
    parser = argparse.ArgumentParser(allow_abbrev=False)
    parser.add_argument("--profile", default="release")
    for option in ("--target", "--target-dir"):
        parser.add_argument(option)
    chosen, others = parser.parse_known_args(maturin.get_maturin_pep517_args(settings))
    if "--zig" in others:
        raise SystemExit("--zig would not apply to the command. Use `make wheel` instead.")

    # With both packages named, the dependencies get the features that they have under maturin.
    cargo = [os.environ.get("CARGO", "cargo"), "build", "--locked", "--bin=gribforge"]
    cargo += ["--package=gribforge", "--package=gribforge-python"]
    cargo += ["--message-format=json-render-diagnostics"]
    for option, value in vars(chosen).items():
        cargo += [f"--{option.replace('_', '-')}", value] if value else []
    try:
        reports = map(json.loads, subprocess.check_output(cargo).splitlines())
    except FileNotFoundError:
        raise SystemExit("Building gribforge needs Rust: see https://rustup.rs") from None
    return next(Path(report["executable"]) for report in reports if report.get("executable"))


def complete(wheel: Path, command: Path) -> None:
    """Adds the command and the start-up hook to a wheel, and lists them in its RECORD."""
    with zipfile.ZipFile(wheel) as archive:
        *files, (record, listed) = ((item, archive.read(item)) for item in record_last(archive))
    scripts = record.filename.replace(".dist-info/RECORD", ".data/scripts")
    for name, source, mode in (
        (f"{scripts}/gribforge", command, 0o755),
        (START_UP_HOOK.name, START_UP_HOOK, 0o644),
    ):
        item, content = zipfile.ZipInfo(name, record.date_time), source.read_bytes()
        item.external_attr = (stat.S_IFREG | mode) << 16
        files.insert(0, (item, content))
        digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
        listed = f"{name},sha256={digest},{len(content)}\n".encode() + listed
    with zipfile.ZipFile(wheel, "w") as archive:
        for item, content in [*files, (record, listed)]:
            archive.writestr(item, content, zipfile.ZIP_DEFLATED)


def record_last(archive: zipfile.ZipFile) -> list[zipfile.ZipInfo]:
    return sorted(archive.infolist(), key=lambda item: item.filename.endswith(".dist-info/RECORD"))
