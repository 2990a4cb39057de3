//! What a sampler is asked and what it answers, with the Count and Edge rules that all share.

use std::ops::Deref;

use super::Model;
use crate::base::error::{Error, Result};
use crate::base::note::Note;
use crate::base::random::{self, Rng};
use crate::base::settings::{Exact, Parameter, Reader, Rounded};
use crate::base::{limits, memory};
use crate::geometry::{Edge, Window};

pub(crate) const INTENSITY: Parameter = Parameter::non_negative(
    "intensity",
    "mean nodes per unit of length, area or volume, in place of a count",
);

pub(crate) const PARENT_INTENSITY: Parameter = Parameter::non_negative(
    "parent_intensity",
    "the intensity before thinning, in place of a count",
);

pub(crate) const EDGE: Parameter = Parameter::choice(
    "edge",
    &["wrap", "plane", "border"],
    "what lies beyond the window",
);

/// How many nodes are wanted.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Size {
    Count(usize),
    Intensity(f64),
}

/// One call of `generate`. It reads as the model's parameters; one that is given and never read is an error.
pub(crate) struct Request<'a> {
    pub model: &'a Model,
    pub window: &'a Window,
    pub count: Option<usize>,
    /// The caller's seed joined with the model's name, so that two models are independent.
    pub seed: u64,
    reader: Reader<'a>,
}

impl<'a> Deref for Request<'a> {
    type Target = Reader<'a>;

    fn deref(&self) -> &Reader<'a> {
        &self.reader
    }
}

impl<'a> Request<'a> {
    pub(super) fn new(
        model: &'a Model,
        window: &'a Window,
        count: Option<usize>,
        seed: u64,
    ) -> Self {
        let name = model
            .name()
            .bytes()
            .fold(0, |hash, byte| random::derive(hash, byte.into()));
        Self {
            model,
            window,
            count,
            seed: random::derive(seed, name),
            reader: model.settings.reader(),
        }
    }

    /// The stream with this label; `u64::MAX` is taken.
    pub(crate) fn rng(&self, label: u64) -> Rng {
        Rng::derive(self.seed, label)
    }

    pub(super) fn order_seed(&self) -> u64 {
        random::derive(self.seed, u64::MAX)
    }

    /// The edge of a neighbor-based model: by default `wrap` in a box and `plane` elsewhere.
    pub(crate) fn neighbor_edge(&self) -> Result<Edge> {
        self.edge_or(if self.window.is_box() {
            Edge::Wrap
        } else {
            Edge::Plane
        })
    }

    pub(crate) fn edge_or(&self, default: Edge) -> Result<Edge> {
        self.word("edge")
            .map_or(Ok(default), str::parse)?
            .check(self.window)
    }

    /// The count or the `intensity`, within the limit on nodes. Both may be given if they agree.
    pub(crate) fn optional_size(&self) -> Result<Option<Size>> {
        let Some(intensity) = self.optional("intensity") else {
            return Ok(self.count.map(Size::Count));
        };
        let expected = intensity * self.window.volume();
        match self.count {
            None => expect_nodes(self.window, expected).map(|()| Some(Size::Intensity(intensity))),
            // An intensity that was printed to four digits still agrees.
            Some(count) if (expected - count as f64).abs() <= 0.5f64.max(5e-4 * count as f64) => {
                Ok(Some(Size::Count(count)))
            }
            Some(count) => Err(Error::invalid(format!(
                "intensity={} means about {} nodes in this window, which contradicts the count of {count}. Give one of them",
                Exact(intensity),
                Rounded(expected)
            ))),
        }
    }

    pub(crate) fn size(&self) -> Result<Size> {
        self.optional_size()?.ok_or_else(|| {
            Error::invalid("nothing says how many nodes to place. Give a count, or intensity")
        })
    }

    /// The count, or a Poisson number with the mean that `intensity` gives.
    pub(crate) fn count_or_poisson(&self, rng: &mut Rng) -> Result<usize> {
        Ok(match self.size()? {
            Size::Count(count) => count,
            Size::Intensity(intensity) => rng.poisson(intensity * self.window.volume()),
        })
    }

    /// Refuses `key`, which sets the number of nodes by itself, beside a count or an intensity.
    pub(crate) fn sets_size(&self, key: &str) -> Result<()> {
        let other = match (self.count, self.given("intensity")) {
            (Some(_), _) => "a count",
            (None, true) => "intensity",
            (None, false) => return Ok(()),
        };
        Err(Error::invalid(format!(
            "{key} decides the number of nodes, which contradicts {other}. Give one of them"
        )))
    }
}

/// Refuses at once a layout that is past the limit, or that the memory could not hold.
pub(super) fn expect_nodes(window: &Window, nodes: f64) -> Result<()> {
    limits::check_nodes(nodes)?;
    memory::require(8.0 * window.dimension() as f64 * nodes)
}

/// The nodes that a sampler drew.
#[derive(Default)]
pub(crate) struct Sample {
    /// Coordinates, in as many pieces as suit the sampler; the pieces must not depend on the threads.
    pub parts: Vec<Vec<f64>>,
    /// Whether the order is random already.
    pub shuffled: bool,
    pub solved: Vec<(&'static str, f64)>,
    pub notes: Vec<Note>,
}

impl Sample {
    pub(crate) fn new<const D: usize>(nodes: Vec<[f64; D]>) -> Self {
        Self::from_parts(vec![nodes])
    }

    pub(crate) fn from_parts<const D: usize>(parts: Vec<Vec<[f64; D]>>) -> Self {
        Self {
            parts: parts.into_iter().map(Vec::into_flattened).collect(),
            ..Self::default()
        }
    }

    pub(crate) fn in_random_order(self) -> Self {
        Self {
            shuffled: true,
            ..self
        }
    }

    /// Records a value that the sampler worked out, for `Pattern::parameters`.
    pub(crate) fn solved(mut self, name: &'static str, value: f64) -> Self {
        self.solved.push((name, value));
        self
    }
}
