#!/usr/bin/env python3
"""Regenerates THIRD-PARTY, the licences of all that the libraries and the command contain.

It needs cargo-about: cargo install cargo-about --locked --features cli
"""

import json
import subprocess
import textwrap
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SETTINGS = ROOT / "packaging/licences"
INTRODUCTION = """\
gribforge's libraries, command and Python package contain the works below, each under its own
licence. The crate openjpeg-sys contains OpenJPEG. Rust's standard library is under the MIT licence
or the Apache License 2.0, copyright the Rust Project Developers.

tools/third_party.py generates this file with cargo-about.
"""


def section(licence: str, works: list[str], text: str) -> str:
    listed = "".join(f"* {work}\n" for work in works)
    lines = (line.rstrip() for line in textwrap.dedent(text).strip("\n").splitlines())
    return f"\n{'=' * 100}\n{licence}, for:\n{listed}\n" + "\n".join(lines) + "\n"


def main() -> None:
    command = ["cargo", "about", "generate", "--locked", "--fail", "--format", "json"]
    command += ["--workspace", "--config", str(SETTINGS / "about.toml")]
    found = json.loads(subprocess.check_output(command, cwd=ROOT))
    sections = []
    for licence in found["licenses"]:
        crates = {f"{use['crate']['name']} {use['crate']['version']}" for use in licence["used_by"]}
        if works := sorted(crate for crate in crates if not crate.startswith("gribforge")):
            sections.append((works, section(licence["name"], works, licence["text"])))
    font = (SETTINGS / "noto-sans-mono.txt").read_text(encoding="utf-8")
    parts = [INTRODUCTION, *(text for _, text in sorted(sections))]
    parts.append(section("SIL Open Font License 1.1", ["the font Noto Sans Mono, in plots"], font))
    atlas = (SETTINGS / "world-atlas.txt").read_text(encoding="utf-8")
    parts.append(section("ISC License", ["the outlines of world-atlas, in plots"], atlas))
    (ROOT / "THIRD-PARTY").write_text("".join(parts), encoding="utf-8")


if __name__ == "__main__":
    main()
