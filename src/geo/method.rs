//! The projections that national and world grids use (Snyder 1987).
//!
//! They are ours because the crates for them call the system's sine and logarithm, whose last bit
//! depends on the processor, and a walk amplifies that bit.

use std::f64::consts::FRAC_PI_2;

use libm::{asin, atan2, cos, exp, hypot, log, sin, sqrt, tan};

use super::definition::Definition;
use super::ellipsoid::{Ellipsoid, STEPS};
use super::oblique::{Oblique, View, turned};
use super::transverse::Transverse;

/// The keys whose meaning is known here. A definition with another is left to `proj4rs`.
const KEYS: &str = "proj ellps datum towgs84 nadgrids a b rf f R es e pm units to_meter vunits vto_meter axis no_defs wktext type title \
    lat_0 lon_0 lat_1 lat_2 lat_ts k k_0 x_0 y_0 zone south lonc alpha gamma no_uoff no_off";

/// From radians east of the central meridian and north of the equator, to fractions of the equator's radius.
#[derive(Clone, Debug)]
enum Kind {
    Mercator,
    Transverse(Transverse),
    Oblique(Oblique),
    /// Lambert's conformal cone. `opening` is the fraction of a full turn that it covers when unrolled.
    Conformal {
        opening: f64,
        equator: f64,
    },
    /// Albers's cone of equal areas, with the square of the distance from its apex to the equator.
    Albers {
        opening: f64,
        equator: f64,
    },
    /// Lambert's azimuthal projection of equal areas, stretched to be true at its center.
    Azimuthal {
        view: View,
        stretch: f64,
    },
    /// Lambert's cylinder of equal areas.
    Cylinder {
        stretch: f64,
    },
    Equirectangular {
        stretch: f64,
    },
    Cassini(Transverse),
    Polyconic(Transverse),
}

/// A projection from radians on its own datum to metres.
#[derive(Clone, Debug)]
pub(super) struct Method {
    kind: Kind,
    earth: Ellipsoid,
    /// See [`Ellipsoid::cap`].
    hemisphere: f64,
    center: [f64; 2],
    scale: f64,
    offset: [f64; 2],
}

impl Method {
    /// `None` if the definition needs more than is here.
    pub(super) fn new(definition: &Definition, mut earth: Ellipsoid) -> Option<Self> {
        if !definition
            .keys()
            .all(|key| KEYS.split(' ').any(|known| known == key))
        {
            return None;
        }
        let has = |key: &str| definition.get(key).is_some();
        let angle = |key: &str, default: f64| definition.number(key, default).map(f64::to_radians);
        let name = definition.get("proj")?;
        let mut center = [angle("lon_0", 0.0)?, angle("lat_0", 0.0)?];
        let mut factor = definition.number("k_0", definition.number("k", 1.0)?)?;
        let mut offset = [
            definition.number("x_0", 0.0)?,
            definition.number("y_0", 0.0)?,
        ];
        let true_at = angle("lat_ts", 0.0)?;
        let first = angle("lat_1", 0.0)?;
        let hemisphere = earth.cap(0.0);
        let kind = match name {
            "merc" | "webmerc" => {
                if name == "webmerc" {
                    earth.eccentricity = 0.0;
                }
                if has("lat_ts") {
                    factor = earth.parallel(true_at);
                }
                Kind::Mercator
            }
            "tmerc" | "etmerc" => Kind::Transverse(Transverse::new(earth)),
            "utm" => {
                let zone: f64 = definition.get("zone")?.parse().ok()?;
                center = [(6.0 * zone - 183.0).to_radians(), 0.0];
                factor = 0.9996;
                offset = [5e5, if has("south") { 1e7 } else { 0.0 }];
                Kind::Transverse(Transverse::new(earth))
            }
            "stere" => {
                let is_polar = center[1].abs() == FRAC_PI_2;
                let true_at =
                    (is_polar && has("lat_ts") && true_at.abs() != FRAC_PI_2).then_some(true_at);
                Kind::Oblique(Oblique::stereographic(earth, center[1], true_at))
            }
            "sterea" => Kind::Oblique(Oblique::double_stereographic(earth, center[1])),
            "somerc" => Kind::Oblique(Oblique::mercator(
                earth, center[1], FRAC_PI_2, FRAC_PI_2, true,
            )),
            "omerc" if has("alpha") => {
                let azimuth = definition.number("alpha", 0.0)?;
                let is_centered = !has("no_uoff") && !has("no_off");
                center[0] = angle("lonc", 0.0)?;
                // PROJ takes the line to run northward.
                let northward = asin(sin(azimuth.to_radians()));
                Kind::Oblique(Oblique::mercator(
                    earth,
                    center[1],
                    northward,
                    angle("gamma", azimuth)?,
                    is_centered,
                ))
            }
            "krovak" if has("lat_0") && has("lon_0") && (has("k") || has("k_0")) => {
                Kind::Oblique(Oblique::krovak(earth, center[1]))
            }
            "lcc" => {
                if !has("lat_2") && !has("lat_0") {
                    center[1] = first;
                }
                let second = if has("lat_2") {
                    angle("lat_2", 0.0)?
                } else {
                    first
                };
                let opening = match (first - second).abs() < 1e-10 {
                    true => sin(first),
                    false => {
                        log(earth.parallel(first) / earth.parallel(second))
                            / (earth.isometric(second) - earth.isometric(first))
                    }
                };
                let equator =
                    earth.parallel(first) * exp(opening * earth.isometric(first)) / opening;
                Kind::Conformal { opening, equator }
            }
            "aea" => {
                let second = angle("lat_2", 0.0)?;
                let area = |latitude| hemisphere * earth.authalic(latitude, hemisphere).0;
                let squared = |latitude| earth.parallel(latitude) * earth.parallel(latitude);
                let opening = match (first - second).abs() < 1e-10 {
                    true => sin(first),
                    false => (squared(first) - squared(second)) / (area(second) - area(first)),
                };
                let equator = (squared(first) + opening * area(first)) / (opening * opening);
                Kind::Albers { opening, equator }
            }
            "laea" => {
                let view = earth.authalic(center[1], hemisphere);
                let stretch = earth.parallel(center[1]) / (sqrt(hemisphere / 2.0) * view.1);
                Kind::Azimuthal {
                    view: View(view),
                    stretch,
                }
            }
            "cea" => Kind::Cylinder {
                stretch: if has("lat_ts") {
                    earth.parallel(true_at)
                } else {
                    factor
                },
            },
            "eqc" => Kind::Equirectangular {
                stretch: cos(true_at),
            },
            "cass" => Kind::Cassini(Transverse::new(earth)),
            "poly" => Kind::Polyconic(Transverse::new(earth)),
            _ => return None,
        };
        let is_conformal = matches!(
            kind,
            Kind::Mercator | Kind::Transverse(_) | Kind::Oblique(_) | Kind::Conformal { .. }
        );
        let has_own_origin = matches!(
            kind,
            Kind::Mercator | Kind::Oblique(_) | Kind::Azimuthal { .. } | Kind::Cylinder { .. }
        );
        let mut method = Self {
            kind,
            earth,
            hemisphere,
            center,
            scale: earth.radius * if is_conformal { factor } else { 1.0 },
            offset,
        };
        if !has_own_origin {
            method.offset[1] -= method.scale * method.unscaled(0.0, center[1])[1];
        }
        Some(method)
    }

    /// NaN where the projection does not reach.
    pub(super) fn forward(&self, [longitude, latitude]: [f64; 2]) -> [f64; 2] {
        let point = self.unscaled(half_turn(longitude - self.center[0]), latitude);
        [0, 1].map(|axis| self.scale * point[axis] + self.offset[axis])
    }

    fn unscaled(&self, longitude: f64, latitude: f64) -> [f64; 2] {
        let earth = self.earth;
        let authalic = || earth.authalic(latitude, self.hemisphere);
        let meridian =
            |transverse: &Transverse| transverse.forward(0.0, earth.isometric(latitude))[1];
        match &self.kind {
            Kind::Mercator if latitude.abs() >= FRAC_PI_2 => [f64::NAN; 2],
            Kind::Mercator => [longitude, earth.isometric(latitude)],
            Kind::Transverse(map) => map.forward(longitude, earth.isometric(latitude)),
            Kind::Oblique(map) => map.forward(longitude, earth.isometric(latitude)),
            Kind::Conformal { opening, equator } => turned(
                [0.0, -equator * exp(-opening * earth.isometric(latitude))],
                opening * longitude,
            ),
            Kind::Albers { opening, equator } => {
                let radius = sqrt(equator - self.hemisphere * authalic().0 / opening);
                turned([0.0, -radius.copysign(*opening)], opening * longitude)
            }
            Kind::Azimuthal { view, stretch } => {
                let [east, north, up] = view.of(longitude, authalic());
                // The far side's center would be a whole circle.
                let spread = if 1.0 + up < 1e-10 {
                    f64::NAN
                } else {
                    sqrt(self.hemisphere / (1.0 + up))
                };
                [spread * east * stretch, spread * north / stretch]
            }
            Kind::Cylinder { stretch } => [
                longitude * stretch,
                self.hemisphere * authalic().0 / (2.0 * stretch),
            ],
            Kind::Equirectangular { stretch } => [longitude * stretch, latitude],
            Kind::Cassini(transverse) => {
                let normal = earth.normal(latitude);
                let arc = longitude * cos(latitude);
                let arc2 = arc * arc;
                let slope2 = tan(latitude) * tan(latitude);
                let flattening = earth.e2() * cos(latitude) * cos(latitude) / (1.0 - earth.e2());
                let across = 1.0
                    - arc2
                        * slope2
                        * (1.0 / 6.0 + (8.0 - slope2 + 8.0 * flattening) * arc2 / 120.0);
                let along = arc2 * (0.5 + (5.0 - slope2 + 6.0 * flattening) * arc2 / 24.0);
                [
                    normal * arc * across,
                    meridian(transverse) + normal * tan(latitude) * along,
                ]
            }
            Kind::Polyconic(_) if latitude == 0.0 => [longitude, 0.0],
            Kind::Polyconic(transverse) => {
                let radius = earth.normal(latitude) / tan(latitude);
                let turn = longitude * sin(latitude);
                let half = sin(turn / 2.0);
                [
                    radius * sin(turn),
                    meridian(transverse) + 2.0 * radius * half * half,
                ]
            }
        }
    }

    /// NaN for a point that is no place's.
    pub(super) fn inverse(&self, point: [f64; 2]) -> [f64; 2] {
        let [x, y] = [0, 1].map(|axis| (point[axis] - self.offset[axis]) / self.scale);
        let conformal = |[longitude, isometric]: [f64; 2]| {
            [longitude, self.earth.latitude_of_isometric(isometric)]
        };
        let equal_area = |longitude, authalic| {
            [
                longitude,
                self.earth.latitude_of_authalic(authalic, self.hemisphere),
            ]
        };
        let about_apex =
            |opening: f64| atan2(x * opening.signum(), -y * opening.signum()) / opening;
        let [longitude, latitude] = match &self.kind {
            Kind::Mercator => conformal([x, y]),
            Kind::Transverse(map) => conformal(map.inverse([x, y])),
            Kind::Oblique(map) => conformal(map.inverse([x, y])),
            Kind::Conformal { opening, equator } => conformal([
                about_apex(*opening),
                log(equator.abs() / hypot(x, y)) / opening,
            ]),
            Kind::Albers { opening, equator } => equal_area(
                about_apex(*opening),
                asin((equator - x * x - y * y) * opening / self.hemisphere),
            ),
            Kind::Azimuthal { view, stretch } => {
                let radius = sqrt(self.hemisphere / 2.0);
                let east = x / (stretch * radius);
                let north = y * stretch / radius;
                let chord2 = east * east + north * north;
                let shrink = sqrt(1.0 - chord2 / 4.0);
                let (longitude, (sine, cosine)) =
                    view.place([shrink * east, shrink * north, 1.0 - chord2 / 2.0]);
                equal_area(longitude, atan2(sine, cosine))
            }
            Kind::Cylinder { stretch } => {
                equal_area(x / stretch, asin(2.0 * stretch * y / self.hemisphere))
            }
            Kind::Equirectangular { stretch } => [x / stretch, y],
            Kind::Cassini(near) | Kind::Polyconic(near) => {
                self.solve([x, y], conformal(near.inverse([x, y])))
            }
        };
        [longitude + self.center[0], latitude]
    }

    /// Inverts `unscaled` by Newton's method.
    fn solve(&self, [x, y]: [f64; 2], [mut longitude, mut latitude]: [f64; 2]) -> [f64; 2] {
        const STEP: f64 = 1e-7;
        for _ in 0..STEPS {
            let here = self.unscaled(longitude, latitude);
            let miss = [x - here[0], y - here[1]];
            if hypot(miss[0], miss[1]) < 1e-14 {
                return [longitude, latitude];
            }
            let slope = |there: [f64; 2]| [0, 1].map(|axis| (there[axis] - here[axis]) / STEP);
            let east = slope(self.unscaled(longitude + STEP, latitude));
            let north = slope(self.unscaled(longitude, latitude + STEP));
            let cross = |a: [f64; 2], b: [f64; 2]| a[0] * b[1] - a[1] * b[0];
            longitude += cross(miss, north) / cross(east, north);
            latitude += cross(east, miss) / cross(east, north);
        }
        [f64::NAN; 2]
    }
}

/// An angle from -π to π.
fn half_turn(angle: f64) -> f64 {
    libm::remainder(angle, std::f64::consts::TAU)
}
