//! A polygon as directed edges, and the exact areas that summaries need from it.

use crate::geometry::sides_of;

/// The edges of all rings, directed so that the window lies to their left, in the order of their
/// least x.
pub(super) struct Outline {
    edges: Vec<[[f64; 2]; 2]>,
}

/// The region between an edge and a base line below the polygon. Upper edges add theirs and lower
/// edges subtract it; the sum is the polygon.
#[derive(Clone, Copy)]
pub(super) struct Trapezoid {
    left: [f64; 2],
    right: [f64; 2],
    sign: f64,
}

impl Trapezoid {
    pub fn meets_column(&self, from: f64, to: f64) -> bool {
        self.left[0] < to && self.right[0] > from
    }

    /// The height of its edge at `x`.
    fn top(&self, x: f64) -> f64 {
        let width = self.right[0] - self.left[0];
        // A shift can round a very steep edge to an upright one.
        let fraction = if width > 0.0 {
            (x - self.left[0]) / width
        } else {
            0.0
        };
        self.left[1] + fraction * (self.right[1] - self.left[1])
    }

    fn shifted(&self, by: [f64; 2]) -> Self {
        let shift = |point: [f64; 2]| [point[0] + by[0], point[1] + by[1]];
        Self {
            left: shift(self.left),
            right: shift(self.right),
            sign: self.sign,
        }
    }

    /// The signed area that two trapezoids share. The base line cancels in the sum over a polygon.
    fn shared(&self, other: &Self) -> f64 {
        let from = self.left[0].max(other.left[0]);
        let to = self.right[0].min(other.right[0]);
        if from >= to {
            return 0.0;
        }
        let own = [self.top(from), self.top(to)];
        let others = [other.top(from), other.top(to)];
        let start = own[0] - others[0];
        let end = own[1] - others[1];
        // The mean of the part of a straight line from `start` to `end` that is above zero.
        let excess = match (start.min(end), start.max(end)) {
            (least, _) if least >= 0.0 => (start + end) / 2.0,
            (_, most) if most <= 0.0 => 0.0,
            (least, most) => most * most / (2.0 * (most - least)),
        };
        // The mean of the lower of the two edges is this one's mean, less its excess over the other.
        self.sign * other.sign * (to - from) * ((own[0] + own[1]) / 2.0 - excess)
    }
}

impl Outline {
    /// `rings` are those of a window.
    pub fn new(rings: &[Vec<[f64; 2]>]) -> Self {
        let mut edges: Vec<_> = rings.iter().flat_map(|ring| sides_of(ring)).collect();
        edges.sort_by(|a, b| a[0][0].min(a[1][0]).total_cmp(&b[0][0].min(b[1][0])));
        Self { edges }
    }

    pub fn edges(&self) -> &[[[f64; 2]; 2]] {
        &self.edges
    }

    /// The trapezoids from left to right, in coordinates that start at `origin`.
    pub fn trapezoids(&self, origin: &[f64]) -> Vec<Trapezoid> {
        let local = |point: &[f64; 2]| [point[0] - origin[0], point[1] - origin[1]];
        let trapezoid = |[from, to]: &[[f64; 2]; 2]| {
            let (left, right, sign) = if from[0] < to[0] {
                (from, to, -1.0)
            } else {
                (to, from, 1.0)
            };
            Trapezoid {
                left: local(left),
                right: local(right),
                sign,
            }
        };
        self.edges
            .iter()
            .filter(|[from, to]| from[0] != to[0])
            .map(trapezoid)
            .collect()
    }
}

/// The two trapezoids of the rectangle from `lower` to `upper`.
pub(super) fn rectangle(lower: [f64; 2], upper: [f64; 2]) -> [Trapezoid; 2] {
    [(lower[1], -1.0), (upper[1], 1.0)].map(|(y, sign)| Trapezoid {
        left: [lower[0], y],
        right: [upper[0], y],
        sign,
    })
}

/// The area that polygon `fixed` shares with polygon `moving` shifted by `shift`. A sweep from left
/// to right meets only the pairs of edges that lie above one another.
pub(super) fn shared_area(fixed: &[Trapezoid], moving: &[Trapezoid], shift: [f64; 2]) -> f64 {
    let mut fixed = fixed;
    let mut moving = moving;
    let mut area = 0.0;
    while let (Some(own), Some(other)) = (fixed.first(), moving.first()) {
        let other = other.shifted(shift);
        if own.left[0] <= other.left[0] {
            let later = moving.iter().map(|other| other.shifted(shift));
            area += later
                .take_while(|other| other.left[0] < own.right[0])
                .map(|other| own.shared(&other))
                .sum::<f64>();
            fixed = &fixed[1..];
        } else {
            area += fixed
                .iter()
                .take_while(|own| own.left[0] < other.right[0])
                .map(|own| own.shared(&other))
                .sum::<f64>();
            moving = &moving[1..];
        }
    }
    area
}
