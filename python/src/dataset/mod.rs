//! A file as xarray's datasets. `gribforge/_xarray` only wraps what is made here.
//!
//! [`scan`] sorts the fields into series, [`cube`] makes a variable of each, [`groups`] finds the
//! variables that fit together, and [`assemble`] makes a dataset of them. Values are read later,
//! by [`stack`].

mod array;
mod assemble;
mod binding;
mod conventions;
mod cube;
mod grid;
mod groups;
mod header;
mod label;
mod product;
mod scan;
mod source;
mod stack;
mod times;

use std::path::PathBuf;

use gribforge::Error;
use gribforge::internal::AngleUnit;

use array::Dataset;
pub use binding::register;
use cube::Variable;
use grid::Geometry;
use label::Label;
use source::Source;

/// The arguments of the engine, which docs/xarray.md describes.
pub struct Options {
    filter: Vec<(String, Vec<Label>)>,
    read_keys: Vec<String>,
    time_dims: Vec<&'static str>,
    /// Each key with the dimension that it runs along.
    extra_coords: Vec<(String, String)>,
    drop_variables: Vec<String>,
    squeeze: bool,
    errors: String,
    has_proposed_tiles: bool,
    grid: Vec<PathBuf>,
    grid_unit: Option<AngleUnit>,
}

/// All the variables of a file.
struct Contents {
    variables: Vec<Variable>,
    geometries: Vec<Geometry>,
    squeeze: bool,
}

impl Contents {
    fn of(source: &Source, options: &Options, warnings: &mut Vec<String>) -> Result<Self, Error> {
        let (series, geometries) = scan::Scan::run(source, options, warnings)?;
        let arrange = |series| cube::arrange(series, source, options, warnings);
        let mut variables = series.into_iter().map(arrange).collect::<Result<Vec<_>, _>>()?;
        warnings.dedup();
        groups::name_variables(&mut variables, &geometries);
        variables.retain(|variable| !options.drop_variables.contains(&variable.name));
        Ok(Self { variables, geometries, squeeze: options.squeeze })
    }

    fn into_groups(self) -> Vec<(String, Dataset)> {
        let Self { variables, geometries, squeeze } = self;
        let groups = groups::sort(variables, &geometries).into_iter();
        groups
            .map(|own| (own.name, assemble::dataset(own.variables, &geometries, squeeze)))
            .collect()
    }

    /// The named group or else the whole file, or a text that says what there is to choose from.
    fn into_dataset(self, group: Option<&str>) -> Result<Dataset, String> {
        let Self { mut variables, geometries, squeeze } = self;
        if let Some(name) = group {
            let mut groups = groups::sort(variables, &geometries);
            let Some(found) = groups.iter().position(|group| group.name == name) else {
                return Err(format!(
                    "there is no group '{name}', only:\n{}",
                    groups::listing(&groups)
                ));
            };
            variables = groups.swap_remove(found).variables;
        } else if let Some(conflict) = groups::first_conflict(&variables) {
            let listing = groups::listing(&groups::sort(variables, &geometries));
            return Err(format!(
                "the fields don't fit one dataset, because {conflict}. Open them all with \
                 xr.open_groups or xr.open_datatree, select some with filter_by_keys, as in \
                 filter_by_keys={{'shortName': 't'}}, or choose a group:\n{listing}"
            ));
        }
        Ok(assemble::dataset(variables, &geometries, squeeze))
    }
}
