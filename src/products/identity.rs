//! Which messages belong together: same grid, time, member, level and parameter.

use std::borrow::Cow;
use std::collections::HashMap;

use crate::Message;
use crate::error::{Result, fail};
use crate::keys::proposals::bins::{self, KEYS};

/// A property that all messages of a set share, and the keys that hold it.
pub(super) struct Aspect {
    plural: &'static str,
    keys: &'static [&'static str],
}

/// The keys that describe a grid in every edition.
pub(super) const GEOMETRY: Aspect = Aspect {
    plural: "grids",
    keys: &[
        "gridType",
        "numberOfPoints",
        "Ni",
        "Nj",
        "latitudeOfFirstGridPointInDegrees",
        "longitudeOfFirstGridPointInDegrees",
        "latitudeOfLastGridPointInDegrees",
        "longitudeOfLastGridPointInDegrees",
        "latitudeOfSouthernPoleInDegrees",
        "longitudeOfSouthernPoleInDegrees",
        "scanningMode",
        "angleOfRotationInDegrees",
        "DxInMetres",
        "DyInMetres",
        "LoVInDegrees",
        "Latin1InDegrees",
        "Latin2InDegrees",
        "orientationOfTheGridInDegrees",
        "ordering",
        "uuidOfHGrid",
        "numberOfGridInReference",
    ],
};
const GRID_SECTION: Aspect = Aspect { plural: "grids", keys: &["edition", "md5GridSection"] };
pub(super) const RUN: Aspect = Aspect { plural: "times", keys: &["dataDate", "dataTime"] };
pub(super) const VALIDITY: Aspect =
    Aspect { plural: "times", keys: &["validityDate", "validityTime"] };
pub(super) const STEP: Aspect = Aspect { plural: "times", keys: &["stepType", "stepRange"] };
pub(super) const MEMBER: Aspect =
    Aspect { plural: "ensemble members", keys: &["perturbationNumber"] };
/// The keys that distinguish forecasts with the same time and member.
pub(super) const FORECAST: Aspect = Aspect {
    plural: "forecasts",
    keys: &[
        "subCentre",
        "typeOfEnsembleForecast",
        "typeOfProcessedData",
        "typeOfGeneratingProcess",
        "generatingProcessIdentifier",
        "modelVersionDate",
        "marsClass",
        "marsType",
        "marsStream",
        "experimentVersionNumber",
        "referenceDate",
        "systemNumber",
        "methodNumber",
        "offsetToEndOf4DvarWindow",
        "localNumberOfExperiment",
    ],
};
const LEVEL: Aspect = Aspect {
    plural: "levels",
    keys: &[
        "typeOfLevel",
        "level",
        "bottomLevel",
        "typeOfFirstFixedSurface",
        "typeOfSecondFixedSurface",
        "uuidOfVGrid",
        "scaleFactorOfFirstFixedSurface",
        "scaledValueOfFirstFixedSurface",
        "scaleFactorOfSecondFixedSurface",
        "scaledValueOfSecondFixedSurface",
    ],
};
const PARAMETER: Aspect = Aspect {
    plural: "products",
    keys: &[
        "centre",
        "dialect",
        "productDefinitionTemplateNumber",
        "discipline",
        "parameterCategory",
        "parameterNumber",
        "table2Version",
        "indicatorOfParameter",
        "typeOfWaveSpectralPartitioning",
        "tileClassification",
    ],
};
pub(super) const STATISTIC: Aspect =
    Aspect { plural: "ensemble statistics", keys: &["derivedForecast"] };
pub(super) const VERTICAL_GRID: Aspect =
    Aspect { plural: "vertical grids", keys: &["uuidOfVGrid", "numberOfVGridUsed"] };
const COMPONENT: Aspect = Aspect {
    plural: "components",
    keys: &[KEYS[0].significance, KEYS[1].significance, KEYS[0].coordinate, KEYS[1].coordinate],
};
const ALL: [&Aspect; 9] =
    [&GEOMETRY, &GRID_SECTION, &RUN, &VALIDITY, &STEP, &MEMBER, &LEVEL, &PARAMETER, &FORECAST];

/// What the messages of a set agree on. [`group`] sorts by it, and so can a caller that does not
/// hold a whole file in memory.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Identity(Vec<(&'static str, &'static str, Option<Cow<'static, str>>)>);

impl Identity {
    /// All that the bins of a spectrum, or the tiles of a field, have in common. A matrix of
    /// 1 by 1 is a set by itself.
    pub fn of(message: &Message) -> Self {
        let mut identity = Self::of_bin(message);
        if bins::is_component(message) {
            identity.0.extend(Self::by(&[&COMPONENT], message).0);
        }
        identity
    }

    /// As [`Identity::of`], where the caller and not the message says how many bins there are.
    pub(super) fn of_bin(message: &Message) -> Self {
        Self::by(&ALL, message)
    }

    pub(super) fn by(aspects: &[&Aspect], message: &Message) -> Self {
        let keys =
            aspects.iter().flat_map(|aspect| aspect.keys.iter().map(|&key| (aspect.plural, key)));
        Self(keys.map(|(plural, key)| (plural, key, message.maybe_text(key))).collect())
    }

    /// Names the first key in which `other`, taken by the same aspects, differs.
    pub(super) fn require(&self, other: &Self) -> Result<()> {
        for ((plural, key, ours), (.., theirs)) in self.0.iter().zip(&other.0) {
            if ours != theirs {
                let [ours, theirs] = [ours, theirs].map(|text| text.as_deref().unwrap_or("absent"));
                fail!(ValueMismatch, "a mix of {plural}: {key} is {theirs}, and was {ours}");
            }
        }
        Ok(())
    }
}

/// Refuses two messages that differ in one of `aspects`.
pub(super) fn require_same(aspects: &[&Aspect], first: &Message, second: &Message) -> Result<()> {
    Identity::by(aspects, first).require(&Identity::by(aspects, second))
}

/// Refuses an empty set, and a mix of grids, times, members, levels or parameters.
pub(super) fn require_one_set(messages: &[Message]) -> Result<()> {
    let Some(first) = messages.first().map(Identity::of) else {
        fail!(InvalidArgument, "no messages were given");
    };
    each(messages, |message| first.require(&Identity::of(message))).map(drop)
}

/// Maps `messages`, and says in which one an error arose.
pub(super) fn each<T>(
    messages: &[Message],
    read: impl Fn(&Message) -> Result<T>,
) -> Result<Vec<T>> {
    let numbered = messages.iter().zip(1..);
    numbered
        .map(|(message, n)| read(message).map_err(|e| e.within(format_args!("message {n}"))))
        .collect()
}

/// Sorts a file's messages into sets with the same grid, time, member, level and parameter: the
/// bins of one spectrum, or the tiles of one field. Sets come in order of their first message.
pub fn group(messages: impl IntoIterator<Item = Message>) -> Vec<Vec<Message>> {
    let mut places = HashMap::new();
    let mut sets: Vec<Vec<Message>> = Vec::new();
    for message in messages {
        let place = *places.entry(Identity::of(&message)).or_insert(sets.len());
        if place == sets.len() {
            sets.push(Vec::new());
        }
        sets[place].push(message);
    }
    sets
}
