"""Where the bytes come from, and reading them later or in another process."""

import bz2
import gzip
import io
import lzma
import os
import pickle
import threading
import zipfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import fsspec
import numpy as np
import pytest
import xarray as xr
from distributed import Client
from gribforge import GribError, GribWarning, Message
from xarray_fields import FORECAST_T, field, firsts, forecast, joined, opened, written

CONTENT = joined(forecast())


@pytest.fixture
def path(tmp_path: Path) -> Path:
    return written(tmp_path / "a.grib2", forecast())


def pickled(dataset: xr.Dataset) -> Any:
    return pickle.loads(pickle.dumps(dataset))


def bytes_read() -> int:
    return int(Path("/proc/thread-self/io").read_text().split()[1])


@pytest.mark.skipif(not os.path.exists("/proc/thread-self/io"), reason="it counts the bytes read")
def test_only_the_fields_that_are_needed_are_read(tmp_path: Path) -> None:
    values = np.arange(200_000)
    path = written(tmp_path / "a", (field(values, Ni=500, Nj=400, step=n) for n in range(20)))
    opened(path).t[0].load()
    before = bytes_read()
    assert opened(path).t[7, 1, 2] == 502
    assert bytes_read() - before < path.stat().st_size / 5


def test_a_relative_path_survives_a_change_of_directory(
    path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    monkeypatch.chdir(path.parent)
    dataset = opened(path.name)
    monkeypatch.chdir("/")
    assert firsts(pickled(dataset).t) == FORECAST_T


def test_a_missing_file(tmp_path: Path) -> None:
    with pytest.raises(FileNotFoundError, match="no.grib"):
        opened(tmp_path / "no.grib")


@pytest.mark.parametrize("steps", [[6, 0], [0], [0, 6], [0, 6, 12]])
def test_a_file_that_was_rewritten_is_refused(tmp_path: Path, steps: list[int]) -> None:
    def fields(value: int, steps: list[int]) -> list[Message]:
        return [field(value, "regular_ll_sfc_grib1", step=step) for step in steps]

    path = written(tmp_path / "a.grib", fields(1, [0, 6]))
    os.utime(path, (0, 0))
    dataset = opened(path)
    written(path, fields(2, steps))
    for stale in (dataset, pickled(dataset)):
        with pytest.raises(GribError, match="a.grib: the file has changed"):
            stale.load()


def test_a_change_that_keeps_the_length_and_the_time_is_noticed(path: Path) -> None:
    dataset, before = opened(path), path.stat()
    written(path, reversed(forecast()))
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    with pytest.raises(GribError, match="has changed"):
        dataset.load()


def test_a_file_may_grow(path: Path) -> None:
    dataset = opened(path)
    with path.open("ab") as file:
        file.write(bytes(field()))
    assert firsts(dataset.t) == FORECAST_T


@pytest.mark.parametrize("compress", [gzip.compress, bz2.compress, lzma.compress])
def test_compressed_files(path: Path, compress: Callable[[bytes], bytes]) -> None:
    path.write_bytes(compress(CONTENT))
    assert firsts(opened(path).t) == firsts(pickled(opened(path)).t) == FORECAST_T
    assert firsts(opened(compress(CONTENT)).t) == FORECAST_T


def test_a_compressed_file_that_is_cut_gives_what_it_has() -> None:
    with pytest.warns(GribWarning, match="can't decompress gzip"):
        assert firsts(opened(gzip.compress(CONTENT) + gzip.compress(CONTENT)[:12]).t) == FORECAST_T


def test_files_that_are_closed_before_the_values_are_read(path: Path) -> None:
    packed = path.with_suffix(".gz")
    packed.write_bytes(gzip.compress(CONTENT))
    for opening in (
        path.open("rb"),
        io.BytesIO(CONTENT),
        fsspec.open(path),
        fsspec.open(packed),
    ):
        with opening as file:
            dataset = opened(file)
        assert firsts(pickled(dataset).t) == FORECAST_T


def test_a_member_of_an_archive(path: Path) -> None:
    with zipfile.ZipFile(path.with_suffix(".zip"), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.write(path, "member")
    with zipfile.ZipFile(path.with_suffix(".zip")) as archive, archive.open("member") as file:
        assert firsts(opened(file, chunks={}).t) == FORECAST_T
    assert firsts(pickled(opened(f"zip://member::{path.with_suffix('.zip')}")).t) == FORECAST_T


def test_fsspec(path: Path) -> None:
    fsspec.filesystem("memory").pipe("/a.grib2", CONTENT)
    path.write_bytes(gzip.compress(CONTENT))
    for source in (
        "memory://a.grib2",
        fsspec.open("memory://a.grib2"),
        fsspec.open(path, compression="gzip"),
        fsspec.open(path, compression="gzip").open(),
    ):
        assert firsts(opened(source).t) == FORECAST_T


def test_a_server_that_ignores_ranges(monkeypatch: pytest.MonkeyPatch) -> None:
    system = fsspec.filesystem("memory")
    system.pipe("/a.grib2", CONTENT)
    monkeypatch.setattr(type(system), "cat_file", lambda *_, **_range: CONTENT)
    assert firsts(opened("memory://a.grib2").t[1]) == FORECAST_T[1]


def test_a_pipe(tmp_path: Path) -> None:
    os.mkfifo(pipe := tmp_path / "pipe")
    threading.Thread(target=pipe.write_bytes, args=[CONTENT], daemon=True).start()
    assert firsts(opened(pipe).t) == FORECAST_T


def test_what_a_file_object_raises_is_passed_on(path: Path) -> None:
    with path.open("r+b") as file:
        dataset = opened(file)
    with pytest.raises(ValueError, match="closed file"):
        dataset.load()
    with path.open() as text, pytest.raises(TypeError, match="binary mode"):
        opened(text)


def test_chunks_are_whole_fields(path: Path) -> None:
    assert opened(path, chunks={}).t.chunks == ((1, 1, 1), (1, 1), (3,), (4,))
    assert opened(path, chunks={"step": 2}).t.chunks == ((2, 1), (1, 1), (3,), (4,))


def test_many_files_on_the_distributed_scheduler(tmp_path: Path) -> None:
    paths = [written(tmp_path / f"{day}.grib2", forecast(20260300 + day)) for day in (1, 2, 3)]
    with Client(n_workers=1, threads_per_worker=2, host="127.0.0.1", dashboard_address=None):
        dataset = xr.open_mfdataset(
            paths, engine="gribforge", combine="nested", concat_dim="time", parallel=True
        )
        assert firsts(dataset.t.mean("time")) == FORECAST_T
        assert dataset.valid_time.shape == (3, 3)
        dataset.to_zarr(tmp_path / "all.zarr", consolidated=False)
    assert firsts(xr.open_zarr(tmp_path / "all.zarr", consolidated=False).t) == [FORECAST_T] * 3


def test_files_combine_by_their_coordinates(tmp_path: Path) -> None:
    for day in (2, 1):
        written(tmp_path / f"{day}.grib2", forecast(20260300 + day))
    dataset = xr.open_mfdataset(f"{tmp_path}/*.grib2", engine="gribforge", squeeze=False)
    assert firsts(dataset.t) == [FORECAST_T] * 2
