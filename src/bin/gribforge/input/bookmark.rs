//! Coming back to a field without keeping it in memory.

use super::bulletin::BulletinHeader;
use super::field::{Field, FieldPosition};
use super::file::{Access, InputFile};
use crate::failure::{Failure, Outcome};

#[derive(Clone)]
pub struct Bookmark<'a> {
    position: FieldPosition<'a>,
    /// What came through a pipe or a decompressor can't be read again.
    kept: Option<Box<Field<'a>>>,
    bulletin: Option<BulletinHeader>,
}

impl<'a> Bookmark<'a> {
    pub fn new(field: Field<'a>) -> Self {
        let position = field.position;
        let bulletin = field.bulletin.clone();
        Self { position, bulletin, kept: (!position.can_be_read_again).then(|| field.into()) }
    }

    pub fn position(&self) -> FieldPosition<'a> {
        self.position
    }

    pub fn fetch(&self, access: Access) -> Outcome<Field<'a>> {
        if let Some(field) = &self.kept {
            return Ok(Field::clone(field));
        }
        let position = self.position;
        let mut reader = InputFile { access, ..position.file }.open(position.offset)?;
        match reader.nth(position.rank) {
            Some(Ok(message)) if message.double("offset") == Ok(position.offset as f64) => {
                let message = access.restrict(message)?;
                Ok(Field { bulletin: self.bulletin.clone(), ..Field::new(message, position) })
            }
            Some(Err(error)) => Err(error.within(position).into()),
            _ => Err(Failure::new("the file has changed while it was read").within(position)),
        }
    }
}
