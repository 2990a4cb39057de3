//! How many nodes a sampler is asked for, and what it answers.

use crate::base::note::Note;
use crate::base::random::Rng;
use crate::geometry::Window;

/// How many nodes are wanted.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Size {
    Count(usize),
    Intensity(f64),
}

impl Size {
    /// The count, or a Poisson number with the mean that the intensity gives.
    pub(crate) fn count_or_poisson(self, window: &Window, rng: &mut Rng) -> usize {
        match self {
            Self::Count(count) => count,
            Self::Intensity(intensity) => rng.poisson(intensity * window.volume()),
        }
    }

    /// The intensity, or that which the count has.
    pub(crate) fn intensity(self, window: &Window) -> f64 {
        match self {
            Self::Count(count) => count as f64 / window.volume(),
            Self::Intensity(intensity) => intensity,
        }
    }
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

    /// A value that [`solved`](Self::solved) recorded.
    pub(crate) fn value(&self, name: &str) -> Option<f64> {
        let found = self.solved.iter().find(|(known, _)| *known == name);
        found.map(|&(_, value)| value)
    }
}
