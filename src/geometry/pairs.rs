//! All pairs of nodes within a distance.

use super::{Pattern, Tree, by_dimension};
use crate::base::error::Result;
use crate::base::progress;

impl Pattern {
    /// Calls `visit(i, j, squared distance)` for each two nodes at most `radius` apart, with i < j.
    ///
    /// It ends at the first error, so `visit` can refuse too many pairs.
    pub(crate) fn for_each_pair(
        &self,
        radius: f64,
        visit: impl FnMut(usize, usize, f64) -> Result<()>,
    ) -> Result<()> {
        by_dimension!(self.dimension(), D => pairs::<D>(self.nodes(), radius, visit))
    }
}

fn pairs<const D: usize>(
    nodes: &[[f64; D]],
    radius: f64,
    mut visit: impl FnMut(usize, usize, f64) -> Result<()>,
) -> Result<()> {
    const NODES_PER_POLL: usize = 1024;
    let tree = Tree::new(nodes, None)?;
    for (index, &node) in nodes.iter().enumerate() {
        if index % NODES_PER_POLL == 0 {
            progress::poll()?;
        }
        let mut outcome = Ok(());
        tree.within(node, radius, |other, squared| {
            if other > index && outcome.is_ok() {
                outcome = visit(index, other, squared);
            }
        });
        outcome?;
    }
    Ok(())
}
