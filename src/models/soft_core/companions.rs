//! Nodes that stand close beside a mast, as a second antenna on one roof does.

use std::array::from_fn;
use std::f64::consts::TAU;

use crate::base::error::Result;
use crate::base::random::Rng;
use crate::base::settings::Reader;
use crate::base::{memory, progress};
use crate::geometry::{Edge, Window};

/// After so many places outside the window, the distance is halved.
const TRIES: usize = 16;

/// How many nodes are companions, and how far from their masts they stand.
#[derive(Clone, Copy)]
pub(super) struct Companions {
    pub fraction: f64,
    /// The median of a log-normal distance.
    pub distance: f64,
    /// The standard deviation of its logarithm.
    pub spread: f64,
    /// The mean number of companions that pick a mast together.
    pub size: f64,
}

impl Companions {
    /// Without a fraction, the other keys are left unread, so that giving one is an error.
    pub(super) fn read(settings: &Reader) -> Result<Self> {
        let fraction = settings.number("close_fraction")?;
        let number = |key| {
            if fraction > 0.0 {
                settings.number(key)
            } else {
                Ok(1.0)
            }
        };
        Ok(Self {
            fraction,
            distance: number("close_distance")?,
            spread: number("close_spread")?,
            size: number("close_size")?,
        })
    }

    /// How many of `nodes` are companions: each but the first is one by chance.
    pub(super) fn among(self, nodes: usize, rng: &mut Rng) -> usize {
        if self.fraction == 0.0 {
            return 0;
        }
        (1..nodes).filter(|_| rng.uniform() < self.fraction).count()
    }

    /// Adds `count` companions to the masts in `nodes`. They come in groups of geometric size, each of
    /// which picks a mast at random. Those of one mast stand at equal angles around it.
    pub(super) fn add(
        self,
        nodes: &mut Vec<[f64; 2]>,
        count: usize,
        window: &Window,
        edge: Edge,
        rng: &mut Rng,
    ) -> Result<()> {
        let mut mast = 0;
        let mut masts = memory::collect((0..count).map(|index| {
            if index == 0 || rng.uniform() * self.size < 1.0 {
                mast = rng.below(nodes.len());
            }
            mast
        }))?;
        masts.sort_unstable();
        memory::reserve(nodes, count)?;
        for siblings in masts.chunk_by(|a, b| a == b) {
            progress::poll()?;
            let mast = nodes[siblings[0]];
            let first_angle = TAU * rng.uniform();
            for sibling in 0..siblings.len() {
                let angle = first_angle + TAU * sibling as f64 / siblings.len() as f64;
                nodes.push(self.beside(mast, angle, window, edge, rng));
            }
        }
        Ok(())
    }

    /// A place in the window for a companion of `mast`, at `angle` if there is room.
    fn beside(
        self,
        mast: [f64; 2],
        mut angle: f64,
        window: &Window,
        edge: Edge,
        rng: &mut Rng,
    ) -> [f64; 2] {
        let bounds = window.bounds::<2>();
        let mut distance =
            (self.distance * libm::exp(self.spread * rng.normal())).min(bounds.diagonal());
        // It ends at the latest when the distance has shrunk to nothing, since the mast is inside.
        loop {
            for _ in 0..TRIES {
                let (sine, cosine) = libm::sincos(angle);
                let node = from_fn(|axis| mast[axis] + distance * [cosine, sine][axis]);
                let node = if edge == Edge::Wrap {
                    bounds.wrap(node)
                } else {
                    node
                };
                if window.holds(node) {
                    return node;
                }
                angle = TAU * rng.uniform();
            }
            distance /= 2.0;
        }
    }
}
