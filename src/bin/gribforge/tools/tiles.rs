//! `tiles`: from the tiles of each field to its mean over the grid cell.

use std::collections::HashMap;

use clap::Args;
use gribforge::Message;
use gribforge::internal::map_in_order;
use gribforge::products::{Identity, Tiles};

use super::rewriting::Files;
use crate::failure::{Failure, Outcome};
use crate::input::{Access, Bookmark, Field, Pass, Selection, TileDialect};
use crate::output::Outputs;
use crate::{console, progress};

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

/// The fields of each set, in the order of their first.
#[derive(Default)]
struct Sorted<'a> {
    positions: HashMap<Identity, usize>,
    sets: Vec<Vec<Bookmark<'a>>>,
}

impl TileMean {
    pub fn run(self) -> Outcome {
        let (mut values, mut fractions, mut has_codes) =
            (Sorted::default(), Sorted::default(), false);
        let pass = Pass {
            access: Access::Keys,
            takes_all: true,
            ..Pass::new(&self.files.inputs, &self.selection)
        };
        let totals = pass.run(
            |field| {
                Ok(Tiles::is_part(&field.message).then(|| (Identity::of(&field.message), field)))
            },
            |tile| {
                match tile {
                    Some((identity, field)) if Tiles::is_fraction(&field.message) => {
                        fractions.add(identity, field)
                    }
                    Some((_, field)) if !field.is_selected => {}
                    Some((_, field)) if Tiles::holds_codes(&field.message) => has_codes = true,
                    Some((identity, field)) => values.add(identity, field),
                    None => {}
                }
                Ok(())
            },
        )?;
        totals.require_selection()?;
        if has_codes {
            console::warn("skipping the tiles whose values are codes, which have no mean");
        }
        if values.sets.is_empty() {
            return Err(Failure::new("none of the fields is a tile with values to average"));
        }
        let firsts = fractions.sets.iter().map(|set| Ok(set[0].fetch(Access::Keys)?.message));
        let firsts = firsts.collect::<Outcome<Vec<Message>>>()?;
        let average = |set: &Vec<Bookmark>| {
            let tiles = self.read(set)?;
            let weights =
                self.read(&fractions.sets[Tiles::fractions_among(&tiles.messages()[0], &firsts)?])?;
            let mean = Field::new(tiles.mean_message(&weights)?, set[0].position());
            Outcome::Ok((self.files.name_for(&mean), mean.message))
        };
        let mut outputs = Outputs::beside(&self.files.inputs);
        progress::begin("Averaging", Some(values.sets.len() as u64));
        map_in_order(
            values.sets.iter(),
            |set| average(set).map_err(|failure| failure.within(set[0].position())),
            |(name, mean)| {
                progress::advance(1);
                outputs.append(&name, mean.bytes()?)
            },
        )?;
        outputs.commit()?;
        totals.exit_status()
    }

    fn read(&self, set: &[Bookmark]) -> Outcome<Tiles> {
        let read = |bookmark: &Bookmark| {
            let mut message = bookmark.fetch(Access::Whole)?.message;
            self.dialect.apply(&mut message)?;
            Ok(message)
        };
        Ok(Tiles::gather(set.iter().map(read).collect::<Outcome<Vec<_>>>()?)?)
    }
}

impl<'a> Sorted<'a> {
    fn add(&mut self, identity: Identity, field: Field<'a>) {
        let position = *self.positions.entry(identity).or_insert(self.sets.len());
        self.sets.resize_with(self.sets.len().max(position + 1), Vec::new);
        self.sets[position].push(Bookmark::new(field));
    }
}
