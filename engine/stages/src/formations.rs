//! Brings the rock formations into the noise stage. The root level samples them, and each finer level adds the part of
//! them that upsampling missed, which keeps cliffs and crests sharp.

use thalweg_error::Result;
use thalweg_kernels::grid::{Patch, ROOT_LEVEL};
use thalweg_kernels::math::lerp;
use thalweg_kernels::upsample;
use thalweg_landforms::Land;
use thalweg_landforms::geology::relief::{Covering, Relief, Wanted};

/// Finer levels than this only upsample the formations.
const FINEST_LEVEL: u8 = 2;
/// The fraction of the usual bumps and erosion that ice and sand keep.
const SMOOTH: f32 = 0.12;

/// Refines an upsampled chunk by its landform and its formations. Returns the formations, if any touches it.
#[inline(always)]
pub fn refine(land: Land, patch: &mut Patch) -> Result<Option<Relief>> {
    let rect = patch.rect;
    let fine =
        land.rock_relief(rect.into(), if rect.level >= FINEST_LEVEL { Wanted::Heights } else { Wanted::Coverings });
    let upsampled_m = fine.as_ref().map(|_| patch.heights.clone());
    land.landform.refine(land.regions, patch, land.simd)?;
    if !(FINEST_LEVEL..ROOT_LEVEL).contains(&rect.level) {
        return Ok(fine);
    }
    if let Some((fine, upsampled_m)) = fine.as_ref().zip(upsampled_m) {
        for (index, height_m) in patch.heights.iter_mut().enumerate() {
            *height_m = lerp(*height_m, upsampled_m[index], fine.burial[index]) + fine.rise_m[index];
        }
    }
    if let Some(coarse) = land.rock_relief(upsample::window(rect).into(), Wanted::Heights) {
        patch
            .heights
            .iter_mut()
            .zip(upsample::heights(&coarse.rise_m))
            .for_each(|(height_m, rise_m)| *height_m -= rise_m);
    }
    Ok(fine)
}

/// Weakens the detail and the erosion of ice and sand.
#[inline(always)]
pub fn smooth_coverings(relief: &Relief, roughness: &mut [f32], erodibility: &mut [f32]) {
    for (((covering, fraction), roughness), erodibility) in relief.coverings.iter().zip(roughness).zip(erodibility) {
        let is_smooth = matches!(covering, Covering::Sand | Covering::Ice | Covering::DirtyIce | Covering::Crevasse);
        let kept = lerp(1.0, SMOOTH, fraction * f32::from(is_smooth));
        *roughness *= kept;
        *erodibility *= kept;
    }
}
