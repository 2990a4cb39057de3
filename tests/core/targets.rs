//! The cluster model, and targets.

use inhomog::{ErrorKind, Measure, Model};

use crate::support::{assert_near, assert_says, generate, mean, sorted, try_generate, window};

#[track_caller]
fn assert_meets(
    model: &str,
    measure: Measure,
    target: f64,
    tolerance: f64,
    count: usize,
    seed: u64,
) -> inhomog::Pattern {
    let layout = generate(
        &format!("{model}:target={target},tolerance={tolerance},measure={measure}"),
        "-200..800,50..750",
        Some(count),
        seed,
    );
    assert_near(layout.measure(measure).unwrap(), target, tolerance);
    layout
}

#[test]
fn cluster_meets_any_target_closely() {
    for (seed, target) in (0..).zip([0.2, 0.3, 0.45, 0.6, 0.75, 0.9, 0.97, 0.99]) {
        for count in [50, 100, 1000, 100_000] {
            assert_meets(
                "cluster",
                Measure::ExtendedWrapAround,
                target,
                1e-4,
                count,
                seed,
            );
        }
        for &measure in Measure::ALL {
            for count in [100, 700] {
                assert_meets("cluster", measure, target, 1e-4, count, seed);
            }
        }
    }
}

#[test]
fn the_solved_pull_is_the_one_that_was_used() {
    let layout = generate(
        "cluster:target=0.7,clusters=1,measure=wrap_around",
        "1x1",
        Some(20_000),
        4,
    );
    let xs = sorted(layout.points());
    assert_near(
        xs[xs.len() - 1][0] - xs[0][0],
        1.0 - layout.parameter("pull").unwrap(),
        1e-3,
    );
}

#[test]
fn full_pull_shares_the_nodes_evenly_among_the_centers() {
    let nodes = sorted(generate("cluster:pull=1,clusters=4", "5x5x5", Some(40_000), 1).points());
    let sizes: Vec<_> = nodes.chunk_by(|a, b| a == b).map(<[_]>::len).collect();
    assert!(
        sizes.len() == 4 && sizes.iter().all(|size| size.abs_diff(10_000) < 300),
        "{sizes:?}"
    );
}

#[test]
fn wrapped_clusters_favor_no_place() {
    let near_the_edge = |edge| {
        mean((0..4000).map(|seed| {
            f64::from(!(0.25..0.75).contains(
                &generate(&format!("cluster:edge={edge}"), "1", Some(1), seed).coords()[0],
            ))
        }))
    };
    assert_near(near_the_edge("wrap"), 0.5, 0.025);
    assert_near(near_the_edge("border"), 0.25, 0.025);
}

#[test]
fn redrawing_takes_the_draws_of_table_7() {
    for (target, pull, expected) in [
        (0.4, 0.4, [1.36, 1.70, 2.01]),
        (0.7, 0.8, [3.7, 6.1, 13.4]),
        (0.9, 0.9, [3.5, 7.4, 52.0]),
    ] {
        for (clusters, expected) in [2, 4, 7].into_iter().zip(expected) {
            let model =
                format!("cluster:clusters={clusters},pull={pull},target={target},tolerance=0.05");
            assert_near(
                mean((0..2000).map(|seed| {
                    generate(&model, "1x1", Some(50), seed)
                        .parameter("draws")
                        .unwrap()
                })),
                expected,
                0.12 * expected,
            );
        }
    }
}

#[test]
fn thinning_chooses_k_and_radius_for_a_target() {
    for step in 0..=13 {
        for seed in 0..5 {
            assert_meets(
                "thinning",
                Measure::Grid,
                0.25 + 0.05 * f64::from(step),
                0.01,
                100,
                seed,
            );
        }
    }
    let chosen = assert_meets("thinning", Measure::WrapAround, 0.4, 0.01, 300, 1);
    let again = format!(
        "thinning:k={},radius={}",
        chosen.parameter("k").unwrap(),
        chosen.parameter("radius").unwrap()
    );
    assert_near(
        mean((0..30).map(|seed| {
            generate(&again, "1000x700", Some(300), seed)
                .measure(Measure::WrapAround)
                .unwrap()
        })),
        0.4,
        0.15,
    );
}

#[test]
fn a_target_out_of_reach_gives_the_range() {
    for model in [
        "cluster:target=0.02",
        "thinning:target=0.02",
        "cluster:target=0.02,pull=0.5",
    ] {
        let error = try_generate(model, "1x1", Some(100), 1).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Unreachable);
        assert_says(
            Err::<(), _>(error),
            &[
                "out of reach for 100 nodes",
                "extended_wrap_around",
                "ranged from 0.",
            ],
        );
    }
    assert_says(
        try_generate("cluster:target=0.02", "1x1", Some(100), 1),
        &[" to 1 "],
    );
    assert_says(
        try_generate("cluster:target=0.5", "1x1", Some(1), 1),
        &["from 1 to 1"],
    );
    assert_says(
        try_generate("cluster:target=0.5", "1x1x1", Some(50), 1),
        &["2D boxes"],
    );
}

#[test]
fn a_matching_model_keeps_the_inhomogeneity_at_other_counts() {
    for source in [
        "cluster:pull=0.7",
        "uniform",
        "stable:start=lattice,steps=1",
    ] {
        let sites = generate(source, "300x200", Some(100), 2);
        for &measure in Measure::ALL {
            let model: Model = Model::matching(&sites, measure)
                .unwrap()
                .to_string()
                .parse()
                .unwrap();
            for count in [100, 640] {
                let layout = model
                    .generate(&window("9x5"), Some(count), 5)
                    .unwrap_or_else(|error| panic!("{source}: {error}"));
                assert_near(
                    layout.measure(measure).unwrap(),
                    sites.measure(measure).unwrap(),
                    0.010_001,
                );
            }
        }
    }
}
