//! `inhomog models`, and the listing that it shares with `inhomog theory`.

use inhomog::{Model, Parameter, catalog};
use serde_json::{Value, json};

use crate::failure::{Failure, Outcome};
use crate::output;
use inhomog::render::aligned;

/// List the models, or explain one
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  inhomog models\n  inhomog models thinning")]
pub struct Models {
    /// The model to explain
    name: Option<String>,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

impl Models {
    pub fn run(self) -> Outcome {
        let chosen = self
            .name
            .map(|name| name.parse::<Model>())
            .transpose()
            .map_err(Failure::of_call)?;
        let entry = |info: &&inhomog::ModelInfo| Entry {
            name: info.name(),
            aliases: info.aliases(),
            description: info.description(),
            example: info.example(),
            parameters: info.parameters(),
            follows_maps: Some(info.follows_maps()),
        };
        let entries: Vec<_> = catalog().iter().map(entry).collect();
        let call =
            |example: &str| format!("inhomog generate {example} --window 1000x1000 --count 200");
        list(&entries, chosen.as_ref().map(Model::name), self.json, call)
    }
}

/// A model or a theoretical quantity.
pub struct Entry {
    pub name: &'static str,
    pub aliases: &'static [&'static str],
    pub description: &'static str,
    pub example: &'static str,
    pub parameters: &'static [Parameter],
    /// `None` for a quantity.
    pub follows_maps: Option<bool>,
}

/// The model whose page explains the keys of a map.
const MAP_MODEL: &str = "inhomogeneous_poisson";

fn parameter_json(parameter: &Parameter) -> Value {
    json!({
        "name": parameter.name(),
        "description": parameter.description(),
        "accepts": parameter.accepts(),
        "default": parameter.default(),
        "range": parameter.range().map(|range| [*range.start(), *range.end()]),
        "is_integer": parameter.is_integer(),
        "is_list": parameter.is_list(),
        "words": parameter.words(),
    })
}

impl Entry {
    fn names(&self) -> String {
        [&[self.name], self.aliases].concat().join(", ")
    }

    fn json(&self) -> Value {
        let mut entry = json!({
            "name": self.name,
            "aliases": self.aliases,
            "description": self.description,
            "example": self.example,
            "parameters": Vec::from_iter(self.parameters.iter().map(parameter_json)),
        });
        if let Some(follows_maps) = self.follows_maps {
            entry["follows_maps"] = json!(follows_maps);
        }
        entry
    }

    fn page(&self, call: impl Fn(&str) -> String) -> String {
        let mut rows = Vec::new();
        let is_explained_elsewhere =
            |parameter: &&Parameter| self.name != MAP_MODEL && parameter.is_of_map();
        let (of_map, own): (Vec<&Parameter>, Vec<&Parameter>) =
            self.parameters.iter().partition(is_explained_elsewhere);
        for parameter in own {
            let default = parameter
                .default()
                .map_or_else(String::new, |value| format!("; default {value}"));
            rows.push(vec![
                format!("  {}", parameter.name()),
                parameter.description().into(),
            ]);
            rows.push(vec![
                String::new(),
                format!("({}{default})", parameter.accepts()),
            ]);
        }
        let mut maps = String::new();
        if !of_map.is_empty() {
            let keys = Vec::from_iter(of_map.into_iter().map(Parameter::name)).join(", ");
            maps = format!(
                "\nIt follows maps: by --weights, or by the keys {keys}.\n`inhomog models {MAP_MODEL}` explains them.\n"
            );
        }
        format!(
            "{}: {}\n\nParameters:\n{}{maps}\nExample:\n  {}\n",
            self.names(),
            self.description,
            aligned(&rows),
            call(self.example)
        )
    }
}

/// Prints the page of the `chosen` entry, or a line for each.
pub fn list(
    entries: &[Entry],
    chosen: Option<&str>,
    as_json: bool,
    call: impl Fn(&str) -> String,
) -> Outcome {
    match (
        entries.iter().find(|entry| Some(entry.name) == chosen),
        as_json,
    ) {
        (Some(entry), true) => super::print_json(&entry.json()),
        (Some(entry), false) => output::print(&entry.page(call)),
        (None, true) => super::print_json(&entries.iter().map(Entry::json).collect()),
        (None, false) => {
            let rows: Vec<_> = entries
                .iter()
                .map(|entry| vec![entry.names(), entry.description.into()])
                .collect();
            output::print(&aligned(&rows))
        }
    }
}
