//! The neighbors of each point, with the edge weights that K and the pair correlation give them.

use std::array::from_fn;
use std::ops::Range;

use super::bins::{Bins, sum_over};
use super::isotropic::Isotropic;
use super::strips::{Found, Strips};
use super::summary::Correction;
use super::translation::Translation;
use crate::base::error::Result;
use crate::base::simd::widened;
use crate::base::{limits, memory, progress};
use crate::geometry::{Bounds, Pattern, Shape, Window};

enum Weights<'a, const D: usize> {
    Equal,
    Torus(Bounds<D>),
    Isotropic(Isotropic<'a>),
    Translation(Translation),
}

/// A pattern, prepared for the pairs within `reach`.
pub(super) struct Pairs<'a, const D: usize> {
    pub strips: Strips<D>,
    pub window: &'a Window,
    weights: Weights<'a, D>,
    reach: f64,
    /// A rough estimate of the work.
    nanoseconds: f64,
}

/// The neighbors of one point. The buffers are used again for the next.
#[derive(Default)]
pub(super) struct Neighbors {
    pub found: Found,
    squared: Vec<f64>,
    weights: Vec<f64>,
    since_poll: usize,
}

impl Neighbors {
    /// Each neighbor's squared distance and weight.
    pub fn weighted(&self) -> impl Iterator<Item = (f64, f64)> {
        self.squared
            .iter()
            .copied()
            .zip(self.weights.iter().copied())
    }

    /// Adds each neighbor's weight, less `counted`, to the step of its bin.
    pub fn add_to(&self, steps: &mut [f64], bins: &Bins, counted: f64) {
        let mut found = [0; 64];
        for (squared, weights) in self
            .squared
            .chunks(found.len())
            .zip(self.weights.chunks(found.len()))
        {
            widened(
                #[inline(always)]
                || bins.assign(squared, &mut found),
            );
            for (&bin, weight) in found.iter().zip(weights) {
                steps[bin as usize] += weight - counted;
            }
        }
    }

    /// Notes `work` more steps, and now and then lets the caller cancel.
    #[inline(always)]
    pub fn spend(&mut self, work: usize) -> Result<()> {
        const STEPS_PER_POLL: usize = 100_000;
        self.since_poll += work;
        if self.since_poll < STEPS_PER_POLL {
            return Ok(());
        }
        self.since_poll = 0;
        progress::poll()
    }
}

impl<'a, const D: usize> Pairs<'a, D> {
    /// Refuses too many pairs. `cost` is what the caller spends on one, in units of counting it.
    pub fn new(
        pattern: &'a Pattern,
        reach: f64,
        correction: Correction,
        cost: f64,
    ) -> Result<Self> {
        let window = pattern.window();
        let strips = Strips::new(pattern.nodes(), reach)?;
        let edges = edges(window) as f64;
        let share_near_edge = window
            .bounds::<D>()
            .sides()
            .iter()
            .map(|side| 2.0 * reach / side)
            .sum::<f64>()
            .min(1.0);
        let (weights, weighing) = match correction {
            Correction::None => (Weights::Equal, 0.0),
            Correction::Border => (Weights::Equal, 2.0 * share_near_edge),
            Correction::Toroidal => (Weights::Torus(window.bounds()), 20.0 * share_near_edge),
            Correction::Isotropic => {
                let each = if D == 3 {
                    300.0
                } else {
                    10.0 + 4.0 * edges * share_near_edge
                };
                (
                    Weights::Isotropic(Isotropic::new(window)),
                    each * share_near_edge,
                )
            }
            Correction::Translation => (
                Weights::Translation(Translation::new(window)),
                10.0 + 20.0 * edges,
            ),
        };
        // Small patterns are far below the limit, and not worth the sampling.
        let count = pattern.count() as f64;
        let pairs = if count < 500.0 {
            count * count / 8.0
        } else {
            strips.pairs()
        };
        let cost = cost + weighing;
        let advice = "Use a smaller radius, fewer nodes or a simpler correction";
        limits::check(
            pairs,
            limits::MAX_PAIRS as f64 / cost,
            "pairs of points",
            advice,
        )?;
        let nanoseconds = pairs * cost + 30.0 * count;
        Ok(Self {
            strips,
            window,
            weights,
            reach,
            nanoseconds,
        })
    }

    /// Adds up the `len` numbers that `task` gives for ranges of the slots.
    pub fn sum(
        &self,
        len: usize,
        task: impl Fn(Range<usize>, &mut [f64]) -> Result<()> + Sync,
    ) -> Result<Vec<f64>> {
        sum_over(self.strips.len(), len, self.nanoseconds, task)
    }

    /// The window's volume for each ordered pair, which turns a sum over pairs into K.
    pub fn volume_per_pair(&self) -> f64 {
        let count = self.strips.len() as f64;
        self.window.volume() / (count * (count - 1.0))
    }

    /// Gathers and weighs the neighbors of `slot` whose squared distance is at least `least`.
    ///
    /// A weight that is the same both ways is given twice to the pair's first point.
    pub fn gather(&self, slot: usize, least: f64, out: &mut Neighbors) -> Result<()> {
        let center = self.strips.point(slot);
        out.squared.clear();
        out.weights.clear();
        if let Weights::Torus(torus) = &self.weights {
            return self.gather_on_torus(torus, slot, out);
        }
        self.strips.around(center, least, slot, &mut out.found)?;
        let count = out.found.squared().len();
        memory::reserve(&mut out.squared, count)?;
        memory::reserve(&mut out.weights, count)?;
        if let Weights::Translation(translation) = &self.weights {
            for (other, &squared) in out
                .found
                .slots()
                .zip(out.found.squared())
                .filter(|&(other, _)| other > slot)
            {
                let other = self.strips.point(other);
                out.squared.push(squared);
                out.weights.push(
                    2.0 * translation.weight(from_fn(|axis| {
                        if axis < D {
                            other[axis] - center[axis]
                        } else {
                            0.0
                        }
                    })),
                );
            }
        } else {
            out.squared.extend_from_slice(out.found.squared());
            out.weights.resize(count, 1.0);
        }
        if let Weights::Isotropic(isotropic) = &self.weights
            && count > 0
            && self.window.boundary_distance(&center) < self.reach
        {
            isotropic.weigh(&center, self.reach, &out.squared, &mut out.weights);
        }
        out.spend((count + 10) * (1 + edges(self.window)))
    }

    /// Looks around each copy of the point, and takes a neighbor from the copy that is nearest to it.
    fn gather_on_torus(&self, torus: &Bounds<D>, slot: usize, out: &mut Neighbors) -> Result<()> {
        let center = self.strips.point(slot);
        let sides = torus.sides();
        for copy in 0..3usize.pow(D as u32) {
            let turns: [i8; D] = from_fn(|axis| (copy / 3usize.pow(axis as u32) % 3) as i8 - 1);
            let moved = from_fn(|axis| center[axis] + f64::from(turns[axis]) * sides[axis]);
            if !torus.meets(&Bounds::around([moved]).grown(self.reach * (1.0 + 1e-9))) {
                continue;
            }
            self.strips.around(moved, 0.0, slot, &mut out.found)?;
            memory::reserve(&mut out.squared, out.found.squared().len())?;
            for (other, &squared) in out.found.slots().zip(out.found.squared()) {
                let nearest_copy = |axis: usize| {
                    let twice = 2.0 * (self.strips.point(other)[axis] - center[axis]);
                    turns[axis] == i8::from(twice > sides[axis]) - i8::from(twice < -sides[axis])
                };
                if (0..D).all(nearest_copy) {
                    out.squared.push(squared);
                }
            }
        }
        memory::reserve(&mut out.weights, out.squared.len())?;
        out.weights.resize(out.squared.len(), 1.0);
        out.spend(out.squared.len() + 10)
    }
}

fn edges(window: &Window) -> usize {
    match window.shape() {
        Shape::Polygon(rings) => rings.iter().map(Vec::len).sum(),
        _ => 0,
    }
}
