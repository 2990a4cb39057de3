//! Neighborhood thinning against a literal implementation and the 2007 paper.

use inhomog::Pattern;
use statrs::distribution::{DiscreteCDF, Poisson};

use crate::support::{assert_near, assert_says, generate, mean, neighbors, sorted, try_generate};

fn literal_pass(pattern: &Pattern, wrap: bool, k: usize, radius: f64) -> Pattern {
    let kept = pattern
        .points()
        .zip(neighbors(pattern, wrap, radius))
        .filter(|&(_, near)| near >= k);
    Pattern::new(
        pattern.window(),
        kept.flat_map(|(point, _)| point.to_vec()).collect(),
    )
    .unwrap()
}

/// With k = 0 nothing is removed, so the same seed shows the parents.
#[test]
fn every_pass_removes_exactly_the_nodes_with_too_few_neighbors() {
    let cases = [
        ("-3..500", 700, 5, 2.0),
        ("10..31,20..29", 600, 7, 0.9),
        ("1000x10", 500, 14, 17.0),
        ("5x4", 30, 22, 2.3),
        ("9x8x7", 800, 9, 1.2),
        ("30x30x2", 600, 6, 1.9),
        ("disc:x=3,y=4,radius=9", 600, 6, 1.0),
        (
            "polygon:0 0,20 0,20 9,11 9,11 20,0 20;3 3,3 6,6 6,6 3",
            600,
            6,
            1.1,
        ),
    ];
    for (seed, (window, parents, k, radius)) in (0..).zip(cases) {
        for edge in ["wrap", "border"]
            .into_iter()
            .filter(|&edge| edge == "border" || !window.contains(':'))
        {
            let thin = |k: usize, passes: &str| {
                generate(
                    &format!(
                        "thinning:k={k},radius={radius},parents={parents},edge={edge},passes={passes}"
                    ),
                    window,
                    None,
                    seed,
                )
            };
            let mut literal = thin(0, "1");
            assert_eq!(literal.count(), parents);
            for pass in 1..=60 {
                literal = literal_pass(&literal, edge == "wrap", k, radius);
                if pass <= 3 {
                    assert!(
                        sorted(thin(k, &pass.to_string()).points()) == sorted(literal.points()),
                        "{window}, {edge}, pass {pass}"
                    );
                }
            }
            assert!(
                sorted(thin(k, "converge").points()) == sorted(literal.points()),
                "{window}, {edge}"
            );
        }
    }
}

#[test]
fn blocks_of_a_large_torus_agree_with_the_literal_rule() {
    let thin = |k| {
        generate(
            &format!("thinning:k={k},radius=1.4,parents=30000,passes=2"),
            "-100..100,5..155",
            None,
            3,
        )
    };
    let literal = literal_pass(&literal_pass(&thin(0), true, 5, 1.4), true, 5, 1.4);
    assert!(sorted(thin(5).points()) == sorted(literal.points()));
}

#[test]
fn on_the_plane_parents_outside_the_window_count() {
    for passes in ["1", "3", "converge"] {
        let thin = |k, edge, window| {
            generate(
                &format!(
                    "thinning:k={k},radius=1.2,parent_intensity=1.2,passes={passes},edge={edge}"
                ),
                window,
                None,
                8,
            )
        };
        let mut literal = thin(0, "plane", "-20..30,-20..30");
        for _ in 0..passes.parse().unwrap_or(40) {
            literal = literal_pass(&literal, false, 4, 1.2);
        }
        let view = thin(4, "plane", "10x10");
        assert!(
            view.count() > 0
                && sorted(view.points())
                    == sorted(
                        literal
                            .points()
                            .filter(|point| view.window().contains(point))
                    ),
            "{passes}"
        );
    }
}

#[test]
fn survival_rates_are_those_of_the_paper() {
    for (k, printed) in [(17, 0.998), (27, 0.808), (37, 0.181)] {
        let exact = Poisson::new(2.5 * 4.0 * std::f64::consts::PI)
            .unwrap()
            .sf(k - 1);
        assert_near(exact, printed, 0.001);
        for edge in ["wrap", "plane"] {
            let layout = generate(
                &format!("thinning:k={k},radius=2,parent_intensity=2.5,edge={edge}"),
                "800x500",
                None,
                k,
            );
            assert_near(layout.count() as f64 / 1e6, exact, 0.006);
        }
    }
}

#[test]
fn intensity_is_that_of_the_result() {
    for (passes, window) in [
        ("1", "300000"),
        ("1", "60x70x70"),
        ("3", "600x500"),
        ("converge", "600x500"),
    ] {
        let layout = generate(
            &format!("thinning:k=4,radius=1,intensity=1,passes={passes}"),
            window,
            None,
            4,
        );
        assert_near(layout.count() as f64 / layout.window().volume(), 1.0, 0.015);
    }
}

#[test]
fn a_count_stops_at_the_parent_intensity_that_theory_gives() {
    let layout = generate("thinning:k=37,radius=2", "800x500", Some(181_000), 2);
    assert_near(layout.parameter("parent_intensity").unwrap(), 2.5, 0.01);
    for model in [
        "thinning:k=6,radius=1,passes=2",
        "thinning:k=3,radius=1,passes=converge",
        "thinning:k=6,radius=1,edge=border",
    ] {
        let parents = generate(model, "400x300", Some(100_000), 1)
            .parameter("parent_intensity")
            .unwrap();
        assert_near(
            generate(
                &format!("{model},parent_intensity={parents}"),
                "400x300",
                None,
                2,
            )
            .count() as f64,
            1e5,
            3000.0,
        );
    }
}

#[test]
fn a_count_leaves_the_neighborhoods_as_they_are_without_one() {
    let crowd = |pattern: Pattern| {
        mean(
            neighbors(&pattern, true, 1.0)
                .into_iter()
                .map(|near| near as f64),
        )
    };
    let free = mean((0..150).map(|seed| {
        crowd(generate(
            "thinning:k=6,radius=1,intensity=0.5",
            "30x30",
            None,
            seed,
        ))
    }));
    assert_near(
        mean(
            (0..150).map(|seed| crowd(generate("thinning:k=6,radius=1", "30x30", Some(450), seed))),
        ),
        free,
        0.08,
    );
}

#[test]
fn a_converged_layout_with_a_count_is_a_core() {
    for seed in 0..40 {
        let layout = generate(
            "thinning:k=5,radius=60,passes=converge",
            "1000x1000",
            Some(60 + 7 * seed as usize),
            seed,
        );
        assert!(
            neighbors(&layout, true, 60.0).iter().all(|&near| near >= 5),
            "seed {seed}"
        );
    }
}

#[test]
fn bad_settings_are_named() {
    assert_says(
        try_generate("thinning:k=3", "9x9", Some(5), 1),
        &["thinning", "radius is missing"],
    );
    assert_says(
        try_generate("thinning:k=3,radius=1,parents=50", "9x9", Some(5), 1),
        &["parents", "contradicts a count"],
    );
    assert_says(
        try_generate("thinning:k=3,radius=1,tolerance=0.1", "9x9", Some(5), 1),
        &["tolerance", "no effect"],
    );
    assert_says(
        try_generate("thinning:k=3,target=0.5", "9x9", Some(50), 1),
        &["k (", "no effect"],
    );
    assert_says(
        try_generate("thinning:k=30,radius=1e-9", "9x9", Some(5), 1),
        &["candidate points", "limit"],
    );
}
