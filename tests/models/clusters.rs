use inhomog::Pattern;

use crate::support::*;

const MODELS: [&str; 11] = [
    "thomas:mean_size=6,sigma=0.04",
    "thomas:mean_size=0.7,sigma=0.02",
    "matern_cluster:mean_size=6,radius=0.1",
    "cauchy_cluster:mean_size=6,scale=0.03",
    "gauss_poisson:distance=0.04,pair_probability=0.6",
    "shot_noise_cox:mean_size=6,sigma=0.04,index=0.3",
    "alpha_stable_cox:alpha=0.5,max_size=18,sigma=0.04",
    "lgcp:variance=0.8,scale=0.1",
    "lgcp:variance=0.6,scale=0.15,covariance=gaussian",
    "permanental:scale=0.15,fields=3",
    "poisson_hole:radius=0.1,hole_intensity=25",
];

#[test]
fn every_model_has_its_intensity_and_k_on_the_plane_and_the_torus() {
    for text in MODELS {
        for edge in ["plane", "wrap"] {
            assert_follows_theory(
                &format!("{text},intensity=80,edge={edge}"),
                PLANE,
                None,
                400,
                &[0.03, 0.06, 0.15],
                0.01,
            );
        }
    }
}

#[test]
fn every_model_holds_on_a_line_and_in_space() {
    for text in MODELS {
        let text = text.replace("hole_intensity=25", "hole_intensity=4");
        assert_follows_theory(
            &format!("{text},intensity=10"),
            LINE,
            None,
            200,
            &[0.05, 0.15],
            0.01,
        );
        let text = text
            .replace("hole_intensity=4", "hole_intensity=200")
            .replace("scale=0.1", "scale=0.2");
        let runs = if text.contains("scale=0.2") { 60 } else { 150 };
        let text = text
            .replace("variance=0.", "variance=1.0")
            .replace("fields=3", "fields=1");
        assert_follows_theory(
            &format!("{text},intensity=200"),
            SPACE,
            None,
            runs * 2,
            &[0.06, 0.15],
            0.02,
        );
    }
}

#[test]
fn a_count_keeps_the_clusters() {
    for text in MODELS {
        assert_follows_theory(
            &format!("{text},intensity=100"),
            PLANE,
            Some(300),
            150,
            &[0.03, 0.1],
            0.04,
        );
    }
}

#[test]
fn no_model_thins_out_in_a_disc_or_a_polygon() {
    for text in MODELS {
        for place in [DISC, HOLED] {
            assert_even(
                &draws(&format!("{text},intensity=60"), place, None, 200),
                60.0,
                text,
            );
        }
    }
}

#[test]
fn a_border_keeps_the_mean_count() {
    for text in &MODELS[..7] {
        let patterns = draws(&format!("{text},intensity=60,edge=border"), DISC, None, 300);
        assert_near(
            mean(patterns.iter().map(|pattern| pattern.count() as f64)),
            60.0 * window(DISC).volume(),
            0.0,
            text,
        );
    }
}

#[test]
fn wide_and_crowded_clusters_have_their_k() {
    for text in [
        "thomas:mean_size=400,sigma=1",
        "matern_cluster:mean_size=300,radius=1.1",
        "cauchy_cluster:mean_size=500,scale=1",
        "thomas:mean_size=500,sigma=0.9",
    ] {
        assert_follows_theory(
            &format!("{text},intensity=130"),
            "10..10.6,-20.3..-20",
            None,
            6000,
            &[0.1, 0.25],
            0.0,
        );
    }
    assert_follows_theory(
        "thomas:mean_size=2000,sigma=20,intensity=60",
        "-1.5..-1",
        None,
        6000,
        &[0.2],
        0.0,
    );
    assert_follows_theory(
        "matern_cluster:mean_size=600,radius=1,intensity=260",
        "0.5x0.4x0.5",
        None,
        3000,
        &[0.2],
        0.0,
    );
}

#[test]
fn scales_far_above_the_window_cost_nothing() {
    for scale in ["1e3", "1e6", "1e300"] {
        for text in [
            "thomas:mean_size=50,sigma=",
            "matern_cluster:mean_size=50,radius=",
            "cauchy_cluster:mean_size=50,scale=",
            "shot_noise_cox:mean_size=50,sigma=",
            "gauss_poisson:pair_probability=1,distance=",
            "lgcp:variance=0.1,scale=",
        ] {
            assert_even(
                &draws(&format!("{text}{scale},intensity=50"), PLANE, None, 100),
                50.0,
                text,
            );
        }
    }
}

#[test]
fn windows_are_views_of_one_pattern() {
    let sorted = |patterns: &[Pattern]| {
        let mut points: Vec<Vec<f64>> = patterns
            .iter()
            .flat_map(|pattern| pattern.points().map(<[f64]>::to_vec))
            .collect();
        points.sort_by(|a, b| a.partial_cmp(b).unwrap());
        points
    };
    for text in [
        "thomas:mean_size=20,sigma=0.02",
        "thomas:mean_size=0.5,sigma=0.05",
        "thomas:mean_size=20,sigma=0.4",
        "thomas:mean_size=20,sigma=5000",
        "matern_cluster:mean_size=20,radius=0.05",
        "matern_cluster:mean_size=2000,radius=0.7",
        "poisson_hole:radius=0.1,hole_intensity=20",
        "poisson_hole:radius=0.003,hole_intensity=30000",
    ] {
        let view = |place| generate(&format!("{text},intensity=5000,edge=plane"), place, None, 7);
        let whole = view("-2..3,1000..1003");
        let tiles = [
            "-2..0.3,1000..1001.1",
            "0.3..3,1000..1001.1",
            "-2..3,1001.1..1003",
        ]
        .map(view);
        assert!(
            whole.count() > 50_000 && sorted(&tiles) == sorted(std::slice::from_ref(&whole)),
            "{text}"
        );
        let disc = view("disc:x=1,y=1001,radius=0.8");
        let within = whole
            .points()
            .filter(|point| disc.window().contains(point))
            .flatten()
            .copied()
            .collect();
        assert!(
            sorted(&[Pattern::new(disc.window(), within).unwrap()]) == sorted(&[disc]),
            "{text}"
        );
    }
}

#[test]
fn lgcp_is_correlated_alike_along_both_axes() {
    let lopsided = |pattern: &Pattern| {
        let mut difference = 0.0;
        let mut all = 0.0;
        close_pairs(pattern, false, 0.15, |[x, y, _], _| {
            let weight = 4.0 / ((4.0 - x) * (1.0 - y));
            difference += weight * (x - y).signum();
            all += weight;
        });
        difference / all
    };
    let (lean, error) = mean(
        draws(
            "lgcp:variance=1.5,scale=0.08,intensity=150",
            "4x1",
            None,
            200,
        )
        .iter()
        .map(lopsided),
    );
    assert!(
        lean.abs() < 4.0 * error && error < 0.004,
        "{lean} ± {error}"
    );
}

#[test]
fn empty_space_and_nearest_neighbors_follow_theory() {
    for text in [
        "thomas:mean_size=6,sigma=0.04",
        "matern_cluster:mean_size=6,radius=0.1",
    ] {
        for (place, intensity) in [(PLANE, 60), (LINE, 6), (SPACE, 100)] {
            crate::theory::assert_voids(
                &format!("{text},intensity={intensity},edge=wrap"),
                place,
                150,
                &[0.03, 0.15],
            );
        }
    }
}
