//! Window text, model text, and the geometry of windows.

use inhomog::{Model, Pattern, Window, catalog};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::support::{assert_near, assert_says, generate, mean, try_generate, window};

const FRAME: &str = "polygon:0 0,0 10,10 10,10 0,0 0;2 2,6 2,6 6,2 6";

#[test]
fn windows_have_their_dimension_and_volume() {
    let cases = [
        ("1000x500", 2, 5e5),
        (" 5000 ", 1, 5e3),
        ("100 X 100 x 30", 3, 3e5),
        ("-5..5, 10..20", 2, 100.0),
        ("-5..5,10..20,0..30", 3, 3e3),
        ("Disc: radius = 2", 2, 4.0 * std::f64::consts::PI),
        ("polygon:0 0,100 0,100 80", 2, 4e3),
        (FRAME, 2, 84.0),
    ];
    for (text, dimension, volume) in cases {
        assert_eq!(
            (window(text).dimension(), window(text).volume()),
            (dimension, volume),
            "{text}"
        );
        assert_eq!(window(&window(text).to_string()), window(text));
    }
}

#[test]
fn a_polygon_holds_its_boundary_but_not_its_holes() {
    let frame = window(FRAME);
    for (point, inside, gap) in [
        ([1.0, 1.5], true, 1.0),
        ([3.0, 3.5], false, 1.0),
        ([2.0, 4.0], true, 0.0),
        ([10.0, 10.0], true, 0.0),
        ([13.0, 14.0], false, 5.0),
        ([7.0, 6.0], true, 1.0),
    ] {
        assert_eq!(
            (frame.contains(&point), frame.boundary_distance(&point)),
            (inside, gap),
            "{point:?}"
        );
    }
}

#[test]
fn a_polygon_of_many_vertices_acts_like_its_disc() {
    let ring = (0..50_000)
        .map(|step| libm::sincos(f64::from(step) * std::f64::consts::TAU / 5e4))
        .map(<[f64; 2]>::from)
        .collect();
    let polygon = Window::polygon(&[ring]).unwrap();
    let disc = window("disc:radius=1");
    for point in generate("uniform", "-1.2..1.2,-1.2..1.2", Some(300), 1).points() {
        assert_eq!(polygon.contains(point), disc.contains(point));
        assert_near(
            polygon.boundary_distance(point),
            disc.boundary_distance(point),
            1e-8,
        );
    }
}

#[test]
fn bad_windows_name_the_cause() {
    let cases = [
        ("", "empty"),
        ("0x10", "empty"),
        ("5..3", "from 5 to 3"),
        ("10xNaN", "NaN"),
        ("1e300x1", "1e60"),
        ("1x2x3x4", "3 dimensions"),
        ("10,5x3", "not a number"),
        ("0..5,7", "not a range"),
        ("1e12..1000000000001", "too short"),
        ("disk:radius=1", "nearest is disc"),
        ("disc:x=1", "radius is missing"),
        ("disc:r=1", "nearest is radius"),
        ("polygon:0 0,1 1", "3 distinct"),
        ("polygon:0 0,1 1,2 2", "itself"),
        ("polygon:0 0,1 1,1 0,0 1", "crosses or touches itself"),
        ("polygon:0 0,9 0,0 9;1 1,20 1,1 2", "crosses or touches"),
        (
            "polygon:0 0,9 0,0 9;20 20,21 20,20 21",
            "inside the outer ring",
        ),
        (
            "polygon:0 0,90 0,0 90;1 1,30 1,1 30;2 2,3 2,2 3",
            "outside the other holes",
        ),
        ("polygon:0,0,1,0,1,1", "not a vertex"),
    ];
    for (text, cause) in cases {
        assert_says(text.parse::<Window>(), &["window: ", cause]);
    }
    assert_says(
        format!("polygon:{}", "1 1,".repeat(200_000)).parse::<Window>(),
        &["vertices exceed the limit of 100000"],
    );
}

#[test]
fn bad_patterns_name_the_point() {
    assert_says(
        Pattern::new(&window("1x1"), vec![0.5, 0.5, 0.2, 1.5]),
        &["index 1", "(0.2, 1.5)", "outside"],
    );
    assert_says(
        Pattern::new(&window("1x1"), vec![0.5, f64::NAN]),
        &["the y of", "NaN"],
    );
    assert_says(Pattern::new(&window("1x1"), vec![0.5]), &["whole points"]);
    assert_eq!(
        Pattern::new(
            &window("polygon:0 0,0.3 0,0 0.7"),
            vec![0.3 * 0.9, 0.7 * 0.1]
        )
        .unwrap()
        .count(),
        1
    );
}

#[test]
fn an_estimated_window_is_unbiased() {
    let estimates = (0..3000).map(|seed| {
        Window::around(
            generate("uniform", "10..13,0..1", Some(8), seed).coords(),
            2,
        )
        .unwrap()
        .volume()
    });
    assert_near(mean(estimates), 3.0, 0.05);
    assert_eq!(
        Window::around(&[0.0, 5.0, 2.0, 5.0], 2).unwrap(),
        window("-2..4,4..6")
    );
    assert_says(
        Window::around(&[1.0, 1.0, 1.0, 1.0], 2),
        &["two distinct points"],
    );
}

#[test]
fn merging_keeps_the_first_of_close_nodes() {
    let pattern = Pattern::new(&window("10"), vec![3.0, 1.0, 3.0, 3.5, 4.0, 1.0]).unwrap();
    assert_eq!(pattern.merged(0.0).unwrap().coords(), [3.0, 1.0, 3.5, 4.0]);
    assert_eq!(pattern.merged(0.5).unwrap().coords(), [3.0, 1.0, 4.0]);
    assert_says(pattern.merged(-1.0), &["from 0 on"]);
}

#[test]
fn spaces_case_and_aliases_do_not_matter() {
    let model = |text: &str| text.parse::<Model>().unwrap();
    assert_eq!(
        model(" Thinning : Radius = 2.50 , K=6, passes=CONVERGE").to_string(),
        "thinning:k=6,radius=2.5,passes=converge"
    );
    assert_eq!(model("POISSON"), model("uniform"));
    assert_eq!(
        model("matern2").with("radius", 0.1).unwrap(),
        model("matern2:radius=1e-1")
    );
    assert_eq!(
        (
            model("cluster").number("clusters"),
            model("cluster").number("target")
        ),
        (Some(3.0), None)
    );
}

#[test]
fn bad_models_name_the_cause_and_a_remedy() {
    let cases: [(&str, &[&str]); 11] = [
        ("clustr", &["unknown model 'clustr'", "nearest is cluster"]),
        (
            "matern2:raduis=1",
            &["matern2: unknown parameter 'raduis'", "nearest is radius"],
        ),
        (
            "matern2:radius=NaN",
            &["radius must be a number above 0, not NaN"],
        ),
        ("matern2:radius=0,5", &["radius must be"]),
        ("matern2:radius=1,5", &["decimals with a point"]),
        ("matern2:radius=1,radius=2", &["twice"]),
        ("thinning:k=2.5", &["whole number"]),
        ("cluster:measure=gird", &["nearest is grid"]),
        ("cluster:target=1.5", &["from 0 to 1"]),
        (
            "uniform:intensity=50",
            &["about 200 nodes", "contradicts the count of 10"],
        ),
        ("cluster:start=any", &["start", "no effect"]),
    ];
    for (model, words) in cases {
        assert_says(try_generate(model, "2x2", Some(10), 1), words);
    }
    assert_says(
        try_generate("uniform", "2x2", None, 1),
        &["Give a count, or intensity"],
    );
    assert_says(
        try_generate("stable:edge=wrap", "disc:radius=1", Some(9), 1),
        &["needs a box"],
    );
    assert_eq!(
        generate("uniform:intensity=2.5", "2x2", Some(10), 1).count(),
        10
    );
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, cases: 2000, ..ProptestConfig::default() })]

    #[test]
    fn printed_models_parse_to_themselves(entry in 0..catalog().len(), numbers in prop::collection::vec(prop_oneof![any::<f64>(), 0.0..1.0, (0..99).prop_map(f64::from)], 12)) {
        let info = catalog()[entry];
        let start: Model = info.example().parse().unwrap();
        let model = info.parameters().iter().zip(numbers).fold(start, |model, (parameter, number)| model.with(parameter.name(), number).unwrap_or(model));
        prop_assert_eq!(model.to_string().parse::<Model>().unwrap(), model);
    }

    #[test]
    fn printed_windows_parse_to_themselves(text in "(polygon:|disc:radius=)?([-0-9]{1,2}(\\.\\.|\\.|e|x|,| |;|,x=)){0,12}[0-9]") {
        if let Ok(window) = text.parse::<Window>() {
            prop_assert_eq!(window.to_string().parse::<Window>().unwrap(), window);
        }
    }
}
