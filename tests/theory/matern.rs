//! Matérn II's intensity.

use crate::{assert_mean, assert_near, cube, distance, poisson, quantity, value};

#[test]
fn the_intensity_agrees_with_simulation() {
    for (dimension, parents) in [(1, 9.0), (2, 40.0), (3, 100.0)] {
        // The order of the parents is random, and stands for their marks.
        let intensity = |seed| {
            let pattern = poisson(parents, &cube(0.65, dimension), seed);
            let points: Vec<_> = pattern.points().collect();
            let survives = |&index: &usize| {
                points[..index]
                    .iter()
                    .all(|earlier| distance(earlier, points[index]) > 0.15)
            };
            let inside = |&index: &usize| points[index].iter().all(|x| x.abs() < 0.5);
            (0..points.len()).filter(inside).filter(survives).count() as f64
        };
        let expected = value(&format!(
            "matern2_intensity:radius=0.15,parent_intensity={parents},dimension={dimension}"
        ));
        assert_mean((0..2000).map(intensity), expected);
    }
}

#[test]
fn the_inverses_undo_the_intensity() {
    assert_near(
        value("matern2_intensity:radius=0.05,parent_intensity=100"),
        69.3,
        0.05,
    );
    for dimension in 1..=3 {
        let intensity = value(&format!(
            "matern2_intensity:radius=0.03,parent_intensity=100,dimension={dimension}"
        ));
        let wanted = format!("intensity={intensity},dimension={dimension}");
        assert_near(
            value(&format!("matern2_parent_intensity:radius=0.03,{wanted}")),
            100.0,
            1e-9,
        );
        assert_near(
            value(&format!("matern2_radius:parent_intensity=100,{wanted}")),
            0.03,
            1e-12,
        );
    }
    let error = quantity("matern2_parent_intensity:radius=0.05,count=200,volume=1")
        .value()
        .unwrap_err();
    assert!(error.to_string().contains("below 127"), "{error}");
}
