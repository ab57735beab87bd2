"""Variables whose values are read when they are needed."""

from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import DTypeLike, NDArray
from xarray.backends import BackendArray
from xarray.core import indexing

from .._native import FieldStack


class FieldArray(BackendArray):
    """A stack of fields, with the dimensions of a spectrum moved behind those of the grid."""

    def __init__(self, stack: FieldStack, dtype: DTypeLike) -> None:
        fields, bins, grid = stack.ranks
        axes = list(range(fields + bins + grid))
        self.stack = stack
        self.order = axes[:fields] + axes[fields + bins :] + axes[fields : fields + bins]
        self.shape = tuple(stack.shape[axis] for axis in self.order)
        self.dtype = np.dtype(dtype)

    def __getitem__(self, key: indexing.ExplicitIndexer) -> Any:
        if not isinstance(key, indexing.VectorizedIndexer):
            # xarray's adapter fails on an empty slice that runs backwards.
            parts = zip(key.tuple, self.shape, strict=True)
            key = type(key)(tuple(slice(0) if _is_empty(*part) else part[0] for part in parts))
        support = indexing.IndexingSupport.OUTER
        return indexing.explicit_indexing_adapter(key, self.shape, support, self._read)

    def _read(self, key: tuple[Any, ...]) -> NDArray[Any]:
        selected: list[NDArray[np.uintp] | None] = [None] * len(key)
        shape = self.stack.shape
        for axis, size, part in zip(self.order, self.shape, key, strict=True):
            if not isinstance(part, slice) or part.indices(size) != (0, size, 1):
                selected[axis] = indexes = np.arange(size, dtype=np.uintp)[part].reshape(-1)
                shape[axis] = len(indexes)
        values = np.empty(shape, self.dtype)
        self.stack.read(selected, values.reshape(-1))
        single = [n for n, part in enumerate(key) if isinstance(part, int | np.integer)]
        return values.transpose(self.order).squeeze(tuple(single))


def _is_empty(part: Any, size: int) -> bool:
    return isinstance(part, slice) and not range(size)[part]


class GroupVariable(xr.Variable):
    """A variable whose Dask array is named after its group too.

    `xr.open_groups` names an array after the file and the variable only. Dask would then take the
    variables of one name in different groups for the same, and compute only one of them.
    """

    __slots__ = ()

    def chunk(self, *arguments: Any, **options: Any) -> Any:
        naming, group = options.get("from_array_kwargs") or {}, self.encoding.get("group")
        if naming.get("name") and group:
            options["from_array_kwargs"] = {**naming, "name": f"{group}-{naming['name']}"}
        plain = xr.Variable(self.dims, self._data, self.attrs, self.encoding, fastpath=True)
        return plain.chunk(*arguments, **options)


def lazy_variable(
    stack: FieldStack,
    dimensions: list[str],
    attributes: dict[str, Any],
    dtype: DTypeLike,
    group: str | None,
) -> xr.Variable:
    """Its preferred chunks are whole fields, or whole spectra."""
    array = FieldArray(stack, dtype)
    names = tuple(dimensions[axis] for axis in array.order)
    fields = stack.ranks[0]
    chunks = dict(zip(names, (1,) * fields + array.shape[fields:], strict=True))
    encoding = {"preferred_chunks": chunks, "dtype": array.dtype}
    data = indexing.LazilyIndexedArray(array)
    if group is None:
        return xr.Variable(names, data, attributes, encoding, fastpath=True)
    return GroupVariable(names, data, attributes, encoding | {"group": group}, fastpath=True)


def in_its_group(variable: xr.Variable) -> xr.Variable:
    """Makes a `GroupVariable` again of one that has been decoded."""
    if "group" not in variable.encoding:
        return variable
    parts = variable.dims, variable._data, variable.attrs, variable.encoding
    return GroupVariable(*parts, fastpath=True)
