"""Reads and writes GRIB, with the keys and values of ecCodes.

>>> import gribforge
>>> for message in gribforge.open("forecast.grib2"):
...     print(message["shortName"], message.values.mean())

With the extra `xarray`, `xarray.open_dataset(path, engine="gribforge")` works too.
"""

from gribforge._eccodes import replace_eccodes
from gribforge._errors import GribError, GribWarning, KeyNotFoundError
from gribforge._files import open as open
from gribforge._files import write
from gribforge._native import (
    Matrix,
    Message,
    Reader,
    Tiles,
    Waves,
    __version__,
    check,
    convert,
    findings,
    group,
    level_height,
    level_pressure,
    set_checksum,
    verify_checksum,
)
from gribforge._records import Axis, Coordinates, Finding, Neighbour

# `open` is left out, so that `from gribforge import *` does not hide the built-in one.
__all__ = [
    "Axis",
    "Coordinates",
    "Finding",
    "GribError",
    "GribWarning",
    "KeyNotFoundError",
    "Matrix",
    "Message",
    "Neighbour",
    "Reader",
    "Tiles",
    "Waves",
    "__version__",
    "check",
    "convert",
    "findings",
    "group",
    "level_height",
    "level_pressure",
    "replace_eccodes",
    "set_checksum",
    "verify_checksum",
    "write",
]
