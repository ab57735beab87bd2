//! The subcommands, each with its flags and its `run`.

pub mod check;
pub mod compare;
pub mod convert;
pub mod copy;
pub mod count;
pub mod dump;
pub mod export;
pub mod filter;
pub mod get;
pub mod get_data;
pub mod histogram;
pub mod index;
pub mod info;
pub mod levels;
mod listing;
pub mod ls;
pub mod plot;
mod probe;
mod rewriting;
pub mod set;
pub mod split;
pub mod stations;
pub mod tiles;
pub mod waves;
