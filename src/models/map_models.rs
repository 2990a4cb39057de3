//! Models that a program builds from a map, a function or real positions.

use std::sync::Arc;

use super::inhomogeneous_poisson::INFO;
use super::map::{KEYS, check_weights};
use super::model::{Model, check_map_key};
use crate::base::error::{Error, Result};
use crate::geometry::Pattern;

impl Model {
    /// `inhomogeneous_poisson` from a map: relative densities in a grid over the window's bounding box.
    ///
    /// `cells` is the grid's extent along each axis. In `weights` x runs fastest, and every axis runs upward.
    pub fn from_weights(weights: &[f64], cells: &[usize]) -> Result<Self> {
        let product = cells
            .iter()
            .try_fold(1usize, |product, &cells| product.checked_mul(cells));
        if !(1..=3).contains(&cells.len()) || product != Some(weights.len()) {
            return Err(Error::invalid(format!(
                "{}: {} weights do not fill the grid. Give its extent along one to three axes, and one weight a cell",
                INFO.name,
                weights.len()
            )));
        }
        check_weights(weights).map_err(|error| error.about(INFO.name))?;
        let model = INFO
            .name
            .parse::<Self>()?
            .with_list("weights", weights)?
            .with("columns", cells[0] as f64)?;
        cells
            .get(1)
            .map_or(Ok(model.clone()), |&rows| model.with("rows", rows as f64))
    }

    /// `inhomogeneous_poisson` from a function of the position, whose values lie from 0 to `max_density`.
    ///
    /// The function is called on the thread that generates. With a count or an `intensity` only its shape
    /// matters; without either it is the intensity itself. The model's text cannot hold it.
    pub fn from_density(
        density: impl Fn(&[f64]) -> f64 + Send + Sync + 'static,
        max_density: f64,
    ) -> Result<Self> {
        let model = INFO
            .name
            .parse::<Self>()?
            .with("max_density", max_density)?;
        model.edited(|model| {
            model.density = Some(Arc::new(density));
            Ok(())
        })
    }

    /// `inhomogeneous_poisson` from the Gaussian kernel estimate of `sites`, in their coordinates.
    ///
    /// The default `bandwidth` is Scott's rule. Without a count or an `intensity`, a layout has as many
    /// nodes on average as there are sites in its window.
    pub fn from_kernel_estimate(sites: &Pattern, bandwidth: Option<f64>) -> Result<Self> {
        let model = INFO.name.parse::<Self>()?;
        if sites.count() == 0 {
            return Err(Error::invalid(format!(
                "{}: a kernel estimate needs sites, and there are none",
                INFO.name
            )));
        }
        let bandwidth = match bandwidth {
            Some(bandwidth) => bandwidth,
            None => crate::summaries::kernel_intensity(sites, None, &[1; 3][..sites.dimension()])?
                .bandwidth
                .unwrap_or_default(),
        };
        model
            .with_list("sites", sites.coords())?
            .with("bandwidth", bandwidth)
    }

    /// A copy whose mean density follows the map of another model, in place of any that it has.
    ///
    /// `map` comes from [`from_weights`](Self::from_weights), [`from_density`](Self::from_density) or
    /// [`from_kernel_estimate`](Self::from_kernel_estimate), or is text with their keys. The nodes
    /// still repel or cluster. It is an error if this model
    /// [cannot follow a map](crate::ModelInfo::follows_maps).
    ///
    /// ```
    /// use inhomog::Model;
    ///
    /// let town = Model::from_weights(&[1.0, 4.0], &[2, 1])?;
    /// let model = "ssi:radius=20".parse::<Model>()?.following(&town)?;
    /// let layout = model.generate(&"1000x1000".parse()?, Some(500), 1)?;
    /// let east = layout.points().filter(|node| node[0] > 500.0).count();
    /// assert!((370..430).contains(&east));
    /// # Ok::<(), inhomog::Error>(())
    /// ```
    pub fn following(&self, map: &Self) -> Result<Self> {
        check_map_key(self.info, "weights")?;
        if !map.has_map() {
            return Err(Error::invalid(format!(
                "{}: {} has no map to follow. Give it weights, sites or a density function",
                self.name(),
                map.name()
            )));
        }
        self.edited(|model| {
            model.density = map.density.clone();
            KEYS.iter()
                .try_for_each(|key| model.settings.copy(key.name(), &map.settings))
        })
    }
}
