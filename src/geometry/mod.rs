//! Windows, patterns, neighbor search and Voronoi cells.

mod bounds;
mod cell_areas;
mod cells;
mod coords;
mod edge;
mod fan;
mod hull;
mod pattern;
mod polygon;
mod sides;
mod tree;
mod union;
pub(crate) mod voronoi;
mod window;
mod window_text;

pub(crate) use bounds::{Bounds, distance_squared};
pub(crate) use cells::{Cells, Points};
pub use edge::Edge;
#[allow(unused_imports)]
pub(crate) use hull::fills_bounding_box;
pub use pattern::Pattern;
pub(crate) use tree::Tree;
pub use window::{Shape, Window};

/// `by_dimension!(dimension, D => call::<D>())` turns a run-time dimension into a constant.
macro_rules! by_dimension {
    ($dimension:expr, $constant:ident => $call:expr) => {
        match $dimension {
            1 => {
                const $constant: usize = 1;
                $call
            }
            2 => {
                const $constant: usize = 2;
                $call
            }
            _ => {
                const $constant: usize = 3;
                $call
            }
        }
    };
}
pub(crate) use by_dimension;
