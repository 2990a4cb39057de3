//! The mean interference-to-signal ratio (Haenggi 2014) of a pattern of stations.

use std::array::from_fn;

use super::formula::{Formula, QuantityInfo};
use super::parameters::DIMENSION;
use crate::base::error::{Error, Result};
use crate::base::random::Rng;
use crate::base::settings::{Exact, Parameter};
use crate::base::special::{ball_radius, ball_volume, integrate};
use crate::base::{limits, memory, parallel, progress};
use crate::geometry::{Bounds, Edge, Pattern, Tree, by_dimension, distance_squared};

/// Far above any path loss, and low enough for every power to stay finite.
const STEEPEST: f64 = 100.0;

/// The default number of users, which leaves a standard error of about 0.3% on a Poisson pattern.
const USERS: usize = 1 << 17;

/// The users are the same in every call, so that a pattern has one value.
const USERS_SEED: u64 = 0;

/// On a torus, stations are summed one by one within a *reach* that holds this many on average, and
/// is at least this many times the distance to the serving one. Those beyond count by their density.
const STATIONS_IN_REACH: f64 = 100.0;
const LEAST_REACH: f64 = 6.0;

/// Copies of the torus within one user's reach: the most, and those that take long enough to poll.
const MAX_COPIES: f64 = 1e5;
const COPIES_PER_POLL: f64 = 1e3;

pub(super) const POISSON: QuantityInfo = QuantityInfo {
    name: "poisson_misr",
    description: "the mean interference-to-signal ratio of Poisson stations",
    example: "poisson_misr:exponent=4",
    parameters: &[
        Parameter::positive_to(
            "exponent",
            STEEPEST,
            "the path loss exponent, above the dimension",
        ),
        DIMENSION,
    ],
    formula: Formula::Number(|reader| {
        let exponent = reader.number("exponent")?;
        let dimension = reader.integer("dimension")?;
        check_exponent(exponent, dimension)?;
        Ok(dimension as f64 / (exponent - dimension as f64))
    }),
};

fn check_exponent(exponent: f64, dimension: usize) -> Result<()> {
    if exponent > dimension as f64 && exponent <= STEEPEST {
        return Ok(());
    }
    Err(Error::invalid(format!(
        "the exponent must be above the dimension, {dimension}, and at most {STEEPEST}, not {}",
        Exact(exponent)
    )))
}

impl Pattern {
    /// The mean interference-to-signal ratio, MISR, when the nodes are stations and each user is
    /// served by the nearest: the mean of Σ (r₀ / rᵢ)^`exponent` over the other stations.
    ///
    /// With [`Edge::Wrap`] the pattern repeats without end, and with [`Edge::Border`] there are no
    /// other stations. The mean is over a fixed sample of `users` places in the window, by default 131,072.
    pub fn misr(&self, exponent: f64, edge: Edge, users: Option<usize>) -> Result<f64> {
        let users = users.unwrap_or(USERS);
        let misr = || {
            check_exponent(exponent, self.dimension())?;
            limits::check(
                users as f64,
                limits::MAX_NODES as f64,
                "users",
                "Ask for fewer",
            )?;
            if edge.check(self.window())? == Edge::Plane {
                return Err(Error::unsupported(
                    "the stations beyond the window are not known. Use the edge wrap or border",
                ));
            }
            if self.count() == 0 || users == 0 {
                return Err(Error::invalid("it needs at least one station and one user"));
            }
            by_dimension!(self.dimension(), D => mean_ratio::<D>(self, exponent, edge, users))
        };
        misr().map_err(|error| error.about("misr"))
    }
}

fn mean_ratio<const D: usize>(
    pattern: &Pattern,
    exponent: f64,
    edge: Edge,
    users: usize,
) -> Result<f64> {
    Network::<D>::new(pattern, exponent, edge)?.mean(pattern, users)
}

/// Stations that interfere as one from far enough (Barnes and Hut 1986).
struct Group<const D: usize> {
    center: [f64; D],
    count: f64,
    /// No station lies further from the center; 0 for stations on one spot.
    radius: f64,
    /// The index of the first group that is no part of this one.
    next: usize,
}

/// The stations, prepared for sums over them.
struct Network<const D: usize> {
    tree: Tree<D>,
    /// Each group is followed by its two halves.
    groups: Vec<Group<D>>,
    torus: Option<Bounds<D>>,
    intensity: f64,
    exponent: f64,
    /// The interference from beyond the reach, for a ratio of 1 and one station within it.
    far_field: f64,
}

/// Stations give way smoothly to their mean density between half the reach and the reach. A sharp
/// cut would be biased on lattices.
fn fade(fraction_of_reach: f64) -> f64 {
    let t = (2.0 - 2.0 * fraction_of_reach).clamp(0.0, 1.0);
    t * t * (3.0 - 2.0 * t)
}

/// Appends the group of `stations`, and then those of its halves along the longest side.
fn split<const D: usize>(stations: &mut [[f64; D]], groups: &mut Vec<Group<D>>) {
    let sides = Bounds::around(stations.iter().copied()).sides();
    let first = stations[0];
    let count = stations.len() as f64;
    // Offsets from one station make the center of coincident stations exact.
    let center = from_fn(|axis| {
        first[axis]
            + stations
                .iter()
                .map(|station| station[axis] - first[axis])
                .sum::<f64>()
                / count
    });
    let radius = stations
        .iter()
        .map(|&station| distance_squared(station, center))
        .fold(0.0, f64::max)
        .sqrt();
    let index = groups.len();
    groups.push(Group {
        center,
        count,
        radius,
        next: 0,
    });
    if radius > 0.0 {
        let axis = (0..D)
            .max_by(|&a, &b| sides[a].total_cmp(&sides[b]))
            .unwrap_or(0);
        let middle = stations.len() / 2;
        stations.select_nth_unstable_by(middle, |a, b| a[axis].total_cmp(&b[axis]));
        let (low, high) = stations.split_at_mut(middle);
        split(low, groups);
        split(high, groups);
    }
    groups[index].next = groups.len();
}

impl<const D: usize> Network<D> {
    fn new(pattern: &Pattern, exponent: f64, edge: Edge) -> Result<Self> {
        let torus = (edge == Edge::Wrap).then(|| pattern.window().bounds());
        let mut groups = memory::with_capacity(2 * pattern.count())?;
        split(&mut memory::copy(pattern.nodes())?, &mut groups);
        let power = D as f64 - 1.0 - exponent;
        let faded = integrate(0.5, 1.0, 32, |fraction| {
            (1.0 - fade(fraction)) * libm::pow(fraction, power)
        });
        Ok(Self {
            tree: Tree::new(pattern.nodes(), torus)?,
            groups,
            torus,
            intensity: pattern.count() as f64 / pattern.window().volume(),
            exponent,
            far_field: D as f64 * (faded + 1.0 / (exponent - D as f64)),
        })
    }

    fn mean(&self, pattern: &Pattern, users: usize) -> Result<f64> {
        const BATCH: usize = 256;
        const NANOSECONDS_PER_USER: f64 = 1e4;
        let sums = parallel::map(
            0..users.div_ceil(BATCH),
            NANOSECONDS_PER_USER * users as f64,
            |batch| {
                let mut rng = Rng::derive(USERS_SEED, batch as u64);
                (0..BATCH.min(users - batch * BATCH))
                    .map(|_| self.ratio(pattern.window().sample(&mut rng)))
                    .sum::<Result<f64>>()
            },
        )?;
        Ok(sums.iter().sum::<f64>() / users as f64)
    }

    /// `square` to the power of half the exponent.
    fn power(&self, square: f64) -> f64 {
        if self.exponent == 4.0 {
            square * square
        } else {
            libm::pow(square, self.exponent / 2.0)
        }
    }

    /// One user's interference-to-signal ratio.
    fn ratio(&self, user: [f64; D]) -> Result<f64> {
        let nearest = self.tree.closest(user, f64::INFINITY, None);
        let Some(signal) = nearest
            .map(|nearest| nearest.distance_squared)
            .filter(|&square| square > 0.0)
        else {
            return Ok(0.0);
        };
        // The sums include the serving station, whose term is 1.
        let Some(torus) = self.torus else {
            return Ok((self.sum(user, signal, f64::INFINITY) - 1.0).max(0.0));
        };
        let reach =
            ball_radius(D, STATIONS_IN_REACH / self.intensity).max(LEAST_REACH * signal.sqrt());
        let sides = torus.sides();
        // Along each axis, the first copy of the torus within reach, and their number.
        let first: [f64; D] =
            from_fn(|axis| ((user[axis] - reach - torus.lower[axis]) / sides[axis]).floor());
        let copies: [f64; D] = from_fn(|axis| {
            ((user[axis] + reach - torus.lower[axis]) / sides[axis]).floor() - first[axis] + 1.0
        });
        let total = copies.iter().product();
        limits::check(
            total,
            MAX_COPIES,
            "copies of so narrow a window around one user",
            "Use the edge border",
        )?;
        if total > COPIES_PER_POLL {
            progress::poll()?;
        }
        let mut sum = self.intensity
            * ball_volume(D, reach)
            * self.power(signal / (reach * reach))
            * self.far_field;
        for mut copy in 0..total as usize {
            let shifted = from_fn(|axis| {
                let index = copy % copies[axis] as usize;
                copy /= copies[axis] as usize;
                user[axis] - (first[axis] + index as f64) * sides[axis]
            });
            sum += self.sum(shifted, signal, reach);
        }
        Ok((sum - 1.0).max(0.0))
    }

    /// The power from the stations within `reach`, relative to that from the squared distance `signal`.
    fn sum(&self, user: [f64; D], signal: f64, reach: f64) -> f64 {
        let mut sum = 0.0;
        let mut index = 0;
        while let Some(group) = self.groups.get(index) {
            let square = distance_squared(user, group.center);
            let distance = square.sqrt();
            // Taking a group as one errs by about (exponent × radius / distance)² / 8 of its power:
            // up to 1% for those that are far off, and 0.03% for those that count.
            let margin = if square > 16.0 * signal { 4.0 } else { 20.0 };
            if distance - group.radius > reach {
                index = group.next;
            } else if distance >= margin * self.exponent * group.radius {
                sum += group.count * self.power(signal / square) * fade(distance / reach);
                index = group.next;
            } else {
                index += 1;
            }
        }
        sum
    }
}
