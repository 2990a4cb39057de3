//! What a file's numbers measure: degrees, metres or another unit, and which rows do not fit the rest.

use super::description::Description;
use super::options::ReadOptions;
use super::sites::{Sites, Tally};
use super::text::counted;
use crate::base::error::{Error, Result};
use crate::base::memory;
use crate::geo::globe::{is_on_earth, wrapped};
use crate::geo::unit::{Unit, scaled};
use crate::geometry::Window;

/// Decides between degrees and lengths, converts units where that is asked for, and warns of what looks wrong.
pub(super) fn settle(sites: &mut Sites, options: &ReadOptions) -> Result<()> {
    if !sites.description.is_ours {
        sites.degrees = (sites.degrees || options.degrees) && !options.lengths;
    } else if options.degrees && sites.description.crs.is_none() {
        // Degrees were stored as if they were lengths, and so was their window.
        sites.degrees = true;
        sites.description = Description::default();
    }
    if sites.degrees && sites.dimension < 2 {
        return Err(Error::file(
            "degrees need two columns, longitude and latitude. Name them with `x` and `y`",
        ));
    }
    // A field that holds the origin, such as 10x10, is in lengths.
    let window = options
        .window
        .as_ref()
        .and_then(|text| text.parse::<Window>().ok());
    let has_origin = window.is_some_and(|window| window.contains(&vec![0.0; window.dimension()]));
    let is_stated = has_origin || sites.lengths || options.lengths || sites.description.is_ours;
    if sites.degrees {
        sites.description.unit = Unit::METRE;
        // What is off the globe is left out, so it is named once and is no stray.
        drop_impossible(sites)?;
    } else if !is_stated && look_like_degrees(sites) {
        sites.warn(
            "the positions look like longitude and latitude, but are read as lengths. \
             `degrees` reads them as degrees (x as longitude; `x` and `y` choose the columns), and `lengths` confirms that they are lengths",
        );
    }
    if !sites.description.is_ours && options.window.is_none() {
        warn_of_strays(sites)?;
    }
    convert_unit(sites, options);
    Ok(())
}

/// Drops what is not on the globe, and the 0°, 0° that databases hold for "unknown".
fn drop_impossible(sites: &mut Sites) -> Result<()> {
    let first = sites.places().next();
    let impossible = sites.retain(|point| is_on_earth(point))?;
    if let Some([x, y]) = first.filter(|_| sites.count() == 0) {
        let advice = match is_on_earth(&[y, x]) {
            true => {
                "They seem swapped: name the columns with `x` and `y`, the longitudes first, or give a cell's `order`"
            }
            false => "If the columns hold lengths, add `lengths`",
        };
        return Err(Error::file(format!(
            "longitude {x} and latitude {y} are not on the globe, nor is any other position. {advice}"
        )));
    }
    if impossible.count > 0 {
        sites.warn(format!(
            "{} beyond 90° of latitude or 360° of longitude left out ({}); longitude and latitude may be swapped there",
            counted(impossible.count, "position"),
            impossible.places(sites.place)
        ));
    }
    let distances = sites.places().map(|[x, y]| x.abs().max(y.abs()));
    let nearest = distances
        .filter(|&distance| distance > 0.0)
        .reduce(f64::min);
    if nearest.is_some_and(|degrees| degrees > 1.0) {
        let unknown = sites.retain(|point| point[..2] != [0.0, 0.0])?;
        sites.note(
            &unknown,
            "position",
            "at 0°, 0°, far from all others, left out",
        );
    }
    Ok(())
}

/// Where most positions lie, on each of the first two axes.
struct Bulk {
    median: [f64; 2],
    /// The distance from the median that holds three quarters of the values.
    spread: [f64; 2],
}

impl Bulk {
    /// So many positions, evenly taken from the file, stand for all.
    const SAMPLE: usize = 2000;

    fn of(sites: &Sites) -> Option<Self> {
        let step = sites.count() / Self::SAMPLE + 1;
        let sample: Vec<_> = sites
            .points()
            .step_by(step)
            .filter_map(|point| point.first_chunk::<2>())
            .collect();
        let quantile = |fraction: f64, value: &dyn Fn(&[f64; 2]) -> f64| {
            let mut values: Vec<_> = sample.iter().map(|place| value(place)).collect();
            values.sort_unstable_by(f64::total_cmp);
            values[(fraction * (values.len() - 1) as f64).round() as usize]
        };
        sample.first()?;
        let median = [0, 1].map(|axis| quantile(0.5, &|place| place[axis]));
        let offset = |place: &[f64; 2], axis| offset(*place, median, sites.degrees)[axis];
        let spread = [0, 1].map(|axis| quantile(0.75, &|place| offset(place, axis)));
        Some(Self { median, spread })
    }
}

/// How far apart two places are on each axis.
#[inline]
fn offset(place: [f64; 2], from: [f64; 2], degrees: bool) -> [f64; 2] {
    let across = place[0] - from[0];
    [
        if degrees { wrapped(across) } else { across }.abs(),
        (place[1] - from[1]).abs(),
    ]
}

/// Whether lengths lie as only longitudes and latitudes would: within the globe's range, to several
/// decimals, and in a patch that is small and far from the origin. A simulator's field begins near 0.
fn look_like_degrees(sites: &Sites) -> bool {
    /// A country spreads over less, in degrees.
    const WIDEST: f64 = 25.0;
    let Some(Bulk { median, spread }) = Bulk::of(sites).filter(|_| sites.count() > 1) else {
        return false;
    };
    let [x, y] = median;
    let fits_the_globe = is_on_earth(&[x, y]) || is_on_earth(&[y, x]);
    // In a field that begins at 0, the median is about 4/3 of the spread. Few points stray more from that.
    let factor = if sites.count() < 30 { 10.0 } else { 4.0 };
    let is_far = |axis: usize| median[axis].abs() > (factor * spread[axis]).max(1.0);
    // A hundredth of a degree is a kilometre, so sites have more decimals than that.
    let is_fine = |value: f64| (value * 100.0 - (value * 100.0).round()).abs() > 1e-6;
    let has_decimals = sites.places().take(Bulk::SAMPLE).flatten().any(is_fine);
    let is_small = spread.iter().all(|&spread| spread < WIDEST);
    fits_the_globe
        && is_small
        && has_decimals
        && (is_far(0) || is_far(1))
        && sites.description.unit == Unit::METRE
}

/// Names the few rows that lie far from all the rest, and says so if they would fit with their coordinates swapped.
fn warn_of_strays(sites: &mut Sites) -> Result<()> {
    /// Fewer positions have no bulk to stray from.
    const FEWEST: usize = 8;
    /// A stray lies this many spreads from the median.
    const FAR: f64 = 50.0;
    /// It also lies this many times as far out as the outermost of the others. The sparse outskirts of
    /// a dense town leave no such gap.
    const GAP: f64 = 8.0;
    let Some(bulk) = Bulk::of(sites).filter(|_| sites.count() >= FEWEST) else {
        return Ok(());
    };
    let distance = |place: [f64; 2]| {
        let [across, along] = offset(place, bulk.median, sites.degrees);
        across.max(along)
    };
    let reach = FAR / GAP * bulk.spread[0].max(bulk.spread[1]);
    let mut outer = Vec::new();
    for (index, place) in sites
        .places()
        .enumerate()
        .filter(|(_, place)| reach > 0.0 && distance(*place) > reach)
    {
        memory::push(&mut outer, (index, place))?;
    }
    outer.sort_unstable_by(|a, b| distance(a.1).total_cmp(&distance(b.1)));
    let mut rim = reach;
    let is_attached = |(_, place): &&(usize, [f64; 2])| {
        let is_near = distance(*place) <= GAP * rim;
        rim = if is_near { distance(*place) } else { rim };
        is_near
    };
    let attached = outer.iter().take_while(is_attached).count();
    let strays = &mut outer[attached..];
    strays.sort_unstable_by_key(|(index, _)| *index);

    let is_swapped = |[x, y]: [f64; 2]| distance([y, x]) <= 2.0 * rim;
    let [swapped, others] = [true, false].map(|wanted| {
        let rows = strays
            .iter()
            .filter(|(_, place)| is_swapped(*place) == wanted);
        sites.tally(rows.map(|(index, _)| *index))
    });
    // More than a few are a second cluster, and in the unit square any pattern may be meant.
    let is_few = 10 * others.count <= sites.count().max(10);
    let others = if is_few { others } else { Tally::default() };
    if !sites.degrees
        && sites
            .places()
            .flatten()
            .all(|value| (0.0..=1.0).contains(&value))
    {
        return Ok(());
    }
    let axes = if sites.degrees {
        "longitude and latitude"
    } else {
        "x and y"
    };
    for (tally, what) in [
        (swapped, format!(", with {axes} swapped")),
        (others, String::new()),
    ] {
        if tally.count > 0 {
            sites.warn(format!(
                "{} far from all others{what} ({}). Correct the file, or give a `window` that leaves them out",
                counted(tally.count, "position"),
                tally.places(sites.place)
            ));
        }
    }
    Ok(())
}

/// Lengths stay in the unit that the header names, unless metres are asked for or a projection means them.
fn convert_unit(sites: &mut Sites, options: &ReadOptions) {
    let unit = sites.description.unit;
    let z_unit = sites.description.z_unit;
    let converts = options.metres || sites.degrees;
    // The three axes of a pattern must share one unit.
    let target = if converts { Unit::METRE } else { unit };
    let factors = [unit, unit, z_unit].map(|own| own.metres / target.metres);
    if factors[..sites.dimension]
        .iter()
        .any(|&factor| factor != 1.0)
    {
        for point in sites.coords.chunks_exact_mut(sites.dimension) {
            point
                .iter_mut()
                .zip(factors)
                .for_each(|(value, factor)| *value *= factor);
        }
    }
    if sites.dimension == 3 {
        sites.description.z_unit = target;
        if z_unit != unit && z_unit != Unit::METRE {
            sites.say(format!("z is converted from {}", z_unit.symbol));
        }
    }
    if unit == Unit::METRE {
        return;
    }
    if converts {
        sites.say(format!(
            "lengths in {} are converted to metres",
            unit.symbol
        ));
        // What the file says of its window and its model is in its own unit.
        sites.description.window = sites
            .description
            .window
            .take()
            .and_then(|text| Some(scaled(&text.parse().ok()?, unit.metres).ok()?.to_string()));
        sites.description.recipe = None;
        sites.description.unit = Unit::METRE;
    } else {
        sites.warn(format!(
            "the file gives lengths in {0}, and they stay in {0} except in a simulator's format; `metres` converts them",
            unit.symbol
        ));
    }
}

/// Heights are in metres, whatever the unit of the plane.
pub(super) fn heights_to_metres(sites: &mut Sites) {
    let metres = sites.description.z_unit.metres;
    for height in sites.heights.iter_mut().flatten().filter(|_| metres != 1.0) {
        // To a nanometre, so that 25 m is still 25 after its way through kilometres.
        *height = (*height * metres * 1e9).round() / 1e9;
    }
}
