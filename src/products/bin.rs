//! Single bins, for a reader that arranges a spectrum itself and accepts one with gaps.

use super::matrix::{Evidence, element};
use crate::error::Result;
use crate::keys::proposals::density::Density;
use crate::{Message, limits};

/// What one message says of its place in a matrix.
#[derive(Clone, Copy, Debug)]
pub struct Bin {
    /// The entry of code table 5.3 for each axis. In a spectrum, direction comes first.
    pub significances: [u8; 2],
    /// The message's coordinate on each axis.
    pub coordinates: [f64; 2],
    /// Whether the parameter is wave energy density.
    pub is_density: bool,
    /// Whether the values are the logarithms of that density.
    pub is_logarithm: bool,
}

impl Bin {
    /// Reads a message in any form.
    pub fn of(message: &Message) -> Result<Self> {
        let (positions, density) = (element::positions(message)?, Density::of(message));
        Ok(Self {
            significances: positions.each_ref().map(|position| position.significance),
            coordinates: positions.each_ref().map(|position| position.coordinate),
            is_density: density.is_some(),
            is_logarithm: density == Some(Density::Log10),
        })
    }
}

/// The sea points of a spectrum of logarithms: those where at least one bin has a value.
#[derive(Clone, Debug)]
pub struct Sea {
    is_sea: Vec<bool>,
    evidence: Evidence,
}

impl Sea {
    /// A grid that is all land so far.
    pub fn new(points: usize) -> Result<Self> {
        Ok(Self { is_sea: limits::filled(false, points)?, evidence: Evidence::default() })
    }

    /// Takes in the `values` of one bin, with NaN where it has none.
    pub fn add(&mut self, message: &Message, values: &[f64]) {
        self.evidence.weigh(message, values);
        for (is_sea, value) in self.is_sea.iter_mut().zip(values) {
            *is_sea |= !value.is_nan();
        }
    }

    /// Fails if the bins turned out to hold densities.
    pub fn require_logarithms(&self) -> Result<()> {
        self.evidence.verdict()
    }

    /// The density for a bin's value at `point`. At sea, a missing value means no energy.
    #[inline]
    pub fn density(&self, point: usize, logarithm: f64) -> f64 {
        match logarithm.is_nan() {
            true if self.is_sea[point] => 0.0,
            true => f64::NAN,
            false => 10f64.powf(logarithm),
        }
    }
}
