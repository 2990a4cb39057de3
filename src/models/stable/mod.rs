//! The stable point process (Haenggi): all nodes move, again and again, to uniform points of their Voronoi cells.

mod line;
mod start;

use std::array::from_fn;

use super::field::Field;
use super::request::{EDGE, INTENSITY, Request, Sample, Size};
use super::{ModelInfo, uniform, zoom};
use crate::base::error::Result;
use crate::base::progress::Stage;
use crate::base::settings::Parameter;
use crate::base::special::cube_side;
use crate::base::{limits, memory, random};
use crate::geometry::voronoi::{self, Space};
use crate::geometry::{Bounds, Edge, Window, by_dimension};

pub(super) static INFO: ModelInfo = ModelInfo {
    name: "stable",
    aliases: &[],
    description: "Soft repulsion without parameters: nodes that keep moving within their Voronoi cells",
    example: "stable",
    parameters: &[
        Parameter::integer(
            "steps",
            0,
            1_000_000,
            "the number of moves; by default 16, and 1000 in 1D",
        ),
        Parameter::choice(
            "start",
            &["poisson", "lattice"],
            "the pattern before the first move; by default poisson, and lattice in 1D",
        ),
        INTENSITY,
        EDGE,
    ],
    sample: |request| by_dimension!(request.window.dimension(), D => Stable::<D>::new(request)?.sample()),
};

/// Moves of one node that a call may make, by dimension: a few minutes of work.
const MAX_MOVES: [f64; 3] = [1e11, 2e9, 4e8];

struct Stable<'a, const D: usize> {
    request: &'a Request<'a>,
    steps: usize,
    lattice: bool,
}

impl<'a, const D: usize> Stable<'a, D> {
    fn new(request: &'a Request<'a>) -> Result<Self> {
        // A line settles slowly, and much faster from a lattice.
        let steps = request
            .optional("steps")
            .map_or(if D == 1 { 1000 } else { 16 }, |steps| steps as usize);
        Ok(Self {
            request,
            steps,
            lattice: request
                .word("start")
                .map_or(D == 1, |start| start == "lattice"),
        })
    }

    fn sample(&self) -> Result<Sample> {
        let request = self.request;
        let window = self.request.window;
        let nodes = match (request.neighbor_edge()?, request.size()?) {
            (_, Size::Count(0) | Size::Intensity(0.0)) => Vec::new(),
            (Edge::Plane, Size::Intensity(intensity)) => self.view(intensity)?,
            (Edge::Plane, Size::Count(count)) => self.zoomed(count, self.steps)?,
            (edge, size) => {
                let space = if edge == Edge::Wrap {
                    Space::Torus(window.bounds())
                } else {
                    Space::Inside(window)
                };
                self.evolve(self.start_inside(size)?, space, request.seed, |_| None)?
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
        let request = self.request;
        let mut rng = self.request.rng(0);
        let count = match size {
            Size::Intensity(intensity) if self.lattice => {
                (intensity * request.window.volume() + rng.uniform()) as usize
            }
            _ => request.count_or_poisson(&mut rng)?,
        };
        self.check_moves(count as f64)?;
        if !self.lattice || count == 0 {
            uniform::nodes(request.window, count, random::derive(request.seed, 1))
        } else if request.window.is_box() {
            start::rows(&request.window.bounds(), count, &mut rng)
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
        let seed = random::derive(seed, 1);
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
        let window = self.request.window;
        let spacing = cube_side(D, 1.0 / intensity);
        let region = |left: usize| {
            window
                .bounds::<D>()
                .grown(spacing * ([3.0, 3.0, 2.5][D - 1] * left as f64 + [50.0, 9.0, 5.0][D - 1]))
        };
        let start = self.start_on_plane(&region(self.steps), intensity, self.request.seed)?;
        let mut nodes =
            self.evolve(start, Space::Plane { spacing }, self.request.seed, |left| {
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
        let window = self.request.window;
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
            let seed = random::derive(self.request.seed, draw);
            let mut nodes = model.evolve(
                model.start_on_plane(&region, 1.0, seed)?,
                Space::Inside(&Window::new_box(&region.lower, &region.upper)?),
                seed,
                |_| None,
            )?;
            nodes
                .iter_mut()
                .for_each(|node| *node = from_fn(|axis| node[axis] * spacing));
            if let Some(nodes) =
                zoom::to_count(&nodes, window, count, least, &mut self.request.rng(2))?
            {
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
        let seed = random::derive(seed, 3);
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
