//! What all pictures share: the page, text, colours and axes.

use std::fmt::Write;

/// The colour of text, and of what was observed.
pub const INK: &str = "#1f2933";
/// The colour of axes, and of curves that serve as a reference.
pub const FAINT: &str = "#616e7c";
pub(super) const RULE: &str = "#cbd2d9";

/// Okabe and Ito's colours, which stay apart for colour-blind readers.
pub const COLOURS: [&str; 8] = [
    "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#1f2933", "#8c6d31",
];

/// Text that stays text in XML and HTML.
pub(super) fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for letter in text.chars() {
        match letter {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '"' => escaped.push_str("&quot;"),
            '\'' => escaped.push_str("&#39;"),
            '\n' => escaped.push('\n'),
            // XML has no way to write these at all.
            '\u{fffe}' | '\u{ffff}' => escaped.push(' '),
            control if control.is_control() => escaped.push(' '),
            other => escaped.push(other),
        }
    }
    escaped
}

/// A part of a picture, drawn from its own top left corner.
pub(super) struct Panel {
    pub width: f64,
    pub height: f64,
    body: String,
}

impl Panel {
    pub(super) fn new(width: f64, height: f64) -> Self {
        Self {
            width,
            height,
            body: String::new(),
        }
    }

    pub(super) fn add(&mut self, element: std::fmt::Arguments) {
        // Writing to a string cannot fail.
        let _ = writeln!(self.body, "{element}");
    }

    pub(super) fn text(&mut self, [x, y]: [f64; 2], attributes: &str, text: &str) {
        self.add(format_args!(
            r#"<text x="{x:.1}" y="{y:.1}" {attributes}>{}</text>"#,
            escape(text)
        ));
    }

    /// Draws the ticks and numbers along the bottom and, unless `y` is `None`, the left of a frame.
    pub(super) fn axes(&mut self, x: Scale, y: Option<Scale>, bottom: f64) {
        let mut marks = String::new();
        self.add(format_args!(r#"<g font-size="10" fill="{FAINT}">"#));
        for (value, label) in x.ticks() {
            marks += &format!("M{:.1} {bottom:.1}v4", x.at(value));
            self.text(
                [x.at(value), bottom + 15.0],
                r#"text-anchor="middle""#,
                &label,
            );
        }
        for (y, (value, label)) in y
            .iter()
            .flat_map(|y| y.ticks().into_iter().map(move |tick| (y, tick)))
        {
            marks += &format!("M{:.1} {:.1}h-4", x.pixels[0], y.at(value));
            self.text(
                [x.pixels[0] - 6.0, y.at(value) + 3.5],
                r#"text-anchor="end""#,
                &label,
            );
        }
        self.add(format_args!(r#"</g><path d="{marks}" stroke="{FAINT}"/>"#));
    }
}

/// Maps values to pixels.
#[derive(Clone, Copy)]
pub(super) struct Scale {
    pub values: [f64; 2],
    pub pixels: [f64; 2],
}

impl Scale {
    pub(super) fn at(&self, value: f64) -> f64 {
        let fraction = (value - self.values[0]) / (self.values[1] - self.values[0]);
        self.pixels[0] + fraction * (self.pixels[1] - self.pixels[0])
    }

    /// Round values, as close together as their labels allow.
    pub(super) fn ticks(&self) -> Vec<(f64, String)> {
        let [low, high] = self.values;
        let length = (self.pixels[1] - self.pixels[0]).abs();
        let upright = self.pixels[1] < self.pixels[0];
        let exponent = libm::floor(libm::log10(high - low)) as i32;
        // The steps 1, 2, 5, 10, 20, ..., from a hundredth of the range up.
        for (exponent, digit) in (exponent.saturating_sub(2)..=exponent)
            .flat_map(|exponent| [1.0, 2.0, 5.0].map(|digit| (exponent, digit)))
        {
            let step = digit * libm::pow(10.0, f64::from(exponent));
            let label = |value: f64| match exponent {
                -6..=9 => format!("{:.*}", (-exponent).max(0) as usize, value + 0.0),
                _ => format!("{value:.2e}"),
            };
            // The pixels that a label needs along the axis, with a gap to the next.
            let letters = label(low).len().max(label(high).len());
            let room = if upright {
                36.0
            } else {
                (22.0 + 6.5 * letters as f64).max(48.0)
            };
            if step / (high - low) * length >= room {
                // A tick on the very end must not be lost to rounding.
                let first = (low / step - 1e-9).ceil();
                let values = (0..100).map(|index| (first + f64::from(index)) * step);
                return values
                    .take_while(|value| *value <= high + 1e-9 * step)
                    .map(|value| (value, label(value)))
                    .collect();
            }
        }
        // Too short for two labels, as the short side of a strip is.
        vec![(
            high,
            format!("{high:.*}", (1 - exponent.clamp(-6, 1)) as usize),
        )]
    }
}

/// Breaks text into lines of at most `letters`, after a comma or space where there is one.
pub(super) fn wrap(text: &str, letters: usize, most_lines: usize) -> Vec<String> {
    let mut lines = vec![String::new()];
    for word in text.split_inclusive([',', ' ', ':']) {
        let word: Vec<_> = word.chars().collect();
        for piece in word.chunks(letters) {
            match lines.last_mut() {
                Some(line) if line.chars().count() + piece.len() <= letters => line.extend(piece),
                _ => lines.push(piece.iter().collect()),
            }
        }
    }
    if lines.len() > most_lines {
        lines.truncate(most_lines);
        lines[most_lines - 1].push('…');
    }
    lines
}

/// A whole SVG document with the panels in rows.
pub(super) fn page(panels: &[Panel], columns: usize, title: &str) -> String {
    let cell = panels.iter().map(|panel| panel.width).fold(0.0, f64::max);
    let mut body = String::new();
    let mut height = 0.0;
    for row in panels.chunks(columns) {
        for (column, panel) in row.iter().enumerate() {
            body += &format!(
                "<g transform=\"translate({:.0} {height:.0})\">\n{}</g>\n",
                column as f64 * cell,
                panel.body
            );
        }
        height += row.iter().map(|panel| panel.height).fold(0.0, f64::max);
    }
    let width = cell * columns.min(panels.len()) as f64;
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width:.0}\" height=\"{height:.0}\" viewBox=\"0 0 {width:.0} {height:.0}\" \
         font-family=\"Helvetica, Arial, sans-serif\" font-size=\"12\" fill=\"{INK}\" role=\"img\">\n\
         <title>{}</title>\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n{body}</svg>\n",
        escape(title)
    )
}
