//! Special functions, quadrature and root finding.

use std::f64::consts::PI;

/// The length, area or volume of a ball.
pub(crate) fn ball_volume(dimension: usize, radius: f64) -> f64 {
    match dimension {
        1 => 2.0 * radius,
        2 => PI * radius * radius,
        _ => 4.0 / 3.0 * PI * radius * radius * radius,
    }
}

/// The side of the cube with this volume.
pub(crate) fn cube_side(dimension: usize, volume: f64) -> f64 {
    match dimension {
        1 => volume,
        2 => volume.sqrt(),
        _ => libm::cbrt(volume),
    }
}

/// The radius of the ball with this volume.
pub(crate) fn ball_radius(dimension: usize, volume: f64) -> f64 {
    cube_side(dimension, volume / ball_volume(dimension, 1.0))
}

/// The volume shared by balls of radii `a` and `b` whose centers lie `distance` apart.
pub(crate) fn ball_overlap(dimension: usize, a: f64, b: f64, distance: f64) -> f64 {
    if distance >= a + b {
        return 0.0;
    }
    if distance <= (a - b).abs() {
        return ball_volume(dimension, a.min(b));
    }
    // The part of one ball beyond the plane in which the two spheres meet.
    let cap = |own: f64, other: f64| {
        let cosine = (((distance - other) * (distance + other) / own + own) / (2.0 * distance))
            .clamp(-1.0, 1.0);
        match dimension {
            1 => own * (1.0 - cosine),
            2 => own * own * (libm::acos(cosine) - cosine * (1.0 - cosine * cosine).sqrt()),
            _ => PI * own * own * own * (1.0 - cosine) * (1.0 - cosine) * (2.0 + cosine) / 3.0,
        }
    };
    cap(a, b) + cap(b, a)
}

/// P(K = `count`) for a Poisson variable K; `count` need not be whole.
pub(crate) fn poisson_mass(count: f64, mean: f64) -> f64 {
    if mean == 0.0 {
        return f64::from(count == 0.0);
    }
    libm::exp(count * libm::log(mean) - mean - libm::lgamma(count + 1.0))
}

/// P(K ≥ `count`) for a Poisson variable K, with full relative accuracy in the far tail.
pub(crate) fn poisson_tail(count: f64, mean: f64) -> f64 {
    if count <= 0.0 {
        1.0
    } else {
        incomplete_gamma(count, mean).0
    }
}

/// The regularized incomplete gamma functions (P, Q). The smaller one has full relative accuracy.
pub(crate) fn incomplete_gamma(shape: f64, x: f64) -> (f64, f64) {
    /// Both expansions need some √shape terms, so this covers shapes to 10¹⁰.
    const TERMS: u32 = 1_000_000;
    if x == f64::INFINITY {
        return (1.0, 0.0);
    }
    let front = poisson_mass(shape, x.max(0.0));
    if x < shape + 1.0 {
        let mut term = 1.0;
        let mut sum = 1.0;
        for index in 1..TERMS {
            term *= x / (shape + f64::from(index));
            sum += term;
            if term < 1e-17 * sum {
                break;
            }
        }
        let lower = (front * sum).min(1.0);
        return (lower, 1.0 - lower);
    }
    // Legendre's continued fraction, evaluated forward.
    let mut fraction = x + 1.0 - shape;
    let mut numerators = fraction;
    let mut denominators = 0.0;
    for index in (1..TERMS).map(f64::from) {
        let above = index * (shape - index);
        let below = x + 1.0 - shape + 2.0 * index;
        denominators = 1.0 / (below + above * denominators);
        numerators = below + above / numerators;
        fraction *= numerators * denominators;
        if (numerators * denominators - 1.0).abs() < 4e-16 {
            break;
        }
    }
    let upper = front * shape / fraction;
    (1.0 - upper, upper)
}

/// The integral of `f` from `from` to `to`, by the 8-point Gauss-Legendre rule on equal panels.
pub(crate) fn integrate(from: f64, to: f64, panels: usize, mut f: impl FnMut(f64) -> f64) -> f64 {
    const RULE: [(f64, f64); 4] = [
        (0.183_434_642_495_649_8, 0.362_683_783_378_362),
        (0.525_532_409_916_329, 0.313_706_645_877_887_3),
        (0.796_666_477_413_626_7, 0.222_381_034_453_374_48),
        (0.960_289_856_497_536_3, 0.101_228_536_290_376_26),
    ];
    let half = (to - from) / (2 * panels) as f64;
    let mut sum = 0.0;
    for panel in 0..panels {
        let middle = from + (2 * panel + 1) as f64 * half;
        for (node, weight) in RULE {
            sum += weight * (f(middle - node * half) + f(middle + node * half));
        }
    }
    sum * half
}

/// The least x in `low..=high`, both non-negative, from which on `reached` holds, to the last bit.
///
/// It halves the range of bit patterns, so any range takes at most 64 steps.
pub(crate) fn bisect(low: f64, high: f64, mut reached: impl FnMut(f64) -> bool) -> f64 {
    let mut low = low.to_bits();
    let mut high = high.to_bits();
    while low < high {
        let middle = low + (high - low) / 2;
        if reached(f64::from_bits(middle)) {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    f64::from_bits(high)
}

/// A sum that carries its rounding error along (Knuth's two-sum).
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Sum {
    high: f64,
    low: f64,
}

impl Sum {
    #[inline(always)]
    pub(crate) fn add(&mut self, term: f64) {
        let high = self.high + term;
        let taken = high - self.high;
        self.low += (self.high - (high - taken)) + (term - taken);
        self.high = high;
    }

    pub(crate) fn value(self) -> f64 {
        self.high + self.low
    }

    pub(crate) fn of(terms: impl IntoIterator<Item = f64>) -> f64 {
        let mut sum = Self::default();
        terms.into_iter().for_each(|term| sum.add(term));
        sum.value()
    }
}

#[cfg(test)]
mod tests {
    use statrs::function::gamma::{gamma_lr, gamma_ur};

    use super::*;

    #[test]
    fn incomplete_gamma_matches_an_independent_library() {
        for shape in [0.5, 1.0, 6.0, 37.0, 400.0] {
            for x in [0.6, 0.95, 1.0, 1.1, 1.6].map(|factor| factor * shape + 0.3) {
                let (lower, upper) = incomplete_gamma(shape, x);
                assert!(
                    (lower / gamma_lr(shape, x) - 1.0).abs() < 1e-10,
                    "P({shape}, {x})"
                );
                assert!(
                    (upper / gamma_ur(shape, x) - 1.0).abs() < 1e-10,
                    "Q({shape}, {x})"
                );
            }
        }
    }

    #[test]
    fn overlap_of_balls_is_the_integral_of_their_slices() {
        let (a, b, distance): (f64, f64, f64) = (1.0, 0.7, 0.9);
        let slice = |x: f64| {
            (a * a - x * x)
                .min(b * b - (x - distance) * (x - distance))
                .max(0.0)
                .sqrt()
        };
        for dimension in [2, 3] {
            let sliced = integrate(distance - b, a, 4000, |x| {
                ball_volume(dimension - 1, slice(x))
            });
            assert!((ball_overlap(dimension, a, b, distance) - sliced).abs() < 1e-7);
        }
        assert!((ball_overlap(1, a, b, distance) - 0.8).abs() < 1e-15);
    }
}
