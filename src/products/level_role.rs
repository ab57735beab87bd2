//! What a field has to do with model levels, for sorting a file.

use super::identity::{
    FORECAST, GEOMETRY, Identity, MEMBER, RUN, STATISTIC, VALIDITY, VERTICAL_GRID,
};
use super::levels::{self, ModelLevel};
use crate::Message;

/// The part that a field plays in placing model levels.
#[derive(Clone, Copy, Debug)]
pub struct LevelRole {
    /// The model level that it is labelled with.
    pub level: Option<ModelLevel>,
    /// Whether that is a hybrid level, and not one of a general vertical coordinate.
    pub is_hybrid: bool,
    /// The length of its `pv`, which tells hybrid grids apart.
    pub parameters: usize,
    /// Whether it is for a point in time.
    pub is_instant: bool,
    /// Whether it is the surface pressure or its logarithm.
    pub is_surface_pressure: bool,
    /// Whether it is the height of its level above mean sea level.
    pub is_height: bool,
}

impl LevelRole {
    /// `None` for a field that plays no part.
    pub fn of(field: &Message) -> Option<Self> {
        let is_hybrid = levels::is_hybrid(field).ok();
        let role = Self {
            level: is_hybrid.and_then(|_| ModelLevel::of(field).ok()),
            is_hybrid: is_hybrid == Some(true),
            parameters: field.size("pv").ok().filter(|_| is_hybrid == Some(true)).unwrap_or(0),
            is_instant: levels::is_instant(field),
            is_surface_pressure: levels::to_pascals(field).is_some(),
            is_height: is_hybrid == Some(false) && levels::is_height(field),
        };
        (role.level.is_some() || role.is_surface_pressure).then_some(role)
    }

    /// What a field shares with its surface pressure.
    pub fn occasion(field: &Message) -> Identity {
        Identity::by(&[&GEOMETRY, &RUN, &VALIDITY, &MEMBER, &STATISTIC], field)
    }

    /// What tells two forecasts for one [`LevelRole::occasion`] apart, such as two experiments.
    pub fn forecast(field: &Message) -> Identity {
        Identity::by(&[&FORECAST], field)
    }

    /// What a field shares with the heights of its levels.
    pub fn grids(field: &Message) -> Identity {
        Identity::by(&[&GEOMETRY, &VERTICAL_GRID], field)
    }
}
