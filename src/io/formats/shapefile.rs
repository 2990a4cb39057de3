//! Esri's shapefile: shapes in `.shp`, their properties in `.dbf`, and their system in `.prj`.

use std::borrow::Cow;
use std::io::Cursor;

use encoding_rs::{Encoding, WINDOWS_1252};
use shapefile::{Shape, ShapeReader};

use crate::base::error::{Error, Result};
use crate::base::memory;
use crate::io::description::Description;
use crate::io::features::{Feature, FeatureReader, Visit};
use crate::io::format::{Format, Reader};
use crate::io::input::Input;
use crate::io::options::ReadOptions;
use crate::io::rings::nest;

pub(super) const FORMAT: Format = Format::new(
    "shapefile",
    "Esri's shapefile",
    |input, _| input.bytes.starts_with(&FILE_CODE.to_be_bytes()),
    Reader::Features(FeatureReader { describe, each }),
);

const FILE_CODE: u32 = 9994;
const HEADER_BYTES: usize = 100;

fn damaged(reason: impl std::fmt::Display) -> Error {
    Error::file(format!("the shapefile is damaged: {reason}"))
}

fn describe(input: &Input, _: &ReadOptions) -> Result<Description> {
    Ok(input
        .prj()?
        .map_or_else(Description::default, |wkt| Description::declaring(&wkt)))
}

/// Checks the counts that each record states against its size, as the crate reserves memory for them.
fn check_counts(bytes: &[u8]) -> Result<()> {
    let mut rest = bytes.get(HEADER_BYTES..).unwrap_or_default();
    while let Some(([_, _, _, _, words @ ..], after)) = rest.split_first_chunk::<8>() {
        let size = 2 * u32::from_be_bytes(*words) as usize;
        let (record, after) = after
            .split_at_checked(size)
            .ok_or_else(|| damaged("it ends early"))?;
        let count = |at: usize| {
            record
                .get(at..)
                .and_then(<[u8]>::first_chunk)
                .map_or(0, |bytes| u32::from_le_bytes(*bytes) as usize)
        };
        // The last digit of the type tells points, lines, polygons and sets of points apart.
        let (parts, points) = match count(0) {
            0 | 1 | 11 | 21 => (0, 0),
            8 | 18 | 28 => (0, count(36)),
            _ => (count(36), count(40)),
        };
        let starts = || (0..parts).map(|part| count(44 + 4 * part)).chain([points]);
        if 4 * parts + 16 * points > size || !starts().is_sorted() {
            return Err(damaged("a shape states more points than it has"));
        }
        memory::require(4.0 * size as f64)?;
        rest = after;
    }
    Ok(())
}

fn each(input: &Input, options: &ReadOptions, visit: &mut Visit) -> Result<()> {
    if input.name.ends_with(".shx") {
        return Err(Error::file(
            "this is a shapefile's index. Name the .shp beside it",
        ));
    }
    let stated = input
        .bytes
        .get(24..)
        .and_then(<[u8]>::first_chunk)
        .map_or(0, |words| 2 * u32::from_be_bytes(*words) as usize);
    let bytes = input
        .bytes
        .get(..stated)
        .ok_or_else(|| damaged("it ends early"))?;
    check_counts(bytes)?;
    let dbf = (input.beside)("dbf")?;
    let label = options
        .encoding
        .clone()
        .map(String::into_bytes)
        .or((input.beside)("cpg")?);
    let table = dbf
        .as_deref()
        .map(|bytes| Table::new(bytes, label.as_deref()))
        .transpose()?;
    let mut reader = ShapeReader::new(Cursor::new(bytes)).map_err(damaged)?;
    for (number, shape) in reader.iter_shapes().enumerate() {
        let mut feature = Feature::default();
        add_shape(shape.map_err(damaged)?, &mut feature)?;
        if let Some(table) = &table {
            let Some(row) = table.row(number)? else {
                continue;
            };
            feature.properties = row;
        }
        visit(&feature)?;
    }
    Ok(())
}

fn add_shape(shape: Shape, feature: &mut Feature) -> Result<()> {
    // Each kind of shape comes with three types of point, which share no trait with a z.
    macro_rules! flat {
        ($lines:expr) => {
            $lines
                .map(|line| line.iter().map(|point| [point.x, point.y]).collect())
                .collect()
        };
    }
    match shape {
        Shape::Point(point) => feature.points = vec![[point.x, point.y, f64::NAN]],
        Shape::PointM(point) => feature.points = vec![[point.x, point.y, f64::NAN]],
        Shape::PointZ(point) => feature.points = vec![[point.x, point.y, point.z]],
        Shape::Multipoint(set) => feature.points.extend(
            set.points()
                .iter()
                .map(|point| [point.x, point.y, f64::NAN]),
        ),
        Shape::MultipointM(set) => feature.points.extend(
            set.points()
                .iter()
                .map(|point| [point.x, point.y, f64::NAN]),
        ),
        Shape::MultipointZ(set) => feature
            .points
            .extend(set.points().iter().map(|point| [point.x, point.y, point.z])),
        Shape::Polyline(lines) => feature.lines = flat!(lines.parts().iter()),
        Shape::PolylineM(lines) => feature.lines = flat!(lines.parts().iter()),
        Shape::PolylineZ(lines) => feature.lines = flat!(lines.parts().iter()),
        Shape::Polygon(area) => {
            feature.polygons = nest(flat!(area.rings().iter().map(|ring| ring.points())))?
        }
        Shape::PolygonM(area) => {
            feature.polygons = nest(flat!(area.rings().iter().map(|ring| ring.points())))?
        }
        Shape::PolygonZ(area) => {
            feature.polygons = nest(flat!(area.rings().iter().map(|ring| ring.points())))?
        }
        Shape::NullShape | Shape::Multipatch(_) => {}
    }
    // Some programs write the lowest number for a site without a position.
    feature
        .points
        .retain(|[x, y, _]| x.abs() < 1e38 && y.abs() < 1e38);
    Ok(())
}

/// A dBase table. Its cells are text of fixed widths and are taken as that: the crate `dbase` would
/// refuse a whole row for a malformed date in a column that nobody asked for.
struct Table<'a> {
    /// Names and widths.
    fields: Vec<(Cow<'a, str>, usize)>,
    rows: &'a [u8],
    row_bytes: usize,
    encoding: Option<&'static Encoding>,
}

type Row<'a> = Vec<(Cow<'a, str>, Cow<'a, str>)>;

impl<'a> Table<'a> {
    /// `label` is an encoding's name or a code page's number, as a `.cpg` file has it.
    fn new(bytes: &'a [u8], label: Option<&[u8]>) -> Result<Self> {
        const FIELD_BYTES: usize = 32;
        let broken = || damaged("its .dbf has no sound header");
        let header: &[u8; FIELD_BYTES] = bytes.first_chunk().ok_or_else(broken)?;
        let size = |at: usize| usize::from(u16::from_le_bytes([header[at], header[at + 1]]));
        let (header_bytes, rows) = bytes.split_at_checked(size(8)).ok_or_else(broken)?;
        let encoding = label.and_then(code_page).or_else(|| language(header[29]));
        let fields = header_bytes
            .as_chunks::<FIELD_BYTES>()
            .0
            .iter()
            .skip(1)
            .take_while(|field| field[0] != b'\r');
        let fields = Vec::from_iter(
            fields.map(|field| (decode(&field[..11], encoding), usize::from(field[16]))),
        );
        if fields.iter().any(|(_, width)| *width == 0)
            || fields.iter().map(|(_, width)| width).sum::<usize>() >= size(10)
        {
            return Err(broken());
        }
        Ok(Self {
            fields,
            rows,
            row_bytes: size(10),
            encoding,
        })
    }

    /// `None` if the row is marked as deleted.
    fn row(&self, number: usize) -> Result<Option<Row<'a>>> {
        let row = self.rows.chunks_exact(self.row_bytes).nth(number);
        let (mark, mut rest) = row
            .and_then(<[u8]>::split_first)
            .ok_or_else(|| damaged("its .dbf has fewer rows than it has shapes"))?;
        let cell = |(name, width): &(Cow<'a, str>, usize)| {
            let cell = rest.split_off(..*width).unwrap_or_default();
            // Stars fill a number that is missing.
            let is_missing = cell.iter().all(|byte| *byte == b'*');
            (
                name.clone(),
                if is_missing {
                    "".into()
                } else {
                    decode(cell, self.encoding)
                },
            )
        };
        Ok((*mark != b'*').then(|| self.fields.iter().map(cell).collect()))
    }
}

fn decode<'a>(bytes: &'a [u8], encoding: Option<&'static Encoding>) -> Cow<'a, str> {
    let bytes = bytes
        .split(|byte| *byte == 0)
        .next()
        .unwrap_or_default()
        .trim_ascii();
    match (encoding, str::from_utf8(bytes)) {
        (None, Ok(text)) => text.into(),
        _ => {
            encoding
                .unwrap_or(WINDOWS_1252)
                .decode_without_bom_handling(bytes)
                .0
        }
    }
}

fn code_page(label: &[u8]) -> Option<&'static Encoding> {
    let label = str::from_utf8(label).ok()?.trim().to_ascii_lowercase();
    let name = match label.trim_start_matches("ansi ").trim_start_matches("cp") {
        "932" => "shift_jis".into(),
        "936" => "gbk".into(),
        "949" => "euc-kr".into(),
        "950" => "big5".into(),
        "866" => "ibm866".into(),
        part if part.starts_with("8859") => {
            format!("iso-8859-{}", part[4..].trim_start_matches('-'))
        }
        page if page.parse::<u16>().is_ok() => format!("windows-{page}"),
        _ => label,
    };
    Encoding::for_label_no_replacement(name.as_bytes())
}

/// The encoding of a header's "language driver". Western ones are left out, as UTF-8 is often written under them.
fn language(driver: u8) -> Option<&'static Encoding> {
    let pages = [
        (0x13, "932"),
        (0x4d, "936"),
        (0x4e, "949"),
        (0x4f, "950"),
        (0x65, "866"),
        (0xc8, "1250"),
        (0xc9, "1251"),
        (0xca, "1254"),
        (0xcb, "1253"),
    ];
    code_page(pages.iter().find(|(own, _)| *own == driver)?.1.as_bytes())
}
