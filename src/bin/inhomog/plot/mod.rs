//! Pictures, as SVG.

pub mod chart;
mod map;
pub mod svg;

use std::path::Path;

use inhomog::{Measure, Shape};

use crate::failure::{Failure, Outcome};
use crate::layout::{Layout, distance};
use crate::text::{counted, rounded};
use crate::write::output;
use map::Map;

const SIZE: u32 = 360;

/// How layouts are drawn.
#[derive(Debug, Default, clap::Args)]
#[command(next_help_heading = "Drawing")]
pub struct Style {
    /// Draw the links between nodes within this radio range
    #[arg(long, value_name = "DISTANCE", value_parser = distance)]
    pub range: Option<f64>,
    /// A measure to print under each layout; repeat it for more [default: extended_wrap_around]
    #[arg(short, long = "measure", value_name = "NAME")]
    pub measures: Vec<Measure>,
    /// A title for each layout in turn [default: its model, else its file]
    #[arg(long = "title", value_name = "TEXT")]
    pub titles: Vec<String>,
    /// Layouts in a row [default: up to 3, or 4 for many]
    #[arg(long, value_parser = clap::value_parser!(u32).range(1..))]
    pub columns: Option<u32>,
    /// The longer side of each window, in pixels [default: 360]
    #[arg(long, value_parser = clap::value_parser!(u32).range(100..=10_000))]
    pub size: Option<u32>,
    /// Leave out the axes
    #[arg(long)]
    pub no_axes: bool,
}

/// Refuses a name that promises another kind of picture.
pub fn check_path(path: Option<&Path>) -> Outcome {
    let extension = path
        .and_then(|path| path.extension()?.to_str())
        .map(str::to_ascii_lowercase);
    if let Some(other @ ("png" | "pdf" | "jpg" | "jpeg" | "eps" | "csv" | "json")) =
        extension.as_deref()
    {
        return Err(Failure::usage(format!(
            "pictures are SVG, not {other}. Name the file .svg; rsvg-convert turns it into PNG or PDF"
        )));
    }
    output::check(path)
}

/// The layouts side by side.
pub fn layouts(layouts: &[Layout], style: &Style) -> Outcome<String> {
    let size = f64::from(style.size.unwrap_or(SIZE));
    let columns = style.columns.map_or(
        if layouts.len() == 4 || layouts.len() > 9 {
            4
        } else {
            3
        },
        |columns| columns as usize,
    );
    let titles: Vec<_> = layouts
        .iter()
        .enumerate()
        .map(|(index, layout)| style.titles.get(index).unwrap_or(&layout.title).as_str())
        .collect();
    let mut panels = Vec::new();
    for (row, titles) in layouts.chunks(columns).zip(titles.chunks(columns)) {
        let title_lines = titles
            .iter()
            .map(|title| map::title_lines(title, size).len())
            .max()
            .unwrap_or(1);
        for (layout, title) in row.iter().zip(titles) {
            let captions = captions(layout, &style.measures)?;
            let map = Map {
                pattern: &layout.pattern,
                title,
                title_lines,
                captions,
                range: style.range,
                size,
                axes: !style.no_axes,
            };
            panels.push(map.panel()?);
        }
    }
    Ok(svg::page(&panels, columns, &titles.join("; ")))
}

fn captions(layout: &Layout, measures: &[Measure]) -> Outcome<Vec<String>> {
    let pattern = &layout.pattern;
    let mut about = counted(pattern.count(), "node");
    if let Some(recipe) = &layout.recipe {
        about += &format!(", seed {}", recipe.seed);
    }
    let measurable = pattern.dimension() == 2
        && matches!(pattern.window().shape(), Shape::Box)
        && pattern.count() > 1;
    let measures = if measures.is_empty() && measurable {
        &[Measure::ExtendedWrapAround]
    } else {
        measures
    };
    let value = |measure: &Measure| {
        Ok(format!(
            "{}\u{a0}{}",
            measure.name(),
            rounded(pattern.measure(*measure)?, 3)
        ))
    };
    let values = measures.iter().map(value).collect::<Outcome<Vec<_>>>()?;
    Ok([about, values.join(", ")]
        .into_iter()
        .filter(|line| !line.is_empty())
        .collect())
}
