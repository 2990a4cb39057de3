//! Estimates of the window from the points that were observed in it (Ripley and Rasson 1977).

use std::array::from_fn;

use super::coords::check_coords;
use super::sides::{Point, Ring, sides_of, signed_area, turn};
use super::window::RESOLUTION;
use super::{Bounds, Window, by_dimension};
use crate::base::error::{Error, Result};
use crate::base::memory;

/// The most that a hull is enlarged, as in spatstat. The rule itself has no bound when all points
/// are vertices.
const GREATEST_ENLARGEMENT: f64 = 2.0;

impl Window {
    /// Estimates the box from which points were drawn (Ripley and Rasson 1977).
    ///
    /// That is their bounding box, widened on each side by 1 / (count − 1) of its length. Along an axis
    /// on which they do not differ, it is as long as along the longest.
    pub fn around(coords: &[f64], dimension: usize) -> Result<Self> {
        check_coords(coords, dimension)?;
        by_dimension!(dimension, D => widened_box::<D>(coords.as_chunks().0))
    }

    /// Estimates the convex region from which points were drawn (Ripley and Rasson 1977).
    ///
    /// That is their convex hull, enlarged about its centroid by 1 / √(1 − m/n) where m of the n points
    /// are its vertices, and at most doubled. No point lies on its boundary. On a line it is
    /// [`around`](Self::around); there is none in 3D.
    ///
    /// ```
    /// let sites = [0.0, 0.0, 9.0, 0.0, 0.0, 9.0, 2.0, 2.0, 3.0, 1.0, 1.0, 3.0];
    /// let hull = inhomog::Window::hull(&sites, 2)?;
    /// assert!(hull.contains(&[-0.5, -0.5]) && !hull.contains(&[9.0, 9.0]));
    /// # Ok::<(), inhomog::Error>(())
    /// ```
    pub fn hull(coords: &[f64], dimension: usize) -> Result<Self> {
        check_coords(coords, dimension)?;
        match dimension {
            1 => Self::around(coords, dimension),
            2 => widened_hull(coords.as_chunks().0),
            _ => Err(Error::unsupported(
                "window: a hull is for points in the plane, and these have 3 coordinates. Give a box",
            )),
        }
    }
}

fn widened_box<const D: usize>(points: &[[f64; D]]) -> Result<Window> {
    let tight = Bounds::around(points.iter().copied());
    let longest = tight.sides().into_iter().fold(0.0, f64::max);
    if longest == 0.0 {
        return Err(Error::invalid(
            "window: it cannot be estimated from fewer than two distinct points. Give one",
        ));
    }
    let margins = tight.sides().map(|side| {
        if side < RESOLUTION * longest {
            longest / 2.0
        } else {
            side / (points.len() - 1) as f64
        }
    });
    let lower: [f64; D] = from_fn(|axis| tight.lower[axis] - margins[axis]);
    let upper: [f64; D] = from_fn(|axis| tight.upper[axis] + margins[axis]);
    Window::new_box(&lower, &upper)
}

fn widened_hull(points: &[Point]) -> Result<Window> {
    /// A hull with less of the square on its diagonal is a line, to rounding.
    const LEAST_FILL: f64 = 1e-6;
    let hull = convex_hull(points)?;
    let diagonal = Bounds::around(hull.iter().copied()).diagonal();
    if hull.len() < 3 || signed_area(&hull) <= LEAST_FILL * diagonal * diagonal {
        return Err(Error::invalid(
            "window: a hull needs at least three points that do not lie on one line. Give a window",
        ));
    }
    let inner_fraction = 1.0 - hull.len() as f64 / points.len() as f64;
    let enlargement = (1.0 / inner_fraction.sqrt()).min(GREATEST_ENLARGEMENT);
    let center = centroid(&hull);
    let enlarge =
        |vertex: &Point| from_fn(|axis| center[axis] + enlargement * (vertex[axis] - center[axis]));
    Window::polygon(&[hull.iter().map(enlarge).collect()])
}

/// The center of mass of the area inside a ring.
fn centroid(ring: &[Point]) -> Point {
    let apex = ring[0];
    let area = signed_area(ring);
    from_fn(|axis| {
        // Each side makes a triangle with the apex, whose own centroid is the mean of its corners.
        let moments = sides_of(ring).map(|[from, to]| {
            let offset = ((from[axis] - apex[axis]) + (to[axis] - apex[axis])) / 3.0;
            offset * turn(apex, from, to) / 2.0
        });
        apex[axis] + moments.sum::<f64>() / area
    })
}

/// The vertices of the convex hull, counterclockwise, by Andrew's (1979) monotone chain.
fn convex_hull(points: &[Point]) -> Result<Ring> {
    let mut sorted = memory::copy(points)?;
    // Adding zero turns -0 into 0, which `total_cmp` would tell apart.
    let along = |a: f64, b: f64| (a + 0.0).total_cmp(&(b + 0.0));
    sorted.sort_unstable_by(|a, b| along(a[0], b[0]).then(along(a[1], b[1])));
    let mut hull = Ring::new();
    // The lower chain runs from left to right, and the upper one back.
    for _ in 0..2 {
        let start = hull.len();
        for &point in &sorted {
            while let [.., a, b] = hull[start..]
                && turn(a, b, point) <= 0.0
            {
                hull.pop();
            }
            memory::push(&mut hull, point)?;
        }
        // Each chain ends where the other begins.
        hull.pop();
        sorted.reverse();
    }
    Ok(hull)
}

/// Whether the convex hull of `points` covers as much of their bounding box as that of uniform points
/// would. If not, the box has empty corners, and [`Window::hull`] is the better guess.
///
/// Points that have no hull count as filling their box.
#[cfg_attr(not(feature = "formats"), allow(dead_code))]
pub(crate) fn fills_bounding_box(points: &[Point]) -> bool {
    /// With this margin, about one uniform pattern in a thousand fails.
    const DEVIATIONS: f64 = 3.5;
    /// Empty corners below this fraction of the box hardly bias an estimate.
    const HARMLESS: f64 = 0.05;
    let hull = match convex_hull(points) {
        Ok(hull) if widened_hull(&hull).is_ok() => hull,
        _ => return true,
    };
    let empty = 1.0 - signed_area(&hull) / Bounds::around(hull.iter().copied()).volume();
    // In units of the area per point, the hull of n uniform points leaves about (8/3) ln n of a box
    // empty, with a variance of (112/27) ln n (Rényi and Sulanke 1964; Cabo and Groeneboom 1994).
    let count = points.len() as f64;
    let mean = 8.0 / 3.0 * libm::log(count);
    let deviation = (112.0 / 27.0 * libm::log(count)).sqrt();
    empty <= HARMLESS.max((mean + DEVIATIONS * deviation) / count)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::random::Rng;

    /// How many of 1,000 uniform patterns fill their bounding box.
    fn filling(window: &str, count: usize) -> usize {
        let window: Window = window.parse().unwrap();
        let fills = |&seed: &u64| {
            let mut rng = Rng::derive(seed, count as u64);
            let points: Vec<Point> = (0..count).map(|_| window.sample(&mut rng)).collect();
            fills_bounding_box(&points)
        };
        (0..1000).filter(fills).count()
    }

    #[test]
    fn points_fill_a_box_but_no_disc_or_triangle() {
        for count in [1, 2, 10, 50, 200, 1000] {
            assert!(filling("3x1", count) >= 996, "{count}");
        }
        assert!(filling("disc:radius=1", 200) <= 10);
        assert!(filling("polygon:0 0,1 0,0 1", 80) <= 10);
    }
}
