//! The start of the stable process and its steps, under each edge.

use std::array::from_fn;

use super::{line, start};
use crate::base::error::Result;
use crate::base::progress::Stage;
use crate::base::random::{self, Rng};
use crate::base::special::cube_side;
use crate::base::{limits, memory};
use crate::geometry::voronoi::{self, Space};
use crate::geometry::{Bounds, Edge, Window};
use crate::models::sample::{Sample, Size};
use crate::models::sampling::field::Field;
use crate::models::sampling::zoom;
use crate::models::uniform;

/// Moves of one node that a call may make, by dimension: a few minutes of work.
const MAX_MOVES: [f64; 3] = [1e11, 2e9, 4e8];

/// The streams: the count or the rows of the start, its positions, the ties of a zoom, and the moves.
const COUNT_STREAM: u64 = 0;
const START_STREAM: u64 = 1;
const TIE_STREAM: u64 = 2;
const MOVE_STREAM: u64 = 3;

/// The margin of a view in spacings, by dimension: for each step that is left, and after the last.
const MARGIN_PER_STEP: [f64; 3] = [3.0, 3.0, 2.5];
const LAST_MARGIN: [f64; 3] = [50.0, 9.0, 5.0];

#[derive(Clone, Copy)]
pub(super) struct Stable<'a, const D: usize> {
    pub window: &'a Window,
    pub steps: usize,
    pub lattice: bool,
    pub seed: u64,
}

impl<const D: usize> Stable<'_, D> {
    pub(super) fn sample(&self, edge: Edge, size: Size) -> Result<Sample> {
        let window = self.window;
        let nodes = match (edge, size) {
            (_, Size::Count(0) | Size::Intensity(0.0)) => Vec::new(),
            (Edge::Plane, Size::Intensity(intensity)) => self.view(intensity)?,
            (Edge::Plane, Size::Count(count)) => self.zoomed(count, self.steps)?,
            (edge, size) => {
                let space = if edge == Edge::Wrap {
                    Space::Torus(window.bounds())
                } else {
                    Space::Inside(window)
                };
                self.evolve(self.start_inside(size)?, space, self.seed, |_| None)?
            }
        };
        Ok(Sample::new(nodes))
    }

    fn check_moves(&self, nodes: f64) -> Result<()> {
        limits::check_nodes(nodes)?;
        // A step has a fixed cost too, of about this many nodes.
        limits::check(
            (nodes + 20.0) * self.steps as f64,
            MAX_MOVES[D - 1],
            "moves",
            "Use fewer steps or nodes",
        )?;
        memory::require(40.0 * D as f64 * nodes)
    }

    fn start_inside(&self, size: Size) -> Result<Vec<[f64; D]>> {
        let mut rng = Rng::derive(self.seed, COUNT_STREAM);
        let count = match size {
            Size::Intensity(intensity) if self.lattice => {
                rng.round(intensity * self.window.volume())
            }
            _ => size.count_or_poisson(self.window, &mut rng),
        };
        self.check_moves(count as f64)?;
        if !self.lattice || count == 0 {
            uniform::nodes(self.window, count, random::derive(self.seed, START_STREAM))
        } else if self.window.is_box() {
            start::rows(&self.window.bounds(), count, &mut rng)
        } else {
            self.zoomed(count, 0)
        }
    }

    /// The part in `region` of the infinite starting pattern.
    fn start_on_plane(
        &self,
        region: &Bounds<D>,
        intensity: f64,
        seed: u64,
    ) -> Result<Vec<[f64; D]>> {
        self.check_moves(intensity * region.volume())?;
        let seed = random::derive(seed, START_STREAM);
        if self.lattice {
            return start::lattice(region, cube_side(D, 1.0 / intensity), seed);
        }
        let region = Window::new_box(&region.lower, &region.upper)?;
        let parts =
            Field::<D>::new(&region, Edge::Plane, intensity, seed)?.map_points(|point, _| point)?;
        let mut nodes = memory::with_capacity(parts.iter().map(Vec::len).sum())?;
        nodes.extend(parts.into_iter().flatten());
        Ok(nodes)
    }

    /// The window's part of one infinite pattern.
    ///
    /// A step carries a difference to the Delaunay neighbors, less than two spacings on average along
    /// the fastest chain. The margin allows three, and shrinks as the steps run out.
    fn view(&self, intensity: f64) -> Result<Vec<[f64; D]>> {
        let window = self.window;
        let spacing = cube_side(D, 1.0 / intensity);
        let region = |left: usize| {
            window
                .bounds::<D>()
                .grown(spacing * (MARGIN_PER_STEP[D - 1] * left as f64 + LAST_MARGIN[D - 1]))
        };
        let start = self.start_on_plane(&region(self.steps), intensity, self.seed)?;
        let mut nodes = self.evolve(start, Space::Plane { spacing }, self.seed, |left| {
            Some(region(left))
        })?;
        // A node on a side that two windows share belongs to the upper one.
        nodes.retain(|&node| {
            window.holds(node) && (0..D).all(|axis| node[axis] < window.upper()[axis])
        });
        Ok(nodes)
    }

    /// An infinite pattern after `steps`, scaled so that the window shows `count` nodes.
    fn zoomed(&self, count: usize, steps: usize) -> Result<Vec<[f64; D]>> {
        let window = self.window;
        let wanted = count as f64;
        let spacing = cube_side(D, window.volume() / wanted);
        let least = cube_side(D, wanted / (wanted + 4.0 * wanted.sqrt() + 8.0));
        // In units of the spacing. The rim's effect spreads like diffusion.
        let half = window
            .bounds::<D>()
            .sides()
            .map(|side| 0.5 * side / (least * spacing));
        let region = Bounds {
            lower: half.map(|x| -x),
            upper: half,
        }
        .grown(3.0 + 2.0 * (steps as f64).sqrt());
        let mut draw = 0;
        loop {
            let model = Self { steps, ..*self };
            let seed = random::derive(self.seed, draw);
            let mut nodes = model.evolve(
                model.start_on_plane(&region, 1.0, seed)?,
                Space::Inside(&Window::new_box(&region.lower, &region.upper)?),
                seed,
                |_| None,
            )?;
            nodes
                .iter_mut()
                .for_each(|node| *node = from_fn(|axis| node[axis] * spacing));
            if let Some(nodes) = zoom::to_count(
                &nodes,
                window,
                count,
                least,
                &mut Rng::derive(self.seed, TIE_STREAM),
            )? {
                return Ok(nodes);
            }
            draw += 1;
            limits::check(
                draw as f64 * nodes.len() as f64,
                2e7,
                "nodes drawn in search of the count",
                "Use edge=border for so thin a window",
            )?;
        }
    }

    /// Makes the steps. `needed(steps left)` may name the region outside of which nodes no longer matter.
    fn evolve(
        &self,
        mut nodes: Vec<[f64; D]>,
        space: Space<D>,
        seed: u64,
        needed: impl Fn(usize) -> Option<Bounds<D>>,
    ) -> Result<Vec<[f64; D]>> {
        let seed = random::derive(seed, MOVE_STREAM);
        if D == 1 {
            return line::evolve(nodes, space, self.steps, seed);
        }
        let stage = Stage::begin();
        for step in 0..self.steps {
            stage.report(step as f64 / self.steps as f64)?;
            nodes = voronoi::step(&nodes, space, random::derive(seed, step as u64))?.1;
            if let Some(region) = needed(self.steps - step - 1) {
                nodes.retain(|&node| region.contains(node));
            }
        }
        Ok(nodes)
    }
}
