//! Which fields go into which picture: one to shade, and those that give its arrows.

use std::collections::{HashMap, HashSet};
use std::path::PathBuf;

use gribforge::Message;

use super::qualifiers::qualifiers;
use super::quantity::{Parameter, Role};
use crate::failure::{Failure, Outcome};
use crate::input::{Bookmark, Field};

/// The keys in which all the fields of a picture agree.
const OCCASION: [&str; 7] = [
    "dataDate",
    "dataTime",
    "validityDate",
    "validityTime",
    "perturbationNumber",
    "derivedForecast",
    "percentileValue",
];
/// The words of a wave parameter's name that say which waves it is for.
const PART_OF_SEA: [&str; 7] =
    ["wind", "swell", "first", "second", "third", "primary", "secondary"];

/// What is kept of each field of the input.
pub struct Entry<'a> {
    bookmark: Bookmark<'a>,
    /// The picture that it is for, if it is selected.
    picture: Option<PathBuf>,
    short_name: String,
    role: Role,
    occasion: [String; OCCASION.len()],
    level: Level,
    /// Its type of step, and its partition or the like.
    qualifiers: Vec<String>,
    grid: String,
    /// For a parameter of waves, which words of [`PART_OF_SEA`] its name has.
    waves: Option<[bool; PART_OF_SEA.len()]>,
}

#[derive(PartialEq)]
struct Level {
    kind: String,
    number: f64,
    bottom: f64,
}

impl Level {
    fn is_aloft(&self) -> bool {
        let kinds =
            ["isobaric", "hybrid", "generalVertical", "theta", "potentialVort", "tropopause"];
        kinds.iter().any(|kind| self.kind.starts_with(kind))
    }

    fn is_near_surface(&self) -> bool {
        ["surface", "meanSea", "heightAboveGround", "heightAboveSea"].contains(&&*self.kind)
    }
}

impl<'a> Entry<'a> {
    pub fn new(field: Field<'a>, picture: Option<PathBuf>) -> Self {
        let message = &field.message;
        let text = |key| message.text(key).unwrap_or_default().into_owned();
        let [number, bottom] =
            ["level", "bottomLevel"].map(|key| message.double(key).unwrap_or(0.0));
        let parameter = Parameter::of(message);
        let is_of_part = |word| parameter.has(word) && !parameter.has("combined");
        Self {
            picture,
            short_name: text("shortName"),
            role: parameter.role(),
            occasion: OCCASION.map(text),
            level: Level { kind: text("typeOfLevel"), number, bottom },
            qualifiers: [vec![text("stepType")], qualifiers(message)].concat(),
            grid: text("md5GridSection"),
            waves: parameter.has("wave waves swell").then(|| PART_OF_SEA.map(is_of_part)),
            bookmark: Bookmark::new(field),
        }
    }

    fn is(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }

    /// Whether two simultaneous fields are the components of one vector.
    fn is_partner_of(&self, other: &Self) -> bool {
        let (Role::Component(axis, name), Role::Component(other_axis, other_name)) =
            (&self.role, &other.role)
        else {
            return false;
        };
        axis != other_axis
            && name == other_name
            && self.level == other.level
            && self.qualifiers == other.qualifiers
    }

    /// Whether its arrows belong on a map of `shaded`. The wind at 10 m goes with any field that is
    /// not aloft, such as cloud cover.
    fn suits(&self, shaded: &Self) -> bool {
        let is_low = self.waves.is_some() || self.level.is_near_surface();
        self.level == shaded.level || is_low && !shaded.level.is_aloft()
    }

    /// Sorts the fields whose arrows suit `shaded`, with the best first.
    fn misfit(&self, shaded: &Self) -> impl Ord + use<> {
        let differences = [
            !self.is(shaded),
            self.waves.is_some() != shaded.waves.is_some(),
            self.waves != shaded.waves,
            self.qualifiers != shaded.qualifiers,
            self.level != shaded.level,
            self.grid != shaded.grid,
        ];
        (differences, self.level.number as i64)
    }
}

/// Where a picture's arrows may come from.
#[derive(Clone, Copy)]
pub enum ArrowSource<'a> {
    Nowhere,
    /// The first field, with its other component if that is selected for the same picture.
    First,
    /// The fields that are selected for the same picture.
    Selected,
    /// Any field of the input that has one of these short names, or any at all if there are none.
    Input(&'a [String]),
}

/// The fields of each picture, as [`Subject::of`] takes them, and how many of the selected fields
/// are left out.
pub fn arrange<'a>(
    entries: &[Entry<'a>],
    source: ArrowSource,
) -> Outcome<(Vec<Vec<Bookmark<'a>>>, usize)> {
    let mut by_occasion = HashMap::<_, Vec<&Entry>>::new();
    entries.iter().for_each(|entry| by_occasion.entry(&entry.occasion).or_default().push(entry));
    let selected: Vec<_> = entries.iter().filter(|entry| entry.picture.is_some()).collect();
    let (mut begun, mut pictures, mut left_out) = (HashSet::new(), Vec::new(), selected.len());
    for first in selected.into_iter().filter(|entry| begun.insert(&entry.picture)) {
        let fields = fields_with(first, &by_occasion[&first.occasion], source)?;
        let further =
            fields.iter().filter(|field| field.picture == first.picture && !field.is(fields[0]));
        left_out -= 1 + further.count();
        pictures.push(fields.iter().map(|entry| entry.bookmark.clone()).collect());
    }
    Ok((pictures, left_out))
}

/// The field to shade, and after it any that give the arrows.
fn fields_with<'e, 'a>(
    first: &'e Entry<'a>,
    simultaneous: &[&'e Entry<'a>],
    source: ArrowSource,
) -> Outcome<Vec<&'e Entry<'a>>> {
    let is_asked = matches!(source, ArrowSource::Input(_));
    let available =
        || simultaneous.iter().copied().filter(|entry| is_asked || entry.picture == first.picture);
    let shaded = match source {
        ArrowSource::Nowhere => return Ok(vec![first]),
        ArrowSource::First => first,
        // With `-w shortName=10u/10v/msl`, the order in the file must not matter.
        _ => available()
            .find(|entry| entry.picture == first.picture && entry.role == Role::Scalar)
            .unwrap_or(first),
    };
    let is_candidate = |entry: &&Entry| match source {
        ArrowSource::First => entry.is(first),
        ArrowSource::Input(names @ [_, ..]) => names.contains(&entry.short_name),
        _ => entry.suits(shaded),
    };
    let motion = |entry: &'e Entry<'a>| match entry.role {
        Role::Direction { .. } => Some(vec![entry]),
        Role::Component(..) => {
            let partners = available().filter(|other| other.is_partner_of(entry));
            Some(vec![entry, partners.min_by_key(|other| other.grid != entry.grid)?])
        }
        Role::Scalar => None,
    };
    let motions = available().filter(is_candidate).filter_map(motion);
    match motions.min_by_key(|motion| motion[0].misfit(shaded)) {
        Some(pair) if pair.len() == 2 && pair[0].is(shaded) => Ok(pair),
        Some(motion) => Ok([vec![shaded], motion].concat()),
        None if is_asked => Err(Failure::new(
            "--arrows finds no direction and no pair of components for its time, member and level",
        )
        .within(shaded.bookmark.position())),
        None => Ok(vec![first]),
    }
}

/// What a map shows.
pub enum Subject<'a> {
    /// The first field, with any direction or pair of components for its arrows.
    Field(&'a [Message]),
    /// Two components, whose speed is shaded.
    Speed([&'a Message; 2]),
}

impl<'a> Subject<'a> {
    pub fn of(fields: &'a [Message]) -> Self {
        match fields {
            [first, second] if matches!(Parameter::of(second).role(), Role::Component(..)) => {
                Self::Speed([first, second])
            }
            _ => Self::Field(&fields[1..]),
        }
    }
}
