//! One window from the polygons of an outline file, which may touch, overlap or be drawn carelessly.
//!
//! `i_overlay` does the boolean operations. It works on whole numbers, which makes it exact and the
//! same on every processor, so the vertices are rounded to a fine grid and put back afterwards.

use std::collections::{HashMap, HashSet};

use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay::{IntOverlayOptions, Overlay};
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::i_float::int::point::IntPoint;

use super::polygon::{Polygon, check_coordinates, directed};
use super::sides::{Budget, Point, Ring, SideIndex, sides_of, signed_area, turn};
use super::{Bounds, Window};
use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::base::note::Note;
use crate::base::settings::Rounded;

/// Vertices of all polygons together. Common borders vanish, so a window's limit would be too low.
const MAX_VERTICES: f64 = 1e6;

/// Places where sides cross. Each becomes a vertex, and n sides can cross n²/2 times.
const MAX_CROSSINGS: f64 = 1e5;

/// Steps of the grid along the longer side. Coordinates then stay in the range that `i_overlay`
/// multiplies without overflow.
const GRID_STEPS: f64 = (1 << 28) as f64;

/// Mending may change a polygon's area by this fraction. Beyond it, what was meant is unclear.
const GREATEST_SLIP: f64 = 0.01;

/// A sliver is on average narrower than this fraction of the whole outline, such as the gap that
/// rounding to six decimals of a degree leaves between two districts...
const SLIVER_WIDTH: f64 = 1e-5;

/// ...and narrower than this fraction of its own perimeter, which no pond or islet is.
const SLIVER_SHAPE: f64 = 1e-3;

type Part = Vec<Ring>;

impl Window {
    /// All that lies in one of `polygons`, each an outer ring and its holes.
    ///
    /// Spikes, empty rings, slivers and small self-crossings are mended, with a note. Polygons that
    /// make a window as they stand keep their vertices. An upright rectangle becomes a box.
    pub(crate) fn union(polygons: &[Part]) -> Result<(Self, Vec<Note>)> {
        let mut notes = Vec::new();
        let window = match Self::multipolygon(polygons) {
            // Parts that touch in two vertices may enclose a sliver.
            Ok(window) if polygons.len() == 1 || !has_common_vertex(&window) => window,
            _ => overlay(polygons, &mut notes).map_err(|error| error.about("window"))?,
        };
        let is_upright = |[from, to]: [Point; 2]| from[0] == to[0] || from[1] == to[1];
        let rings: Vec<_> = window.parts().flatten().collect();
        if let [ring] = rings[..]
            && ring.len() == 4
            && sides_of(ring).all(is_upright)
        {
            return Ok((Self::new_box(window.lower(), window.upper())?, notes));
        }
        Ok((window, notes))
    }
}

fn has_common_vertex(window: &Window) -> bool {
    let mut seen = HashSet::new();
    let mut vertices = window.parts().flatten().flatten();
    vertices.any(|vertex| !seen.insert(vertex.map(f64::to_bits)))
}

fn overlay(polygons: &[Part], notes: &mut Vec<Note>) -> Result<Window> {
    let grid = Grid::new(polygons)?;
    let mut rings = Vec::new();
    let mut slips = 0;
    for polygon in polygons {
        let snapped: Part = (0..)
            .zip(polygon)
            .map(|(place, ring)| directed(&grid.snap(ring), place == 0))
            .collect();
        match Polygon::new(&[polygon]) {
            Ok(_) => rings.extend(snapped),
            Err(fault) => {
                let mended = mend(&snapped)?.ok_or(fault)?;
                rings.extend(mended.into_iter().flatten());
                slips += 1;
            }
        }
    }
    if slips > 0 {
        notes.push(Note::info(format!(
            "mended drawing slips, such as spikes or small self-crossings, in {slips} of the outline's {} polygons",
            polygons.len()
        )));
    }
    let mut parts = dissolve(&rings)?;
    let slivers = remove_slivers(&mut parts)?;
    if slivers > 0 {
        notes.push(Note::info(format!(
            "removed slivers from the outline: {slivers}, each on average under {} wide",
            Rounded(SLIVER_WIDTH * GRID_STEPS * grid.step)
        )));
    }
    if parts.is_empty() {
        return Err(Error::invalid("the outline has no area"));
    }
    drop_straight_vertices(&mut parts);
    // Putting a vertex back moves it by less than a step, which can be across a very near side.
    let placed = |place: &dyn Fn(Point) -> Point| {
        let ring = |ring: &Ring| ring.iter().copied().map(place).collect();
        let part = |part: &Part| part.iter().map(ring).collect();
        Window::multipolygon(&parts.iter().map(part).collect::<Vec<Part>>())
    };
    placed(&|vertex| grid.original(vertex)).or_else(|_| placed(&|vertex| grid.position(vertex)))
}

/// The parts that a faulty polygon covers, or `None` if its fault is more than a slip.
fn mend(polygon: &[Ring]) -> Result<Option<Vec<Part>>> {
    // A loop that runs backward, or a hole outside, is subtracted from the first and absent from the second.
    let drawn: f64 = polygon.iter().map(|ring| signed_area(ring)).sum();
    let parts = dissolve(polygon)?;
    let covered: f64 = parts.iter().flatten().map(|ring| signed_area(ring)).sum();
    Ok(((covered - drawn).abs() <= GREATEST_SLIP * covered).then_some(parts))
}

/// The places that `rings` on the grid circle counterclockwise more often than clockwise.
fn dissolve(rings: &[Ring]) -> Result<Vec<Part>> {
    if rings.iter().all(Vec::is_empty) {
        return Ok(Vec::new());
    }
    let mut crossings = 0.0;
    SideIndex::new(rings)?.for_each_close_pair(&mut Budget::default(), |a, b| {
        crossings += f64::from(a.crosses([b.from, b.to]));
        let what = "crossings of polygon edges";
        limits::check(crossings, MAX_CROSSINGS, what, "Simplify the outline")
    })?;
    let whole = |&[x, y]: &Point| IntPoint::new(x as i32, y as i32);
    let contours: Vec<Vec<_>> = rings
        .iter()
        .map(|ring| ring.iter().map(whole).collect())
        .collect();
    // As in a window, no ring may touch itself, and two may touch only in a vertex of both.
    let options = IntOverlayOptions {
        preserve_output_collinear: true,
        ..IntOverlayOptions::ogc()
    };
    let mut overlay = Overlay::new_custom(0, options, Default::default());
    overlay.reinit_with_subj(&contours);
    let shapes = overlay.overlay(OverlayRule::Subject, FillRule::Positive);
    let vertex = |point: &IntPoint| [point.x, point.y].map(f64::from);
    let ring = |contour: &Vec<IntPoint>| contour.iter().map(vertex).collect();
    let part = |shape: &Vec<Vec<IntPoint>>| shape.iter().map(ring).collect();
    Ok(shapes.iter().map(part).collect())
}

/// Fills the slivers between `parts` and in them, drops those that are slivers, and counts both.
fn remove_slivers(parts: &mut Vec<Part>) -> Result<usize> {
    let is_sliver = |part: &Part| {
        let length = perimeter(&part[0]);
        let width = 2.0 * signed_area(&part[0]) / length;
        width < SLIVER_WIDTH * GRID_STEPS && width < SLIVER_SHAPE * length
    };
    // A gap between parts that touch is no hole of either. All gaps are parts of what the outline
    // leaves of a larger square.
    let near = -1.0;
    let far = GRID_STEPS + 1.0;
    let mut outside = vec![vec![[near, near], [far, near], [far, far], [near, far]]];
    outside.extend(
        parts
            .iter()
            .flatten()
            .map(|ring| ring.iter().rev().copied().collect()),
    );
    let mut gaps = dissolve(&outside)?;
    gaps.retain(is_sliver);
    if !gaps.is_empty() {
        *parts = dissolve(&[parts.concat(), gaps.concat()].concat())?;
    }
    let before = parts.len();
    parts.retain(|part| !is_sliver(part));
    Ok(gaps.len() + before - parts.len())
}

fn perimeter(ring: &[Point]) -> f64 {
    let lengths = sides_of(ring).map(|ends| Bounds::around(ends).diagonal());
    lengths.sum()
}

/// Drops the vertices at which a ring goes straight on and meets no other ring.
fn drop_straight_vertices(parts: &mut [Part]) {
    let key = |vertex: Point| vertex.map(|x| x as i32);
    let mut rings_at = HashMap::<_, usize>::new();
    for &vertex in parts.iter().flatten().flatten() {
        *rings_at.entry(key(vertex)).or_default() += 1;
    }
    for ring in parts.iter_mut().flatten() {
        let next_sides = sides_of(ring).cycle().skip(1);
        *ring = sides_of(ring)
            .zip(next_sides)
            .filter(|&([a, b], [_, c])| turn(a, b, c) != 0.0 || rings_at[&key(b)] > 1)
            .map(|([_, vertex], _)| vertex)
            .collect();
    }
}

/// A square grid over all vertices.
struct Grid {
    origin: Point,
    step: f64,
    /// For each axis, a given coordinate for each grid line that one was rounded to.
    given: [HashMap<i32, f64>; 2],
}

impl Grid {
    fn new(polygons: &[Part]) -> Result<Self> {
        let vertices = || polygons.iter().flatten().flatten().copied();
        let count = vertices().count() as f64;
        let advice = "Simplify the outline, or pick fewer features";
        limits::check(count, MAX_VERTICES, "polygon vertices", advice)?;
        for ring in polygons.iter().flatten() {
            check_coordinates(ring)
                .map_err(|problem| Error::invalid(format!("the outline {problem}")))?;
        }
        let bounds = Bounds::around(vertices());
        let longest = bounds.sides().into_iter().fold(f64::MIN_POSITIVE, f64::max);
        let mut grid = Self {
            origin: bounds.lower,
            step: longest / GRID_STEPS,
            given: Default::default(),
        };
        for vertex in vertices() {
            for axis in 0..2 {
                let line = grid.line(axis, vertex[axis]) as i32;
                grid.given[axis].entry(line).or_insert(vertex[axis]);
            }
        }
        Ok(grid)
    }

    fn line(&self, axis: usize, coordinate: f64) -> f64 {
        ((coordinate - self.origin[axis]) / self.step).round()
    }

    fn snap(&self, ring: &[Point]) -> Ring {
        let snap = |&[x, y]: &Point| [self.line(0, x), self.line(1, y)];
        ring.iter().map(snap).collect()
    }

    /// Where a point of the grid lies.
    fn position(&self, snapped: Point) -> Point {
        [0, 1].map(|axis| self.origin[axis] + snapped[axis] * self.step)
    }

    /// The vertex that was rounded to a point of the grid. A crossing has only its position.
    fn original(&self, snapped: Point) -> Point {
        [0, 1].map(|axis| match self.given[axis].get(&(snapped[axis] as i32)) {
            Some(&coordinate) => coordinate,
            None => self.position(snapped)[axis],
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::random::Rng;

    fn square(x: f64, y: f64, side: f64) -> Ring {
        vec![[x, y], [x + side, y], [x + side, y + side], [x, y + side]]
    }

    fn union(rings: &[Ring]) -> Result<(Window, Vec<Note>)> {
        let polygons: Vec<_> = rings.iter().map(|ring| vec![ring.clone()]).collect();
        Window::union(&polygons)
    }

    #[test]
    fn halves_of_a_rectangle_join_to_its_box() {
        let (window, notes) = union(&[square(0.1, 0.3, 0.7), square(0.1 + 0.7, 0.3, 0.7)]).unwrap();
        let expected = Window::new_box(&[0.1, 0.3], &[0.1 + 0.7 + 0.7, 0.3 + 0.7]).unwrap();
        assert_eq!(window, expected);
        assert_eq!(notes, []);
    }

    #[test]
    fn slips_are_mended_with_a_note() {
        let mut spiked = square(0.0, 0.0, 1000.0);
        spiked.splice(3..3, [[1000.0, 1500.0], [1000.0, 1000.0]]);
        let (window, notes) = union(&[spiked, vec![[5.0, 5.0]]]).unwrap();
        assert_eq!(window.to_string(), "1000x1000");
        assert!(notes[0].to_string().contains("2 of the outline's 2"));

        let mut looped = square(0.0, 0.0, 1000.0);
        looped.splice(2..3, [[1000.0, 1010.0], [1010.0, 1000.0]]);
        let (window, notes) = union(&[looped]).unwrap();
        assert_eq!(window.to_string(), "1000x1000");
        assert_eq!(notes.len(), 1);
    }

    #[test]
    fn a_gap_from_rounding_closes_and_a_pond_stays() {
        let west = vec![square(0.0, 0.0, 1e4), square(5.0, 5.0, 0.1)];
        let mut east = square(1e4, 0.0, 1e4);
        east.push([1e4 + 0.05, 5e3]);
        let (window, notes) = Window::union(&[west, vec![east]]).unwrap();
        assert!(window.contains(&[1e4 + 0.01, 5e3]));
        assert!(!window.contains(&[5.05, 5.05]));
        assert!(notes[0].to_string().contains("slivers"));
    }

    #[test]
    fn more_than_a_slip_is_refused() {
        let message = |ring: Ring| union(&[ring]).unwrap_err().to_string();
        let bow_tie = vec![[0.0, 0.0], [9.0, 9.0], [9.0, 0.0], [0.0, 7.0]];
        assert!(message(bow_tie).contains("crosses or touches itself"));
        assert!(message(vec![[0.0, 0.0], [1.0, 1.0]]).contains("no area"));
        assert!(message(Vec::new()).contains("no area"));
        assert!(message(square(f64::NAN, 0.0, 1.0)).contains("NaN"));
        let mut rng = Rng::derive(1, 0);
        let scribble = (0..5000).map(|_| [rng.uniform(), rng.uniform()]).collect();
        assert!(message(scribble).contains("exceed the limit"));
    }

    /// Corners on a coarse lattice make every kind of touching: at points, along sides, and around holes.
    #[test]
    fn a_union_holds_what_any_of_its_polygons_holds() {
        for seed in 0..400 {
            let mut rng = Rng::derive(2, seed);
            let on_lattice = seed % 4 > 0;
            let mut corner = || {
                let place = [0, 1].map(|_| 6.0 * rng.uniform());
                if on_lattice {
                    place.map(f64::floor)
                } else {
                    place
                }
            };
            let mut rings: Vec<Ring> = (0..2 + seed % 17)
                .map(|_| match (seed % 4, corner()) {
                    (1, [x, y]) => square(x, y, 1.0),
                    (_, first) => vec![first, corner(), corner()],
                })
                .collect();
            rings.retain(|ring| signed_area(ring).abs() > 0.1);
            rings.push(square(7.0, 0.0, 1.0));
            let (window, _) = union(&rings).unwrap_or_else(|error| panic!("{seed}: {error}"));
            assert_eq!(window.to_string().parse::<Window>().unwrap(), window);
            let alone = |ring| Window::polygon(&[ring]).unwrap();
            let polygons: Vec<_> = rings.into_iter().map(alone).collect();
            for _ in 0..200 {
                let point = [8.0 * rng.uniform(), 6.0 * rng.uniform()];
                let expected = polygons.iter().any(|polygon| polygon.contains(&point));
                assert_eq!(window.contains(&point), expected, "{seed}: {point:?}");
            }
        }
    }
}
