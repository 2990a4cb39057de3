//! The names that people give to coordinate columns.

use std::collections::HashMap;
use std::sync::LazyLock;

use crate::geo::unit::Unit;
use crate::io::options::Order;
use crate::io::text::fold;

#[derive(Clone, Copy, Debug, PartialEq)]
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
        "longitude lon long lng longitud longitudine länge laenge längengrad laengengrad lengtegraad długość délka \
         pituusaste længdegrad lengdegrad hosszúság boylam bujur kinhđộ долгота довгота μήκος 经度 經度 経度 경도 \
         ลองจิจูด देशांतर خطالطول קואורך",
    ),
    (
        Role::Latitude,
        "latitude lat latitud latitudine lattitude breite breitengrad breedtegraad szerokość šířka \
         leveysaste breddegrad szélesség enlem lintang vĩđộ широта πλάτος 纬度 緯度 위도 \
         ละติจูด अक्षांश خطالعرض קורוחב",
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

/// The names of longitude and latitude that are also written together with another word, as in `Sitelng`.
static AFFIXES: LazyLock<Vec<String>> = LazyLock::new(|| {
    // The longer of two spellings goes first.
    let names = "longitude latitude lattitude longitud latitud long lng lon lat 经度 纬度 經度 経度 緯度 경도 위도";
    names.split(' ').map(squeeze).collect()
});

/// Words that stand beside a coordinate's name without changing what it is, beside the units of length.
const FILLERS: &str = "in us survey deg degree degrees dd dms dec decimal wgs wgs84 84 gps geo geogr geographic geografica \
    geografische geographische geograficzna zemepisna coord coords coordinate coordinates coordonnee pos position loc location \
    point utm lambert lambert93 l l93 93 initial";

static ROLES: LazyLock<HashMap<String, Role>> = LazyLock::new(|| {
    let each = |(role, names): (Role, &'static str)| {
        names
            .split_whitespace()
            .map(move |name| (squeeze(name), role))
    };
    NAMES.into_iter().flat_map(each).collect()
});

/// What a column's name says.
#[derive(Clone, Debug, PartialEq)]
pub(in crate::io) struct Name {
    pub role: Role,
    /// What else it says: nothing in `x_pos`, `error` in `x_error`, `site` in `Sitelng`.
    pub rest: String,
    /// The role is only a part of a word, as in `flat`, and so counts only beside a partner with the same rest.
    pub is_affix: bool,
}

/// Folded, and with only its letters and digits.
fn squeeze(name: &str) -> String {
    fold(name)
        .chars()
        .filter(|letter| letter.is_alphanumeric())
        .collect()
}

/// The folded words of a name such as `posX`, `x (km)` or `lat2`.
pub(super) fn words(name: &str) -> Vec<String> {
    /// A longer name is prose.
    const LONGEST: usize = 200;
    let mut spaced = String::new();
    let mut previous = ' ';
    for letter in name.chars().filter(|_| name.len() <= LONGEST) {
        let begins_word = (previous.is_lowercase() && letter.is_uppercase())
            || (previous.is_alphabetic() && letter.is_ascii_digit());
        spaced.extend(begins_word.then_some(' '));
        spaced.push(letter);
        previous = letter;
    }
    let spaced = fold(&spaced);
    let words = spaced.split(|letter: char| !letter.is_alphanumeric());
    words
        .filter(|word| !word.is_empty())
        .map(String::from)
        .collect()
}

/// The unit of length that a name such as `x (km)` states.
pub(super) fn unit(name: &str) -> Option<Unit> {
    words(name).iter().rev().find_map(|word| Unit::named(word))
}

/// Whether a name such as `antenna_height` may be that of heights.
pub(super) fn is_height(name: &str) -> bool {
    const HEIGHTS: &str = "height altitude alt elevation hauteur haut hohe hoehe altura altezza hoogte wysokosc высота 高度";
    words(name).iter().any(|word| is_among(word, HEIGHTS))
}

pub(super) fn is_among(word: &str, words: &str) -> bool {
    words.split_whitespace().any(|known| known == word)
}

/// What a name says, if it is a coordinate's.
pub(in crate::io) fn role(name: &str) -> Option<Name> {
    let named = |role, rest, is_affix| {
        Some(Name {
            role,
            rest,
            is_affix,
        })
    };
    let mut words = words(name);
    if let Some(&role) = ROLES.get(&words.concat()) {
        return named(role, String::new(), false);
    }
    // In `lat_m` the m stands for minutes, and so says more.
    let is_angle = words
        .iter()
        .any(|word| matches!(ROLES.get(word), Some(Role::Longitude | Role::Latitude)));
    words.retain(|word| !is_among(word, FILLERS) && (is_angle || Unit::named(word).is_none()));
    // A lone `e` or `n` among other words is a unit or a count, as in `lat (°N)`.
    if words.len() > 1 {
        words.retain(|word| word != "e" && word != "n");
    }
    let roles: Vec<_> = words
        .iter()
        .filter_map(|word| ROLES.get(word).copied())
        .collect();
    let rest = words
        .iter()
        .filter(|word| !ROLES.contains_key(*word))
        .cloned()
        .collect();
    match roles[..] {
        [role] => named(role, rest, false),
        [Role::X, Role::Longitude] | [Role::Longitude, Role::X] => {
            named(Role::Longitude, rest, false)
        }
        [Role::Y, Role::Latitude] | [Role::Latitude, Role::Y] => named(Role::Latitude, rest, false),
        [] => AFFIXES.iter().find_map(|affix| {
            let shortened = |word: &String| {
                Some(
                    word.strip_suffix(affix)
                        .or(word.strip_prefix(affix))?
                        .to_owned(),
                )
            };
            let affixed = words.iter().position(|word| shortened(word).is_some())?;
            let mut rest = words.clone();
            rest[affixed] = shortened(&words[affixed])?;
            named(ROLES[affix], rest.concat(), true)
        }),
        _ => None,
    }
}
