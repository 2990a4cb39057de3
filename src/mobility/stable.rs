//! Haenggi's mobility model: all nodes move at once, each to a uniform point of its Voronoi cell.

use super::kind::{Kind, Mover};
use crate::base::error::Result;
use crate::base::settings::Parameter;
use crate::base::{memory, random};
use crate::geometry::{Edge, Pattern};

/// Draws for a node whose way leads out of a polygon, before it stays where it is for this step.
const DRAWS: u64 = 8;

pub(super) const KIND: Kind = Kind {
    name: "stable",
    parameters: &[Parameter::choice(
        "edge",
        &["border", "wrap"],
        "with wrap, a node that leaves the box comes back at the opposite side",
    )
    .with_default("border")],
    start: |pattern, settings, _, _| {
        let edge = settings.word("edge").map_or(Ok(Edge::Border), str::parse)?;
        Ok(Box::new(Stable(edge.check(pattern.window())?)))
    },
};

struct Stable(Edge);

impl Mover for Stable {
    fn step(&self, now: &Pattern, seed: u64) -> Result<(Pattern, Box<dyn Mover>)> {
        let mut coords = memory::copy(now.coords())?;
        let dimension = now.dimension();
        // The nodes that have not yet found a way that stays in the window.
        let mut waiting = memory::collect(0..now.count())?;
        for draw in 0..DRAWS {
            if waiting.is_empty() {
                break;
            }
            let moved = now.voronoi_step(self.0, random::derive(seed, draw))?;
            waiting.retain(|node| {
                let place = node * dimension..(node + 1) * dimension;
                let goal = &moved.coords()[place.clone()];
                let clear = now.window().holds_line(&coords[place.clone()], goal);
                if clear {
                    coords[place].copy_from_slice(goal);
                }
                !clear
            });
        }
        Ok((
            Pattern::trusted(now.window(), coords),
            Box::new(Self(self.0)),
        ))
    }
}
