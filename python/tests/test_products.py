"""Spectra, wave parameters, tiles, levels and checks."""

import pickle

import gribforge
import numpy as np
import pytest
from fields import DIRECTIONS, ENERGY, FREQUENCIES, POINTS, reread, small, spectrum, tiles
from gribforge import GribError, Matrix, Tiles
from numpy.testing import assert_allclose, assert_array_equal


@pytest.mark.parametrize("form", ["wmo", "wmo-sequences", "matrix", "wave"])
def test_a_spectrum_comes_back_in_any_order(form):
    read = pickle.loads(pickle.dumps(Matrix(reversed(reread(spectrum(form).messages)))))
    assert_array_equal(read.values, ENERGY)
    assert_array_equal(read.bin(3, 1), ENERGY[1, 3])
    assert [(code, list(along)) for code, along in read.axes] == [(1, DIRECTIONS), (2, FREQUENCIES)]
    assert read.rewrite("wmo").messages[0]["productDefinitionTemplateNumber"] == 99


def test_a_spectrum_with_its_axes_swapped_is_refused():
    axes = {"directions": DIRECTIONS, "frequencies": FREQUENCIES}
    assert_array_equal(
        Matrix.pack_spectrum(small(), ENERGY.reshape(3, 4, 2, 3), **axes).values, ENERGY
    )
    for wrong in (ENERGY.swapaxes(0, 1), ENERGY.T, ENERGY.reshape(3, 4, 3, 2), ENERGY.ravel()):
        with pytest.raises(GribError, match="shape"):
            Matrix.pack_spectrum(small(), wrong, **axes)


def test_a_subset_must_be_asked_for():
    bins = spectrum().messages[:8]
    with pytest.raises(GribError, match="8 of 12 bins"):
        Matrix(bins)
    assert_array_equal(Matrix(bins, subset=True).values, ENERGY[:2])


def test_a_vector_of_any_parameter():
    vector = Matrix.pack(small(), ENERGY[:1], (3, [1, 2, 3, 4]))
    assert_array_equal(Matrix(reread(vector.messages)).values, ENERGY[:1])


def test_wave_parameters():
    by_frequency = ENERGY.sum(axis=1) * np.pi / 2
    heights = 4 * np.sqrt(np.gradient(FREQUENCIES) @ by_frequency)
    assert_allclose(spectrum().by_frequency().values[0], by_frequency, rtol=1e-6)
    assert spectrum().by_direction().values.shape == (1, 4, POINTS)
    waves = spectrum().waves()
    assert_allclose(waves["hs"], heights)
    assert waves.message("hs")["shortName"] == "swh" and waves.partition is None
    assert_allclose(waves.message("hs", "wave").values, heights, rtol=1e-4)
    assert spectrum().waves(periods=(10, 30))["hs"][0] < heights[0]
    assert spectrum().waves(tail=True)["hs"][0] > heights[0]
    with pytest.raises(GribError, match="height"):
        waves["height"]


def test_a_depth_is_a_number_an_array_or_a_message():
    field = small([5] * POINTS, shortName="wmb")
    deep = spectrum().waves(depth=4000)["uss_x"]
    depths = [5, np.full((2, 3), 5), field, [small(), field], gribforge.open(bytes(field))]
    first, *others = (spectrum().waves(depth=depth)["uss_x"] for depth in depths)
    assert abs(first[0]) > abs(deep[0])
    assert_array_equal(others, [first] * 4)


def test_partitions_share_the_energy():
    winds = [small([10] * POINTS, shortName="10u"), small([0] * POINTS, shortName="10v")]
    sea, swell = spectrum().partitions(0, wind=(10, 0))
    assert (sea.partition, swell.partition) == ("wind sea", "total swell")
    assert_allclose(sea["m0"] + swell["m0"], spectrum().waves()["m0"], rtol=1e-6)
    assert_array_equal(spectrum().partitions(0, wind=winds)[0]["hs"], sea["hs"])


def test_sets_are_grouped_and_converted():
    mixed = [small(), *spectrum("wave").messages]
    assert [len(found) for found in gribforge.group(iter(mixed))] == [1, 12]
    converted = gribforge.convert(mixed, "wmo")
    assert [message["productDefinitionTemplateNumber"] for message in converted] == [0] + [99] * 12
    with pytest.raises(GribError, match="the dialects are"):
        gribforge.convert(mixed, "french")


@pytest.mark.parametrize("dialect", ["wmo", "tile"])
def test_tiles(dialect):
    fractions = Tiles(tiles(36, [0.25, 0.75], dialect))
    fractions.check_sum()
    temperatures = pickle.loads(pickle.dumps(Tiles(tiles(2, [280, 284], dialect))))
    assert_array_equal(temperatures.mean(fractions), [283] * POINTS)
    assert temperatures.mean_message(fractions)["average"] == 283
    assert temperatures.convert("wmo").messages[1]["tileIndex"] == 2
    assert Tiles(temperatures.messages[:1]).missing == [(2, 1)]
    with pytest.raises(GribError, match="sum"):
        Tiles(tiles(36, [0.25, 0.5], dialect)).check_sum()


def test_pressure_on_hybrid_levels():
    field = small(typeOfLevel="hybrid", level=2, PVPresent=1, pv=[0, 2e4, 0, 0, 0.25, 1])
    surface = small([1e5] * POINTS, shortName="sp")
    assert_array_equal(gribforge.level_pressure(field, surface), [72500] * POINTS)
    assert gribforge.level_pressure(field, surface, half=2)[0] == 45000
    assert gribforge.level_pressure(field, surface, full=1)[0] == 22500
    pressure = gribforge.level_pressure_message(field, surface, full=1)
    assert (pressure["shortName"], pressure["level"], pressure["max"]) == ("pres", 1, 22500)


def test_height_on_general_levels():
    def height(level):
        keys = {"genVertHeightCoords": 1, "typeOfFirstFixedSurface": 150, "level": level}
        keys |= {"NV": 6, "nlev": 2, "parameterCategory": 3, "parameterNumber": 6}
        return small([3000 - 1000 * level] * POINTS, **keys)

    assert gribforge.level_height(height(1), map(height, (1, 2)), full=1)[0] == 1500
    assert gribforge.level_height_message(height(1), map(height, (1, 2)), full=1)["max"] == 1500


def test_level_parameters_at_a_url():
    field = small(typeOfLevel="hybrid", level=1, PVPresent=1, pv=[0, 0, 0, 1], edition=3)
    field.update(verticalDomainTemplateNumber=32771, levelParametersUrl="file:///levels.txt")
    field["levelParametersChecksumAlgorithm"] = 1
    gribforge.set_checksum(field, "levelParametersUrl", b"0 5 0 1")
    with pytest.raises(GribError, match="the content gives"):
        gribforge.verify_checksum(field, "levelParametersUrl", b"0 6 0 1")
    gribforge.set_level_parameters(field, b"0 5 0 1")
    assert_array_equal(field["pv"], [0, 5, 0, 1])


def test_checks():
    assert gribforge.findings(small()) == []
    first, *_ = gribforge.findings(small(month=13))
    assert first.is_fault and "13" in first.text
    tile = tiles(2, [1, 2])[0]
    gribforge.check(tile)
    tile["tileIndex"] = 3
    with pytest.raises(GribError, match="tileIndex"):
        gribforge.check(tile)
