//! Reading settings, so that none is silently ignored.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::Settings;
use super::parameter::Value;
use crate::base::error::{Error, Result};

/// Gives out the values of some [`Settings`], and knows which were never asked for.
///
/// Keys come from the library's own code, so an undeclared one is a fault and panics.
pub(crate) struct Reader<'a> {
    settings: &'a Settings,
    read: AtomicU64,
}

impl<'a> Reader<'a> {
    pub(super) fn new(settings: &'a Settings) -> Self {
        Self {
            settings,
            read: AtomicU64::new(0),
        }
    }

    fn index(&self, key: &str) -> usize {
        let index = self
            .settings
            .parameters
            .iter()
            .position(|parameter| parameter.name() == key);
        index.unwrap_or_else(|| panic!("{} declares no parameter {key}", self.settings.owner))
    }

    fn take(&self, key: &str) -> usize {
        let index = self.index(key);
        self.read.fetch_or(1 << index, Relaxed);
        index
    }

    /// Whether the user gave `key`. This does not count as reading it.
    pub(crate) fn given(&self, key: &str) -> bool {
        self.settings.values[self.index(key)].is_some()
    }

    /// The number that `key` has or defaults to.
    pub(crate) fn optional(&self, key: &str) -> Option<f64> {
        match self.settings.value(self.take(key))? {
            Value::Number(number) => Some(number),
            _ => None,
        }
    }

    /// Like [`optional`](Self::optional), with an error that asks for a missing value.
    pub(crate) fn number(&self, key: &str) -> Result<f64> {
        self.optional(key).ok_or_else(|| self.missing(key))
    }

    pub(crate) fn integer(&self, key: &str) -> Result<usize> {
        self.number(key).map(|number| number as usize)
    }

    /// The word that `key` has or defaults to.
    pub(crate) fn word(&self, key: &str) -> Option<&'static str> {
        match self.settings.value(self.take(key))? {
            Value::Word(word) => Some(word),
            _ => None,
        }
    }

    pub(crate) fn list(&self, key: &str) -> Option<&'a [f64]> {
        match &self.settings.values[self.take(key)] {
            Some(Value::List(numbers)) => Some(numbers),
            _ => None,
        }
    }

    pub(crate) fn missing(&self, key: &str) -> Error {
        let parameter = &self.settings.parameters[self.index(key)];
        let owner = self.settings.owner;
        let description = parameter.description();
        Error::invalid(format!(
            "{owner}: {key} is missing ({description}). Give {}",
            parameter.accepts()
        ))
    }

    /// Fails if the user gave a value that has not been read.
    pub(crate) fn finish(&self) -> Result<()> {
        let read = self.read.load(Relaxed);
        let mut values = self.settings.values.iter().enumerate();
        let Some((index, _)) =
            values.find(|(index, value)| value.is_some() && read >> index & 1 == 0)
        else {
            return Ok(());
        };
        let owner = self.settings.owner;
        let parameter = &self.settings.parameters[index];
        Err(Error::invalid(format!(
            "{owner}: {} ({}) has no effect beside the other settings. Remove it",
            parameter.name(),
            parameter.description()
        )))
    }
}
