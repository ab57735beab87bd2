//! Gathering the bins of each spectrum and the tiles of each field, wherever in the input they are.

use std::collections::HashMap;

use clap::Args;
use gribforge::internal::map_in_order;
use gribforge::products::{Coverage, Identity, LazyMatrix, Matrix, Outline, Tiles};
use gribforge::{Dialect, Message};

use super::bookmark::Bookmark;
use super::field::{Field, FieldPosition};
use super::file::Access;
use super::pass::Pass;
use super::reporter::Totals;
use super::rereader::Rereader;
use crate::failure::Outcome;
use crate::progress;

/// The flags that describe a set of messages.
#[derive(Args, Clone, Copy)]
pub struct SetOptions {
    /// Accept spectra with only some of the directions and frequencies that they announce
    #[arg(long)]
    subset: bool,
}

impl SetOptions {
    pub fn coverage(self) -> Coverage {
        if self.subset { Coverage::Subset } else { Coverage::Complete }
    }
}

/// The flag for tiles, whose templates look the same in both dialects.
#[derive(Args, Clone, Copy)]
pub struct TileDialect {
    /// Read templates 4.55 and 4.56 as the tile proposal has them, not as they were ratified
    #[arg(long)]
    proposed_tiles: bool,
}

impl TileDialect {
    pub fn apply(self, message: &mut Message) -> gribforge::Result<()> {
        let template = message.long("productDefinitionTemplateNumber");
        if self.proposed_tiles && matches!(template, Ok(55 | 56)) {
            message.set("dialect", Dialect::Tile.name())?;
        }
        Ok(())
    }
}

/// A field, with the identity of its set if it belongs to one.
pub struct Member<'a> {
    identity: Option<Identity>,
    bookmark: Bookmark<'a>,
}

impl<'a> Member<'a> {
    pub fn new(field: Field<'a>) -> Self {
        let is_in_set = Matrix::is_bin(&field.message) || Tiles::is_part(&field.message);
        let identity = is_in_set.then(|| Identity::of(&field.message));
        Self { identity, bookmark: Bookmark::new(field) }
    }

    pub fn is_alone(&self) -> bool {
        self.identity.is_none()
    }
}

/// Sets in the order of their first fields. A field that belongs to none is a set by itself.
#[derive(Default)]
pub struct Sets<'a> {
    positions: HashMap<Identity, usize>,
    sets: Vec<Vec<Bookmark<'a>>>,
}

impl<'a> Sets<'a> {
    /// The sets that those fields of a pass make which are wanted.
    pub fn gather(pass: Pass<'a>, is_wanted: fn(&Message) -> bool) -> Outcome<(Self, Totals)> {
        let enrol = |field: Field<'a>| is_wanted(&field.message).then(|| Member::new(field));
        let mut sets = Self::default();
        let add = |member: Option<_>| {
            member.into_iter().for_each(|member| sets.add(member));
            Ok(())
        };
        let totals = Pass { access: Access::Keys, ..pass }.run(|field| Ok(enrol(field)), add)?;
        Ok((sets, totals))
    }

    /// Keeps the sets whose first field passes.
    pub fn retain(&mut self, mut passes: impl FnMut(&Field) -> bool) -> Outcome {
        self.positions.clear();
        for set in std::mem::take(&mut self.sets) {
            if passes(&set[0].fetch(Access::Keys)?) {
                self.sets.push(set);
            }
        }
        Ok(())
    }

    pub fn add(&mut self, member: Member<'a>) {
        let next = self.sets.len();
        let position = member.identity.map_or(next, |id| *self.positions.entry(id).or_insert(next));
        match self.sets.get_mut(position) {
            Some(set) => set.push(member.bookmark),
            None => self.sets.push(vec![member.bookmark]),
        }
    }

    pub fn len(&self) -> usize {
        self.sets.len()
    }

    /// The first message of each set, for its keys.
    pub fn first_messages(&self) -> Outcome<Vec<Message>> {
        self.sets.iter().map(|set| Ok(set[0].fetch(Access::Keys)?.message)).collect()
    }

    /// Reads one set.
    pub fn messages(&self, index: usize) -> Outcome<Vec<Message>> {
        fetch_all(&self.sets[index])
    }

    /// The position of each set's first field, its number of fields, and how to read one of them.
    pub fn unread(
        self,
    ) -> impl Iterator<Item = (FieldPosition<'a>, usize, impl ReadField + 'a)> + Send {
        let count = |_: &_| progress::advance(1);
        let sets = self.sets.into_iter().inspect(count);
        sets.map(|set| (set[0].position(), set.len(), reader(set)))
    }

    /// Reads one set for each core at a time, and does `work` with it and the position of its first
    /// field. The results go to `emit` in order.
    pub fn run<Done>(
        self,
        stage: &'static str,
        work: impl Fn(Vec<Message>, FieldPosition<'a>) -> Outcome<Done> + Sync,
        mut emit: impl FnMut(Done) -> Outcome + Send,
    ) -> Outcome {
        progress::begin(stage, Some(self.len() as u64));
        let fetch_and_work = |set: Vec<Bookmark<'a>>| {
            let position = set[0].position();
            work(fetch_all(&set)?, position).map_err(|failure| failure.within(position))
        };
        map_in_order(self.sets.into_iter(), fetch_and_work, |done| {
            progress::advance(1);
            emit(done)
        })
    }
}

fn fetch_all(set: &[Bookmark]) -> Outcome<Vec<Message>> {
    set.iter().map(|mark| Ok(mark.fetch(Access::Whole)?.message)).collect()
}

/// Sets that the caller has put together.
impl<'a> FromIterator<Vec<Bookmark<'a>>> for Sets<'a> {
    fn from_iter<I: IntoIterator<Item = Vec<Bookmark<'a>>>>(sets: I) -> Self {
        Self { positions: HashMap::new(), sets: sets.into_iter().collect() }
    }
}

/// Reads the nth field of a set again.
pub trait ReadField: Fn(usize) -> gribforge::Result<Message> + Send + Sync {}

impl<F: Fn(usize) -> gribforge::Result<Message> + Send + Sync> ReadField for F {}

/// Its messages are memory-mapped, which saves copying their data.
fn reader(set: Vec<Bookmark>) -> impl ReadField {
    move |n: usize| Ok(set[n].fetch(Access::Keys)?.message)
}

/// The spectra of the input, in the order of their first bins. Their data stay in the files.
pub struct Spectra<'a>(Vec<Spectrum<'a>>);

struct Spectrum<'a> {
    outline: Outline,
    /// Each with the length of its message.
    bins: Vec<(Bookmark<'a>, usize)>,
}

impl<'a> Spectra<'a> {
    /// The spectra that those fields of a pass make which are wanted as bins.
    pub fn gather(pass: Pass<'a>, is_wanted: fn(&Message) -> bool) -> Outcome<(Self, Totals)> {
        let (mut indices, mut spectra, mut latest) = (HashMap::new(), Vec::<Spectrum>::new(), 0);
        let add = |field: Option<Field<'a>>| {
            let Some(field) = field else { return Ok(()) };
            // Most bins follow another of their spectrum, and then no key need be compared.
            if !spectra.get_mut(latest).is_some_and(|known| known.outline.add_twin(&field.message))
            {
                let outline = Outline::of(&field.message);
                latest = *indices.entry(outline.identity().clone()).or_insert(spectra.len());
                match spectra.get_mut(latest) {
                    Some(known) => known.outline.append(outline),
                    None => spectra.push(Spectrum { outline, bins: Vec::new() }),
                }
            }
            let length = field.message.long("totalLength").unwrap_or(0) as usize;
            spectra[latest].bins.push((Bookmark::new(field), length));
            Ok(())
        };
        // A condition may ask for a key of the data.
        let access = if pass.selection.filter.is_some() { Access::Keys } else { Access::Labels };
        let choose = |field: Field<'a>| Ok(is_wanted(&field.message).then_some(field));
        let totals = Pass { access, ..pass }.run(choose, add)?;
        Ok((Self(spectra), totals))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// As [`Sets::run`], but `work` reads the bins as it needs them.
    pub fn run<Done>(
        self,
        stage: &'static str,
        coverage: Coverage,
        work: impl Fn(LazyMatrix, FieldPosition<'a>) -> Outcome<Done> + Sync,
        mut emit: impl FnMut(Done) -> Outcome + Send,
    ) -> Outcome {
        progress::begin(stage, Some(self.0.len() as u64));
        let arrange_and_work = |Spectrum { outline, bins }| {
            let (position, rereader) = (bins[0].0.position(), Rereader::default());
            let read = move |n: usize| Ok(rereader.read(&bins[n].0, bins[n].1)?);
            let spectrum = outline.into_matrix(coverage, read).map_err(Into::into);
            let done = spectrum.and_then(|spectrum| work(spectrum, position));
            done.map_err(|failure| failure.within(position))
        };
        map_in_order(self.0.into_iter(), arrange_and_work, |done| {
            progress::advance(1);
            emit(done)
        })
    }
}
