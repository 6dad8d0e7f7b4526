//! Decodes a finished chunk's texels into ordinary images. They follow what `ground.frag.glsl` and `water.glsl` do,
//! less all that moves or depends on the viewer.

use super::FinishedMesh;
use crate::mesh::texels::depth_m;
use crate::mesh::triangles::SIDE;
use glam::{Vec2, Vec3};
use thalweg_config::Style;
use thalweg_kernels::colour;
use thalweg_kernels::math::{Ramp, byte, from_byte, lerp};

/// How much of each channel pale rock and scree lose, and the ramp of their green channel that counts as pale.
const STONE_DARKENING: Vec3 = Vec3::new(0.26, 0.23, 0.22);
const PALE: Ramp = Ramp(0.08, 0.2);
/// Ground under water loses `WET_DARKENING` of its colour, and `ABSORPTION` more by a depth of `ABSORBED_M`.
const WET_DARKENING: f32 = 0.25;
const ABSORPTION: Vec3 = Vec3::new(0.75, 0.42, 0.35);
const ABSORBED_M: f32 = 5.0;

/// The depths at which water is half way to its deep colour, and half opaque.
const HALF_DEEP_M: f32 = 2.5;
const HALF_OPAQUE_M: f32 = 0.6;
const WATER_ALBEDO: f32 = 0.38;
/// Most engines fade a surface's reflections with its opacity, so even the shallowest water needs some.
const MIN_OPACITY: f32 = 0.45;
const WATERLINE_M: Ramp = Ramp(-0.05, 0.05);
const MIN_BLOCKY_DEPTH_M: f32 = 0.9;
const ICE: Vec3 = Vec3::new(0.5, 0.62, 0.7);
const FOAM: Vec3 = Vec3::splat(0.62);
const MAX_FOAM: f32 = 0.8;

fn with_alpha(colour: Vec3, alpha: u8) -> [u8; 4] {
    let [red, green, blue] = colour::to_bytes(colour);
    [red, green, blue, alpha]
}

impl FinishedMesh {
    fn layer(&self, layer: usize) -> &[[u8; 4]] {
        self.texels.chunks_exact(SIDE * SIDE).nth(layer).unwrap_or_default()
    }

    /// The ground's colour in sRGB, row by row from the north. Alpha is the ambient occlusion, where 255 is open sky.
    pub fn ground_image(&self) -> Vec<[u8; 4]> {
        let hard = self.layer(2);
        let texel = |(index, (&[red, green, blue, openness], surface)): (usize, (&[u8; 4], &[u8; 4]))| {
            let mut albedo = colour::from_bytes([red, green, blue]);
            if self.style == Style::Smooth {
                albedo = colour::mute_greens(albedo);
            }
            let stone = hard.get(index).map_or(0.0, |[rock, scree, ..]| from_byte(*rock) + from_byte(*scree));
            albedo *= 1.0 - stone * PALE.at(albedo.y) * STONE_DARKENING;
            let depth_m = depth_m(surface[2], self.key.spacing_m());
            albedo *= 1.0 - (WET_DARKENING + 1.25 * depth_m).clamp(0.0, WET_DARKENING);
            with_alpha(albedo * (1.0 - (depth_m / ABSORBED_M).clamp(0.0, 1.0) * ABSORPTION), openness)
        };
        self.layer(0).iter().zip(self.layer(1)).enumerate().map(texel).collect()
    }

    /// The ground's normals, with red for east, green for north and blue for up. They are finer than the mesh's own.
    pub fn normal_image(&self) -> Vec<[u8; 4]> {
        let texel = |&[east, south, ..]: &[u8; 4]| {
            let tilt = 2.0 * Vec2::new(from_byte(east), from_byte(south)) - 1.0;
            [east, 255 - south, byte(0.5 + 0.5 * (1.0 - tilt.length_squared()).max(0.0).sqrt()), 255]
        };
        self.layer(1).iter().map(texel).collect()
    }

    /// The water's colour in sRGB, with its foam and ice. Alpha is its opacity, which falls to 0 at the waterline.
    pub fn water_image(&self) -> Vec<[u8; 4]> {
        let [shallow, deep] = self.water_colours.map(colour::from_bytes);
        let min_depth_m = if self.style == Style::Blocky { MIN_BLOCKY_DEPTH_M } else { f32::MIN };
        let texel = |&[_, _, depth, ice_or_foam]: &[u8; 4]| {
            let signed_m = depth_m(depth, self.key.spacing_m()).max(min_depth_m);
            let depth_m = signed_m.max(0.0);
            let cover = 2.0 * from_byte(ice_or_foam) - 1.0;
            let (top, cover) = if cover < 0.0 { (ICE, -cover) } else { (FOAM, MAX_FOAM * cover * cover) };
            let albedo = shallow.lerp(deep, depth_m / (depth_m + HALF_DEEP_M)) * WATER_ALBEDO;
            let opacity = lerp(MIN_OPACITY, 1.0, depth_m / (depth_m + HALF_OPAQUE_M));
            with_alpha(albedo.lerp(top, cover), byte(lerp(opacity, 1.0, cover) * WATERLINE_M.at(signed_m)))
        };
        self.layer(1).iter().map(texel).collect()
    }
}
