//! Ripley's isotropic edge weight: one over the fraction of a sphere that lies inside the window.

use std::array::from_fn;
use std::f64::consts::{FRAC_PI_2, PI, TAU};

use super::outline::Outline;
use crate::base::simd::{LANES, Lanes, dispatch};
use crate::geometry::{Shape, Window};

/// The cap on an edge weight, as in spatstat: one pair across the whole window would otherwise
/// outweigh all others.
pub(super) const GREATEST_WEIGHT: f64 = 100.0;

/// Chebyshev interpolant of `acos(1 - u) / (π √u)` on [0, 1], in powers of `u - 1/2`.
const ARC_COSINE: [f64; 18] = [
    0.47140452079103173,
    0.04839334669808598,
    0.014042957867695697,
    0.005472729525347202,
    0.002455081377294605,
    0.0011959539511801314,
    0.0006149678510405209,
    0.00032853801628658364,
    0.00018058013156920793,
    0.00010145950229567546,
    5.7980301720306214e-05,
    3.3618628989984245e-05,
    1.9932444615733402e-05,
    1.184784327961097e-05,
    6.280007073655724e-06,
    3.706775896716863e-06,
    3.9596430724486705e-06,
    2.484745346009731e-06,
];

/// The fraction of a circle beyond a line, `acos(gap / radius) / π`, to 2e-16.
#[inline(always)]
fn fraction_beyond<V: Lanes>(gap: f64, radius: V) -> V {
    let zero = V::splat(0.0);
    let depth = ((radius - V::splat(gap)) / radius).max(zero);
    let t = depth - V::splat(0.5);
    // Horner's rule on the even and the odd powers apart, as two chains that run side by side.
    let mut even = zero;
    let mut odd = zero;
    for pair in ARC_COSINE.chunks_exact(2).rev() {
        even = even * (t * t) + V::splat(pair[0]);
        odd = odd * (t * t) + V::splat(pair[1]);
    }
    depth.sqrt() * (even + t * odd)
}

/// The weight of a sphere of which this fraction is inside.
#[inline(always)]
fn weight(inside: f64) -> f64 {
    1.0 / if inside > 1.0 / GREATEST_WEIGHT {
        inside
    } else {
        1.0 / GREATEST_WEIGHT
    }
}

/// The window, prepared for weights.
pub(super) enum Isotropic<'a> {
    Box { lower: &'a [f64], upper: &'a [f64] },
    Disc { center: [f64; 2], radius: f64 },
    Polygon(Outline),
}

impl<'a> Isotropic<'a> {
    pub fn new(window: &'a Window) -> Self {
        match window.shape() {
            Shape::Box => Self::Box {
                lower: window.lower(),
                upper: window.upper(),
            },
            Shape::Disc { center, radius } => Self::Disc { center, radius },
            Shape::Polygon(rings) => Self::Polygon(Outline::new(rings)),
        }
    }

    /// The weights of the spheres about `center` with the `squared` radii, none above `reach`.
    pub fn weigh(&self, center: &[f64], reach: f64, squared: &[f64], weights: &mut [f64]) {
        let spheres = weights
            .iter_mut()
            .zip(squared.iter().map(|squared| squared.sqrt()));
        match self {
            Self::Box { lower, upper } => {
                // For each axis, the distances to the two walls.
                let mut gaps = [[f64::INFINITY; 2]; 3];
                for (axis, &at) in center.iter().enumerate() {
                    gaps[axis] = [at - lower[axis], upper[axis] - at];
                }
                let mut near = gaps.as_flattened().iter().filter(|&&gap| gap < reach);
                match (center.len(), near.next(), near.next()) {
                    (_, None, _) => weights.fill(1.0),
                    (2, Some(&gap), None) => {
                        dispatch!(V => beside_wall::<V>(gap, squared, weights))
                    }
                    (2, ..) => dispatch!(V => in_rectangle::<V>(&gaps, squared, weights)),
                    (1, ..) => spheres
                        .for_each(|(out, radius)| *out = weight(inside_segment(gaps[0], radius))),
                    _ => spheres
                        .for_each(|(out, radius)| *out = weight(inside_cuboid(&gaps, radius))),
                }
            }
            Self::Disc {
                center: middle,
                radius: rim,
            } => {
                let offset = libm::hypot(center[0] - middle[0], center[1] - middle[1]);
                spheres.for_each(|(out, radius)| *out = weight(inside_disc(*rim, offset, radius)));
            }
            Self::Polygon(outline) => {
                let near_sides = NearSides::new(outline, center, reach);
                spheres.for_each(|(out, radius)| *out = weight(near_sides.inside(radius)));
            }
        }
    }
}

/// The weights of circles that reach only one wall.
#[inline(always)]
fn beside_wall<V: Lanes>(gap: f64, squared: &[f64], weights: &mut [f64]) {
    in_vectors::<V>(
        squared,
        weights,
        #[inline(always)]
        |radius| V::splat(1.0) - fraction_beyond(gap, radius),
    );
}

#[inline(always)]
fn in_rectangle<V: Lanes>(gaps: &[[f64; 2]; 3], squared: &[f64], weights: &mut [f64]) {
    in_vectors::<V>(
        squared,
        weights,
        #[inline(always)]
        |radius| inside_rectangle(gaps, radius),
    );
}

/// Fills `weights` from the fraction that is `inside` at each root of `squared`.
#[inline(always)]
fn in_vectors<V: Lanes>(squared: &[f64], weights: &mut [f64], inside: impl Fn(V) -> V) {
    for (out, squared) in weights.chunks_mut(LANES).zip(squared.chunks(LANES)) {
        let lanes = match squared.first_chunk() {
            Some(&whole) => whole,
            None => from_fn(|lane| squared[lane.min(squared.len() - 1)]),
        };
        let inside = inside(V::from_array(lanes).sqrt()).max(V::splat(1.0 / GREATEST_WEIGHT));
        let lanes = (V::splat(1.0) / inside).to_array();
        match out.first_chunk_mut() {
            Some(whole) => *whole = lanes,
            None => out.copy_from_slice(&lanes[..out.len()]),
        }
    }
}

/// On a line, a sphere is two points.
fn inside_segment(gaps: [f64; 2], radius: f64) -> f64 {
    // The neighbor itself is inside, whatever rounding says.
    if radius <= gaps[0].min(gaps[1]) {
        1.0
    } else {
        0.5
    }
}

/// Each quarter of the circle loses what lies beyond its two sides, and at most all of itself.
#[inline(always)]
fn inside_rectangle<V: Lanes>(gaps: &[[f64; 2]; 3], radius: V) -> V {
    let left = fraction_beyond(gaps[0][0], radius);
    let right = fraction_beyond(gaps[0][1], radius);
    let down = fraction_beyond(gaps[1][0], radius);
    let up = fraction_beyond(gaps[1][1], radius);
    let mut inside = V::splat(0.0);
    for lost in [left + down, left + up, right + down, right + up] {
        inside = inside + (V::splat(0.25) - V::splat(0.5) * lost).max(V::splat(0.0));
    }
    inside
}

/// Inclusion and exclusion over the faces, edges and corners of the box.
fn inside_cuboid(gaps: &[[f64; 2]; 3], radius: f64) -> f64 {
    if radius == 0.0 {
        return 1.0;
    }
    let cut = gaps.map(|sides| sides.map(|gap| gap / radius));
    let mut outside = 0.0;
    for axis in 0..3 {
        for a in cut[axis].into_iter().filter(|&a| a < 1.0) {
            outside += (1.0 - a) / 2.0;
            for b in cut[(axis + 1) % 3] {
                outside -= 2.0 * beyond_corner(a, b, 0.0);
                if axis == 0 {
                    outside += beyond_corner(a, b, cut[2][0]) + beyond_corner(a, b, cut[2][1]);
                }
            }
        }
    }
    1.0 - outside
}

/// The fraction of the unit sphere with x > a, y > b and z > c, by the Gauss-Bonnet theorem.
fn beyond_corner(a: f64, b: f64, c: f64) -> f64 {
    if a * a + b * b + c * c >= 1.0 {
        return 0.0;
    }
    let side = |a: f64, b: f64, c: f64| {
        let past_b = (1.0 - a * a - b * b).sqrt();
        let past_c = (1.0 - a * a - c * c).max(0.0).sqrt();
        let arc = libm::atan2(past_b, b) + libm::atan2(past_c, c) - FRAC_PI_2;
        libm::atan2(past_b, a * b) - a * arc
    };
    let area = side(a, b, c) + side(b, c, a) + side(c, a, b) - PI;
    area.max(0.0) / (4.0 * PI)
}

/// By the law of cosines, for a circle whose center lies `offset` from that of the disc.
fn inside_disc(rim: f64, offset: f64, radius: f64) -> f64 {
    if radius == 0.0 || radius + offset <= rim {
        return 1.0;
    }
    let cosine = ((offset - rim) * (offset + rim) + radius * radius) / (2.0 * offset * radius);
    libm::acos(cosine.clamp(-1.0, 1.0)) / PI
}

/// An edge of a polygon as seen from a point: at `height` from it, and from `start` to `end`
/// along its line. The height is positive when the point lies on the inner side.
struct SeenSide {
    height: f64,
    start: f64,
    end: f64,
}

impl SeenSide {
    /// The signed angle under which the part of the edge within `radius` appears.
    fn angle_within(&self, radius: f64) -> f64 {
        if self.height == 0.0 || self.height.abs() >= radius {
            return 0.0;
        }
        let half = ((radius - self.height) * (radius + self.height)).sqrt();
        let start = self.start.max(-half);
        let end = self.end.min(half);
        if start >= end {
            return 0.0;
        }
        libm::atan2(
            self.height * (end - start),
            self.height * self.height + start * end,
        )
    }
}

/// The edges near a point. The angle of the circle that is inside the polygon is the angle under
/// which the whole outline appears, less that of its parts within the circle.
struct NearSides {
    near: Vec<SeenSide>,
    whole_angle: f64,
}

impl NearSides {
    fn new(outline: &Outline, center: &[f64], reach: f64) -> Self {
        let seen = outline.edges().iter().map(|[from, to]| {
            let a = [from[0] - center[0], from[1] - center[1]];
            let b = [to[0] - center[0], to[1] - center[1]];
            let along = [to[0] - from[0], to[1] - from[1]];
            let length = (along[0] * along[0] + along[1] * along[1]).sqrt();
            let project = |point: [f64; 2]| (point[0] * along[0] + point[1] * along[1]) / length;
            SeenSide {
                height: (a[0] * b[1] - a[1] * b[0]) / length,
                start: project(a),
                end: project(b),
            }
        });
        let within = |edge: &SeenSide, radius: f64| {
            let aside = edge.start.max(-edge.end).max(0.0);
            edge.height * edge.height + aside * aside < radius * radius
        };
        let near: Vec<SeenSide> = seen.clone().filter(|edge| within(edge, reach)).collect();
        // On the outline itself, rounding decides the side, and the sum has to follow it.
        let on_outline = near
            .iter()
            .any(|edge| within(edge, 1e-6 * (edge.end - edge.start)));
        let whole_angle = if on_outline {
            seen.map(|edge| edge.angle_within(f64::INFINITY)).sum()
        } else {
            TAU
        };
        Self { near, whole_angle }
    }

    fn inside(&self, radius: f64) -> f64 {
        if radius == 0.0 {
            return 1.0;
        }
        (self.whole_angle
            - self
                .near
                .iter()
                .map(|edge| edge.angle_within(radius))
                .sum::<f64>())
            / TAU
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::simd::Portable;

    #[test]
    fn the_polynomial_is_the_arc_cosine() {
        let fraction_beyond =
            |gap, radius| fraction_beyond(gap, Portable::splat(radius)).to_array()[0];
        for gap in (0..=1024).map(|step| f64::from(step) / 1024.0) {
            assert!((fraction_beyond(gap, 1.0) - libm::acos(gap) / PI).abs() < 5e-16);
        }
        assert_eq!(fraction_beyond(2.0, 1.0), 0.0);
        assert_eq!(fraction_beyond(0.0, 0.0), 0.0);
    }
}
