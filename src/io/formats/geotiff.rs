//! GeoTIFF (OGC 19-008r4): a map of weights, of which only the part under the window is unpacked.

use std::collections::HashMap;
use std::io::Cursor;
use std::ops::Range;

use tiff::decoder::{ChunkType, Decoder, DecodingResult};
use tiff::tags::Tag;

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
    let is_point = keys.code(key::RASTER_TYPE) == Some(2);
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

/// The numbers of the standard's keys.
mod key {
    pub const MODEL_TYPE: u16 = 1024;
    pub const RASTER_TYPE: u16 = 1025;
    pub const GEOGRAPHIC: u16 = 2048;
    pub const RADIUS: u16 = 2057;
    pub const POLAR_RADIUS: u16 = 2058;
    pub const INVERSE_FLATTENING: u16 = 2059;
    pub const PRIME_MERIDIAN: u16 = 2061;
    pub const PROJECTED: u16 = 3072;
    pub const PROJECTION: u16 = 3074;
    pub const METHOD: u16 = 3075;
    pub const UNIT: u16 = 3076;
    pub const UNIT_SIZE: u16 = 3077;
    pub const EASTINGS: [u16; 3] = [3082, 3086, 3090];
    pub const NORTHINGS: [u16; 3] = [3083, 3087, 3091];
    /// PROJ's other parameters, each with the keys that may hold it.
    pub const PARAMETERS: [(&str, &[u16]); 5] = [
        ("lat_1", &[3078, 3081]),
        ("lat_2", &[3079]),
        ("lon_0", &[3080, 3084, 3088]),
        ("lat_0", &[3081, 3085, 3089]),
        ("k_0", &[3092, 3093]),
    ];
}

/// What a GeoTIFF says about its coordinate reference system.
struct Keys {
    numbers: HashMap<u16, f64>,
    citations: String,
}

impl Keys {
    fn new(tiff: &mut Tiff) -> Self {
        let directory = tiff
            .get_tag_u16_vec(Tag::GeoKeyDirectoryTag)
            .unwrap_or_default();
        let doubles = tiff
            .get_tag_f64_vec(Tag::GeoDoubleParamsTag)
            .unwrap_or_default();
        let number = |&[key, place, _, value]: &[u16; 4]| match place {
            0 => Some((key, f64::from(value))),
            _ if place == Tag::GeoDoubleParamsTag.to_u16() => {
                Some((key, *doubles.get(usize::from(value))?))
            }
            _ => None,
        };
        Self {
            numbers: directory
                .as_chunks()
                .0
                .iter()
                .skip(1)
                .filter_map(number)
                .collect(),
            citations: tiff
                .get_tag_ascii_string(Tag::GeoAsciiParamsTag)
                .unwrap_or_default(),
        }
    }

    fn first(&self, keys: &[u16]) -> Option<f64> {
        keys.iter().find_map(|key| self.numbers.get(key)).copied()
    }

    /// A key's code, unless it says that the file spells the matter out.
    fn code(&self, key: u16) -> Option<u16> {
        const USER_DEFINED: u16 = 32767;
        self.first(&[key])
            .map(|code| code as u16)
            .filter(|code| (1..USER_DEFINED).contains(code))
    }

    /// The system as text, which is no known one if it cannot be made out.
    fn crs(&self) -> Option<String> {
        let is_geographic = self.code(key::MODEL_TYPE) == Some(2);
        let code = self.code(if is_geographic {
            key::GEOGRAPHIC
        } else {
            key::PROJECTED
        });
        let wkt = self
            .citations
            .split('|')
            .find_map(|citation| citation.strip_prefix("ESRI PE String = "));
        self.first(&[key::MODEL_TYPE, key::PROJECTED, key::GEOGRAPHIC])?;
        let stated = code
            .map(|code| format!("EPSG:{code}"))
            .or(wkt.map(String::from));
        Some(
            stated
                .or_else(|| self.proj_string(is_geographic))
                .unwrap_or_else(|| format!("of the GeoTIFF: {}", self.citations)),
        )
    }

    fn proj_string(&self, is_geographic: bool) -> Option<String> {
        let mut text = match (self.code(key::PROJECTION), self.code(key::METHOD)) {
            _ if is_geographic => "+proj=longlat".into(),
            (Some(code @ 16001..=16060), _) => format!("+proj=utm +zone={}", code % 100),
            (Some(code @ 16101..=16160), _) => format!("+proj=utm +zone={} +south", code % 100),
            (_, method) => {
                let methods = [
                    (1, "tmerc"),
                    (8, "lcc"),
                    (9, "lcc"),
                    (10, "laea"),
                    (11, "aea"),
                    (16, "sterea"),
                    (24, "sinu"),
                ];
                format!(
                    "+proj={}",
                    methods.iter().find(|(code, _)| Some(*code) == method)?.1
                )
            }
        };
        let unit = match self.code(key::UNIT) {
            Some(9001) => 1.0,
            Some(9002) => 0.3048,
            Some(9003) => 1200.0 / 3937.0,
            Some(_) => return None,
            None => self.first(&[key::UNIT_SIZE]).unwrap_or(1.0),
        };
        let is_wgs84 = matches!(self.code(key::GEOGRAPHIC), Some(4326 | 4258 | 4269));
        let others = [
            (
                "x_0",
                self.first(&key::EASTINGS).map(|length| length * unit),
            ),
            (
                "y_0",
                self.first(&key::NORTHINGS).map(|length| length * unit),
            ),
            ("to_meter", Some(unit)),
            ("pm", self.first(&[key::PRIME_MERIDIAN])),
            ("a", self.first(&[key::RADIUS]).filter(|_| !is_wgs84)),
            ("b", self.first(&[key::POLAR_RADIUS]).filter(|_| !is_wgs84)),
            (
                "rf",
                self.first(&[key::INVERSE_FLATTENING]).filter(|_| !is_wgs84),
            ),
        ];
        for (name, value) in key::PARAMETERS
            .map(|(name, keys)| (name, self.first(keys)))
            .into_iter()
            .chain(others)
        {
            text += &value
                .map(|value| format!(" +{name}={value}"))
                .unwrap_or_default();
        }
        (is_wgs84 || self.first(&[key::RADIUS]).is_some()).then_some(text)
    }
}
