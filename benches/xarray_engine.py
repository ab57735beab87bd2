"""Times opening and loading with the xarray engine, beside cfgrib on ecCodes.

Usage: python benches/xarray_engine.py [--messages COUNT] [FILE...]

The first row is a file of many small messages, which is made here. Each further file is opened
whole, with `xr.open_groups` and with `cfgrib.open_datasets`. cfgrib writes and uses its index file,
as it does by default, but finds none from an earlier run. Imports are not timed.
"""

import argparse
import logging
import shutil
import sys
import tempfile
import time
import warnings
from collections.abc import Callable, Iterable
from importlib import import_module
from pathlib import Path
from typing import Any

cfgrib, gribforge, np, xr = map(import_module, ["cfgrib", "gribforge", "numpy", "xarray"])

TARGET = 30
LEVELS = [1000, 925, 850, 700, 500, 400, 300, 250, 200, 100]
NAMES = ["t", "u", "v", "q", "z"]
STEPS = range(0, 120, 6)
# Each is repeated until so many seconds have passed, and the best time counts.
PATIENCE = 3.0


def write_small_messages(path: Path, count: int) -> None:
    """Daily runs of 1,000 fields each, on a grid of 496 points."""
    message = gribforge.Message.sample("regular_ll_pl_grib2")
    message["bitsPerValue"] = 16
    random = np.random.default_rng(0)
    run = [(step, level, name) for step in STEPS for level in LEVELS for name in NAMES]
    with path.open("wb") as file:
        for number in range(count):
            day, (step, level, name) = number // len(run), run[number % len(run)]
            date = int(str(np.datetime64("2026-01-01") + day).replace("-", ""))
            message.update(dataDate=date, step=step, level=level, shortName=name)
            message.values = random.random(496)
            file.write(bytes(message))


def timed(open_all: Callable[[], Iterable[Any]], path: Path) -> tuple[float, list[Any]]:
    times: list[float] = []
    while sum(times) < PATIENCE:
        for index in path.parent.glob("*.idx"):
            index.unlink()
        start = time.perf_counter()
        datasets = [dataset.load() for dataset in open_all()]
        times.append(time.perf_counter() - start)
    return min(times), datasets


def totals(datasets: list[Any]) -> set[float]:
    """The sum of each field, which tells fields apart however they are grouped."""
    sums: set[float] = set()
    for dataset in datasets:
        grid = dataset.latitude.dims + dataset.longitude.dims
        for variable in dataset.values():
            sums.update(variable.astype(float).sum(set(grid)).values.round(3).flat)
    return sums


def row(name: str, path: Path, is_mixed: bool) -> bool:
    """Prints the times, and says whether they meet the target."""

    def ours() -> Any:
        if is_mixed:
            return xr.open_groups(path, engine="gribforge").values()
        return [xr.open_dataset(path, engine="gribforge")]

    def theirs() -> Any:
        if is_mixed:
            return cfgrib.open_datasets(str(path))
        return [xr.open_dataset(path, engine="cfgrib")]

    (our_time, our_data), (their_time, their_data) = timed(ours, path), timed(theirs, path)
    agree = totals(their_data) <= totals(our_data)
    ratio = f"{their_time / our_time:.0f}" if agree else "results differ"
    print(f"| {name} | {our_time * 1e3:,.1f} | {their_time * 1e3:,.0f} | {ratio} |", flush=True)
    return agree and their_time >= TARGET * our_time


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--messages", type=int, default=100_000)
    parser.add_argument("files", nargs="*", type=Path)
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", FutureWarning)
    logging.getLogger("cfgrib").setLevel(logging.CRITICAL)

    print("| File | ms | ms with cfgrib | Times cfgrib |\n|---|--:|--:|--:|")
    met = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "fields.grib2")
        if arguments.messages:
            write_small_messages(path, arguments.messages)
            met.append(row(f"{arguments.messages:,} small messages", path, is_mixed=False))
        for file in arguments.files:
            shutil.copyfile(file, path)
            met.append(row(file.name, path, is_mixed=True))
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
