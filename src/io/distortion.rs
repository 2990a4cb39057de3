//! Whether a plane keeps the lengths where the nodes lie.

use super::text::rounded;
use crate::base::note::Note;
use crate::geo::{Projection, globe};
use crate::geometry::Window;

/// The places of the corners of a window's bounding box.
pub(super) fn corners(window: &Window, projection: &Projection) -> Vec<[f64; 2]> {
    let ends = [window.lower(), window.upper()];
    let corner = |index: usize| projection.inverse([ends[index % 2][0], *ends[index / 2].get(1)?]);
    (0..4).filter_map(corner).collect()
}

fn worst_distortion(projection: &Projection, places: &[[f64; 2]]) -> f64 {
    places
        .iter()
        .filter_map(|place| projection.distortion(*place))
        .fold(0.0, f64::max)
}

pub(super) fn distortion_warning(projection: &Projection, places: &[[f64; 2]]) -> Option<Note> {
    const HARMLESS: f64 = 0.01;
    let worst = worst_distortion(projection, places);
    (worst > HARMLESS).then(|| {
        Note::warning(format!(
            "this projection distorts lengths here by up to {}%",
            rounded(100.0 * worst, 2)
        ))
    })
}

/// Says why a file's plane is left, if it distorts lengths at these places and a local one does much better.
/// A plane in which the user gave the window is kept for longer.
pub(super) fn unfit(plane: &Projection, places: &[[f64; 2]], has_window: bool) -> Option<Note> {
    let tolerated = if has_window { 0.02 } else { 0.005 };
    let worst = worst_distortion(plane, places);
    let local = Projection::local(globe::center(places.iter().copied())).ok()?;
    (worst > tolerated && worst > 2.0 * worst_distortion(&local, places)).then(|| {
        Note::info(format!(
            "{} distorts lengths here by up to {}%, so another plane is used",
            plane.title(),
            rounded(100.0 * worst, 3)
        ))
    })
}
