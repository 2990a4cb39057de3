//! One Voronoi step against a search over all nodes and an independent triangulation.

use inhomog::{Edge, Pattern};
use spade::{DelaunayTriangulation, Point2, Triangulation};

use crate::support::{assert_near, assert_says, distance, generate, mean, window};

/// Patterns that break triangulations and grids, in the unit box.
fn awkward(dimension: usize) -> Vec<Pattern> {
    let text = ["1", "1x1", "1x1x1"][dimension - 1];
    let uniform = |count| generate("uniform", text, Some(count), 5).coords().to_vec();
    let reshaped = |f: &dyn Fn(usize, f64) -> f64| {
        uniform(300)
            .into_iter()
            .enumerate()
            .map(|(at, x)| f(at, x))
            .collect::<Vec<_>>()
    };
    let coords = [
        uniform(1),
        uniform(2),
        uniform(3),
        uniform(300),
        uniform(40).repeat(3),
        uniform(1).repeat(100),
        generate("stable:start=lattice,steps=0", text, Some(64), 1)
            .coords()
            .to_vec(),
        reshaped(&|_, x| (x * 4.0).round() / 4.0),
        reshaped(&|at, x| {
            if at < 270 * dimension {
                0.3 + 1e-4 * x
            } else {
                x
            }
        }),
        reshaped(&|at, x| if at % dimension == 0 { x } else { 0.25 }),
        uniform(300)
            .chunks(dimension)
            .flat_map(|point| vec![point[0]; dimension])
            .collect(),
    ];
    coords
        .into_iter()
        .map(|coords| Pattern::new(&window(text), coords).unwrap())
        .collect()
}

#[test]
fn every_node_lands_in_its_own_cell() {
    for (case, pattern) in (1..=3).flat_map(awkward).enumerate() {
        for (edge, seed) in [(Edge::Wrap, 1), (Edge::Border, 2), (Edge::Border, 3)] {
            let moved = pattern.voronoi_step(edge, seed).unwrap();
            for (from, to) in pattern.points().zip(moved.points()) {
                let reach = |node| distance(pattern.window(), edge == Edge::Wrap, node, to);
                assert!(
                    from != to && pattern.window().contains(to),
                    "case {case}: {from:?} stayed or left"
                );
                assert!(
                    pattern
                        .points()
                        .all(|other| reach(other) >= reach(from) - 1e-12),
                    "case {case}, {edge:?}: {from:?} went to {to:?}"
                );
            }
        }
    }
}

/// A uniform point of a cell must look like a uniform point of the window that happens to fall into it.
#[test]
fn moves_are_uniform_in_the_cell() {
    let few = |pattern: &Pattern| {
        Pattern::new(
            pattern.window(),
            pattern.coords()[pattern
                .coords()
                .len()
                .saturating_sub(36 * pattern.dimension())..]
                .to_vec(),
        )
        .unwrap()
    };
    let shaped = [
        "disc:radius=1",
        "polygon:0 0,1 0,1 0.4,0.5 0.4,0.5 1,0 1;0.1 0.1,0.1 0.3,0.3 0.3",
    ]
    .map(|text| generate("uniform", text, Some(25), 2));
    let mut squares = 0.0;
    let mut cells = 0.0;
    for pattern in (1..=3)
        .flat_map(awkward)
        .map(|pattern| few(&pattern).merged(0.0).unwrap())
        .chain(shaped)
    {
        for edge in [Edge::Border, Edge::Wrap].into_iter().take(
            if pattern.window().to_string().contains(':') {
                1
            } else {
                2
            },
        ) {
            let reach = |a: &[f64], b: &[f64]| distance(pattern.window(), edge == Edge::Wrap, a, b);
            let mut darts = vec![Vec::new(); pattern.count()];
            let mut moves = vec![Vec::new(); pattern.count()];
            for dart in generate("uniform", &pattern.window().to_string(), Some(40_000), 7).points()
            {
                let (cell, node) = pattern
                    .points()
                    .enumerate()
                    .min_by(|a, b| reach(a.1, dart).total_cmp(&reach(b.1, dart)))
                    .unwrap();
                darts[cell].push([reach(node, dart), dart[0]]);
            }
            for seed in 0..1000 {
                let moved = pattern.voronoi_step(edge, seed).unwrap();
                pattern
                    .points()
                    .zip(moved.points())
                    .zip(&mut moves)
                    .for_each(|((from, to), moves)| moves.push([reach(from, to), to[0]]));
            }
            for ((darts, moves), feature) in darts
                .iter()
                .zip(&moves)
                .filter(|(darts, _)| darts.len() >= 100)
                .flat_map(|cell| [(cell, 0), (cell, 1)])
            {
                let center = mean(moves.iter().map(|m| m[feature]));
                let variance = mean(
                    moves
                        .iter()
                        .map(|m| (m[feature] - center) * (m[feature] - center)),
                ) * (1.0 / darts.len() as f64 + 1e-3);
                let score = (mean(darts.iter().map(|d| d[feature])) - center) / variance.sqrt();
                assert!(
                    score.abs() < 5.0,
                    "{} nodes in {}, {edge:?}: {score}",
                    pattern.count(),
                    pattern.window()
                );
                (squares, cells) = (squares + score * score, cells + 1.0);
            }
        }
    }
    assert_near(squares / cells, 1.0, 0.15);
}

#[test]
fn mean_moves_lead_to_the_centroids_of_a_triangulation() {
    let pattern = generate("uniform", "1x1", Some(2000), 3);
    let nodes: Vec<_> = pattern.points().map(|p| Point2::new(p[0], p[1])).collect();
    let mesh = DelaunayTriangulation::<Point2<f64>>::bulk_load_stable(nodes).unwrap();
    let steps: Vec<_> = (0..400)
        .map(|seed| pattern.voronoi_step(Edge::Border, seed).unwrap())
        .collect();
    let mut scores = Vec::new();
    for vertex in mesh.vertices() {
        let corners: Option<Vec<_>> = vertex
            .out_edges()
            .map(|edge| edge.face().as_inner().map(|face| face.circumcenter()))
            .collect();
        let Some(corners) = corners.filter(|corners| {
            corners
                .iter()
                .all(|c| pattern.window().contains(&[c.x, c.y]))
        }) else {
            continue;
        };
        let sides = || {
            corners
                .iter()
                .zip(corners.iter().cycle().skip(1))
                .map(|(a, b)| (a.x + b.x, a.x * b.y - a.y * b.x))
        };
        let centroid = sides().map(|(x, area)| x * area).sum::<f64>()
            / (3.0 * sides().map(|(_, area)| area).sum::<f64>());
        let misses: Vec<_> = steps
            .iter()
            .map(|step| step.coords()[2 * vertex.index()] - centroid)
            .collect();
        scores.push(
            400.0 * mean(misses.clone()) * mean(misses.clone())
                / mean(misses.iter().map(|miss| miss * miss)),
        );
    }
    assert!(scores.len() > 1700);
    assert_near(mean(scores), 1.0, 0.1);
}

#[test]
fn a_step_refuses_edges_that_it_cannot_know() {
    assert_says(
        generate("uniform", "1x1", Some(5), 1).voronoi_step(Edge::Plane, 1),
        &["plane", "wrap or border"],
    );
    assert_says(
        generate("uniform", "disc:radius=1", Some(5), 1).voronoi_step(Edge::Wrap, 1),
        &["needs a box"],
    );
    assert_eq!(
        generate("uniform", "1x1", Some(0), 1)
            .voronoi_step(Edge::Wrap, 1)
            .unwrap()
            .count(),
        0
    );
}
