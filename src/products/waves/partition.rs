//! The parts of a spectrum, and their codes.

use std::fmt;
use std::ops::RangeInclusive;

use crate::Dialect;
use crate::codes::wave_partition::*;
use crate::error::{Result, fail};
use crate::log::warn_once;

/// A part of a wave spectrum. Ranks count from 1, for the highest at each point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Partition {
    /// All the wave systems that the local wind drives.
    WindSea,
    /// All the others.
    TotalSwell,
    /// One of the others, by its rank.
    Swell(u8),
    /// A wave system by its rank, without consideration of the wind.
    System(u8),
}

impl Partition {
    pub(super) const RANKS: RangeInclusive<u8> = 1..=9;

    /// The partitions of [`Matrix::partitions`](crate::products::Matrix::partitions).
    pub(super) fn list(count: usize, has_wind: bool) -> Result<Vec<Self>> {
        let ranks = u8::try_from(count).ok().filter(|count| Self::RANKS.contains(count));
        Ok(match (ranks.map(|last| 1..=last), has_wind) {
            (Some(ranks), true) => {
                [Self::WindSea].into_iter().chain(ranks.map(Self::Swell)).collect()
            }
            (Some(ranks), false) => ranks.map(Self::System).collect(),
            (None, true) if count == 0 => vec![Self::WindSea, Self::TotalSwell],
            (None, _) => {
                fail!(OutOfRange, "there can be 1 to {} partitions, not {count}", Self::RANKS.end())
            }
        })
    }

    /// Its `typeOfWaveSpectralPartitioning`.
    pub(crate) fn code(self) -> u8 {
        match self {
            Self::WindSea => WIND_SEA,
            Self::TotalSwell => TOTAL_SWELL,
            Self::Swell(1) => PRIMARY_SWELL,
            Self::Swell(2) => SECONDARY_SWELL,
            Self::Swell(rank) => THIRD_SWELL + (rank - 3),
            Self::System(1) => PRIMARY_WAVES,
            Self::System(2) => SECONDARY_WAVES,
            Self::System(rank) => TERTIARY_WAVES + (rank - 3),
        }
    }

    /// The rank of the swell that has this code.
    pub(super) fn swell_rank(code: u8) -> Option<u8> {
        { Self::RANKS }.find(|&rank| Self::Swell(rank).code() == code)
    }

    /// The ratified table ranks only swells.
    pub(super) fn as_written_in(self, dialect: Dialect) -> Self {
        match (self, dialect) {
            (Self::System(rank), Dialect::Wmo) => {
                warn_once!(
                    "without a wind, a wind sea is labelled as one of the swell partitions; give \
                     the wind, or write the dialect wave"
                );
                Self::Swell(rank)
            }
            _ => self,
        }
    }
}

impl fmt::Display for Partition {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::WindSea => out.write_str("wind sea"),
            Self::TotalSwell => out.write_str("total swell"),
            Self::Swell(rank) => write!(out, "swell {rank}"),
            Self::System(rank) => write!(out, "system {rank}"),
        }
    }
}
