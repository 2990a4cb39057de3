use inhomog::Pattern;

use crate::{layout, mean, moves, trace};

/// Each coordinate's change, the short way around a torus of this side.
fn changes(from: &Pattern, to: &Pattern, side: f64) -> Vec<f64> {
    from.coords()
        .iter()
        .zip(to.coords())
        .map(|(a, b)| b - a - side * ((b - a) / side).round())
        .collect()
}

/// Haenggi gives 0.42. Rejection sampling with SciPy, of 4,900 nodes over 30 steps, gives 0.4241 ± 0.0005.
#[test]
fn the_mean_step_in_the_plane_is_0_42() {
    let trace = trace(
        &layout("stable", "100x100", 10_000, 1),
        "stable:edge=wrap",
        1.0,
        10,
    );
    let steps: Vec<f64> = trace
        .windows(2)
        .flat_map(|pair| changes(&pair[0], &pair[1], 100.0))
        .collect();
    let length = mean(
        steps
            .chunks(2)
            .map(|step| (step[0] * step[0] + step[1] * step[1]).sqrt()),
    );
    assert!((length - 0.4241).abs() < 0.0025, "{length}");
}

#[test]
fn steps_on_a_line_have_their_variance_and_correlations() {
    let sites = (0..20_000).map(|site| f64::from(site) + 0.5).collect();
    let trace = trace(
        &Pattern::new(&"20000".parse().unwrap(), sites).unwrap(),
        "stable:edge=wrap",
        1.0,
        120,
    );
    let steps: Vec<Vec<f64>> = trace[100..]
        .windows(2)
        .map(|pair| changes(&pair[0], &pair[1], 20_000.0))
        .collect();
    let variance = mean(steps.iter().flatten().map(|step| step * step));
    let in_time = mean(
        steps
            .windows(2)
            .flat_map(|pair| pair[0].iter().zip(&pair[1]).map(|(a, b)| a * b)),
    ) / variance;
    let between = mean(
        steps
            .iter()
            .flat_map(|step| step.windows(2).map(|pair| pair[0] * pair[1])),
    ) / variance;
    assert!((variance - 0.131).abs() < 0.003, "{variance}");
    assert!(
        (in_time + 0.29).abs() < 0.012 && (between + 0.17).abs() < 0.012,
        "{in_time}, {between}"
    );
}

#[test]
fn no_node_jumps_across_the_window() {
    for (window, spacing) in [
        ("1000..2000", 1.0),
        ("-20..20,0..25", 1.0),
        ("10x10x10", 1.0),
        ("disc:x=5,y=5,radius=18", 1.0),
    ] {
        let trace = trace(&layout("stable", window, 1000, 1), "stable", 1.0, 20);
        let steps: Vec<f64> = trace
            .windows(2)
            .flat_map(|pair| moves(&pair[0], &pair[1]))
            .collect();
        assert!(
            steps.iter().all(|&step| step > 0.0 && step < 3.5 * spacing),
            "{window}"
        );
        assert!(
            trace[20]
                .points()
                .all(|node| trace[0].window().contains(node))
        );
    }
}
