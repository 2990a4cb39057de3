//! A named value for each node.

use std::borrow::Cow;

use crate::base::error::Result;
use crate::base::memory;

/// A named value for each node of a [`Layout`](crate::Layout): an id, an operator, a user's station.
///
/// ```
/// use inhomog::{Column, Values};
///
/// let azimuth = Column::new("azimuth", Values::Integers(vec![30, 150, 270]));
/// assert_eq!(azimuth.number(1), Some(150.0));
/// assert_eq!(azimuth.text(2).as_deref(), Some("270"));
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Column {
    pub(crate) name: String,
    pub(crate) values: Values,
}

/// What a [`Column`] holds.
///
/// ```
/// let column = inhomog::Column::new("indoor", inhomog::Values::Integers(vec![0, 1]));
/// assert!(matches!(column.values(), inhomog::Values::Integers(flags) if flags[1] == 1));
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Values {
    /// Whole numbers, such as indices.
    Integers(Vec<i64>),
    /// Numbers. NaN stands for an empty cell.
    Numbers(Vec<f64>),
    /// Text.
    Texts(Vec<String>),
}

impl Column {
    /// A column with one value for each node, in the nodes' order.
    pub fn new(name: impl Into<String>, values: Values) -> Self {
        let name = name.into();
        Self { name, values }
    }

    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its values.
    pub fn values(&self) -> &Values {
        &self.values
    }

    pub(crate) fn len(&self) -> usize {
        match &self.values {
            Values::Integers(values) => values.len(),
            Values::Numbers(values) => values.len(),
            Values::Texts(values) => values.len(),
        }
    }

    /// A node's value as text, or `None` past the last node.
    pub fn text(&self, node: usize) -> Option<Cow<'_, str>> {
        Some(match &self.values {
            Values::Integers(values) => values.get(node)?.to_string().into(),
            Values::Numbers(values) if values.get(node)?.is_nan() => "".into(),
            Values::Numbers(values) => values[node].to_string().into(),
            Values::Texts(values) => values.get(node)?.into(),
        })
    }

    /// A node's value as a number, or `None` if it is none or lies past the last node.
    pub fn number(&self, node: usize) -> Option<f64> {
        let number = match &self.values {
            Values::Integers(values) => *values.get(node)? as f64,
            Values::Numbers(values) => *values.get(node)?,
            Values::Texts(values) => values.get(node)?.parse().ok()?,
        };
        number.is_finite().then_some(number)
    }

    /// The values of these nodes, in this order.
    pub(crate) fn select(&self, nodes: &[usize]) -> Result<Self> {
        let values = match &self.values {
            Values::Integers(values) => Values::Integers(select(values, nodes)?),
            Values::Numbers(values) => Values::Numbers(select(values, nodes)?),
            Values::Texts(values) => Values::Texts(select(values, nodes)?),
        };
        Ok(Self::new(&self.name, values))
    }
}

/// The values at these indices, in this order.
pub(crate) fn select<T: Clone>(values: &[T], indices: &[usize]) -> Result<Vec<T>> {
    memory::collect(indices.iter().map(|&index| values[index].clone()))
}
