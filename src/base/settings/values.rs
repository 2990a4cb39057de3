//! The values of an owner's parameters, and reading them so that none is silently ignored.

use std::fmt;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::parameter::{Parameter, Value};
use super::words::{self, Quoted, normalize, unknown};
use crate::base::error::{Error, Result};
use crate::base::limits;

/// Splits `text` into its name and its list of settings, without spaces and in lower case.
pub(crate) fn split(text: &str) -> Result<(String, String)> {
    limits::check_text(text)?;
    let (name, list) = text.split_once(':').unwrap_or((text, ""));
    Ok((normalize(name), words::squeeze(list)))
}

/// Values for some of an owner's parameters, each within its range.
#[derive(Clone, Debug)]
pub(crate) struct Settings {
    owner: &'static str,
    parameters: &'static [Parameter],
    values: Vec<Option<Value>>,
}

impl Settings {
    /// Reads the list that [`split`] returned.
    pub(crate) fn parse(
        owner: &'static str,
        parameters: &'static [Parameter],
        list: &str,
    ) -> Result<Self> {
        let mut settings = Self {
            owner,
            parameters,
            values: vec![None; parameters.len()],
        };
        for item in list.split(',').filter(|item| !item.is_empty()) {
            let Some((key, value)) = item.split_once('=') else {
                let comma = item.starts_with(|c: char| c.is_ascii_digit());
                let hint = if comma {
                    ". Write decimals with a point, as in 0.5"
                } else {
                    ""
                };
                return Err(Error::invalid(format!(
                    "{owner}: {} is not of the form key=value{hint}",
                    Quoted(item)
                )));
            };
            if settings.values[settings.position(key)?].is_some() {
                return Err(Error::invalid(format!(
                    "{owner}: {key} is given twice. Keep one"
                )));
            }
            settings.set_text(key, value)?;
        }
        Ok(settings)
    }

    pub(crate) fn owner(&self) -> &'static str {
        self.owner
    }

    fn position(&self, key: &str) -> Result<usize> {
        let names = self.parameters.iter().map(Parameter::name);
        let found = names.clone().position(|name| name == key).or_else(|| {
            let key = normalize(key);
            names.clone().position(|name| name == key)
        });
        found.ok_or_else(|| unknown("parameter", key, names).about(self.owner))
    }

    fn set(&mut self, key: &str, value: impl FnOnce(&Parameter) -> Result<Value>) -> Result<()> {
        let index = self.position(key)?;
        self.values[index] =
            Some(value(&self.parameters[index]).map_err(|error| error.about(self.owner))?);
        Ok(())
    }

    pub(crate) fn set_text(&mut self, key: &str, text: &str) -> Result<()> {
        limits::check_text(text)?;
        self.set(key, |parameter| parameter.parse(&words::squeeze(text)))
    }

    pub(crate) fn set_number(&mut self, key: &str, number: f64) -> Result<()> {
        self.set(key, |parameter| parameter.check_number(number))
    }

    pub(crate) fn set_list(&mut self, key: &str, numbers: &[f64]) -> Result<()> {
        self.set(key, |parameter| parameter.check_list(numbers))
    }

    /// Gives `key` the value that it has in `other`, or none.
    pub(crate) fn copy(&mut self, key: &str, other: &Self) -> Result<()> {
        let index = self.position(key)?;
        self.values[index] = other.values[other.position(key)?].clone();
        Ok(())
    }

    /// The number that `key` has or defaults to; `None` for any other key.
    pub(crate) fn number(&self, key: &str) -> Option<f64> {
        match self.value(self.position(key).ok()?)? {
            Value::Number(number) => Some(number),
            _ => None,
        }
    }

    fn value(&self, index: usize) -> Option<Value> {
        let parameter = &self.parameters[index];
        self.values[index]
            .clone()
            .or_else(|| parameter.parse(parameter.default()?).ok())
    }

    /// A view that notes which values are read.
    pub(crate) fn reader(&self) -> Reader<'_> {
        Reader::new(self)
    }
}

impl PartialEq for Settings {
    fn eq(&self, other: &Self) -> bool {
        self.owner == other.owner && self.values == other.values
    }
}

impl fmt::Display for Settings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.owner)?;
        let mut separator = ':';
        for (parameter, value) in self.parameters.iter().zip(&self.values) {
            if let Some(value) = value {
                write!(f, "{separator}{}={value}", parameter.name())?;
                separator = ',';
            }
        }
        Ok(())
    }
}

/// Gives out the values of some [`Settings`], and knows which were never asked for.
///
/// Keys come from the library's own code, so an undeclared one is a fault and panics.
pub(crate) struct Reader<'a> {
    settings: &'a Settings,
    read: AtomicU64,
}

impl<'a> Reader<'a> {
    fn new(settings: &'a Settings) -> Self {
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
