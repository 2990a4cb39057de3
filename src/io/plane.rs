//! Which plane a file's positions go into, and their way there.

use super::distortion::{self, corners, distortion_warning};
use super::options::ReadOptions;
use super::region::Region;
use super::sites::Sites;
use crate::base::error::{Error, Result};
use crate::geo::unit::{Unit, scaled};
use crate::geo::{Projection, System, globe};
use crate::geometry::Window;

/// What the file and `crs` say about planes.
#[derive(Default)]
pub(super) struct Planes {
    /// The plane in which the file's lengths lie.
    pub own: Option<Projection>,
    /// The plane that the positions are to go into.
    asked: Option<String>,
    /// The unit of the file's lengths.
    unit: Unit,
}

/// Finds out which system the positions are in. Degrees are brought to WGS 84, and a plane's unit becomes the file's.
pub(super) fn identify(sites: &mut Sites, options: &ReadOptions) -> Result<Planes> {
    let mut given = options.crs.clone();
    let is_ours = sites.description.is_ours;
    let in_degrees = sites.degrees || (options.degrees && !is_ours);
    let declared = sites
        .description
        .crs
        .as_ref()
        .map(|crs| System::parse(crs, None));
    let system = match declared {
        Some(Ok(system)) => Some(system),
        // Our own lengths stay usable even if their projection is not.
        Some(Err(_)) if is_ours => None,
        Some(Err(error)) if given.is_none() && !options.lengths && !options.degrees => {
            return Err(Error::file(format!(
                "it declares a system that cannot be used: {error}. Name the right one with `crs`, or add `lengths` or `degrees`"
            )));
        }
        Some(Err(_)) => {
            sites.description.crs = None;
            sites.say("the system that the file declares is not known, and is ignored");
            None
        }
        None => None,
    };
    let system = match (system, given.as_ref().map(|crs| System::parse(crs, None))) {
        (None, Some(Ok(named))) if (named.is_geographic() && !is_ours) || !in_degrees => {
            given = None;
            Some(named)
        }
        (None, Some(Err(error))) if !in_degrees && options.plane.is_none() => {
            return Err(error.about("`crs`"));
        }
        (system, _) => system,
    };
    let mut planes = Planes {
        asked: options
            .plane
            .as_ref()
            .map(|plane| plane.text().into())
            .or(given),
        ..Planes::default()
    };
    let Some(system) = system else {
        return Ok(planes);
    };
    if let Some(caveat) = system.caveat().filter(|_| !is_ours) {
        sites.say(caveat);
    }
    if system.is_geographic() && !is_ours {
        sites.description.crs = None;
        to_wgs84(sites, &system, options)?;
    } else if is_ours {
        planes.own = Some(Projection::new(system)?);
    } else {
        if system.unit() != 1.0 && sites.description.unit == Unit::METRE {
            sites.description.unit = Unit::of_length(system.unit());
            let has_heights =
                sites.dimension == 3 && sites.points().any(|point| point[2].abs() > 0.0);
            if has_heights && sites.description.z_unit == Unit::METRE {
                sites.warn(
                    "x and y are not in metres, and z is taken to be, as its unit is not known",
                );
            }
        }
        planes.own = Some(Projection::new(system)?.in_metres()?);
    }
    planes.unit = sites.description.unit;
    Ok(planes)
}

fn to_wgs84(sites: &mut Sites, system: &System, options: &ReadOptions) -> Result<()> {
    if options.lengths {
        return Ok(());
    }
    sites.degrees = sites.could_be_degrees() || options.crs.is_some();
    if sites.degrees && sites.dimension > 1 {
        for point in sites.coords.chunks_exact_mut(sites.dimension) {
            // What is off the globe stays so, and is named later.
            if let Some(place) = system.inverse([point[0], point[1]]) {
                point[..2].copy_from_slice(&place);
            }
        }
    } else if !sites.degrees {
        sites.warn("the file declares degrees, but the coordinates are too large for degrees, so they are read as lengths");
    }
    Ok(())
}

/// Brings the positions into their plane. Returns the window, if one is given or stored, and the projection,
/// if one is known or needed.
pub(super) fn project(
    sites: &mut Sites,
    planes: Planes,
    options: &ReadOptions,
) -> Result<(Option<Window>, Option<Projection>)> {
    let Planes {
        mut own,
        asked,
        unit,
    } = planes;
    let may_leave = asked.is_none() && !sites.description.is_ours && !options.lengths;
    let asked = asked.filter(|asked| {
        let is_own = |own: &Projection| {
            Projection::parse(asked, None).is_ok_and(|asked| asked.text() == own.text())
        };
        !own.as_ref().is_some_and(is_own)
    });
    if asked.is_some() && own.is_some() {
        // What the file says in lengths belongs to another plane.
        sites.exact.clear();
        sites.description.window = None;
    }
    let mut region = region(sites, options, own.as_ref().map(|_| unit))?;
    if let Some(plane) = own
        .clone()
        .filter(|_| !sites.degrees && sites.dimension > 1 && sites.count() > 0)
    {
        let own_window = match &region {
            Some(Region::Plane(window, None)) if holds_a_site(window, sites) => Some(window),
            _ => None,
        };
        let places = Vec::from_iter(probes(sites).filter_map(|point| plane.inverse(point)));
        let unfit = distortion::unfit(&plane, &places, own_window.is_some()).filter(|_| may_leave);
        if let (Some(_), Some(window)) = (&unfit, own_window) {
            region = Some(Region::in_degrees(window, &plane)?);
        }
        if unfit.is_some() || asked.is_some() {
            sites.notes.extend(unfit);
            backward(sites, &plane)?;
            own = None;
        } else if !sites.description.is_ours {
            sites.notes.extend(distortion_warning(&plane, &places));
        }
    }
    let projection = projection(sites, region.as_ref(), asked, own, options)?;
    if let Some(projection) = projection.as_ref().filter(|_| sites.degrees) {
        sites.say(format!(
            "longitude and latitude are projected to metres by {projection}"
        ));
    }
    let window = region
        .map(|region| region.window(projection.as_ref(), &mut sites.notes))
        .transpose()?;
    if let Some(projection) = projection.as_ref().filter(|_| sites.degrees) {
        let places = match &window {
            Some(window) => corners(window, projection),
            None => probes(sites).collect(),
        };
        sites.notes.extend(distortion_warning(projection, &places));
        forward(sites, projection)?;
    }
    Ok((window, projection))
}

/// `unit` is the one from which the positions were converted for the sake of their projection.
fn region(sites: &mut Sites, options: &ReadOptions, unit: Option<Unit>) -> Result<Option<Region>> {
    let Some(text) = &options.window else {
        return sites
            .description
            .window
            .as_deref()
            .map(Region::stored)
            .transpose();
    };
    let in_degrees = sites
        .degrees
        .then(|| Region::parse_as_degrees(text, sites.places()))
        .flatten();
    let region = in_degrees.map_or_else(|| Region::parse(text, &mut sites.notes), Ok)?;
    if let (Region::Plane(window, None), Some(unit)) =
        (&region, unit.filter(|unit| *unit != Unit::METRE))
    {
        let converted = scaled(window, unit.metres)?;
        if !holds_a_site(window, sites) && holds_a_site(&converted, sites) {
            sites.say(format!("the window is converted from {} too", unit.symbol));
            return Ok(Some(Region::Plane(converted, None)));
        }
    }
    Ok(Some(region))
}

fn holds_a_site(window: &Window, sites: &Sites) -> bool {
    window.dimension() == 2 && sites.places().any(|point| window.contains(&point))
}

fn projection(
    sites: &Sites,
    region: Option<&Region>,
    asked: Option<String>,
    own: Option<Projection>,
    options: &ReadOptions,
) -> Result<Option<Projection>> {
    let sites_center = sites.degrees.then(|| globe::center(sites.places()));
    match (asked, own, sites_center) {
        (Some(_), ..) if options.plane.is_some() => Ok(options.plane.clone()),
        (Some(crs), ..) => {
            let center =
                sites_center.map(|center| region.and_then(Region::center).unwrap_or(center));
            let projection = Projection::parse(&crs, center).and_then(Projection::in_metres);
            projection.map(Some).map_err(|error| error.about("`crs`"))
        }
        (None, Some(own), _) => Ok(Some(own)),
        (None, None, Some(center)) => match region.map(Region::projection).transpose()?.flatten() {
            Some(suiting) => Ok(Some(suiting)),
            None => Projection::local(center).map(Some),
        },
        (None, None, None) => Ok(None),
    }
}

/// Some positions, evenly taken from the file.
fn probes(sites: &Sites) -> impl Iterator<Item = [f64; 2]> {
    const PROBES: usize = 50;
    sites.places().step_by(sites.count() / PROBES + 1)
}

/// From a plane to degrees.
fn backward(sites: &mut Sites, plane: &Projection) -> Result<()> {
    let beyond = sites.retain(|point| {
        let place = plane.inverse([point[0], point[1]]);
        place
            .map(|place| point[..2].copy_from_slice(&place))
            .is_some()
    })?;
    sites.note(&beyond, "position", "beyond the file's projection left out");
    sites.say(format!(
        "the positions are reprojected from {}",
        plane.title()
    ));
    sites.degrees = true;
    Ok(())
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
