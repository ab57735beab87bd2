//! Sorting a file into its spectra and its sets of tiles.

use std::collections::HashMap;
use std::fmt;
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use super::{Coverage, Identity, Matrix, Tiles, fields};
use crate::error::{Result, error, fail};
use crate::{Dialect, Message, Reader};

/// The spectra and the sets of tiles of a file, in the order of their first messages, wherever the
/// others lie. Other fields are skipped.
///
/// The file stays open, and a set is read when it is asked for. Only a pipe is held in memory. A
/// compressed file is refused.
pub struct Sets {
    reader: Mutex<Reader<'static>>,
    matrices: Vec<Vec<Place>>,
    tiles: Vec<Vec<Place>>,
    /// The positions in `tiles` of the fractions.
    fractions: Vec<usize>,
    skipped: usize,
}

enum Place {
    /// A message's offset, and how many of its fields come before this one.
    InFile(u64, usize),
    InMemory(Box<Message>),
}

impl Sets {
    /// Reads through a file. A damaged message is an error, since a set might lack it.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let mut reader = Reader::open_raw(path.as_ref())?;
        let (mut sets, mut fractions, mut skipped) = ([Vec::new(), Vec::new()], Vec::new(), 0);
        let (mut positions, mut last) = (HashMap::new(), None);
        while let Some(message) = reader.next().transpose()? {
            let offset = reader.offset();
            let rank = last.filter(|&(before, _)| before == offset).map_or(0, |(_, rank)| rank + 1);
            last = Some((offset, rank));
            let sets: &mut Vec<Vec<Place>> = match &mut sets {
                [matrices, _] if Matrix::is_bin(&message) => matrices,
                [_, tiles] if Tiles::is_part(&message) => tiles,
                _ => {
                    skipped += 1;
                    continue;
                }
            };
            let position = *positions.entry(Identity::of(&message)).or_insert(sets.len());
            if position == sets.len() {
                sets.push(Vec::new());
                fractions.extend(Tiles::is_fraction(&message).then_some(position));
            }
            sets[position].push(match reader.is_seekable() {
                true => Place::InFile(offset, rank),
                false => Place::InMemory(message.into()),
            });
        }
        if reader.found_no_message() {
            fail!(InvalidFile, "{} has no GRIB message", path.as_ref().display());
        }
        let [matrices, tiles] = sets;
        Ok(Self { reader: reader.into(), matrices, tiles, fractions, skipped })
    }

    /// The number of spectra and other matrices.
    pub fn matrix_count(&self) -> usize {
        self.matrices.len()
    }

    /// The number of sets of tiles, with those of fractions.
    pub fn tiles_count(&self) -> usize {
        self.tiles.len()
    }

    /// The number of fields that belong to no set.
    pub fn skipped_count(&self) -> usize {
        self.skipped
    }

    /// Reads a spectrum or another matrix, counted from 0.
    pub fn matrix(&self, index: usize, coverage: Coverage) -> Result<Matrix> {
        let places = nth(&self.matrices, index, "matrices")?;
        Matrix::gather(
            places.iter().map(|place| self.read(place)).collect::<Result<Vec<_>>>()?,
            coverage,
        )
    }

    /// Reads a set of tiles, counted from 0. `dialect` says how to read templates 4.55 and 4.56, in
    /// place of `GRIBFORGE_DIALECT`.
    pub fn tiles(&self, index: usize, dialect: Option<Dialect>) -> Result<Tiles> {
        if dialect.is_some_and(|dialect| !matches!(dialect, Dialect::Wmo | Dialect::Tile)) {
            fail!(InvalidArgument, "tiles are read in the dialect wmo or tile");
        }
        let read = |place| {
            let mut message = self.read(place)?;
            if let (Some(dialect), Some(55 | 56)) = (dialect, fields::template(&message)) {
                message.set("dialect", dialect.name())?;
            }
            Ok(message)
        };
        Tiles::gather(
            nth(&self.tiles, index, "sets of tiles")?
                .iter()
                .map(read)
                .collect::<Result<Vec<_>>>()?,
        )
    }

    /// The index of the fractions that weight the set of tiles at `index`, for [`Tiles::mean`]. A
    /// set of fractions gets its own index.
    pub fn fractions_for(&self, index: usize) -> Result<usize> {
        let field = self.read(&nth(&self.tiles, index, "sets of tiles")?[0])?;
        if self.fractions.contains(&index) {
            return Ok(index);
        }
        let firsts = self.fractions.iter().map(|&at| self.read(&self.tiles[at][0]));
        Ok(self.fractions[Tiles::fractions_among(&field, &firsts.collect::<Result<Vec<_>>>()?)?])
    }

    fn read(&self, place: &Place) -> Result<Message> {
        match *place {
            Place::InMemory(ref message) => Ok(Message::clone(message)),
            Place::InFile(offset, rank) => {
                let mut reader = self.reader.lock().unwrap_or_else(PoisonError::into_inner);
                reader.seek(offset)?;
                let message = reader.nth(rank).filter(|_| reader.offset() == offset);
                message
                    .unwrap_or_else(|| Err(error!(Io, "the file has changed since it was sorted")))
            }
        }
    }
}

fn nth<'a>(sets: &'a [Vec<Place>], index: usize, plural: &str) -> Result<&'a [Place]> {
    let set = sets.get(index).map(Vec::as_slice);
    set.ok_or_else(|| error!(OutOfRange, "the index is beyond the file's {} {plural}", sets.len()))
}

impl fmt::Debug for Sets {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let mut fields = out.debug_struct("Sets");
        fields.field("matrices", &self.matrices.len()).field("tiles", &self.tiles.len());
        fields.finish_non_exhaustive()
    }
}
