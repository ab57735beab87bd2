//! `tiles`: from the tiles of each field to its mean over the grid cell.

use clap::Args;
use gribforge::Message;
use gribforge::products::Tiles;

use super::rewriting::Files;
use crate::console;
use crate::failure::{Failure, Outcome};
use crate::input::{Access, Field, Member, Pass, Selection, Sets, TileDialect};
use crate::output::Outputs;

/// Average the tiles of each field over the grid cell, weighted by their fractions
#[derive(Args)]
#[command(
    visible_alias = "tile-mean",
    after_help = "\
The fractions (parameter 2.0.36 or 2.0.37) may be in any of the files, and need not be selected.
Fields that are not tiles are skipped.

Examples:
  gribforge tiles icon.grib2 mean.grib2
  gribforge tiles -w shortName=t fractions.grib2 icon.grib2 'mean_[step].grib2'"
)]
pub struct TileMean {
    #[command(flatten)]
    dialect: TileDialect,
    #[command(flatten)]
    selection: Selection,
    #[command(flatten)]
    files: Files,
}

/// What a tile is for.
enum Use {
    Weight,
    Value,
    /// Codes have no mean.
    Code,
}

impl TileMean {
    pub fn run(self) -> Outcome {
        let (mut values, mut fractions, mut has_codes) = (Sets::default(), Sets::default(), false);
        let pass = Pass {
            access: Access::Keys,
            takes_all: true,
            ..Pass::new(&self.files.inputs, &self.selection)
        };
        let totals = pass.run(
            |field| Ok(use_of(&field).map(|purpose| (purpose, Member::new(field)))),
            |tile| {
                match tile {
                    Some((Use::Weight, member)) => fractions.add(member),
                    Some((Use::Value, member)) => values.add(member),
                    Some((Use::Code, _)) => has_codes = true,
                    None => {}
                }
                Ok(())
            },
        )?;
        totals.require_selection()?;
        if has_codes {
            console::warn("skipping the tiles whose values are codes, which have no mean");
        }
        if values.len() == 0 {
            return Err(Failure::new("none of the fields is a tile with values to average"));
        }
        let firsts = fractions.first_messages()?;
        let average = |messages, position| {
            let tiles = self.gather(messages)?;
            let weighting = Tiles::fractions_among(&tiles.messages()[0], &firsts)?;
            let weights = self.gather(fractions.messages(weighting)?)?;
            let mean = Field::new(tiles.mean_message(&weights)?, position);
            Ok((self.files.name_for(&mean), mean.message))
        };
        let mut outputs = Outputs::beside(&self.files.inputs);
        values.run("Averaging", average, |(name, mean)| outputs.append(&name, mean.bytes()?))?;
        outputs.commit()?;
        totals.exit_status()
    }

    fn gather(&self, mut messages: Vec<Message>) -> Outcome<Tiles> {
        messages.iter_mut().try_for_each(|message| self.dialect.apply(message))?;
        Ok(Tiles::gather(messages)?)
    }
}

/// `None` for a field that is skipped. Fractions need not be selected.
fn use_of(field: &Field) -> Option<Use> {
    let message = &field.message;
    if Tiles::is_fraction(message) {
        Some(Use::Weight)
    } else if !field.is_selected || !Tiles::is_part(message) {
        None
    } else if Tiles::holds_codes(message) {
        Some(Use::Code)
    } else {
        Some(Use::Value)
    }
}
