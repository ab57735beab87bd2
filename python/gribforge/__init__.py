"""Reads and writes GRIB, with the keys and values of ecCodes."""

from gribforge._errors import GribError, GribWarning, KeyNotFoundError
from gribforge._native import Message, Reader, __version__

__all__ = ["GribError", "GribWarning", "KeyNotFoundError", "Message", "Reader", "__version__"]
