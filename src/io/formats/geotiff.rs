//! GeoTIFF (OGC 19-008r4): a map of weights, of which only the part under the window is unpacked.

use std::io::Cursor;
use std::ops::Range;

use tiff::decoder::{ChunkType, Decoder, DecodingResult};
use tiff::tags::Tag;

use super::geotiff_keys::Keys;
use crate::base::error::{Error, Result};
use crate::base::{memory, progress};
use crate::io::format::{Crop, Extent, Format, Raster, Reader};
use crate::io::input::Input;

pub(super) const FORMAT: Format = Format::new(
    "geotiff",
    "A GeoTIFF of weights",
    |input, _| {
        [b"II*\0", b"MM\0*", b"II+\0", b"MM\0+"]
            .iter()
            .any(|start| input.bytes.starts_with(*start))
    },
    Reader::Raster(read),
);

/// The most cells that may lie under the window, and the most that are unpacked to get at them.
const CELLS: usize = 50_000_000;
const UNPACKED_CELLS: f64 = 1e9;

type Tiff<'a> = Decoder<Cursor<&'a [u8]>>;

fn damaged(reason: impl std::fmt::Display) -> Error {
    Error::file(format!(
        "the TIFF cannot be read ({reason}). Save it again, as gdal_translate -co COMPRESS=DEFLATE does"
    ))
}

fn read(input: &Input, band: Option<&str>, crop: &mut Crop) -> Result<Raster> {
    let mut tiff = Decoder::new(Cursor::new(input.bytes)).map_err(damaged)?;
    let (width, height) = tiff.dimensions().map_err(damaged)?;
    let size = [width as usize, height as usize];
    let keys = Keys::new(&mut tiff);
    let placement = placement(&mut tiff, &keys, input)?;
    let crs = keys.crs().or(input.prj()?);
    let extent_of = |Placement { origin, step }: Placement, cells: &[Range<usize>; 2]| -> Extent {
        let ends = [0, 1].map(|axis| {
            [cells[axis].start, cells[axis].end].map(|cell| origin[axis] + cell as f64 * step[axis])
        });
        [f64::min, f64::max].map(|pick| ends.map(|[from, to]| pick(from, to)))
    };
    let mut cells = size.map(|size| 0..size);
    let wanted = crop(
        placement.map(|placement| extent_of(placement, &cells)),
        crs.as_deref(),
    )?;
    if let (Some(Placement { origin, step }), Some(wanted)) = (placement, wanted) {
        cells = [0, 1].map(|axis| {
            let [from, to] = wanted.map(|corner| (corner[axis] - origin[axis]) / step[axis]);
            let start = (from.min(to) as usize).min(size[axis] - 1);
            start..(from.max(to).ceil() as usize).clamp(start + 1, size[axis])
        });
    }
    let mut weights = unpack(&mut tiff, size, &cells, band)?;
    let columns = cells[0].len();
    if placement.is_none_or(|placement| placement.step[1] < 0.0) {
        weights.reverse();
        weights.chunks_exact_mut(columns).for_each(<[f64]>::reverse);
    }
    Ok(Raster {
        columns,
        rows: cells[1].len(),
        weights,
        extent: placement.map(|placement| extent_of(placement, &cells)),
        crs,
    })
}

/// The values of a band in some columns and rows, in the file's order.
fn unpack(
    tiff: &mut Tiff,
    size: [usize; 2],
    cells: &[Range<usize>; 2],
    band: Option<&str>,
) -> Result<Vec<f64>> {
    let bands = tiff.get_tag_u32(Tag::SamplesPerPixel).unwrap_or(1) as usize;
    let band = band
        .map_or((bands == 1).then_some(1), |band| band.parse().ok())
        .filter(|band| (1..=bands).contains(band));
    let band = band.ok_or_else(|| {
        Error::invalid(format!(
            "choose a band from 1 to {bands} with `weights_column`"
        ))
    })? - 1;
    let (width, height) = tiff.chunk_dimensions();
    let chunk = [width as usize, height as usize].map(|size| size.max(1));
    let chunks = [0, 1].map(|axis| size[axis].div_ceil(chunk[axis]));
    let needed =
        [0, 1].map(|axis| cells[axis].start / chunk[axis]..cells[axis].end.div_ceil(chunk[axis]));
    let is_planar = tiff
        .get_tag_u32(Tag::PlanarConfiguration)
        .is_ok_and(|layout| layout == 2);
    let (first_chunk, stride, offset) = if is_planar {
        (band * chunks[0] * chunks[1], 1, 0)
    } else {
        (0, bands, band)
    };
    let chunk_cells = chunk[0] as f64 * chunk[1].min(size[1]) as f64 * stride as f64;
    if cells[0].len().saturating_mul(cells[1].len()) > CELLS
        || chunk_cells > CELLS as f64
        || chunk_cells * needed[0].len() as f64 * needed[1].len() as f64 > UNPACKED_CELLS
    {
        return Err(Error::limit(format!(
            "its {} by {} cells pass the limit of {CELLS} under the window or in one strip. Give a smaller `window` in degrees, or cut the map",
            size[0], size[1]
        )));
    }
    let counts = if tiff.get_chunk_type() == ChunkType::Tile {
        Tag::TileByteCounts
    } else {
        Tag::StripByteCounts
    };
    let counts = tiff.get_tag_u64_vec(counts).map_err(damaged)?;
    let no_data = tiff
        .get_tag_ascii_string(Tag::GdalNodata)
        .ok()
        .and_then(|text| text.trim().parse::<f64>().ok());
    let mut weights = memory::zeros(cells[0].len() * cells[1].len())?;
    // The decoder cannot report a lack of memory.
    memory::require(16.0 * chunk_cells)?;
    for (down, across) in needed[1]
        .clone()
        .flat_map(|down| needed[0].clone().map(move |across| (down, across)))
    {
        progress::poll()?;
        let index = first_chunk + down * chunks[0] + across;
        // GDAL leaves empty tiles out.
        if *counts.get(index).ok_or_else(|| damaged("it lacks tiles"))? == 0 {
            continue;
        }
        let values = numbers(tiff.read_chunk(index as u32).map_err(damaged)?);
        let start = [across * chunk[0], down * chunk[1]];
        let width = chunk[0].min(size[0] - start[0]);
        let shared = |axis: usize| {
            cells[axis].start.max(start[axis])..cells[axis].end.min(start[axis] + chunk[axis])
        };
        for (row, column) in shared(1).flat_map(|row| shared(0).map(move |column| (row, column))) {
            let value = values(((row - start[1]) * width + column - start[0]) * stride + offset);
            weights[(row - cells[1].start) * cells[0].len() + column - cells[0].start] = match value
                .ok_or_else(|| damaged("a tile is short"))?
            {
                // The mark is written as text, with the digits of a single float or fewer.
                value
                    if value.is_nan()
                        || no_data.is_some_and(|mark| {
                            mark as f32 == value as f32 || (mark < -1e38 && value < -1e38)
                        }) =>
                {
                    0.0
                }
                value if value >= 0.0 && value.is_finite() => value,
                value => {
                    return Err(Error::file(format!(
                        "row {}, column {}: {value} is not a weight of 0 or more. If it marks missing data, say so with gdal_translate -a_nodata",
                        row + 1,
                        column + 1
                    )));
                }
            };
        }
    }
    Ok(weights)
}

/// Looks up a tile's values, whatever their type.
fn numbers(tile: DecodingResult) -> Box<dyn Fn(usize) -> Option<f64>> {
    fn by<T: Copy + 'static>(
        values: Vec<T>,
        convert: fn(T) -> f64,
    ) -> Box<dyn Fn(usize) -> Option<f64>> {
        Box::new(move |index| values.get(index).copied().map(convert))
    }
    match tile {
        DecodingResult::U8(values) => by(values, f64::from),
        DecodingResult::U16(values) => by(values, f64::from),
        DecodingResult::U32(values) => by(values, f64::from),
        DecodingResult::U64(values) => by(values, |value| value as f64),
        DecodingResult::I8(values) => by(values, f64::from),
        DecodingResult::I16(values) => by(values, f64::from),
        DecodingResult::I32(values) => by(values, f64::from),
        DecodingResult::I64(values) => by(values, |value| value as f64),
        DecodingResult::F16(values) => by(values, f64::from),
        DecodingResult::F32(values) => by(values, f64::from),
        DecodingResult::F64(values) => by(values, f64::from),
    }
}

/// The outer corner of the first cell, and the step from a cell to the next on each axis.
#[derive(Clone, Copy)]
struct Placement {
    origin: [f64; 2],
    step: [f64; 2],
}

/// From the file's tags, or from a world file beside it.
fn placement(tiff: &mut Tiff, keys: &Keys, input: &Input) -> Result<Option<Placement>> {
    let mut tag = |tag| tiff.get_tag_f64_vec(tag).unwrap_or_default();
    let world = (input.beside)("tfw")?.unwrap_or_default();
    let world = Vec::from_iter(
        String::from_utf8_lossy(&world)
            .split_whitespace()
            .take(7)
            .map(|word| word.parse().unwrap_or(f64::NAN)),
    );
    let is_point = keys.is_centered();
    let (origin, step, shear, is_center) = match (
        &tag(Tag::ModelTiepointTag)[..],
        &tag(Tag::ModelPixelScaleTag)[..],
        &tag(Tag::ModelTransformationTag)[..],
        &world[..],
    ) {
        (&[column, row, _, x, y, _], &[dx, dy, ..], ..) => (
            [x - column * dx, y + row * dy],
            [dx, -dy],
            [0.0; 2],
            is_point,
        ),
        (_, _, &[dx, xy, _, x, yx, dy, _, y, ..], _) => ([x, y], [dx, dy], [xy, yx], is_point),
        (.., &[dx, yx, xy, dy, x, y]) => ([x, y], [dx, dy], [xy, yx], true),
        ([], ..) => return Ok(None),
        _ => ([f64::NAN; 2], [0.0; 2], [0.0; 2], false),
    };
    if shear != [0.0; 2]
        || step[0] <= 0.0
        || step[1] == 0.0
        || origin.iter().chain(&step).any(|value| !value.is_finite())
    {
        return Err(Error::file(
            "the map is turned, mirrored or placed by control points. Make it upright, as gdalwarp does",
        ));
    }
    let origin = [0, 1].map(|axis| origin[axis] - if is_center { step[axis] / 2.0 } else { 0.0 });
    Ok(Some(Placement { origin, step }))
}
