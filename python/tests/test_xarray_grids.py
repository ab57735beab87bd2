"""The dimensions and coordinates of each kind of grid."""

import pickle
from pathlib import Path
from typing import Any

import numpy as np
import pyproj
import pytest
import xarray as xr
from gribforge import GribError, GribWarning, Message
from xarray_fields import RAMP, field, groups_of, opened, written

FIRST = {"latitudeOfFirstGridPointInDegrees": 40, "longitudeOfFirstGridPointInDegrees": 250}
SOUTH = {"latitudeOfFirstGridPointInDegrees": -40}
STEPS = {"DxInMetres": 100_000, "DyInMetres": 80_000}
CONE = FIRST | STEPS | {"LoV": 262_500_000, "LaD": 38_000_000}
PARALLELS = {"Latin1": 30_000_000, "Latin2": 60_000_000}
POLAR = FIRST | STEPS | {"orientationOfTheGrid": 255_000_000, "LaD": 60_000_000}
MERCATOR = FIRST | {"LaD": 20_000_000, "Di": 90_000_000, "Dj": 80_000_000}
MAPS: dict[str, tuple[int, dict[str, Any]]] = {
    "lambert": (30, CONE | PARALLELS),
    "tangent lambert": (30, CONE | {"Latin1": 25_000_000, "Latin2": 25_000_000}),
    "southern lambert": (30, CONE | SOUTH | {key: -30_000_000 for key in (*PARALLELS, "LaD")}),
    "albers": (31, CONE | PARALLELS),
    "polar": (20, POLAR),
    "south polar": (20, POLAR | SOUTH | {"LaD": -60_000_000, "projectionCentreFlag": 128}),
    "mercator": (10, MERCATOR),
    "mercator over Greenwich": (10, MERCATOR | {"longitudeOfFirstGridPointInDegrees": 359}),
    "azimuthal": (
        140,
        FIRST
        | {"standardParallel": 52_000_000, "centralLongitude": 260_000_000}
        | {"Dx": 90_000_000, "Dy": 80_000_000},
    ),
    "transverse": (
        12,
        {"latitudeOfReferencePoint": 49_000_000, "longitudeOfReferencePoint": -2_000_000}
        | {"scaleFactorAtReferencePoint": 0.9996, "XR": 40_000_000, "YR": -10_000_000}
        | {"Di": 200_000, "Dj": 200_000, "X1": 0, "Y1": 0, "X2": 600_000, "Y2": 400_000},
    ),
    "geostationary": (
        90,
        {"latitudeOfSubSatellitePoint": 0, "longitudeOfSubSatellitePoint": 9_500_000}
        | {"dx": 9, "dy": 9, "Xp": 1_500, "Yp": 2_000, "Nr": 6_610_700, "Xo": 0, "Yo": 0},
    ),
}


def assert_mapping_gives_the_places(dataset: xr.Dataset, tolerance: float) -> None:
    [variable] = dataset.values()
    assert variable.dims == dataset.latitude.dims == ("y", "x")
    crs = pyproj.CRS.from_cf(dataset[variable.grid_mapping].attrs)
    to_places = pyproj.Transformer.from_crs(crs, crs.source_crs, always_xy=True)
    longitudes, latitudes = to_places.transform(*np.meshgrid(dataset.x, dataset.y))
    assert abs(latitudes - dataset.latitude.values).max() < tolerance
    assert abs((longitudes - dataset.longitude.values + 180) % 360 - 180).max() < tolerance


@pytest.mark.parametrize(("earth", "mode"), [(6, 64), (5, 0), (0, 0b1111_0000)])
@pytest.mark.parametrize("name", MAPS)
def test_pyproj_finds_the_places_of_a_projected_grid(name: str, earth: int, mode: int) -> None:
    template, keys = MAPS[name]
    message = field()
    message["gridDefinitionTemplateNumber"] = template
    message.update({"Ni": 4, "Nj": 3, "shapeOfTheEarth": earth, "scanningMode": mode} | keys)
    assert_mapping_gives_the_places(opened([message]), 1e-7)


@pytest.mark.parametrize(
    ("latitude", "longitude", "angle"), [(-40, 10, 0), (-35, 345, 20), (-90, 30, 0), (20, 0, 0)]
)
def test_pyproj_finds_the_places_of_a_rotated_grid(
    latitude: int, longitude: int, angle: int
) -> None:
    dataset = opened(
        [
            field(
                sample="rotated_ll_sfc_grib2",
                latitudeOfSouthernPoleInDegrees=latitude,
                longitudeOfSouthernPoleInDegrees=longitude,
                angleOfRotationInDegrees=angle,
            )
        ]
    )
    assert (list(dataset.x), list(dataset.y)) == ([0, 10, 20, 30], [20, 10, 0])
    assert dataset.crs.grid_north_pole_latitude == -latitude
    # As in ecCodes, these latitudes and longitudes are rounded to single precision.
    assert_mapping_gives_the_places(dataset, 2e-5)


@pytest.mark.parametrize("mode", range(16))
def test_each_value_has_its_place_in_every_scanning_mode(mode: int) -> None:
    westward, northward, by_columns, alternating = (mode >> bit & 1 for bit in (3, 2, 1, 0))
    latitudes = [20, 10, 0][:: -1 if northward else 1]
    longitudes = [0, 10, 20, 30][:: -1 if westward else 1]
    stored = np.add.outer(np.multiply(latitudes, 100), longitudes)
    stored = stored.T.copy() if by_columns else stored
    if alternating:
        stored[1::2] = stored[1::2, ::-1]
    message = field(
        stored,
        scanningMode=mode << 4,
        latitudeOfFirstGridPointInDegrees=latitudes[0],
        latitudeOfLastGridPointInDegrees=latitudes[-1],
        longitudeOfFirstGridPointInDegrees=longitudes[0],
        longitudeOfLastGridPointInDegrees=longitudes[-1],
    )
    t = opened([message], cache=False).t
    assert (t == 100 * t.latitude + t.longitude).all()
    assert t.sel(latitude=10, longitude=30) == 1030
    assert t.indexes["longitude"].tolist() == longitudes


@pytest.mark.parametrize(("first", "last", "expected"), [(340, 10, -20), (330, 0, 330)])
def test_longitudes_have_no_jump(first: int, last: int, expected: int) -> None:
    message = field(
        longitudeOfFirstGridPointInDegrees=first, longitudeOfLastGridPointInDegrees=last
    )
    longitudes = opened([message]).longitude.values
    assert list(np.diff(longitudes)) == [10, 10, 10]
    assert longitudes[0] % 360 == expected % 360


def test_a_reduced_grid_has_one_dimension() -> None:
    message = Message.sample("reduced_gg_pl_32_grib2")
    dataset = opened([message])
    assert dataset.t.dims == dataset.latitude.dims == ("values",)
    np.testing.assert_array_equal(dataset.longitude[5:], message["longitudes"][5:])


def test_vertical_coordinates_do_not_make_another_grid() -> None:
    surface = Message.sample("reduced_gg_pl_32_grib1")
    aloft = surface.copy()
    aloft.update(typeOfLevel="hybrid", level=1, shortName="q", PVPresent=1, pv=[0, 0, 0, 1.0])
    assert list(opened([surface, aloft])) == ["t", "q"]


def test_grids_of_the_same_size_are_kept_apart() -> None:
    messages = [field(), field(shortName="sp", longitudeOfLastGridPointInDegrees=60)]
    assert [group.longitude.max() for group in groups_of(messages).values()] == [60, 30]


def test_a_grid_that_contradicts_itself_keeps_its_values() -> None:
    message = field()
    message["Nj"] = 5
    with pytest.warns(GribWarning, match="has no coordinates"):
        dataset = opened([message])
    assert list(dataset.t) == list(RAMP.flat)


def test_edition_3() -> None:
    message = field(7, step=6)
    expected = opened([message])
    message["edition"] = 3
    xr.testing.assert_equal(opened([message]), expected)


UUID = "a27b8de618c411e4820ab5b098c6a5c0"


def on_icon_grid(values: Any, uuid: str = UUID, **keys: Any) -> Message:
    message = field(values)
    message["gridDefinitionTemplateNumber"] = 101
    message.update(numberOfGridInReference=1, uuidOfHGrid=uuid, **keys)
    return message


@pytest.fixture(params=["GRIB", "NetCDF"])
def icon_grid(request: pytest.FixtureRequest, tmp_path: Path) -> Any:
    if request.param == "GRIB":
        return [
            written(
                tmp_path / f"{number}.grib2",
                [on_icon_grid(first, parameterCategory=191, parameterNumber=number)],
            )
            for number, first in ((1, 40), (2, 5))
        ]
    angles = {
        name: ("cell", np.radians(RAMP.ravel() + first), {"units": "radian"})
        for name, first in (("clat", 40), ("clon", 5))
    }
    xr.Dataset(angles, attrs={"uuidOfHGrid": UUID}).to_netcdf(tmp_path / "grid.nc")
    return tmp_path / "grid.nc"


def test_an_icon_grid_is_attached_to_its_fields_only(icon_grid: Any) -> None:
    t = pickle.loads(pickle.dumps(opened([on_icon_grid(0)], grid=icon_grid))).t
    np.testing.assert_allclose([t.latitude, t.longitude], [t + 40, t + 5])
    assert "latitude" not in opened([on_icon_grid(0)])
    assert list(opened([field()], grid=icon_grid).latitude) == [20, 10, 0]
    with pytest.raises(GribError, match=f"uuidOfHGrid={UUID[::-1]}, but grid has .*{UUID}"):
        opened([on_icon_grid(0, UUID[::-1])], grid=icon_grid, errors="ignore")
