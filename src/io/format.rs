//! What a format is: a line in the table of formats.

use super::features::FeatureReader;
use super::input::Input;
use super::options::{ReadOptions, WriteOptions};
use super::output::Sink;
use super::sites::Sites;
use crate::base::error::Result;
use crate::base::note::Note;
use crate::layout::Layout;

/// A kind of file that is read, and perhaps written.
///
/// ```
/// use inhomog::io::Format;
///
/// let format = Format::all().find(|format| format.name() == "ns2").expect("it is built in");
/// assert!(format.is_written() && format.holds_walks());
/// ```
pub struct Format {
    pub(super) name: &'static str,
    pub(super) description: &'static str,
    /// The endings of a file's name that choose this format for writing.
    pub(super) extensions: &'static [&'static str],
    /// Whether a file is of this format, by its content. The first format of the table that says so reads it.
    pub(super) recognizes: fn(&Input, &ReadOptions) -> bool,
    pub(super) reader: Reader,
    /// Its files may hold several tables, of which `sheet` chooses one.
    pub(super) has_sheets: bool,
    pub(super) write: Option<WriteLayout>,
    pub(super) write_walk: Option<WriteWalk>,
    /// A simulator loads it, so its lengths are metres.
    pub(super) is_for_simulator: bool,
}

/// What a format's files hold.
#[derive(Clone, Copy)]
pub(super) enum Reader {
    /// Positions, and nothing else that we use.
    Sites(fn(&Input, &ReadOptions) -> Result<Sites>),
    /// Points, lines and polygons with properties, which serve as sites and as outlines.
    Features(FeatureReader),
    /// A map of weights, read from the band that is named.
    Raster(fn(&Input, Option<&str>, &mut Crop) -> Result<Raster>),
}

/// A grid of weights, such as a population map.
pub(super) struct Raster {
    pub columns: usize,
    pub rows: usize,
    /// Row by row from the lowest y.
    pub weights: Vec<f64>,
    pub extent: Option<Extent>,
    /// Its coordinate reference system, if the file states one.
    pub crs: Option<String>,
}

/// A lower and an upper corner.
pub(super) type Extent = [[f64; 2]; 2];

/// From a map's extent and system to the part of it that is needed. A reader may then skip the rest.
pub(super) type Crop<'a> = dyn FnMut(Option<Extent>, Option<&str>) -> Result<Option<Extent>> + 'a;

/// Writes a layout, and returns what there is to say about that.
pub(super) type WriteLayout = fn(&Layout, &WriteOptions, &mut Sink) -> Result<Vec<Note>>;

/// Writes a walk from its start and its later moments.
pub(super) type WriteWalk = fn(&Layout, &mut Moments, &WriteOptions, &mut Sink) -> Result<()>;

/// The time and the nodes after each step of a walk.
pub(super) type Moments<'a> = dyn Iterator<Item = Result<(f64, Layout)>> + 'a;

impl Format {
    /// A format that is only read. Others fill in more fields.
    pub(super) const fn new(
        name: &'static str,
        description: &'static str,
        recognizes: fn(&Input, &ReadOptions) -> bool,
        reader: Reader,
    ) -> Self {
        Self {
            name,
            description,
            extensions: &[],
            recognizes,
            reader,
            has_sheets: false,
            write: None,
            write_walk: None,
            is_for_simulator: false,
        }
    }

    /// Its name, as [`WriteOptions::format`] takes it.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// What it is, in a few words.
    pub fn description(&self) -> &'static str {
        self.description
    }

    /// Whether layouts can be written in it.
    pub fn is_written(&self) -> bool {
        self.write.is_some()
    }

    /// Whether walks can be written in it.
    pub fn holds_walks(&self) -> bool {
        self.write_walk.is_some()
    }
}

impl std::fmt::Debug for Format {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Format({})", self.name)
    }
}
