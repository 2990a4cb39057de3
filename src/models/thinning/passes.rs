//! A fixed number of passes over one block.
//!
//! A parent's mark is the time from which on it is present, and infinite once it is removed.

use crate::base::error::Result;
use crate::base::simd::{LANES, Lanes, dispatch, first_lanes, greater, lesser};
use crate::base::{memory, progress};
use crate::geometry::Cells;
use crate::models::arrivals::Survivor;
use crate::models::field::Share;

/// The share's parents that outlast all passes.
pub(super) fn survivors<const D: usize>(
    cells: &mut Cells<D>,
    share: &Share<D>,
    k: usize,
    passes: usize,
) -> Result<Vec<[f64; D]>> {
    dispatch!(V => {
        if passes == 1 {
            return share.select(&cells.points, |node, _| node, #[inline(always)] |index| {
                let mut near = 0;
                cells.scan::<V>(cells.points.get(index), #[inline(always)] |_, lanes| near += lanes.count_ones());
                near as usize > k
            });
        }
        repeat(cells, passes, #[inline(always)] |cells, index| {
            let mut near = 0;
            cells.scan::<V>(cells.points.get(index), #[inline(always)] |at, lanes| near += present::<V>(&cells.points.marks, at, lanes).count_ones());
            if near as usize > k { cells.points.marks[index] } else { f64::INFINITY }
        })?;
        share.select(&cells.points, |node, _| node, |index| cells.points.marks[index].is_finite())
    })
}

/// Like [`survivors`], with the time from which on each one survives.
///
/// In one pass that is the later of its own time and its k-th earliest neighbor's.
pub(super) fn survival_times<const D: usize>(
    cells: &mut Cells<D>,
    share: &Share<D>,
    k: usize,
    passes: usize,
) -> Result<Vec<Survivor<D>>> {
    let mut times = memory::zeros::<f64>(cells.points.len + LANES)?;
    dispatch!(V => repeat(cells, passes, #[inline(always)] |cells, index| {
        let mut near = 0;
        cells.scan::<V>(cells.points.get(index), #[inline(always)] |at, lanes| {
            let lanes = present::<V>(&cells.points.marks, at, lanes);
            V::load(&cells.points.marks, at).compress(lanes).store(&mut times, near);
            near += lanes.count_ones() as usize;
        });
        if near > k { greater(cells.points.marks[index], nth_least::<V>(&mut times, near, k)) } else { f64::INFINITY }
    }))?;
    share.select(
        &cells.points,
        |node, time| (node, time),
        |index| cells.points.marks[index].is_finite(),
    )
}

#[inline(always)]
fn present<V: Lanes>(marks: &[f64], at: usize, lanes: u8) -> u8 {
    lanes & V::load(marks, at).lt(V::splat(f64::INFINITY))
}

/// Gives all present parents their `next` marks at once, `passes` times or until none changes.
#[inline(always)]
fn repeat<const D: usize>(
    cells: &mut Cells<D>,
    passes: usize,
    mut next: impl FnMut(&Cells<D>, usize) -> f64,
) -> Result<()> {
    let len = cells.points.len;
    let mut marks = memory::zeros(cells.points.marks.len())?;
    for _ in 0..passes {
        for (index, mark) in marks[..len].iter_mut().enumerate() {
            if index % 4096 == 4095 {
                progress::poll()?;
            }
            *mark = if cells.points.marks[index].is_finite() {
                next(cells, index)
            } else {
                f64::INFINITY
            };
        }
        std::mem::swap(&mut marks, &mut cells.points.marks);
        if marks[..len] == cells.points.marks[..len] {
            break;
        }
    }
    Ok(())
}

/// The value with `rank` smaller ones among the first `len`, which are not negative.
#[inline(always)]
fn nth_least<V: Lanes>(values: &mut [f64], len: usize, rank: usize) -> f64 {
    if len > 2 * LANES {
        return f64::from_bits(
            *bytemuck::cast_slice_mut::<f64, u64>(&mut values[..len])
                .select_nth_unstable(rank)
                .1,
        );
    }
    let low = V::load(values, 0);
    let high = V::load(values, len.saturating_sub(LANES));
    // The second vector overlaps the first; these are its lanes that are new.
    let low_lanes = first_lanes(len);
    let high_lanes = !first_lanes(2 * LANES - len);
    let mut least = f64::INFINITY;
    for &value in &values[..len] {
        let up_to = (low.le(V::splat(value)) & low_lanes).count_ones()
            + (high.le(V::splat(value)) & high_lanes).count_ones();
        least = lesser(
            least,
            if up_to as usize > rank {
                value
            } else {
                f64::INFINITY
            },
        );
    }
    least
}
