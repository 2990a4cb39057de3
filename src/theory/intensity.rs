//! How many parents survive a dependent thinning of a Poisson process, and the inverse.
//!
//! All of it is in units of one neighborhood ball: `parents` and `survivors` are an intensity
//! times the ball's volume.

use crate::base::special::{bisect, poisson_tail};

/// The survivors of one pass that keeps nodes with at least `k` neighbors (Bettstetter et al. 2007).
pub(crate) fn thinning_survivors(k: usize, parents: f64) -> f64 {
    parents * poisson_tail(k as f64, parents)
}

/// The inverse of [`thinning_survivors`].
pub(crate) fn thinning_parents(k: usize, survivors: f64) -> f64 {
    bisect(survivors, enough_parents(k, survivors), |parents| {
        thinning_survivors(k, parents) >= survivors
    })
}

/// A number of parents that certainly leaves this many survivors.
pub(crate) fn enough_parents(k: usize, survivors: f64) -> f64 {
    2.0 * (survivors + k as f64 + 1.0)
}

/// The survivors of Matérn's first process: the parents without a neighbor.
pub(crate) fn matern1_survivors(parents: f64) -> f64 {
    parents * libm::exp(-parents)
}

/// The smaller inverse of [`matern1_survivors`]; none above its peak of 1/e.
pub(crate) fn matern1_parents(survivors: f64) -> Option<f64> {
    (survivors <= matern1_survivors(1.0)).then(|| {
        bisect(survivors, 1.0, |parents| {
            matern1_survivors(parents) >= survivors
        })
    })
}

/// The survivors of Matérn's second process: the parents without an earlier neighbor.
pub(crate) fn matern2_survivors(parents: f64) -> f64 {
    -libm::expm1(-parents)
}

/// The inverse of [`matern2_survivors`]; none from its bound of 1 on.
pub(crate) fn matern2_parents(survivors: f64) -> Option<f64> {
    (survivors < 1.0).then(|| -libm::log1p(-survivors))
}
