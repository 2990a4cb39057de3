//! The stable process against the figures measured for Haenggi's paper, at density 1.

use inhomog::Pattern;

use crate::support::{assert_near, distance, generate, mean, sorted};

/// The mean interference-to-signal ratio for the exponent 4, with the mean field beyond distance 20.
fn misr(pattern: &Pattern, seed: u64) -> f64 {
    let users = generate("uniform", &pattern.window().to_string(), Some(4000), seed);
    mean(users.points().map(|user| {
        let powers = pattern
            .points()
            .map(|node| distance(pattern.window(), true, user, node))
            .filter(|&d| d < 20.0)
            .map(|d| 1.0 / (d * d * d * d));
        let (total, signal) = powers.fold(
            (std::f64::consts::PI / 400.0, 0f64),
            |(total, signal), power| (total + power, signal.max(power)),
        );
        (total - signal) / signal
    }))
}

#[test]
fn misr_converges_to_three_quarters_from_both_sides() {
    // A Poisson pattern has exactly 1.
    for (start, expected) in [
        ("poisson", [1.0, 0.79, 0.76, 0.75, 0.74]),
        ("lattice", [0.49, 0.70, 0.72, 0.73, 0.74]),
    ] {
        for (steps, expected) in [0, 1, 2, 4, 30].into_iter().zip(expected) {
            let layouts = (0..10).map(|seed| {
                misr(
                    &generate(
                        &format!("stable:start={start},steps={steps}"),
                        "40x40",
                        Some(1600),
                        seed,
                    ),
                    seed,
                )
            });
            assert_near(mean(layouts), expected, 0.025);
        }
    }
}

#[test]
fn nearest_neighbors_are_six_tenths_apart_at_every_edge() {
    for (model, count) in [
        ("stable", Some(3600)),
        ("stable:edge=plane", Some(3600)),
        ("stable:edge=plane,intensity=1", None),
        ("stable:edge=border,start=lattice,intensity=1", None),
    ] {
        let layout = generate(model, "-20..52,100..150", count, 3);
        let inner = layout
            .points()
            .filter(|node| layout.window().boundary_distance(node) > 2.0);
        let nearest = |node| {
            layout
                .points()
                .map(|other| distance(layout.window(), false, node, other))
                .filter(|&d| d > 0.0)
                .fold(9.0, f64::min)
        };
        assert_near(mean(inner.map(nearest)), 0.605, 0.02);
    }
}

#[test]
fn gaps_on_a_line_reach_the_measured_variance() {
    let cases = [
        ("start=lattice,steps=30", 0.244),
        ("start=lattice,steps=2000", 0.260),
        ("start=poisson,steps=30", 0.336),
        ("start=poisson,steps=2000", 0.270),
        ("edge=plane", 0.259),
        ("edge=border", 0.259),
    ];
    for (settings, expected) in cases {
        let places =
            sorted(generate(&format!("stable:{settings}"), "100000", Some(100_000), 1).points());
        assert_near(
            mean(
                places
                    .windows(2)
                    .map(|pair| pair[1][0] - pair[0][0] - 1.0)
                    .map(|gap| gap * gap),
            ),
            expected,
            0.007,
        );
    }
}

#[test]
fn a_lattice_start_is_a_lattice_where_the_count_allows() {
    let layout = generate("stable:start=lattice,steps=0", "12x3x4", Some(144), 2);
    let near = crate::support::neighbors(&layout, true, 1.0 + 1e-9);
    assert!(near.iter().all(|&near| near == 6));
}
