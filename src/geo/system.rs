//! Coordinate reference systems: what a file's two numbers say about a place on WGS 84.

use proj4rs::Proj;
use proj4rs::adaptors::transform_xy;

use super::definition::{Definition, Wkt};
use super::ellipsoid::{Ellipsoid, Shift};
use super::globe::wrapped;
use super::method::Method;
use crate::base::error::{Error, Result};

const LAMBERT_93: &str =
    "+proj=lcc +lat_0=46.5 +lon_0=3 +lat_1=49 +lat_2=44 +x_0=700000 +y_0=6600000 +ellps=GRS80";
const LAEA_EUROPE: &str = "+proj=laea +lat_0=52 +lon_0=10 +x_0=4321000 +y_0=3210000 +ellps=GRS80";
const BRITISH_GRID: &str = "+proj=tmerc +lat_0=49 +lon_0=-2 +k=0.9996012717 +x_0=400000 +y_0=-100000 +ellps=airy \
    +towgs84=446.448,-125.157,542.06,0.15,0.247,0.842,-20.489";

/// The projections of the world's population grids, which have no EPSG code.
const MOLLWEIDE: &str = "+proj=moll +datum=WGS84";
const SINUSOIDAL: &str = "+proj=sinu +datum=WGS84";

/// Longitude and latitude, or a projection.
#[derive(Clone)]
pub(crate) struct System {
    /// What gives this system again when it is parsed.
    pub(super) text: String,
    pub(super) title: String,
    pub(super) definition: Definition,
    earth: Ellipsoid,
    shift: Option<Shift>,
    /// Radians east of Greenwich.
    prime_meridian: f64,
    /// The unit of its coordinates, in metres or in degrees.
    unit: f64,
    /// For each coordinate, whether it is the easting or the northing, and its sign.
    axes: [(usize, f64); 2],
    mapping: Mapping,
}

#[derive(Clone)]
enum Mapping {
    Geographic,
    Own(Method),
    /// A rare projection, by `proj4rs`: the globe, and the plane.
    Other(Box<[Proj; 2]>),
}

impl System {
    /// Reads a name, a code, a PROJ string or WKT. A bare `utm` or `local` takes its place from `center`.
    pub(crate) fn parse(text: &str, center: Option<[f64; 2]>) -> Result<Self> {
        let text = text.trim();
        if text.starts_with('+') {
            return Self::new(text.into(), "the given projection", Definition::new(text));
        }
        if let Some(wkt) = Wkt::parse(text)? {
            if let Some(system) = wkt.code().and_then(Self::of_epsg) {
                return system;
            }
            let definition = wkt.definition()?;
            let title = wkt
                .name()
                .replace(|letter: char| letter.is_control() || letter == '`', " ");
            return Self::new(definition.to_string(), &title, definition);
        }
        let name = text.to_ascii_lowercase().replace(' ', "");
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
        // As in `urn:ogc:def:crs:EPSG:6.6:2154` and `http://www.opengis.net/def/crs/EPSG/0/2154`.
        let is_address = name.starts_with("urn:") || name.starts_with("http");
        let last = name.rsplit([':', '/', '#']).next().filter(|_| is_address);
        let name = last.unwrap_or(&name).replace([':', '-', '_'], "");
        let center = || {
            center.ok_or_else(|| Error::invalid(format!("\"{text}\" needs positions in degrees to place it. Give a place, as in utm:31N or local:2.35,48.85")))
        };
        let zone = |side: char| {
            let digits = name.strip_prefix("utm")?.strip_suffix(side)?;
            digits.parse().ok().filter(|zone| (1..=60).contains(zone))
        };
        let named = |title: &str, definition: &str| {
            Some(Self::new(
                definition.into(),
                title,
                Definition::new(definition),
            ))
        };
        let system = match ["epsg", "esri", "ogc"]
            .iter()
            .find_map(|authority| name.strip_prefix(authority))
            .unwrap_or(&name)
        {
            "local" => Some(Self::local(center()?)),
            "utm" => {
                let [longitude, latitude] = center()?;
                let zone = ((longitude + 180.0).rem_euclid(360.0) / 6.0) as u16 + 1;
                Some(Self::utm(zone, latitude < 0.0))
            }
            "lambert93" | "102110" | "ignflamb93" | "lamb93" => Self::of_epsg(2154),
            "wgs84" | "crs84" | "crs84h" => Self::of_epsg(4326),
            "crs83" => Self::of_epsg(4269),
            "crs27" => Self::of_epsg(4267),
            "900913" | "102100" | "102113" => Self::of_epsg(3857),
            "54009" => named("Mollweide's projection", MOLLWEIDE),
            "54008" => named("the sinusoidal projection", SINUSOIDAL),
            code => match (zone('n'), zone('s')) {
                (Some(zone), _) => Some(Self::utm(zone, false)),
                (_, Some(zone)) => Some(Self::utm(zone, true)),
                _ => code.parse().ok().and_then(Self::of_epsg),
            },
        };
        system.unwrap_or_else(|| {
            Err(Error::invalid(format!(
                "the projection \"{}\" is not known. Known are EPSG codes, lambert93, utm, utm:31N, \
                 local:LONGITUDE,LATITUDE, WKT, and PROJ strings such as '+proj=tmerc ...'",
                String::from_iter(text.escape_debug().take(80))
            )))
        })
    }

    fn of_epsg(code: u16) -> Option<Result<Self>> {
        let text = format!("EPSG:{code}");
        let (title, definition) = match code {
            2154 => ("Lambert-93", Definition::new(LAMBERT_93)),
            3035 => ("LAEA Europe", Definition::new(LAEA_EUROPE)),
            27700 => ("the British National Grid", Definition::new(BRITISH_GRID)),
            25828..=25838 | 32601..=32660 => return Some(Self::utm(code % 100, false)),
            32701..=32760 => return Some(Self::utm(code % 100, true)),
            3857 => ("Web Mercator", Definition::of_epsg(code)?),
            _ => (text.as_str(), Definition::of_epsg(code)?),
        };
        Some(Self::new(text.clone(), title, definition))
    }

    fn utm(zone: u16, south: bool) -> Result<Self> {
        let (code, side, flag) = if south {
            (327, 'S', " +south")
        } else {
            (326, 'N', "")
        };
        Self::new(
            format!("EPSG:{code}{zone:02}"),
            &format!("UTM zone {zone}{side}"),
            Definition::new(&format!("+proj=utm +zone={zone}{flag} +datum=WGS84")),
        )
    }

    /// Lambert's azimuthal equal-area projection, with a longitude and latitude as its origin.
    pub(super) fn local([longitude, latitude]: [f64; 2]) -> Result<Self> {
        Self::new(
            format!("local:{longitude},{latitude}"),
            "a local equal-area projection",
            Definition::new(&format!(
                "+proj=laea +lon_0={longitude} +lat_0={latitude} +datum=WGS84"
            )),
        )
    }

    pub(super) fn new(text: String, title: &str, definition: Definition) -> Result<Self> {
        // The text may have come from a stored file, which must not make us open another.
        let names_file = |key: &str| definition.get(key).is_some_and(|file| file != "@null");
        if ["init", "nadgrids", "geoidgrids"]
            .into_iter()
            .any(names_file)
        {
            return Err(Error::invalid(
                "a projection cannot name a file, as +init and +nadgrids do",
            ));
        }
        let unusable = |reason: &dyn std::fmt::Display| {
            Error::invalid(format!("\"{text}\" is no usable projection: {reason}"))
        };
        let parse = |text: &str| Proj::from_proj_string(text).map_err(|error| unusable(&error));
        // The crate checks the definition and knows the names in it. The datum's shift is ours to apply.
        let mut unshifted = definition.clone();
        unshifted.set("nadgrids", "@null");
        let plane = parse(&unshifted.to_string())?;
        if plane.is_geocent() || !(plane.is_latlong() || plane.has_inverse()) {
            return Err(Error::invalid(format!(
                "\"{text}\" does not map to a plane"
            )));
        }
        // For a projection of the sphere, the crate forgets the datum's ellipsoid.
        let mut globe = unshifted.clone();
        globe.set("proj", "longlat");
        let (radius, polar_radius) = parse(&globe.to_string())?.ellipse_parameters();
        let earth = Ellipsoid::new(radius, polar_radius);
        let axis = |letter: u8| {
            (
                usize::from(b"ns".contains(&letter)),
                if b"ws".contains(&letter) { -1.0 } else { 1.0 },
            )
        };
        let axes = [0, 1].map(|index| axis(plane.axis()[index]));
        let unit = match plane.is_latlong() {
            true => definition.number("to_degree", 1.0).unwrap_or(f64::NAN),
            false => plane.to_meter(),
        };
        if !(unit > 0.0 && unit.is_finite()) || axes[0].0 == axes[1].0 {
            return Err(unusable(&"its unit or its axes make no sense"));
        }
        let mapping = match Method::new(&definition, earth) {
            _ if plane.is_latlong() => Mapping::Geographic,
            Some(method) => Mapping::Own(method),
            None => {
                for key in ["pm", "axis", "units", "to_meter"] {
                    unshifted.remove(key);
                }
                Mapping::Other(Box::new([
                    parse("+proj=longlat +ellps=WGS84")?,
                    parse(&unshifted.to_string())?,
                ]))
            }
        };
        let is_wgs84 =
            |shift: &Shift| shift.0 == [0.0; 7] && (is_global(earth) || earth.eccentricity == 0.0);
        Ok(Self {
            title: title.into(),
            shift: definition.shift().filter(|shift| !is_wgs84(shift)),
            prime_meridian: plane.from_greenwich(),
            text,
            definition,
            earth,
            unit,
            axes,
            mapping,
        })
    }

    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    pub(crate) fn is_geographic(&self) -> bool {
        matches!(self.mapping, Mapping::Geographic)
    }

    /// The unit of its coordinates, in metres or in degrees.
    pub(crate) fn unit(&self) -> f64 {
        self.unit
    }

    /// What a user should know before trusting this system's places or their last digits.
    pub(crate) fn caveat(&self) -> Option<String> {
        let is_shift_unknown =
            self.shift.is_none() && !is_global(self.earth) && self.earth.eccentricity > 0.0;
        let caveat = match self.mapping {
            _ if is_shift_unknown => {
                "has a datum whose shift is not known, so its places on the globe may be some hundred metres off"
            }
            Mapping::Other(_) => {
                "is computed with the system's arithmetic and rounded, so a rare position may differ by 0.1 mm between processors"
            }
            _ => return None,
        };
        Some(format!("{} {caveat}", self.title))
    }

    /// The coordinates of a longitude and latitude on WGS 84.
    pub(crate) fn forward(&self, [longitude, latitude]: [f64; 2]) -> Option<[f64; 2]> {
        let mut place = [wrapped(longitude), latitude].map(f64::to_radians);
        if let Some(shift) = self.shift {
            place = shift.to_datum(self.earth, place);
        }
        place[0] -= self.prime_meridian;
        let point = match &self.mapping {
            Mapping::Geographic => place.map(f64::to_degrees),
            Mapping::Own(method) => method.forward(place),
            Mapping::Other(pair) => rounded(
                transform_xy(&pair[0], &pair[1], place[0], place[1]).ok()?,
                1e4,
            ),
        };
        let point = self.axes.map(|(axis, sign)| sign * point[axis] / self.unit);
        (latitude.abs() <= 90.0 && point.iter().all(|value| value.is_finite())).then_some(point)
    }

    /// The longitude and latitude on WGS 84 of a pair of coordinates.
    pub(crate) fn inverse(&self, coordinates: [f64; 2]) -> Option<[f64; 2]> {
        let mut point = [0.0; 2];
        for ((axis, sign), value) in self.axes.into_iter().zip(coordinates) {
            point[axis] = sign * value * self.unit;
        }
        let mut place = match &self.mapping {
            // Degrees on WGS 84 keep their every digit.
            Mapping::Geographic if self.shift.is_none() && self.prime_meridian == 0.0 => {
                return Some(point);
            }
            Mapping::Geographic => point.map(f64::to_radians),
            Mapping::Own(method) => method.inverse(point),
            Mapping::Other(pair) => rounded(
                transform_xy(&pair[1], &pair[0], point[0], point[1]).ok()?,
                1e11,
            ),
        };
        place[0] += self.prime_meridian;
        let is_on_earth =
            place[0].is_finite() && place[1].abs() < std::f64::consts::FRAC_PI_2 + 1e-10;
        if let Some(shift) = self.shift {
            place = shift.to_wgs84(self.earth, place);
        }
        is_on_earth.then(|| {
            [
                wrapped(place[0].to_degrees()),
                place[1].to_degrees().clamp(-90.0, 90.0),
            ]
        })
    }
}

impl std::fmt::Debug for System {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(&self.text)
    }
}

/// Whether this is the ellipsoid of the satellite datums, which all agree to about a metre.
fn is_global(earth: Ellipsoid) -> bool {
    let wgs84 = Ellipsoid::wgs84();
    earth.radius == wgs84.radius && (earth.eccentricity - wgs84.eccentricity).abs() < 1e-8
}

/// Drops the digits that depend on the processor.
fn rounded((x, y): (f64, f64), steps_per_unit: f64) -> [f64; 2] {
    [x, y].map(|value| (value * steps_per_unit).round() / steps_per_unit)
}
