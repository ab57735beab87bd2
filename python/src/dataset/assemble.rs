//! Making a dataset of variables that fit together.

use super::array::{Array, Data, Dataset};
use super::conventions;
use super::cube::{Coordinate, Variable};
use super::grid::{Geometry, MAPPING};
use super::groups::all_equal;
use super::label::{Attributes, Label, Name, text_attributes};
use super::product::{Content, DIRECTION, FREQUENCY};
use super::stack::{Quantity, Stack};
use super::times::{self, STEP, TIME, VALID_TIME};

/// Fields that each have a time and a step of their own would make `valid_time` too large to hold.
const MOST_VALID_TIMES: usize = 1 << 24;

pub fn dataset(variables: Vec<Variable>, geometries: &[Geometry], squeeze: bool) -> Dataset {
    let Some(first) = variables.first() else { return Dataset::default() };
    let geometry = &geometries[first.kind.geometry];
    // wavespectra needs the dimensions of a spectrum, however short they are.
    let dimension_of = |coordinate: &Coordinate| {
        let is_spectral = [FREQUENCY, DIRECTION].contains(&&*coordinate.dimension);
        (!squeeze || is_spectral || coordinate.values.len() > 1)
            .then(|| coordinate.dimension.clone())
    };

    let mut shared: Vec<&Coordinate> = Vec::new();
    for coordinate in variables.iter().flat_map(|variable| &variable.coordinates) {
        if shared.iter().all(|known| known.name != coordinate.name) {
            shared.push(coordinate);
        }
    }
    let array = |&coordinate: &&Coordinate| {
        let Coordinate { name, is_level, values, .. } = coordinate;
        let describe = if *is_level { conventions::level } else { conventions::coordinate };
        let data = Data::Labels(values.clone());
        Array::new(name.clone(), dimension_of(coordinate).as_slice(), data, describe(name))
    };
    let mut coordinates: Vec<Array> = shared.iter().map(array).collect();
    coordinates.extend(geometry.coordinates.iter().cloned());
    coordinates.extend(valid_time(&shared, dimension_of));

    let attributes = dataset_attributes(&variables);
    let array = |variable: Variable| {
        let Variable { name, kind, attributes: mut own, dataset_attributes, coordinates, cells } =
            variable;
        let axes = coordinates.iter().filter(|axis| axis.name == axis.dimension);
        let (mut dimensions, sizes): (Vec<Name>, _) =
            axes.filter_map(|axis| Some((dimension_of(axis)?, axis.values.len()))).unzip();
        dimensions.extend(geometry.dimensions.iter().map(|&name| name.into()));
        own.extend(dataset_attributes.into_iter().filter(|pair| !attributes.contains(pair)));
        if geometry.has_mapping() {
            own.extend(text_attributes(&[("grid_mapping", MAPPING)]));
        }
        let quantity = match kind.content {
            Content::Plain => Quantity::Values,
            Content::Spectrum { is_logarithm, is_directional } => {
                Quantity::Density { is_logarithm, is_directional }
            }
        };
        let stack = Stack::new(sizes, geometry.shape, quantity, cells);
        Array::new(name, &dimensions, Data::Lazy(stack), own)
    };
    Dataset { variables: variables.into_iter().map(array).collect(), coordinates, attributes }
}

fn valid_time(
    coordinates: &[&Coordinate],
    dimension_of: impl Fn(&Coordinate) -> Option<Name>,
) -> Option<Array> {
    let find = |name| coordinates.iter().copied().find(|coordinate| coordinate.name == name);
    let (time, step) = (find(TIME)?, find(STEP)?);
    if find(VALID_TIME).is_some()
        || time.dimension == step.dimension
        || time.values.len() * step.values.len() > MOST_VALID_TIMES
    {
        return None;
    }
    let after = |time| step.values.iter().map(move |step| times::later(time, step));
    let data = Data::Labels(time.values.iter().flat_map(after).collect());
    let dimensions: Vec<Name> = [time, step].into_iter().filter_map(dimension_of).collect();
    Some(Array::new(VALID_TIME, &dimensions, data, conventions::coordinate(VALID_TIME)))
}

/// Those that all variables agree on. The others stay with the variables.
fn dataset_attributes(variables: &[Variable]) -> Attributes {
    let value = |variable: &Variable, name: &str| -> Label {
        let found = variable.dataset_attributes.iter().find(|pair| pair.0 == name);
        found.map(|pair| pair.1.clone()).into()
    };
    let mut attributes = variables[0].dataset_attributes.clone();
    attributes.retain(|(name, _)| all_equal(variables.iter().map(|own| value(own, name))));
    let centre = attributes.iter().find(|pair| pair.0 == "GRIB_centreDescription");
    attributes.push(("institution".into(), centre.map(|pair| pair.1.clone()).into()));
    attributes.extend(text_attributes(&[
        ("Conventions", "CF-1.7"),
        ("history", concat!("GRIB to CF via gribforge-", env!("CARGO_PKG_VERSION"))),
    ]));
    attributes
}
