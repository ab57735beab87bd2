//! A message's header as bytes, sorted by what they describe in each edition.

use std::hash::{DefaultHasher, Hasher};

use gribforge::Message;

/// The runs of bytes of a header, each with the name of its key.
pub struct Header<'a> {
    edition: u8,
    parts: Vec<(usize, &'static str, &'a [u8])>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Subject {
    Product,
    Grid,
    Packing,
    /// The bitmap and the data, which a scan passes over.
    Data,
}

impl<'a> Header<'a> {
    pub fn of(message: &'a Message) -> Self {
        Self { edition: message.edition(), parts: message.coded_parts() }
    }

    fn subject(&self, section: usize, key: &str) -> Subject {
        match (self.edition, section) {
            (1, 1) if key == "gridDefinition" => Subject::Grid,
            (1, 1) if matches!(key, "section1Flags" | "decimalScaleFactor") => Subject::Packing,
            (2, 0) if key == "discipline" => Subject::Product,
            (1, 1) | (2, 1 | 2 | 4) | (3, 1 | 3 | 5..=7) => Subject::Product,
            (1, 2) | (2, 3) | (3, 4) => Subject::Grid,
            (_, 0) | (2, 5) | (3, 2 | 8) => Subject::Packing,
            _ => Subject::Data,
        }
    }

    pub fn parts(&self, subject: Subject) -> impl Iterator<Item = (&'static str, &'a [u8])> {
        let parts = self.parts.iter().filter(move |part| self.subject(part.0, part.1) == subject);
        parts.map(|&(_, key, bytes)| (key, bytes))
    }

    pub fn bytes(&self, subject: Subject) -> Vec<u8> {
        let mut all = Vec::with_capacity(128);
        self.parts(subject).for_each(|(_, bytes)| all.extend_from_slice(bytes));
        all
    }

    /// A hash that is the same with and without the data section, and in every process.
    pub fn fingerprint(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        for &(section, key, bytes) in &self.parts {
            if self.subject(section, key) != Subject::Data {
                hasher.write(bytes);
            }
        }
        hasher.finish()
    }
}
