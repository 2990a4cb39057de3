//! The Earth's figure: the latitudes from which projections start, and shifts between datums.
//!
//! Angles are in radians. All arithmetic is `libm`'s, which gives the same bits on every processor.

use libm::{asinh, atan, atan2, atanh, cos, hypot, sin, sincos, sinh, sqrt, tan};

/// An ellipsoid of revolution.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Ellipsoid {
    /// The equator's radius in metres.
    pub radius: f64,
    pub eccentricity: f64,
}

/// An iteration that gains two digits a step ends long before this.
pub(super) const STEPS: usize = 40;

impl Ellipsoid {
    pub(super) fn new(radius: f64, polar_radius: f64) -> Self {
        Self {
            radius,
            eccentricity: sqrt((radius - polar_radius) * (radius + polar_radius)) / radius,
        }
    }

    pub(super) fn wgs84() -> Self {
        Self::new(6_378_137.0, 6_378_137.0 * (1.0 - 1.0 / 298.257_223_563))
    }

    /// The eccentricity squared.
    pub(super) fn e2(self) -> f64 {
        self.eccentricity * self.eccentricity
    }

    /// The radius of curvature across the meridian, as a fraction of the equator's radius.
    pub(super) fn normal(self, latitude: f64) -> f64 {
        let sine = sin(latitude);
        1.0 / sqrt(1.0 - self.e2() * sine * sine)
    }

    /// The radius of a parallel, as a fraction of the equator's.
    pub(super) fn parallel(self, latitude: f64) -> f64 {
        cos(latitude) * self.normal(latitude)
    }

    /// The isometric latitude: the y of Mercator's map, from which all conformal ones follow.
    pub(super) fn isometric(self, latitude: f64) -> f64 {
        asinh(tan(latitude)) - self.eccentricity * atanh(self.eccentricity * sin(latitude))
    }

    pub(super) fn latitude_of_isometric(self, isometric: f64) -> f64 {
        let on_sphere = |isometric: f64| atan(sinh(isometric));
        settle(on_sphere(isometric), |latitude| {
            on_sphere(isometric + self.eccentricity * atanh(self.eccentricity * sin(latitude)))
        })
    }

    /// The area from a latitude of 0 or more to the pole, in units of π times the radius squared.
    /// In this form it keeps its digits near the pole.
    pub(super) fn cap(self, latitude: f64) -> f64 {
        let e2 = self.e2();
        let (sine, cosine) = sincos(latitude);
        let rest = cosine * cosine / (1.0 + sine);
        if e2 == 0.0 {
            return 2.0 * rest;
        }
        let e = self.eccentricity;
        rest * (1.0 + e2 * sine) / (1.0 - e2 * sine * sine)
            + (1.0 - e2) * atanh(e * rest / (1.0 - e2 * sine)) / e
    }

    /// The sine and cosine of the latitude on the sphere of equal area. `hemisphere` is `cap(0)`.
    pub(super) fn authalic(self, latitude: f64, hemisphere: f64) -> (f64, f64) {
        let fraction = self.cap(latitude.abs()) / hemisphere;
        let sine = (1.0 - fraction).copysign(latitude);
        (sine, sqrt(fraction * (2.0 - fraction)))
    }

    pub(super) fn latitude_of_authalic(self, authalic: f64, hemisphere: f64) -> f64 {
        settle(authalic, |latitude| {
            let (sine, cosine) = self.authalic(latitude, hemisphere);
            latitude + (authalic - atan2(sine, cosine))
        })
    }

    /// A place on the surface, in metres from the center.
    fn cartesian(self, [longitude, latitude]: [f64; 2]) -> [f64; 3] {
        let normal = self.radius * self.normal(latitude);
        let from_axis = normal * cos(latitude);
        let z = normal * (1.0 - self.e2()) * sin(latitude);
        [from_axis * cos(longitude), from_axis * sin(longitude), z]
    }

    /// The place on the surface below a point.
    fn place(self, [x, y, z]: [f64; 3]) -> [f64; 2] {
        let from_axis = hypot(x, y);
        let latitude = settle(atan2(z, from_axis * (1.0 - self.e2())), |latitude| {
            let bulge = self.e2() * self.radius * self.normal(latitude) * sin(latitude);
            atan2(z + bulge, from_axis)
        });
        [atan2(y, x), latitude]
    }
}

/// The fixed point of a contraction on angles.
fn settle(start: f64, step: impl Fn(f64) -> f64) -> f64 {
    let mut angle = start;
    for _ in 0..STEPS {
        let last = angle;
        angle = step(last);
        if (angle - last).abs() < 1e-14 {
            break;
        }
    }
    angle
}

/// Helmert's transformation from a datum to WGS 84, as `+towgs84` gives it: three offsets in metres,
/// three turns in seconds of arc, and a scale in parts per million.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Shift(pub [f64; 7]);

impl Shift {
    pub(super) fn to_wgs84(self, from: Ellipsoid, place: [f64; 2]) -> [f64; 2] {
        let turned = self.turn(from.cartesian(place), 1.0);
        Ellipsoid::wgs84().place([0, 1, 2].map(|axis| self.0[axis] + self.scale() * turned[axis]))
    }

    pub(super) fn to_datum(self, to: Ellipsoid, place: [f64; 2]) -> [f64; 2] {
        let point = Ellipsoid::wgs84().cartesian(place);
        let turned = [0, 1, 2].map(|axis| (point[axis] - self.0[axis]) / self.scale());
        to.place(self.turn(turned, -1.0))
    }

    fn scale(self) -> f64 {
        1.0 + self.0[6] * 1e-6
    }

    fn turn(self, [x, y, z]: [f64; 3], sense: f64) -> [f64; 3] {
        let [about_x, about_y, about_z] =
            [3, 4, 5].map(|index| sense * (self.0[index] / 3600.0).to_radians());
        [
            x - about_z * y + about_y * z,
            y + about_z * x - about_x * z,
            z - about_y * x + about_x * y,
        ]
    }
}
