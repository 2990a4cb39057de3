//! Projections and units: between the globe and the plane in which nodes lie.

#[cfg(not(feature = "formats"))]
mod absent;
#[cfg(feature = "formats")]
pub(crate) mod globe;
#[cfg(feature = "formats")]
mod projection;
#[cfg(feature = "formats")]
pub(crate) mod unit;

#[cfg(not(feature = "formats"))]
pub use absent::Projection;
#[cfg(feature = "formats")]
pub use projection::Projection;
