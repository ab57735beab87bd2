"""Ordinary fields: their names, coordinates and values, the options, and indexing."""

from pathlib import Path
from typing import Any

import numpy as np
import pytest
import xarray as xr
from gribforge import GribWarning
from xarray_fields import FORECAST_T, MARS, RAMP, field, firsts, forecast, on_level, opened, written

HOUR = np.timedelta64(1, "h")


def test_a_forecast_has_cfgribs_names_and_coordinates(tmp_path: Path) -> None:
    path = written(tmp_path / "a.grib2", forecast())
    dataset = opened(path)
    assert dataset.t.dims == ("step", "isobaricInhPa", "latitude", "longitude")
    assert dataset.t.dtype == np.float32
    assert firsts(dataset.t) == FORECAST_T
    assert (dataset.u - dataset.t == 1000).all()
    assert dataset.time == np.datetime64("2026-03-01T00")
    assert list(dataset.step.values) == [0 * HOUR, 6 * HOUR, 12 * HOUR]
    assert (dataset.valid_time == dataset.time + dataset.step).all()
    assert list(dataset.latitude) == [20, 10, 0]
    assert (dataset.t.units, dataset.t.GRIB_paramId, dataset.GRIB_centre) == ("K", 130, "ecmf")
    assert list(tmp_path.iterdir()) == [path]


def test_gaps_are_nan_and_9999_is_a_value() -> None:
    values = RAMP + 9990
    values[0, 1] = np.nan
    np.testing.assert_array_equal(opened([field(values)]).t, values)


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ({"dataDate": 20240229, "dataTime": 2330, "step": "45m"}, "2024-03-01T00:15"),
        ({"dataDate": 18991231, "step": 24}, "1900-01-01"),
        ({"dataDate": 23000101, "step": "30s"}, "2300-01-01T00:00:30"),
    ],
)
def test_times(keys: dict[str, Any], expected: str) -> None:
    assert opened([field(**keys)]).valid_time.values == np.datetime64(expected)


def test_a_date_that_does_not_exist_is_a_number() -> None:
    dataset = opened([field(day, month=2, day=day) for day in (30, 31)])
    assert list(dataset.dataDate) == [20260230, 20260231]
    assert firsts(dataset.t) == [30, 31]


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ({"shortName": "t", "level": 500}, [500, 506, 512]),
        ({"paramId": [np.int64(130)], "level": 500.0, "step": (0, 12)}, [500, 512]),
        ({"cfVarName": "t", "centre": 98, "stepRange": "6", "percentileValue": None}, [856, 506]),
        ({"shortName": "t", "min": 856.0}, 856),
    ],
)
def test_filter_by_keys(tmp_path: Path, keys: dict[str, Any], expected: Any) -> None:
    path = written(tmp_path / "a.grib2", forecast())
    dataset = opened(path, backend_kwargs={"filter_by_keys": keys, "indexpath": ""})
    assert list(dataset) == ["t"]
    assert firsts(dataset.t) == expected


def test_a_filter_that_matches_nothing_warns() -> None:
    with pytest.warns(GribWarning, match="no field matches"):
        assert not opened(forecast(), filter_by_keys={"shortName": "q"}).variables


def test_read_keys_of_the_header_and_of_the_data(tmp_path: Path) -> None:
    path = written(tmp_path / "a.grib", [field(5, "regular_ll_sfc_grib1", shortName="sp")])
    attributes = opened(path, read_keys=["dataDate", "bitsPerValue", "max", "no"]).sp.attrs
    found = [attributes.get(f"GRIB_{key}") for key in ("dataDate", "bitsPerValue", "max", "no")]
    assert found == [20260301, 24, 16, None]


def test_squeeze_time_dims_and_extra_coords() -> None:
    assert opened(forecast(), squeeze=False).t.shape == (1, 3, 2, 3, 4)
    by_validity = opened(forecast(), time_dims=["valid_time"])
    assert by_validity.t.dims[0] == "valid_time"
    assert firsts(by_validity.t) == FORECAST_T
    labelled = opened(forecast(), extra_coords={"stepRange": "step"})
    assert list(labelled.stepRange.values) == ["0", "6", "12"]


def test_time_dims_that_would_overwrite_fields_get_the_others_back() -> None:
    assert firsts(opened(forecast(), time_dims=["time"]).t.transpose("step", ...)) == FORECAST_T


def test_drop_variables_settles_a_conflict() -> None:
    messages = [*forecast(), on_level(0, "q", 700)]
    dataset = opened(messages, drop_variables=["q", "valid_time"])
    assert (list(dataset), "valid_time" in dataset) == (["t", "u"], False)


def test_double_precision() -> None:
    message = field(RAMP / 3 + 1e5)
    np.testing.assert_array_equal(
        opened([message], values_dtype="f8").t.values.flat, message.values
    )


def test_xarrays_decoders() -> None:
    raw = opened(forecast(), decode_cf=False)
    assert (raw.time.item(), list(raw.step)) == (1772323200, [0, 6, 12])
    xr.testing.assert_identical(xr.decode_cf(raw), opened(forecast()))
    assert list(opened(forecast(), decode_timedelta=False).step) == [0, 6, 12]
    assert "time" in opened(forecast(), decode_times=False).coords


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"time_dims": ["hour"]}, "time_dims takes time, step"),
        ({"errors": "log"}, "errors takes"),
        ({"dialect": "wave"}, "dialect takes tile"),
        ({"values_dtype": int}, "float32 or float64"),
        ({"filter_by_key": {}}, "no option filter_by_key"),
        ({"filter_by_keys": {"level": object()}}, "texts, numbers and lists"),
        ({"extra_coords": {"level": "step"}}, "level of t varies not only with step"),
        ({"group": "surface"}, "group='isobaricInhPa': t, u"),
    ],
)
def test_wrong_options_are_named(options: dict[str, Any], words: str) -> None:
    with pytest.raises(Exception, match=words):
        opened(forecast(), **options)


def test_every_kind_of_indexing_reads_what_numpy_would() -> None:
    lazy = opened(forecast()[1:], cache=False).t
    loaded, random = lazy.compute(), np.random.default_rng(1)

    def index(size: int) -> Any:
        start, stop = random.integers(-size, size + 2, 2)
        return [
            random.integers(-size, size),
            slice(None),
            slice(start, stop, random.choice([-2, -1, 1, 2])),
            random.integers(-size, size, random.integers(0, 5)),
            random.random(size) < 0.5,
            xr.DataArray(random.integers(0, size, 3), dims="station"),
        ][random.integers(6)]

    for _ in range(300):
        key = {name: index(size) for name, size in lazy.sizes.items()}
        xr.testing.assert_identical(lazy.isel(key), loaded.isel(key))
    xr.testing.assert_identical(lazy.T[1:, 0], loaded.T[1:, 0])


@pytest.mark.filterwarnings("ignore:Consolidated metadata", "ignore:.*dtype=object")
def test_netcdf_and_zarr_keep_everything(tmp_path: Path) -> None:
    members = [
        field(n, **MARS, productDefinitionTemplateNumber=1, number=n, marsType=kind, step=step)
        for n, kind in enumerate(["cf", "pf"])
        for step in ("10m", "20m")
    ]
    dataset = opened(members)
    dataset.to_netcdf(tmp_path / "a.nc")
    dataset.chunk(step=1).to_zarr(tmp_path / "a.zarr")
    for name, engine in (("a.nc", "netcdf4"), ("a.zarr", "zarr")):
        with xr.open_dataset(tmp_path / name, engine=engine) as copy:
            xr.testing.assert_identical(copy, dataset)
