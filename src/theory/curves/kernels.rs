//! The stationary kernels of determinantal processes (Lavancier, Møller and Rubak 2015).
//!
//! Lengths are in units of the scale α, and the intensity is 1.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use libm::{cos, exp, lgamma, log, log1p, pow};

use super::quadrature::surface;
use crate::base::special::integrate;

/// A family of kernels with its shape parameter.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Family {
    Gauss,
    Cauchy {
        nu: f64,
    },
    WhittleMatern {
        nu: f64,
    },
    /// The generalised gamma, or power exponential, spectrum.
    Gamma {
        nu: f64,
    },
    Bessel {
        sigma: f64,
    },
}

/// A kernel in a given dimension.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Kernel {
    family: Family,
    dimension: usize,
    /// The integral of the correlation, which is also the spectral density at frequency 0.
    mass: f64,
}

impl Kernel {
    pub(crate) fn new(family: Family, dimension: usize) -> Self {
        let half = 0.5 * dimension as f64;
        let log_mass = match family {
            Family::Gauss => half * log(PI),
            Family::Cauchy { nu } => half * log(PI) + lgamma(nu) - lgamma(nu + half),
            Family::WhittleMatern { nu } => half * log(4.0 * PI) + lgamma(nu + half) - lgamma(nu),
            Family::Gamma { nu } => {
                lgamma(half + 1.0) - half * log(PI) - lgamma(2.0 * half / nu + 1.0)
            }
            Family::Bessel { sigma } => {
                let order = 0.5 * sigma + half;
                half * log(PI / order) + lgamma(order + 1.0) - lgamma(0.5 * sigma + 1.0)
            }
        };
        Self {
            family,
            dimension,
            mass: exp(log_mass),
        }
    }

    /// The side of the cube whose volume is the integral of the correlation. The process exists
    /// while such a cube holds at most one node on average.
    pub(crate) fn width(&self) -> f64 {
        pow(self.mass, 1.0 / self.dimension as f64)
    }

    /// The distance beyond which the pair correlation is within about 10⁻³ of 1.
    pub(crate) fn reach(&self) -> f64 {
        self.width()
            * match self.family {
                Family::Bessel { sigma } if sigma < 2.0 => 4.0,
                Family::Gamma { nu } if nu > 4.0 => 4.0,
                Family::Gauss => 1.5,
                _ => 2.0,
            }
    }

    /// The spectral density at a frequency, relative to that at 0. It never rises.
    pub(crate) fn spectrum(&self, frequency: f64) -> f64 {
        let half = 0.5 * self.dimension as f64;
        let square = PI * PI * frequency * frequency;
        match self.family {
            Family::Gauss => exp(-square),
            Family::Cauchy { nu } => matern(nu, TAU * frequency),
            Family::WhittleMatern { nu } => exp(-(nu + half) * log1p(4.0 * square)),
            Family::Gamma { nu } => exp(-pow(frequency, nu)),
            Family::Bessel { sigma } => match 1.0 - square / (0.5 * sigma + half) {
                inside if inside > 0.0 => pow(inside, 0.5 * sigma),
                _ => 0.0,
            },
        }
    }

    /// Whether [`Self::correlation`] is accurate. The gamma kernel needs an oscillating integral,
    /// which is quick only while its spectrum falls at least exponentially.
    pub(crate) fn has_correlation(&self) -> bool {
        !matches!(self.family, Family::Gamma { nu } if nu < 1.0)
    }

    /// Whether the correlation is smooth and quick enough for a Fredholm determinant.
    pub(crate) fn suits_quadrature(&self) -> bool {
        self.dimension == 2 && matches!(self.family, Family::Gauss | Family::Cauchy { .. })
    }

    /// The kernel at distance `r`, relative to that at 0.
    pub(crate) fn correlation(&self, r: f64) -> f64 {
        /// An integrand that oscillates more often than this cancels to nothing that matters.
        const MOST_WAVES: f64 = 256.0;
        let half = 0.5 * self.dimension as f64;
        match self.family {
            Family::Gauss => exp(-r * r),
            Family::Cauchy { nu } => exp(-(nu + half) * log1p(r * r)),
            Family::WhittleMatern { nu } => matern(nu, r),
            _ if r > MOST_WAVES => 0.0,
            Family::Gamma { nu } => {
                // The Hankel transform of the spectrum, up to where that has fallen to e⁻³⁰.
                let top = pow(30.0, 1.0 / nu);
                if r * top > MOST_WAVES {
                    return 0.0;
                }
                let panels = 12 + (2.0 * r * top + nu) as usize;
                self.mass
                    * integrate(0.0, top, panels, |frequency| {
                        let x = TAU * frequency * r;
                        let wave = match self.dimension {
                            1 => cos(x),
                            2 => libm::j0(x),
                            _ if x == 0.0 => 1.0,
                            _ => libm::sin(x) / x,
                        };
                        self.spectrum(frequency) * wave * surface(self.dimension, frequency)
                    })
            }
            Family::Bessel { sigma } => {
                // Poisson's integral for J, divided by its value at 0.
                let order = 0.5 * sigma + half;
                let x = 2.0 * r * order.sqrt();
                let top = FRAC_PI_2.min(6.0 / order.sqrt());
                let weight = |angle: f64| pow(cos(angle), 2.0 * order);
                let panels = 8 + (0.4 * x * top) as usize;
                integrate(0.0, top, panels, |angle| {
                    weight(angle) * cos(x * libm::sin(angle))
                }) / integrate(0.0, top, 8, weight)
            }
        }
    }
}

/// The Matérn correlation 2 (x/2)^ν K_ν(x) / Γ(ν).
///
/// It equals ∫ exp(ν t − eᵗ − x² e⁻ᵗ/4) dt / Γ(ν), for which the trapezoid rule converges
/// geometrically. The sum runs outward from the peak.
fn matern(nu: f64, x: f64) -> f64 {
    /// Smaller terms are below 3e-10 of the peak.
    const LEAST_EXPONENT: f64 = -22.0;
    if x < 1e-150 {
        return 1.0;
    }
    if x > 1e4 {
        return 0.0;
    }
    let curvature = (nu * nu + x * x).sqrt();
    let peak = 0.5 * (nu + curvature);
    let step = 0.9 / (curvature + 3.5).sqrt();
    let mut sum = 1.0;
    for step in [step, -step] {
        let factor = exp(step);
        // The three terms of the exponent, each of which follows from the step before.
        let mut rising = peak;
        let mut falling = 0.25 * x * x / peak;
        let mut linear = curvature;
        loop {
            rising *= factor;
            falling /= factor;
            linear += nu * step;
            let exponent = linear - rising - falling;
            if exponent < LEAST_EXPONENT {
                break;
            }
            sum += exp(exponent);
        }
    }
    (sum * step * exp(nu * log(peak) - curvature - lgamma(nu))).min(1.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn matern_has_its_closed_forms_at_half_integers() {
        for x in [1e-6, 0.01, 0.3, 1.0, 4.0, 20.0] {
            assert!((matern(0.5, x) / exp(-x) - 1.0).abs() < 1e-7, "{x}");
            assert!(
                (matern(2.5, x) / ((1.0 + x + x * x / 3.0) * exp(-x)) - 1.0).abs() < 1e-7,
                "{x}"
            );
        }
    }

    #[test]
    fn every_spectrum_transforms_to_its_correlation() {
        for family in [
            Family::Gauss,
            Family::Cauchy { nu: 1.3 },
            Family::WhittleMatern { nu: 3.0 },
            Family::Gamma { nu: 2.5 },
            Family::Bessel { sigma: 3.0 },
        ] {
            for (dimension, r) in [(1, 0.7), (2, 0.0), (2, 0.4), (3, 0.0)] {
                let kernel = Kernel::new(family, dimension);
                let transform = integrate(0.0, 8.0, 4000, |frequency| {
                    let x = TAU * frequency * r;
                    let wave = if dimension == 1 { cos(x) } else { libm::j0(x) };
                    kernel.mass * kernel.spectrum(frequency) * wave * surface(dimension, frequency)
                });
                assert!(
                    (transform - kernel.correlation(r)).abs() < 1e-5,
                    "{family:?} in {dimension}D"
                );
            }
        }
    }
}
