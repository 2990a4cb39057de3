//! The measures and targets in discs and polygons.

use inhomog::{Measure, Pattern};

use crate::support::{assert_near, generate, mean, window};

const SHAPES: [&str; 4] = [
    "disc:x=650000,y=6860000,radius=500",
    "polygon:0 0,900 800,850 1000,-50 100",
    "polygon:0 0,1200 0,1200 500,550 600,500 1200,0 1100;150 150,400 200,250 400",
    "polygon:0 0,900 0,900 600,0 600;100 100,800 100,400 500;polygon:300 200,500 200,400 400;\
     polygon:200 800,700 900,100 1300",
];

fn values(model: &str, window: &str, measure: Measure, seeds: std::ops::Range<u64>) -> Vec<f64> {
    let value = |seed| {
        generate(model, window, Some(60), seed)
            .measure(measure)
            .unwrap()
    };
    seeds.map(value).collect()
}

#[test]
fn uniform_nodes_score_alike_in_every_window() {
    for &measure in Measure::ALL {
        let in_box = values("uniform", "1000x500", measure, 1000..1400);
        let expected = mean(in_box.iter().copied());
        let variance = mean(
            in_box
                .iter()
                .map(|value| (value - expected) * (value - expected)),
        );
        let standard_error = (2.0 * variance / 400.0).sqrt();
        for shape in SHAPES {
            let found = mean(values("uniform", shape, measure, 0..400));
            assert_near(found, expected, 3.5 * standard_error);
        }
    }
}

#[test]
fn clustered_nodes_score_high_in_every_window() {
    const MODEL: &str = "cluster:clusters=2,pull=0.9";
    for &measure in Measure::ALL {
        let in_box = mean(values(MODEL, "1000x500", measure, 0..60));
        let uniform = mean(values("uniform", "1000x500", measure, 0..60));
        for shape in SHAPES {
            let found = mean(values(MODEL, shape, measure, 0..60));
            assert!(
                found > 2.0 * uniform && found > 0.7 * in_box,
                "{measure} in {shape}: {found} {in_box} {uniform}"
            );
        }
    }
}

#[test]
fn the_map_is_the_documented_one() {
    // A rectangle; a quarter of a triangle's area above half its height; two squares side by side.
    for (shape, coords, in_square) in [
        (
            "polygon:0 0,4 0,4 2,0 2",
            [1.0, 0.5, 3.0, 2.0],
            [0.25, 0.25, 0.75, 1.0],
        ),
        (
            "polygon:0 0,2 0,0 2",
            [0.25, 1.0, 1.5, 0.0],
            [0.25, 0.75, 0.75, 0.0],
        ),
        (
            "polygon:0 0,1 0,1 1,0 1;polygon:5 0,6 0,6 1,5 1",
            [0.5, 0.5, 5.25, 0.125],
            [0.25, 0.5, 0.625, 0.125],
        ),
        ("disc:radius=2", [1.0, 0.0, 0.0, 2.0], [0.75, 0.5, 0.5, 1.0]),
    ] {
        let nodes = Pattern::new(&window(shape), coords.to_vec()).unwrap();
        let mapped = Pattern::new(&window("1x1"), in_square.to_vec()).unwrap();
        for &measure in Measure::ALL {
            assert_near(
                nodes.measure(measure).unwrap(),
                mapped.measure(measure).unwrap(),
                1e-12,
            );
        }
    }
}

#[test]
fn targets_are_met_in_every_window() {
    let assert_meets = |model: &str, shape: &str, measure: Measure, target: f64, count: usize| {
        let text = format!("{model}target={target},measure={measure}");
        let nodes = generate(&text, shape, Some(count), 3);
        assert!(nodes.points().all(|node| nodes.window().contains(node)));
        assert_near(nodes.measure(measure).unwrap(), target, 0.01);
    };
    for shape in SHAPES {
        for &measure in Measure::ALL {
            for target in [0.3, 0.6, 0.95] {
                assert_meets("cluster:", shape, measure, target, 100);
            }
        }
        assert_meets("cluster:", shape, Measure::default(), 0.6, 20_000);
        assert_meets("cluster:pull=0.7,", shape, Measure::default(), 0.6, 100);
        assert_meets("cluster:start=any,", shape, Measure::WrapAround, 0.02, 100);
        assert_meets("thinning:", shape, Measure::default(), 0.5, 100);
    }
}
