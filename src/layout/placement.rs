//! Where the fields of one message lie, and finding them by name.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use super::{Item, Name};
use crate::error::{Result, fail};

/// The limit on the fields of one message, which is needed because repeated blocks are unrolled. No
/// real header comes near it.
pub(super) const MOST_FIELDS: usize = 16_384;

/// Several times the number of distinct names in the richest header.
const SLOTS: usize = 1024;

// Room that spares nearly all layouts from growing.
const USUAL_FIELDS: usize = 224;
const USUAL_ALIASED: usize = 64;
const USUAL_CHOICES: usize = 40;

/// A field's position among those of its message.
pub(crate) type FieldId = u16;

/// One field of one message.
#[derive(Debug)]
pub(crate) struct Placed {
    pub item: &'static Item,
    /// From the start of its section.
    pub offset: u32,
    /// In octets. For bits, those of the field that holds them.
    pub length: u32,
    pub section: u8,
    /// How many fields of this name stand before it in its section.
    pub(super) ordinal: u16,
    /// The field of this name before it.
    pub(super) earlier: Option<FieldId>,
    /// Whether a condition, a count or a choice of template has read this field.
    steers: AtomicBool,
}

impl Placed {
    pub fn range(&self) -> Range<usize> {
        self.offset as usize..self.offset as usize + self.length as usize
    }

    pub fn steers(&self) -> bool {
        self.steers.load(Relaxed)
    }

    pub(super) fn note_steering(&self) {
        self.steers.store(true, Relaxed);
    }
}

/// The branch that a block took, or the length that a list has, in one message.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Choice {
    /// The address of the item, which identifies it.
    pub item: usize,
    pub outcome: usize,
    pub section: u8,
}

/// The fields of one message, in order.
#[derive(Debug)]
pub(crate) struct Layout {
    fields: Vec<Placed>,
    /// The fields that have aliases, each with the Bloom filter of its aliases.
    aliased: Vec<(FieldId, u64)>,
    pub(super) choices: Vec<Choice>,
    /// Open addressing on the name's hash. A slot holds the name's last field, plus one.
    slots: Box<[FieldId; SLOTS]>,
    /// How many slots are taken. One stays free, so that every search ends.
    names: usize,
    has_site_items: bool,
    steering_settings: AtomicU64,
    pub(super) uses_environment: AtomicBool,
}

impl Layout {
    pub(super) fn new() -> Self {
        Self {
            fields: Vec::with_capacity(USUAL_FIELDS),
            aliased: Vec::with_capacity(USUAL_ALIASED),
            choices: Vec::with_capacity(USUAL_CHOICES),
            slots: Box::new([0; SLOTS]),
            names: 0,
            has_site_items: false,
            steering_settings: AtomicU64::new(0),
            uses_environment: AtomicBool::new(false),
        }
    }

    pub fn fields(&self) -> &[Placed] {
        &self.fields
    }

    #[inline]
    pub fn get(&self, id: FieldId) -> &Placed {
        &self.fields[usize::from(id)]
    }

    /// The last field of this name.
    #[inline]
    pub fn find(&self, name: Name) -> Option<FieldId> {
        self.slots[self.slot(name)].checked_sub(1)
    }

    /// Whether a site's file declares `name` after the field `anchor`. As in ecCodes, the later of
    /// two declarations counts, so that key hides a computed one that is anchored there.
    #[inline]
    pub fn is_redeclared(&self, name: Name, anchor: Name) -> bool {
        self.has_site_items
            && self
                .find(name)
                .is_some_and(|id| self.get(id).item.is_from_site() && self.find(anchor) < Some(id))
    }

    /// Whether a site's file declares any of the octets of `section`.
    pub fn has_site_fields_in(&self, section: u8) -> bool {
        let is_own = |field: &Placed| field.item.is_from_site() && field.item.is_coded();
        self.has_site_items
            && self.fields.iter().any(|field| field.section == section && is_own(field))
    }

    /// The last field that has this alias.
    pub fn find_alias(&self, name: Name) -> Option<FieldId> {
        let sketch = name.sketch();
        let likely = self.aliased.iter().rev().filter(|(_, aliases)| aliases & sketch == sketch);
        likely.map(|&(id, _)| id).find(|&id| self.get(id).item.has_alias(name))
    }

    /// The field `id` and the earlier ones of its name, last first.
    pub fn namesakes(&self, id: FieldId) -> impl Iterator<Item = FieldId> {
        std::iter::successors(Some(id), |&id| self.get(id).earlier)
    }

    /// Whether a change of this setting may change the layout.
    pub fn is_steered_by(&self, setting: &str) -> bool {
        let sketch = Name::new(setting).sketch();
        self.steering_settings.load(Relaxed) & sketch == sketch
    }

    pub(super) fn note_steering_setting(&self, setting: &str) {
        let known = self.steering_settings.load(Relaxed);
        self.steering_settings.store(known | Name::new(setting).sketch(), Relaxed);
    }

    #[inline(always)]
    fn slot(&self, name: Name) -> usize {
        let mut slot = name.hash as usize % SLOTS;
        while self.slots[slot].checked_sub(1).is_some_and(|id| self.get(id).item.name != name) {
            slot = (slot + 1) % SLOTS;
        }
        slot
    }

    /// The ordinal that the next field of this name would get in `section`.
    pub(super) fn next_ordinal(&self, name: Name, section: u8) -> u16 {
        self.ordinal_after(self.find(name), section)
    }

    #[inline]
    fn ordinal_after(&self, earlier: Option<FieldId>, section: u8) -> u16 {
        let earlier = earlier.map(|id| self.get(id)).filter(|field| field.section == section);
        earlier.map_or(0, |field| field.ordinal + 1)
    }

    #[inline(always)]
    pub(super) fn place(
        &mut self,
        item: &'static Item,
        section: u8,
        at: Range<usize>,
    ) -> Result<()> {
        if self.fields.len() >= MOST_FIELDS || self.names >= SLOTS - 1 {
            return too_many_fields();
        }
        let id = self.fields.len() as FieldId;
        let slot = self.slot(item.name);
        let earlier = self.slots[slot].checked_sub(1);
        let ordinal = self.ordinal_after(earlier, section);
        // A section's length is a 32-bit number.
        let (offset, length) = (at.start as u32, at.len() as u32);
        let steers = AtomicBool::new(false);
        self.fields.push(Placed { item, offset, length, section, ordinal, earlier, steers });
        self.slots[slot] = id + 1;
        self.names += usize::from(earlier.is_none());
        self.has_site_items |= item.is_from_site();
        if item.alias_sketch != 0 {
            self.aliased.push((id, item.alias_sketch));
        }
        Ok(())
    }

    pub(super) fn choices_in(&self, section: u8) -> &[Choice] {
        let start = self.choices.partition_point(|choice| choice.section < section);
        let end = self.choices.partition_point(|choice| choice.section <= section);
        &self.choices[start..end]
    }

    /// A copy that has only the sections before `section`. Fields that steered later ones still
    /// count as steering, which costs a needless walk at most.
    pub(super) fn up_to(&self, section: u8) -> Self {
        let mut copy = self.copy();
        copy.withdraw(section);
        copy
    }

    pub(super) fn copy(&self) -> Self {
        let copied = |field: &Placed| Placed { steers: field.steers().into(), ..*field };
        Self {
            fields: with_room(self.fields.iter().map(copied), USUAL_FIELDS),
            aliased: with_room(self.aliased.iter().copied(), USUAL_ALIASED),
            choices: with_room(self.choices.iter().copied(), USUAL_CHOICES),
            slots: self.slots.clone(),
            steering_settings: self.steering_settings.load(Relaxed).into(),
            uses_environment: self.uses_environment.load(Relaxed).into(),
            ..*self
        }
    }

    /// Forgets this section and all later ones.
    pub(super) fn withdraw(&mut self, section: u8) {
        let kept = self.fields.partition_point(|field| field.section < section);
        // Undoing insertions in reverse order leaves every probe sequence whole.
        for (id, field) in self.fields.iter().enumerate().skip(kept).rev() {
            let mut slot = field.item.name.hash as usize % SLOTS;
            while usize::from(self.slots[slot]) != id + 1 {
                slot = (slot + 1) % SLOTS;
            }
            self.slots[slot] = field.earlier.map_or(0, |id| id + 1);
            self.names -= usize::from(field.earlier.is_none());
        }
        self.fields.truncate(kept);
        self.aliased.truncate(self.aliased.partition_point(|(id, _)| usize::from(*id) < kept));
        self.choices.truncate(self.choices.partition_point(|choice| choice.section < section));
    }
}

impl PartialEq for Layout {
    fn eq(&self, other: &Self) -> bool {
        let facts = |field: &Placed| {
            (std::ptr::from_ref(field.item), field.section, field.range(), field.steers())
        };
        self.fields.iter().map(facts).eq(other.fields.iter().map(facts))
            && self.choices == other.choices
            && self.steering_settings.load(Relaxed) == other.steering_settings.load(Relaxed)
    }
}

fn with_room<T>(items: impl ExactSizeIterator<Item = T>, room: usize) -> Vec<T> {
    let mut list = Vec::with_capacity(room.max(items.len()));
    list.extend(items);
    list
}

#[cold]
fn too_many_fields() -> Result<()> {
    fail!(MessageTooLarge, "the header has more than {MOST_FIELDS} fields, or {SLOTS} names")
}
