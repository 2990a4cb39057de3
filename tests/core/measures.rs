//! The eight measures against reference values and their literal definitions.

use std::f64::consts::{PI, SQRT_2};

use inhomog::{Measure, Pattern, Term, Transform};
use libm::acos;

use crate::support::{assert_near, assert_says, generate, window};

fn reference(file: &str) -> Vec<Vec<String>> {
    let text = std::fs::read_to_string(format!(
        "{}/tests/reference/{file}",
        env!("CARGO_MANIFEST_DIR")
    ))
    .unwrap();
    text.lines()
        .map(|line| line.split(',').map(str::to_owned).collect())
        .collect()
}

fn reference_pattern(name: &str) -> Pattern {
    unit(
        reference(&format!("patterns/{name}.csv"))[1..]
            .concat()
            .iter()
            .map(|x| x.parse().unwrap())
            .collect(),
    )
}

fn unit(coords: Vec<f64>) -> Pattern {
    Pattern::new(&window("1x1"), coords).unwrap()
}

/// Uniform, squeezed into a corner, and on a coarse grid with ties and points on the boundary.
fn varied(count: usize, seed: u64) -> [Pattern; 3] {
    let coords = generate("uniform", "1x1", Some(count), seed)
        .coords()
        .to_vec();
    let shapes: [fn(f64) -> f64; 3] = [|x| x, |x| x * x * x * 0.6, |x| (x * 12.0).round() / 12.0];
    shapes.map(|shape| unit(coords.iter().copied().map(shape).collect()))
}

#[test]
fn all_measures_match_the_reference_values() {
    let table = reference("measures.csv");
    assert_eq!((table.len(), table[0].len()), (11, 9));
    for row in &table[1..] {
        let pattern = reference_pattern(&row[0]);
        for (name, expected) in table[0].iter().zip(row).skip(1) {
            let value = pattern.measure(name.parse().unwrap()).unwrap();
            assert!(
                (value - expected.parse::<f64>().unwrap()).abs() < 1e-9,
                "{name} of {}: {value}, not {expected}",
                row[0]
            );
        }
    }
}

#[test]
fn the_sweep_matches_the_double_sums_of_the_paper() {
    type Formula = (Measure, f64, fn(f64) -> f64, fn(f64, f64) -> f64, f64);
    let formulas: [Formula; 5] = [
        (
            Measure::Star,
            4.0 / 3.0,
            |x| (3.0 - x * x) / 2.0,
            |x, y| 2.0 - x.max(y),
            23.0 / 18.0,
        ),
        (
            Measure::Centered,
            13.0 / 12.0,
            |x| 1.0 + (x - 0.5).abs() / 2.0 - (x - 0.5) * (x - 0.5) / 2.0,
            |x, y| 1.0 + ((x - 0.5).abs() + (y - 0.5).abs() - (x - y).abs()) / 2.0,
            257.0 / 288.0,
        ),
        (
            Measure::Symmetric,
            4.0 / 3.0,
            |x| 1.0 + 2.0 * x - 2.0 * x * x,
            |x, y| 2.0 - 2.0 * (x - y).abs(),
            34.0 / 9.0,
        ),
        (
            Measure::Unanchored,
            13.0 / 12.0,
            |x| 1.0 + x * (1.0 - x) / 2.0,
            |x, y| 1.0 + x.min(y) - x * y,
            59.0 / 288.0,
        ),
        (
            Measure::WrapAround,
            4.0 / 3.0,
            |_| 4.0 / 3.0,
            |x, y| 1.5 - (x - y).abs() * (1.0 - (x - y).abs()),
            17.0 / 36.0,
        ),
    ];
    for pattern in [384, 385, 513, 1500]
        .into_iter()
        .flat_map(|count| varied(count, 5))
    {
        let count = pattern.count() as f64;
        for (measure, whole, single, pair, largest) in formulas {
            let singles: f64 = pattern.points().map(|p| single(p[0]) * single(p[1])).sum();
            let pairs: f64 = pattern
                .points()
                .map(|p| {
                    pattern
                        .points()
                        .map(|q| pair(p[0], q[0]) * pair(p[1], q[1]))
                        .sum::<f64>()
                })
                .sum();
            let square = whole * whole - 2.0 * singles / count + pairs / (count * count);
            assert_near(
                pattern.measure(measure).unwrap(),
                (square / largest).sqrt(),
                1e-11,
            );
        }
    }
}

#[test]
fn a_large_lattice_keeps_its_tiny_discrepancy() {
    // For m × m points, the mean pair term along one axis is 4/3 + 1/(6m²).
    let side = 700.0;
    let coords = (0..700 * 700)
        .flat_map(|index| [index % 700, index / 700].map(|place| (f64::from(place) + 0.3) / side));
    let excess: f64 = 1.0 / (6.0 * side * side);
    let expected = ((8.0 / 3.0 + excess) * excess * 36.0 / 17.0).sqrt();
    assert_near(
        unit(coords.collect()).measure(Measure::WrapAround).unwrap(),
        expected,
        1e-11,
    );
}

#[test]
fn repeating_every_point_changes_no_discrepancy() {
    let pattern = reference_pattern("clustered-120");
    let repeated = unit(pattern.coords().repeat(1000));
    for &measure in Measure::ALL
        .iter()
        .filter(|&&measure| measure != Measure::Ripley)
    {
        let tolerance = if measure == Measure::Grid {
            1e-5
        } else {
            1e-11
        };
        assert_near(
            repeated.measure(measure).unwrap(),
            pattern.measure(measure).unwrap(),
            tolerance,
        );
    }
}

fn literal_grid(pattern: &Pattern) -> f64 {
    let points: Vec<[u32; 2]> = pattern
        .points()
        .map(|p| [0, 1].map(|axis| (p[axis] * 4_294_967_296.0).round() as u64 as u32))
        .collect();
    let count = points.len() as f64;
    let mut sum = 0.0;
    let mut weight = 1.0;
    for level in 1..=10 {
        let cells = f64::from(1 << (2 * level));
        let mut worst = 0f64;
        let mut shared = false;
        for (x, y) in points
            .iter()
            .flat_map(|a| points.iter().map(|b| (a[0], b[1])))
        {
            let mut homes: Vec<_> = points
                .iter()
                .map(|p| {
                    [p[0].wrapping_sub(x), p[1].wrapping_sub(y)].map(|place| place >> (32 - level))
                })
                .collect();
            homes.sort_unstable();
            let counts: Vec<f64> = homes
                .chunk_by(|a, b| a == b)
                .map(|cell| cell.len() as f64)
                .collect();
            let occupied: f64 = counts.iter().map(|held| (held - count / cells).abs()).sum();
            worst = worst.max(occupied + (cells - counts.len() as f64) * count / cells);
            shared |= counts.len() < points.len();
        }
        sum += weight * worst / (2.0 * count);
        weight /= (5.0 + 21f64.sqrt()) / 2.0;
        if !shared {
            break;
        }
    }
    sum
}

#[test]
fn grid_matches_the_search_over_all_offsets() {
    for (seed, count) in (0..).zip([1, 2, 3, 4, 5, 9, 16, 17, 30, 45, 64]) {
        for pattern in varied(count, seed) {
            assert_near(
                pattern.measure(Measure::Grid).unwrap(),
                literal_grid(&pattern),
                1e-13,
            );
        }
    }
}

#[test]
fn scaled_lattice_scores_zero() {
    let coords = reference_pattern("lattice-8x8")
        .points()
        .flat_map(|p| [0.1 + 333.3 * p[0], 7.0 * p[1] - 3.3])
        .collect();
    assert_eq!(
        Pattern::new(&window("0.1..333.4,-3.3..3.7"), coords)
            .unwrap()
            .measure(Measure::Grid)
            .unwrap(),
        0.0
    );
}

fn literal_ripley(pattern: &Pattern) -> f64 {
    let count = pattern.count() as f64;
    let mut steps = Vec::new();
    for (i, p) in pattern.points().enumerate() {
        for (_, q) in pattern.points().enumerate().filter(|&(j, _)| j != i) {
            let distance = libm::hypot(p[0] - q[0], p[1] - q[1]);
            let cuts = [p[0], p[1], 1.0 - p[0], 1.0 - p[1]].map(|gap| {
                if gap < distance {
                    acos(gap / distance)
                } else {
                    0.0
                }
            });
            let outside: f64 = (0..4)
                .map(|side| (cuts[side] + cuts[(side + 1) % 4]).min(PI / 2.0))
                .sum();
            steps.push((distance, 2.0 * PI / (2.0 * PI - outside).max(0.0)));
        }
    }
    steps.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut k = 0f64;
    let mut from = 0.0;
    let mut integral = 0.0;
    for (to, weight) in steps.into_iter().chain([(SQRT_2, 0.0)]) {
        let level = (k.min(PI) / PI).sqrt();
        integral += (libm::pow(to - level, 3.0) - libm::pow(from - level, 3.0)) / 3.0;
        (k, from) = (k + weight / (count * count), to);
    }
    let norm = (18f64.sqrt() * (count - 1.0)
        - count * (6.0 * ((count - 1.0) / count * PI).sqrt() - 8f64.sqrt() * PI))
        / (3.0 * count * PI);
    (integral / norm).min(1.0)
}

#[test]
fn ripley_is_exact_to_2000_points_and_within_1e6_above() {
    for (count, tolerance) in [(2, 1e-9), (77, 1e-9), (2001, 1e-6)] {
        for pattern in varied(count, 9) {
            assert_near(
                pattern.measure(Measure::Ripley).unwrap(),
                literal_ripley(&pattern),
                tolerance,
            );
        }
    }
}

#[test]
fn one_central_point_has_the_normalized_values() {
    let point = unit(vec![0.5, 0.5]);
    assert_near(point.measure(Measure::Centered).unwrap(), 0.441_081, 1e-6);
    assert_near(point.measure(Measure::WrapAround).unwrap(), 1.0, 1e-12);
    assert_near(
        point.measure(Measure::ExtendedWrapAround).unwrap(),
        1.0,
        1e-12,
    );
}

#[test]
fn large_coordinates_change_no_measure() {
    let near = unit(vec![0.4, 0.5, 0.6, 0.5]);
    let far = Pattern::new(
        &window("650000..651000,6860000..6861000"),
        vec![650_400.0, 6_860_500.0, 650_600.0, 6_860_500.0],
    )
    .unwrap();
    for &measure in Measure::ALL {
        assert_near(
            far.measure(measure).unwrap(),
            near.measure(measure).unwrap(),
            1e-12,
        );
    }
}

#[test]
fn the_deciding_term_names_the_direction_of_a_line() {
    let term = |name| reference_pattern(name).extended_wrap_around().unwrap().1;
    assert_eq!(term("diagonal-40"), Term::Correlation);
    assert_eq!(term("horizontal-40"), Term::RotatedCorrelation);
    assert_eq!(term("coincident-20"), Term::WrapAround);
}

#[test]
fn transforms_move_nodes_as_the_paper_defines() {
    let pattern = Pattern::new(&window("10..14,0..2"), vec![13.0, 1.5]).unwrap();
    let moved = |transform| pattern.transformed(transform).unwrap().coords().to_vec();
    assert_eq!(moved(Transform::Translate { x: 2.0, y: -4.5 }), [11.0, 1.0]);
    assert_eq!(moved(Transform::Rotate { angle: PI / 2.0 }), [11.0, 1.5]);
    assert_eq!(moved(Transform::ToCenter { pull: 0.5 }), [12.5, 1.25]);
    assert_eq!(
        moved(Transform::ToHorizontal { pull: 1.0, seed: 1 })[1],
        1.0
    );
    let diagonal = moved(Transform::ToDiagonal { pull: 1.0, seed: 1 });
    assert_near(diagonal[0] - 10.0, 2.0 * diagonal[1], 1e-12);
    assert_says(
        pattern.transformed(Transform::ToCenter { pull: 1.5 }),
        &["pull", "0 to 1"],
    );
    assert_says(
        pattern.transformed(Transform::Rotate { angle: f64::NAN }),
        &["angle"],
    );
}

#[test]
fn moving_to_the_center_gives_the_measured_means() {
    let expected = [
        (Measure::ExtendedWrapAround, [0.192, 0.512, 1.0]),
        (Measure::WrapAround, [0.139, 0.504, 1.0]),
        (Measure::Unanchored, [0.132, 0.511, 1.0]),
        (Measure::Star, [0.084, 0.227, 0.439]),
        (Measure::Centered, [0.090, 0.233, 0.441]),
    ];
    for (measure, means) in expected {
        for (pull, mean) in [0.0, 0.5, 1.0].into_iter().zip(means) {
            let value = |seed| {
                generate("uniform", "1x1", Some(50), seed)
                    .transformed(Transform::ToCenter { pull })
                    .unwrap()
                    .measure(measure)
                    .unwrap()
            };
            assert_near((0..2000).map(value).sum::<f64>() / 2000.0, mean, 0.008);
        }
    }
}

#[test]
fn translation_leaves_the_torus_measures_alone() {
    for (seed, pattern) in (0..).zip(varied(500, 2)) {
        let moved = pattern
            .transformed(Transform::Translate {
                x: 0.25 + f64::from(seed),
                y: -0.375,
            })
            .unwrap();
        for measure in [Measure::WrapAround, Measure::Grid] {
            assert_near(
                moved.measure(measure).unwrap(),
                pattern.measure(measure).unwrap(),
                1e-10,
            );
        }
    }
}

#[test]
fn undefined_measures_say_why() {
    for other in ["100", "5x5x5"] {
        assert_says(
            generate("uniform", other, Some(9), 1).measure(Measure::Grid),
            &["grid", "2D boxes"],
        );
    }
    for &measure in Measure::ALL {
        assert_says(unit(vec![]).measure(measure), &[measure.name(), "at least"]);
    }
    assert_says(
        unit(vec![0.1, 0.2]).measure(Measure::Ripley),
        &["two points"],
    );
    assert_says("wraparound".parse::<Measure>(), &["nearest is wrap_around"]);
}

#[test]
fn the_extended_measure_has_a_floor() {
    for (count, median) in [(10, 0.37), (50, 0.18), (100, 0.15), (1000, 0.11)] {
        let mut values: Vec<_> = (0..2001)
            .map(|seed| {
                generate("uniform", "1x1", Some(count), seed)
                    .extended_wrap_around()
                    .unwrap()
                    .0
            })
            .collect();
        values.sort_by(f64::total_cmp);
        assert_near(values[1000], median, 0.05 * median);
    }
}

#[test]
fn a_correlation_decides_most_high_values_of_three_clusters() {
    let all = (0..2000).map(|seed| {
        generate("cluster:pull=0.8", "1x1", Some(100), seed)
            .extended_wrap_around()
            .unwrap()
    });
    let high: Vec<_> = all.filter(|&(value, _)| value > 0.7).collect();
    let lined_up = high
        .iter()
        .filter(|(_, term)| matches!(term, Term::Correlation | Term::RotatedCorrelation))
        .count();
    assert!(
        high.len() > 500 && lined_up * 10 > high.len() * 9,
        "{lined_up} of {}",
        high.len()
    );
}
