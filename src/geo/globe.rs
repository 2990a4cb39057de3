//! Places on the globe: a longitude, then a latitude, in degrees.

/// Whether a point can be a longitude and a latitude.
pub(crate) fn is_on_earth(point: &[f64]) -> bool {
    matches!(point, [longitude, latitude, ..] if longitude.abs() <= 360.0 && latitude.abs() <= 90.0)
}

/// A longitude from -180 to 180.
pub(crate) fn wrapped(longitude: f64) -> f64 {
    if longitude.abs() <= 180.0 {
        longitude
    } else {
        (longitude + 180.0).rem_euclid(360.0) - 180.0
    }
}

/// The unit vector from the center of a spherical Earth toward a place.
pub(crate) fn direction([longitude, latitude]: [f64; 2]) -> [f64; 3] {
    let (sin_longitude, cos_longitude) = libm::sincos(longitude.to_radians());
    let (sin_latitude, cos_latitude) = libm::sincos(latitude.to_radians());
    [
        cos_latitude * cos_longitude,
        cos_latitude * sin_longitude,
        sin_latitude,
    ]
}

/// The mean direction of places, which holds across the 180th meridian, to 0.0001°.
pub(crate) fn center(places: impl Iterator<Item = [f64; 2]>) -> [f64; 2] {
    let add = |sum: [f64; 3], more: [f64; 3]| [0, 1, 2].map(|axis| sum[axis] + more[axis]);
    let [x, y, z] = places.map(direction).fold([0.0; 3], add);
    let angles = [libm::atan2(y, x), libm::atan2(z, libm::hypot(x, y))];
    // Adding 0 turns -0 into 0.
    angles.map(|angle| (angle.to_degrees() * 1e4).round() / 1e4 + 0.0)
}
