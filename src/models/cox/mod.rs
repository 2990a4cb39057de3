//! Cluster and Cox processes.

mod clusters;
pub(super) mod gauss_poisson;
mod gaussian_field;
pub(super) mod lgcp;
pub(super) mod neyman_scott;
mod normals;
pub(super) mod permanental;
mod plane;
pub(super) mod poisson_hole;
pub(super) mod shot_noise;

pub(super) use clusters::{Brood, offset};
pub(super) use gaussian_field::Covariance;
