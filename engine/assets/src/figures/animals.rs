//! Poses quadrupeds, birds and fish from primitive shapes. Lengths are in metres and angles in radians, and all were
//! chosen by eye.

use super::figure::{Body, Figure, joint};
use crate::models::Shape;
use glam::{Mat4, Vec3};
use std::f32::consts::{FRAC_PI_2, PI};
use thalweg_config::schema::Colour;
use thalweg_kernels::math::lerp;
use thalweg_kernels::rng::Rng;

const HORN: Colour = Colour(0xb8a888);

/// The proportions and colours of one kind of four-legged animal.
pub(super) struct Quadruped {
    /// The half extents of the torso: its width, depth and length.
    torso: [f32; 3],
    leg_m: f32,
    /// Half the thickness of a leg.
    leg_radius_m: f32,
    neck_m: f32,
    /// Half the length of the head.
    head_m: f32,
    horn_m: f32,
    /// The colourings to pick from. Each has the coat's colour, and then the colour of the face and the legs.
    coats: &'static [[u32; 2]],
}

pub(super) const SHEEP: Quadruped = Quadruped {
    torso: [0.29, 0.28, 0.5],
    leg_m: 0.36,
    leg_radius_m: 0.04,
    neck_m: 0.32,
    head_m: 0.14,
    horn_m: 0.0,
    coats: &[
        [0xd9d2bd, 0x2b2622],
        [0xd0c8b0, 0xb8ac98],
        [0xdcd6c6, 0x3a302a],
        [0xcfc6ae, 0x2b2622],
        [0xd6cfbc, 0x8a7c68],
        [0xdcd6c6, 0xc8bca8],
        [0x5a4e44, 0x221e1a],
    ],
};
pub(super) const COW: Quadruped = Quadruped {
    torso: [0.38, 0.42, 0.88],
    leg_m: 0.6,
    leg_radius_m: 0.075,
    neck_m: 0.6,
    head_m: 0.26,
    horn_m: 0.16,
    coats: &[[0x6e3f22, 0xd8d0c0], [0x2a2522, 0x2a2522], [0xa57a48, 0x8a6238], [0x7a4426, 0x5a321c]],
};
pub(super) const DEER: Quadruped = Quadruped {
    torso: [0.19, 0.24, 0.56],
    leg_m: 0.68,
    leg_radius_m: 0.036,
    neck_m: 0.62,
    head_m: 0.16,
    horn_m: 0.4,
    coats: &[[0x8c5f38, 0x6e4c30], [0x7a5636, 0x5e452e]],
};
pub(super) const GOAT: Quadruped = Quadruped {
    torso: [0.19, 0.23, 0.44],
    leg_m: 0.46,
    leg_radius_m: 0.038,
    neck_m: 0.42,
    head_m: 0.13,
    horn_m: 0.26,
    coats: &[[0xb8ac94, 0x6a5c48], [0x75624a, 0x40362a]],
};

pub(super) struct Bird {
    half_span_m: f32,
    body: Colour,
    wings: Colour,
}

pub(super) const SONGBIRD: Bird = Bird { half_span_m: 0.26, body: Colour(0x3a342e), wings: Colour(0x26221f) };
pub(super) const GULL: Bird = Bird { half_span_m: 0.7, body: Colour(0xf2f2ee), wings: Colour(0xc8ccd0) };
pub(super) const EAGLE: Bird = Bird { half_span_m: 1.15, body: Colour(0x4a3622), wings: Colour(0x33261a) };

/// The root transform of an animal: its orientation, and a random scale between `min_size` and 1.
fn root(figure: &Figure, min_size: f32) -> Mat4 {
    let size = lerp(min_size, 1.0, Rng(figure.variety).with(1).unit(0));
    figure.orientation() * Mat4::from_scale(Vec3::splat(size))
}

pub(super) fn quadruped(body: &mut Body, figure: &Figure, quadruped: &Quadruped) {
    let Quadruped { torso: [width, depth, length], leg_m, leg_radius_m, neck_m, head_m, horn_m, coats } = *quadruped;
    let mut rng = Rng(figure.variety);
    let [coat, extremities] = coats[rng.below(coats.len())].map(Colour);
    let torso = joint(root(figure, 0.8), [0.0, leg_m + 0.8 * depth, 0.0], 0.0);
    body.limb(torso, [0.0; 3], quadruped.torso, coat);
    body.limb(
        joint(torso, [0.0, 0.7 * depth, 0.92 * length], -0.3),
        [0.0, -0.5 * depth, 0.0],
        [0.035, 0.6 * depth, 0.035],
        coat,
    );

    // As `stoop` goes from 0 to 1, the neck pitches from raised to down in the grass.
    let neck_pitch = lerp(0.65, -1.0, figure.stoop);
    let neck = joint(torso, [0.0, 0.15 * depth, -0.75 * length], neck_pitch);
    body.limb(neck, [0.0, 0.0, -0.4 * neck_m], [0.62 * head_m, 0.8 * head_m, 0.65 * neck_m], coat);
    let head = joint(neck, [0.0, 0.0, -neck_m], lerp(-1.05, -0.25, figure.stoop));
    body.limb(head, [0.0, 0.0, -0.45 * head_m], [0.52 * head_m, 0.58 * head_m, head_m], extremities);
    let has_horns = horn_m > 0.0 && rng.below(3) == 0;
    for side in [-1.0f32, 1.0] {
        body.limb(
            head,
            [0.75 * head_m * side, 0.35 * head_m, 0.25 * head_m],
            [0.4 * head_m, 0.17 * head_m, 0.1 * head_m],
            extremities,
        );
        if has_horns {
            let horn = joint(head, [0.25 * head_m * side, 0.45 * head_m, 0.1 * head_m], 0.7)
                * Mat4::from_rotation_z(-0.45 * side);
            body.limb(horn, [0.0, 0.5 * horn_m, 0.0], [0.018, 0.55 * horn_m, 0.018], HORN);
        }
        for end in [-1.0f32, 1.0] {
            // Diagonal legs swing together.
            let swing = 0.55 * figure.effort * figure.stride.sin() * side * end;
            let leg = joint(torso, [0.55 * width * side, -0.4 * depth, 0.66 * length * end], swing);
            let leg_length_m = leg_m + 0.4 * depth;
            body.limb(
                leg,
                [0.0, -0.15 * leg_length_m, 0.0],
                [1.6 * leg_radius_m, 0.38 * leg_length_m, 2.2 * leg_radius_m],
                coat,
            );
            body.limb(
                leg,
                [0.0, -0.66 * leg_length_m, 0.0],
                [leg_radius_m, 0.42 * leg_length_m, leg_radius_m],
                extremities,
            );
        }
    }
}

pub(super) fn bird(body: &mut Body, figure: &Figure, bird: &Bird) {
    let root = root(figure, 0.85) * Mat4::from_scale(Vec3::splat(bird.half_span_m));
    body.limb(root, [0.0; 3], [0.1, 0.1, 0.36], bird.body);
    body.add(Shape::Vane, root * Mat4::from_rotation_y(FRAC_PI_2), [-0.58, 0.0, 0.0], [0.4, 1.0, 0.13], bird.wings);
    let raised = 0.15 + 0.8 * figure.effort * figure.stride.sin();
    for side in [-1.0f32, 1.0] {
        body.add(Shape::Vane, root * Mat4::from_rotation_z(side * raised), [0.0; 3], [side, 1.0, 0.2], bird.wings);
    }
}

pub(super) fn fish(body: &mut Body, figure: &Figure) {
    const SCALES: [u32; 3] = [0xb8c0b8, 0x9a8a58, 0xc88848];
    let colour = Colour(SCALES[Rng(figure.variety).below(SCALES.len())]);
    let wag = (0.15 + 0.35 * figure.effort) * figure.stride.sin();
    let root = root(figure, 0.6) * Mat4::from_rotation_y(-0.25 * wag);
    body.limb(root, [0.0; 3], [0.05, 0.075, 0.22], colour);
    let tail =
        joint(root, [0.0, 0.0, 0.15], 0.0) * Mat4::from_rotation_y(wag + 0.5 * PI) * Mat4::from_rotation_x(FRAC_PI_2);
    body.add(Shape::Vane, tail, [-0.2, 0.0, 0.0], [0.22, 1.0, 0.09], colour);
}
