//! Realistic node layouts for network simulators: generate them, measure their inhomogeneity, and
//! fit models to real sites.
//!
//! ```
//! use inhomog::{Measure, Model, Window};
//!
//! let window: Window = "1000x1000".parse()?;
//! let model: Model = "uniform".parse()?;
//! let layout = model.generate(&window, Some(100), 1)?;
//! assert_eq!(layout.count(), 100);
//! assert!(layout.measure(Measure::WrapAround)? < 0.2);
//! # Ok::<(), inhomog::Error>(())
//! ```

mod error;
mod ffi;
pub mod fit;
mod geometry;
pub mod limits;
mod measures;
mod memory;
pub mod mobility;
mod models;
mod parallel;
mod piles;
mod progress;
mod random;
mod settings;
mod simd;
mod special;
pub mod summaries;
pub mod theory;

pub use error::{Error, ErrorKind, Result};
pub use geometry::{Edge, Pattern, Shape, Window};
pub use measures::{Measure, Term, Transform};
pub use models::{Model, ModelInfo, catalog};
pub use parallel::{set_thread_limit, thread_limit};
pub use progress::with_progress;
pub use settings::Parameter;
pub use simd::vector_path;

/// The manual's Rust examples run as documentation tests.
#[cfg(doctest)]
#[doc = include_str!("../docs/measures.md")]
#[doc = include_str!("../docs/mobility.md")]
#[doc = include_str!("../docs/models.md")]
#[doc = include_str!("../docs/processes.md")]
#[doc = include_str!("../docs/summaries.md")]
#[doc = include_str!("../docs/theory.md")]
struct Manual;
