//! The walks.

mod hold;
mod stable;

use inhomog::mobility::Walk;
use inhomog::{Model, Pattern};

fn layout(model: &str, window: &str, count: usize, seed: u64) -> Pattern {
    model
        .parse::<Model>()
        .unwrap()
        .generate(&window.parse().unwrap(), Some(count), seed)
        .unwrap()
}

/// The layouts of a walk, the first included.
fn trace(start: &Pattern, kind: &str, interval: f64, steps: usize) -> Vec<Pattern> {
    let mut walk = Walk::new(start, kind, interval, 1).unwrap();
    let later = (0..steps).map(|_| walk.step().map(|()| walk.pattern().clone()).unwrap());
    [start.clone()].into_iter().chain(later).collect()
}

fn mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let (sum, count) = values
        .into_iter()
        .fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    sum / count
}

/// How far each node lies from where it was.
fn moves<'a>(from: &'a Pattern, to: &'a Pattern) -> impl Iterator<Item = f64> + 'a {
    from.points().zip(to.points()).map(|(a, b)| {
        a.iter()
            .zip(b)
            .map(|(a, b)| (a - b) * (a - b))
            .sum::<f64>()
            .sqrt()
    })
}

#[test]
fn no_way_leaves_a_polygon_or_crosses_its_hole() {
    let start = layout(
        "uniform",
        "polygon:0 0,100 0,100 100,52 100,52 30,48 30,48 100,0 100;10 10,30 10,30 12,10 12",
        40,
        1,
    );
    for kind in ["stable", "waypoint:speed=15", "hold:speed=8"] {
        let trace = trace(&start, kind, 1.0, 200);
        for pair in trace.windows(2) {
            for (a, b) in pair[0].points().zip(pair[1].points()) {
                let along = |at: i32| {
                    [0, 1].map(|axis| a[axis] + f64::from(at) / 50.0 * (b[axis] - a[axis]))
                };
                assert!(
                    (0..=50).all(|at| start.window().contains(&along(at))),
                    "{kind}: {a:?} to {b:?}"
                );
            }
        }
        assert!(
            mean(trace.windows(2).flat_map(|pair| moves(&pair[0], &pair[1]))) > 5.0,
            "{kind}"
        );
    }
}

#[test]
fn waypoint_keeps_its_speed_and_gathers_in_the_middle() {
    let trace = trace(
        &layout("uniform", "-100..0", 20_000, 1),
        "waypoint:speed=0.5",
        2.0,
        500,
    );
    let strides: Vec<f64> = moves(&trace[499], &trace[500]).collect();
    assert!(strides.iter().all(|&stride| stride < 1.0 + 1e-9) && mean(strides) > 0.97);
    // On a line the density tends to 6x(1 − x) (Bettstetter, Resta and Santi 2003).
    let middle = mean(
        trace[500]
            .coords()
            .iter()
            .map(|x| f64::from((-75.0..-25.0).contains(x))),
    );
    assert!((middle - 0.6875).abs() < 0.012, "{middle}");
}

#[test]
fn a_cancelled_step_can_be_taken_again() {
    let start = layout("cluster:pull=0.6", "100x100", 60, 1);
    for kind in ["stable", "hold", "waypoint"] {
        let mut walk = Walk::new(&start, kind, 0.5, 1).unwrap();
        for _ in 0..3 {
            assert!(
                inhomog::with_progress(|_| false, || walk.step()).is_err(),
                "{kind}"
            );
            walk.step().unwrap();
        }
        assert_eq!(
            (walk.time(), walk.pattern().coords()),
            (1.5, trace(&start, kind, 0.5, 3)[3].coords())
        );
    }
}

#[test]
fn wrong_and_extreme_settings_give_errors_or_valid_steps() {
    let start = layout("uniform", "100x100", 20, 1);
    for (kind, interval, cause) in [
        ("hold", 0.0, "interval"),
        ("stable", f64::NAN, "interval"),
        ("hodl", 1.0, "nearest is hold"),
        ("stable:speed=1", 1.0, "speed"),
    ] {
        assert!(
            Walk::new(&start, kind, interval, 1)
                .unwrap_err()
                .to_string()
                .contains(cause),
            "{kind}"
        );
    }
    assert!(Walk::new(&layout("uniform", "100", 20, 1), "hold", 1.0, 1).is_err());
    for count in [1, 2, 20] {
        for kind in [
            "stable",
            "hold:speed=1e300",
            "hold:speed=1e-300",
            "hold:tolerance=1e-300",
            "waypoint:speed=1e300",
            "waypoint:speed=1e-300",
        ] {
            for interval in [1e-300, 1.0, 1e300] {
                for pattern in trace(&layout("uniform", "100x100", count, 1), kind, interval, 4) {
                    assert!(
                        pattern.count() == count
                            && pattern.points().all(|node| start.window().contains(node)),
                        "{kind}"
                    );
                }
            }
        }
    }
}
