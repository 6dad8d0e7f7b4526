//! Fits the LOD levels to a landform that has a resolution of its own, such as a DEM's cells or a grid of nodes.

use thalweg_kernels::grid::Patch;
use thalweg_kernels::math::{Ramp, lerp};
use thalweg_kernels::noise::Lattice;
use thalweg_kernels::upsample;

/// Raises the detail mask from 1 to 2 by the wavelength in metres. Generated land and a coarse DEM have no shapes
/// between their samples, so the long wavelengths must be added in full.
const BETWEEN_SAMPLES_M: Ramp = Ramp(15.0, 130.0);
/// By the wavelength in node spacings, blends the detail mask to `ADDED_ABOVE_NODES`. The nodes already provide shapes
/// that are longer than their spacing.
const ABOVE_NODES: Ramp = Ramp(1.0, 4.0);
const ADDED_ABOVE_NODES: f32 = 0.25;

/// The detail mask for a wavelength that the landform does not resolve at all.
pub fn mask_between_samples(wavelength_m: f32) -> f32 {
    1.0 + BETWEEN_SAMPLES_M.at(wavelength_m)
}

/// The detail mask of land that is interpolated between nodes `node_m` apart.
pub fn mask_between_nodes(wavelength_m: f32, node_m: f32) -> f32 {
    lerp(mask_between_samples(wavelength_m), ADDED_ABOVE_NODES, ABOVE_NODES.at(wavelength_m / node_m))
}

/// Adds the difference between a surface as the patch's level samples it and the upsampled surface of the parent level.
/// Adding only the difference preserves the erosion that the patch has inherited.
pub fn add_missed_detail(patch: &mut Patch, sample: impl Fn(Lattice) -> Vec<f32>) {
    let upsampled = upsample::heights(&sample(upsample::window(patch.rect).into()));
    for ((height, own), upsampled) in patch.heights.iter_mut().zip(sample(patch.rect.into())).zip(upsampled) {
        *height += own - upsampled;
    }
}
