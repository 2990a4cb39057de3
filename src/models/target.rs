//! The Target rule: a layout whose measure lies within a tolerance of a value, or an error.

use super::request::Request;
use crate::base::error::{Error, Result};
use crate::base::progress;
use crate::base::settings::{Exact, Parameter, Rounded};
use crate::geometry::Window;
use crate::measures::{self, Measure};

pub(super) const TARGET: Parameter =
    Parameter::real("target", 0.0, 1.0, "the inhomogeneity to reach");

pub(super) const TOLERANCE: Parameter = Parameter::real(
    "tolerance",
    1e-9,
    1.0,
    "how far the layout may miss the target",
)
.with_default("0.01");

pub(super) const MEASURE: Parameter =
    Parameter::choice("measure", measures::NAMES, "the measure of the target")
        .with_default("extended_wrap_around");

/// The nanoseconds, by a fixed estimate, that a search spends on layouts that miss.
const BUDGET: f64 = 3e8;

/// However large the layouts, a search tries this many.
const LEAST_DRAWS: f64 = 6.0;

#[derive(Clone, Copy)]
pub(super) struct Target<'a> {
    pub value: f64,
    pub tolerance: f64,
    pub measure: Measure,
    pub window: &'a Window,
}

impl<'a> Target<'a> {
    pub(super) fn of(request: &Request<'a>) -> Result<Option<Self>> {
        let Some(value) = request.optional("target") else {
            return Ok(None);
        };
        let measure = request
            .word("measure")
            .map_or(Ok(Measure::default()), str::parse)?;
        measures::check_plane(request.window, "a target")?;
        Ok(Some(Self {
            value,
            tolerance: request.number("tolerance")?,
            measure,
            window: request.window,
        }))
    }

    pub(super) fn is_met(&self, miss: f64) -> bool {
        miss.abs() <= self.tolerance
    }

    /// By how much the measure of `nodes` exceeds the target.
    pub(super) fn miss(&self, nodes: &[[f64; 2]]) -> Result<f64> {
        progress::poll()?;
        let points = measures::in_unit_square(self.window, nodes)?;
        Ok(self.measure.of(&points)? - self.value)
    }

    /// A fixed estimate of the nanoseconds that one measurement takes. It decides when a search ends,
    /// so it must not come from a clock.
    pub(super) fn cost(&self, count: usize) -> f64 {
        const PER_CALL: f64 = 2000.0;
        let count = count as f64;
        let of_nodes = match self.measure {
            Measure::Grid => 60.0 * count * count.sqrt(),
            Measure::Ripley => 10.0 * count * count,
            _ => 100.0 * count,
        };
        PER_CALL + of_nodes
    }
}

/// What a search for a target has seen and spent.
pub(super) struct Search<'a> {
    target: Target<'a>,
    count: usize,
    /// The least and the largest miss.
    range: [f64; 2],
    /// The draws that missed, and their estimated nanoseconds.
    draws: f64,
    spent: f64,
}

impl<'a> Search<'a> {
    pub(super) fn new(target: Target<'a>, count: usize) -> Result<Self> {
        target.measure.check_count(count)?;
        Ok(Self {
            target,
            count,
            range: [f64::INFINITY, f64::NEG_INFINITY],
            draws: 0.0,
            spent: 0.0,
        })
    }

    pub(super) fn count(&self) -> usize {
        self.count
    }

    /// [`Target::miss`] of a whole layout.
    pub(super) fn miss(&mut self, nodes: &[[f64; 2]]) -> Result<f64> {
        let miss = self.target.miss(nodes)?;
        self.range = [self.range[0].min(miss), self.range[1].max(miss)];
        self.spent += self.target.cost(nodes.len());
        Ok(miss)
    }

    /// Whether layouts have fallen on both sides of the target.
    pub(super) fn has_straddled(&self) -> bool {
        self.range[0] < 0.0 && self.range[1] > 0.0
    }

    /// Counts a draw that missed and its cost beyond measuring. Returns whether to go on, given
    /// `patience` times the usual budget.
    pub(super) fn spend(&mut self, nanoseconds: f64, patience: f64) -> bool {
        self.draws += 1.0;
        self.spent += nanoseconds;
        self.draws < patience * LEAST_DRAWS || self.spent < patience * BUDGET
    }

    /// The error for a search that has ended. `advice` is the last of a list of remedies.
    pub(super) fn out_of_reach(&self, advice: &str) -> Error {
        let Target {
            value,
            tolerance,
            measure,
            ..
        } = self.target;
        let [least, most] = self.range.map(|miss| Rounded(value + miss));
        let remedy = if self.has_straddled() {
            "Widen the tolerance"
        } else {
            "Choose a target in that range"
        };
        Error::unreachable(format!(
            "target={} is out of reach for {} nodes: by {measure}, {} draws ranged from {least} to {most} and none came within {}. {remedy}, try another measure, {advice}",
            Exact(value),
            self.count,
            self.draws,
            Exact(tolerance)
        ))
    }
}
