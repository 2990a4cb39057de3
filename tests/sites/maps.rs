//! Published outlines and population maps.

use inhomog::Window;

use crate::command::{Folder, assert_near};
use crate::{path, quoted_path};

#[test]
fn outlines_have_their_published_areas() {
    for (name, parts, area) in [
        ("paris-outline.geojson", 1, 105.37),
        ("marseille.geojson", 8, 238.18),
    ] {
        let (window, _) = Window::read(&path(name).to_string_lossy()).unwrap();
        assert_eq!(window.parts().count(), parts);
        assert_near(window.volume() / 1e6, area, 0.01);
    }
}

#[test]
fn both_forms_of_helsinki_have_its_center_of_population() {
    let folder = Folder::new();
    for name in [
        "helsinki_population_grid_2020.gpkg",
        "helsinki-population.asc",
    ] {
        for window in ["", "-w degrees:24.89..24.97,60.15..60.18"] {
            let run = folder.ok(&format!(
                "generate --weights {} --crs EPSG:3879 {window} -n 100000",
                quoted_path(name)
            ));
            if name.ends_with("gpkg") {
                run.says(&["92 polygons", "sum to 71724"]);
            }
            let rows = run.rows();
            for (axis, center) in [25_496_238.04, 6_672_395.13].into_iter().enumerate() {
                assert_near(
                    rows.iter().map(|row| row[axis]).sum::<f64>() / 1e5,
                    center,
                    8.0,
                );
            }
        }
    }
}
