//! A window as users give it: a window's own text, a box in degrees, or a file with an outline.

use std::path::Path;

use super::options::Decimal;
use super::outline;
use super::table::number::{Mark, coordinate};
use crate::base::error::{Error, Result};
use crate::base::note::Note;
use crate::geo::Projection;
use crate::geo::globe::{self, is_on_earth};
use crate::geometry::Window;

/// A window before it is known in which plane it lies.
pub(super) enum Region {
    /// In lengths, and with the projection that its file names.
    Plane(Window, Option<String>),
    /// Longitudes and latitudes; the upper longitude passes 180 where the box crosses that meridian.
    Box([f64; 2], [f64; 2]),
    Polygon(Vec<Vec<[f64; 2]>>),
}

impl Window {
    /// Reads a window as users give it: its own text, a box such as `degrees:2.3..2.4,48.8..48.9`, or
    /// the name of a file with an outline. Degrees are projected to metres, and the projection is returned.
    ///
    /// Text that came from a file belongs in [`str::parse`], which opens none.
    pub fn read(text: &str) -> Result<(Self, Option<Projection>)> {
        // Here the text is the whole argument, and no option among others.
        let region = Region::parse(text).map_err(|error| error.renamed("`window`", "window"))?;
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
    pub(super) fn parse(text: &str) -> Result<Self> {
        let lower = text.trim().to_ascii_lowercase();
        let region = match (lower.strip_prefix("degrees:"), ranges(text)) {
            _ if outline::is_file(text) => {
                return Self::from_file(text).map_err(|error| error.about(text));
            }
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

    fn from_file(path: &str) -> Result<Self> {
        let (mut rings, description) = outline::read(Path::new(path))?;
        let crs = description.crs;
        let degrees = crs.is_none() && rings.iter().flatten().all(|vertex| is_on_earth(vertex));
        if degrees {
            let start = rings[0][0][0];
            for vertex in rings.iter_mut().flatten() {
                vertex[0] -= 360.0 * ((vertex[0] - start) / 360.0).round();
            }
        }
        // A rectangle is a box, on which the inhomogeneity measures are defined.
        let [lower, upper] = bounds(&rings[0]);
        let along_an_axis =
            |side: usize| (0..2).any(|axis| rings[0][side][axis] == rings[0][(side + 1) % 4][axis]);
        let rectangle = rings.len() == 1 && rings[0].len() == 4 && (0..4).all(along_an_axis);
        Ok(match (degrees, rectangle) {
            (true, true) => Self::Box(lower, upper),
            (true, false) => Self::Polygon(rings),
            (false, true) => Self::Plane(
                Window::new_box(&lower, &upper).map_err(Error::of_file)?,
                crs,
            ),
            (false, false) => Self::Plane(Window::polygon(&rings).map_err(Error::of_file)?, crs),
        })
    }

    /// The middle of a region in degrees.
    pub(super) fn center(&self) -> Option<[f64; 2]> {
        match self {
            Self::Plane(..) => None,
            Self::Box(lower, upper) => Some(globe::center(
                [[(lower[0] + upper[0]) / 2.0, (lower[1] + upper[1]) / 2.0]].into_iter(),
            )),
            Self::Polygon(rings) => Some(globe::center(bounds(&rings[0]).into_iter())),
        }
    }

    /// The projection that suits the region, or that its file names.
    pub(super) fn projection(&self) -> Result<Option<Projection>> {
        match self {
            Self::Plane(_, crs) => crs
                .as_ref()
                .map(|crs| Projection::parse(crs, None))
                .transpose(),
            Self::Box(lower, upper) => Projection::for_box(*lower, *upper).map(Some),
            Self::Polygon(_) => self.center().map(Projection::local).transpose(),
        }
    }

    /// The window in the plane. Corners are rounded to a millimetre, so that the last digits of
    /// the projection, which depend on the processor, cannot change a seed's layout.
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
            Self::Plane(window, _) => match (self.projection().ok().flatten(), projection) {
                (Some(own), Some(other)) if own.text() != other.text() => {
                    Err(Error::invalid(format!(
                        "the window is in {own}, and the positions in {other}. Use one projection for both"
                    )))
                }
                _ => Ok(window.clone()),
            },
            Self::Polygon(rings) => {
                let ring = |ring: &Vec<[f64; 2]>| {
                    ring.iter()
                        .map(|&place| project(place))
                        .collect::<Result<Vec<_>>>()
                };
                Ok(Window::polygon(
                    &rings.iter().map(ring).collect::<Result<Vec<_>>>()?,
                )?)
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

/// The lower and the upper corner around some points.
fn bounds(points: &[[f64; 2]]) -> [[f64; 2]; 2] {
    let extreme = |pick: fn(f64, f64) -> f64| {
        [0, 1].map(|axis| points.iter().map(|point| point[axis]).fold(f64::NAN, pick))
    };
    [extreme(f64::min), extreme(f64::max)]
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
