//! Poses what stands beside the way of an expedition: shelters, cairns, rocks in rivers, and things to gather.

use super::figure::{Body, Figure};
use crate::models::Shape;
use glam::Mat4;
use thalweg_config::schema::Colour;
use thalweg_kernels::rng::Rng;

const CANVAS: Colour = Colour(0xb89a68);
const STONES: [Colour; 3] = [Colour(0x8d8a82), Colour(0x77746e), Colour(0x9c9588)];
const WET_STONE: Colour = Colour(0x5c5a55);
const CHALK: Colour = Colour(0xe4dfd0);
const FLINT: Colour = Colour(0x2c3038);
const BARK: Colour = Colour(0x54402e);
const AMBER: Colour = Colour(0xffa01e);

pub(super) struct Tuft {
    height_m: f32,
    stalk: Colour,
    head: Colour,
    head_half_m: [f32; 3],
}

pub(super) const REEDS: Tuft =
    Tuft { height_m: 2.1, stalk: Colour(0xc2b060), head: Colour(0x5c3a20), head_half_m: [0.035, 0.14, 0.035] };
pub(super) const FLAX: Tuft =
    Tuft { height_m: 1.1, stalk: Colour(0x86a456), head: Colour(0x6c8cff), head_half_m: [0.06, 0.035, 0.06] };

pub(super) fn structure(body: &mut Body, figure: &Figure, shape: Shape) {
    body.add(shape, figure.orientation(), [0.0; 3], [1.0; 3], CANVAS);
}

/// A transform with a random heading and a random tilt of up to `max_tilt` radians.
fn tumbled(rng: &mut Rng, max_tilt: f32) -> Mat4 {
    Mat4::from_rotation_y(rng.roll(0.0, std::f32::consts::TAU)) * Mat4::from_rotation_x(rng.roll(0.0, max_tilt))
}

pub(super) fn cairn(body: &mut Body, figure: &Figure) {
    let mut rng = Rng(figure.variety);
    for (height_m, ring_m, stones) in
        [(0.05, 0.6, 7), (0.38, 0.45, 6), (0.7, 0.32, 4), (1.0, 0.2, 3), (1.3, 0.06, 2), (1.58, 0.0, 1)]
    {
        for stone in 0..stones {
            let turn = Mat4::from_rotation_y(std::f32::consts::TAU * stone as f32 / stones as f32 + 3.0 * height_m);
            let half_m = rng.roll(0.28, 0.4) - 0.05 * height_m;
            body.add(
                Shape::Stone,
                turn,
                [ring_m, height_m, 0.0],
                [half_m, 0.28, half_m],
                STONES[rng.below(STONES.len())],
            );
        }
    }
}

pub(super) fn rock(body: &mut Body, figure: &Figure) {
    let size_m = figure.size_m;
    body.add(
        Shape::Stone,
        tumbled(&mut Rng(figure.variety), 0.3),
        [0.0; 3],
        [1.15 * size_m, size_m, 1.15 * size_m],
        WET_STONE,
    );
}

pub(super) fn tuft(body: &mut Body, figure: &Figure, tuft: &Tuft) {
    let mut rng = Rng(figure.variety);
    for _ in 0..16 {
        let stem = tumbled(&mut rng, 0.3);
        let [out_m, height_m] = [rng.roll(0.0, 0.35), tuft.height_m * rng.roll(0.7, 1.0)];
        body.limb(stem, [0.0, 0.45 * height_m, out_m], [0.013, 0.55 * height_m, 0.013], tuft.stalk);
        body.limb(stem, [0.0, height_m, out_m], tuft.head_half_m, tuft.head);
    }
}

/// A broken trunk from which resin has run.
pub(super) fn resin(body: &mut Body, figure: &Figure) {
    let mut rng = Rng(figure.variety);
    body.add(Shape::Skirt, Mat4::IDENTITY, [0.0, 0.4, 0.0], [0.42, 0.75, 0.42], BARK);
    body.limb(Mat4::IDENTITY, [0.0, 1.14, 0.0], [0.24, 0.05, 0.24], AMBER);
    for _ in 0..9 {
        let length_m = rng.roll(0.12, 0.3);
        body.limb(tumbled(&mut rng, 0.0), [0.0, 1.12 - length_m, 0.27], [0.05, length_m, 0.05], AMBER);
    }
}

pub(super) fn flint(body: &mut Body, figure: &Figure) {
    let mut rng = Rng(figure.variety);
    body.add(Shape::Stone, Mat4::IDENTITY, [0.0, 0.1, 0.0], [0.6, 0.45, 0.5], CHALK);
    for _ in 0..6 {
        body.add(Shape::Stone, tumbled(&mut rng, 1.2), [0.0, 0.48, 0.0], [0.15, 0.11, 0.18], FLINT);
    }
}
