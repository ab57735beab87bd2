//! How a spectrum is to be integrated.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::{ALL_PERIODS, WaveParameter};
use crate::error::{Result, fail};

/// How a spectrum is integrated. By default that is over all its bins, without a tail, in deep
/// water and for every parameter.
///
/// ```
/// use gribforge::products::{WaveOptions, WaveParameter::SignificantHeight, Waves};
///
/// let options = WaveOptions::new().tail(true).depth(&[30.0]).only(&[SignificantHeight]);
/// let mut waves = Waves::with(1, &[], &[0.1, 0.2], &options)?;
/// waves.add(0, 0, &[0.3])?;
/// waves.add(0, 1, &[0.1])?;
/// assert!(waves.values(SignificantHeight)?[0] > 0.8);
/// # Ok::<(), gribforge::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct WaveOptions {
    pub(super) periods: RangeInclusive<f64>,
    pub(super) has_tail: bool,
    pub(super) depth: Option<PointValues>,
    /// Eastward and northward.
    pub(super) wind: Option<[PointValues; 2]>,
    parameters: Option<Vec<WaveParameter>>,
}

impl Default for WaveOptions {
    fn default() -> Self {
        Self::new()
    }
}

impl WaveOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self { periods: ALL_PERIODS, has_tail: false, depth: None, wind: None, parameters: None }
    }

    /// Counts only the waves with these periods, in seconds.
    pub fn periods(self, periods: RangeInclusive<f64>) -> Self {
        Self { periods, ..self }
    }

    /// Whether the density goes on beyond the highest frequency, falling as f⁻⁵.
    pub fn tail(self, has_tail: bool) -> Self {
        Self { has_tail, ..self }
    }

    /// The water depth in metres: one value for each point, or one for all. Where it is NaN or not
    /// above 0, the results that depend on it are NaN.
    pub fn depth(self, metres: &[f64]) -> Self {
        let wet = metres.iter().map(|&depth| if depth > 0.0 { depth } else { f64::NAN });
        Self { depth: Some(PointValues(wet.collect())), ..self }
    }

    /// The wind at 10 m, in metres per second, by which partitions are told into wind sea and
    /// swell. There is one value for each point, or one for all. Where it is NaN, so are they.
    pub fn wind(self, eastward: &[f64], northward: &[f64]) -> Self {
        Self { wind: Some([eastward, northward].map(|values| PointValues(values.into()))), ..self }
    }

    /// Keeps only the sums that these parameters need, which saves time and memory.
    pub fn only(self, parameters: &[WaveParameter]) -> Self {
        Self { parameters: Some(parameters.into()), ..self }
    }

    pub(super) fn wants(&self, parameter: WaveParameter) -> bool {
        self.parameters.as_ref().is_none_or(|wanted| wanted.contains(&parameter))
    }

    pub(super) fn validate(&self, points: usize) -> Result<()> {
        let winds = self.wind.iter().flatten().map(|values| ("wind", values));
        for (name, PointValues(values)) in
            self.depth.iter().map(|values| ("depth", values)).chain(winds)
        {
            if ![1, points].contains(&values.len()) {
                fail!(WrongArraySize, "the {name} has {} values for {points} points", values.len());
            }
        }
        if self.depth.as_ref().is_some_and(|depth| depth.0.iter().all(|metres| metres.is_nan())) {
            fail!(
                InvalidArgument,
                "the depth is nowhere above 0: it is counted downwards, in metres"
            );
        }
        Ok(())
    }
}

/// One value for each point, or one for all.
#[derive(Clone, Debug)]
pub(super) struct PointValues(Arc<[f64]>);

impl PointValues {
    /// NaN beyond the last point.
    pub(super) fn at(&self, point: usize) -> f64 {
        match *self.0 {
            [everywhere] => everywhere,
            ref each => each.get(point).copied().unwrap_or(f64::NAN),
        }
    }
}
