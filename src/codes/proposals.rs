//! Codes from the tables of the wave proposal.

/// Wave parameters (its code table 4.2.10.0).
pub(crate) mod proposed_wave {
    pub const DENSITY: i64 = 0;
    pub const DENSITY_BY_FREQUENCY: i64 = 1;
    pub const DENSITY_BY_DIRECTION: i64 = 2;
    pub const MEAN_DIRECTION: i64 = 14;
    pub const WIND_SPEED: i64 = 60;
    pub const WIND_DIRECTION: i64 = 61;
    pub const WIND_U: i64 = 62;
    pub const WIND_V: i64 = 63;
    pub const LOG_DENSITY: i64 = 100;
}

/// Partitions of a spectrum (its code table 4.225).
pub(crate) mod wave_partition {
    pub const WIND_SEA: u8 = 1;
    pub const TOTAL_SWELL: u8 = 2;
    pub const PRIMARY_SWELL: u8 = 3;
    pub const SECONDARY_SWELL: u8 = 4;
    pub const PRIMARY_WAVES: u8 = 5;
    pub const SECONDARY_WAVES: u8 = 6;
    /// The table ends there. The third to ninth swells and wave systems take codes for local use,
    /// which count on from these two.
    pub const THIRD_SWELL: u8 = 193;
    pub const TERTIARY_WAVES: u8 = 203;
}
