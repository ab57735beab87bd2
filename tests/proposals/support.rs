//! Messages to start from, and octets spelled out by hand.

use std::fmt::Debug;

use gribforge::{Message, Result, Value};

/// The points of the grid that [`small`] has.
pub const POINTS: usize = 6;

pub fn set(message: &mut Message, keys: &[(&str, i64)]) {
    for &(key, value) in keys {
        message.set(key, value).unwrap();
    }
}

pub fn with(message: &Message, keys: &[(&str, i64)]) -> Message {
    let mut message = message.clone();
    set(&mut message, keys);
    message
}

pub fn with_values(message: &Message, values: &[f64]) -> Message {
    let mut message = message.clone();
    message.set("values", values).unwrap();
    message
}

/// A sample on a grid of 3 by 2 points, packed to 24 bits.
pub fn small(sample: &str) -> Message {
    let grid = [
        ("Ni", 3),
        ("Nj", 2),
        ("numberOfDataPoints", 6),
        ("latitudeOfLastGridPoint", 58_000_000),
        ("longitudeOfLastGridPoint", 4_000_000),
        ("bitsPerValue", 24),
    ];
    with_values(&with(&Message::sample(sample).unwrap(), &grid), &[1.0, 2.0, 3.0, 4.0, 5.0, 6.5])
}

/// The small grid with a product template of a dialect.
pub fn product(dialect: &str, template: i64) -> Message {
    let mut message = small("GRIB2");
    message.set("dialect", dialect).unwrap();
    message.set("productDefinitionTemplateNumber", template).unwrap();
    message
}

/// The message as another program would find it in a file.
pub fn reread(message: &Message) -> Message {
    Message::from_bytes(message.bytes().unwrap().to_vec()).unwrap()
}

/// Some keys as another program would read them, with spaces between.
pub fn labels<const N: usize>(message: &Message, keys: [&str; N]) -> String {
    keys.map(|key| reread(message).text(key).unwrap()).join(" ")
}

#[track_caller]
pub fn assert_close(found: &[f64], expected: &[f64], tolerance: f64) {
    let agree = |(a, b): (&f64, &f64)| (a - b).abs() <= tolerance || a.is_nan() && b.is_nan();
    let is_close = found.len() == expected.len() && found.iter().zip(expected).all(agree);
    assert!(is_close, "{found:?} is not within {tolerance} of {expected:?}");
}

#[track_caller]
pub fn assert_refused<T: Debug>(outcome: Result<T>, words: &str) {
    let error = outcome.expect_err(words).to_string();
    assert!(error.contains(words), "\"{error}\" lacks \"{words}\"");
}

/// A key, a value for it, and the octets that the specification gives that value.
pub type Row<'a> = (&'a str, Value<'a>, &'a [u8]);

pub const fn long<'a>(key: &'a str, value: i64, octets: &'a [u8]) -> Row<'a> {
    (key, Value::Long(value), octets)
}

pub fn octets(rows: &[Row]) -> Vec<u8> {
    rows.iter().flat_map(|row| row.2).copied().collect()
}

/// A section with its length and number in front.
pub fn section(number: u8, content: &[u8]) -> Vec<u8> {
    [&(content.len() as u32 + 5).to_be_bytes()[..], &[number], content].concat()
}

/// The sections between the indicator and the end marker, found without the library.
pub fn sections(message: &Message) -> Vec<Vec<u8>> {
    let (mut rest, mut found) = (&message.bytes().unwrap()[16..], Vec::new());
    while rest != b"7777" {
        let length = u32::from_be_bytes(*rest.first_chunk().unwrap());
        found.push(rest.split_off(..length as usize).unwrap().to_vec());
    }
    found
}

/// A whole message, from the first eight octets and the sections.
pub fn join(front: &[u8], sections: &[Vec<u8>]) -> Vec<u8> {
    let body = sections.concat();
    [&front[..8], &(body.len() as u64 + 20).to_be_bytes(), &body, b"7777"].concat()
}

/// The bytes of `message` with `new` in the place of the section of that number.
pub fn replacing(message: &Message, new: &[u8]) -> Vec<u8> {
    let keep = |old: Vec<u8>| if old[4] == new[4] { new.to_vec() } else { old };
    join(message.bytes().unwrap(), &sections(message).into_iter().map(keep).collect::<Vec<_>>())
}

/// Checks a section both ways: setting the keys of `rows` on `start` gives their octets after
/// `head`, and a message with those octets, opened by `open`, gives the keys. Returns that message.
#[track_caller]
pub fn assert_layout(
    start: &Message,
    number: u8,
    head: &[u8],
    rows: &[Row],
    open: impl Fn(Vec<u8>) -> Message,
) -> Message {
    let bytes = replacing(start, &section(number, &[head, &octets(rows)].concat()));
    let (mut written, read) = (start.clone(), open(bytes.clone()));
    for &(key, value, _) in rows.iter().filter(|row| !row.0.is_empty()) {
        written.set(key, value).unwrap();
        match value {
            Value::Long(number) => assert_eq!(read.long(key), Ok(number), "{key}"),
            Value::Double(number) => assert_eq!(read.double(key), Ok(number), "{key}"),
            Value::Text(text) => assert_eq!(read.text(key).unwrap(), text, "{key}"),
            Value::Bytes(octets) => assert_eq!(read.octets(key).unwrap(), octets, "{key}"),
            Value::Longs(numbers) => assert_eq!(read.longs(key).unwrap(), numbers, "{key}"),
            Value::Doubles(numbers) => assert_eq!(read.doubles(key).unwrap(), numbers, "{key}"),
            _ => assert_eq!(read.is_missing(key), Ok(true), "{key}"),
        }
    }
    assert_eq!(written.bytes().unwrap(), bytes);
    read
}

pub fn open(bytes: Vec<u8>) -> Message {
    Message::from_bytes(bytes).unwrap()
}
