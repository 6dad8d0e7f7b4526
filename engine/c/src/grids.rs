//! Exports the C calls that read grids of terrain into the caller's arrays, and that erode a height map.

use crate::arguments::{array, checked_index, non_null, output_slice};
use crate::status::{ThalwegStatus, guard};
use crate::world::ThalwegWorld;
use thalweg_engine::{Area, HeightMap, Material, Result, Spot};

/// A grid of samples. Columns run east, and rows south.
#[repr(C)]
pub struct ThalwegArea {
    /// Of the north-west sample.
    pub x: f64,
    pub z: f64,
    pub spacing_m: f64,
    pub columns: usize,
    pub rows: usize,
}

impl From<&ThalwegArea> for Area {
    fn from(area: &ThalwegArea) -> Self {
        Self::new([area.x, area.z], area.spacing_m, area.columns, area.rows)
    }
}

#[repr(C)]
#[derive(Clone, Copy)]
#[allow(clippy::enum_variant_names, reason = "C has one namespace")]
pub enum ThalwegLayer {
    /// Of the ground.
    ThalwegHeight = 0,
    /// The height of the sea, lake or river, and NaN on dry land.
    ThalwegWater = 1,
    /// The yearly mean, in degrees Celsius.
    ThalwegTemperature = 2,
    /// Millimetres in a year.
    ThalwegRainfall = 3,
    /// How much water runs over the ground in rain, from 0 to 1.
    ThalwegFlow = 4,
    /// The share of the sample's pixel that is wet, from 0 to 1.
    ThalwegWaterFraction = 5,
    /// The share of the sample's pixel that roads and streets cover.
    ThalwegRoads = 6,
    /// 1 where the height is from your own height map, and 0 where it is made up.
    ThalwegCoverage = 7,
}

/// Every layer, indexed by its numeric value.
const LAYERS: [ThalwegLayer; 8] = {
    use ThalwegLayer::*;
    [
        ThalwegHeight,
        ThalwegWater,
        ThalwegTemperature,
        ThalwegRainfall,
        ThalwegFlow,
        ThalwegWaterFraction,
        ThalwegRoads,
        ThalwegCoverage,
    ]
};

impl ThalwegLayer {
    fn of(self, spot: &Spot) -> f32 {
        match self {
            Self::ThalwegHeight => spot.height_m(),
            Self::ThalwegWater => spot.water_m().unwrap_or(f32::NAN),
            Self::ThalwegTemperature => spot.temperature_c(),
            Self::ThalwegRainfall => spot.rainfall_mm(),
            Self::ThalwegFlow => spot.flow(),
            Self::ThalwegWaterFraction => spot.water_fraction(),
            Self::ThalwegRoads => spot.road_fraction(),
            Self::ThalwegCoverage => spot.is_surveyed().into(),
        }
    }
}

/// # Safety
/// `out` and `capacity` must meet the requirements of [`output_slice`].
unsafe fn fill<V: Copy + Default + Send + 'static>(
    world: Option<&ThalwegWorld>,
    area: Option<&ThalwegArea>,
    value: impl Fn(&Spot) -> V + Send + Sync + 'static,
    out: *mut V,
    capacity: usize,
) -> Result<()> {
    let world = &non_null("world", world)?.world;
    let area = Area::from(non_null("area", area)?);
    let [columns, rows] = area.size();
    area.check()?;
    // SAFETY: the caller guarantees that `out` has room for `capacity` elements.
    let out = unsafe { output_slice(out, capacity, columns.saturating_mul(rows)) }?;
    out.write_copy_of_slice(&world.read(&area, value, |_| {})?);
    Ok(())
}

/// Writes one ThalwegLayer of an area, row by row. `capacity` counts the elements that `out` has room for.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thalweg_world_read(
    world: Option<&ThalwegWorld>,
    area: Option<&ThalwegArea>,
    layer: u32,
    out: *mut f32,
    capacity: usize,
) -> ThalwegStatus {
    guard(|| {
        let layer = *checked_index("layer", &LAYERS, layer)?;
        // SAFETY: the C caller must keep the pointer contract in `thalweg.h`.
        unsafe { fill(world, area, move |spot| layer.of(spot), out, capacity) }
    })
}

/// The same for the share of one material. All of them sum to 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thalweg_world_read_material(
    world: Option<&ThalwegWorld>,
    area: Option<&ThalwegArea>,
    material: u32,
    out: *mut f32,
    capacity: usize,
) -> ThalwegStatus {
    guard(|| {
        let material = *checked_index("material", Material::ALL, material)?;
        // SAFETY: the C caller must keep the pointer contract in `thalweg.h`.
        unsafe { fill(world, area, move |spot| spot.material(material), out, capacity) }
    })
}

/// The same for the number of the strongest biome.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thalweg_world_read_biomes(
    world: Option<&ThalwegWorld>,
    area: Option<&ThalwegArea>,
    out: *mut u8,
    capacity: usize,
) -> ThalwegStatus {
    // SAFETY: the C caller must keep the pointer contract in `thalweg.h`.
    guard(|| unsafe { fill(world, area, |spot| spot.biome() as u8, out, capacity) })
}

/// The same for the ground's colour, as three sRGB bytes for each sample. `capacity` counts bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thalweg_world_read_colours(
    world: Option<&ThalwegWorld>,
    area: Option<&ThalwegArea>,
    out: *mut u8,
    capacity: usize,
) -> ThalwegStatus {
    // SAFETY: the C caller must keep the pointer contract in `thalweg.h`.
    guard(|| unsafe { fill(world, area, |spot| spot.srgb(), out.cast(), capacity / 3) })
}

/// Erodes a height map in place, by the world's seed and its erosion times `strength`, from 0 to 4. NaN marks a gap. On
/// an error the map is unchanged.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thalweg_world_erode(
    world: Option<&ThalwegWorld>,
    heights: *mut f32,
    columns: usize,
    rows: usize,
    spacing_m: f64,
    strength: f64,
) -> ThalwegStatus {
    guard(|| {
        let world = &non_null("world", world)?.world;
        let count = columns.saturating_mul(rows);
        // SAFETY: the C caller must keep the pointer contract in `thalweg.h`.
        let before = unsafe { array("heights", heights, count) }?.to_vec();
        let after = world.erode_map(&HeightMap::new(before, columns, [spacing_m; 2])?, strength, |_| {})?;
        // SAFETY: the header's pointer contract covers `heights`, and the shared borrow above has ended.
        unsafe { output_slice(heights, count, count) }?.write_copy_of_slice(&after);
        Ok(())
    })
}
