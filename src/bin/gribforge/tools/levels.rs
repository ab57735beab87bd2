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
    /// Its horizontal and vertical grids.
    grids: Identity,
}

/// A field to write: on which level of whose vertical grid, and from which other fields.
struct Job<'e, 'a> {
    field: &'e Entry<'a>,
    level: ModelLevel,
    coordinate: Coordinate,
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
                None => {
                    "none of the fields is on a model level; --all gives the levels of lnsp or of height fields"
                }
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
        let (mut surfaces, mut heights) = (HashMap::new(), HashMap::<_, Vec<_>>::new());
        for entry in entries {
            if entry.role.is_surface_pressure {
                surfaces.entry(&entry.occasion).or_insert(entry);
            } else if let (true, Some(level)) = (entry.role.is_height, entry.role.level) {
                heights.entry((&entry.grids, level)).or_default().push(entry);
            }
        }
        let (mut jobs, mut expanded, mut planned) = (Vec::new(), HashSet::new(), HashSet::new());
        for field in entries.iter().filter(|entry| entry.is_selected) {
            let Some(own) = field.role.level else { continue };
            let coordinate =
                if field.role.is_hybrid { Coordinate::Pressure } else { Coordinate::Height };
            let within = |failure: Failure| failure.within(field.bookmark.position());
            let levels = match self.all {
                _ if self.parameter.is_some_and(|wanted| wanted != coordinate) => continue,
                true if !expanded.insert((&field.occasion, &field.grids)) => continue,
                true => self
                    .fetch(field, Access::Keys)
                    .and_then(|field| Ok(ModelLevel::all_full(&field)?))
                    .map_err(within)?,
                false if field.role.is_surface_pressure || field.role.is_height => continue,
                false => vec![own],
            };
            // Heights may change with time, but are usually given once.
            let height = |level| {
                let all = heights.get(&(&field.grids, level))?;
                all.iter().find(|height| height.occasion == field.occasion).or(all.first()).copied()
            };
            for level in levels {
                let sources = match coordinate {
                    Coordinate::Pressure => {
                        surfaces.get(&field.occasion).map(|&surface| vec![surface])
                    }
                    Coordinate::Height => height(level)
                        .map(|own| vec![own])
                        .or_else(|| level.neighbours().into_iter().map(height).collect()),
                };
                let sources = sources.ok_or_else(|| within(lack(coordinate, level)))?;
                if planned.insert((&field.grids, level, std::ptr::from_ref(sources[0]))) {
                    jobs.push(Job { field, level, coordinate, sources });
                }
            }
        }
        Ok(jobs)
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
        Ok(match job.coordinate {
            Coordinate::Pressure => level_pressure_message(&field, job.level, &sources[0])?,
            Coordinate::Height => level_height_message(&field, job.level, &sources)?,
        })
    }
}

fn lack(coordinate: Coordinate, level: ModelLevel) -> Failure {
    Failure::new(match coordinate {
        Coordinate::Pressure => {
            "there is no surface pressure (sp or lnsp) for its grid, time and member".into()
        }
        Coordinate::Height => format!(
            "there are no heights (such as HHL) for {level} of its horizontal and vertical grid"
        ),
    })
}

impl<'a> Entry<'a> {
    fn new(field: Field<'a>) -> Option<Self> {
        let role = LevelRole::of(&field.message)?;
        let (occasion, grids) =
            (LevelRole::occasion(&field.message), LevelRole::grids(&field.message));
        Some(Self {
            role,
            is_selected: field.is_selected,
            occasion,
            grids,
            bookmark: Bookmark::new(field),
        })
    }
}
