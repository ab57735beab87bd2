//! The one pass over a file, which sorts its fields into series and notes the position of each.

use std::collections::HashMap;

use gribforge::internal::GridFiles;
use gribforge::{Error, ErrorKind, Message, Result};

use super::Options;
use super::conventions::{self, DATASET_KEYS, VARIABLE_KEYS};
use super::grid::{Geometry, Grid, Grids};
use super::header::{Header, Subject};
use super::label::{Attributes, Label, Name, grib_attribute, grib_attributes};
use super::product::{self, Content, Labels};
use super::source::{Place, Source};
use super::times::{self, START_STEP, STEP, TIME, VALID_TIME};

pub const LEVEL: &str = "level";

/// So many kinds of trouble are reported one by one.
const MOST_WARNINGS: usize = 10;

/// What the fields of one variable have in common.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Kind {
    pub edition: u8,
    pub centre: Label,
    sub_centre: Label,
    pub geometry: usize,
    winds_follow_grid: Label,
    parameter: Label,
    /// The numbers of a parameter that has no name.
    pub parameter_codes: Labels,
    pub level_type: Label,
    /// The numbers of a type of level that has no name.
    level_codes: Labels,
    pub step_type: Label,
    pub content: Content,
    /// The dimensions that each field has a position on.
    pub axes: Vec<&'static str>,
}

impl Kind {
    /// The first thing in which another kind differs, by its key if it has one.
    pub fn difference(&self, other: &Self) -> &'static str {
        let differences = [
            (self.level_type != other.level_type, "typeOfLevel"),
            (self.level_codes != other.level_codes, "the type of level"),
            (self.step_type != other.step_type, "stepType"),
            (self.edition != other.edition, "edition"),
            (self.geometry != other.geometry, "their grid"),
            (self.centre != other.centre, "centre"),
            (self.sub_centre != other.sub_centre, "subCentre"),
            (self.winds_follow_grid != other.winds_follow_grid, "uvRelativeToGrid"),
            (self.parameter != other.parameter, "paramId"),
        ];
        differences.iter().find(|pair| pair.0).map_or("their template", |pair| pair.1)
    }

    /// The name of the level's coordinate.
    pub fn level_name(&self) -> Name {
        match &self.level_type {
            Label::Text(name) => name.clone(),
            _ => LEVEL.into(),
        }
    }
}

pub struct Field {
    pub place: Place,
    /// One for each of the [`Kind::axes`].
    pub position: Vec<Label>,
    pub qualifiers: Labels,
    /// The value of each key in `extra_coords`.
    pub extras: Vec<Label>,
}

/// The fields of one kind, with the attributes of the first.
pub struct Series {
    pub kind: Kind,
    pub name: String,
    pub attributes: Attributes,
    pub dataset_attributes: Attributes,
    pub fields: Vec<Field>,
}

pub struct Scan<'a> {
    source: &'a Source,
    options: &'a Options,
    grids: Grids,
    series: Vec<Series>,
    by_kind: HashMap<Kind, usize>,
    warnings: Vec<String>,
    unreported: usize,
}

impl<'a> Scan<'a> {
    pub fn run(
        source: &'a Source,
        options: &'a Options,
        warnings: &mut Vec<String>,
    ) -> Result<(Vec<Series>, Vec<Geometry>)> {
        let open =
            || GridFiles::open(&options.grid, options.grid_unit, ["grid", "grid_unit='degrees'"]);
        let grids = Grids::new((!options.grid.is_empty()).then(open).transpose()?);
        let (series, by_kind) = Default::default();
        let mut scan =
            Self { source, options, grids, series, by_kind, warnings: Vec::new(), unreported: 0 };
        scan.read_all()?;
        std::mem::take(&mut scan.grids.warnings).into_iter().for_each(|text| scan.warn(text));
        warnings.append(&mut scan.warnings);
        if scan.unreported > 0 {
            warnings.push(format!("there are {} more warnings", scan.unreported));
        }
        if scan.series.is_empty() {
            warnings.push("no field matches filter_by_keys".into());
        }
        Ok((scan.series, scan.grids.geometries))
    }

    fn read_all(&mut self) -> Result<()> {
        let (mut reader, cut_short) = self.source.headers()?;
        let (mut last, mut first_damage) = (None::<Place>, None);
        while let Some(next) = reader.next() {
            let (message, offset) = match next.and_then(located) {
                Ok(found) => found,
                Err(error) if error.kind() == ErrorKind::Io => return Err(error),
                Err(error) => {
                    first_damage.get_or_insert_with(|| error.clone());
                    self.pass_over(error)?;
                    continue;
                }
            };
            let header = Header::of(&message);
            let index = last.filter(|last| last.offset == offset).map_or(0, |last| last.index + 1);
            let length = reader.position() - offset;
            let place =
                *last.insert(Place { offset, index, length, fingerprint: header.fingerprint() });
            let reread = match self.options.has_proposed_tiles {
                true => product::as_proposed_tile(&message)?,
                false => None,
            };
            self.add(reread.as_ref().unwrap_or(&message), &header, place)?;
        }
        if last.is_none() {
            let empty = || Error::new(ErrorKind::EndOfFile, "the file is empty");
            return Err(cut_short.or(first_damage).unwrap_or_else(empty));
        }
        cut_short.map_or(Ok(()), |error| self.pass_over(error))
    }

    fn pass_over(&mut self, damage: Error) -> Result<()> {
        match self.options.errors.as_str() {
            "raise" => return Err(damage),
            "warn" => self.warn(format!("left out: {damage}")),
            _ => (),
        }
        Ok(())
    }

    fn warn(&mut self, text: String) {
        if !self.warnings.contains(&text) {
            match self.warnings.len() < MOST_WARNINGS {
                true => self.warnings.push(text),
                false => self.unreported += 1,
            }
        }
    }

    fn add(&mut self, message: &Message, header: &Header, place: Place) -> Result<()> {
        let mut keys = CallersKeys { header: message, whole: None, source: self.source, place };
        for (key, wanted) in &self.options.filter {
            if !keys.matches(key, wanted)? {
                return Ok(());
            }
        }
        let (position, content) = self.position(message);
        let (axes, position) = position.into_iter().unzip();
        let section = header.bytes(Subject::Grid);
        let grid = match self.grids.known(&section) {
            Some(known) => known,
            // A grid is examined with the data, which may turn out to be damaged.
            None => match self.source.message(place) {
                Err(error) if error.kind() != ErrorKind::Io => return self.pass_over(error),
                whole => self.grids.add(section, &whole?, place)?,
            },
        };
        let grid = &self.grids.grids[grid];
        let kind = kind_of(message, grid, content, axes);
        let series = match self.by_kind.get(&kind) {
            Some(&known) => known,
            None => {
                let mut series = series_of(message, kind.clone(), grid);
                for key in &self.options.read_keys {
                    series.attributes.push(grib_attribute(key, keys.label(key)?));
                }
                self.by_kind.insert(kind, self.series.len());
                self.series.push(series);
                self.series.len() - 1
            }
        };
        let extras = self.options.extra_coords.iter().map(|(key, _)| keys.label(key));
        let (extras, qualifiers) = (extras.collect::<Result<_>>()?, product::qualifiers(message));
        self.series[series].fields.push(Field { place, position, qualifiers, extras });
        Ok(())
    }

    /// Where the field is on each of its dimensions, in the order that these have in a variable.
    fn position(&mut self, message: &Message) -> (Labels, Content) {
        let mut axes = vec![("number", Label::of(message, "number:int"))];
        for &name in &self.options.time_dims {
            match times::label(message, name) {
                // A climatology may have no year, and a model's calendar a 30th of February.
                Label::Absent if name == TIME => {
                    axes.extend(["dataDate", "dataTime"].map(|key| (key, Label::of(message, key))));
                }
                label => axes.push((name, label)),
            }
        }
        axes.push((LEVEL, Label::of(message, "level:float")));
        product::add_tile_and_band(message, &mut axes);
        let content = product::add_bin(message, &mut axes, |text| self.warn(text));
        axes.retain(|(_, label)| label.is_present());
        (axes, content)
    }
}

/// The field and the offset of its message.
fn located(message: Message) -> Result<(Message, u64)> {
    let offset = message.long("offset")?.unsigned_abs();
    if message.edition() == 0 {
        let words = format!("message at byte {offset}: pseudo-GRIB holds no field");
        return Err(Error::new(ErrorKind::UnsupportedEdition, words));
    }
    Ok((message, offset))
}

fn kind_of(message: &Message, grid: &Grid, content: Content, axes: Vec<&'static str>) -> Kind {
    let codes_unless = |is_named: bool, keys: [&[&'static str]; 2]| {
        let keys = if is_named { &[] } else { keys[usize::from(message.edition() > 1)] };
        keys.iter().map(|&key| (key, message.long(key).ok().into())).collect()
    };
    let level_type = Label::of(message, "typeOfLevel:str").known();
    let parameter_codes = codes_unless(
        Label::of(message, "shortName:str").known().is_present(),
        [
            &["table2Version", "indicatorOfParameter"],
            &["discipline", "parameterCategory", "parameterNumber"],
        ],
    );
    let level_codes = codes_unless(
        level_type.is_present(),
        [&["indicatorOfTypeOfLevel"], &["typeOfFirstFixedSurface", "typeOfSecondFixedSurface"]],
    );
    Kind {
        edition: message.edition(),
        centre: Label::of(message, "centre:str"),
        sub_centre: message.long("subCentre").ok().into(),
        geometry: grid.geometry,
        winds_follow_grid: grid.winds_follow_grid.clone(),
        parameter: message.long("paramId").ok().into(),
        parameter_codes,
        level_type,
        level_codes,
        step_type: Label::of(message, "stepType:str").known(),
        content,
        axes,
    }
}

fn series_of(message: &Message, kind: Kind, grid: &Grid) -> Series {
    let mut attributes = grib_attributes(message, &VARIABLE_KEYS);
    let own = [
        ("typeOfLevel", kind.level_type.clone()),
        ("stepType", kind.step_type.clone()),
        // As in cfgrib, these two describe how the field is read, and not how it is stored.
        ("stepUnits", 1.into()),
        ("missingValue", f64::from(f32::MAX).into()),
    ];
    let own = own.iter().chain(&kind.parameter_codes).chain(&kind.level_codes);
    attributes.extend(own.map(|(key, value)| grib_attribute(key, value.clone())));
    attributes.extend(grid.attributes.iter().cloned());

    let name = match kind.content {
        Content::Spectrum { is_directional, .. } => {
            attributes.extend(conventions::spectrum(is_directional));
            "efth".into()
        }
        Content::Plain => {
            let cf = [("long_name", "name"), ("units", "units"), ("standard_name", "cfName")];
            attributes.extend(cf.map(|(name, key)| (name.into(), Label::of(message, key))));
            let names = ["cfVarName", "shortName"].map(|key| Label::of(message, key).known());
            let name = names.iter().find(|name| name.is_present());
            // netCDF, Zarr and DataTree take a slash for a path.
            name.map_or("unknown".into(), |name| name.to_string().replace('/', "_"))
        }
    };
    let dataset_attributes = grib_attributes(message, &DATASET_KEYS);
    Series { kind, name, attributes, dataset_attributes, fields: Vec::new() }
}

/// Reads the keys that the caller has named. One that the header lacks may be in the data section.
struct CallersKeys<'a> {
    header: &'a Message,
    whole: Option<Message>,
    source: &'a Source,
    place: Place,
}

impl CallersKeys<'_> {
    fn label(&mut self, key: &str) -> Result<Label> {
        let label = Label::of(self.header, key);
        if label.is_present() {
            return Ok(label);
        }
        let whole = self.whole.take().map_or_else(|| self.source.message(self.place), Ok)?;
        Ok(Label::of(self.whole.insert(whole), key))
    }

    /// Whether the key has one of the `wanted` values, when it is read as the type of that value.
    fn matches(&mut self, key: &str, wanted: &[Label]) -> Result<bool> {
        let key = key.split(':').next().unwrap_or(key);
        for wanted in wanted {
            let is_equal = match wanted {
                Label::Text(text) => self.label(&format!("{key}:str"))?.to_string() == *text,
                Label::Absent => !self.label(key)?.is_present(),
                _ if [TIME, STEP, START_STEP, VALID_TIME].contains(&key) => {
                    times::label(self.header, key).number() == wanted.number()
                }
                Label::Integer(_) => self.label(&format!("{key}:int"))? == *wanted,
                _ => self.label(&format!("{key}:float"))? == *wanted,
            };
            if is_equal {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
