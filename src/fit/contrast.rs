//! The distance between two curves: formula (27) of Gontier et al. (2022), divided by its range.

/// The two exponents of the contrast.
#[derive(Clone, Copy, Debug)]
pub(super) struct Contrast {
    /// Each curve is raised to this power first: the paper's p.
    pub power: f64,
    /// The power of their difference: the paper's q.
    pub norm: f64,
}

impl Contrast {
    pub fn raise(self, curve: &[f64]) -> Vec<f64> {
        // An interpolated curve can dip below 0. NaN stays NaN.
        let raise = |&value: &f64| {
            if value < 0.0 {
                0.0
            } else {
                libm::pow(value, self.power)
            }
        };
        curve.iter().map(raise).collect()
    }

    /// The mean over the radii at which both raised curves are defined; infinite if there is none.
    pub fn between_raised(self, first: &[f64], second: &[f64]) -> f64 {
        let mut sum = 0.0;
        let mut count = 0.0;
        let gaps = first.iter().zip(second).map(|(a, b)| (a - b).abs());
        for gap in gaps.filter(|gap| !gap.is_nan()) {
            sum += if self.norm == 2.0 {
                gap * gap
            } else {
                libm::pow(gap, self.norm)
            };
            count += 1.0;
        }
        if count > 0.0 {
            sum / count
        } else {
            f64::INFINITY
        }
    }

    pub fn between(self, first: &[f64], second: &[f64]) -> f64 {
        self.between_raised(&self.raise(first), &self.raise(second))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_contrast_is_the_mean_power_of_the_gap_where_both_are_defined() {
        let contrast = Contrast {
            power: 0.5,
            norm: 3.0,
        };
        assert_eq!(
            contrast.between(&[9.0, 4.0, f64::NAN], &[1.0, 9.0, 1.0]),
            4.5
        );
    }
}
