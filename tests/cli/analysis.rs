//! `measure`, `summary` and `theory` print what the library computes.

use crate::support::{CHECKOUT, Folder, assert_near};

fn reference(pattern: &str) -> String {
    format!("'{CHECKOUT}/tests/reference/patterns/{pattern}.csv' --window 1x1")
}

#[test]
fn measure_gives_the_reference_values() {
    let table =
        std::fs::read_to_string(format!("{CHECKOUT}/tests/reference/measures.csv")).unwrap();
    let mut rows = table
        .lines()
        .map(|line| line.split(',').collect::<Vec<_>>());
    let names = rows.next().unwrap();
    let folder = Folder::new();
    for row in rows {
        let report = folder
            .ok(&format!("measure {} --json", reference(row[0])))
            .json();
        for (name, value) in names.iter().zip(&row).skip(1) {
            assert_near(
                report["measures"][name].as_f64().unwrap(),
                value.parse().unwrap(),
                1e-9,
            );
        }
    }
    let run = folder.ok(&format!(
        "measure {} --measure extended_wrap_around",
        reference("diagonal-40")
    ));
    assert!(
        run.out.contains("decided by correlation") && !run.out.contains("grid"),
        "{}",
        run.out
    );
    let measure_in = |window| {
        format!("generate uniform --window {window} --count 9 --format json | inhomog measure -")
    };
    assert!(
        folder
            .ok(&measure_in("disc:radius=1"))
            .out
            .contains("ripley")
    );
    folder.fails(&measure_in("1x1x1"), 1, &["box"]);
}

#[test]
fn summary_takes_the_intensity_from_a_column() {
    let folder = Folder::new();
    folder.write("pair.csv", "x,y,trend,name\n0.5,0.5,2,a\n1.5,0.5,5,b\n");
    let call = "summary pair.csv --window 4x1 --radii 1 --function";
    let function = "Kinhom:correction=none,normpower=0";
    let run = folder.ok(&format!("{call} {function} --intensity-column trend"));
    assert_near(run.rows()[0][1], 2.0 / (2.0 * 5.0) / 4.0, 1e-15);
    folder.fails(
        &format!("{call} {function} --intensity-column name"),
        2,
        &["no number"],
    );
    folder.fails(
        &format!("{call} K --intensity-column trend"),
        2,
        &["intensity"],
    );
}

#[test]
fn a_window_of_several_parts_is_stored_and_drawn() {
    const PARTS: &str =
        "polygon:0 0,9 0,0 9;1 1,1 5,5 1;polygon:2 2,3 2,2 3;polygon:10 0,12 0,12 9";
    let folder = Folder::new();
    folder.ok(&format!(
        "generate cluster:target=0.5 --window '{PARTS}' --count 80 --output a.json"
    ));
    let report = folder.ok("measure a.json --json").json();
    assert_eq!(report["window"], PARTS);
    assert_near(
        report["measures"]["extended_wrap_around"].as_f64().unwrap(),
        0.5,
        0.01,
    );
    let picture = folder.ok("plot a.json").out;
    let outline = picture
        .lines()
        .find(|line| line.contains("evenodd"))
        .unwrap();
    assert_eq!(outline.matches('M').count(), 4);
}

#[test]
fn summary_prints_r_and_value_and_draws_them() {
    let folder = Folder::new();
    folder
        .write("pair", "x,y\n0.4,0.5\n0.6,0.5\n")
        .write("corners", "x,y\n1,99\n99,1\n");
    let run = folder.ok("summary pair --window 1x1 --function K:correction=translation --radii 0.1,0.3 --plot k.svg");
    assert!(run.out.starts_with("r,value\n0.1,0.0\n0.3,"));
    assert_near(run.rows()[1][1], 1.25, 1e-12);
    assert!(folder.read("k.svg").contains(">Poisson<"));
    let undefined = "summary corners --window 100x100 --function K:correction=border --radii 0.5,5";
    assert_eq!(folder.ok(undefined).out, "r,value\n0.5,0.0\n5.0,NaN\n");
    assert!(folder.ok(&format!("{undefined} --json")).json()["value"][1].is_null());
    assert_eq!(
        folder
            .ok("summary pair --window 1x1 --function G")
            .rows()
            .len(),
        513
    );
    folder.fails(
        "summary pair --function K:corection=border",
        2,
        &["correction"],
    );
    folder.fails("summary pair --indices --radii 1", 2, &["--radii"]);
}

/// The expected values are spatstat's.
#[test]
fn summary_gives_indices_the_quadrat_test_and_intensities() {
    let folder = Folder::new();
    let file = reference("uniform-200");
    let indices = folder
        .ok(&format!("summary {file} --indices --json"))
        .json();
    assert_near(
        indices["indices"]["clark_evans"].as_f64().unwrap(),
        0.958643510826305,
        1e-9,
    );
    assert!(
        folder
            .ok(&format!("summary {file} --index morisita:columns=5,rows=5"))
            .out
            .contains("1.02136")
    );
    assert_near(
        folder
            .ok(&format!("summary {file} --quadrat-test --json"))
            .json()["p_value"]
            .as_f64()
            .unwrap(),
        0.499273120725034,
        1e-9,
    );
    let map = folder
        .write("in", "x,y\n1,1\n1.5,1\n3,5\n")
        .ok("summary in --window 4x6 --intensity quadrat --cells 2x2");
    assert_eq!(
        map.rows(),
        [
            [1.0, 1.5, 2.0 / 6.0],
            [3.0, 1.5, 0.0],
            [1.0, 4.5, 0.0],
            [3.0, 4.5, 1.0 / 6.0]
        ]
    );
}

#[test]
fn theory_prints_numbers_laws_and_models_functions() {
    let folder = Folder::new();
    assert_eq!(folder.ok("theory poisson_misr:exponent=4").out, "1.0\n");
    assert_eq!(
        folder.ok("theory caged_density:steps=2 --at -0.25,0").out,
        "position,value\n-0.25,1.0\n0.0,2.0\n"
    );
    let j = folder.ok(&format!(
        "theory ginibre:beta=0.7,intensity={} --function J --radii 0.8",
        std::f64::consts::FRAC_1_PI
    ));
    assert_near(j.rows()[0][1], 1.722469, 1e-6);
    folder.fails("theory thinning_survival:k=3", 2, &["is missing"]);
    folder.fails("theory poisson_misr:exponent=4 --at 1", 2, &["one number"]);
    assert_eq!(
        folder.ok("theory --json").json().as_array().unwrap().len(),
        inhomog::theory::quantities().len()
    );
}
