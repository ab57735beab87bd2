//! Places on every type of grid: whether they are inside, their closest point, and their value.

use gribforge::products::{Sampling, Stations};
use gribforge::{Coordinates, ErrorKind, Message, attach_coordinates, detach_coordinates};

use super::{LA1, LO1, area, field, numbered, places, with_type};

type Place = (f64, f64);

fn vector((latitude, longitude): Place) -> [f64; 3] {
    let ((north, out), (east, along)) =
        (latitude.to_radians().sin_cos(), longitude.to_radians().sin_cos());
    [out * along, out * east, north]
}

fn chord(a: Place, b: Place) -> f64 {
    vector(a).iter().zip(vector(b)).map(|(a, b)| (a - b).powi(2)).sum::<f64>().sqrt()
}

/// Smooth everywhere, also at the poles and the date line.
fn smooth(place: Place) -> f64 {
    let [x, y, z] = vector(place);
    x + 2.0 * y + 3.0 * z
}

fn with_values(mut message: Message, value: impl Fn(Place) -> f64) -> Message {
    let values: Vec<_> = places(&message).into_iter().map(value).collect();
    message.set("bitsPerValue", 24).unwrap();
    message.set_values(&values).unwrap();
    message
}

fn read(message: &Message, sampling: Sampling, at: &[Place]) -> Vec<f64> {
    let (latitudes, longitudes): (Vec<_>, Vec<_>) = at.iter().copied().unzip();
    Stations::new(&latitudes, &longitudes, sampling).unwrap().read(message).unwrap().values().into()
}

/// Evenly spread over an area, in no order that a grid has.
fn scattered(count: usize, (south, north): Place, (west, east): Place) -> Vec<Place> {
    let share = |n: usize, step: f64| (n as f64 * step).fract();
    let place = |n| {
        let (up, along) = (share(n, 0.754_877_666_2), share(n, 0.569_840_291_0));
        (south + (north - south) * up, west + (east - west) * along)
    };
    (1..=count).map(place).collect()
}

/// Each test has its own `number`, since coordinates belong to the whole process.
fn unstructured(number: u8, points: &[Place]) -> Message {
    let mut message = with_type(2, "unstructured_grid");
    let uuid = format!("{number:032x}");
    message.set("uuidOfHGrid", uuid.as_str()).unwrap();
    message.set("numberOfGridInReference", 1).unwrap();
    let (latitudes, longitudes) = points.iter().copied().unzip();
    attach_coordinates(&uuid, 1, Coordinates { latitudes, longitudes }).unwrap();
    numbered(message, points.len())
}

fn lat_lon(mode: u8, size: (u32, u32), latitudes: Place, longitudes: Place) -> Message {
    let mut keys = area(mode, latitudes, longitudes);
    keys.push(("ijDirectionIncrementGiven", 0.0));
    field(2, "regular_ll", size, &keys)
}

fn on_map(grid_type: &str, size: (u32, u32), first: Place, keys: &[(&str, f64)]) -> Message {
    let corner = [("scanningMode", 64.0), (LA1, first.0), (LO1, first.1)];
    field(2, grid_type, size, &[&corner[..], keys].concat())
}

/// Checks the closest points by trying all, and the interpolation against the smooth field.
#[track_caller]
fn assert_inside(message: Message, at: &[Place], tolerance: f64) {
    let (points, search) = (places(&message), message.nearest().unwrap());
    let values = read(&with_values(message, smooth), Sampling::Interpolate, at);
    for (&place, value) in at.iter().zip(values) {
        let found = search.locate(place.0, place.1).unwrap();
        let least = points.iter().map(|&point| chord(point, place)).fold(f64::MAX, f64::min);
        assert!(chord(points[found.index], place) < least + 1e-9, "{place:?} got {found:?}");
        assert!(chord(points[found.index], (found.latitude, found.longitude)) < 1e-6);
        assert!((value - smooth(place)).abs() < tolerance, "{place:?}: {value}, {}", smooth(place));
    }
}

#[track_caller]
fn assert_outside(message: &Message, at: &[Place]) {
    let search = message.nearest().unwrap();
    for &(latitude, longitude) in at {
        let found = search.locate(latitude, longitude).map_err(|error| error.kind());
        assert_eq!(found, Err(ErrorKind::OutOfArea), "{latitude} N {longitude} E");
    }
}

#[test]
fn a_global_grid_has_no_seam_and_includes_the_poles() {
    let mut everywhere = scattered(40, (-90.0, 90.0), (-180.0, 360.0));
    everywhere.extend([(90.0, 0.0), (-90.0, 77.0), (89.5, 200.0), (10.0, 180.0), (-5.0, -0.3)]);
    for mode in [0, 0x40, 0x80, 0xe0, 0x10] {
        assert_inside(lat_lon(mode, (72, 36), (-87.5, 87.5), (0.0, 355.0)), &everywhere, 0.01);
    }
    assert_inside(lat_lon(0, (73, 37), (-90.0, 90.0), (-180.0, 180.0)), &everywhere, 0.01);
    assert_inside(Message::sample("reduced_gg_pl_32_grib1").unwrap(), &everywhere, 0.01);
    let mut healpix = with_type(2, "healpix");
    healpix.set("Nside", 16).unwrap();
    healpix.set("longitudeOfFirstGridPointInDegrees", 45.0).unwrap();
    assert_inside(numbered(healpix, 3072), &everywhere, 0.01);
    let on_sphere = scattered(4000, (-1.0, 1.0), (-180.0, 180.0)).into_iter();
    let points: Vec<_> = on_sphere.map(|(sine, east)| (sine.asin().to_degrees(), east)).collect();
    assert_inside(unstructured(1, &points), &everywhere, 0.02);
}

#[test]
fn a_region_across_the_date_line_ends_half_a_step_beyond_its_points() {
    let regular = lat_lon(0, (21, 21), (40.0, 60.0), (170.0, 190.0));
    let listed = unstructured(2, &places(&regular));
    for grid in [regular, listed] {
        assert_outside(
            &grid,
            &[(60.6, 180.0), (50.0, 169.4), (50.0, -169.4), (-50.0, 0.0), (90.0, 0.0)],
        );
        assert_inside(grid.clone(), &[(60.4, 180.0), (50.0, 169.6), (50.0, -169.6)], 0.03);
        assert_inside(grid, &scattered(40, (40.1, 60.0), (-190.0, -170.0)), 1e-3);
    }
}

#[test]
fn rotated_and_projected_grids_know_their_edges() {
    let pole =
        [("latitudeOfSouthernPoleInDegrees", -40.0), ("longitudeOfSouthernPoleInDegrees", 10.0)];
    let keys = [area(0x40, (-10.0, 10.0), (-10.0, 10.0)), pole.into()].concat();
    let cone = [("LoVInDegrees", 10.0), ("Latin1InDegrees", 50.0), ("Latin2InDegrees", 50.0)];
    let steps = [("DxInMetres", 1e5), ("DyInMetres", 1e5), ("LaDInDegrees", 50.0)];
    let meridian = [("orientationOfTheGridInDegrees", 10.0)];
    for grid in [
        field(2, "rotated_ll", (21, 21), &keys),
        on_map("lambert", (25, 25), (39.0, 357.0), &[&cone[..], &steps].concat()),
        on_map("polar_stereographic", (25, 25), (39.0, 357.0), &[&meridian[..], &steps].concat()),
    ] {
        assert_outside(
            &grid,
            &[(30.0, 10.0), (70.0, 10.0), (50.0, 40.0), (-50.0, 190.0), (-90.0, 0.0)],
        );
        assert_inside(grid, &scattered(40, (44.0, 56.0), (-1.0, 20.0)), 1e-3);
    }
}

#[test]
fn a_mercator_grid_may_go_round_the_earth() {
    let step = 6_367_470.0 * 5_f64.to_radians();
    let keys = [("DiInMetres", step), ("DjInMetres", step), ("LaDInDegrees", 0.0)];
    let closed = on_map("mercator", (72, 9), (-20.0, 100.0), &keys);
    assert_inside(closed, &[(0.0, 97.0), (3.0, 99.0), (7.0, -1.0), (-8.0, 181.0)], 0.01);
    let open = on_map("mercator", (10, 9), (-20.0, 340.0), &keys);
    assert_outside(&open, &[(0.0, 337.0), (0.0, 28.0), (90.0, 0.0)]);
    assert_inside(open, &[(0.0, -17.0), (3.0, 21.0)], 0.01);
}

#[test]
fn a_satellite_sees_only_its_side_of_the_earth() {
    let disc = [("dx", 60.0), ("dy", 60.0), ("XpInGridLengths", 30.0), ("YpInGridLengths", 30.0)];
    let view =
        field(2, "space_view", (61, 61), &[&disc[..], &[("NrInRadiusOfEarth", 6.6107)]].concat());
    assert_outside(&view, &[(0.0, 100.0), (0.0, 180.0), (90.0, 0.0)]);
    assert_inside(view, &scattered(30, (-50.0, 50.0), (-50.0, 50.0)), 0.02);
}

#[test]
fn the_land_of_an_ocean_mesh_is_outside_it() {
    let all = places(&lat_lon(0, (41, 41), (-20.0, 20.0), (0.0, 40.0)));
    let is_sea = |&point: &Place| chord(point, (0.0, 20.0)) > 6_f64.to_radians();
    let ocean = unstructured(3, &all.into_iter().filter(is_sea).collect::<Vec<_>>());
    assert_outside(&ocean, &[(0.0, 20.0), (2.0, 21.0)]);
    assert_inside(ocean, &[(8.3, 20.2)], 1e-3);
}

#[test]
fn coordinates_serve_only_the_points_that_they_were_attached_to() {
    let cells = unstructured(4, &[(50.0, 10.0), (51.0, 10.0), (f64::NAN, f64::NAN)]);
    assert_eq!(cells.doubles("latitudes").unwrap()[..2], [50.0, 51.0]);
    assert_eq!(cells.nearest().unwrap().find(50.9, 10.0).unwrap()[0].index, 1);
    let mut third = cells.clone();
    third.set("edition", 3).unwrap();
    assert_eq!(read(&third, Sampling::Nearest, &[(51.0, 10.0)]), [1.0]);

    let mut edges = cells.clone();
    edges.set("numberOfGridInReference", 3).unwrap();
    for other in [edges, numbered(cells.clone(), 4)] {
        assert!(!other.is_defined("latitudes"));
        assert_eq!(other.coordinates().unwrap_err().kind(), ErrorKind::NotImplemented);
    }

    let stations = Stations::new(&[51.0], &[10.0], Sampling::Nearest).unwrap();
    assert_eq!(stations.read(&cells).unwrap().values(), [1.0]);
    let moved = Coordinates { latitudes: vec![51.0, 50.0, 49.0], longitudes: vec![10.0; 3] };
    cells.attach_coordinates(moved).unwrap();
    assert_eq!(stations.read(&cells).unwrap().values(), [0.0]);
    detach_coordinates(&cells.text("uuidOfHGrid").unwrap()).unwrap();
    assert!(stations.read(&cells).is_err());
}

#[test]
fn gaps_are_left_out_and_never_filled() {
    let sea = |(latitude, longitude): Place| if longitude < 10.0 { latitude } else { f64::NAN };
    let coast = with_values(Message::sample("GRIB2").unwrap(), sea);
    let at = [(50.5, 8.9), (50.5, 9.1), (50.0, 29.0), (70.0, 5.0)];
    let mut marked = coast.clone();
    marked.set("packingType", "grid_ieee").unwrap();
    assert_eq!(read(&marked, Sampling::NearestValid, &at)[..3], [50.0, 50.0, 52.0]);
    let text = |sampling| format!("{:?}", read(&coast, sampling, &at));
    assert_eq!(text(Sampling::Nearest), "[50.0, NaN, NaN, NaN]");
    assert_eq!(text(Sampling::Interpolate), "[50.5, NaN, NaN, NaN]");
    assert_eq!(text(Sampling::NearestValid), "[50.0, 50.0, 52.0, NaN]");
}

#[test]
fn directions_turn_the_short_way_and_categories_stay_whole() {
    let between = |name: &str, west: f64, east: f64| {
        let mut message = Message::sample("GRIB2").unwrap();
        message.set("shortName", name).unwrap();
        let message =
            with_values(message, |(_, longitude)| if longitude < 1.0 { west } else { east });
        read(&message, Sampling::Interpolate, &[(50.0, 0.999_999)])[0].round()
    };
    assert_eq!(between("mwd", 350.0, 20.0), 5.0);
    assert_eq!(between("wdir", 10.0, 330.0), 350.0);
    assert_eq!(between("ptype", 1.0, 5.0), 1.0);
    assert_eq!(between("slt", 1.0, 5.0), 1.0);
    assert_eq!(between("2t", 350.0, 20.0), 185.0);
}
