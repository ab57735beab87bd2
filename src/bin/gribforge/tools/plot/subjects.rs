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
/// The further keys in which the two components of a vector agree.
const LEVEL: [&str; 5] =
    ["typeOfLevel", "level", "bottomLevel", "scaledValueOfFirstFixedSurface", "stepType"];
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
    occasion: Vec<String>,
    /// With its qualifiers, such as a partition.
    level: Vec<String>,
    grid: String,
    /// For a parameter of waves, which words of [`PART_OF_SEA`] its name has.
    waves: Option<[bool; PART_OF_SEA.len()]>,
}

impl<'a> Entry<'a> {
    pub fn new(field: Field<'a>, picture: Option<PathBuf>) -> Self {
        let message = &field.message;
        let text = |key| message.text(key).unwrap_or_default().into_owned();
        let parameter = Parameter::of(message);
        let is_total = parameter.has("combined");
        let waves = parameter
            .has("wave waves swell")
            .then(|| PART_OF_SEA.map(|word| !is_total && parameter.has(word)));
        Self {
            short_name: text("shortName"),
            role: parameter.role(),
            occasion: OCCASION.map(text).into(),
            level: LEVEL.map(text).into_iter().chain(qualifiers(message)).collect(),
            grid: text("md5GridSection"),
            bookmark: Bookmark::new(field),
            waves,
            picture,
        }
    }

    fn is(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }

    fn is_aloft(&self) -> bool {
        let kinds =
            ["isobaric", "hybrid", "generalVertical", "theta", "potentialVorticity", "tropopause"];
        kinds.iter().any(|kind| self.level[0].starts_with(kind))
    }

    fn is_near_surface(&self) -> bool {
        self.waves.is_some()
            || ["surface", "meanSea", "heightAboveGround", "heightAboveSea"]
                .contains(&&*self.level[0])
    }

    fn is_partner_of(&self, other: &Self) -> bool {
        let are_components = matches!((&self.role, &other.role),
            (Role::Component(axis, name), Role::Component(other_axis, other_name)) if axis != other_axis && name == other_name);
        are_components && self.level == other.level
    }
}

/// Where a picture's arrows may come from.
#[derive(Clone, Copy)]
pub enum ArrowSource<'a> {
    Nowhere,
    /// Only the other component of the first field.
    Partner,
    /// The fields that are selected for the same picture.
    Selected,
    /// Any field of the input that has one of these short names, or any at all if there are none.
    Input(&'a [String]),
}

/// The fields of each picture, as [`Subject::of`] takes them, and how many selected ones are left out.
pub fn arrange<'a>(
    entries: &[Entry<'a>],
    source: ArrowSource,
) -> Outcome<(Vec<Vec<Bookmark<'a>>>, usize)> {
    let mut by_occasion = HashMap::<_, Vec<&Entry>>::new();
    entries.iter().for_each(|entry| by_occasion.entry(&entry.occasion).or_default().push(entry));
    let (mut begun, mut pictures) = (HashSet::new(), Vec::new());
    let mut left_out = entries.iter().filter(|entry| entry.picture.is_some()).count();
    for first in
        entries.iter().filter(|entry| entry.picture.as_ref().is_some_and(|name| begun.insert(name)))
    {
        let fields = fields_with(first, &by_occasion[&first.occasion], source)?;
        let is_drawn = |entry: &&&Entry| fields.iter().any(|field| field.is(entry));
        left_out -= by_occasion[&first.occasion]
            .iter()
            .filter(is_drawn)
            .filter(|entry| entry.picture == first.picture)
            .count();
        pictures.push(fields.iter().map(|entry| entry.bookmark.clone()).collect());
    }
    Ok((pictures, left_out))
}

fn fields_with<'e, 'a>(
    first: &'e Entry<'a>,
    simultaneous: &[&'e Entry<'a>],
    source: ArrowSource,
) -> Outcome<Vec<&'e Entry<'a>>> {
    let selected = || simultaneous.iter().copied().filter(|entry| entry.picture == first.picture);
    let candidates: Vec<_> = match source {
        ArrowSource::Nowhere => Vec::new(),
        ArrowSource::Partner => {
            selected().filter(|entry| entry.is(first) || entry.is_partner_of(first)).collect()
        }
        ArrowSource::Selected => selected().collect(),
        ArrowSource::Input(names) => {
            let is_named = |entry: &&Entry| names.is_empty() || names.contains(&entry.short_name);
            simultaneous.iter().copied().filter(is_named).collect()
        }
    };
    let is_asked = matches!(source, ArrowSource::Input(_));
    let is_named = matches!(source, ArrowSource::Input([_, ..]));
    // With `-w shortName=10u/10v/msl`, the order in the file must not matter.
    let scalar = selected().find(|entry| entry.role == Role::Scalar);
    let shaded = scalar
        .filter(|_| matches!(source, ArrowSource::Selected | ArrowSource::Input(_)))
        .unwrap_or(first);
    let motion = |entry: &'e Entry<'a>| match entry.role {
        Role::Direction { .. } => Some(vec![entry]),
        Role::Component(0, _) => {
            let partners = simultaneous.iter().filter(|other| other.is_partner_of(entry));
            let partners = partners.filter(|other| is_asked || other.picture == entry.picture);
            Some(vec![entry, *partners.min_by_key(|other| other.grid != entry.grid)?])
        }
        _ => None,
    };
    // The wind at 10 m goes with any field that has no level of its own, such as cloud cover.
    let suits = |entry: &&Entry| {
        is_named
            || entry.level[..3] == shaded.level[..3]
            || entry.is_near_surface() && !shaded.is_aloft()
    };
    let misfit = |motion: &Vec<&Entry>| {
        let (entry, is_shaded) = (motion[0], motion.iter().any(|entry| entry.is(shaded)));
        let is_other_kind = entry.waves.is_some() != shaded.waves.is_some();
        let height = entry.level[1].parse::<i64>().unwrap_or(0);
        (
            !is_shaded,
            is_other_kind,
            entry.waves != shaded.waves,
            entry.level != shaded.level,
            entry.grid != shaded.grid,
            height,
        )
    };
    match candidates.into_iter().filter(suits).filter_map(motion).min_by_key(misfit) {
        Some(mut pair) if pair.len() == 2 && pair.iter().any(|entry| entry.is(shaded)) => {
            // The first field names the picture.
            pair.sort_by_key(|entry| !entry.is(shaded));
            Ok(pair)
        }
        Some(motion) => Ok([vec![shaded], motion].concat()),
        None if is_asked => {
            let lack = "--arrows finds no direction, and no pair of components, for its time, member and level";
            Err(Failure::new(lack).within(shaded.bookmark.position()))
        }
        None => Ok(vec![first]),
    }
}

/// What a map shows.
pub enum Subject<'a> {
    /// The first field, with the direction or the two components that give its arrows, if it has any.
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
