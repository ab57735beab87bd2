//! Grids: their keys, their coordinates and nearest points.

mod bent;
mod frames;
mod keys;
mod nearest;
mod projections;
mod rows;
mod scanning;
mod spec;
mod stations;

use gribforge::{Coordinates, Message};

const LA1: &str = "latitudeOfFirstGridPointInDegrees";
const LO1: &str = "longitudeOfFirstGridPointInDegrees";
const LA2: &str = "latitudeOfLastGridPointInDegrees";
const LO2: &str = "longitudeOfLastGridPointInDegrees";

fn set_all(message: &mut Message, keys: &[(&str, f64)]) {
    keys.iter().for_each(|&(key, number)| message.set(key, number).unwrap());
}

/// Gives the message `count` values, each its own index.
fn numbered(mut message: Message, count: usize) -> Message {
    message.set("values", &(0..count).map(|index| index as f64).collect::<Vec<_>>()).unwrap();
    Message::from_bytes(message.bytes().unwrap().to_vec()).unwrap()
}

fn with_type(edition: u8, grid_type: &str) -> Message {
    let mut message = Message::sample(&format!("GRIB{edition}")).unwrap();
    message.set("gridType", grid_type).unwrap();
    message
}

/// A numbered field of `columns` by `rows` points.
fn field(
    edition: u8,
    grid_type: &str,
    (columns, rows): (u32, u32),
    keys: &[(&str, f64)],
) -> Message {
    let mut message = with_type(edition, grid_type);
    set_all(&mut message, &[("Ni", columns.into()), ("Nj", rows.into())]);
    set_all(&mut message, keys);
    numbered(message, (columns * rows) as usize)
}

/// The corners of an area in the order of a scanning mode, and that mode.
fn area(
    mode: u8,
    (south, north): (f64, f64),
    (west, east): (f64, f64),
) -> Vec<(&'static str, f64)> {
    let (la1, la2) = if mode & 0x40 == 0 { (north, south) } else { (south, north) };
    let (lo1, lo2) = if mode & 0x80 == 0 { (west, east) } else { (east, west) };
    vec![("scanningMode", mode.into()), (LA1, la1), (LA2, la2), (LO1, lo1), (LO2, lo2)]
}

fn places(message: &Message) -> Vec<(f64, f64)> {
    let Coordinates { latitudes, longitudes } = message.coordinates().unwrap();
    latitudes.into_iter().zip(longitudes).collect()
}

/// How far east `to` is of `from`, within half a circle.
fn east_of(from: f64, to: f64) -> f64 {
    (to - from + 180.0).rem_euclid(360.0) - 180.0
}

#[track_caller]
fn assert_at(got: (f64, f64), wanted: (f64, f64), tolerance: f64) {
    let off = (got.0 - wanted.0).abs().max(east_of(wanted.1, got.1).abs());
    assert!(off <= tolerance, "{got:?} is not {wanted:?}");
}
