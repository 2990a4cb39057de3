//! Single numbers that tell regular from clustered patterns.

use super::bins::{Bins, sum_over};
use super::locations::Locations;
use super::quadrats::{self, MAX_CELLS};
use crate::base::error::{Error, Result};
use crate::base::progress;
use crate::base::settings::{self, Parameter, Reader, Settings};
use crate::base::special::{Sum, ball_radius};
use crate::geometry::{Pattern, Tree, by_dimension};

/// One entry of [`INDICES`].
///
/// ```
/// let nodes = "uniform".parse::<inhomog::Model>()?.generate(&"1x1".parse()?, Some(200), 1)?;
/// for info in inhomog::summaries::INDICES {
///     println!("{} = {}. {}", info.name(), nodes.index(info.name())?, info.description());
/// }
/// # Ok::<(), inhomog::Error>(())
/// ```
#[derive(Debug)]
pub struct IndexInfo {
    name: &'static str,
    description: &'static str,
    parameters: &'static [Parameter],
    value: fn(&Pattern, &Reader) -> Result<f64>,
}

impl IndexInfo {
    /// Its name in [`Pattern::index`].
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// What it is and how to read it, in one line.
    pub fn description(&self) -> &'static str {
        self.description
    }

    /// The keys that it takes.
    pub fn parameters(&self) -> &'static [Parameter] {
        self.parameters
    }
}

const GRID: &[Parameter] = &[
    Parameter::integer("columns", 1, MAX_CELLS, "quadrats along x").with_default("5"),
    Parameter::integer("rows", 1, MAX_CELLS, "quadrats along y").with_default("5"),
    Parameter::integer("layers", 1, MAX_CELLS, "quadrats along z").with_default("5"),
];

/// The indices that [`Pattern::index`] knows.
pub static INDICES: &[IndexInfo] = &[
    IndexInfo {
        name: "clark_evans",
        description: "Mean nearest-neighbor distance over that of Poisson: above 1 is regular",
        parameters: &[Parameter::choice(
            "correction",
            &["none", "donnelly", "toroidal"],
            "the edge correction",
        )
        .with_default("none")],
        value: clark_evans,
    },
    IndexInfo {
        name: "hopkins_skellam",
        description: "Nearest-neighbor distances against empty-space distances: above 1 is regular",
        parameters: &[],
        value: |pattern, _| by_dimension!(pattern.dimension(), D => hopkins_skellam::<D>(pattern)),
    },
    IndexInfo {
        name: "morisita",
        description: "How much more often than in Poisson two nodes share a quadrat: above 1 is clustered",
        parameters: GRID,
        value: morisita,
    },
    IndexInfo {
        name: "dispersion",
        description: "Variance over mean of the quadrat counts: above 1 is clustered",
        parameters: GRID,
        value: |pattern, settings| {
            let test = quadrats::test(pattern, &cells(pattern, settings)?)?;
            Ok(test.statistic / test.degrees_of_freedom as f64)
        },
    },
    IndexInfo {
        name: "quadrat_test",
        description: "Two-sided p-value of the chi-squared test of Poisson on the quadrat counts",
        parameters: GRID,
        value: |pattern, settings| Ok(quadrats::test(pattern, &cells(pattern, settings)?)?.p_value),
    },
];

impl Pattern {
    /// One of the [`INDICES`], written like a model: `clark_evans`, `morisita:columns=4,rows=3`.
    pub fn index(&self, text: &str) -> Result<f64> {
        let (name, list) = settings::split(text)?;
        let info = settings::lookup("index", &name, INDICES.iter().map(|info| (info.name, info)))?;
        let settings = Settings::parse(info.name, info.parameters, &list)?;
        (info.value)(self, &settings.reader()).map_err(|error| error.about(info.name))
    }
}

/// The quadrats along each axis. A key for an axis that the pattern lacks is an error.
fn cells(pattern: &Pattern, settings: &Reader) -> Result<Vec<usize>> {
    let cells = GRID[..pattern.dimension()]
        .iter()
        .map(|axis| settings.integer(axis.name()))
        .collect();
    settings.finish().and(cells)
}

/// With unequal quadrats, each pair counts inversely to its quadrat's fraction of the window.
fn morisita(pattern: &Pattern, settings: &Reader) -> Result<f64> {
    pattern.require_count(2)?;
    let cells = quadrats::counts_and_fractions(pattern, &cells(pattern, settings)?)?;
    let total = pattern.count() as f64;
    Ok(cells
        .iter()
        .map(|(count, fraction)| count * (count - 1.0) / fraction)
        .sum::<f64>()
        / (total * (total - 1.0)))
}

/// The index of Clark and Evans (1954).
fn clark_evans(pattern: &Pattern, settings: &Reader) -> Result<f64> {
    by_dimension!(pattern.dimension(), D => clark_evans_in::<D>(pattern, settings))
}

fn clark_evans_in<const D: usize>(pattern: &Pattern, settings: &Reader) -> Result<f64> {
    pattern.require_count(2)?;
    let window = pattern.window();
    let count = pattern.count() as f64;
    let correction = settings.word("correction");
    let mut expected = libm::tgamma(1.0 + 1.0 / D as f64) * ball_radius(D, window.volume() / count);
    match correction {
        Some("donnelly") if D == 2 && window.is_box() => {
            // Donnelly (1978) fitted these coefficients to simulations.
            let perimeter = 2.0 * window.bounds::<D>().sides().iter().sum::<f64>();
            expected += (0.0514 + 0.0412 / count.sqrt()) * perimeter / count;
        }
        Some("donnelly") => {
            return Err(Error::unsupported(
                "correction=donnelly is for 2D boxes. Use correction=none",
            ));
        }
        Some("toroidal") if !window.is_box() => {
            return Err(Error::unsupported(
                "correction=toroidal is for boxes. Use correction=none",
            ));
        }
        _ => {}
    }
    let torus = (correction == Some("toroidal")).then(|| window.bounds());
    Ok(Sum::of(Tree::new(pattern.nodes::<D>(), torus)?.neighbor_distances()?) / count / expected)
}

/// Distances count to the power of the dimension. The locations form a grid and not a random
/// sample, so that a pattern has one value.
fn hopkins_skellam<const D: usize>(pattern: &Pattern) -> Result<f64> {
    const LEAST_LOCATIONS: usize = 256 * 256;
    const NANOSECONDS_PER_LOCATION: f64 = 100.0;
    pattern.require_count(2)?;
    let tree = Tree::new(pattern.nodes::<D>(), None)?;
    let from_nodes =
        Sum::of(tree.neighbor_distances()?.into_iter().map(power::<D>)) / pattern.count() as f64;
    let wanted = pattern.count().max(LEAST_LOCATIONS) as f64;
    let locations = Locations::new(pattern.window(), wanted, &Bins::new(&[0.0]), false)?;
    let cells = locations.shape.iter().product();
    let sums = sum_over(
        cells,
        1,
        NANOSECONDS_PER_LOCATION * wanted,
        |cells, sums| {
            sums[0] = from_locations(&tree, &locations, pattern.window().lower(), cells)?;
            Ok(())
        },
    )?;
    Ok(from_nodes / (sums[0] / locations.in_use[0]))
}

/// The sum over these `cells` of the grid of the distance to the nearest node, to the power D.
fn from_locations<const D: usize>(
    tree: &Tree<D>,
    locations: &Locations,
    lower: &[f64],
    cells: std::ops::Range<usize>,
) -> Result<f64> {
    const CELLS_PER_POLL: usize = 4096;
    let [columns, rows, _] = locations.shape;
    let mut sum = 0.0;
    for index in cells {
        if index % CELLS_PER_POLL == 0 {
            progress::poll()?;
        }
        let cell = [
            index % columns,
            index / columns % rows,
            index / columns / rows,
        ];
        let place = std::array::from_fn(|axis| {
            lower[axis] + (cell[axis] as f64 + 0.5) * locations.step[axis]
        });
        if locations.exits(cell[1], cell[2]).0[cell[0]] > 0
            && let Some(nearest) = tree.closest(place, f64::INFINITY, None)
        {
            sum += power::<D>(nearest.distance_squared.sqrt());
        }
    }
    Ok(sum)
}

fn power<const D: usize>(distance: f64) -> f64 {
    [distance; D].iter().product()
}
