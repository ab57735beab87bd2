"""Brings the caller's arrays into the few forms that the extension module takes."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray


def doubles(values: ArrayLike) -> NDArray[np.float64]:
    """Contiguous doubles with NaN where `values` is masked, copied only if need be."""
    # Unlike np.asarray, this keeps the masks of a list of rows.
    array: np.ma.MaskedArray[Any, Any] = np.ma.asanyarray(values)
    if array.dtype.kind not in "biuf":
        raise TypeError(f"the array must hold real numbers, not {array.dtype}")
    plain = np.require(array.data, np.float64, ["C_CONTIGUOUS", "ALIGNED", "ENSUREARRAY"])
    return np.where(array.mask, np.nan, plain).copy("C") if np.ma.is_masked(array) else plain


def key_value(value: Any) -> object:
    """A plain number, string or bytes, or else a flat array of integers or doubles."""
    if isinstance(value, bytearray | memoryview):
        return bytes(value)
    array = np.ma.asanyarray(value)
    if array.ndim == 0 and np.ma.is_masked(array):
        return None
    if array.dtype.kind not in "biuf" or array.ndim > 1:
        raise TypeError(f"a key takes a number, a string, bytes or a flat array, not {value!r:.60}")
    is_integral = np.can_cast(array.dtype, np.int64) and not np.ma.is_masked(array)
    plain = np.array(array.data, np.int64) if is_integral else doubles(array)
    return plain.item() if plain.ndim == 0 else plain
