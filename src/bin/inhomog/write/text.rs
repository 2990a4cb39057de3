//! The formats that are lines of text: CSV, and the simulators' own.

use std::io::Write;

use inhomog::Pattern;

use super::output::Sink;
use super::{numbers, padded};
use crate::failure::Outcome;
use crate::layout::Layout;
use crate::text::printable;

/// `x`, `x,y` or `x,y,z`.
pub fn axes(pattern: &Pattern) -> &'static str {
    &"x,y,z"[..2 * pattern.dimension() - 1]
}

pub fn csv(layout: &Layout, sink: &mut Sink) -> Outcome {
    let station = if layout.stations.is_some() {
        ",station"
    } else {
        ""
    };
    writeln!(sink, "{}{station}", axes(&layout.pattern))?;
    csv_rows(
        &layout.pattern,
        |index| Some(layout.stations.as_ref()?[index] as u64),
        sink,
    )
}

/// Rows of coordinates, each followed by its label if it has one.
pub fn csv_rows(
    pattern: &Pattern,
    label: impl Fn(usize) -> Option<u64>,
    sink: &mut Sink,
) -> Outcome {
    for (index, point) in pattern.points().enumerate() {
        numbers(sink, point, ",")?;
        if let Some(label) = label(index) {
            write!(sink, ",{label}")?;
        }
        sink.write_all(b"\n")?;
    }
    Ok(())
}

/// Says where a layout came from, in comments that the command reads back.
pub(super) fn comments(layout: &Layout, sink: &mut Sink) -> Outcome {
    let mut comment = |key: &str, value: &str| {
        writeln!(
            sink,
            "# inhomog {key}: {}",
            printable(value).replace('\\', "/")
        )
    };
    comment("window", &layout.pattern.window().to_string())?;
    if let Some(projection) = &layout.projection {
        comment("crs", &projection.text)?;
    }
    if let Some(recipe) = &layout.recipe {
        comment("model", &recipe.model)?;
        comment("seed", &recipe.seed.to_string())?;
        if let Some(count) = recipe.count {
            comment("count", &count.to_string())?;
        }
    }
    Ok(())
}

/// ns-3 takes a header or a blank line for a node, and skips a line with one column.
pub fn ns3(layout: &Layout, sink: &mut Sink) -> Outcome {
    comments(layout, sink)?;
    for point in layout.pattern.points() {
        numbers(sink, &padded(point)[..point.len().max(2)], ",")?;
        sink.write_all(b"\n")?;
    }
    Ok(())
}

pub fn ns2(layout: &Layout, sink: &mut Sink) -> Outcome {
    comments(layout, sink)?;
    for (node, point) in layout.pattern.points().enumerate() {
        for (axis, value) in ["X", "Y", "Z"].into_iter().zip(padded(point)) {
            writeln!(
                sink,
                "$node_({node}) set {axis}_ {}",
                ryu::Buffer::new().format(value)
            )?;
        }
    }
    Ok(())
}

/// INET takes a comment or a blank line for a node, so the file has none.
pub fn bonnmotion(layout: &Layout, sink: &mut Sink) -> Outcome {
    for point in layout.pattern.points() {
        sink.write_all(b"0.0 ")?;
        numbers(sink, &padded(point)[..point.len().max(2)], " ")?;
        sink.write_all(b"\n")?;
    }
    Ok(())
}

/// Has no section of its own, so that it can be included in any.
pub fn ini(layout: &Layout, module: &str, sink: &mut Sink) -> Outcome {
    comments(layout, sink)?;
    if module == "host" {
        writeln!(sink, "*.numHosts = {}", layout.pattern.count())?;
    }
    writeln!(sink, "*.{module}[*].mobility.initFromDisplayString = false")?;
    for (node, point) in layout.pattern.points().enumerate() {
        for (axis, value) in ["X", "Y", "Z"].into_iter().zip(padded(point)) {
            writeln!(
                sink,
                "*.{module}[{node}].mobility.initial{axis} = {}m",
                ryu::Buffer::new().format(value)
            )?;
        }
    }
    Ok(())
}
