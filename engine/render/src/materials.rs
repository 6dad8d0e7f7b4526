//! Tiling textures made by code: the seven ground materials, and the noise behind clouds and ripples.

use crate::calls::{failed, set_sampling};
use glam::{Vec2, Vec3};
use glow::HasContext;
use thalweg_config::recipe::Material;
use thalweg_error::Result;
use thalweg_kernels::hash::Dice;
use thalweg_kernels::math::{byte, lerp, smoothstep};

const SIDE: usize = 256;
const MASK: usize = SIDE - 1;

/// A value for each texel of a tile.
type Tile = Vec<f32>;

fn tile(value: impl Fn(usize, usize) -> f32) -> Tile {
    (0..SIDE * SIDE).map(|index| value(index % SIDE, index / SIDE)).collect()
}

/// Smooth noise around 0.5, with `cells` features along each axis in its first octave.
fn clouds(salt: u64, cells: [usize; 2], octaves: u32, persistence: f32) -> Tile {
    let mut sum = vec![0.0; SIDE * SIDE];
    let mut amplitude = 1.0;
    let mut total = 0.0;
    for octave in 0..octaves {
        let [across, down] = cells.map(|count| (count << octave).min(SIDE));
        let dice = Dice(salt).with(octave.into());
        let knots: Vec<f32> = (0..across * down).map(|knot| dice.with(knot as u64).signed(0)).collect();
        // For each texel along an axis: the knots on either side, and the second one's weight.
        let axis = |count: usize, shift: usize| -> Vec<(usize, usize, f32)> {
            let place = |texel: usize| ((texel + shift) & MASK) * count;
            (0..SIDE)
                .map(place)
                .map(|at| (at / SIDE, (at / SIDE + 1) % count, smoothstep(0.0, SIDE as f32, (at % SIDE) as f32)))
                .collect()
        };
        let columns = axis(across, dice.0 as usize & MASK);
        let rows = axis(down, (dice.0 >> 8) as usize & MASK);
        for (sums, (north, south, lower)) in sum.chunks_exact_mut(SIDE).zip(rows) {
            for (sum, &(west, east, further)) in sums.iter_mut().zip(&columns) {
                let row = |row: usize| lerp(knots[row * across + west], knots[row * across + east], further);
                *sum += lerp(row(north), row(south), lower) * amplitude;
            }
        }
        total += amplitude * amplitude;
        amplitude *= persistence;
    }
    sum.into_iter().map(|sum| 0.5 + 0.38 * sum / total.sqrt()).collect()
}

/// Strews `count` overlapping domes with half sizes up to `half` texels. Returns each texel's height, and
/// a random number for the dome that is on top there.
fn strew(salt: u64, count: usize, half: Vec2, flatness: f32) -> [Tile; 2] {
    let mut heights = vec![0.0; SIDE * SIDE];
    let mut lots = vec![0.5; SIDE * SIDE];
    let mut dice = Dice(salt);
    for _ in 0..count {
        let centre = [dice.below(SIDE), dice.below(SIDE)];
        let way = Vec2::from_angle(dice.roll(0.0, 6.3));
        let size = dice.roll(0.55, 1.0).powi(2);
        let base = dice.roll(0.0, flatness);
        let lot = dice.roll(0.0, 1.0);
        let reach = (half.x * size) as isize + 1;
        for (x, z) in (-reach..=reach).flat_map(|z| (-reach..=reach).map(move |x| (x, z))) {
            let inside = 1.0 - (way.rotate(Vec2::new(x as f32, z as f32)) / (half * size)).length_squared();
            let index = (centre[1].wrapping_add_signed(z) & MASK) * SIDE + (centre[0].wrapping_add_signed(x) & MASK);
            let height = if inside > 0.0 { base + (1.0 - flatness) * size * inside.sqrt() } else { 0.0 };
            if height > heights[index] {
                heights[index] = height;
                lots[index] = lot;
            }
        }
    }
    [heights, lots]
}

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

fn recipe(material: Material, grain: Tile) -> Recipe {
    let mix = |a: &Tile, b: &Tile, share: f32| -> Tile { a.iter().zip(b).map(|(a, b)| lerp(*a, *b, share)).collect() };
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
            // Beds run along x, which is level on a cliff. Each weathers back by an amount of its own.
            let beds = clouds(3, [1, 12], 4, 0.75);
            let bends = clouds(4, [3, 3], 4, 0.55);
            let [slabs, lots] = strew(5, 420, Vec2::new(30.0, 17.0), 0.85);
            let strata = tile(|x, z| beds[((z + (bends[z * SIDE + x] * 34.0) as usize) & MASK) * SIDE + x]);
            let heights = mix(&mix(&mix(&strata, &slabs, 0.5), &broad, 0.4), &grain, 0.07);
            recipe(
                heights,
                mix(&mix(&strata, &lots, 0.25), &mix(&broad, &grain, 0.4), 0.5),
                [[0.2, 0.23, 0.3], [1.85, 1.75, 1.62]],
                [11.0, 0.7, 0.65],
            )
        }
        Material::Scree => {
            let [stones, lots] = strew(6, 2100, Vec2::new(10.0, 6.5), 0.35);
            recipe(
                mix(&stones, &grain, 0.1),
                mix(&lots, &broad, 0.4),
                [[0.55, 0.56, 0.6], [1.5, 1.45, 1.38]],
                [4.0, 0.65, 0.8],
            )
        }
        Material::Sand => {
            let bends = clouds(7, [4, 4], 2, 0.5);
            let ripples = tile(|x, z| {
                0.5 + 0.5
                    * ((x * 12 + z * 3) as f32 / SIDE as f32 * std::f32::consts::TAU + bends[z * SIDE + x] * 14.0).sin()
            });
            recipe(
                mix(&mix(&ripples, &broad, 0.6), &grain, 0.06),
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

fn slope(heights: &Tile, index: usize) -> Vec2 {
    let at = |x: usize, z: usize| heights[(z & MASK) * SIDE + (x & MASK)];
    let x = index % SIDE + SIDE;
    let z = index / SIDE + SIDE;
    Vec2::new(at(x + 1, z) - at(x - 1, z), at(x, z + 1) - at(x, z - 1))
}

/// Albedo with roughness, and normal with occlusion and height. Albedo and occlusion are factors around 1,
/// stored halved, so that from afar a material is exactly the colour that the chunk was painted.
fn bake(material: Material, grain: &Tile) -> [Vec<[u8; 4]>; 2] {
    let Recipe { heights, tones, tints, relief, hollows, roughness } = recipe(material, grain.clone());
    let [mean_height, mean_tone] = [&heights, &tones].map(|tile| tile.iter().sum::<f32>() / tile.len() as f32);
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

/// Clouds, a second noise, and the slope of ripples.
fn noise() -> Vec<[u8; 4]> {
    let billows = clouds(30, [5, 5], 6, 0.56);
    let other = clouds(31, [8, 8], 5, 0.6);
    let waves = clouds(32, [9, 14], 4, 0.5);
    (0..SIDE * SIDE)
        .map(|index| {
            [billows[index], other[index], 0.5 + 2.6 * slope(&waves, index).x, 0.5 + 2.6 * slope(&waves, index).y]
                .map(byte)
        })
        .collect()
}

/// The noise texture, and the arrays of albedos and reliefs.
pub(super) fn upload(gl: &glow::Context) -> Result<[glow::Texture; 3]> {
    let grain = clouds(20, [64, 64], 3, 0.9);
    let (albedos, reliefs): (Vec<_>, Vec<_>) =
        Material::ALL.iter().map(|material| bake(*material, &grain).into()).unzip();
    let [noise, albedos, reliefs] = [noise(), albedos.concat(), reliefs.concat()].map(|texels: Vec<[u8; 4]>| {
        let side = SIDE as i32;
        let layers = (texels.len() / (SIDE * SIDE)) as i32;
        let format = glow::RGBA8 as i32;
        let kind = if layers == 1 { glow::TEXTURE_2D } else { glow::TEXTURE_2D_ARRAY };
        let bytes = glow::PixelUnpackData::Slice(Some(texels.as_flattened()));
        // SAFETY: see the note in `lib.rs`. `texels` holds exactly `layers` squares.
        unsafe {
            let texture = gl.create_texture().map_err(failed)?;
            gl.bind_texture(kind, Some(texture));
            match kind {
                glow::TEXTURE_2D => {
                    gl.tex_image_2d(kind, 0, format, side, side, 0, glow::RGBA, glow::UNSIGNED_BYTE, bytes)
                }
                _ => gl.tex_image_3d(kind, 0, format, side, side, layers, 0, glow::RGBA, glow::UNSIGNED_BYTE, bytes),
            }
            gl.generate_mipmap(kind);
            set_sampling(gl, kind, glow::LINEAR_MIPMAP_LINEAR, glow::REPEAT);
            Ok(texture)
        }
    });
    Ok([noise?, albedos?, reliefs?])
}
