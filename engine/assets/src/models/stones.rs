//! Builds boulders, stones and pebbles, as ellipsoids from which random planes have cut flat faces, and crags.

use super::builder::{ModelBuilder, ModelMaterial, ModelVariant, horizontal_direction, planar_uv};
use crate::textures::Pattern;
use glam::Vec3;
use std::f32::consts::PI;

const FACES: usize = 20;
/// The exponent that blends the cutting planes. The higher it is, the sharper the edges between faces are.
const SHARPNESS: i32 = 14;
const STONE: ModelMaterial = ModelMaterial::TINTED.with(Pattern::Rock);

pub(super) fn boulder_radii_m(variant: ModelVariant) -> Vec3 {
    variant.pick(Vec3::new(1.1, 1.05, 0.92), Vec3::new(1.2, 0.8, 1.0))
}

/// Builds a boulder. Its widest part is at ground level, so that it looks embedded in the ground.
pub(super) fn boulder(builder: &mut ModelBuilder, decimation: usize) {
    stone(builder, Vec3::ZERO, boulder_radii_m(builder.variant), [9, 6, 0, 4][decimation - 1], STONE);
}

/// Builds a stone that water has worn round.
pub(super) fn river_stone(builder: &mut ModelBuilder, decimation: usize) {
    stone(
        builder,
        Vec3::ZERO,
        builder.variant.pick(Vec3::new(1.25, 1.05, 1.0), Vec3::new(1.5, 0.85, 1.05)),
        4 + 3 / decimation,
        STONE,
    );
}

/// Builds a stack of slabs that joints have broken, mostly below the origin, to be sunk in a cliff that rises towards +z.
pub(super) fn crag(builder: &mut ModelBuilder, decimation: usize) {
    const CORNERS: usize = 6;
    let mut bottom_m = -2.1;
    for slab in 0..3 {
        let top_m = bottom_m + builder.roll(0.55, 1.15) * if slab == 0 { 1.6 } else { 1.0 };
        let centre = horizontal_direction(builder.roll(0.0, 1.0)) * 0.22 + Vec3::Z * 0.1;
        let first_turn = builder.roll(0.0, 0.1);
        let outline: [Vec3; CORNERS] = std::array::from_fn(|corner| {
            let turns = first_turn + (corner as f32 + builder.roll(-0.25, 0.25)) / CORNERS as f32;
            centre + horizontal_direction(turns) * Vec3::new(1.8, 0.0, 0.9) * builder.roll(0.8, 1.1)
        });
        let material = STONE.shaded(builder.roll(0.85, 1.15));
        let top = outline.map(|corner| corner * 0.78 + Vec3::Y * (top_m + 0.17 * corner.x + 0.2 * corner.z));
        let bottom = outline.map(|corner| corner * if slab == 0 { 0.45 } else { 1.0 } + Vec3::Y * (bottom_m - 0.15));
        let inside = centre + Vec3::Y * 0.5 * (bottom_m + top_m);
        bottom_m = top_m;
        if slab < 2 || decimation < 4 {
            builder.face(&top, inside, material);
            for (from, to) in (0..CORNERS).map(|corner| (corner, (corner + 1) % CORNERS)) {
                builder.face(&[bottom[from], bottom[to], top[to], top[from]], inside, material);
            }
        }
    }
}

pub(super) fn pebbles(builder: &mut ModelBuilder, decimation: usize) {
    for index in 0..5 {
        let position = horizontal_direction(builder.roll(0.0, 1.0)) * builder.roll(0.05, 0.4);
        let radii = Vec3::new(1.0, 0.65, 0.8) * 0.15 / (1.0 + 0.7 * index as f32);
        let material = STONE.shaded(builder.roll(0.7, 1.3));
        if index * decimation < 5 {
            stone(builder, position, radii, 3, material);
        }
    }
}

fn stone(builder: &mut ModelBuilder, centre: Vec3, radii: Vec3, rings: usize, material: ModelMaterial) {
    let faces = [(); FACES].map(|()| builder.random_direction() / builder.roll(0.66, 0.98));
    let sides = 2 * rings;
    // The position and the normal of the surface in the direction of one ring and side.
    let surface = |ring: usize, side: usize| {
        let (sin, cos) = (ring as f32 / rings as f32 * 0.8 * PI).sin_cos();
        let direction = horizontal_direction(side as f32 / sides as f32) * sin + Vec3::Y * cos;
        let weight = |face: Vec3| face.dot(direction).max(0.0).powi(SHARPNESS);
        let inverse_radius = (1.0 + faces.map(weight).iter().sum::<f32>()).powf(1.0 / SHARPNESS as f32);
        let normal = direction + faces.map(|face| face * weight(face)).iter().sum::<Vec3>();
        (centre + direction * radii / inverse_radius, normal / radii)
    };
    for (ring, side) in (0..rings).flat_map(|ring| (0..sides).map(move |side| (ring, side))) {
        let vertices = [(0, 0), (0, 1), (1, 1), (1, 0)].map(|(down, on)| surface(ring + down, side + on));
        // Box mapping: the pattern is projected along the axis that is nearest to the quad's mean normal.
        let mean: Vec3 = vertices.iter().map(|(_, normal)| normal.normalize()).sum();
        let axis = Vec3::AXES[mean.abs().max_position()];
        let first = builder.vertices.len() as u32;
        for (position, normal) in vertices {
            builder.textured_vertex(position, normal, planar_uv(position, axis, material), material);
        }
        builder.triangulate_fan(first);
    }
}
