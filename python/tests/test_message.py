"""Keys and values."""

import copy
import pickle
import subprocess
import sys

import numpy as np
import pytest
from fields import small, tiles
from gribforge import GribError, KeyNotFoundError, Message
from numpy.testing import assert_array_equal

GAPS = [1, np.nan, 3, 9999, 5, 6]


def test_keys_have_their_own_types():
    message = small(shortName="2t", PVPresent=1, pv=[1, 2.5])
    keys = ["paramId", "centre", "latitudeOfFirstGridPointInDegrees", "max"]
    assert [(type(message[key]), message[key]) for key in keys] == [
        (int, 167),
        (str, "ecmf"),
        (float, 60),
        (float, 6),
    ]
    assert message.get("centre", type=int) == 98
    assert message.get("paramId", type=str) == "167"
    assert_array_equal(message["pv"], [1, 2.5])
    assert Message.sample("reduced_gg_pl_32_grib2")["pl"].dtype == np.int64


def test_values_are_not_cut_to_integers():
    with pytest.raises(TypeError, match="only as float"):
        small().get("values", type=int)


def test_bytes_are_a_type_of_key():
    message = small(gridDefinitionTemplateNumber=101, uuidOfHGrid=bytearray(range(16)))
    assert message["uuidOfHGrid"] == bytes(range(16))


def test_every_listed_key_can_be_read():
    for name in ("GRIB1", "GRIB2"):
        keys = dict(Message.sample(name))
        assert keys["editionNumber"] == int(name[-1]) and len(keys) > 100
    assert "dataDate" in small().keys("time") and "Ni" not in small().keys("time")


def test_a_missing_key_is_none():
    message = small(scaledValueOfFirstFixedSurface=3)
    message["scaledValueOfFirstFixedSurface"] = None
    assert message["scaledValueOfFirstFixedSurface"] is None
    assert message.get("scaledValueOfFirstFixedSurface", -1, type=float) == -1


def test_an_absent_key_is_a_key_error_with_the_words_of_the_library():
    assert "nothing" not in small() and small().get("nothing", 7) == 7
    with pytest.raises(KeyError, match="^the message has no key nothing$") as raised:
        small()["nothing"]
    error = pickle.loads(pickle.dumps(raised.value))
    assert (type(error), error.code) == (KeyNotFoundError, -10)


@pytest.mark.parametrize("value", [np.int16(5), np.uint64(5), np.float32(5), np.array(5), 5.0, "5"])
def test_any_kind_of_number_sets_a_key(value):
    assert small(subCentre=value)["subCentre"] == 5


@pytest.mark.parametrize(
    "keys",
    [
        {"subCentre": 1.5},
        {"subCentre": 70000},
        {"subCentre": np.nan},
        {"dataDate": 20260101, "nothing": 1},
        {"dataDate": 20260101, "values": [1, 2]},
        {"values": [1, 2, 3, 4, 5, np.inf]},
        {"values": np.ones((3, 2))},
        {"values": 5},
        {"Ni": 4, "values": np.ones(6)},
        {"typeOfLevel": "isobaricInhPa", "level": 850.5},
    ],
)
def test_a_change_that_would_lose_something_fails_and_changes_nothing(keys):
    message = small()
    with pytest.raises(GribError):
        message.update(keys)
    assert bytes(message) == bytes(small())


def test_a_level_may_have_a_fraction():
    message = small(typeOfLevel="heightAboveGround", level=1.5)
    assert message["level"] == message.get("level", type=float) == 1.5


@pytest.mark.parametrize("values", [["1"] * 6, np.ones(6, complex), [None] * 6, None])
def test_values_must_be_real_numbers(values):
    with pytest.raises(TypeError, match="real numbers"):
        small().values = values


@pytest.mark.parametrize(
    "values",
    [
        GAPS,
        np.array(GAPS, np.float32),
        np.array(GAPS, ">f8"),
        np.repeat(GAPS, 2)[::2],
        np.array(GAPS[::-1])[::-1],
        np.asfortranarray(np.reshape(GAPS, (2, 3))),
        np.frombuffer(b"\0" + np.array(GAPS).tobytes(), offset=1),
        np.ma.masked_equal(np.array([1, 2, 3, 9999, 5, 6], np.int16), 2),
        np.ma.masked_equal(np.array([[1, 9999], [2, 5], [3, 6]]).T, 2),
        [np.ma.masked_equal([1, 2, 3], 2), np.array([9999, 5, 6])],
    ],
)
def test_any_array_is_packed_with_its_gaps(values):
    message = Message(bytes(small(values)))
    assert_array_equal(message.values, GAPS)
    assert_array_equal(message["values"], GAPS)
    assert message["numberOfMissing"] == 1


def test_values_are_not_copied_and_outlive_the_message():
    values = small().values
    assert not values.flags.owndata and not isinstance(values.base, np.ndarray)
    values += 1
    assert_array_equal(values, [2, 3, 4, 5, 6, 7])


def test_the_shape_follows_the_scanning():
    assert small().shape == (2, 3)
    assert small(jPointsAreConsecutive=1).shape == (3, 2)
    assert Message.sample("reduced_gg_pl_32_grib2").shape == (6114,)


@pytest.mark.parametrize(
    "duplicate", [Message.copy, copy.copy, copy.deepcopy, lambda m: pickle.loads(pickle.dumps(m))]
)
def test_a_copy_is_separate_and_keeps_what_the_bytes_do_not_hold(duplicate):
    message = tiles(0, [1, 2], "tile")[1]
    message["missingValue"] = -1
    other = duplicate(message)
    assert (other["identificationNumberOfTile"], other["missingValue"]) == (2, -1)
    assert bytes(other) == bytes(message)
    other["subCentre"] = 9
    assert message["subCentre"] == 0


def test_a_message_is_made_from_exactly_one_field():
    data = bytes(small())
    assert bytes(Message(memoryview(data))) == data
    for wrong, words in [(data * 2, "several"), (b"", "empty"), (data[:-9], "byte 0")]:
        with pytest.raises(GribError, match=words):
            Message(wrong)


def test_a_warning_of_the_library_is_a_warning_of_the_calling_line():
    script = "import gribforge\ngribforge.Message.sample('GRIB2')"
    command = [sys.executable, "-c", script]
    ended = subprocess.run(command, env={"ECCODES_ECKIT_GEO": "1"}, capture_output=True, text=True)
    assert ended.returncode == 0 and ended.stderr.startswith("<string>:2: GribWarning: ")
