//! Between degrees on the WGS 84 ellipsoid and metres in a plane.

use std::fmt;

use proj4rs::Proj;
use proj4rs::adaptors::transform_xy;

use super::globe::wrapped;
use crate::base::error::{Error, Result};

const LAMBERT_93: &str =
    "+proj=lcc +lat_0=46.5 +lon_0=3 +lat_1=49 +lat_2=44 +x_0=700000 +y_0=6600000 +ellps=GRS80";
const LAEA_EUROPE: &str = "+proj=laea +lat_0=52 +lon_0=10 +x_0=4321000 +y_0=3210000 +ellps=GRS80";
const BRITISH_GRID: &str = "+proj=tmerc +lat_0=49 +lon_0=-2 +k=0.9996012717 +x_0=400000 +y_0=-100000 +ellps=airy \
    +towgs84=446.448,-125.157,542.06,0.15,0.247,0.842,-20.489";

/// A map projection: where the plane of a [`Layout`](crate::Layout) lies on the globe.
///
/// As text: `lambert93`, `utm:31N`, `EPSG:3035`, `local:LONGITUDE,LATITUDE`, or a PROJ string.
///
/// ```
/// let projection: inhomog::Projection = "lambert93".parse()?;
/// assert_eq!(projection.text(), "EPSG:2154");
/// assert_eq!(projection.forward([2.35, 48.85]).map(|[x, _]| x.round()), Some(652_302.0));
/// # Ok::<(), inhomog::Error>(())
/// ```
#[derive(Clone)]
pub struct Projection {
    text: String,
    title: String,
    plane: Proj,
    globe: Proj,
}

impl fmt::Display for Projection {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} (`crs='{}'`)", self.title, self.text)
    }
}

impl fmt::Debug for Projection {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "Projection({})", self.text)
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
        &self.text
    }

    fn new(text: String, title: &str, definition: &str) -> Result<Self> {
        // The text may have come from a stored file, which must not make us open another.
        if ["init", "nadgrids", "geoidgrids"]
            .iter()
            .any(|key| definition.replace("nadgrids=@null", "").contains(key))
        {
            return Err(Error::invalid(
                "a projection cannot name a file, as +init and +nadgrids do",
            ));
        }
        let parse = |definition| {
            Proj::from_proj_string(definition).map_err(|error| {
                Error::invalid(format!("\"{text}\" is no usable projection: {error}"))
            })
        };
        let plane = parse(definition)?;
        let globe = parse("+proj=longlat +datum=WGS84")?;
        if plane.is_latlong() || plane.is_geocent() || !plane.has_inverse() {
            return Err(Error::invalid(format!(
                "\"{text}\" does not map to a plane. For x and y in degrees, use `degrees`"
            )));
        }
        Ok(Self {
            text,
            title: title.into(),
            plane,
            globe,
        })
    }

    /// Reads `crs`. A bare `utm` or `local` takes its place from `center`, a longitude and latitude.
    pub(crate) fn parse(text: &str, center: Option<[f64; 2]>) -> Result<Self> {
        if text.trim_start().starts_with('+') {
            return Self::new(text.trim().into(), "the given projection", text);
        }
        let name = text.trim().to_ascii_lowercase().replace(' ', "");
        if let Some((longitude, latitude)) = name
            .strip_prefix("local:")
            .and_then(|rest| rest.split_once(','))
        {
            return match (longitude.parse::<f64>(), latitude.parse::<f64>()) {
                (Ok(x), Ok(y)) if x.abs() <= 360.0 && y.abs() <= 90.0 => Self::local([x, y]),
                _ => Err(Error::invalid(format!(
                    "\"{text}\" needs a longitude and a latitude, as in local:2.35,48.85"
                ))),
            };
        }
        let name = name.replace([':', '-', '_'], "");
        let center = || {
            center.ok_or_else(|| Error::invalid(format!("\"{text}\" needs positions in degrees to place it. Give a place, as in utm:31N or local:2.35,48.85")))
        };
        let zone = |digits: &str| digits.parse().ok().filter(|zone| (1..=60).contains(zone));
        let zoned =
            |prefix: &str, suffix: &str| zone(name.strip_prefix(prefix)?.strip_suffix(suffix)?);
        if let Some(zone) = zoned("utm", "n")
            .or(zoned("epsg326", ""))
            .or(zoned("epsg258", "").filter(|zone| (28..=38).contains(zone)))
        {
            return Self::utm(zone, false);
        }
        if let Some(zone) = zoned("utm", "s").or(zoned("epsg327", "")) {
            return Self::utm(zone, true);
        }
        match name.as_str() {
            "local" => Self::local(center()?),
            "utm" => {
                let [longitude, latitude] = center()?;
                Self::utm(
                    ((longitude + 180.0).rem_euclid(360.0) / 6.0) as u32 + 1,
                    latitude < 0.0,
                )
            }
            "lambert93" | "epsg2154" | "2154" => {
                Self::new("EPSG:2154".into(), "Lambert-93", LAMBERT_93)
            }
            "epsg3035" | "3035" => Self::new("EPSG:3035".into(), "LAEA Europe", LAEA_EUROPE),
            "epsg27700" | "27700" => Self::new(
                "EPSG:27700".into(),
                "the British National Grid",
                BRITISH_GRID,
            ),
            "epsg4326" | "4326" | "wgs84" => Err(Error::invalid(format!(
                "\"{text}\" is in degrees, and `crs` names the plane. For x and y in degrees, use `degrees`"
            ))),
            _ => Err(Error::invalid(format!(
                "the projection \"{text}\" is not known. Known are lambert93, utm, utm:31N, EPSG:2154, 3035, 27700, \
                 258NN, 326NN and 327NN, local:LONGITUDE,LATITUDE, and PROJ strings such as '+proj=tmerc ...'"
            ))),
        }
    }

    fn utm(zone: u32, south: bool) -> Result<Self> {
        let (code, side, flag) = if south {
            (327, 'S', " +south")
        } else {
            (326, 'N', "")
        };
        let definition = format!("+proj=utm +zone={zone}{flag} +datum=WGS84");
        Self::new(
            format!("EPSG:{code}{zone:02}"),
            &format!("UTM zone {zone}{side}"),
            &definition,
        )
    }

    /// Lambert's azimuthal equal-area projection, with a longitude and latitude as its origin.
    pub(crate) fn local([longitude, latitude]: [f64; 2]) -> Result<Self> {
        let definition = format!("+proj=laea +lon_0={longitude} +lat_0={latitude} +datum=WGS84");
        Self::new(
            format!("local:{longitude},{latitude}"),
            "a local equal-area projection",
            &definition,
        )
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
        Self::new(text.clone(), "a local equal-area projection", &text)
    }

    /// Where a longitude and latitude lie in the plane.
    pub fn forward(&self, [longitude, latitude]: [f64; 2]) -> Option<[f64; 2]> {
        let (x, y) = transform_xy(
            &self.globe,
            &self.plane,
            wrapped(longitude).to_radians(),
            latitude.to_radians(),
        )
        .ok()?;
        (x.is_finite() && y.is_finite()).then_some([x, y])
    }

    /// The longitude and latitude of a point in the plane.
    pub fn inverse(&self, [x, y]: [f64; 2]) -> Option<[f64; 2]> {
        let (longitude, latitude) = transform_xy(&self.plane, &self.globe, x, y).ok()?;
        (longitude.is_finite() && latitude.is_finite())
            .then(|| [wrapped(longitude.to_degrees()), latitude.to_degrees()])
    }

    /// By how much, as a fraction, lengths at a place differ from the true ones.
    pub(crate) fn distortion(&self, [longitude, latitude]: [f64; 2]) -> Option<f64> {
        const STEP: f64 = 1e-3;
        let latitude = latitude.clamp(-89.0, 89.0);
        let truth = Self::local([longitude, latitude]).ok()?;
        let length = |projection: &Self, to: [f64; 2]| {
            let a = projection.forward([longitude, latitude])?;
            let b = projection.forward(to)?;
            Some(libm::hypot(a[0] - b[0], a[1] - b[1]))
        };
        let error = |to| Some((length(self, to)? / length(&truth, to)? - 1.0).abs());
        Some(error([longitude + STEP, latitude])?.max(error([longitude, latitude + STEP])?))
    }
}
