//! The names that people give to coordinate columns.

use crate::io::options::Order;
use crate::io::text::fold;

#[derive(Clone, Copy, PartialEq)]
pub(in crate::io) enum Role {
    X,
    Y,
    Z,
    Easting,
    Northing,
    Longitude,
    Latitude,
    Pair(Order),
}

const NAMES: [(Role, &str); 10] = [
    (
        Role::X,
        "x xpos posx xcoord coordx xloc locx xcoordinate xposition initialx",
    ),
    (
        Role::Y,
        "y ypos posy ycoord coordy yloc locy ycoordinate yposition initialy",
    ),
    (
        Role::Z,
        "z zpos posz zcoord coordz zloc locz zcoordinate zposition initialz",
    ),
    (
        Role::Easting,
        "easting eastings east e utme rechtswert ostwert",
    ),
    (
        Role::Northing,
        "northing northings north n utmn hochwert nordwert",
    ),
    (
        Role::Longitude,
        "longitude lon long lng longitud longitudine lange laenge langengrad laengengrad 经度 経度 долгота",
    ),
    (
        Role::Latitude,
        "latitude lat latitud latitudine breite breitengrad 纬度 緯度 широта",
    ),
    (
        Role::Pair(Order::LatLon),
        "geopoint geopoint2d latlon latlng latlong latitudelongitude",
    ),
    (
        Role::Pair(Order::LonLat),
        "lonlat lnglat longlat longitudelatitude",
    ),
    (Role::Pair(Order::Xy), "xy"),
];

/// Words that stand beside a coordinate's name without changing what it is.
const FILLERS: &str = "m meter meters metre metres km ft in deg degree degrees dd dms dec decimal wgs wgs84 gps geo \
    coord coords coordinate coordinates coordonnee pos position loc location point utm lambert lambert93 l93 initial";

/// A name's role, and whether it has no other words (`x_pos` has none, `x_error` has).
pub(in crate::io) fn role(name: &str) -> Option<(Role, bool)> {
    if name.len() > 200 {
        return None;
    }
    let lookup = |word: &str| {
        let known = |(_, names): &&(Role, &str)| names.split(' ').any(|name| name == word);
        NAMES.iter().find(known).map(|(role, _)| *role)
    };
    let whole: String = fold(name).chars().filter(|c| c.is_alphanumeric()).collect();
    if let Some(role) = lookup(&whole) {
        return Some((role, true));
    }
    let mut spaced = String::new();
    let mut previous = ' ';
    for letter in name.chars() {
        let new_word = (previous.is_lowercase() && letter.is_uppercase())
            || (previous.is_alphabetic() && letter.is_ascii_digit());
        spaced.extend(new_word.then_some(' ').into_iter().chain([letter]));
        previous = letter;
    }
    let spaced = fold(&spaced);
    let words = spaced.split(|c: char| !c.is_alphanumeric());
    let filler = |word: &str| {
        FILLERS.split(' ').any(|filler| filler == word) || ["", "l", "84", "93"].contains(&word)
    };
    let words: Vec<_> = words.filter(|word| !filler(word)).collect();
    // A lone `e` or `n` among other words is a unit or a count, as in `lat (°N)`.
    let telling = words
        .iter()
        .filter(|word| words.len() == 1 || !["e", "n"].contains(word));
    let telling: Vec<_> = telling.collect();
    let roles: Vec<_> = telling.iter().filter_map(|word| lookup(word)).collect();
    match roles[..] {
        [role] => Some((role, telling.len() == 1)),
        [Role::X, Role::Longitude] | [Role::Longitude, Role::X] => Some((Role::Longitude, true)),
        [Role::Y, Role::Latitude] | [Role::Latitude, Role::Y] => Some((Role::Latitude, true)),
        _ => None,
    }
}
