//! The grid of locations from which F is measured, and where the border correction drops each.

use super::bins::{Bins, remaining};
use crate::base::error::{Error, Result};
use crate::base::{memory, parallel};
use crate::geometry::{Window, by_dimension};

/// Locations in the bounding box: 1 GB for a disc or a polygon.
pub(super) const MAX_LOCATIONS: usize = 1 << 28;

/// The centers of equal cells over the window's bounding box. A missing axis has one cell.
pub(super) struct Locations {
    pub shape: [usize; 3],
    pub step: [f64; 3],
    exits: Exits,
    /// How many locations count at each radius.
    pub in_use: Vec<f64>,
}

/// The first radius at which a location no longer counts; 0 for one outside the window.
enum Exits {
    /// In a box it is the least of one number an axis.
    ByAxis([Vec<u32>; 3]),
    ByLocation(Vec<u32>),
}

impl Locations {
    /// 1000 × 1000 locations keep F within about 1e-3 of its limit; Gontier et al. (2022) advise ten a node.
    pub fn default_count(nodes: usize) -> f64 {
        (10 * nodes).clamp(1000 * 1000, MAX_LOCATIONS / 4) as f64
    }

    /// About `wanted` locations in `window`.
    pub fn new(window: &Window, wanted: f64, bins: &Bins, border: bool) -> Result<Self> {
        /// A thin slanted polygon gets fewer locations rather than a huge grid.
        const MOST_WASTE: f64 = 32.0;
        let cells = (wanted * (window.bounding_volume() / window.volume()).min(MOST_WASTE))
            .min(MAX_LOCATIONS as f64);
        let shape = by_dimension!(window.dimension(), D => grid_shape::<D>(window, cells));
        let mut step = [1.0; 3];
        for (axis, side) in window.sides().enumerate() {
            step[axis] = side / shape[axis] as f64;
        }
        let exit = |depth: f64| if border { bins.up_to(depth) } else { bins.len() } as u32;
        let in_use_of = |exits: &[u32]| {
            let mut counts = vec![0u64; bins.len() + 1];
            exits.iter().for_each(|&exit| counts[exit as usize] += 1);
            remaining(&counts.iter().map(|&count| count as f64).collect::<Vec<_>>())
        };
        if !window.is_box() {
            let exits = exits_by_location(window, shape, step, bins.reach(), exit)?;
            let in_use = in_use_of(&exits);
            if in_use[0] == 0.0 && (!border || bins.radii()[0] == 0.0) {
                return Err(Error::invalid(
                    "no location of the grid falls in this thin window. Raise locations",
                ));
            }
            return Ok(Self {
                shape,
                step,
                in_use,
                exits: Exits::ByLocation(exits),
            });
        }
        // In a box the locations in use form a smaller box, so their number is a product.
        let mut exits = [Vec::new(), Vec::new(), Vec::new()];
        let mut in_use = vec![1.0; bins.len()];
        for axis in 0..3 {
            let depth = |cell: usize| match axis < window.dimension() {
                true => (cell.min(shape[axis] - 1 - cell) as f64 + 0.5) * step[axis],
                false => f64::INFINITY,
            };
            exits[axis] = memory::collect((0..shape[axis]).map(|cell| exit(depth(cell))))?;
            in_use
                .iter_mut()
                .zip(in_use_of(&exits[axis]))
                .for_each(|(product, count)| *product *= count);
        }
        Ok(Self {
            shape,
            step,
            in_use,
            exits: Exits::ByAxis(exits),
        })
    }

    /// The exits along one row of the grid, and a bound on all of them.
    #[inline(always)]
    pub fn exits(&self, row: usize, layer: usize) -> (&[u32], u32) {
        match &self.exits {
            Exits::ByAxis([columns, rows, layers]) => (columns, rows[row].min(layers[layer])),
            Exits::ByLocation(all) => (&all[row * self.shape[0]..][..self.shape[0]], u32::MAX),
        }
    }
}

/// About this many `cells`, as near to cubes as the bounding box allows.
fn grid_shape<const D: usize>(window: &Window, cells: f64) -> [usize; 3] {
    let mut shape = [1; 3];
    shape[..D].copy_from_slice(&window.bounds::<D>().divisions(cells, 0.0));
    shape
}

/// For a disc or a polygon. `exit` gives that of a location inside from its depth.
fn exits_by_location(
    window: &Window,
    shape: [usize; 3],
    step: [f64; 3],
    reach: f64,
    exit: impl Fn(f64) -> u32 + Sync,
) -> Result<Vec<u32>> {
    let mut exits: Vec<u32> = memory::zeros(shape[0] * shape[1])?;
    const NANOSECONDS_PER_LOCATION: f64 = 20.0;
    let nanoseconds = NANOSECONDS_PER_LOCATION * exits.len() as f64;
    parallel::for_each(
        exits.chunks_mut(shape[0]).enumerate(),
        nanoseconds,
        |(row, exits)| {
            let mut column = 0;
            while column < exits.len() {
                let place = [0, 1].map(|axis| {
                    window.lower()[axis] + ([column, row][axis] as f64 + 0.5) * step[axis]
                });
                let inside = window.holds(place);
                let depth = window.boundary_distance(&place);
                // The next locations are alike while the boundary is too far away to tell them apart.
                let clear = if inside { depth - reach } else { depth };
                let alike = 1 + ((0.999 * clear / step[0]) as usize).min(exits.len() - column - 1);
                exits[column..column + alike].fill(if inside { exit(depth) } else { 0 });
                column += alike;
            }
            Ok(())
        },
    )?;
    Ok(exits)
}
