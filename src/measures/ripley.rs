//! The measure I_K: the integral of (√(K(r)/π) − r)² over all distances in the square.
//!
//! K is capped at π, where the 2017 paper prints 1, and the result at 1.

use std::f64::consts::{FRAC_PI_2, PI, SQRT_2, TAU};
use std::sync::Mutex;

use super::unit::Unit;
use crate::base::error::Result;
use crate::base::simd::{LANES, Lanes, dispatch, nearest_whole};
use crate::base::special::Sum;
use crate::base::{memory, parallel, partition};

/// All pairs are visited, which takes a few minutes at this count.
pub(super) const MAX_POINTS: usize = 300_000;

/// Up to this many points, every pair's distance is kept.
const EXACT_POINTS: usize = 2000;

/// The pairs in a bin count as lying at their mean distance, which moves the result by under 1e-6.
const BINS: usize = 1 << 20;

const NANOSECONDS_PER_PAIR: f64 = 8.0;

pub(super) fn measure(points: &[Unit]) -> Result<f64> {
    let count = points.len() as f64;
    let axes = [0, 1].map(|axis| {
        points
            .iter()
            .map(|point| point[axis])
            .chain([0.5; LANES])
            .collect()
    });
    let pairs = Pairs {
        axes,
        unit_step: 1.0 / (PI * count * count),
    };
    let steps = if points.len() <= EXACT_POINTS {
        pairs.exact(points)?
    } else {
        pairs.binned(points)?
    };

    // ∫ (level − r)² dr between two steps of K.
    let piece = |level: f64, from: f64, to: f64| {
        let near = from - level;
        let far = to - level;
        (to - from) * (near * near + near * far + far * far) / 3.0
    };
    let mut integral = Sum::default();
    // K(r) / π so far.
    let mut mass = 0f64;
    let mut from = 0.0;
    for [distance, step] in steps {
        integral.add(piece(mass.sqrt(), from, distance));
        mass = (mass + step).min(1.0);
        from = distance;
    }
    integral.add(piece(mass.sqrt(), from, SQRT_2));
    // The integral for all points on one spot, which scales the result to 1.
    let coincident = piece(((count - 1.0) / (count * PI)).sqrt(), 0.0, SQRT_2);
    Ok((integral.value() / coincident).min(1.0))
}

struct Pairs {
    /// One array an axis, with a vector of padding after the last point.
    axes: [Vec<f64>; 2],
    /// What an ordered pair of weight 1 adds to K/π.
    unit_step: f64,
}

impl Pairs {
    /// Each pair's distance and its step in K/π, by rising distance.
    fn exact(&self, points: &[Unit]) -> Result<Vec<[f64; 2]>> {
        let mut steps = memory::zeros(points.len() * (points.len() - 1) / 2)?;
        let work = NANOSECONDS_PER_PAIR * steps.len() as f64;
        let mut rest = &mut steps[..];
        let rows =
            (0..points.len()).map(|row| (row, rest.split_off_mut(..row).unwrap_or_default()));
        parallel::for_each(rows, work, |(row, out)| {
            self.row(row, out);
            Ok(())
        })?;
        partition::sorted(steps, [0.0, SQRT_2], |step| step[0])
    }

    /// Like [`exact`](Self::exact), with one step a bin.
    fn binned(&self, points: &[Unit]) -> Result<Vec<[f64; 2]>> {
        /// Whole numbers add up the same in any order. Sums stop at twice the cap.
        const ONE: f64 = (1u64 << 62) as f64;
        let scale = (BINS - 1) as f64 / SQRT_2;
        // Each thread takes a histogram from here for a row, and puts it back.
        let spare = Mutex::new(Vec::<Vec<[i64; 2]>>::new());
        let work = NANOSECONDS_PER_PAIR * (points.len() * points.len() / 2) as f64;
        let buffer = Vec::new;
        parallel::for_each_with(0..points.len(), work, buffer, |steps, row| {
            memory::grow(steps, row)?;
            self.row(row, &mut steps[..row]);
            let taken = parallel::lock(&spare).pop();
            let mut bins = taken.map_or_else(|| memory::zeros(BINS), Ok)?;
            for &[distance, step] in &steps[..row] {
                let index = nearest_whole(distance * scale);
                let bin = &mut bins[index as usize];
                let within = distance * scale - f64::from(index) + 0.5;
                // The bin's step, and its moment, from which the mean distance follows.
                *bin = [
                    bin[0].saturating_add((step * ONE + 0.5) as i64),
                    bin[1].saturating_add((step * within * ONE + 0.5) as i64),
                ];
            }
            parallel::lock(&spare).push(bins);
            Ok(())
        })?;
        let histograms = parallel::lock(&spare);
        let mut steps = memory::with_capacity(BINS)?;
        for index in 0..BINS {
            let [step, moment] = [0, 1].map(|part| {
                histograms
                    .iter()
                    .fold(0i64, |sum, bins| sum.saturating_add(bins[index][part]))
                    as f64
            });
            if step > 0.0 {
                steps.push([(index as f64 - 0.5 + moment / step) / scale, step / ONE]);
            }
        }
        Ok(steps)
    }

    /// The distance and the step of the point `row` with each earlier one.
    fn row(&self, row: usize, out: &mut [[f64; 2]]) {
        dispatch!(V => self.row_in::<V>(row, out));
    }

    #[inline(always)]
    fn row_in<V: Lanes>(&self, row: usize, out: &mut [[f64; 2]]) {
        let x = V::splat(self.axes[0][row]);
        let y = V::splat(self.axes[1][row]);
        for (at, out) in (0..).step_by(LANES).zip(out.chunks_mut(LANES)) {
            let other_x = V::load(&self.axes[0], at);
            let other_y = V::load(&self.axes[1], at);
            let distance = ((x - other_x) * (x - other_x) + (y - other_y) * (y - other_y)).sqrt();
            // Ripley's isotropic weight from both ends of the pair. On one spot, each is 1.
            let mut weights = V::splat(0.0);
            for (x, y) in [(x, y), (other_x, other_y)] {
                weights = weights + V::splat(TAU) / inner_angle(x, y, distance);
            }
            let weights = weights.select(V::splat(0.0).lt(distance), V::splat(2.0));
            let distances = distance.to_array();
            let steps = (weights * V::splat(self.unit_step))
                .min(V::splat(1.0))
                .to_array();
            for (lane, out) in out.iter_mut().enumerate() {
                *out = [distances[lane], steps[lane]];
            }
        }
    }
}

/// The angle of the circle around (`x`, `y`) that lies in the unit square.
#[inline(always)]
fn inner_angle<V: Lanes>(x: V, y: V, radius: V) -> V {
    // Each side cuts off twice this angle, and each quadrant keeps what its two sides leave.
    let mut cuts = [x, y, V::splat(1.0) - x, V::splat(1.0) - y];
    for cut in &mut cuts {
        *cut = arc_cosine(*cut, radius);
    }
    let mut angle = V::splat(0.0);
    for side in 0..4 {
        angle =
            angle + (V::splat(FRAC_PI_2) - cuts[side] - cuts[(side + 1) % 4]).max(V::splat(0.0));
    }
    angle
}

/// acos(`gap` / `radius`), or 0 for a gap beyond the radius: four times the arc sine of a small number.
#[inline(always)]
fn arc_cosine<V: Lanes>(gap: V, radius: V) -> V {
    /// The power series of asin(s) / s in s², which is at most 0.147 here.
    const SERIES: [f64; 17] = {
        let mut series = [1.0; 17];
        let mut power = 1;
        while power < series.len() {
            let odd = (2 * power - 1) as f64;
            series[power] = series[power - 1] * odd * odd / ((odd + 1.0) * (odd + 2.0));
            power += 1;
        }
        series
    };
    if gap.lt(radius) == 0 {
        return V::splat(0.0);
    }
    let one = V::splat(1.0);
    let cosine = (gap / radius).min(V::splat(1.0));
    // The squared sine of a quarter of the angle, by halving it twice.
    let square = (one - cosine) / (V::splat(4.0) * (one + ((one + cosine) * V::splat(0.5)).sqrt()));
    let mut sum = V::splat(0.0);
    for &coefficient in SERIES.iter().rev() {
        sum = sum * square + V::splat(coefficient);
    }
    V::splat(4.0) * square.sqrt() * sum
}
