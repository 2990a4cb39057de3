//! Estimators that share no code with the library.

use inhomog::{Model, Pattern, Window};

/// Not square, and away from the origin.
pub const PLANE: &str = "10..13,20..21";
pub const LINE: &str = "-40..-10";
pub const SPACE: &str = "1..3,-2..-1,5..6";
pub const DISC: &str = "disc:x=-7,y=3,radius=1";
pub const HOLED: &str = "polygon:4 4,6 4,6 5,5 5,5 6,4 6;4.3 4.3,4.7 4.3,4.7 4.7,4.3 4.7";

pub fn window(text: &str) -> Window {
    text.parse().unwrap()
}

pub fn model(text: &str) -> Model {
    text.parse().unwrap()
}

pub fn generate(text: &str, place: &str, count: Option<usize>, seed: u64) -> Pattern {
    let drawn = model(text).generate(&window(place), count, seed);
    drawn.unwrap_or_else(|error| panic!("{text} in {place}: {error}"))
}

pub fn draws(text: &str, place: &str, count: Option<usize>, runs: u64) -> Vec<Pattern> {
    let model = model(text);
    let draw = |seed| model.generate(&window(place), count, seed);
    let layouts: Result<_, _> = (0..runs).map(draw).collect();
    layouts.unwrap_or_else(|error| panic!("{text} in {place}: {error}"))
}

pub fn refusal(text: &str, place: &str, count: Option<usize>) -> String {
    model(text)
        .generate(&window(place), count, 1)
        .expect_err(text)
        .to_string()
}

/// The mean and its standard error.
pub fn mean(values: impl IntoIterator<Item = f64>) -> (f64, f64) {
    let values: Vec<f64> = values.into_iter().collect();
    let count = values.len() as f64;
    let mean = values.iter().sum::<f64>() / count;
    let squares: f64 = values
        .iter()
        .map(|value| (value - mean) * (value - mean))
        .sum();
    (mean, (squares / (count - 1.0) / count).sqrt())
}

/// Within four standard errors, and `slack` as a share, of what is expected.
#[track_caller]
pub fn assert_near((mean, error): (f64, f64), expected: f64, slack: f64, what: &str) {
    assert!(
        (mean - expected).abs() <= 4.0 * error + slack * expected.abs() + 1e-9,
        "{what}: {mean} ± {error}, expected {expected}"
    );
}

pub fn sides(window: &Window) -> Vec<f64> {
    window
        .upper()
        .iter()
        .zip(window.lower())
        .map(|(upper, lower)| upper - lower)
        .collect()
}

pub fn distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter()
        .zip(b)
        .map(|(a, b)| (a - b) * (a - b))
        .sum::<f64>()
        .sqrt()
}

/// Visits the gaps along the axes, and the distance, of each unordered pair closer than `reach`.
pub fn close_pairs(
    pattern: &Pattern,
    wraps: bool,
    reach: f64,
    mut visit: impl FnMut([f64; 3], f64),
) {
    let (mut points, sides): (Vec<_>, _) = (pattern.points().collect(), sides(pattern.window()));
    points.sort_by(|a, b| a[0].total_cmp(&b[0]));
    for (index, a) in points.iter().enumerate() {
        let later = points[index + 1..]
            .iter()
            .take_while(|b| b[0] - a[0] < reach);
        let around = points[..index]
            .iter()
            .take_while(|b| wraps && b[0] + sides[0] - a[0] < reach);
        for b in later.chain(around) {
            let mut gaps = [0.0; 3];
            for axis in 0..a.len() {
                let gap = (a[axis] - b[axis]).abs();
                gaps[axis] = if wraps {
                    gap.min(sides[axis] - gap)
                } else {
                    gap
                };
            }
            let length = distance(&gaps, &[0.0; 3]);
            if length < reach {
                visit(gaps, length);
            }
        }
    }
}

/// Ordered pairs closer than `r`, weighted so that their mean is intensity² × volume × K(r).
pub fn pairs(pattern: &Pattern, wraps: bool, r: f64) -> f64 {
    let sides = sides(pattern.window());
    let mut sum = 0.0;
    close_pairs(pattern, wraps, r, |gaps, _| {
        let weight: f64 = sides
            .iter()
            .zip(gaps)
            .map(|(side, gap)| side / (side - gap))
            .product();
        sum += 2.0 * if wraps { 1.0 } else { weight };
    });
    sum
}

/// Checks the intensity, also near the boundary, and K against the model's theory.
///
/// The estimates must be sharp enough to tell the model from a Poisson process.
#[track_caller]
pub fn assert_follows_theory(
    text: &str,
    place: &str,
    count: Option<usize>,
    runs: u64,
    radii: &[f64],
    slack: f64,
) {
    let model = model(text);
    let window = window(place);
    let intensity = model.number("intensity").unwrap();
    let what = format!("{text} in {place}");
    let patterns = draws(text, place, count, runs);
    assert_even(&patterns, intensity, &what);
    let theory = model
        .theoretical_summary("K", window.dimension(), radii)
        .unwrap();
    let poisson = self::model("uniform")
        .theoretical_summary("K", window.dimension(), radii)
        .unwrap();
    let mut telling = false;
    for (index, &r) in radii.iter().enumerate() {
        let k = |pattern| {
            pairs(pattern, text.contains("edge=wrap"), r)
                / (intensity * intensity * window.volume())
        };
        let estimate = mean(patterns.iter().map(k));
        assert_near(estimate, theory[index], slack, &format!("K({r}) of {what}"));
        telling |=
            (theory[index] - poisson[index]).abs() > 8.0 * estimate.1 + 2.0 * slack * theory[index];
    }
    assert!(telling, "{what} could be Poisson");
}

/// Checks the intensity over the window, along its boundary, and in its first third.
#[track_caller]
pub fn assert_even(patterns: &[Pattern], intensity: f64, what: &str) {
    let window = patterns[0].window();
    let lower = window.lower();
    let sides = sides(window);
    let rim = 0.04 * sides.iter().fold(f64::INFINITY, |a, &b| a.min(b));
    type Region<'a> = &'a dyn Fn(&[f64]) -> bool;
    let regions: [(&str, Region); 3] = [
        ("all", &|_| true),
        ("the rim", &|point| window.boundary_distance(point) < rim),
        ("a third", &|point| point[0] < lower[0] + sides[0] / 3.0),
    ];
    let probes = model("uniform").generate(window, Some(200_000), 0).unwrap();
    for (name, within) in regions {
        let inside =
            |pattern: &Pattern| pattern.points().filter(|point| within(point)).count() as f64;
        let expected = intensity * window.volume() * inside(&probes) / 2e5;
        let slack = if name == "all" { 0.002 } else { 0.025 };
        assert_near(
            mean(patterns.iter().map(inside)),
            expected,
            slack,
            &format!("nodes in {name} of {what}"),
        );
    }
}
