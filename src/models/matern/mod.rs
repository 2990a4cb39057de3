//! Matérn's hard-core processes.

pub(super) mod matern1;
pub(super) mod matern2;
mod sampler;
