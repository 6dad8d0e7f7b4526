//! Converts the renderer's packed textures to ordinary albedo and normal maps.

use crate::textures::{Pattern, TextureLayers, TextureSet};
use glam::{Vec2, Vec3};
use thalweg_config::recipe::Material;
use thalweg_kernels::colour::linear_to_srgb_byte;
use thalweg_kernels::math::{byte, from_byte, smoothstep};

/// The factors by which the shaders scale the tilt that a ground texture or the ripples store.
const GROUND_TILT: f32 = 1.6;
const RIPPLE_TILT: f32 = 0.5;
const LEAF_ROUGHNESS: f32 = 0.75;
const PATTERN_ROUGHNESS: f32 = 0.9;
const WATER_ROUGHNESS: f32 = 0.08;

/// A square albedo map with its normal map. Rows run from the top.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Texture {
    /// A name that suits a file, such as `masonry`.
    pub name: String,
    /// The number of texels along a side.
    pub side: usize,
    /// The colour in sRGB. Unless the texture's description says otherwise, alpha is the opacity.
    pub albedo: Vec<[u8; 4]>,
    /// The tangent-space normals, with green up as in glTF. Unless the description says otherwise, alpha is the
    /// roughness.
    pub normal: Vec<[u8; 4]>,
}

pub(super) fn albedo_texel(linear: Vec3, alpha: f32) -> [u8; 4] {
    let [red, green, blue] = linear.to_array().map(linear_to_srgb_byte);
    [red, green, blue, byte(alpha)]
}

pub(super) fn normal_texel(normal: Vec3, alpha: f32) -> [u8; 4] {
    (0.5 + 0.5 * normal.normalize_or(Vec3::Z)).extend(alpha).to_array().map(byte)
}

fn rows(layers: &TextureLayers, layer: usize) -> impl DoubleEndedIterator<Item = &[[u8; 4]]> {
    let area = layers.side * layers.side;
    layers.texels[layer * area..][..area].chunks_exact(layers.side)
}

fn converted<'a>(
    name: &str,
    rows: impl Iterator<Item = &'a [[u8; 4]]>,
    convert: impl Fn([f32; 4]) -> ([u8; 4], [u8; 4]),
) -> Texture {
    let (albedo, normal): (Vec<_>, Vec<_>) = rows.flatten().map(|texel| convert(texel.map(from_byte))).unzip();
    Texture { name: name.into(), side: albedo.len().isqrt(), albedo, normal }
}

/// A pattern's rows run upwards, so they are reversed. Its albedo is half of a factor on the colour.
pub(super) fn of_pattern(set: &TextureSet, pattern: Pattern) -> Texture {
    converted(pattern.name(), rows(&set.patterns, pattern as usize).rev(), |[shade, right, up, coverage]| {
        // Pale leaves are young, and yellower.
        let (redness, roughness) =
            if pattern.is_foliage() { (0.5 + shade, LEAF_ROUGHNESS) } else { (1.0, PATTERN_ROUGHNESS) };
        let tilt = 2.0 * Vec2::new(right, up) - 1.004;
        let albedo = albedo_texel(shade * Vec3::new(redness, 1.0, 1.0), smoothstep(0.05, 0.75, coverage));
        (albedo, normal_texel(tilt.extend(1.0), roughness))
    })
}

/// This follows `materials.glsl`.
pub(super) fn of_ground(set: &TextureSet) -> Vec<Texture> {
    let names = Material::ALL.iter().map(|material| material.name()).chain(["canopy"]);
    let layers = names.zip(&set.material_params).enumerate().map(|(layer, (name, params))| {
        converted(name, rows(&set.materials, layer), |texel| {
            let [east, south, tone, height] = texel.map(|stored| stored - 0.5);
            let factor = (1.0 + params.tint_per_tone * tone) * (1.0 + (params.light_per_height * height).min(0.3));
            let normal = Vec3::new(GROUND_TILT * east, -GROUND_TILT * south, 1.0);
            let albedo = albedo_texel(0.5 * factor.max(Vec3::splat(0.05)), 0.5 + height);
            (albedo, normal_texel(normal, params.roughness + 0.3 * tone))
        })
    });
    layers.collect()
}

pub(super) fn of_ripples(set: &TextureSet) -> Texture {
    converted("ripples", rows(&set.noise, 0), |[first, second, east, south]| {
        let normal = Vec3::new(RIPPLE_TILT * (east - 0.5), RIPPLE_TILT * (0.5 - south), 1.0);
        (albedo_texel(Vec3::new(first, second, 0.0), 1.0), normal_texel(normal, WATER_ROUGHNESS))
    })
}
