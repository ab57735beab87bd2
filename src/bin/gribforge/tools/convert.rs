//! `convert`: other dialects, editions and packings.

use std::iter;
use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, StringValueParser, TypedValueParser};
use clap::{ArgGroup, Args, value_parser};
use gribforge::{Dialect, Message, products};

use super::rewriting::Files;
use crate::failure::{Failure, Outcome};
use crate::input::{Field, LevelParameters, Pass, Selection, SetOptions, Sets, TileDialect};
use crate::output::Outputs;
use crate::{parallel, progress};

/// Rewrite fields in another dialect, edition or packing
#[derive(Args)]
#[command(group = ArgGroup::new("change").required(true).multiple(true), after_help = "\
Examples:
  gribforge convert --packing ccsds in.grib2 out.grib2
  gribforge convert --edition 2 --bits 16 era.grib1 era.grib2
  gribforge convert --dialect wmo spectra_4.50.grib2 spectra_4.99.grib2
  gribforge convert --proposed-tiles --dialect wmo tiles.grib2 ratified.grib2")]
pub struct Convert {
    /// Write spectra, wave parameters and tiles with the templates of this dialect
    #[arg(long, group = "change", value_parser = dialect_among(&["wmo", "matrix", "wave", "tile"]))]
    dialect: Option<Dialect>,
    /// Write this edition of GRIB
    #[arg(long, group = "change", value_parser = value_parser!(u8).range(1..=3))]
    edition: Option<u8>,
    /// Pack as simple, ccsds, complex, complex_spatial_differencing, jpeg, png, ieee or
    /// second_order, or as any other value of the key packingType
    #[arg(long, group = "change", value_parser = StringValueParser::new().map(in_full))]
    packing: Option<String>,
    /// Pack with this many bits for each value
    #[arg(long, group = "change", value_parser = value_parser!(u8).range(1..=64))]
    bits: Option<u8>,
    #[command(flatten)]
    sets: SetOptions,
    #[command(flatten)]
    tiles: TileDialect,
    #[command(flatten)]
    level_parameters: LevelParameters,
    #[command(flatten)]
    selection: Selection,
    #[command(flatten)]
    files: Files,
}

pub fn dialect_among(names: &'static [&str]) -> impl TypedValueParser<Value = Dialect> {
    PossibleValuesParser::new(names).try_map(|name| name.parse())
}

impl Convert {
    pub fn run(&self) -> Outcome {
        let pass = Pass::new(&self.files.inputs, &self.selection);
        let mut outputs = Outputs::beside(&self.files.inputs);
        let mut has_dialect = false;
        let write = |(name, message): (PathBuf, Message)| {
            has_dialect |= self.dialect == Some(message.dialect());
            outputs.append(&name, message.bytes()?)
        };
        let totals = match self.dialect {
            None => pass.run(|field| self.finish(field), write)?,
            Some(dialect) => {
                let (sets, totals) = Sets::gather(pass, |_| true)?;
                progress::begin("Converting", Some(sets.len() as u64));
                let fields = sets.unread().flat_map(|(position, count, read)| {
                    let read = move |n| self.prepare(read(n)?);
                    let set = products::convert_lazily(count, read, dialect, self.sets.coverage());
                    let set = set.unwrap_or_else(|error| Box::new(iter::once(Err(error))));
                    set.map(move |message| (message, position))
                });
                let finish = |(message, position): (gribforge::Result<Message>, _)| {
                    let field = message.map(|message| Field::new(message, position));
                    let done = field.map_err(Failure::from).and_then(|field| self.finish(field));
                    done.map_err(|failure| failure.within(position))
                };
                parallel::map_if_slow(fields, finish, write)?;
                totals
            }
        };
        totals.require_selection()?;
        if let Some(dialect) =
            self.dialect.filter(|&dialect| dialect != Dialect::Wmo && !has_dialect)
        {
            return Err(Failure::new(format!(
                "the dialect {dialect} has a template for none of the fields"
            )));
        }
        outputs.commit()?;
        totals.exit_status()
    }

    fn prepare(&self, mut message: Message) -> gribforge::Result<Message> {
        self.tiles.apply(&mut message)?;
        self.level_parameters.apply(&mut message)?;
        // The dialects are those of edition 2.
        if self.edition == Some(2) && message.edition() != 0 {
            message.set("edition", 2)?;
        }
        Ok(message)
    }

    /// Changes the edition and the packing, and names the output.
    fn finish(&self, mut field: Field) -> Outcome<(PathBuf, Message)> {
        // Pseudo-GRIB holds no field, so it is copied as it is.
        if field.message.edition() == 0 {
            return Ok((self.files.name_for(&field), field.message));
        }
        let message = &mut field.message;
        self.level_parameters.apply(message)?;
        // The edition with the wider choice of packings is the one to change the packing in.
        let edition = self.edition.filter(|&edition| edition != message.edition());
        if edition == Some(2) {
            message.set("edition", 2)?;
        }
        self.repack(&mut field)?;
        let message = &mut field.message;
        if let Some(edition) = edition.filter(|&edition| edition != 2) {
            message.set("edition", i64::from(edition))?;
        }
        if let Some(packing) = &self.packing {
            require_packing(message, packing)?;
        }
        if let Some(bits) = self.bits {
            require_width(message, bits.into())?;
        }
        Ok((self.files.name_for(&field), field.message))
    }

    fn repack(&self, field: &mut Field) -> Outcome {
        if self.packing.is_none() && self.bits.is_none() {
            return Ok(());
        }
        let was = field.message.text("packingType")?;
        let packing = self.packing.as_deref().unwrap_or(&was);
        if was.starts_with("spectral_") != packing.starts_with("spectral_") {
            return Err(Failure::new("a packing can't turn a spectral field into a grid, or back"));
        }
        let Some(bits) = self.bits.map(i64::from) else {
            return Ok(field.message.set("packingType", packing)?);
        };
        let (key, width) = match (packing, bits) {
            ("grid_ieee", 32 | 64) => ("precision", bits / 32),
            ("grid_ieee", _) => {
                return Err(Failure::new("grid_ieee has 32 or 64 bits for each value"));
            }
            _ if packing == was => return Ok(field.message.set("setBitsPerValue", bits)?),
            // Simple packing takes any width, and the new packing may not take the old one.
            _ if was == "grid_simple" => {
                field.message.set("setBitsPerValue", bits)?;
                return Ok(field.message.set("packingType", packing)?);
            }
            _ => ("setBitsPerValue", bits),
        };
        // The values are packed from the original, so that they are rounded only once.
        field.message.set("missingValue", -f64::MAX)?;
        let values = field.message.doubles("values")?;
        field.message.set("packingType", packing)?;
        field.message.set(key, width)?;
        Ok(field.message.set("values", &values)?)
    }
}

fn in_full(packing: String) -> String {
    let is_in_full = packing.starts_with("grid_") || packing.starts_with("spectral_");
    if is_in_full { packing } else { format!("grid_{packing}") }
}

/// Like ecCodes, the library keeps quiet where it does not use a packing. For a constant field that
/// is no loss.
fn require_packing(message: &Message, wanted: &str) -> Outcome {
    let (used, edition) = (message.text("packingType")?, message.edition());
    // Second-order packing names the variant that it has chosen.
    let is_variant = wanted == "grid_second_order" && used.starts_with(wanted);
    if used == wanted || is_variant || is_constant(message)? {
        return Ok(());
    }
    Err(Failure::new(format!("in edition {edition} this field can't be packed as {wanted}")))
}

fn is_constant(message: &Message) -> Outcome<bool> {
    Ok(message.double("isConstant")? == 1.0)
}

/// Packings that work in groups state another width than that of the values.
fn require_width(message: &Message, wanted: i64) -> Outcome {
    let packing = message.text("packingType")?;
    let used = match &*packing {
        "grid_ieee" => 32 * message.long("precision")?,
        name if name.starts_with("grid_complex") || name.starts_with("grid_second_order") => wanted,
        // An image has whole octets for each pixel.
        "grid_png" => wanted,
        _ => message.long("bitsPerValue")?,
    };
    if used == wanted || is_constant(message)? {
        return Ok(());
    }
    Err(Failure::new(format!(
        "as {packing} this field has {used} bits for each value, not {wanted}"
    )))
}
