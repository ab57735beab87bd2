//! Cached results for one message. Any change to the message clears them.

use std::borrow::Cow;

use once_cell::race::OnceBox;
use once_cell::sync::OnceCell;

use super::Message;
use crate::error::Result;
use crate::tables::{Concept, ConceptEntry, Verdict};

/// The number of concept matches that are cached, which is enough for a typical listing. Further
/// concepts are matched on each read.
const VERDICTS: usize = 8;

/// The data set that a message belongs to, if any, and its centre.
type Owner = (Option<&'static str>, u16);

#[derive(Default)]
pub(super) struct Memo(OnceBox<Cached>);

#[derive(Default)]
struct Cached {
    summary: OnceCell<[f64; 7]>,
    extremes_and_mean: OnceCell<Option<[f64; 3]>>,
    owner: OnceCell<Owner>,
    stream_and_type: OnceCell<[Cow<'static, str>; 2]>,
    verdicts: [OnceCell<Verdict>; VERDICTS],
}

/// A clone starts with an empty cache, because nearly every clone is about to be changed.
impl Clone for Memo {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl Message {
    /// The statistics of the values, which `summarise` computes at most once.
    pub(crate) fn summary(&self, summarise: impl FnOnce() -> Result<[f64; 7]>) -> Result<[f64; 7]> {
        self.findings().summary.get_or_try_init(summarise).copied()
    }

    /// The first three of those, if `find` has a shorter way to them.
    pub(crate) fn extremes_and_mean(
        &self,
        find: impl FnOnce() -> Result<Option<[f64; 3]>>,
    ) -> Result<Option<[f64; 3]>> {
        self.findings().extremes_and_mean.get_or_try_init(find).copied()
    }

    /// The data set and the centre whose concepts apply. `find` is called at most once.
    pub(crate) fn owner(&self, find: impl FnOnce() -> Owner) -> Owner {
        *self.findings().owner.get_or_init(find)
    }

    /// The MARS stream and type, as `read` gives them.
    pub(crate) fn stream_and_type(
        &self,
        read: impl FnOnce() -> [Cow<'static, str>; 2],
    ) -> [&str; 2] {
        let cached = &self.findings().stream_and_type;
        // Not inside `get_or_init`, which must not be entered twice: a site's keys may lead back here.
        let labels = cached.get().unwrap_or_else(|| {
            let labels = read();
            cached.get_or_init(|| labels)
        });
        [&labels[0], &labels[1]]
    }

    /// The entry of `concept` that matches best. The concepts for a parameter's names, number and
    /// units share their conditions, so one cached match serves them all. The match is cached only
    /// if `is_sound` returns true afterwards.
    pub(crate) fn best_match(
        &self,
        concept: Concept,
        is_sound: impl FnOnce() -> bool,
    ) -> Option<ConceptEntry> {
        let (verdicts, rules) = (&self.findings().verdicts, concept.rules());
        let known = verdicts.iter().map_while(OnceCell::get).find(|known| known.rules == rules);
        let verdict = known.copied().unwrap_or_else(|| {
            let verdict = concept.verdict(self);
            if is_sound() {
                verdicts.iter().any(|place| place.set(verdict).is_ok());
            }
            verdict
        });
        verdict.entry_of(concept)
    }

    fn findings(&self) -> &Cached {
        self.memo.0.get_or_init(Box::default)
    }

    pub(super) fn clear_cache(&mut self) {
        self.memo = Memo::default();
    }
}
