//! The flag that supplies the parameters which a field of edition 3 names by a URL.

use std::path::PathBuf;
use std::sync::Arc;

use clap::Args;
use clap::builder::{PathBufValueParser, TypedValueParser};
use gribforge::Message;
use gribforge::products::set_level_parameters;

#[derive(Args, Clone)]
pub struct LevelParameters {
    /// A file with the content of a GRIB3 field's levelParametersUrl, which is never opened
    #[arg(long, alias = "pv", value_name = "FILE", value_parser = PathBufValueParser::new().try_map(read))]
    level_parameters: Option<Arc<[u8]>>,
}

fn read(path: PathBuf) -> std::io::Result<Arc<[u8]>> {
    std::fs::read(path).map(Arc::from)
}

impl LevelParameters {
    /// Gives a message the parameters in place of their URL, if it has one.
    pub fn apply(&self, message: &mut Message) -> gribforge::Result<()> {
        match self.level_parameters.as_ref().filter(|_| message.is_defined("levelParametersUrl")) {
            Some(content) => set_level_parameters(message, content),
            None => Ok(()),
        }
    }
}
