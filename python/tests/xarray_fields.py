"""Small fields for the tests of the xarray engine."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr
from gribforge import Message
from numpy.typing import ArrayLike

GRID = {
    "Ni": 4,
    "Nj": 3,
    "latitudeOfFirstGridPointInDegrees": 20,
    "latitudeOfLastGridPointInDegrees": 0,
    "longitudeOfFirstGridPointInDegrees": 0,
    "longitudeOfLastGridPointInDegrees": 30,
    "iDirectionIncrementInDegrees": 10,
    "jDirectionIncrementInDegrees": 10,
}
MARS: dict[str, Any] = {"setLocalDefinition": 1, "localDefinitionNumber": 1}
RAMP = np.arange(12.0).reshape(3, 4)


def field(values: ArrayLike = 0, sample: str = "regular_ll_sfc_grib2", **keys: Any) -> Message:
    """A field of 3 rows and 4 columns. For a number, its values are that number plus RAMP."""
    message = Message.sample(sample)
    for key, value in ({"dataDate": 20260301, "dataTime": 0} | GRID | keys).items():
        message[key] = value
    message["bitsPerValue"] = 24
    message.values = np.ravel(RAMP + values if np.ndim(values) == 0 else values)
    return message


def on_level(values: ArrayLike, name: str, level: int, **keys: Any) -> Message:
    return field(values, typeOfLevel="isobaricInhPa", level=level, shortName=name, **keys)


def joined(messages: Iterable[Message]) -> bytes:
    return b"".join(map(bytes, messages))


def written(path: Path, messages: Iterable[Message]) -> Path:
    path.write_bytes(joined(messages))
    return path


def opened(source: Any, **options: Any) -> xr.Dataset:
    source = joined(source) if isinstance(source, list) else source
    return xr.open_dataset(source, engine="gribforge", **options)


def groups_of(source: Any, **options: Any) -> dict[str, xr.Dataset]:
    source = joined(source) if isinstance(source, list) else source
    return xr.open_groups(source, engine="gribforge", **options)


def firsts(variable: xr.DataArray) -> Any:
    """The first value of each field, which says which field it is. Absent ones are None."""
    values = variable.isel(latitude=0, longitude=0).values.astype(object)
    return np.where(values != values, np.array(None), values).tolist()


def forecast(date: int = 20260301) -> list[Message]:
    """t and u on two levels at three steps, backwards. Their first values are in FORECAST_T."""
    return [
        on_level(offset + level + step, name, level, step=step, dataDate=date)
        for step in (12, 6, 0)
        for level in (500, 850)
        for name, offset in (("t", 0), ("u", 1000))
    ]


FORECAST_T = [[850, 500], [856, 506], [862, 512]]
