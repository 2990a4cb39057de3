//! Walks: nodes that move in steps, in a straight line from each position to the next.

mod hold;
mod landmarks;
mod stable;
mod waypoint;

use crate::base::error::{Error, Result};
use crate::base::settings::{self, Exact, Parameter, Reader, Settings};
use crate::base::{progress, random};
use crate::geometry::Pattern;

/// Sets a walk's streams apart from the others that the same seed starts.
const WALK: u64 = u64::from_le_bytes(*b"walk....");

const SPEED: Parameter = Parameter::positive("speed", "length per unit of time").with_default("1");

/// Makes a walk from the first layout, the settings, the interval and a seed.
type Start = fn(&Pattern, &Reader, f64, u64) -> Result<Box<dyn Mover>>;

/// One kind of walk.
struct Kind {
    name: &'static str,
    parameters: &'static [Parameter],
    start: Start,
}

const KINDS: [&Kind; 3] = [&stable::KIND, &hold::KIND, &waypoint::KIND];

trait Mover: Send + Sync {
    /// The layout after `now`, and the state that goes with it. This one stays as it is, so that a step
    /// that fails or is cancelled can be taken again.
    fn step(&self, now: &Pattern, seed: u64) -> Result<(Pattern, Box<dyn Mover>)>;
}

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
        let seed = random::derive(seed, WALK);
        let mover = (kind.start)(
            pattern,
            &settings.reader(),
            interval,
            random::derive(seed, 0),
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
        (self.pattern, self.mover) = self
            .mover
            .step(&self.pattern, seed)
            .map_err(|error| error.about(self.name))?;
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
