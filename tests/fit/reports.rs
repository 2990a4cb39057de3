//! What a report says, and the input that a fit refuses.

use std::cell::RefCell;
use std::rc::Rc;

use inhomog::fit::{self, Options};
use inhomog::{ErrorKind, Model, Pattern};

use crate::{draw, fit_of, options, sloping, value};

#[test]
fn the_papers_choice_names_poisson_when_it_fits_as_well() {
    let mut options = options(&["poisson", "ginibre", "thomas"], 39);
    options.set_text("choose", "contrast").unwrap();
    let report = fit::fit(&draw("uniform", "1x1", 120, 2), &options).unwrap();
    let contrasts: Vec<f64> = report
        .candidates
        .iter()
        .map(|candidate| candidate.contrast.unwrap())
        .collect();
    assert!(report.candidates.iter().all(|candidate| candidate.passed) && contrasts.is_sorted());
    assert_eq!(report.simpler()[0].name, "poisson");
    assert!(
        report.verdict().contains("as well: poisson"),
        "{}",
        report.verdict()
    );
}

#[test]
fn every_model_that_can_be_fitted_gives_text_of_the_fitted_density() {
    let sites = draw("uniform", "650000..653000,6860000..6862000", 60, 4);
    let wider = [
        "matern1",
        "ssi",
        "hard_core",
        "geyer",
        "lattice",
        "whittle_matern_dpp",
        "bessel_dpp",
        "gamma_dpp",
        "cauchy_cluster",
        "poisson_hole",
        "cluster",
        "shot_noise_cox",
        "alpha_stable_cox",
        "permanental",
        "gauss_poisson",
    ];
    let report = fit_of(&sites, &[&fit::DEFAULT_MODELS[..], &wider].concat(), 19);
    for candidate in &report.candidates {
        assert!(
            candidate.p_value.is_some(),
            "{}: {:?}",
            candidate.name,
            candidate.reason
        );
        let model: Model = candidate
            .model
            .as_ref()
            .unwrap()
            .to_string()
            .parse()
            .unwrap();
        assert_eq!(Some(&model), candidate.model.as_ref());
        let nodes: usize = (0..20)
            .map(|seed| {
                model
                    .generate(&"6000x4000".parse().unwrap(), None, seed)
                    .unwrap()
                    .count()
            })
            .sum();
        assert!(
            (nodes as f64 / 4800.0 - 1.0).abs() < 0.12,
            "{model}: {nodes}"
        );
        assert_eq!(
            (
                candidate.envelopes.len(),
                candidate.example.as_ref().unwrap().count()
            ),
            (4, 60)
        );
        for estimate in &candidate.parameters {
            let [low, high] = estimate.interval.unwrap();
            assert!(
                low <= estimate.value
                    && estimate.value <= high
                    && model.number(estimate.name) == Some(estimate.value)
            );
        }
    }
    assert!(
        report
            .warnings
            .iter()
            .any(|warning| warning.contains("only 60 sites"))
    );
}

#[test]
fn the_interval_of_a_poisson_intensity_is_that_of_its_count() {
    let report = fit_of(&draw("uniform", "10x10", 400, 1), &["poisson"], 199);
    let [low, high] = report.candidates[0].parameters[0].interval.unwrap();
    assert!(
        (low - 3.61).abs() < 0.1 && (high - 4.39).abs() < 0.1,
        "{low} to {high}"
    );
}

#[test]
fn a_given_parameter_is_held_and_a_missing_one_is_named() {
    let report = fit_of(
        &draw("uniform", "1x1", 100, 1),
        &["thomas:sigma=0.07", "thinning:k=3"],
        19,
    );
    let thomas = report.candidate("thomas").unwrap();
    assert_eq!(thomas.model.as_ref().unwrap().number("sigma"), Some(0.07));
    assert_eq!(
        thomas
            .parameters
            .iter()
            .map(|estimate| estimate.name)
            .collect::<Vec<_>>(),
        ["intensity", "mean_size"]
    );
    let thinning = report.candidate("thinning").unwrap();
    assert!(!thinning.passed && thinning.reason.as_ref().unwrap().contains("radius"));
}

#[test]
fn the_contrast_follows_the_statistic_the_range_and_both_exponents() {
    let sites = draw("ginibre:beta=0.7", "1x1", 150, 1);
    let mut options = options(&["poisson", "ginibre"], 19);
    options.statistic = "K:correction=translation".parse().unwrap();
    for (key, number) in [
        ("min_radius", 0.02),
        ("max_radius", 0.084),
        ("power", 0.5),
        ("norm", 3.0),
    ] {
        options.set(key, number).unwrap();
    }
    let report = fit::fit(&sites, &options).unwrap();
    let radii: Vec<f64> = (0..32)
        .map(|step| 0.021 + 0.002 * f64::from(step))
        .collect();
    let observed = sites.summary(&options.statistic, &radii).unwrap();
    // Formula (20) of Gontier et al. (2022).
    let contrast = |beta: f64| {
        let area = |radius: f64| std::f64::consts::PI * radius * radius;
        let k =
            |radius: f64| area(radius) + beta / 150.0 * libm::expm1(-150.0 * area(radius) / beta);
        radii
            .iter()
            .zip(&observed)
            .map(|(&radius, value)| libm::pow((value.sqrt() - k(radius).sqrt()).abs(), 3.0))
            .sum::<f64>()
            / 32.0
    };
    let beta = value(&report, "ginibre", "beta");
    for (name, beta) in [("poisson", 1e-15), ("ginibre", beta)] {
        assert!(
            (report.candidate(name).unwrap().contrast.unwrap() / contrast(beta) - 1.0).abs() < 1e-6
        );
    }
    assert!(contrast(beta) < contrast(beta - 0.003).min(contrast(beta + 0.003)));
}

#[test]
fn a_trend_is_announced_first_with_a_model_that_follows_it() {
    let report = fit_of(&sloping(300, 1), &["poisson"], 19);
    assert!(report.trend && report.warnings[0].contains("not stationary"));
    let model: Model = report.inhomogeneous.unwrap().to_string().parse().unwrap();
    let layout = model.generate(&"1x1".parse().unwrap(), None, 1).unwrap();
    let right = layout.points().filter(|node| node[0] > 0.5).count() as f64 / layout.count() as f64;
    assert!(
        (240..360).contains(&layout.count()) && (0.65..0.82).contains(&right),
        "{} nodes, {right}",
        layout.count()
    );
}

#[test]
fn the_seed_alone_decides_the_report() {
    let sites = draw("matern2:radius=0.1", "disc:x=3,y=4,radius=1", 90, 1);
    let run = |threads, seed| {
        inhomog::set_thread_limit(threads);
        let mut options = options(&["poisson", "ginibre", "matern2"], 39);
        options.seed = seed;
        format!("{:?}", fit::fit(&sites, &options).unwrap().candidates)
    };
    let first = run(1, 5);
    assert!(first == run(3, 5) && first != run(0, 6));
}

#[test]
fn progress_rises_and_cancelling_stops_the_fit() {
    let sites = draw("uniform", "1x1", 100, 1);
    let heard = Rc::new(RefCell::new(Vec::new()));
    let log = Rc::clone(&heard);
    let callback = move |share: f64| {
        log.borrow_mut().push(share);
        share < 0.12
    };
    let outcome = inhomog::with_progress(callback, || fit::fit(&sites, &Options::default()));
    assert_eq!(outcome.unwrap_err().kind(), ErrorKind::Cancelled);
    assert!(heard.borrow().is_sorted() && heard.borrow().last().unwrap() < &0.5);
}

#[test]
fn degenerate_sites_get_a_message_that_names_the_cause() {
    let of = |coords: Vec<f64>| Pattern::new(&"5000x5000".parse().unwrap(), coords).unwrap();
    let cases = [
        (of(Vec::new()), "holds no sites"),
        (draw("uniform", "1x1", 9, 1), "too few sites"),
        (
            of([10.0, 20.0, 400.0, 30.0, 90.0, 700.0].repeat(40)),
            "too few sites: 3",
        ),
        (of([7.0, 9.0].repeat(100)), "100 sites lie on one spot"),
        (
            of((0..100)
                .flat_map(|step| [f64::from(step) * 40.0, 9.0])
                .collect()),
            "on a line",
        ),
        (
            of((0..100)
                .flat_map(|step| [37.3, 21.7].map(|slope| (slope * f64::from(step)).round()))
                .collect()),
            "on a line",
        ),
        (draw("uniform", "1x1x1", 100, 1), "3D"),
        (draw("uniform", "1x1", fit::MAX_SITES + 1, 1), "limit"),
    ];
    for (sites, expected) in cases {
        let error = fit::fit(&sites, &Options::default())
            .unwrap_err()
            .to_string();
        assert!(error.contains(expected), "{error}");
    }
}

#[test]
fn awkward_sites_give_a_report() {
    let lattice = (0..100)
        .flat_map(|index| [index % 10, index / 10])
        .map(|cell| f64::from(cell) + 0.5);
    let corner = draw("uniform", "0.01x0.01", 40, 1).coords().to_vec();
    let in_square = |coords: Vec<f64>| Pattern::new(&"10x10".parse().unwrap(), coords).unwrap();
    let cases = [
        (in_square(lattice.collect()), false),
        (in_square(corner), false),
        (draw("uniform", "1x1", 10, 1), true),
        (draw("uniform", "100x1", 90, 1), true),
        (draw("uniform", "1e-40x1e-40", 90, 1), true),
        (draw("uniform", "1e40x1e40", 90, 1), true),
        (
            draw("uniform", "polygon:0 0,9 0,9 9,0 9;1 1,8 1,8 8,1 8", 90, 1),
            true,
        ),
    ];
    for (sites, passes) in cases {
        let report = fit_of(&sites, &["poisson", "ginibre", "thomas"], 39);
        assert_eq!(report.best().is_some(), passes, "{}", sites.window());
        assert!((0.0..=1.0).contains(&report.stationarity.p_value));
    }
}

#[test]
fn bad_options_are_named() {
    let sites = draw("uniform", "1x1", 100, 1);
    let cases = [
        ("simulations", 10.0, "1/11"),
        ("simulations", 2.5, "whole number"),
        ("level", f64::NAN, "level"),
        ("power", 0.0, "power"),
        ("min_radius", 1e300, "max_radius"),
        ("max_radius", 1e300, "undefined"),
        ("merge", 1e300, "one spot"),
        ("max_radios", 1.0, "max_radius"),
    ];
    for (key, number, expected) in cases {
        let mut options = Options::default();
        let error = options
            .set(key, number)
            .and_then(|()| fit::fit(&sites, &options))
            .unwrap_err()
            .to_string();
        assert!(error.contains(expected), "{key}={number}: {error}");
    }
}
