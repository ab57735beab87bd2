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
    Stations,
    Tiles,
    Waves,
    __version__,
    check,
    convert,
    findings,
    group,
    level_height,
    level_height_message,
    level_pressure,
    level_pressure_message,
    set_checksum,
    set_level_parameters,
    verify_checksum,
)
from gribforge._records import Axis, Coordinates, Finding, Neighbour, Readings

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
    "Readings",
    "Stations",
    "Tiles",
    "Waves",
    "__version__",
    "check",
    "convert",
    "findings",
    "group",
    "level_height",
    "level_height_message",
    "level_pressure",
    "level_pressure_message",
    "replace_eccodes",
    "set_checksum",
    "set_level_parameters",
    "verify_checksum",
    "write",
]
