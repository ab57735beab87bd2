//! A swell is missing wherever there is none, and not only on land. The search for a point with a
//! value must not fetch one from another part of the sea.

use std::borrow::Cow;
use std::collections::HashMap;

use gribforge::Message;
use gribforge::products::Readings;

use super::Block;
use crate::keys::wmo_parameter;

/// ECMWF's table of wave parameters in edition 1.
const WAVE_TABLE: i64 = 140;

/// Code table 4.5: an ordered sequence of data, such as the partitions of GFS-Wave.
const SEQUENCE: i64 = 241;

/// What is known of a field of waves.
pub struct Waves {
    grid_and_time: [Option<Cow<'static, str>>; 3],
    is_partition: bool,
}

impl Waves {
    pub fn of(field: &Message) -> Option<Self> {
        let is_of_waves = match field.edition() {
            1 => field.long("table2Version") == Ok(WAVE_TABLE),
            _ => matches!(wmo_parameter(field), Some([10, 0, _])),
        };
        is_of_waves.then(|| {
            let name = field.text("name").unwrap_or_default().to_lowercase();
            let is_partition = field.long("typeOfFirstFixedSurface") == Ok(SEQUENCE)
                || field.long("typeOfWaveSpectralPartitioning").is_ok_and(|code| code > 0)
                || ["swell", "wind wave"].iter().any(|part| name.contains(part))
                    && !name.contains("combined");
            let keys = ["md5GridSection", "validityDate", "validityTime"];
            Self { grid_and_time: keys.map(|key| field.text(key).ok()), is_partition }
        })
    }
}

/// Keeps each partition to the closest point at which any wave field of its grid and time has a
/// value.
pub fn confine_partitions(blocks: &mut [Block]) {
    let mut seas = HashMap::<_, Readings>::new();
    for Block { waves, readings, .. } in &*blocks {
        if let Some(waves) = waves
            && readings.values().iter().any(|value| !value.is_nan())
        {
            let sea = seas.entry(waves.grid_and_time.clone());
            sea.and_modify(|sea| sea.confine_to(readings)).or_insert_with(|| readings.clone());
        }
    }
    for Block { waves, readings, .. } in blocks {
        let partition = waves.as_ref().filter(|waves| waves.is_partition);
        if let Some(sea) = partition.and_then(|waves| seas.get(&waves.grid_and_time)) {
            readings.confine_to(sea);
        }
    }
}
