//! Codes from ECMWF's tables.

/// MARS classes.
pub(crate) mod mars_class {
    pub const OPERATIONAL: i64 = 1;
    pub const ERA_15: i64 = 3;
    pub const ERA_40: i64 = 5;
    pub const ERA_INTERIM: i64 = 14;
    pub const CAMS: i64 = 19;
    pub const ERA_20CM: i64 = 21;
    pub const ERA_20C: i64 = 22;
    pub const ERA5: i64 = 23;
    pub const CERA_20C: i64 = 24;
    pub const CERA_SAT: i64 = 30;
    pub const ERA5_LAND: i64 = 33;
    pub const EMERGENCY_MANAGEMENT: i64 = 35;
    pub const CAMS_RESEARCH: i64 = 36;
    pub const REGIONAL_REANALYSIS: i64 = 37;
    pub const ULYSSES: i64 = 38;
    pub const WILDFIRE: i64 = 39;
    pub const ERA6: i64 = 40;
    pub const EFAS: i64 = 42;
    pub const GLOFAS: i64 = 43;
    pub const GREENHOUSE_GASES: i64 = 44;
    pub const EUROPEAN_HYDROLOGY: i64 = 48;
    pub const GLOBAL_HYDROLOGY: i64 = 49;
    pub const CERISE: i64 = 50;
    pub const AIFS: i64 = 51;
    pub const NEXTGEMS: i64 = 53;
    pub const COMPOSITION_REANALYSIS: i64 = 55;
}

/// MARS types.
pub(crate) mod mars_type {
    pub const FIRST_GUESS: i64 = 1;
    pub const ANALYSIS: i64 = 2;
    pub const INITIALISED_ANALYSIS: i64 = 3;
    pub const OI_ANALYSIS: i64 = 4;
    pub const ANALYSIS_3D_VAR: i64 = 5;
    pub const ANALYSIS_4D_VAR: i64 = 6;
    pub const GRADIENTS_3D_VAR: i64 = 7;
    pub const GRADIENTS_4D_VAR: i64 = 8;
    pub const FORECAST: i64 = 9;
    pub const CONTROL_FORECAST: i64 = 10;
    pub const PERTURBED_FORECAST: i64 = 11;
    pub const FIRST_GUESS_ERRORS: i64 = 12;
    pub const ANALYSIS_ERRORS: i64 = 13;
    pub const CLUSTER_MEAN: i64 = 14;
    pub const CLUSTER_SPREAD: i64 = 15;
    pub const FORECAST_PROBABILITY: i64 = 16;
    pub const ENSEMBLE_MEAN: i64 = 17;
    pub const ENSEMBLE_SPREAD: i64 = 18;
    pub const REALTIME_FLUX_FORCING: i64 = 25;
    pub const EVENT_PROBABILITY: i64 = 30;
    pub const BIAS_CORRECTED_FORECAST: i64 = 31;
    pub const WEIGHTED_MEAN: i64 = 43;
    pub const WEIGHTED_SPREAD: i64 = 44;
    pub const CLUSTER_REPRESENTATIVE: i64 = 45;
    pub const SCALED_SPREAD: i64 = 46;
    pub const TIME_AVERAGED_MEAN: i64 = 47;
    pub const TIME_AVERAGED_SPREAD: i64 = 48;
    pub const PERTURBED_ANALYSIS: i64 = 60;
    pub const CALIBRATION_FORECAST: i64 = 65;
    pub const OCEAN_REANALYSIS: i64 = 70;
    pub const FLUX_FORCING: i64 = 71;
    pub const GRIDDED_ANALYSIS_INPUT: i64 = 90;
}

/// MARS streams, by the abbreviations that they are known by.
pub(crate) mod mars_stream {
    pub const OPER: i64 = 1025;
    pub const ENDA: i64 = 1030;
    pub const ENFO: i64 = 1035;
    pub const WAEF: i64 = 1081;
    pub const SEAS: i64 = 1090;
    pub const ELDA: i64 = 1249;
    pub const EWLA: i64 = 1250;
    pub const XWDA: i64 = 1259;
}

/// ECMWF's local definitions. Where both editions have one, they give it the same number.
pub(crate) mod local_definition {
    pub const EMPTY: i64 = 0;
    pub const MARS_LABELLING: i64 = 1;
    pub const CLUSTER_MEANS: i64 = 2;
    pub const OCEAN_MODEL: i64 = 4;
    pub const PROBABILITY: i64 = 5;
    pub const SENSITIVITY: i64 = 7;
    pub const SINGULAR_VECTORS: i64 = 9;
    pub const SUPPLEMENTARY_DATA: i64 = 11;
    pub const LAGGED_MONTHLY_MEANS: i64 = 12;
    pub const WAVE_SPECTRA: i64 = 13;
    pub const BRIGHTNESS_TEMPERATURE: i64 = 14;
    pub const SEASONAL: i64 = 15;
    pub const SEASONAL_MONTHLY_MEANS: i64 = 16;
    pub const SURFACE_TEMPERATURE_OR_ICE: i64 = 17;
    pub const MULTI_ANALYSIS: i64 = 18;
    pub const INCREMENTS: i64 = 20;
    pub const SENSITIVE_AREAS: i64 = 21;
    pub const COUPLED_MEANS: i64 = 23;
    pub const SATELLITE_CHANNEL: i64 = 24;
    pub const MODEL_ERRORS: i64 = 25;
    pub const HINDCAST: i64 = 26;
    pub const COSMO_LEPS: i64 = 28;
    pub const VARIABLE_RESOLUTION: i64 = 30;
    pub const REFERENCE_FORECASTS: i64 = 33;
    pub const LONG_WINDOW: i64 = 36;
    pub const LONG_WINDOW_INCREMENTS: i64 = 38;
    pub const LONG_WINDOW_MODEL_ERRORS: i64 = 39;
    pub const FLOOD_AWARENESS: i64 = 41;
    pub const WAVE_VERIFICATION: i64 = 42;
    pub const OCEAN_ANALYSIS: i64 = 60;
    pub const LIST_OF_DEFINITIONS: i64 = 190;
    pub const TWO_DEFINITIONS: i64 = 192;
    pub const CONSENSUS: i64 = 218;
    pub const EXTRA_DIMENSION: i64 = 300;
    pub const OBSERVATION_DIAGNOSTICS: i64 = 500;
}

/// The data sets of Destination Earth.
pub(crate) mod destine_dataset {
    pub const CLIMATE: i64 = 1;
    pub const ON_DEMAND_EXTREMES: i64 = 4;
}

/// Values of `paramId`.
pub(crate) mod param_id {
    pub const WIND_SPEED: i64 = 10;
    pub const WIND_U: i64 = 131;
    pub const WIND_V: i64 = 132;
    pub const WIND_U_AT_10_M: i64 = 165;
    pub const WIND_V_AT_10_M: i64 = 166;
    pub const WIND_SPEED_AT_10_M: i64 = 207;
    pub const WIND_DIRECTION: i64 = 3031;
    pub const BATHYMETRY: i64 = 140_219;
    pub const WIND_SPEED_OVER_WAVES: i64 = 140_245;
    pub const WIND_DIRECTION_OVER_WAVES: i64 = 140_249;
    pub const WAVE_SPECTRUM: i64 = 140_251;
    pub const NEUTRAL_WIND_U: i64 = 228_131;
    pub const NEUTRAL_WIND_V: i64 = 228_132;
}
