//! One page that needs no other file, no script and no network.

use super::plain::{HEADINGS, row, stationarity};
use crate::base::error::Result;
use crate::base::note::Note;
use crate::fit::{Band, Candidate, Curve, Report};
use crate::geometry::Pattern;
use crate::io::text::{excerpt, rounded};
use crate::layout::Layout;
use crate::models::Model;
use crate::render::chart::{Chart, Mark, Series};
use crate::render::picture::{Style, picture};
use crate::render::svg::{COLOURS, FAINT, INK, escape};

fn element(tag: &str, class: &str, text: &str) -> String {
    format!("<{tag} class=\"{class}\">{}</{tag}>\n", escape(text))
}

fn code(title: &str, text: &str) -> String {
    format!(
        "<h3>{title}</h3>\n<pre><code>{}</code></pre>\n",
        escape(text)
    )
}

/// A page about a fit of `layout`, with maps, envelopes and the lines for ns-3 and OMNeT++.
pub fn report_html(report: &Report, layout: &Layout) -> Result<String> {
    let title = format!("Fit of {}", layout.title);
    let options = &report.options;
    let mut body = element("h1", "", &title);
    body += &element(
        "p",
        "faint",
        &format!(
            "{} sites in {}, intensity {}. Stationarity is {}.",
            report.sites.count(),
            excerpt(&report.sites.window().to_string()),
            rounded(report.intensity, 3),
            stationarity(report)
        ),
    );
    body.extend(
        report
            .warnings
            .iter()
            .map(|warning| element("p", "box warning", warning)),
    );
    let best = report.best().and_then(|best| best.model.as_ref());
    let model = best.map_or_else(String::new, |model| {
        format!("<br><code>{}</code>", escape(&model.to_string()))
    });
    body += &format!(
        "<p class=\"box {}\">{}{model}</p>\n",
        if best.is_some() { "good" } else { "warning" },
        escape(&report.verdict())
    );

    // Where none passes, the nearest miss shows best what the sites have that the models lack.
    let mut simulated = report
        .candidates
        .iter()
        .filter(|candidate| !candidate.envelopes.is_empty());
    let shown = simulated.next();
    body += "<h2>The sites, and a simulated layout</h2>\n<div class=\"pair\">\n";
    body += &map(&report.sites, "The sites")?;
    if let Some((candidate, example)) =
        shown.and_then(|candidate| Some((candidate, candidate.example.as_ref()?)))
    {
        body += &map(
            example,
            &format!(
                "Simulated from {}{}",
                candidate.name,
                if candidate.passed {
                    ""
                } else {
                    ", which did not pass"
                }
            ),
        )?;
    }
    body += "</div>\n<h2>Ranking</h2>\n";
    body += &ranking(report);
    body += &element(
        "p",
        "faint",
        &format!(
            "A model passes if the extreme-rank-length test over F, G and K accepts it at the level {}, with {} simulations. \
         The contrast is the mean of |observed^{power} − model^{power}|^{} for {} from r = {} to {}. \
         Brackets hold {}% bootstrap intervals.",
            options.level,
            options.simulations,
            options.norm,
            options.statistic.name(),
            rounded(options.min_radius, 3),
            rounded(options.max_radius.unwrap_or(f64::NAN), 3),
            rounded(100.0 * (1.0 - options.level), 4),
            power = options.power,
        ),
    );

    body += &element(
        "h2",
        "",
        &shown.map_or_else(
            || "Summary functions".into(),
            |candidate| format!("Envelopes of {}", candidate.name),
        ),
    );
    body += &charts(report, shown);
    body += "<p class=\"faint\">The model is rejected where the sites leave the global envelope of F, G or K; J is for reading only. \
             Chance alone often takes a curve out of the pointwise envelope somewhere.</p>\n";
    for candidate in simulated {
        let label = format!(
            "Envelopes of {} ({})",
            candidate.name,
            if candidate.passed {
                "passed"
            } else {
                "did not pass"
            }
        );
        body += &format!(
            "<details>{}{}</details>\n",
            element("summary", "", &label),
            charts(report, Some(candidate))
        );
    }

    if let Some(model) = best {
        body += "<h2>Use the model</h2>\n";
        body += &snippets(model, &report.sites);
    }
    if let Some(model) = &report.inhomogeneous {
        body += "<h2>Use the sites' own trend</h2>\n<p>A Poisson process whose intensity is the kernel estimate of the sites.</p>\n";
        body += &snippets(model, &report.sites);
    }
    if !layout.notes.is_empty() {
        let notes: String = layout
            .notes
            .iter()
            .map(|note| element("li", "faint", &note.worded(Note::as_flag)))
            .collect();
        body += &format!("<h2>How the file was read</h2>\n<ul>\n{notes}</ul>\n");
    }
    body += &element(
        "p",
        "faint",
        &format!(
            "inhomog {}, seed {}. The method follows Gontier et al. (2022).",
            env!("CARGO_PKG_VERSION"),
            options.seed
        ),
    );
    Ok(format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n\
         <title>{}</title>\n<style>\n{}</style>\n</head>\n<body>\n{body}</body>\n</html>\n",
        escape(&title),
        include_str!("style.css")
    ))
}

fn map(pattern: &Pattern, title: &str) -> Result<String> {
    picture(
        &[Layout::new(pattern.clone()).with_title(title)],
        &Style::default(),
    )
}

fn ranking(report: &Report) -> String {
    let headings: String = HEADINGS
        .iter()
        .map(|heading| format!("<th>{heading}</th>"))
        .collect();
    let mut rows = String::new();
    for (rank, candidate) in report.candidates.iter().enumerate() {
        let class = match (candidate.passed, rank) {
            (true, 0) => "best",
            (true, _) => "passed",
            (false, _) => "failed",
        };
        let mut cells: Vec<_> = row(candidate).iter().map(|cell| escape(cell)).collect();
        if let (Some(last), Some(reason), Some(_)) =
            (cells.last_mut(), &candidate.reason, candidate.p_value)
        {
            *last += &format!(
                "{}{}",
                if last.is_empty() { "" } else { "<br>" },
                escape(reason)
            );
        }
        rows += &format!(
            "<tr class=\"{class}\"><td>{}</td></tr>\n",
            cells.join("</td><td>")
        );
    }
    format!("<div class=\"wide\"><table>\n<tr>{headings}</tr>\n{rows}</table></div>\n")
}

fn charts(report: &Report, candidate: Option<&Candidate>) -> String {
    let pictures: String = report
        .curves
        .iter()
        .map(|curve| chart(curve, candidate).page())
        .collect();
    format!("<div class=\"pair\">\n{pictures}</div>\n")
}

fn chart(curve: &Curve, candidate: Option<&Candidate>) -> Chart {
    let name = curve.summary.name();
    let mut series = Vec::new();
    let envelope = candidate.and_then(|candidate| {
        candidate
            .envelopes
            .iter()
            .find(|envelope| envelope.summary.name() == name)
    });
    // F and G are probabilities, and no function is negative, wherever the mean ± a deviation lies.
    let top = if matches!(name, "F" | "G") {
        1.0
    } else {
        f64::MAX
    };
    let within = |values: &[f64]| {
        values
            .iter()
            .map(|value| value.clamp(0.0, top))
            .collect::<Vec<_>>()
    };
    if let Some(envelope) = envelope {
        let radii = &envelope.radii;
        let edges = |label, colour, band: &Band| {
            [(label, &band.lower), ("", &band.upper)]
                .map(|(label, edge)| Series::new(label, colour, Mark::Dashes, radii, &within(edge)))
        };
        series.push(Series::new(
            "global envelope",
            COLOURS[0],
            Mark::Band(within(&envelope.global.upper)),
            radii,
            &within(&envelope.global.lower),
        ));
        series.extend(edges("pointwise", COLOURS[5], &envelope.pointwise));
        series.extend(edges("maximum deviation", COLOURS[4], &envelope.deviation));
        series.push(Series::new(
            "model's mean",
            COLOURS[0],
            Mark::Line,
            radii,
            &envelope.mean,
        ));
    }
    series.push(Series::new(
        "Poisson",
        FAINT,
        Mark::Dashes,
        &curve.radii,
        &curve.poisson,
    ));
    series.push(Series::new(
        "sites",
        INK,
        Mark::Line,
        &curve.radii,
        &curve.observed,
    ));
    let title = match name {
        "F" => "F: distance from a place to the nearest site",
        "G" => "G: distance from a site to its nearest neighbor",
        "K" => "K: neighbors within r, over the intensity",
        _ => "J = (1 − G) / (1 − F): above 1 for repulsion",
    };
    let highest = curve
        .observed
        .iter()
        .copied()
        .filter(|value| value.is_finite())
        .fold(2.0, f64::max);
    Chart {
        title: title.into(),
        x_label: "r".into(),
        y_label: format!("{name}(r)"),
        series,
        ceiling: (name == "J").then_some((1.5 * highest).min(12.0)),
    }
}

/// Model and window text hold no quotes or backslashes, so they go into string literals as they are.
fn snippets(model: &Model, sites: &Pattern) -> String {
    let window = sites.window();
    let count = sites.count();
    let ns3 = format!(
        "mobility.SetPositionAllocator(\"ns3::InhomogPositionAllocator\",\n{indent}\"Model\", StringValue(\"{model}\"),\n\
         {indent}\"Window\", StringValue(\"{window}\"),\n{indent}\"Count\", UintegerValue({count}));",
        indent = " ".repeat(30)
    );
    let arguments = format!("(\"{model}\", \"{window}\")");
    let omnetpp = format!(
        "load-libs = inhomog-omnetpp\n*.numHosts = {count}\n*.host[*].mobility.initFromDisplayString = false\n\
         *.host[*].mobility.initialX = inhomogX{arguments}\n*.host[*].mobility.initialY = inhomogY{arguments}"
    );
    let shell = format!("inhomog generate {model} --window '{window}' --count {count}");
    code("ns-3", &ns3)
        + &code("OMNeT++ with INET", &omnetpp)
        + &code("A file for any other simulator", &shell)
}
