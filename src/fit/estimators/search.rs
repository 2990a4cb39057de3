//! The least value of a function on the unit cube: a coarse grid, then the simplex method (Nelder and Mead 1965).

use crate::base::error::Result;
use crate::base::progress;

/// The search ends when the simplex is this small. Parameters keep four digits.
const PRECISION: f64 = 2e-4;
/// Moves for each axis. A long flat valley would otherwise be followed for no gain that data could show.
const MOST_MOVES: usize = 80;

/// The nodes of a grid over the unit cube, with the first axis running fastest.
pub(super) fn grid(axes: usize, nodes: usize) -> Vec<Vec<f64>> {
    let coordinate = |index: usize, axis: usize| {
        (index / nodes.pow(axis as u32) % nodes) as f64 / (nodes - 1) as f64
    };
    (0..nodes.pow(axes as u32))
        .map(|index| (0..axes).map(|axis| coordinate(index, axis)).collect())
        .collect()
}

/// A place in the cube and the loss there.
#[derive(Clone)]
pub(super) struct Vertex {
    pub place: Vec<f64>,
    pub loss: f64,
}

/// Where `loss` is least.
pub(super) fn minimize(axes: usize, loss: impl Fn(&[f64]) -> Result<f64>) -> Result<Vertex> {
    let nodes = match axes {
        0 | 1 => 17,
        2 => 8,
        3 => 5,
        _ => 3,
    };
    let mut best = Vertex {
        place: vec![0.5; axes],
        loss: f64::INFINITY,
    };
    for place in grid(axes, nodes) {
        let loss = loss(&place)?;
        if loss < best.loss {
            best = Vertex { place, loss };
        }
    }
    descend(&best.place, 0.5 / (nodes - 1) as f64, loss)
}

/// The local minimum near `start`, from a simplex whose edges are `step` long.
pub(super) fn descend(
    start: &[f64],
    step: f64,
    loss: impl Fn(&[f64]) -> Result<f64>,
) -> Result<Vertex> {
    // The simplex may leave the cube and sees the loss of the nearest place in it. Pressed flat
    // against a side, it could never come off again.
    let clamped =
        |place: &[f64]| -> Vec<f64> { place.iter().map(|at| at.clamp(0.0, 1.0)).collect() };
    let vertex = |place: Vec<f64>| -> Result<Vertex> {
        let inside = clamped(&place);
        let loss = loss(&inside)?;
        // Among equal losses, the place nearer to the cube wins, so that the simplex returns.
        let loss = loss + 1e-9 * loss.abs() * gap(&place, &inside);
        Ok(Vertex {
            place,
            loss: if loss.is_nan() { f64::INFINITY } else { loss },
        })
    };
    let axes = start.len();
    let mut simplex = vec![vertex(start.to_vec())?];
    for axis in 0..axes {
        let mut place = start.to_vec();
        place[axis] += if place[axis] > 0.5 { -step } else { step };
        simplex.push(vertex(place)?);
    }
    let by_loss = |a: &Vertex, b: &Vertex| a.loss.total_cmp(&b.loss);
    simplex.sort_by(by_loss);
    for _ in 0..MOST_MOVES * axes {
        progress::poll()?;
        if simplex
            .iter()
            .all(|other| gap(&other.place, &simplex[0].place) < PRECISION)
        {
            break;
        }
        let (others, worst) = (&simplex[..axes], &simplex[axes]);
        let center: Vec<f64> = (0..axes)
            .map(|axis| others.iter().map(|other| other.place[axis]).sum::<f64>() / axes as f64)
            .collect();
        let along = |factor: f64| vertex(between(&center, &worst.place, factor));
        let reflected = along(-1.0)?;
        let next = if reflected.loss < others[0].loss {
            std::cmp::min_by(reflected, along(-2.0)?, by_loss)
        } else if reflected.loss < others[axes - 1].loss {
            reflected
        } else if reflected.loss < worst.loss {
            std::cmp::min_by(reflected, along(-0.5)?, by_loss)
        } else {
            along(0.5)?
        };
        if next.loss < worst.loss {
            simplex[axes] = next;
        } else {
            for index in 1..=axes {
                simplex[index] = vertex(between(&simplex[0].place, &simplex[index].place, 0.5))?;
            }
        }
        simplex.sort_by(by_loss);
    }
    Ok(Vertex {
        place: clamped(&simplex[0].place),
        loss: simplex[0].loss,
    })
}

fn between(from: &[f64], to: &[f64], fraction: f64) -> Vec<f64> {
    from.iter()
        .zip(to)
        .map(|(from, to)| from + fraction * (to - from))
        .collect()
}

/// The greatest difference along an axis.
fn gap(a: &[f64], b: &[f64]) -> f64 {
    a.iter()
        .zip(b)
        .map(|(a, b)| (a - b).abs())
        .fold(0.0, f64::max)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_search_finds_a_minimum_between_nodes_and_stops_at_bounds() {
        for target in [
            vec![0.013],
            vec![0.337, 0.712],
            vec![0.5, 1.5],
            vec![0.1, -0.2, 0.97, 0.4, 0.66],
        ] {
            let valley = |place: &[f64]| {
                let terms = place.iter().zip(&target).zip(1..);
                Ok(1.0
                    + terms
                        .map(|((at, to), steep)| f64::from(steep) * (at - to) * (at - to))
                        .sum::<f64>())
            };
            let found = minimize(target.len(), valley).unwrap().place;
            let expected: Vec<f64> = target.iter().map(|to| to.clamp(0.0, 1.0)).collect();
            assert!(gap(&found, &expected) < 2e-3, "{found:?}");
        }
    }
}
