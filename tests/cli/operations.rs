//! `transform`, `match`, `users`, `walk`, and maps of weights.

use crate::support::{Folder, assert_near, distance};

#[test]
fn transform_moves_thins_and_superposes() {
    let folder = Folder::new();
    folder
        .write("a", "x,y\n1,5\n9,5\n")
        .write("b", "x,y\n2,2\n");
    let after = |operation: &str| {
        folder
            .ok(&format!("transform a --window 10x10 {operation}"))
            .rows()
    };
    for (operation, first) in [
        ("--translate -2,1", [9.0, 6.0]),
        ("--rotate 90", [5.0, 1.0]),
        ("--to-center 0.5", [3.0, 5.0]),
    ] {
        assert_near(distance(&after(operation)[0], &first), 0.0, 1e-12);
    }
    let on_diagonal = after("--to-diagonal 1");
    assert_near(on_diagonal[0][0], on_diagonal[0][1], 1e-12);
    assert_near(after("--to-horizontal 1")[1][1], 5.0, 1e-12);
    assert_eq!(after("--superpose b"), [[1.0, 5.0], [9.0, 5.0], [2.0, 2.0]]);
    assert_eq!((after("--thin 0").len(), after("--thin 1").len()), (0, 2));
    let stepped = after("--voronoi-step --edge border");
    assert!(stepped[0][0] < 5.0 && stepped[1][0] > 5.0 && stepped[0] != [1.0, 5.0]);
    folder.fails("transform a --thin 2", 2, &["from 0 to 1"]);
    folder.fails(
        "transform a --thin 0.5 --rotate 3",
        2,
        &["cannot be used with"],
    );
    // The result no longer comes from the file's model and seed.
    let moved = folder.ok("generate uniform --window 9x9 --count 9 --format json | inhomog transform - --rotate 9 --format json");
    assert!(moved.json().get("seed").is_none());
}

#[test]
fn a_matched_model_has_the_files_inhomogeneity_at_another_count() {
    let folder = Folder::new();
    folder.ok(
        "generate thomas:mean_size=25,sigma=40 --window 1000x1000 --count 100 --output real.json",
    );
    folder.ok("match real.json --measure wrap_around | inhomog generate - --window 50x20 --count 400 --output like.json");
    let value = |file: &str| {
        folder
            .ok(&format!("measure {file} --measure wrap_around --json"))
            .json()["measures"]["wrap_around"]
            .as_f64()
            .unwrap()
    };
    assert_near(value("like.json"), value("real.json"), 0.01);
    let near = folder
        .write("spot", "x,y\n20,80\n21,80\n")
        .ok("match spot --window 100x100 --kernel --bandwidth 2 --count 50")
        .rows();
    assert!(near.len() == 50 && near.iter().all(|node| distance(node, &[20.5, 80.0]) < 12.0));
}

#[test]
fn a_map_of_weights_has_its_top_row_first() {
    let folder = Folder::new();
    folder.write("map.csv", "0;0;1,5\n0;0;0\n");
    folder.write("map.asc", "ncols 3\nnrows 2\nxllcorner 100\nyllcorner 200\ncellsize 10\nNODATA_value -9999\n0 -9999 7\n0 0 0\n");
    for call in [
        "--weights map.csv --window 100..130,200..220",
        "inhomogeneous_poisson --weights map.asc",
    ] {
        let nodes = folder
            .ok(&format!("generate {call} --count 40"))
            .says(&["3 columns and 2 rows"])
            .rows();
        assert!(
            nodes.len() == 40
                && nodes
                    .iter()
                    .all(|node| node[0] >= 120.0 && node[1] >= 210.0),
            "{nodes:?}"
        );
    }
    folder.write("ragged", "1,2\n3\n").fails(
        "generate --weights ragged --window 9x9 --count 1",
        1,
        &["line 2"],
    );
    folder.fails("generate --weights map.csv --count 1", 2, &["--window"]);
}

#[test]
fn users_name_their_station() {
    let folder = Folder::new();
    let stations = folder
        .ok("generate ssi:radius=100 --window 1000x1000 --count 9 | tee stations")
        .rows();
    let users = folder
        .ok("users stations ring:inner_radius=10,radius=30 --window 1000x1000 --per-station 4");
    assert!(users.out.starts_with("x,y,station\n") && users.rows().len() == 36);
    assert!(
        users
            .rows()
            .iter()
            .all(|user| (10.0..=30.0).contains(&distance(user, &stations[user[2] as usize])))
    );
}

#[test]
fn every_format_of_a_walk_describes_the_same_motion() {
    let folder = Folder::new();
    let start = folder
        .ok("generate cluster:pull=0.6 --window 1000x1000 --count 30 | tee start")
        .out;
    for kind in ["stable", "hold --speed 2"] {
        let walk = |format: &str| {
            folder.ok(&format!("walk start --window 1000x1000 --kind {kind} --duration 10 --interval 4 --format {format} | tee trace"))
        };
        let rows = walk("csv").rows();
        assert_eq!((rows.len(), rows[119][0]), (4 * 30, 12.0));
        let numbers = |line: &str| {
            line.split([' ', '"'])
                .filter_map(|word| word.parse().ok())
                .collect::<Vec<f64>>()
        };
        for (node, line) in walk("bonnmotion").out.lines().enumerate() {
            assert_eq!(
                numbers(line),
                rows.iter()
                    .skip(node)
                    .step_by(30)
                    .flat_map(|row| [row[0], row[2], row[3]])
                    .collect::<Vec<_>>()
            );
        }
        let legs: Vec<_> = walk("ns2")
            .out
            .lines()
            .filter(|line| line.contains("setdest"))
            .map(numbers)
            .collect();
        assert_eq!(legs.len(), 90);
        for ((leg, from), to) in legs.iter().zip(&rows).zip(&rows[30..]) {
            assert_eq!(leg[..3], [from[0], to[2], to[3]]);
            assert_near(4.0 * leg[3], distance(&from[2..], &to[2..]), 1e-9);
        }
        for format in ["csv", "ns2", "bonnmotion"] {
            walk(format);
            assert_eq!(folder.ok("convert trace").out, start, "{format}");
        }
    }
    folder.fails(
        "walk start --kind stable --speed 2 --duration 1",
        2,
        &["speed"],
    );
    folder.fails(
        "walk start --kind stable --duration 1 --interval 0",
        2,
        &["interval"],
    );
    let wrapping =
        "walk start --window 1000x1000 --kind stable:edge=wrap --duration 1 --quiet --format";
    folder
        .ok(&format!("{wrapping} ns2"))
        .says(&["warning", "crosses the whole field"]);
    assert_eq!(folder.ok(&format!("{wrapping} csv")).err, "");
    folder.fails("walk start --kind stable --duration 1e300", 2, &["limit"]);
    folder.fails("generate uniform --window 9x9x9 --count 9 --format json | inhomog walk - --kind stable --duration 1 --format ns2", 2, &["bonnmotion"]);
}
