//! A theoretical quantity with its parameters.

use std::fmt;
use std::str::FromStr;

use super::catalog::quantities;
use super::formula::{Curve, Formula, QuantityInfo};
use crate::base::error::{Error, Result};
use crate::base::progress::Stage;
use crate::base::settings::{self, Exact, Reader, Settings};
use crate::base::{limits, memory};

/// A number, a law or a density from the papers' theory, written `name:key=value,key=value`.
///
/// A law or a density takes its argument from the key `at`, or many of them in [`curve`](Self::curve).
///
/// ```
/// let law: inhomog::theory::Quantity = "caged_distribution".parse()?;
/// assert_eq!(law.curve(&[-0.5, 0.5])?, [0.0, 1.0]);
/// # Ok::<(), inhomog::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Quantity {
    info: &'static QuantityInfo,
    settings: Settings,
}

impl Quantity {
    /// Its name in [`quantities`].
    pub fn name(&self) -> &'static str {
        self.info.name
    }

    /// The number that `key` has or defaults to.
    pub fn number(&self, key: &str) -> Option<f64> {
        self.settings.number(key)
    }

    /// What a law or a density is a function of, such as `distance`. A plain number has no argument.
    pub fn argument(&self) -> Option<&'static str> {
        match self.info.formula {
            Formula::Number(_) => None,
            Formula::Curve(argument, _) => Some(argument),
        }
    }

    /// A copy with `key` set to a number.
    pub fn with(&self, key: &str, number: f64) -> Result<Self> {
        let mut quantity = self.clone();
        quantity.settings.set_number(key, number)?;
        Ok(quantity)
    }

    /// Its value; for a law or a density, that at the key `at`.
    pub fn value(&self) -> Result<f64> {
        self.read(|reader| match self.info.formula {
            Formula::Number(formula) => finite(formula(reader)?),
            Formula::Curve(_, prepare) => {
                let at = reader.number("at")?;
                finite((prepare(reader)?.at)(at)?)
            }
        })
    }

    /// The values of a law or a density at each of `arguments`.
    pub fn curve(&self, arguments: &[f64]) -> Result<Vec<f64>> {
        /// Some values cost a millisecond each.
        const ARGUMENTS: f64 = 1e6;
        self.read(|reader| {
            limits::check(
                arguments.len() as f64,
                ARGUMENTS,
                "arguments",
                "Ask for fewer",
            )?;
            if let Some(bad) = arguments.iter().find(|argument| !argument.is_finite()) {
                return Err(Error::invalid(format!(
                    "the arguments must be finite, not {}",
                    Exact(*bad)
                )));
            }
            let stage = Stage::begin();
            let curve = self.prepare(reader)?;
            let mut values = memory::with_capacity(arguments.len())?;
            for (index, &argument) in arguments.iter().enumerate() {
                stage.report(index as f64 / arguments.len() as f64)?;
                values.push(finite((curve.at)(argument)?)?);
            }
            Ok(values)
        })
    }

    /// Arguments for [`curve`](Self::curve) that show the whole law or density.
    pub fn default_arguments(&self) -> Result<Vec<f64>> {
        self.read(|reader| Ok(self.prepare(reader)?.arguments))
    }

    fn prepare(&self, reader: &Reader) -> Result<Curve> {
        match self.info.formula {
            Formula::Curve(_, prepare) => prepare(reader),
            Formula::Number(_) => Err(Error::unsupported(
                "this is one number, not a curve. Ask for its value",
            )),
        }
    }

    /// Runs `work`, and refuses any setting that it did not use.
    fn read<T>(&self, work: impl FnOnce(&Reader) -> Result<T>) -> Result<T> {
        let reader = self.settings.reader();
        let result = work(&reader).map_err(|error| error.about(self.name()))?;
        reader.finish().map(|()| result)
    }
}

fn finite(value: f64) -> Result<f64> {
    match value.is_finite() {
        true => Ok(value),
        false => Err(Error::limit(
            "the result is beyond the range of floating-point numbers. Use other units",
        )),
    }
}

impl FromStr for Quantity {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let (name, list) = settings::split(text).map_err(|error| error.about("quantity"))?;
        let info = settings::lookup(
            "quantity",
            &name,
            quantities().iter().map(|&info| (info.name, info)),
        )?;
        Ok(Self {
            info,
            settings: Settings::parse(info.name, info.parameters, &list)?,
        })
    }
}

impl fmt::Display for Quantity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.settings.fmt(f)
    }
}
