//! Indices and intensity estimates against closed forms.

use std::f64::consts::{PI, TAU};

use inhomog::summaries::{INDICES, kernel_intensity, quadrat_intensity, quadrat_test};

use crate::{assert_close, pattern, uniform};

const SHAPES: [&str; 5] = [
    "-3..2",
    "10..14,20..22.5",
    "-1..2,0..2,5..7.5",
    "disc:x=7,y=-3,radius=2",
    "polygon:0 0,4 0,4 2,1 4;1 1,2 1,2 2",
];

#[test]
fn uniform_points_score_one_in_every_window() {
    for window in SHAPES {
        let pattern = uniform(window, 50_000, 1);
        for (name, tolerance) in [
            ("clark_evans", 0.015),
            ("hopkins_skellam", 0.03),
            ("morisita", 0.002),
        ] {
            assert_close(
                &[pattern.index(name).unwrap()],
                &[1.0],
                tolerance,
                &format!("{name} in {window}"),
            );
        }
        assert!(pattern.index("quadrat_test").unwrap() > 0.005, "{window}");
    }
}

#[test]
fn a_square_lattice_has_its_closed_forms() {
    let coords: Vec<f64> = (0..100)
        .flat_map(|index| [index % 10, index / 10])
        .map(|cell| f64::from(cell) + 0.5)
        .collect();
    let lattice = pattern("10x10", &coords);
    let names = [
        "clark_evans",
        "clark_evans:correction=toroidal",
        "hopkins_skellam",
        "morisita",
        "dispersion",
        "quadrat_test",
    ];
    assert_close(
        &names.map(|name| lattice.index(name).unwrap())[..4],
        &[2.0, 2.0, 6.0, 25.0 * 25.0 * 12.0 / 9900.0],
        1e-3,
        "lattice",
    );
    assert!(
        names[4..]
            .iter()
            .all(|name| lattice.index(name).unwrap() < 1e-20)
    );
}

#[test]
fn a_quadrat_counts_by_its_part_of_the_window() {
    // The triangle fills one cell, halves two and only touches the fourth, at a point.
    let triangle = pattern(
        "polygon:0 0,2 0,0 2",
        &[0.5, 0.5, 1.0, 1.0, 1.5, 0.2, 1.2, 0.1, 1.1, 0.3, 0.2, 1.5],
    );
    assert_close(
        &quadrat_intensity(&triangle, &[2, 2]).unwrap().values,
        &[2.0, 6.0, 2.0, f64::NAN],
        1e-12,
        "triangle",
    );
    let test = quadrat_test(&triangle, &[2, 2]).unwrap();
    assert_close(
        &[test.statistic, test.least_expected, test.p_value],
        &[2.0, 1.5, 2.0 * libm::exp(-1.0)],
        1e-12,
        "test",
    );
    // A third of a disc's width at its side is a circular segment.
    let segment = 9.0 * libm::acos(1.0 / 3.0) - 8f64.sqrt();
    let disc = quadrat_intensity(
        &pattern("disc:x=0,y=0,radius=3", &[-2.0, 0.0, 0.0, 0.0]),
        &[3, 1],
    )
    .unwrap();
    assert_close(
        &disc.values,
        &[1.0 / segment, 1.0 / (9.0 * PI - 2.0 * segment), 0.0],
        1e-12,
        "disc",
    );
}

#[test]
fn the_kernel_estimate_is_a_gaussian_over_its_mass_in_the_window() {
    let point = [11.0, 20.5];
    let sigma = 0.7;
    let map = kernel_intensity(&pattern("10..14,20..22", &point), Some(sigma), &[8, 5]).unwrap();
    let along = |at: f64, source: f64, lower: f64, upper: f64| {
        let mass = (libm::erf((upper - at) / sigma / 2f64.sqrt())
            + libm::erf((at - lower) / sigma / 2f64.sqrt()))
            / 2.0;
        libm::exp(-(at - source) * (at - source) / (2.0 * sigma * sigma))
            / (sigma * TAU.sqrt() * mass)
    };
    let at = |cell: i32| {
        along(10.25 + 0.5 * f64::from(cell % 8), point[0], 10.0, 14.0)
            * along(20.2 + 0.4 * f64::from(cell / 8), point[1], 20.0, 22.0)
    };
    assert_close(
        &map.values,
        &(0..40).map(at).collect::<Vec<_>>(),
        1e-12,
        "one point",
    );
}

#[test]
fn the_kernel_estimate_of_uniform_points_is_flat_up_to_the_boundary() {
    for window in SHAPES {
        let pattern = uniform(window, 40_000, 2);
        let map = kernel_intensity(&pattern, Some(0.6), &[24; 3][..pattern.dimension()]).unwrap();
        let inside: Vec<f64> = map
            .values
            .into_iter()
            .filter(|value| !value.is_nan())
            .collect();
        assert_close(
            &inside,
            &vec![40_000.0 / pattern.window().volume(); inside.len()],
            0.08,
            window,
        );
    }
    let scott = kernel_intensity(&uniform("1x1", 4096, 1), None, &[4, 4])
        .unwrap()
        .bandwidth
        .unwrap();
    assert_close(&[scott], &[0.25 / 12f64.sqrt()], 0.02, "Scott's rule");
}

#[test]
fn bad_input_is_named() {
    let square = uniform("1x1", 20, 1);
    let line = uniform("5", 20, 1);
    let cases = [
        (square.index("clark_evens").map(drop), "clark_evans"),
        (square.index("morisita:layers=2").map(drop), "layers"),
        (
            square.index("dispersion:columns=1,rows=1").map(drop),
            "at least 2 cells",
        ),
        (
            square
                .index("morisita:columns=100000,rows=100000")
                .map(drop),
            "limit",
        ),
        (
            line.index("clark_evans:correction=donnelly").map(drop),
            "2D boxes",
        ),
        (quadrat_test(&square, &[5]).map(drop), "2 axes"),
        (quadrat_intensity(&square, &[5, 0]).map(drop), "at least 1"),
        (
            kernel_intensity(&square, Some(f64::NAN), &[5, 5]).map(drop),
            "bandwidth",
        ),
    ];
    for (outcome, expected) in cases {
        let error = outcome.unwrap_err().to_string();
        assert!(error.contains(expected), "{error}");
    }
    for index in INDICES {
        assert!(
            pattern("1x1", &[])
                .index(index.name())
                .unwrap_err()
                .to_string()
                .contains("at least")
        );
    }
}
