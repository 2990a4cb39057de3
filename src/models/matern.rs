//! Matérn's hard-core processes (Matérn 1960).
//!
//! Type I keeps the parents that have no other within `radius`. Type II keeps a parent unless an
//! earlier one, kept or not, lies within `radius`; arrival times stand in for the random marks.

use super::arrivals::{self, Survivor};
use super::field::{Field, Share};
use super::request::{EDGE, INTENSITY, PARENT_INTENSITY, Request, Sample, Size, expect_nodes};
use super::{ModelInfo, uniform};
use crate::base::error::{Error, Result};
use crate::base::settings::{Exact, Parameter, Rounded};
use crate::base::simd::{Lanes, dispatch, lanes_of};
use crate::base::special::ball_volume;
use crate::base::{memory, partition, random};
use crate::geometry::{Cells, Edge, by_dimension};
use crate::theory::intensity;

const PARAMETERS: &[Parameter] = &[
    Parameter::positive("radius", "the least distance between nodes"),
    PARENT_INTENSITY,
    INTENSITY,
    EDGE,
];

pub(super) static FIRST: ModelInfo = ModelInfo {
    name: "matern1",
    aliases: &[],
    description: "Matérn I hard core: Poisson nodes, without all that have a close neighbor",
    example: "matern1:radius=20",
    parameters: PARAMETERS,
    sample: |request| by_dimension!(request.window.dimension(), D => Matern::new(request, Kind::First)?.sample::<D>()),
};

pub(super) static SECOND: ModelInfo = ModelInfo {
    name: "matern2",
    aliases: &[],
    description: "Matérn II hard core: of close Poisson nodes only the earliest stays, as under carrier sensing",
    example: "matern2:radius=35",
    parameters: PARAMETERS,
    sample: |request| by_dimension!(request.window.dimension(), D => Matern::new(request, Kind::Second)?.sample::<D>()),
};

/// A count near the most that fit is drawn again, until this many parents are spent.
const RETRY_PARENTS: f64 = 5e6;
const MAX_DRAWS: u64 = 1000;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    First,
    Second,
}

struct Matern<'a> {
    request: &'a Request<'a>,
    kind: Kind,
    radius: f64,
    edge: Edge,
}

impl<'a> Matern<'a> {
    fn new(request: &'a Request<'a>, kind: Kind) -> Result<Self> {
        Ok(Self {
            request,
            kind,
            radius: request.number("radius")?,
            edge: request.neighbor_edge()?,
        })
    }

    /// The most survivors in one ball's volume, and what to use for more.
    fn peak(&self) -> (f64, &'static str) {
        match self.kind {
            Kind::First => (intensity::matern1_survivors(1.0), "matern2"),
            Kind::Second => (1.0, "ssi"),
        }
    }

    /// The parent intensity that leaves this intensity, if any does.
    fn parents_for(&self, survivors: f64, ball: f64) -> Option<f64> {
        let share = survivors * ball;
        if survivors == 0.0 || share < 1e-17 {
            return Some(survivors);
        }
        let parents = if self.kind == Kind::First {
            intensity::matern1_parents(share)
        } else {
            intensity::matern2_parents(share)
        };
        parents.map(|parents| parents / ball)
    }

    fn sample<const D: usize>(&self) -> Result<Sample> {
        let request = self.request;
        if let Some(parents) = request.optional("parent_intensity") {
            request.sets_size("parent_intensity")?;
            let crowd = (parents * ball_volume(D, self.radius)).clamp(1e-17, 1e300);
            let survivors = match self.kind {
                Kind::First => intensity::matern1_survivors(crowd),
                Kind::Second => intensity::matern2_survivors(crowd),
            };
            let share = survivors / crowd;
            expect_nodes(request.window, share * parents * request.window.volume())?;
            return self.thin::<D>(parents);
        }
        match request.size()? {
            // A lone node is in nobody's way.
            Size::Count(count @ 0..=1) => Ok(Sample::new(uniform::nodes::<D>(
                request.window,
                count,
                request.seed,
            )?)),
            Size::Count(count) => self.with_count::<D>(count),
            Size::Intensity(wanted) => {
                let ball = ball_volume(D, self.radius);
                let (peak, denser) = self.peak();
                let parents = self.parents_for(wanted, ball).ok_or_else(|| {
                    let wanted = Exact(wanted);
                    let radius = Exact(self.radius);
                    let most = Rounded(peak / ball);
                    Error::unreachable(format!("intensity={wanted} does not fit with radius={radius}; it must be below {most}. Lower the radius, or use {denser}"))
                })?;
                Ok(self.thin::<D>(parents)?.solved("parent_intensity", parents))
            }
        }
    }

    fn thin<const D: usize>(&self, parents: f64) -> Result<Sample> {
        let field = Field::<D>::new(self.request.window, self.edge, parents, self.request.seed)?;
        // Without times every neighbor counts as earlier, which is type I.
        let field = if self.kind == Kind::Second {
            field.timed()
        } else {
            field
        };
        let parts = field.map_blocks(
            self.radius,
            1,
            |cells, share| dispatch!(V => first_comers::<V, D, _>(cells, share, |node, _| node)),
        )?;
        Ok(Sample::from_parts(parts))
    }

    fn with_count<const D: usize>(&self, count: usize) -> Result<Sample> {
        let request = self.request;
        let wanted = count as f64;
        let ball = arrivals::neighborhood(request.window, self.edge, self.radius);
        let (peak, denser) = self.peak();
        let balls = request.window.volume() / ball;
        let too_many = |most: f64| {
            let radius = Exact(self.radius);
            let most = most.round().max(1.0);
            Error::unreachable(format!(
                "{count} nodes do not fit with radius={radius}; about {most} do. Lower the radius, or use {denser}"
            ))
        };
        let within_reach = |most: f64| wanted <= most + 2.0 * most.sqrt() + 1.0;
        // A border leaves a node up to 2^D times fewer neighbors, so more fit and they take longer to arrive.
        let sheltered = if self.edge == Edge::Border {
            f64::from(1 << D)
        } else {
            1.0
        };
        if self.edge != Edge::Border
            && ball == ball_volume(D, self.radius)
            && !within_reach(peak * balls)
        {
            return Err(too_many(peak * balls));
        }
        let saturated = sheltered / ball
            * if self.kind == Kind::First {
                1.5
            } else {
                5.0 + libm::log1p(balls)
            };
        let first = self
            .parents_for(
                (wanted + 2.5 * wanted.sqrt()) / request.window.volume(),
                ball,
            )
            .unwrap_or(3.0 / ball)
            .min(saturated);
        let mut reached = 0.0;
        let mut draws = 0;
        loop {
            let mut field = Field::<D>::new(
                request.window,
                self.edge,
                first,
                random::derive(request.seed, draws),
            )?
            .timed();
            let most = loop {
                match self.stop_at(&field, count)? {
                    Ok(sample) => return Ok(sample),
                    Err(most) if field.intensity() >= saturated => break most,
                    Err(_) => field.extend_to((2.0 * field.intensity()).min(saturated))?,
                }
            };
            (reached, draws) = (reached + most as f64, draws + 1);
            if !within_reach(reached / draws as f64 + 1.0)
                || draws == MAX_DRAWS
                || draws as f64 * saturated * request.window.volume() > RETRY_PARENTS
            {
                return Err(too_many(reached / draws as f64));
            }
        }
    }

    /// The survivors at the first time when there are `count`, or the most that there ever are.
    fn stop_at<const D: usize>(
        &self,
        field: &Field<D>,
        count: usize,
    ) -> Result<std::result::Result<Sample, usize>> {
        if self.kind == Kind::Second {
            let parts = field.map_blocks(self.radius, 1, |cells, share| dispatch!(V => first_comers::<V, D, Survivor<D>>(cells, share, |node, time| (node, time))))?;
            return arrivals::earliest(&parts, count, &mut self.request.rng(0));
        }
        let lives = field.map_blocks(
            self.radius,
            1,
            |cells, share| dispatch!(V => lives::<V, D>(cells, share)),
        )?;
        let mut events = memory::with_capacity(2 * lives.iter().map(Vec::len).sum::<usize>())?;
        for &(_, [from, to]) in lives.iter().flatten() {
            events.extend(
                [[from, 1.0], [to, -1.0]]
                    .into_iter()
                    .filter(|event| event[0].is_finite()),
            );
        }
        let mut alive = 0.0;
        let mut most = 0f64;
        for [time, change] in partition::sorted(events, [0.0, field.intensity()], |event| event[0])?
        {
            alive += change;
            most = most.max(alive);
            if alive == count as f64 {
                let mut nodes = memory::with_capacity(count)?;
                nodes.extend(
                    lives
                        .iter()
                        .flatten()
                        .filter(|(_, [from, to])| (*from..*to).contains(&time))
                        .map(|&(node, _)| node)
                        .take(count),
                );
                return Ok(Ok(Sample::new(nodes).solved("parent_intensity", time)));
            }
        }
        Ok(Err(most as usize))
    }
}

/// `keep(node, time)` for each of the share's parents that has no neighbor as early as itself.
#[inline(always)]
fn first_comers<V: Lanes, const D: usize, T: Copy>(
    cells: &Cells<D>,
    share: &Share<D>,
    keep: impl Fn([f64; D], f64) -> T,
) -> Result<Vec<T>> {
    share.select(
        &cells.points,
        keep,
        #[inline(always)]
        |index| {
            let time = V::splat(cells.points.marks[index]);
            let mut earlier = 0;
            cells.scan::<V>(
                cells.points.get(index),
                #[inline(always)]
                |at, near| {
                    earlier += (near & V::load(&cells.points.marks, at).le(time)).count_ones()
                },
            );
            earlier == 1
        },
    )
}

/// The share's parents that arrive without a neighbor, with the times of their arrival and of their first neighbor's.
#[inline(always)]
fn lives<V: Lanes, const D: usize>(
    cells: &Cells<D>,
    share: &Share<D>,
) -> Result<Vec<([f64; D], [f64; 2])>> {
    let points = &cells.points;
    let mut lives = Vec::new();
    for index in (0..points.len).filter(|&index| share.owns(points.get(index))) {
        let mut crowded = f64::INFINITY;
        cells.scan::<V>(
            points.get(index),
            #[inline(always)]
            |at, near| {
                crowded = lanes_of(near)
                    .map(|lane| at + lane)
                    .filter(|&other| other != index)
                    .fold(crowded, |first, other| first.min(points.marks[other]));
            },
        );
        if points.marks[index] < crowded {
            memory::push(
                &mut lives,
                (points.get(index), [points.marks[index], crowded]),
            )?;
        }
    }
    Ok(lives)
}
