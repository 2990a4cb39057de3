//! A model with its parameters, and the path that every `generate` call takes.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use super::catalog::catalog;
use super::info::ModelInfo;
use super::map::{self, Density};
use super::memo::Memo;
use super::request::{Request, expect_nodes};
use super::{curves, order};
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::limits;
use crate::base::settings::{self, Settings};
use crate::geometry::{Pattern, Window};

/// A point process and its parameters, written `name` or `name:key=value,key=value`.
///
/// Parsing checks each value's range. That a parameter is missing, unused or contradicts another
/// shows in [`generate`](Self::generate), because it depends on the count.
///
/// Some models first solve for something, such as the length of a Markov chain. A model and its
/// clones remember that, so keep one to draw many layouts.
///
/// ```
/// let model: inhomog::Model = "ssi:radius=10".parse()?;
/// let wider = model.with("radius", 40.0)?;
/// assert_eq!(wider.to_string(), "ssi:radius=40");
/// assert_eq!(wider.generate(&"1000x1000".parse()?, Some(200), 1)?.count(), 200);
/// # Ok::<(), inhomog::Error>(())
/// ```
#[derive(Clone)]
pub struct Model {
    pub(crate) info: &'static ModelInfo,
    pub(crate) settings: Settings,
    /// The one setting that text cannot hold.
    pub(super) density: Option<Density>,
    memo: Arc<Memo>,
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
        self.check_key(key)?;
        self.edited(|model| model.settings.set_number(key, number))
    }

    /// A copy with `key` set to a value as model text writes it.
    pub fn with_text(&self, key: &str, text: &str) -> Result<Self> {
        self.check_key(key)?;
        self.edited(|model| model.settings.set_text(key, text))
    }

    /// A copy with `key` set to a list of numbers.
    pub fn with_list(&self, key: &str, numbers: &[f64]) -> Result<Self> {
        self.check_key(key)?;
        self.edited(|model| model.settings.set_list(key, numbers))
    }

    fn check_key(&self, key: &str) -> Result<()> {
        check_map_key(self.info, key)
    }

    /// A changed copy, which has forgotten what this model solved for.
    pub(super) fn edited(&self, edit: impl FnOnce(&mut Self) -> Result<()>) -> Result<Self> {
        let mut model = self.clone();
        model.memo = Arc::default();
        edit(&mut model)?;
        Ok(model)
    }

    /// Draws a layout: exactly `count` nodes, or as many as the parameters give.
    ///
    /// Model, window, count and seed decide the result. The nodes come in random order.
    pub fn generate(&self, window: &Window, count: Option<usize>, seed: u64) -> Result<Pattern> {
        self.draw(window, count, seed)
            .map_err(|error| error.about(self.name()))
    }

    /// Like [`generate`](Self::generate), with the next 64 bits of the caller's generator as the seed.
    ///
    /// ```
    /// use rand::SeedableRng;
    ///
    /// let mut rng = rand::rngs::Xoshiro256PlusPlus::seed_from_u64(7);
    /// let model: inhomog::Model = "uniform".parse()?;
    /// let window = "100x100".parse()?;
    /// let first = model.generate_with_rng(&window, Some(50), &mut rng)?;
    /// let second = model.generate_with_rng(&window, Some(50), &mut rng)?;
    /// assert_ne!(first, second);
    /// # Ok::<(), inhomog::Error>(())
    /// ```
    pub fn generate_with_rng<R: rand::Rng + ?Sized>(
        &self,
        window: &Window,
        count: Option<usize>,
        rng: &mut R,
    ) -> Result<Pattern> {
        self.generate(window, count, rng.next_u64())
    }

    fn draw(&self, window: &Window, count: Option<usize>, seed: u64) -> Result<Pattern> {
        expect_nodes(window, count.unwrap_or(0) as f64)?;
        let density = self.density.as_ref();
        let request = Request::new(&self.settings, density, &self.memo, window, count, seed);
        let sample = (self.info.sample)(&request)?;
        // A sampler that had nothing to draw has not asked for the seed, which checks this.
        request.finish()?;
        let drawn = sample.parts.iter().map(Vec::len).sum::<usize>() / window.dimension();
        if count.is_some_and(|count| count != drawn) {
            return Err(Error::new(
                ErrorKind::Internal,
                format!("the sampler gave {drawn} nodes, not the count. Please report this"),
            ));
        }
        limits::check_nodes(drawn as f64)?;
        let order_seed = (!sample.shuffled).then(|| request.order_seed());
        let coords = order::join(sample.parts, window.dimension(), order_seed)?;
        let pattern = Pattern::trusted(window, coords)
            .with_parameters(sample.solved)
            .with_notes(sample.notes);
        debug_assert!(
            pattern.points().all(|point| window.contains(point)),
            "{self} left its window"
        );
        Ok(pattern)
    }

    /// The summary function `K`, `L`, `pcf`, `F`, `G` or `J` of the infinite pattern, at each radius.
    ///
    /// Most need the model's `intensity`. Where no closed form or quick integral is known, and for a
    /// model that follows a map, the error is [`ErrorKind::Unsupported`].
    pub fn theoretical_summary(
        &self,
        function: &str,
        dimension: usize,
        radii: &[f64],
    ) -> Result<Vec<f64>> {
        let theory = if self.has_map() {
            curves::unknown
        } else {
            self.info.theory
        };
        curves::summary(theory, &self.settings, function, dimension, radii)
            .map_err(|error| error.about(self.name()))
    }

    /// Whether its density follows weights, a kernel estimate or a function.
    pub(crate) fn has_map(&self) -> bool {
        self.info.follows_maps() && map::is_given(&self.settings.reader())
    }
}

/// To a model that follows no map, a map's key is no slip of the pen, and gets its own answer.
pub(super) fn check_map_key(info: &ModelInfo, key: &str) -> Result<()> {
    if info.follows_maps() || !map::has_key(&settings::normalize(key)) {
        return Ok(());
    }
    let followers = catalog().iter().filter(|info| info.follows_maps());
    let names: Vec<_> = followers.map(|info| info.name).collect();
    Err(Error::unsupported(format!(
        "{}: this model cannot follow a map, so it takes no {key}. These can: {}",
        info.name,
        names.join(", ")
    )))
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
        for (key, _) in list.split(',').filter_map(|item| item.split_once('=')) {
            check_map_key(info, key)?;
        }
        Ok(Self {
            info,
            settings: Settings::parse(info.name, info.parameters, &list)?,
            density: None,
            memo: Arc::default(),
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
