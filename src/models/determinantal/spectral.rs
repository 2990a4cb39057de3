//! Determinantal processes with a real, stationary kernel, by the spectral method of Lavancier, Møller
//! and Rubak (2015). The parameters are those of spatstat.

use super::fourier::{Circle, Polynomial, Turns, phase, pick};
use super::modes::Spectrum;
use super::projection::{self, Basis};
use super::torus::{self, Torus, View};
use crate::base::error::{Error, Result};
use crate::base::random::Rng;
use crate::base::settings::{Exact, Parameter, Reader, Rounded};
use crate::base::special::cube_side;
use crate::geometry::by_dimension;
use crate::models::curves::{Given, Theory, rescaled};
use crate::models::ranges::{Axis, Unit};
use crate::models::request::{MAIN_STREAM, Request};
use crate::models::sample::Sample;
use crate::theory::curves::fredholm;
use crate::theory::curves::kernels::{Family, Kernel};

/// Below this fraction of the highest intensity, no test tells the nodes from independent ones.
const WEAKEST: f64 = 1e-8;

pub(super) const ALPHA: Parameter = Parameter::positive(
    "alpha",
    "range of the repulsion, as a length; near 0 is Poisson",
);

pub(super) const NU: Parameter = Parameter::real(
    "nu",
    0.05,
    1000.0,
    "shape of the kernel; larger is closer to Gauss",
);

pub(super) const NU_RANGE: Axis = Axis::logarithmic("nu", 1.0, 50.0, Unit::One);

/// The range of `alpha`, up to just below the greatest for which the process exists.
pub(super) const fn alpha_range(family: fn(&Reader) -> Result<Family>) -> Axis {
    Axis::linear("alpha", 0.15, 0.999, Unit::GreatestAlpha(family))
}

/// The model's `alpha`, if the process exists with it at this intensity.
fn alpha(kernel: &Kernel, settings: &Reader, dimension: usize, intensity: f64) -> Result<f64> {
    let alpha = settings.number("alpha")?;
    let largest = cube_side(dimension, 1.0 / intensity) / kernel.width();
    if alpha > largest * (1.0 + 1e-9) {
        // Five digits, rounded down so that the value works.
        let digit = libm::exp10(libm::log10(largest).floor() - 4.0);
        let shown = format!("{:.4e}", (largest / digit).floor() * digit)
            .parse()
            .unwrap_or(largest);
        return Err(Error::invalid(format!(
            "at intensity {} the process exists only for alpha up to {}, not {}. Lower alpha, or keep the intensity below {}",
            Rounded(intensity),
            Exact(shown),
            Exact(alpha),
            Rounded::down(libm::pow(alpha * kernel.width(), -(dimension as f64))),
        )));
    }
    Ok(alpha)
}

pub(super) fn sample(request: &Request, family: Family) -> Result<Sample> {
    by_dimension!(request.window.dimension(), D => draw::<D>(request, Kernel::new(family, D)))
}

fn draw<const D: usize>(request: &Request, kernel: Kernel) -> Result<Sample> {
    let view = View {
        window: request.window,
        size: request.size()?,
        edge: request.neighbor_edge()?,
    };
    let intensity = view.size.intensity(view.window);
    let weakest = cube_side(D, WEAKEST / intensity) / kernel.width();
    let alpha = alpha(&kernel, request, D, intensity)?.max(weakest);
    let peak = (0..D)
        .fold(intensity, |peak, _| peak * alpha * kernel.width())
        .min(1.0);
    let draw_torus = |torus: &Torus<D>, rng: &mut Rng| {
        let modes = Spectrum {
            kernel,
            alpha,
            peak,
        }
        .select(torus, rng)?;
        let count = modes.len();
        let mut waves = Waves {
            modes,
            polynomial: Polynomial::new(),
            circle: Circle::new(),
        };
        projection::sample(&mut waves, count, rng)
    };
    torus::sample(
        view,
        alpha * kernel.reach(),
        &mut request.rng(MAIN_STREAM)?,
        draw_torus,
    )
}

/// g(r) = 1 − C(r)², with the kernel C scaled to 1 at 0. F and J are Fredholm determinants.
pub(super) fn theory(given: &Given, family: Family) -> Result<Option<Theory>> {
    let dimension = given.dimension;
    let kernel = Kernel::new(family, dimension);
    let alpha = alpha(
        &kernel,
        given,
        dimension,
        given.optional("intensity").unwrap_or(0.0),
    )?;
    if !kernel.has_correlation() {
        return Ok(None);
    }
    let theory = Theory::new(alpha * kernel.width().min(1.0), move |r| {
        let correlation = kernel.correlation(r / alpha);
        1.0 - correlation * correlation
    });
    if !kernel.suits_quadrature() {
        return Ok(Some(theory));
    }
    let intensity = given.intensity();
    Ok(Some(theory.with_voids(move |r| {
        // A kernel this narrow is Poisson to the last digit.
        let alpha = alpha.max(1e-9 * r);
        let nodes = rescaled(intensity.clone()?, alpha, dimension);
        Ok(fredholm::void_and_j(&kernel, nodes, r / alpha))
    })))
}

/// The Hartley functions cos + sin of the selected frequencies. As the spectrum is even, they give the
/// same kernel as complex waves do, for a quarter of the arithmetic.
struct Waves {
    modes: Vec<Turns>,
    polynomial: Polynomial,
    circle: Circle,
}

impl Basis<1> for Waves {
    fn draw(&mut self, coefficients: &[[f64; 1]], values: &mut [[f64; 1]], rng: &mut Rng) -> Turns {
        // Each function is (1 − i)/2 of the wave of its frequency and (1 + i)/2 of the opposite one.
        // The density is the same from either of the two, so one of them can stand for both.
        self.polynomial
            .start(self.modes[pick(coefficients.iter().map(|[c]| c * c), rng)]);
        for (mode, &[c]) in self.modes.iter().zip(coefficients) {
            self.polynomial.add(*mode, [c, -c]);
            self.polynomial.add(mode.map(u64::wrapping_neg), [c, c]);
        }
        let position = self.polynomial.sample(&self.circle, rng);
        for (value, mode) in values.iter_mut().zip(&self.modes) {
            let [cos, sin] = self.circle.at(phase(mode, &position));
            *value = [cos + sin];
        }
        position
    }
}
