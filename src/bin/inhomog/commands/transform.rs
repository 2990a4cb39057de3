//! `inhomog transform`

use std::path::PathBuf;

use inhomog::{Edge, Transform as Move};

use super::Numbers;
use crate::console;
use crate::destination::Destination;
use crate::failure::{Failure, Outcome};
use crate::source::Source;
use inhomog::Layout;

/// Superpose, thin or move the nodes of a layout
#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("operation").required(true), after_help = "\
Examples:
  inhomog transform nodes.csv --window 1000x1000 --thin 0.5 --seed 7
  inhomog transform layout.json --superpose nodes.csv --output both.json
  inhomog transform layout.json --rotate 45 --format json | inhomog transform - --to-center 0.5

A call does one operation. The json format carries the window through a pipe.")]
pub struct Transform {
    /// The positions, or - for standard input
    file: PathBuf,
    /// Add the nodes of another file, read with the same flags; repeat it for more
    #[arg(long, value_name = "FILE", group = "operation")]
    superpose: Vec<PathBuf>,
    /// Keep each node with this probability
    #[arg(long, value_name = "KEEP", group = "operation")]
    thin: Option<f64>,
    /// Move each node to a uniform place in its Voronoi cell
    #[arg(long, group = "operation")]
    voronoi_step: bool,
    /// Shift the nodes; those that leave the box come back on its other side
    #[arg(
        long,
        value_name = "X,Y",
        group = "operation",
        allow_hyphen_values = true
    )]
    translate: Option<Numbers>,
    /// Turn the nodes counterclockwise about the center, wrapping likewise
    #[arg(
        long,
        value_name = "DEGREES",
        group = "operation",
        allow_negative_numbers = true
    )]
    rotate: Option<f64>,
    /// Move each node this share of the way to the center
    #[arg(long, value_name = "PULL", group = "operation")]
    to_center: Option<f64>,
    /// Likewise, to a random point of the horizontal center line
    #[arg(long, value_name = "PULL", group = "operation")]
    to_horizontal: Option<f64>,
    /// Likewise, to a random point of the diagonal
    #[arg(long, value_name = "PULL", group = "operation")]
    to_diagonal: Option<f64>,
    /// For --voronoi-step: wrap or border [default: wrap in a box]
    #[arg(long)]
    edge: Option<Edge>,
    /// The same seed gives the same result
    #[arg(short, long, default_value_t = inhomog::DEFAULT_SEED)]
    seed: u64,
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    destination: Destination,
}

impl Transform {
    pub fn run(self) -> Outcome {
        self.destination.check(&[&self.file])?;
        if self.edge.is_some() && !self.voronoi_step {
            return Err(Failure::usage("--edge applies to --voronoi-step only"));
        }
        let layout = self.source.load(&self.file)?;
        self.destination.deliver(self.apply(&layout)?)
    }

    fn apply(&self, layout: &Layout) -> Outcome<Layout> {
        let pattern = layout.pattern();
        let seed = self.seed;
        let translation = match self.translate.as_ref().map(|shift| &shift.0[..]) {
            None => None,
            Some(&[x, y]) => Some(Move::Translate { x, y }),
            Some(_) => return Err(Failure::usage("--translate takes two numbers, X,Y")),
        };
        let moved = translation
            .or(self.rotate.map(|degrees| Move::Rotate {
                angle: degrees.to_radians(),
            }))
            .or(self.to_center.map(|pull| Move::ToCenter { pull }))
            .or(self
                .to_horizontal
                .map(|pull| Move::ToHorizontal { pull, seed }))
            .or(self.to_diagonal.map(|pull| Move::ToDiagonal { pull, seed }));
        let result = match (moved, self.thin) {
            (Some(moved), _) => pattern
                .transformed(moved)
                .and_then(|moved| layout.moved(moved)),
            (_, Some(keep)) => layout.thinned(keep, seed),
            _ if self.voronoi_step => {
                let edge = self
                    .edge
                    .unwrap_or_else(|| Edge::default_in(pattern.window()));
                console::with_progress("stepping", || {
                    layout.moved(pattern.voronoi_step(edge, seed)?)
                })
            }
            _ => {
                let add = |sum: Layout, path: &PathBuf| {
                    Ok(sum.superposed(&self.source.load_beside(path, layout)?)?)
                };
                return self.superpose.iter().try_fold(layout.clone(), add);
            }
        };
        result.map_err(Failure::of_call)
    }
}
