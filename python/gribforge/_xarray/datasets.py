"""xarray's datasets from the plain data that Rust describes them with.

`xr.Dataset` and `xr.decode_cf` check and copy so much that they would take longer than reading a
file of many small groups. So the usual dataset is put together directly.
"""

from collections.abc import Collection, Hashable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
import xarray as xr
from numpy.typing import DTypeLike, NDArray
from xarray.indexes import Index, PandasIndex

from .._native import FieldStack
from .arrays import in_its_group, lazy_variable

if TYPE_CHECKING:
    from .._native import _PlainDataset

# Beyond this many seconds, nanoseconds overflow.
_MOST_SECONDS = 9.2e9


@dataclass
class Builder:
    values_dtype: DTypeLike
    dropped: Collection[str]
    decoders: dict[str, Any]
    """Those of xarray's arguments for decoding that the caller has given."""
    _indexes: dict[Hashable, PandasIndex] = field(default_factory=dict, init=False)

    def dataset(self, plain: "_PlainDataset", group: str | None = None) -> xr.Dataset:
        plain_variables, plain_coordinates, attributes = plain
        is_usual = all(value is True for value in self.decoders.values())
        variables: dict[Hashable, xr.Variable] = {
            name: lazy_variable(stack, dimensions, attrs, self.values_dtype, group)
            for name, dimensions, stack, attrs in plain_variables
        }
        sizes = {
            dimension: size
            for _, dimensions, stack, _ in plain_variables
            for dimension, size in zip(dimensions, stack.shape, strict=True)
        }
        coordinates: dict[Hashable, xr.Variable] = {}
        indexes: dict[Hashable, Index] = {}
        for name, dimensions, data, attrs in plain_coordinates:
            if name in self.dropped:
                continue
            if isinstance(data, FieldStack):
                coordinates[name] = lazy_variable(data, dimensions, attrs, np.float64, group)
                continue
            values = np.array(data, object) if isinstance(data, list) else data
            values, encoding = _decoded_times(values, attrs) if is_usual else (values, {})
            values = values.reshape([sizes[dimension] for dimension in dimensions])
            coordinates[name] = xr.Variable(dimensions, values, attrs, encoding, fastpath=True)
            if is_usual and dimensions == [name]:
                indexes[name] = index = self._index(name, values)
                coordinates.update(index.create_variables({name: coordinates[name]}))

        if is_usual:
            return xr.Dataset._construct_direct(
                variables | coordinates, set(coordinates), attrs=attributes, indexes=indexes
            )
        for variable in variables.values():
            names = [name for name, own in coordinates.items() if set(own.dims) <= {*variable.dims}]
            variable.attrs["coordinates"] = " ".join(map(str, names))
        decoded = xr.decode_cf(
            xr.Dataset(coordinates | variables, None, attributes), **self.decoders
        )
        return decoded._replace(
            {name: in_its_group(own) for name, own in decoded.variables.items()}
        )

    def _index(self, name: str, values: NDArray[Any]) -> PandasIndex:
        """The groups of a file mostly have the same rows and columns."""
        key = (name, values.dtype, tuple(values) if values.dtype == object else values.tobytes())
        if key not in self._indexes:
            self._indexes[key] = PandasIndex(values, name, values.dtype)
        return self._indexes[key]


def _decoded_times(
    values: NDArray[Any], attributes: dict[str, Any]
) -> tuple[NDArray[Any], dict[str, Any]]:
    """The values as times or periods if they are such, and their encoding out of the attributes."""
    if "calendar" in attributes:
        kind, seconds = "datetime64", values
    elif attributes.pop("dtype", None):
        kind, seconds = "timedelta64", np.rint(values * 3600)
    else:
        return values, {}
    encoding = {name: attributes.pop(name) for name in ("units", "calendar") if name in attributes}
    unit = "s" if (abs(seconds) > _MOST_SECONDS).any() else "ns"
    return seconds.astype(f"{kind}[s]").astype(f"{kind}[{unit}]"), encoding | {
        "dtype": values.dtype
    }
