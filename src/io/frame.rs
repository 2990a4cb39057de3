//! How a map of weights and a window lie to each other.

use super::format::Extent;
use super::region::Region;
use super::rings::{Rings, bounds};
use crate::base::error::{Error, Result};
use crate::base::note::Note;
use crate::geo::globe::is_on_earth;
use crate::geo::{Projection, System};
use crate::geometry::Window;

/// What the user has said about the window and the map's coordinates.
pub(super) struct Wishes<'a> {
    pub region: Option<&'a Region>,
    pub crs: Option<&'a str>,
    pub degrees: bool,
    pub lengths: bool,
}

/// The window, and the way from the map's coordinates into it.
pub(super) struct Frame {
    pub window: Window,
    pub projection: Option<Projection>,
    /// The part of the map that is under the window. Without one, the whole map is laid over the window.
    pub needed: Option<Extent>,
    pub notes: Vec<Note>,
    /// The map's system, if it is cut to the window.
    system: Option<System>,
    extent: Option<Extent>,
}

impl Frame {
    /// For a map that may state its extent and its system.
    pub(super) fn new(
        extent: Option<Extent>,
        declared: Option<&str>,
        wishes: &Wishes,
    ) -> Result<Self> {
        let mut notes = Vec::new();
        let given = wishes.crs.and_then(|crs| System::parse(crs, None).ok());
        let crs = wishes
            .crs
            .filter(|_| !given.as_ref().is_some_and(System::is_geographic));
        let is_window_in_degrees = wishes
            .region
            .is_some_and(|region| region.center().is_some());
        let is_doubtful =
            extent.is_some_and(looks_like_degrees) && !wishes.lengths && crs == wishes.crs;
        let stated = match declared.map(|crs| System::parse(crs, None)) {
            _ if extent.is_none() || wishes.lengths => None,
            Some(Ok(system)) => Some(system),
            Some(Err(error)) if given.is_none() && !wishes.degrees => {
                return Err(Error::file(format!(
                    "it declares a system that cannot be used: {error}. Name the right one with `crs`, or add `lengths` or `degrees`"
                )));
            }
            _ if wishes.degrees || (is_doubtful && is_window_in_degrees) => {
                Some(System::parse("wgs84", None)?)
            }
            _ => None,
        };
        if is_doubtful && stated.is_none() && (wishes.region.is_none() || crs.is_some()) {
            notes.push(Note::warning(
                "the map's corners look like longitude and latitude, but are read as lengths. \
                 `degrees` reads them as degrees, and `lengths` confirms that they are lengths",
            ));
        }
        let is_stated = stated.is_some();
        let system = stated.or(given).filter(|_| extent.is_some());
        notes.extend(system.as_ref().and_then(System::caveat).map(Note::info));

        let region = match (wishes.region, extent, &system) {
            (None, None, _) => {
                return Err(Error::invalid(
                    "give `window`, as no file says where the nodes lie",
                ));
            }
            (None, Some(extent), _) => Region::of_extent(extent, system.as_ref(), &mut notes)?,
            // A window in lengths that meets the map is in the map's coordinates.
            (Some(Region::Plane(window, None)), Some(extent), Some(system))
                if crs.is_none()
                    && window.dimension() == 2
                    && !system.is_geographic()
                    && overlap(box_of(window), extent) =>
            {
                Region::located(window, system, &mut notes)?
            }
            (Some(region), ..) => region.clone(),
        };
        let projection = region.plane(crs)?;
        let region = match (&region, &projection) {
            // The rectangle within a turned box would leave out the map's corners.
            (Region::Box(lower, upper), Some(projection))
                if wishes.region.is_none() && crs.is_some() =>
            {
                let points = Vec::from_iter(
                    lattice([*lower, *upper]).filter_map(|place| projection.forward(place)),
                );
                let [lower, upper] = bounds(&points);
                Region::Plane(
                    Window::new_box(&lower.map(f64::floor), &upper.map(f64::ceil))?,
                    None,
                )
            }
            _ => region,
        };
        let window = region.settle(projection.as_ref(), &mut notes)?;
        let mut frame = Self {
            window,
            projection,
            needed: None,
            notes,
            system,
            extent,
        };
        frame.needed = frame
            .under_window()
            .filter(|needed| extent.is_some_and(|extent| overlap(*needed, extent)));
        if frame.needed.is_none() {
            if is_stated && frame.projection.is_some() && frame.window.dimension() > 1 {
                return Err(Error::file(
                    "the map and the window lie in different places",
                ));
            }
            frame.system = None;
            if extent.is_some_and(|extent| frame.window.dimension() > 1 && extent != frame.target())
            {
                let message = "the whole map is stretched over the window. It is cut to the window where both have a place on the globe: \
                    give the window in degrees, and a map that does not state its system `crs`";
                let is_unexpected = is_stated || frame.projection.is_some();
                frame.notes.push(if is_unexpected {
                    Note::warning(message)
                } else {
                    Note::info(message)
                });
            }
        }
        Ok(frame)
    }

    /// The window's bounding box.
    pub(super) fn target(&self) -> Extent {
        box_of(&self.window)
    }

    fn is_same_plane(&self) -> bool {
        self.system.as_ref().map(System::text) == self.projection.as_ref().map(Projection::text)
    }

    /// The bounds of the window's bounding box in the map's coordinates.
    fn under_window(&self) -> Option<Extent> {
        /// For the bulges between the places that are probed.
        const MARGIN: f64 = 0.02;
        let system = self
            .system
            .as_ref()
            .filter(|_| self.window.dimension() > 1)?;
        let projection = self.projection.as_ref()?;
        let [lower, upper] = self.target();
        if self.is_same_plane() {
            return Some([lower, upper]);
        }
        let middle = self.extent.map(|[west, east]| (west[0] + east[0]) / 2.0)?;
        let probe = |point: [f64; 2]| {
            let [x, y] = system.forward(projection.inverse(point)?)?;
            // A map's longitudes may run from 0 to 360.
            let turns = if system.is_geographic() {
                ((x - middle) / 360.0).round()
            } else {
                0.0
            };
            Some([x - 360.0 * turns, y])
        };
        let [from, to] = bounds(&Vec::from_iter(lattice([lower, upper]).filter_map(probe)));
        let margin = [0, 1].map(|axis| MARGIN * (to[axis] - from[axis]));
        Some([
            [0, 1].map(|axis| from[axis] - margin[axis]),
            [0, 1].map(|axis| to[axis] + margin[axis]),
        ])
    }

    /// Whether a raster must be laid anew on a grid over the window, as it is not that grid or is too fine.
    pub(super) fn is_cut(&self, extent: Extent, is_too_fine: bool) -> bool {
        self.system.is_some() && (is_too_fine || !self.is_same_plane() || extent != self.target())
    }

    /// Whether a part of the map may reach into the window.
    pub(super) fn needs(&self, part: Extent) -> bool {
        self.needed.is_none_or(|needed| overlap(needed, part))
    }

    /// A polygon of the map in the window's plane, if that reaches it.
    pub(super) fn carry(&self, mut rings: Rings) -> Option<Rings> {
        /// A cell that the projection's edge cuts comes out at least this wide, in metres.
        const TORN: f64 = 5e6;
        let (Some(system), Some(projection)) = (&self.system, &self.projection) else {
            let [from, to] = self.extent?;
            let [lower, upper] = self.target();
            for vertex in rings.iter_mut().flatten() {
                *vertex = [0, 1].map(|axis| {
                    lower[axis]
                        + (vertex[axis] - from[axis]) / (to[axis] - from[axis])
                            * (upper[axis] - lower[axis])
                });
            }
            return Some(rings);
        };
        if self.is_same_plane() {
            return Some(rings);
        }
        for vertex in rings.iter_mut().flatten() {
            *vertex = projection.forward(system.inverse(*vertex)?)?;
        }
        let is_torn = rings[0]
            .windows(2)
            .any(|side| (side[0][0] - side[1][0]).abs() > TORN);
        (!is_torn).then_some(rings)
    }
}

/// The first two axes of a window's bounding box. A line gets a width of 1.
fn box_of(window: &Window) -> Extent {
    [(window.lower(), 0.0), (window.upper(), 1.0)]
        .map(|(corner, y)| [corner[0], corner.get(1).copied().unwrap_or(y)])
}

/// Points all over a box and along its sides, which show where a projection takes it.
fn lattice([lower, upper]: Extent) -> impl Iterator<Item = [f64; 2]> {
    const STEPS: u32 = 32;
    (0..(STEPS + 1).pow(2)).map(move |index| {
        let steps = [index % (STEPS + 1), index / (STEPS + 1)];
        [0, 1].map(|axis| {
            lower[axis] + (upper[axis] - lower[axis]) * f64::from(steps[axis]) / f64::from(STEPS)
        })
    })
}

fn overlap(a: Extent, b: Extent) -> bool {
    (0..2).all(|axis| a[0][axis] < b[1][axis] && b[0][axis] < a[1][axis])
}

/// A simulator's field begins at 0 or lies around it, and no map of a real place is a few metres wide.
fn looks_like_degrees([lower, upper]: Extent) -> bool {
    /// The cells of a world map may reach a little beyond a pole.
    const SLACK: f64 = 0.99;
    let is_world = upper[0] - lower[0] > 359.0;
    let holds_origin = (0..2).all(|axis| lower[axis] <= 0.0 && upper[axis] >= 0.0);
    [lower, upper]
        .iter()
        .all(|corner| is_on_earth(&corner.map(|angle| SLACK * angle)))
        && (is_world || !holds_origin)
}
