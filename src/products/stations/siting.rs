//! Which points of a grid give the values of the stations.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};

use super::Sampling;
use crate::error::{Result, fail};
use crate::geometry::attached;
use crate::geometry::padding::values_fit;
use crate::grid::{LatLon, Nearest, Neighbour};
use crate::{ErrorKind, Message, limits};

/// How many patterns of missing points are remembered on a grid, such as those of land and of ice.
const REMEMBERED_MASKS: usize = 8;

/// What fields on the same points have in common.
#[derive(Debug, PartialEq)]
pub(super) struct GridKey {
    section: Option<Cow<'static, str>>,
    /// Edition 1 may have this number in place of a section.
    predefined: Option<i64>,
    values: usize,
    attachments: u64,
}

impl GridKey {
    pub fn of(field: &Message) -> Result<Self> {
        Ok(Self {
            section: field.maybe_text("md5GridSection"),
            predefined: field.coded("gridDefinition"),
            values: field.size("values")?,
            attachments: attached::changes(),
        })
    }
}

/// The points to unpack, and how to make the stations' values of them.
#[derive(Debug, Default)]
pub(super) struct Choice {
    /// For each station its closest point, unless it is outside the grid.
    pub points: Arc<Vec<Option<Neighbour>>>,
    /// For one station after the other, that point and then any others to interpolate between.
    pub indexes: Vec<usize>,
    weights: Vec<f64>,
    /// Where each station's indexes end.
    ends: Vec<usize>,
}

impl Choice {
    fn add(&mut self, point: Option<Neighbour>, weights: &[(usize, f64)]) {
        let closest = point.map(|point| (point.index, 0.0));
        for (index, weight) in closest.into_iter().chain(weights.iter().copied()) {
            self.indexes.push(index);
            self.weights.push(weight);
        }
        Arc::make_mut(&mut self.points).push(point);
        self.ends.push(self.indexes.len());
    }

    /// For each station, its part of `indexes` and their weights.
    pub fn stencils(&self) -> impl Iterator<Item = (Range<usize>, &[f64])> {
        let starts = std::iter::once(&0).chain(&self.ends);
        starts.zip(&self.ends).map(|(&start, &end)| (start..end, &self.weights[start..end]))
    }
}

/// As in a bitmap, one bit for each point, which is set if the point has a value.
type Mask = Vec<u8>;

/// The stations on one grid.
#[derive(Debug)]
pub(super) struct Siting {
    search: Nearest,
    choice: Arc<Choice>,
    /// The closest points that have a value. The latest come last.
    by_mask: Mutex<Vec<(Mask, Arc<Choice>)>>,
}

impl Siting {
    pub fn new(field: &Message, places: &[LatLon], sampling: Sampling) -> Result<Self> {
        let (search, mut choice) = (field.nearest()?, Choice::default());
        for place in places {
            match search.surround(place.latitude, place.longitude) {
                Ok((point, mut weights)) => {
                    weights
                        .retain(|&(_, weight)| sampling == Sampling::Interpolate && weight > 0.0);
                    choice.add(Some(point), &weights);
                }
                Err(error) if error.kind() == ErrorKind::OutOfArea => choice.add(None, &[]),
                Err(error) => return Err(error),
            }
        }
        Ok(Self { search, choice: Arc::new(choice), by_mask: Mutex::default() })
    }

    pub fn require_fit(&self, field: &Message) -> Result<()> {
        let (values, points) = (field.size("values")?, self.search.count());
        if !values_fit(field, values, points) {
            fail!(WrongGrid, "the field has {values} values for {points} points");
        }
        Ok(())
    }

    pub fn choice(&self) -> Arc<Choice> {
        Arc::clone(&self.choice)
    }

    /// The closest points at which one of `count` bins has a value.
    pub fn choose_valid(
        &self,
        places: &[LatLon],
        count: usize,
        read: &dyn Fn(usize) -> Result<Message>,
    ) -> Result<Arc<Choice>> {
        let mut mask: Mask = limits::zeroed(self.search.count().div_ceil(8))?;
        for bin in 0..count {
            let message = read(bin)?;
            if let Some(bitmap) = message.complete_bitmap() {
                mask.iter_mut().zip(&*bitmap).for_each(|(byte, bits)| *byte |= bits);
                continue;
            }
            for (byte, values) in mask.iter_mut().zip(message.values()?.chunks(8)) {
                let present = values.iter().enumerate().filter(|(_, value)| !value.is_nan());
                *byte |= present.fold(0, |bits, (bit, _)| bits | 0x80 >> bit);
            }
        }
        self.choose_in(mask, places)
    }

    fn choose_in(&self, mask: Mask, places: &[LatLon]) -> Result<Arc<Choice>> {
        let has_value = |index: usize| mask[index / 8] & 0x80 >> (index % 8) != 0;
        if self.choice.indexes.iter().all(|&index| has_value(index))
            || mask.iter().all(|&byte| byte == 0)
        {
            return Ok(self.choice());
        }
        let mut by_mask = self.by_mask.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, choice)) = by_mask.iter().find(|(known, _)| *known == mask) {
            return Ok(Arc::clone(choice));
        }
        let mut choice = Choice::default();
        for (&place, &point) in places.iter().zip(&*self.choice.points) {
            let other = match point {
                Some(point) if !has_value(point.index) => {
                    self.search.closest_wanted(place, 1, has_value)?.pop()
                }
                _ => None,
            };
            choice.add(other.or(point), &[]);
        }
        if by_mask.len() == REMEMBERED_MASKS {
            by_mask.remove(0);
        }
        let choice = Arc::new(choice);
        by_mask.push((mask, Arc::clone(&choice)));
        Ok(choice)
    }
}
