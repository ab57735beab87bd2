"""Putting the package `eccodes`, and all that is built on it, on this library.

The extension module has the whole C interface. `eccodes` asks the package `findlibs` for the path
of its library, so that one answer is changed. The variables that findlibs offers for this would
hide ECMWF's other libraries too, such as those of FDB and MIR.
"""

import importlib
import os
import sys

from gribforge import _native

# With this set, gribforge_eccodes.pth calls replace_eccodes() when Python starts.
VARIABLE = "GRIBFORGE_REPLACE_ECCODES"
LOADER = "gribapi.bindings"


def replace_eccodes() -> None:
    """Makes `eccodes`, cfgrib and earthkit use gribforge, here and in the processes started later.

    Call it before any of them is imported. Afterwards it raises RuntimeError.
    """
    loaded = getattr(sys.modules.get(LOADER), "library_path", _native.__file__)
    if loaded != _native.__file__:
        raise RuntimeError(
            f"it is too late to replace ecCodes, since the package eccodes has loaded {loaded}. "
            "Call gribforge.replace_eccodes() before importing eccodes, cfgrib or earthkit and "
            f"before opening a file with xarray, or start Python with {VARIABLE}=1"
        )
    os.environ[VARIABLE] = "1"
    if BeforeLoading not in sys.meta_path:
        sys.meta_path.insert(0, BeforeLoading)


class BeforeLoading:
    """An import hook that finds nothing, but acts just before `eccodes` loads its library."""

    @staticmethod
    def find_spec(name: str, path: object = None, target: object = None) -> None:
        if name != LOADER:
            return
        # Some releases of eccodes otherwise take the library in their own wheel.
        os.environ["ECCODES_PYTHON_USE_FINDLIBS"] = "1"
        findlibs = vars(importlib.import_module("findlibs"))
        find_other = findlibs["find"]

        def find(lib_name: str, *arguments: object, **named: object) -> object:
            if lib_name == "eccodes":
                return _native.__file__
            return find_other(lib_name, *arguments, **named)

        findlibs["find"] = find
