//! `levels`: the pressure or the height of the model levels that fields lie on.

use std::collections::{HashMap, HashSet};

use clap::{Args, ValueEnum};
use gribforge::Message;
use gribforge::internal::{LevelRole, map_in_order};
use gribforge::products::{Identity, ModelLevel, level_height_message, level_pressure_message};

use super::rewriting::Files;
use crate::failure::{Failure, Outcome};
use crate::input::{Access, Bookmark, Field, LevelParameters, Pass, Selection};
use crate::output::Outputs;
use crate::progress;

/// Work out the pressure or the height of the model levels that fields lie on
#[derive(Args)]
#[command(after_help = "\
Hybrid levels get their pressure, from the surface pressure or its logarithm. Generalised vertical
levels get their height, from height fields such as HHL. Those may be in any of the files, and need
not be selected. Fields that are not on model levels are skipped.

Examples:
  gribforge levels ifs.grib pressure.grib
  gribforge levels -w shortName=t hhl.grib2 icon.grib2 height.grib2
  gribforge levels --all lnsp.grib 'pressure_[level].grib'")]
pub struct Levels {
    /// Write only this, and skip the fields on the other kind of level
    #[arg(short, long, value_enum)]
    parameter: Option<Coordinate>,
    /// Write every full level of the vertical grid, and not only those that have a field
    #[arg(long)]
    all: bool,
    #[command(flatten)]
    parameters: LevelParameters,
    #[command(flatten)]
    selection: Selection,
    #[command(flatten)]
    files: Files,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, ValueEnum)]
enum Coordinate {
    #[value(alias = "pres")]
    Pressure,
    #[value(alias = "h")]
    Height,
}

/// What is kept of a field that lies on a model level or helps to place one.
struct Entry<'a> {
    bookmark: Bookmark<'a>,
    role: LevelRole,
    is_selected: bool,
    /// Its horizontal grid, time and member.
    occasion: Identity,
    forecast: Identity,
    /// Its horizontal and vertical grids.
    grids: Identity,
}

/// A field to write: on which level of whose vertical grid, and from which other fields.
struct Job<'e, 'a> {
    field: &'e Entry<'a>,
    level: ModelLevel,
    sources: Vec<&'e Entry<'a>>,
}

impl Levels {
    pub fn run(self) -> Outcome {
        let mut entries = Vec::new();
        let pass = Pass {
            access: Access::Keys,
            takes_all: true,
            ..Pass::new(&self.files.inputs, &self.selection)
        };
        let keep = |entry: Option<_>| {
            entries.extend(entry);
            Ok(())
        };
        let totals = pass.run(|field| Ok(Entry::new(field)), keep)?;
        totals.require_selection()?;
        let jobs = self.plan(&entries)?;
        if jobs.is_empty() {
            return Err(Failure::new(match self.parameter {
                Some(Coordinate::Pressure) => {
                    "none of the fields is on a hybrid level, which has a pressure"
                }
                Some(Coordinate::Height) => {
                    "none of the fields is on a generalised vertical level, which has a height"
                }
                None => "none of the fields is on a model level; for lnsp or HHL alone, use --all",
            }));
        }
        let mut outputs = Outputs::beside(&self.files.inputs);
        progress::begin("Placing", Some(jobs.len() as u64));
        let work = |job: Job| {
            let position = job.field.bookmark.position();
            let field = Field::new(
                self.compute(&job).map_err(|failure| failure.within(position))?,
                position,
            );
            Ok((self.files.name_for(&field), field.message))
        };
        map_in_order(jobs.into_iter(), work, |(name, message)| {
            progress::advance(1);
            outputs.append(&name, message.bytes()?)
        })?;
        outputs.commit()?;
        totals.exit_status()
    }

    /// One job for each level and each surface pressure or set of heights.
    fn plan<'e, 'a>(&self, entries: &'e [Entry<'a>]) -> Outcome<Vec<Job<'e, 'a>>> {
        let sources = Sources::among(entries);
        let (mut jobs, mut expanded, mut planned) = (Vec::new(), HashSet::new(), HashSet::new());
        for field in entries.iter().filter(|entry| entry.is_selected) {
            let Some(own) = field.role.level else { continue };
            let vertical_grid = (&field.grids, field.role.parameters);
            let within = |failure: Failure| failure.within(field.bookmark.position());
            let levels = match self.all {
                _ if self.parameter.is_some_and(|wanted| wanted != field.coordinate()) => continue,
                true if !expanded.insert((&field.occasion, &field.forecast, vertical_grid)) => {
                    continue;
                }
                true => self.full_levels(field).map_err(within)?,
                false if field.role.is_surface_pressure || field.role.is_height => continue,
                false => vec![own],
            };
            for level in levels {
                let sources = sources.of(field, level).map_err(within)?;
                if planned.insert((vertical_grid, level, std::ptr::from_ref(sources[0]))) {
                    jobs.push(Job { field, level, sources });
                }
            }
        }
        Ok(jobs)
    }

    fn full_levels(&self, field: &Entry) -> Outcome<Vec<ModelLevel>> {
        Ok(ModelLevel::all_full(&self.fetch(field, Access::Keys)?)?)
    }

    fn fetch(&self, entry: &Entry, access: Access) -> Outcome<Message> {
        let mut message = entry.bookmark.fetch(access)?.message;
        self.parameters.apply(&mut message)?;
        Ok(message)
    }

    fn compute(&self, job: &Job) -> Outcome<Message> {
        let field = self.fetch(job.field, Access::Whole)?;
        let sources = job.sources.iter().map(|source| self.fetch(source, Access::Whole));
        let sources = sources.collect::<Outcome<Vec<_>>>()?;
        Ok(match job.field.coordinate() {
            Coordinate::Pressure => level_pressure_message(&field, job.level, &sources[0])?,
            Coordinate::Height => level_height_message(&field, job.level, &sources)?,
        })
    }
}

/// The fields that place levels.
#[derive(Default)]
struct Sources<'e, 'a> {
    surfaces: HashMap<&'e Identity, Vec<&'e Entry<'a>>>,
    heights: HashMap<(&'e Identity, ModelLevel), Vec<&'e Entry<'a>>>,
}

impl<'e, 'a> Sources<'e, 'a> {
    fn among(entries: &'e [Entry<'a>]) -> Self {
        let mut sources = Self::default();
        for entry in entries {
            if entry.role.is_surface_pressure {
                sources.surfaces.entry(&entry.occasion).or_default().push(entry);
            } else if let (true, Some(level)) = (entry.role.is_height, entry.role.level) {
                sources.heights.entry((&entry.grids, level)).or_default().push(entry);
            }
        }
        sources
    }

    /// Those for a level of a field's vertical grid.
    fn of(&self, field: &'e Entry, level: ModelLevel) -> Outcome<Vec<&'e Entry<'a>>> {
        // Heights may change with time, but are usually given once.
        let best = |found: Option<&Vec<&'e Entry<'a>>>| {
            found?.iter().copied().min_by_key(|other| {
                (
                    other.occasion != field.occasion,
                    other.forecast != field.forecast,
                    !other.role.is_instant,
                )
            })
        };
        if field.role.is_hybrid {
            let lack = "there is no surface pressure (sp or lnsp) for its grid, time and member";
            return Ok(vec![best(self.surfaces.get(&field.occasion)).ok_or(Failure::new(lack))?]);
        }
        let height = |level| best(self.heights.get(&(&field.grids, level)));
        let around = || level.neighbours().into_iter().map(height).collect();
        height(level).map(|own| vec![own]).or_else(around).ok_or_else(|| {
            Failure::new(format!("there are no heights (such as HHL) for {level} of its grid"))
        })
    }
}

impl<'a> Entry<'a> {
    fn new(field: Field<'a>) -> Option<Self> {
        Some(Self {
            role: LevelRole::of(&field.message)?,
            is_selected: field.is_selected,
            occasion: LevelRole::occasion(&field.message),
            forecast: LevelRole::forecast(&field.message),
            grids: LevelRole::grids(&field.message),
            bookmark: Bookmark::new(field),
        })
    }

    fn coordinate(&self) -> Coordinate {
        if self.role.is_hybrid { Coordinate::Pressure } else { Coordinate::Height }
    }
}
