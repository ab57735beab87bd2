//! Low-level changes to a message. These functions ignore computed keys and do not roll back after
//! a failure. [`Message::set`] does both.

use std::sync::Arc;

use bytes::{Bytes, BytesMut};

use super::{Message, framing};
use crate::error::{Result, error, fail};
use crate::layout::item::{Count, Kind};
use crate::layout::{FieldId, Layout, Name, SectionSet, Sections};
use crate::value::{Datum, Value};
use crate::{limits, number};

/// The only setting that affects how the bytes are read. It therefore stays when the other settings
/// are forgotten.
const DIALECT: &str = "dialect";

impl Message {
    /// A message of these `sections`, whose fields take the given values or else their defaults.
    pub(crate) fn assemble(
        edition: u8,
        sections: &[usize],
        values: &[(&str, Value)],
    ) -> Result<Self> {
        let fresh = sections.iter().fold(0, |set, section| set | 1 << section);
        let mut sections = Sections::default();
        let layout = Layout::assemble(edition, &mut sections, values, fresh)?;
        let mut message = Self::new(edition, sections, layout.into());
        message.seal()?;
        Ok(message)
    }

    /// Applies `change` as a transaction: the message keeps the changes only if it succeeds.
    pub(crate) fn attempt<T>(&mut self, change: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        // The change is made to a copy, so that even a panic leaves the message whole.
        let mut draft = self.clone();
        let outcome = change(&mut draft);
        let verdict = crate::log::verdict();
        let outcome = outcome.and_then(|outcome| verdict.map(|()| outcome))?;
        *self = draft;
        Ok(outcome)
    }

    /// Writes a field directly, even if it is read-only or a computed key has the same name.
    pub(crate) fn put_field<'a>(&mut self, name: &str, value: impl Into<Value<'a>>) -> Result<()> {
        let id = self.view().find(Name::new(name));
        let id = id.ok_or_else(|| error!(NotFound, "the message has no field {name}"))?;
        self.write_field(id, value.into()).map_err(|fault| fault.within(name))
    }

    /// Writes a field. If the field is repeated, each occurrence takes one item of a list.
    pub(crate) fn write_field(&mut self, id: FieldId, value: Value) -> Result<()> {
        let (field, item) = (self.view().field(id), self.layout.get(id).item);
        match item.kind {
            Kind::Setting => self.put_setting(item.name.text, Datum::keep(value)?),
            Kind::Constant | Kind::Mark | Kind::Alias(_) | Kind::Formula(_) => {
                fail!(ReadOnly, "it is read-only")
            }
            _ if item.is_list() && field.count() != value.count() => self.resize_list(id, value),
            _ if !item.is_list() && value.is_list() => self.write_namesakes(id, value),
            _ => self.write_octets(id, value),
        }
    }

    fn resize_list(&mut self, id: FieldId, value: Value) -> Result<()> {
        let item = self.layout.get(id).item;
        if let Count::Key(count) = item.count {
            self.put_field(count, value.count() as i64)?;
        }
        match self.layout.find(item.name).map(|id| (id, self.view().field(id).count())) {
            Some((id, count)) if count == value.count() => self.write_octets(id, value),
            None if value.count() == 0 => Ok(()),
            found => {
                let count = found.map_or(0, |(_, count)| count);
                fail!(WrongArraySize, "it takes {count} items, not {}", value.count())
            }
        }
    }

    fn write_namesakes(&mut self, last: FieldId, value: Value) -> Result<()> {
        let name = self.layout.get(last).item.name;
        let (count, given) = (self.layout.namesakes(last).count(), value.count());
        if given > count {
            fail!(ArrayTooSmall, "it takes {count} items, not {given}");
        } else if given < count {
            fail!(WrongArraySize, "it takes {count} items, not {given}");
        }
        for (index, item) in (0..).map_while(|index| value.item(index)).enumerate() {
            // One item may change the layout, so each field is found afresh.
            let id = self
                .layout
                .find(name)
                .and_then(|id| self.layout.namesakes(id).nth(count - 1 - index));
            id.map_or(Ok(()), |id| self.write_octets(id, item))?;
        }
        Ok(())
    }

    fn write_octets(&mut self, id: FieldId, value: Value) -> Result<()> {
        let placed = self.layout.get(id);
        let (item, section, range) = (placed.item, usize::from(placed.section), placed.range());
        let holder =
            if let Kind::Bits { of, .. } = item.kind { self.layout.find(of) } else { None };
        let steers = placed.steers() || holder.is_some_and(|id| self.layout.get(id).steers());

        let old = self.view().field(id).octets;
        let (mut short, mut long) = ([0; 16], Vec::new());
        let new = short.get_mut(..old.len()).unwrap_or_else(|| {
            long.resize(old.len(), 0);
            &mut long
        });
        new.copy_from_slice(old);
        item.encode(value, new)?;
        if new == old {
            return Ok(());
        }
        edit(&mut self.sections[section], |octets| octets[range].copy_from_slice(new))?;
        self.touch();
        if steers { self.restructure_from(&self.clone(), 0, section) } else { Ok(()) }
    }

    /// Keeps a setting, and rewrites any block that depends on it.
    pub(crate) fn put_setting(&mut self, name: &'static str, datum: Datum) -> Result<()> {
        self.settings.set(name, datum);
        self.clear_cache();
        if self.layout.is_steered_by(name) { self.restructure(0) } else { Ok(()) }
    }

    /// Stores a setting, and parses the unchanged bytes again with it.
    pub(crate) fn reinterpret(&mut self, name: &'static str, datum: Datum) -> Result<()> {
        self.settings.set(name, datum);
        self.clear_cache();
        self.read_layout()
    }

    pub(crate) fn drop_setting(&mut self, name: &str) {
        self.settings.retain(|known| known != name);
        self.clear_cache();
    }

    /// Resets the message to the state of one that has just been read, but keeps its dialect.
    pub(crate) fn forget_settings(&mut self) -> Result<()> {
        let steered =
            self.settings.names().any(|name| name != DIALECT && self.layout.is_steered_by(name));
        self.settings.retain(|name| name == DIALECT);
        (self.origin, self.memo, self.step_memory) = Default::default();
        if steered { self.read_layout() } else { Ok(()) }
    }

    /// Takes over the settings and the file position of `old`, which this message replaces, as
    /// after a change of edition.
    pub(crate) fn inherit_from(&mut self, old: &Self) -> Result<()> {
        (self.settings, self.origin) = (old.settings.clone(), old.origin);
        self.read_layout()
    }

    /// Stops sharing octets with whatever it was opened from.
    pub(crate) fn detach(&mut self) -> Result<()> {
        self.move_into(self.joined_afresh()?);
        Ok(())
    }

    /// Rewrites a section, or adds it: its fields carry over, or else take their defaults.
    pub(crate) fn renew_section(&mut self, section: usize) -> Result<()> {
        self.restructure(1 << section)
    }

    /// Drops a section. Blocks of other sections that depended on it are rewritten.
    pub(crate) fn remove_section(&mut self, section: usize) -> Result<()> {
        let before = self.clone();
        self.sections[section] = Bytes::new();
        self.restructure_from(&before, 0, 0)
    }

    /// Replaces whole sections, and corrects the lengths that they state. An empty section is
    /// removed.
    pub(crate) fn replace_sections(
        &mut self,
        sections: impl IntoIterator<Item = (usize, Bytes)>,
    ) -> Result<()> {
        sections.into_iter().for_each(|(number, octets)| self.sections[number] = octets);
        self.seal()?;
        self.read_layout()
    }

    /// A buffer to append the data section to, with room in front for the other sections to grow by
    /// `growth` octets. [`Message::put_data_section`] then makes it the whole message, uncopied.
    pub(crate) fn buffer_for_data_section(
        &self,
        growth: usize,
        expected: usize,
    ) -> Result<Vec<u8>> {
        // Room for the section's header, a kernel's last vector and the end marker. Growing the
        // buffer later would copy it.
        const SPARE: usize = 256;
        let front = self.section_offset(framing::end_section(self.edition) - 1) + growth;
        let mut buffer = limits::packing_buffer(expected.saturating_add(front + SPARE))?;
        buffer.resize(front, 0);
        Ok(buffer)
    }

    /// Makes `buffer[start..]` the data section, whose stated length is filled in here.
    pub(crate) fn put_data_section(&mut self, mut buffer: Vec<u8>, start: usize) -> Result<()> {
        let data = framing::end_section(self.edition) - 1;
        let Some(first) = start.checked_sub(self.section_offset(data)) else {
            return self.replace_sections([(data, Bytes::from(buffer).slice(start..))]);
        };
        let mut lengths = self.section_lengths();
        lengths[data] = buffer.len() - start;
        let offset = |section: usize| first + lengths[..section].iter().sum::<usize>();
        for (number, section) in self.sections[..data].iter().enumerate() {
            buffer[offset(number)..][..section.len()].copy_from_slice(section);
        }
        limits::reserve(&mut buffer, lengths[data + 1])?;
        buffer.extend_from_slice(&self.sections[data + 1]);
        for stated in framing::lengths_to_state(self.edition, lengths)? {
            number::put_unsigned(&mut buffer[offset(stated.section)..][stated.place], stated.value);
        }
        // In GRIB2 the data section has no fields that steer.
        let keeps_layout = self.edition == 2 && lengths[data] == self.sections[data].len();
        self.adopt(limits::recyclable(buffer).slice(first..), lengths);
        self.clear_cache();
        if keeps_layout {
            return Ok(());
        }
        let (sections, first) = (&self.sections, self.first_affected(data));
        self.layout =
            Arc::new(self.layout.read_from(self.edition, sections, &self.settings, first)?);
        Ok(())
    }

    pub(super) fn adopt(&mut self, whole: Bytes, lengths: [usize; 12]) {
        let mut rest = whole.clone();
        self.sections = lengths.map(|length| rest.split_to(length));
        self.whole = whole.into();
    }

    pub(super) fn section_lengths(&self) -> [usize; 12] {
        self.sections.each_ref().map(Bytes::len)
    }

    /// Drops everything that was cached from the old bytes.
    fn touch(&mut self) {
        self.whole.take();
        self.clear_cache();
    }

    fn read_layout(&mut self) -> Result<()> {
        self.clear_cache();
        self.layout = Arc::new(Layout::read(self.edition, &self.sections, &self.settings)?);
        Ok(())
    }

    fn restructure(&mut self, fresh: SectionSet) -> Result<()> {
        self.restructure_from(&self.clone(), fresh, 0)
    }

    /// The first section whose fields may have moved, if `changed` is the first that has new bytes.
    /// Only in GRIB2 does no section depend on a later one.
    fn first_affected(&self, changed: usize) -> u8 {
        if self.edition == 2 { changed as u8 } else { 0 }
    }

    fn restructure_from(&mut self, before: &Self, fresh: SectionSet, changed: usize) -> Result<()> {
        let (old, first) = (before.view(), self.first_affected(changed));
        let layout =
            Layout::rewrite(self.edition, &mut self.sections, &self.settings, old, fresh, first);
        self.layout = Arc::new(layout.inspect_err(|_| self.sections = before.sections.clone())?);
        self.seal()
    }

    /// Updates the section lengths and the total length in the message's bytes.
    pub(super) fn seal(&mut self) -> Result<()> {
        self.touch();
        for stated in framing::lengths_to_state(self.edition, self.section_lengths())? {
            let section = &mut self.sections[stated.section];
            if number::unsigned(&section[stated.place.clone()]) != stated.value {
                edit(section, |octets| {
                    number::put_unsigned(&mut octets[stated.place], stated.value)
                })?;
            }
        }
        Ok(())
    }
}

/// Changes a section in place, after copying it if it is shared.
fn edit(section: &mut Bytes, change: impl FnOnce(&mut [u8])) -> Result<()> {
    if section.is_unique() {
        let mut own = BytesMut::from(std::mem::take(section));
        change(&mut own);
        *section = own.freeze();
    } else {
        let mut own = limits::with_capacity(section.len())?;
        own.extend_from_slice(section);
        change(&mut own);
        *section = own.into();
    }
    Ok(())
}
