//! The values that spatstat 3.0-3 gives.

use inhomog::summaries::{Summary, quadrat_test};
use inhomog::{Pattern, Window};

use crate::{assert_close, summary};

fn rows(file: &str) -> Vec<Vec<String>> {
    let text = std::fs::read_to_string(format!(
        "{}/tests/reference/{file}.csv",
        env!("CARGO_MANIFEST_DIR")
    ))
    .unwrap();
    text.lines()
        .skip(1)
        .map(|line| line.split(',').map(str::to_owned).collect())
        .collect()
}

fn numbers(fields: &[String]) -> Vec<f64> {
    fields.iter().map(|field| field.parse().unwrap()).collect()
}

fn load(name: &str, window: &str) -> Pattern {
    let text = if window == "ell" {
        "polygon:0 0,1 0,1 0.45,0.55 0.45,0.55 1,0 1"
    } else {
        "1x1"
    };
    let window: Window = text.parse().unwrap();
    let points = rows(&format!("patterns/{name}"))
        .into_iter()
        .map(|row| numbers(&row));
    Pattern::new(
        &window,
        points
            .filter(|point| window.contains(point))
            .flatten()
            .collect(),
    )
    .unwrap()
}

#[test]
fn the_inhomogeneous_k_and_pair_correlation_match_spatstat() {
    let rows = rows("inhomogeneous");
    assert_eq!(rows.len(), 360);
    for curve in rows.chunk_by(|a, b| a[..6] == b[..6]) {
        let [name, window, function, correction, intensity, normpower] = &curve[0][..6] else {
            unreachable!()
        };
        let column =
            |at: usize| -> Vec<f64> { curve.iter().map(|row| row[at].parse().unwrap()).collect() };
        let pattern = load(name, window);
        let text = format!("{function}:correction={correction},normpower={normpower}");
        let mut summary: Summary = text.parse().unwrap();
        let trend = |node: &[f64]| 40.0 + 150.0 * node[0] + 60.0 * node[1] * node[1];
        summary = match intensity.as_str() {
            "given" => summary.with_intensity(&pattern.points().map(trend).collect::<Vec<_>>()),
            _ => summary.with("sigma", 0.15),
        }
        .unwrap();
        if function == "pcfinhom" {
            summary = summary.with("bandwidth", 0.03).unwrap();
        }
        // spatstat smooths a histogram of the distances, and takes a polygon's kernel mass from pixels.
        let is_rough = function == "pcfinhom" || (intensity == "kernel" && window == "ell");
        let tolerance = if is_rough { 2e-3 } else { 1e-9 };
        let found = pattern.summary(&summary, &column(6)).unwrap();
        assert_close(&found, &column(7), tolerance, &curve[0].join(" "));
    }
}

#[test]
fn k_g_and_f_match_spatstat() {
    let rows = rows("summaries");
    assert_eq!(rows.len(), 240);
    for curve in rows.chunk_by(|a, b| a[..4] == b[..4]) {
        let (radii, expected): (Vec<f64>, Vec<f64>) = curve
            .iter()
            .map(|row| numbers(&row[4..]))
            .map(|row| (row[0], row[1]))
            .unzip();
        let row = &curve[0];
        let tolerance = if curve[0][2] == "F" { 2e-3 } else { 1e-9 };
        let found = summary(
            &load(&row[0], &row[1]),
            &format!("{}:correction={}", row[2], row[3]),
            &radii,
        );
        assert_close(&found, &expected, tolerance, &row[..4].join(" "));
    }
}

#[test]
fn indices_match_spatstat() {
    let rows = rows("indices");
    assert_eq!(rows.len(), 2);
    for row in rows {
        let pattern = load(&row[0], "square");
        let test = quadrat_test(&pattern, &[5, 5]).unwrap();
        let names = [
            "clark_evans",
            "clark_evans:correction=donnelly",
            "dispersion",
            "morisita:columns=5,rows=5",
        ];
        let mut found = names.map(|name| pattern.index(name).unwrap()).to_vec();
        found.extend([test.statistic, test.p_value]);
        assert_close(&found, &numbers(&row[1..]), 1e-9, &row[0]);
        assert_eq!(
            (
                test.degrees_of_freedom,
                pattern.index("quadrat_test").unwrap()
            ),
            (24, test.p_value)
        );
    }
}
