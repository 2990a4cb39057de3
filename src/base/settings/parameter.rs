//! A parameter's name, range and default, and the values it takes.

use std::fmt;
use std::ops::RangeInclusive;
use std::sync::Arc;

use super::words::{Exact, Quoted, lookup};
use crate::base::error::{Error, Result};
use crate::base::memory;

/// Positive parameters stay within this and its inverse, so that their inverses are finite.
const HUGE: f64 = 1e300;
const TINY: f64 = 1e-300;

/// One `key=value` setting of a model, a summary function, a walk or a theoretical quantity.
///
/// ```
/// let thinning = inhomog::catalog().iter().find(|info| info.name() == "thinning").unwrap();
/// let passes = thinning.parameters().iter().find(|key| key.name() == "passes").unwrap();
/// assert!(passes.is_integer());
/// assert_eq!(passes.range(), Some(1.0..=10_000.0));
/// assert_eq!(passes.words(), ["converge"]);
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Parameter {
    name: &'static str,
    description: &'static str,
    kind: Kind,
    words: &'static [&'static str],
    default: Option<&'static str>,
}

#[derive(Clone, Copy, Debug)]
enum Kind {
    Real { min: f64, max: f64 },
    Integer { min: f64, max: f64 },
    Word,
    List,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Value {
    Number(f64),
    Word(&'static str),
    List(Arc<Vec<f64>>),
}

impl Parameter {
    const fn new(name: &'static str, kind: Kind, description: &'static str) -> Self {
        Self {
            name,
            description,
            kind,
            words: &[],
            default: None,
        }
    }

    /// A number in `min..=max`.
    pub(crate) const fn real(
        name: &'static str,
        min: f64,
        max: f64,
        description: &'static str,
    ) -> Self {
        Self::new(name, Kind::Real { min, max }, description)
    }

    pub(crate) const fn positive(name: &'static str, description: &'static str) -> Self {
        Self::real(name, TINY, HUGE, description)
    }

    /// A number above 0 and at most `max`.
    pub(crate) const fn positive_to(
        name: &'static str,
        max: f64,
        description: &'static str,
    ) -> Self {
        Self::real(name, TINY, max, description)
    }

    pub(crate) const fn non_negative(name: &'static str, description: &'static str) -> Self {
        Self::real(name, 0.0, HUGE, description)
    }

    pub(crate) const fn integer(
        name: &'static str,
        min: usize,
        max: usize,
        description: &'static str,
    ) -> Self {
        Self::new(
            name,
            Kind::Integer {
                min: min as f64,
                max: max as f64,
            },
            description,
        )
    }

    pub(crate) const fn choice(
        name: &'static str,
        words: &'static [&'static str],
        description: &'static str,
    ) -> Self {
        Self::new(name, Kind::Word, description).or_words(words)
    }

    /// Finite numbers, written with `/` between them: a shell and an ini file leave that alone.
    pub(crate) const fn list(name: &'static str, description: &'static str) -> Self {
        Self::new(name, Kind::List, description)
    }

    /// Also accepts these words in place of a number.
    pub(crate) const fn or_words(mut self, words: &'static [&'static str]) -> Self {
        self.words = words;
        self
    }

    pub(crate) const fn with_default(mut self, text: &'static str) -> Self {
        self.default = Some(text);
        self
    }

    /// The key, as text writes it.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// What it means.
    pub fn description(&self) -> &'static str {
        self.description
    }

    /// Its value when it is not given, unless it has none or that depends on other settings.
    pub fn default(&self) -> Option<&'static str> {
        self.default
    }

    /// The numbers that it takes, unless it takes only words or a list. "Above 0" starts at 1e-300.
    pub fn range(&self) -> Option<RangeInclusive<f64>> {
        match self.kind {
            Kind::Real { min, max } | Kind::Integer { min, max } => Some(min..=max),
            Kind::Word | Kind::List => None,
        }
    }

    /// Whether it takes only the whole numbers of its [`range`](Self::range).
    pub fn is_integer(&self) -> bool {
        matches!(self.kind, Kind::Integer { .. })
    }

    /// Whether it takes a list of numbers.
    pub fn is_list(&self) -> bool {
        matches!(self.kind, Kind::List)
    }

    /// The words that it takes, beside any numbers.
    pub fn words(&self) -> &'static [&'static str] {
        self.words
    }

    /// The values that it takes, in words: "a number from 0 to 1".
    pub fn accepts(&self) -> String {
        let numbers = match self.kind {
            Kind::Real {
                min: TINY,
                max: HUGE,
            } => "a number above 0".to_owned(),
            Kind::Real { min: TINY, max } => format!("a number above 0 and at most {}", Exact(max)),
            Kind::Real { min, max: HUGE } => format!("a number from {} on", Exact(min)),
            Kind::Real { min, max } => format!("a number from {} to {}", Exact(min), Exact(max)),
            Kind::Integer { min, max } => format!("a whole number from {min} to {max}"),
            Kind::List => "numbers with / between them".to_owned(),
            Kind::Word => return format!("one of {}", self.words.join(", ")),
        };
        self.words
            .iter()
            .fold(numbers, |text, word| format!("{text}, or {word}"))
    }

    fn refuse(&self, value: impl fmt::Display) -> Error {
        Error::invalid(format!(
            "{} must be {}, not {value}",
            self.name,
            self.accepts()
        ))
    }

    pub(super) fn parse(&self, text: &str) -> Result<Value> {
        if let Some(word) = self.words.iter().find(|&&word| word == text) {
            return Ok(Value::Word(word));
        }
        let number = |text: &str| text.parse::<f64>().map_err(|_| self.refuse(Quoted(text)));
        match self.kind {
            Kind::Word => lookup(
                self.name,
                text,
                self.words.iter().map(|&word| (word, Value::Word(word))),
            ),
            Kind::List => {
                let mut numbers = Vec::new();
                for item in text.split('/') {
                    memory::push(&mut numbers, number(item)?)?;
                }
                self.check_list(&numbers)
            }
            _ => self.check_number(number(text)?),
        }
    }

    pub(super) fn check_number(&self, number: f64) -> Result<Value> {
        match self.kind {
            // Adding zero turns -0 into 0.
            Kind::Real { min, max } if (min..=max).contains(&number) => {
                Ok(Value::Number(number + 0.0))
            }
            Kind::Integer { min, max }
                if (min..=max).contains(&number) && number.fract() == 0.0 =>
            {
                Ok(Value::Number(number + 0.0))
            }
            Kind::Real { min, max }
                if (max == HUGE && number > HUGE)
                    || (min == TINY && number > 0.0 && number < TINY) =>
            {
                Err(Error::invalid(format!(
                    "{}={} is too extreme. Keep it within 1e-300 to 1e300",
                    self.name,
                    Exact(number)
                )))
            }
            Kind::List => self.check_list(&[number]),
            _ => Err(self.refuse(Exact(number))),
        }
    }

    pub(super) fn check_list(&self, numbers: &[f64]) -> Result<Value> {
        if !matches!(self.kind, Kind::List) || numbers.is_empty() {
            return Err(self.refuse(format_args!("a list of {} numbers", numbers.len())));
        }
        match numbers.iter().find(|number| !number.is_finite()) {
            Some(number) => Err(self.refuse(number)),
            None => Ok(Value::List(Arc::new(memory::copy(numbers)?))),
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => Exact(*number).fmt(f),
            Self::Word(word) => f.write_str(word),
            Self::List(numbers) => {
                let mut items = numbers.iter().enumerate();
                items.try_for_each(|(index, &number)| {
                    write!(f, "{}{}", if index == 0 { "" } else { "/" }, Exact(number))
                })
            }
        }
    }
}
