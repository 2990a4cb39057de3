//! `inhomog measure`

use std::path::PathBuf;

use inhomog::{Edge, Measure as Kind};
use serde_json::{Map, json};

use crate::console;
use crate::failure::{Failure, Outcome};
use crate::output;
use crate::source::Source;
use inhomog::render::aligned;

/// Say how inhomogeneous a layout is, from 0 (even) to 1 (all on one spot)
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  inhomog measure nodes.csv --window 1000x1000
  inhomog measure sites.csv --where operator=north --merge 0 --measure grid --json
  inhomog measure nodes.csv --window 1000x1000 --misr 4

The measures are extended_wrap_around, wrap_around, grid, ripley, star, centered, symmetric and unanchored.")]
pub struct Measure {
    /// The positions, or - for standard input
    file: PathBuf,
    /// A measure to take; repeat it for more [default: all, but grid and ripley only up to 10,000 nodes]
    #[arg(short, long = "measure", value_name = "NAME", value_delimiter = ',')]
    measures: Vec<Kind>,
    /// The mean interference-to-signal ratio of the nodes as base stations, for this path loss exponent
    #[arg(long, value_name = "EXPONENT")]
    misr: Option<f64>,
    /// For --misr: wrap repeats the window without end, border has no stations outside [default: wrap in a box]
    #[arg(long, requires = "misr")]
    edge: Option<Edge>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    source: Source,
}

impl Measure {
    pub fn run(self) -> Outcome {
        let layout = self.source.load(&self.file)?;
        let pattern = layout.pattern();
        let mut kinds = self.measures.clone();
        if kinds.is_empty() && self.misr.is_none() {
            kinds = Kind::ALL.to_vec();
            kinds.retain(|kind| kind.is_quick_for(pattern.count()));
            if kinds.len() < Kind::ALL.len() {
                console::note(
                    "grid and ripley take long for so many nodes, and are left out; --measure asks for them",
                );
            }
        }
        let mut values = Map::new();
        let mut rows = vec![vec!["count".to_owned(), pattern.count().to_string()]];
        let mut report = json!({"count": pattern.count(), "window": pattern.window().to_string(), "measures": {}});
        for kind in kinds {
            let measured = console::with_progress(kind.name(), || match kind {
                Kind::ExtendedWrapAround => pattern
                    .extended_wrap_around()
                    .map(|(value, term)| (value, Some(term.name()))),
                _ => pattern.measure(kind).map(|value| (value, None)),
            });
            let (value, term) = match measured {
                // Of the default list, one measure that needs more points does not stop the others.
                Err(error) if self.measures.is_empty() && !values.is_empty() => {
                    console::note(error.to_string());
                    continue;
                }
                measured => measured?,
            };
            values.insert(kind.name().into(), json!(value));
            rows.push(vec![
                kind.name().into(),
                format!("{value:.6}"),
                term.map_or_else(String::new, |term| format!("decided by {term}")),
            ]);
            if let Some(term) = term {
                report["decided_by"] = json!(term);
            }
        }
        if let Some(exponent) = self.misr {
            let edge = self
                .edge
                .unwrap_or_else(|| Edge::default_in(pattern.window()));
            let misr = console::with_progress("misr", || pattern.misr(exponent, edge, None))
                .map_err(Failure::of_call)?;
            rows.push(vec![
                "misr".into(),
                format!("{misr:.3}"),
                format!("exponent {exponent}, edge {}", edge.name()),
            ]);
            report["misr"] = json!({"exponent": exponent, "edge": edge.name(), "value": misr});
        }
        report["measures"] = values.into();
        if let Some(projection) = layout.projection() {
            report["crs"] = json!(projection.text());
        }
        if self.json {
            super::print_json(&report)
        } else {
            output::print(&aligned(&rows))
        }
    }
}
