//! Shares one layout among messages of the same structure, which most messages of a file are.
//!
//! A walk sees only the lengths of the sections, the fields that steer it and its [`Circumstances`].
//! Where all those are equal, so is its result.

use std::cell::RefCell;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use super::{Layout, Sections, Settings};
use crate::error::Result;
use crate::limits::Limit;
use crate::tables;

/// Enough for the templates and kinds of level that alternate in a model's output.
const MOST_STRUCTURES: usize = 8;

/// Headers with long lists are rare, and would take much memory to keep.
const MOST_FIELDS: usize = 1024;

/// What the walk of some sections saw, and what it found.
struct Walked {
    /// Each byte that steered it: the section, the offset and the value.
    steering: Vec<(u8, u32, u8)>,
    lengths: [usize; 12],
    layout: Arc<Layout>,
}

/// What a walk depends on besides the sections.
#[derive(Clone, Copy, PartialEq)]
struct Circumstances {
    edition: u8,
    path_changes: usize,
    longest_list: u64,
}

impl Circumstances {
    fn now(edition: u8) -> Self {
        Self { edition, path_changes: tables::path_changes(), longest_list: Limit::ListItems.get() }
    }
}

struct Structure {
    circumstances: Circumstances,
    /// The sections before the data. Compression gives each data section another length.
    header: Walked,
    whole: Walked,
}

thread_local! {
    /// The most recently used first.
    static RECENT: RefCell<Vec<Structure>> = const { RefCell::new(Vec::new()) };
}

impl Walked {
    fn new(layout: Layout, sections: &Sections) -> Self {
        let mut steering = Vec::with_capacity(64);
        for field in layout.fields().iter().filter(|field| field.steers()) {
            let bytes = &sections[usize::from(field.section)][field.range()];
            steering
                .extend((field.offset..).zip(bytes).map(|(at, &byte)| (field.section, at, byte)));
        }
        Self {
            steering,
            lengths: sections.each_ref().map(|bytes| bytes.len()),
            layout: layout.into(),
        }
    }

    /// Whether a walk of the first `count` of these sections would see the same.
    fn fits(&self, sections: &Sections, count: usize) -> bool {
        sections.iter().zip(&self.lengths[..count]).all(|(bytes, &length)| bytes.len() == length)
            && (self.steering.iter()).all(|&(section, at, byte)| {
                sections[usize::from(section)].get(at as usize) == Some(&byte)
            })
    }
}

impl Layout {
    /// As [`Layout::read`] without settings, for a message whose data are in section `data`.
    pub fn shared(edition: u8, sections: &Sections, data: u8) -> Result<Arc<Self>> {
        let circumstances = Circumstances::now(edition);
        let layout = match recall(circumstances, sections, data) {
            Some(Recalled::Whole(layout)) => layout,
            Some(Recalled::Header(header)) => {
                header.copy().read_on(edition, sections, &Settings::default(), data..)?.into()
            }
            None => return walk_and_keep(circumstances, sections, data),
        };
        debug_assert!(
            Self::read(edition, sections, &Settings::default()).is_ok_and(|own| own == *layout)
                || circumstances != Circumstances::now(edition),
            "a template reads something that it does not note as steering"
        );
        Ok(layout)
    }
}

enum Recalled {
    Whole(Arc<Layout>),
    Header(Arc<Layout>),
}

fn recall(circumstances: Circumstances, sections: &Sections, data: u8) -> Option<Recalled> {
    let fits = |known: &Structure| {
        known.circumstances == circumstances && known.header.fits(sections, data.into())
    };
    let search = |recent: &RefCell<Vec<Structure>>| {
        let mut recent = recent.borrow_mut();
        let place = recent.iter().position(fits)?;
        recent[..=place].rotate_right(1);
        let Structure { header, whole, .. } = &recent[0];
        Some(match whole.fits(sections, sections.len()) {
            true => Recalled::Whole(whole.layout.clone()),
            false => Recalled::Header(header.layout.clone()),
        })
    };
    RECENT.try_with(search).ok()?
}

fn walk_and_keep(
    circumstances: Circumstances,
    sections: &Sections,
    data: u8,
) -> Result<Arc<Layout>> {
    let (edition, settings) = (circumstances.edition, Settings::default());
    let header = Layout::new().read_on(edition, sections, &settings, ..data)?;
    if header.fields().len() > MOST_FIELDS || header.uses_environment.load(Relaxed) {
        return Ok(header.read_on(edition, sections, &settings, data..)?.into());
    }
    let whole = Walked::new(header.copy().read_on(edition, sections, &settings, data..)?, sections);
    let layout = whole.layout.clone();
    let structure = Structure { circumstances, header: Walked::new(header, sections), whole };
    // A thread that is ending keeps nothing.
    _ = RECENT.try_with(|recent| {
        let mut recent = recent.borrow_mut();
        recent.truncate(MOST_STRUCTURES - 1);
        recent.insert(0, structure);
    });
    Ok(layout)
}

#[cfg(test)]
mod tests {
    use crate::Message;

    fn reopened(change: impl FnOnce(&mut Message) -> crate::Result<()>) -> Message {
        let mut message = Message::sample("GRIB2").unwrap();
        change(&mut message).unwrap();
        Message::from_bytes(message.bytes().unwrap().to_vec()).unwrap()
    }

    #[test]
    fn only_messages_of_one_structure_share_a_layout() {
        let first = reopened(|_| Ok(()));
        let shares = |other: &Message| std::ptr::eq(first.view().layout, other.view().layout);
        assert!(shares(&reopened(|message| message.set("dataDate", 20260301))));
        // This section 3 is as long as the first one's.
        let gaussian = reopened(|message| message.set("gridDefinitionTemplateNumber", 40));
        assert!(!shares(&gaussian) && gaussian.has_field("N"));
        let longer = reopened(|message| {
            message.set("bitsPerValue", 16)?;
            message.set("values", &Vec::from_iter((0..496).map(f64::from)))
        });
        assert!(!shares(&longer));
        assert_eq!(longer.field("codedValues").unwrap().octets.len(), 2 * 496);
    }
}
