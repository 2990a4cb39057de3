//! Summary functions of Matérn's hard-core processes and the β-Ginibre process.

use libm::{exp, expm1, log};

use crate::base::special::{ball_overlap, ball_volume, poisson_mass};

/// The fraction of a unit ball that another, `r` away, covers.
pub(crate) fn overlap(dimension: usize, r: f64) -> f64 {
    ball_overlap(dimension, 1.0, 1.0, r) / ball_volume(dimension, 1.0)
}

/// The pair correlation of Matérn's type I at `r` hard-core radii, with this many `parents` in a ball.
pub(crate) fn matern1_pcf(dimension: usize, parents: f64, r: f64) -> f64 {
    if r < 1.0 {
        0.0
    } else {
        exp(parents * overlap(dimension, r))
    }
}

/// The same for type II (Stoyan and Stoyan 1985).
pub(crate) fn matern2_pcf(dimension: usize, parents: f64, r: f64) -> f64 {
    let union = 2.0 - overlap(dimension, r);
    if r < 1.0 {
        0.0
    } else if r >= 2.0 {
        1.0
    } else if parents < 1e-5 {
        // The first terms of the series, where the closed form would cancel.
        1.0 + parents * (2.0 - union) / 3.0
    } else {
        let single = -expm1(-parents);
        let pair = -expm1(-parents * union);
        2.0 * (union * single - pair) / (union * (union - 1.0) * single * single)
    }
}

/// 1 − F and J of the β-Ginibre process for a disc that holds `mean` nodes on average
/// (Deng, Zhou and Haenggi 2015).
pub(crate) fn ginibre_void_and_j(beta: f64, mean: f64) -> (f64, f64) {
    let x = mean / beta;
    let j = 1.0 / (1.0 - beta + beta * exp(-x));
    if mean == 0.0 || mean > 800.0 {
        return (exp(-mean), j);
    }
    if x > 1e6 {
        // The factors that differ from 1 − β and from 1 change the logarithm by under 10⁻⁶.
        return (exp(x * libm::log1p(-beta)), j);
    }
    // The k-th factor is 1 − β P(N ≥ k) for a Poisson variable N of mean x.
    let spread = 12.0 * x.sqrt() + 30.0;
    // Far below the mean every factor is 1 − β. Where that is near 0, the rest of it still counts.
    let first = if beta < 0.5 {
        (x - spread).max(0.0).floor()
    } else {
        0.0
    };
    let mut log_void = if first > 0.0 {
        first * libm::log1p(-beta)
    } else {
        0.0
    };
    let mut below = 0.0;
    for k in first as usize..(x + spread) as usize {
        below += poisson_mass(k as f64, x);
        log_void += log(1.0 - beta + beta * below.min(1.0));
    }
    (exp(log_void).min(1.0), j)
}
