//! Users around base stations.

use std::array::from_fn;

use crate::base::error::{Error, Result};
use crate::base::random::{self, Rng};
use crate::base::settings::{self, Exact, Parameter, Reader, Settings};
use crate::base::special::{ball_radius, ball_volume};
use crate::base::{limits, memory, parallel, progress};
use crate::geometry::{Edge, Pattern, Window, by_dimension, distance_squared};
use crate::models::sampling::offspring::{Offspring, offset};
use crate::theory::curves::clusters::Spread;

/// Sets the users' streams apart from the others that the same seed starts.
const USERS: u64 = u64::from_le_bytes(*b"users...");

/// The stream that shuffles the users. Batches have their numbers as labels.
const ORDER_STREAM: u64 = u64::MAX;

/// Users from one stream.
const BATCH: usize = 4096;

/// Tries to land one user of a ring inside the window.
const MAX_TRIES: usize = 1_000_000;

const EDGE: Parameter = Parameter::choice(
    "edge",
    &["border", "wrap"],
    "whether users are confined to the window or wrap around it",
)
.with_default("border");
const RADIUS: Parameter =
    Parameter::positive("radius", "greatest distance of a user from its station");

const PLACEMENTS: [(&str, &[Parameter]); 4] = [
    ("disc", &[RADIUS, EDGE]),
    (
        "ring",
        &[
            Parameter::non_negative("inner_radius", "least distance of a user from its station"),
            RADIUS,
            EDGE,
        ],
    ),
    (
        "gaussian",
        &[
            Parameter::positive(
                "sigma",
                "standard deviation of a user from its station, along each axis",
            ),
            EDGE,
        ],
    ),
    ("voronoi", &[EDGE]),
];

impl Pattern {
    /// Places `per_station` users around each node, and returns them with the index of each one's station.
    ///
    /// `placement` is `disc:radius=R`, `ring:inner_radius=r,radius=R`, `gaussian:sigma=S` or `voronoi`
    /// (uniform in the station's cell). Users are confined to the window, or with `edge=wrap` wrap around
    /// it. They come in random order.
    pub fn place_users(
        &self,
        placement: &str,
        per_station: usize,
        seed: u64,
    ) -> Result<(Self, Vec<usize>)> {
        let (name, list) = settings::split(placement)?;
        let (name, parameters) = settings::lookup(
            "placement",
            &name,
            PLACEMENTS.into_iter().map(|entry| (entry.0, entry)),
        )?;
        let settings = Settings::parse(name, parameters, &list)?;
        let settings = &settings.reader();
        let seed = random::derive(seed, USERS);
        by_dimension!(self.dimension(), D => users::<D>(self, name, settings, per_station, seed))
            .map_err(|error| error.about(name))
    }
}

fn users<const D: usize>(
    stations: &Pattern,
    name: &str,
    settings: &Reader,
    per_station: usize,
    seed: u64,
) -> Result<(Pattern, Vec<usize>)> {
    let window = stations.window();
    let count = stations.count();
    let edge = settings
        .word("edge")
        .map_or(Ok(Edge::Border), str::parse)?
        .check(window)?;
    limits::check_nodes(count as f64 * per_station as f64)?;
    let mut users = memory::zeros::<[f64; D]>(count * per_station)?;
    let mut owners = memory::collect((0..users.len()).map(|user| user % count))?;
    if name == "voronoi" {
        for (round, users) in users.chunks_mut(count.max(1)).enumerate() {
            progress::poll()?;
            users.copy_from_slice(
                stations
                    .voronoi_step(edge, random::derive(seed, round as u64))?
                    .nodes(),
            );
        }
    } else {
        let (spread, scale) = if name == "gaussian" {
            (Spread::Gauss, settings.number("sigma")?)
        } else {
            (Spread::Ball, settings.number("radius")?)
        };
        let inner = if name == "ring" {
            settings.number("inner_radius")?
        } else {
            0.0
        };
        if inner > scale {
            return Err(Error::invalid(format!(
                "inner_radius={} exceeds radius={}. Exchange them",
                Exact(inner),
                Exact(scale)
            )));
        }
        let diagonal = window.bounds::<D>().diagonal();
        if inner > diagonal {
            return Err(Error::invalid(format!(
                "inner_radius={} exceeds the window. Lower it",
                Exact(inner)
            )));
        }
        let scatter = Scatter {
            window,
            edge,
            spread,
            scale: scale.min(1e3 * diagonal),
            inner,
        };
        parallel::for_each(
            users.chunks_mut(BATCH).enumerate(),
            50.0 * owners.len() as f64,
            |(batch, users)| {
                let mut rng = Rng::derive(seed, batch as u64);
                for (user, &owner) in users.iter_mut().zip(&owners[batch * BATCH..]) {
                    *user = scatter.around(stations.nodes()[owner], &mut rng)?;
                }
                Ok(())
            },
        )?;
    }
    // Two copies of one stream shuffle alike.
    let order = Rng::derive(seed, ORDER_STREAM);
    order.clone().shuffle(&mut users);
    order.clone().shuffle(&mut owners);
    Ok((Pattern::trusted(window, users.into_flattened()), owners))
}

/// How users lie around a station: in a disc, in a ring from `inner` on, or by a Gaussian.
struct Scatter<'a> {
    window: &'a Window,
    edge: Edge,
    spread: Spread,
    scale: f64,
    inner: f64,
}

impl Scatter<'_> {
    fn around<const D: usize>(&self, station: [f64; D], rng: &mut Rng) -> Result<[f64; D]> {
        let hollow = self.inner / self.scale;
        for _ in 0..MAX_TRIES {
            if self.edge == Edge::Border && hollow < 0.5 {
                let user =
                    Offspring::new(self.window, self.spread, self.scale, station).inside(rng)?;
                if distance_squared(user, station) >= self.inner * self.inner {
                    return Ok(user);
                }
                continue;
            }
            let mut offset = offset::<D>(self.spread, rng);
            if hollow > 0.0 {
                // Squeezes the ball into the ring, keeping volumes in proportion.
                let length = distance_squared(offset, [0.0; D]).sqrt();
                let volume = ball_volume(D, hollow)
                    + ball_volume(D, length) * (1.0 - ball_volume(D, hollow) / ball_volume(D, 1.0));
                offset = offset.map(|x| x / length * ball_radius(D, volume));
            }
            let user = from_fn(|axis| station[axis] + self.scale * offset[axis]);
            if self.edge == Edge::Wrap {
                return Ok(self.window.bounds().wrap(user));
            }
            if self.window.holds(user) {
                return Ok(user);
            }
        }
        Err(Error::unreachable(format!(
            "the ring around the station at {station:?} misses the window. Lower inner_radius"
        )))
    }
}
