"""Writes the two grid files in this folder with the NetCDF library, as ICON's grid generator does.

Usage: make.py, with the package netCDF4 installed.
"""

from importlib import import_module
from math import radians
from pathlib import Path

# The four cells are at 50 and 51 N, 10 and 11 E. The edges are one degree farther east.
POINTS = {
    ("cell", "clat", "clon"): [(50, 10), (50, 11), (51, 10), (51, 11)],
    ("edge", "elat", "elon"): [(50, 11), (50, 12), (51, 11), (51, 12)],
}

for name, kind in [("classic.nc", "NETCDF3_64BIT_OFFSET"), ("hdf5.nc", "NETCDF4")]:
    with import_module("netCDF4").Dataset(Path(__file__).with_name(name), "w", format=kind) as file:
        file.uuidOfHGrid = "A27B8DE6-18C4-11E4-820A-B5B098C6A5C0"
        for (dimension, *variables), points in POINTS.items():
            file.createDimension(dimension, len(points))
            for axis, variable in enumerate(variables):
                angles = file.createVariable(variable, "f8", (dimension,), zlib=True)
                angles.units = "radian"
                angles[:] = [radians(point[axis]) for point in points]
