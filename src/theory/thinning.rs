//! Who survives one pass of thinning (Bettstetter, Gyarmati and Schilcher 2007, sections 3.1 and 3.2).

use std::ops::RangeInclusive;

use super::formula::{Curve, Formula, QuantityInfo};
use super::intensity::{enough_parents, thinning_parents};
use super::parameters::{
    self, AT, DIMENSION, INTENSITY, PARENT_INTENSITY, RADIUS, VOLUME, ball, mean_neighbors,
    wanted_fraction, wanted_intensity,
};
use crate::base::error::Result;
use crate::base::limits;
use crate::base::settings::{Parameter, Reader};
use crate::base::special::{ball_radius, bisect, poisson_tail};

/// A rarer count is left out of the default curve.
const VISIBLE_MASS: f64 = 1e-6;

const K: Parameter = Parameter::integer(
    "k",
    0,
    1_000_000,
    "the neighbors that a node needs to survive",
);

pub(super) const SURVIVAL: QuantityInfo = QuantityInfo {
    name: "thinning_survival",
    description: "the probability that a node survives thinning",
    example: "thinning_survival:k=37,radius=2,parent_intensity=2.5",
    parameters: &[K, RADIUS, PARENT_INTENSITY, DIMENSION],
    formula: Formula::Number(survival),
};

pub(super) const COUNT: QuantityInfo = QuantityInfo {
    name: "thinning_count",
    description: "the expected number of survivors in a window",
    example: "thinning_count:k=6,radius=0.5,parent_intensity=8,volume=25",
    parameters: &[K, RADIUS, PARENT_INTENSITY, VOLUME, DIMENSION],
    formula: Formula::Number(|reader| {
        Ok(reader.number("parent_intensity")? * reader.number("volume")? * survival(reader)?)
    }),
};

pub(super) const SOLVE_RADIUS: QuantityInfo = QuantityInfo {
    name: "thinning_radius",
    description: "the radius at which thinning leaves a wanted intensity or count",
    example: "thinning_radius:k=6,parent_intensity=8,count=100,volume=25",
    parameters: &[
        Parameter::integer(
            "k",
            1,
            1_000_000,
            "the neighbors that a node needs to survive",
        ),
        PARENT_INTENSITY,
        INTENSITY,
        parameters::COUNT,
        VOLUME,
        DIMENSION,
    ],
    formula: Formula::Number(|reader| {
        let k = reader.integer("k")?;
        let fraction = wanted_fraction(reader)?;
        // With 40 to spare, the fraction that dies is below the spacing of floats.
        let mean = bisect(0.0, enough_parents(k, 40.0), |mean| {
            poisson_tail(k as f64, mean) >= fraction
        });
        Ok(ball_radius(
            reader.integer("dimension")?,
            mean / reader.number("parent_intensity")?,
        ))
    }),
};

pub(super) const SOLVE_PARENTS: QuantityInfo = QuantityInfo {
    name: "thinning_parent_intensity",
    description: "the parent intensity at which thinning leaves a wanted intensity or count",
    example: "thinning_parent_intensity:k=6,radius=0.5,count=100,volume=25",
    parameters: &[K, RADIUS, INTENSITY, parameters::COUNT, VOLUME, DIMENSION],
    formula: Formula::Number(|reader| {
        let k = reader.integer("k")?;
        let ball = ball(reader)?;
        Ok(thinning_parents(k, wanted_intensity(reader)? * ball) / ball)
    }),
};

pub(super) const FORMER_NEIGHBORS: QuantityInfo = QuantityInfo {
    name: "thinning_former_neighbors",
    description: "the law of the number of neighbors that a survivor had before thinning",
    example: "thinning_former_neighbors:k=6,radius=0.5,parent_intensity=8,at=7",
    parameters: &[K, RADIUS, PARENT_INTENSITY, DIMENSION, AT],
    formula: Formula::Curve("neighbors", |reader| {
        let law = FormerNeighbors::read(reader)?;
        let likely = law.counts().filter(|&count| law.mass(count) > VISIBLE_MASS);
        let arguments = likely.map(|count| count as f64).collect();
        let at = move |count: f64| {
            Ok(if count >= 0.0 && count.fract() == 0.0 {
                law.mass(count as usize)
            } else {
                0.0
            })
        };
        Ok(Curve {
            at: Box::new(at),
            arguments,
        })
    }),
};

pub(super) const FORMER_NEIGHBORS_MEAN: QuantityInfo = QuantityInfo {
    name: "thinning_former_neighbors_mean",
    description: "the mean number of neighbors that a survivor had before thinning",
    example: "thinning_former_neighbors_mean:k=6,radius=0.5,parent_intensity=8",
    parameters: &[K, RADIUS, PARENT_INTENSITY, DIMENSION],
    formula: Formula::Number(|reader| {
        // The paper's ratio of incomplete gamma functions, in a form that is never 0 / 0.
        let law = FormerNeighbors::read(reader)?;
        Ok(law.mean + law.k as f64 * law.mass(law.k))
    }),
};

fn survival(reader: &Reader) -> Result<f64> {
    Ok(poisson_tail(reader.number("k")?, mean_neighbors(reader)?))
}

/// The neighbors that a survivor had before thinning: a Poisson law given that its count is at least `k`.
///
/// It works with ratios to the likeliest count, since the condition's own probability can underflow.
pub(super) struct FormerNeighbors {
    pub k: usize,
    pub mean: f64,
    likeliest: usize,
    /// The sum of all ratios.
    total: f64,
}

impl FormerNeighbors {
    pub(super) fn read(reader: &Reader) -> Result<Self> {
        let k = reader.integer("k")?;
        let mean = mean_neighbors(reader)?;
        limits::check(
            mean,
            1e6,
            "neighbors on average",
            "Lower radius or parent_intensity",
        )?;
        let mut law = Self {
            k,
            mean,
            likeliest: k.max(mean as usize),
            total: 1.0,
        };
        law.total = law.counts().map(|count| law.mass(count)).sum();
        Ok(law)
    }

    /// The counts that hold all of the probability, to far below rounding.
    pub(super) fn counts(&self) -> RangeInclusive<usize> {
        // Ten standard deviations, and a margin for small means, whose tail is longer.
        let reach = (10.0 * self.mean.sqrt()) as usize + 40;
        self.k.max(self.likeliest.saturating_sub(reach))..=self.likeliest + reach
    }

    pub(super) fn mass(&self, count: usize) -> f64 {
        if count < self.k {
            return 0.0;
        }
        let count = count as f64;
        let likeliest = self.likeliest as f64;
        let factorials = libm::lgamma(count + 1.0) - libm::lgamma(likeliest + 1.0);
        libm::exp((count - likeliest) * libm::log(self.mean) - factorials) / self.total
    }
}
