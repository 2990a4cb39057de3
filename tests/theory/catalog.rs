//! What holds for every quantity.

use inhomog::theory::quantities;

use crate::quantity;

#[test]
fn every_example_has_a_value_and_prints_as_it_parses() {
    for info in quantities() {
        let example = quantity(info.example());
        assert!(example.value().unwrap() > 0.0, "{example}");
        assert_eq!(quantity(&example.to_string()).value(), example.value());
    }
}

#[test]
fn extreme_parameters_give_an_error_or_a_finite_value() {
    for info in quantities() {
        for parameter in info.parameters() {
            for extreme in [
                0.0,
                1e-300,
                1e-60,
                1e-9,
                1.0,
                1e6,
                1e60,
                1e300,
                -1.0,
                f64::NAN,
            ] {
                let result = quantity(info.example())
                    .with(parameter.name(), extreme)
                    .and_then(|quantity| quantity.value());
                match result {
                    Ok(value) => assert!(
                        value.is_finite() && value >= 0.0,
                        "{}, {}={extreme}: {value}",
                        info.name(),
                        parameter.name()
                    ),
                    Err(error) => assert!(error.to_string().starts_with(info.name()), "{error}"),
                }
            }
        }
    }
}

#[test]
fn a_wrong_request_names_its_fault() {
    let message = |text: &str| quantity(text).value().unwrap_err().to_string();
    assert!(message("thinning_survival:k=3,radius=1").contains("parent_intensity is missing"));
    assert!(message("caged_density").contains("at is missing"));
    assert!(
        message("thinning_neighbor_survival:k=3,radius=1,parent_intensity=1,rank=4")
            .contains("rank=4 is above k=3")
    );
    assert!(message("matern2_radius:parent_intensity=9,intensity=3,volume=2").contains("volume"));
    assert!(
        message("thinning_radius:k=3,parent_intensity=9,intensity=9").contains("above the wanted")
    );
    assert!(quantity("poisson_misr:exponent=4").curve(&[1.0]).is_err());
    assert!(quantity("caged_density").curve(&[f64::NAN]).is_err());
}

#[test]
fn the_manual_lists_every_quantity() {
    let page = include_str!("../../docs/theory.md");
    for info in quantities() {
        assert!(
            page.contains(&format!("| `{}` |", info.name())),
            "{}",
            info.name()
        );
    }
}
