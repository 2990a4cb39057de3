//! The transverse Mercator projection, by Krüger's series to the sixth order (Karney 2011).

use libm::{asinh, atan2, cos, cosh, hypot, sin, sinh, sqrt};
use rustfft::num_complex::Complex64;

use super::ellipsoid::{Ellipsoid, STEPS};

/// Row `j` gives the weight of sin 2(j + 1)ζ as a polynomial in the third flattening, from its power j + 1 up.
const SERIES: [&[f64]; 6] = [
    &[
        1.0 / 2.0,
        -2.0 / 3.0,
        5.0 / 16.0,
        41.0 / 180.0,
        -127.0 / 288.0,
        7891.0 / 37800.0,
    ],
    &[
        13.0 / 48.0,
        -3.0 / 5.0,
        557.0 / 1440.0,
        281.0 / 630.0,
        -1983433.0 / 1935360.0,
    ],
    &[
        61.0 / 240.0,
        -103.0 / 140.0,
        15061.0 / 26880.0,
        167603.0 / 181440.0,
    ],
    &[49561.0 / 161280.0, -179.0 / 168.0, 6601661.0 / 7257600.0],
    &[34729.0 / 80640.0, -3418889.0 / 1995840.0],
    &[212378941.0 / 319334400.0],
];

/// The series fails farther from the central meridian than this many radii, which is about 82°.
const REACH: f64 = 2.623;

/// Lengths are fractions of the equator's radius, from the equator and the central meridian.
#[derive(Clone, Debug)]
pub(super) struct Transverse {
    /// The radius of the circle that is as long as a meridian.
    radius: f64,
    weights: [f64; 6],
}

impl Transverse {
    pub(super) fn new(earth: Ellipsoid) -> Self {
        let axis_ratio = sqrt(1.0 - earth.e2());
        let n = (1.0 - axis_ratio) / (1.0 + axis_ratio);
        let mut power = 1.0;
        let weights = SERIES.map(|row| {
            power *= n;
            power * row.iter().rev().fold(0.0, |sum, term| sum * n + term)
        });
        let n2 = n * n;
        Self {
            radius: (1.0 + n2 * (1.0 / 4.0 + n2 * (1.0 / 64.0 + n2 / 256.0))) / (1.0 + n),
            weights,
        }
    }

    /// What the ellipsoid adds to the sphere's northing + i easting, summed by Clenshaw's rule.
    fn correction(&self, on_sphere: Complex64) -> Complex64 {
        let Complex64 { re, im } = on_sphere * 2.0;
        let sine = Complex64::new(sin(re) * cosh(im), cos(re) * sinh(im));
        let cosine = Complex64::new(cos(re) * cosh(im), -sin(re) * sinh(im));
        let step = |[last, before]: [Complex64; 2], weight: &f64| {
            [cosine * last * 2.0 - before + weight, last]
        };
        sine * self
            .weights
            .iter()
            .rev()
            .fold([Complex64::default(); 2], step)[0]
    }

    /// From a longitude and an isometric latitude.
    pub(super) fn forward(&self, longitude: f64, isometric: f64) -> [f64; 2] {
        let slope = sinh(isometric);
        let easting = asinh(sin(longitude) / hypot(slope, cos(longitude)));
        if easting.abs() > REACH {
            return [f64::NAN; 2];
        }
        let on_sphere = Complex64::new(atan2(slope, cos(longitude)), easting);
        let point = (on_sphere + self.correction(on_sphere)) * self.radius;
        [point.im, point.re]
    }

    /// To a longitude and an isometric latitude.
    pub(super) fn inverse(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        let point = Complex64::new(y, x) / self.radius;
        if point.im.abs() > REACH {
            return [f64::NAN; 2];
        }
        let mut on_sphere = point;
        for _ in 0..STEPS {
            let last = on_sphere;
            on_sphere = point - self.correction(last);
            if (on_sphere - last).l1_norm() < 1e-14 {
                break;
            }
        }
        let Complex64 { re, im } = on_sphere;
        [
            atan2(sinh(im), cos(re)),
            asinh(sin(re) / hypot(sinh(im), cos(re))),
        ]
    }
}
