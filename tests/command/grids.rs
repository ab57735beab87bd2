//! The flag `--grid`, and places outside a grid.

use std::f64::consts::PI;

use gribforge::Message;

use crate::support::{Folder, bytes_of, changed};

const UUID: &str = "a27b8de618c411e4820ab5b098c6a5c0";

/// A field on the points of the files in `grid_files/`.
fn on_mesh(parameter: [i64; 2], points: i64, values: [f64; 4]) -> Message {
    let sample = Message::sample("GRIB2").unwrap();
    let mut message = changed(&sample, &[("gridDefinitionTemplateNumber", 101)]);
    message.set("uuidOfHGrid", UUID).unwrap();
    let keys = [
        ("numberOfGridInReference", points),
        ("parameterCategory", parameter[0]),
        ("parameterNumber", parameter[1]),
        ("bitsPerValue", 24),
    ];
    changed(&changed(&message, &keys), &[("values", &values[..])])
}

/// Latitudes and longitudes of cells with 1, and of edges with 3.
fn coordinates(points: i64, unit: f64) -> [Message; 2] {
    let west = if points == 1 { 10.0 } else { 11.0 };
    let angles = [[50.0, 50.0, 51.0, 51.0], [west, west + 1.0, west, west + 1.0]];
    [0, 1].map(|axis| on_mesh([191, axis as i64 + 1], points, angles[axis].map(|at| at * unit)))
}

fn folder() -> Folder {
    let values = [1.0, 2.0, 3.0, 4.0];
    let folder = Folder::with(&[on_mesh([0, 0], 1, values), on_mesh([2, 2], 3, values)]);
    folder.write("classic.nc", include_bytes!("grid_files/classic.nc"));
    folder.write("hdf5.nc", include_bytes!("grid_files/hdf5.nc"));
    folder.write("cells", &bytes_of(&coordinates(1, 1.0)));
    folder.write("edges", &bytes_of(&coordinates(3, 1.0)));
    folder
}

#[test]
fn cells_and_edges_get_their_own_coordinates_from_any_source() {
    let folder = folder();
    folder.write("places", b"name,lat,lon\nA,51,11\n");
    for grid in ["classic.nc", "hdf5.nc", "cells --grid edges"] {
        let nearest = folder.output(&format!("get -l 51,11,1 --grid {grid} in"));
        assert_eq!(nearest.split_whitespace().collect::<Vec<_>>(), ["4", "3"], "{grid}");
        let points = folder.output(&format!("get-data -F %g -w count=2 --grid {grid} in"));
        assert!(points.ends_with("   51.000   12.000 4\n"), "{points}");
        let table = folder.output(&format!("stations --grid {grid} places in"));
        assert_eq!(table.lines().map(|row| &row[row.len() - 1..]).collect::<String>(), "e43");
    }
}

#[test]
fn radians_in_grib_are_told_by_their_range() {
    let folder = folder();
    folder.write("radians", &bytes_of(&coordinates(1, PI / 180.0)));
    let run = folder.run("get-data -w count=1 --grid radians in");
    run.assert_ends(0, "50.000   10.000");
    run.assert_ends(0, "seem to be radians");
    let literal = folder.output("get-data -w count=1 --grid radians --grid-unit degrees in");
    assert!(literal.contains("0.873    0.175"), "{literal}");
}

#[test]
fn the_coordinates_of_other_points_are_refused() {
    let folder = folder();
    let other = changed(&folder.messages("in")[0], &[("uuidOfHGrid", "11".repeat(16).as_str())]);
    folder.write("other", &bytes_of(&[other]));
    folder.write("half", &bytes_of(&coordinates(1, 1.0)[..1]));
    folder.write("cut.nc", &include_bytes!("grid_files/hdf5.nc")[..900]);
    for grid in ["cells", "hdf5.nc"] {
        folder.run(&format!("get-data --grid {grid} other")).assert_ends(1, UUID);
    }
    folder.run("get-data -w count=1 --grid edges in").assert_ends(1, "numberOfGridInReference=3");
    folder.run("get-data --grid half in").assert_ends(1, "only the latitudes");
    folder.run("get-data --grid cut.nc in").assert_ends(1, "can't read the NetCDF grid");
    folder.run("get -l 50,10 in").assert_ends(252, "give them with --grid");
}

#[test]
fn only_the_names_of_eccodes_move_a_place_to_the_edge() {
    let folder = folder();
    folder.run("get -l 20,10,1 --grid hdf5.nc in").assert_ends(221, "outside the grid");
    let run = folder.shell("ln -s $0 grib_get; ./grib_get -l 20,10,1 --grid hdf5.nc in");
    run.assert_ends(0, "the closest points are used");
    assert_eq!(run.out.split_whitespace().collect::<Vec<_>>(), ["1", "1"]);
}
