//! Thinning's laws, against a node added at the origin of a Poisson pattern.

use crate::{assert_mean, assert_near, cube, distance, poisson, quantity, value};

struct Case {
    k: usize,
    radius: f64,
    intensity: f64,
    dimension: usize,
}

/// What became of the node at the origin, if it survived.
struct Survivor {
    /// By rank: each former neighbor's distance, and whether it survived.
    neighbors: Vec<(f64, bool)>,
    former: usize,
}

impl Case {
    fn text(&self, name: &str) -> String {
        let Self {
            k,
            radius,
            intensity,
            dimension,
        } = self;
        format!(
            "thinning_{name}:k={k},radius={radius},parent_intensity={intensity},dimension={dimension}"
        )
    }

    /// Follows the nearest `ranks` neighbors.
    fn simulate(&self, trials: u64, ranks: usize) -> Vec<Option<Survivor>> {
        let window = cube(2.0 * self.radius, self.dimension);
        let origin = vec![0.0; self.dimension];
        let trial = |seed| {
            let pattern = poisson(self.intensity, &window, seed);
            let around = |center| {
                pattern
                    .points()
                    .filter(move |point| distance(point, center) <= self.radius)
            };
            let mut near: Vec<_> = around(&origin)
                .map(|point| (distance(point, &origin), point))
                .collect();
            near.sort_by(|a, b| a.0.total_cmp(&b.0));
            // A neighbor counts itself in place of the node at the origin.
            let fates = near
                .iter()
                .take(ranks)
                .map(|&(away, point)| (away, around(point).count() >= self.k));
            (near.len() >= self.k).then(|| Survivor {
                neighbors: fates.collect(),
                former: near.len(),
            })
        };
        (0..trials).map(trial).collect()
    }
}

#[test]
fn the_laws_agree_with_simulation_in_every_dimension() {
    let cases = [
        (
            Case {
                k: 10,
                radius: 0.5,
                intensity: 8.0,
                dimension: 2,
            },
            100_000,
        ),
        (
            Case {
                k: 7,
                radius: 2.0,
                intensity: 1.2,
                dimension: 1,
            },
            60_000,
        ),
        (
            Case {
                k: 6,
                radius: 1.0,
                intensity: 1.0,
                dimension: 3,
            },
            40_000,
        ),
        (
            Case {
                k: 320,
                radius: 1.0,
                intensity: 100.0,
                dimension: 2,
            },
            10_000,
        ),
    ];
    for (case, trials) in cases {
        let trials = case.simulate(trials, 6);
        let survivors = || trials.iter().flatten();
        assert_mean(
            trials.iter().map(|trial| f64::from(trial.is_some())),
            value(&case.text("survival")),
        );
        assert_mean(
            survivors().map(|survivor| survivor.former as f64),
            value(&case.text("former_neighbors_mean")),
        );
        let counts = [case.k - 1, case.k, case.k + 3];
        let law = quantity(&case.text("former_neighbors"))
            .curve(&counts.map(|count| count as f64))
            .unwrap();
        for (count, mass) in counts.into_iter().zip(law) {
            assert_mean(
                survivors().map(|survivor| f64::from(survivor.former == count)),
                mass,
            );
        }
        for rank in [1, 3, 6] {
            let expected = value(&format!("{},rank={rank}", case.text("neighbor_survival")));
            assert_mean(
                survivors().map(|survivor| f64::from(survivor.neighbors[rank - 1].1)),
                expected,
            );
        }
    }
}

#[test]
fn neighbor_survival_has_the_values_of_a_separate_implementation() {
    for (settings, printed, exact) in [
        ("parent_intensity=2.5,radius=2,k=27", 0.940, 0.940),
        ("parent_intensity=8,radius=0.5,k=6", 0.831, 0.847),
        ("parent_intensity=8,radius=0.5,k=10", 0.554, 0.645),
        ("parent_intensity=8,radius=0.5,k=10,rank=3", 0.413, 0.524),
    ] {
        assert_near(
            value(&format!("thinning_neighbor_survival:{settings}")),
            exact,
            0.0006,
        );
        assert_near(
            value(&format!(
                "thinning_neighbor_survival_approximation:{settings}"
            )),
            printed,
            0.0006,
        );
    }
}

#[test]
fn neighbors_are_certain_to_survive_where_all_nodes_do() {
    assert_near(
        value("thinning_neighbor_survival:k=1,radius=0.1,parent_intensity=3"),
        1.0,
        1e-9,
    );
    for (rank, dimension, intensity) in [(1, 1, 600), (200, 2, 400), (500, 2, 400), (40, 3, 300)] {
        for name in ["survival", "survival_approximation"] {
            let text = format!(
                "thinning_neighbor_{name}:k=500,radius=1,parent_intensity={intensity},rank={rank},dimension={dimension}"
            );
            assert_near(value(&text), 1.0, 1e-8);
        }
    }
}

#[test]
fn the_nearest_distance_has_the_stated_error() {
    for (k, radius, intensity, bound) in [
        (17, 2.0, 2.5, 0.012),
        (37, 2.0, 2.5, 0.075),
        (10, 0.5, 8.0, 0.12),
    ] {
        let case = Case {
            k,
            radius,
            intensity,
            dimension: 2,
        };
        let trials = case.simulate(40_000, 8);
        let nearest = |survivor: &Survivor| {
            survivor
                .neighbors
                .iter()
                .find(|fate| fate.1)
                .map_or(f64::INFINITY, |fate| fate.0)
        };
        let distances: Vec<_> = trials.iter().flatten().map(nearest).collect();
        for form in ["conditioned", "printed"] {
            let density = quantity(&format!(
                "{},form={form}",
                case.text("nearest_density_approximation")
            ));
            let xs = density.default_arguments().unwrap();
            let ys = density.curve(&xs).unwrap();
            let mut mass = 0.0;
            let mut worst = 0.0_f64;
            for step in 1..xs.len() {
                mass += (ys[step - 1] + ys[step]) / 2.0 * (xs[step] - xs[step - 1]);
                let simulated = distances.iter().filter(|&&away| away <= xs[step]).count() as f64
                    / distances.len() as f64;
                worst = worst.max((mass - simulated).abs());
            }
            assert_near(mass, 1.0, 0.01);
            assert!(form == "printed" || worst < bound, "k={k}: {worst}");
        }
    }
}

#[test]
fn the_papers_counts_come_out() {
    assert_near(
        value("thinning_survival:k=37,radius=2,parent_intensity=2.5"),
        0.181,
        0.0005,
    );
    assert!(value("thinning_survival:k=17,radius=2,parent_intensity=2.5") > 0.99);
    assert_near(
        value("thinning_survival:k=27,radius=2,parent_intensity=2.5"),
        0.8,
        0.01,
    );
    assert_near(
        value("thinning_count:k=25,radius=1,parent_intensity=8,volume=25"),
        107.0,
        0.5,
    );
}

/// The expected values are mpmath's, at 50 digits.
#[test]
fn far_tails_keep_their_digits() {
    let far = "k=800,radius=0.5,parent_intensity=300,dimension=1";
    assert_near(
        value(&format!("thinning_survival:{far}")) / 5.311000959068174e-126,
        1.0,
        1e-10,
    );
    // Here the probability of survival underflows.
    assert_near(
        value("thinning_former_neighbors_mean:k=900,radius=0.5,parent_intensity=10,dimension=1"),
        900.0112230621452,
        1e-9,
    );
}

#[test]
fn the_inverses_give_the_wanted_count() {
    for (k, dimension, count) in [(1, 1, 1e-6), (6, 2, 100.0), (200, 2, 4.0), (900, 3, 199.99)] {
        let common = format!("k={k},dimension={dimension},volume=25");
        let radius = value(&format!(
            "thinning_radius:{common},parent_intensity=8,count={count}"
        ));
        assert_near(
            value(&format!(
                "thinning_count:{common},parent_intensity=8,radius={radius}"
            )) / count,
            1.0,
            1e-9,
        );
        assert_near(
            value(&format!(
                "thinning_parent_intensity:{common},radius={radius},count={count}"
            )),
            8.0,
            1e-8,
        );
    }
}
