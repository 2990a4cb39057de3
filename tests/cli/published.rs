//! Tables and JSON in the forms in which sites are published. All positions are made up.

use crate::support::{Folder, Run, assert_near, distance};

fn sample(name: &str) -> String {
    format!("\"$CHECKOUT/tests/cli/files/tables/{name}\"")
}

#[track_caller]
fn convert(text: &str, flags: &str) -> Run {
    Folder::new()
        .write("in", text)
        .ok(&format!("convert in {flags}"))
}

/// The distances, from the first node to the second, are geodesics from PROJ.
#[test]
fn each_form_gives_its_count_and_true_distances_without_a_warning() {
    let cases = [
        ("xy-in-degrees.csv", "--degrees", 20, 4719.0),
        ("opencellid-no-header.csv", "", 20, 5131.1),
        ("opencellid-no-header.csv", "--x 7 --y 8", 20, 5131.1),
        ("feet-and-degrees.csv", "", 20, 1531.3),
        ("cooja-positions.dat", "", 20, 164.8),
        ("ns3-list-road.csv", "", 12, 100.1),
        ("anfr-split-dms.txt", "", 20, 16263.4),
        ("ttn-keyed-nested.json", "", 20, 8691.3),
        ("coordinates-triple.json", "", 20, 9126.9),
        ("esri.json", "", 20, 4810.0),
        ("python-dict-cell.csv", "", 20, 4634.9),
        ("trailing-mark.csv", "", 20, 5019.2),
    ];
    for (name, flags, count, expected) in cases {
        let run = Folder::new().ok(&format!("convert {} {flags}", sample(name)));
        let rows = run.rows();
        assert_eq!(rows.len(), count, "{name}");
        assert_near(distance(&rows[0], &rows[1]), expected, 0.1);
        assert!(!run.err.contains("warning"), "{name}: {}", run.err);
    }
}

#[test]
fn every_form_of_two_places_gives_the_same_lengths() {
    let expected = convert("lon,lat\n-70.5,-33.2625\n-70.75,-33.5\n", "--crs utm:19S").rows();
    let point = |x: &str, y: &str| format!(r#"{{"type": "Point", "coordinates": [{x}, {y}]}}"#);
    let [a, b] = [point("-70.5", "-33.2625"), point("-70.75", "-33.5")];
    let feature = |geometry: &str| {
        format!(r#"{{"type": "Feature", "properties": null, "geometry": {geometry}}}"#)
    };
    let texts = [
        "Sitelat,Sitelng\n-33.2625,-70.5\n-33.5,-70.75\n",
        "flat,salon,GPSLON,GPSLAT\n1,2,-70.5,-33.2625\n3,4,-70.75,-33.5\n",
        "Długość geograficzna;Szerokość geograficzna\n-70,5;-33,2625\n-70,75;-33,5\n",
        "위도,경도\n-33.2625,-70.5\n-33.5,-70.75\n",
        "基站经度,基站纬度\n-70.5,-33.2625\n-70.75,-33.5\n",
        "Enlem,Boylam\n-33.2625,-70.5\n-33.5,-70.75\n",
        "Dł stacji;Szer stacji\n70W30'00'';33S15'45''\n70W45'00'';33S30'00''\n",
        "a,b\n331545S,0703000W\n333000S,0704500W\n",
        "lat_d,lat_m,lat_s,lon_d,lon_m,lon_s\n-33,15,45,-70,30,0\n-33,30,0,-70,45,0\n",
        "lat_degrees,lat_direction,lat_minutes,long_degrees,long_direction,long_minutes\n33,S,15.75,70,W,30\n33,S,30,70,W,45\n",
        "C_SC_LON,C_MN_LAT,C_EW_LON,C_DG_LON,C_SC_LAT,C_MN_LON,C_NS_LAT,C_DG_LAT\n0,15,W,70,45,30,S,33\n0,30,W,70,0,45,S,33\n",
        "LATD,LATM,LATS,LATH,LOND,LONM,LONS,LONH\n33,15,45,S,70,30,0,W\n33,30,0,S,70,45,0,W\n",
        "id;Latitud;;;;Longitud;;;\na;33;15;45;S;70;30;0;O\nb;33;30;0;S;70;45;0;O\n",
        "lat,N/S,lon,E/W\n33.2625,S,70.5,W\n33.5,S,70.75,W\n",
        "lat,lon,lat_dms,lon_dms\n-33.2625,-70.5,33°15'45''S,70°30'W\n-33.5,-70.75,33°30'S,70°45'W\n",
        "lon,lat\n-70.5Â°,-33.2625Â°\n-70.75Â°,-33.5Â°\n",
        "id,place\n1,\"{\"\"lat\"\": -33.2625, \"\"lng\"\": -70.5}\"\n2,\"LatLng(lat=-33.5, lng=-70.75)\"\n",
        r#"{"status": {"code": 0}, "result": {"errors": [], "sites": [{"at": {"lat": -33.2625, "lon": -70.5}}, {"at": {"lat": "-33.5", "lon": "-70.75"}}]}}"#,
        r#"{"links": [{"rel": "self"}], "nodes": {"a": {"lat": -33.2625, "lng": -70.5}, "b": {"lng": -70.75, "lat": -33.5}}}"#,
        r#"[{"antennas": [{"location": {"latitude": -33.2625, "longitude": -70.5}}]}, {"antennas": [{"location": {"latitude": -33.5, "longitude": -70.75}}]}]"#,
        r#"{"lon": [-70.5, -70.75], "lat": [-33.2625, -33.5]}"#,
        r#"{"lon": {"0": -70.5, "1": -70.75}, "lat": {"0": -33.2625, "1": -33.5}}"#,
        r#"{"columns": ["lat", "lon"], "index": [0, 1], "data": [[-33.2625, -70.5], [-33.5, -70.75]]}"#,
        r#"{"features": [{"attributes": {"LAT": -33.2625, "LON": -70.5}}, {"attributes": {"LAT": -33.5, "LON": -70.75}}]}"#,
        r#"{"spatialReference": {"wkid": 4326}, "features": [{"geometry": {"points": [[-70.5, -33.2625], [-70.75, -33.5]]}}]}"#,
        &format!(r#"[{{"type": "mast", "where": {a}}}, {{"type": "roof", "where": {b}}}]"#),
        &format!("\u{1e}{}\n\u{1e}{}\n", feature(&a), feature(&b)),
        &format!("{a}\n{b}\n"),
        &feature(&format!(
            r#"{{"type": "GeometryCollection", "geometries": [{a}, {b}]}}"#
        )),
        &format!(
            "[{}]",
            [&a, &b]
                .map(|one| format!(
                    r#"{{"type": "FeatureCollection", "features": [{}]}}"#,
                    feature(one)
                ))
                .join(",")
        ),
    ];
    let mut faults = Vec::new();
    for text in texts {
        let run = Folder::new()
            .write("in", text)
            .shell("inhomog convert in --crs utm:19S");
        let rows = run.rows();
        if rows.len() != 2
            || rows
                .iter()
                .zip(&expected)
                .any(|(row, known)| distance(row, known) > 1e-6)
        {
            faults.push(format!("{text}\n{}{}", run.err, run.out));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn a_name_such_as_s12_is_no_latitude() {
    assert_eq!(
        convert("S1,E1,10.5,20.5\nS2,E2,30.5,5.5\n", "").rows(),
        [[10.5, 20.5], [30.5, 5.5]]
    );
}

#[test]
fn an_answer_that_a_server_cut_short_is_warned_of() {
    let answer =
        r#"{"exceededTransferLimit": true, "features": [{"geometry": {"x": 2.3, "y": 48.8}}]}"#;
    convert(answer, "--quiet").says(&["warning", "only a part"]);
}

#[test]
fn a_bare_pair_of_degrees_is_doubted() {
    convert(
        r#"[{"coordinates": [48.8, 2.3]}, {"coordinates": [48.9, 2.4]}]"#,
        "--quiet",
    )
    .says(&["--order lat-lon"]);
}

#[test]
fn a_longitude_such_as_21e05_is_no_power_of_ten() {
    let spelled = convert("lon,lat\n21E05,52N13\n21E0630,52N1400\n", "").rows();
    let plain = convert("lon,lat\n21°05'E,52°13'N\n21°06'30''E,52°14'N\n", "").rows();
    assert_eq!(spelled, plain);
}

#[test]
fn lengths_that_look_like_degrees_are_doubted_until_a_flag_decides() {
    let folder = Folder::new();
    let call = format!("convert {} --quiet", sample("xy-in-degrees.csv"));
    folder
        .ok(&call)
        .says(&["warning", "--degrees", "--lengths"]);
    assert_eq!(folder.ok(&format!("{call} --lengths")).err, "");
    for window in [
        "1x1",
        "10x10",
        "100x50",
        "-1..1,-1..1",
        "disc:x=0,y=0,radius=50",
    ] {
        for model in [
            "uniform --count 5",
            "uniform --count 300",
            "cluster:pull=0.9 --count 100",
            "thomas:mean_size=40,sigma=0.02 --count 40",
        ] {
            // A tight cluster far from 0 looks like a town, unless the window says otherwise.
            let needs_window = window != "1x1" && !model.starts_with("uniform");
            let known = if needs_window {
                format!("--window {window}")
            } else {
                String::new()
            };
            let run = folder.ok(&format!(
                "generate {model} --window {window} -q | inhomog convert - -q {known}"
            ));
            assert_eq!(run.err, "", "{model} in {window}");
        }
    }
}

#[test]
fn an_errors_first_advice_is_the_right_reading() {
    let folder = Folder::new();
    let cases = [
        (
            "7,1,300,-7.5585,110.407,12\n9,1,250,-7.5929,110.4382,15\n",
            "--x 5 --y 4 --degrees",
        ),
        (
            "id,power,a,b\n7,1.5,2.3512,48.8511\n9,2.5,2.3634,48.8722\n",
            "--x \"a\" --y \"b\" --degrees",
        ),
        (
            "x,y,lon,lat\n1,2,3,4\n",
            "Choose one: --x \"lon\" --y \"lat\"",
        ),
        (
            "10,4.5,7.5\n20,3.5,1.5\n30,8.5,2.5\n",
            "--x 1 --y 2 --z 3, or --x 2 --y 3",
        ),
    ];
    for (text, advice) in cases {
        folder.write("in", text).fails("convert in", 1, &[advice]);
    }
    folder
        .write("in", "lon,lat\n-7.5,110.4\n-7.6,110.5\n")
        .fails("convert in", 1, &["swapped"]);
    assert_eq!(folder.ok("convert in --x lat --y lon").rows().len(), 2);
}

#[test]
fn swapped_and_stray_rows_are_named_in_a_warning() {
    let folder = Folder::new();
    folder
        .ok(&format!(
            "convert {} --quiet",
            sample("two-rows-swapped.csv")
        ))
        .says(&["warning", "swapped (lines 9, 15)"]);
    let town = folder
        .ok("generate uniform --window 649000..654000,6860000..6865000 --count 30")
        .out;
    let run = convert(&format!("{town}0,0\n6861000,650000\n"), "--quiet");
    run.says(&["far from all others (line 32)", "x and y swapped (line 33)"]);
}

#[test]
fn a_headers_unit_is_converted_for_simulators_and_otherwise_on_request() {
    let table = "x (km),y (km),z (m)\n1,2,25\n3,0.5,25\n";
    let kept = convert(table, "--quiet");
    assert_eq!(
        kept.says(&["warning", "km", "--metres"]).rows(),
        [[1.0, 2.0, 25.0], [3.0, 0.5, 25.0]]
    );
    let converted = convert(table, "--quiet --metres --window 4000x4000");
    assert_eq!(
        (converted.rows()[1].clone(), &*converted.err),
        (vec![3000.0, 500.0, 25.0], "")
    );
    for flags in [
        "--format ns3",
        "--format json | inhomog convert - --format ns3",
    ] {
        let out = convert(table, &format!("--window 4x4 {flags}")).out;
        assert_eq!(
            out,
            "# inhomog window: 4000x4000\n1000.0,2000.0,25.0\n3000.0,500.0,25.0\n"
        );
    }
    let twin = "--format json >sites.json; inhomog match sites.json --kernel -n 5 -f json | inhomog generate --from - -f ns3";
    assert!(
        convert(table, &format!("--window 4x4 {twin}"))
            .out
            .starts_with("# inhomog window: 4000x4000\n")
    );
    for table in [
        "X_FT,Y_FT\n1000,2000\n0,0\n",
        "x,y\n1000 ft,2000 ft\n0 ft,0 ft\n",
        "x [feet],y [m]\n1000,609.6\n0,0\n",
    ] {
        assert_near(
            distance(&convert(table, "--metres").rows()[0], &[304.8, 609.6]),
            0.0,
            1e-9,
        );
    }
}

#[test]
fn heights_survive_every_format_and_command() {
    let folder = Folder::new();
    let file = sample("constant-height.csv");
    let is_at = |run: Run, height: f64| run.rows().iter().all(|row| row[2] == height);
    for format in ["csv", "json", "geojson", "ns3", "ns2", "bonnmotion", "ini"] {
        for window in ["", "--window 500x500"] {
            let back = folder.ok(&format!(
                "convert {file} {window} --format {format} | inhomog convert -"
            ));
            assert!(is_at(back, 25.0), "{format} {window}");
        }
    }
    for call in [
        "convert",
        "transform --thin 0.5",
        "transform --rotate 90",
        "match --kernel --count 5",
    ] {
        assert!(
            is_at(
                folder.ok(&format!("{call} {file} --window 500x500 --height 1.5")),
                1.5
            ),
            "{call}"
        );
    }
    assert!(is_at(
        folder.ok(&format!("users {file} voronoi --height 1.5")),
        1.5
    ));
    assert!(is_at(
        folder.ok(&format!("transform {file} --thin 0.5")),
        25.0
    ));
    let walk = folder
        .ok(&format!("walk {file} --kind stable --duration 2"))
        .rows();
    assert!(walk.len() == 60 && walk.iter().all(|row| row[4] == 25.0));
    for format in ["json", "ini"] {
        let again = folder.ok(&format!("generate uniform -w 9x9 -n 4 --height 30 -f {format} | inhomog generate --from - --seed 2"));
        assert!(is_at(again, 30.0), "{format}");
    }
    let table = "lon,lat,Antenna height (ft)\n2.3,48.8,100\n2.4,48.9,50\n";
    convert(table, "").says(&["--z \"Antenna height (ft)\""]);
    assert_eq!(convert(table, "--z 3").rows()[1][2], 15.24);
}

#[test]
fn kept_columns_follow_their_nodes_and_stay_text() {
    let folder = Folder::new();
    folder.write("in", "id;Ville;az;x;y\n007;\"Bra\u{219}ov, \"\"sud\"\"\n2\";120;1;1\nout;a;0;50;1\n1.10;=1+1;-7.5;2;2\ntwin;b;1;2;2\n");
    let call = "convert in --window 9x9 --merge 0 --keep id --keep ville --keep az";
    let table = "x,y,id,Ville,az\n1.0,1.0,007,\"Bra\u{219}ov, \"\"sud\"\"\n2\",120\n2.0,2.0,1.10,'=1+1,-7.5\n";
    assert_eq!(folder.ok(call).out, table);
    assert_eq!(
        folder
            .ok(&format!(
                "{call} | inhomog convert - --keep id --keep ville --keep az"
            ))
            .out,
        table
    );
    for format in ["json", "geojson"] {
        assert_eq!(
            folder
                .ok(&format!(
                    "{call} --format {format} | tee out | inhomog convert -"
                ))
                .out,
            table
        );
        assert_eq!(
            folder
                .ok("convert out --where id=007")
                .out
                .matches(",120")
                .count(),
            1
        );
    }
    folder
        .ok(&format!("{call} --format ini"))
        .says(&["no place for the columns id, Ville, az"]);
    let users = folder
        .ok("users in disc:radius=0.1 --window 9x9 --merge 0 --keep id")
        .out;
    assert!(users.starts_with("x,y,station,station_id\n") && users.contains(",1,1.10\n"));
    let map = folder.ok(&format!("{call} --format geojson")).json();
    assert_eq!(map["features"][1]["properties"]["Ville"], "=1+1");
    assert_eq!(map["features"][1]["properties"]["az"], -7.5);
    assert_eq!(
        convert(
            "city,x,y\nBra\u{219}ov,1,1\n\u{141}\u{f3}d\u{17a},2,2\nOslo,3,3\n",
            "--where city=Brasov --where city=lodz"
        )
        .rows()
        .len(),
        2
    );
}

#[test]
fn csv_and_walks_can_be_written_in_degrees() {
    let table = "lon,lat,z\n2.3,48.8,25\n2.4,48.9,30\n";
    let run = convert(table, "--lonlat");
    assert!(run.out.starts_with("longitude,latitude,z\n"));
    assert_near(distance(&run.rows()[1], &[2.4, 48.9]), 0.0, 1e-7);
    let folder = Folder::new();
    let walk = folder
        .write("in", table)
        .ok("walk in --kind waypoint --duration 1 --lonlat");
    assert_near(distance(&walk.rows()[3][2..], &[2.4, 48.9]), 0.0, 2e-5);
    folder.fails("generate uniform -w 9x9 -n 4 --lonlat", 2, &["--crs"]);
}

#[test]
fn ini_keys_are_patterns() {
    let folder = Folder::new();
    assert_eq!(
        folder
            .ok(&format!("convert {}", sample("ini-index-range.ini")))
            .rows()[3..],
        [[5.0, 6.0], [9.0, 7.0]]
    );
    let call = format!("convert {}", sample("ini-wildcard-node.ini"));
    let table = folder.ok(&call).out;
    assert!(table.lines().count() == 13 && table.ends_with("395.6,73.0,phone,0\n"));
    assert_eq!(
        folder
            .ok(&format!("{call} --format ini | inhomog convert -"))
            .out,
        table
    );
    assert_eq!(
        folder
            .ok(&format!("{call} --where vector=mast"))
            .out
            .lines()
            .count(),
        12
    );

    // A module that is no vector must not be written as one.
    let single = "*.gw.mobility.initialX = 3m\n*.gw.mobility.initialY = 4m\n*.ap[0].**.initialX = 1m\n**.initialY = 1m\n";
    assert_eq!(
        convert(single, "").out,
        "x,y,vector,node\n1.0,1.0,ap,0\n3.0,4.0,gw,\n"
    );
    assert!(!convert(single, "--format ini").out.contains("gw["));

    let late = "*.sim.other = 1\n".repeat(300)
        + "**.host[0].mobility.initialX = 1m\nNet.host[1].mobility.initialX = 0.002km\n*.host[1].mobility.initialY = 8m\n\
           *.host[*].mobility.initialY = 5m # all others\n**.mobility.initialZ = 1.5m\n\
           [Config Far]\n*.host[0].mobility.initialX = 100m\n";
    folder
        .write("in", late)
        .fails("convert in", 1, &["line 307", "--sheet"]);
    assert_eq!(
        folder.ok("convert in --sheet general").rows(),
        [[1.0, 5.0, 1.5], [2.0, 8.0, 1.5]]
    );
    assert_eq!(
        folder.ok("convert in --sheet far").rows()[0],
        [100.0, 5.0, 1.5]
    );
    folder
        .write("in", "*.a[0..9999999999].initialX = 1m\n")
        .fails("convert in", 1, &["limit"]);
}

#[test]
fn ns2_nodes_keep_their_numbers() {
    let folder = Folder::new();
    let call = format!("convert {}", sample("ns2-late-and-gaps.tcl"));
    assert_eq!(
        folder.ok(&call).out,
        "x,y,node\n1.5,2.5,0\n8.0,8.0,1\n5.0,7.0,5\n"
    );
    assert!(
        folder
            .ok(&format!("{call} --format ns2"))
            .out
            .ends_with("$node_(5) set Z_ 0.0\n")
    );
}

#[test]
fn where_sees_late_and_nested_properties() {
    let items = |item: fn(usize, &str) -> String| {
        let tags = |node| {
            if node == 900 {
                r#""tags": {"operator": "late"}"#
            } else {
                r#""kind": 1"#
            }
        };
        Vec::from_iter((0..1000).map(|node| item(node, tags(node)))).join(",")
    };
    let records = items(|node, tags| format!(r#"{{"x": {node}, "y": 100, {tags}}}"#));
    let features = items(|node, tags| {
        format!(
            r#"{{"type": "Feature", "properties": {{{tags}}}, "geometry": {{"type": "Point", "coordinates": [{node}, 100]}}}}"#
        )
    });
    for text in [records, features] {
        for column in ["operator", "tags.operator"] {
            assert_eq!(
                convert(&format!("[{text}]"), &format!("--where {column}=late")).rows(),
                [[900.0, 100.0]]
            );
        }
    }
}

#[test]
fn a_site_named_like_a_comment_or_a_total_is_a_site() {
    assert_eq!(
        convert("name,x,y\nA,1,2\n#1,3,4\nTotal,9,5\n# old,7,7\n", "")
            .rows()
            .len(),
        3
    );
    assert_eq!(
        convert("name,x,y\n#1,1,2\n#2,3,4\nTotal,4,6\n", "")
            .says(&["totals"])
            .rows()
            .len(),
        2
    );
    assert_eq!(
        convert("id,x,y\n1,1,2\n#2,3,4\n3,4,6\n", "")
            .says(&["comment"])
            .rows()
            .len(),
        2
    );
}

#[test]
fn no_output_misleads_by_its_name_or_replaces_what_it_is_about() {
    let folder = Folder::new();
    let sites = folder.read("sites.csv");
    for name in ["a.xlsx", "a.parquet", "a.TSV.gz", "a.zip"] {
        folder.fails(
            &format!("convert sites.csv --output {name}"),
            2,
            &["--format"],
        );
    }
    folder.fails(
        "walk sites.csv --kind stable --duration 1 --output a.xlsx",
        2,
        &["--format"],
    );
    folder.shell("ln -s sites.csv link");
    for call in [
        "fit sites.csv --report ./sites.csv",
        "plot sites.csv --output link",
        "convert sites.csv --plot link",
        "match sites.csv --output link",
    ] {
        folder.fails(call, 2, &["overwritten"]);
    }
    assert_eq!(folder.read("sites.csv"), sites);
}

#[test]
fn deep_nesting_ends_in_an_error() {
    let folder = Folder::new();
    let depth = 100_000;
    for (open, close) in [
        ("[", "]"),
        ("{\"a\": ", "}"),
        ("{\"type\": \"GeometryCollection\", \"geometries\": [", "]}"),
    ] {
        folder
            .write("in", open.repeat(depth) + "1" + &close.repeat(depth))
            .fails("convert in", 1, &["in: "]);
    }
}

#[test]
fn a_long_name_is_not_copied_for_each_member_below_it() {
    let members = Vec::from_iter((0..2000).map(|index| format!("\"a{index}\": 1"))).join(",");
    let record = format!(
        "[{{\"x\": 1, \"y\": 2, \"{}\": {{{members}}}}}]",
        "k".repeat(1 << 20)
    );
    let run = Folder::new()
        .write("in", record)
        .shell("ulimit -v 1048576; inhomog convert in");
    assert_eq!(run.rows(), [[1.0, 2.0]], "{}", run.err);
}
