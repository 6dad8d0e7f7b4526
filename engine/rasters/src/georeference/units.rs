//! Converts a CRS's units of length and angle to metres.

use glam::DVec2;

pub const FOOT_M: f64 = 0.3048;
pub const SURVEY_FOOT_M: f64 = 1200.0 / 3937.0;

/// The shape of a planet or a moon.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Ellipsoid {
    pub equator_radius_m: f64,
    pub eccentricity_squared: f64,
}

impl Ellipsoid {
    pub const WGS_84: Self = Self { equator_radius_m: 6_378_137.0, eccentricity_squared: 0.006_694_379_990_14 };

    /// An inverse flattening of 0 stands for a sphere.
    pub fn new(equator_radius_m: f64, inverse_flattening: f64) -> Self {
        let flattening = if inverse_flattening == 0.0 { 0.0 } else { 1.0 / inverse_flattening };
        Self { equator_radius_m, eccentricity_squared: flattening * (2.0 - flattening) }
    }

    /// Whether the ellipsoid is about the size of Earth. All of Earth's ellipsoids and spheres give the same cell sizes
    /// to within 1%, so WGS 84 is used for all of them.
    fn is_earth(self) -> bool {
        (self.equator_radius_m / Self::WGS_84.equator_radius_m - 1.0).abs() < 0.005
    }
}

/// The unit of a CRS's x and y coordinates.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum HorizontalUnit {
    /// A linear unit of this many metres.
    Linear(f64),
    /// An angular unit of this many degrees of longitude and latitude.
    Angular(f64),
}

impl HorizontalUnit {
    /// The length in metres of one unit of x and one unit of y, at the given y. If `body` is `None`, Earth is assumed.
    pub fn metres_at(self, y: f64, body: Option<Ellipsoid>) -> DVec2 {
        let Ellipsoid { equator_radius_m, eccentricity_squared } =
            body.filter(|body| !body.is_earth()).unwrap_or(Ellipsoid::WGS_84);
        match self {
            Self::Linear(unit_m) => DVec2::splat(unit_m),
            Self::Angular(unit_deg) => {
                let (sin, cos) = libm::sincos((y * unit_deg).to_radians());
                let w_squared = 1.0 - eccentricity_squared * sin * sin;
                let across_m = equator_radius_m / w_squared.sqrt();
                let along_m = across_m * (1.0 - eccentricity_squared) / w_squared;
                DVec2::new(across_m * cos, along_m) * unit_deg.to_radians()
            }
        }
    }
}

/// The length in metres of a named unit, in any of the spellings that GDAL, PROJ, Esri and users write.
pub fn metres_in(unit: &str) -> Option<f64> {
    let letters = unit.to_lowercase().replace(|character: char| !character.is_alphabetic(), "");
    Some(match letters.replace("feet", "foot").replace("meter", "metre").trim_end_matches('s') {
        "m" | "metre" => 1.0,
        "dm" | "decimetre" => 0.1,
        "cm" | "centimetre" => 0.01,
        "mm" | "millimetre" => 0.001,
        "km" | "kilometre" => 1000.0,
        "ft" | "foot" | "internationalfoot" => FOOT_M,
        "usft" | "ftu" | "footu" | "usfoot" | "ussurveyfoot" | "surveyfoot" => SURVEY_FOOT_M,
        "link" => 0.66 * FOOT_M,
        _ => return None,
    })
}

/// The length in metres of the unit with this EPSG code.
pub fn metres_in_code(code: u16) -> Option<f64> {
    Some(match code {
        1025 => 0.001,
        1033 => 0.01,
        9001 => 1.0,
        9002 => FOOT_M,
        9003 => SURVEY_FOOT_M,
        9036 => 1000.0,
        _ => return None,
    })
}
