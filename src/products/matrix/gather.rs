//! Putting the messages of a matrix in order.

use std::borrow::Borrow;

use super::element::{self, AxisPosition};
use super::{Axis, Coverage, LazyMatrix, Matrix, Shape, describe_bin};
use crate::Message;
use crate::error::{Error, Result, error, fail};
use crate::keys::proposals::bins;
use crate::products::Identity;

impl Matrix {
    /// Whether the message's template makes it one bin of a matrix.
    pub fn is_bin(message: &Message) -> bool {
        bins::is_element(message)
    }

    /// Assembles a matrix from its messages, in any order and in any [`Form`](super::Form), or
    /// from ECMWF's edition 1 spectra. Nothing is unpacked yet.
    ///
    /// The axes keep the order of the messages' lists. Templates 4.50 have no lists, so there the
    /// coordinates ascend. The first axis of a spectrum is always direction.
    ///
    /// # Errors
    /// Names a missing or doubled bin, or the key in which a message differs from the first.
    pub fn gather(messages: impl IntoIterator<Item = Message>, coverage: Coverage) -> Result<Self> {
        let messages: Vec<Message> = messages.into_iter().collect();
        let (axes, order) = Outline::of_all(messages.iter().map(Ok))?.arrange(coverage)?;
        Self::new(axes, order.into_iter().map(|n| messages[n].clone()).collect())
    }
}

/// The positions of some bins in their matrix, without their data. It takes 16 bytes for each bin.
///
/// This is [`Matrix::gather`] for a spectrum that stays in its file: go through the file once to
/// outline it, and say how to read each message again.
///
/// ```
/// use gribforge::Message;
/// use gribforge::products::{Coverage, Form, Matrix, Outline, WaveParameter};
///
/// # let header = Message::sample("GRIB2")?;
/// # let energy = vec![0.5; header.size("values")? * 2 * 2];
/// # let stored = Matrix::pack_spectrum(&header, Form::Wmo, &[0.0, 180.0], &[0.1, 0.2], &energy)?;
/// let read = |n: usize| Ok(stored.messages()[n].clone());
/// let mut outline = Outline::of(&read(0)?);
/// for n in 1..4 {
///     outline.append(Outline::of(&read(n)?));
/// }
/// let spectrum = outline.into_matrix(Coverage::Complete, read)?;
/// let heights = spectrum.waves()?.values(WaveParameter::SignificantHeight)?;
/// assert_eq!(heights, stored.waves()?.values(WaveParameter::SignificantHeight)?);
/// # Ok::<(), gribforge::Error>(())
/// ```
#[derive(Debug)]
pub struct Outline {
    identity: Identity,
    /// That of the first message.
    shared_header: Option<Vec<u8>>,
    /// What the first message says of the axes. `None` only if there is a fault.
    positions: Option<[AxisPosition; 2]>,
    /// Those of each message.
    coordinates: Vec<[f64; 2]>,
    /// The first message that does not belong, counted from 0, and why.
    fault: Option<(usize, Error)>,
}

impl Outline {
    /// The outline of one bin. If it is none, [`Outline::into_matrix`] says so.
    pub fn of(message: &Message) -> Self {
        let (positions, fault) = match element::positions(message) {
            Ok(positions) => (Some(positions), None),
            Err(error) => (None, Some((0, error))),
        };
        let own = positions
            .as_ref()
            .map(|positions| positions.each_ref().map(|position| position.coordinate));
        let coordinates = vec![own.unwrap_or_default()];
        let (identity, shared_header) = (Identity::of(message), element::shared_header(message));
        Self { identity, shared_header, positions, coordinates, fault }
    }

    pub(crate) fn of_all(
        mut messages: impl Iterator<Item = Result<impl Borrow<Message>>>,
    ) -> Result<Self> {
        let none = || Err(error!(InvalidArgument, "no messages were given"));
        let mut all = Self::of(messages.next().unwrap_or_else(none)?.borrow());
        for message in messages {
            let message = message?;
            if !all.add_twin(message.borrow()) {
                all.append(Self::of(message.borrow()));
            }
        }
        Ok(all)
    }

    /// Adds a bin if its header is that of the first, byte for byte, apart from its place in the
    /// matrix. That is much faster than [`Outline::of`], which any other bin needs.
    #[doc(hidden)]
    pub fn add_twin(&mut self, message: &Message) -> bool {
        let is_twin =
            self.shared_header.is_some() && self.shared_header == element::shared_header(message);
        let Some(Ok(positions)) = is_twin.then(|| element::positions(message)) else {
            return false;
        };
        self.coordinates.push(positions.map(|position| position.coordinate));
        true
    }

    /// What the bins of this matrix have in common, and those of another do not.
    pub fn identity(&self) -> &Identity {
        &self.identity
    }

    /// Adds further bins of the same matrix.
    pub fn append(&mut self, other: Self) {
        if self.fault.is_none() {
            let fault = self.require_match(&other).err().map(|error| (0, error)).or(other.fault);
            self.fault = fault.map(|(n, error)| (self.coordinates.len() + n, error));
        }
        self.coordinates.extend(other.coordinates);
    }

    fn require_match(&self, other: &Self) -> Result<()> {
        self.identity.require(&other.identity)?;
        for (ours, theirs) in self.positions.iter().flatten().zip(other.positions.iter().flatten())
        {
            if (ours.significance, ours.count, &ours.listed)
                != (theirs.significance, theirs.count, &theirs.listed)
            {
                let axis = Axis { significance: ours.significance, coordinates: Vec::new() };
                fail!(ValueMismatch, "its {} axis differs from the first's", axis.noun());
            }
        }
        Ok(())
    }

    /// The matrix of these bins. `read(n)` must give the message that was outlined as the nth,
    /// from 0, as often as it is asked.
    ///
    /// # Errors
    /// Those of [`Matrix::gather`].
    pub fn into_matrix<'a>(
        self,
        coverage: Coverage,
        read: impl Fn(usize) -> Result<Message> + Send + Sync + 'a,
    ) -> Result<LazyMatrix<'a>> {
        let (axes, order) = self.arrange(coverage)?;
        let shape = Shape::new(axes, &read(order[0])?)?;
        Ok(LazyMatrix { shape, read: Box::new(move |n| read(order[n])) })
    }

    /// The axes, and for each bin in turn which message holds it.
    fn arrange(self, coverage: Coverage) -> Result<([Axis; 2], Vec<usize>)> {
        if let Some((n, error)) = self.fault {
            return Err(error.within(format_args!("message {}", n + 1)));
        }
        let positions =
            self.positions.ok_or_else(|| error!(InvalidArgument, "not a spectral bin"))?;
        let along = |dimension: usize| {
            let used = self.coordinates.iter().map(|both| both[dimension]).collect();
            axis(&positions[dimension], used, coverage)
        };
        let axes = [along(0)?, along(1)?];

        let indices = [0, 1].map(|dimension| sorted_indices(&axes[dimension]));
        let index = |position: &[f64; 2], dimension: usize| {
            let sorted = &indices[dimension];
            sorted[sorted.partition_point(|entry| entry.0 < position[dimension])].1
        };
        let numbered = self.coordinates.iter().zip(1_usize..);
        let mut bins: Vec<_> =
            numbered.map(|(position, n)| ([index(position, 1), index(position, 0)], n)).collect();
        bins.sort_by_key(|bin| bin.0);

        if let Some([(at, one), (_, other)]) = bins.windows(2).find(|two| two[0].0 == two[1].0) {
            let bin = describe_bin(&axes, [at[1], at[0]]);
            fail!(InvalidArgument, "{bin} is doubled: messages {one} and {other}");
        }
        let (rows, expected) = (axes[0].len(), axes[0].len().saturating_mul(axes[1].len()));
        if bins.len() < expected {
            let gap =
                bins.iter().zip(0..).take_while(|(bin, n)| bin.0 == [n / rows, n % rows]).count();
            let bin = describe_bin(&axes, [gap % rows, gap / rows]);
            fail!(
                InvalidArgument,
                "{bin} is missing: {} of {expected} bins were given",
                bins.len()
            );
        }
        Ok((axes, bins.into_iter().map(|bin| bin.1 - 1).collect()))
    }
}

/// The axis that `first` announces, given the coordinates that the messages have.
fn axis(first: &AxisPosition, coordinates: Vec<f64>, coverage: Coverage) -> Result<Axis> {
    let mut used = Axis { significance: first.significance, coordinates };
    used.coordinates.sort_by(f64::total_cmp);
    used.coordinates.dedup();

    if let Some(listed) = &first.listed {
        let mut axis = Axis { significance: first.significance, coordinates: listed.clone() };
        axis.validate()?;
        if coverage == Coverage::Subset {
            axis.coordinates
                .retain(|x| used.coordinates.binary_search_by(|y| y.total_cmp(x)).is_ok());
        }
        return Ok(axis);
    }
    if used.len() > first.count || (used.len() < first.count && coverage == Coverage::Complete) {
        let fault = if used.len() > first.count { "one too many" } else { "missing" };
        let found: Vec<f32> = used.coordinates.iter().map(|&x| x as f32).take(100).collect();
        let (noun, count) = (used.noun(), first.count);
        fail!(
            InvalidArgument,
            "a {noun} is {fault}: the messages announce {count} and have {found:?}"
        );
    }
    Ok(used)
}

/// Each coordinate with its index, in ascending order.
fn sorted_indices(axis: &Axis) -> Vec<(f64, usize)> {
    let mut sorted: Vec<_> = axis.coordinates.iter().copied().zip(0..).collect();
    sorted.sort_by(|a, b| a.0.total_cmp(&b.0));
    sorted
}
