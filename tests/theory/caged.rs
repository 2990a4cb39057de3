//! The caged point, against Haenggi's lemmas and real Voronoi steps.

use inhomog::Model;

use crate::{assert_mean, assert_near, value};

#[test]
fn the_papers_exact_values_come_out() {
    for (settings, expected) in [
        ("at=0", 2.0),
        ("at=0.25", 1.0),
        ("at=-0.5", 0.0),
        ("at=0.7", 0.0),
        // Twice the Fabius function at 1/4 and 1/8.
        ("at=-0.375", 2.0 * 5.0 / 72.0),
        ("at=0.4375", 2.0 / 288.0),
        ("steps=1,at=0.2", 2.0),
        ("steps=1,start=0.4,at=-0.1", 0.0),
        ("steps=2,at=0.3", 8.0 * (0.375 - 0.3)),
        ("steps=1,start=uniform,at=0.1", 2.0 - 0.4),
        ("steps=2,start=uniform,at=0.2", 2.0 - 16.0 * 0.04),
        ("steps=4,start=uniform,at=-0.4375", 1.0 / 96.0),
    ] {
        assert_near(value(&format!("caged_density:{settings}")), expected, 1e-14);
    }
    // The paper's 86% in the inner half.
    assert_near(
        value("caged_distribution:at=0.25") - value("caged_distribution:at=-0.25"),
        31.0 / 36.0,
        1e-14,
    );
}

#[test]
fn the_distribution_agrees_with_simulated_steps() {
    let draws = "uniform"
        .parse::<Model>()
        .unwrap()
        .generate(&"1".parse().unwrap(), Some(1_200_000), 1)
        .unwrap();
    let step = |x: f64, draw: &f64| {
        let left = (x - 0.5) / 2.0;
        let right = (x + 0.5) / 2.0;
        left + draw * (right - left)
    };
    for (steps, start, settings) in [
        (3, 0.0, "steps=3"),
        (2, 0.3, "steps=2,start=0.3"),
        (20, -0.4, "start=-0.4"),
    ] {
        for at in [-0.27, -0.1, 0.04, 0.33] {
            let below = draws
                .coords()
                .chunks(steps)
                .map(|draws| f64::from(draws.iter().fold(start, step) <= at));
            assert_mean(
                below,
                value(&format!("caged_distribution:{settings},at={at}")),
            );
        }
    }
}
