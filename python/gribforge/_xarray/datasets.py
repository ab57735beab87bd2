"""xarray's datasets from the plain data that Rust describes them with."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import xarray as xr
from numpy.typing import DTypeLike

from .._native import FieldStack
from .arrays import GroupVariable, lazy_variable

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

    def dataset(self, plain: "_PlainDataset", group: str | None = None) -> xr.Dataset:
        plain_variables, plain_coordinates, attributes = plain
        variables = {
            name: lazy_variable(stack, dimensions, attrs, self.values_dtype)
            for name, dimensions, stack, attrs in plain_variables
        }
        sizes = {name: size for own in variables.values() for name, size in own.sizes.items()}
        coordinates = {}
        for name, dimensions, data, attrs in plain_coordinates:
            if isinstance(data, FieldStack):
                coordinates[name] = lazy_variable(data, dimensions, attrs, np.float64)
            else:
                values = np.array(data, object) if isinstance(data, list) else data
                values = values.reshape([sizes[dimension] for dimension in dimensions])
                coordinates[name] = xr.Variable(dimensions, values, attrs, fastpath=True)
        coordinates = {name: own for name, own in coordinates.items() if name not in self.dropped}

        # `decode_cf` takes longer than all the rest, so it is left to unusual requests.
        if all(value is True for value in self.decoders.values()):
            for coordinate in coordinates.values():
                _decode_time(coordinate)
            dataset = xr.Dataset(variables, coordinates, attributes)
        else:
            dataset = self._decoded(variables, coordinates, attributes)
        return dataset if group is None else _in_group(dataset, group)

    def _decoded(
        self,
        variables: dict[str, xr.Variable],
        coordinates: dict[str, xr.Variable],
        attributes: dict[str, Any],
    ) -> xr.Dataset:
        for variable in variables.values():
            variable.attrs["coordinates"] = " ".join(
                name for name, own in coordinates.items() if set(own.dims) <= set(variable.dims)
            )
        return xr.decode_cf(xr.Dataset(coordinates | variables, attrs=attributes), **self.decoders)


def _decode_time(coordinate: xr.Variable) -> None:
    attributes = coordinate.attrs
    if "calendar" in attributes:
        kind, seconds = "datetime64", coordinate.values
    elif attributes.pop("dtype", None):
        kind, seconds = "timedelta64", np.rint(coordinate.values * 3600)
    else:
        return
    encoding = {name: attributes.pop(name) for name in ("units", "calendar") if name in attributes}
    coordinate.encoding = {**encoding, "dtype": coordinate.dtype}
    unit = "s" if (abs(seconds) > _MOST_SECONDS).any() else "ns"
    coordinate.data = np.asarray(seconds).astype(f"{kind}[s]").astype(f"{kind}[{unit}]")


def _in_group(dataset: xr.Dataset, group: str) -> xr.Dataset:
    variables = dict(dataset.variables)
    for name, own in variables.items():
        if "preferred_chunks" in own.encoding:
            encoding = {**own.encoding, "group": group}
            variables[name] = GroupVariable(own.dims, own._data, own.attrs, encoding, fastpath=True)
    return dataset._replace(variables)
