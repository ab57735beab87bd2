//! Codes from the WMO's tables (Manual on Codes, WMO-No. 306, volume I.2).

/// Originating centres (common code tables C-1 and C-11).
pub(crate) mod centre {
    pub const MELBOURNE: i64 = 1;
    pub const NCEP: i64 = 7;
    pub const JMA: i64 = 34;
    pub const CPTEC: i64 = 46;
    pub const CMC: i64 = 54;
    pub const MET_OFFICE: i64 = 74;
    pub const DWD: i64 = 78;
    pub const ROME: i64 = 80;
    pub const SMHI: i64 = 82;
    pub const METEO_FRANCE_84: i64 = 84;
    pub const METEO_FRANCE: i64 = 85;
    pub const ATHENS: i64 = 96;
    pub const ECMWF: i64 = 98;
    pub const MADRID: i64 = 214;
    pub const METEOSWISS: i64 = 215;
    pub const COSMO: i64 = 250;
}

/// Production status (code table 1.3). For each data set, the next code marks its tests.
pub(crate) mod status {
    pub const TIGGE: i64 = 4;
    pub const TIGGE_TEST: i64 = 5;
    pub const S2S: i64 = 6;
    pub const UERRA: i64 = 8;
    pub const UERRA_TEST: i64 = 9;
    pub const REGIONAL_REANALYSIS: i64 = 10;
    pub const REGIONAL_REANALYSIS_TEST: i64 = 11;
    pub const DESTINATION_EARTH: i64 = 12;
    pub const DESTINATION_EARTH_TEST: i64 = 13;
    pub const GLOBAL_REANALYSES: i64 = 14;
    pub const GLOBAL_REANALYSES_TEST: i64 = 15;
    pub const MODEL_INTERCOMPARISON: i64 = 16;
    pub const MODEL_INTERCOMPARISON_TEST: i64 = 17;
}

/// Type of processed data (code table 1.4).
pub(crate) mod processed_data {
    pub const ANALYSIS: i64 = 0;
    pub const FORECAST: i64 = 1;
    pub const ANALYSIS_AND_FORECAST: i64 = 2;
    pub const CONTROL_FORECAST: i64 = 3;
    pub const PERTURBED_FORECAST: i64 = 4;
    pub const CONTROL_AND_PERTURBED: i64 = 5;
    pub const EVENT_PROBABILITY: i64 = 8;
    pub const MISSING: i64 = 255;
}

/// Grid definition templates (code table 3.1).
pub(crate) mod grid_template {
    pub const LAT_LON: i64 = 0;
    pub const ROTATED_LAT_LON: i64 = 1;
    pub const STRETCHED_LAT_LON: i64 = 2;
    pub const STRETCHED_ROTATED_LAT_LON: i64 = 3;
    pub const VARIABLE_LAT_LON: i64 = 4;
    pub const ROTATED_VARIABLE_LAT_LON: i64 = 5;
    pub const MERCATOR: i64 = 10;
    pub const TRANSVERSE_MERCATOR: i64 = 12;
    pub const MERCATOR_LAM: i64 = 13;
    pub const POLAR_STEREOGRAPHIC: i64 = 20;
    pub const POLAR_STEREOGRAPHIC_LAM: i64 = 23;
    pub const LAMBERT_CONFORMAL: i64 = 30;
    pub const ALBERS: i64 = 31;
    pub const LAMBERT_CONFORMAL_LAM: i64 = 33;
    pub const GAUSSIAN: i64 = 40;
    pub const ROTATED_GAUSSIAN: i64 = 41;
    pub const STRETCHED_GAUSSIAN: i64 = 42;
    pub const STRETCHED_ROTATED_GAUSSIAN: i64 = 43;
    pub const HARMONICS: i64 = 50;
    pub const ROTATED_HARMONICS: i64 = 51;
    pub const STRETCHED_HARMONICS: i64 = 52;
    pub const STRETCHED_ROTATED_HARMONICS: i64 = 53;
    pub const SPACE_VIEW: i64 = 90;
    pub const UNSTRUCTURED: i64 = 101;
    pub const IRREGULAR_LAT_LON: i64 = 130;
    pub const LAMBERT_AZIMUTHAL: i64 = 140;
    pub const HEALPIX: i64 = 150;
    pub const NCEP_ARAKAWA: i64 = 32769;
}

/// Shape of the Earth (code table 3.2).
pub(crate) mod earth_shape {
    pub const SPHERE_6367470: i64 = 0;
    pub const GIVEN_SPHERE: i64 = 1;
    pub const IAU_1965: i64 = 2;
    pub const GIVEN_SPHEROID_IN_KM: i64 = 3;
    pub const GRS_80: i64 = 4;
    pub const WGS_84: i64 = 5;
    pub const SPHERE_6371229: i64 = 6;
    pub const GIVEN_SPHEROID: i64 = 7;
    pub const SPHERE_6371200: i64 = 8;
    pub const AIRY_1830: i64 = 9;
    pub const WGS_84_GEOMAGNETIC: i64 = 10;
    pub const SUN: i64 = 11;
}

/// Product definition templates (code table 4.0).
pub(crate) mod product_template {
    pub const INSTANT: i64 = 0;
    pub const MEMBER: i64 = 1;
    pub const DERIVED: i64 = 2;
    pub const PROBABILITY: i64 = 5;
    pub const INTERVAL: i64 = 8;
    pub const PROBABILITY_INTERVAL: i64 = 9;
    pub const PERCENTILE_INTERVAL: i64 = 10;
    pub const MEMBER_INTERVAL: i64 = 11;
    pub const DERIVED_INTERVAL: i64 = 12;
    pub const CHEMICAL: i64 = 40;
    pub const CHEMICAL_MEMBER: i64 = 41;
    pub const CHEMICAL_INTERVAL: i64 = 42;
    pub const CHEMICAL_MEMBER_INTERVAL: i64 = 43;
    pub const AEROSOL_MEMBER: i64 = 45;
    pub const AEROSOL_INTERVAL: i64 = 46;
    pub const DEPRECATED_AEROSOL_MEMBER_INTERVAL: i64 = 47;
    pub const OPTICAL: i64 = 48;
    pub const OPTICAL_MEMBER: i64 = 49;
    pub const AEROSOL: i64 = 50;
    pub const TILE: i64 = 55;
    pub const DISTRIBUTION_MEMBER: i64 = 58;
    pub const DISTRIBUTION_MEMBER_INTERVAL: i64 = 68;
    pub const POST_PROCESSED: i64 = 70;
    pub const POST_PROCESSED_MEMBER: i64 = 71;
    pub const POST_PROCESSED_INTERVAL: i64 = 72;
    pub const POST_PROCESSED_MEMBER_INTERVAL: i64 = 73;
    pub const SOURCE_SINK_MEMBER: i64 = 77;
    pub const SOURCE_SINK_MEMBER_INTERVAL: i64 = 79;
    pub const AEROSOL_MEMBER_INTERVAL: i64 = 85;
    pub const WAVE_SPECTRUM: i64 = 99;
    pub const WAVE_SPECTRUM_MEMBER: i64 = 100;
    pub const GENERALISED_TILE: i64 = 113;
    pub const CROSS_SECTION: i64 = 1000;
    pub const CROSS_SECTION_INTERVAL: i64 = 1001;
    pub const HOVMOLLER: i64 = 1100;
    pub const HOVMOLLER_INTERVAL: i64 = 1101;
}

/// Parameters, as discipline, category and number (code tables 0.0, 4.1 and 4.2).
pub(crate) mod parameter {
    pub const WIND_DIRECTION: [i64; 3] = [0, 2, 0];
    pub const WIND_SPEED: [i64; 3] = [0, 2, 1];
    pub const WIND_U: [i64; 3] = [0, 2, 2];
    pub const WIND_V: [i64; 3] = [0, 2, 3];
    pub const NEUTRAL_WIND_U: [i64; 3] = [0, 2, 56];
    pub const NEUTRAL_WIND_V: [i64; 3] = [0, 2, 57];
    pub const WIND_SPEED_OVER_WAVES: [i64; 3] = [10, 0, 40];
    pub const WIND_DIRECTION_OVER_WAVES: [i64; 3] = [10, 0, 41];
    pub const BATHYMETRY: [i64; 3] = [10, 4, 7];
    pub const WATER_DEPTH: [i64; 3] = [10, 4, 14];
}

/// Wave parameters (code table 4.2.10.0).
pub(crate) mod wave {
    pub const DISCIPLINE: i64 = 10;
    pub const CATEGORY: i64 = 0;
    pub const SPECTRA_1: i64 = 0;
    pub const SPECTRA_3: i64 = 2;
    pub const SWELL_DIRECTION: i64 = 7;
    pub const ENERGY_DENSITY: i64 = 42;
    pub const VARIANCE_DENSITY: i64 = 86;
}

/// Type of generating process (code table 4.3).
pub(crate) mod generating_process {
    pub const ANALYSIS: i64 = 0;
    pub const INITIALISATION: i64 = 1;
    pub const FORECAST: i64 = 2;
    pub const BIAS_CORRECTED_FORECAST: i64 = 3;
    pub const ENSEMBLE_FORECAST: i64 = 4;
    pub const PROBABILITY_FORECAST: i64 = 5;
    pub const ANALYSIS_ERROR: i64 = 7;
    pub const MISSING: i64 = 255;
}

/// Types of fixed surface in GRIB2 (code table 4.5).
pub(crate) mod surface {
    pub const GROUND: i64 = 1;
    pub const MIXED_PARCEL_DEPARTURE: i64 = 18;
    pub const CLOUD_COVER_THRESHOLD: i64 = 19;
    pub const ISOTHERMAL: i64 = 20;
    pub const ISOBARIC: i64 = 100;
    pub const MEAN_SEA_LEVEL: i64 = 101;
    pub const ALTITUDE: i64 = 102;
    pub const HEIGHT_ABOVE_GROUND: i64 = 103;
    pub const SIGMA: i64 = 104;
    pub const HYBRID: i64 = 105;
    pub const DEPTH_BELOW_LAND: i64 = 106;
    pub const ISENTROPIC: i64 = 107;
    pub const PRESSURE_ABOVE_GROUND: i64 = 108;
    pub const POTENTIAL_VORTICITY: i64 = 109;
    pub const ETA: i64 = 111;
    pub const SNOW: i64 = 114;
    pub const MIXED_LAYER_DEPTH: i64 = 117;
    pub const GENERAL_VERTICAL: i64 = 150;
    pub const SOIL: i64 = 151;
    pub const SEA_ICE: i64 = 152;
    pub const DEPTH_BELOW_SEA: i64 = 160;
    pub const DEPTH_BELOW_WATER: i64 = 161;
    pub const OCEAN_MODEL: i64 = 168;
    pub const OCEAN_BY_DENSITY: i64 = 169;
    pub const OCEAN_BY_TEMPERATURE: i64 = 170;
    pub const OCEAN_BY_DIFFUSIVITY: i64 = 171;
    pub const ROOF: i64 = 185;
    pub const WALL: i64 = 186;
    pub const ROAD: i64 = 187;
    /// Local to NCEP, which numbers the swells with it.
    pub const ORDERED_SEQUENCE: i64 = 241;
    pub const NO_SURFACE: i64 = 255;
}

/// Derived forecasts (code table 4.7).
pub(crate) mod derived_forecast {
    pub const MEAN: i64 = 0;
    pub const SPREAD: i64 = 4;
}

/// Types of probability (code table 4.9).
pub(crate) mod probability {
    pub const BETWEEN_LIMITS: i64 = 2;
    pub const ABOVE_LOWER_LIMIT: i64 = 3;
    pub const BELOW_UPPER_LIMIT: i64 = 4;
}

/// Types of statistical processing (code table 4.10).
pub(crate) mod processing {
    pub const AVERAGE: i64 = 0;
    pub const MISSING: i64 = 255;
}

/// What changes between the fields that a statistic is taken over (code table 4.11).
pub(crate) mod time_increment {
    pub const START_TIME_INCREMENTED: i64 = 1;
    pub const STEP_INCREMENTED: i64 = 2;
    pub const NOT_INCREMENTED: i64 = 255;
}

/// Data representation templates (code table 5.0).
pub(crate) mod packing_template {
    pub const MATRIX: i64 = 1;
    pub const LOGARITHM: i64 = 61;
    pub const ECMWF_SECOND_ORDER: i64 = 50001;
}

/// Bitmap indicator (code table 6.0).
pub(crate) mod bitmap_indicator {
    pub const PRESENT: i64 = 0;
    pub const ABSENT: i64 = 255;
}

/// Types of level in GRIB1 (code table 3). Codes from 200 on are ECMWF's.
pub(crate) mod level_type {
    pub const GROUND: i64 = 1;
    pub const ISOTHERMAL: i64 = 20;
    pub const ISOBARIC: i64 = 100;
    pub const ISOBARIC_LAYER: i64 = 101;
    pub const MEAN_SEA_LEVEL: i64 = 102;
    pub const ALTITUDE: i64 = 103;
    pub const ALTITUDE_LAYER: i64 = 104;
    pub const HEIGHT_ABOVE_GROUND: i64 = 105;
    pub const HEIGHT_LAYER: i64 = 106;
    pub const SIGMA: i64 = 107;
    pub const SIGMA_LAYER: i64 = 108;
    pub const HYBRID: i64 = 109;
    pub const HYBRID_LAYER: i64 = 110;
    pub const DEPTH_BELOW_LAND: i64 = 111;
    pub const DEPTH_LAYER: i64 = 112;
    pub const ISENTROPIC: i64 = 113;
    pub const ISENTROPIC_LAYER: i64 = 114;
    pub const PRESSURE_ABOVE_GROUND: i64 = 115;
    pub const PRESSURE_ABOVE_GROUND_LAYER: i64 = 116;
    pub const POTENTIAL_VORTICITY: i64 = 117;
    pub const ETA: i64 = 119;
    pub const ETA_LAYER: i64 = 120;
    pub const PRECISE_ISOBARIC_LAYER: i64 = 121;
    pub const PRECISE_HEIGHT: i64 = 125;
    pub const PRECISE_SIGMA_LAYER: i64 = 128;
    pub const MIXED_ISOBARIC_LAYER: i64 = 141;
    pub const DEPTH_BELOW_SEA: i64 = 160;
    pub const ABSTRACT_LEVELS: i64 = 203;
    pub const ISOBARIC_IN_PASCALS: i64 = 210;
    pub const MISSING: i64 = 255;
}

/// Time range indicators of GRIB1 (code table 5).
pub(crate) mod time_range_indicator {
    pub const FORECAST: i64 = 0;
    pub const INITIALISED_ANALYSIS: i64 = 1;
    pub const RANGE: i64 = 2;
    pub const AVERAGE: i64 = 3;
    pub const ACCUMULATION: i64 = 4;
    pub const DIFFERENCE: i64 = 5;
    pub const LONG_PERIOD: i64 = 10;
}
