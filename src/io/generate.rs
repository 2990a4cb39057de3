//! Drawing layouts from what users name: a model's text, a window that may be in degrees or in a file,
//! a map, or a stored layout.

use std::path::{Path, PathBuf};

use super::frame::Wishes;
use super::input::name_of;
use super::options::{self, ReadOptions, Setter, put, switch};
use super::read::read_sites;
use super::region::Region;
use super::sites::Sites;
use super::text::{list, rounded};
use super::weights;
use crate::base::error::{Error, Result};
use crate::base::note::Note;
use crate::geo::Projection;
use crate::geometry::Window;
use crate::layout::nodes::common_height;
use crate::layout::{Layout, Recipe};
use crate::models::Model;

/// All that decides a [`Generator`]'s layouts but their seeds. What is given overrides what `from` holds.
///
/// ```
/// let mut options = inhomog::io::GenerateOptions::default();
/// options.count = Some(50);
/// options.set("window", "degrees:2.30..2.40,48.83..48.89")?;
/// # Ok::<(), inhomog::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct GenerateOptions {
    /// The model. With `weights`, it is `inhomogeneous_poisson` by default.
    pub model: Option<Model>,
    /// The window, as [`Window::read`] takes it.
    pub window: Option<String>,
    /// The exact number of nodes. By default it is random, from the model's intensity.
    pub count: Option<usize>,
    /// Where the window lies on the globe; see [`Projection`].
    pub crs: Option<String>,
    /// A file that we wrote, whose model, window, count, projection and common height are taken.
    pub from: Option<PathBuf>,
    /// A map that the density follows.
    pub weights: Option<PathBuf>,
    /// The column of a map of polygons that holds its weights, or the number of a raster's band.
    pub weights_column: Option<String>,
    /// The map's coordinates are longitude and latitude, though it does not say so.
    pub degrees: bool,
    /// The map's coordinates are lengths, though they look like degrees.
    pub lengths: bool,
    /// The height of all nodes.
    pub height: Option<f64>,
}

const SETTERS: &[Setter<GenerateOptions>] = &[
    ("model", |options, value| {
        options.model = Some(value.parse()?);
        Ok(())
    }),
    ("window", |options, value| put(&mut options.window, value)),
    ("count", |options, value| put(&mut options.count, value)),
    ("crs", |options, value| put(&mut options.crs, value)),
    ("from", |options, value| put(&mut options.from, value)),
    ("weights", |options, value| put(&mut options.weights, value)),
    ("weights_column", |options, value| {
        put(&mut options.weights_column, value)
    }),
    ("degrees", |options, value| {
        switch(&mut options.degrees, value)
    }),
    ("lengths", |options, value| {
        switch(&mut options.lengths, value)
    }),
    ("height", |options, value| put(&mut options.height, value)),
];

impl GenerateOptions {
    /// Sets an option from text, by its field's name.
    pub fn set(&mut self, key: &str, value: &str) -> Result<()> {
        options::set(self, SETTERS, key, value)
    }
}

/// Draws a layout for each seed. Its files are read once, when it is made.
///
/// ```
/// use inhomog::io::{GenerateOptions, Generator};
///
/// let mut options = GenerateOptions::default();
/// options.model = Some("stable".parse()?);
/// options.window = Some("degrees:2.30..2.40,48.83..48.89".into());
/// options.count = Some(20);
/// let [longitude, _] = Generator::new(&options)?.draw(7)?.lonlat()?[0];
/// assert!((2.3..=2.4).contains(&longitude));
/// # Ok::<(), inhomog::Error>(())
/// ```
#[derive(Debug)]
pub struct Generator {
    model: Model,
    window: Window,
    count: Option<usize>,
    projection: Option<Projection>,
    /// The unit of the stored model's lengths, if it is not the metre.
    unit: Option<&'static str>,
    height: Option<f64>,
    notes: Vec<Note>,
    stored_seed: Option<u64>,
    /// The positions in the file `from`, if its seed should give them again.
    stored_sites: Option<Sites>,
}

impl Generator {
    /// Reads the files that the options name, and settles the window and its projection.
    pub fn new(options: &GenerateOptions) -> Result<Self> {
        if options.weights.is_none()
            && (options.weights_column.is_some() || options.degrees || options.lengths)
        {
            return Err(Error::invalid(
                "`weights_column`, `degrees` and `lengths` describe a map of `weights`",
            ));
        }
        if options.degrees && options.lengths {
            return Err(Error::invalid("give `degrees` or `lengths`, not both"));
        }
        let stored = options.from.as_deref().map(read_stored).transpose()?;
        let (sites, recipe) = stored.unzip();
        let description = sites
            .as_ref()
            .map(|sites| sites.description.clone())
            .unwrap_or_default();
        let mut notes = Vec::new();

        let mut model = match (&options.model, &recipe, &options.weights) {
            (Some(model), ..) => model.clone(),
            (None, Some(recipe), _) => recipe.model.parse()?,
            (None, None, Some(_)) => "inhomogeneous_poisson".parse()?,
            (None, None, None) => {
                return Err(Error::invalid(
                    "give a `model`, a map of `weights`, or a file to draw `from`",
                ));
            }
        };
        let region = match (&options.window, &description.window) {
            (Some(text), _) => Some(Region::parse(text, &mut notes)?),
            (None, Some(text)) => Some(Region::stored(text)?),
            (None, None) => None,
        };
        let (window, projection) = if let Some(path) = &options.weights {
            // A model that follows no map is refused before a large one is read.
            model.following(&Model::from_weights(&[1.0], &[1])?)?;
            let wishes = Wishes {
                region: region.as_ref(),
                crs: options.crs.as_deref().or(description.crs.as_deref()),
                degrees: options.degrees,
                lengths: options.lengths,
            };
            let map = weights::read(path, options.weights_column.as_deref(), &wishes, &mut notes);
            let (map, frame) = map.map_err(|error| error.about(&name_of(path)))?;
            model = model.following(&map)?;
            (frame.window, frame.projection)
        } else {
            let region = region.ok_or_else(|| {
                Error::invalid("give `window`, as no file says where the nodes lie")
            })?;
            let projection = match (&options.crs, &description.crs) {
                (None, Some(stored)) => Some(stored.parse()?),
                (crs, _) => region.plane(crs.as_deref())?,
            };
            (region.settle(projection.as_ref(), &mut notes)?, projection)
        };

        let stored_height = sites
            .as_ref()
            .filter(|_| window.dimension() < 3)
            .and_then(stored_height);
        let is_unchanged = options.model.is_none()
            && options.weights.is_none()
            && options.window.is_none()
            && options.count.is_none();
        Ok(Self {
            model,
            window,
            count: options
                .count
                .or(recipe.as_ref().and_then(|recipe| recipe.count)),
            projection,
            unit: description.unit.unless_metre(),
            height: options.height.or(stored_height),
            notes,
            stored_seed: recipe.map(|recipe| recipe.seed),
            stored_sites: sites.filter(|sites| is_unchanged && !sites.degrees),
        })
    }

    /// What there is to say about the files and the window, whatever the seed.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// The seed in the file `from`, which gives that file's layout again.
    pub fn stored_seed(&self) -> Option<u64> {
        self.stored_seed
    }

    /// The layout of a seed. Its notes tell what was solved for, and warn if the file `from` names
    /// this seed but holds other positions.
    pub fn draw(&self, seed: u64) -> Result<Layout> {
        let mut layout = Layout::generate(&self.model, &self.window, self.count, seed)?
            .with_projection(self.projection.clone());
        layout.unit = self.unit;
        let solved = layout.pattern.parameters();
        if !solved.is_empty() {
            let solved = solved
                .iter()
                .map(|(name, value)| format!("{name}={}", rounded(*value, 6)));
            layout
                .notes
                .push(Note::info(format!("drawn with {}", list(solved))));
        }
        let stored = self
            .stored_sites
            .as_ref()
            .filter(|_| self.stored_seed == Some(seed));
        if stored.is_some_and(|sites| !has_positions_of(sites, &layout)) {
            layout.notes.push(Note::warning(
                "the positions in the file are not those that its model and seed give; to use the file's own, read or convert it",
            ));
        }
        match self.height {
            Some(height) => layout.with_height(height),
            None => Ok(layout),
        }
    }
}

fn read_stored(path: &Path) -> Result<(Sites, Recipe)> {
    let sites = read_sites(path, &ReadOptions::default()).and_then(|sites| match sites.description.recipe.clone() {
        Some(recipe) => Ok((sites, recipe)),
        None => Err(Error::file(
            "it does not say which model and seed it came from. A generated layout does, in the formats json, geojson, ns3, ns2 and ini",
        )),
    });
    sites.map_err(|error| error.about(&name_of(path)))
}

/// The height that all nodes of a stored layout share, unless it is 0.
fn stored_height(sites: &Sites) -> Option<f64> {
    let z = || {
        sites
            .coords
            .get(2)
            .copied()
            .filter(|_| sites.dimension == 3 && sites.is_constant(2))
    };
    common_height(sites.heights.as_deref())
        .or_else(z)
        .filter(|&height| height != 0.0)
}

fn has_positions_of(sites: &Sites, layout: &Layout) -> bool {
    /// Samplers that rest on an FFT agree between processors to this fraction.
    const TOLERANCE: f64 = 1e-9;
    let is_close = |(old, new): (&f64, &f64)| (old - new).abs() <= TOLERANCE * old.abs().max(1.0);
    let mut pairs = sites.points().zip(layout.pattern.points());
    sites.count() == layout.pattern.count()
        && pairs.all(|(old, new)| old.iter().zip(new).all(is_close))
}
