//! Polygons with holes: their validation, and the queries that a window answers.

use super::{Bounds, distance_squared};
use crate::base::error::{Error, Result};
use crate::base::limits::{self, MAX_COORDINATE, MAX_POLYGON_VERTICES};
use crate::base::memory;
use crate::base::settings::Exact;

/// Points are drawn by rejection from the bounding box, so the polygon must fill this share of it.
const LEAST_FILL: f64 = 1e-6;

/// Comparisons of edges that validation may make: under a second. Real borders need a few per edge.
const MAX_EDGE_PAIRS: f64 = 5e7;

type Point = [f64; 2];

#[derive(Clone, Copy, Debug, PartialEq)]
struct Side {
    from: Point,
    to: Point,
    ring: u32,
    index: u32,
}

#[derive(Debug, PartialEq)]
pub(super) struct Polygon {
    rings: Vec<Vec<Point>>,
    bounds: Bounds<2>,
    area: f64,
    /// For each of some equal horizontal strips, the sides that reach into it.
    strips: Vec<Vec<Side>>,
}

pub(super) fn check_size(vertices: usize) -> Result<()> {
    limits::check(
        vertices as f64,
        MAX_POLYGON_VERTICES as f64,
        "polygon vertices",
        "Simplify the outline",
    )
}

/// Twice the signed area of a triangle: positive if it turns left.
fn turn(a: Point, b: Point, c: Point) -> f64 {
    (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
}

fn signed_area(ring: &[Point]) -> f64 {
    ring.windows(2)
        .map(|pair| turn(ring[0], pair[0], pair[1]))
        .sum::<f64>()
        / 2.0
}

fn ring_name(ring: usize) -> String {
    if ring == 0 {
        "the outer ring".to_owned()
    } else {
        format!("hole {ring}")
    }
}

impl Side {
    fn bounds(&self) -> Bounds<2> {
        Bounds::around([self.from, self.to])
    }

    fn passes(&self, point: Point) -> bool {
        turn(self.from, self.to, point) == 0.0 && self.bounds().contains(point)
    }

    fn meets(&self, other: &Self) -> bool {
        let parts = |side: &Self, ends: &Self| {
            turn(side.from, side.to, ends.from).signum()
                != turn(side.from, side.to, ends.to).signum()
        };
        let touches = |side: &Self, ends: &Self| side.passes(ends.from) || side.passes(ends.to);
        self.bounds().meets(&other.bounds())
            && (touches(self, other)
                || touches(other, self)
                || (parts(self, other) && parts(other, self)))
    }

    /// Whether the ray from `point` toward rising x crosses this side.
    #[inline]
    fn lies_right_of(&self, point: Point) -> bool {
        let rising = self.to[1] > point[1];
        (self.from[1] > point[1]) != rising && (turn(self.from, self.to, point) > 0.0) == rising
    }

    fn distance_squared(&self, point: Point) -> f64 {
        let along = [self.to[0] - self.from[0], self.to[1] - self.from[1]];
        let offset = [point[0] - self.from[0], point[1] - self.from[1]];
        let share = ((offset[0] * along[0] + offset[1] * along[1])
            / distance_squared(self.from, self.to))
        .clamp(0.0, 1.0);
        distance_squared(offset, along.map(|x| x * share))
    }
}

impl Polygon {
    pub(super) fn new(given: &[Vec<Point>]) -> Result<Self> {
        check_size(given.iter().map(Vec::len).sum())?;
        if given.is_empty() {
            return Err(Error::invalid(
                "a polygon needs a ring of at least 3 vertices",
            ));
        }
        let rings = given
            .iter()
            .enumerate()
            .map(|(index, ring)| clean(index, ring))
            .collect::<Result<Vec<_>>>()?;
        let mut sides = Vec::new();
        for (ring, points) in (0..).zip(&rings) {
            let ends = points.iter().zip(points.iter().cycle().skip(1));
            sides.extend((0..).zip(ends).map(|(index, (&from, &to))| Side {
                from,
                to,
                ring,
                index,
            }));
        }
        let bounds = Bounds::around(rings.iter().flatten().copied());
        // Tall sides enter many strips, so fewer strips keep the index linear in size.
        let crossings = sides
            .iter()
            .map(|side| side.bounds().sides()[1])
            .sum::<f64>()
            / bounds.sides()[1];
        let strips = ((4.0 * sides.len() as f64 / crossings) as usize).clamp(1, sides.len());
        let area = rings.iter().map(|ring| signed_area(ring)).sum();
        let mut polygon = Self {
            rings,
            bounds,
            area,
            strips: vec![Vec::new(); strips],
        };
        sides.sort_by(|a, b| a.bounds().lower[0].total_cmp(&b.bounds().lower[0]));
        for side in sides {
            for strip in
                polygon.strip(side.bounds().lower[1])..=polygon.strip(side.bounds().upper[1])
            {
                memory::push(&mut polygon.strips[strip], side)?;
            }
        }
        polygon.validate()?;
        Ok(polygon)
    }

    fn validate(&self) -> Result<()> {
        let mut compared = 0.0;
        let mut spend = |pairs: usize| {
            compared += pairs as f64;
            limits::check(
                compared,
                MAX_EDGE_PAIRS,
                "comparisons of polygon edges",
                "Simplify the outline",
            )
        };
        for strip in &self.strips {
            for (index, side) in strip.iter().enumerate() {
                let later = &strip[index + 1..];
                let later = &later[..later
                    .partition_point(|other| other.bounds().lower[0] <= side.bounds().upper[0])];
                spend(later.len())?;
                later
                    .iter()
                    .try_for_each(|other| self.check_apart(side, other))?;
            }
        }
        for (hole, ring) in self.rings.iter().enumerate().skip(1) {
            let strip = &self.strips[self.strip(ring[0][1])];
            spend(strip.len())?;
            let crossed = strip
                .iter()
                .filter(|side| side.ring as usize != hole && side.lies_right_of(ring[0]));
            let outer = crossed.clone().filter(|side| side.ring == 0).count();
            if outer % 2 == 0 || (crossed.count() - outer) % 2 == 1 {
                return Err(Error::invalid(format!(
                    "hole {hole} must lie inside the outer ring and outside the other holes"
                )));
            }
        }
        if self.area <= LEAST_FILL * self.bounds.volume() {
            return Err(Error::invalid(
                "the polygon has next to no area. It must fill a millionth of its bounding box",
            ));
        }
        Ok(())
    }

    fn check_apart(&self, a: &Side, b: &Side) -> Result<()> {
        let follows = |first: &Side, second: &Side| {
            first.ring == second.ring
                && (first.index + 1) % self.rings[first.ring as usize].len() as u32 == second.index
        };
        // Consecutive sides share a vertex, and clash only by doubling back.
        let clash = match (follows(a, b), follows(b, a)) {
            (true, _) => a.passes(b.to) || b.passes(a.from),
            (_, true) => b.passes(a.to) || a.passes(b.from),
            _ => a.meets(b),
        };
        if !clash {
            return Ok(());
        }
        let other = if a.ring == b.ring {
            "itself".to_owned()
        } else {
            ring_name(b.ring as usize)
        };
        let [x, y, to_x, to_y] = [a.from[0], a.from[1], a.to[0], a.to[1]].map(Exact);
        Err(Error::invalid(format!(
            "{} crosses or touches {other} on the edge from ({x}, {y}) to ({to_x}, {to_y}). List the vertices in order along the outline",
            ring_name(a.ring as usize)
        )))
    }

    #[inline]
    fn strip(&self, y: f64) -> usize {
        (((y - self.bounds.lower[1]) / self.bounds.sides()[1] * self.strips.len() as f64) as usize)
            .min(self.strips.len() - 1)
    }

    pub(super) fn rings(&self) -> &[Vec<Point>] {
        &self.rings
    }

    pub(super) fn bounds(&self) -> Bounds<2> {
        self.bounds
    }

    pub(super) fn area(&self) -> f64 {
        self.area
    }

    pub(super) fn contains(&self, point: Point) -> bool {
        let strip = &self.strips[self.strip(point[1])];
        strip
            .iter()
            .fold(false, |inside, side| inside ^ side.lies_right_of(point))
            || strip.iter().any(|side| side.passes(point))
    }

    pub(super) fn boundary_distance(&self, point: Point) -> f64 {
        let home = self.strip(point[1]);
        let height = self.bounds.sides()[1] / self.strips.len() as f64;
        let mut least = f64::INFINITY;
        for step in 0..self.strips.len() {
            let gap = step.saturating_sub(1) as f64 * height;
            if gap * gap > least {
                break;
            }
            let strips = [
                self.strips.get(home + step),
                self.strips.get(home.wrapping_sub(step + 1)),
            ];
            least = strips
                .into_iter()
                .flatten()
                .flatten()
                .fold(least, |least, side| least.min(side.distance_squared(point)));
        }
        least.sqrt()
    }
}

/// The ring without repeated vertices, counterclockwise if it is the outer one and else clockwise.
fn clean(index: usize, given: &[Point]) -> Result<Vec<Point>> {
    if let Some(bad) = given
        .iter()
        .flatten()
        .find(|x| x.is_nan() || x.abs() > MAX_COORDINATE)
    {
        return Err(Error::invalid(format!(
            "{} has the coordinate {}. Coordinates must be numbers of at most 1e60 in size",
            ring_name(index),
            Exact(*bad)
        )));
    }
    let mut ring = given.to_vec();
    ring.dedup();
    if ring.len() > 1 && ring.first() == ring.last() {
        ring.pop();
    }
    if ring.len() < 3 {
        return Err(Error::invalid(format!(
            "{} needs at least 3 distinct vertices, not {}",
            ring_name(index),
            ring.len()
        )));
    }
    if (signed_area(&ring) > 0.0) != (index == 0) {
        ring[1..].reverse();
    }
    Ok(ring)
}
