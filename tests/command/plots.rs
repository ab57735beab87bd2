//! `plot`, judged by where colours appear in the drawing.

use std::io::Cursor;

use gribforge::Message;
use gribforge::products::Form;

use crate::support::*;

/// The ends of the palette viridis, and the colour of a point without a value.
const LOW: [u8; 3] = [0x44, 0x01, 0x54];
const HIGH: [u8; 3] = [0xfd, 0xe7, 0x25];
const GAP: [u8; 3] = [215; 3];

/// The least picture, with only the field and its arrows.
const BARE: &str = "plot --width 600 --no-coastlines --no-borders";

struct Picture {
    width: usize,
    pixels: Vec<[u8; 3]>,
}

impl Picture {
    fn of(folder: &Folder, arguments: &str) -> Self {
        folder.output(&format!("{arguments} in out.png"));
        let mut reader =
            png::Decoder::new(Cursor::new(folder.bytes("out.png"))).read_info().unwrap();
        let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
        let width = reader.next_frame(&mut bytes).unwrap().width as usize;
        Self { width, pixels: bytes.as_chunks().0.to_vec() }
    }

    /// The column and the row of each pixel that is wanted.
    fn places(&self, is_wanted: impl Fn([u8; 3]) -> bool) -> Vec<[usize; 2]> {
        let found = self.pixels.iter().enumerate().filter(|(_, pixel)| is_wanted(**pixel));
        found.map(|(index, _)| [index % self.width, index / self.width]).collect()
    }

    fn centre_of(&self, colour: [u8; 3]) -> [usize; 2] {
        let places = self.places(|pixel| pixel == colour);
        assert!(places.len() > 500, "{colour:?} has only {} pixels", places.len());
        [0, 1].map(|axis| places.iter().map(|place| place[axis]).sum::<usize>() / places.len())
    }

    /// The pixels within the first frame that is higher than a line of text.
    fn drawing(&self) -> Vec<[u8; 3]> {
        const LEFT: usize = 70;
        let is_ink = |x: usize, y: usize| self.pixels[y * self.width + x] == [30; 3];
        let top = (0..).find(|&y| (0..60).all(|down| is_ink(LEFT - 1, y + down))).unwrap();
        let bottom = (top..).find(|&y| !is_ink(LEFT - 1, y)).unwrap();
        let right = (LEFT..).find(|&x| !is_ink(x, top)).unwrap();
        (top..bottom).flat_map(|y| self.pixels[y * self.width..][LEFT..right].to_vec()).collect()
    }
}

/// How many pixels of two drawings differ by more than rounding.
fn differences(first: &Picture, second: &Picture) -> usize {
    let pairs = first.drawing().into_iter().zip(second.drawing());
    pairs.filter(|(first, second)| first[1].abs_diff(second[1]) > 60).count()
}

fn constant(message: &Message, value: f64) -> Message {
    changed(message, &[("values", &vec![value; message.size("values").unwrap()])])
}

fn named(name: &str, value: f64) -> Message {
    constant(&field(name, 500), value)
}

#[test]
fn a_map_has_north_at_the_top_and_east_on_the_right() {
    let value = |point: usize| match (point / 16 < 15, point % 16 < 8) {
        (true, true) => 1.0,
        (true, false) => 9999.0,
        (false, _) => 0.0,
    };
    let values: Vec<_> = (0..POINTS).map(value).collect();
    let header = changed(&field("t", 1), &[("bitmapPresent", 1)]);
    let folder = Folder::with(&[changed(&header, &[("values", &values)])]);
    let picture = Picture::of(&folder, &format!("{BARE} --palette viridis --range 0,1"));
    let [north_west, north_east, south] = [HIGH, GAP, LOW].map(|colour| picture.centre_of(colour));
    assert!(north_west[0] + 50 < north_east[0] && north_west[1] + 100 < south[1]);
}

#[test]
fn an_area_shows_its_coasts_and_must_meet_the_grid() {
    let folder = Folder::with(&[named("t", 280.0)]);
    let lines = |area: &str| {
        let [with, without] = ["plot --width 600", BARE]
            .map(|plot| Picture::of(&folder, &format!("{plot} --area {area}")));
        differences(&with, &without)
    };
    assert!(lines("39,12,37.5,16") > 300, "Sicily");
    assert_eq!(lines("35.5,17,34.5,20"), 0, "the Ionian Sea");
    folder
        .run("plot --area australia in out.png")
        .assert_ends(1, "50°S to 5°S, 105°E to 180° is outside the grid");
}

#[test]
fn listed_levels_are_in_the_units_of_the_field_unless_others_are_named() {
    let folder = Folder::with(&[named("t", 280.0)]);
    for (flags, colour) in [("--levels 0,10", HIGH), ("--levels 10,20 --units C", LOW)] {
        let drawing = Picture::of(&folder, &format!("{BARE} --palette viridis {flags}")).drawing();
        assert!(
            drawing.iter().filter(|&&pixel| pixel == colour).count() > drawing.len() / 2,
            "{flags}"
        );
    }
    folder.run("plot --units hPa in out.png").assert_ends(1, "can't convert from the units \"K\"");
    folder.run("plot --log --range 0,1 in out.png").assert_ends(1, "above zero");
}

#[test]
fn arrows_point_downwind_and_with_the_current() {
    let arrows = |name, degrees| {
        let folder = Folder::with(&[named(name, degrees)]);
        Picture::of(&folder, &format!("{BARE} --palette greys --levels 400,500"))
    };
    let [westerly, eastward, westward] = [("wdir", 270.0), ("dirc", 90.0), ("dirc", 270.0)]
        .map(|(name, degrees)| arrows(name, degrees));
    assert_eq!(differences(&westerly, &eastward), 0);
    assert!(differences(&westerly, &westward) > 500);
}

#[test]
fn components_pair_by_step_and_level_and_turn_with_a_rotated_grid() {
    let flags = format!("{BARE} --palette greys --levels 400,500 --area 52,-3,48,3 -w count=1");
    let draw =
        |fields: &[Message]| Picture::of(&Folder::with(fields), &format!("{flags} --arrows"));
    // The pole of this grid is on the equator at 90 E, which is due east of the meridian of Greenwich.
    let keys = [
        ("latitudeOfSouthernPoleInDegrees", 0),
        ("longitudeOfSouthernPoleInDegrees", 270),
        ("latitudeOfFirstGridPointInDegrees", 30),
        ("latitudeOfLastGridPointInDegrees", -30),
        ("longitudeOfFirstGridPointInDegrees", 0),
        ("longitudeOfLastGridPointInDegrees", 75),
        ("iDirectionIncrementInDegrees", 5),
    ];
    let rotated = |name, value, is_relative: i64| {
        let message =
            changed(&changed(&named(name, 0.0), &[("gridDefinitionTemplateNumber", 1)]), &keys);
        constant(&changed(&message, &[("uvRelativeToGrid", is_relative)]), value)
    };
    let others = [("step", 6), ("level", 850)].map(|key| changed(&rotated("v", -9.0, 1), &[key]));
    let along_y = draw(&[&[rotated("u", 0.0, 1)][..], &others, &[rotated("v", 5.0, 1)]].concat());
    let [eastward, westward] =
        [5.0, -5.0].map(|u| draw(&[rotated("u", u, 0), rotated("v", 0.0, 0)]));
    assert!(differences(&along_y, &eastward) * 4 < differences(&along_y, &westward));

    let pair = Folder::with(&[named("u", 1.0), named("v", 2.0)]);
    pair.output(&format!("{BARE} --arrows in [shortName].png"));
    assert_eq!(pair.bytes("u.png"), pair.bytes("v.png"));

    let unpaired = Folder::with(&[&[rotated("u", 0.0, 1)][..], &others].concat());
    unpaired.run("plot --arrows in out.png").assert_ends(1, "no pair of components");
}

#[test]
fn a_spectrum_that_travels_east_lies_on_the_right() {
    let folder = Folder::with(&spectrum(Form::Wave, 0, 1.0));
    let picture = Picture::of(
        &folder,
        "plot --width 600 --palette viridis --levels 0.1,0.7 --spectrum 50,10",
    );
    let in_disc =
        |colour| picture.places(|pixel| pixel == colour).into_iter().filter(|place| place[0] < 450);
    let columns =
        |colour| in_disc(colour).map(|place| place[0]).sum::<usize>() / in_disc(colour).count();
    assert!(columns(HIGH) > columns(LOW) + 60);
    folder
        .run("plot --spectrum=-40,170 in out.png")
        .assert_ends(221, "-40 N 170 E is outside the grid");
}

#[test]
fn each_name_gets_its_first_field() {
    let folder = Folder::with(&forecast());
    folder.run(&format!("{BARE} in [shortName].png")).assert_ends(0, "drawing 2 of 4");
    folder.output(&format!("{BARE} -w count=1 in first.png"));
    assert_eq!(folder.names(), ["first.png", "in", "t.png", "u.png"]);
    assert_eq!(folder.bytes("first.png"), folder.bytes("t.png"));
}
