use std::f64::consts::PI;

use inhomog::{Model, Pattern};

use crate::support::*;

fn share(pattern: &Pattern, within: impl Fn(&[f64]) -> bool) -> (f64, f64) {
    mean(pattern.points().map(|point| f64::from(within(point))))
}

#[test]
fn lattices_have_their_intensity_and_k() {
    for (text, place, intensity) in [
        ("shape=square", PLANE, 70),
        ("shape=hexagonal", PLANE, 70),
        ("shape=hexagonal,jitter=0.025", PLANE, 70),
        ("jitter=0.03", LINE, 8),
        ("jitter=0.02", SPACE, 300),
    ] {
        assert_follows_theory(
            &format!("lattice:{text},intensity={intensity}"),
            place,
            None,
            300,
            &[0.08, 0.16, 0.27],
            0.0,
        );
    }
    for edge in ["wrap", "border"] {
        assert_even(
            &draws(
                &format!("lattice:shape=hexagonal,intensity=70,edge={edge}"),
                PLANE,
                None,
                400,
            ),
            70.0,
            edge,
        );
    }
    assert_even(
        &draws("lattice:intensity=70,jitter=5", DISC, None, 100),
        70.0,
        "wide jitter",
    );
    assert!(refusal("lattice:shape=hexagonal", SPACE, Some(10)).contains("2D only"));
}

#[test]
fn a_lattice_with_a_count_is_even_up_to_the_rim() {
    for (text, place, count) in [
        ("lattice", "1000x1000", 50),
        ("lattice", "1000x1000", 200),
        ("lattice:edge=border", "1000x700", 37),
        ("lattice:shape=hexagonal,jitter=8", "1000x1000", 60),
        ("lattice:jitter=20", "1000x1000", 100),
        ("lattice:jitter=3", "1000x10", 50),
        ("lattice", "5x4x3", 100),
        ("lattice:shape=hexagonal", DISC, 20),
        ("lattice", HOLED, 50),
    ] {
        let intensity = count as f64 / window(place).volume();
        let what = format!("{count} of {text} in {place}");
        assert_even(&draws(text, place, Some(count), 4000), intensity, &what);
    }
}

#[test]
fn a_count_leaves_a_lattice_with_few_vacancies() {
    for edge in ["plane", "wrap", "border"] {
        let full = generate(
            &format!("lattice:edge={edge}"),
            "-5..5,10..20",
            Some(100),
            3,
        );
        assert_eq!(
            (pairs(&full, true, 0.999), pairs(&full, true, 1.001)),
            (0.0, 400.0)
        );
        for (place, count) in [
            (PLANE, 97),
            (PLANE, 1000),
            ("1000x1", 50),
            (SPACE, 2000),
            (LINE, 7),
        ] {
            let pattern = generate(&format!("lattice:edge={edge}"), place, Some(count), 3);
            assert!(
                pattern.parameter("vacancies").unwrap() <= 0.2 * count as f64,
                "{count} in {place} with {edge}"
            );
            assert_eq!(
                pairs(&pattern, false, 0.7 * pattern.parameter("spacing").unwrap()),
                0.0
            );
        }
    }
    let honeycomb = generate("lattice:shape=hexagonal", DISC, Some(500), 1);
    let spacing = honeycomb.parameter("spacing").unwrap();
    let neighbors = |node: &[f64]| {
        honeycomb
            .points()
            .filter(|other| (distance(node, other) / spacing - 1.0).abs() < 1e-9)
            .count()
    };
    assert_eq!(honeycomb.points().map(neighbors).max(), Some(6));
}

#[test]
fn weights_run_row_by_row_from_the_lowest_y() {
    let map = Model::from_weights(&[1.0, 0.0, 3.0, 2.0, 4.0, 0.0], &[3, 2]).unwrap();
    assert_eq!(model(&map.to_string()), map);
    let pattern = map.generate(&window(PLANE), Some(50_000), 1).unwrap();
    for (cell, weight) in [1.0, 0.0, 3.0, 2.0, 4.0, 0.0].into_iter().enumerate() {
        let within = |point: &[f64]| {
            (point[0] - 10.0) as usize + 3 * (2.0 * (point[1] - 20.0)) as usize == cell
        };
        assert_near(
            share(&pattern, within),
            weight / 10.0,
            0.0,
            "a cell's share",
        );
    }
    let cube = generate(
        "inhomogeneous_poisson:weights=0/0/0/0/0/1/0/0,columns=2,rows=2",
        "2x2x2",
        Some(100),
        1,
    );
    assert!(
        cube.points()
            .all(|point| point[0] >= 1.0 && point[1] <= 1.0 && point[2] >= 1.0)
    );
    let counts = draws(
        "inhomogeneous_poisson:weights=1/3,columns=2,intensity=50",
        HOLED,
        None,
        300,
    );
    assert_near(
        mean(counts.iter().map(|pattern| pattern.count() as f64)),
        142.0,
        0.0,
        "the count",
    );
    assert_near(
        mean(
            counts
                .iter()
                .map(|pattern| share(pattern, |point| point[0] > 5.0).0),
        ),
        3.0 / 4.84,
        0.0,
        "the right half",
    );
}

#[test]
fn bad_maps_are_refused() {
    for (settings, place, cause) in [
        ("weights=1/2/3,columns=2", PLANE, "do not fill"),
        ("weights=1/-2,columns=2", PLANE, "negative"),
        ("weights=0/0,columns=2", PLANE, "zero"),
        (
            "weights=0/0/0/0/0/0/0/0/1,columns=3",
            "polygon:0 0,1 0,0 1",
            "zero",
        ),
        ("weights=1/2", PLANE, "columns is missing"),
        ("sites=1/1,bandwidth=1", PLANE, "outside the window"),
        ("max_density=1", PLANE, "text cannot hold"),
    ] {
        let message = refusal(
            &format!("inhomogeneous_poisson:{settings}"),
            place,
            Some(10),
        );
        assert!(message.contains(cause), "{message}");
    }
    assert!(Model::from_weights(&[1.0; 5], &[2, 2]).is_err());
}

#[test]
fn a_function_is_a_shape_or_the_intensity_itself() {
    let ramp = Model::from_density(|point| 100.0 * (point[0] - 10.0), 300.0).unwrap();
    let pattern = ramp.generate(&window(PLANE), Some(20_000), 1).unwrap();
    assert_near(
        share(&pattern, |point| point[0] < 11.5),
        0.25,
        0.0,
        "the left half",
    );
    let counts =
        (0..200).map(|seed| ramp.generate(&window(PLANE), None, seed).unwrap().count() as f64);
    assert_near(mean(counts), 450.0, 0.0, "the count");
    for (value, cause) in [
        (2.0, "from 0 to max_density"),
        (f64::NAN, "NaN"),
        (0.0, "zero"),
    ] {
        let error = Model::from_density(move |_| value, 1.0)
            .unwrap()
            .generate(&window(PLANE), Some(5), 1)
            .unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn a_site_in_a_corner_keeps_its_weight() {
    let sites = Pattern::new(&window(PLANE), vec![10.0, 20.0, 12.0, 20.5]).unwrap();
    let estimate = Model::from_kernel_estimate(&sites, Some(0.1)).unwrap();
    assert_eq!(model(&estimate.to_string()), estimate);
    let pattern = estimate.generate(sites.window(), Some(40_000), 1).unwrap();
    for site in sites.points() {
        assert_near(
            share(&pattern, |point| distance(point, site) < 0.1),
            0.5 * (1.0 - libm::exp(-0.5)),
            0.0,
            "within a bandwidth",
        );
    }
    assert!(
        Model::from_kernel_estimate(&sites, None)
            .unwrap()
            .number("bandwidth")
            .unwrap()
            > 0.1
    );
}

#[test]
fn superposing_appends_and_thinning_keeps_a_share() {
    let a = generate("uniform", PLANE, Some(20_000), 1);
    let b = generate("uniform", PLANE, Some(5), 2);
    assert_eq!(
        a.superposed(&b).unwrap().coords(),
        [a.coords(), b.coords()].concat()
    );
    assert!(
        a.superposed(&generate("uniform", DISC, Some(5), 2))
            .is_err()
    );
    let few = a.thinned(0.3, 1).unwrap();
    let more = a.thinned(0.5, 1).unwrap();
    assert_near((few.count() as f64, 65.0), 6000.0, 0.0, "the nodes kept");
    assert_near(
        share(&few, |point| point[0] < 11.0),
        1.0 / 3.0,
        0.0,
        "the left third",
    );
    let mut superset = more.points();
    assert!(
        few.points()
            .all(|point| superset.any(|other| other == point))
    );
    assert_eq!(
        (
            a.thinned(0.0, 1).unwrap().count(),
            a.thinned(1.0, 1).unwrap().count()
        ),
        (0, 20_000)
    );
    assert!(a.thinned(f64::NAN, 1).is_err());
}

#[test]
fn users_lie_around_their_own_station() {
    let stations = Pattern::new(&window(PLANE), vec![10.0, 20.0, 11.5, 20.5, 12.5, 21.0]).unwrap();
    for (placement, r, inside, range) in [
        ("disc:radius=0.4", 0.2, 0.25, 0.0..0.4),
        ("ring:inner_radius=0.1,radius=0.4", 0.2, 0.2, 0.1..0.4),
        (
            "ring:inner_radius=0.3,radius=0.4",
            0.35,
            0.0325 / 0.07,
            0.3..0.4,
        ),
        ("gaussian:sigma=0.08", 0.08, 1.0 - libm::exp(-0.5), 0.0..1.0),
    ] {
        let (users, owners) = stations.place_users(placement, 5000, 1).unwrap();
        let lengths: Vec<f64> = users
            .points()
            .zip(&owners)
            .map(|(user, &owner)| distance(user, &stations.coords()[2 * owner..][..2]))
            .collect();
        assert!(
            lengths.iter().all(|length| range.contains(length))
                && users.points().all(|user| users.window().contains(user))
        );
        assert_near(
            mean(lengths.iter().map(|&length| f64::from(length < r))),
            inside,
            0.0,
            placement,
        );
        assert_eq!(owners.iter().filter(|&&owner| owner == 1).count(), 5000);
        assert!(!owners[..30].is_sorted());
    }
    let (wrapped, _) = stations
        .place_users("disc:radius=0.2,edge=wrap", 5000, 1)
        .unwrap();
    assert_near(
        share(&wrapped, |user| user[0] > 12.79),
        0.5 / 3.0,
        0.0,
        "beyond the corner",
    );
    assert!(
        stations
            .place_users("ring:inner_radius=3,radius=3.1", 1, 1)
            .unwrap_err()
            .to_string()
            .contains("misses the window")
    );
    assert!(
        stations
            .place_users("disk:radius=1", 1, 1)
            .unwrap_err()
            .to_string()
            .contains("nearest is disc")
    );
}

#[test]
fn users_fill_their_voronoi_cells() {
    let stations = Pattern::new(&window(DISC), vec![-7.3, 3.0, -6.7, 3.0]).unwrap();
    let (users, owners) = stations.place_users("voronoi", 3000, 1).unwrap();
    assert!(
        users
            .points()
            .zip(&owners)
            .all(|(user, &owner)| usize::from(user[0] > -7.0) == owner)
    );
    assert_near(
        mean(users.points().map(|user| (user[0] + 7.0).abs())),
        4.0 / (3.0 * PI),
        0.0,
        "a half disc's centroid",
    );
}
