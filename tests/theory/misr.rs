//! The mean interference-to-signal ratio.

use inhomog::{Edge, ErrorKind, Pattern};

use crate::{assert_mean, assert_near, distance, poisson, value};

fn pattern(window: &str, coords: &[f64]) -> Pattern {
    Pattern::new(&window.parse().unwrap(), coords.to_vec()).unwrap()
}

#[test]
fn poisson_stations_give_the_closed_form_for_any_exponent() {
    for (window, dimension, exponent) in [
        ("5..3005", 1, 1.5),
        ("-9..71,5..45", 2, 2.2),
        ("-9..71,5..45", 2, 4.0),
        ("10x15x20", 3, 3.5),
        ("10x15x20", 3, 9.0),
    ] {
        let misr = |seed| {
            poisson(1.0, window, seed)
                .misr(exponent, Edge::Wrap, Some(1500))
                .unwrap()
        };
        assert_mean(
            (0..12).map(misr),
            value(&format!(
                "poisson_misr:exponent={exponent},dimension={dimension}"
            )),
        );
    }
}

#[test]
fn one_station_on_a_torus_is_a_lattice() {
    // On a line with exponent 2, a user at x has (πx / sin πx)² - 1, whose mean is 2 ln 2 - 1.
    assert_near(
        pattern("1", &[0.3])
            .misr(2.0, Edge::Wrap, Some(60_000))
            .unwrap(),
        2.0 * std::f64::consts::LN_2 - 1.0,
        0.005,
    );
    assert_near(
        pattern("7x7", &[1.0, 2.0])
            .misr(4.0, Edge::Wrap, Some(60_000))
            .unwrap(),
        0.49,
        0.01,
    );
}

#[test]
fn a_finite_network_agrees_with_the_literal_sum() {
    let window = "disc:x=3,y=1,radius=4";
    let mut coords = poisson(1.0, window, 1).coords().to_vec();
    coords.extend(poisson(3000.0, "4..4.2,2..2.2", 2).coords());
    coords.extend_from_within(..6);
    let stations = pattern(window, &coords);
    let literal = |user: &[f64]| {
        let nearest = stations
            .points()
            .map(|station| distance(station, user))
            .fold(f64::INFINITY, f64::min);
        stations
            .points()
            .map(|station| libm::pow(nearest / distance(station, user), 3.0))
            .sum::<f64>()
            - 1.0
    };
    assert_mean(
        poisson(400.0, window, 3).points().map(literal),
        stations.misr(3.0, Edge::Border, None).unwrap(),
    );
    // Stations on one spot are all as strong as the serving one.
    assert_eq!(
        pattern("9x9", &[2.0; 8]).misr(4.0, Edge::Border, Some(100)),
        Ok(3.0)
    );
}

#[test]
fn what_has_no_misr_is_refused() {
    let kind =
        |pattern: &Pattern, exponent, edge| pattern.misr(exponent, edge, None).unwrap_err().kind();
    let one = pattern("9x9", &[1.0, 2.0]);
    for exponent in [2.0, -1.0, f64::NAN, 1e300] {
        assert_eq!(kind(&one, exponent, Edge::Wrap), ErrorKind::InvalidArgument);
    }
    assert_eq!(
        kind(&pattern("9x9", &[]), 4.0, Edge::Wrap),
        ErrorKind::InvalidArgument
    );
    assert_eq!(kind(&one, 4.0, Edge::Plane), ErrorKind::Unsupported);
    assert_eq!(
        kind(&pattern("1e9x1", &[1.0, 0.5]), 4.0, Edge::Wrap),
        ErrorKind::Limit
    );
}
