//! One layout in its window, at true aspect.

use std::fmt::Write;

use super::svg::{COLOURS, FAINT, Panel, Scale, wrap};
use crate::base::error::{Error, Result};
use crate::geometry::{Pattern, Shape};

/// More links than this fill the picture, and their file grows beyond what viewers open.
const LINKS: usize = 1_000_000;

/// Nodes in one path; XML parsers refuse attributes of many megabytes.
const PATH_NODES: usize = 20_000;

pub(super) struct Map<'a> {
    pub pattern: &'a Pattern,
    pub title: &'a str,
    /// How many lines to keep for the title, so that the maps of a row line up.
    pub title_lines: usize,
    pub captions: Vec<String>,
    pub range: Option<f64>,
    /// The longer side of the window, in pixels.
    pub size: f64,
    pub axes: bool,
}

/// The lines of a title above a map of this size.
pub(super) fn title_lines(title: &str, size: f64) -> Vec<String> {
    wrap(title, (size / 7.5) as usize, 3)
}

impl Map<'_> {
    pub(super) fn panel(&self) -> Result<Panel> {
        let window = self.pattern.window();
        let dimension = self.pattern.dimension();
        let along = |axis: usize| {
            if axis < dimension {
                [window.lower()[axis], window.upper()[axis]]
            } else {
                [-1.0, 1.0]
            }
        };
        let extent = |axis: usize| along(axis)[1] - along(axis)[0];
        let longest = (0..dimension.min(2)).map(extent).fold(0.0, f64::max);
        let width = extent(0) / longest * self.size;
        let height = if dimension == 1 {
            24.0
        } else {
            extent(1) / longest * self.size
        };

        let top = 16.0 + 15.0 * self.title_lines as f64;
        let y = Scale {
            values: along(1),
            pixels: [top + height, top],
        };
        let digits = y
            .ticks()
            .iter()
            .map(|(_, label)| label.len())
            .max()
            .unwrap_or(0);
        let left = if self.axes {
            16.0 + 6.0 * digits.max(4) as f64
        } else {
            10.0
        };
        let x = Scale {
            values: along(0),
            pixels: [left, left + width],
        };
        let mut panel = Panel::new(left + self.size + if self.axes { 26.0 } else { 10.0 }, 0.0);
        for (index, line) in title_lines(self.title, self.size).iter().enumerate() {
            panel.text(
                [left, 22.0 + 15.0 * index as f64],
                r#"font-weight="bold""#,
                line,
            );
        }
        self.outline(&mut panel, x, y);

        // Whole quarters of a pixel keep the file small.
        let place = |point: &[f64]| {
            [x.at(point[0]), y.at(point.get(1).copied().unwrap_or(0.0))]
                .map(|pixel| (4.0 * pixel).round() as i64)
        };
        let mut captions = self.captions.clone();
        panel.add(format_args!(
            r#"<g transform="scale(0.25)" fill="none" stroke-linecap="round">"#
        ));
        if let Some(range) = self.range {
            let links = links(self.pattern, range)?;
            for chunk in links.chunks(PATH_NODES) {
                let mut path = String::new();
                for [[ax, ay], [bx, by]] in chunk.iter().map(|link| link.map(place)) {
                    let _ = write!(path, "M{ax} {ay}l{} {}", bx - ax, by - ay);
                }
                panel.add(format_args!(r#"<path class="links" d="{path}" stroke="{}" stroke-width="3.2" stroke-opacity="0.75"/>"#, COLOURS[4]));
            }
            let degree = 2.0 * links.len() as f64 / self.pattern.count().max(1) as f64;
            captions.push(format!(
                "{} links within {range}, mean degree {degree:.1}",
                links.len()
            ));
        }
        let spacing = (width * height / self.pattern.count().max(1) as f64).sqrt();
        let diameter = 4.0
            * (0.3 * spacing).clamp(
                if self.pattern.count() < 2000 {
                    2.5
                } else {
                    0.7
                },
                5.5,
            );
        for chunk in self.pattern.coords().chunks(dimension * PATH_NODES) {
            let mut path = String::new();
            for [x, y] in chunk.chunks(dimension).map(place) {
                let _ = write!(path, "M{x} {y}h0");
            }
            panel.add(format_args!(
                r#"<path class="nodes" d="{path}" stroke="{}" stroke-width="{diameter:.1}"/>"#,
                COLOURS[0]
            ));
        }
        panel.add(format_args!("</g>"));

        let mut baseline = top + height + 2.0;
        if self.axes {
            panel.axes(x, (dimension > 1).then_some(y), top + height);
            baseline += 16.0;
        }
        if dimension == 3 {
            captions.push(format!(
                "seen from above; z from {} to {}",
                along(2)[0],
                along(2)[1]
            ));
        }
        for line in captions
            .iter()
            .flat_map(|caption| wrap(caption, (self.size / 5.9) as usize, 4))
        {
            baseline += 14.0;
            panel.text(
                [left, baseline],
                &format!(r#"font-size="11" fill="{FAINT}""#),
                &line,
            );
        }
        panel.height = baseline + 10.0;
        Ok(panel)
    }

    fn outline(&self, panel: &mut Panel, x: Scale, y: Scale) {
        let paint = format!(r##"class="window" fill="#f5f7fa" stroke="{FAINT}""##);
        let [left, right] = x.pixels;
        let [bottom, top] = y.pixels;
        let width = right - left;
        let height = bottom - top;
        match self.pattern.window().shape() {
            Shape::Disc { .. } => {
                let radius = width / 2.0;
                panel.add(format_args!(r#"<circle cx="{:.1}" cy="{:.1}" r="{radius:.1}" {paint}/>"#, left + radius, top + radius));
            }
            Shape::Polygon(rings) => {
                let mut path = String::new();
                for ring in rings {
                    let vertices: Vec<_> = ring.iter().map(|vertex| format!("{:.1} {:.1}", x.at(vertex[0]), y.at(vertex[1]))).collect();
                    let _ = write!(path, "M{}z", vertices.join(" "));
                }
                panel.add(format_args!(r#"<path d="{path}" fill-rule="evenodd" {paint}/>"#));
            }
            _ => return panel.add(format_args!(r#"<rect x="{left:.1}" y="{top:.1}" width="{width:.2}" height="{height:.2}" {paint}/>"#)),
        }
        if self.axes {
            panel.add(format_args!(r#"<path d="M{left:.1} {top:.1}V{bottom:.1}H{right:.1}" fill="none" stroke="{FAINT}" stroke-width="0.5"/>"#));
        }
    }
}

/// The ends of the pairs within range.
fn links(pattern: &Pattern, range: f64) -> Result<Vec<[&[f64]; 2]>> {
    let dimension = pattern.dimension();
    let node = |index: usize| &pattern.coords()[index * dimension..][..dimension];
    let mut links = Vec::new();
    pattern.for_each_pair(range, |a, b, _| {
        if links.len() == LINKS {
            return Err(Error::limit(format!(
                "`range={range}` gives more than {LINKS} links, too many to draw. Lower it"
            )));
        }
        links.push([node(a), node(b)]);
        Ok(())
    })?;
    Ok(links)
}
