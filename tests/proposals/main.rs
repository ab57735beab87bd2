//! The five proposals: their octets, and what is done with their fields.

mod conversion;
mod edition_3;
mod gaussian;
mod levels;
mod meaning;
mod partitions;
mod rules;
mod spectra;
mod support;
mod templates;
mod tiles;
mod validity;
mod wave_forcing;
mod wave_names;
mod waves;
