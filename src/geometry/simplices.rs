//! Simplices that share one corner, the origin, and together cover a convex cell around it.

use std::array::from_fn;
use std::f64::consts::FRAC_1_SQRT_2;

use super::{Bounds, dot};
use crate::base::random::Rng;
use crate::base::simd::{LANES, Lanes, first_lanes, greater, lesser};

pub(super) const MAX_SECTORS: usize = 32;

/// This many simplices are cut no further.
const MAX_SIMPLICES: usize = 8192;

/// The corners of a simplex other than the origin.
type Corners<const D: usize> = [[f64; D]; D];

/// The simplex's volume times D!: a determinant. The `% D` only lets it compile for every D.
#[inline(always)]
fn volume<const D: usize>(c: &Corners<D>) -> f64 {
    let minor = |a: usize, b: usize| c[0][a % D] * c[1 % D][b % D] - c[0][b % D] * c[1 % D][a % D];
    match D {
        1 => c[0][0],
        2 => minor(0, 1),
        _ => {
            minor(1, 2) * c[D - 1][0]
                + minor(2, 0) * c[D - 1][1 % D]
                + minor(0, 1) * c[D - 1][D - 1]
        }
    }
    .abs()
}

/// A uniform point of a simplex: the gaps between sorted uniform numbers weigh its corners.
#[inline(always)]
fn sample_simplex<const D: usize>(corners: &Corners<D>, rng: &mut Rng) -> [f64; D] {
    let mut cuts: [f64; D] = from_fn(|_| rng.uniform());
    // A bubble sort, without a branch.
    for high in (1..D).rev() {
        for low in 0..high {
            let larger = greater(cuts[low], cuts[low + 1]);
            cuts[low] = lesser(cuts[low], cuts[low + 1]);
            cuts[low + 1] = larger;
        }
    }
    let weights: [f64; D] = from_fn(|corner| {
        if corner == 0 {
            cuts[0]
        } else {
            cuts[corner] - cuts[corner - 1]
        }
    });
    from_fn(|axis| dot(weights, from_fn(|corner| corners[corner][axis])))
}

/// All directions, divided among 2, 8 or 32 cones that are each spanned by D unit rays.
pub(super) struct Sectors<const D: usize> {
    /// By ray, axis and sector, so that a vector holds eight sectors.
    rays: [[[f64; MAX_SECTORS]; D]; D],
    /// Of the simplex whose legs have length 1.
    volumes: [f64; MAX_SECTORS],
}

impl<const D: usize> Sectors<D> {
    const COUNT: usize = [2, 8, 32][D - 1];
    const VECTORS: usize = Self::COUNT.div_ceil(LANES);

    pub(super) fn new() -> Self {
        let mut sectors = Self {
            rays: [[[0.0; MAX_SECTORS]; D]; D],
            volumes: [0.0; MAX_SECTORS],
        };
        for sector in 0..Self::COUNT {
            // An orthant is cut at the rays halfway between its axes: one cone at each axis, and in 3D a middle one.
            let orthant = sector % (1 << D);
            let part = sector >> D;
            let between = |a: usize, b: usize| -> [f64; D] {
                let length = if a == b { 1.0 } else { FRAC_1_SQRT_2 };
                from_fn(|axis| {
                    if axis == a || axis == b {
                        [length, -length][orthant >> axis & 1]
                    } else {
                        0.0
                    }
                })
            };
            let corners: Corners<D> =
                from_fn(|ray| between(ray, if part < D { part } else { (ray + 1) % D }));
            for (ray, axis) in (0..D * D).map(|index| (index / D, index % D)) {
                sectors.rays[ray][axis][sector] = corners[ray][axis];
            }
            sectors.volumes[sector] = volume(&corners);
        }
        sectors
    }

    #[inline(always)]
    fn corners(&self, sector: usize, leg: f64) -> Corners<D> {
        from_fn(|ray| from_fn(|axis| leg * self.rays[ray][axis][sector]))
    }

    /// Finds legs that cover the region where `pole · x ≤ 1` for the first `len` poles, up to `far`.
    ///
    /// A sector's simplex has its corners on its rays, all one *leg* from the origin. A pole's plane
    /// that meets all rays of a sector closes it, so the leg need not pass the farthest of those
    /// meetings.
    ///
    /// `volumes` gets the running sums of the volumes. Returns the longest leg.
    #[inline(always)]
    pub(super) fn cover<V: Lanes>(
        &self,
        poles: &[Vec<f64>; D],
        len: usize,
        far: f64,
        legs: &mut [f64; MAX_SECTORS],
        volumes: &mut [f64; MAX_SECTORS],
    ) -> f64 {
        let poles = poles.each_ref().map(|axis| &axis[..len]);
        let mut least = V::splat(f64::INFINITY);
        for at in (0..Self::VECTORS).map(|vector| vector * LANES) {
            // A plane meets a ray at one over their product, so inverse legs need no division.
            let mut inverse = V::splat(1.0 / far);
            for index in 0..len {
                let mut closing = inverse;
                for ray in 0..D {
                    let mut height = V::splat(poles[0][index]) * V::load(&self.rays[ray][0], at);
                    for axis in 1..D {
                        height = height
                            + V::splat(poles[axis][index]) * V::load(&self.rays[ray][axis], at);
                    }
                    closing = if ray == 0 {
                        height
                    } else {
                        closing.min(height)
                    };
                }
                inverse = closing.max(inverse);
            }
            least = inverse
                .min(least)
                .select(first_lanes(Self::COUNT - at), least);
            let leg = V::splat(1.0) / inverse;
            let mut volume = V::load(&self.volumes, at);
            for _ in 0..D {
                volume = volume * leg;
            }
            leg.store(legs, at);
            volume.store(volumes, at);
        }
        for sector in 1..Self::VECTORS * LANES {
            volumes[sector] += volumes[sector - 1];
        }
        1.0 / least.least()
    }

    /// A uniform point of the simplices that [`cover`](Self::cover) found.
    #[inline(always)]
    pub(super) fn sample<V: Lanes>(
        &self,
        legs: &[f64; MAX_SECTORS],
        volumes: &[f64; MAX_SECTORS],
        rng: &mut Rng,
    ) -> [f64; D] {
        let place = rng.uniform() * volumes[Self::COUNT - 1];
        let mut passed = 0;
        for vector in 0..Self::VECTORS {
            passed += V::load(volumes, vector * LANES)
                .le(V::splat(place))
                .count_ones() as usize;
        }
        let sector = passed.min(Self::COUNT - 1);
        sample_simplex(&self.corners(sector, legs[sector]), rng)
    }
}

/// Any simplices around the origin, each with the running sum of the volumes.
#[derive(Default)]
pub(super) struct Simplices<const D: usize> {
    simplices: Vec<(Corners<D>, f64)>,
    /// A spare buffer for cutting.
    previous: Vec<(Corners<D>, f64)>,
    total: f64,
}

impl<const D: usize> Simplices<D> {
    /// Starts from the simplices that [`Sectors::cover`] found.
    pub(super) fn set_to_sectors(&mut self, sectors: &Sectors<D>, legs: &[f64; MAX_SECTORS]) {
        self.clear();
        (0..Sectors::<D>::COUNT)
            .for_each(|sector| self.push(sectors.corners(sector, legs[sector])));
    }

    /// Fills a box around the origin. Each side is cut along the paths from its lowest corner to its highest.
    pub(super) fn set_to_box(&mut self, walls: &Bounds<D>) {
        self.clear();
        let both_walls = |axis| [(axis, walls.lower[axis]), (axis, walls.upper[axis])];
        for (axis, wall) in (0..D).flat_map(both_walls) {
            for path in 0..(D - 1).max(1) {
                let mut corner = walls.lower;
                corner[axis] = wall;
                self.push(from_fn(|step| {
                    if step > 0 {
                        let raised = (axis + if path == 0 { step } else { D - step }) % D;
                        corner[raised] = walls.upper[raised];
                    }
                    corner
                }));
            }
        }
    }

    fn clear(&mut self) {
        self.simplices.clear();
        self.total = 0.0;
    }

    #[inline(always)]
    fn push(&mut self, corners: Corners<D>) {
        let volume = volume(&corners);
        if volume > 0.0 {
            self.total += volume;
            self.simplices.push((corners, self.total));
        }
    }

    /// A uniform point; the origin if nothing is left.
    pub(super) fn sample(&self, rng: &mut Rng) -> [f64; D] {
        let place = rng.uniform() * self.total;
        let chosen = self.simplices.partition_point(|&(_, sum)| sum <= place);
        self.simplices
            .get(chosen)
            .map_or([0.0; D], |(corners, _)| sample_simplex(corners, rng))
    }

    /// Keeps the part where `normal · x ≤ offset`, which holds at the origin.
    pub(super) fn cut(&mut self, normal: [f64; D], offset: f64) {
        if self.simplices.len() >= MAX_SIMPLICES {
            return;
        }
        let previous = std::mem::replace(&mut self.simplices, std::mem::take(&mut self.previous));
        self.clear();
        for &(corners, _) in &previous {
            let heights = corners.map(|corner| dot(normal, corner));
            if heights.iter().all(|&height| height <= offset) {
                self.push(corners);
            } else {
                self.push_cut(corners, heights, offset);
            }
        }
        self.previous = previous;
    }

    /// Splits a simplex where the plane crosses an outer edge; then corners beyond it can slide in.
    fn push_cut(&mut self, corners: Corners<D>, heights: [f64; D], offset: f64) {
        let (Some(out), Some(inside)) = (
            heights.iter().position(|&height| height > offset),
            heights.iter().position(|&height| height < offset),
        ) else {
            return self.push(from_fn(|at| {
                if heights[at] > offset {
                    corners[at].map(|x| x * (offset / heights[at]))
                } else {
                    corners[at]
                }
            }));
        };
        let fraction = (offset - heights[inside]) / (heights[out] - heights[inside]);
        let crossing = from_fn(|axis| {
            corners[inside][axis] + fraction * (corners[out][axis] - corners[inside][axis])
        });
        for replaced in [out, inside] {
            let mut corners = corners;
            let mut heights = heights;
            corners[replaced] = crossing;
            heights[replaced] = offset;
            self.push_cut(corners, heights, offset);
        }
    }
}
