//! Decodes the colours of an 8-bit RGB image into grey levels, or into metres for Terrain-RGB and Terrarium tiles.

use crate::options::MapEncoding;
use crate::raster::Raster;
use anyhow::{Result, bail, ensure};
use std::ops::RangeInclusive;

/// Dithering and JPEG compression can leave the channels of a grey pixel this far apart, out of 255 levels.
pub const GREY_TOLERANCE: f32 = 3.0;
/// Rec. 709's weights of red, green and blue.
const LUMA: [f32; 3] = [0.2126, 0.7152, 0.0722];
/// The range of a Terrain-RGB tile's maximum red value, provided that its ground reaches above −3,446 m. An image with
/// no red at all could be anything, so 0 is excluded.
const TERRAIN_RGB_REDS: RangeInclusive<u8> = 1..=2;
/// The red values that Terrarium uses for heights from −11,008 to 9,216 m.
const TERRARIUM_REDS: RangeInclusive<u8> = 85..=163;

pub const ENCODING_HINT: &str = "say what its colours mean with --encoding for `erode`, or the key `map.encoding` \
    for a world: `grey` for their brightness, or `terrain-rgb` or `terrarium` for those elevation tiles";

/// Packs three 8-bit channels into one 24-bit integer, which an `f32` holds exactly.
pub fn pack([red, green, blue]: [f32; 3]) -> f32 {
    (red * 256.0 + green) * 256.0 + blue
}

fn unpack(value: f32) -> [u8; 3] {
    let [_, red, green, blue] = (value as u32).to_be_bytes();
    [red, green, blue]
}

/// The difference between a pixel's largest and smallest channel.
pub fn spread([red, green, blue]: [f32; 3]) -> f32 {
    red.max(green).max(blue) - red.min(green).min(blue)
}

/// The luma of a pixel. The formula is arranged so that three equal channels give exactly their common value.
pub fn brightness(channels: [f32; 3]) -> f32 {
    let green = channels[1];
    green + (channels[0] - green) * LUMA[0] + (channels[2] - green) * LUMA[2]
}

/// Converts a raster of packed RGB values to grey levels or to metres. A raster that is not RGB is left unchanged.
pub fn decode(raster: &mut Raster, given: Option<MapEncoding>) -> Result<()> {
    if !std::mem::take(&mut raster.is_rgb) {
        ensure!(
            given.is_none_or(|given| given == MapEncoding::Grey),
            "it is no 8-bit colour picture, so it has no such encoding; leave out --encoding or `map.encoding`"
        );
        return Ok(());
    }
    let Some(encoding) = given.or_else(|| detect_encoding(raster)) else {
        bail!("it is a colour picture, and not plainly grey or an elevation tile; {ENCODING_HINT}");
    };
    for value in raster.values.iter_mut().filter(|value| !value.is_nan()) {
        *value = match encoding {
            MapEncoding::Grey => brightness(unpack(*value).map(f32::from)).round(),
            // Black would decode to a depth below any sea floor. Elevation tiles use it for NoData.
            _ if *value == 0.0 => f32::NAN,
            MapEncoding::TerrainRgb => (f64::from(*value) * 0.1 - 10_000.0) as f32,
            MapEncoding::Terrarium => *value / 256.0 - 32_768.0,
        };
    }
    if encoding != MapEncoding::Grey {
        raster.white = None;
        raster.metadata.no_data = None;
    }
    Ok(())
}

/// Infers the encoding from the pixels. Returns `None` if they fit no encoding.
fn detect_encoding(raster: &Raster) -> Option<MapEncoding> {
    // NaN and black both fail the comparison.
    let colours = || raster.values.iter().filter(|value| **value > 0.0).map(|value| unpack(*value));
    let reds = || colours().map(|[red, _, _]| red);
    if colours().all(|colour| spread(colour.map(f32::from)) <= GREY_TOLERANCE) {
        Some(MapEncoding::Grey)
    } else if reds().max().is_some_and(|reddest| TERRAIN_RGB_REDS.contains(&reddest)) {
        Some(MapEncoding::TerrainRgb).filter(|_| red_carries(raster))
    } else {
        Some(MapEncoding::Terrarium).filter(|_| reds().all(|red| TERRARIUM_REDS.contains(&red)) && red_carries(raster))
    }
}

/// Whether most increases of red between neighbouring pixels coincide with green wrapping round to a low value. The
/// digits of an encoded number carry in this way, and the colours of an ordinary image do not.
fn red_carries(raster: &Raster) -> bool {
    const WRAP: i32 = 96;
    let across = raster.values.chunks_exact(raster.size[0]).flat_map(|row| row.iter().zip(&row[1..]));
    let down = raster.values.iter().zip(&raster.values[raster.size[0]..]);
    let pairs = across.chain(down).filter(|(one, other)| **one > 0.0 && **other > 0.0);
    let mut carry_balance = 0i64;
    for (one, other) in pairs.map(|(one, other)| (unpack(*one), unpack(*other))) {
        let [red, green] = [0, 1].map(|channel| i32::from(other[channel]) - i32::from(one[channel]));
        if red != 0 {
            carry_balance += if green * red.signum() < -WRAP { 1 } else { -1 };
        }
    }
    carry_balance >= 0
}
