//! The keys in which a GeoTIFF states its coordinate reference system.

use std::collections::HashMap;
use std::io::Cursor;

use tiff::decoder::Decoder;
use tiff::tags::Tag;

/// The numbers of the standard's keys.
mod key {
    pub const MODEL_TYPE: u16 = 1024;
    pub const RASTER_TYPE: u16 = 1025;
    pub const GEOGRAPHIC: u16 = 2048;
    pub const RADIUS: u16 = 2057;
    pub const POLAR_RADIUS: u16 = 2058;
    pub const INVERSE_FLATTENING: u16 = 2059;
    pub const PRIME_MERIDIAN: u16 = 2061;
    pub const PROJECTED: u16 = 3072;
    pub const PROJECTION: u16 = 3074;
    pub const METHOD: u16 = 3075;
    pub const UNIT: u16 = 3076;
    pub const UNIT_SIZE: u16 = 3077;
    pub const EASTINGS: [u16; 3] = [3082, 3086, 3090];
    pub const NORTHINGS: [u16; 3] = [3083, 3087, 3091];
    /// PROJ's other parameters, each with the keys that may hold it.
    pub const PARAMETERS: [(&str, &[u16]); 5] = [
        ("lat_1", &[3078, 3081]),
        ("lat_2", &[3079]),
        ("lon_0", &[3080, 3084, 3088]),
        ("lat_0", &[3081, 3085, 3089]),
        ("k_0", &[3092, 3093]),
    ];
}

/// What a GeoTIFF says about its coordinate reference system.
pub(super) struct Keys {
    numbers: HashMap<u16, f64>,
    citations: String,
}

impl Keys {
    pub(super) fn new(tiff: &mut Decoder<Cursor<&[u8]>>) -> Self {
        let directory = tiff
            .get_tag_u16_vec(Tag::GeoKeyDirectoryTag)
            .unwrap_or_default();
        let doubles = tiff
            .get_tag_f64_vec(Tag::GeoDoubleParamsTag)
            .unwrap_or_default();
        let number = |&[key, place, _, value]: &[u16; 4]| match place {
            0 => Some((key, f64::from(value))),
            _ if place == Tag::GeoDoubleParamsTag.to_u16() => {
                Some((key, *doubles.get(usize::from(value))?))
            }
            _ => None,
        };
        Self {
            numbers: directory
                .as_chunks()
                .0
                .iter()
                .skip(1)
                .filter_map(number)
                .collect(),
            citations: tiff
                .get_tag_ascii_string(Tag::GeoAsciiParamsTag)
                .unwrap_or_default(),
        }
    }

    fn first(&self, keys: &[u16]) -> Option<f64> {
        keys.iter().find_map(|key| self.numbers.get(key)).copied()
    }

    /// A key's code, unless it says that the file spells the matter out.
    fn code(&self, key: u16) -> Option<u16> {
        const USER_DEFINED: u16 = 32767;
        self.first(&[key])
            .map(|code| code as u16)
            .filter(|code| (1..USER_DEFINED).contains(code))
    }

    /// Whether coordinates are those of the cells' centers, not of their corners.
    pub(super) fn is_centered(&self) -> bool {
        self.code(key::RASTER_TYPE) == Some(2)
    }

    /// The system as text, which is no known one if it cannot be made out.
    pub(super) fn crs(&self) -> Option<String> {
        let is_geographic = self.code(key::MODEL_TYPE) == Some(2);
        let code = self.code(if is_geographic {
            key::GEOGRAPHIC
        } else {
            key::PROJECTED
        });
        let wkt = self
            .citations
            .split('|')
            .find_map(|citation| citation.strip_prefix("ESRI PE String = "));
        self.first(&[key::MODEL_TYPE, key::PROJECTED, key::GEOGRAPHIC])?;
        let stated = code
            .map(|code| format!("EPSG:{code}"))
            .or(wkt.map(String::from));
        Some(
            stated
                .or_else(|| self.proj_string(is_geographic))
                .unwrap_or_else(|| format!("of the GeoTIFF: {}", self.citations)),
        )
    }

    fn proj_string(&self, is_geographic: bool) -> Option<String> {
        let mut text = match (self.code(key::PROJECTION), self.code(key::METHOD)) {
            _ if is_geographic => "+proj=longlat".into(),
            (Some(code @ 16001..=16060), _) => format!("+proj=utm +zone={}", code % 100),
            (Some(code @ 16101..=16160), _) => format!("+proj=utm +zone={} +south", code % 100),
            (_, method) => {
                let methods = [
                    (1, "tmerc"),
                    (8, "lcc"),
                    (9, "lcc"),
                    (10, "laea"),
                    (11, "aea"),
                    (16, "sterea"),
                    (24, "sinu"),
                ];
                format!(
                    "+proj={}",
                    methods.iter().find(|(code, _)| Some(*code) == method)?.1
                )
            }
        };
        let unit = match self.code(key::UNIT) {
            Some(9001) => 1.0,
            Some(9002) => 0.3048,
            Some(9003) => 1200.0 / 3937.0,
            Some(_) => return None,
            None => self.first(&[key::UNIT_SIZE]).unwrap_or(1.0),
        };
        let is_wgs84 = matches!(self.code(key::GEOGRAPHIC), Some(4326 | 4258 | 4269));
        let others = [
            (
                "x_0",
                self.first(&key::EASTINGS).map(|length| length * unit),
            ),
            (
                "y_0",
                self.first(&key::NORTHINGS).map(|length| length * unit),
            ),
            ("to_meter", Some(unit)),
            ("pm", self.first(&[key::PRIME_MERIDIAN])),
            ("a", self.first(&[key::RADIUS]).filter(|_| !is_wgs84)),
            ("b", self.first(&[key::POLAR_RADIUS]).filter(|_| !is_wgs84)),
            (
                "rf",
                self.first(&[key::INVERSE_FLATTENING]).filter(|_| !is_wgs84),
            ),
        ];
        for (name, value) in key::PARAMETERS
            .map(|(name, keys)| (name, self.first(keys)))
            .into_iter()
            .chain(others)
        {
            text += &value
                .map(|value| format!(" +{name}={value}"))
                .unwrap_or_default();
        }
        (is_wgs84 || self.first(&[key::RADIUS]).is_some()).then_some(text)
    }
}
