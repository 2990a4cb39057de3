//! Fair order, even spread and extreme parameters, for every model in the catalog from `ssi` on.

use inhomog::{Model, ModelInfo, catalog};

use crate::support::*;

fn models() -> impl Iterator<Item = &'static ModelInfo> {
    catalog()
        .iter()
        .copied()
        .skip_while(|info| info.name() != "ssi")
}

#[test]
fn the_first_nodes_are_a_fair_sample() {
    for info in models() {
        let patterns = draws(info.example(), "-1000..0,500..1500", Some(100), 60);
        // Neighbors in the order lie as far apart as any two nodes do, and the first are placed like the last.
        let lean = |measure: fn(&[&[f64]], usize) -> f64| {
            mean(patterns.iter().map(|pattern| {
                let nodes: Vec<_> = pattern.points().collect();
                (0..10).map(|index| measure(&nodes, index)).sum()
            }))
        };
        assert_near(
            lean(|nodes, at| {
                distance(nodes[at], nodes[at + 1]) - distance(nodes[at], nodes[at + 50])
            }),
            0.0,
            0.0,
            info.name(),
        );
        assert_near(
            lean(|nodes, at| nodes[at][0] + nodes[at][1] - nodes[99 - at][0] - nodes[99 - at][1]),
            0.0,
            0.0,
            info.name(),
        );
    }
}

#[test]
fn nodes_spread_over_windows_away_from_the_origin() {
    for info in models().filter(|info| info.name() != "inhomogeneous_poisson") {
        for (place, count) in [
            ("10000..11000,20000..22000", 300),
            ("-500..500,-500..500", 150),
        ] {
            let patterns = draws(info.example(), place, Some(count), 30);
            let center = [0, 1]
                .map(|axis| 0.5 * (window(place).lower()[axis] + window(place).upper()[axis]));
            for axis in 0..2 {
                let below = |pattern: &inhomog::Pattern| {
                    pattern
                        .points()
                        .filter(|node| node[axis] < center[axis])
                        .count() as f64
                };
                assert_near(
                    mean(patterns.iter().map(below)),
                    0.5 * count as f64,
                    0.0,
                    info.name(),
                );
            }
        }
    }
}

#[test]
fn large_layouts_do_not_depend_on_the_threads() {
    for (text, count) in [
        ("thomas:mean_size=100,sigma=0.005,intensity=1e5", None),
        ("cauchy_cluster:mean_size=10,scale=0.005", Some(50_000)),
        ("ssi:radius=0.002", Some(60_000)),
        ("strauss:activity=30000,gamma=0.3,radius=0.003", None),
        ("lgcp:variance=1,scale=0.01", Some(30_000)),
        ("lattice:jitter=0.001", Some(50_000)),
        ("ginibre", Some(1100)),
    ] {
        let [one, two] = [1, 2].map(|threads| {
            inhomog::set_thread_limit(threads);
            generate(text, "1x1", count, 1)
        });
        inhomog::set_thread_limit(0);
        assert!(one.coords() == two.coords(), "{text}");
    }
}

/// Each numeric parameter of a model's example, set to each extreme in turn.
fn extremes(info: &ModelInfo) -> Vec<Model> {
    let example = model(info.example());
    let keys = info.parameters().iter().map(|parameter| parameter.name());
    keys.flat_map(|key| {
        [0.0, 1e-300, 1e-9, 1e9, 1e300, f64::NAN].map(|value| example.with(key, value))
    })
    .flatten()
    .collect()
}

#[test]
fn extreme_parameters_give_a_theoretical_curve_or_an_error() {
    for info in models() {
        for extreme in extremes(info) {
            let extreme = if extreme.number("intensity").is_some() {
                extreme
            } else {
                extreme.with("intensity", 1e-4).unwrap()
            };
            for function in ["K", "pcf", "F", "G"] {
                let values = extreme
                    .theoretical_summary(function, 2, &[0.0, 1e-300, 50.0])
                    .unwrap_or_default();
                let undefined = function == "pcf" && info.name() == "lattice";
                assert!(
                    undefined || values.iter().all(|&value| value >= 0.0),
                    "{function} of {extreme}: {values:?}"
                );
            }
        }
    }
}
