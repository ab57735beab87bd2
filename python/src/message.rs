//! The class `Message`.

use std::collections::HashSet;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use gribforge::internal::{self, AngleUnit, GridFiles};
use gribforge::{Coordinates, Error, ErrorKind, KeyType, Result};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;
use pyo3::types::{PyBytes, PyDict, PyIterator, PyList, PyTuple, PyType};

use crate::arrays::{Array, Doubles, flat, grid_shape, require_grid_shape, require_point_count};
use crate::errors::KeyNotFoundError;
use crate::keys::{Content, key_type};
use crate::{call, reader, records};

const VALUES: &str = "values";

/// One GRIB field, read and changed through its keys: `message["shortName"] = "2t"`.
///
/// `Message(data)` opens bytes that hold exactly one field. Nothing is decoded until it is asked
/// for, and a change that fails leaves the message as it was.
#[pyclass(frozen, mapping, module = "gribforge")]
pub struct Message(Mutex<Arc<gribforge::Message>>);

impl From<gribforge::Message> for Message {
    fn from(message: gribforge::Message) -> Self {
        Self(Mutex::new(Arc::new(message)))
    }
}

impl Message {
    /// The lock is only ever held for a moment, and with the GIL, so `fork` never finds it taken.
    fn lock(&self) -> MutexGuard<'_, Arc<gribforge::Message>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The message as it is now. Later changes don't affect the result.
    pub fn current(&self) -> Arc<gribforge::Message> {
        self.lock().clone()
    }

    /// Asks the message something without the GIL.
    pub fn ask<T: Send>(
        &self,
        py: Python<'_>,
        question: impl FnOnce(&gribforge::Message) -> Result<T> + Send,
    ) -> PyResult<T> {
        let message = self.current();
        call::detached(py, || question(&message))
    }

    /// Changes a copy without the GIL, and starts again if another thread was quicker.
    pub fn change(
        &self,
        py: Python<'_>,
        change: impl Fn(&mut gribforge::Message) -> Result<()> + Sync,
    ) -> PyResult<()> {
        loop {
            let before = self.current();
            let mut changed = gribforge::Message::clone(&before);
            call::detached(py, || change(&mut changed))?;
            let mut current = self.lock();
            if Arc::ptr_eq(&current, &before) {
                *current = Arc::new(changed);
                return Ok(());
            }
        }
    }

    fn read<'py>(
        &self,
        py: Python<'py>,
        key: &str,
        wanted: Option<KeyType>,
    ) -> PyResult<Bound<'py, PyAny>> {
        if key == VALUES {
            return match wanted {
                None | Some(KeyType::Double) => Ok(self.values(py)?.into_any()),
                _ => Err(PyTypeError::new_err("values can be read only as float")),
            };
        }
        let message = self.current();
        let read = || Content::read(&message, key, wanted);
        // The keys that take time, such as statistics and coordinates, are doubles.
        let content = match message.native_type(key) {
            Ok(KeyType::Double) => call::detached(py, read),
            _ => call::attached(py, read),
        };
        content?.into_bound_py_any(py)
    }

    /// Sets all the keys or none, and then the values.
    fn write(
        &self,
        py: Python<'_>,
        keys: &[(&str, Content)],
        values: Option<Doubles>,
    ) -> PyResult<()> {
        let entries: Vec<_> =
            keys.iter().map(|(key, content)| (*key, content.as_value())).collect();
        let values = match &values {
            Some(values) => Some((values.items()?, values.shape())),
            None => None,
        };
        self.change(py, |message| {
            match entries[..] {
                [] => {}
                [(key, value)] => message.set(key, value)?,
                _ => message.set_many(&entries)?,
            }
            keys.iter().try_for_each(|(key, content)| content.require_kept(message, key))?;
            let Some((items, shape)) = values else { return Ok(()) };
            require_point_count(message, items.len())?;
            message.set_values(items)?;
            require_grid_shape(message, shape)
        })
    }
}

#[pymethods]
impl Message {
    #[new]
    fn new(data: &Bound<'_, PyAny>) -> PyResult<Self> {
        let py = data.py();
        let bytes = reader::bytes_of(data)?;
        let bytes = bytes.ok_or_else(|| PyTypeError::new_err("a Message is made from bytes"))?;
        call::attached(py, || {
            let mut fields = gribforge::Reader::from_bytes(bytes);
            let (kind, words) = match (fields.next().transpose()?, fields.next().transpose()?) {
                (Some(only), None) => return Ok(only.into()),
                (None, _) => (ErrorKind::EndOfFile, "the bytes are empty"),
                _ => (ErrorKind::InvalidArgument, "these are several fields; use gribforge.open"),
            };
            Err(Error::new(kind, words))
        })
    }

    /// A message to start from, such as "GRIB2" or "regular_ll_sfc_grib1".
    #[staticmethod]
    fn sample(py: Python<'_>, name: &str) -> PyResult<Self> {
        call::attached(py, || gribforge::Message::sample(name).map(Self::from))
    }

    fn __getitem__<'py>(&self, py: Python<'py>, key: &str) -> PyResult<Bound<'py, PyAny>> {
        self.read(py, key, None)
    }

    /// A key's value, or `default` if the message has no such key or the key is missing.
    ///
    /// `type` is int, float or str. A code is its number as int and its abbreviation as str.
    #[pyo3(signature = (key, default=None, *, r#type=None))]
    fn get<'py>(
        &self,
        py: Python<'py>,
        key: &str,
        default: Option<Bound<'py, PyAny>>,
        r#type: Option<&Bound<'py, PyType>>,
    ) -> PyResult<Option<Bound<'py, PyAny>>> {
        match self.read(py, key, r#type.map(key_type).transpose()?) {
            Ok(value) if value.is_none() => Ok(default),
            Err(error) if error.is_instance_of::<KeyNotFoundError>(py) => Ok(default),
            other => other.map(Some),
        }
    }

    fn __setitem__(&self, key: &str, value: &Bound<'_, PyAny>) -> PyResult<()> {
        match key {
            VALUES => self.set_values(value.py(), value.extract()?),
            _ => self.write(value.py(), &[(key, value.extract()?)], None),
        }
    }

    /// Sets several keys in the order given, either all of them or none. `values` is set last.
    #[pyo3(signature = (keys=None, /, **named))]
    fn update(
        &self,
        py: Python<'_>,
        keys: Option<&Bound<'_, PyAny>>,
        named: Option<&Bound<'_, PyDict>>,
    ) -> PyResult<()> {
        let all = py.get_type::<PyDict>().call(PyTuple::new(py, keys)?, named)?;
        let values = all.call_method1("pop", (VALUES, py.Ellipsis()))?;
        let values = (!values.is(py.Ellipsis())).then(|| values.extract()).transpose()?;
        let all = all.cast_into::<PyDict>()?;
        let names: Vec<PyBackedStr> = all.keys().extract()?;
        let contents: Vec<Content> = all.values().extract()?;
        self.write(py, &Vec::from_iter(names.iter().map(|name| &**name).zip(contents)), values)
    }

    fn __contains__(&self, py: Python<'_>, key: &str) -> PyResult<bool> {
        call::attached(py, || Ok(self.current().is_defined(key)))
    }

    /// The names of the message's keys, or of those in a namespace such as "mars" or "time".
    #[pyo3(signature = (namespace=None))]
    fn keys(&self, py: Python<'_>, namespace: Option<&str>) -> PyResult<Vec<&'static str>> {
        self.ask(py, |message| {
            let keys = namespace.map_or_else(|| message.keys(), |name| message.keys_in(name));
            let mut seen = HashSet::new();
            Ok(keys.iter().map(|key| key.name).filter(|&name| seen.insert(name)).collect())
        })
    }

    fn __iter__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyIterator>> {
        PyList::new(py, self.keys(py, None)?)?.try_iter()
    }

    /// The field as a new flat array, with NaN at the missing points.
    ///
    /// Assigning an array packs it, with a bitmap where it is NaN or masked.
    #[getter]
    fn values<'py>(&self, py: Python<'py>) -> PyResult<Array<'py>> {
        Ok(flat(py, self.ask(py, gribforge::Message::values)?))
    }

    #[setter]
    fn set_values(&self, py: Python<'_>, values: Doubles) -> PyResult<()> {
        self.write(py, &[], Some(values))
    }

    /// The shape to give `values` for a map: two lengths if the grid has rows and columns.
    #[getter]
    fn shape<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        PyTuple::new(py, call::attached(py, || grid_shape(&self.current()))?)
    }

    /// The latitude and the longitude of each value, in degrees.
    fn coordinates<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let points = self.ask(py, gribforge::Message::coordinates)?;
        records::new(py, "Coordinates", (flat(py, points.latitudes), flat(py, points.longitudes)))
    }

    /// Gives an unstructured grid, such as ICON's, the coordinates of its points, in degrees. They
    /// serve all messages on that grid, in this process.
    fn attach_coordinates(
        &self,
        py: Python<'_>,
        latitudes: Doubles,
        longitudes: Doubles,
    ) -> PyResult<()> {
        let (latitudes, longitudes) = (latitudes.items()?.into(), longitudes.items()?.into());
        self.ask(py, |message| message.attach_coordinates(Coordinates { latitudes, longitudes }))
    }

    /// As `attach_coordinates`, from ICON's NetCDF grid file or from GRIB files with CLAT and CLON.
    /// `unit`, "degrees" or "radians", overrides the one that they state or their range suggests.
    #[pyo3(signature = (*paths, unit=None))]
    fn attach_grid(&self, py: Python<'_>, paths: Vec<PathBuf>, unit: Option<&str>) -> PyResult<()> {
        let (message, unit) = (self.current(), unit.map(angle_unit).transpose()?);
        let points = call::blocking(py, || {
            GridFiles::open(&paths, unit, ["attach_grid", "unit='degrees'"])?
                .coordinates_for(&message)
        })?;
        call::detached(py, || message.attach_coordinates(points))
    }

    /// The grid point that is closest to a place. A place outside the grid raises GribError.
    fn nearest<'py>(
        &self,
        py: Python<'py>,
        latitude: f64,
        longitude: f64,
    ) -> PyResult<Bound<'py, PyAny>> {
        let closest = self.ask(py, |message| message.nearest()?.locate(latitude, longitude))?;
        records::neighbour(py, closest)
    }

    /// The four grid points around a place, closest first.
    fn neighbours<'py>(
        &self,
        py: Python<'py>,
        latitude: f64,
        longitude: f64,
    ) -> PyResult<Vec<Bound<'py, PyAny>>> {
        let mut found = self.ask(py, |message| {
            let search = message.nearest()?;
            search.locate(latitude, longitude).and_then(|_| search.find(latitude, longitude))
        })?;
        found.sort_by(|one, other| one.distance_km.total_cmp(&other.distance_km));
        found.into_iter().map(|point| records::neighbour(py, point)).collect()
    }

    /// A copy that can be changed by itself. It shares the bytes until then.
    fn copy(&self) -> Self {
        gribforge::Message::clone(&self.current()).into()
    }

    fn __copy__(&self) -> Self {
        self.copy()
    }

    fn __deepcopy__(&self, _memo: &Bound<'_, PyAny>) -> Self {
        self.copy()
    }

    fn __bytes__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyBytes>> {
        let message = self.current();
        let bytes = call::detached(py, || match message.bytes()? {
            whole if whole.ends_with(b"7777") => Ok(whole),
            _ => Err(Error::new(ErrorKind::NoValues, "the message was read without its data")),
        });
        Ok(PyBytes::new(py, bytes?))
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let copy = self.copy();
        let message = copy.current();
        let settings = internal::settings(&message).into_iter();
        let settings: Vec<_> = settings.map(|(name, value)| (name, Content::from(value))).collect();
        (py.get_type::<Self>(), (copy.__bytes__(py)?,), settings).into_bound_py_any(py)
    }

    fn __setstate__(&self, py: Python<'_>, settings: Vec<(String, Content)>) -> PyResult<()> {
        self.change(py, |message| {
            settings.iter().try_for_each(|(name, content)| {
                internal::restore_setting(message, interned(name), content.as_value())
            })
        })
    }

    fn __repr__(&self, py: Python<'_>) -> PyResult<String> {
        const SHOWN: [&str; 7] =
            ["shortName", "typeOfLevel", "level", "dataDate", "dataTime", "stepRange", "gridType"];
        self.ask(py, |message| {
            let shown = SHOWN.map(|key| message.text(key).map(|text| format!(" {key}={text}")));
            Ok(format!("<gribforge.Message{}>", String::from_iter(shown.into_iter().flatten())))
        })
    }
}

/// Any iterable of messages, or a single one, as an argument; a list of them as a result.
pub struct Messages(pub Vec<gribforge::Message>);

impl<'py> FromPyObject<'_, 'py> for Messages {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        let copy = |item: &Bound<PyAny>| Ok((*item.cast::<Message>()?.get().current()).clone());
        if object.is_instance_of::<Message>() {
            return Ok(Self(vec![copy(&object)?]));
        }
        object.try_iter()?.map(|item| copy(&item?)).collect::<PyResult<_>>().map(Self)
    }
}

impl<'py> IntoPyObject<'py> for Messages {
    type Target = PyList;
    type Output = Bound<'py, PyList>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        PyList::new(py, self.0.into_iter().map(Message::from))
    }
}

pub fn angle_unit(name: &str) -> PyResult<AngleUnit> {
    match name {
        "degrees" => Ok(AngleUnit::Degrees),
        "radians" => Ok(AngleUnit::Radians),
        _ => Err(PyValueError::new_err(format!("the unit is degrees or radians, not {name}"))),
    }
}

/// The name of a setting, which the library keeps for good. Each is allocated once.
fn interned(name: &str) -> &'static str {
    static NAMES: Mutex<Vec<&str>> = Mutex::new(Vec::new());
    let mut names = NAMES.lock().unwrap_or_else(PoisonError::into_inner);
    names.iter().copied().find(|&known| known == name).unwrap_or_else(|| {
        let name = String::leak(name.into());
        names.push(name);
        name
    })
}
