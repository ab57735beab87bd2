"""What a user would write in the place of `gribforge waves --partitions 3`: `wavespectra`.

It prints its time and the highest system's height in the form that measured.rs reads.
"""

import sys
import time
from importlib import import_module

eccodes, np, xr = map(import_module, ("eccodes", "numpy", "xarray"))
SpecArray = import_module("wavespectra").SpecArray


def main() -> None:
    start = time.perf_counter()
    bins = []
    with open(sys.argv[1], "rb") as file:
        while handle := eccodes.codes_grib_new_from_file(file):
            bins.append(eccodes.codes_get_values(handle))
            eccodes.codes_release(handle)
    axes = {"freq": 0.03453 * 1.1 ** np.arange(29), "dir": 10.0 * np.arange(36) + 5}
    energy = np.ascontiguousarray(np.radians(bins).T).reshape(-1, 29, 36)
    density = xr.DataArray(energy, dims=("site", "freq", "dir"), coords=axes)
    systems = SpecArray(SpecArray(density).partition.ptm3(parts=3))
    heights = systems.hs(tail=False).max("part").values
    sys.stdout.buffer.write(np.append([time.perf_counter() - start, 0], heights).tobytes())


if __name__ == "__main__":
    main()
