//! A window as users give it: a window's own text, a box in degrees, or a file with an outline.

use super::distortion::{corners, distortion_warning, unfit};
use super::format::Extent;
use super::options::{Decimal, Purpose};
use super::outline::{self, Pick};
use super::rings::{Rings, bounds};
use super::table::number::{Mark, coordinate};
use crate::base::error::{Error, Result};
use crate::base::note::Note;
use crate::geo::globe::{self, is_on_earth};
use crate::geo::unit::scaled;
use crate::geo::{Projection, System};
use crate::geometry::{Shape, Window};

/// A window before it is known in which plane it lies.
#[derive(Clone)]
pub(super) enum Region {
    /// In lengths, and with the projection that its file names.
    Plane(Window, Option<Box<Projection>>),
    /// Longitudes and latitudes; the upper longitude passes 180 where the box crosses that meridian.
    Box([f64; 2], [f64; 2]),
    /// Longitudes and latitudes, of parts that may touch or overlap.
    Polygons(Vec<Rings>),
}

impl Window {
    /// Reads a window as users give it: its own text, a box such as `degrees:2.3..2.4,48.8..48.9`, or
    /// the name of a file with an outline, which `FILE:COLUMN=VALUE` picks from. Degrees are projected to metres, and the projection is returned.
    ///
    /// Text that came from a file belongs in [`str::parse`], which opens none.
    pub fn read(text: &str) -> Result<(Self, Option<Projection>)> {
        // Here the text is the whole argument, and no option among others.
        let region = Region::parse(text, &mut Vec::new())
            .map_err(|error| error.renamed("`window`", "window"))?;
        let projection = region.projection()?;
        Ok((
            region.window(projection.as_ref(), &mut Vec::new())?,
            projection,
        ))
    }
}

impl Region {
    /// The window that a file states for its own positions. It is never taken as a file's name.
    pub(super) fn stored(text: &str) -> Result<Self> {
        Ok(Self::Plane(text.parse().map_err(Error::of_file)?, None))
    }

    /// A window that the user gives.
    pub(super) fn parse(text: &str, notes: &mut Vec<Note>) -> Result<Self> {
        if let Some(pick) = Pick::parse(text, Purpose::Polygons) {
            return Self::from_file(&pick, notes).map_err(|error| error.about(text));
        }
        let lower = text.trim().to_ascii_lowercase();
        let region = match (lower.strip_prefix("degrees:"), ranges(text)) {
            _ if lower == "hull" => Err(Error::invalid(
                "hull is the outline of a file's sites, and here there are none",
            )),
            (Some(rest), _) => match ranges(rest) {
                Some((region, _)) => region,
                None => Err(Error::invalid(
                    "write a box in degrees as degrees:WEST..EAST,SOUTH..NORTH",
                )),
            },
            (None, Some((region, true))) => region,
            _ => text
                .parse()
                .map(|window| Self::Plane(window, None))
                .map_err(|error: Error| {
                    Error::invalid(error.to_string().trim_start_matches("window: "))
                }),
        };
        region.map_err(|error| error.about("`window`"))
    }

    /// Plain ranges such as `2.3..2.4,48.8..48.9`, if they make more sense as degrees: they hold
    /// one of the places, and as metres they would be a window no larger than a house.
    pub(super) fn parse_as_degrees(
        text: &str,
        mut places: impl Iterator<Item = [f64; 2]>,
    ) -> Option<Self> {
        let (Ok(Self::Box(lower, upper)), false) = ranges(text)? else {
            return None;
        };
        let small = upper[0] - lower[0] <= 30.0 && upper[1] - lower[1] <= 30.0;
        let holds = |[x, y]: [f64; 2]| {
            (x - lower[0]).rem_euclid(360.0) <= upper[0] - lower[0]
                && (lower[1]..=upper[1]).contains(&y)
        };
        (small && places.any(holds)).then_some(Self::Box(lower, upper))
    }

    fn from_file(pick: &Pick, notes: &mut Vec<Note>) -> Result<Self> {
        let (mut polygons, system) = outline::read(pick, notes)?;
        notes.extend(system.as_ref().and_then(System::caveat).map(Note::info));
        if let Some(system) = system.as_ref().filter(|system| system.is_geographic()) {
            for vertex in polygons.iter_mut().flatten().flatten() {
                *vertex = system.inverse(*vertex).unwrap_or(*vertex);
            }
            return Ok(Self::of_places(polygons));
        }
        let window = union(&polygons, notes)?;
        match system {
            Some(system) => Self::located(&window, &system, notes),
            None => Ok(Self::Plane(window, None)),
        }
    }

    /// From polygons in degrees, which may be cut at the 180th meridian.
    fn of_places(mut polygons: Vec<Rings>) -> Self {
        let start = polygons[0][0][0][0];
        for vertex in polygons.iter_mut().flatten().flatten() {
            vertex[0] -= 360.0 * ((vertex[0] - start) / 360.0).round();
        }
        // A rectangle is a box, which stays one in its projection.
        let is_upright = |ring: &Vec<[f64; 2]>| {
            let mut sides = ring.iter().zip(ring.iter().cycle().skip(1));
            sides.all(|(from, to)| from[0] == to[0] || from[1] == to[1])
        };
        let joined = polygons
            .iter()
            .flatten()
            .all(is_upright)
            .then(|| Window::union(&polygons));
        match joined {
            Some(Ok((window, notes)))
                if matches!(window.shape(), Shape::Box) && notes.is_empty() =>
            {
                let [lower, upper] = bounds(polygons.iter().flatten().flatten());
                Self::Box(lower, upper)
            }
            _ => Self::Polygons(polygons),
        }
    }

    /// A map's extent, in its system if it has one.
    pub(super) fn of_extent(
        [lower, upper]: Extent,
        system: Option<&System>,
        notes: &mut Vec<Note>,
    ) -> Result<Self> {
        let window = Window::new_box(&lower, &upper).map_err(Error::of_file)?;
        match system {
            Some(system) if system.is_geographic() => {
                match [lower, upper].map(|corner| system.inverse(corner)) {
                    [Some(from), Some([east, north])]
                        if upper[0] - lower[0] < 180.0 && is_on_earth(&from) && north <= 90.0 =>
                    {
                        Ok(Self::Box(
                            from,
                            [if east < from[0] { east + 360.0 } else { east }, north],
                        ))
                    }
                    _ => Err(Error::invalid(
                        "the map spans half the globe or lies beyond it. Give a `window` in degrees",
                    )),
                }
            }
            Some(system) => Self::located(&window, system, notes),
            None => Ok(Self::Plane(window, None)),
        }
    }

    /// A window in the coordinates of a projection: in metres, and out of that plane if it distorts lengths.
    pub(super) fn located(window: &Window, system: &System, notes: &mut Vec<Note>) -> Result<Self> {
        let projection = Projection::new(system.clone())?.in_metres()?;
        let window = if system.unit() == 1.0 {
            window.clone()
        } else {
            scaled(window, system.unit())?
        };
        let Some(note) = unfit(&projection, &corners(&window, &projection), false) else {
            return Ok(Self::Plane(window, Some(projection.into())));
        };
        notes.push(note);
        Self::in_degrees(&window, &projection)
    }

    /// A window of a plane, on the globe.
    pub(super) fn in_degrees(window: &Window, plane: &Projection) -> Result<Self> {
        /// A side that spans the window is split into so many, as it bends.
        const PIECES: f64 = 64.0;
        const DISC_SIDES: u32 = 720;
        let (&[west, south], &[east, north]) = (window.lower(), window.upper()) else {
            return Err(Error::invalid("only a 2D window can be reprojected"));
        };
        let mut polygons = match window.shape() {
            Shape::Box => vec![vec![vec![
                [west, south],
                [east, south],
                [east, north],
                [west, north],
            ]]],
            Shape::Disc { center, radius } => {
                let angles = (0..DISC_SIDES)
                    .map(|side| std::f64::consts::TAU * f64::from(side) / f64::from(DISC_SIDES));
                vec![vec![
                    angles
                        .map(|angle| {
                            [
                                center[0] + radius * libm::cos(angle),
                                center[1] + radius * libm::sin(angle),
                            ]
                        })
                        .collect(),
                ]]
            }
            Shape::Polygon(_) => window.parts().map(<[_]>::to_vec).collect(),
        };
        let longest = (east - west).max(north - south) / PIECES;
        for ring in polygons.iter_mut().flatten() {
            let split = |(from, to): (&[f64; 2], &[f64; 2])| {
                let pieces = (libm::hypot(to[0] - from[0], to[1] - from[1]) / longest).ceil();
                let at = |piece: u32| {
                    [0, 1].map(|axis| {
                        from[axis] + (to[axis] - from[axis]) * f64::from(piece) / pieces
                    })
                };
                Vec::from_iter((0..pieces as u32).map(|piece| plane.inverse(at(piece))))
            };
            let places: Option<_> = ring
                .iter()
                .zip(ring.iter().cycle().skip(1))
                .flat_map(split)
                .collect();
            *ring = places.ok_or_else(|| {
                Error::invalid(format!(
                    "the window lies beyond {plane}. Give a `window` in degrees"
                ))
            })?;
        }
        Ok(Self::of_places(polygons))
    }

    /// The middle of a region in degrees.
    pub(super) fn center(&self) -> Option<[f64; 2]> {
        match self {
            Self::Plane(..) => None,
            Self::Box(lower, upper) => Some(globe::center(
                [[(lower[0] + upper[0]) / 2.0, (lower[1] + upper[1]) / 2.0]].into_iter(),
            )),
            Self::Polygons(polygons) => {
                let outer = || polygons.iter().flat_map(|rings| &rings[0]);
                Some(match bounds(outer()) {
                    // Around a pole, the corners say nothing.
                    [lower, upper] if upper[0] - lower[0] > 180.0 => {
                        globe::center(outer().copied())
                    }
                    corners => globe::center(corners.into_iter()),
                })
            }
        }
    }

    /// The projection that suits the region, or that its file names.
    pub(super) fn projection(&self) -> Result<Option<Projection>> {
        match self {
            Self::Plane(_, projection) => Ok(projection.as_deref().cloned()),
            Self::Box(lower, upper) => Projection::for_box(*lower, *upper).map(Some),
            Self::Polygons(_) => self.center().map(Projection::local).transpose(),
        }
    }

    /// The plane for drawing nodes in: the one that `crs` names, or else the one that suits.
    pub(super) fn plane(&self, crs: Option<&str>) -> Result<Option<Projection>> {
        let Some(crs) = crs else {
            return self.projection();
        };
        let center = match self {
            Self::Plane(window, Some(own)) => Some(globe::center(corners(window, own).into_iter())),
            _ => self.center(),
        };
        let projection = Projection::parse(crs, center).and_then(Projection::in_metres);
        projection.map(Some).map_err(|error| error.about("`crs`"))
    }

    /// The window for drawing nodes in, with all that is to be said about its projection.
    pub(super) fn settle(
        &self,
        projection: Option<&Projection>,
        notes: &mut Vec<Note>,
    ) -> Result<Window> {
        if let Some(projection) = projection.filter(|_| self.center().is_some()) {
            notes.push(Note::info(format!(
                "the window is projected to metres by {projection}"
            )));
        }
        let window = self.window(projection, notes)?;
        notes.extend(
            projection.and_then(|projection| {
                distortion_warning(projection, &corners(&window, projection))
            }),
        );
        Ok(window)
    }

    /// The window in the plane. Corners are rounded to a millimetre, so that its text stays short.
    pub(super) fn window(
        &self,
        projection: Option<&Projection>,
        notes: &mut Vec<Note>,
    ) -> Result<Window> {
        let project = |place: [f64; 2]| {
            let projection = projection.ok_or_else(|| Error::invalid("the window is in degrees and the positions are not. Name their projection with `crs`, or add `degrees`"))?;
            let point = projection
                .forward(place)
                .ok_or_else(|| Error::invalid(format!("the window lies beyond {projection}")))?;
            Ok::<_, Error>(point.map(|length| (length * 1e3).round() / 1e3 + 0.0))
        };
        match self {
            Self::Plane(window, Some(own))
                if projection.is_some_and(|other| other.text() != own.text()) =>
            {
                notes.push(Note::info(format!(
                    "the window is reprojected from {}",
                    own.title()
                )));
                Self::in_degrees(window, own)?.window(projection, notes)
            }
            Self::Plane(window, _) => Ok(window.clone()),
            Self::Polygons(polygons) => {
                let mut polygons = polygons.clone();
                for vertex in polygons.iter_mut().flatten().flatten() {
                    *vertex = project(*vertex)?;
                }
                union(&polygons, notes)
            }
            Self::Box(lower, upper) => {
                const STEPS: u32 = 16;
                let mut inner = [[f64::MIN; 2], [f64::MAX; 2]];
                let mut turned = false;
                for axis in 0..2 {
                    for (side, corner) in [lower, upper].into_iter().enumerate() {
                        let along = |step: u32| {
                            let mut place = *corner;
                            place[1 - axis] = lower[1 - axis]
                                + (upper[1 - axis] - lower[1 - axis]) * f64::from(step)
                                    / f64::from(STEPS);
                            project(place)
                        };
                        let edge = bounds(&(0..=STEPS).map(along).collect::<Result<Vec<_>>>()?);
                        turned |= edge[1][axis] - edge[0][axis] > 0.01;
                        inner[side][axis] = edge[1 - side][axis];
                    }
                }
                let window = Window::new_box(&inner[0], &inner[1]).map_err(|_| {
                    Error::invalid(
                        "this projection bends the box of degrees too far. Leave out `crs`",
                    )
                })?;
                notes.push(Note::info(match turned {
                    true => format!("the box of degrees is no rectangle in this projection; the window is the rectangle within it, {window}"),
                    false => format!("the box of degrees is the window {window} in metres"),
                }));
                Ok(window)
            }
        }
    }
}

fn union(polygons: &[Rings], notes: &mut Vec<Note>) -> Result<Window> {
    let (window, mended) = Window::union(polygons).map_err(Error::of_file)?;
    notes.extend(mended);
    Ok(window)
}

/// `WEST..EAST,SOUTH..NORTH`, and whether a degree sign or a hemisphere marks it as degrees.
fn ranges(text: &str) -> Option<(Result<Region>, bool)> {
    let range = |text: &str| {
        let (from, to) = text.split_once("..")?;
        Some([
            coordinate(from.trim(), Decimal::Point)?,
            coordinate(to.trim(), Decimal::Point)?,
        ])
    };
    let (first, second) = text.split_once(',')?;
    let mut x = range(first)?;
    let mut y = range(second)?;
    let marked = x.iter().chain(&y).any(|(_, mark)| *mark != Mark::Plain);
    if x.iter().any(|(_, mark)| *mark == Mark::Latitude) {
        (x, y) = (y, x);
    }
    let lower = [x[0].0, y[0].0.min(y[1].0)];
    let mut upper = [x[1].0, y[0].0.max(y[1].0)];
    if upper[0] < lower[0] {
        upper[0] += 360.0;
    }
    let sound = is_on_earth(&lower)
        && upper[1] <= 90.0
        && lower[1] < upper[1]
        && lower[0] < upper[0]
        && upper[0] - lower[0] < 180.0;
    let region = sound.then_some(Region::Box(lower, upper)).ok_or_else(|| {
        Error::invalid("a box in degrees runs from west to east over less than 180°, then between two latitudes from -90 to 90")
    });
    Some((region, marked))
}
