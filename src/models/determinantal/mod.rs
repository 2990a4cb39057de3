//! Determinantal processes.
//!
//! Each is drawn on a torus: first its modes are selected, then the projection onto them is sampled.

pub(super) mod bessel_dpp;
pub(super) mod cauchy_dpp;
mod fourier;
pub(super) mod gamma_dpp;
pub(super) mod gauss_dpp;
pub(super) mod ginibre;
mod modes;
mod projection;
mod spectral;
mod torus;
pub(super) mod whittle_matern_dpp;
