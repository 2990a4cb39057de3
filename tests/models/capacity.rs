//! Requests for more than fits are answered promptly, and with a way out that works.

use inhomog::{ErrorKind, with_progress};

use crate::support::*;

const ROAD: &str = "polygon:0 0,2000 0,2000 10,0 10";

/// The number after `before` in an error.
fn number_after(before: &str, error: &str) -> f64 {
    let (_, rest) = error
        .split_once(before)
        .unwrap_or_else(|| panic!("{error}"));
    let number = rest.split(' ').next().unwrap();
    number.trim_end_matches('.').parse().unwrap()
}

#[test]
fn the_count_that_an_error_offers_works_with_any_seed() {
    // The last value is about the most that the model can place there.
    for (text, place, count, most) in [
        ("hard_core:radius=64", "1000x1000", 230, 195.0),
        ("hard_core:radius=64,edge=border", ROAD, 60, 31.0),
        ("hard_core:radius=64", ROAD, 28, 4.0),
        ("hard_core:radius=1", "30", 40, 28.0),
        ("ssi:radius=64", "1000x1000", 200, 170.0),
        ("ssi:radius=64,edge=border", ROAD, 60, 24.0),
        ("ssi:radius=0.3", SPACE, 200, 54.0),
        ("matern1:radius=40", "1000x1000", 200, 73.0),
        ("matern2:radius=40", "1000x1000", 500, 199.0),
        ("matern2:radius=0.2,edge=border", HOLED, 200, 30.0),
        (
            "matern2:radius=30,weights=1/3,columns=2",
            "1000x1000",
            500,
            235.0,
        ),
        (
            "ssi:radius=30,weights=1/3,columns=2",
            "1000x1000",
            900,
            470.0,
        ),
        (
            "hard_core:radius=60,weights=1/3,columns=2",
            "1000x1000",
            900,
            130.0,
        ),
    ] {
        let error = refusal(text, place, Some(count));
        let offered = number_after("; about ", &error);
        assert!(
            (0.7 * most..=1.05 * most).contains(&offered),
            "{place}: {error}"
        );
        assert_eq!(draws(text, place, Some(offered as usize), 6).len(), 6);
    }
}

#[test]
fn a_crowded_polygon_is_told_of_its_border() {
    for name in ["hard_core", "ssi", "matern2"] {
        let error = refusal(&format!("{name}:radius=64"), ROAD, Some(14));
        assert!(error.contains("edge=border"), "{error}");
        generate(&format!("{name}:radius=64,edge=border"), ROAD, Some(14), 1);
    }
}

#[test]
fn the_intensity_that_an_error_offers_works() {
    for radius in 30..50 {
        for text in [
            format!("matern1:radius={radius}"),
            format!("matern2:radius={radius}"),
            format!("gauss_dpp:alpha={radius}"),
        ] {
            let error = refusal(&format!("{text},intensity=1"), "200x200", None);
            let offered = number_after("below ", &error);
            generate(&format!("{text},intensity={offered}"), "200x200", None, 1);
        }
    }
}

/// The times that a draw can be cancelled, which it can about every 10 ms, stand in for a clock.
#[test]
fn a_huge_intensity_beside_the_radius_is_answered_or_refused_promptly() {
    for (text, counts) in [
        ("matern2:radius=100,parent_intensity=1", Some(22..43)),
        ("matern1:radius=100,parent_intensity=1", Some(0..1)),
        (
            "thinning:k=5,radius=100,parent_intensity=1",
            Some(995_000..1_005_000),
        ),
        (
            "thinning:k=5,radius=100,passes=2,parents=600000",
            Some(600_000..600_001),
        ),
        ("thinning:k=30000,radius=100,parent_intensity=1", None),
        (
            "thinning:k=5,radius=100,passes=converge,parent_intensity=0.5",
            None,
        ),
        ("hard_core:radius=100,activity=1", None),
        ("strauss:radius=100,gamma=0.5,activity=0.1", None),
        ("geyer:radius=100,gamma=0.5,saturation=2,activity=0.1", None),
        ("ssi:radius=100,intensity=1", None),
    ] {
        let mut calls = 0;
        let patient = move |_| {
            calls += 1;
            calls < 500
        };
        let drawn = with_progress(patient, || {
            model(text).generate(&window("1000x1000"), None, 1)
        });
        match (drawn, counts) {
            (Ok(layout), Some(counts)) => assert!(counts.contains(&layout.count()), "{text}"),
            (Err(error), None) => assert_ne!(error.kind(), ErrorKind::Cancelled, "{text}"),
            (drawn, _) => panic!("{text}: {:?}", drawn.map(|layout| layout.count())),
        }
    }
}
