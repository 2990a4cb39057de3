//! The Count, Edge and Order rules, for every model in the catalog.

use inhomog::{ErrorKind, Window, catalog};

use crate::support::{assert_near, generate, mean, try_generate};

/// Each has an area, length or volume that suits the catalog's examples.
pub const WINDOWS: &[&str] = &[
    "1000x1000",
    "5000..7000,-300..200",
    "-90000..-10000",
    "400x500x450",
    "disc:x=-40,y=900,radius=564",
    "polygon:0 0,1300 0,1300 500,600 500,600 1200,0 1200;100 100,100 300,300 300,300 100",
];

#[test]
fn every_model_gives_the_count_inside_every_window() {
    for info in catalog() {
        for (window, edge) in WINDOWS
            .iter()
            .flat_map(|window| ["wrap", "plane", "border"].map(|edge| (window, edge)))
        {
            let model = info
                .example()
                .parse::<inhomog::Model>()
                .unwrap()
                .with_text("edge", edge)
                .unwrap()
                .to_string();
            // These examples suit only a plane.
            let model = match (info.name(), window.parse::<Window>().unwrap().dimension()) {
                ("poisson_hole", 3) => model.replace("radius=120", "radius=20"),
                ("inhomogeneous_poisson", 1) => model.replace("columns=3", "columns=9"),
                ("inhomogeneous_poisson", 3) => model + ",rows=1",
                _ => model,
            };
            for count in [0, 1, 2, 3, 60] {
                match try_generate(&model, window, Some(count), count as u64) {
                    Ok(layout) => assert!(
                        layout.count() == count
                            && layout.points().all(|point| layout.window().contains(point)),
                        "{model} in {window}"
                    ),
                    Err(error) => assert!(
                        error.kind() == ErrorKind::Unsupported
                            || (model.contains("target") && count < 60),
                        "{count} in {window}: {error}"
                    ),
                }
            }
        }
        for count in [0, 200] {
            assert_eq!(
                generate(info.example(), "1000x1000", Some(count), 1).count(),
                count
            );
        }
    }
}

#[test]
fn no_model_assumes_the_origin_or_orders_its_nodes_by_place() {
    const SEEDS: u64 = 150;
    for info in catalog()
        .iter()
        .filter(|info| info.name() != "inhomogeneous_poisson")
    {
        let layouts: Vec<_> = (0..SEEDS)
            .map(|seed| {
                generate(
                    info.example(),
                    "10000..11000,-21000..-20000",
                    Some(40),
                    seed,
                )
            })
            .collect();
        for (axis, center) in [10_500.0, -20_500.0].into_iter().enumerate() {
            let place = |layout: &inhomog::Pattern, node: usize| {
                (layout.coords()[2 * node + axis] - center) / 1000.0
            };
            assert_near(
                mean(
                    layouts
                        .iter()
                        .flat_map(|layout| (0..40).map(|node| place(layout, node))),
                ),
                0.0,
                0.06,
            );
            let gap = |a: usize, b: usize| {
                mean(layouts.iter().flat_map(|layout| {
                    (0..10)
                        .map(move |node| (place(layout, a + node) - place(layout, b + node)).abs())
                }))
            };
            assert!(
                (gap(0, 1) - gap(0, 30)).abs() < 0.04,
                "{}: neighbors in order are neighbors in space",
                info.name()
            );
        }
    }
}

#[test]
fn the_first_nodes_of_a_large_layout_are_a_fair_sample() {
    let layout = generate("matern2:radius=0.3,intensity=1", "700x500", None, 1);
    for nodes in [
        &layout.coords()[..8000],
        &layout.coords()[layout.coords().len() - 8000..],
    ] {
        let sample = inhomog::Pattern::new(layout.window(), nodes.to_vec()).unwrap();
        assert!(sample.measure(inhomog::Measure::WrapAround).unwrap() < 0.03);
        assert_near(
            mean(nodes.chunks(4).map(|pair| (pair[0] - pair[2]).abs())),
            700.0 / 3.0,
            12.0,
        );
    }
}

#[test]
fn a_quarter_of_uniform_nodes_lie_within_half_a_disc_radius() {
    for (model, count) in [("uniform", Some(100_000)), ("uniform:intensity=8000", None)] {
        let layout = generate(model, "disc:x=5,y=-3,radius=2", count, 1);
        assert_near(
            mean(
                layout
                    .points()
                    .map(|point| f64::from(layout.window().boundary_distance(point) > 1.0)),
            ),
            0.25,
            0.005,
        );
    }
}

#[test]
fn an_intensity_gives_a_poisson_count() {
    for edge in ["wrap", "plane", "border"] {
        let counts: Vec<_> = (0..4000)
            .map(|seed| {
                generate(
                    &format!("uniform:intensity=3,edge={edge}"),
                    "7..17,-4..6",
                    None,
                    seed,
                )
                .count() as f64
            })
            .collect();
        assert_near(mean(counts.clone()), 300.0, 1.0);
        assert_near(
            mean(counts.iter().map(|count| (count - 300.0) * (count - 300.0))),
            300.0,
            25.0,
        );
    }
}
