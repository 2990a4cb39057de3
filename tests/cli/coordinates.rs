//! Coordinate reference systems: against PROJ, on every processor, and as files declare them.

use inhomog::Projection;

use crate::support::{Folder, assert_near, distance};

/// The rows that `tests/reference/projections.py` prints.
fn reference() -> impl Iterator<Item = (&'static str, [f64; 2], [f64; 2], f64)> {
    include_str!("../reference/projections.tsv")
        .lines()
        .map(|line| {
            let cells = Vec::from_iter(line.split('\t'));
            let [longitude, latitude, x, y, tolerance] =
                [1, 2, 3, 4, 5].map(|column| cells[column].parse().unwrap());
            (cells[0], [longitude, latitude], [x, y], tolerance)
        })
}

#[test]
fn codes_proj_strings_and_wkt_agree_with_proj() {
    let mut faults = String::new();
    for (crs, place, point, tolerance) in reference() {
        let misses = crs.parse::<Projection>().map(|projection| {
            let there = projection.forward(place)?;
            let back = projection.inverse(there)?;
            Some((distance(&there, &point), distance(&back, &place)))
        });
        // A datum's shift leaves the ellipsoid, so the way back misses by millimetres.
        if !matches!(misses, Ok(Some((there, back))) if there <= tolerance && back < 2e-7) {
            faults += &format!("{crs:.200}: {misses:?}\n");
        }
    }
    assert!(faults.is_empty() && reference().count() > 100, "{faults}");
}

#[test]
fn projected_bits_are_pinned_whatever_the_processor_offers() {
    let folder = Folder::new();
    let place = |site: u32| {
        format!(
            "{},{}\n",
            7.0 + f64::from(site * 37 % 500) / 499.0,
            47.0 + f64::from(site) / 997.0
        )
    };
    folder.write(
        "sites.csv",
        "lon,lat\n".to_owned() + &String::from_iter((0..500).map(place)),
    );
    let all = "for crs in local utm 2154 3035 2056 28992 5514 27700 3068 3857 5070 6933 3413 5880 3375; do \
        inhomog convert sites.csv -q --crs $crs --format geojson | tail -n +2; done | cksum";
    for tunables in ["", "glibc.cpu.hwcaps=-FMA,-AVX2"] {
        let run = folder.shell(&format!("export GLIBC_TUNABLES={tunables}; {all}"));
        assert_eq!(run.out, "2549447952 1388480\n", "{}", run.err);
    }
}

fn declaring(crs: &str, points: [[f64; 2]; 3]) -> String {
    format!(
        r#"{{"crs": {{"properties": {{"name": "{crs}"}}}}, "type": "MultiPoint", "coordinates": {points:?}}}"#
    )
}

#[test]
fn web_mercator_is_left_for_true_lengths() {
    // At 60° north it doubles lengths: along the parallel, by 2 √(1 - e² sin² 60°).
    let points = [
        [1e6, 8_399_738.0],
        [1.002e6, 8_399_738.0],
        [1.001e6, 8.401e6],
    ];
    let folder = Folder::new();
    folder.write(
        "declared.geojson",
        declaring("urn:ogc:def:crs:EPSG::3857", points),
    );
    folder.write(
        "table.csv",
        "x,y\n1000000,8399738\n1002000,8399738\n1001000,8401000\n",
    );
    for source in [
        "declared.geojson",
        "table.csv --crs EPSG:3857",
        "declared.geojson -w 999000..1003000,8399000..8402000",
    ] {
        let run = folder.ok(&format!("convert {source}"));
        let rows = run.says(&["Web Mercator distorts"]).rows();
        assert_near(distance(&rows[0], &rows[1]), 1002.5, 0.3);
    }
    for wish in ["--crs EPSG:3857", "--lengths"] {
        let run = folder.ok(&format!("convert declared.geojson -q {wish}"));
        assert_eq!(run.says(&["distorts"]).rows()[0], points[0]);
    }
}

#[test]
fn another_crs_reprojects_a_file_that_states_its_own() {
    let folder = Folder::new();
    folder.write(
        "a.geojson",
        declaring(
            "EPSG:2154",
            [[652e3, 6862e3], [653e3, 6862e3], [652e3, 6863e3]],
        ),
    );
    folder.ok("convert a.geojson -o own.json");
    let places = folder.ok("convert a.geojson --lonlat").rows();
    for file in ["a.geojson", "own.json"] {
        assert!(
            (45e4..46e4)
                .contains(&folder.ok(&format!("convert {file} --crs utm:31N")).rows()[0][0])
        );
        let moved = folder
            .ok(&format!("convert {file} --crs utm --lonlat"))
            .rows();
        assert!(distance(&moved[0], &places[0]) < 1e-9);
    }
}

#[test]
fn feet_become_metres_and_so_does_a_window_in_feet() {
    let folder = Folder::new();
    folder.write(
        "feet.csv",
        "x,y\n980000,200000\n983937,200000\n981000,201000\n",
    );
    for window in ["", "-w 979000..990000,199000..202000"] {
        let rows = folder
            .ok(&format!("convert feet.csv --crs EPSG:2263 {window}"))
            .says(&["converted to metres"])
            .rows();
        assert_near(distance(&rows[0], &rows[1]), 1200.0, 1e-6);
    }
    let place = &folder
        .ok("convert feet.csv --crs EPSG:2263 --lonlat")
        .rows()[0];
    assert!(distance(place, &[-74.015, 40.716]) < 0.002, "{place:?}");
}

#[test]
fn national_degrees_are_degrees_and_an_unknown_system_stops_the_read() {
    let points = [[139.70, 35.60], [139.70, 35.61], [139.71, 35.60]];
    let folder = Folder::new();
    for crs in ["EPSG:6668", "EPSG:4301"] {
        let rows = folder
            .write("a.geojson", declaring(crs, points))
            .ok("convert a.geojson")
            .rows();
        assert_near(distance(&rows[0], &rows[1]), 1109.5, 0.3);
    }
    // The Tokyo datum lies about 12 seconds of arc from WGS 84 on each axis.
    let place = &folder.ok("convert a.geojson --lonlat").rows()[0];
    assert!(distance(place, &[139.6968, 35.6033]) < 1e-4, "{place:?}");
    folder.write("a.geojson", declaring("EPSG:1", points));
    folder.fails("convert a.geojson", 1, &["EPSG:1", "not known", "--crs"]);
    assert_eq!(
        folder.ok("convert a.geojson --lengths").rows()[0],
        points[0]
    );
    assert!(
        format!("PROJCS[{}", "A[".repeat(9999))
            .parse::<Projection>()
            .unwrap_err()
            .to_string()
            .contains("limit")
    );
}

#[test]
fn sites_around_a_pole_keep_their_distances() {
    let folder = Folder::new();
    for latitude in [-89.9, 89.9] {
        let sites = [0, 90, 180, -90].map(|longitude| format!("{longitude},{latitude}\n"));
        let rows = folder
            .write("pole.csv", "lon,lat\n".to_owned() + &sites.concat())
            .ok("convert pole.csv")
            .rows();
        assert_eq!(rows.len(), 4);
        assert_near(distance(&rows[0], &rows[1]), 15_795.9, 0.5);
    }
}

#[test]
fn a_wide_box_of_degrees_warns_of_its_distortion() {
    let folder = Folder::new();
    folder
        .ok("generate uniform -n 1 -q -w degrees:-5..8,42..51")
        .says(&["warning", "distorts lengths"]);
    assert_eq!(
        folder
            .ok("generate uniform -n 1 -q -w degrees:2..3,48..49")
            .err,
        ""
    );
}
