//! `waves`: from spectra to wave parameters.

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::slice;

use clap::{Args, value_parser};
use gribforge::products::{self, Axis, Forcing, LazyMatrix, WaveOptions, WaveParameter};
use gribforge::{Dialect, Message};

use super::convert::dialect_among;
use super::rewriting::Files;
use crate::failure::{Failure, Outcome};
use crate::input::{Access, Field, FieldPosition, Pass, Selection, SetOptions, Spectra};
use crate::output::Outputs;

/// Work out wave heights, periods and directions from each spectrum
#[derive(Args)]
#[command(after_help = "\
Examples:
  gribforge waves spectra.grib2 waves.grib2
  gribforge waves -p hs,tm02,spread spectra.grib2 '[shortName].grib2'
  gribforge waves -p hs --periods 10,25 spectra.grib2 swell.grib2
  gribforge waves --tail --depth depth.grib2 -p hmax,mss,ust,vst spectra.grib2 waves.grib2
  gribforge waves --tail --partitions 3 --wind wind.grib2 spectra.grib2 partitions.grib2")]
pub struct Waves {
    /// Of hs, tm10, tm01, tm02, tp, tpbin, dp, dm, spread, width, qp, hsu, hsv, steepness, mss,
    /// kurtosis, bfi, hmax, tmax, stokes, ust, vst, and the moments m-2 to m4. ECMWF's short names
    /// and the wave proposal's numbers work too
    /// [default: hs,tm10,tp and, if the spectrum has directions, dm]
    #[arg(short, long, value_name = "NAME,...", value_delimiter = ',')]
    parameters: Vec<WaveParameter>,
    /// Take only the waves with periods in this range, in seconds
    #[arg(long, value_name = "SHORTEST,LONGEST", value_parser = parse_range)]
    periods: Option<RangeInclusive<f64>>,
    /// Continue each spectrum beyond its highest frequency as f^-5, as wave models do
    #[arg(long)]
    tail: bool,
    /// The water depth: a file that has it on the spectra's grid, or one depth for all points
    /// [default: deep water]
    #[arg(long, value_name = "FILE|METRES")]
    depth: Option<PathBuf>,
    /// Split each spectrum by watershed, and write its N highest wave systems. With --wind, write
    /// the wind sea and the N highest swells
    #[arg(long, value_name = "N", value_parser = value_parser!(u8).range(1..=9))]
    partitions: Option<u8>,
    /// The wind at 10 m: a file that has it on the spectra's grid and at their times, or one speed
    /// in m/s and the direction it blows from. Without --partitions, write the wind sea and the
    /// total swell
    #[arg(long, value_name = "FILE|SPEED,DEGREES")]
    wind: Option<PathBuf>,
    /// Write the ratified parameters, or those of the wave proposal in template 4.52
    #[arg(long, default_value = "wmo", value_parser = dialect_among(&["wmo", "wave"]))]
    dialect: Dialect,
    #[command(flatten)]
    sets: SetOptions,
    #[command(flatten)]
    selection: Selection,
    #[command(flatten)]
    files: Files,
}

/// Two numbers with a comma between them.
pub fn parse_pair(text: &str) -> Option<(f64, f64)> {
    let (first, second) = text.split_once(',')?;
    first.parse().ok().zip(second.parse().ok())
}

pub fn parse_range(text: &str) -> Result<RangeInclusive<f64>, &'static str> {
    let range = parse_pair(text).filter(|(low, high)| low < high).map(|(low, high)| low..=high);
    range.ok_or("it takes two numbers with a comma between them, the lower first")
}

impl Waves {
    pub fn run(self) -> Outcome {
        let depth = self.depth.as_ref().map(|text| Given::read(text, |text| text.parse().ok()));
        let wind = self.wind.as_ref().map(|text| Given::read(text, parse_pair));
        let (depth, wind) = (depth.transpose()?, wind.transpose()?);
        let pass = Pass::new(&self.files.inputs, &self.selection);
        let (spectra, totals) = Spectra::gather(pass, products::Waves::is_bin)?;
        if spectra.is_empty() {
            return Err(Failure::new("none of the fields is a bin of a spectrum of wave energy"));
        }
        let mut outputs = Outputs::beside(&self.files.inputs);
        spectra.run(
            "Integrating",
            self.sets.coverage(),
            |spectrum, position| {
                let options = forced(&spectrum.message(0, 0)?, depth.as_ref(), wind.as_ref())?;
                self.integrate(&spectrum, options, position)
            },
            |fields| {
                fields.iter().try_for_each(|(name, field)| outputs.append(name, field.bytes()?))
            },
        )?;
        outputs.commit()?;
        totals.exit_status()
    }

    fn integrate(
        &self,
        spectrum: &LazyMatrix,
        options: WaveOptions,
        position: FieldPosition,
    ) -> Outcome<Vec<(PathBuf, Message)>> {
        use WaveParameter::{EnergyPeriod, MeanDirection, PeakPeriod, SignificantHeight};

        let parameters: &[_] = match spectrum.axes()[0].significance {
            _ if !self.parameters.is_empty() => &self.parameters,
            Axis::DIRECTION => &[SignificantHeight, EnergyPeriod, PeakPeriod, MeanDirection],
            _ => &[SignificantHeight, EnergyPeriod, PeakPeriod],
        };
        let periods = self.periods.clone().unwrap_or(0.0..=f64::INFINITY);
        let options = options.only(parameters).periods(periods).tail(self.tail);
        let parts = match (self.partitions, &self.wind) {
            (None, None) => vec![spectrum.waves_with(&options)?],
            (count, _) => spectrum.partitions(count.unwrap_or(0).into(), &options)?,
        };
        let (header, mut fields) = (spectrum.message(0, 0)?, Vec::new());
        for waves in parts {
            for &parameter in parameters {
                let message = waves.message(parameter, &header, self.dialect);
                let field = Field::new(message.map_err(|error| error.within(parameter))?, position);
                fields.push((self.files.name_for(&field), field.message));
            }
        }
        Ok(fields)
    }
}

/// The value of a flag that takes numbers or a file.
enum Given<'a, T> {
    Everywhere(T),
    InFile(&'a Path, Forcing),
}

impl<'a, T> Given<'a, T> {
    fn read(path: &'a PathBuf, parse: fn(&str) -> Option<T>) -> Outcome<Self> {
        if let Some(numbers) = path.to_str().and_then(parse) {
            return Ok(Self::Everywhere(numbers));
        }
        let (selection, mut forcing) = (Selection::default(), Forcing::default());
        let pass = Pass { access: Access::Keys, ..Pass::new(slice::from_ref(path), &selection) };
        let keep = |message| {
            forcing.extend([message]);
            Ok(())
        };
        pass.run(|field| Ok(field.message), keep)?.exit_status()?;
        Ok(Self::InFile(path, forcing))
    }
}

/// The options with the depth and the wind of the spectrum that `bin` belongs to.
fn forced(
    bin: &Message,
    depth: Option<&Given<f64>>,
    wind: Option<&Given<(f64, f64)>>,
) -> Outcome<WaveOptions> {
    let options = WaveOptions::new();
    let options = match depth {
        None => options,
        Some(&Given::Everywhere(metres)) => options.depth(&[metres]),
        Some(Given::InFile(path, forcing)) => {
            options.depth(&forcing.depth(bin).map_err(|error| error.within(path.display()))?)
        }
    };
    Ok(match wind {
        None => options,
        Some(&Given::Everywhere((speed, origin))) => {
            if !(speed >= 0.0 && (speed + origin).is_finite()) {
                return Err(Failure::new("--wind takes a speed of 0 or more, and a direction"));
            }
            let (east, north) = origin.to_radians().sin_cos();
            options.wind(&[-speed * east], &[-speed * north])
        }
        Some(Given::InFile(path, forcing)) => {
            let [east, north] = forcing.wind(bin).map_err(|error| error.within(path.display()))?;
            options.wind(&east, &north)
        }
    })
}
