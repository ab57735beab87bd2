"""No field is dropped or overwritten, whatever else is in its file."""

import random
from pathlib import Path
from typing import Any

import numpy as np
import pytest
import xarray as xr
from gribforge import GribError, GribWarning, Message
from xarray_fields import (
    MARS,
    field,
    firsts,
    forecast,
    groups_of,
    joined,
    on_level,
    opened,
    written,
)


def found(groups: dict[str, xr.Dataset]) -> list[float]:
    """The first value of every field, in order."""
    variables = [variable for group in groups.values() for variable in group.values()]
    values = [np.ravel(np.array(firsts(variable), float)) for variable in variables]
    return sorted(value for value in np.concatenate(values) if not np.isnan(value))


def layer(value: int, top: int, bottom: int) -> Message:
    keys: dict[str, Any] = {}
    for surface, depth in (("First", top), ("Second", bottom)):
        keys[f"typeOf{surface}FixedSurface"] = 106
        keys[f"scaleFactorOf{surface}FixedSurface"] = 2
        keys[f"scaledValueOf{surface}FixedSurface"] = depth
    return field(value, **keys)


def rain(value: int, steps: str) -> Message:
    return field(value, shortName="tp", stepType="accum", stepRange=steps)


def unknown(value: int, number: int) -> Message:
    return field(value, parameterCategory=190, parameterNumber=number)


def template(value: int, number: int, /, **keys: Any) -> Message:
    return field(value, productDefinitionTemplateNumber=number, **keys)


def probability(value: int, limit: int) -> Message:
    keys = {"scaleFactorOfLowerLimit": 1, "scaledValueOfLowerLimit": limit}
    return template(value, 5, probabilityType=3, **keys)


@pytest.mark.parametrize(
    ("messages", "dimension", "labels"),
    [
        ([field(1), field(2)], "duplicate", [0, 1]),
        ([layer(2, 0, 40), layer(1, 0, 10)], "bottomLevel", [0.1, 0.4]),
        ([rain(2, "6-12"), rain(1, "0-12")], "startStep", np.array([0, 6], "m8[h]")),
        ([field(1, second=0), field(2, second=30)], "second", [0, 30]),
        (
            [field(n, **MARS, expver=f"000{n}") for n in (1, 2)],
            "experimentVersionNumber",
            ["0001", "0002"],
        ),
        ([template(n, 6, percentileValue=n * 10) for n in (2, 1)], "percentileValue", [10, 20]),
        ([template(n, 2, derivedForecast=n) for n in (1, 2)], "derivedForecast", [1, 2]),
        ([probability(1, 3), probability(2, 7)], "lowerLimit", [0.3, 0.7]),
    ],
)
def test_what_tells_fields_apart_is_a_dimension(
    messages: list[Message], dimension: str, labels: Any
) -> None:
    [variable] = opened(messages).values()
    assert variable.dims == (dimension, "latitude", "longitude")
    assert list(variable[dimension].values) == list(labels)
    assert firsts(variable) == [1, 2]


def test_accumulations_with_different_ends_need_no_dimension() -> None:
    assert firsts(opened([rain(1, "0-6"), rain(2, "6-12")]).tp) == [1, 2]


def test_the_control_joins_the_other_members() -> None:
    kinds = enumerate(["cf", "pf", "pf"])
    dataset = opened([template(n, 1, **MARS, number=n, marsType=kind) for n, kind in kinds])
    assert firsts(dataset.t) == [0, 1, 2]
    assert list(dataset.dataType.values) == ["cf", "pf", "pf"]
    assert "GRIB_dataType" not in dataset.t.attrs


def test_parameters_without_a_name_get_their_numbers() -> None:
    assert list(opened([unknown(1, 7)])) == ["unknown"]
    dataset = opened([unknown(1, 7), unknown(2, 8)])
    assert {name: firsts(dataset[name]) for name in dataset} == {
        "unknown_0_190_7": 1,
        "unknown_0_190_8": 2,
    }


def test_editions_share_a_dataset_and_keep_their_attribute() -> None:
    dataset = opened([field(1, "regular_ll_sfc_grib1", shortName="sp"), field(2)])
    assert (dataset.sp.GRIB_edition, dataset.t.GRIB_edition) == (1, 2)
    assert "GRIB_edition" not in dataset.attrs


def mixed() -> list[Message]:
    return [
        *forecast(),
        on_level(1, "q", 700),
        field(2, shortName="2t"),
        field(3, shortName="10u"),
        field(4),
        field(5, stepType="avg", stepRange="0-6"),
    ]


def test_groups_are_named_after_what_tells_them_apart() -> None:
    groups = groups_of(mixed())
    assert {name: list(group) for name, group in groups.items()} == {
        "/heightAboveGround_10": ["u10"],
        "/heightAboveGround_2": ["t2m"],
        "/isobaricInhPa": ["t", "u"],
        "/isobaricInhPa_700": ["q"],
        "/surface_avg": ["avg_t"],
        "/surface_instant": ["t"],
    }
    tree = xr.open_datatree(joined(mixed()), engine="gribforge")
    for name, group in groups.items():
        xr.testing.assert_identical(tree[name].to_dataset(), group)
        xr.testing.assert_identical(opened(mixed(), group=name), group)


def test_open_dataset_says_how_to_choose() -> None:
    words = "t and q differ in .*open_groups.*filter_by_keys(.|\n)*group='isobaricInhPa_700': q"
    with pytest.raises(ValueError, match=words):
        opened(mixed())


def test_namesakes_in_different_groups_are_different_dask_arrays(tmp_path: Path) -> None:
    path = written(tmp_path / "a.grib2", [field(1), on_level(5, "t", 500)])
    for decode_times in (True, False):
        aloft, ground = groups_of(path, chunks={}, decode_times=decode_times).values()
        assert firsts(aloft.t - ground.t) == 4
    tree = xr.open_datatree(path, engine="gribforge", chunks={})
    assert firsts(tree["isobaricInhPa"].t - tree["surface"].t) == 4


def test_the_fields_of_one_message(tmp_path: Path) -> None:
    parts = [bytes(on_level(level, "t", level)) for level in (300, 850, 500)]
    start = Message(parts[0])["offsetSection4"]
    body = parts[0][16:-4] + b"".join(part[start:-4] for part in parts[1:]) + b"7777"
    path = tmp_path / "a.grib2"
    path.write_bytes(parts[0][:8] + (16 + len(body)).to_bytes(8, "big") + body)
    assert firsts(opened(path).t) == [850, 500, 300]
    assert firsts(opened(path).t[1]) == 500


@pytest.mark.parametrize("seed", range(12))
def test_every_field_of_a_random_file_is_found_once(tmp_path: Path, seed: int) -> None:
    choose = random.Random(seed).choice

    def any_field(n: int) -> Message:
        message = choose(
            [
                lambda: on_level(n, choose(["t", "u"]), choose([500, 850]), step=choose([0, 6])),
                lambda: field(n, "regular_ll_sfc_grib1", shortName=choose(["t", "2t"])),
                lambda: field(n, longitudeOfLastGridPointInDegrees=choose([30, 60])),
                lambda: layer(n, choose([0, 5]), choose([10, 40])),
                lambda: rain(n, choose(["0-6", "0-12", "6-12"])),
                lambda: unknown(n, choose([1, 2])),
                lambda: field(n, typeOfFirstFixedSurface=choose([240, 241])),
                lambda: template(
                    n, 1, **MARS, number=choose([0, 1]), marsType=choose(["cf", "pf"])
                ),
                lambda: probability(n, choose([1, 2])),
            ]
        )()
        message[choose(["dataTime", "generatingProcessIdentifier"])] = choose([0, 0, 100])
        return message

    path = written(tmp_path / "a.grib", map(any_field, range(80)))
    time_dims = choose([("time", "step"), ("valid_time",), ()])
    assert found(groups_of(path, time_dims=time_dims)) == list(range(80))


def damaged() -> bytes:
    first, second, third, fourth = (bytes(field(step, step=step)) for step in range(4))
    return b"HEADER\r\n" + first + second[:-4] + b"8888" + third + fourth[:-10]


def test_damaged_messages_are_reported_and_the_others_read(tmp_path: Path) -> None:
    path = tmp_path / "a.grib2"
    path.write_bytes(damaged())
    length = len(bytes(field()))
    with pytest.warns(GribWarning) as warnings:
        assert firsts(opened(path).t) == [0, 2]
    for warning, offset in zip(warnings, (8 + length, 8 + 3 * length), strict=True):
        assert str(path) in str(warning.message) and f"byte {offset}" in str(warning.message)
    with pytest.raises(GribError, match=f"byte {8 + length}"):
        opened(path, errors="raise")
    assert firsts(opened(path, errors="ignore").t) == [0, 2]


@pytest.mark.parametrize(("content", "words"), [(b"", "empty"), (b"CDF\x01" + bytes(99), "GRIB")])
def test_a_file_without_fields_is_an_error(content: bytes, words: str) -> None:
    with pytest.raises(GribError, match=words):
        opened(content, errors="ignore")


def test_damaged_data_fail_only_when_they_are_read() -> None:
    broken = bytearray(bytes(field(step=6)))
    broken[Message(broken)["offsetSection5"] + 19] = 32
    dataset = opened(bytes(field(1)) + broken)
    assert firsts(dataset.t[0]) == 1
    with pytest.raises(GribError, match=f"byte {len(broken)}"):
        dataset.load()
