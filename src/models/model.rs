//! A model with its parameters, and the path that every `generate` call takes.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use super::request::{Request, Sample, expect_nodes};
use super::{catalog, order};
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::limits;
use crate::base::settings::{self, Parameter, Settings};
use crate::geometry::{Pattern, Window};

/// One entry of the [`catalog`].
#[derive(Debug)]
pub struct ModelInfo {
    pub(crate) name: &'static str,
    pub(crate) aliases: &'static [&'static str],
    pub(crate) description: &'static str,
    /// Model text that gives 200 nodes, as a count, in `1000x1000`.
    pub(crate) example: &'static str,
    pub(crate) parameters: &'static [Parameter],
    pub(crate) sample: fn(&Request) -> Result<Sample>,
}

impl ModelInfo {
    /// Its name in model text.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Other names that mean the same model.
    pub fn aliases(&self) -> &'static [&'static str] {
        self.aliases
    }

    /// What its layouts are like, in one line.
    pub fn description(&self) -> &'static str {
        self.description
    }

    /// Model text that suits a count of 200 in the window `1000x1000`.
    pub fn example(&self) -> &'static str {
        self.example
    }

    /// The keys that it takes.
    pub fn parameters(&self) -> &'static [Parameter] {
        self.parameters
    }
}

/// A caller's function from a position to a relative density.
pub(crate) type Density = Arc<dyn Fn(&[f64]) -> f64 + Send + Sync>;

/// A point process and its parameters, written `name` or `name:key=value,key=value`.
///
/// Parsing checks each value's range. That a parameter is missing, unused or contradicts another
/// shows in [`generate`](Self::generate), because it depends on the count.
#[derive(Clone)]
pub struct Model {
    pub(crate) info: &'static ModelInfo,
    pub(crate) settings: Settings,
    /// The one setting that text cannot hold.
    pub(crate) density: Option<Density>,
}

impl Model {
    /// Its name in the catalog.
    pub fn name(&self) -> &'static str {
        self.info.name
    }

    /// The number that `key` has or defaults to.
    pub fn number(&self, key: &str) -> Option<f64> {
        self.settings.number(key)
    }

    /// A copy with `key` set to a number.
    pub fn with(&self, key: &str, number: f64) -> Result<Self> {
        self.edited(|settings| settings.set_number(key, number))
    }

    /// A copy with `key` set to a value as model text writes it.
    pub fn with_text(&self, key: &str, text: &str) -> Result<Self> {
        self.edited(|settings| settings.set_text(key, text))
    }

    /// A copy with `key` set to a list of numbers.
    pub fn with_list(&self, key: &str, numbers: &[f64]) -> Result<Self> {
        self.edited(|settings| settings.set_list(key, numbers))
    }

    fn edited(&self, edit: impl FnOnce(&mut Settings) -> Result<()>) -> Result<Self> {
        let mut model = self.clone();
        edit(&mut model.settings)?;
        Ok(model)
    }

    /// Draws a layout: exactly `count` nodes, or as many as the parameters give.
    ///
    /// Model, window, count and seed decide the result. The nodes come in random order.
    pub fn generate(&self, window: &Window, count: Option<usize>, seed: u64) -> Result<Pattern> {
        self.draw(window, count, seed)
            .map_err(|error| error.about(self.name()))
    }

    fn draw(&self, window: &Window, count: Option<usize>, seed: u64) -> Result<Pattern> {
        expect_nodes(window, count.unwrap_or(0) as f64)?;
        let request = Request::new(self, window, count, seed);
        let sample = (self.info.sample)(&request)?;
        request.finish()?;
        let drawn = sample.parts.iter().map(Vec::len).sum::<usize>() / window.dimension();
        if count.is_some_and(|count| count != drawn) {
            return Err(Error::new(
                ErrorKind::Internal,
                format!("the sampler gave {drawn} nodes, not the count. Please report this"),
            ));
        }
        limits::check_nodes(drawn as f64)?;
        let coords = order::join(
            sample.parts,
            window.dimension(),
            (!sample.shuffled).then(|| request.order_seed()),
        )?;
        let pattern = Pattern::trusted(window, coords)
            .with_parameters(sample.solved)
            .with_notes(sample.notes);
        debug_assert!(
            pattern.points().all(|point| window.contains(point)),
            "{self} left its window"
        );
        Ok(pattern)
    }
}

impl FromStr for Model {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let (name, list) = settings::split(text).map_err(|error| error.about("model"))?;
        let names = catalog().iter().flat_map(|&info| {
            [&info.name]
                .into_iter()
                .chain(info.aliases)
                .map(move |&name| (name, info))
        });
        let info = settings::lookup("model", &name, names)?;
        Ok(Self {
            info,
            settings: Settings::parse(info.name, info.parameters, &list)?,
            density: None,
        })
    }
}

impl PartialEq for Model {
    fn eq(&self, other: &Self) -> bool {
        let density = |model: &Self| {
            model
                .density
                .as_ref()
                .map(|density| Arc::as_ptr(density).cast::<()>())
        };
        self.settings == other.settings && density(self) == density(other)
    }
}

impl fmt::Display for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.settings.fmt(f)
    }
}

impl fmt::Debug for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Model({self})")
    }
}
