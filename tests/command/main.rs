//! Runs the command as a user does. `tests/peer/compare_command.py` compares it with ecCodes.

mod comparing;
mod destinations;
mod downloads;
mod environment;
mod faults;
mod filtering;
mod listing;
mod plots;
mod products;
mod scripts;
mod support;
mod tiles_and_levels;
mod writing;
