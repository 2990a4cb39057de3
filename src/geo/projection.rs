//! Between degrees on the WGS 84 ellipsoid and metres in a plane.

use std::fmt;

use super::definition::Definition;
use super::globe::wrapped;
use super::system::System;
use crate::base::error::{Error, Result};

/// A map projection: where the plane of a [`Layout`](crate::Layout) lies on the globe.
///
/// As text: `lambert93`, `utm:31N`, `EPSG:3035`, `local:LONGITUDE,LATITUDE`, a PROJ string, or WKT.
///
/// ```
/// let projection: inhomog::Projection = "lambert93".parse()?;
/// assert_eq!(projection.text(), "EPSG:2154");
/// assert_eq!(projection.forward([2.35, 48.85]).map(|[x, _]| x.round()), Some(652_302.0));
/// # Ok::<(), inhomog::Error>(())
/// ```
#[derive(Clone)]
pub struct Projection(System);

impl fmt::Display for Projection {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let System { title, text, .. } = &self.0;
        match title == text {
            true => f.write_str(text),
            false => write!(f, "{title} (`crs='{text}'`)"),
        }
    }
}

impl fmt::Debug for Projection {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "Projection({})", self.text())
    }
}

impl std::str::FromStr for Projection {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::parse(text, None)
    }
}

impl Projection {
    /// The text that gives this projection again when it is parsed.
    pub fn text(&self) -> &str {
        &self.0.text
    }

    /// Reads `crs`. A bare `utm` or `local` takes its place from `center`, a longitude and latitude.
    pub(crate) fn parse(text: &str, center: Option<[f64; 2]>) -> Result<Self> {
        Self::new(System::parse(text, center)?)
    }

    pub(crate) fn new(system: System) -> Result<Self> {
        if system.is_geographic() {
            return Err(Error::invalid(format!(
                "\"{}\" is in degrees, and `crs` names the plane. For x and y in degrees, use `degrees`",
                system.text
            )));
        }
        Ok(Self(system))
    }

    /// What messages call it.
    pub(crate) fn title(&self) -> &str {
        &self.0.title
    }

    /// The same projection with metres in place of its feet or other unit.
    pub(crate) fn in_metres(self) -> Result<Self> {
        if self.0.unit() == 1.0 {
            return Ok(self);
        }
        let mut definition = self.0.definition;
        definition.remove("to_meter");
        definition.set("units", "m");
        let title = format!("{} in metres", self.0.title);
        System::new(definition.to_string(), &title, definition).map(Self)
    }

    /// Lambert's azimuthal equal-area projection, with a longitude and latitude as its origin.
    pub(crate) fn local(center: [f64; 2]) -> Result<Self> {
        System::local(center).map(Self)
    }

    /// The equal-area projection under which a box of degrees is a rectangle, as the measures
    /// need, with its south-west corner at the origin.
    pub(crate) fn for_box(lower: [f64; 2], upper: [f64; 2]) -> Result<Self> {
        let middle = |axis: usize| ((lower[axis] + upper[axis]) * 5e5).round() / 1e6;
        let centered = format!(
            "+proj=cea +lon_0={} +lat_ts={} +datum=WGS84",
            wrapped(middle(0)),
            middle(1)
        );
        let corner = Self::parse(&centered, None)?.forward(lower);
        let [x, y] =
            corner.ok_or_else(|| Error::invalid("the window's corner is not on the globe"))?;
        let text = format!("{centered} +x_0={:.4} +y_0={:.4}", -x, -y);
        let definition = Definition::new(&text);
        System::new(text, "a local equal-area projection", definition).map(Self)
    }

    /// Where a longitude and latitude lie in the plane.
    pub fn forward(&self, place: [f64; 2]) -> Option<[f64; 2]> {
        self.0.forward(place)
    }

    /// The longitude and latitude of a point in the plane.
    pub fn inverse(&self, point: [f64; 2]) -> Option<[f64; 2]> {
        self.0.inverse(point)
    }

    /// By how much, as a fraction, lengths at a place differ from the true ones in the worst direction.
    pub(crate) fn distortion(&self, place: [f64; 2]) -> Option<f64> {
        /// In metres.
        const STEP: f64 = 10.0;
        let truth = Self::local(place).ok()?;
        let here = self.forward(place)?;
        // Steps to both sides, of which the shorter counts, as one may cross the map's edge.
        let image = |[x, y]: [f64; 2]| {
            let step = |sign: f64| {
                let there = self.forward(truth.inverse([sign * STEP * x, sign * STEP * y])?)?;
                Some([0, 1].map(|axis| sign * (there[axis] - here[axis]) * self.0.unit() / STEP))
            };
            let length = |[x, y]: &[f64; 2]| libm::hypot(*x, *y);
            let steps = [1.0, -1.0].into_iter().filter_map(step);
            steps.min_by(|a, b| length(a).total_cmp(&length(b)))
        };
        let east = image([1.0, 0.0])?;
        let north = image([0.0, 1.0])?;
        // The axes of Tissot's ellipse are the sum and the difference of these.
        let turning = libm::hypot(east[0] + north[1], east[1] - north[0]) / 2.0;
        let mirroring = libm::hypot(east[0] - north[1], east[1] + north[0]) / 2.0;
        Some((turning + mirroring - 1.0).max(1.0 - (turning - mirroring).abs()))
    }
}
