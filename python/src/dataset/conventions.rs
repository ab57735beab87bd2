//! The attributes of variables and coordinates. They are cfgrib's, so that scripts carry over, and
//! for spectra those of wavespectra.

use super::label::{Attributes, text_attributes};
use super::product::{DIRECTION, FREQUENCY};
use super::times::{START_STEP, STEP, TIME, VALID_TIME};

/// The keys that are attributes of a dataset.
pub const DATASET_KEYS: [&str; 4] = ["edition", "centre", "centreDescription", "subCentre"];

/// The keys that are attributes of a variable, beside those of its grid.
pub const VARIABLE_KEYS: [&str; 10] = [
    "paramId",
    "NV",
    "cfName",
    "cfVarName",
    "name",
    "numberOfDirections",
    "numberOfFrequencies",
    "shortName",
    "totalNumber",
    "units",
];

pub const ANY_GRID_KEYS: [&str; 4] =
    ["numberOfPoints", "uvRelativeToGrid", "gridDefinitionDescription", "uuidOfHGrid"];

pub fn grid_keys(grid_type: &str) -> Vec<&'static str> {
    const ROWS: &str = "jPointsAreConsecutive jScansPositively latitudeOfFirstGridPointInDegrees";
    const COLUMNS: &str = "iScansNegatively longitudeOfFirstGridPointInDegrees";
    const LAST_ROW: &str = "latitudeOfLastGridPointInDegrees";
    const LAST_COLUMN: &str = "iDirectionIncrementInDegrees longitudeOfLastGridPointInDegrees";
    const EVEN_ROWS: &str = "Ny jDirectionIncrementInDegrees";
    const POLE: &str = "latitudeOfSouthernPoleInDegrees longitudeOfSouthernPoleInDegrees";
    const ANGLE: &str = "angleOfRotationInDegrees";
    const CONE: &str = "LaDInDegrees LoVInDegrees Latin1InDegrees Latin2InDegrees";

    let lists: &[&str] = match grid_type {
        "regular_ll" => &["Nx", EVEN_ROWS, ROWS, COLUMNS, LAST_ROW, LAST_COLUMN],
        "rotated_ll" => &["Nx", EVEN_ROWS, ROWS, COLUMNS, LAST_ROW, LAST_COLUMN, POLE, ANGLE],
        "reduced_ll" => &[EVEN_ROWS, ROWS, LAST_ROW],
        "regular_gg" => &["N Ni Nj", ROWS, COLUMNS, LAST_ROW, LAST_COLUMN],
        "rotated_gg" => &["N Nx Ny", ROWS, COLUMNS, LAST_ROW, LAST_COLUMN, POLE, ANGLE],
        "reduced_gg" => &["N pl"],
        "lambert" => &["Nx Ny DxInMetres DyInMetres", CONE, ROWS, COLUMNS, POLE],
        "sh" => &["J K M"],
        "unstructured_grid" => &["numberOfGridUsed numberOfGridInReference"],
        _ => &[],
    };
    lists.iter().flat_map(|list| list.split(' ')).collect()
}

/// Whether the levels of this type are listed from the greatest to the least.
pub fn is_decreasing(name: &str) -> bool {
    matches!(name, "isobaricInhPa" | "isobaricInPa")
}

/// The attributes of a level's coordinate, which is named after the type of the level.
pub fn level(name: &str) -> Attributes {
    let (long_name, standard_name, units, positive) = match name {
        "isobaricInhPa" => ("pressure", "air_pressure", "hPa", "down"),
        "isobaricInPa" | "isobaricLayer" => ("pressure", "air_pressure", "Pa", "down"),
        "depthBelowLand" | "depthBelowLandLayer" => ("soil depth", "depth", "m", "down"),
        "heightAboveGround" => ("height above the surface", "height", "m", "up"),
        "hybrid" => ("hybrid level", "atmosphere_hybrid_sigma_pressure_coordinate", "1", "down"),
        _ => return of_key("level", name),
    };
    let direction = if is_decreasing(name) { "decreasing" } else { "" };
    described(
        [long_name, standard_name, units],
        &[("positive", positive), ("stored_direction", direction)],
    )
}

/// The attributes of any other coordinate.
pub fn coordinate(name: &str) -> Attributes {
    let moment = |long_name, standard_name| {
        let units = "seconds since 1970-01-01T00:00:00";
        described([long_name, standard_name, units], &[("calendar", "proleptic_gregorian")])
    };
    let period = |long_name, standard_name| {
        described([long_name, standard_name, "hours"], &[("dtype", "timedelta64[ns]")])
    };
    let axis = |words, axis| described(words, &[("axis", axis)]);
    let words = match name {
        TIME => return moment("initial time of forecast", "forecast_reference_time"),
        "indexing_time" => {
            return moment("nominal initial time of forecast", "forecast_reference_time");
        }
        VALID_TIME | "verifying_time" => return moment("time", "time"),
        STEP => return period("time since forecast_reference_time", "forecast_period"),
        START_STEP => return period("start of the interval since forecast_reference_time", ""),
        "grid_latitude" => return axis(["rotated latitude", "grid_latitude", "degrees"], "Y"),
        "grid_longitude" => return axis(["rotated longitude", "grid_longitude", "degrees"], "X"),
        "projection_y_coordinate" => return axis(["y", "projection_y_coordinate", "m"], "Y"),
        "projection_x_coordinate" => return axis(["x", "projection_x_coordinate", "m"], "X"),
        "latitude" => ["latitude", "latitude", "degrees_north"],
        "longitude" => ["longitude", "longitude", "degrees_east"],
        "number" => ["ensemble member numerical id", "realization", "1"],
        "forecastMonth" => ["months since forecast_reference_time", "", "1"],
        FREQUENCY => ["wave frequency", "sea_surface_wave_frequency", "Hz"],
        DIRECTION => {
            ["direction that waves come from", "sea_surface_wave_from_direction", "degree"]
        }
        "frequency" => ["frequency", "", "Hz"],
        "direction" => ["direction, as it is stored", "", "degree"],
        "band" => ["central wave number", "sensor_band_central_radiation_wavenumber", "m-1"],
        "tile" => ["index of the tile", "", "1"],
        "tileAttribute" => ["attribute of the tile, in code table 4.241", "", "1"],
        "partition" => {
            ["partition of the wave spectrum, in the wave proposal's table 4.225", "", "1"]
        }
        "percentileValue" => ["percentile", "", "%"],
        "lowerLimit" => ["lower limit of the probability", "", ""],
        "upperLimit" => ["upper limit of the probability", "", ""],
        "lowerWavePeriodLimit" => ["shortest wave period", "", "s"],
        "upperWavePeriodLimit" => ["longest wave period", "", "s"],
        "firstSize" | "secondSize" => ["particle size", "", "m"],
        "firstWavelength" | "secondWavelength" => ["wavelength", "", "m"],
        "bottomLevel" => ["second surface of the layer", "", ""],
        "duplicate" => ["order in the file of fields with the same keys", "", "1"],
        _ => return of_key(name, name),
    };
    described(words, &[])
}

/// The attributes of `efth`.
pub fn spectrum(is_directional: bool) -> Attributes {
    let words = match is_directional {
        true => ["sea_surface_wave_directional_variance_spectral_density", "m2 s degree-1"],
        false => ["sea_surface_wave_variance_spectral_density", "m2 s"],
    };
    described(["wave energy density", words[0], words[1]], &[])
}

fn of_key(key: &str, name: &str) -> Attributes {
    let long_name = format!("original GRIB coordinate for key: {key}({name})");
    vec![("long_name".into(), long_name.into()), ("units".into(), "1".into())]
}

/// The long name, the standard name, the units and `others`, without those that are empty.
fn described(words: [&'static str; 3], others: &[(&'static str, &'static str)]) -> Attributes {
    let names = ["long_name", "standard_name", "units"].into_iter().zip(words);
    let all = names.chain(others.iter().copied()).filter(|(_, text)| !text.is_empty());
    text_attributes(&all.collect::<Vec<_>>())
}
