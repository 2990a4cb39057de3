//! Which plane a file's positions go into, and their way there.

use super::options::ReadOptions;
use super::region::Region;
use super::sites::Sites;
use super::text::rounded;
use crate::base::error::Result;
use crate::geo::{Projection, globe};
use crate::geometry::Window;

/// Projects positions in degrees. Returns the window, if one is given or stored, and the projection,
/// if one is known or needed.
pub(super) fn project(
    sites: &mut Sites,
    options: &ReadOptions,
) -> Result<(Option<Window>, Option<Projection>)> {
    if sites.degrees && options.crs.is_some() && options.crs != sites.description.crs {
        // What the file says in lengths belongs to another plane.
        sites.exact.clear();
        sites.description.window = None;
    }
    let region = region(sites, options)?;
    let projection = projection(sites, region.as_ref(), options)?;
    if let Some(projection) = projection.as_ref().filter(|_| sites.degrees) {
        sites.say(format!(
            "longitude and latitude are projected to metres by {projection}"
        ));
    }
    let window = region
        .map(|region| region.window(projection.as_ref(), &mut sites.notes))
        .transpose()?;
    if let Some(projection) = projection.as_ref().filter(|_| sites.degrees) {
        note_distortion(sites, window.as_ref(), projection);
        forward(sites, projection)?;
    }
    Ok((window, projection))
}

fn region(sites: &Sites, options: &ReadOptions) -> Result<Option<Region>> {
    match (&options.window, &sites.description.window) {
        (Some(text), _) => {
            let in_degrees = sites
                .degrees
                .then(|| Region::parse_as_degrees(text, sites.places()))
                .flatten();
            in_degrees.map_or_else(|| Region::parse(text), Ok).map(Some)
        }
        (None, Some(text)) => Region::stored(text).map(Some),
        (None, None) => Ok(None),
    }
}

fn projection(
    sites: &Sites,
    region: Option<&Region>,
    options: &ReadOptions,
) -> Result<Option<Projection>> {
    let sites_center = sites.degrees.then(|| globe::center(sites.places()));
    match (&options.crs, &sites.description.crs, sites_center) {
        (Some(crs), ..) => {
            let center =
                sites_center.map(|center| region.and_then(Region::center).unwrap_or(center));
            Projection::parse(crs, center)
                .map(Some)
                .map_err(|error| error.about("`crs`"))
        }
        // Lengths stay usable even if the projection that their file names is not.
        (None, Some(crs), None) => Ok(Projection::parse(crs, None).ok()),
        (None, Some(crs), Some(_)) => Projection::parse(crs, None).map(Some),
        (None, None, Some(center)) => match region.map(Region::projection).transpose()?.flatten() {
            Some(suiting) => Ok(Some(suiting)),
            None => Projection::local(center).map(Some),
        },
        (None, None, None) => Ok(None),
    }
}

/// Probes the window's corners, or else some of the sites, which are still in degrees.
fn note_distortion(sites: &mut Sites, window: Option<&Window>, projection: &Projection) {
    const PROBES: usize = 50;
    const HARMLESS: f64 = 0.01;
    let probes: Vec<_> = match window {
        Some(window) => {
            let corners = [window.lower(), window.upper()].into_iter();
            corners
                .filter_map(|corner| projection.inverse(*corner.first_chunk()?))
                .collect()
        }
        None => sites.places().step_by(sites.count() / PROBES + 1).collect(),
    };
    let worst = probes
        .into_iter()
        .filter_map(|place| projection.distortion(place))
        .fold(0.0, f64::max);
    if worst > HARMLESS {
        sites.say(format!(
            "this projection distorts lengths here by up to {}%",
            rounded(100.0 * worst, 2)
        ));
    }
}

fn forward(sites: &mut Sites, projection: &Projection) -> Result<()> {
    /// A point that was since moved on a map lies more metres than this from the lengths beside it.
    const UNMOVED: f64 = 0.05;
    let mut exact = std::mem::take(&mut sites.exact).into_iter();
    let beyond = sites.retain(|point| {
        let exact = exact.next();
        let Some(projected) = projection.forward([point[0], point[1]]) else {
            return false;
        };
        let agrees =
            |exact: &[f64; 2]| (0..2).all(|axis| (exact[axis] - projected[axis]).abs() < UNMOVED);
        point[..2].copy_from_slice(&exact.filter(agrees).unwrap_or(projected));
        true
    })?;
    sites.note(&beyond, "position", "beyond the projection left out");
    Ok(())
}
