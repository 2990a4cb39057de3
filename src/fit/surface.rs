//! A family's summary function over its whole parameter range, and the search for least contrast.
//!
//! The function is computed once on a grid of parameters and interpolated. That smooths simulated
//! curves, and makes the refits of the bootstrap nearly free.

use crate::base::error::Result;
use crate::base::parallel;

/// Starting points of the search along each axis.
const STARTS: usize = 25;
/// The search ends at this step, in units of an axis's range.
const PRECISION: f64 = 1e-4;

/// The distance between two curves, formula (27) of Gontier et al. (2022) divided by its range.
#[derive(Clone, Copy, Debug)]
pub(super) struct Contrast {
    /// Each curve is raised to this power first: the paper's p.
    pub power: f64,
    /// The power of their difference: the paper's q.
    pub norm: f64,
}

impl Contrast {
    pub fn raise(self, curve: &[f64]) -> Vec<f64> {
        curve
            .iter()
            .map(|&value| {
                if value < 0.0 {
                    0.0
                } else {
                    libm::pow(value, self.power)
                }
            })
            .collect()
    }

    /// The mean over the radii at which both raised curves are defined; infinite if there is none.
    pub fn between_raised(self, first: &[f64], second: &[f64]) -> f64 {
        let mut sum = 0.0;
        let mut count = 0.0;
        for gap in first
            .iter()
            .zip(second)
            .map(|(a, b)| (a - b).abs())
            .filter(|gap| !gap.is_nan())
        {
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

/// Raised curves at the nodes of a regular grid over the unit cube.
pub(super) struct Surface {
    axes: usize,
    nodes: usize,
    curves: Vec<Vec<f64>>,
    contrast: Contrast,
}

/// The nodes of a grid over the unit cube, with the first axis running fastest.
pub(super) fn grid(axes: usize, nodes: usize) -> Vec<Vec<f64>> {
    let coordinate = |index: usize, axis: usize| (index / nodes.pow(axis as u32) % nodes) as f64;
    (0..nodes.pow(axes as u32))
        .map(|index| {
            (0..axes)
                .map(|axis| coordinate(index, axis) / (nodes - 1) as f64)
                .collect()
        })
        .collect()
}

impl Surface {
    /// `curves` belong to `grid(axes, nodes)`, with at least four nodes an axis.
    pub fn new(axes: usize, nodes: usize, curves: &[Vec<f64>], contrast: Contrast) -> Self {
        let curves = curves.iter().map(|curve| contrast.raise(curve)).collect();
        Self {
            axes,
            nodes,
            curves,
            contrast,
        }
    }

    /// Cubic interpolation through the four nearest nodes of each axis.
    fn curve_at(&self, place: &[f64]) -> Vec<f64> {
        let stencils: Vec<(usize, [f64; 4])> = place.iter().map(|&at| self.stencil(at)).collect();
        let mut curve = vec![0.0; self.curves[0].len()];
        for corner in 0..1usize << (2 * self.axes) {
            let mut node = 0;
            let mut weight = 1.0;
            for (axis, (first, weights)) in stencils.iter().enumerate().rev() {
                let step = corner >> (2 * axis) & 3;
                node = node * self.nodes + first + step;
                weight *= weights[step];
            }
            for (sum, value) in curve.iter_mut().zip(&self.curves[node]) {
                *sum += weight * value;
            }
        }
        curve
    }

    fn stencil(&self, at: f64) -> (usize, [f64; 4]) {
        let position = at * (self.nodes - 1) as f64;
        let first = (position as usize).saturating_sub(1).min(self.nodes - 4);
        let [a, b, c, d] = [0.0, 1.0, 2.0, 3.0].map(|node| position - first as f64 - node);
        (
            first,
            [
                -b * c * d / 6.0,
                a * c * d / 2.0,
                -a * b * d / 2.0,
                a * b * c / 6.0,
            ],
        )
    }

    /// For each of `observed`, the place in the unit cube whose curve is nearest to it.
    pub fn nearest(&self, observed: &[Vec<f64>]) -> Result<Vec<Vec<f64>>> {
        let per_axis = if self.axes > 2 { self.nodes } else { STARTS };
        let starts: Vec<(Vec<f64>, Vec<f64>)> = grid(self.axes, per_axis)
            .into_iter()
            .map(|place| (self.curve_at(&place), place))
            .collect();
        let search = |curve: &Vec<f64>| {
            let target = self.contrast.raise(curve);
            let mut best = (f64::INFINITY, &starts[0].1);
            for (curve, place) in &starts {
                let contrast = self.contrast.between_raised(curve, &target);
                if contrast < best.0 {
                    best = (contrast, place);
                }
            }
            self.descend(&target, best.1.clone(), best.0, 0.5 / (per_axis - 1) as f64)
        };
        let nanoseconds = 200.0 * (observed.len() * starts.len()) as f64;
        parallel::map(observed.iter(), nanoseconds, |curve| Ok(search(curve)))
    }

    /// Moves to the best of the neighbors, diagonal ones included, halving the step when none is better.
    fn descend(
        &self,
        target: &[f64],
        mut place: Vec<f64>,
        mut least: f64,
        mut step: f64,
    ) -> Vec<f64> {
        // A long flat valley would otherwise be followed for no gain that the data could show.
        const MOST_MOVES: usize = 60;
        let directions = grid(self.axes, 3);
        for _ in 0..MOST_MOVES {
            let from = place.clone();
            for direction in &directions {
                let moved =
                    |(at, way): (&f64, &f64)| (at + (2.0 * way - 1.0) * step).clamp(0.0, 1.0);
                let trial: Vec<f64> = from.iter().zip(direction).map(moved).collect();
                let contrast = self.contrast.between_raised(&self.curve_at(&trial), target);
                if contrast < least {
                    (least, place) = (contrast, trial);
                }
            }
            if place == from {
                step /= 2.0;
                if step < PRECISION {
                    break;
                }
            }
        }
        place
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn curve(place: &[f64]) -> Vec<f64> {
        (0..20)
            .map(|k| f64::from(k) / 10.0)
            .map(|r| libm::exp(-place[0] * r) + place[1] * r * r)
            .collect()
    }

    #[test]
    fn the_search_recovers_parameters_between_nodes_and_stops_at_bounds() {
        let curves: Vec<_> = grid(2, 9).iter().map(|place| curve(place)).collect();
        for (power, norm) in [(1.0, 2.0), (2.0, 3.0)] {
            let surface = Surface::new(2, 9, &curves, Contrast { power, norm });
            let found = surface
                .nearest(&[curve(&[0.337, 0.712]), curve(&[0.5, 1.5])])
                .unwrap();
            assert!(
                (found[0][0] - 0.337).abs() < 5e-3 && (found[0][1] - 0.712).abs() < 5e-3,
                "{found:?}"
            );
            assert_eq!(found[1][1], 1.0);
        }
    }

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
