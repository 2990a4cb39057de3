//! Each model's theoretical summary functions.

use libm::{exp, expm1};

use super::Model;
use super::cox::Covariance;
use super::determinantal::stationary;
use super::placement::lattice::ROW_HEIGHT;
use crate::base::error::{Error, Result};
use crate::base::settings::{self, Exact, Reader};
use crate::base::special::{ball_radius, ball_volume, cube_side};
use crate::base::{memory, progress};
use crate::theory::curves::clusters::{self, Spread};
use crate::theory::curves::{fredholm, k_from_pcf, lattice, repulsion};
use crate::theory::intensity::{matern1_parents, matern2_parents};

/// A function of the radius.
type Curve<'a, T> = Box<dyn Fn(f64) -> Result<T> + 'a>;

/// What is known of one model.
struct Theory<'a> {
    pcf: Box<dyn Fn(f64) -> f64 + 'a>,
    k: K<'a>,
    /// 1 − F, and J.
    void_and_j: Option<Curve<'a, (f64, f64)>>,
}

enum K<'a> {
    /// The integral of the pair correlation, which varies on this scale.
    Integral(f64),
    /// What it has above the volume of the ball.
    Excess(Curve<'a, f64>),
}

impl<'a> Theory<'a> {
    fn new(scale: f64, pcf: impl Fn(f64) -> f64 + 'a) -> Self {
        Self {
            pcf: Box::new(pcf),
            k: K::Integral(scale),
            void_and_j: None,
        }
    }

    fn with_excess(self, excess: impl Fn(f64) -> f64 + 'a) -> Self {
        Self {
            k: K::Excess(Box::new(move |r| Ok(excess(r)))),
            ..self
        }
    }

    fn with_voids(self, void_and_j: impl Fn(f64) -> Result<(f64, f64)> + 'a) -> Self {
        Self {
            void_and_j: Some(Box::new(void_and_j)),
            ..self
        }
    }
}

impl Model {
    /// The summary function `K`, `L`, `pcf`, `F`, `G` or `J` of the infinite pattern, at each radius.
    ///
    /// Most need the model's `intensity`. Where no closed form or quick integral is known, the error is
    /// [`ErrorKind::Unsupported`](crate::ErrorKind).
    pub fn theoretical_summary(
        &self,
        function: &str,
        dimension: usize,
        radii: &[f64],
    ) -> Result<Vec<f64>> {
        summary(
            self.name(),
            &self.settings.reader(),
            function,
            dimension,
            radii,
        )
        .map_err(|error| error.about(self.name()))
    }
}

fn summary(
    name: &str,
    settings: &Reader,
    function: &str,
    dimension: usize,
    radii: &[f64],
) -> Result<Vec<f64>> {
    let function = settings::lookup(
        "summary function",
        function,
        ["K", "L", "pcf", "F", "G", "J"]
            .into_iter()
            .map(|name| (name, name)),
    )?;
    if !(1..=3).contains(&dimension) {
        return Err(Error::invalid(format!(
            "the dimension must be 1, 2 or 3, not {dimension}"
        )));
    }
    if let Some(&radius) = radii
        .iter()
        .find(|radius| !(radius.is_finite() && **radius >= 0.0))
    {
        return Err(Error::invalid(format!(
            "a radius must be finite and not negative, not {}",
            Exact(radius)
        )));
    }
    let unknown = || {
        Error::unsupported(format!(
            "theory gives no {function} for this model in {dimension}D. Estimate it from generated layouts"
        ))
    };
    let theory = theory(name, settings, dimension)?.ok_or_else(unknown)?;
    let each = |value: &dyn Fn(f64) -> Result<f64>| {
        let mut values = memory::with_capacity(radii.len())?;
        for &r in radii {
            progress::poll()?;
            values.push(value(r)?);
        }
        Ok(values)
    };
    if let "K" | "L" = function {
        let mut k = match &theory.k {
            K::Integral(scale) => k_from_pcf(dimension, radii, *scale, &theory.pcf)?,
            K::Excess(excess) => each(&|r| Ok((ball_volume(dimension, r) + excess(r)?).max(0.0)))?,
        };
        if function == "L" {
            k.iter_mut().for_each(|k| *k = ball_radius(dimension, *k));
        }
        return Ok(k);
    }
    if function == "pcf" {
        return each(&|r| Ok((theory.pcf)(r)));
    }
    let void_and_j = theory.void_and_j.ok_or_else(unknown)?;
    each(&|r| {
        let (void, j) = void_and_j(r)?;
        Ok(match function {
            "F" => 1.0 - void,
            "G" if void == 0.0 => 1.0,
            "G" => (1.0 - void * j).clamp(0.0, 1.0),
            _ => j,
        })
    })
}

fn theory<'a>(name: &str, settings: &'a Reader, dimension: usize) -> Result<Option<Theory<'a>>> {
    let intensity = || match settings.number("intensity")? {
        0.0 => Err(Error::invalid(
            "an empty pattern has no summary functions. Give an intensity above 0",
        )),
        intensity => Ok(intensity),
    };
    // The intensity when lengths are in units of `scale`.
    let scaled = move |scale: f64| {
        intensity().map(|intensity| (0..dimension).fold(intensity, |nodes, _| nodes * scale))
    };
    let clustered = |spread: Spread, scale: f64, siblings: f64| -> Result<Theory<'a>> {
        let intensity = intensity()?;
        let nodes = scaled(scale)?;
        let pcf = move |r: f64| match spread.sibling_density(dimension, r / scale) {
            0.0 => 1.0,
            density => 1.0 + siblings * density / nodes,
        };
        Ok(Theory::new(scale, pcf).with_excess(move |r| {
            siblings * spread.sibling_probability(dimension, r / scale) / intensity
        }))
    };
    Ok(Some(match name {
        "uniform" => Theory::new(1.0, |_| 1.0)
            .with_excess(|_| 0.0)
            .with_voids(move |r| Ok((exp(-intensity()? * ball_volume(dimension, r)), 1.0))),
        "matern1" | "matern2" => {
            let radius = settings.number("radius")?;
            let first = name == "matern1";
            let ball = ball_volume(dimension, radius);
            let solve = if first {
                matern1_parents
            } else {
                matern2_parents
            };
            let parents = match settings.optional("parent_intensity") {
                Some(parents) => parents * ball,
                None => solve(intensity()? * ball).ok_or_else(|| {
                    Error::unreachable(
                        "no parent intensity leaves this intensity. Lower it or the radius",
                    )
                })?,
            };
            let pcf = if first {
                repulsion::matern1_pcf
            } else {
                repulsion::matern2_pcf
            };
            Theory::new(radius, move |r| pcf(dimension, parents, r / radius))
        }
        "ginibre" if dimension == 2 => {
            let beta = settings.number("beta")?;
            let intensity = intensity()?;
            let mean = move |r: f64| intensity * ball_volume(2, r);
            Theory::new(1.0, move |r| -expm1(-mean(r) / beta))
                .with_excess(move |r| beta * expm1(-mean(r) / beta) / intensity)
                .with_voids(move |r| Ok(repulsion::ginibre_void_and_j(beta, mean(r))))
        }
        _ if name.ends_with("_dpp") => {
            let (kernel, alpha) = stationary::kernel(
                name,
                settings,
                dimension,
                settings.optional("intensity").unwrap_or(0.0),
            )?;
            if !kernel.has_correlation() {
                return Ok(None);
            }
            let theory = Theory::new(alpha * kernel.width().min(1.0), move |r| {
                let correlation = kernel.correlation(r / alpha);
                1.0 - correlation * correlation
            });
            if !kernel.suits_quadrature() {
                return Ok(Some(theory));
            }
            theory.with_voids(move |r| {
                // A kernel this narrow is Poisson to the last digit.
                let alpha = alpha.max(1e-9 * r);
                Ok(fredholm::void_and_j(&kernel, scaled(alpha)?, r / alpha))
            })
        }
        "thomas" | "matern_cluster" => {
            let (spread, key) = if name == "thomas" {
                (Spread::Gauss, "sigma")
            } else {
                (Spread::Ball, "radius")
            };
            let scale = settings.number(key)?;
            let size = settings.number("mean_size")?;
            clustered(spread, scale, size)?.with_voids(move |r| {
                if r == 0.0 {
                    return Ok((1.0, 1.0));
                }
                // Beyond these ratios the values no longer change.
                let scale = scale.clamp(1e-9 * r, 1e6 * r);
                Ok(clusters::void_and_j(
                    spread,
                    dimension,
                    scaled(scale)? / size,
                    size,
                    r / scale,
                ))
            })
        }
        "cauchy_cluster" => clustered(
            Spread::Cauchy,
            settings.number("scale")?,
            settings.number("mean_size")?,
        )?,
        "shot_noise_cox" => clustered(
            Spread::Gauss,
            settings.number("sigma")?,
            settings.number("mean_size")?,
        )?,
        "alpha_stable_cox" => {
            let alpha = settings.number("alpha")?;
            clustered(
                Spread::Gauss,
                settings.number("sigma")?,
                settings.number("max_size")? * (1.0 - alpha) / (2.0 - alpha),
            )?
        }
        "gauss_poisson" => {
            let distance = settings.number("distance")?;
            let pairs = settings.number("pair_probability")?;
            let intensity = intensity()?;
            Theory::new(distance, move |r| {
                if r == distance && pairs > 0.0 {
                    f64::INFINITY
                } else {
                    1.0
                }
            })
            .with_excess(move |r| {
                f64::from(r >= distance) * 2.0 * pairs / (1.0 + pairs) / intensity
            })
        }
        "lgcp" => {
            let covariance = Covariance::read(settings)?;
            let variance = settings.number("variance")?;
            Theory::new(covariance.scale / (0.25 * variance).max(1.0), move |r| {
                exp(variance * covariance.at(r))
            })
        }
        "permanental" => {
            let covariance = Covariance::read(settings)?;
            let fields = settings.number("fields")?;
            Theory::new(covariance.scale, move |r| {
                1.0 + 2.0 * covariance.at(r) * covariance.at(r) / fields
            })
        }
        "poisson_hole" => {
            let radius = settings.number("radius")?.max(f64::MIN_POSITIVE);
            let cover = (0..dimension).fold(settings.number("hole_intensity")?, |holes, _| {
                holes * radius
            }) * ball_volume(dimension, 1.0);
            Theory::new(radius, move |r| {
                match repulsion::overlap(dimension, r / radius) {
                    0.0 => 1.0,
                    overlap => exp(cover * overlap),
                }
            })
        }
        "lattice" if dimension == 2 || settings.word("shape") == Some("square") => {
            let hexagonal = settings.word("shape") == Some("hexagonal");
            let intensity = intensity()?;
            let height = if hexagonal { ROW_HEIGHT } else { 1.0 };
            let spacing = cube_side(dimension, 1.0 / (intensity * height));
            let sites = lattice::Sites {
                dimension,
                height,
                jitter: settings.number("jitter")? / spacing,
            };
            let excess = move |r: f64| {
                Ok(sites.neighbors(r / spacing)? / intensity - ball_volume(dimension, r))
            };
            Theory {
                k: K::Excess(Box::new(excess)),
                ..Theory::new(spacing, move |r| sites.pcf(r / spacing))
            }
        }
        _ => return Ok(None),
    }))
}
