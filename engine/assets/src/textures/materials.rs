//! The ground's materials, and last the top of a wood.

use super::tile::{InBlock, Masonry, SIDE, Tile, clouds, mean, mix, slope, strew, tile};
use glam::{Vec2, Vec3};
use thalweg_config::recipe::Material;
use thalweg_kernels::math::{byte, smoothstep};

struct Recipe {
    heights: Tile,
    /// How far each texel leans from the first tint to the second.
    tones: Tile,
    tints: [Vec3; 2],
    /// How steep the normals are.
    relief: f32,
    /// How dark the hollows are.
    hollows: f32,
    roughness: f32,
}

/// Heights and tones. Beds run along x, which is level on a cliff. Joints cut them into blocks, each of which has
/// weathered back and tilted by its own amount.
pub fn rock(grain: &Tile) -> [Tile; 2] {
    let face = |block: &InBlock| {
        let tilt = (block.place - 0.5).dot(Vec2::new(0.5 * block.rng.signed(1), 0.25 * block.rng.signed(2)));
        let joint = smoothstep(3.0, 0.0, block.inside.x) * block.rng.unit(3);
        let parting = smoothstep(4.0, 0.0, block.inside.y) * block.rng.with(1).unit(0);
        0.3 + 0.45 * block.rng.unit(0) + tilt - 0.4 * joint.max(parting)
    };
    let blocks = |salt: u64, rows: usize, blocks: usize| -> Tile {
        Masonry { rows, blocks, unevenness: 0.85, wander: 44.0 }.lay(salt).iter().map(face).collect()
    };
    let broken = mix(&blocks(3, 5, 3), &blocks(4, 17, 7), 0.33);
    let weathered = clouds(5, [4, 5], 6, 0.62);
    let stains = clouds(6, [14, 3], 5, 0.7);
    [mix(&mix(&broken, &weathered, 0.45), grain, 0.05), mix(&mix(&broken, &stains, 0.5), grain, 0.22)]
}

fn canopy(grain: &Tile) -> Recipe {
    let [crowns, lots] = strew(10, 2600, Vec2::new(7.0, 6.0), 0.3);
    let stands = clouds(11, [6, 6], 3, 0.7);
    let tones = mix(&mix(&lots, &stands, 0.4), grain, 0.15);
    let tints = [Vec3::new(0.3, 0.45, 0.55), Vec3::new(1.8, 1.55, 1.3)];
    Recipe { heights: mix(&crowns, &stands, 0.3), tones, tints, relief: 3.5, hollows: 1.0, roughness: 0.95 }
}

fn recipe(material: Material, grain: Tile) -> Recipe {
    let broad = clouds(material as u64, [5, 5], 5, 0.7);

    let recipe = |heights, tones, tints: [[f32; 3]; 2], [relief, hollows, roughness]: [f32; 3]| Recipe {
        heights,
        tones,
        tints: tints.map(Vec3::from),
        relief,
        hollows,
        roughness,
    };
    match material {
        Material::Grass => {
            let [blades, lots] = strew(1, 9000, Vec2::new(9.0, 1.2), 0.7);
            recipe(
                mix(&blades, &broad, 0.4),
                mix(&lots, &broad, 0.55),
                [[0.55, 0.7, 0.6], [1.5, 1.3, 1.3]],
                [1.2, 0.55, 0.85],
            )
        }
        Material::ForestFloor => {
            let [leaves, lots] = strew(2, 4200, Vec2::new(7.0, 3.8), 0.8);
            recipe(
                mix(&leaves, &broad, 0.35),
                mix(&lots, &broad, 0.45),
                [[0.5, 0.75, 0.55], [1.7, 1.2, 1.2]],
                [2.2, 0.6, 0.9],
            )
        }
        Material::Rock => {
            let [heights, tones] = rock(&grain);
            recipe(heights, tones, [[0.2, 0.23, 0.28], [1.85, 1.75, 1.62]], [12.0, 0.75, 0.7])
        }
        Material::Scree => {
            // Broken stones have flat faces and sharp edges.
            let [domes, lots] = strew(6, 1900, Vec2::new(12.0, 7.0), 0.35);
            let stones: Tile =
                domes.iter().zip(&lots).map(|(dome, lot)| dome.min(0.3 + 0.4 * lot + 0.2 * (dome - 0.5))).collect();
            recipe(
                mix(&stones, &grain, 0.1),
                mix(&lots, &broad, 0.4),
                [[0.55, 0.56, 0.6], [1.5, 1.45, 1.38]],
                [6.5, 1.0, 0.8],
            )
        }
        Material::Sand => {
            let bends = clouds(7, [4, 4], 2, 0.5);
            let ripples = tile(|x, z| {
                0.5 + 0.5
                    * ((x * 12 + z * 3) as f32 / SIDE as f32 * std::f32::consts::TAU + bends[z * SIDE + x] * 14.0).sin()
            });
            recipe(
                mix(&mix(&ripples, &broad, 0.87), &grain, 0.09),
                mix(&grain, &broad, 0.3),
                [[0.82, 0.8, 0.78], [1.18, 1.2, 1.22]],
                [2.6, 0.12, 0.8],
            )
        }
        Material::Mud => {
            let [grit, _] = strew(8, 700, Vec2::new(4.5, 3.2), 0.3);
            let ground = mix(&broad, &grain, 0.2);
            recipe(
                mix(&ground, &grit, 0.3),
                mix(&ground, &grit, 0.3),
                [[0.62, 0.6, 0.58], [1.65, 1.68, 1.72]],
                [3.5, 0.25, 0.6],
            )
        }
        // A material that has no texture of its own is as plain as snow.
        _ => recipe(
            mix(&clouds(9, [3, 8], 4, 0.45), &grain, 0.04),
            grain,
            [[0.95, 0.96, 0.98], [1.05, 1.04, 1.02]],
            [3.0, 0.08, 0.45],
        ),
    }
}

/// Albedo with roughness, and normal with occlusion and height. Albedo and occlusion are factors around 1,
/// stored halved, so that from afar a material is exactly the colour that the chunk was painted.
fn bake(Recipe { heights, tones, tints, relief, hollows, roughness }: Recipe) -> [Vec<[u8; 4]>; 2] {
    let mean_height = mean(&heights);
    let mean_tone = mean(&tones);
    let albedo = |tone: &f32| {
        (tints[0].lerp(tints[1], *tone) / tints[0].lerp(tints[1], mean_tone) * 0.5)
            .extend(roughness + 0.3 * (tone - 0.5))
    };
    let bumps = |index: usize| {
        let lean = slope(&heights, index) * -0.5 * relief;
        let raised = heights[index] - mean_height;
        [0.5 + lean.x, 0.5 + lean.y, 0.5 + (raised * hollows * 1.5).min(0.15), 0.5 + raised].map(byte)
    };
    [tones.iter().map(|tone| albedo(tone).to_array().map(byte)).collect(), (0..heights.len()).map(bumps).collect()]
}

/// Layers of albedos, and of reliefs.
pub fn bake_all(grain: &Tile) -> [Vec<[u8; 4]>; 2] {
    let recipes = Material::ALL.iter().map(|material| recipe(*material, grain.clone())).chain([canopy(grain)]);
    let (albedos, reliefs): (Vec<_>, Vec<_>) = recipes.map(|recipe| bake(recipe).into()).unzip();
    [albedos.concat(), reliefs.concat()]
}
