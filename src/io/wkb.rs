//! Geometries in well-known binary (ISO 13249-3), behind the header that a GeoPackage gives them.

use super::features::Feature;
use super::json::NESTING;
use crate::base::error::{Error, Result};
use crate::base::memory;

fn damaged() -> Error {
    Error::file("a geometry is damaged")
}

/// Adds a GeoPackage's geometry to a feature.
pub(super) fn add_geometry(blob: &[u8], feature: &mut Feature) -> Result<()> {
    let [b'G', b'P', _, flags, _, _, _, _, rest @ ..] = blob else {
        return Err(damaged());
    };
    let envelope = [0, 32, 48, 48, 64]
        .get(usize::from(flags >> 1 & 7))
        .ok_or_else(damaged)?;
    let bytes = rest.get(*envelope..).ok_or_else(damaged)?;
    Cursor {
        bytes,
        is_little: true,
        has_z: false,
        has_m: false,
    }
    .geometry(0, feature)
}

/// A GeoPackage's point of two or three coordinates.
pub(super) fn point(system: i32, coordinates: &[f64]) -> Vec<u8> {
    const LITTLE_ENDIAN: u8 = 1;
    let kind: u32 = if coordinates.len() == 3 { 1001 } else { 1 };
    let mut blob = vec![b'G', b'P', 0, LITTLE_ENDIAN];
    blob.extend(system.to_le_bytes());
    blob.push(LITTLE_ENDIAN);
    blob.extend(kind.to_le_bytes());
    blob.extend(coordinates.iter().flat_map(|value| value.to_le_bytes()));
    blob
}

struct Cursor<'a> {
    bytes: &'a [u8],
    is_little: bool,
    has_z: bool,
    has_m: bool,
}

impl Cursor<'_> {
    /// The next bytes, the least significant first.
    fn take<const N: usize>(&mut self) -> Result<[u8; N]> {
        let (taken, rest) = self.bytes.split_first_chunk().ok_or_else(damaged)?;
        self.bytes = rest;
        let mut taken = *taken;
        if !self.is_little {
            taken.reverse();
        }
        Ok(taken)
    }

    fn count(&mut self) -> Result<u32> {
        self.take().map(u32::from_le_bytes)
    }

    fn point(&mut self) -> Result<[f64; 3]> {
        let mut point = [f64::NAN; 3];
        for axis in 0..2 + usize::from(self.has_z) {
            point[axis] = f64::from_le_bytes(self.take()?);
        }
        if self.has_m {
            self.take::<8>()?;
        }
        Ok(point)
    }

    /// A count, and so many items. Memory grows with the items that are there, not with the count.
    fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut items = Vec::new();
        for _ in 0..self.count()? {
            memory::push(&mut items, item(self)?)?;
        }
        Ok(items)
    }

    fn line(&mut self) -> Result<Vec<[f64; 2]>> {
        self.list(|cursor| cursor.point().map(|[x, y, _]| [x, y]))
    }

    fn geometry(&mut self, depth: usize, feature: &mut Feature) -> Result<()> {
        self.is_little = self.take()? == [1];
        // ISO counts z and m in thousands, and older programs in the two highest bits.
        let code = self.count()?;
        let thousands = (code & 0xffff) / 1000;
        self.has_z = thousands & 1 != 0 || code >> 31 != 0;
        self.has_m = thousands & 2 != 0 || code >> 30 & 1 != 0;
        match (code & 0xffff) % 1000 {
            1 => match self.point()? {
                point @ [x, y, _] if x.is_finite() && y.is_finite() => {
                    memory::push(&mut feature.points, point)
                }
                _ => Ok(()),
            },
            2 => memory::push(&mut feature.lines, self.line()?),
            3 => memory::push(&mut feature.polygons, self.list(Self::line)?),
            4..=7 | 11 | 12 if depth == NESTING => Err(Error::limit(format!(
                "its collections of geometries are nested deeper than the limit of {NESTING}"
            ))),
            4..=7 | 11 | 12 => self
                .list(|cursor| cursor.geometry(depth + 1, feature))
                .map(drop),
            _ => Err(Error::file(
                "a geometry is curved or a solid. Make it plain, as ogr2ogr -nlt CONVERT_TO_LINEAR does",
            )),
        }
    }
}
