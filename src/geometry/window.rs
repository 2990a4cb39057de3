//! The region in which nodes lie.

use std::array::from_fn;
use std::sync::Arc;

use super::coords::AXES;
use super::polygon::Polygon;
use super::unit_square::{disc_from_unit, disc_to_unit};
use super::{Bounds, by_dimension, distance_squared};
use crate::base::error::{Error, Result};
use crate::base::limits::MAX_COORDINATE;
use crate::base::random::Rng;
use crate::base::settings::Exact;
use crate::base::special::ball_volume;

/// A side must be this fraction of the largest coordinate, or too few numbers lie along it.
pub(super) const RESOLUTION: f64 = 1e-9;

/// A box in 1D, 2D or 3D, a disc, or a polygon of one or more parts with holes. The boundary
/// belongs to it.
///
/// As text: `1000x500`, `5000`, `100x100x30`, `-5..5,10..20`, `disc:x=0,y=0,radius=500`, or
/// `polygon:0 0,100 0,100 80` with each hole after `;` and each further part after `;polygon:`.
///
/// ```
/// use inhomog::Window;
///
/// let islands: Window = "polygon:0 0,4 0,0 4;polygon:6 0,8 0,8 2".parse()?;
/// assert_eq!(islands.volume(), 10.0);
/// assert!(islands.contains(&[7.5, 1.0]) && !islands.contains(&[5.0, 1.0]));
/// # Ok::<(), inhomog::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Window {
    dimension: usize,
    lower: [f64; 3],
    upper: [f64; 3],
    outline: Outline,
}

#[derive(Clone, Debug, PartialEq)]
enum Outline {
    Box,
    Disc { center: [f64; 2], radius: f64 },
    Polygon(Arc<Polygon>),
}

/// The outline of a [`Window`].
///
/// ```
/// use inhomog::{Shape, Window};
///
/// let cell: Window = "disc:radius=500".parse()?;
/// assert!(matches!(cell.shape(), Shape::Disc { radius: 500.0, .. }));
/// # Ok::<(), inhomog::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape<'a> {
    /// All between [`Window::lower`] and [`Window::upper`].
    Box,
    /// A disc.
    Disc {
        /// Its center.
        center: [f64; 2],
        /// Its radius.
        radius: f64,
    },
    /// For each of its [parts](Window::parts) the outer ring, counterclockwise, then the holes,
    /// clockwise. No ring repeats a vertex.
    Polygon(&'a [Vec<[f64; 2]>]),
}

impl Window {
    /// The box between two corners, of one to three coordinates each.
    pub fn new_box(lower: &[f64], upper: &[f64]) -> Result<Self> {
        let dimension = lower.len();
        if !(1..=3).contains(&dimension) || upper.len() != dimension {
            return Err(Error::invalid(format!(
                "window: a box has 1 to 3 dimensions, but its corners have {dimension} and {} coordinates",
                upper.len()
            )));
        }
        let extent = |axis: usize| {
            format!(
                "{} runs from {} to {}",
                AXES[axis],
                Exact(lower[axis]),
                Exact(upper[axis])
            )
        };
        let longest = (0..dimension).fold(0.0, |longest, axis| {
            (upper[axis] - lower[axis]).max(longest)
        });
        for axis in 0..dimension {
            let side = upper[axis] - lower[axis];
            let far = lower[axis].abs().max(upper[axis].abs());
            let problem = if side.is_nan() || far > MAX_COORDINATE {
                "Coordinates must be numbers of at most 1e60 in size"
            } else if side <= 0.0 {
                "The window is empty; the upper end must exceed the lower"
            } else if side < 1.0 / MAX_COORDINATE || side < RESOLUTION * far {
                "That is too short to hold distinct positions. Use other units, or move it nearer the origin"
            } else if side < RESOLUTION * longest && longest <= 2.0 * MAX_COORDINATE {
                "That is under 1e-9 of the longest side. Drop that dimension"
            } else {
                continue;
            };
            return Err(Error::invalid(format!(
                "window: {}. {problem}",
                extent(axis)
            )));
        }
        let padded = |corner: &[f64]| from_fn(|axis| corner.get(axis).map_or(0.0, |x| x + 0.0));
        Ok(Self {
            dimension,
            lower: padded(lower),
            upper: padded(upper),
            outline: Outline::Box,
        })
    }

    /// The disc around (`x`, `y`).
    pub fn disc(x: f64, y: f64, radius: f64) -> Result<Self> {
        if radius.is_nan() || radius <= 0.0 {
            return Err(Error::invalid(format!(
                "window: a disc's radius must be above 0, not {}",
                Exact(radius)
            )));
        }
        let frame = Self::new_box(&[x - radius, y - radius], &[x + radius, y + radius])?;
        Ok(Self {
            outline: Outline::Disc {
                center: [x, y],
                radius,
            },
            ..frame
        })
    }

    /// The polygon inside the first ring and outside the others.
    ///
    /// Rings may run either way, and may repeat their first vertex. None may touch itself, and two
    /// may meet only in vertices of both.
    pub fn polygon(rings: &[Vec<[f64; 2]>]) -> Result<Self> {
        Self::multipolygon(&[rings])
    }

    /// A polygon in several parts, each with the rings that [`polygon`](Self::polygon) takes.
    ///
    /// A part may lie in another's hole. Parts may not overlap, and may meet only in vertices of both.
    pub fn multipolygon(parts: &[impl AsRef<[Vec<[f64; 2]>]>]) -> Result<Self> {
        let polygon = Polygon::new(parts).map_err(|error| error.about("window"))?;
        let frame = Self::new_box(&polygon.bounds().lower, &polygon.bounds().upper)?;
        Ok(Self {
            outline: Outline::Polygon(Arc::new(polygon)),
            ..frame
        })
    }

    /// 1, 2 or 3.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// The lower corner of the bounding box.
    pub fn lower(&self) -> &[f64] {
        &self.lower[..self.dimension]
    }

    /// The upper corner of the bounding box.
    pub fn upper(&self) -> &[f64] {
        &self.upper[..self.dimension]
    }

    /// Its outline.
    pub fn shape(&self) -> Shape<'_> {
        match &self.outline {
            Outline::Box => Shape::Box,
            &Outline::Disc { center, radius } => Shape::Disc { center, radius },
            Outline::Polygon(polygon) => Shape::Polygon(polygon.rings()),
        }
    }

    /// The rings of each part of a polygon: the outer one, then the holes. A box or a disc has none.
    pub fn parts(&self) -> impl Iterator<Item = &[Vec<[f64; 2]>]> {
        let polygon = match &self.outline {
            Outline::Polygon(polygon) => Some(polygon.parts()),
            _ => None,
        };
        polygon.into_iter().flatten()
    }

    /// Its length, area or volume.
    pub fn volume(&self) -> f64 {
        match &self.outline {
            Outline::Box => self.bounding_volume(),
            Outline::Disc { radius, .. } => ball_volume(2, *radius),
            Outline::Polygon(polygon) => polygon.area(),
        }
    }

    /// Whether `point` has the window's dimension and lies in it or on its boundary.
    #[inline]
    pub fn contains(&self, point: &[f64]) -> bool {
        point.len() == self.dimension
            && by_dimension!(self.dimension, D => self.holds::<D>(from_fn(|axis| point[axis])))
    }

    /// The distance from `point`, inside or outside, to the boundary; NaN for another dimension.
    pub fn boundary_distance(&self, point: &[f64]) -> f64 {
        if point.len() != self.dimension {
            return f64::NAN;
        }
        match &self.outline {
            Outline::Box => by_dimension!(self.dimension, D => self.box_distance::<D>(point)),
            Outline::Disc { center, radius } => {
                (radius - distance_squared(*center, [point[0], point[1]]).sqrt()).abs()
            }
            Outline::Polygon(polygon) => polygon.boundary_distance([point[0], point[1]]),
        }
    }

    /// [`boundary_distance`](Self::boundary_distance) for a point inside, without a call for a box.
    #[inline(always)]
    pub(crate) fn depth<const D: usize>(&self, point: [f64; D]) -> f64 {
        if self.is_box() {
            self.bounds().depth(point)
        } else {
            self.boundary_distance(&point)
        }
    }

    #[inline(always)]
    fn box_distance<const D: usize>(&self, point: &[f64]) -> f64 {
        let bounds = self.bounds::<D>();
        let point = from_fn(|axis| point[axis]);
        if bounds.contains(point) {
            bounds.depth(point)
        } else {
            distance_squared(point, bounds.clamp(point)).sqrt()
        }
    }

    #[inline(always)]
    pub(crate) fn is_box(&self) -> bool {
        matches!(self.outline, Outline::Box)
    }

    /// The bounding box; `D` is the window's dimension.
    #[inline(always)]
    pub(crate) fn bounds<const D: usize>(&self) -> Bounds<D> {
        debug_assert_eq!(D, self.dimension);
        Bounds {
            lower: from_fn(|axis| self.lower[axis]),
            upper: from_fn(|axis| self.upper[axis]),
        }
    }

    /// The lengths of the bounding box along each axis.
    pub(crate) fn sides(&self) -> impl Iterator<Item = f64> + Clone {
        (0..self.dimension).map(|axis| self.upper[axis] - self.lower[axis])
    }

    pub(crate) fn bounding_volume(&self) -> f64 {
        self.sides().product()
    }

    /// [`contains`](Self::contains) for a known dimension.
    #[inline(always)]
    pub(crate) fn holds<const D: usize>(&self, point: [f64; D]) -> bool {
        // Only windows in the plane use this, but it has to compile for D = 1 too.
        let flat = [point[0], point[D - 1]];
        self.bounds::<D>().contains(point)
            && match &self.outline {
                Outline::Box => true,
                Outline::Disc { center, radius } => {
                    distance_squared(*center, flat) <= radius * radius
                }
                Outline::Polygon(polygon) => polygon.contains(flat),
            }
    }

    /// Whether the straight line between two of its points stays in it.
    pub(crate) fn holds_line(&self, from: &[f64], to: &[f64]) -> bool {
        match &self.outline {
            Outline::Polygon(polygon) => polygon.holds_line([[from[0], from[1]], [to[0], to[1]]]),
            // Boxes and discs are convex.
            _ => true,
        }
    }

    /// Where a point of a window in the plane lies in the [unit square](super::unit_square).
    #[inline(always)]
    pub(crate) fn to_unit(&self, point: [f64; 2]) -> [f64; 2] {
        match &self.outline {
            Outline::Box => self.bounds().to_unit(point),
            Outline::Disc { center, radius } => {
                disc_to_unit(from_fn(|axis| (point[axis] - center[axis]) / radius))
            }
            Outline::Polygon(polygon) => polygon.to_unit(point),
        }
    }

    /// The inverse of [`to_unit`](Self::to_unit); `None` where rounding puts the point just outside.
    pub(crate) fn place(&self, unit: [f64; 2]) -> Option<[f64; 2]> {
        let point = match &self.outline {
            Outline::Box => self.bounds().place(unit),
            Outline::Disc { center, radius } => {
                let offset = disc_from_unit(unit);
                from_fn(|axis| center[axis] + radius * offset[axis])
            }
            Outline::Polygon(polygon) => polygon.place(unit),
        };
        self.holds(point).then_some(point)
    }

    /// A uniform point, by rejection from the bounding box.
    #[inline(always)]
    pub(crate) fn sample<const D: usize>(&self, rng: &mut Rng) -> [f64; D] {
        loop {
            let point = self.bounds::<D>().sample(rng);
            if self.is_box() || self.holds(point) {
                return point;
            }
        }
    }
}
