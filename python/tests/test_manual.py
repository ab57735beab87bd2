"""Runs the Python blocks of the manual. `make test-docs` runs the others."""

import os
import subprocess
import sys
from itertools import zip_longest
from pathlib import Path

import gribforge
import pytest
from fields import small

CHECKOUT = Path(__file__).resolve().parents[2]
sys.path.append(str(CHECKOUT / "tests/docs"))
from pages import blocks, pages  # noqa: E402


def scripts(page):
    """Each script and what it must print. A block that begins with an import starts a new one."""
    found, every = [], blocks(page)
    for block, after in zip_longest(every, every[1:]):
        if block.language == "python" and not block.marks:
            if block.code.startswith("import "):
                found.append(["", None])
            found[-1][0] += block.code
            if after and "output" in after.marks:
                found[-1][1] = after.code
    return found


@pytest.mark.parametrize("page", list(filter(scripts, pages(CHECKOUT))), ids=lambda page: page.name)
def test_page(page, tmp_path):
    forecast = [small(range(271, 277), shortName="2t")]
    forecast += [small(typeOfLevel="isobaricInhPa", level=level) for level in (500, 850)]
    gribforge.write(tmp_path / "forecast.grib2", forecast)
    for code, output in scripts(page):
        environment = os.environ | {"MPLBACKEND": "agg"}
        command = [sys.executable, "-c", code]
        printed = subprocess.check_output(command, cwd=tmp_path, env=environment, text=True)
        assert output in (None, printed)
    if page.name == "python.md":
        assert (tmp_path / "spectrum.png").read_bytes().startswith(b"\x89PNG")
        assert next(gribforge.open(tmp_path / "thawed.grib2"))["numberOfMissing"] == 3
