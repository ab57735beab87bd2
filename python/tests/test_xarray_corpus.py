"""Real files, if the folder `shared/corpus` is beside the checkout or GRIBFORGE_CORPUS names one.

The values of large files are compared only with GRIBFORGE_WHOLE_CORPUS=1, which takes minutes.
"""

import hashlib
import os
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import gribforge
import numpy as np
import pytest
import xarray as xr
from numpy.typing import NDArray
from xarray_fields import groups_of, opened

CORPUS = Path(os.environ.get("GRIBFORGE_CORPUS", Path(__file__).parents[3] / "shared/corpus"))
FILES = sorted(path for path in CORPUS.glob("*/*") if path.is_file())
MOST_VALUES = 130_000_000 if os.environ.get("GRIBFORGE_WHOLE_CORPUS") else 1_000_000
GRID_DIMENSIONS = {"latitude", "longitude", "y", "x", "values"}
# Its increment contradicts its corners, and ecCodes follows the increment.
MISPLACED_BY_ECCODES = {"regular_ll_wrong_increment.grib"}

pytestmark = [
    pytest.mark.parametrize("path", FILES, ids=lambda path: str(path.relative_to(CORPUS))),
    pytest.mark.filterwarnings("ignore"),
]


def digest(values: NDArray[Any]) -> bytes:
    """The same for the same values in any order."""
    present = np.sort(values[~np.isnan(values)].astype(np.float32)) + np.float32(0)
    return hashlib.sha1(present.tobytes()).digest()


def fields_of(variable: xr.DataArray) -> Iterator[NDArray[Any]]:
    """Each field that has any value, as a flat array."""
    others = [name for name in variable.dims if name not in GRID_DIMENSIONS]
    values = variable.compute().transpose(*others, ...).values
    values = values.reshape(int(np.prod(values.shape[: len(others)])), -1)
    yield from values[~np.isnan(values).all(axis=1)]


def offsets_of(variable: xr.DataArray) -> list[int]:
    """Where its fields are in the file, from what it would be pickled as."""
    array: Any = variable.variable._data
    while not hasattr(array, "stack"):
        array = array.array
    cells = np.frombuffer(array.stack.__getnewargs__()[1][3], "<u8")
    assert len(set(cells[::5])) == len(cells[::5])
    return list(cells[1::5])


def test_every_message_is_found_once(path: Path) -> None:
    variables = [own for group in groups_of(path, cache=False).values() for own in group.values()]
    by_offset: dict[int, list[gribforge.Message]] = {}
    for message in gribforge.Reader(path):
        by_offset.setdefault(message["offset"], []).append(message)
    found = Counter(offset for variable in variables for offset in offsets_of(variable))
    assert found == {offset: len(fields) for offset, fields in by_offset.items()}

    for variable in variables:
        if variable.size <= MOST_VALUES and variable.name != "efth":
            offsets = set(offsets_of(variable))
            stored = [field.values for offset in offsets for field in by_offset[offset]]
            expected = Counter(digest(values) for values in stored if not np.isnan(values).all())
            actual = Counter(map(digest, fields_of(variable)))
            # The fields of one message may belong to several variables.
            is_whole = len(stored) == len(offsets_of(variable))
            assert actual == expected if is_whole else actual <= expected


def by_cfgrib(path: Path) -> xr.Dataset:
    import eccodes

    assert "eccodeslib" in eccodes.codes_get_library_path()
    if max(message["numberOfPoints"] for message in gribforge.Reader(path)) > MOST_VALUES:
        pytest.skip("it is large")
    try:
        dataset = xr.open_dataset(path, engine="cfgrib", indexpath="", errors="raise")
    except Exception:
        pytest.skip("cfgrib does not open it")
    if any(variable.size > MOST_VALUES for variable in dataset.values()):
        pytest.skip("it is large")
    return dataset


def assert_has_attributes(ours: dict[Any, Any], theirs: dict[Any, Any]) -> None:
    theirs = {name: value for name, value in theirs.items() if name != "history"}
    np.testing.assert_equal({name: ours.get(name) for name in theirs}, theirs)


def as_stored(variable: xr.Variable, alternates: bool) -> xr.Variable:
    """The rows and columns in one dimension, as cfgrib has them for some projections."""
    values = variable.values.copy()
    if alternates:
        values[..., 1::2, :] = values[..., 1::2, ::-1]
    return xr.Variable([*variable.dims[:-2], "values"], values.reshape(*values.shape[:-2], -1))


def test_it_is_what_cfgrib_gives(path: Path) -> None:
    theirs, ours = by_cfgrib(path), opened(path)
    assert_has_attributes(ours.attrs, theirs.attrs)
    if "efth" in ours:
        logarithms = theirs.d2fd.values[theirs.d2fd.notnull()]
        densities = ours.efth.values[ours.efth > 0] * 180 / np.pi
        np.testing.assert_allclose(np.sort(densities), 10 ** np.sort(logarithms), rtol=1e-5)
        theirs = theirs.drop_vars(["d2fd", "directionNumber", "frequencyNumber"])

    for name, variable in theirs.items():
        if name not in ours or set(ours[name].dims) - GRID_DIMENSIONS - set(variable.dims):
            # cfgrib has kept only some of the fields.
            namesakes = [ours[own] for own in ours if str(own).startswith(str(name))]
            kept = {field.tobytes() for own in namesakes for field in fields_of(own.fillna(-9e9))}
            assert {field.tobytes() for field in fields_of(variable.fillna(-9e9))} < kept | {b""}
            theirs = theirs.drop_vars(name)

    first = next(gribforge.Reader(path))
    for name, expected in theirs.variables.items():
        actual = ours.variables[name]
        assert_has_attributes(actual.attrs, expected.attrs)
        if "values" in expected.dims and "x" in actual.dims:
            # cfgrib leaves alternating rows as they are, but gives them coordinates that don't.
            alternates = first.get("alternativeRowScanning")
            actual = as_stored(actual, name in theirs.data_vars and alternates)
        elif name in theirs.data_vars and first.get("jPointsAreConsecutive"):
            # cfgrib cuts the values into rows, although they are stored by columns.
            actual = actual.copy(data=actual.values.swapaxes(-1, -2).reshape(actual.shape))
        assert actual.dims == expected.dims
        if expected.dtype == object:
            assert str(actual.values) == expected.item().isoformat()
        elif name not in ("latitude", "longitude"):
            np.testing.assert_array_equal(actual.values, expected.values, strict=True)
        elif path.name not in MISPLACED_BY_ECCODES:
            # ecCodes rounds rotated coordinates to single precision.
            np.testing.assert_allclose(actual, expected, rtol=0, atol=2e-5)
