"""Runs the code blocks of one page in order, in one shell, as a reader would."""

import os
import re
import shlex
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path

from pages import Block

# A fragment goes in place of @. The C one fails if any call in it has failed.
PROGRAMS = {
    "c": """#include <eccodes.h>
int main(void) {
@
    const char *failure = gribforge_last_error();
    return failure && *failure && fputs(failure, stderr);
}
""",
    "fortran": "program fragment\nuse gribforge\nimplicit none\n@\nend program\n",
    "rust": "fn main() -> Result<(), Box<dyn std::error::Error>> {\n@\nOk(())\n}\n",
}
COMPILERS = {
    "c": "cc -x c fragment.txt $(pkg-config --cflags --libs gribforge)",
    "fortran": "gfortran -fopenmp -ffree-form -x f95 fragment.txt"
    " $(pkg-config --cflags --libs gribforge_f90)",
    "rust": "rustc --edition 2024 -D warnings fragment.txt -L target/release/deps"
    " --extern gribforge=target/release/libgribforge.rlib",
}
STRICT_FLAGS = {
    "cc": "-std=c99 -Wall -Wextra -pedantic -Werror",
    "gfortran": "-std=f2008 -Wall -Wextra -Wno-unused-dummy-argument -fcheck=bounds -Werror",
}
MARKS = {"file", "output", "fails", "excerpt", "skip"}
# These would take minutes or use the network.
SLOW = re.compile(r"\b(cargo|pip|make (bench|dist|test|wheel)|tests/peer/run)\b")
# Nothing runs these here. `cargo test --lib structure` applies the diffs, and `make test-python`
# runs the Python.
INERT_LANGUAGES = {"text", "diff", "python"}


@dataclass(frozen=True)
class Build:
    checkout: Path
    cargo_output: Path
    prefix: Path


def is_run(block: Block) -> bool:
    return block.language in {"sh", *PROGRAMS} and block.marks.keys() <= {"fails"}


def static_faults(block: Block, checkout: Path) -> list[str]:
    """What can be found wrong with a block without running it."""
    faults = [f"the mark {mark} is unknown" for mark in block.marks.keys() - MARKS]
    if not (block.marks or is_run(block) or block.language in INERT_LANGUAGES):
        faults.append(f"nothing tests this block of {block.language}")
    if is_run(block) and (slow := SLOW.search(block.code)):
        faults.append(f'`{slow[0]}` is too slow to run here, so mark the block skip="the reason"')
    if block.marks.get("skip") == "":
        faults.append("skip needs a reason")
    if "excerpt" in block.marks:
        source = "".join((checkout / block.marks["excerpt"]).read_text().split())
        if "".join(block.code.split()) not in source:
            faults.append(f"{block.marks['excerpt']} does not have this text")
    if "skip" in block.marks and block.language == "sh":
        makefiles = [checkout / "Makefile", *checkout.glob("*/*.mk")]
        targets = re.findall(r"(?m)^([\w-]+):", "".join(file.read_text() for file in makefiles))
        words = " ".join(re.findall(r"(?m)^make ([a-z\d -]+)", block.code)).split()
        faults += [f"make has no target {word}" for word in words if word not in targets]
        paths = re.findall(r"(?<![\w/])(?:tests|tools|benches|fortran)/[\w/.-]+", block.code)
        faults += [f"{path} does not exist" for path in paths if not (checkout / path).exists()]
    return [f"{block.place}: {fault}" for fault in faults]


def script_of(block: Block) -> str:
    def saved(name: str, text: str) -> str:
        folder = f"mkdir -p {shlex.quote(str(Path(name).parent))}"
        return f"{folder}; printf %s {shlex.quote(text)} >{shlex.quote(name)}"

    if "file" in block.marks:
        return saved(block.marks["file"], block.code)
    if not is_run(block):
        return ":"
    script = block.code
    if block.language != "sh":
        program = saved("fragment.txt", PROGRAMS[block.language].replace("@", block.code))
        script = f"{program}\n{COMPILERS[block.language]} -o fragment\n./fragment"
    if "fails" in block.marks:
        return f"if (\n{script}\n); then echo 'this was meant to fail'; exit 1; fi"
    return script


def furnish(home: Path, build: Build, installs: bool) -> dict[str, str]:
    """Makes a reader's folder, and returns the reader's environment."""
    work, wrappers, prefix = home / "work", home / "wrappers", home / "gribforge"
    (work / "target").mkdir(parents=True)
    (work / "target/release").symlink_to(build.cargo_output)
    for examples in ("c-examples", "fortran"):
        (work / examples).symlink_to(build.prefix / "share/doc/gribforge" / examples)
    shutil.copy(build.prefix / "forecast.grib2", work)

    wrappers.mkdir()
    commands = {name: f"{shutil.which(name)} {flags}" for name, flags in STRICT_FLAGS.items()}
    # These two need the real home, for the Rust toolchain. CMake passes make a Makefile of its own.
    real = f"env HOME={shlex.quote(str(Path.home()))} PATH={shlex.quote(os.environ['PATH'])}"
    commands["rustc"] = f"{real} rustc"
    commands["make"] = f"{real} make $([ -e Makefile ] || echo -C {build.checkout})"
    for name, command in commands.items():
        (wrappers / name).write_text(f'#!/bin/sh\nexec {command} "$@"\n')
        (wrappers / name).chmod(0o755)

    site = ("ECCODES_", "GRIB_", "GRIBFORGE_", "PKG_CONFIG_PATH", "LD_LIBRARY_PATH")
    environment = {name: text for name, text in os.environ.items() if not name.startswith(site)}
    environment |= {"HOME": str(home), "PATH": f"{wrappers}:{os.environ['PATH']}"}
    # A page that installs gribforge must also say how to find it.
    if not installs:
        prefix.symlink_to(build.prefix)
        environment["PATH"] = f"{prefix}/bin:{environment['PATH']}"
        environment["PKG_CONFIG_PATH"] = f"{prefix}/lib/pkgconfig"
    return environment


def run(blocks: list[Block], home: Path, build: Build) -> list[str]:
    """Runs the blocks until one fails, and compares what they print with the `output` blocks."""
    installs = any(is_run(block) and "make install" in block.code for block in blocks)
    environment = furnish(home, build, installs)
    logs = [home / f"{number}.log" for number in range(len(blocks))]
    steps = zip(blocks, logs, strict=True)
    script = "\n".join(f"{{ {script_of(block)}\n}} >{log} 2>&1" for block, log in steps)
    shell = ["timeout", "60", "bash", "-euo", "pipefail", "-c", script]
    ended = subprocess.run(shell, cwd=home / "work", env=environment, stdin=subprocess.DEVNULL)
    printed = [log.read_text() for log in logs if log.exists()]
    if ended.returncode:
        place = blocks[max(len(printed) - 1, 0)].place
        return [f"{place}: exit status {ended.returncode}\n{''.join(printed[-1:])}"]
    return [
        f"{block.place}: the real output is\n{output}"
        for before, block, output in zip(blocks, blocks[1:], printed, strict=False)
        if "output" in block.marks
        and before.language != "python"
        and block.code.split() != output.split()
    ]
