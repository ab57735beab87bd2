//! What a template's conditions can see: the fields before them, and the caller's settings.

use std::sync::atomic::Ordering::Relaxed;

use super::item::Kind;
use super::{Field, FieldId, InitialValues, Layout, Name, Sections, Settings};
use crate::value::Datum;

/// A message's octets, read through its layout.
#[derive(Clone, Copy)]
pub(crate) struct View<'a> {
    pub layout: &'a Layout,
    pub sections: &'a Sections,
    pub settings: &'a Settings,
}

impl<'a> View<'a> {
    #[inline]
    pub fn field(self, id: FieldId) -> Field<'a> {
        self.field_in(id, &self.sections[usize::from(self.layout.get(id).section)])
    }

    #[inline]
    fn field_in(self, id: FieldId, section: &'a [u8]) -> Field<'a> {
        let placed = self.layout.get(id);
        let octets = section.get(placed.range()).unwrap_or_default();
        Field { item: placed.item, octets, settings: self.settings }
    }

    /// The field with this name or alias.
    #[inline]
    pub fn find(self, name: Name) -> Option<FieldId> {
        let id = self.layout.find(name).or_else(|| self.layout.find_alias(name))?;
        match self.layout.get(id).item.kind {
            Kind::Alias(target) => self.layout.find(Name::new(target)),
            _ => Some(id),
        }
    }
}

/// What a condition can read at one item of a template. Each field or setting that it reads is
/// recorded as steering the layout, so that setting it later rewrites the blocks that depend on it.
pub(crate) struct Scope<'a> {
    pub(super) view: View<'a>,
    pub(super) section: u8,
    /// The whole section when reading; what there is so far when writing.
    pub(super) octets: &'a [u8],
    pub(super) offset: usize,
    /// What the message is made from, unless it is being opened.
    pub(super) before: Option<InitialValues<'a>>,
    pub(super) is_reading: bool,
}

impl Scope<'_> {
    /// An earlier field's value.
    #[inline(always)]
    pub fn long(&self, name: &str) -> Option<i64> {
        self.long_by(Name::new(name))
    }

    fn long_by(&self, name: Name) -> Option<i64> {
        self.field(name)?.long()
    }

    /// Whether an earlier field holds `value`.
    #[inline(always)]
    pub fn is(&self, name: &str, value: i64) -> bool {
        self.long(name) == Some(value)
    }

    /// Whether an earlier field is there and not 0.
    #[inline(always)]
    pub fn is_on(&self, name: &str) -> bool {
        self.long(name).is_some_and(|value| value != 0)
    }

    #[inline(always)]
    pub fn has(&self, name: &str) -> bool {
        self.view.find(Name::new(name)).is_some()
    }

    pub fn field(&self, name: Name) -> Option<Field<'_>> {
        let (layout, id) = (self.view.layout, self.view.find(name)?);
        let placed = layout.get(id);
        placed.note_steering();
        match placed.item.kind {
            Kind::Setting => layout.note_steering_setting(placed.item.name.text),
            Kind::Bits { of, .. } => layout.get(layout.find(of)?).note_steering(),
            _ => {}
        }
        let here = placed.section == self.section;
        Some(if here { self.view.field_in(id, self.octets) } else { self.view.field(id) })
    }

    /// A setting, if the caller has given it.
    pub fn setting(&self, name: &str) -> Option<&Datum> {
        self.view.layout.note_steering_setting(name);
        self.view.settings.get(name)
    }

    /// A condition that reads an environment variable must call this, since a program may change it.
    pub fn note_use_of_environment(&self) {
        self.view.layout.uses_environment.store(true, Relaxed);
    }

    /// Octets of this section before the item.
    pub fn offset(&self) -> usize {
        self.offset
    }

    /// The length of this section, or `None` while it is being written.
    pub fn section_length(&self) -> Option<usize> {
        self.is_reading.then_some(self.octets.len())
    }

    /// A setting as on or off, if the caller has given it.
    pub fn switch(&self, name: &str) -> Option<bool> {
        self.setting(name).map(|datum| datum.as_value().to_long() != Ok(0))
    }

    /// Whether the message is being changed or assembled, and not opened.
    pub fn is_after_a_change(&self) -> bool {
        self.before.is_some()
    }

    /// Whether the message had this field before the change, with at least one octet.
    pub fn had_octets(&self, name: &str) -> bool {
        let Some(InitialValues::Before(old)) = self.before else { return false };
        old.find(Name::new(name)).is_some_and(|id| !old.field(id).octets.is_empty())
    }

    /// Whether the message had this field or mark before the change, or is given it.
    pub fn had(&self, name: &str) -> bool {
        self.before.is_some_and(|source| source.has(name))
    }
}
