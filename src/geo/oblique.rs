//! The conformal projections that go by way of a sphere, seen from above a place on it.

use libm::{
    asin, asinh, atan, atan2, atanh, cos, cosh, exp, hypot, log, sin, sincos, sqrt, tan, tanh,
};

use super::ellipsoid::Ellipsoid;

/// The sine and cosine of the latitude from above which a sphere is seen.
#[derive(Clone, Copy, Debug)]
pub(super) struct View(pub (f64, f64));

impl View {
    /// How far east, north and up a place on the unit sphere lies.
    pub(super) fn of(self, longitude: f64, (sine, cosine): (f64, f64)) -> [f64; 3] {
        let (own_sine, own_cosine) = self.0;
        let out = cosine * cos(longitude);
        [
            cosine * sin(longitude),
            own_cosine * sine - own_sine * out,
            own_cosine * out + own_sine * sine,
        ]
    }

    /// The longitude again, and the latitude's sine and cosine.
    pub(super) fn place(self, [east, north, up]: [f64; 3]) -> (f64, (f64, f64)) {
        let (own_sine, own_cosine) = self.0;
        let out = own_cosine * up - own_sine * north;
        let sine = own_cosine * north + own_sine * up;
        (atan2(east, out), (sine, hypot(east, out)))
    }
}

/// What the sphere is drawn on.
#[derive(Clone, Copy, Debug)]
enum Surface {
    Plane,
    /// It touches the great circle with this azimuth. Lengths along that begin `start` before the
    /// center, and the map is turned by `turn`.
    Cylinder {
        azimuth: f64,
        start: f64,
        turn: f64,
    },
    /// Křovák's cone, which stands on the place of the view.
    Cone,
}

/// The latitude of the cone's axis, and that of the circle about it which the cone touches, in degrees.
const CONE_AXIS: f64 = 90.0 - 30.288_139_752_777_78;
const CONE_CIRCLE: f64 = 78.5;

/// Lengths are fractions of the equator's radius.
#[derive(Clone, Debug)]
pub(super) struct Oblique {
    /// On the sphere, longitude and isometric latitude are `stretch` times the ellipsoid's, and the latter is raised by `lift`.
    stretch: f64,
    lift: f64,
    radius: f64,
    view: View,
    surface: Surface,
}

/// The sine and cosine of a sphere's latitude, from the isometric one.
fn angle(isometric: f64) -> (f64, f64) {
    (tanh(isometric), 1.0 / cosh(isometric))
}

impl Oblique {
    /// The stereographic projection of the sphere that keeps longitudes. At a pole, lengths may be true at another latitude.
    pub(super) fn stereographic(earth: Ellipsoid, latitude: f64, true_at: Option<f64>) -> Self {
        let view = angle(earth.isometric(latitude));
        let radius = match true_at.map(f64::abs) {
            Some(true_at) => earth.parallel(true_at) * exp(earth.isometric(true_at)) / 2.0,
            None => earth.parallel(latitude) / view.1,
        };
        Self {
            stretch: 1.0,
            lift: 0.0,
            radius,
            view: View(view),
            surface: Surface::Plane,
        }
    }

    /// The stereographic projection of Gauss's sphere, which fits the ellipsoid best at this latitude.
    pub(super) fn double_stereographic(earth: Ellipsoid, latitude: f64) -> Self {
        let squared = cos(latitude) * cos(latitude);
        let stretch = sqrt(1.0 + earth.e2() * squared * squared / (1.0 - earth.e2()));
        let on_sphere = asin(sin(latitude) / stretch);
        let normal = earth.normal(latitude);
        Self {
            stretch,
            lift: asinh(tan(on_sphere)) - stretch * earth.isometric(latitude),
            radius: sqrt(1.0 - earth.e2()) * normal * normal,
            view: View(sincos(on_sphere)),
            surface: Surface::Plane,
        }
    }

    /// Hotine's oblique Mercator projection, with its origin at the center or else on the sphere's equator.
    pub(super) fn mercator(
        earth: Ellipsoid,
        latitude: f64,
        azimuth: f64,
        turn: f64,
        is_centered: bool,
    ) -> Self {
        let sphere = Self::double_stereographic(earth, latitude);
        let (sine, cosine) = sphere.view.0;
        let from_equator = atan(sine / cosine / cos(azimuth)).copysign(latitude);
        let start = if is_centered { 0.0 } else { from_equator };
        Self {
            surface: Surface::Cylinder {
                azimuth,
                start,
                turn,
            },
            ..sphere
        }
    }

    pub(super) fn krovak(earth: Ellipsoid, latitude: f64) -> Self {
        Self {
            view: View(sincos(CONE_AXIS.to_radians())),
            surface: Surface::Cone,
            ..Self::double_stereographic(earth, latitude)
        }
    }

    /// From a longitude and an isometric latitude.
    pub(super) fn forward(&self, longitude: f64, isometric: f64) -> [f64; 2] {
        let latitude = angle(self.stretch * isometric + self.lift);
        let [east, north, up] = self.view.of(self.stretch * longitude, latitude);
        let point = match self.surface {
            Surface::Plane => [east, north].map(|length| 2.0 * length / (1.0 + up)),
            Surface::Cylinder {
                azimuth,
                start,
                turn,
            } => {
                let [across, along] = turned([east, north], azimuth);
                turned([atanh(across), start + atan2(along, up)], -turn)
            }
            Surface::Cone => {
                let (opening, apex) = cone();
                turned(
                    [0.0, -apex * exp(-opening * atanh(up))],
                    opening * atan2(east, -north),
                )
            }
        };
        point.map(|length| self.radius * length)
    }

    /// To a longitude and an isometric latitude.
    pub(super) fn inverse(&self, point: [f64; 2]) -> [f64; 2] {
        let [x, y] = point.map(|length| length / self.radius);
        let seen = match self.surface {
            Surface::Plane => {
                let shrink = 4.0 / (4.0 + x * x + y * y);
                [shrink * x, shrink * y, 2.0 * shrink - 1.0]
            }
            Surface::Cylinder {
                azimuth,
                start,
                turn,
            } => {
                let [across, along] = turned([x, y], turn);
                let (sine, cosine) = angle(across);
                let [east, north] = turned([sine, cosine * sin(along - start)], -azimuth);
                [east, north, cosine * cos(along - start)]
            }
            Surface::Cone => {
                let (opening, apex) = cone();
                let (up, out) = angle(log(apex / hypot(x, y)) / opening);
                let [east, north] = turned([0.0, -out], atan2(x, -y) / opening);
                [east, north, up]
            }
        };
        let (longitude, (sine, cosine)) = self.view.place(seen);
        [longitude, asinh(sine / cosine) - self.lift].map(|angle| angle / self.stretch)
    }
}

/// The fraction of a full turn that the unrolled cone covers, and the distance from its apex to the equator of its axis.
fn cone() -> (f64, f64) {
    let circle = CONE_CIRCLE.to_radians();
    (
        sin(circle),
        exp(sin(circle) * asinh(tan(circle))) / tan(circle),
    )
}

/// A point turned counterclockwise about the origin.
pub(super) fn turned([x, y]: [f64; 2], angle: f64) -> [f64; 2] {
    let (sine, cosine) = sincos(angle);
    [cosine * x - sine * y, sine * x + cosine * y]
}
