//! The fate of a survivor's neighbors (Bettstetter, Gyarmati and Schilcher 2007, sections 3.3 to 3.5).
//!
//! The *center* is a survivor, and its *partner* is its l-th nearest neighbor before thinning.
//! Distances are in units of the radius.

use super::formula::{Curve, Formula, QuantityInfo};
use super::parameters::{AT, DIMENSION, PARENT_INTENSITY, RADIUS};
use super::thinning::FormerNeighbors;
use crate::base::error::{Error, Result};
use crate::base::settings::{Parameter, Reader};
use crate::base::special::{
    ball_overlap, ball_radius, ball_volume, integrate, poisson_mass, poisson_tail,
};
use crate::base::{limits, progress};

/// The work grows with the square of the neighbors; this many take about a second.
const NEIGHBORS: usize = 2000;

const K: Parameter = Parameter::integer(
    "k",
    1,
    NEIGHBORS,
    "the neighbors that a node needs to survive",
);
const RANK: Parameter = Parameter::integer(
    "rank",
    1,
    NEIGHBORS,
    "which neighbor, from 1 for the nearest up to k; the paper's l",
)
.with_default("1");

pub(super) const SURVIVAL: QuantityInfo = QuantityInfo {
    name: "thinning_neighbor_survival",
    description: "the probability that a survivor's l-th nearest neighbor survives too",
    example: "thinning_neighbor_survival:k=10,radius=0.5,parent_intensity=8,rank=3",
    parameters: &[K, RADIUS, PARENT_INTENSITY, RANK, DIMENSION],
    formula: Formula::Number(|reader| {
        Neighborhood::read(reader, Form::Conditioned)?.survival(reader.integer("rank")?)
    }),
};

pub(super) const SURVIVAL_APPROXIMATION: QuantityInfo = QuantityInfo {
    name: "thinning_neighbor_survival_approximation",
    description: "the same as the paper prints it, which is too low where few nodes survive",
    example: "thinning_neighbor_survival_approximation:k=10,radius=0.5,parent_intensity=8,rank=3",
    parameters: &[K, RADIUS, PARENT_INTENSITY, RANK, DIMENSION],
    formula: Formula::Number(|reader| {
        Neighborhood::read(reader, Form::Printed)?.survival(reader.integer("rank")?)
    }),
};

pub(super) const NEAREST_DENSITY: QuantityInfo = QuantityInfo {
    name: "thinning_nearest_density_approximation",
    description: "the density of the distance between nearest survivors, if neighbors survived independently",
    example: "thinning_nearest_density_approximation:k=27,radius=2,parent_intensity=2.5,at=0.25",
    parameters: &[
        K,
        RADIUS,
        PARENT_INTENSITY,
        Parameter::choice(
            "form",
            &["conditioned", "printed"],
            "whether distances allow for the node's survival, or follow the paper's (13)",
        )
        .with_default("conditioned"),
        DIMENSION,
        AT,
    ],
    formula: Formula::Curve("distance", nearest_density),
};

#[derive(Clone, Copy, PartialEq)]
enum Form {
    /// The partner's distance depends on the number of the center's neighbors, as it does in truth.
    Conditioned,
    /// The paper takes the two to be independent.
    Printed,
}

/// What is known about the parents around a survivor.
struct Neighborhood {
    former: FormerNeighbors,
    dimension: usize,
    form: Form,
    /// The probability that the center survives.
    survival: f64,
}

impl Neighborhood {
    fn read(reader: &Reader, form: Form) -> Result<Self> {
        let former = FormerNeighbors::read(reader)?;
        limits::check(
            former.mean,
            2.0 * NEIGHBORS as f64,
            "neighbors on average",
            "Lower radius or parent_intensity",
        )?;
        let survival = poisson_tail(former.k as f64, former.mean);
        if survival < 1e-100 {
            return Err(Error::unreachable(
                "fewer than one node in 1e100 survives. Lower k, or raise radius or parent_intensity",
            ));
        }
        Ok(Self {
            former,
            dimension: reader.integer("dimension")?,
            form,
            survival,
        })
    }

    /// The fraction of the center's ball that lies within `distance`.
    fn fraction(&self, distance: f64) -> f64 {
        ball_volume(self.dimension, distance) / ball_volume(self.dimension, 1.0)
    }

    /// The distance within which this fraction of the center's ball lies.
    fn distance(&self, fraction: f64) -> f64 {
        ball_radius(self.dimension, fraction * ball_volume(self.dimension, 1.0))
    }

    /// The density of the partner's distance in a plain Poisson process: the paper's (13).
    fn plain_density(&self, rank: usize, distance: f64) -> f64 {
        let mean = self.former.mean;
        let dimension = self.dimension as f64;
        mean * dimension
            * libm::pow(distance, dimension - 1.0)
            * poisson_mass((rank - 1) as f64, mean * self.fraction(distance))
    }

    /// The density of the partner's distance.
    fn density(&self, rank: usize, distance: f64) -> f64 {
        let FormerNeighbors { k, mean, .. } = self.former;
        let plain = self.plain_density(rank, distance);
        match self.form {
            Form::Printed => plain,
            Form::Conditioned if distance > 1.0 => 0.0,
            Form::Conditioned => {
                plain
                    * poisson_tail(
                        (k - rank) as f64,
                        mean * (1.0 - self.fraction(distance)).max(0.0),
                    )
                    / self.survival
            }
        }
    }

    /// The density of the partner lying at `distance` and surviving.
    fn surviving_density(&self, rank: usize, distance: f64) -> f64 {
        let FormerNeighbors { k, mean, .. } = self.former;
        let overlap = |own: f64| {
            ball_overlap(self.dimension, own, 1.0, distance) / ball_volume(self.dimension, 1.0)
        };
        // As fractions of a ball: what is nearer to the center than the partner, and the parts of that
        // and of the shell beyond it that the partner also reaches.
        let inner = self.fraction(distance);
        let inner_common = overlap(distance);
        let shell = 1.0 - inner;
        let shell_common = (overlap(1.0) - inner_common).max(0.0);

        // `enough[n]`: the partner has at least n neighbors among the nearer nodes and beyond the center's reach.
        let nearer = binomial(
            rank - 1,
            if distance > 0.5 {
                inner_common / inner
            } else {
                1.0
            },
        );
        let beyond = tails(mean * (1.0 - overlap(1.0)).max(0.0), k);
        let likely = || nearer.iter().enumerate().filter(|(_, mass)| **mass > 0.0);
        let enough: Vec<f64> = (0..k)
            .map(|needed| {
                likely()
                    .map(|(count, mass)| mass * beyond[needed.saturating_sub(count)])
                    .sum()
            })
            .collect();
        // The center itself is one of the partner's neighbors.
        let partner_survives = |common: usize| enough[(k - 1).saturating_sub(common)];

        let density = self.plain_density(rank, distance);
        if self.form == Form::Printed {
            let survives = |count: usize| {
                let common = binomial(
                    count - rank,
                    if shell > 0.0 {
                        shell_common / shell
                    } else {
                        0.0
                    },
                );
                common
                    .iter()
                    .enumerate()
                    .map(|(common, mass)| mass * partner_survives(common))
                    .sum::<f64>()
            };
            let counts = self
                .former
                .counts()
                .map(|count| (count, self.former.mass(count)))
                .filter(|(_, mass)| *mass > 1e-14);
            return density
                * counts
                    .map(|(count, mass)| mass * survives(count))
                    .sum::<f64>();
        }
        // The two parts of the shell hold independent Poisson counts. That is the Beta law of the
        // distance given the number of neighbors, summed over that number.
        let own = tails(mean * (shell - shell_common).max(0.0), k);
        let both = |common: usize| {
            poisson_mass(common as f64, mean * shell_common)
                * own[(k - rank).saturating_sub(common)]
                * partner_survives(common)
        };
        let both = (0..k).map(both).sum::<f64>() + poisson_tail(k as f64, mean * shell_common);
        density * both / self.survival
    }

    /// The distances between which the partner lies, to far below rounding.
    fn reach(&self, rank: usize) -> [f64; 2] {
        let rank = rank as f64;
        let counts = self.former.counts();
        let fewest = if self.form == Form::Printed {
            self.former.mean
        } else {
            self.former.mean.max(self.former.k as f64)
        };
        // The fraction of the ball up to the partner has about a gamma law, of deviation √rank.
        let spread = 9.0 * rank.sqrt();
        [
            (rank - spread).max(0.0) / *counts.end() as f64,
            (rank + spread + 30.0) / fewest,
        ]
        .map(|fraction| self.distance(fraction.min(1.0)))
    }

    /// The paper's p_l.
    fn survival(&self, rank: usize) -> Result<f64> {
        if rank > self.former.k {
            return Err(Error::invalid(format!(
                "rank={rank} is above k={}, and a survivor need not have so many neighbors. Lower rank",
                self.former.k
            )));
        }
        let [near, far] = self.reach(rank);
        // The overlap has a kink at half the radius, and grows as a root beyond it.
        let middle = 0.5_f64.clamp(near, far);
        let mut survives = 0.0;
        for [from, to] in [[near, middle], [middle, far]]
            .into_iter()
            .filter(|[from, to]| from < to)
        {
            let mut cancelled = Ok(());
            survives += integrate(from, to, 16, |distance| {
                cancelled = progress::poll();
                if cancelled.is_ok() {
                    self.surviving_density(rank, distance)
                } else {
                    0.0
                }
            });
            cancelled?;
        }
        let within = if self.form == Form::Printed {
            poisson_tail(rank as f64, self.former.mean)
        } else {
            1.0
        };
        Ok((survives / within).min(1.0))
    }
}

/// The paper's (15): the nearest survivor is the first neighbor that survives.
fn nearest_density(reader: &Reader) -> Result<Curve> {
    /// As in the paper, the last term takes all the probability that is left.
    const TERMS: usize = 40;
    const NEGLIGIBLE: f64 = 1e-7;
    /// The default curve ends at the ball that holds this many parents on average.
    const PARENTS_SHOWN: f64 = 12.0;
    let form = if reader.word("form") == Some("printed") {
        Form::Printed
    } else {
        Form::Conditioned
    };
    let around = Neighborhood::read(reader, form)?;
    let radius = reader.number("radius")?;
    // For each rank, the probability that it is the first to survive.
    let mut weights = Vec::new();
    let mut left = 1.0;
    while left > NEGLIGIBLE && weights.len() + 1 < TERMS.min(around.former.k) {
        let survives = around.survival(weights.len() + 1)?;
        weights.push(left * survives);
        left *= 1.0 - survives;
    }
    weights.push(left);
    let far = around.distance(
        (PARENTS_SHOWN / around.former.mean).min(if form == Form::Printed {
            f64::MAX
        } else {
            1.0
        }),
    );
    let at = move |distance: f64| {
        let distance = distance / radius;
        if !(0.0..1e50).contains(&distance) {
            return Ok(0.0);
        }
        let terms = (1..)
            .zip(&weights)
            .map(|(rank, weight)| weight * around.density(rank, distance));
        Ok(terms.sum::<f64>() / radius)
    };
    Ok(Curve {
        at: Box::new(at),
        arguments: Curve::evenly(0.0, far * radius),
    })
}

/// P(K ≥ n) for n from 0 to `last`, summed from the far end so that small tails stay accurate.
fn tails(mean: f64, last: usize) -> Vec<f64> {
    let mut tails = vec![poisson_tail(last as f64, mean); last + 1];
    for count in (0..last).rev() {
        tails[count] = tails[count + 1] + poisson_mass(count as f64, mean);
    }
    tails
}

/// The binomial law, by ratios outward from its likeliest count.
fn binomial(trials: usize, chance: f64) -> Vec<f64> {
    let chance = chance.clamp(0.0, 1.0);
    let likeliest = (((trials + 1) as f64 * chance) as usize).min(trials);
    let mut masses = vec![0.0; trials + 1];
    masses[likeliest] = 1.0;
    let ratio =
        |count: usize| (trials - count) as f64 / (count + 1) as f64 * chance / (1.0 - chance);
    // Stopping keeps clear of subnormal numbers, which are slow.
    const NEGLIGIBLE: f64 = 1e-130;
    let mut count = likeliest;
    while count < trials && masses[count] > NEGLIGIBLE {
        masses[count + 1] = masses[count] * ratio(count);
        count += 1;
    }
    count = likeliest;
    while count > 0 && masses[count] > NEGLIGIBLE {
        masses[count - 1] = masses[count] / ratio(count - 1);
        count -= 1;
    }
    let total: f64 = masses.iter().sum();
    masses.iter_mut().for_each(|mass| *mass /= total);
    masses
}
