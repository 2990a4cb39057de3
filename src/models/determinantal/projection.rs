//! Exact sampling of the determinantal process that projects onto n orthonormal functions.
//!
//! With the functions in random order, the k-th node has the density |ψ|², where ψ is the combination
//! of the first k functions that vanishes at the earlier nodes (the chain rule of Clifford and Clifford
//! 2018, for determinants). Finding every ψ is one Gaussian elimination: n³/3 products, and no rejection.

use std::array::from_fn;

use super::fourier::Turns;
use crate::base::error::Result;
use crate::base::progress::Stage;
use crate::base::random::Rng;
use crate::base::simd::{LANES, Lanes, dispatch};
use crate::base::{memory, parallel};

/// Orthonormal functions in random order, whose values have `P` parts: 1 if real, 2 if complex.
pub(super) trait Basis<const P: usize> {
    /// Draws a position from the squared modulus of the combination of the first functions, and
    /// writes each function's value there, up to a common factor.
    fn draw(&mut self, coefficients: &[[f64; P]], values: &mut [[f64; P]], rng: &mut Rng) -> Turns;
}

/// One function's coefficient in eight combinations, or its value at eight nodes.
type Row<const P: usize> = [[f64; LANES]; P];

pub(super) fn sample<const P: usize>(
    basis: &mut impl Basis<P>,
    count: usize,
    rng: &mut Rng,
) -> Result<Vec<Turns>> {
    let padded = count.next_multiple_of(LANES);
    // Panel p holds the combinations that begin with the functions from 8p on, a row for each earlier function.
    let mut panels: Vec<Vec<Row<P>>> = (1..=padded / LANES)
        .map(|panel| memory::with_capacity(panel * LANES))
        .collect::<Result<_>>()?;
    let mut at_nodes = memory::filled(padded, [[0.0; LANES]; P])?;
    let mut values = memory::filled(count, [0.0; P])?;
    let mut coefficients = memory::with_capacity(count)?;
    let mut nodes = memory::with_capacity(count)?;
    let stage = Stage::begin();
    for (index, first) in (0..count).step_by(LANES).enumerate() {
        let share = first as f64 / count as f64;
        stage.report(share * share * (3.0 - 2.0 * share))?;
        let mut panel = std::mem::take(&mut panels[index]);
        panel.extend(
            (0..LANES).map(|lane| from_fn(|part| from_fn(|at| f64::from(part == 0 && at == lane)))),
        );
        let mut triangle = [[[0.0; LANES]; P]; LANES];
        for lane in 0..LANES.min(count - first) {
            coefficients.clear();
            coefficients.extend(panel[..=first + lane].iter().map(|row| entry(row, lane)));
            nodes.push(basis.draw(&coefficients, &mut values, rng));
            for (row, value) in at_nodes.iter_mut().zip(&values) {
                (0..P).for_each(|part| row[part][lane] = value[part]);
            }
            triangle[lane] =
                dispatch!(V => eliminate_within::<V, P>(&mut panel, &values, &coefficients, lane));
        }
        let work = 0.3 * (P * P * first * (count - first)) as f64;
        parallel::for_each(
            panels.iter_mut().enumerate().skip(index + 1),
            work,
            |(later, rows)| {
                dispatch!(V => eliminate_block::<V, P>(rows, later * LANES, &panel, &at_nodes, &triangle));
                Ok(())
            },
        )?;
    }
    Ok(nodes)
}

#[inline(always)]
fn entry<const P: usize>(row: &Row<P>, lane: usize) -> [f64; P] {
    from_fn(|part| row[part][lane])
}

#[inline(always)]
fn load<V: Lanes, const P: usize>(row: &Row<P>) -> [V; P] {
    let mut lanes = [V::splat(0.0); P];
    for part in 0..P {
        lanes[part] = V::from_array(row[part]);
    }
    lanes
}

#[inline(always)]
fn store<V: Lanes, const P: usize>(lanes: [V; P], row: &mut Row<P>) {
    for part in 0..P {
        row[part] = lanes[part].to_array();
    }
}

/// `sum + factor * lanes`. It is never fused, so that every vector path rounds alike.
#[inline(always)]
fn add_product<V: Lanes, const P: usize>(
    mut sum: [V; P],
    factor: [f64; P],
    lanes: [V; P],
) -> [V; P] {
    let real = V::splat(factor[0]);
    let imaginary = V::splat(factor[P - 1]);
    if P == 1 {
        sum[0] = sum[0] + real * lanes[0];
    } else {
        sum[0] = sum[0] + (real * lanes[0] - imaginary * lanes[P - 1]);
        sum[P - 1] = sum[P - 1] + (real * lanes[P - 1] + imaginary * lanes[0]);
    }
    sum
}

/// −1 / `value`.
#[inline(always)]
fn negated_inverse<const P: usize>(value: [f64; P]) -> [f64; P] {
    let norm: f64 = value.iter().map(|part| part * part).sum();
    from_fn(|part| {
        if part == 0 {
            -value[part] / norm
        } else {
            value[part] / norm
        }
    })
}

/// Makes the panel's combinations after `lane` vanish at the new node, and returns what all were there.
#[inline(always)]
fn eliminate_within<V: Lanes, const P: usize>(
    panel: &mut [Row<P>],
    values: &[[f64; P]],
    pivot: &[[f64; P]],
    lane: usize,
) -> Row<P> {
    let zero = [V::splat(0.0); P];
    let mut sum = zero;
    for (row, &value) in panel.iter().zip(values) {
        sum = add_product(sum, value, load(row));
    }
    let mut at_node = [[0.0; LANES]; P];
    store(sum, &mut at_node);
    let mut ratios = add_product(zero, negated_inverse(entry(&at_node, lane)), sum);
    for ratio in &mut ratios {
        *ratio = ratio.select(0xfe << lane, zero[0]);
    }
    for (row, &coefficient) in panel.iter_mut().zip(pivot) {
        store(add_product(load(row), coefficient, ratios), row);
    }
    at_node
}

/// Makes the combinations in `rows`, which begin with the functions from `first` on, vanish at the
/// eight nodes of the finished `panel`. `triangle` holds that panel's values at those nodes.
#[inline(always)]
fn eliminate_block<V: Lanes, const P: usize>(
    rows: &mut Vec<Row<P>>,
    first: usize,
    panel: &[Row<P>],
    at_nodes: &[Row<P>],
    triangle: &[Row<P>; LANES],
) {
    let zero = [V::splat(0.0); P];
    let mut sums = [zero; LANES];
    for (row, values) in rows.iter().zip(at_nodes) {
        let row = load(row);
        for node in 0..LANES {
            sums[node] = add_product(sums[node], entry(values, node), row);
        }
    }
    let mut ratios = [zero; LANES];
    for node in 0..LANES {
        let mut rest = load::<V, P>(&from_fn(|part| {
            from_fn(|lane| at_nodes[first + lane][part][node])
        }));
        for part in 0..P {
            rest[part] = rest[part] + sums[node][part];
        }
        for earlier in 0..node {
            rest = add_product(rest, entry(&triangle[node], earlier), ratios[earlier]);
        }
        ratios[node] = add_product(zero, negated_inverse(entry(&triangle[node], node)), rest);
    }
    rows.resize(panel.len(), [[0.0; LANES]; P]);
    for (row, pivots) in rows.iter_mut().zip(panel) {
        let mut lanes = load(row);
        for node in 0..LANES {
            lanes = add_product(lanes, entry(pivots, node), ratios[node]);
        }
        store(lanes, row);
    }
}
