//! Hard cores that arrive one by one under a map, for `ssi` and `matern2`.

use super::buckets::Buckets;
use super::space::Space;
use crate::base::error::{Error, Result};
use crate::base::random::Rng;
use crate::base::simd::{Lanes, dispatch};
use crate::base::{limits, memory, progress};
use crate::models::map::Activity;
use crate::models::sample::{Sample, Size};

/// A draw is given up after this many times the arrivals that should be enough, and made again.
const PATIENCE: f64 = 20.0;
const MAX_DRAWS: usize = 1000;

/// Who keeps a later arrival away.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Blockers {
    /// The nodes that stayed, as in sequential inhibition.
    Survivors,
    /// All earlier arrivals, as in Matérn's type II.
    Arrivals,
}

pub(crate) struct Sequence<'a, const D: usize> {
    pub activity: &'a Activity<D>,
    pub radius: f64,
    pub wraps: bool,
    pub blockers: Blockers,
}

impl<const D: usize> Sequence<'_, D> {
    /// A count is that of the first arrivals that stay. For an intensity, a Poisson number arrive.
    pub(crate) fn sample(&self, size: Size, rng: &mut Rng) -> Result<Sample> {
        limits::check_nodes(self.activity.total)?;
        let nodes = match size {
            Size::Count(count) => self.first(count, rng)?,
            Size::Intensity(_) => {
                let arrivals = rng.poisson(self.activity.total);
                dispatch!(V => self.arrive::<V>(arrivals, usize::MAX, rng))?
            }
        };
        Ok(Sample::new(nodes))
    }

    fn first(&self, count: usize, rng: &mut Rng) -> Result<Vec<[f64; D]>> {
        let arrivals = (PATIENCE * self.activity.total) as usize + 100 * count.min(100);
        for _ in 0..MAX_DRAWS {
            let nodes = dispatch!(V => self.arrive::<V>(arrivals, count, rng))?;
            if nodes.len() == count {
                return Ok(nodes);
            }
        }
        Err(Error::unreachable(
            "the nodes do not fit where the map puts them. Lower the radius, or use a smoother map",
        ))
    }

    /// Those that stay of so many `arrivals`, up to `wanted`.
    #[inline(always)]
    fn arrive<V: Lanes>(
        &self,
        arrivals: usize,
        wanted: usize,
        rng: &mut Rng,
    ) -> Result<Vec<[f64; D]>> {
        let space = Space::under(&self.activity.map, self.wraps);
        let expected = self.activity.total;
        let mut blockers = Buckets::new(&space.bounds, space.wraps(), self.radius, expected)?;
        let mut nodes = Vec::new();
        for arrival in 0..arrivals {
            if nodes.len() == wanted {
                break;
            }
            if arrival % 4096 == 0 {
                progress::poll()?;
            }
            let point = space.sample(rng);
            let stays = blockers.count_near::<V>(point) == 0;
            if stays {
                memory::push(&mut nodes, point)?;
            }
            if stays || self.blockers == Blockers::Arrivals {
                blockers.insert(point, 0)?;
            }
        }
        Ok(nodes)
    }
}
