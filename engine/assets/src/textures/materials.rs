//! Generates the texture of each ground material, and as the last layer that of a forest canopy.

use super::tile::{BlockTexel, Masonry, SIDE, Tile, gradient, mean, mix, scatter_domes, tile, value_noise};
use glam::{Vec2, Vec3};
use thalweg_config::recipe::Material;
use thalweg_kernels::math::{byte, smoothstep};

/// The inputs from which one material's texture is baked.
struct MaterialDesc {
    heights: Tile,
    /// For each texel, the blend factor from the first tint to the second.
    tones: Tile,
    tints: [Vec3; 2],
    /// The factor on the height gradient that gives the normals their tilt.
    normal_strength: f32,
    /// How much low texels are darkened.
    occlusion_strength: f32,
    roughness: f32,
}

/// Generates the heights and the tones of rock. Its beds run along x, which is horizontal on a cliff. Joints cut the
/// beds into blocks, and each block has weathered back and tilted by its own random amount.
pub fn rock(grain: &Tile) -> [Tile; 2] {
    let face = |block: &BlockTexel| {
        let tilt = (block.uv - 0.5).dot(Vec2::new(0.5 * block.rng.signed(1), 0.25 * block.rng.signed(2)));
        let joint = smoothstep(3.0, 0.0, block.edge_distance.x) * block.rng.unit(3);
        let parting = smoothstep(4.0, 0.0, block.edge_distance.y) * block.rng.with(1).unit(0);
        0.3 + 0.45 * block.rng.unit(0) + tilt - 0.4 * joint.max(parting)
    };
    let blocks = |seed: u64, rows: usize, blocks: usize| -> Tile {
        Masonry { rows, blocks, unevenness: 0.85, warp: 44.0 }.lay(seed).iter().map(face).collect()
    };
    let broken = mix(&blocks(3, 5, 3), &blocks(4, 17, 7), 0.33);
    let weathered = value_noise(5, [4, 5], 6, 0.62);
    let stains = value_noise(6, [14, 3], 5, 0.7);
    [mix(&mix(&broken, &weathered, 0.45), grain, 0.05), mix(&mix(&broken, &stains, 0.5), grain, 0.22)]
}

fn canopy(grain: &Tile) -> MaterialDesc {
    let [crowns, randoms] = scatter_domes(10, 2600, Vec2::new(7.0, 6.0), 0.3);
    let stands = value_noise(11, [6, 6], 3, 0.7);
    let tones = mix(&mix(&randoms, &stands, 0.4), grain, 0.15);
    let tints = [Vec3::new(0.3, 0.45, 0.55), Vec3::new(1.8, 1.55, 1.3)];
    MaterialDesc {
        heights: mix(&crowns, &stands, 0.3),
        tones,
        tints,
        normal_strength: 3.5,
        occlusion_strength: 1.0,
        roughness: 0.95,
    }
}

fn material_desc(material: Material, grain: Tile) -> MaterialDesc {
    let broad = value_noise(material as u64, [5, 5], 5, 0.7);

    let material_desc = |heights,
                         tones,
                         tints: [[f32; 3]; 2],
                         [normal_strength, occlusion_strength, roughness]: [f32; 3]| {
        MaterialDesc { heights, tones, tints: tints.map(Vec3::from), normal_strength, occlusion_strength, roughness }
    };
    match material {
        Material::Grass => {
            let [blades, randoms] = scatter_domes(1, 9000, Vec2::new(9.0, 1.2), 0.7);
            material_desc(
                mix(&blades, &broad, 0.4),
                mix(&randoms, &broad, 0.55),
                [[0.55, 0.7, 0.6], [1.5, 1.3, 1.3]],
                [1.2, 0.55, 0.85],
            )
        }
        Material::ForestFloor => {
            let [leaves, randoms] = scatter_domes(2, 4200, Vec2::new(7.0, 3.8), 0.8);
            material_desc(
                mix(&leaves, &broad, 0.35),
                mix(&randoms, &broad, 0.45),
                [[0.5, 0.75, 0.55], [1.7, 1.2, 1.2]],
                [2.2, 0.6, 0.9],
            )
        }
        Material::Rock => {
            let [heights, tones] = rock(&grain);
            material_desc(heights, tones, [[0.2, 0.23, 0.28], [1.85, 1.75, 1.62]], [12.0, 0.75, 0.7])
        }
        Material::Scree => {
            // Broken stones have flat faces and sharp edges.
            let [domes, randoms] = scatter_domes(6, 1900, Vec2::new(12.0, 7.0), 0.35);
            let stones: Tile = domes
                .iter()
                .zip(&randoms)
                .map(|(dome, random)| dome.min(0.3 + 0.4 * random + 0.2 * (dome - 0.5)))
                .collect();
            material_desc(
                mix(&stones, &grain, 0.1),
                mix(&randoms, &broad, 0.4),
                [[0.55, 0.56, 0.6], [1.5, 1.45, 1.38]],
                [6.5, 1.0, 0.8],
            )
        }
        Material::Sand => {
            let bends = value_noise(7, [4, 4], 2, 0.5);
            let ripples = tile(|x, z| {
                0.5 + 0.5
                    * ((x * 12 + z * 3) as f32 / SIDE as f32 * std::f32::consts::TAU + bends[z * SIDE + x] * 14.0).sin()
            });
            material_desc(
                mix(&mix(&ripples, &broad, 0.7), &grain, 0.07),
                mix(&grain, &broad, 0.3),
                [[0.82, 0.8, 0.78], [1.18, 1.2, 1.22]],
                [3.6, 0.16, 0.8],
            )
        }
        Material::Mud => {
            let [grit, _] = scatter_domes(8, 700, Vec2::new(4.5, 3.2), 0.3);
            let ground = mix(&broad, &grain, 0.2);
            material_desc(
                mix(&ground, &grit, 0.3),
                mix(&ground, &grit, 0.3),
                [[0.62, 0.6, 0.58], [1.65, 1.68, 1.72]],
                [3.5, 0.25, 0.6],
            )
        }
        // Snow, and any material that has no texture of its own, gets drifts: each rises gently, and breaks off downwind.
        _ => {
            let bends = value_noise(12, [4, 3], 4, 0.5);
            let patches = value_noise(13, [3, 5], 2, 0.5);
            let drifts = tile(|x, z| {
                let along = ((3 * x + z) as f32 / SIDE as f32 + 2.2 * bends[z * SIDE + x]).rem_euclid(1.0);
                (along / 0.82).min((1.0 - along) / 0.18) * smoothstep(0.35, 0.65, patches[z * SIDE + x])
            });
            let heights = mix(&mix(&value_noise(9, [3, 8], 4, 0.45), &drifts, 0.45), &grain, 0.02);
            material_desc(heights, grain, [[0.95, 0.96, 0.98], [1.05, 1.04, 1.02]], [7.0, 0.07, 0.45])
        }
    }
}

/// What a shader needs to turn a texel of a material into colour and roughness. The colour is a factor around 1, so
/// that from afar a material has exactly the colour of the chunk's own texels.
#[derive(Debug, Clone, Copy)]
pub struct MaterialParams {
    /// How the colour's factor grows with the texel's tone.
    pub tint_per_tone: Vec3,
    /// How the light's factor grows with the texel's height.
    pub light_per_height: f32,
    pub roughness: f32,
    /// The fraction of its contrast that the texture keeps where it is drawn much larger than life.
    pub far_contrast: f32,
}

/// Bakes one image: the normal's x and y, the tone and the height. Each is stored as ½ plus its difference from the
/// mean.
fn bake(desc: MaterialDesc, far_contrast: f32) -> (Vec<[u8; 4]>, MaterialParams) {
    let MaterialDesc { heights, tones, tints, normal_strength, occlusion_strength, roughness } = desc;
    let mean_height = mean(&heights);
    let mean_tone = mean(&tones);
    let texel = |index: usize| {
        let normal = gradient(&heights, index) * -0.5 * normal_strength;
        [normal.x, normal.y, tones[index] - mean_tone, heights[index] - mean_height].map(|part| byte(0.5 + part))
    };
    let params = MaterialParams {
        tint_per_tone: (tints[1] - tints[0]) / tints[0].lerp(tints[1], mean_tone),
        light_per_height: 3.0 * occlusion_strength,
        roughness: roughness + 0.3 * (mean_tone - 0.5),
        far_contrast,
    };
    ((0..heights.len()).map(texel).collect(), params)
}

/// Bakes every material and the canopy. Returns the layers of their texture, and the parameters of each.
pub fn bake_all(grain: &Tile) -> (Vec<[u8; 4]>, Vec<MaterialParams>) {
    let far_contrast = |material: Material| match material {
        Material::Rock => 1.0,
        Material::Snow => 0.6,
        Material::Sand => 0.12,
        Material::Scree => 0.55,
        _ => 0.3,
    };
    let materials =
        Material::ALL.iter().map(|&material| bake(material_desc(material, grain.clone()), far_contrast(material)));
    let (layers, params): (Vec<_>, Vec<_>) = materials.chain([bake(canopy(grain), 1.0)]).unzip();
    (layers.concat(), params)
}
