//! Stones: balls that planes have cut faces from.

use super::builder::{Builder, Skin, around, upright_place};
use crate::textures::Pattern;
use glam::Vec3;
use std::f32::consts::PI;

const FACES: usize = 20;
/// The higher, the sharper the edges between faces.
const SHARPNESS: i32 = 14;
const STONE: Skin = Skin::OWN.with(Pattern::Rock);

/// Its widest part is at the ground, so that it lies in it and not on it.
pub(super) fn boulder(builder: &mut Builder, thinning: usize) {
    let radii = builder.species.pick(Vec3::new(1.1, 1.05, 0.92), Vec3::new(1.2, 0.8, 1.0));
    stone(builder, Vec3::ZERO, radii, [9, 6, 0, 4][thinning - 1], STONE);
}

pub(super) fn pebbles(builder: &mut Builder, thinning: usize) {
    for index in 0..5 {
        let at = around(builder.roll(0.0, 1.0)) * builder.roll(0.05, 0.4);
        let radii = Vec3::new(1.0, 0.65, 0.8) * 0.15 / (1.0 + 0.7 * index as f32);
        let skin = STONE.shaded(builder.roll(0.7, 1.3));
        if index * thinning < 5 {
            stone(builder, at, radii, 3, skin);
        }
    }
}

fn stone(builder: &mut Builder, centre: Vec3, radii: Vec3, rings: usize, skin: Skin) {
    let faces = [(); FACES].map(|()| builder.any_way() / builder.roll(0.66, 0.98));
    let sides = 2 * rings;
    // The surface in one direction, and its normal.
    let surface = |ring: usize, side: usize| {
        let (sin, cos) = (ring as f32 / rings as f32 * 0.8 * PI).sin_cos();
        let way = around(side as f32 / sides as f32) * sin + Vec3::Y * cos;
        let pull = |face: Vec3| face.dot(way).max(0.0).powi(SHARPNESS);
        let nearness = (1.0 + faces.map(pull).iter().sum::<f32>()).powf(1.0 / SHARPNESS as f32);
        let normal = way + faces.map(|face| face * pull(face)).iter().sum::<Vec3>();
        (centre + way * radii / nearness, normal / radii)
    };
    for (ring, side) in (0..rings).flat_map(|ring| (0..sides).map(move |side| (ring, side))) {
        let corners = [(0, 0), (0, 1), (1, 1), (1, 0)].map(|(down, on)| surface(ring + down, side + on));
        // The pattern is laid on from the nearest side of a box.
        let mean: Vec3 = corners.iter().map(|(_, normal)| normal.normalize()).sum();
        let axis = Vec3::AXES[mean.abs().max_position()];
        let first = builder.corners.len() as u32;
        for (at, normal) in corners {
            builder.mapped_corner(at, normal, upright_place(at, axis, skin), skin);
        }
        builder.join_fan(first);
    }
}
