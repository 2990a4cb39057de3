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
mod function;
mod indices;
mod inhomogeneous;
mod intensity;
mod isotropic;
mod j_function;
mod locations;
mod nearest;
mod node_intensity;
mod outline;
mod pair_correlation;
mod pair_counts;
mod pairs;
mod quadrats;
mod ripley;
mod strips;
mod summary;
mod translation;

pub(crate) use estimator::Estimator;
pub use estimator::MAX_RADII;
pub use function::SummaryInfo;
pub use indices::{INDICES, IndexInfo};
pub use intensity::{IntensityMap, kernel_intensity, quadrat_intensity};
pub(crate) use j_function::j_from;
pub(crate) use quadrats::coverage;
pub use quadrats::{MAX_CELLS, QuadratTest, quadrat_test};
pub use summary::{SUMMARIES, Summary};
