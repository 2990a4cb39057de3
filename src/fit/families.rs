//! The models that can be fitted, and the range in which each parameter is sought.

use crate::base::error::Result;
use crate::models::Model;
use crate::theory::curves::kernels::Family::{Bessel, Cauchy, Gamma, Gauss, WhittleMatern};
use crate::theory::curves::kernels::{self, Kernel};

/// The candidates of a fit that names none.
pub const DEFAULT_MODELS: [&str; 10] = [
    "poisson",
    "ginibre",
    "gauss_dpp",
    "cauchy_dpp",
    "matern2",
    "strauss",
    "stable",
    "thomas",
    "matern_cluster",
    "lgcp",
];

/// How close pairs compare with Poisson's, for every value of the parameters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Interaction {
    Repulsive,
    Clustered,
    Either,
}

/// What a parameter's range is a multiple of.
#[derive(Clone, Copy)]
enum Unit {
    One,
    /// The mean spacing 1/√λ.
    Spacing,
    Intensity,
    /// The existence bound of a determinantal kernel, given the parameters before this one.
    GreatestAlpha(fn(&Model) -> kernels::Family),
}

/// A parameter and its range.
#[derive(Clone, Copy)]
pub(super) struct Axis {
    pub key: &'static str,
    range: [f64; 2],
    logarithmic: bool,
    unit: Unit,
}

const fn linear(key: &'static str, low: f64, high: f64, unit: Unit) -> Axis {
    Axis {
        key,
        range: [low, high],
        logarithmic: false,
        unit,
    }
}

const fn logarithmic(key: &'static str, low: f64, high: f64, unit: Unit) -> Axis {
    Axis {
        logarithmic: true,
        ..linear(key, low, high, unit)
    }
}

impl Axis {
    /// `model` with this parameter at `place` between 0 and 1 of its range, to four digits.
    pub fn apply(&self, model: &Model, place: f64, intensity: f64) -> Result<Model> {
        let [low, high] = self.range;
        let value = if self.logarithmic {
            low * libm::pow(high / low, place)
        } else {
            low + place * (high - low)
        };
        let unit = match self.unit {
            Unit::One => 1.0,
            Unit::Spacing => 1.0 / intensity.sqrt(),
            Unit::Intensity => intensity,
            Unit::GreatestAlpha(family) => {
                1.0 / (intensity.sqrt() * Kernel::new(family(model), 2).width())
            }
        };
        model.with(self.key, rounded(value * unit, 4))
    }
}

/// `value` to so many significant digits, so that model text is short and means what was tested.
pub(super) fn rounded(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}

pub(super) struct Family {
    name: &'static str,
    pub interaction: Interaction,
    pub axes: &'static [Axis],
}

const fn repulsive(name: &'static str, axes: &'static [Axis]) -> Family {
    Family {
        name,
        interaction: Interaction::Repulsive,
        axes,
    }
}

const fn clustered(name: &'static str, axes: &'static [Axis]) -> Family {
    Family {
        interaction: Interaction::Clustered,
        ..repulsive(name, axes)
    }
}

const fn either(name: &'static str, axes: &'static [Axis]) -> Family {
    Family {
        interaction: Interaction::Either,
        ..repulsive(name, axes)
    }
}

/// The scale of a determinantal kernel, up to just below the greatest for which the process exists.
const fn alpha(kernel: fn(&Model) -> kernels::Family) -> Axis {
    linear("alpha", 0.15, 0.999, Unit::GreatestAlpha(kernel))
}

fn shape(model: &Model, key: &str) -> f64 {
    model.number(key).unwrap_or(f64::NAN)
}

const NU: Axis = logarithmic("nu", 1.0, 50.0, Unit::One);
const MEAN_SIZE: Axis = logarithmic("mean_size", 0.1, 100.0, Unit::One);
const SIGMA: Axis = logarithmic("sigma", 0.02, 2.0, Unit::Spacing);
const FIELD_SCALE: Axis = logarithmic("scale", 0.3, 4.0, Unit::Spacing);

/// The hard-core radii end below the densest packing that each model reaches.
static FAMILIES: &[Family] = &[
    repulsive("ginibre", &[linear("beta", 0.01, 1.0, Unit::One)]),
    repulsive("gauss_dpp", &[alpha(|_| Gauss)]),
    repulsive(
        "cauchy_dpp",
        &[
            NU,
            alpha(|model| Cauchy {
                nu: shape(model, "nu"),
            }),
        ],
    ),
    repulsive(
        "whittle_matern_dpp",
        &[
            NU,
            alpha(|model| WhittleMatern {
                nu: shape(model, "nu"),
            }),
        ],
    ),
    repulsive(
        "gamma_dpp",
        &[
            NU,
            alpha(|model| Gamma {
                nu: shape(model, "nu"),
            }),
        ],
    ),
    repulsive(
        "bessel_dpp",
        &[
            linear("sigma", 0.0, 10.0, Unit::One),
            alpha(|model| Bessel {
                sigma: shape(model, "sigma"),
            }),
        ],
    ),
    repulsive("matern1", &[linear("radius", 0.02, 0.32, Unit::Spacing)]),
    repulsive("matern2", &[linear("radius", 0.02, 0.54, Unit::Spacing)]),
    repulsive("ssi", &[linear("radius", 0.02, 0.76, Unit::Spacing)]),
    repulsive("hard_core", &[linear("radius", 0.02, 0.65, Unit::Spacing)]),
    repulsive(
        "strauss",
        &[
            linear("radius", 0.15, 0.9, Unit::Spacing),
            linear("gamma", 0.05, 0.95, Unit::One),
        ],
    ),
    repulsive("stable", &[]),
    repulsive("lattice", &[linear("jitter", 0.0, 0.8, Unit::Spacing)]),
    clustered("thomas", &[MEAN_SIZE, SIGMA]),
    clustered(
        "matern_cluster",
        &[MEAN_SIZE, logarithmic("radius", 0.04, 4.0, Unit::Spacing)],
    ),
    clustered(
        "cauchy_cluster",
        &[MEAN_SIZE, logarithmic("scale", 0.02, 2.0, Unit::Spacing)],
    ),
    clustered("shot_noise_cox", &[MEAN_SIZE, SIGMA]),
    clustered(
        "alpha_stable_cox",
        &[
            linear("alpha", 0.1, 0.9, Unit::One),
            logarithmic("max_size", 2.0, 200.0, Unit::One),
            SIGMA,
        ],
    ),
    clustered(
        "lgcp",
        &[logarithmic("variance", 0.05, 5.0, Unit::One), FIELD_SCALE],
    ),
    clustered("permanental", &[FIELD_SCALE]),
    clustered(
        "gauss_poisson",
        &[
            linear("distance", 0.02, 1.0, Unit::Spacing),
            linear("pair_probability", 0.0, 1.0, Unit::One),
        ],
    ),
    clustered(
        "poisson_hole",
        &[
            linear("radius", 0.3, 2.0, Unit::Spacing),
            logarithmic("hole_intensity", 0.005, 0.2, Unit::Intensity),
        ],
    ),
    either(
        "geyer",
        &[
            linear("radius", 0.1, 0.9, Unit::Spacing),
            logarithmic("gamma", 0.3, 2.0, Unit::One),
            linear("saturation", 1.0, 4.0, Unit::One),
        ],
    ),
    either("cluster", &[linear("pull", 0.0, 0.95, Unit::One)]),
];

/// Any other model is tested with the parameters that it is given.
static AS_GIVEN: Family = either("", &[]);

impl Family {
    pub fn of(model: &Model) -> &'static Self {
        FAMILIES
            .iter()
            .find(|family| family.name == model.name())
            .unwrap_or(&AS_GIVEN)
    }
}
