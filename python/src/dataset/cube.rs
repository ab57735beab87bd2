//! Arranging the fields of one series in a hypercube, with a cell of its own for each.

use std::collections::{HashMap, HashSet};

use gribforge::internal::before_data;
use gribforge::products::Tiles;
use gribforge::{Error, ErrorKind, Message, Result};

use super::Options;
use super::conventions;
use super::header::{Header, Subject};
use super::label::{Attributes, Label, Name, grib_attribute};
use super::product::{self, Content, DIRECTION, FREQUENCY};
use super::scan::{Field, Kind, LEVEL, Series};
use super::source::{Place, Source};
use super::times::{self, START_STEP, STEP, TIME};

/// What most often tells apart fields with the same position. Any other key is tried after these.
const USUAL_TIE_BREAKERS: [&str; 4] = [TIME, STEP, START_STEP, "bottomLevel"];

#[derive(Clone, PartialEq)]
pub struct Coordinate {
    pub name: Name,
    /// The dimension that it runs along, which may be itself.
    pub dimension: Name,
    pub is_level: bool,
    pub values: Vec<Label>,
}

pub struct Variable {
    pub name: String,
    pub kind: Kind,
    pub attributes: Attributes,
    pub dataset_attributes: Attributes,
    /// The dimensions in order, and then the other coordinates.
    pub coordinates: Vec<Coordinate>,
    /// The number of each field's cell, with the last dimension running fastest.
    pub cells: Vec<(u64, Place)>,
}

/// One key of all the fields.
struct Column {
    name: Name,
    /// Its distinct values, in order.
    values: Vec<Label>,
    /// Which of them each field has.
    indexes: Vec<usize>,
}

impl Column {
    fn new<'a>(name: impl Into<Name>, labels: impl Iterator<Item = &'a Label> + Clone) -> Self {
        let name = name.into();
        let mut values: Vec<&Label> = labels.clone().collect::<HashSet<_>>().into_iter().collect();
        values.sort();
        if conventions::is_decreasing(&name) {
            values.reverse();
        } else if name == DIRECTION && starts_with_gap(&values) {
            values.rotate_left(1);
        }
        let index_of: HashMap<&Label, usize> = values.iter().copied().zip(0..).collect();
        let indexes = labels.map(|label| index_of[label]).collect();
        Self { name, values: values.into_iter().cloned().collect(), indexes }
    }

    /// This key as a coordinate along `axis`, if it has one value at each step of that.
    fn along(&self, axis: &Self) -> Option<Coordinate> {
        let mut chosen = vec![None; axis.values.len()];
        let mut pairs = axis.indexes.iter().zip(&self.indexes);
        pairs.all(|(&step, &own)| *chosen[step].get_or_insert(own) == own).then(|| Coordinate {
            name: self.name.clone(),
            dimension: axis.name.clone(),
            is_level: false,
            values: chosen.iter().flatten().map(|&own| self.values[own].clone()).collect(),
        })
    }
}

/// wavespectra takes the first two directions for the width of a bin, so a sector across north must
/// not start with the gap.
fn starts_with_gap(directions: &[&Label]) -> bool {
    let degrees: Vec<f64> = directions.iter().take(3).filter_map(|label| label.number()).collect();
    matches!(degrees[..], [first, second, third] if second - first > 1.5 * (third - second))
}

/// The dimensions that have been chosen so far.
struct Cube {
    axes: Vec<Column>,
    /// For each field, a number that it shares with the other fields in its cell.
    cells: Vec<usize>,
    /// How many cells have a field.
    filled: usize,
}

impl Cube {
    /// The `cells` and their number, if `column` were a dimension too.
    fn refined(&self, column: &Column) -> (Vec<usize>, usize) {
        let mut numbers = HashMap::new();
        let pairs = self.cells.iter().zip(&column.indexes);
        let cells = pairs.map(|pair| {
            let next = numbers.len();
            *numbers.entry(pair).or_insert(next)
        });
        (cells.collect(), numbers.len())
    }

    fn add(&mut self, column: Column) {
        if column.values.len() > 1 && !self.is_resolved() {
            (self.cells, self.filled) = self.refined(&column);
        }
        self.axes.push(column);
    }

    fn is_resolved(&self) -> bool {
        self.filled == self.cells.len()
    }

    /// Adds dimensions as long as they tell more fields apart, each time the one that does most.
    fn add_best(&mut self, mut candidates: Vec<Column>) {
        candidates.retain(|column| column.values.len() > 1);
        while !self.is_resolved() {
            let scores = candidates.iter().map(|column| self.refined(column).1).enumerate();
            match scores.rev().max_by_key(|score| score.1) {
                Some((best, filled)) if filled > self.filled => self.add(candidates.remove(best)),
                _ => break,
            }
        }
    }

    /// The fields of each cell that has several.
    fn ties(&self) -> Vec<Vec<usize>> {
        let mut ties = vec![Vec::new(); self.filled];
        self.cells.iter().zip(0..).for_each(|(&cell, field)| ties[cell].push(field));
        ties.retain(|fields| fields.len() > 1);
        ties
    }

    /// Adds dimensions until no two fields share a cell.
    fn resolve(&mut self, source: &Source, places: &[Place]) -> Result<()> {
        if !self.is_resolved() {
            let keys = differing_keys(source, places, &self.ties())?;
            if !keys.is_empty() {
                let keys = USUAL_TIE_BREAKERS.into_iter().chain(keys).collect::<Vec<_>>();
                let mut columns = read_columns(source, places, &keys)?;
                let others = columns.split_off(USUAL_TIE_BREAKERS.len());
                columns.into_iter().for_each(|usual| self.add_best(vec![usual]));
                self.add_best(others);
            }
        }
        if !self.is_resolved() {
            let mut counts = vec![0; self.filled];
            let ordinal = |&cell: &usize| {
                counts[cell] += 1;
                Label::Integer(counts[cell] - 1)
            };
            let ordinals: Vec<Label> = self.cells.iter().map(ordinal).collect();
            self.add(Column::new("duplicate", ordinals.iter()));
        }
        Ok(())
    }
}

/// The keys whose bytes differ between the fields of any of the `ties`.
fn differing_keys(
    source: &Source,
    places: &[Place],
    ties: &[Vec<usize>],
) -> Result<Vec<&'static str>> {
    let mut keys = Vec::new();
    for tie in ties {
        let mut first = None::<Message>;
        source.visit(&tie.iter().map(|&n| places[n]).collect::<Vec<_>>(), |_, message| {
            let headers = [&*first.get_or_insert_with(|| message.clone()), message].map(Header::of);
            let [ours, theirs] =
                headers.map(|header| header.parts(Subject::Product).collect::<Vec<_>>());
            if ours != theirs {
                for part @ (key, _) in ours.iter().chain(&theirs) {
                    let is_shared = ours.contains(part) && theirs.contains(part);
                    let is_framing = key.starts_with("section") || key.ends_with("Padding");
                    if !(is_shared || is_framing || keys.contains(key)) {
                        keys.push(*key);
                    }
                }
            }
            Ok(())
        })?;
    }
    Ok(keys)
}

fn read_columns(source: &Source, places: &[Place], keys: &[&'static str]) -> Result<Vec<Column>> {
    let mut rows = vec![Vec::new(); places.len()];
    source.visit(places, |field, message| {
        let label = |&key: &&str| match key {
            TIME | STEP | START_STEP => times::label(message, key),
            "bottomLevel" => Label::of(message, "bottomLevel:float"),
            _ => Label::of(message, key),
        };
        rows[field] = keys.iter().map(label).collect();
        Ok(())
    })?;
    let column = |(n, &key)| Column::new(key, rows.iter().map(|row: &Vec<Label>| &row[n]));
    Ok(keys.iter().enumerate().map(column).collect())
}

/// A column for each qualifier that any of the fields has.
fn qualifier_columns(fields: &[Field]) -> Vec<Column> {
    let mut names = Vec::new();
    for (name, _) in fields.iter().flat_map(|field| &field.qualifiers) {
        if !names.contains(name) {
            names.push(*name);
        }
    }
    let column = |name: &'static str| {
        let found = fields.iter().map(|field| field.qualifiers.iter().find(|own| own.0 == name));
        Column::new(name, found.map(|own| own.map_or(&Label::Absent, |own| &own.1)))
    };
    names.into_iter().map(column).collect()
}

pub fn arrange(
    series: Series,
    source: &Source,
    options: &Options,
    warnings: &mut Vec<String>,
) -> Result<Variable> {
    let Series { kind, name, mut attributes, dataset_attributes, fields } = series;
    let places: Vec<Place> = fields.iter().map(|field| field.place).collect();
    let level = kind.level_name();

    let mut cube = Cube { axes: Vec::new(), cells: vec![0; fields.len()], filled: 1 };
    for (n, &axis) in kind.axes.iter().enumerate() {
        let axis = if axis == LEVEL { level.clone() } else { axis.into() };
        cube.add(Column::new(axis, fields.iter().map(|field| &field.position[n])));
    }
    let mut others = Vec::new();
    for column in qualifier_columns(&fields) {
        if let [only] = &column.values[..] {
            attributes.push(grib_attribute(&column.name, only.clone()));
        } else if let Some(coordinate) = cube.axes.iter().find_map(|axis| column.along(axis)) {
            others.push(coordinate);
        } else {
            cube.add(column);
        }
    }
    cube.resolve(source, &places)?;
    for (n, (key, dimension)) in options.extra_coords.iter().enumerate() {
        let column = Column::new(key.clone(), fields.iter().map(|field| &field.extras[n]));
        let names = cube.axes.iter().map(|axis| &axis.name);
        let is_known = names.chain(others.iter().map(|other| &other.name)).any(|name| name == key);
        if let Some(axis) = cube.axes.iter().find(|axis| axis.name == *dimension && !is_known) {
            let words =
                || format!("extra_coords: {key} of {name} varies not only with {dimension}");
            let coordinate = column.along(axis);
            others.push(coordinate.ok_or_else(|| Error::new(ErrorKind::InvalidArgument, words()))?);
        }
    }

    // The bins of one spectrum are adjacent cells.
    cube.axes.sort_by_key(|axis| [FREQUENCY, DIRECTION].contains(&&*axis.name));
    let cells = numbered(&cube.axes, &places).ok_or_else(|| {
        Error::new(ErrorKind::OutOfRange, format!("{name} has too many dimensions"))
    })?;
    warnings.extend(match kind.content {
        Content::Spectrum { .. } => gaps_in_spectra(&cube.axes, &cells),
        Content::Plain if !options.has_proposed_tiles => doubt_of_tiles(&kind, &fields, source)?,
        Content::Plain => None,
    });
    let dimensions = cube.axes.into_iter().map(|Column { name, values, .. }| Coordinate {
        is_level: name == level,
        dimension: name.clone(),
        name,
        values,
    });
    let coordinates = dimensions.chain(others).collect();
    Ok(Variable { name, kind, attributes, dataset_attributes, coordinates, cells })
}

/// The cells of the fields in order, unless there are more cells than numpy can count.
fn numbered(axes: &[Column], places: &[Place]) -> Option<Vec<(u64, Place)>> {
    axes.iter().try_fold(1_i64, |cells, axis| cells.checked_mul(axis.values.len() as i64))?;
    let cell =
        |n: usize| axes.iter().fold(0, |cell, axis| cell * axis.values.len() + axis.indexes[n]);
    let mut cells: Vec<_> = (0..places.len()).map(|n| (cell(n) as u64, places[n])).collect();
    cells.sort_unstable();
    Some(cells)
}

fn gaps_in_spectra(axes: &[Column], cells: &[(u64, Place)]) -> Option<String> {
    let spectral = axes.iter().filter(|axis| [FREQUENCY, DIRECTION].contains(&&*axis.name));
    let bins: usize = spectral.map(|axis| axis.values.len()).product();
    let spectra = cells.chunk_by(|a, b| a.0 / bins as u64 == b.0 / bins as u64);
    let least = spectra.map(<[_]>::len).min().filter(|&least| least < bins)?;
    Some(format!("a spectrum has only {least} of {bins} bins, so efth is NaN in the others"))
}

/// Templates 4.55 and 4.56 don't say whether they are the ratified ones. This warns if the first set
/// of tiles makes more sense as the proposal's.
fn doubt_of_tiles(kind: &Kind, fields: &[Field], source: &Source) -> Result<Option<String>> {
    let Some(tile) = kind.axes.iter().position(|&axis| axis == "tile") else { return Ok(None) };
    let set = fields.iter().filter(|field| field.position[..tile] == fields[0].position[..tile]);
    let (mut ratified, mut proposed) = (Vec::new(), Vec::new());
    for field in set {
        let message = before_data(&source.message(field.place)?)?;
        let Some(reread) = product::as_proposed_tile(&message)? else { return Ok(None) };
        proposed.push(reread);
        ratified.push(message);
    }
    let [ratified, proposed] =
        [ratified, proposed].map(|set| Tiles::gather(set).ok().map(|set| set.missing().is_empty()));
    let words = "the tiles seem to be the tile proposal's, and are numbered wrongly unless the file \
        is opened with dialect='tile'";
    Ok((proposed > ratified).then(|| words.into()))
}
