//! Rings of vertices as files give them, before they are checked as a window.

use crate::base::error::{Error, Result};
use crate::base::memory;

/// The outer ring of a polygon, then its holes.
pub(super) type Rings = Vec<Vec<[f64; 2]>>;

/// The lower and the upper corner around some points.
pub(super) fn bounds<'a>(points: impl IntoIterator<Item = &'a [f64; 2]>) -> [[f64; 2]; 2] {
    let widen = |[lower, upper]: [[f64; 2]; 2], [x, y]: &[f64; 2]| {
        [
            [lower[0].min(*x), lower[1].min(*y)],
            [upper[0].max(*x), upper[1].max(*y)],
        ]
    };
    points.into_iter().fold([[f64::NAN; 2]; 2], widen)
}

fn sides(ring: &[[f64; 2]]) -> impl Iterator<Item = (&[f64; 2], &[f64; 2])> {
    ring.iter().zip(ring.iter().cycle().skip(1))
}

/// A ring's area, from the trapezoids under its sides. It is negative if the ring runs clockwise.
pub(super) fn signed_area(ring: &[[f64; 2]]) -> f64 {
    let trapezoid = |(from, to): (&[f64; 2], &[f64; 2])| {
        (from[0] - to[0]) * ((from[1] + to[1]) / 2.0 - ring[0][1])
    };
    sides(ring).map(trapezoid).sum()
}

/// Sorts loose rings into polygons by what lies in what, as files often have their order and sense wrong.
pub(super) fn nest(mut rings: Rings) -> Result<Vec<Rings>> {
    /// Each pair of rings is compared, and a side counts as much as a pair.
    const WORK: usize = 1_000_000_000;
    rings.retain(|ring| ring.len() > 2);
    rings.sort_by_cached_key(|ring| std::cmp::Reverse(signed_area(ring).abs().to_bits()));
    let extents = memory::collect(rings.iter().map(bounds))?;
    let mut work = rings.len() * rings.len() / 2;
    // For each ring, its polygon, and whether it is a hole in it.
    let mut places: Vec<(usize, bool)> = Vec::new();
    let mut count = 0;
    for (number, ring) in rings.iter().enumerate() {
        if work > WORK {
            return Err(Error::limit(
                "a feature has rings beyond the limit. Simplify it",
            ));
        }
        // A hole may touch its outer ring, so most of three vertices decide.
        let probes = [0, 1, 2].map(|third| ring[third * (ring.len() - 1) / 3]);
        let holds = |&other: &usize| {
            let [lower, upper] = extents[other];
            let is_within = (0..2).all(|axis| {
                lower[axis] <= extents[number][0][axis] && extents[number][1][axis] <= upper[axis]
            });
            work += if is_within { rings[other].len() } else { 0 };
            is_within
                && probes
                    .iter()
                    .filter(|probe| encloses(&rings[other], probe))
                    .count()
                    > 1
        };
        places.push(
            match (0..number).rev().find(holds).map(|parent| places[parent]) {
                Some((polygon, false)) => (polygon, true),
                _ => (count, false),
            },
        );
        count += usize::from(!places[number].1);
    }
    let mut polygons = memory::filled(count, Vec::new())?;
    rings
        .into_iter()
        .zip(places)
        .for_each(|(ring, (polygon, _))| polygons[polygon].push(ring));
    Ok(polygons)
}

/// By the number of sides that lie east of the point.
fn encloses(ring: &[[f64; 2]], &[x, y]: &[f64; 2]) -> bool {
    let is_east = |(a, b): &(&[f64; 2], &[f64; 2])| {
        (a[1] > y) != (b[1] > y) && x < a[0] + (b[0] - a[0]) * (y - a[1]) / (b[1] - a[1])
    };
    sides(ring).filter(is_east).count() % 2 == 1
}
