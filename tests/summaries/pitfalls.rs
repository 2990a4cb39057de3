//! Kinds of fault that tools for summary functions have shipped, and bad input.

use std::f64::consts::PI;

use inhomog::ErrorKind;
use inhomog::summaries::{MAX_RADII, Summary};

use crate::{assert_close, pattern, summary, uniform};

const PAIR: [f64; 4] = [0.4, 0.5, 0.6, 0.5];

fn all_summaries() -> impl Iterator<Item = String> {
    let corrections = ["none", "border", "toroidal", "isotropic", "translation"];
    let of = move |(index, name): (usize, &'static str)| {
        corrections
            .into_iter()
            .take(if index < 3 { 5 } else { 3 })
            .map(move |correction| format!("{name}:correction={correction}"))
    };
    Summary::NAMES.into_iter().enumerate().flat_map(of)
}

#[test]
fn a_pair_is_normalized_by_its_window() {
    let texts = ["K:correction=none", "K", "K:correction=translation", "L"];
    let found = texts.map(|text| summary(&pattern("1x1", &PAIR), text, &[0.3])[0]);
    assert_close(&found, &[1.0, 1.0, 1.25, 1.0 / PI.sqrt()], 1e-12, "1x1");
    let found = texts.map(|text| summary(&pattern("2x2", &PAIR), text, &[0.3])[0]);
    assert_close(
        &found,
        &[4.0, 4.0, 40.0 / 9.0, 2.0 / PI.sqrt()],
        1e-12,
        "2x2",
    );
}

#[test]
fn k_scales_with_the_area_and_the_others_do_not_change() {
    let small = uniform("300x100", 150, 3);
    let radii = [3.0, 8.0, 17.0, 31.0];
    for (window, scale, origin) in [
        ("3000x1000", 10.0, [0.0; 2]),
        ("650000..653000,6860000..6861000", 10.0, [65e4, 686e4]),
        ("3e-40x1e-40", 1e-42, [0.0; 2]),
    ] {
        let moved = small
            .points()
            .flat_map(|point| [0, 1].map(|axis| origin[axis] + scale * point[axis]));
        let large = pattern(window, &moved.collect::<Vec<_>>());
        for text in all_summaries() {
            let factor = [("K", scale * scale), ("L", scale)]
                .iter()
                .find(|entry| text.starts_with(entry.0))
                .map_or(1.0, |entry| entry.1);
            let expected: Vec<f64> = summary(&small, &text, &radii)
                .iter()
                .map(|value| value * factor)
                .collect();
            assert_close(
                &summary(&large, &text, &radii.map(|radius| radius * scale)),
                &expected,
                1e-8,
                &text,
            );
        }
    }
}

#[test]
fn large_coordinates_lose_nothing() {
    let far = pattern(
        "650000..651000,6860000..6861000",
        &[650400.0, 6860500.0, 650600.0, 6860500.0],
    );
    assert_eq!(summary(&far, "K", &[300.0]), [1e6]);
}

#[test]
fn a_point_on_a_corner_has_weight_four() {
    for window in ["1x1", "polygon:0 0,1 0,1 1,0 1"] {
        assert_close(
            &summary(&pattern(window, &[0.0, 0.0, 0.1, 0.1]), "K", &[0.15]),
            &[3.0],
            1e-12,
            window,
        );
    }
}

#[test]
fn a_pair_counts_at_exactly_its_distance() {
    let pair = pattern("100x100", &[50.0, 50.0, 53.0, 54.0]);
    assert_eq!(summary(&pair, "K", &[5f64.next_down(), 5.0]), [0.0, 1e4]);
    assert_eq!(summary(&pair, "G", &[5f64.next_down(), 5.0]), [0.0, 1.0]);
}

#[test]
fn an_empty_denominator_spoils_only_its_radius() {
    let corners = pattern("100x100", &[1.0, 99.0, 99.0, 1.0]);
    for text in [
        "K:correction=border",
        "L:correction=border",
        "pcf:correction=border,bandwidth=0.1",
        "G",
    ] {
        assert_close(
            &summary(&corners, text, &[0.5, 5.0, 0.8]),
            &[0.0, f64::NAN, 0.0],
            0.0,
            text,
        );
    }
}

#[test]
fn j_is_undefined_once_f_is_one() {
    let j = summary(&uniform("1x1", 200, 1), "J", &[0.0, 0.03, 0.25]);
    assert!(
        j[0] == 1.0 && (j[1] - 1.0).abs() < 0.3 && j[2].is_nan(),
        "{j:?}"
    );
}

#[test]
fn the_default_correction_does_not_change_with_the_size() {
    for count in [2999, 3001] {
        let pattern = uniform("1x1", count, 1);
        for (name, correction) in [
            ("K", "isotropic"),
            ("pcf", "isotropic"),
            ("G", "border"),
            ("F", "border"),
        ] {
            assert_eq!(
                summary(&pattern, name, &[0.01, 0.02]),
                summary(
                    &pattern,
                    &format!("{name}:correction={correction}"),
                    &[0.01, 0.02]
                )
            );
        }
    }
}

#[test]
fn many_points_need_neither_all_pairs_nor_32_bit_counts() {
    let many = uniform("1x1", 250_000, 1);
    for correction in ["isotropic", "border", "toroidal", "translation"] {
        assert_close(
            &summary(
                &many,
                &format!("K:correction={correction}"),
                &[0.002, 0.004],
            ),
            &[PI * 4e-6, PI * 16e-6],
            6e-3,
            correction,
        );
    }
}

#[test]
fn results_do_not_depend_on_the_number_of_threads() {
    let pattern = uniform("2x1", 8000, 1);
    let run = |threads| {
        inhomog::set_thread_limit(threads);
        all_summaries()
            .flat_map(|text| summary(&pattern, &text, &[0.004, 0.02, 0.05]))
            .map(f64::to_bits)
            .collect::<Vec<_>>()
    };
    assert_eq!(run(1), run(3));
    inhomog::set_thread_limit(0);
}

#[test]
fn extreme_radii_and_patterns_give_numbers_or_errors() {
    for window in [
        "5",
        "1x1",
        "1e-50x1e-50",
        "1e50x1e50x1e50",
        "1e6x1e-2",
        "disc:x=0,y=0,radius=1",
        "polygon:0 0,1 1,1 1.001",
    ] {
        for count in [0, 1, 2, 30] {
            let spread = uniform(window, count, 4);
            let stacked = pattern(
                window,
                &spread.coords()[..spread.dimension() * count.min(1)].repeat(count),
            );
            for (pattern, text) in [&spread, &stacked]
                .into_iter()
                .flat_map(|pattern| all_summaries().map(move |text| (pattern, text)))
            {
                let function: Summary = text.parse().unwrap();
                let function = function.with("locations", 500.0).unwrap_or(function);
                for radii in [
                    &[][..],
                    &[0.0],
                    &[-0.0, 1e-300],
                    &[1e300, f64::MAX, 0.5],
                    &function.default_radii(pattern),
                ] {
                    match pattern.summary(&function, radii) {
                        Ok(values) => assert!(
                            values.len() == radii.len() && !values.iter().any(|&value| value < 0.0),
                            "{text} in {window}: {values:?}"
                        ),
                        Err(error) => assert!(
                            count < 2
                                || text.ends_with("toroidal")
                                || error.to_string().contains("thin window"),
                            "{text} in {window}: {error}"
                        ),
                    }
                }
            }
        }
    }
}

#[test]
fn bad_input_is_named() {
    let square = uniform("1x1", 20, 1);
    let disc = uniform("disc:x=0,y=0,radius=1", 20, 1);
    let cases = [
        (&square, "K:corection=border", 0.1, "correction"),
        (&square, "K:correction=isotropik", 0.1, "isotropic"),
        (&square, "K:bandwidth=1", 0.1, "bandwidth"),
        (&square, "pfc", 0.1, "pcf"),
        (&square, "G:correction=isotropic", 0.1, "for K, L and pcf"),
        (&square, "K", -1.0, "not -1"),
        (&square, "F", f64::NAN, "finite"),
        (&disc, "K:correction=toroidal", 0.1, "box"),
        (&uniform("1x1", 1, 1), "G", 0.1, "at least 2 nodes"),
    ];
    for (pattern, text, radius, expected) in cases {
        let error = text
            .parse()
            .and_then(|summary| pattern.summary(&summary, &[radius]))
            .unwrap_err();
        assert!(error.to_string().contains(expected), "{error}");
    }
}

#[test]
fn too_much_work_is_refused_and_long_work_can_be_cancelled() {
    let many = uniform("1x1", 600_000, 1);
    let k = "K".parse().unwrap();
    assert_eq!(
        many.summary(&k, &[1.0]).unwrap_err().kind(),
        ErrorKind::Limit
    );
    assert_eq!(
        many.summary(&k, &vec![0.0; MAX_RADII + 1])
            .unwrap_err()
            .kind(),
        ErrorKind::Limit
    );
    let cancelled = inhomog::with_progress(|_| false, || many.summary(&k, &[0.1]));
    assert_eq!(cancelled.unwrap_err().kind(), ErrorKind::Cancelled);
}

#[test]
fn text_survives_printing_and_ignores_case_and_spaces() {
    let summary: Summary = " PCF : Bandwidth = 0.5, correction=Border".parse().unwrap();
    assert_eq!(summary.to_string(), "pcf:correction=border,bandwidth=0.5");
    assert_eq!(summary.to_string().parse::<Summary>().unwrap(), summary);
}
