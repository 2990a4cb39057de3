//! Thinning by given `k`, `radius` and `passes`, to a parent intensity, an intensity or a count.

use super::converge;
use super::passes::Passes;
use crate::base::error::Result;
use crate::base::limits;
use crate::base::random::{self, Rng};
use crate::base::special::{ball_volume, cube_side};
use crate::geometry::{Edge, Window};
use crate::models::sample::Sample;
use crate::models::sampling::arrivals::{self, GROWTH, Outcome};
use crate::models::sampling::crowds;
use crate::models::sampling::field::Field;
use crate::theory::intensity::thinning_parents;

/// The stream that picks among parents that survive from the same time. Draws have their numbers as labels.
const TIE_STREAM: u64 = u64::MAX - 1;

/// With this many neighbors to a parent, only so many pairs are compared: a few seconds' work.
const HUGE_CROWD: f64 = 4096.0;
const MAX_CROWDED_PAIRS: f64 = 1e10;

/// Survivors, each weighed by the k + 1 that come together, from which several passes learn their
/// parent intensity. The intensity that results is right to about 0.5%.
const CALIBRATION_GROUPS: usize = 50_000;

#[derive(Clone, Copy)]
pub(super) struct Rule {
    pub k: usize,
    pub radius: f64,
    /// `None` thins until nothing changes.
    pub passes: Option<usize>,
}

impl Rule {
    pub(super) fn thin<const D: usize>(self, field: &Field<D>) -> Result<Sample> {
        self.check_crowd(field)?;
        match self.passes {
            Some(passes) => Ok(Sample::from_parts(field.map_blocks(
                self.radius,
                passes,
                |cells, share| self.over(field, passes).survivors(cells, share),
            )?)),
            None => converge::survivors(field, self.k, self.radius),
        }
    }

    fn over<const D: usize>(self, field: &Field<D>, passes: usize) -> Passes {
        let is_crowded = crowds::pays(D, field.intensity(), self.radius, self.k + 1);
        Passes {
            k: self.k,
            passes,
            shortcut_radius: is_crowded.then_some(self.radius),
        }
    }

    /// Refuses parents so crowded that a mistyped intensity is likelier than a wish to wait.
    fn check_crowd<const D: usize>(self, field: &Field<D>) -> Result<()> {
        let parents = field.intensity() * field.whole().bounds.volume();
        let crowd = (field.intensity() * ball_volume(D, self.radius)).min(parents);
        let passes = match self.passes {
            Some(passes) if self.over(field, passes).shortcut_radius.is_some() => return Ok(()),
            Some(passes) => passes,
            None => converge::PASSES_OF_WORK,
        };
        if crowd < HUGE_CROWD {
            return Ok(());
        }
        limits::check(
            parents * crowd * passes as f64,
            MAX_CROWDED_PAIRS,
            "pairs of crowded parents",
            "Use a lower intensity, or a smaller radius",
        )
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
    pub(super) fn parent_intensity<const D: usize>(self, survivors: f64) -> Result<f64> {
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
        Ok(sample.value("parent_intensity").unwrap_or(f64::NAN) / unit)
    }

    /// Adds parents until `count` survive.
    pub(super) fn with_count<const D: usize>(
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
        self.check_crowd(&field(0)?)?;
        let mut rng = Rng::derive(seed, TIE_STREAM);
        let Some(passes) = self.passes else {
            return converge::with_count(field, self.k, self.radius, count, &mut rng);
        };
        let mut field = field(0)?;
        loop {
            let parts = field.map_blocks(self.radius, passes, |cells, share| {
                self.over(&field, passes).survival_times(cells, share)
            })?;
            match arrivals::earliest(&parts, count, &mut rng)? {
                Outcome::Reached(sample) => return Ok(sample),
                Outcome::TooFew(_) => field.extend_to(GROWTH * field.intensity())?,
            }
        }
    }
}
