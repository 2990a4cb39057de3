//! `inhomog generate`

use std::io::Write;
use std::path::{Path, PathBuf};

use inhomog::{Model, Window};

use super::SEED;
use crate::console::{self, Progress};
use crate::failure::{Failure, Outcome};
use crate::geo::Projection;
use crate::layout::{Layout, name_of};
use crate::read::{self, Choices, Sites, bytes};
use crate::region::Region;
use crate::text::{list, rounded};
use crate::write::{Destination, Format, output, text};

/// Of a campaign's layouts, a picture shows the first so many.
const DRAWN_RUNS: usize = 12;

/// Draw a layout from a model
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  inhomog generate cluster:target=0.6 --window 1000x1000 --count 100 --plot nodes.svg
  inhomog generate matern2:radius=40 --window disc:x=0,y=0,radius=500 --count 80 --format ns3
  inhomog generate stable --window 1000x1000 --count 50 --runs 10 --output run-{seed}.json
  inhomog generate stable --window degrees:2.30..2.40,48.83..48.89 --count 50 --output city.geojson
  inhomog generate --weights population.csv --window 8000x8000 --count 300
  inhomog generate --from layout.json

`inhomog models` lists the models and their parameters.")]
pub struct Generate {
    /// NAME or NAME:KEY=VALUE,KEY=VALUE, or - to read that from standard input
    #[arg(required_unless_present_any = ["from", "weights"])]
    model: Option<String>,
    /// 1000x500, 5000, 100x100x30, -5..5,10..20, disc:x=0,y=0,radius=500, polygon:0 0,100 0,100 80,
    /// degrees:W..E,S..N or a GeoJSON file
    #[arg(short, long, allow_hyphen_values = true, required_unless_present_any = ["from", "weights"])]
    window: Option<String>,
    /// The exact number of nodes [default: random, from the model's intensity]
    #[arg(short = 'n', long, value_name = "N")]
    count: Option<usize>,
    /// The same seed gives the same layout [default: 1]
    #[arg(short, long)]
    seed: Option<u64>,
    /// Write N layouts with consecutive seeds, which replace {seed} in the name of --output
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    runs: Option<u32>,
    /// Where the window lies on the globe: lambert93, utm:31N, EPSG:CODE, local:LON,LAT or a PROJ string
    #[arg(long)]
    crs: Option<String>,
    /// Take the model, window, count and seed from a file that generate wrote
    #[arg(long, value_name = "FILE", conflicts_with_all = ["model", "weights"])]
    from: Option<PathBuf>,
    /// A map for inhomogeneous_poisson: rows of weights with the top row first, or an ESRI ASCII grid
    #[arg(long, value_name = "FILE")]
    weights: Option<PathBuf>,
    #[command(flatten)]
    destination: Destination,
}

/// All that decides a layout but its seed.
struct Order {
    model: Model,
    window: Window,
    count: Option<usize>,
    projection: Option<Projection>,
}

impl Order {
    fn draw(&self, seed: u64) -> Outcome<Layout> {
        let layout = Layout::generate(&self.model, &self.window, self.count, seed)?;
        Ok(Layout {
            projection: self.projection.clone(),
            ..layout
        })
    }
}

impl Generate {
    pub fn run(self) -> Outcome {
        self.destination.check()?;
        let earlier = self.from.as_deref().map(earlier_layout).transpose()?;
        let recipe = earlier
            .as_ref()
            .and_then(|sites| sites.stored.recipe.as_ref());
        let order = self.order(earlier.as_ref())?;
        let seed = self
            .seed
            .or(recipe.map(|recipe| recipe.seed))
            .unwrap_or(SEED);
        if let Some(runs) = self.runs {
            return self.campaign(&order, seed, runs);
        }
        let layout = console::with_progress("generating", || order.draw(seed))?;
        if self.seed.is_none() && recipe.is_none() {
            console::note(format!(
                "seed {seed}, the default; --seed gives another layout"
            ));
        }
        let solved = layout.pattern.parameters();
        if !solved.is_empty() {
            console::note(format!(
                "drawn with {}",
                list(
                    solved
                        .iter()
                        .map(|(name, value)| format!("{name}={}", rounded(*value, 6)))
                )
            ));
        }
        let unchanged = self.window.is_none() && self.count.is_none() && self.seed.is_none();
        if let Some(earlier) = earlier.filter(|sites| unchanged && !sites.degrees) {
            let close = |(old, new): (&[f64], &[f64])| {
                old.iter()
                    .zip(new)
                    .all(|(a, b)| (a - b).abs() <= 1e-9 * a.abs().max(1.0))
            };
            if earlier.lines.len() != layout.pattern.count()
                || !earlier.points().zip(layout.pattern.points()).all(close)
            {
                console::warn(
                    "the positions in the file are not those that its model and seed give; `inhomog convert` writes the file's own",
                );
            }
        }
        self.destination.deliver(layout)
    }

    fn order(&self, earlier: Option<&Sites>) -> Outcome<Order> {
        let stored = earlier
            .map(|sites| sites.stored.clone())
            .unwrap_or_default();
        let piped = (self.model.as_deref() == Some("-"))
            .then(|| bytes::load(Path::new("-")))
            .transpose()?;
        let piped = piped.as_deref().map(String::from_utf8_lossy);
        let text = piped
            .as_deref()
            .or(self.model.as_deref())
            .or(stored.recipe.as_ref().map(|recipe| recipe.model.as_str()));
        let mut model: Model = text
            .unwrap_or("inhomogeneous_poisson")
            .parse()
            .map_err(Failure::usage)?;
        let mut region = match (&self.window, &stored.window) {
            (Some(text), _) => Some(Region::parse(text)?),
            (None, Some(text)) => Some(Region::Plane(text.parse()?, None)),
            (None, None) => None,
        };
        if let Some(path) = &self.weights {
            model = with_weights(model, path, &mut region)
                .map_err(|failure| failure.about(name_of(path)))?;
        }
        let region = region.ok_or_else(|| {
            Failure::usage("give --window, as the file does not say where it lies")
        })?;
        let projection = match self.crs.as_ref().or(stored.crs.as_ref()) {
            Some(crs) => Some(
                Projection::parse(crs, region.center())
                    .map_err(|failure| failure.about("--crs"))?,
            ),
            None => region.projection()?,
        };
        let mut notes = Vec::new();
        let window = region.window(projection.as_ref(), &mut notes)?;
        if let Some(projection) = projection.as_ref().filter(|_| region.center().is_some()) {
            console::note(format!("the window is projected to metres by {projection}"));
        }
        notes.iter().for_each(console::note);
        let count = self.count.or(stored.recipe.and_then(|recipe| recipe.count));
        Ok(Order {
            model,
            window,
            count,
            projection,
        })
    }

    fn campaign(&self, order: &Order, first: u64, runs: u32) -> Outcome {
        let last = first
            .checked_add(u64::from(runs) - 1)
            .ok_or_else(|| Failure::usage("the last run's seed would pass 2^64 - 1"))?;
        let path = self
            .destination
            .output
            .as_deref()
            .filter(|path| !output::is_stdout(Some(path)));
        if path.is_none() && self.destination.format() != Format::Csv {
            return Err(Failure::usage(
                "--runs writes a file for each layout. Add --output, as in --output run-{seed}.txt",
            ));
        }
        let mut drawn = Vec::new();
        let mut each = |deliver: &mut dyn FnMut(u64, &Layout) -> Outcome| {
            let mut progress = Progress::new("generating");
            (first..=last).try_for_each(|seed| {
                let layout = order
                    .draw(seed)
                    .map_err(|failure| failure.about(format!("seed {seed}")))?;
                deliver(seed, &layout)?;
                progress.set((seed - first + 1) as f64 / f64::from(runs));
                if self.destination.plot.is_some() && drawn.len() < DRAWN_RUNS {
                    drawn.push(layout);
                }
                Ok(())
            })
        };
        match path {
            Some(path) => {
                each(&mut |seed, layout| {
                    output::emit(Some(&numbered(path, seed)), |sink| {
                        self.destination.write(layout, sink)
                    })
                })?;
                console::note(format!(
                    "seeds {first} to {last} are in {} to {}",
                    numbered(path, first).display(),
                    numbered(path, last).display()
                ));
            }
            None => output::emit(None, |sink| {
                each(&mut |seed, layout| {
                    if seed == first {
                        writeln!(sink, "{},seed", text::axes(&layout.pattern))?;
                    }
                    text::csv_rows(&layout.pattern, |_| Some(seed), sink)
                })
            })?,
        }
        self.destination.draw(&drawn)
    }
}

/// The file of one run: `{seed}` is replaced, or `-SEED` goes before the extension.
fn numbered(path: &Path, seed: u64) -> PathBuf {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    if name.contains("{seed}") {
        return path.with_file_name(name.replace("{seed}", &seed.to_string()));
    }
    let stem = name.trim_end_matches(".gz");
    let (stem, extension) =
        name.split_at(stem.rfind('.').filter(|&dot| dot > 0).unwrap_or(stem.len()));
    path.with_file_name(format!("{stem}-{seed}{extension}"))
}

fn earlier_layout(path: &Path) -> Outcome<Sites> {
    let sites = bytes::load(path).and_then(|bytes| read::sites(bytes, "", &Choices::default()));
    let with_recipe = |sites: Sites| match sites.stored.recipe {
        Some(_) => Ok(sites),
        None => Err(Failure::work(
            "it does not say which model and seed it came from. The json, geojson, ns3, ns2 and ini files of `generate` do",
        )),
    };
    sites
        .and_then(with_recipe)
        .map_err(|failure| failure.about(name_of(path)))
}

/// Gives the model its map, and takes the map's extent as the region if there is none.
fn with_weights(model: Model, path: &Path, region: &mut Option<Region>) -> Outcome<Model> {
    let bytes = bytes::unpack(bytes::load(path)?)?;
    let grid = read::grid::read(&bytes::decode(&bytes, None, &mut Vec::new())?)?;
    console::note(format!(
        "{}: a map of {} columns and {} rows",
        name_of(path),
        grid.columns,
        grid.rows
    ));
    if let (None, Some([lower, upper])) = (&region, grid.extent) {
        *region = Some(Region::Plane(Window::new_box(&lower, &upper)?, None));
    }
    let model = model
        .with("columns", grid.columns as f64)
        .map_err(Failure::usage)?;
    // One row also serves a line, which has no rows.
    let model = if grid.rows > 1 {
        model.with("rows", grid.rows as f64)?
    } else {
        model
    };
    Ok(model.with_list("weights", &grid.weights)?)
}
