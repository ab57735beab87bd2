"""Compares `gribforge stations` with ecCodes' nearest points, and its interpolation with SciPy's.

Usage: compare_stations.py LIBRARY
"""

import csv
import subprocess
import sys
import tempfile
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np
from tally import Tally

eccodes, interpolate, spatial = map(
    import_module, ["eccodes", "scipy.interpolate", "scipy.spatial"]
)

COMMAND = Path(sys.argv[1]).resolve().with_name("gribforge")
FOLDER = tempfile.TemporaryDirectory()
CHANCE = np.random.default_rng(16)
PLACES = 150

# The keys that make regional grids of the sample GRIB2.
CORNER = {"scanningMode": 64, "latitudeOfFirstGridPointInDegrees": 40.0}
MAP = CORNER | {"Nx": 16, "Ny": 31, "DxInMetres": 9e4, "DyInMetres": 7e4, "LaDInDegrees": 60.0}
REGIONS: list[dict[str, Any]] = [
    {},
    {"gridType": "polar_stereographic"} | MAP,
    {"gridType": "lambert", "Latin1InDegrees": 30.0, "Latin2InDegrees": 60.0} | MAP,
    {"gridType": "rotated_ll", "latitudeOfSouthernPoleInDegrees": -70.0},
]
GLOBAL_SAMPLES = ["regular_gg_sfc_grib1", "reduced_gg_pl_32_grib2"]


def written(name: str, *handles: Any) -> Path:
    path = Path(FOLDER.name, name)
    path.write_bytes(b"".join(map(eccodes.codes_get_message, handles)))
    return path


def filled(handle: Any, values: Any, **keys: Any) -> Any:
    """A copy of the message with these keys and values, where NaN is missing."""
    handle = eccodes.codes_clone(handle)
    keys |= {"bitsPerValue": 24, "bitmapPresent": int(np.isnan(values).any())}
    for key, value in keys.items():
        eccodes.codes_set(handle, key, value)
    eccodes.codes_set_values(handle, np.nan_to_num(values, nan=9999))
    return handle


def stations(places: Any, file: Path, *flags: str | Path) -> dict[str, Any]:
    listed = "lat,lon\n" + "".join(f"{north:.17g},{east:.17g}\n" for north, east in places)
    command = [COMMAND, "stations", *flags, "-", file]
    table = subprocess.run(command, input=listed, capture_output=True, text=True, check=True).stdout
    rows = list(csv.DictReader(table.splitlines()))
    return {
        key: np.array([float(row[key] or "nan") for row in rows]) for key in ("value", "distance")
    }


def vectors(places: Any) -> Any:
    north, east = np.radians(places).T
    return np.c_[np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)]


def points_of(handle: Any) -> Any:
    return np.c_[tuple(eccodes.codes_get_array(handle, key) for key in ("latitudes", "longitudes"))]


def agree(tally: Tally, kind: str, case: str, ours: Any, theirs: Any, tolerance: float) -> None:
    for place, (found, wanted) in enumerate(zip(ours, theirs, strict=True)):
        same = abs(found - wanted) <= tolerance
        tally.check(kind, f"{case}, place {place}", wanted if same else found, wanted)


def compare_nearest(tally: Tally, header: Any) -> None:
    points, sample = points_of(header), eccodes.codes_get(header, "gridType")
    values = CHANCE.uniform(0, 100, len(points))
    if "gg" in sample:
        places = np.c_[CHANCE.uniform(-87, 87, PLACES), CHANCE.uniform(-180, 180, PLACES)]
    else:
        # Between a few of the grid's points.
        x, y, z = vectors(points)[CHANCE.integers(0, len(points), (PLACES, 6))].sum(axis=1).T
        places = np.degrees(np.c_[np.arctan2(z, np.hypot(x, y)), np.arctan2(y, x)])
    field = filled(header, values)
    ours = stations(places, written("field", field))
    around = (eccodes.codes_grib_find_nearest(field, *place, npoints=4) for place in places)
    theirs = [min(four, key=lambda one: one.distance) for four in around]
    agree(tally, "nearest value", sample, ours["value"], [one.value for one in theirs], 1e-6)
    agree(tally, "distance", sample, ours["distance"], [one.distance for one in theirs], 2e-3)

    is_sea = CHANCE.random(len(points)) < 0.05
    coast = written("coast", filled(header, np.where(is_sea, values, np.nan)))
    _, closest = spatial.KDTree(vectors(points[is_sea])).query(vectors(places))
    ours = stations(places, coast, "--method", "nearest-valid")
    agree(tally, "nearest with a value", sample, ours["value"], values[is_sea][closest], 1e-4)


def compare_bilinear(tally: Tally) -> None:
    values = CHANCE.uniform(0, 100, (31, 16))
    field = filled(eccodes.codes_grib_new_from_samples("GRIB2"), values.ravel())
    places = np.c_[CHANCE.uniform(0, 60, PLACES), CHANCE.uniform(0, 30, PLACES)]
    axes = (np.linspace(60, 0, 31), np.linspace(0, 30, 16))
    ours = stations(places, written("field", field), "--interpolate")["value"]
    agree(tally, "bilinear", "lat/lon", ours, interpolate.interpn(axes, values, places), 1e-4)


def compare_triangles(tally: Tally) -> None:
    """The mesh is so small, at the equator and the date line, that its degrees are a plane."""
    rows, columns = np.mgrid[-20:20, -20:20].reshape(2, -1)
    points = (np.c_[rows, columns] + CHANCE.uniform(-0.4, 0.4, (1600, 2))) / 200 + (0, 180)
    values = CHANCE.uniform(0, 100, len(points))
    header = eccodes.codes_grib_new_from_samples("GRIB2")
    eccodes.codes_set(header, "gridDefinitionTemplateNumber", 101)
    angles = [
        filled(header, points[:, axis], parameterCategory=191, parameterNumber=axis + 1)
        for axis in (0, 1)
    ]
    points = np.c_[tuple(map(eccodes.codes_get_values, angles))]
    places = CHANCE.uniform(-0.09, 0.09, (PLACES, 2)) + (0, 180)
    flags = ["--interpolate", "--grid", written("grid", *angles)]
    ours = stations(places, written("field", filled(header, values)), *flags)["value"]
    agree(tally, "triangles", "mesh", ours, interpolate.griddata(points, values, places), 1e-3)


def main() -> int:
    tally = Tally()
    for sample in GLOBAL_SAMPLES:
        compare_nearest(tally, eccodes.codes_grib_new_from_samples(sample))
    for keys in REGIONS:
        compare_nearest(
            tally, filled(eccodes.codes_grib_new_from_samples("GRIB2"), np.zeros(496), **keys)
        )
    compare_bilinear(tally)
    compare_triangles(tally)
    return tally.report("Stations")


if __name__ == "__main__":
    sys.exit(main())
