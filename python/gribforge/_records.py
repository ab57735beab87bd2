"""The named tuples that the extension module returns."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

# The start-up hook may import this package before numpy can be found, or has been configured.
if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


class Axis(NamedTuple):
    """One dimension of a matrix. In code table 5.3, significance 1 is direction and 2 frequency."""

    significance: int
    coordinates: NDArray[np.float64]


class Coordinates(NamedTuple):
    """Where each of a field's values lies, in degrees."""

    latitudes: NDArray[np.float64]
    longitudes: NDArray[np.float64]


class Finding(NamedTuple):
    """Something wrong with a message. Unless it is a fault, the meaning of the message is plain."""

    text: str
    is_fault: bool


class Neighbour(NamedTuple):
    """A grid point near a place. `point` is its position among the field's values."""

    point: int
    latitude: float
    longitude: float
    distance_km: float


class Readings(NamedTuple):
    """The values at stations, and the grid point that each comes from or is closest to."""

    values: NDArray[np.float64]
    latitudes: NDArray[np.float64]
    longitudes: NDArray[np.float64]
    distances_km: NDArray[np.float64]
