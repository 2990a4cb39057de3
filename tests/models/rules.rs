//! The Count, Edge and Order rules, for every model in the catalog.

use inhomog::{ErrorKind, Measure, Pattern, Window, catalog, with_progress};

use crate::support::*;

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
            let parsed = self::model(&model);
            for count in [0, 1, 2, 3, 60] {
                match parsed.generate(&self::window(window), Some(count), count as u64) {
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
fn the_first_nodes_are_a_fair_sample() {
    for info in catalog() {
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
    for info in catalog()
        .iter()
        .filter(|info| info.name() != "inhomogeneous_poisson")
    {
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

#[test]
fn the_first_nodes_of_a_large_layout_are_a_fair_sample() {
    let layout = generate("matern2:radius=0.3,intensity=1", "700x500", None, 1);
    let coords = layout.coords();
    for nodes in [&coords[..8000], &coords[coords.len() - 8000..]] {
        let sample = Pattern::new(layout.window(), nodes.to_vec()).unwrap();
        assert!(sample.measure(Measure::WrapAround).unwrap() < 0.03);
        let (gap, _) = mean(nodes.chunks(4).map(|pair| (pair[0] - pair[2]).abs()));
        assert!((gap - 700.0 / 3.0).abs() <= 12.0, "{gap}");
    }
}

#[test]
fn a_quarter_of_uniform_nodes_lie_within_half_a_disc_radius() {
    for (model, count) in [("uniform", Some(100_000)), ("uniform:intensity=8000", None)] {
        let layout = generate(model, "disc:x=5,y=-3,radius=2", count, 1);
        let is_inner = |point| f64::from(layout.window().boundary_distance(point) > 1.0);
        let (inner, _) = mean(layout.points().map(is_inner));
        assert!((inner - 0.25).abs() <= 0.005, "{model}: {inner}");
    }
}

#[test]
fn an_intensity_gives_a_poisson_count() {
    for edge in ["wrap", "plane", "border"] {
        let layouts = draws(
            &format!("uniform:intensity=3,edge={edge}"),
            "7..17,-4..6",
            None,
            4000,
        );
        let excess = || layouts.iter().map(|layout| layout.count() as f64 - 300.0);
        assert!(mean(excess()).0.abs() <= 1.0, "{edge}");
        assert!(
            (mean(excess().map(|x| x * x)).0 - 300.0).abs() <= 25.0,
            "{edge}"
        );
    }
}

#[test]
fn an_unused_parameter_is_refused_before_any_work() {
    let map = "weights=1/2,columns=2,bandwidth=5";
    let mut texts = vec![
        "thinning:k=3,radius=5,tolerance=0.1".to_owned(),
        "thinning:target=0.4,k=3".to_owned(),
        "cluster:pull=0.5,measure=star".to_owned(),
        "cluster:pull=0.5,target=0.5,start=any".to_owned(),
        format!("inhomogeneous_poisson:{map}"),
    ];
    for info in catalog().iter().filter(|info| info.follows_maps()) {
        let with_bandwidth = model(info.example()).with("bandwidth", 5.0).unwrap();
        texts.push(with_bandwidth.to_string());
    }
    for text in texts {
        // Any work would reach a point at which it is cancelled.
        let draw = || model(&text).generate(&window("1000x1000"), Some(1_000_000), 1);
        let error = with_progress(|_| false, draw).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidArgument, "{text}: {error}");
    }
}

#[test]
fn what_a_model_remembers_does_not_change_its_layouts() {
    for text in [
        "strauss:radius=55,gamma=0.2",
        "lattice:jitter=3",
        "ssi:radius=20,weights=1/3,columns=2",
    ] {
        let kept = model(text);
        for (place, count, seed) in [
            ("1000x1000", 200, 1),
            ("1000x1000", 200, 2),
            ("1000x1000", 150, 2),
            ("900x1200", 150, 2),
        ] {
            let again = kept.generate(&window(place), Some(count), seed).unwrap();
            assert_eq!(again, generate(text, place, Some(count), seed), "{text}");
        }
    }
}

#[test]
fn a_callers_generator_gives_the_seed() {
    use rand::{Rng, SeedableRng};
    let mut rng = rand::rngs::Xoshiro256PlusPlus::seed_from_u64(3);
    let seed = rng.clone().next_u64();
    let layout = model("stable").generate_with_rng(&window(PLANE), Some(30), &mut rng);
    assert_eq!(layout.unwrap(), generate("stable", PLANE, Some(30), seed));
}

#[test]
fn clusters_that_collapse_come_with_a_warning() {
    for (text, warns) in [
        ("cluster:target=0.99", true),
        ("cluster:pull=1", true),
        ("cluster:target=0.6", false),
    ] {
        let layout = generate(text, "1000x1000", Some(1000), 1);
        let is_collapse = |note: &inhomog::Note| {
            note.is_warning() && note.to_string().contains("coincide on 3 positions")
        };
        assert_eq!(layout.notes().iter().any(is_collapse), warns, "{text}");
    }
}
