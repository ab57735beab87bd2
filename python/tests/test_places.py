"""Coordinates, nearest points, stations and unstructured grids."""

import pickle

import gribforge
import numpy as np
import pytest
from fields import ENERGY, small, spectrum
from gribforge import GribError, GribWarning, Stations
from numpy.testing import assert_allclose, assert_array_equal


def test_coordinates():
    latitudes, longitudes = small().coordinates()
    assert_array_equal(latitudes, [60, 60, 60, 58, 58, 58])
    assert_array_equal(longitudes, [0, 2, 4, 0, 2, 4])


def test_nearest_points():
    closest = small().nearest(58.1, 3.9)
    assert closest[:3] == (5, 58, 4) and closest.distance_km == pytest.approx(12.6, abs=0.1)
    assert [neighbour.point for neighbour in small().neighbours(58.1, 3.9)] == [5, 4, 2, 1]
    with pytest.raises(GribError, match="outside"):
        small().nearest(0, 0)


@pytest.mark.parametrize(
    ("method", "expected"),
    [("nearest", [1, np.nan]), ("nearest-valid", [1, 5]), ("interpolate", [1.25, np.nan])],
)
def test_stations(method, expected):
    stations = pickle.loads(pickle.dumps(Stations([60, 58], [0.5, 3.5], method)))
    assert_allclose(stations.read(small([1, 2, 3, 4, 5, np.nan])).values, expected)


def test_spectra_at_stations_and_a_place_outside():
    with pytest.warns(GribWarning, match="no grid point"):
        readings = Stations([60, 0], [2.1, 0]).read(spectrum())
    assert_array_equal(readings.values[..., 0], ENERGY[..., 1])
    assert np.isnan(readings.values[..., 1]).all()
    assert_allclose(readings[1:], [[60, np.nan], [2, np.nan], [5.56, np.nan]], atol=0.01)


def test_coordinates_attached_to_an_unstructured_grid_serve_all_its_fields():
    first, second = (small(gridDefinitionTemplateNumber=101, uuidOfHGrid=b"u" * 16) for _ in "ab")
    with pytest.raises(GribError, match="uuidOfHGrid"):
        second.coordinates()
    with pytest.raises(GribError, match="6 points"):
        first.attach_coordinates([50], [8])
    first.attach_coordinates(*small().coordinates())
    assert_array_equal(second.coordinates(), small().coordinates())
    assert second.nearest(58.1, 3.9).point == 5


def test_a_grid_is_attached_from_its_files(tmp_path):
    def field(uuid=b"v" * 16, **keys):
        return small(gridDefinitionTemplateNumber=101, uuidOfHGrid=uuid, **keys)

    paths = [tmp_path / "clat", tmp_path / "clon"]
    for number, angles in enumerate(np.radians(small().coordinates())):
        keys = {"parameterCategory": 191, "parameterNumber": number + 1}
        gribforge.write(paths[number], field(values=angles, **keys))
    with pytest.warns(GribWarning, match="radians"):
        field().attach_grid(*paths)
    assert_allclose(field().coordinates(), small().coordinates(), atol=1e-5)
    field().attach_grid(*paths, unit="degrees")
    assert field().coordinates().latitudes[0] == pytest.approx(np.radians(60))
    with pytest.raises(GribError, match="the field has"):
        field(b"w" * 16).attach_grid(*paths)
