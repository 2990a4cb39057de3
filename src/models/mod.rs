//! The generators, one a file, and the catalog that lists them.

mod catalog;
mod cox;
mod curves;
mod determinantal;
mod field;
mod gibbs;
mod model;
mod order;
mod placement;
mod request;
mod uniform;
mod zoom;

pub use catalog::catalog;
pub use model::{Model, ModelInfo};
