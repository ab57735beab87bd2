//! Which templates a message uses, where the proposals and the WMO's tables give one number
//! different meanings.

use std::fmt;
use std::str::FromStr;

use crate::error::{Error, Result, error};
use crate::layout::Scope;

/// A reading of the template numbers that mean different things to the WMO and to a proposal. It is
/// the key `dialect`, which is not stored in the message.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// `wmo`: the ratified tables, as ecCodes has them.
    #[default]
    Wmo,
    /// `matrix`: 4.50 is an element of a matrix.
    Matrix,
    /// `wave`: 4.50 is a spectral bin, 4.52 a wave parameter, and both have their own parameters.
    Wave,
    /// `tile`: 4.55 and 4.56 number the attributes of a tile.
    Tile,
}

const ALL: [Dialect; 4] = [Dialect::Wmo, Dialect::Matrix, Dialect::Wave, Dialect::Tile];

impl Dialect {
    /// Its value of the key `dialect`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Wmo => "wmo",
            Self::Matrix => "matrix",
            Self::Wave => "wave",
            Self::Tile => "tile",
        }
    }

    /// The mark that its templates start with.
    pub(crate) const fn mark(self) -> &'static str {
        match self {
            Self::Wmo => "ratifiedTemplate",
            Self::Matrix => "matrixTemplate",
            Self::Wave => "waveTemplate",
            Self::Tile => "tileTemplate",
        }
    }

    /// The dialect whose mark is there. The ratified templates need none.
    pub(crate) fn marked(is_there: impl Fn(&str) -> bool) -> Self {
        ALL.into_iter().find(|dialect| is_there(dialect.mark())).unwrap_or_default()
    }

    pub(super) fn of_environment(scope: &Scope) -> Option<Self> {
        scope.note_use_of_environment();
        crate::environment::DIALECT.text()?.parse().ok()
    }
}

impl fmt::Display for Dialect {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(self.name())
    }
}

impl FromStr for Dialect {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let found = ALL.into_iter().find(|dialect| dialect.name() == name);
        found.ok_or_else(|| {
            error!(InvalidKeyValue, "the dialects are wmo, matrix, wave and tile, not {name:?}")
        })
    }
}
