//! Which patterns can be fitted.

use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::geometry::Pattern;

/// The fewest distinct sites that a fit accepts.
pub const MIN_SITES: usize = 10;

/// The most sites that a fit accepts: it simulates some thousand patterns of that size.
pub const MAX_SITES: usize = 50_000;

/// Below this many sites, Gontier et al. (2022) find the inference very imprecise.
pub(super) const ADVISED_SITES: usize = 80;

/// Sites that spread this much less across than along lie on a line, up to rounded coordinates.
const FLAT: f64 = 2e-3;

/// The sites with those within `merge` joined, or an error that says why no model can be fitted.
pub(super) fn prepare(pattern: &Pattern, merge: Option<f64>) -> Result<Pattern> {
    if pattern.dimension() != 2 {
        return Err(Error::unsupported(format!(
            "models are fitted to sites in the plane, and these are {}D. Give x and y",
            pattern.dimension()
        )));
    }
    if pattern.count() == 0 {
        return Err(Error::invalid(
            "the window holds no sites. Check that it has the sites' units and projection",
        ));
    }
    let sites = merge.map_or_else(|| Ok(pattern.clone()), |distance| pattern.merged(distance))?;
    let nodes = sites.nodes::<2>();
    if pattern.count() > 1 && nodes.iter().all(|node| *node == nodes[0]) {
        return Err(Error::invalid(format!(
            "all {} sites lie on one spot. A fit needs at least {MIN_SITES} distinct ones; check the coordinate columns and the merge distance",
            pattern.count()
        )));
    }
    if nodes.len() < MIN_SITES {
        return Err(Error::invalid(format!(
            "too few sites: {}. A fit needs at least {MIN_SITES} distinct ones, and {ADVISED_SITES} to be precise. Use a larger window",
            nodes.len()
        )));
    }
    limits::check(
        nodes.len() as f64,
        MAX_SITES as f64,
        "sites",
        "Fit a smaller window",
    )?;
    if lie_on_a_line(nodes) {
        return Err(Error::invalid(format!(
            "all {} sites lie on a line, and the models fill an area. Check that x and y come from different columns",
            nodes.len()
        )));
    }
    Ok(sites)
}

/// Compares the two eigenvalues of the covariance matrix.
fn lie_on_a_line(nodes: &[[f64; 2]]) -> bool {
    let mean = [0, 1].map(|axis| {
        nodes
            .iter()
            .map(|node| node[axis] / nodes.len() as f64)
            .sum::<f64>()
    });
    let moment = |a: usize, b: usize| {
        nodes
            .iter()
            .map(|node| (node[a] - mean[a]) * (node[b] - mean[b]))
            .sum::<f64>()
    };
    let middle = (moment(0, 0) + moment(1, 1)) / 2.0;
    let half_gap = libm::hypot((moment(0, 0) - moment(1, 1)) / 2.0, moment(0, 1));
    middle - half_gap <= FLAT * FLAT * (middle + half_gap)
}
