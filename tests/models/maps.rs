//! Models that follow a map: their mean density is the map's, and they still repel or cluster.

use inhomog::{ErrorKind, Model, Pattern, catalog};

use crate::support::*;

const SQUARE: &str = "1000x1000";

/// A town with an empty corner, over `SQUARE`.
const TOWN: [f64; 9] = [1.0, 1.0, 0.0, 2.0, 8.0, 1.0, 1.0, 4.0, 1.0];

/// Each is near the densest that it can be in the middle of `TOWN`, with 200 nodes.
const REPULSIVE: [&str; 6] = [
    "ssi:radius=27",
    "matern2:radius=19",
    "hard_core:radius=27",
    "strauss:radius=35,gamma=0.2",
    "ginibre:beta=0.9",
    "stable",
];

const CLUSTERED: [&str; 4] = [
    "thomas:mean_size=10,sigma=30",
    "matern_cluster:mean_size=15,radius=70",
    "shot_noise_cox:mean_size=10,sigma=30",
    "lgcp:variance=1.5,scale=120",
];

fn town() -> Model {
    Model::from_weights(&TOWN, &[3, 3]).unwrap()
}

fn layouts(model: &Model, place: &str, count: Option<usize>, runs: u64) -> Vec<Pattern> {
    let draw = |seed| model.generate(&window(place), count, seed);
    let layouts: Result<_, _> = (0..runs).map(draw).collect();
    layouts.unwrap_or_else(|error| panic!("{error}"))
}

/// The nodes in each of `side` cells an axis, over the bounding box.
fn cell_counts(layout: &Pattern, side: usize) -> Vec<f64> {
    let window = layout.window();
    let sides = sides(window);
    let mut counts = vec![0.0; side.pow(layout.dimension() as u32)];
    for node in layout.points() {
        let place = |axis: usize| {
            ((node[axis] - window.lower()[axis]) / sides[axis] * side as f64) as usize
        };
        counts[(0..node.len())
            .rev()
            .fold(0, |cell, axis| cell * side + place(axis).min(side - 1))] += 1.0;
    }
    counts
}

/// Compares the mean count in each cell with that of independent nodes from the same map, to `slack`.
#[track_caller]
fn assert_follows(
    layouts: &[Pattern],
    map: &Model,
    nodes: f64,
    side: usize,
    slack: f64,
    what: &str,
) {
    const PROBES: usize = 1_000_000;
    let independent = map.generate(layouts[0].window(), Some(PROBES), 1).unwrap();
    let counts: Vec<_> = layouts
        .iter()
        .map(|layout| cell_counts(layout, side))
        .collect();
    for (cell, probes) in cell_counts(&independent, side).into_iter().enumerate() {
        let (found, error) = mean(counts.iter().map(|counts| counts[cell]));
        let scale = nodes / PROBES as f64;
        // A cell that hardly ever gets a node has Poisson's error, even if these draws show none.
        let rare = (scale * probes / layouts.len() as f64).min(0.01);
        let error =
            (error * error + scale * scale * probes + rare * f64::from(error == 0.0)).sqrt();
        assert_near(
            (found, error),
            scale * probes,
            slack,
            &format!("cell {cell} of {what}"),
        );
    }
}

fn mean_nearest(layouts: &[Pattern]) -> f64 {
    let nearest = |layout: &Pattern| {
        let others = |node| layout.points().map(move |other| distance(node, other));
        let least = |node| {
            others(node)
                .filter(|&apart| apart > 0.0)
                .fold(f64::INFINITY, f64::min)
        };
        mean(layout.points().map(least)).0
    };
    mean(layouts.iter().map(nearest)).0
}

#[test]
fn repulsive_models_follow_a_map_and_keep_their_distance() {
    let independent = mean_nearest(&layouts(&town(), SQUARE, Some(200), 30));
    for text in REPULSIVE {
        let following = model(text).following(&town()).unwrap();
        assert_eq!(model(&following.to_string()), following);
        let layouts = layouts(&following, SQUARE, Some(200), 150);
        assert_follows(&layouts, &town(), 200.0, 3, 0.02, text);
        assert!(mean_nearest(&layouts[..30]) > 1.15 * independent, "{text}");
        if let (Some(radius), None) = (following.number("radius"), following.number("gamma")) {
            assert!(
                layouts
                    .iter()
                    .all(|layout| pairs(layout, false, radius) == 0.0),
                "{text}"
            );
        }
    }
}

#[test]
fn clustered_models_follow_a_map_and_still_cluster() {
    let independent = mean_nearest(&layouts(&town(), SQUARE, Some(100), 50));
    for text in CLUSTERED {
        // So few nodes make few clusters, where fixing the count could flatten the map most.
        let layouts = layouts(
            &model(text).following(&town()).unwrap(),
            SQUARE,
            Some(100),
            3000,
        );
        assert_follows(&layouts, &town(), 100.0, 3, 0.0, text);
        assert!(mean_nearest(&layouts[..50]) < 0.9 * independent, "{text}");
    }
}

#[test]
fn thinned_clusters_keep_their_pair_correlation() {
    let plain = model("thomas:mean_size=10,sigma=30,intensity=0.0003,edge=wrap");
    let map = Model::from_weights(&[1.0, 3.0], &[2, 1]).unwrap();
    let intensity = |node: &[f64]| 0.0003 * if node[0] < 500.0 { 0.5 } else { 1.5 };
    let reweighted_k = |layout: &Pattern| {
        let mut sum = 0.0;
        for (a, b) in layout
            .points()
            .flat_map(|a| layout.points().map(move |b| (a, b)))
        {
            let gaps = [0, 1].map(|axis| {
                (a[axis] - b[axis])
                    .abs()
                    .min(1000.0 - (a[axis] - b[axis]).abs())
            });
            if a != b && distance(&gaps, &[0.0; 2]) < 50.0 {
                sum += 1.0 / (intensity(a) * intensity(b) * 1e6);
            }
        }
        sum
    };
    let layouts = layouts(&plain.following(&map).unwrap(), SQUARE, None, 400);
    let theory = plain.theoretical_summary("K", 2, &[50.0]).unwrap()[0];
    assert_near(mean(layouts.iter().map(reweighted_k)), theory, 0.0, "K");
}

#[test]
fn an_intensity_is_the_mean_over_the_window() {
    for text in REPULSIVE.into_iter().chain(CLUSTERED).chain(["uniform"]) {
        let model = model(text).with("intensity", 1.5e-4).unwrap();
        let layouts = layouts(&model.following(&town()).unwrap(), SQUARE, None, 100);
        assert_follows(&layouts, &town(), 150.0, 3, 0.02, text);
    }
}

#[test]
fn kernels_and_functions_serve_in_any_window() {
    let sites = generate("thomas:mean_size=20,sigma=0.2", HOLED, Some(80), 1);
    let kernels = Model::from_kernel_estimate(&sites, Some(0.25)).unwrap();
    let slope = |from: f64| Model::from_density(move |point| point[0] - from, 40.0).unwrap();
    for (map, place, radius) in [
        (kernels, HOLED, 0.06),
        (slope(-8.2), DISC, 0.07),
        (slope(-45.0), LINE, 0.08),
        (slope(0.5), SPACE, 0.13),
    ] {
        for text in [
            format!("ssi:radius={radius}"),
            format!("hard_core:radius={radius}"),
            "stable:steps=4".to_owned(),
            format!("thomas:mean_size=3,sigma={radius}"),
        ] {
            let layouts = layouts(
                &model(&text).following(&map).unwrap(),
                place,
                Some(100),
                120,
            );
            assert_follows(
                &layouts,
                &map,
                100.0,
                3,
                0.02,
                &format!("{text} in {place}"),
            );
        }
    }
}

#[test]
fn a_hard_core_holds_around_a_torus_under_a_map() {
    let map = Model::from_weights(&[3.0, 1.0, 2.0], &[3, 1]).unwrap();
    for name in ["ssi", "matern2", "hard_core"] {
        let model = model(&format!("{name}:radius=30,edge=wrap"))
            .following(&map)
            .unwrap();
        let layouts = layouts(&model, SQUARE, Some(200), 100);
        assert!(
            layouts
                .iter()
                .all(|layout| pairs(layout, true, 30.0) == 0.0),
            "{name}"
        );
        assert_follows(&layouts, &map, 200.0, 3, 0.02, name);
    }
}

#[test]
fn a_model_that_cannot_follow_a_map_says_so() {
    for info in catalog().iter().filter(|info| !info.follows_maps()) {
        let by_call = model(info.example()).following(&town()).unwrap_err();
        let by_text = format!("{}:weights=1/2", info.name())
            .parse::<Model>()
            .unwrap_err();
        for error in [by_call, by_text] {
            assert_eq!(error.kind(), ErrorKind::Unsupported);
            assert!(
                error.to_string().contains("cannot follow a map")
                    && error.to_string().contains("ssi")
            );
        }
    }
    let mapped = |text: &str| format!("{text},weights=1/2,columns=2");
    for (text, count, words) in [
        (
            mapped("strauss:radius=5,gamma=0.5,activity=1"),
            None,
            "activity cannot be given beside a map",
        ),
        (
            mapped("matern2:radius=5,parent_intensity=1"),
            None,
            "parent_intensity cannot",
        ),
        (mapped("ssi:radius=5"), None, "Give a count"),
        (
            "ginibre:weights=0/0,columns=2".to_owned(),
            Some(5),
            "zero throughout",
        ),
    ] {
        assert!(refusal(&text, SQUARE, count).contains(words), "{text}");
    }
    let theory = model(&mapped("ginibre:intensity=1")).theoretical_summary("K", 2, &[1.0]);
    assert_eq!(theory.unwrap_err().kind(), ErrorKind::Unsupported);
    assert!(model("ssi").following(&model("uniform")).is_err());
}
