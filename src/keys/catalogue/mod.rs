//! All computed keys, indexed by name.

#[cfg(test)]
mod tests;

use std::sync::LazyLock;

use super::precedence::FAMILIES;
use super::rule::{Getter, Group, Rule};
use crate::Message;
use crate::layout::Name;

const BUCKETS: usize = 4096;

/// How a name belongs to a rule: as its own name, as an alias, or as the key whose setting triggers
/// a side effect.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Own,
    Alias,
    Trigger,
}

/// One of the names of a rule, with the rule and its group.
#[derive(Clone, Copy)]
pub(super) struct IndexedName {
    name: Name<'static>,
    pub role: Role,
    pub group: &'static Group,
    pub rule: &'static Rule,
    /// The next entry in its hash bucket.
    next: u16,
}

/// Ends a bucket, since there are fewer entries.
const END: u16 = u16::MAX;

struct Catalogue {
    /// In order of precedence.
    entries: Vec<IndexedName>,
    /// The first entry of each hash bucket.
    firsts: Vec<u16>,
}

static CATALOGUE: LazyLock<Catalogue> = LazyLock::new(|| {
    let mut entries = Vec::with_capacity(BUCKETS);
    for group in groups() {
        for rule in group.rules {
            let own =
                if matches!(rule.getter, Getter::After(_)) { Role::Trigger } else { Role::Own };
            for (position, name) in rule.names().map(Name::new).enumerate() {
                let role = if position == 0 { own } else { Role::Alias };
                entries.push(IndexedName { name, role, group, rule, next: END });
                let bare = name.bare();
                let adds_a_name = match rule.getter {
                    Getter::Absent => false,
                    Getter::Alias(target) if target == bare.text => false,
                    _ => bare != name && bare.text != rule.name,
                };
                if adds_a_name {
                    entries.push(IndexedName {
                        name: bare,
                        role: Role::Alias,
                        group,
                        rule,
                        next: END,
                    });
                }
            }
        }
    }
    let mut firsts = vec![END; BUCKETS];
    for (number, entry) in entries.iter_mut().enumerate().rev() {
        entry.next = std::mem::replace(&mut firsts[bucket(entry.name)], number as u16);
    }
    Catalogue { entries, firsts }
});

fn bucket(name: Name) -> usize {
    name.hash as usize % BUCKETS
}

/// Every group, in order of precedence.
pub(super) fn groups() -> impl Iterator<Item = &'static Group> {
    FAMILIES.iter().flat_map(|family| family.groups)
}

/// The rules that have this name in any role, in order of precedence.
#[inline]
pub(super) fn entries(name: Name) -> impl Iterator<Item = &'static IndexedName> + Clone {
    let Catalogue { entries, firsts } = &*CATALOGUE;
    let entry = |number: u16| entries.get(usize::from(number));
    std::iter::successors(entry(firsts[bucket(name)]), move |before| entry(before.next))
        .filter(move |entry| entry.name == name)
}

impl IndexedName {
    #[inline]
    pub(super) fn applies(&self, role: Role, message: &Message) -> bool {
        self.role == role && self.group.applies_to(message) && self.rule.applies_to(message)
    }
}
