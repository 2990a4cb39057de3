//! The positions in a file, as it gives them: before they are projected and put in a window.

use super::description::Description;
use super::text::{counted, list};
use crate::base::error::{Error, Result};
use crate::base::limits::MAX_NODES;
use crate::base::note::Note;
use crate::base::{memory, progress};
use crate::geo::globe::is_on_earth;
use crate::layout::Column;
use crate::layout::column::select;

#[derive(Debug, Default)]
pub(super) struct Sites {
    pub dimension: usize,
    pub coords: Vec<f64>,
    /// Where each position stands in the file, counted in `place`s: lines, rows or features.
    pub lines: Vec<u32>,
    pub place: &'static str,
    /// The first two coordinates are longitude and latitude.
    pub degrees: bool,
    /// The file says that they are lengths, so small numbers raise no doubt.
    pub lengths: bool,
    /// A third coordinate is a height above the plane, not an axis of the pattern. NaN stands for none.
    pub z_is_height: bool,
    pub heights: Option<Vec<f64>>,
    pub columns: Vec<Column>,
    /// The lengths that we wrote beside the degrees, which projecting would round.
    pub exact: Vec<[f64; 2]>,
    pub description: Description,
    pub notes: Vec<Note>,
}

impl Sites {
    pub(super) fn new(dimension: usize, place: &'static str) -> Self {
        Self {
            dimension,
            place,
            ..Self::default()
        }
    }

    pub(super) fn count(&self) -> usize {
        self.lines.len()
    }

    /// Adds a position, of which the first `dimension` coordinates count.
    #[inline]
    pub(super) fn push(&mut self, line: u32, position: [f64; 3]) -> Result<()> {
        if self.count().is_multiple_of(4096) {
            progress::poll()?;
        }
        if self.count() >= MAX_NODES {
            return Err(Error::limit(format!(
                "it holds more than the limit of {MAX_NODES} positions"
            )));
        }
        self.lines.try_reserve(1)?;
        self.coords.try_reserve(self.dimension)?;
        self.lines.push(line);
        self.coords.extend_from_slice(&position[..self.dimension]);
        Ok(())
    }

    pub(super) fn points(&self) -> std::slice::ChunksExact<'_, f64> {
        self.coords.chunks_exact(self.dimension)
    }

    /// The first two coordinates of each position.
    pub(super) fn places(&self) -> impl Iterator<Item = [f64; 2]> + Clone {
        self.points()
            .filter_map(|point| point.first_chunk().copied())
    }

    /// Whether at least half of the positions could be longitudes and latitudes.
    pub(super) fn could_be_degrees(&self) -> bool {
        2 * self.points().filter(|point| is_on_earth(point)).count() >= self.count()
    }

    pub(super) fn say(&mut self, message: impl Into<String>) {
        self.notes.push(Note::info(message));
    }

    pub(super) fn warn(&mut self, message: impl Into<String>) {
        self.notes.push(Note::warning(message));
    }

    /// Notes the rows that a tally counted, if any: `2 rows left out (lines 4, 9)`.
    pub(super) fn note(&mut self, tally: &Tally, noun: &str, what: &str) {
        if tally.count > 0 {
            self.say(format!(
                "{} {what} ({})",
                counted(tally.count, noun),
                tally.places(self.place)
            ));
        }
    }

    /// Counts the positions with these indices.
    pub(super) fn tally(&self, indices: impl IntoIterator<Item = usize>) -> Tally {
        let mut tally = Tally::default();
        indices
            .into_iter()
            .for_each(|index| tally.add(self.lines[index]));
        tally
    }

    /// Drops the positions that fail a test, which may also change them, and counts them.
    pub(super) fn retain(&mut self, mut keep: impl FnMut(&mut [f64]) -> bool) -> Result<Tally> {
        let mut dropped = Vec::new();
        for (index, point) in self.coords.chunks_exact_mut(self.dimension).enumerate() {
            if !keep(point) {
                memory::push(&mut dropped, index)?;
            }
        }
        self.remove(&dropped)
    }

    /// Drops the positions with these rising indices, with their heights and columns, and counts them.
    pub(super) fn remove(&mut self, dropped: &[usize]) -> Result<Tally> {
        let tally = self.tally(dropped.iter().copied());
        if dropped.is_empty() {
            return Ok(tally);
        }
        let mut dropped = dropped.iter().peekable();
        let mut kept = memory::with_capacity(self.count() - tally.count)?;
        kept.extend((0..self.count()).filter(|index| dropped.next_if_eq(&index).is_none()));
        let dimension = self.dimension;
        for (to, &from) in kept.iter().enumerate() {
            self.coords
                .copy_within(from * dimension..(from + 1) * dimension, to * dimension);
        }
        self.coords.truncate(kept.len() * dimension);
        self.lines = select(&self.lines, &kept)?;
        if !self.exact.is_empty() {
            self.exact = select(&self.exact, &kept)?;
        }
        if let Some(heights) = &mut self.heights {
            *heights = select(heights, &kept)?;
        }
        for column in &mut self.columns {
            *column = column.select(&kept)?;
        }
        Ok(tally)
    }

    /// Whether all positions agree on this axis.
    pub(super) fn is_constant(&self, axis: usize) -> bool {
        self.points().all(|point| point[axis] == self.coords[axis])
    }

    /// Makes the heights a third axis.
    pub(super) fn push_heights_as_axis(&mut self) -> Result<()> {
        let heights = self.heights.take().unwrap_or_default();
        let mut coords = memory::with_capacity(3 * self.count())?;
        coords.extend(self.places().zip(heights).flat_map(|([x, y], z)| [x, y, z]));
        self.coords = coords;
        self.dimension = 3;
        Ok(())
    }

    /// Drops the last axis, and returns its values.
    pub(super) fn pop_axis(&mut self) -> Result<Vec<f64>> {
        let rest = self.dimension - 1;
        let values = memory::collect(self.points().map(|point| point[rest]))?;
        for node in 0..self.count() {
            let start = node * self.dimension;
            self.coords.copy_within(start..start + rest, node * rest);
        }
        self.coords.truncate(self.count() * rest);
        self.dimension = rest;
        Ok(values)
    }
}

/// Counts rows, and remembers where the first few stand.
#[derive(Debug, Default)]
pub(super) struct Tally {
    pub count: usize,
    first: Vec<u32>,
}

impl Tally {
    const REMEMBERED: usize = 5;

    pub(super) fn add(&mut self, line: u32) {
        self.count += 1;
        if self.first.len() < Self::REMEMBERED && self.first.last() != Some(&line) {
            self.first.push(line);
        }
    }

    /// `lines 4, 9`, where `place` is `line`.
    pub(super) fn places(&self, place: &str) -> String {
        let plural = if self.first.len() > 1 { "s" } else { "" };
        let more = if self.first.len() == Self::REMEMBERED && self.count > Self::REMEMBERED {
            ", ..."
        } else {
            ""
        };
        format!("{place}{plural} {}{more}", list(&self.first))
    }
}
