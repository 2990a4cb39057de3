//! Published site files read with no flags. The expected values were computed with NumPy.

use crate::command::{Folder, assert_near};
use crate::quoted_path;

fn count(file: &str, flags: &str) -> usize {
    Folder::new()
        .ok(&format!("convert {file} {flags}"))
        .rows()
        .len()
}

#[test]
fn arcep_sites_in_lambert_93() {
    let file = quoted_path("arcep-2018-paris.csv");
    let folder = Folder::new();
    let run = folder.ok(&format!("convert {file}"));
    assert_eq!(
        run.says(&["1 row without a position left out (line 6450)"])
            .rows()
            .len(),
        6448
    );
    assert_eq!(count(&file, "--merge 0"), 6380);
    for (rows, sites, expected) in [
        ("--where Operateur=20815", 100, 0.121572),
        ("--where Operateur=20820", 344, 0.170324),
        ("", 1539, 0.162017),
    ] {
        let report = folder
            .ok(&format!(
                "measure {file} {rows} --window 649000..654000,6860000..6865000 --merge 0 --json"
            ))
            .json();
        assert_eq!(report["count"], sites);
        assert_near(
            report["measures"]["extended_wrap_around"].as_f64().unwrap(),
            expected,
            1e-6,
        );
    }
}

#[test]
fn city_of_paris_antennas_with_positions_in_one_cell() {
    let file = quoted_path("paris-antennes-relais.csv");
    assert_eq!(count(&file, ""), 2014);
    for (operator, sites) in [
        ("bouygues", 566),
        ("free mobile", 549),
        ("SFR", 450),
        ("ORANGE", 449),
    ] {
        assert_eq!(
            count(&file, &format!("--where 'Opérateur={operator}'")),
            sites
        );
    }
    // No two rows are closer than 17.28 m, and many are just beyond that.
    assert_eq!(count(&file, "--merge 17.2"), 2014);
    assert!(count(&file, "--merge 17.5") < 1700);
}

#[test]
fn opencellid_cells_in_degrees() {
    let file = quoted_path("opencellid-luxembourg.csv");
    assert_eq!((count(&file, ""), count(&file, "--merge 0")), (5868, 5134));
}

#[test]
fn intel_lab_motes_with_an_id_column() {
    let file = quoted_path("intel-lab-motes.txt");
    assert_eq!(
        (count(&file, ""), count(&file, "--window 0.5..40.5,1..31")),
        (54, 54)
    );
}
