//! Walks: nodes move in straight lines from each position to the next.

use std::io::Write;

use inhomog::Pattern;

use super::output::Sink;
use super::{numbers, padded, text};
use crate::failure::{Failure, Outcome};
use crate::layout::Layout;

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum WalkFormat {
    /// time,node,x,y rows
    Csv,
    /// An ns-2 movement file, in 1D and 2D
    Ns2,
    /// A BonnMotion file
    Bonnmotion,
}

pub struct WalkWriter {
    format: WalkFormat,
    dimension: usize,
    /// The times and positions that are still needed: all of them for BonnMotion, whose lines
    /// are nodes, and otherwise the last.
    steps: Vec<(f64, Vec<f64>)>,
}

impl WalkWriter {
    pub fn start(format: WalkFormat, start: &Layout, sink: &mut Sink) -> Outcome<Self> {
        let dimension = start.pattern.dimension();
        match format {
            WalkFormat::Csv => writeln!(sink, "time,node,{}", text::axes(&start.pattern))?,
            WalkFormat::Ns2 if dimension == 3 => {
                return Err(Failure::usage(
                    "ns-2's setdest cannot move along z. Use --format bonnmotion or csv",
                ));
            }
            WalkFormat::Ns2 => text::ns2(start, sink)?,
            WalkFormat::Bonnmotion => {}
        }
        let mut writer = Self {
            format,
            dimension,
            steps: Vec::new(),
        };
        writer.add(0.0, &start.pattern, sink)?;
        Ok(writer)
    }

    pub fn add(&mut self, time: f64, pattern: &Pattern, sink: &mut Sink) -> Outcome {
        match self.format {
            WalkFormat::Csv => {
                for (node, point) in pattern.points().enumerate() {
                    write!(sink, "{time},{node},")?;
                    numbers(sink, point, ",")?;
                    sink.write_all(b"\n")?;
                }
                return Ok(());
            }
            WalkFormat::Ns2 => {
                if let Some((before, earlier)) = self.steps.pop() {
                    for (node, (from, to)) in earlier
                        .chunks(self.dimension)
                        .zip(pattern.points())
                        .enumerate()
                    {
                        let from = padded(from);
                        let to = padded(to);
                        let speed = libm::hypot(to[0] - from[0], to[1] - from[1]) / (time - before);
                        write!(sink, "$ns_ at {before:?} \"$node_({node}) setdest ")?;
                        numbers(sink, &[to[0], to[1], speed], " ")?;
                        sink.write_all(b"\"\n")?;
                    }
                }
            }
            WalkFormat::Bonnmotion => {}
        }
        let mut coords = Vec::new();
        coords.try_reserve_exact(pattern.coords().len())?;
        coords.extend_from_slice(pattern.coords());
        self.steps.try_reserve(1)?;
        self.steps.push((time, coords));
        Ok(())
    }

    pub fn finish(self, sink: &mut Sink) -> Outcome {
        let Some((_, first)) = self
            .steps
            .first()
            .filter(|_| self.format == WalkFormat::Bonnmotion)
        else {
            return Ok(());
        };
        for start in (0..first.len()).step_by(self.dimension) {
            for (index, (time, coords)) in self.steps.iter().enumerate() {
                write!(sink, "{}{time:?} ", if index == 0 { "" } else { " " })?;
                numbers(
                    sink,
                    &padded(&coords[start..start + self.dimension])[..self.dimension.max(2)],
                    " ",
                )?;
            }
            sink.write_all(b"\n")?;
        }
        Ok(())
    }
}
