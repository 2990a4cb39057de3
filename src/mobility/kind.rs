//! What each kind of walk declares, and does at every step.

use crate::base::error::Result;
use crate::base::settings::{Parameter, Reader};
use crate::geometry::Pattern;

pub(super) const SPEED: Parameter =
    Parameter::positive("speed", "length per unit of time").with_default("1");

/// The stream of a walk that needs only one from the seed of its start or of a step.
pub(super) const ONLY_STREAM: u64 = 0;

/// Makes a walk from the first layout, the settings, the interval and a seed.
type Start = fn(&Pattern, &Reader, f64, u64) -> Result<Box<dyn Mover>>;

/// One kind of walk.
pub(super) struct Kind {
    pub name: &'static str,
    pub parameters: &'static [Parameter],
    pub start: Start,
}

/// The state of a walk between two steps.
pub(super) trait Mover: Send + Sync {
    /// The layout after `now`, and the state that goes with it. This one stays as it is, so that a step
    /// that fails or is cancelled can be taken again.
    fn step(&self, now: &Pattern, seed: u64) -> Result<(Pattern, Box<dyn Mover>)>;
}
