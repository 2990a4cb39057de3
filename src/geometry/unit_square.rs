//! The map from a window in the plane to the unit square that keeps shares of area (Rosenblatt 1952).
//!
//! A point's second coordinate is the fraction of the window's area that lies below it. Its first is
//! the fraction of the window's horizontal chord through it that lies to its left; where holes and
//! bays cut the chord into pieces, they are laid end to end. A uniform point of the window becomes a
//! uniform point of the square, and for a box the map only scales each axis.

use std::f64::consts::PI;

use super::sides::{Point, Side, SideIndex};
use crate::base::error::Result;
use crate::base::memory;
use crate::base::special::bisect;

/// `part` of `part + rest`. A chord at the very top or bottom has no length, and only a middle.
fn fraction(part: f64, rest: f64) -> f64 {
    if part + rest > 0.0 {
        (part / (part + rest)).clamp(0.0, 1.0)
    } else {
        0.5
    }
}

fn half_chord(y: f64) -> f64 {
    ((1.0 - y) * (1.0 + y)).sqrt()
}

/// The fraction of the disc of radius 1 around the origin that lies below `y`.
fn disc_below(y: f64) -> f64 {
    ((libm::acos(-y) + y * half_chord(y)) / PI).clamp(0.0, 1.0)
}

/// For the disc of radius 1 around the origin.
pub(super) fn disc_to_unit([x, y]: Point) -> Point {
    let y = y.clamp(-1.0, 1.0);
    [
        fraction(half_chord(y) + x, half_chord(y) - x),
        disc_below(y),
    ]
}

/// The inverse of [`disc_to_unit`].
pub(super) fn disc_from_unit([across, below]: Point) -> Point {
    let y = bisect(0.0, 2.0, |height| disc_below(height - 1.0) >= below) - 1.0;
    [(2.0 * across - 1.0) * half_chord(y), y]
}

/// The map for a polygon. Every call takes the index of the sides that it was made from.
#[derive(Debug, PartialEq)]
pub(super) struct PolygonMap {
    /// The area below each band of the index, and then the whole area.
    below: Vec<f64>,
}

impl PolygonMap {
    pub fn new(sides: &SideIndex) -> Result<Self> {
        let mut below = memory::zeros(sides.band_count() + 1)?;
        for band in 0..sides.band_count() {
            below[band + 1] = below[band] + area_in_band(sides, band, sides.band_bottom(band + 1));
        }
        Ok(Self { below })
    }

    fn fraction_below(&self, sides: &SideIndex, y: f64) -> f64 {
        let band = sides.band(y);
        let area = self.below[band] + area_in_band(sides, band, y);
        (area / self.below[sides.band_count()]).clamp(0.0, 1.0)
    }

    pub fn to_unit(&self, sides: &SideIndex, [x, y]: Point) -> Point {
        // Each piece of the chord starts at a falling side and ends at a rising one.
        let mut left = 0.0;
        let mut right = 0.0;
        for side in crossing(sides, y) {
            let offset = x_at(side, y, x);
            left += direction(side) * offset.min(0.0);
            right += direction(side) * offset.max(0.0);
        }
        [fraction(left, right), self.fraction_below(sides, y)]
    }

    /// The inverse of [`to_unit`](Self::to_unit).
    pub fn place(&self, sides: &SideIndex, [across, below]: Point) -> Point {
        let bounds = sides.bounds();
        let is_reached = |height| self.fraction_below(sides, bounds.lower[1] + height) >= below;
        let y = bounds.lower[1] + bisect(0.0, bounds.sides()[1], is_reached);
        let mut ends: Vec<f64> = crossing(sides, y).map(|side| x_at(side, y, 0.0)).collect();
        ends.sort_by(f64::total_cmp);
        let pieces = ends.as_chunks::<2>().0;
        let mut rest = across * pieces.iter().map(|[from, to]| to - from).sum::<f64>();
        for &[from, to] in pieces {
            if rest <= to - from {
                return [from + rest, y];
            }
            rest -= to - from;
        }
        [ends.last().copied().unwrap_or(bounds.lower[0]), y]
    }
}

/// 1 for a rising side, which has the inside at lower x, and −1 for a falling one.
fn direction(side: &Side) -> f64 {
    (side.to[1] - side.from[1]).signum()
}

/// Where a side that is not level passes the height `y`, measured from the x of `origin`.
fn x_at(side: &Side, y: f64, origin: f64) -> f64 {
    let fraction = (y - side.from[1]) / (side.to[1] - side.from[1]);
    (side.from[0] - origin) + fraction * (side.to[0] - side.from[0])
}

/// The sides that cross the line just above `y`; at the top of the polygon, just below.
fn crossing(sides: &SideIndex, y: f64) -> impl Iterator<Item = &Side> {
    let y = y.min(sides.bounds().upper[1].next_down());
    let crosses = move |side: &&Side| (side.from[1] > y) != (side.to[1] > y);
    sides.at_height(y).iter().filter(crosses)
}

/// The polygon's area from the bottom of a band up to `top`: the integral of x dy along its sides.
fn area_in_band(sides: &SideIndex, band: usize, top: f64) -> f64 {
    let bottom = sides.band_bottom(band);
    let origin = sides.bounds().lower[0];
    let mut area = 0.0;
    for side in sides.in_band(band) {
        let low = side.from[1].min(side.to[1]).max(bottom);
        let high = side.from[1].max(side.to[1]).min(top);
        if low < high {
            let mean_x = (x_at(side, low, origin) + x_at(side, high, origin)) / 2.0;
            area += direction(side) * mean_x * (high - low);
        }
    }
    area
}

#[cfg(test)]
mod tests {
    use crate::base::random::Rng;
    use crate::geometry::{Window, distance_squared};

    const WINDOWS: [&str; 3] = [
        "disc:x=650000,y=-3,radius=7",
        "polygon:0 0,9 1,4 3,8 9,1 7;1 1,3 2,2 5",
        "polygon:0 0,9 0,9 6,0 6;1 1,8 1,4 5;polygon:3 2,5 2,4 4;polygon:2 8,5 9,1 12",
    ];

    #[test]
    fn uniform_points_fill_the_square_evenly() {
        const CELLS: usize = 10;
        const PER_CELL: usize = 2000;
        for text in WINDOWS {
            let window: Window = text.parse().unwrap();
            let mut rng = Rng::derive(1, 0);
            let mut counts = [0.0; CELLS * CELLS];
            for _ in 0..PER_CELL * counts.len() {
                let unit = window.to_unit(window.sample(&mut rng));
                let [column, row] = unit.map(|x| (x * CELLS as f64) as usize);
                counts[row * CELLS + column] += 1.0;
            }
            let expected = PER_CELL as f64;
            let terms = counts.map(|count| (count - expected) * (count - expected) / expected);
            // The 99.9% point of chi-squared with 99 degrees of freedom.
            assert!(terms.iter().sum::<f64>() < 148.2, "{text}");
        }
    }

    #[test]
    fn the_way_back_ends_where_the_point_was() {
        for text in WINDOWS {
            let window: Window = text.parse().unwrap();
            let mut rng = Rng::derive(2, 0);
            for _ in 0..1000 {
                let point = window.sample(&mut rng);
                let back = window.place(window.to_unit(point)).unwrap();
                assert!(distance_squared(point, back) < 1e-16, "{text}: {point:?}");
            }
        }
    }
}
