//! Fitting models to real sites, by the method of Gontier et al. (2022).
//!
//! ```
//! use inhomog::{Model, fit};
//!
//! let sites = "uniform".parse::<Model>()?.generate(&"5000x5000".parse()?, Some(120), 7)?;
//! let mut options = fit::Options::default();
//! options.models = vec!["poisson".parse()?];
//! let report = fit::fit(&sites, &options)?;
//! let best = report.best().and_then(|candidate| candidate.model.as_ref());
//! assert_eq!(best.unwrap().to_string(), "uniform:intensity=4.8e-6");
//! # Ok::<(), inhomog::Error>(())
//! ```

mod candidate;
mod envelope;
mod families;
mod method;
mod options;
mod ranks;
mod report;
mod sites;
mod stationarity;
mod study;
mod surface;

pub use envelope::{Band, Envelope, MAX_SIMULATIONS, envelope};
pub use families::DEFAULT_MODELS;
pub use method::fit;
pub use options::Options;
pub use report::{Bound, Candidate, Curve, Estimate, Report};
pub use sites::{MAX_SITES, MIN_SITES};
pub use stationarity::{Stationarity, stationarity_test};
