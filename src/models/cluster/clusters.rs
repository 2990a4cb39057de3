//! One draw of starts and centers, and the layout that it gives for a pull.

use std::array::from_fn;

use crate::base::error::Result;
use crate::base::note::Note;
use crate::base::partition::CACHED;
use crate::base::random::{self, Rng};
use crate::base::settings::Exact;
use crate::base::{memory, parallel};
use crate::geometry::Window;
use crate::models::sample::Sample;
use crate::models::target::{Search, Target};
use crate::models::uniform;

/// The streams of a draw: the nodes' starts, the centers, and each node's choice of one.
const START_STREAM: u64 = 1;
const CENTER_STREAM: u64 = 2;
const CHOICE_STREAM: u64 = 3;

/// From this pull on, a cluster is at most a hundredth as wide as the window.
const COLLAPSING_PULL: f64 = 0.99;

/// How often a node whose way ends outside a polygon starts again, before it takes its center's place.
const MAX_RESTARTS: usize = 10_000;

#[derive(Clone, Copy)]
pub(super) struct Clusters<'a> {
    pub window: &'a Window,
    pub clusters: usize,
    pub wrap: bool,
}

/// All that is random in one layout. Its first nodes are a draw of fewer nodes with the same centers.
pub(super) struct Draw<const D: usize> {
    pub starts: Vec<[f64; D]>,
    pub centers: Vec<[f64; D]>,
    pub seed: u64,
}

impl Clusters<'_> {
    /// A high target can ask for so much pull that each cluster is one spot, or as good as one.
    pub(super) fn collapse_warning(&self, pull: f64, count: usize) -> Option<Note> {
        if pull < COLLAPSING_PULL || count <= self.clusters {
            return None;
        }
        let nearly = if pull == 1.0 { "" } else { "nearly " };
        Some(Note::warning(format!(
            "cluster: with pull={}, the {count} nodes {nearly}coincide on {} positions, and most propagation models fail at a distance of 0. Use a lower target or pull, or another measure",
            Exact((pull * 1e4).floor() / 1e4),
            self.clusters
        )))
    }

    pub(super) fn draw<const D: usize>(&self, count: usize, seed: u64) -> Result<Draw<D>> {
        let [starts, centers, seed] =
            [START_STREAM, CENTER_STREAM, CHOICE_STREAM].map(|label| random::derive(seed, label));
        Ok(Draw {
            starts: uniform::nodes(self.window, count, starts)?,
            centers: uniform::nodes(self.window, self.clusters, centers)?,
            seed,
        })
    }

    /// The layout that a draw gives with this pull.
    pub(super) fn pulled<const D: usize>(
        &self,
        draw: &Draw<D>,
        pull: f64,
    ) -> Result<Vec<[f64; D]>> {
        let bounds = self.window.bounds::<D>();
        let mut nodes = memory::zeros(draw.starts.len())?;
        let sides = bounds.sides();
        let moved = |start: [f64; D], center: [f64; D]| {
            let way: [f64; D] = from_fn(|axis| start[axis] - center[axis]);
            if self.wrap {
                bounds.wrap(from_fn(|axis| {
                    center[axis]
                        + (1.0 - pull)
                            * (way[axis] - sides[axis] * (way[axis] / sides[axis]).round())
                }))
            } else {
                bounds.clamp(from_fn(|axis| center[axis] + (1.0 - pull) * way[axis]))
            }
        };
        let batches = nodes
            .chunks_mut(CACHED)
            .zip(draw.starts.chunks(CACHED))
            .enumerate();
        parallel::for_each(
            batches,
            4.0 * draw.starts.len() as f64,
            |(batch, (nodes, starts))| {
                let mut rng = Rng::derive(draw.seed, batch as u64);
                for (node, &start) in nodes.iter_mut().zip(starts) {
                    let center = draw.centers[rng.below(draw.centers.len())];
                    *node = moved(start, center);
                    if !self.window.is_box() && !self.window.holds(*node) {
                        let mut again =
                            (0..MAX_RESTARTS).map(|_| moved(self.window.sample(&mut rng), center));
                        *node = again
                            .find(|&node| self.window.holds(node))
                            .unwrap_or(center);
                    }
                }
                Ok(())
            },
        )?;
        Ok(nodes)
    }

    /// A layout without a target.
    pub(super) fn once<const D: usize>(
        &self,
        count: usize,
        pull: f64,
        seed: u64,
    ) -> Result<Sample> {
        self.pulled(&self.draw::<D>(count, seed)?, pull)
            .map(Sample::new)
    }

    /// The paper's Algorithm 2: draw until a layout meets the target.
    pub(super) fn redraw(
        &self,
        count: usize,
        pull: f64,
        target: Target,
        seed: u64,
    ) -> Result<Sample> {
        if count == 0 {
            return Ok(Sample::default());
        }
        let mut search = Search::new(target, count)?;
        for draws in 1.. {
            let nodes = self.pulled(&self.draw(count, random::derive(seed, draws))?, pull)?;
            if target.is_met(search.miss(&nodes)?) {
                return Ok(Sample::new(nodes).solved("draws", draws as f64));
            }
            // A target in the tail of this pull's layouts is worth many draws, even of large ones.
            let patience = if search.has_straddled() { 100.0 } else { 1.0 };
            if !search.spend(10.0 * (count + self.clusters) as f64, patience)
                && draws as f64 * target.cost(count) > 5e8f64.min(100.0 * target.cost(count))
            {
                break;
            }
        }
        Err(search.out_of_reach("or leave out pull, which is then solved for"))
    }
}
