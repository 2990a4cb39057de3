//! Summary functions, indices and intensity estimates of a pattern.
//!
//! ```
//! use inhomog::summaries::Summary;
//! use inhomog::Pattern;
//!
//! let pair = Pattern::new(&"1x1".parse()?, vec![0.4, 0.5, 0.6, 0.5])?;
//! let k: Summary = "K:correction=translation".parse()?;
//! assert!((pair.summary(&k, &[0.3])?[0] - 1.25).abs() < 1e-12);
//! # Ok::<(), inhomog::Error>(())
//! ```

mod bins;
mod empty_space;
mod estimator;
mod indices;
mod intensity;
mod isotropic;
mod locations;
mod nearest;
mod outline;
mod pair_correlation;
mod pairs;
mod quadrats;
mod ripley;
mod strips;
mod summary;
mod translation;

pub use estimator::MAX_RADII;
pub(crate) use estimator::{Estimator, j_from};
pub use indices::{INDICES, IndexInfo};
pub use intensity::{IntensityMap, kernel_intensity, quadrat_intensity};
pub use quadrats::{MAX_CELLS, QuadratTest, quadrat_test};
pub(crate) use summary::Function;
pub use summary::Summary;

/// The distance from a point in `window` to its boundary, without a call for a box.
#[inline(always)]
fn depth<const D: usize>(window: &crate::Window, point: [f64; D]) -> f64 {
    if window.is_box() {
        window.bounds().depth(point)
    } else {
        window.boundary_distance(&point)
    }
}
