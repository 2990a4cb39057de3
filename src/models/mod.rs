//! The generators, one a file, and the catalog that lists them.

mod arrivals;
mod catalog;
mod cluster;
mod cox;
mod curves;
mod determinantal;
mod field;
mod gibbs;
mod matern;
mod model;
mod order;
mod placement;
mod request;
mod stable;
mod target;
mod thinning;
mod uniform;
mod zoom;

pub use catalog::catalog;
pub use model::{Model, ModelInfo};
