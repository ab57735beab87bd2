//! Following a section's template, to find its fields or to rewrite it.

use super::carry::InitialValues;
use super::item::{Block, Count, Item, Items, Kind};
use super::placement::{Choice, MOST_FIELDS};
use super::site::Branch;
use super::{Layout, Scope, Sections, Settings, View};
use crate::error::{ErrorKind, Result, error, fail};
use crate::language::DEEPEST_NESTING;
use crate::limits::{self, Limit};
use crate::value::MISSING_LONG;

pub(super) struct Walk<'a> {
    pub layout: &'a mut Layout,
    pub sections: &'a Sections,
    pub settings: &'a Settings,
    pub section: u8,
    pub offset: usize,
    /// How many blocks of a site's files the walk is in.
    pub depth: usize,
    pub before: Option<InitialValues<'a>>,
    pub writing: Option<Writing<'a>>,
}

pub(super) struct Writing<'a> {
    pub source: InitialValues<'a>,
    pub octets: Vec<u8>,
    /// Whether the walk is inside a block that the old section lacked.
    pub in_new_block: bool,
}

impl Walk<'_> {
    pub fn follow(&mut self, items: Items) -> Result<()> {
        for item in items {
            let (start, width) = (self.offset, usize::from(item.width));
            let range = if item.is_coded() {
                let is_plain = matches!(item.count, Count::One) && self.writing.is_none();
                self.offset +=
                    if is_plain && width <= self.room() { width } else { self.field(item)? };
                start..self.offset
            } else if let Kind::Block(block) = &item.kind {
                match (block, item.count) {
                    (Block::Part(items), Count::One) => self.follow(items)?,
                    _ => self.block(item, block)?,
                }
                continue;
            } else if let Kind::Bits { of, .. } = item.kind {
                let Some(holder) = self.layout.find(of) else { continue };
                self.layout.get(holder).range()
            } else {
                start..start
            };
            self.layout.place(item, self.section, range)?;
        }
        Ok(())
    }

    fn scope(&self) -> Scope<'_> {
        let octets = match &self.writing {
            Some(writing) => &writing.octets[..],
            None => &self.sections[usize::from(self.section)],
        };
        let view = View { layout: self.layout, sections: self.sections, settings: self.settings };
        let (before, is_reading) = (self.before, self.writing.is_none());
        Scope { view, section: self.section, octets, offset: self.offset, before, is_reading }
    }

    #[inline(never)]
    fn block(&mut self, item: &'static Item, block: &Block) -> Result<()> {
        let depth = self.depth;
        let (items, times, outcome) = match *block {
            Block::Declared(branch) => self.enter(branch)?,
            Block::Part(items) => self.count(item).map(|times| (items, times, times))?,
            Block::Either(condition, then, otherwise) => match condition(&self.scope()) {
                true => (then, 1, 1),
                false => (otherwise, 1, 0),
            },
            Block::Select(choose) => {
                let items = choose(&self.scope())?;
                (items, 1, if items.is_empty() { 0 } else { items.as_ptr().addr() })
            }
            Block::Optional(items) => return self.follow_what_fits(items),
        };
        let choice = self.record(item, outcome);
        // A section that chooses anew is about to be rewritten, and its old bytes mean nothing here.
        let is_outdated =
            || self.writing.is_none() && self.before.is_some_and(|before| !before.made(choice));
        if items.is_empty() || is_outdated() {
            self.depth = depth;
            return Ok(());
        }
        let outside = self.writing.as_mut().map(|writing| {
            let is_new = writing.in_new_block || !writing.source.made(choice);
            std::mem::replace(&mut writing.in_new_block, is_new)
        });
        (0..times).try_for_each(|_| self.follow(items))?;
        self.depth = depth;
        if let (Some(writing), Some(outside)) = (&mut self.writing, outside) {
            writing.in_new_block = outside;
        }
        Ok(())
    }

    /// What a block of a site's file comes to: its items, how often they stand, and its outcome.
    #[cold]
    fn enter(&mut self, branch: &Branch) -> Result<(Items, usize, usize)> {
        self.depth += 1;
        // A file may name itself as a template, or repeat blocks that have no fields.
        if self.depth > DEEPEST_NESTING || self.layout.choices.len() > MOST_FIELDS {
            fail!(
                NoDefinitions,
                "{}: blocks are nested too deep or repeated too often",
                branch.position()
            );
        }
        let (items, times) = branch.choose(&self.scope())?;
        let times =
            Limit::ListItems.admit(if times == MISSING_LONG { 0 } else { times.max(0) as u64 })?;
        // Lists differ in their count and the others in their items, so the sum tells all apart.
        Ok((items, times, if items.is_empty() { 0 } else { items.as_ptr().addr() + times }))
    }

    fn follow_what_fits(&mut self, items: Items) -> Result<()> {
        match self.follow(items) {
            Err(fault) if fault.kind() == ErrorKind::MessageMalformed => Ok(()),
            outcome => outcome,
        }
    }

    fn record(&mut self, item: &'static Item, outcome: usize) -> Choice {
        let choice =
            Choice { item: std::ptr::from_ref(item).addr(), outcome, section: self.section };
        self.layout.choices.push(choice);
        choice
    }

    /// The count that the template and the earlier fields state. A missing one is 0.
    fn count(&self, item: &Item) -> Result<usize> {
        let stated = match item.count {
            Count::One | Count::Rest => 1,
            Count::Fixed(count) => count.into(),
            Count::Key(key) => self.scope().long(key).unwrap_or(0),
            Count::By(count) => count(&self.scope()),
            Count::Declared(amount) => amount.of(&self.scope())?,
        };
        let stated = if stated == MISSING_LONG { 0 } else { stated.max(0) };
        // Bytes that are already in the section don't count against the limit on lists. They may be
        // whole further fields.
        if self.writing.is_none() && matches!(item.kind, Kind::Padding | Kind::Bytes) {
            return Ok(stated as usize);
        }
        Limit::ListItems.admit(stated as u64).map_err(|fault| match item.count {
            Count::Key(key) => fault.within(key),
            _ => fault,
        })
    }

    /// The length of any field, which is also written if the section is.
    #[inline(never)]
    fn field(&mut self, item: &'static Item) -> Result<usize> {
        let wanted = match item.count {
            Count::One => usize::from(item.width),
            _ => self.list_length(item)?,
        };
        match self.writing {
            None => self.length_within_section(item, wanted),
            Some(_) => self.write(item, wanted),
        }
    }

    fn list_length(&mut self, item: &'static Item) -> Result<usize> {
        let width = usize::from(item.width);
        if let Count::Rest = item.count {
            let octets = match &self.writing {
                Some(writing) => writing.source.length_of(item, self.section),
                None => self.room(),
            };
            return Ok(octets / width * width);
        }
        let count = self.count(item)?;
        if !matches!(item.kind, Kind::Padding) {
            self.record(item, count);
        }
        Ok(count.saturating_mul(width))
    }

    #[inline]
    fn room(&self) -> usize {
        self.sections[usize::from(self.section)].len() - self.offset
    }

    #[inline]
    fn length_within_section(&self, item: &Item, wanted: usize) -> Result<usize> {
        match item.kind {
            _ if wanted <= self.room() => Ok(wanted),
            Kind::Padding => Ok(self.room()),
            _ => fail!(
                MessageMalformed,
                "section {} has {} octets, too few for {} at octet {}",
                self.section,
                self.offset + self.room(),
                item.name.text,
                self.offset + 1
            ),
        }
    }

    fn write(&mut self, item: &'static Item, length: usize) -> Result<usize> {
        let ordinal = self.layout.next_ordinal(item.name, self.section);
        let computed = match item.initial {
            super::item::Initial::By(initial) => Some(initial(&self.scope())),
            super::item::Initial::Declared(amount) => Some(amount.of(&self.scope())?),
            _ => None,
        };
        let writing = self.writing.as_mut().ok_or_else(|| error!(Internal, "not writing"))?;
        limits::reserve(&mut writing.octets, length)?;
        writing.octets.resize(self.offset + length, 0);
        let octets = &mut writing.octets[self.offset..];
        item.initialise(computed, octets)?;
        if item.is_carried() || !writing.in_new_block {
            writing.source.carry(item, self.section, ordinal, octets)?;
        }
        Ok(length)
    }
}
