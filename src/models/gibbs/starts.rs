//! The dense starts of trial chains, and the room that hard cores have.

use std::array::from_fn;

use super::chain::{MAX_PACKING, no_room};
use super::interaction::Interaction;
use crate::base::error::Result;
use crate::base::random::Rng;
use crate::base::special::{ball_volume, cube_side};
use crate::base::{limits, memory};
use crate::geometry::Edge;
use crate::models::sampling::raster::Raster;
use crate::models::sampling::space::Space;
use crate::theory::curves::lattice::ROW_HEIGHT;

/// The spacing, in radii, of a crystal whose sites hold several soft cores each. They need room to shake.
const SHARED_SITES: f64 = 1.15;

/// The most hard cores that the space's bounding box holds before they crystallize.
pub(super) fn room<const D: usize>(space: &Space<D>, radius: f64) -> f64 {
    // A node's core may stick out over a border, and the narrowest torus still holds one row.
    let sides = space.bounds.sides().map(|side| match space.edge {
        Edge::Border => side + radius,
        _ => side.max(radius),
    });
    let cubes: f64 = sides.iter().map(|side| side / radius).product();
    (cubes / ball_volume(D, 0.5) * MAX_PACKING[D - 1]).max(1.0)
}

pub(super) fn check_room<const D: usize>(
    space: &Space<D>,
    interaction: Interaction,
    nodes: f64,
) -> Result<()> {
    if interaction.is_hard() && nodes.round() > room(space, interaction.radius) {
        return Err(no_room());
    }
    Ok(())
}

/// `count` nodes in the layout that the interaction favors most: tight groups, or a crystal.
pub(super) fn dense<const D: usize>(
    space: &Space<D>,
    interaction: Interaction,
    count: usize,
    rng: &mut Rng,
) -> Result<Vec<[f64; D]>> {
    match interaction.saturation {
        Some(saturation) if interaction.attracts() => {
            let size = (saturation.ceil() as usize).saturating_add(1);
            groups(space, interaction.radius, size, count, rng)
        }
        _ => crystal(space, interaction, count, rng),
    }
}

/// Groups of this `size`, in each of which all nodes are neighbors.
fn groups<const D: usize>(
    space: &Space<D>,
    radius: f64,
    size: usize,
    count: usize,
    rng: &mut Rng,
) -> Result<Vec<[f64; D]>> {
    let width = radius / (D as f64).sqrt();
    let mut center = [0.0; D];
    memory::collect((0..count).map(|index| {
        if index % size == 0 {
            center = space.sample(rng);
        }
        let member = center.map(|x| x + width * (rng.uniform() - 0.5));
        space.landing(member).unwrap_or(center)
    }))
}

/// Nodes on the widest lattice that has a site for each. Soft cores share sites rather than touch.
fn crystal<const D: usize>(
    space: &Space<D>,
    interaction: Interaction,
    count: usize,
    rng: &mut Rng,
) -> Result<Vec<[f64; D]>> {
    let mut spacing = 1.2 * cube_side(D, space.volume() / count.max(1) as f64);
    let mut sites = lattice(space, spacing)?;
    while sites.len() < count {
        spacing *= 0.98;
        sites = lattice(space, spacing)?;
    }
    if spacing < interaction.radius && !interaction.is_hard() {
        let shared = lattice(space, SHARED_SITES * interaction.radius)?;
        if !shared.is_empty() {
            sites = shared;
        }
    }
    rng.shuffle(&mut sites);
    memory::collect((0..count).map(|index| sites[index % sites.len()]))
}

/// Sites at least `spacing` apart, in rows of which every other one is shifted by half a step.
fn lattice<const D: usize>(space: &Space<D>, spacing: f64) -> Result<Vec<[f64; D]>> {
    let shape: [usize; D] = from_fn(|axis| {
        let step = spacing * if axis == 0 { 1.0 } else { ROW_HEIGHT };
        let sites = (space.bounds.sides()[axis] / step) as usize;
        // Around a torus, shifted and unshifted rows must alternate.
        let odd = axis > 0 && space.edge != Edge::Border && sites % 2 == 1;
        (sites - usize::from(odd)).max(1)
    });
    limits::check_nodes(shape.iter().map(|&sites| sites as f64).product())?;
    let raster = Raster::over(&space.bounds, shape);
    let mut sites = memory::collect((0..raster.cells()).map(|index| {
        let row: usize = raster.places(index)[1..].iter().sum();
        let mut site = raster.center(index);
        site[0] += [-0.25, 0.25][row % 2] * raster.cell[0];
        site
    }))?;
    sites.retain(|&site| space.admits(site));
    Ok(sites)
}
