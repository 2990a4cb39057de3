//! Neighborhood thinning (Bettstetter, Gyarmati and Schilcher 2007): of Poisson parents, those stay
//! that have at least `k` others within `radius`.

mod converge;
mod passes;
mod tune;

use super::field::Field;
use super::request::{EDGE, INTENSITY, PARENT_INTENSITY, Request, Sample, Size, expect_nodes};
use super::target::{MEASURE, TARGET, TOLERANCE, Target};
use super::{ModelInfo, arrivals};
use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::base::random::{self, Rng};
use crate::base::settings::Parameter;
use crate::base::special::{ball_volume, cube_side, poisson_tail};
use crate::geometry::{Edge, Window, by_dimension};
use crate::theory::intensity::thinning_parents;

pub(super) static INFO: ModelInfo = ModelInfo {
    name: "thinning",
    aliases: &[],
    description: "Hot spots and holes: Poisson nodes, without those that have too few neighbors",
    example: "thinning:k=12,radius=60",
    parameters: &[
        Parameter::integer("k", 0, 1_000_000, "the neighbors that a node needs"),
        Parameter::positive("radius", "the distance within which neighbors count"),
        Parameter::integer("passes", 1, 10_000, "how often to thin")
            .or_words(&["converge"])
            .with_default("1"),
        Parameter::integer(
            "parents",
            0,
            limits::MAX_CANDIDATES,
            "the nodes in the window before thinning",
        ),
        PARENT_INTENSITY,
        INTENSITY,
        TARGET,
        TOLERANCE,
        MEASURE,
        EDGE,
    ],
    sample: |request| match Target::of(request)? {
        Some(target) => tune::sample(request, target),
        None => by_dimension!(request.window.dimension(), D => sample::<D>(request)),
    },
};

/// Survivors, each weighed by the k + 1 that come together, from which several passes learn their
/// parent intensity. The intensity that results is right to about 0.5%.
const CALIBRATION_GROUPS: usize = 50_000;

#[derive(Clone, Copy)]
struct Rule {
    k: usize,
    radius: f64,
    /// `None` thins until nothing changes.
    passes: Option<usize>,
}

fn sample<const D: usize>(request: &Request) -> Result<Sample> {
    let passes = request.optional("passes").map(|passes| passes as usize);
    let rule = Rule {
        k: request.integer("k")?,
        radius: request.number("radius")?,
        passes,
    };
    let window = request.window;
    let edge = request.neighbor_edge()?;
    let seed = request.seed;
    let expect_survivors = |parents: f64| {
        let crowd = parents / window.volume() * arrivals::neighborhood(window, edge, rule.radius);
        limits::check_candidates(parents)?;
        expect_nodes(window, parents * poisson_tail(rule.k as f64, crowd))
    };
    match (
        request.optional("parents"),
        request.optional("parent_intensity"),
    ) {
        (Some(_), Some(_)) => Err(Error::invalid(
            "parents and parent_intensity say the same. Give one of them",
        )),
        (Some(parents), None) => {
            request.sets_size("parents")?;
            expect_survivors(parents)?;
            rule.thin(&Field::<D>::with_count(
                window,
                edge,
                parents as usize,
                seed,
            )?)
        }
        (None, Some(parents)) => {
            request.sets_size("parent_intensity")?;
            expect_survivors(parents * window.volume())?;
            rule.thin(&Field::<D>::new(window, edge, parents, seed)?)
        }
        (None, None) => match request.size()? {
            Size::Count(count) => rule.with_count::<D>(window, edge, count, seed),
            Size::Intensity(intensity) => {
                let parents = rule.parent_intensity::<D>(intensity)?;
                Ok(rule
                    .thin(&Field::<D>::new(window, edge, parents, seed)?)?
                    .solved("parent_intensity", parents))
            }
        },
    }
}

impl Rule {
    fn thin<const D: usize>(self, field: &Field<D>) -> Result<Sample> {
        match self.passes {
            Some(passes) => Ok(Sample::from_parts(field.map_blocks(
                self.radius,
                passes,
                |cells, share| passes::survivors(cells, share, self.k, passes),
            )?)),
            None => converge::survivors(field, self.k, self.radius),
        }
    }

    /// The parent intensity at which one pass leaves this intensity, with neighborhoods of this volume.
    fn one_pass_parents(self, survivors: f64, ball: f64) -> f64 {
        // In a neighborhood that holds this many, everybody survives.
        if survivors == 0.0 || self.k == 0 || survivors * ball > 1e9 {
            return survivors;
        }
        thinning_parents(self.k, (survivors * ball).max(f64::MIN_POSITIVE)) / ball
    }

    /// The parent intensity at which the infinite pattern has this intensity.
    fn parent_intensity<const D: usize>(self, survivors: f64) -> Result<f64> {
        let one_pass = self.one_pass_parents(survivors, ball_volume(D, self.radius));
        if self.passes == Some(1) || one_pass <= survivors * (1.0 + 1e-9) {
            return Ok(one_pass);
        }
        // No formula is known. A fixed seed and a torus of its own keep the answer a function of the
        // model alone, as tiles need; its lengths are in radii.
        let count = CALIBRATION_GROUPS * (self.k + 1).min(8);
        let unit = (0..D).map(|_| self.radius).product::<f64>();
        limits::check_candidates(count as f64 * one_pass / survivors)?;
        let torus = Window::new_box(
            &[0.0; D],
            &[cube_side(D, count as f64 / (survivors * unit)); D],
        )?;
        let sample = Self {
            radius: 1.0,
            ..self
        }
        .with_count::<D>(&torus, Edge::Wrap, count, 0)?;
        Ok(sample.solved[0].1 / unit)
    }

    /// Adds parents until `count` survive.
    fn with_count<const D: usize>(
        self,
        window: &Window,
        edge: Edge,
        count: usize,
        seed: u64,
    ) -> Result<Sample> {
        if count == 0 {
            return Ok(Sample::default());
        }
        // Survivors come in groups of about k + 1, so this many more make one attempt enough, mostly.
        let generous = count as f64 + 1.5 * (count as f64 * (self.k + 1) as f64).sqrt();
        let first = self.one_pass_parents(
            generous / window.volume(),
            arrivals::neighborhood(window, edge, self.radius),
        );
        let field = |draw: u64| {
            Ok(Field::<D>::new(window, edge, first, random::derive(seed, draw))?.timed())
        };
        let mut rng = Rng::derive(seed, u64::MAX - 1);
        let Some(passes) = self.passes else {
            return converge::with_count(field, self.k, self.radius, count, &mut rng);
        };
        let mut field = field(0)?;
        loop {
            let parts = field.map_blocks(self.radius, passes, |cells, share| {
                passes::survival_times(cells, share, self.k, passes)
            })?;
            match arrivals::earliest(&parts, count, &mut rng)? {
                Ok(sample) => return Ok(sample),
                Err(_) => field.extend_to(GROWTH * field.intensity())?,
            }
        }
    }
}

/// The factor by which parents are added while too few survive.
const GROWTH: f64 = 1.2;
