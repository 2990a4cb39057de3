//! The convergence, the steps and the J function in Haenggi's "The Stable Point Process and its
//! Applications to Wireless Networks". All is on a torus at density 1.

use inhomog::theory::Quantity;
use inhomog::{Edge, Model, Pattern, Window};

use crate::{Outcome, Record, chart, evenly, joined, mean, mean_summary};
use inhomog::render::{COLOURS, FAINT, INK};
use inhomog::render::{Chart, Mark, Series};

const STARTS: [&str; 2] = ["Poisson", "lattice"];

/// How many of NumPy's samples one of our patterns is worth: rings of 3,000 nodes, and tori of 1,600.
const LINE_SAMPLES: f64 = 10.0;
const PLANE_SAMPLES: f64 = 25.0;

/// A uniform pattern and a lattice, with `side` nodes along each axis.
fn starts(side: usize, dimension: usize) -> Outcome<[Pattern; 2]> {
    let window = Window::new_box(&vec![0.0; dimension], &vec![side as f64; dimension])?;
    let count = side.pow(dimension as u32);
    let coords = (0..count)
        .flat_map(|index| [index % side, index / side].into_iter().take(dimension))
        .map(|at| at as f64 + 0.5);
    Ok([
        "uniform"
            .parse::<Model>()?
            .generate(&window, Some(count), 1)?,
        Pattern::new(&window, coords.collect())?,
    ])
}

/// Each coordinate's change, the short way round.
fn moves(from: &Pattern, to: &Pattern) -> Vec<f64> {
    let side = from.window().upper()[0];
    from.coords()
        .iter()
        .zip(to.coords())
        .map(|(a, b)| b - a - side * ((b - a) / side).round())
        .collect()
}

fn covariance(a: &[f64], b: &[f64]) -> f64 {
    mean(&a.iter().zip(b).map(|(a, b)| a * b).collect::<Vec<_>>()) - mean(a) * mean(b)
}

fn sorted(line: &Pattern) -> Vec<f64> {
    let mut places = line.coords().to_vec();
    places.sort_by(f64::total_cmp);
    places
}

pub fn run(record: &mut Record) -> Outcome {
    let mut rows = Vec::new();
    let gaps = line(record, &mut rows)?;
    let [misr, j] = plane(record, &mut rows)?;
    let inner = |at| {
        "caged_distribution"
            .parse::<Quantity>()?
            .with("at", at)?
            .value()
    };
    let half = inner(0.25)? - inner(-0.25)?;
    record.checks.within("H, the inner half", half, 0.86, 0.005);
    rows.push(format!(
        "H: probability of the inner half | {half:.3} | *0.86*"
    ));
    record.table("stable", "Figure | Here | printed", &rows);

    let xs = evenly(-0.5, 0.5, 200);
    let mut series = Vec::new();
    for (steps, (label, colour)) in ["1", "2", "3", "converge"].into_iter().zip([
        ("H₁", COLOURS[4]),
        ("H₂", COLOURS[2]),
        ("H₃", COLOURS[1]),
        ("H", INK),
    ]) {
        series.push(Series::new(
            label,
            colour,
            Mark::Line,
            &xs,
            &format!("caged_density:steps={steps}")
                .parse::<Quantity>()?
                .curve(&xs)?,
        ));
    }
    record.figure(
        "stable",
        2,
        &[
            chart("1: the caged point", "x", "density", series),
            gaps,
            misr,
            j,
        ],
    )
}

fn line(record: &mut Record, rows: &mut Vec<String>) -> Outcome<Chart> {
    const STEPS: u64 = 2000;
    let mut series = Vec::new();
    for ((start, mut pattern), colour) in STARTS.into_iter().zip(starts(30_000, 1)?).zip(COLOURS) {
        let mut ratios = Vec::new();
        for step in 0..=STEPS {
            if step <= 30 || step == STEPS {
                let gaps: Vec<_> = sorted(&pattern)
                    .windows(2)
                    .map(|pair| pair[1] - pair[0])
                    .collect();
                ratios.push(covariance(&gaps, &gaps) / mean(&gaps));
            }
            pattern = pattern.voronoi_step(Edge::Wrap, step)?;
        }
        record.checks.agrees(
            &format!("stable gaps from {start}"),
            ratios[31],
            LINE_SAMPLES,
        );
        rows.push(format!("1D: variance over mean of the gaps, from {start}, after 3, 30, 2,000 steps | {} | *0.26*", joined(&[3, 30, 31].map(|at| ratios[at]), 3, ", ")));
        series.push(Series::new(
            &format!("from {start}"),
            colour,
            Mark::Line,
            &evenly(0.0, 30.0, 30),
            &ratios[..31],
        ));
        if start != "lattice" {
            continue;
        }
        // Steps keep the nodes' order on the line, so neighbors stay next to each other.
        let first = Pattern::new(pattern.window(), sorted(&pattern))?;
        let second = first.voronoi_step(Edge::Wrap, STEPS + 1)?;
        let now = moves(&first, &second);
        let next = moves(&second, &second.voronoi_step(Edge::Wrap, STEPS + 2)?);
        let variance = covariance(&now, &now);
        for (quantity, what, value, printed) in [
            (
                "stable step variance",
                "1D: variance of a step",
                variance,
                0.135,
            ),
            (
                "stable successive steps",
                "1D: correlation of a node's successive steps",
                covariance(&now, &next) / variance,
                -0.27,
            ),
            (
                "stable neighbors' steps",
                "1D: correlation of neighbors' steps",
                covariance(&now[1..], &now[..now.len() - 1]) / variance,
                -0.17,
            ),
        ] {
            record.checks.agrees(quantity, value, LINE_SAMPLES);
            rows.push(format!("{what} | {value:.3} | *{printed}*"));
        }
    }
    Ok(chart(
        "2: convergence in 1D",
        "steps",
        "variance over mean of the gaps",
        series,
    ))
}

fn plane(record: &mut Record, rows: &mut Vec<String>) -> Outcome<[Chart; 2]> {
    const MEASURED: [u64; 9] = [0, 1, 2, 3, 4, 6, 8, 10, 30];
    let mut series = Vec::new();
    let mut settled = Vec::new();
    for (((start, mut pattern), colour), printed) in STARTS
        .into_iter()
        .zip(starts(200, 2)?)
        .zip(COLOURS)
        .zip(["1", "about 1/2"])
    {
        let mut misrs = Vec::new();
        for step in 0..40 {
            if MEASURED.contains(&step) {
                misrs.push(pattern.misr(4.0, Edge::Wrap, Some(60_000))?);
            }
            pattern = pattern.voronoi_step(Edge::Wrap, step)?;
            if step >= 30 {
                settled.push(pattern.clone());
            }
        }
        for at in [0, 8] {
            let quantity = format!("stable MISR from {start} after {}", MEASURED[at]);
            record.checks.agrees(&quantity, misrs[at], PLANE_SAMPLES);
        }
        rows.push(format!(
            "2D: MISR₄ from {start}, after 0, 1, 2, 4, 30 steps | {} | *{printed} to about 3/4*",
            joined(&[0, 1, 2, 4, 8].map(|at| misrs[at]), 2, ", ")
        ));
        series.push(Series::new(
            &format!("from {start}"),
            colour,
            Mark::Line,
            &MEASURED.map(|step| step as f64)[..8],
            &misrs[..8],
        ));
    }
    let lengths: Vec<_> = moves(&settled[0], &settled[1])
        .chunks(2)
        .map(|step| libm::hypot(step[0], step[1]))
        .collect();
    record
        .checks
        .agrees("stable mean step", mean(&lengths), PLANE_SAMPLES);
    rows.push(format!(
        "2D: mean length of a step | {:.3} | *0.42*",
        mean(&lengths)
    ));

    // Far out, one pattern has few nodes and places left; F and G are averaged before they are divided.
    let radii = evenly(0.0, 1.1, 22);
    let nearest = mean_summary(&settled, "G", &radii)?;
    let empty_space = mean_summary(&settled, "F", &radii)?;
    let stable: Vec<_> = nearest
        .iter()
        .zip(empty_space)
        .map(|(g, f)| (1.0 - g) / (1.0 - f))
        .collect();
    let ginibre = |beta: f64| {
        "ginibre:intensity=1"
            .parse::<Model>()?
            .with("beta", beta)?
            .theoretical_summary("J", 2, &radii)
    };
    let curves = [
        ("stable", COLOURS[0], Mark::Line, stable),
        ("Ginibre", FAINT, Mark::Dashes, ginibre(1.0)?),
        ("2/3-Ginibre", COLOURS[1], Mark::Dashes, ginibre(2.0 / 3.0)?),
    ];
    for ((name, _, _, values), printed) in
        curves
            .iter()
            .zip(["reaches at least 7", "exp(πr²)", "levels off at 3"])
    {
        rows.push(format!(
            "2D: J of {name} at r = 0.5, 0.8, 1.1 | {} | *{printed}*",
            joined(&[10, 16, 22].map(|at| values[at]), 2, ", ")
        ));
    }
    let j =
        curves.map(|(name, colour, mark, values)| Series::new(name, colour, mark, &radii, &values));
    let mut j = chart("4: J functions", "r", "J(r)", j.into());
    j.ceiling = Some(10.0);
    Ok([chart("3: convergence in 2D", "steps", "MISR₄", series), j])
}
