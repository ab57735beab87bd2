//! Finding the depth and the wind that go with a spectrum.

use crate::codes::{level_type, param_id, parameter, proposed_wave, surface};
use crate::error::{Result, error, fail};
use crate::keys::proposals::density::wave_parameter;
use crate::products::fields;
use crate::products::identity::{self, Aspect, GEOMETRY, MEMBER, RUN, VALIDITY};
use crate::{Dialect, Message};

/// The depths and surface winds among some fields, from which [`WaveOptions`](super::WaveOptions)
/// can be given those of a spectrum. Collect it from messages; it keeps only the ones it can use.
#[derive(Clone, Debug, Default)]
pub struct Forcing(Vec<(Role, Message)>);

/// A quantity, and the source of a wind.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Role {
    Depth,
    Eastward(Source),
    Northward(Source),
    Speed(Source),
    Direction(Source),
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Source {
    WaveModel,
    Neutral,
    Atmosphere,
}

use Role::*;
use Source::*;

/// The pairs of fields that make a wind. The wind that the waves were driven with comes first.
const WINDS: [[Role; 2]; 5] = [
    [Eastward(WaveModel), Northward(WaveModel)],
    [Speed(WaveModel), Direction(WaveModel)],
    [Eastward(Neutral), Northward(Neutral)],
    [Eastward(Atmosphere), Northward(Atmosphere)],
    [Speed(Atmosphere), Direction(Atmosphere)],
];

impl Extend<Message> for Forcing {
    fn extend<I: IntoIterator<Item = Message>>(&mut self, messages: I) {
        self.0.extend(
            messages.into_iter().filter_map(|message| Some((Role::of(&message)?, message))),
        );
    }
}

impl FromIterator<Message> for Forcing {
    fn from_iter<I: IntoIterator<Item = Message>>(messages: I) -> Self {
        let mut forcing = Self::default();
        forcing.extend(messages);
        forcing
    }
}

impl Forcing {
    /// The depth at the points of the spectrum that `bin` belongs to, in metres. Its time and
    /// member matter only if there are several depths.
    ///
    /// # Errors
    /// There is no depth on the spectrum's grid, or there are several that differ.
    pub fn depth(&self, bin: &Message) -> Result<Vec<f64>> {
        let depths = self.with_role(Depth);
        if depths.is_empty() {
            fail!(NotFound, "no field is a water depth, such as wmb");
        }
        let mut depths = on_grid(depths, bin, "depth")?;
        prefer_alike(&mut depths, &[&VALIDITY, &MEMBER, &RUN], bin);
        sole_values(&depths, "depth")
    }

    /// The eastward and the northward wind at the points of the spectrum that `bin` belongs to, at
    /// its validity time and for its member, in metres per second.
    ///
    /// # Errors
    /// There is no such wind, or there are several that differ.
    pub fn wind(&self, bin: &Message) -> Result<[Vec<f64>; 2]> {
        let mut first_fault = None;
        for roles in WINDS {
            let pair = roles.map(|role| self.with_role(role));
            if pair.iter().all(|fields| !fields.is_empty()) {
                match wind_of(roles, pair, bin) {
                    Ok(wind) => return Ok(wind),
                    Err(fault) => first_fault.get_or_insert(fault),
                };
            }
        }
        Err(first_fault.unwrap_or_else(|| {
            error!(
                NotFound,
                "no two fields are a wind at 10 m, such as 10u and 10v, or wind and dwi"
            )
        }))
    }

    fn with_role(&self, role: Role) -> Vec<&Message> {
        self.0.iter().filter(|field| field.0 == role).map(|field| &field.1).collect()
    }
}

fn wind_of(roles: [Role; 2], pair: [Vec<&Message>; 2], bin: &Message) -> Result<[Vec<f64>; 2]> {
    let are_components = matches!(roles[0], Eastward(_));
    let [first, second] = pair.map(|mut winds| {
        winds.retain(|wind| agree(&VALIDITY, bin, wind));
        if winds.is_empty() {
            let (date, time) = (bin.long("validityDate")?, bin.long("validityTime")?);
            fail!(ValueMismatch, "no wind is valid at {date} {time:04}, as the spectrum is");
        }
        winds.retain(|wind| !is_perturbed(wind) || agree(&MEMBER, bin, wind));
        if winds.is_empty() {
            fail!(
                ValueMismatch,
                "no wind is for the spectrum's ensemble member (perturbationNumber)"
            );
        }
        winds = on_grid(winds, bin, "wind")?;
        prefer_alike(&mut winds, &[&MEMBER, &RUN], bin);
        if are_components && winds.iter().any(|wind| fields::has_turned_vectors(wind)) {
            fail!(
                NotImplemented,
                "the wind's components follow the grid (uvRelativeToGrid), not east and north"
            );
        }
        sole_values(&winds, "wind")
    });
    let (mut first, mut second) = (first?, second?);
    if !are_components {
        for (speed, origin) in first.iter_mut().zip(&mut second) {
            let (east, north) = origin.to_radians().sin_cos();
            (*speed, *origin) = (-*speed * east, -*speed * north);
        }
    }
    Ok([first, second])
}

/// ECMWF's local section gives a deterministic forecast the number 0.
fn is_perturbed(message: &Message) -> bool {
    fields::is_member(message) || message.long("perturbationNumber").is_ok_and(|number| number > 0)
}

fn agree(aspect: &Aspect, bin: &Message, field: &Message) -> bool {
    identity::require_same(&[aspect], bin, field).is_ok()
}

/// Those of some fields, at least one, that have the points of `bin`.
fn on_grid<'a>(
    mut fields: Vec<&'a Message>,
    bin: &Message,
    name: &str,
) -> Result<Vec<&'a Message>> {
    let first = identity::require_same(&[&GEOMETRY], bin, fields[0]);
    // Each edition has its own precision of angles and its own range of longitudes.
    fields.retain(|field| agree(&GEOMETRY, bin, field) || have_same_points(bin, field));
    if fields.is_empty() {
        first.map_err(|error| error.within(format_args!("no {name} is on the spectrum's grid")))?;
    }
    Ok(fields)
}

fn have_same_points(one: &Message, other: &Message) -> bool {
    const TOLERANCE: f64 = 2e-3;
    let are_near = |(a, b): (&f64, &f64)| (a - b + TOLERANCE).rem_euclid(360.0) < 2.0 * TOLERANCE;
    one.long("numberOfPoints") == other.long("numberOfPoints")
        && ["latitudes", "longitudes"].into_iter().all(|key| {
            match (one.doubles(key), other.doubles(key)) {
                (Ok(ours), Ok(theirs)) => ours.iter().zip(&theirs).all(are_near),
                _ => false,
            }
        })
}

/// For each aspect in turn, keeps the fields that agree with `bin`, if there are any.
fn prefer_alike(fields: &mut Vec<&Message>, aspects: &[&Aspect], bin: &Message) {
    for aspect in aspects {
        let agrees = |field: &&Message| agree(aspect, bin, field);
        if fields.iter().any(agrees) {
            fields.retain(agrees);
        }
    }
}

/// The values of some fields, at least one, that must all have the same.
fn sole_values(candidates: &[&Message], name: &str) -> Result<Vec<f64>> {
    let values = fields::values(candidates[0])?;
    for other in &candidates[1..] {
        if !fields::values(other)?
            .iter()
            .map(|x| x.to_bits())
            .eq(values.iter().map(|x| x.to_bits()))
        {
            let count = candidates.len();
            fail!(ValueMismatch, "{count} fields could be the spectrum's {name}, and they differ");
        }
    }
    Ok(values)
}

impl Role {
    fn of(message: &Message) -> Option<Self> {
        let role = match fields::parameter(message) {
            Some(_) if message.dialect() == Dialect::Wave => return Self::in_proposal(message),
            Some(codes) => Self::in_table(codes)?,
            None => Self::in_edition_1(message.long("paramId").ok()?)?,
        };
        let is_instant = || message.text("stepType").is_ok_and(|kind| kind == "instant");
        let is_usable = match role {
            // On another surface, 10.4.14 is the depth of an isotherm or of the mixed layer.
            Depth => {
                is_at_surface(message) || fields::parameter(message) != Some(parameter::WATER_DEPTH)
            }
            _ => is_at_surface(message) && is_instant() && !message.has_field("derivedForecast"),
        };
        is_usable.then_some(role)
    }

    fn in_proposal(message: &Message) -> Option<Self> {
        Some(match wave_parameter(message)? {
            proposed_wave::WIND_SPEED => Speed(WaveModel),
            proposed_wave::WIND_DIRECTION => Direction(WaveModel),
            proposed_wave::WIND_U => Eastward(WaveModel),
            proposed_wave::WIND_V => Northward(WaveModel),
            _ => return None,
        })
    }

    fn in_table(codes: [i64; 3]) -> Option<Self> {
        Some(match codes {
            parameter::BATHYMETRY | parameter::WATER_DEPTH => Depth,
            parameter::WIND_SPEED_OVER_WAVES => Speed(WaveModel),
            parameter::WIND_DIRECTION_OVER_WAVES => Direction(WaveModel),
            parameter::NEUTRAL_WIND_U => Eastward(Neutral),
            parameter::NEUTRAL_WIND_V => Northward(Neutral),
            parameter::WIND_U => Eastward(Atmosphere),
            parameter::WIND_V => Northward(Atmosphere),
            parameter::WIND_SPEED => Speed(Atmosphere),
            parameter::WIND_DIRECTION => Direction(Atmosphere),
            _ => return None,
        })
    }

    fn in_edition_1(id: i64) -> Option<Self> {
        Some(match id {
            param_id::BATHYMETRY => Depth,
            param_id::WIND_SPEED_OVER_WAVES => Speed(WaveModel),
            param_id::WIND_DIRECTION_OVER_WAVES => Direction(WaveModel),
            param_id::NEUTRAL_WIND_U => Eastward(Neutral),
            param_id::NEUTRAL_WIND_V => Northward(Neutral),
            param_id::WIND_U | param_id::WIND_U_AT_10_M => Eastward(Atmosphere),
            param_id::WIND_V | param_id::WIND_V_AT_10_M => Northward(Atmosphere),
            param_id::WIND_SPEED | param_id::WIND_SPEED_AT_10_M => Speed(Atmosphere),
            param_id::WIND_DIRECTION => Direction(Atmosphere),
            _ => return None,
        })
    }
}

/// Whether the field is at the sea surface or 10 m above it.
fn is_at_surface(message: &Message) -> bool {
    let is_at_10_m = || message.long("level") == Ok(10);
    match (message.coded("indicatorOfTypeOfLevel"), message.coded("typeOfFirstFixedSurface")) {
        (Some(level_type::GROUND | level_type::MEAN_SEA_LEVEL), _) => true,
        (Some(level_type::HEIGHT_ABOVE_GROUND | level_type::ALTITUDE), _) => is_at_10_m(),
        (None, Some(surface::GROUND | surface::MEAN_SEA_LEVEL)) => true,
        (None, Some(surface::HEIGHT_ABOVE_GROUND | surface::ALTITUDE)) => is_at_10_m(),
        _ => false,
    }
}
