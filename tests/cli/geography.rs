//! Longitude and latitude, in and out.

use crate::support::{Folder, assert_near, distance};

/// The expected values are PROJ's.
#[test]
fn named_projections_agree_with_proj() {
    let folder = Folder::new();
    let cases = [
        ("lambert93", "2.35,48.85", [652301.565, 6861302.726]),
        ("EPSG:2154", "-4.48,48.39", [147078.331, 6836175.334]),
        ("utm", "2.35,48.85", [452314.891, 5410984.888]),
        ("utm", "151.21,-33.87", [334435.706, 6250816.398]),
        ("utm:60S", "-179.9,-16.8", [830457.238, 8139984.068]),
        ("epsg:25832", "9.99,53.55", [565590.941, 5933912.165]),
        ("EPSG:3035", "14.31,46.62", [4651236.449, 2621436.302]),
        ("EPSG:27700", "-0.12,51.5", [530591.166, 179571.065]),
    ];
    for (crs, place, expected) in cases {
        let run = folder
            .write("in", format!("lon,lat\n{place}\n"))
            .ok(&format!("convert in --crs {crs}"));
        assert_near(
            distance(&run.says(&["projected to metres"]).rows()[0], &expected),
            0.0,
            0.01,
        );
    }
    folder.fails("convert in --crs EPSG:1", 2, &["not known", "lambert93"]);
}

/// The true distances are geodesics on WGS 84, from PROJ.
#[test]
fn the_local_projection_keeps_distances_anywhere() {
    let folder = Folder::new();
    let cases = [
        ("2.3,48.8\n2.4,48.9", 13324.125),
        ("-70.7,-33.5\n-70.6,-33.4", 14472.767),
        ("179.95,-16.85\n-179.95,-16.75", 15365.664),
        ("10,-0.05\n10.1,0.05", 15690.346),
        ("10,89.95\n-170,89.95", 11169.398),
    ];
    for (places, expected) in cases {
        let run = folder
            .write("in", format!("Longitude,Latitude\n{places}\n"))
            .ok("convert in");
        let rows = run.says(&["local equal-area"]).rows();
        assert_near(distance(&rows[0], &rows[1]), expected, 0.05);
    }
}

#[test]
fn every_spelling_of_degrees_gives_the_same_place() {
    let folder = Folder::new();
    let read = |text: &str| {
        folder
            .write("in", text)
            .ok("convert in --crs utm:19S")
            .rows()
    };
    let expected = read("lon,lat\n-70.5,-33.2625\n");
    for text in [
        "LAT;LNG\n-33,2625;-70,5\n",
        "lat,long\n33.2625 S,70.5 W\n",
        "Latitude (°N),Longitude (°E)\n-33.2625,289.5\n",
        "x,y\n70°30'W,33°15'45\"S\n",
        "33°15′45″S\t70°30′00″W\n",
        "latitude,longitude\n\"33°15'45\"\"S\",W 70 30\n",
        "name;geo_point_2d\na;-33.2625, -70.5\n",
        "name,geom\na,POINT (-70.5 -33.2625)\n",
        "lon,lat\n-70.5,-33.2625\n0,0\n-70.5,95\n",
        "{\"type\": \"MultiPoint\", \"coordinates\": [[-70.5, -33.2625, 600]]}",
    ] {
        let rows = read(text);
        assert_eq!(rows.len(), 1, "{text}");
        assert!(distance(&rows[0], &expected[0]) < 1e-6, "{text}: {rows:?}");
    }
}

#[test]
fn a_window_in_degrees_keeps_the_sites_within_it() {
    let folder = Folder::new();
    folder.write(
        "in",
        "lon,lat\n179.95,-16.81\n-179.95,-16.79\n179.901,-16.899\n179.899,-16.8\n-179.95,-16.699\n",
    );
    folder.write("box.geojson", r#"{"type": "Polygon", "coordinates": [[[179.9, -16.9], [-179.9, -16.9], [-179.9, -16.7], [179.9, -16.7], [179.9, -16.9]]]}"#);
    for window in [
        "degrees:179.9..-179.9,-16.9..-16.7",
        "179.9E..179.9W,16.9S..16.7S",
        "179.9..180.1,-16.9..-16.7",
        "box.geojson",
    ] {
        let run = folder.ok(&format!(
            "measure in --window {window} --measure wrap_around --json"
        ));
        assert_eq!(
            run.says(&["2 positions outside the window left out (lines 5, 6)"])
                .json()["count"],
            3
        );
    }
    folder.write("lengths", "x,y\n1,2\n").fails(
        "convert lengths --window box.geojson",
        2,
        &["--crs"],
    );
}

#[test]
fn a_layout_in_a_polygon_returns_to_the_globe_and_reads_back_exactly() {
    let folder = Folder::new();
    let rings = "[[[151.0, -34.0], [151.2, -34.0], [151.0, -33.8], [151.0, -34.0]]]";
    folder.write(
        "city.geojson",
        format!(
            r#"{{"type": "Feature", "geometry": {{"type": "Polygon", "coordinates": {rings}}}}}"#
        ),
    );
    let call = "generate uniform --window city.geojson --count 200";
    let map = folder
        .ok(&format!("{call} --format geojson | tee out"))
        .json();
    let features = map["features"].as_array().unwrap();
    assert_eq!(features.len(), 200);
    for feature in features {
        let [east, north] = [(0, 151.0), (1, -34.0)].map(|(axis, corner)| {
            feature["geometry"]["coordinates"][axis].as_f64().unwrap() - corner
        });
        assert!(
            east > -1e-4 && north > -1e-4 && east + north < 0.2002,
            "{feature}"
        );
    }
    assert_eq!(folder.ok("convert out").out, folder.ok(call).out);

    // A point that is moved on a map is read where it now lies, not where its x and y say.
    let mut moved = map.clone();
    moved["features"][0]["geometry"] = map["features"][1]["geometry"].clone();
    let rows = folder
        .write("moved", moved.to_string())
        .ok("convert moved")
        .rows();
    assert_near(distance(&rows[0], &rows[1]), 0.0, 0.01);
}
