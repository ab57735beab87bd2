"""Messages for the tests."""

import gribforge
import numpy as np
from gribforge import Matrix, Message

POINTS = 6
DIRECTIONS = [15.0, 105.0, 195.0, 285.0]
FREQUENCIES = [0.0625, 0.125, 0.25]
# [frequency, direction, point], with land at the last point.
ENERGY = np.where(np.arange(POINTS) < 5, np.arange(1.0, 73).reshape(3, 4, POINTS), np.nan)


def small(values=(1, 2, 3, 4, 5, 6), **keys):
    """A field of 2 rows, at 60 and 58 N, and 3 columns, at 0, 2 and 4 E."""
    message = Message.sample("GRIB2")
    message.update(
        Ni=3,
        Nj=2,
        numberOfDataPoints=POINTS,
        latitudeOfLastGridPoint=58_000_000,
        longitudeOfLastGridPoint=4_000_000,
        bitsPerValue=24,
        values=values,
    )
    for key, value in keys.items():
        message[key] = value
    return message


def large(points=1_000_000):
    message = Message.sample("GRIB2")
    message.update(Ni=1000, Nj=points // 1000, numberOfDataPoints=points, bitsPerValue=16)
    message.values = np.sin(np.arange(points))
    return message


def spectrum(form="wmo"):
    return Matrix.pack_spectrum(
        small(), ENERGY, directions=DIRECTIONS, frequencies=FREQUENCIES, form=form
    )


def tiles(parameter, values, dialect="wmo"):
    """Two tiles with one attribute each."""
    header = {"discipline": 2, "parameterNumber": parameter, "dialect": dialect}
    header["productDefinitionTemplateNumber"] = 55

    def keys(tile):
        if dialect == "wmo":
            return {"NT": 2, "NUT": 2, "ITN": tile, "NAT": 1, "attributeOfTile": 1}
        counts = {"numberOfTiles": 2, "numberOfAttributes": 1, "attribute": 1}
        return counts | {"identificationNumberOfTile": tile, "identificationNumberOfAttribute": 1}

    return [small([values[tile - 1]] * POINTS, **header, **keys(tile)) for tile in (1, 2)]


def reread(messages):
    return list(gribforge.open(b"".join(map(bytes, messages))))
