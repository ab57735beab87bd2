//! A dataset as plain data, from which Python makes xarray's objects.

use super::label::{Attributes, Label, Name};
use super::stack::Stack;

#[derive(Clone)]
pub enum Data {
    Labels(Vec<Label>),
    Reals(Vec<f64>),
    Lazy(Stack),
}

/// A variable or a coordinate. Its last dimension runs fastest.
#[derive(Clone)]
pub struct Array {
    pub name: Name,
    pub dimensions: Vec<Name>,
    pub data: Data,
    pub attributes: Attributes,
}

impl Array {
    pub fn new(
        name: impl Into<Name>,
        dimensions: &[impl Into<Name> + Clone],
        data: Data,
        attributes: Attributes,
    ) -> Self {
        let dimensions = dimensions.iter().cloned().map(Into::into).collect();
        Self { name: name.into(), dimensions, data, attributes }
    }
}

#[derive(Default)]
pub struct Dataset {
    pub variables: Vec<Array>,
    pub coordinates: Vec<Array>,
    pub attributes: Attributes,
}
