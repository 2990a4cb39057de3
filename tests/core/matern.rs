//! Matérn's processes against their closed forms.

use std::f64::consts::PI;

use libm::{acos, exp};

use crate::support::{assert_near, assert_says, generate, neighbors, try_generate};

#[test]
fn intensities_follow_the_formulas_in_each_dimension() {
    for (window, ball) in [
        ("400000", 1.0),
        ("-300..500,100..600", PI / 4.0),
        ("80x70x70", PI / 6.0),
    ] {
        for edge in ["wrap", "plane"] {
            let intensity = |model: &str| {
                let layout = generate(&format!("{model},radius=0.5,edge={edge}"), window, None, 6);
                layout.count() as f64 / layout.window().volume()
            };
            assert_near(
                intensity("matern2:parent_intensity=2"),
                (1.0 - exp(-2.0 * ball)) / ball,
                0.004,
            );
            assert_near(
                intensity("matern1:parent_intensity=2"),
                2.0 * exp(-2.0 * ball),
                0.004,
            );
            assert_near(intensity("matern2:intensity=0.8"), 0.8, 0.004);
            assert_near(intensity("matern1:intensity=0.3"), 0.3, 0.004);
        }
    }
}

#[test]
fn crowded_parents_give_the_layout_of_release_1_0_0() {
    // That release compared all close pairs, where most parents are settled by their own cell.
    for (model, count, sum) in [
        (
            "matern2:radius=100,parent_intensity=0.02",
            None,
            1238948.6962427124,
        ),
        (
            "matern2:radius=150,parent_intensity=0.01,edge=plane",
            None,
            201196.33971551407,
        ),
        (
            "thinning:k=60,radius=100,parent_intensity=0.02,edge=border,passes=2",
            None,
            401594286109.24426,
        ),
        ("thinning:k=20,radius=100", Some(20_000), 400520383131.8621),
    ] {
        let layout = generate(model, "1000x1000", count, 1);
        let weighted = (1..)
            .zip(layout.coords())
            .map(|(place, x)| f64::from(place) * x);
        assert_eq!(weighted.sum::<f64>(), sum, "{model}");
    }
}

#[test]
fn the_2017_example_has_69_nodes_and_not_98() {
    let nodes: usize = (0..2000)
        .map(|seed| {
            generate(
                "matern2:parent_intensity=100,radius=0.05",
                "1x1",
                None,
                seed,
            )
            .count()
        })
        .sum();
    assert_near(nodes as f64 / 2000.0, 69.3, 0.4);
}

/// Sequential inhibition has the same hard core, but more pairs just beyond it.
#[test]
fn pairs_beyond_the_hard_core_follow_the_second_order_density() {
    let parents = 1.0;
    let survivors = (1.0 - exp(-PI)) / PI;
    let density = |r: f64| {
        let union = 2.0 * PI - 2.0 * acos(r / 2.0) + r * (1.0 - r * r / 4.0).sqrt();
        2.0 * (union * (1.0 - exp(-parents * PI)) - PI * (1.0 - exp(-parents * union)))
            / (PI * union * (union - PI))
    };
    let expected: f64 = (0..400)
        .map(|step| 1.0 + (f64::from(step) + 0.5) / 1000.0)
        .map(|r| 2.0 * PI * r * density(r) / survivors / 1000.0)
        .sum();
    for (model, count) in [
        ("matern2:radius=1,parent_intensity=1", None),
        ("matern2:radius=1", Some(1096)),
    ] {
        let near: Vec<usize> = (0..100)
            .flat_map(|seed| neighbors(&generate(model, "60x60", count, seed), true, 1.4))
            .collect();
        assert_near(
            near.iter().sum::<usize>() as f64 / near.len() as f64,
            expected,
            0.012,
        );
    }
}

#[test]
fn hard_core_holds_in_every_window_and_at_every_edge() {
    let cases = [
        ("1000x10", 2.0, 250),
        ("1000x10", 12.0, 12),
        ("650000..651000,6860000..6860500", 12.0, 300),
        ("-50..950", 1.0, 150),
        ("9x20x4", 0.9, 70),
        ("disc:radius=30", 1.5, 120),
        ("polygon:0 0,50 0,0 50", 1.0, 120),
    ];
    for (window, radius, count) in cases {
        for edge in ["wrap", "plane", "border"]
            .into_iter()
            .filter(|&edge| edge != "wrap" || !window.contains(':'))
        {
            for (model, seed) in ["matern1", "matern2"]
                .into_iter()
                .flat_map(|model| (0..5).map(move |seed| (model, seed)))
            {
                let count = if model == "matern1" && radius == 12.0 {
                    count / 2
                } else {
                    count
                };
                let layout = generate(
                    &format!("{model}:radius={radius},edge={edge}"),
                    window,
                    Some(count),
                    seed,
                );
                assert!(
                    neighbors(&layout, edge == "wrap", radius)
                        .iter()
                        .all(|&near| near == 0),
                    "{model} in {window}, {edge}"
                );
            }
        }
    }
}

#[test]
fn hard_core_holds_across_blocks() {
    let layout = generate("matern2:radius=1", "300x200", Some(18_500), 1);
    assert!(neighbors(&layout, true, 1.0).iter().all(|&near| near == 0));
}

#[test]
fn the_most_that_fit_do_so_for_every_seed() {
    for seed in 0..50 {
        assert_eq!(
            generate("matern2:radius=40", "1000x1000", Some(199), seed).count(),
            199
        );
        assert_eq!(
            generate("matern1:radius=40", "1000x1000", Some(73), seed).count(),
            73
        );
    }
}

#[test]
fn a_radius_that_cannot_hold_the_count_says_what_can() {
    assert_says(
        try_generate("matern2:radius=40", "1000x1000", Some(500), 1),
        &[
            "matern2: 500 nodes do not fit with radius=40; about 199 do",
            "ssi",
        ],
    );
    assert_says(
        try_generate("matern2:radius=40,edge=border", "1000x1000", Some(500), 1),
        &["do not fit", "about 2"],
    );
    assert_says(
        try_generate("matern2:radius=5000", "1000x1000", Some(2), 1),
        &["about 1 do"],
    );
    assert_says(
        try_generate("matern1:radius=1,intensity=0.2", "9x9", None, 1),
        &["below 0.117", "matern2"],
    );
}
