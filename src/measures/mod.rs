//! The inhomogeneity measures of Schilcher, Brandner and Bettstetter (2017).

mod discrepancy;
mod extended;
mod grid;
mod ripley;
mod sweep;
mod transform;

use std::fmt;
use std::str::FromStr;

pub use extended::Term;
pub use transform::Transform;

use crate::base::error::{Error, Result};
use crate::base::parallel::mapped;
use crate::base::settings::lookup;
use crate::geometry::{Bounds, Pattern, Window};

/// A point of the unit square.
pub(crate) type Unit = [f64; 2];

/// A number from 0, for an even pattern, to 1, for all nodes on one spot.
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
        crate::base::limits::check(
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
            Self::WrapAround => discrepancy::WRAP_AROUND.measure(points),
            Self::Star => discrepancy::STAR.measure(points),
            Self::Centered => discrepancy::CENTERED.measure(points),
            Self::Symmetric => discrepancy::SYMMETRIC.measure(points),
            Self::Unanchored => discrepancy::UNANCHORED.measure(points),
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

/// The window as a 2D box, or an error that says that `subject` needs one.
pub(crate) fn plane_box(window: &Window, subject: &str) -> Result<Bounds<2>> {
    if window.is_box() && window.dimension() == 2 {
        return Ok(window.bounds());
    }
    let shape = match window.shape() {
        crate::Shape::Box => format!("{}D box", window.dimension()),
        crate::Shape::Disc { .. } => "disc".to_owned(),
        crate::Shape::Polygon(_) => "polygon".to_owned(),
    };
    Err(Error::unsupported(format!(
        "{subject} is defined only on 2D boxes, and this window is a {shape}. Use a window such as 1000x500"
    )))
}

/// Where a point of `bounds` lies in the unit square.
#[inline(always)]
pub(crate) fn to_unit(bounds: &Bounds<2>, point: [f64; 2]) -> Unit {
    [0, 1]
        .map(|axis| (point[axis] - bounds.lower[axis]) / (bounds.upper[axis] - bounds.lower[axis]))
}

impl Pattern {
    /// How inhomogeneous the pattern is. Its window must be a 2D box, which is mapped to the unit square.
    pub fn measure(&self, measure: Measure) -> Result<f64> {
        measure.of(&self.in_unit_square(measure)?)
    }

    /// [`Measure::ExtendedWrapAround`], and which of its four terms decided it.
    pub fn extended_wrap_around(&self) -> Result<(f64, Term)> {
        extended::measure(&self.in_unit_square(Measure::ExtendedWrapAround)?)
    }

    fn in_unit_square(&self, measure: Measure) -> Result<Vec<Unit>> {
        let bounds = plane_box(self.window(), measure.name())?;
        measure.check_count(self.count())?;
        mapped(self.nodes(), |_, point| to_unit(&bounds, point))
    }
}
