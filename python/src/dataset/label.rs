//! The value of a key, in a form that can be sorted and hashed.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};

use gribforge::{KeyType, Message, Result};

/// The name of a key, a coordinate or an attribute.
pub type Name = Cow<'static, str>;
pub type Attributes = Vec<(Name, Label)>;

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Label {
    Integer(i64),
    Real(Real),
    Text(Name),
    List(Vec<Label>),
    /// The message has no such key, or no value for it.
    Absent,
}

impl Label {
    /// Reads a key as its own type, or as the one after a colon, as in `level:float`.
    pub fn of(message: &Message, key: &str) -> Self {
        let (key, kind) = match key.split_once(':') {
            Some((key, "int" | "i" | "l")) => (key, Some(KeyType::Long)),
            Some((key, "float" | "d")) => (key, Some(KeyType::Double)),
            Some((key, "str" | "s")) => (key, Some(KeyType::Text)),
            _ => (key, None),
        };
        match message.is_defined(key) {
            true => Self::read(message, key, kind).unwrap_or(Self::Absent),
            false => Self::Absent,
        }
    }

    fn read(message: &Message, key: &str, kind: Option<KeyType>) -> Result<Self> {
        Ok(match kind.map_or_else(|| message.native_type(key), Ok)? {
            KeyType::Long if message.size(key)? != 1 => Self::list(message.longs(key)?),
            KeyType::Double if message.size(key)? != 1 => Self::list(message.doubles(key)?),
            KeyType::Long => message.long(key)?.into(),
            KeyType::Double => message.double(key)?.into(),
            _ => Self::Text(message.text(key)?),
        })
    }

    /// A list, unless there is only one item or none.
    pub fn list(items: impl IntoIterator<Item = impl Into<Self>>) -> Self {
        let mut items: Vec<Self> = items.into_iter().map(Into::into).collect();
        if items.len() > 1 { Self::List(items) } else { items.pop().unwrap_or(Self::Absent) }
    }

    pub fn number(&self) -> Option<f64> {
        match *self {
            Self::Integer(number) => Some(number as f64),
            Self::Real(Real(number)) => Some(number),
            _ => None,
        }
    }

    pub fn is_present(&self) -> bool {
        *self != Self::Absent
    }

    /// This label, unless it is the word that a table gives for a code that it lacks.
    pub fn known(self) -> Self {
        match &self {
            Self::Text(text) if text == "unknown" => Self::Absent,
            _ => self,
        }
    }
}

/// The attribute `GRIB_key`.
pub fn grib_attribute(key: &str, value: Label) -> (Name, Label) {
    (format!("GRIB_{key}").into(), value)
}

/// An attribute for each of the `keys` that the message has.
pub fn grib_attributes(message: &Message, keys: &[&str]) -> Attributes {
    let all = keys.iter().map(|key| grib_attribute(key, Label::of(message, key)));
    all.filter(|(_, value)| value.is_present()).collect()
}

pub fn text_attributes(pairs: &[(&'static str, &'static str)]) -> Attributes {
    pairs.iter().map(|&(name, text)| (name.into(), text.into())).collect()
}

impl From<i64> for Label {
    fn from(number: i64) -> Self {
        Self::Integer(number)
    }
}

impl From<f64> for Label {
    fn from(number: f64) -> Self {
        // Adding zero turns -0 into 0.
        Self::Real(Real(number + 0.0))
    }
}

impl From<&'static str> for Label {
    fn from(text: &'static str) -> Self {
        Self::Text(text.into())
    }
}

impl From<String> for Label {
    fn from(text: String) -> Self {
        Self::Text(text.into())
    }
}

impl<T: Into<Self>> From<Option<T>> for Label {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Absent, Into::into)
    }
}

impl fmt::Display for Label {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Integer(number) => number.fmt(out),
            Self::Real(Real(number)) => number.fmt(out),
            Self::Text(text) => text.fmt(out),
            Self::List(items) => {
                items.iter().map(Self::to_string).collect::<Vec<_>>().join("/").fmt(out)
            }
            Self::Absent => "undef".fmt(out),
        }
    }
}

/// A floating-point number in IEEE 754's total order.
#[derive(Clone, Copy, Debug)]
pub struct Real(pub f64);

impl Ord for Real {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.total_cmp(&other.0)
    }
}

impl PartialOrd for Real {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Real {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Real {}

impl Hash for Real {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.to_bits().hash(state);
    }
}
