//! The error for more hard cores than fit. It offers a count that works, whatever the seed.

use crate::base::error::Error;
use crate::base::settings::Exact;
use crate::geometry::Edge;

/// Up to this many nodes, a sampler that falls short can afford to try again many times.
const RETRIED_UP_TO: f64 = 2000.0;

/// A count that is safe, where random packings end with about `mean` nodes.
///
/// Their standard deviation is below √mean. With retries, it is enough that most draws succeed.
pub(crate) fn safe_count(mean: f64) -> usize {
    let deviations = if mean < RETRIED_UP_TO { 0.5 } else { 4.0 };
    ((mean - deviations * mean.sqrt()) as usize).max(1)
}

/// `count` nodes do not fit, and `fitting` do. `denser` names the models that pack more.
pub(crate) fn too_many(
    count: usize,
    fitting: usize,
    radius: f64,
    edge: Edge,
    denser: &str,
) -> Error {
    let border = if edge == Edge::Plane {
        ". Nodes beyond the window take up room too; with edge=border there are none, and more fit"
    } else {
        ""
    };
    Error::unreachable(format!(
        "{count} nodes do not fit with radius={}; about {} do. Lower the radius, or use {denser}{border}",
        Exact(radius),
        fitting.min(count.saturating_sub(1)).max(1),
    ))
}
