//! Determinantal processes with a real, stationary kernel, by the spectral method of Lavancier, Møller
//! and Rubak (2015). The parameters are those of spatstat.

use super::fourier::{Circle, Polynomial, Turns, phase, pick};
use super::modes::Spectrum;
use super::projection::{self, Basis};
use super::{intensity, view};
use crate::base::error::{Error, Result};
use crate::base::random::Rng;
use crate::base::settings::{Exact, Parameter, Reader, Rounded};
use crate::base::special::cube_side;
use crate::geometry::by_dimension;
use crate::models::ModelInfo;
use crate::models::request::{EDGE, INTENSITY, Request, Sample};
use crate::theory::curves::kernels::{Family, Kernel};

/// Below this share of the highest intensity, no test tells the nodes from independent ones.
const WEAKEST: f64 = 1e-8;

const ALPHA: Parameter = Parameter::positive(
    "alpha",
    "range of the repulsion, as a length; near 0 is Poisson",
);
const NU: Parameter = Parameter::real(
    "nu",
    0.05,
    1000.0,
    "shape of the kernel; larger is closer to Gauss",
);

pub(in crate::models) static GAUSS: ModelInfo = ModelInfo {
    name: "gauss_dpp",
    aliases: &[],
    description: "Soft repulsion: the determinantal process with a Gaussian kernel",
    example: "gauss_dpp:alpha=38",
    parameters: &[ALPHA, INTENSITY, EDGE],
    sample,
};

pub(in crate::models) static CAUCHY: ModelInfo = ModelInfo {
    name: "cauchy_dpp",
    aliases: &[],
    description: "Soft repulsion with a long tail: the determinantal process with a Cauchy kernel",
    example: "cauchy_dpp:alpha=55,nu=2",
    parameters: &[ALPHA, NU, INTENSITY, EDGE],
    sample,
};

pub(in crate::models) static WHITTLE_MATERN: ModelInfo = ModelInfo {
    name: "whittle_matern_dpp",
    aliases: &[],
    description: "Mild repulsion: the determinantal process with a Whittle-Matérn kernel",
    example: "whittle_matern_dpp:alpha=13,nu=2",
    parameters: &[ALPHA, NU, INTENSITY, EDGE],
    sample,
};

pub(in crate::models) static GAMMA: ModelInfo = ModelInfo {
    name: "gamma_dpp",
    aliases: &[],
    description: "Repulsion from mild to strong: the determinantal process with a generalised gamma spectrum",
    example: "gamma_dpp:alpha=115,nu=4",
    parameters: &[
        ALPHA,
        Parameter::real(
            "nu",
            0.2,
            1000.0,
            "exponent of the spectrum; 2 is Gauss, larger repels more",
        ),
        INTENSITY,
        EDGE,
    ],
    sample,
};

pub(in crate::models) static BESSEL: ModelInfo = ModelInfo {
    name: "bessel_dpp",
    aliases: &[],
    description: "The strongest repulsion of a determinantal process: the Bessel kernel",
    example: "bessel_dpp:alpha=39,sigma=1",
    parameters: &[
        ALPHA,
        Parameter::real(
            "sigma",
            0.0,
            1000.0,
            "shape of the kernel; 0 repels most, larger is closer to Gauss",
        ),
        INTENSITY,
        EDGE,
    ],
    sample,
};

/// The kernel of the model `name` and its `alpha`, if the process exists at this intensity.
pub(in crate::models) fn kernel(
    name: &str,
    settings: &Reader,
    dimension: usize,
    intensity: f64,
) -> Result<(Kernel, f64)> {
    let family = match name {
        "gauss_dpp" => Family::Gauss,
        "cauchy_dpp" => Family::Cauchy {
            nu: settings.number("nu")?,
        },
        "whittle_matern_dpp" => Family::WhittleMatern {
            nu: settings.number("nu")?,
        },
        "gamma_dpp" => Family::Gamma {
            nu: settings.number("nu")?,
        },
        _ => Family::Bessel {
            sigma: settings.number("sigma")?,
        },
    };
    let kernel = Kernel::new(family, dimension);
    let alpha = settings.number("alpha")?;
    let largest = cube_side(dimension, 1.0 / intensity) / kernel.width();
    if alpha > largest * (1.0 + 1e-9) {
        let digit = libm::exp10(libm::log10(largest).floor() - 4.0);
        let shown = format!("{:.4e}", (largest / digit).floor() * digit)
            .parse()
            .unwrap_or(largest);
        return Err(Error::invalid(format!(
            "at intensity {} the process exists only for alpha up to {}, not {}. Lower alpha, or keep the intensity below {}",
            Rounded(intensity),
            Exact(shown),
            Exact(alpha),
            Rounded(libm::pow(alpha * kernel.width(), -(dimension as f64))),
        )));
    }
    Ok((kernel, alpha))
}

fn sample(request: &Request) -> Result<Sample> {
    let dimension = request.window.dimension();
    let intensity = intensity(request)?;
    let (kernel, alpha) = kernel(request.model.name(), request, dimension, intensity)?;
    let alpha = alpha.max(cube_side(dimension, WEAKEST / intensity) / kernel.width());
    let peak = (0..dimension)
        .fold(intensity, |peak, _| peak * alpha * kernel.width())
        .min(1.0);
    by_dimension!(dimension, D => view::<D>(request, alpha * kernel.reach(), |torus, rng| {
        let modes = Spectrum { kernel, alpha, peak }.select(torus, rng)?;
        let count = modes.len();
        projection::sample(&mut Waves { modes, polynomial: Polynomial::new(), circle: Circle::new() }, count, rng)
    }))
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
