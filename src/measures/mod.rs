//! The inhomogeneity measures of Schilcher, Brandner and Bettstetter (2017).

mod discrepancy;
mod extended;
mod grid;
mod kernels;
mod ripley;
mod sweep;
mod transform;
mod unit;

use std::fmt;
use std::str::FromStr;

pub use extended::Term;
pub use transform::Transform;
use unit::Unit;

use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::base::parallel::mapped;
use crate::base::settings::lookup;
use crate::geometry::{Pattern, Window};

/// A number from 0, for an even pattern, to 1, for all nodes on one spot.
///
/// ```
/// use inhomog::{Measure, Pattern};
///
/// let spot = Pattern::new(&"disc:radius=500".parse()?, vec![40.0, 70.0, 40.0, 70.0])?;
/// assert!(spot.measure("wrap_around".parse::<Measure>()?)? > 0.999);
/// # Ok::<(), inhomog::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Measure {
    /// The largest of `WrapAround` and the correlation of x and y, before and after a turn by 45°.
    #[default]
    ExtendedWrapAround,
    /// The discrepancy over all rectangles on the torus.
    WrapAround,
    /// The deviation of counts in ever finer grids, each at its worst offset.
    Grid,
    /// The distance of Ripley's K function from that of the Poisson process.
    Ripley,
    /// The discrepancy over rectangles anchored at the lower left corner.
    Star,
    /// The discrepancy over rectangles anchored at the nearest corner.
    Centered,
    /// The discrepancy over pairs of rectangles anchored at opposite corners.
    Symmetric,
    /// The discrepancy over all rectangles in the window.
    Unanchored,
}

/// The names, in the order of [`Measure::ALL`].
pub(crate) const NAMES: &[&str] = &[
    "extended_wrap_around",
    "wrap_around",
    "grid",
    "ripley",
    "star",
    "centered",
    "symmetric",
    "unanchored",
];

impl Measure {
    /// Every measure.
    pub const ALL: &[Self] = &[
        Self::ExtendedWrapAround,
        Self::WrapAround,
        Self::Grid,
        Self::Ripley,
        Self::Star,
        Self::Centered,
        Self::Symmetric,
        Self::Unanchored,
    ];

    /// Its name in model text and on the command line.
    pub fn name(self) -> &'static str {
        NAMES[self as usize]
    }

    /// Whether it takes at most a second or so for this many nodes, or else time about in proportion
    /// to them. `Grid` and `Ripley` can take quadratic time, and are quick up to 10,000 nodes.
    pub fn is_quick_for(self, count: usize) -> bool {
        const QUADRATIC_NODES: usize = 10_000;
        count <= QUADRATIC_NODES || !matches!(self, Self::Grid | Self::Ripley)
    }

    /// Refuses a count that this measure is not defined for, or that is past its limit.
    pub(crate) fn check_count(self, count: usize) -> Result<()> {
        let (least, most) = match self {
            Self::Ripley => (2, ripley::MAX_POINTS),
            Self::Grid => (1, grid::MAX_POINTS),
            _ => (1, usize::MAX),
        };
        if count < least {
            let points = if least == 1 {
                "one point"
            } else {
                "two points"
            };
            return Err(Error::invalid(format!(
                "{self} needs at least {points}, not {count}"
            )));
        }
        limits::check(
            count as f64,
            most as f64,
            "points",
            "Use a measure that takes any count, such as wrap_around",
        )
        .map_err(|error| error.about(self.name()))
    }

    /// The measure of points whose count has passed [`check_count`](Self::check_count).
    pub(crate) fn of(self, points: &[Unit]) -> Result<f64> {
        match self {
            Self::ExtendedWrapAround => extended::measure(points).map(|(value, _)| value),
            Self::Grid => grid::measure(points),
            Self::Ripley => ripley::measure(points),
            Self::WrapAround => discrepancy::measure(&kernels::WRAP_AROUND, points),
            Self::Star => discrepancy::measure(&kernels::STAR, points),
            Self::Centered => discrepancy::measure(&kernels::CENTERED, points),
            Self::Symmetric => discrepancy::measure(&kernels::SYMMETRIC, points),
            Self::Unanchored => discrepancy::measure(&kernels::UNANCHORED, points),
        }
    }
}

impl FromStr for Measure {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        lookup(
            "measure",
            name,
            Self::ALL.iter().map(|&measure| (measure.name(), measure)),
        )
    }
}

impl fmt::Display for Measure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// Refuses a window on a line or in 3D, with an error that names `subject`.
pub(crate) fn check_plane(window: &Window, subject: &str) -> Result<()> {
    match window.dimension() {
        2 => Ok(()),
        dimension => Err(Error::unsupported(format!(
            "{subject} is defined only on 2D boxes, discs and polygons, and this window is a {dimension}D box. Use a window such as 1000x500"
        ))),
    }
}

/// Where the `nodes` of a window in the plane lie in the unit square.
pub(crate) fn in_unit_square(window: &Window, nodes: &[[f64; 2]]) -> Result<Vec<Unit>> {
    // A loop of its own for a box runs in vectors.
    if window.is_box() {
        let bounds = window.bounds();
        return mapped(nodes, |_, node| bounds.to_unit(node));
    }
    mapped(nodes, |_, node| window.to_unit(node))
}

impl Pattern {
    /// How inhomogeneous the pattern is. Its window must lie in the plane.
    ///
    /// The window is mapped to the unit square in a way that keeps shares of area, so uniform nodes
    /// score alike in every box, disc and polygon.
    pub fn measure(&self, measure: Measure) -> Result<f64> {
        measure.of(&self.in_unit_square(measure)?)
    }

    /// [`Measure::ExtendedWrapAround`], and which of its four terms decided it.
    pub fn extended_wrap_around(&self) -> Result<(f64, Term)> {
        extended::measure(&self.in_unit_square(Measure::ExtendedWrapAround)?)
    }

    fn in_unit_square(&self, measure: Measure) -> Result<Vec<Unit>> {
        check_plane(self.window(), measure.name())?;
        measure.check_count(self.count())?;
        in_unit_square(self.window(), self.nodes())
    }
}
