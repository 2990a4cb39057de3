//! From a file and the reading flags to a pattern in its window.

use std::path::Path;

use inhomog::{Model, Pattern, Window};

use crate::failure::{Failure, Outcome};
use crate::geo::{self, Projection};
use crate::read::{self, Choices, Recipe, Sites};
use crate::region::Region;
use crate::text::{counted, rounded};
use crate::{console, duplicates};

/// A pattern with all that files and pictures say about it.
pub struct Layout {
    pub pattern: Pattern,
    pub projection: Option<Projection>,
    pub recipe: Option<Recipe>,
    /// The model, or the file's name and conditions.
    pub title: String,
    /// For users: the index of each one's station.
    pub stations: Option<Vec<usize>>,
    /// What reading the file had to say.
    pub notes: Vec<String>,
}

impl Layout {
    pub fn new(pattern: Pattern, title: &str) -> Self {
        Self {
            pattern,
            projection: None,
            recipe: None,
            title: title.into(),
            stations: None,
            notes: Vec::new(),
        }
    }

    pub fn generate(
        model: &Model,
        window: &Window,
        count: Option<usize>,
        seed: u64,
    ) -> Outcome<Self> {
        let pattern = model
            .generate(window, count, seed)
            .map_err(Failure::of_call)?;
        let model = model.to_string();
        let layout = Self::new(pattern, &model);
        Ok(Self {
            recipe: Some(Recipe { model, count, seed }),
            ..layout
        })
    }

    /// Another pattern in the same place, which the recipe no longer gives.
    pub fn with_pattern(self, pattern: Pattern) -> Self {
        Self {
            pattern,
            recipe: None,
            title: format!("from {}", self.title),
            ..self
        }
    }
}

/// The flags of every command that reads positions.
#[derive(Clone, Debug, Default, clap::Args)]
pub struct Source {
    /// Where the positions lie: 1000x500, 0..5,10..20, disc:..., polygon:..., degrees:W..E,S..N or
    /// a GeoJSON file [default: the file's own, else estimated]
    #[arg(short, long, allow_hyphen_values = true)]
    pub window: Option<String>,
    /// The plane for degrees: lambert93, utm, utm:31N, EPSG:CODE, local:LON,LAT or a PROJ string
    /// [default: local equal-area]
    #[arg(long)]
    pub crs: Option<String>,
    /// Merge positions within this distance; 0 merges exact duplicates
    #[arg(long, value_name = "DISTANCE", value_parser = distance)]
    pub merge: Option<f64>,
    /// No result depends on the window, so positions on one spot may do without a true one.
    #[arg(skip)]
    pub any_window: bool,
    #[command(flatten)]
    pub choices: Choices,
}

pub fn distance(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|value: &f64| value.is_finite() && *value >= 0.0)
        .ok_or("it must be a number of 0 or more")
}

pub fn name_of(path: &Path) -> String {
    match path == Path::new("-") {
        true => "standard input".into(),
        false => path.display().to_string(),
    }
}

impl Source {
    pub fn load(&self, path: &Path) -> Outcome<Layout> {
        let name = name_of(path);
        let mut sites = Sites::default();
        let layout = self
            .place(path, &mut sites)
            .map_err(|failure| failure.about(&name));
        for note in &sites.notes {
            console::note(format!("{name}: {note}"));
        }
        Ok(Layout {
            notes: sites.notes,
            ..layout?
        })
    }

    /// Reads a further file into the window and plane of an earlier one.
    pub fn load_beside(&self, path: &Path, first: &Layout) -> Outcome<Layout> {
        let window = Some(first.pattern.window().to_string());
        let crs = first
            .projection
            .as_ref()
            .map(|projection| projection.text.clone());
        Self {
            window,
            crs,
            ..self.clone()
        }
        .load(path)
    }

    fn place(&self, path: &Path, sites: &mut Sites) -> Outcome<Layout> {
        let file_name = path.file_name().filter(|_| path != Path::new("-"));
        let mut title =
            file_name.map_or_else(|| name_of(path), |name| name.to_string_lossy().into_owned());
        *sites = read::file(path, &title, &self.choices)?;
        let read = sites.lines.len();
        if sites.degrees {
            drop_impossible(sites)?;
        }
        let (window, projection) = self.plane(sites)?;
        if let Some(projection) = projection.as_ref().filter(|_| sites.degrees) {
            project(sites, projection);
        }
        let window = match window {
            Some(window) => clip(sites, window)?,
            None => estimate_window(sites, self.any_window)?,
        };
        if self.merge.is_none() {
            sites.note(
                &duplicates::find(sites)?,
                "duplicate position",
                "kept; --merge 0 merges them",
            );
        }
        let repeated = self.merge.map(|_| duplicates::find(sites)).transpose()?;
        let mut pattern = Pattern::new(&window, std::mem::take(&mut sites.coords))?;
        if let (Some(distance), Some(repeated)) = (self.merge, repeated) {
            sites.note(&repeated, "duplicate position", "merged");
            let distinct = pattern.count() - repeated.count;
            pattern = pattern.merged(distance)?;
            if pattern.count() < distinct {
                sites.notes.push(format!(
                    "{} merged into others within {distance}",
                    counted(distinct - pattern.count(), "position")
                ));
            }
        }
        let untouched = pattern.count() == read
            && self.window.is_none()
            && self.crs.is_none()
            && self.choices.conditions.is_empty();
        let recipe = sites.stored.recipe.take().filter(|_| untouched);
        for condition in &self.choices.conditions {
            title += &format!(", {}={}", condition.column, condition.value);
        }
        let title = recipe.as_ref().map_or(title, |recipe| recipe.model.clone());
        Ok(Layout {
            pattern,
            projection,
            recipe,
            title,
            stations: None,
            notes: Vec::new(),
        })
    }

    /// The window, if one is given, and the projection, if one is known or needed.
    fn plane(&self, sites: &mut Sites) -> Outcome<(Option<Window>, Option<Projection>)> {
        let reprojected = sites.degrees && self.crs.is_some() && self.crs != sites.stored.crs;
        if reprojected {
            sites.exact.clear();
        }
        let in_degrees =
            |text| Region::parse_as_degrees(text, places(sites)).filter(|_| sites.degrees);
        let region = match (
            &self.window,
            sites.stored.window.as_ref().filter(|_| !reprojected),
        ) {
            (Some(text), _) => Some(in_degrees(text).map_or_else(|| Region::parse(text), Ok)?),
            (None, Some(text)) => Some(Region::Plane(text.parse()?, None)),
            (None, None) => None,
        };
        let of_sites = sites.degrees.then(|| geo::center(places(sites)));
        let center = region.as_ref().and_then(Region::center).or(of_sites);
        let named = match (&self.crs, &sites.stored.crs) {
            (Some(crs), _) => Some(
                Projection::parse(crs, center.filter(|_| sites.degrees))
                    .map_err(|failure| failure.about("--crs"))?,
            ),
            // Lengths stay usable even if the projection that their file names is not.
            (None, Some(crs)) if !sites.degrees => Projection::parse(crs, None).ok(),
            (None, Some(crs)) => Some(Projection::parse(crs, None)?),
            (None, None) => None,
        };
        let projection = match (named, of_sites) {
            (None, Some(center)) => {
                let suiting = region
                    .as_ref()
                    .map(Region::projection)
                    .transpose()?
                    .flatten();
                Some(suiting.map_or_else(|| Projection::local(center), Ok)?)
            }
            (named, _) => named,
        };
        if let Some(projection) = projection.as_ref().filter(|_| sites.degrees) {
            sites.notes.push(format!(
                "longitude and latitude are projected to metres by {projection}"
            ));
        }
        let window = region
            .map(|region| region.window(projection.as_ref(), &mut sites.notes))
            .transpose()?;
        if let Some(projection) = projection.as_ref().filter(|_| sites.degrees) {
            let corners = window
                .iter()
                .filter(|window| window.dimension() > 1)
                .flat_map(|window| [window.lower(), window.upper()]);
            let mut probes: Vec<_> = corners
                .filter_map(|corner| projection.inverse([corner[0], corner[1]]))
                .collect();
            if window.is_none() {
                probes.extend(places(sites).step_by(sites.lines.len() / 50 + 1));
            }
            let worst = probes
                .into_iter()
                .filter_map(|place| projection.distortion(place))
                .fold(0.0, f64::max);
            if worst > 0.01 {
                sites.notes.push(format!(
                    "this projection distorts lengths here by up to {}%",
                    rounded(100.0 * worst, 2)
                ));
            }
        }
        Ok((window, projection))
    }
}

fn places(sites: &Sites) -> impl Iterator<Item = [f64; 2]> {
    sites
        .points()
        .filter_map(|point| point.first_chunk().copied())
}

/// Drops what is not on the globe, and the 0°, 0° that databases hold for "unknown".
fn drop_impossible(sites: &mut Sites) -> Outcome {
    let first = places(sites).next();
    let impossible = sites.retain(|point| read::is_on_earth(point));
    if let Some([x, y]) = first.filter(|_| sites.lines.is_empty()) {
        return Err(Failure::work(format!(
            "longitude {x} and latitude {y} are not on the globe, nor is any other position. \
             If the columns are swapped, or hold lengths, choose them by number with --x and --y"
        )));
    }
    sites.note(
        &impossible,
        "position",
        "beyond 90° of latitude or 360° of longitude left out",
    );
    let distances = || {
        places(sites)
            .map(|[x, y]| x.abs().max(y.abs()))
            .filter(|&distance| distance > 0.0)
    };
    if distances().next().is_some() && distances().all(|distance| distance > 1.0) {
        let unknown = sites.retain(|point| point[..2] != [0.0, 0.0]);
        sites.note(
            &unknown,
            "position",
            "at 0°, 0°, far from all others, left out",
        );
    }
    Ok(())
}

fn project(sites: &mut Sites, projection: &Projection) {
    let mut exact = std::mem::take(&mut sites.exact).into_iter();
    let beyond = sites.retain(|point| {
        let Some(projected) = projection.forward([point[0], point[1]]) else {
            exact.next();
            return false;
        };
        // A point that was since moved on a map no longer agrees with the lengths beside it.
        let agrees =
            |exact: &[f64; 2]| (0..2).all(|axis| (exact[axis] - projected[axis]).abs() < 0.05);
        point[..2].copy_from_slice(&exact.next().filter(agrees).unwrap_or(projected));
        true
    });
    sites.note(&beyond, "position", "beyond the projection left out");
}

/// Whether all positions agree on every axis from this one on.
fn is_flat(sites: &Sites, from: usize) -> bool {
    sites
        .points()
        .all(|point| point[from..] == sites.coords[from..sites.dimension])
}

fn keep_axes(sites: &mut Sites, dimension: usize) {
    let old = sites.dimension;
    let mut index = 0;
    sites.coords.retain(|_| {
        index += 1;
        (index - 1) % old < dimension
    });
    sites.dimension = dimension;
}

fn clip(sites: &mut Sites, window: Window) -> Outcome<Window> {
    let dimension = window.dimension();
    if sites.lines.is_empty() {
        sites.dimension = dimension;
        return Ok(window);
    }
    if dimension > sites.dimension || (dimension == 1 && !is_flat(sites, 1)) {
        return Err(Failure::usage(format!(
            "the positions are {}D and the window is {dimension}D. Give a window that matches, or choose the columns with --x, --y and --z",
            sites.dimension
        )));
    }
    if dimension < sites.dimension {
        if !is_flat(sites, dimension) {
            sites
                .notes
                .push("z is left out, as the window is 2D".into());
        }
        keep_axes(sites, dimension);
    }
    let first = sites.points().next().map(|point| {
        point
            .iter()
            .map(|&value| rounded(value, 7))
            .collect::<Vec<_>>()
            .join(", ")
    });
    let outside = sites.retain(|point| window.contains(point));
    if sites.lines.is_empty() {
        return Err(Failure::work(format!(
            "the window {} holds none of the {}; the first lies at ({}). Leave out --window to have it estimated",
            crate::text::excerpt(&window.to_string()),
            counted(outside.count, "position"),
            first.unwrap_or_default()
        )));
    }
    sites.note(&outside, "position", "outside the window left out");
    Ok(window)
}

fn estimate_window(sites: &mut Sites, any_will_do: bool) -> Outcome<Window> {
    if sites.lines.is_empty() {
        return Err(Failure::work("it holds no positions"));
    }
    if sites.dimension == 3 && is_flat(sites, 2) {
        if sites.coords[2] != 0.0 {
            sites.notes.push(format!(
                "z is {} throughout, and is left out",
                sites.coords[2]
            ));
        }
        keep_axes(sites, 2);
    }
    let window = match Window::around(&sites.coords, sites.dimension) {
        Err(_) if any_will_do && is_flat(sites, 0) => {
            let corner = |by: f64| {
                sites.coords[..sites.dimension]
                    .iter()
                    .map(|value| value + by)
                    .collect::<Vec<_>>()
            };
            Window::new_box(&corner(-1.0), &corner(1.0))?
        }
        window => window.map_err(|error| Failure::work(format!("{error} (--window)")))?,
    };
    sites.notes.push(format!(
        "the window is estimated from the positions as {window}; give the true one with --window"
    ));
    Ok(window)
}
