//! Reading the fields of the input files, selecting them, and reporting damage.

mod bookmark;
mod bulletin;
mod field;
mod file;
mod filter;
mod grid;
mod level_parameters;
mod pass;
mod reporter;
mod rereader;
mod scan;
mod sets;

pub use bookmark::Bookmark;
pub use bulletin::BulletinHeader;
pub use field::{Field, FieldPosition};
pub use file::{Access, InputFile};
pub use filter::Filter;
pub use grid::{GridOptions, Grids};
pub use level_parameters::LevelParameters;
pub use pass::{Pass, Selection, reads_any_type};
pub use reporter::{ReportStyle, Reporter, Totals};
pub use scan::Event;
pub use sets::{Member, SetOptions, Sets, Spectra, TileDialect};
