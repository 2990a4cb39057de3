//! Any parameters, in any window, give an error or a valid layout, and can be stopped.

use std::time::{Duration, Instant};

use inhomog::{ErrorKind, Model, ModelInfo, catalog, with_progress};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use crate::rules::WINDOWS;
use crate::support::{model, window};

const NUMBERS: &[f64] = &[
    0.0,
    1e-300,
    1e300,
    f64::NAN,
    -1.0,
    f64::INFINITY,
    1e-30,
    1e-9,
    1e-3,
    0.5,
    1.0,
    2.0,
    1e3,
    1e6,
    1e9,
    1e30,
];

const ODD_WINDOWS: &[&str] = &[
    "1e-50x1e-50",
    "1e55x1e55x1e55",
    "1e8x0.5",
    "1e9..1000000002",
    "disc:x=1e6,radius=0.01",
    "polygon:0 0,1000 999,1000 1000",
];

const EDGES: &[&str] = &["wrap", "plane", "border"];

const COUNTS: &[Option<usize>] = &[
    None,
    Some(0),
    Some(1),
    Some(2),
    Some(50),
    Some(usize::MAX - 1),
];

/// Work within the limits can still take minutes, so each call is cancelled after this long.
const PATIENCE: Duration = Duration::from_millis(40);

/// Far above any pause between two chances to cancel, even on a busy machine.
const HUNG: Duration = Duration::from_secs(20);

fn check(model: &Model, window_text: &str, count: Option<usize>, seed: u64) {
    let window = window(window_text);
    let start = Instant::now();
    let case = format!("{model} in {window_text} with {count:?}, seed {seed}");
    let generate = std::panic::AssertUnwindSafe(|| {
        with_progress(
            move |_| start.elapsed() < PATIENCE,
            || model.generate(&window, count, seed),
        )
    });
    if std::env::var_os("INHOMOG_TRACE_CASES").is_some() {
        eprintln!("{case}");
    }
    match std::panic::catch_unwind(generate).unwrap_or_else(|_| panic!("{case} panicked")) {
        Ok(layout) => {
            assert!(count.is_none_or(|count| count == layout.count()), "{case}");
            assert!(
                layout.points().all(|point| window.contains(point)),
                "{case}"
            );
            assert!(
                layout
                    .parameters()
                    .iter()
                    .all(|(_, value)| value.is_finite()),
                "{case}"
            );
        }
        Err(error) => assert!(
            error.kind() != ErrorKind::Internal && error.to_string().starts_with(model.name()),
            "{case}: {error}"
        ),
    }
    assert!(start.elapsed() < HUNG, "{case} could not be stopped");
}

/// The example, and for a model with a target also its plain form.
fn starts(info: &ModelInfo) -> Vec<Model> {
    let plain = info.example().contains("target").then_some(info.name());
    plain
        .into_iter()
        .chain([info.example()])
        .map(|text| text.parse().unwrap())
        .collect()
}

/// The model with this edge; without a count, with an intensity of 50 nodes unless `sized` gives the number.
fn completed(model: &Model, edge: &str, window_text: &str, count: Option<usize>) -> Model {
    let sized = ["intensity", "parents", "parent_intensity", "activity"]
        .iter()
        .any(|key| model.number(key).is_some());
    let model = model.with_text("edge", edge).unwrap();
    if count.is_some() || sized {
        model
    } else {
        model
            .with("intensity", 50.0 / window(window_text).volume())
            .unwrap()
    }
}

#[test]
fn each_parameter_takes_extreme_values_in_each_window_and_edge() {
    let mut seed = 0;
    for (info, start) in catalog()
        .iter()
        .flat_map(|info| starts(info).into_iter().map(move |start| (info, start)))
    {
        let extremes = info.parameters().iter().flat_map(|parameter| {
            NUMBERS[..4]
                .iter()
                .map(|&number| start.with(parameter.name(), number))
        });
        for model in extremes.flatten() {
            for (window, edge) in WINDOWS[1..]
                .iter()
                .flat_map(|window| EDGES.iter().map(move |edge| (window, edge)))
            {
                for &count in COUNTS {
                    seed += 1;
                    check(&completed(&model, edge, window, count), window, count, seed);
                }
            }
        }
    }
    assert!(seed > 10_000);
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(2), failure_persistence: None, max_shrink_iters: 0, cases: 3000, ..ProptestConfig::default() })]

    #[test]
    fn extreme_values_combine(
        info in select(catalog()),
        changes in prop::collection::vec((0..64usize, select(NUMBERS)), 0..4),
        window in prop_oneof![select(WINDOWS), select(ODD_WINDOWS)],
        edge in select(EDGES),
        count in select(&COUNTS[..5]),
        weights in prop::array::uniform2(select(&[0.0, 1e-300, 1.0, 3.0, 1e300][..])),
        has_map: bool,
        seed: u64,
    ) {
        let mut model = starts(info).swap_remove(0);
        if has_map && info.follows_maps() {
            let cells = &[2, 1, 1][..self::window(window).dimension()];
            model = model.following(&Model::from_weights(&weights, cells).unwrap()).unwrap();
        }
        for (index, number) in changes {
            let parameter = info.parameters()[index % info.parameters().len()];
            model = model.with(parameter.name(), number).unwrap_or(model);
        }
        check(&completed(&model, edge, window, count), window, count, seed);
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
    for info in catalog() {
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
