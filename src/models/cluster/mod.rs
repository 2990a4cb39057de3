//! The cluster model of Schilcher, Brandner and Bettstetter (2017): each uniform node moves the share
//! `pull`, the paper's t, of the way to one of some uniform centers.

mod solve;

use std::array::from_fn;

use super::request::{EDGE, INTENSITY, Request, Sample};
use super::target::{MEASURE, Search, TARGET, TOLERANCE, Target};
use super::{ModelInfo, uniform};
use crate::base::error::Result;
use crate::base::note::Note;
use crate::base::partition::CACHED;
use crate::base::random::{self, Rng};
use crate::base::settings::{Parameter, Rounded};
use crate::base::{memory, parallel};
use crate::geometry::{Edge, Window, by_dimension};

pub(super) static INFO: ModelInfo = ModelInfo {
    name: "cluster",
    aliases: &[],
    description: "A few clusters, of any chosen inhomogeneity: uniform nodes pulled toward random centers",
    example: "cluster:target=0.6",
    parameters: &[
        Parameter::integer("clusters", 1, 1_000_000, "the number of centers").with_default("3"),
        Parameter::real("pull", 0.0, 1.0, "the share of the way to its center that a node moves; 0.5 without a target"),
        TARGET,
        TOLERANCE,
        MEASURE,
        Parameter::choice("start", &["poisson", "any"], "with target alone: any lets a lattice stand in where uniform nodes are not even enough").with_default("poisson"),
        INTENSITY,
        EDGE,
    ],
    sample,
};

const DEFAULT_PULL: f64 = 0.5;

/// From this pull on, a cluster is at most a hundredth as wide as the window.
const COLLAPSING_PULL: f64 = 0.99;

/// How often a node whose way ends outside a polygon starts again, before it takes its center's place.
const MAX_RESTARTS: usize = 10_000;

#[derive(Clone, Copy)]
struct Clusters<'a> {
    window: &'a Window,
    clusters: usize,
    wrap: bool,
}

/// All that is random in one layout. Its first nodes are a draw of fewer nodes with the same centers.
struct Draw<const D: usize> {
    starts: Vec<[f64; D]>,
    centers: Vec<[f64; D]>,
    seed: u64,
}

fn sample(request: &Request) -> Result<Sample> {
    let model = Clusters {
        window: request.window,
        clusters: request.integer("clusters")?,
        wrap: request.edge_or(Edge::Plane)? == Edge::Wrap,
    };
    let count = request.count_or_poisson(&mut request.rng(0))?;
    let sample = match (request.optional("pull"), Target::of(request)?) {
        (pull, None) => {
            by_dimension!(request.window.dimension(), D => Sample::new(model.pulled(&model.draw::<D>(count, request.seed)?, pull.unwrap_or(DEFAULT_PULL))?))
        }
        (Some(pull), Some(target)) => request
            .finish()
            .and_then(|()| model.redraw(count, pull, target, request.seed))?,
        (None, Some(target)) => solve::sample(
            model,
            count,
            target,
            request.word("start") == Some("any"),
            request.seed,
        )?,
    };
    let mut sample = sample.in_random_order();
    let solved = sample.solved.iter().find(|(name, _)| *name == "pull");
    let pull = solved.map(|&(_, pull)| pull).or(request.optional("pull"));
    sample
        .notes
        .extend(pull.and_then(|pull| model.collapse_warning(pull, count)));
    Ok(sample)
}

impl Clusters<'_> {
    /// A high target can ask for so much pull that each cluster is one spot, or as good as one.
    fn collapse_warning(&self, pull: f64, count: usize) -> Option<Note> {
        if pull < COLLAPSING_PULL || count <= self.clusters {
            return None;
        }
        let place = if pull == 1.0 {
            "exactly on"
        } else {
            "within 1% of the window's size from"
        };
        Some(Note::warning(format!(
            "cluster: with pull={}, all {count} nodes stand {place} {} positions. Nodes at no distance break most propagation models. Use a lower target or pull, or another measure",
            Rounded(pull),
            self.clusters
        )))
    }

    fn draw<const D: usize>(&self, count: usize, seed: u64) -> Result<Draw<D>> {
        let [starts, centers, seed] = [1, 2, 3].map(|label| random::derive(seed, label));
        Ok(Draw {
            starts: uniform::nodes(self.window, count, starts)?,
            centers: uniform::nodes(self.window, self.clusters, centers)?,
            seed,
        })
    }

    fn pulled<const D: usize>(&self, draw: &Draw<D>, pull: f64) -> Result<Vec<[f64; D]>> {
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

    /// The paper's Algorithm 2: draw until a layout meets the target.
    fn redraw(&self, count: usize, pull: f64, target: Target, seed: u64) -> Result<Sample> {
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
