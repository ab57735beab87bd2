//! Finding messages in files, pipes and memory, and finding them again by their keys.

mod catalogue;
#[cfg(feature = "compression")]
pub(crate) mod compression;
mod cursor;
mod fieldset;
mod foreign;
#[cfg(feature = "cli")]
pub(crate) mod grid_files;
mod header;
mod index;
mod index_file;
mod index_listing;
pub(crate) mod order;
mod reader;
mod scanner;
mod source;

pub(crate) use cursor::{Cursor, ReadMode};
pub(crate) use fieldset::Fieldset;
pub use index::Index;
pub(crate) use index::UNDEFINED;
pub use index_file::is_index_file;
pub use index_listing::IndexedField;
pub use reader::Reader;
pub(crate) use scanner::{MessageStart, Scanner};
pub(crate) use source::{ByteSource, Stream};

/// Waits until what was written to `file` is on its disk. A pipe or a terminal has none.
pub(crate) fn sync(file: &std::fs::File) -> std::io::Result<()> {
    use std::io::ErrorKind::{InvalidInput, ReadOnlyFilesystem, Unsupported};

    match file.sync_all() {
        Err(cause) if matches!(cause.kind(), InvalidInput | ReadOnlyFilesystem | Unsupported) => {
            Ok(())
        }
        outcome => outcome,
    }
}
