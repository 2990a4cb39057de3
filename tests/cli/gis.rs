//! Sites, outlines and maps in GIS formats. GDAL wrote the files in `files/gis`.

use std::io::Write;

use inhomog::io::ReadOptions;
use inhomog::{Layout, Window};

use crate::support::{CHECKOUT, Folder, assert_near, distance};

const MASTS: [[f64; 3]; 4] = [
    [2.30, 48.85, 25.0],
    [2.35, 48.87, 30.0],
    [2.33, 48.83, 35.0],
    [2.38, 48.86, 20.0],
];

fn folder() -> Folder {
    let folder = Folder::new();
    assert_eq!(
        folder
            .shell("cp \"$CHECKOUT\"/tests/cli/files/gis/* .")
            .status,
        Some(0)
    );
    folder
}

fn zipped(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, bytes) in members {
        zip.start_file(*name, zip::write::SimpleFileOptions::default())
            .unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

/// In km².
fn area(folder: &Folder, window: &str) -> f64 {
    Window::read(&folder.path(window).to_string_lossy())
        .unwrap()
        .0
        .volume()
        / 1e6
}

#[test]
fn each_format_gives_the_same_places_lengths_and_properties() {
    let folder = folder();
    for source in [
        "masts.shp",
        "masts.kml",
        "masts.kmz",
        "city.gpkg.gz",
        "two.zip --sheet feet",
        "two.zip --sheet grads.shp",
    ] {
        let places = folder.ok(&format!("convert {source} --lonlat")).rows();
        assert_eq!(places.len(), 4);
        for (place, mast) in places.iter().zip(MASTS) {
            assert!(
                distance(place, &mast) < 3e-5 && (place[2] - mast[2]).abs() < 1e-6,
                "{source}: {place:?}"
            );
        }
        let rows = folder.ok(&format!("convert {source}")).rows();
        assert_near(distance(&rows[0], &rows[1]), 4290.2, 4.0);
        let picked = folder
            .ok(&format!(
                "convert {source} --where operator=Télé --keep azimuth"
            ))
            .rows();
        assert_eq!(
            Vec::from_iter(picked.iter().map(|row| row[3])),
            [30.0, 270.0],
            "{source}"
        );
    }
    folder.fails("convert two.zip", 1, &["feet.shp", "grads.shp", "--sheet"]);
    folder.fails("convert city.gpkg.gz --sheet roads", 1, &["masts", "towns"]);
}

#[test]
fn a_table_is_found_in_an_archive() {
    let members: [(&str, &[u8]); 3] = [
        ("README.txt", b"Sites"),
        ("__MACOSX/._a.csv", b"\0\x05"),
        ("data/a.csv", b"x,y\n1,2\n30,40\n"),
    ];
    let folder = folder();
    let run = folder.write("a.zip", zipped(&members)).ok("convert a.zip");
    assert_eq!(run.says(&["data/a.csv"]).rows(), [[1.0, 2.0], [30.0, 40.0]]);
}

const OSM: &str = r#"<osm><node id="1" lon="0" lat="0"/><node id="2" lon="0.01" lat="0"/><node id="3" lon="0.01" lat="0.01"/>
<node id="4" lon="0" lat="0.01"/><node id="5" lon="0.002" lat="0.003"><tag k="man_made" v="mast"/></node>
<node id="6" lon="0.005" lat="0.004"><tag k="man_made" v="mast"/></node><node id="7" action="delete" lon="1" lat="1"/>
<way id="1"><nd ref="1"/><nd ref="2"/><nd ref="3"/></way><way id="2"><nd ref="1"/><nd ref="4"/><nd ref="3"/></way>
<relation id="1"><member type="way" ref="1" role="outer"/><member type="way" ref="2" role="outer"/>
<tag k="type" v="boundary"/><tag k="name:en" v="A &amp; B"/></relation></osm>"#;

#[test]
fn openstreetmap_gives_tagged_nodes_and_boundaries() {
    let folder = folder();
    let rows = folder
        .write("a.osm", OSM)
        .ok("convert a.osm --keep id")
        .rows();
    assert_eq!(Vec::from_iter(rows.iter().map(|row| row[2])), [5.0, 6.0]);
    assert_near(
        area(&folder, "a.osm:name:en=A & B:type=boundary"),
        1.1132 * 1.1057,
        1e-3,
    );
}

#[test]
fn cooja_is_read_in_its_old_and_new_form() {
    let old = |x| {
        format!(
            "<mote><interface_config>a.Position<x>{x}</x><y>{x}</y><z>0.0</z></interface_config></mote>"
        )
    };
    let new = |x| {
        format!(
            "<motetype><mote><interface_config>a.Position<pos x='{x}' y='{x}'/></interface_config></mote></motetype>"
        )
    };
    let folder = folder();
    for motes in [old(40.125) + &old(41.0), new(40.125) + &new(41.0)] {
        folder.write(
            "a.csc",
            format!(
                "<simconf><simulation>{motes}</simulation><plugin><mote>0</mote></plugin></simconf>"
            ),
        );
        let run = folder.ok("convert a.csc -q");
        assert_eq!(
            (run.rows(), run.err),
            (vec![vec![40.125; 2], vec![41.0; 2]], String::new())
        );
    }
}

#[test]
fn kml_and_geopackage_give_back_what_was_written() {
    let folder = folder();
    folder.write(
        "text.csv",
        format!(
            "lon,lat,fid,\"a \"\"b\"\"\"\n2.3,48.8,7,<&>{}\n2.4,48.9,-8,é\n",
            "long ".repeat(3000) + "."
        ),
    );
    folder.ok("convert text.csv --keep fid --keep 4 -o text.json");
    folder.ok("generate uniform -n 30000 -w degrees:2.3..2.4,48.8..48.9 --height 25 -o many.json");
    for name in ["text", "many"] {
        for ending in ["kml", "gpkg"] {
            folder.ok(&format!("convert {name}.json -o {name}.{ending}"));
            let back = folder
                .ok(&format!("convert {name}.{ending} --format json"))
                .json();
            assert!(
                back == folder
                    .ok(&format!("convert {name}.json --format json"))
                    .json(),
                "{name}.{ending}"
            );
        }
    }
    let drawn = folder.ok("generate uniform -n 5 -w 9x9x9").out;
    folder.ok("generate uniform -n 5 -w 9x9x9 -o plain.gpkg");
    assert_eq!(folder.ok("convert plain.gpkg").out, drawn);
    folder.ok("generate uniform -n 5 -w 9x9x9 -o plain.gpkg");
    folder.shell("gunzip city.gpkg.gz");
    folder.fails(
        "convert city.gpkg -o city.gpkg",
        2,
        &["layers would be lost"],
    );
    folder.fails("convert plain.gpkg -o plain.kml", 2, &["--crs"]);
}

#[test]
fn outlines_are_picked_or_united() {
    let folder = folder();
    for file in ["towns.shp", "towns.kml", "city.gpkg.gz"] {
        for (pick, expected) in [
            ("", 6.75),
            (":name=west", 4.75),
            (":name=East", 2.0),
            (":name=East:name=West", 6.75),
        ] {
            assert_near(area(&folder, &format!("{file}{pick}")), expected, 0.003);
        }
    }
    assert_near(area(&folder, "city.gpkg.gz:towns::name=East"), 2.0, 1e-9);
    folder
        .ok("generate uniform -n 1 -w towns.shp")
        .says(&["union of 2 features"]);
    folder.fails(
        "generate uniform -n 1 -w towns.shp:name=North",
        1,
        &["West", "East"],
    );
    // The outline follows the sites into their plane.
    folder.write("a.csv", "lon,lat\n2.335,48.845\n2.3,48.845\n");
    let run = folder.ok("convert a.csv --crs utm -w towns.shp");
    assert_eq!(run.says(&["reprojected"]).rows().len(), 1);
}

#[test]
fn cuts_and_slips_in_outlines_are_mended() {
    let folder = folder();
    folder.write("cut.geojson", r#"{"type": "MultiPolygon", "coordinates": [[[[179.9, -17], [180, -17], [180, -16.9], [179.9, -16.9]]],
        [[[-180, -17], [-179.9, -17], [-179.9, -16.9], [-180, -16.9]]]]}"#);
    assert_near(area(&folder, "cut.geojson"), 21.303 * 11.067, 0.1);
    folder.write("spike.geojson", r#"{"type": "Polygon", "coordinates": [[[0, 0], [1000, 0], [1200, 0], [1000, 0], [1000, 1000], [0, 1000]]]}"#);
    let run = folder.ok("generate uniform -n 1 -w spike.geojson --format json");
    assert_eq!(run.says(&["note"]).json()["window"], "1000x1000");
}

#[test]
fn hull_is_the_sites_own_outline() {
    let folder = folder();
    folder.ok("generate uniform -n 2000 -w disc:x=0,y=0,radius=100 -o disc.json");
    let layout = folder.ok("convert disc.json -w hull --format json").json();
    let window: Window = layout["window"].as_str().unwrap().parse().unwrap();
    assert!(layout["window"].as_str().unwrap().starts_with("polygon") && layout["count"] == 2000);
    assert_near(window.volume(), 31_416.0, 400.0);
    folder.fails("generate uniform -n 1 -w hull", 2, &["hull"]);
}

/// Expects these shares of the nodes in squares of Lambert-93 that are given by their corners, in km.
#[track_caller]
fn assert_shares(folder: &Folder, arguments: &str, expected: &[([f64; 2], f64)]) {
    const NODES: f64 = 10_000.0;
    folder.ok(&format!("generate {arguments} -n {NODES} -o drawn.json"));
    let rows = folder.ok("convert drawn.json --crs lambert93").rows();
    for (corner, share) in expected {
        let is_within =
            |row: &&Vec<f64>| (0..2).all(|axis| (row[axis] / 1e3).floor() == corner[axis]);
        let found = rows.iter().filter(is_within).count() as f64 / NODES;
        assert!(
            (found - share).abs() < 0.016,
            "{arguments}: {found} at {corner:?}"
        );
    }
}

#[test]
fn rasters_in_any_system_put_nodes_in_the_same_places() {
    let folder = folder();
    let whole = [
        ([650.0, 6861.0], 0.05),
        ([652.0, 6861.0], 0.0),
        ([651.0, 6860.0], 0.2),
        ([652.0, 6860.0], 0.5),
    ];
    for map in [
        "people.tif",
        "people.asc",
        "tiled.tif",
        "bands.tif --weights-column 2",
        "degrees.tif",
        "mollweide.tif",
        "custom.tif",
    ] {
        assert_shares(&folder, &format!("--weights {map}"), &whole);
        let cut = [([651.0, 6861.0], 2.0 / 11.0), ([652.0, 6860.0], 5.0 / 11.0)];
        assert_shares(
            &folder,
            &format!("--weights {map} --crs 2154 -w 651000..652500,6860000..6862000"),
            &cut,
        );
    }
    assert_shares(
        &folder,
        "ssi:radius=2 --weights people.tif -w degrees:2.3..2.4,48.8..48.9",
        &whole,
    );
    folder.fails(
        "generate --weights bands.tif -n 1",
        2,
        &["--weights-column"],
    );
    folder.fails(
        "generate --weights people.tif -n 1 -w degrees:5..6,45..46",
        1,
        &["different places"],
    );
    folder.fails("generate lattice --weights people.tif -n 1", 2, &["map"]);
    folder
        .ok("generate --weights people.tif -n 1 -q -w 100x100")
        .says(&["stretched"]);
}

#[test]
fn polygons_spread_their_value_over_their_area() {
    let folder = folder();
    let shares = [
        ([647.0, 6860.0], 1.0 / 19.0),
        ([650.0, 6860.0], 0.75 / 19.0),
        ([649.0, 6860.0], 0.0),
        ([652.0, 6861.0], 0.375),
    ];
    for map in ["towns.shp", "towns.kml", "city.gpkg.gz"] {
        assert_shares(&folder, &format!("--weights {map}"), &shares);
        folder
            .ok(&format!("generate --weights {map} -n 1"))
            .says(&["sum to 19000"]);
    }
    assert_shares(
        &folder,
        "--weights towns.shp --weights-column jobs",
        &[([652.0, 6861.0], 0.5)],
    );
    folder.fails(
        "generate --weights towns.shp --weights-column name -n 1",
        1,
        &["West"],
    );
}

#[test]
fn a_raster_that_looks_like_degrees_is_doubted() {
    let folder = folder();
    folder.write(
        "a.asc",
        "ncols 2\nnrows 2\nxllcorner 24.9\nyllcorner 60.15\ncellsize 0.01\n1 2\n3 4\n",
    );
    folder
        .ok("generate --weights a.asc -n 1 -q")
        .says(&["--degrees", "--lengths"]);
    assert_eq!(
        folder.ok("generate --weights a.asc -n 1 -q --lengths").err,
        ""
    );
    let layout = folder
        .ok("generate --weights a.asc -n 1 --degrees --format json")
        .json();
    assert_near(
        layout["window"]
            .as_str()
            .unwrap()
            .parse::<Window>()
            .unwrap()
            .volume(),
        1110.6 * 2228.3,
        2e3,
    );
}

#[test]
fn bombs_are_refused_under_a_memory_cap() {
    let folder = folder();
    let mut zip = zipped(&[("a.csv", b"x,y\n1,2\n")]);
    let directory = zip
        .windows(4)
        .position(|bytes| bytes == b"PK\x01\x02")
        .unwrap();
    zip[directory + 24..][..4].copy_from_slice(&(3_u32 << 30).to_le_bytes());
    let mut shp = std::fs::read(folder.path("towns.shp")).unwrap();
    shp[148..152].copy_from_slice(&i32::MAX.to_le_bytes());
    // Width, height and the rows of a strip become 60,000.
    let mut tif = std::fs::read(folder.path("people.tif")).unwrap();
    for entry in tif[10..]
        .chunks_exact_mut(12)
        .take(10)
        .filter(|entry| matches!(entry[..2], [0 | 1 | 22, 1]))
    {
        entry[8..10].copy_from_slice(&60_000_u16.to_le_bytes());
    }
    folder
        .write("a.zip", zip)
        .write("a.shp", shp)
        .write("a.tif", tif);
    folder.write("a.kml", "<kml>".to_owned() + &"<Folder>".repeat(100_000));
    for (arguments, cause) in [
        ("convert a.zip", "limit"),
        ("convert a.kml", "limit"),
        ("convert a.shp", "damaged"),
        ("generate -n 1 --weights a.tif", "limit"),
    ] {
        let run = folder.shell(&format!("ulimit -v 400000; inhomog {arguments}"));
        assert_eq!(run.says(&[cause]).status, Some(1));
    }
}

#[test]
fn damaged_files_never_panic() {
    let folder = folder();
    folder.ok("convert masts.shp --keep operator -o own.gpkg");
    let mut state = 1_u64;
    for path in [
        folder.path("own.gpkg"),
        format!("{CHECKOUT}/tests/cli/files/gis/towns.shp").into(),
        folder.path("masts.kml"),
    ] {
        let whole = std::fs::read(path).unwrap();
        let used = Vec::from_iter((0..whole.len()).filter(|&at| whole[at] != 0));
        let mut refused = 0;
        for _ in 0..1000 {
            state = state
                .wrapping_mul(6_364_136_223_846_793_005)
                .wrapping_add(1);
            let mut bytes = whole.clone();
            bytes[used[(state >> 33) as usize % used.len()]] = (state >> 25) as u8;
            refused +=
                usize::from(Layout::from_bytes(bytes, "a", &ReadOptions::default()).is_err());
        }
        assert!(refused > 50, "{refused}");
    }
}
