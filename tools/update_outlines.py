#!/usr/bin/env python3
"""Regenerates the coastlines and borders that `gribforge plot` draws.

They are Natural Earth's countries at 1:10 million, from the npm package world-atlas, which is
fetched with npm unless --package names its archive.

Each of the two files is a run of lines. A line is its number of points, and then for each point
the steps in longitude and latitude from the point before it in the file, in hundredths of a degree.
Each number is a zigzag varint, as in Protocol Buffers.
"""

import argparse
import json
import math
import subprocess
import tarfile
import tempfile
from collections import Counter
from collections.abc import Iterator
from itertools import accumulate, groupby, pairwise
from pathlib import Path
from typing import Any

PACKAGE = "world-atlas@2.0.2"
FOLDER = Path(__file__).resolve().parent.parent / "src/bin/gribforge/tools/plot/outlines"
STEPS_PER_DEGREE = 100
# How far a line may stray from the original, in steps. This is a pixel on a map of Germany.
TOLERANCE = 1.2

Point = tuple[int, int]


def arc_numbers(nested: int | list[Any]) -> Iterator[int]:
    if isinstance(nested, int):
        # TopoJSON writes an arc that runs backwards as the complement of its number.
        yield nested if nested >= 0 else ~nested
    else:
        for inner in nested:
            yield from arc_numbers(inner)


def decoded(arc: list[list[int]], transform: dict[str, list[float]]) -> list[Point]:
    longitudes, latitudes = (
        [round((total * scale + start) * STEPS_PER_DEGREE) for total in accumulate(steps)]
        for steps, scale, start in zip(
            zip(*arc, strict=True), transform["scale"], transform["translate"], strict=True
        )
    )
    return [point for point, _ in groupby(zip(longitudes, latitudes, strict=True))]


def is_cut(segment: tuple[Point, Point]) -> bool:
    """Whether a segment only closes a polygon, at the date line or around the South Pole."""
    (x0, y0), (x1, y1) = segment
    at_date_line = min(abs(x0), abs(x1)) >= 180 * STEPS_PER_DEGREE - 1
    wraps = abs(x1 - x0) > 180 * STEPS_PER_DEGREE
    return at_date_line or wraps or min(y0, y1) < -89 * STEPS_PER_DEGREE


def without_cuts(line: list[Point]) -> Iterator[list[Point]]:
    for cut, run in groupby(pairwise(line), is_cut):
        if not cut:
            segments = list(run)
            yield [segments[0][0], *(end for _, end in segments)]


def simplified(line: list[Point]) -> list[Point]:
    """The algorithm of Douglas and Peucker (1973)."""
    (x0, y0), (x1, y1) = line[0], line[-1]
    length = math.hypot(x1 - x0, y1 - y0)

    def distance(index: int) -> float:
        x, y = line[index]
        if length == 0:
            return math.hypot(x - x0, y - y0)
        return abs((x1 - x0) * (y - y0) - (y1 - y0) * (x - x0)) / length

    furthest = max(range(1, len(line) - 1), key=distance, default=0)
    if distance(furthest) <= TOLERANCE:
        return [line[0], line[-1]]
    return simplified(line[: furthest + 1])[:-1] + simplified(line[furthest:])


def varint(number: int) -> bytes:
    rest, written = 2 * number if number >= 0 else -2 * number - 1, bytearray()
    while rest >= 128:
        written.append(rest % 128 + 128)
        rest //= 128
    return bytes([*written, rest])


def encoded(lines: list[list[Point]]) -> bytes:
    numbers, last = [], (0, 0)
    for line in lines:
        numbers.append(len(line))
        for point in line:
            numbers += [point[0] - last[0], point[1] - last[1]]
            last = point
    return b"".join(map(varint, numbers))


def update(archive: Path) -> None:
    with tarfile.open(archive) as package:
        member = package.extractfile("package/countries-10m.json")
        assert member is not None
        topology = json.load(member)
    countries = topology["objects"]["countries"]["geometries"]
    uses = Counter(arc_numbers([country.get("arcs", []) for country in countries]))
    # An arc that two countries share is a border.
    for name, is_shared in [("coasts", False), ("borders", True)]:
        arcs = (topology["arcs"][n] for n in sorted(uses) if (uses[n] > 1) == is_shared)
        parts = (part for arc in arcs for part in without_cuts(decoded(arc, topology["transform"])))
        lines = [line for line in map(simplified, parts) if len(set(line)) > 1]
        size = (FOLDER / f"{name}.bin").write_bytes(encoded(lines))
        print(f"{name}: {len(lines)} lines, {sum(map(len, lines))} points, {size} bytes")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--package", type=Path, help="the archive that `npm pack` writes")
    if archive := parser.parse_args().package:
        update(archive)
        return
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["npm", "pack", "--silent", PACKAGE], cwd=folder, check=True)
        update(next(Path(folder).glob("*.tgz")))


if __name__ == "__main__":
    main()
