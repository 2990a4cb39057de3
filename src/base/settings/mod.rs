//! The syntax `name:key=value,key=value`, which models, summaries, walks and theory share.

mod parameter;
mod reader;
mod words;

use std::fmt;

pub use parameter::Parameter;
use parameter::Value;
pub(crate) use reader::Reader;
#[cfg(feature = "formats")]
pub(crate) use words::nearest;
pub(crate) use words::{Exact, Quoted, Rounded, lookup, normalize, unknown};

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
