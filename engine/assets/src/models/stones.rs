//! Builds boulders and pebbles, as ellipsoids from which random planes have cut flat faces.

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
