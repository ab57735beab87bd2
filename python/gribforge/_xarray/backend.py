"""The entry point of `engine="gribforge"`. docs/xarray.md describes the arguments."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import DTypeLike
from xarray.backends import BackendEntrypoint

from .datasets import Builder
from .sources import source_of

_Path = str | os.PathLike[str]

_EXTENSIONS = {".grib", ".grib1", ".grib2", ".grb", ".grb1", ".grb2"}
_COMPRESSIONS = {".gz", ".bz2", ".xz", ".zst"}
_DECODERS = (
    "mask_and_scale",
    "decode_times",
    "decode_timedelta",
    "concat_characters",
    "use_cftime",
    "decode_coords",
)
# cfgrib's, for an index file, a lock and a cache that this engine does not need.
_IGNORED = ("indexpath", "lock", "cache_geo_coords")


@dataclass
class _Options:
    drop_variables: str | Iterable[str] | None = None
    filter_by_keys: Mapping[str, Any] | None = None
    read_keys: str | Iterable[str] | None = None
    time_dims: str | Iterable[str] = ("time", "step")
    extra_coords: Mapping[str, str] | None = None
    squeeze: bool = True
    errors: str = "warn"
    values_dtype: DTypeLike = np.float32
    dialect: str | None = None
    grid: _Path | Iterable[_Path] | None = None
    grid_unit: str | None = None
    decoders: dict[str, Any] = field(default_factory=dict, init=False)

    @classmethod
    def of(cls, given: dict[str, Any]) -> "_Options":
        own = [option.name for option in fields(cls) if option.init]
        if unknown := given.keys() - {*own, *_DECODERS, *_IGNORED}:
            words = f"the engine gribforge has no option {min(unknown)}, only {', '.join(own)}"
            raise TypeError(words)
        options = cls(**{name: given[name] for name in own if name in given})
        options.decoders = {name: given[name] for name in _DECODERS if given.get(name) is not None}
        options.drop_variables = _listed(options.drop_variables)
        if np.dtype(options.values_dtype) not in (np.float32, np.float64):
            raise ValueError("values_dtype takes float32 or float64")
        return options

    def for_scan(self) -> dict[str, Any]:
        filters = (self.filter_by_keys or {}).items()
        return {
            "filter_by_keys": [(key, _listed(wanted, none=[None])) for key, wanted in filters],
            "read_keys": _listed(self.read_keys),
            "time_dims": _listed(self.time_dims),
            "extra_coords": list((self.extra_coords or {}).items()),
            "drop_variables": self.drop_variables,
            "squeeze": bool(self.squeeze),
            "errors": self.errors,
            "dialect": self.dialect,
            "grid": [os.path.expanduser(path) for path in _listed(self.grid)],
            "grid_unit": self.grid_unit,
        }

    def builder(self) -> Builder:
        return Builder(self.values_dtype, _listed(self.drop_variables), self.decoders)


def _listed(items: Any, none: Iterable[None] = ()) -> list[Any]:
    if items is None:
        return list(none)
    is_single = isinstance(items, str) or not isinstance(items, Iterable)
    return [items] if is_single else list(items)


class GribforgeBackend(BackendEntrypoint):
    """Opens GRIB files lazily, with the names and coordinates of cfgrib."""

    description = "Open GRIB files, with their spectra and tiles, using gribforge"
    supports_groups = True
    # `decode_cf=False` turns off the decoders that are listed here.
    open_dataset_parameters = ("filename_or_obj", "drop_variables", *_DECODERS)

    def guess_can_open(self, filename_or_obj: Any) -> bool:
        if not isinstance(filename_or_obj, str | os.PathLike):
            return False
        stem, extension = os.path.splitext(os.fsdecode(filename_or_obj).lower())
        if extension in _COMPRESSIONS:
            extension = os.path.splitext(stem)[1]
        return extension in _EXTENSIONS

    def open_dataset(
        self, filename_or_obj: Any, *, group: str | None = None, **given: Any
    ) -> xr.Dataset:
        options = _Options.of(given)
        name = (group or "").strip("/") or None
        return options.builder().dataset(
            source_of(filename_or_obj).dataset(options.for_scan(), name)
        )

    def open_groups_as_dict(self, filename_or_obj: Any, **given: Any) -> dict[str, xr.Dataset]:
        options = _Options.of(given)
        builder, groups = options.builder(), source_of(filename_or_obj).groups(options.for_scan())
        return {f"/{name}": builder.dataset(plain, name) for name, plain in groups.items()}

    def open_datatree(self, filename_or_obj: Any, **given: Any) -> xr.DataTree:
        return xr.DataTree.from_dict(self.open_groups_as_dict(filename_or_obj, **given))
