"""Spectra, matrices, tiles and satellite bands."""

import pickle
from pathlib import Path
from typing import Any

import numpy as np
import pytest
import wavespectra  # noqa: F401
import xarray as xr
from gribforge import GribError, GribWarning, Matrix, Message, Tiles
from xarray_fields import MARS, RAMP, field, firsts, opened, written

DIRECTIONS = np.arange(15.0, 360, 30)
FREQUENCIES = np.array([0.05, 0.0625, 0.078125, 0.1, 0.2, 0.4])
FORMS = ["wmo", "wmo-sequences", "matrix", "wave", "logarithms", "edition 1"]


def energy() -> Any:
    """Waves that travel east. Point 0 is land, and one direction has no energy."""
    values = np.random.default_rng(0).uniform(0.5, 1, (6, 12, 12))
    values *= 1.2 + np.sin(np.radians(DIRECTIONS))[:, None]
    values[:, 8], values[..., 0] = 0, np.nan
    return values


def spectrum(form: Any, directions: Any = DIRECTIONS, **keys: Any) -> Matrix:
    frequencies = 0.05 * 1.25 ** np.arange(6) if form == "wmo-sequences" else FREQUENCIES
    header, is_logarithm = field(**keys), form in ("logarithms", "edition 1")
    if is_logarithm:
        header.update(MARS, marsStream="wave")
    messages = Matrix.pack_spectrum(
        header,
        energy()[:, : len(directions)],
        directions=directions,
        frequencies=frequencies,
        form="wmo" if is_logarithm else form,
    ).messages
    for message in messages if form == "edition 1" else []:
        message["edition"] = 1
    return Matrix(messages)


@pytest.mark.parametrize("form", FORMS)
def test_wavespectra_agrees_with_the_library(form: str) -> None:
    matrix = spectrum(form)
    dataset, waves = opened(matrix.messages[::-1]), matrix.waves()
    assert dataset.efth.dims == ("latitude", "longitude", "freq", "dir")
    assert dataset.efth.units == "m2 s degree-1"
    assert list(dataset.dir) == list(DIRECTIONS)
    for name, values in (("hs", dataset.spec.hs(tail=False)), ("dm", dataset.spec.dm())):
        np.testing.assert_allclose(values.values.flat[1:], waves[name].flat[1:], rtol=1e-5)
    assert abs(dataset.spec.dm()[1, 1] - 270) < 20


@pytest.mark.parametrize("form", ["wave", "logarithms"])
def test_one_bin_tells_land_from_a_calm_sea(form: str) -> None:
    efth = opened(spectrum(form).messages + spectrum(form, step=6).messages, cache=False).efth
    expected = np.roll(energy(), 6, axis=1).transpose(2, 0, 1).reshape(3, 4, 6, 12) * np.pi / 180
    for lazy in (efth, pickle.loads(pickle.dumps(efth)), efth.chunk(step=1, freq=1)):
        np.testing.assert_array_equal(lazy.sel(freq=0.05, dir=75)[1, 0, :2], [np.nan, 0])
        np.testing.assert_allclose(
            lazy[0, 1:, 2, ::-2, [3, 2]], expected[1:, 2, ::-2][..., [3, 2]], 1e-5
        )
        np.testing.assert_allclose(lazy, [expected, expected], rtol=1e-5)


def test_chunks_are_whole_spectra_and_they_can_be_stored(tmp_path: Path) -> None:
    messages = spectrum("wave").messages + spectrum("wave", step=6).messages
    dataset = opened(written(tmp_path / "a.grib2", messages), chunks={})
    assert dataset.efth.chunks == ((1, 1), (3,), (4,), (6,), (12,))
    dataset.to_netcdf(tmp_path / "a.nc")
    xr.testing.assert_identical(xr.load_dataset(tmp_path / "a.nc"), dataset)


def test_a_sector_across_north() -> None:
    matrix = spectrum("wmo", directions=[135, 155, 175, 195])
    heights = opened(matrix.messages).spec.hs(tail=False)
    np.testing.assert_allclose(heights.values.flat[1:], matrix.waves()["hs"].flat[1:], rtol=1e-5)


def test_a_frequency_spectrum() -> None:
    matrix = spectrum("wave")
    dataset = opened(matrix.by_frequency().messages)
    assert (dataset.efth.dims[-2:], dataset.efth.units) == (("longitude", "freq"), "m2 s")
    heights = dataset.spec.hs(tail=False)
    np.testing.assert_allclose(heights.values.flat[1:], matrix.waves()["hs"].flat[1:], rtol=1e-4)


def test_a_spectrum_that_lacks_a_bin_warns() -> None:
    with pytest.warns(GribWarning, match="only 71 of 72 bins"):
        efth = opened(spectrum("logarithms").messages[1:]).efth
    assert efth.isnull().sum() == 72 + 11


def test_densities_that_are_labelled_as_logarithms_are_refused() -> None:
    messages = spectrum("logarithms").messages
    for message in messages:
        message.values = RAMP / 1000
    with pytest.raises(GribError, match="these values are densities"):
        opened(messages).load()


def test_partitions_are_a_dimension() -> None:
    messages = [spectrum("wave").messages for _ in range(2)]
    for partition, bins in enumerate(messages, 1):
        for message in bins:
            message["typeOfWaveSpectralPartitioning"] = partition
    efth = opened(messages[0] + messages[1]).efth
    assert (efth.dims[0], list(efth.partition)) == ("partition", [1, 2])


def test_the_axes_of_a_matrix_and_of_a_vector() -> None:
    values = np.arange(6.0).reshape(2, 3, 1) + RAMP.ravel()
    matrix = Matrix.pack(field(), values, (1, [0, 120, 240]), (3, [1, 2]))
    t = opened(matrix.messages).t
    assert t.dims[:2] == ("radialNumber", "direction")
    assert (list(t.direction), firsts(t)) == ([0, 120, 240], [[0, 1, 2], [3, 4, 5]])
    vector = opened(Matrix.pack(field(), values[:1], (2, [0.1, 0.2, 0.3])).messages).t
    assert (list(vector.frequency), firsts(vector)) == ([0.1, 0.2, 0.3], [0, 1, 2])


def tiles() -> list[Message]:
    return [
        field(
            10 * tile + attribute,
            productDefinitionTemplateNumber=55,
            totalNumberOfTileAttributePairs=3,
            numberOfUsedSpatialTiles=2,
            tileIndex=tile,
            numberOfUsedTileAttributes=attributes,
            attributeOfTile=attribute,
        )
        for tile, attributes, attribute in [(1, 2, 2), (1, 2, 3), (2, 1, 2)]
    ]


@pytest.mark.parametrize("dialect", [None, "tile"])
def test_tiles_are_dimensions(dialect: Any) -> None:
    messages = Tiles(tiles()).convert(dialect or "wmo").messages
    t = opened(messages, dialect=dialect).t
    assert t.dims[:2] == ("tile", "tileAttribute")
    assert (list(t.tile), list(t.tileAttribute)) == ([1, 2], [2, 3])
    assert firsts(t) == [[12, 13], [22, None]]


def test_proposed_tiles_that_are_read_as_ratified_warn() -> None:
    with pytest.warns(GribWarning, match="dialect='tile'"):
        opened(Tiles(tiles()).convert("tile").messages)


def image(value: int, *wave_numbers: int, satellite: int = 57) -> Message:
    count = len(wave_numbers)
    return field(
        value,
        productDefinitionTemplateNumber=32,
        NB=count,
        satelliteNumber=[satellite] * count,
        scaleFactorOfCentralWaveNumber=[1] * count,
        scaledValueOfCentralWaveNumber=list(wave_numbers),
    )


def test_satellite_bands_are_a_dimension() -> None:
    [variable] = opened([image(2, 925_930), image(1, 833_335)]).values()
    assert (list(variable.band), firsts(variable)) == ([83333.5, 92593], [1, 2])
    [variable] = opened([image(1, 10), image(2, 10, satellite=70), image(3, 10, 20)]).values()
    assert list(variable.band.values) == ["1", "1/2"]
    assert firsts(variable) == [[1, 2, None], [None, None, 3]]
