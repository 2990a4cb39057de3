//! Units of length, as a table's header or an ini file names them.

use crate::base::error::Result;
use crate::geometry::{Shape, Window};

/// A unit of length.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Unit {
    pub symbol: &'static str,
    pub metres: f64,
}

/// Each unit's symbol, its other spellings, and its length in metres.
const UNITS: [(&str, &str, f64); 9] = [
    ("m", "meter meters metre metres metros metri", 1.0),
    (
        "km",
        "kilometer kilometers kilometre kilometres kilometros",
        1000.0,
    ),
    ("cm", "centimeter centimeters centimetre centimetres", 0.01),
    ("mm", "millimeter millimeters millimetre millimetres", 0.001),
    ("ft", "foot feet pieds", 0.3048),
    ("ftus", "usft", 1200.0 / 3937.0),
    ("yd", "yard yards", 0.9144),
    ("mi", "mile miles", 1609.344),
    ("nmi", "", 1852.0),
];

impl Unit {
    pub(crate) const METRE: Self = Self {
        symbol: "m",
        metres: 1.0,
    };

    /// Its symbol, unless it is the metre, which goes without saying.
    pub(crate) fn unless_metre(self) -> Option<&'static str> {
        (self != Self::METRE).then_some(self.symbol)
    }

    /// The unit of a projection that counts in so many metres.
    pub(crate) fn of_length(metres: f64) -> Self {
        let known = UNITS
            .into_iter()
            .find(|(.., length)| (length / metres - 1.0).abs() < 1e-9);
        let symbol = known.map_or("the projection's unit", |(symbol, ..)| symbol);
        Self { symbol, metres }
    }

    /// The unit that a word in lower case names.
    pub(crate) fn named(word: &str) -> Option<Self> {
        let is_meant = |(symbol, spellings, _): &(&str, &str, f64)| {
            *symbol == word || spellings.split_whitespace().any(|known| known == word)
        };
        let (symbol, _, metres) = UNITS.into_iter().find(is_meant)?;
        Some(Self { symbol, metres })
    }
}

impl Default for Unit {
    fn default() -> Self {
        Self::METRE
    }
}

/// The window with all its lengths times `factor`.
pub(crate) fn scaled(window: &Window, factor: f64) -> Result<Window> {
    let corner = |corner: &[f64]| Vec::from_iter(corner.iter().map(|value| value * factor));
    let ring = |ring: &Vec<[f64; 2]>| {
        Vec::from_iter(ring.iter().map(|vertex| vertex.map(|value| value * factor)))
    };
    match window.shape() {
        Shape::Box => Window::new_box(&corner(window.lower()), &corner(window.upper())),
        Shape::Disc {
            center: [x, y],
            radius,
        } => Window::disc(x * factor, y * factor, radius * factor),
        Shape::Polygon(_) => {
            let part = |rings: &[Vec<[f64; 2]>]| Vec::from_iter(rings.iter().map(ring));
            Window::multipolygon(&Vec::from_iter(window.parts().map(part)))
        }
    }
}
