//! Polygons in several parts, the hull of some points, and the areas of Voronoi cells.

use inhomog::mobility::Walk;
use inhomog::{Edge, Pattern, Window, catalog};

use crate::support::{assert_near, assert_says, distance, generate, mean, try_generate, window};

/// A square of 100 with a lake of 36, an island of 4 in the lake, and one of 12 offshore.
const ISLANDS: &str = "polygon:0 0,10 0,10 10,0 10;2 2,2 8,8 8,8 2;\
    polygon:4 4,6 4,6 6,4 6;polygon:12 0,15 0,15 4,12 4";

/// Which part of [`ISLANDS`] holds a point.
fn part_of(point: &[f64]) -> usize {
    let from_middle = (point[0] - 5.0).abs().max((point[1] - 5.0).abs());
    match from_middle {
        3.0..=5.0 => 0,
        0.0..=1.0 => 1,
        _ if (12.0..=15.0).contains(&point[0]) && (0.0..=4.0).contains(&point[1]) => 2,
        _ => panic!("{point:?} lies in the water"),
    }
}

#[test]
fn parts_add_up_and_print_as_they_were_given() {
    let islands = window(ISLANDS);
    assert_eq!(islands.volume(), 80.0);
    assert_eq!(islands.to_string(), ISLANDS);
    let parts: Vec<_> = islands.parts().collect();
    assert!(parts.iter().map(|part| part.len()).eq([2, 1, 1]));
    assert_eq!(Window::multipolygon(&parts).unwrap(), islands);
    assert_eq!(islands.boundary_distance(&[11.5, 1.0]), 0.5);
    assert_eq!(window("1x1").parts().count(), 0);
}

#[test]
fn rings_may_share_a_vertex_but_no_side_and_no_area() {
    const SQUARE: &str = "polygon:0 0,4 0,4 4,0 4";
    for (more, area) in [("polygon:4 4,6 4,6 6", 18.0), ("0 0,2 1,1 2", 14.5)] {
        assert_eq!(window(&format!("{SQUARE};{more}")).volume(), area);
    }
    for (more, cause) in [
        ("polygon:4 0,6 0,4 4", "crosses or touches"),
        ("polygon:4 2,6 0,6 4", "crosses or touches"),
        ("polygon:3 3,6 3,6 6", "of part 2"),
        ("polygon:0 0,4 4,-2 9,-5 0", "crosses or touches"),
        ("polygon:1 1,2 1,1 2", "outside the other parts"),
        ("polygon:0 0,2 1,1 2", "outside the other parts"),
        ("polygon:-1 -1,20 -1,-1 20", "outside the other parts"),
        ("4 4,6 4,6 6", "inside the outer ring"),
        ("polygon:5 0,9 0,9 4;1 1,2 1,1 2", "inside the outer ring"),
        ("polygon:", "needs a ring"),
        ("disc:radius=1", "further part"),
    ] {
        assert_says(format!("{SQUARE};{more}").parse::<Window>(), &[cause]);
    }
    let through_a_vertex = "polygon:0 0,1 1,2 2,2 0,1 1,0 2";
    assert_says(through_a_vertex.parse::<Window>(), &["itself"]);
}

#[test]
fn each_part_gets_nodes_by_its_area() {
    for model in [
        "uniform",
        "matern2:radius=0.1",
        "thomas:mean_size=3,sigma=0.2",
        "stable:steps=2",
    ] {
        let mut counts = [0.0; 3];
        for seed in 0..40 {
            let nodes = generate(model, ISLANDS, Some(1000), seed);
            nodes.points().for_each(|node| counts[part_of(node)] += 1.0);
        }
        for (count, area) in counts.into_iter().zip([64.0, 4.0, 12.0]) {
            assert_near(count / 40_000.0, area / 80.0, 0.012);
        }
    }
}

#[test]
fn every_model_that_fills_a_polygon_fills_one_in_parts() {
    const ONE_PART: &str = "polygon:0 0,1100 0,1100 1100,0 1100;300 300,800 300,800 800,300 800";
    let parts =
        format!("{ONE_PART};polygon:400 400,700 400,550 700;polygon:1200 0,1400 0,1300 400");
    let mut models = 0;
    for info in catalog() {
        if try_generate(info.example(), ONE_PART, Some(60), 1).is_ok() {
            let nodes = generate(info.example(), &parts, Some(60), 1);
            assert_eq!(nodes.count(), 60, "{}", info.name());
            assert!(nodes.points().all(|node| nodes.window().contains(node)));
            models += 1;
        }
    }
    assert!(models >= 20, "{models}");
}

#[test]
fn a_voronoi_cell_reaches_over_water_and_a_walk_does_not() {
    let lone = Pattern::new(&window(ISLANDS), vec![1.0, 1.0]).unwrap();
    let offshore = (0..2000).map(|seed| {
        let moved = lone.voronoi_step(Edge::Border, seed).unwrap();
        f64::from(part_of(moved.coords()) == 2)
    });
    assert_near(mean(offshore), 12.0 / 80.0, 0.025);

    let start = generate("uniform", ISLANDS, Some(60), 1);
    for kind in ["stable", "waypoint:speed=3"] {
        let mut walk = Walk::new(&start, kind, 1.0, 1).unwrap();
        for _ in 0..30 {
            walk.step().unwrap();
            let parts = walk.pattern().points().map(part_of);
            assert!(parts.eq(start.points().map(part_of)), "{kind}");
        }
        assert_ne!(walk.pattern().coords(), start.coords());
    }
}

#[test]
fn a_hull_is_enlarged_by_the_rule_of_ripley_and_rasson() {
    // Four of the eight points are vertices, so the area doubles.
    let coords = [0, 0, 4, 0, 4, 2, 0, 2, 2, 0, 1, 1, 1, 1, 3, 1].map(f64::from);
    let hull = Window::hull(&coords, 2).unwrap();
    assert_near(hull.volume(), 16.0, 1e-12);
    assert_near(hull.lower()[0], 2.0 - 2.0 * 2f64.sqrt(), 1e-12);
    assert_says(Window::hull(&[0., 0., 1., 1., 3., 3.], 2), &["one line"]);
    assert_says(Window::hull(&[], 2), &["three points"]);
    assert_says(Window::hull(&[0.0; 12], 3), &["plane"]);
}

#[test]
fn a_hull_recovers_the_area_and_has_no_point_on_its_border() {
    let text = "disc:x=650000,y=6860000,radius=1000";
    let areas = (0..200).map(|seed| {
        let sites = generate("uniform", text, Some(100), seed);
        let hull = Window::hull(sites.coords(), 2).unwrap();
        let is_inner = |site| hull.contains(site) && hull.boundary_distance(site) > 10.0;
        assert!(sites.points().all(is_inner));
        hull.volume() / sites.window().volume()
    });
    assert_near(mean(areas), 1.0, 0.015);
}

#[test]
fn voronoi_areas_are_those_that_a_fine_grid_counts() {
    const CELLS: usize = 500;
    for text in ["650000..650015,-4..6", "disc:x=3,y=1,radius=6", ISLANDS] {
        for count in [1, 2, 25] {
            let nodes = generate("uniform", text, Some(count), 4);
            let window = nodes.window();
            let step =
                [0, 1].map(|axis| (window.upper()[axis] - window.lower()[axis]) / CELLS as f64);
            let mut counted = vec![0.0; count];
            for cell in 0..CELLS * CELLS {
                let cell = [cell % CELLS, cell / CELLS];
                let place = [0, 1]
                    .map(|axis| window.lower()[axis] + (cell[axis] as f64 + 0.5) * step[axis]);
                let gaps = nodes
                    .points()
                    .map(|node| distance(window, false, node, &place));
                let nearest = gaps.enumerate().min_by(|a, b| a.1.total_cmp(&b.1));
                counted[nearest.unwrap().0] +=
                    f64::from(window.contains(&place)) * step[0] * step[1];
            }
            let areas = nodes.voronoi_areas().unwrap();
            assert_near(areas.iter().sum::<f64>() / window.volume(), 1.0, 1e-12);
            for (area, counted) in areas.into_iter().zip(counted) {
                assert_near(area, counted, 0.03 + 0.01 * area);
            }
        }
    }
}

#[test]
fn a_lattice_has_equal_cells_and_duplicates_divide_theirs() {
    let mut coords: Vec<f64> = (0..400)
        .flat_map(|node| [node % 20, node / 20].map(|index| 0.1 * (f64::from(index) + 0.5)))
        .collect();
    coords.extend(coords[..2].repeat(99));
    let nodes = Pattern::new(&window("2x2"), coords).unwrap();
    for (node, area) in nodes.voronoi_areas().unwrap().into_iter().enumerate() {
        let is_alone = (1..400).contains(&node);
        assert_near(area, if is_alone { 1e-2 } else { 1e-4 }, 1e-13);
    }
    assert_says(
        generate("uniform", "5", Some(3), 1).voronoi_areas(),
        &["2 coordinates"],
    );
}
