use crate::support::*;

const KERNELS: [&str; 7] = [
    "ginibre:beta=1",
    "ginibre:beta=0.4",
    "gauss_dpp:alpha=0.1",
    "cauchy_dpp:alpha=0.1,nu=1",
    "whittle_matern_dpp:alpha=0.05,nu=1",
    "gamma_dpp:alpha=0.3,nu=4",
    "bessel_dpp:alpha=0.1,sigma=1",
];

#[test]
fn every_kernel_has_its_intensity_and_k_with_each_edge() {
    for kernel in KERNELS {
        for (edge, count) in [
            ("wrap", None),
            ("plane", None),
            ("wrap", Some(90)),
            ("plane", Some(90)),
        ] {
            let text = format!("{kernel},intensity=30,edge={edge}");
            // A fixed count lowers K by up to one part in the count.
            assert_follows_theory(
                &text,
                PLANE,
                count,
                150,
                &[0.05, 0.1, 0.2],
                if count.is_some() { 0.011 } else { 0.0 },
            );
        }
    }
}

#[test]
fn kernels_hold_on_a_line_and_in_space() {
    assert_follows_theory(
        "gauss_dpp:alpha=0.18,intensity=3",
        LINE,
        None,
        150,
        &[0.1, 0.3],
        0.0,
    );
    assert_follows_theory(
        "whittle_matern_dpp:alpha=0.15,nu=0.5,intensity=3,edge=plane",
        LINE,
        None,
        150,
        &[0.1, 0.3],
        0.0,
    );
    assert_follows_theory(
        "cauchy_dpp:alpha=0.27,nu=2,intensity=30,edge=wrap",
        SPACE,
        None,
        150,
        &[0.12, 0.25],
        0.0,
    );
    assert_follows_theory(
        "bessel_dpp:alpha=0.15,sigma=2,intensity=40,edge=plane",
        SPACE,
        None,
        60,
        &[0.12, 0.25],
        0.0,
    );
    assert!(refusal("ginibre", LINE, Some(10)).contains("2D only"));
}

#[test]
fn discs_polygons_and_narrow_boxes_are_evenly_filled() {
    for place in [DISC, HOLED, "0..20,0..0.05"] {
        for kernel in ["ginibre:beta=0.8", "gauss_dpp:alpha=0.1"] {
            let count = (25.0 * window(place).volume()).round();
            assert_even(
                &draws(&format!("{kernel},intensity=25"), place, None, 120),
                25.0,
                kernel,
            );
            assert_even(
                &draws(kernel, place, Some(count as usize), 120),
                count / window(place).volume(),
                kernel,
            );
        }
    }
}

#[test]
fn empty_space_and_nearest_neighbors_follow_the_determinants() {
    for kernel in [
        "ginibre:beta=0.7",
        "gauss_dpp:alpha=0.1",
        "cauchy_dpp:alpha=0.1,nu=1",
        "gauss_dpp:alpha=0.004",
    ] {
        crate::theory::assert_voids(
            &format!("{kernel},intensity=30,edge=wrap"),
            PLANE,
            200,
            &[0.08, 0.15],
        );
    }
}

#[test]
fn draws_of_no_or_one_node_do_not_fail() {
    let patterns = draws("gauss_dpp:intensity=8.5,alpha=0.1", "1x1", None, 10_000);
    assert_near(
        mean(patterns.iter().map(|pattern| pattern.count() as f64)),
        8.5,
        0.0,
        "the count",
    );
    assert!(patterns.iter().any(|pattern| pattern.count() <= 1));
}

#[test]
fn large_draws_keep_their_repulsion_to_the_last_node() {
    for (text, count) in [
        ("gauss_dpp:alpha=0.028", 400),
        ("bessel_dpp:alpha=0.0126,sigma=0", 2000),
        ("ginibre", 1500),
    ] {
        let pattern = generate(text, "1x1", Some(count), 1);
        let r = 0.45 / (count as f64).sqrt();
        let k = model(text)
            .with("intensity", count as f64)
            .unwrap()
            .theoretical_summary("K", 2, &[r])
            .unwrap()[0];
        let expected = k * (count * count) as f64;
        assert_near(
            (pairs(&pattern, true, r), (2.0 * expected).sqrt()),
            expected,
            0.0,
            text,
        );
        assert_eq!(pattern.merged(1e-9).unwrap().count(), count);
    }
}

#[test]
fn weak_kernels_are_poisson() {
    for text in [
        "ginibre:beta=1e-300",
        "ginibre:beta=1e-4",
        "gauss_dpp:alpha=1e-300",
        "whittle_matern_dpp:alpha=1e-4,nu=0.05",
    ] {
        let patterns = draws(&format!("{text},intensity=20"), PLANE, None, 100);
        assert_even(&patterns, 20.0, text);
        assert_near(
            mean(patterns.iter().map(|pattern| pairs(pattern, true, 0.1))),
            1200.0 * 0.031_416,
            0.0,
            text,
        );
    }
}

#[test]
fn the_error_gives_the_existence_bound() {
    // The bounds of spatstat's dppparbounds at intensity 100.
    for (kernel, bound) in [
        ("gauss_dpp:", "0.056418"),
        ("cauchy_dpp:nu=2,", "0.079788"),
        ("whittle_matern_dpp:nu=2,", "0.019947"),
        ("gamma_dpp:nu=4,", "0.16685"),
        ("bessel_dpp:sigma=1,", "0.056418"),
    ] {
        let message = refusal(&format!("{kernel}alpha=1"), "1x1", Some(100));
        assert!(message.contains(bound), "{message}");
        assert_eq!(
            generate(&format!("{kernel}alpha={bound}"), "1x1", Some(100), 1).count(),
            100
        );
    }
    assert!(refusal("ginibre", "1x1", Some(10_001)).contains("limit of 10000"));
}
