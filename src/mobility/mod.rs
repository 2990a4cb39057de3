//! Walks: nodes that move in steps, in a straight line from each position to the next.

mod hold;
mod kind;
mod landmarks;
mod stable;
mod waypoint;

use kind::{Kind, Mover};

use crate::base::error::{Error, Result};
use crate::base::settings::{self, Exact, Settings};
use crate::base::{progress, random};
use crate::geometry::Pattern;

/// Sets a walk's streams apart from the others that the same seed starts.
const WALK_STREAM: u64 = u64::from_le_bytes(*b"walk....");

/// The stream of the start. Step n has the stream n, from 1 on.
const START_STREAM: u64 = 0;

const KINDS: [&Kind; 3] = [&stable::KIND, &hold::KIND, &waypoint::KIND];

/// Nodes on the move. Pattern, kind, interval and seed decide every step.
///
/// ```
/// use inhomog::{Model, mobility::Walk};
///
/// let start = "stable".parse::<Model>()?.generate(&"1000x1000".parse()?, Some(50), 1)?;
/// let mut walk = Walk::new(&start, "stable", 10.0, 1)?;
/// walk.step()?;
/// assert_eq!((walk.time(), walk.pattern().count()), (10.0, 50));
/// # Ok::<(), inhomog::Error>(())
/// ```
pub struct Walk {
    name: &'static str,
    pattern: Pattern,
    mover: Box<dyn Mover>,
    interval: f64,
    steps: u64,
    seed: u64,
}

impl Walk {
    /// Starts from `pattern`, with one step every `interval`. `kind` is written like a model:
    ///
    /// - `stable`: each node moves to a uniform point of its Voronoi cell.
    /// - `hold:speed=1.5,tolerance=0.03`: nodes travel while the layout keeps its inhomogeneity.
    /// - `waypoint:speed=1.5`: random waypoint.
    pub fn new(pattern: &Pattern, kind: &str, interval: f64, seed: u64) -> Result<Self> {
        let (name, list) = settings::split(kind)?;
        let kind = settings::lookup(
            "walk",
            &name,
            KINDS.into_iter().map(|kind| (kind.name, kind)),
        )?;
        if !(interval > 0.0 && interval.is_finite()) {
            return Err(Error::invalid(format!(
                "{}: the interval must be a finite time above 0, not {}",
                kind.name,
                Exact(interval)
            )));
        }
        let settings = Settings::parse(kind.name, kind.parameters, &list)?;
        let seed = random::derive(seed, WALK_STREAM);
        let mover = (kind.start)(
            pattern,
            &settings.reader(),
            interval,
            random::derive(seed, START_STREAM),
        )
        .map_err(|error| error.about(kind.name))?;
        Ok(Self {
            name: kind.name,
            pattern: pattern.clone(),
            mover,
            interval,
            steps: 0,
            seed,
        })
    }

    /// Moves every node on by one interval. After an error, the walk is as it was.
    pub fn step(&mut self) -> Result<()> {
        progress::poll()?;
        let seed = random::derive(self.seed, self.steps + 1);
        let (pattern, mover) = self
            .mover
            .step(&self.pattern, seed)
            .map_err(|error| error.about(self.name))?;
        self.pattern = pattern;
        self.mover = mover;
        self.steps += 1;
        Ok(())
    }

    /// Where the nodes are now. Each keeps its index.
    pub fn pattern(&self) -> &Pattern {
        &self.pattern
    }

    /// The steps so far, times the interval.
    pub fn time(&self) -> f64 {
        self.steps as f64 * self.interval
    }
}

impl std::fmt::Debug for Walk {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Walk({} at time {})", self.name, self.time())
    }
}
