//! Projections and units: between the globe and the plane in which nodes lie.

#[cfg(not(feature = "formats"))]
mod absent;
#[cfg(feature = "formats")]
mod definition;
#[cfg(feature = "formats")]
mod ellipsoid;
#[cfg(feature = "formats")]
pub(crate) mod globe;
#[cfg(feature = "formats")]
mod method;
#[cfg(feature = "formats")]
mod oblique;
#[cfg(feature = "formats")]
mod projection;
#[cfg(feature = "formats")]
mod system;
#[cfg(feature = "formats")]
mod transverse;
#[cfg(feature = "formats")]
pub(crate) mod unit;

#[cfg(not(feature = "formats"))]
pub use absent::Projection;
#[cfg(feature = "formats")]
pub use projection::Projection;
#[cfg(feature = "formats")]
pub(crate) use system::System;
