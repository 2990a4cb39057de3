//! What lies beyond a window.

use std::str::FromStr;

use super::Window;
use crate::base::error::{Error, Result};
use crate::base::settings::lookup;

/// What lies beyond the edge of a window.
///
/// ```
/// use inhomog::{Edge, Pattern};
///
/// let stations = Pattern::new(&"100x100".parse()?, vec![20.0, 30.0, 70.0, 60.0])?;
/// let users = stations.voronoi_step(Edge::Border, 1)?;
/// assert_eq!(users.count(), 2);
/// # Ok::<(), inhomog::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edge {
    /// The opposite side: a box becomes a torus.
    Wrap,
    /// More of the same: the window is a view of an infinite pattern.
    Plane,
    /// Nothing.
    Border,
}

impl Edge {
    /// Its name in model text.
    pub fn name(self) -> &'static str {
        match self {
            Self::Wrap => "wrap",
            Self::Plane => "plane",
            Self::Border => "border",
        }
    }

    /// The edge of a pattern that is given, where none is named: a box is taken as a torus, as the
    /// models take it, and nothing lies beyond another window.
    pub fn default_in(window: &Window) -> Self {
        if window.is_box() {
            Self::Wrap
        } else {
            Self::Border
        }
    }

    /// Refuses to wrap a window that is no box.
    pub(crate) fn check(self, window: &Window) -> Result<Self> {
        if self == Self::Wrap && !window.is_box() {
            return Err(Error::unsupported(
                "edge=wrap needs a box as the window. Use another edge",
            ));
        }
        Ok(self)
    }
}

impl FromStr for Edge {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let edges = [Self::Wrap, Self::Plane, Self::Border];
        lookup(
            "edge",
            name,
            edges.into_iter().map(|edge| (edge.name(), edge)),
        )
    }
}
