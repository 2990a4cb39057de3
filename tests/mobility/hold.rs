use inhomog::{Measure, Pattern};

use crate::{layout, mean, moves, trace};

fn strayed(trace: &[Pattern], measure: Measure) -> f64 {
    let first = trace[0].measure(measure).unwrap();
    trace
        .iter()
        .map(|pattern| (pattern.measure(measure).unwrap() - first).abs())
        .fold(0.0, f64::max)
}

/// Each node's greatest distance from its start.
fn farthest(trace: &[Pattern]) -> Vec<f64> {
    let mut farthest = vec![0.0; trace[0].count()];
    for later in trace {
        for (most, way) in farthest.iter_mut().zip(moves(&trace[0], later)) {
            *most = way.max(*most);
        }
    }
    farthest
}

#[test]
fn nodes_travel_at_their_speed_while_the_inhomogeneity_holds() {
    for (model, count, interval) in [
        ("cluster:target=0.6", 100, 2.0),
        ("cluster:target=0.8", 50, 2.0),
        ("cluster:target=0.4,clusters=6", 300, 5.0),
        ("cluster:target=0.6", 100, 10.0),
        ("thomas:mean_size=20,sigma=30", 100, 2.0),
        ("uniform", 100, 2.0),
        ("stable", 30, 2.0),
    ] {
        for seed in 0..3 {
            let steps = (2000.0 / interval) as usize;
            let trace = trace(
                &layout(model, "2000..3000,-1000..0", count, seed),
                "hold:speed=2.5",
                interval,
                steps,
            );
            let speeds: Vec<f64> = trace
                .windows(2)
                .flat_map(|pair| moves(&pair[0], &pair[1]))
                .map(|way| way / interval)
                .collect();
            let strayed = strayed(&trace, Measure::default());
            let away = mean(farthest(&trace));
            println!(
                "{model}, {count} nodes, interval {interval}: strays {strayed:.3}, speed {:.3}, gets {away:.0} away",
                mean(speeds.clone())
            );
            assert!(
                strayed <= 0.03
                    && speeds.iter().all(|&speed| speed < 2.5 + 1e-9)
                    && mean(speeds) > 2.4,
                "{model}"
            );
            assert!(away > 200.0, "{model}");
        }
    }
}

#[test]
fn another_measure_and_tolerance_hold_too() {
    let start = layout("cluster:pull=0.6", "2000x500", 60, 1);
    for (name, tolerance) in [("grid", 0.05), ("ripley", 0.01), ("centered", 0.005)] {
        let trace = trace(
            &start,
            &format!("hold:speed=5,measure={name},tolerance={tolerance}"),
            1.0,
            300,
        );
        assert!(
            strayed(&trace, name.parse().unwrap()) <= tolerance,
            "{name}"
        );
        assert!(
            mean(trace.windows(2).flat_map(|pair| moves(&pair[0], &pair[1]))) > 4.5,
            "{name}"
        );
    }
}

#[test]
fn random_waypoint_loses_the_layout_that_hold_keeps() {
    let start = layout("cluster:target=0.7", "1000x1000", 100, 1);
    let [held, lost] =
        ["hold:speed=2.5", "waypoint:speed=2.5"].map(|kind| trace(&start, kind, 2.0, 300));
    for step in [0, 15, 30, 60, 150, 300] {
        let [held, lost] =
            [&held, &lost].map(|trace| trace[step].measure(Measure::default()).unwrap());
        println!("after {} s: hold {held:.2}, waypoint {lost:.2}", 2 * step);
    }
    assert!(
        strayed(&held, Measure::default()) <= 0.03
            && lost[300].measure(Measure::default()).unwrap() < 0.45
    );
}

#[test]
fn the_inhomogeneity_holds_in_discs_and_polygons_too() {
    for window in [
        "disc:x=650000,y=0,radius=560",
        "polygon:0 0,1200 0,1200 500,550 600,500 1200,0 1100;150 150,400 200,250 400",
        "polygon:0 0,900 50,800 900,100 800;polygon:1000 0,1500 100,1200 700",
    ] {
        for (seed, model) in (0..).zip(["cluster:target=0.6", "cluster:target=0.8", "uniform"]) {
            let trace = trace(
                &layout(model, window, 100, seed),
                "hold:speed=2.5",
                2.0,
                1000,
            );
            let strides = || trace.windows(2).flat_map(|pair| moves(&pair[0], &pair[1]));
            let what = format!("{model} in {window}");
            let is_inside =
                |nodes: &Pattern| nodes.points().all(|node| nodes.window().contains(node));
            assert!(trace.iter().all(is_inside), "{what}");
            assert!(strayed(&trace, Measure::default()) <= 0.03, "{what}");
            assert!(strides().all(|stride| stride < 5.0 + 1e-9), "{what}");
            assert!(mean(strides()) > 4.8, "{what}: {}", mean(strides()));
            assert!(
                mean(farthest(&trace)) > 150.0,
                "{what}: {}",
                mean(farthest(&trace))
            );
        }
    }
}
