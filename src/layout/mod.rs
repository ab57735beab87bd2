//! The meaning of a message's bytes. Each template is declared once, as a list of [`Item`]s.
//! Walking the templates gives the [`Layout`] of one message, or rewrites a section.

mod carry;
mod field;
pub(crate) mod item;
mod name;
mod placement;
mod recent;
mod scope;
mod settings;
mod walk;

mod data;
mod grib1;
mod grib2;
pub(crate) mod grib3;
mod grid;
mod local;
mod product;
pub(crate) mod proposals;
mod pseudo;
pub(crate) mod site;

use std::ops::RangeBounds;

use bytes::Bytes;

pub(crate) use field::Field;
pub(crate) use item::{Item, Items};
pub(crate) use name::Name;
pub(crate) use placement::{FieldId, Layout, Placed};
pub(crate) use product::parts::{DEPRECATED as DEPRECATED_TEMPLATES, Parts};
pub(crate) use scope::{Scope, View};
pub(crate) use settings::Settings;

use crate::error::Result;
use crate::value::Value;
use carry::InitialValues;
use walk::{Walk, Writing};

/// A message's sections by number. One that it lacks is empty.
pub(crate) type Sections = [Bytes; 12];

/// A set of section numbers, a bit for each.
pub(crate) type SectionSet = u16;

fn templates(edition: u8) -> &'static [Items] {
    match edition {
        0 => &pseudo::SECTIONS,
        1 => &grib1::SECTIONS,
        2 => &grib2::SECTIONS,
        _ => &grib3::SECTIONS,
    }
}

impl Layout {
    /// Finds the fields of a message.
    pub fn read(edition: u8, sections: &Sections, settings: &Settings) -> Result<Self> {
        Self::new().read_on(edition, sections, settings, ..)
    }

    /// As [`Layout::read`], where this is the layout of a message that differs from the new one
    /// only from section `first` on.
    pub fn read_from(
        &self,
        edition: u8,
        sections: &Sections,
        settings: &Settings,
        first: u8,
    ) -> Result<Self> {
        self.up_to(first).read_on(edition, sections, settings, first..)
    }

    fn read_on(
        mut self,
        edition: u8,
        sections: &Sections,
        settings: &Settings,
        numbers: impl RangeBounds<u8>,
    ) -> Result<Self> {
        for (section, items) in (0..).zip(templates(edition)) {
            if numbers.contains(&section) && !sections[usize::from(section)].is_empty() {
                self.walk(section, sections, settings, None).follow(items)?;
            }
        }
        Ok(self)
    }

    /// Writes the sections in `fresh` from `values` and defaults, and finds their fields. The caller
    /// must update the lengths.
    pub fn assemble(
        edition: u8,
        sections: &mut Sections,
        values: &[(&str, Value)],
        fresh: SectionSet,
    ) -> Result<Self> {
        let source = InitialValues::Given(values);
        Self::new().write_on(edition, sections, &Settings::default(), source, fresh, 0)
    }

    /// Finds the fields of a message after a change. It rewrites the sections in `fresh`, and any
    /// section whose conditions or counts now differ from those in `old`. The caller must update
    /// the lengths. The sections before `first` are taken to be as they were.
    pub fn rewrite(
        edition: u8,
        sections: &mut Sections,
        settings: &Settings,
        old: View,
        fresh: SectionSet,
        first: u8,
    ) -> Result<Self> {
        let kept = if first > 0 { old.layout.up_to(first) } else { Self::new() };
        kept.write_on(edition, sections, settings, InitialValues::Before(old), fresh, first)
    }

    fn write_on(
        mut self,
        edition: u8,
        sections: &mut Sections,
        settings: &Settings,
        source: InitialValues,
        fresh: SectionSet,
        first: u8,
    ) -> Result<Self> {
        let before = Some(source);
        for (section, items) in (0..).zip(templates(edition)).skip(first.into()) {
            let is_fresh = fresh >> section & 1 == 1;
            if !is_fresh {
                if sections[usize::from(section)].is_empty()
                    || self.walk(section, sections, settings, before).follow(items).is_ok()
                        && self.chose_as(source, section)
                {
                    continue;
                }
                self.withdraw(section);
            }
            let in_new_block = is_fresh && matches!(source, InitialValues::Before(_));
            let mut walk = self.walk(section, sections, settings, before);
            walk.writing = Some(Writing { source, octets: Vec::with_capacity(128), in_new_block });
            walk.follow(items)?;
            let octets = walk.writing.map(|writing| writing.octets).unwrap_or_default();
            sections[usize::from(section)] = octets.into();
        }
        Ok(self)
    }

    fn walk<'a>(
        &'a mut self,
        section: u8,
        sections: &'a Sections,
        settings: &'a Settings,
        before: Option<InitialValues<'a>>,
    ) -> Walk<'a> {
        Walk {
            layout: self,
            sections,
            settings,
            section,
            offset: 0,
            depth: 0,
            before,
            writing: None,
        }
    }

    fn chose_as(&self, source: InitialValues, section: u8) -> bool {
        match source {
            InitialValues::Before(old) => {
                self.choices_in(section) == old.layout.choices_in(section)
            }
            InitialValues::Given(_) => true,
        }
    }
}
