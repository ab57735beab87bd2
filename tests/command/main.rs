//! Runs the command as a user does. `tests/peer/compare_command.py` compares it with ecCodes.

mod comparing;
mod destinations;
mod downloads;
mod environment;
mod faults;
mod filtering;
mod grids;
mod listing;
mod plots;
mod products;
mod scripts;
mod stations;
mod support;
mod tiles_and_levels;
mod writing;
