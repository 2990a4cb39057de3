//! A grid of weights, such as a population map: a matrix of numbers, or an ESRI ASCII grid.

use crate::base::error::{Error, Result};
use crate::io::format::{Crop, Format, Raster, Reader};
use crate::io::input::Input;
use crate::io::options::Decimal;
use crate::io::table::number;
use crate::io::table::records::{Record, Separator, Splitter};
use crate::io::text::{excerpt, fold};

pub(super) const FORMAT: Format = Format::new(
    "ascii_grid",
    "An ESRI ASCII grid of weights",
    |input, _| {
        input
            .text()
            .split_whitespace()
            .next()
            .is_some_and(|key| key.eq_ignore_ascii_case("ncols"))
    },
    Reader::Raster(read),
);

pub(in crate::io) fn read(input: &Input, band: Option<&str>, _: &mut Crop) -> Result<Raster> {
    if band.is_some() {
        return Err(Error::invalid(
            "this map is one grid of numbers, so `weights_column` has nothing to choose",
        ));
    }
    let text = input.text();
    let numbers = |record: &Record| {
        record
            .cells
            .iter()
            .filter(|cell| number::is_number(cell))
            .count()
    };
    let score = |separator: &Separator| {
        let records = Splitter::new(text, *separator)
            .take(20)
            .filter(|record| !record.comment);
        records
            .filter(|record| numbers(record) == record.width())
            .map(|record| record.width().min(2))
            .sum::<usize>()
    };
    // The last of equals wins, and `1,5 200,5` has two cells.
    let separators = [
        Separator::Sign(b','),
        Separator::Spaces,
        Separator::Sign(b'\t'),
        Separator::Sign(b';'),
    ];
    let separator = separators
        .into_iter()
        .max_by_key(score)
        .unwrap_or(Separator::Spaces);
    let is_data = |record: &Record| !record.comment && 2 * numbers(record) > record.width();
    let first_line = Splitter::new(text, separator)
        .find(is_data)
        .map_or(u32::MAX, |record| record.line);
    let header: Vec<_> = Splitter::new(text, Separator::Spaces)
        .take_while(|record| record.line < first_line)
        .take(20)
        .collect();
    let stated = |key: &str| {
        let record = header.iter().find(|record| fold(record.cell(0)) == key)?;
        record.cell(1).parse::<f64>().ok()
    };
    let data = || {
        Splitter::new(text, separator).filter(|record| !record.comment && record.line >= first_line)
    };
    let commas = data().take(100).any(|record| {
        record
            .cells
            .iter()
            .any(|cell| number::evidence(cell) == Some(Decimal::Comma))
    });
    let decimal = if commas {
        Decimal::Comma
    } else {
        Decimal::Point
    };
    let no_data = stated("nodata_value");

    let mut columns = 0;
    let mut weights = Vec::new();
    for record in data() {
        let line = record.line;
        let width = record.width();
        if columns == 0 {
            columns = width;
        } else if width != columns {
            return Err(Error::file(format!(
                "line {line} has {width} weights, and the lines above have {columns}"
            )));
        }
        weights.try_reserve(width)?;
        for cell in record.cells[..width].iter().rev() {
            weights.push(match number::coordinate(cell, decimal) {
                Some((weight, _)) if Some(weight) == no_data => 0.0,
                Some((weight, _)) if weight >= 0.0 => weight,
                _ => {
                    return Err(Error::file(format!(
                        "line {line}: \"{}\" is not a weight of 0 or more",
                        excerpt(cell)
                    )));
                }
            });
        }
    }
    if columns == 0 {
        return Err(Error::file(
            "no weights found. Expected are rows of numbers, the top of the map first",
        ));
    }
    weights.reverse();
    let rows = weights.len() / columns;
    if stated("ncols").is_some_and(|n| n != columns as f64)
        || stated("nrows").is_some_and(|n| n != rows as f64)
    {
        return Err(Error::file(format!(
            "it has {rows} rows of {columns} weights, which is not what nrows and ncols state"
        )));
    }
    let extent = || {
        // GDAL gives cells that are no squares two sizes.
        let side = |axis: &str, cells: usize| {
            let size = stated("cellsize").or(stated(&format!("d{axis}")))?;
            let start = stated(&format!("{axis}llcorner"))
                .or_else(|| Some(stated(&format!("{axis}llcenter"))? - size / 2.0))?;
            Some([start, start + size * cells as f64])
        };
        let x = side("x", columns)?;
        let y = side("y", rows)?;
        Some([[x[0], y[0]], [x[1], y[1]]])
    };
    Ok(Raster {
        columns,
        rows,
        weights,
        extent: extent(),
        crs: input.prj()?,
    })
}
