//! Where masts can stand: their intensity at each place, and the activity that gives it.

use std::array::from_fn;

use super::weight::{self, Repulsion, bell};
use crate::base::random::Rng;
use crate::base::simd::greater;
use crate::geometry::{Edge, Window};
use crate::models::map::Map;

/// In ranges, the radii that cut the area under the bell into eight equal parts lie around these.
const PROBE_RADII: [f64; 8] = [0.23, 0.4, 0.521, 0.624, 0.721, 0.82, 0.932, 1.095];
/// Successive probes turn by the golden angle, so that no direction is favored.
const GOLDEN_ANGLE: f64 = 2.399_963_229_728_653;

/// A map counts as at least this fraction of its mean.
const LEAST_DENSITY: f64 = 1e-12;

pub(super) struct Terrain<'a> {
    pub window: &'a Window,
    pub edge: Edge,
    pub repulsion: Repulsion,
    map: Option<&'a Map<2>>,
    mean_intensity: f64,
    /// The offsets of the quadrature, in local spacings, each with the bell's height there.
    probes: [([f64; 2], f64); PROBE_RADII.len()],
}

impl<'a> Terrain<'a> {
    pub fn new(
        window: &'a Window,
        edge: Edge,
        map: Option<&'a Map<2>>,
        repulsion: Repulsion,
        masts: usize,
    ) -> Self {
        let probes = from_fn(|index| {
            let radius = PROBE_RADII[index];
            let (sine, cosine) = libm::sincos(GOLDEN_ANGLE * index as f64);
            (
                [cosine, sine].map(|part| part * radius * repulsion.range),
                bell(radius * radius),
            )
        });
        Self {
            window,
            edge,
            repulsion,
            map,
            mean_intensity: masts as f64 / window.volume(),
            probes,
        }
    }

    /// Masts per unit of area. The local spacing is one over its root.
    #[inline(always)]
    pub fn intensity(&self, point: [f64; 2]) -> f64 {
        // A drawn point can round into a cell of no density, where a spacing would be infinite.
        self.mean_intensity
            * self
                .map
                .map_or(1.0, |map| greater(map.at(point), LEAST_DENSITY))
    }

    /// A point of the window, with a density proportional to the intensity.
    #[inline(always)]
    pub fn sample(&self, rng: &mut Rng) -> [f64; 2] {
        match self.map {
            Some(map) => map.sample(rng),
            None => self.window.sample(rng),
        }
    }

    /// The logarithm of the activity over the intensity at `point`, up to a constant.
    ///
    /// A mast is pushed toward where it meets fewer others: to the edge, and down the slopes of a map.
    /// The activity makes up for that push, from the mean intensity around the place.
    pub fn potential(&self, point: [f64; 2], intensity: f64) -> f64 {
        if self.map.is_none() && self.edge != Edge::Plane {
            return 0.0;
        }
        let spacing = 1.0 / intensity.sqrt();
        let mut met = 0.0;
        for (&(offset, height), radius) in self.probes.iter().zip(PROBE_RADII) {
            for way in [spacing, -spacing] {
                let probe = [point[0] + way * offset[0], point[1] + way * offset[1]];
                let probe = match self.edge {
                    Edge::Wrap => self.window.bounds().wrap(probe),
                    _ if self.window.holds(probe) => probe,
                    _ => continue,
                };
                let ratio = self.intensity(probe) * spacing * spacing;
                // The denser of the two places sets the pair's spacing and its depth.
                let denser = greater(ratio, 1.0);
                met += ratio
                    * self.repulsion.depth(denser * intensity)
                    * bell(radius * radius * denser)
                    / height;
            }
        }
        let exclusion = self
            .repulsion
            .exclusion(met / (2 * PROBE_RADII.len()) as f64);
        weight::potential(exclusion, self.repulsion.depth(intensity))
    }
}
