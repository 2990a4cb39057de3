//! The list of models. Parsing, error hints, `inhomog models` and the manual's table all read it.

use super::cox::{gauss_poisson, lgcp, neyman_scott, permanental, poisson_hole, shot_noise};
use super::determinantal::{ginibre, stationary};
use super::gibbs::{interaction, ssi};
use super::placement::{inhomogeneous, lattice};
use super::{ModelInfo, cluster, matern, stable, thinning, uniform};

static CATALOG: &[&ModelInfo] = &[
    &uniform::INFO,
    &thinning::INFO,
    &cluster::INFO,
    &stable::INFO,
    &matern::FIRST,
    &matern::SECOND,
    &ssi::INFO,
    &interaction::HARD_CORE,
    &interaction::STRAUSS,
    &interaction::GEYER,
    &ginibre::INFO,
    &stationary::GAUSS,
    &stationary::CAUCHY,
    &stationary::WHITTLE_MATERN,
    &stationary::GAMMA,
    &stationary::BESSEL,
    &neyman_scott::THOMAS,
    &neyman_scott::MATERN,
    &neyman_scott::CAUCHY,
    &gauss_poisson::INFO,
    &lgcp::INFO,
    &shot_noise::GAMMA,
    &shot_noise::STABLE,
    &permanental::INFO,
    &poisson_hole::INFO,
    &lattice::INFO,
    &inhomogeneous::INFO,
];

/// Every model, with its parameters.
pub fn catalog() -> &'static [&'static ModelInfo] {
    CATALOG
}
