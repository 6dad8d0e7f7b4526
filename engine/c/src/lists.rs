//! Exports the C calls that query the spawn point, point samples, props and features.

use crate::arguments::{array, non_null, output_slice};
use crate::status::{ThalwegStatus, c_text, guard};
use crate::world::ThalwegWorld;
use std::ffi::{c_char, c_void};
use std::mem::MaybeUninit;
use thalweg_engine::{PlacedProp, Sample, Spawn};

#[repr(C)]
pub struct ThalwegPoint {
    pub x: f64,
    pub z: f64,
}

/// What there is at one place.
#[repr(C)]
pub struct ThalwegSample {
    pub height_m: f32,
    /// NaN on dry land.
    pub water_m: f32,
    pub temperature_c: f32,
    pub rainfall_mm: f32,
    /// See thalweg_biome_name.
    pub biome: u32,
}

#[repr(C)]
pub struct ThalwegSpawn {
    /// The x, height and z of the ground.
    pub position: [f64; 3],
    /// The way to the view, clockwise from north.
    pub yaw_deg: f32,
}

/// A tree, bush, boulder or building.
#[repr(C)]
pub struct ThalwegProp {
    /// Its foot.
    pub position: [f64; 3],
    /// The way its length runs, clockwise from north.
    pub yaw_deg: f32,
    pub scale: f32,
    /// See thalweg_model_name.
    pub model: u32,
}

/// A dry, walkable place with a view.
#[unsafe(no_mangle)]
pub extern "C" fn thalweg_world_spawn(
    world: Option<&ThalwegWorld>,
    out: Option<&mut MaybeUninit<ThalwegSpawn>>,
) -> ThalwegStatus {
    guard(|| {
        let out = non_null("out", out)?;
        let Spawn { position, yaw_deg, .. } = non_null("world", world)?.world.spawn()?;
        out.write(ThalwegSpawn { position, yaw_deg });
        Ok(())
    })
}

/// Writes a sample for each of `count` points, as the level with this spacing has it. 0.25 is the finest.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thalweg_world_samples(
    world: Option<&ThalwegWorld>,
    points: *const ThalwegPoint,
    count: usize,
    spacing_m: f64,
    out: *mut ThalwegSample,
) -> ThalwegStatus {
    guard(|| {
        let world = &non_null("world", world)?.world;
        // SAFETY: the C caller must keep the pointer contract in `thalweg.h`.
        let points = unsafe { array("points", points, count) }?;
        let points: Vec<[f64; 2]> = points.iter().map(|point| [point.x, point.z]).collect();
        // SAFETY: the C caller must keep the pointer contract in `thalweg.h`.
        let out = unsafe { output_slice(out, count, count) }?;
        for (out, sample) in out.iter_mut().zip(world.samples(&points, spacing_m)?) {
            let Sample { height_m, water_m, temperature_c, rainfall_mm, biome_index, .. } = sample;
            out.write(ThalwegSample {
                height_m,
                water_m: water_m.unwrap_or(f32::NAN),
                temperature_c,
                rainfall_mm,
                biome: biome_index as u32,
            });
        }
        Ok(())
    })
}

/// Calls `each` for every prop between two corners that are at most 20 km apart along each axis.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thalweg_world_props(
    world: Option<&ThalwegWorld>,
    north_west: ThalwegPoint,
    south_east: ThalwegPoint,
    each: Option<unsafe extern "C" fn(user: *mut c_void, prop: *const ThalwegProp)>,
    user: *mut c_void,
) -> ThalwegStatus {
    guard(|| {
        let each = non_null("each", each)?;
        let props =
            non_null("world", world)?.world.props([north_west.x, north_west.z], [south_east.x, south_east.z])?;
        for PlacedProp { model, position, yaw_deg, scale, .. } in props {
            // SAFETY: the C caller must keep the pointer contract in `thalweg.h`.
            unsafe { each(user, &ThalwegProp { position, yaw_deg, scale, model: model as u32 }) };
        }
        Ok(())
    })
}

/// The rivers, lakes, villages, roads, landmarks and caves that touch a circle, as GeoJSON. `write` gets its text piece by piece.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thalweg_world_features(
    world: Option<&ThalwegWorld>,
    centre: ThalwegPoint,
    radius_m: f64,
    write: Option<unsafe extern "C" fn(user: *mut c_void, piece: *const c_char)>,
    user: *mut c_void,
) -> ThalwegStatus {
    guard(|| {
        let write = non_null("write", write)?;
        for piece in non_null("world", world)?.world.geojson([centre.x, centre.z], radius_m)? {
            let piece = c_text(&piece);
            // SAFETY: the C caller must keep the pointer contract in `thalweg.h`.
            unsafe { write(user, piece.as_ptr()) };
        }
        Ok(())
    })
}
