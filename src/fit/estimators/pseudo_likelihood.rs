//! The Strauss process by maximum pseudo-likelihood (Besag 1977), with the radius profiled out.
//!
//! Given all other sites, one with t neighbors within the radius lies where it does with a density
//! proportional to gammaᵗ. Dummy points stand for the places where it could have been (Berman and
//! Turner 1992). Places are compared only within a stratum of like density and like distance from
//! the edge, so neither the activity nor the unseen sites beyond the window need a model.

use super::space::{Estimator, Fitted, Space};
use crate::base::error::Result;
use crate::base::progress;
use crate::base::special::bisect;
use crate::fit::families::rounded;
use crate::fit::study::{Stream, Study};
use crate::geometry::{Pattern, Tree};

/// Radii that are tried.
const RADII: usize = 76;
/// Further neighbors count as this many.
const MOST_NEIGHBORS: usize = 15;
/// Classes of the map's density that hold equally many dummy points.
const DENSITY_CLASSES: usize = 6;

/// How many points have each number of neighbors, by stratum and radius.
type Tally = Vec<[[f64; MOST_NEIGHBORS + 1]; RADII]>;

pub(super) struct Strauss<'a> {
    study: &'a Study<'a>,
    space: Space,
    radii: Vec<f64>,
    /// The densities at which a class ends; none without a map.
    classes: Vec<f64>,
    /// Each with its stratum.
    dummies: Vec<([f64; 2], usize)>,
}

impl<'a> Strauss<'a> {
    pub fn new(study: &'a Study, space: Space) -> Result<Self> {
        let [least, greatest] = space.range("radius")?;
        let radius = |step: usize| least + (greatest - least) * step as f64 / (RADII - 1) as f64;
        let radii = (0..RADII).map(|step| rounded(radius(step), 4)).collect();
        // The error of the quadrature must be small beside that of the sites.
        let count = study.sites.count();
        let wanted = (32 * count).clamp(4096, 65_536).max(4 * count);
        let dummies = study.poisson(Stream::Estimate)?.draw(Some(wanted), 0)?;
        let mut densities: Vec<f64> = dummies
            .nodes()
            .iter()
            .map(|&dummy| study.density_at(dummy))
            .collect();
        densities.sort_unstable_by(f64::total_cmp);
        let classes =
            (1..DENSITY_CLASSES).map(|class| densities[class * densities.len() / DENSITY_CLASSES]);
        let mut classes: Vec<f64> = classes.filter(|&end| end > densities[0]).collect();
        classes.dedup();
        let mut strauss = Self {
            study,
            space,
            radii,
            classes,
            dummies: Vec::new(),
        };
        strauss.dummies = strauss.with_strata(&dummies);
        Ok(strauss)
    }

    fn with_strata(&self, pattern: &Pattern) -> Vec<([f64; 2], usize)> {
        let stratum = |point: [f64; 2]| {
            let density = self.study.density_at(point);
            let near_edge =
                pattern.window().boundary_distance(&point) < self.radii[RADII - 1] / 2.0;
            2 * self.classes.partition_point(|&end| end <= density) + usize::from(near_edge)
        };
        pattern
            .nodes()
            .iter()
            .map(|&point| (point, stratum(point)))
            .collect()
    }

    /// Counts the neighbors of `points` among `sites`. If they are the sites, each finds itself too.
    fn tally(
        &self,
        points: &[([f64; 2], usize)],
        sites: &Tree<2>,
        are_sites: bool,
    ) -> Result<Tally> {
        let mut tally = vec![[[0.0; MOST_NEIGHBORS + 1]; RADII]; 2 * (self.classes.len() + 1)];
        let mut entries = Vec::new();
        for chunk in points.chunks(4096) {
            progress::poll()?;
            for &(point, stratum) in chunk {
                // The first radius at which each neighbor counts.
                entries.clear();
                sites.within(point, self.radii[RADII - 1], |_, squared| {
                    entries.push(
                        self.radii
                            .partition_point(|radius| radius * radius <= squared),
                    );
                });
                entries.sort_unstable();
                // Only the changes from one radius to the next are noted here.
                let changes = &mut tally[stratum];
                changes[0][0] += 1.0;
                let others = entries.iter().skip(are_sites.into()).take(MOST_NEIGHBORS);
                for (before, &entry) in others.enumerate().filter(|(_, entry)| **entry < RADII) {
                    changes[entry][before] -= 1.0;
                    changes[entry][before + 1] += 1.0;
                }
            }
        }
        for changes in &mut tally {
            for radius in 1..RADII {
                for neighbors in 0..=MOST_NEIGHBORS {
                    changes[radius][neighbors] += changes[radius - 1][neighbors];
                }
            }
        }
        Ok(tally)
    }
}

/// The log pseudo-likelihood at one radius, and its derivative with respect to log gamma.
fn likelihood(sites: &Tally, dummies: &Tally, radius: usize, gamma: f64) -> (f64, f64) {
    // The sums of gammaᵗ and of t gammaᵗ over the points of a stratum.
    let moments = |counts: &[f64], gamma: f64| {
        let terms = counts.iter().enumerate().rev();
        terms.fold((0.0, 0.0), |(weight, neighbors), (t, count)| {
            (weight * gamma + count, neighbors * gamma + t as f64 * count)
        })
    };
    let mut value = 0.0;
    let mut slope = 0.0;
    for (sites, dummies) in sites.iter().zip(dummies) {
        let (count, neighbors) = moments(&sites[radius], 1.0);
        let (weight, weighted_neighbors) = moments(&dummies[radius], gamma);
        if weight > 0.0 {
            value += neighbors * libm::log(gamma) - count * libm::log(weight);
            slope += neighbors - count * weighted_neighbors / weight;
        }
    }
    (value, slope)
}

impl Estimator for Strauss<'_> {
    fn estimate(&self, sites: &Pattern) -> Result<Fitted> {
        /// Stands for a `gamma` that is held at 0, whose logarithm is not finite.
        const NEARLY_HARD: f64 = 1e-12;
        let tree = Tree::new(sites.nodes::<2>(), None)?;
        let of_sites = self.tally(&self.with_strata(sites), &tree, true)?;
        let of_dummies = self.tally(&self.dummies, &tree, false)?;
        let gammas = self
            .space
            .range("gamma")?
            .map(|gamma| gamma.max(NEARLY_HARD));
        let mut best = (f64::NEG_INFINITY, 0, gammas[1]);
        for radius in 0..RADII {
            let at = |gamma| likelihood(&of_sites, &of_dummies, radius, gamma);
            // It is concave in log gamma.
            let gamma = bisect(gammas[0], gammas[1], |gamma| at(gamma).1 <= 0.0);
            let (value, _) = at(gamma);
            if value > best.0 {
                best = (value, radius, gamma);
            }
        }
        let (_, radius, gamma) = best;
        let mut fitted = self.space.start();
        for (key, value) in [("radius", self.radii[radius]), ("gamma", rounded(gamma, 4))] {
            if self.space.is_free(key) {
                fitted.set(key, value, self.space.range(key)?)?;
            }
        }
        Ok(fitted)
    }
}
