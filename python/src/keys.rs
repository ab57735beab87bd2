//! The values of keys as Python objects, and back.

use gribforge::{Error, ErrorKind, KeyType, MISSING_DOUBLE, MISSING_LONG, Message, Result, Value};
use numpy::{IntoPyArray, PyArrayMethods, PyReadonlyArray1};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyFloat, PyInt, PyString, PyType};

/// What a key holds, or is to hold.
pub enum Content {
    Missing,
    Long(i64),
    Double(f64),
    Text(String),
    Bytes(Vec<u8>),
    Longs(Vec<i64>),
    Doubles(Vec<f64>),
}

/// The type of key that one of Python's types asks for.
pub fn key_type(wanted: &Bound<'_, PyType>) -> PyResult<KeyType> {
    let py = wanted.py();
    let known = [
        (py.get_type::<PyInt>(), KeyType::Long),
        (py.get_type::<PyFloat>(), KeyType::Double),
        (py.get_type::<PyString>(), KeyType::Text),
    ];
    let found = known.into_iter().find_map(|(known, kind)| wanted.is(known).then_some(kind));
    found.ok_or_else(|| PyTypeError::new_err("a key can be read as int, float or str"))
}

fn is_rounded(exact: f64, whole: f64) -> bool {
    exact != whole && (exact.floor() == whole || exact.ceil() == whole)
}

impl Content {
    /// Reads a key as the `wanted` type, or else as its own.
    pub fn read(message: &Message, key: &str, wanted: Option<KeyType>) -> Result<Self> {
        let kind = wanted.map_or_else(|| message.native_type(key), Ok)?;
        Ok(match kind {
            KeyType::Long if message.size(key)? != 1 => Self::Longs(message.longs(key)?),
            KeyType::Double if message.size(key)? != 1 => Self::Doubles(message.doubles(key)?),
            KeyType::Long => match message.long(key)? {
                MISSING_LONG if message.is_missing(key)? => Self::Missing,
                // The level 1.5 m, for one, would be rounded.
                number => match wanted.is_none().then(|| message.double(key)) {
                    Some(Ok(exact)) if is_rounded(exact, number as f64) => Self::Double(exact),
                    _ => Self::Long(number),
                },
            },
            KeyType::Double => match message.double(key)? {
                MISSING_DOUBLE => Self::Missing,
                number if number == MISSING_LONG as f64 && message.is_missing(key)? => {
                    Self::Missing
                }
                number => Self::Double(number),
            },
            KeyType::Bytes => Self::Bytes(message.octets(key)?),
            _ => Self::Text(message.text(key)?.into_owned()),
        })
    }

    pub fn as_value(&self) -> Value<'_> {
        match self {
            Self::Missing => Value::Missing,
            Self::Long(number) => Value::Long(*number),
            Self::Double(number) => Value::Double(*number),
            Self::Text(text) => Value::Text(text),
            Self::Bytes(bytes) => Value::Bytes(bytes),
            Self::Longs(items) => Value::Longs(items),
            Self::Doubles(items) => Value::Doubles(items),
        }
    }

    /// Fails if `key` has been set to this and has dropped a fraction, as it may from C.
    pub fn require_kept(&self, message: &Message, key: &str) -> Result<()> {
        let numbers = match self {
            Self::Double(number) => std::slice::from_ref(number),
            Self::Doubles(items) => items,
            _ => return Ok(()),
        };
        if message.native_type(key) != Ok(KeyType::Long) {
            return Ok(());
        }
        let mut pairs = numbers.iter().zip(message.doubles(key)?);
        match pairs.find(|(given, kept)| is_rounded(**given, *kept)) {
            Some((given, _)) => {
                let words = format!("{key}: it holds whole numbers, so not {given}");
                Err(Error::new(ErrorKind::WrongType, words))
            }
            None => Ok(()),
        }
    }
}

impl From<Value<'_>> for Content {
    fn from(value: Value) -> Self {
        match value {
            Value::Long(number) => Self::Long(number),
            Value::Double(number) => Self::Double(number),
            Value::Text(text) => Self::Text(text.into()),
            Value::Bytes(bytes) => Self::Bytes(bytes.into()),
            Value::Longs(items) => Self::Longs(items.into()),
            Value::Doubles(items) => Self::Doubles(items.into()),
            Value::Floats(items) => Self::Doubles(items.iter().map(|&item| item.into()).collect()),
            _ => Self::Missing,
        }
    }
}

impl<'py> IntoPyObject<'py> for Content {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        match self {
            Self::Missing => Ok(py.None().into_bound(py)),
            Self::Long(number) => number.into_bound_py_any(py),
            Self::Double(number) => number.into_bound_py_any(py),
            Self::Text(text) => text.into_bound_py_any(py),
            Self::Bytes(bytes) => bytes.into_bound_py_any(py),
            Self::Longs(items) => Ok(items.into_pyarray(py).into_any()),
            Self::Doubles(items) => Ok(items.into_pyarray(py).into_any()),
        }
    }
}

impl<'py> FromPyObject<'_, 'py> for Content {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        if object.is_none() {
            Ok(Self::Missing)
        } else if object.is_instance_of::<PyInt>() {
            object.extract().map(Self::Long)
        } else if object.is_instance_of::<PyFloat>() {
            object.extract().map(Self::Double)
        } else if object.is_instance_of::<PyString>() {
            object.extract().map(Self::Text)
        } else if let Ok(bytes) = object.cast::<PyBytes>() {
            Ok(Self::Bytes(bytes.as_bytes().into()))
        } else {
            let convert = object.py().import("gribforge._arrays")?.getattr("key_value")?;
            let plain = convert.call1((object,))?;
            if let Ok(items) = plain.extract::<PyReadonlyArray1<i64>>() {
                Ok(Self::Longs(items.to_vec()?))
            } else if let Ok(items) = plain.extract::<PyReadonlyArray1<f64>>() {
                Ok(Self::Doubles(items.to_vec()?))
            } else {
                plain.extract()
            }
        }
    }
}
