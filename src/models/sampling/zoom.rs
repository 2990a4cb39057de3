//! An exact count from a stationary pattern whose law keeps its form under scaling.

use std::array::from_fn;

use crate::base::error::Result;
use crate::base::random::Rng;
use crate::base::{memory, progress};
use crate::geometry::Window;

/// Scales `points`, offsets from the window's center, until `count` of them lie in the window.
///
/// The pattern must be complete as far out as the window reaches when it is scaled by `least`, which
/// is below 1. Returns `None` if too few lie inside even then. Where several points enter at once,
/// as a lattice's row does, a random few of those are left out.
pub(crate) fn to_count<const D: usize>(
    points: &[[f64; D]],
    window: &Window,
    count: usize,
    least: f64,
    rng: &mut Rng,
) -> Result<Option<Vec<[f64; D]>>> {
    let center = window.bounds::<D>().center();
    let place = |point: &[f64; D], scale: f64| -> [f64; D] {
        from_fn(|axis| center[axis] + scale * point[axis])
    };
    let inside = |scale: f64| {
        progress::poll().map(|()| {
            points
                .iter()
                .filter(|point| window.holds(place(point, scale)))
                .count()
        })
    };
    // At the scale `dense` there are enough nodes inside, and at `sparse` too few.
    let mut dense = 1.0;
    let mut sparse = 1.0;
    let mut found = inside(1.0)?;
    if found < count {
        dense = least;
        found = inside(least)?;
        if found < count {
            return Ok(None);
        }
    } else if found > count {
        sparse = 1.0 / least;
        while sparse < 1e6 && inside(sparse)? > count {
            sparse *= sparse;
        }
    }
    while found > count && sparse - dense > 1e-12 * sparse {
        let middle = 0.5 * (dense + sparse);
        match inside(middle)? {
            few if few < count => sparse = middle,
            enough => {
                dense = middle;
                found = enough;
            }
        }
    }
    let mut nodes = memory::with_capacity(found)?;
    let mut marginal = Vec::new();
    for point in points
        .iter()
        .filter(|point| window.holds(place(point, dense)))
    {
        let stays = found == count || window.holds(place(point, sparse));
        memory::push(
            if stays { &mut nodes } else { &mut marginal },
            place(point, dense),
        )?;
    }
    rng.shuffle(&mut marginal);
    nodes.append(&mut marginal);
    nodes.truncate(count);
    Ok(Some(nodes))
}
