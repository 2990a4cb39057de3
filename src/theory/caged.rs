//! One node that takes Voronoi steps between fixed neighbors at ±1/2 (Haenggi, "The Stable Point
//! Process and its Applications to Wireless Networks", section IV-B).
//!
//! A step maps x to (x + U)/2 with U uniform on ±1/2. From 0, n steps give the law H_n; from
//! anywhere, they tend to H.

use super::formula::{Curve, Formula, QuantityInfo};
use super::parameters::AT;
use crate::base::error::Result;
use crate::base::settings::{Parameter, Reader};

/// Each step halves the distance to H, so that after this many it is below rounding.
const LIMIT_STEPS: usize = 60;

const PARAMETERS: &[Parameter] = &[
    Parameter::integer("steps", 1, 1_000_000, "the n of H_n; converge gives H")
        .or_words(&["converge"])
        .with_default("converge"),
    Parameter::real("start", -0.5, 0.5, "where the node starts")
        .or_words(&["uniform"])
        .with_default("0"),
    AT,
];

pub(super) const DENSITY: QuantityInfo = QuantityInfo {
    name: "caged_density",
    description: "the density of a node after Voronoi steps between neighbors at -1/2 and 1/2: H_n and H",
    example: "caged_density:steps=2,at=0.25",
    parameters: PARAMETERS,
    formula: Formula::Curve("position", |reader| curve(reader, 0)),
};

pub(super) const DISTRIBUTION: QuantityInfo = QuantityInfo {
    name: "caged_distribution",
    description: "the probability that this node lies at or below a position",
    example: "caged_distribution:at=-0.25",
    parameters: PARAMETERS,
    formula: Formula::Curve("position", |reader| curve(reader, 1)),
};

/// The density, integrated `order` times: 0 gives the density, and 1 the distribution.
fn curve(reader: &Reader, order: usize) -> Result<Curve> {
    let steps = reader
        .optional("steps")
        .map_or(usize::MAX, |steps| steps as usize);
    let start = reader.optional("start");
    let law = Law::new(steps.min(LIMIT_STEPS), start.is_none());
    // A fixed start only shifts the law.
    let shift = start.unwrap_or(0.0) * libm::exp2(-(steps as f64));
    let at = move |position: f64| {
        Ok(match position - shift {
            x if x >= 0.5 => order as f64,
            x => law.integral(law.moments.len() - 1, order, x),
        })
    };
    Ok(Curve {
        at: Box::new(at),
        arguments: Curve::evenly(-0.5, 0.5),
    })
}

/// A symmetric law, which is exactly piecewise polynomial.
struct Law {
    uniform_start: bool,
    /// E[Xʲ] / j! after each number of steps.
    moments: Vec<Vec<f64>>,
}

/// xⁿ / n!
fn scaled_power(x: f64, power: usize) -> f64 {
    (1..=power).fold(1.0, |product, factor| product * x / factor as f64)
}

impl Law {
    fn new(steps: usize, uniform_start: bool) -> Self {
        let powers = 0..=steps + 1;
        let of_uniform = |power: usize| {
            if power % 2 == 1 {
                0.0
            } else {
                2.0 * scaled_power(0.5, power + 1)
            }
        };
        let uniform: Vec<_> = powers.clone().map(of_uniform).collect();
        let mut moments = vec![if uniform_start {
            uniform.clone()
        } else {
            powers.clone().map(|power| f64::from(power == 0)).collect()
        }];
        // Scaled by the factorials, the moments of a sum are the convolution of those of its terms.
        for step in 0..steps {
            let of_sum = |power: usize| {
                (0..=power)
                    .map(|part| moments[step][part] * uniform[power - part])
                    .sum::<f64>()
            };
            moments.push(
                powers
                    .clone()
                    .map(|power| libm::ldexp(of_sum(power), -(power as i32)))
                    .collect(),
            );
        }
        Self {
            uniform_start,
            moments,
        }
    }

    /// The density after `steps` steps, integrated `order` times from the left up to `x`.
    fn integral(&self, steps: usize, order: usize, x: f64) -> f64 {
        if x > 0.0 {
            // By symmetry: the whole mass gives a polynomial in the moments, less the part beyond x.
            let whole: f64 = (0..order)
                .map(|power| self.moments[steps][power] * scaled_power(x, order - 1 - power))
                .sum();
            let beyond = self.integral(steps, order, -x);
            return if order % 2 == 1 {
                whole - beyond
            } else {
                whole + beyond
            };
        }
        match steps {
            _ if x <= -0.5 => 0.0,
            0 if self.uniform_start => scaled_power(x + 0.5, order),
            0 => 0.0,
            // The paper's (5), integrated.
            _ => libm::ldexp(
                self.integral(steps - 1, order + 1, 2.0 * x + 0.5),
                1 - order as i32,
            ),
        }
    }
}
