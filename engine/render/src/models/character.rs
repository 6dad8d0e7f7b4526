//! The player's figure: one rounded shape, stretched and posed for each part of the body.

use super::builder::{Builder, Skin};
use glam::{Mat4, Vec3};
use thalweg_config::schema::Colour;

const SKIN: Colour = Colour(0xd8a47e);
const COAT: Colour = Colour(0xb8442e);
const TROUSERS: Colour = Colour(0x384560);
const LEATHER: Colour = Colour(0x5a4028);
const CANVAS: Colour = Colour(0xa89458);

/// How the character moves.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Gait {
    /// Standing, walking or running.
    OnFoot,
    /// Jumping or falling.
    InAir,
    /// Afloat or diving.
    Swimming,
    /// Free of gravity.
    Flying,
}

/// Where and how the character stands.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Pose {
    /// Their position.
    pub feet: [f64; 3],
    /// The way it faces, clockwise from north.
    pub yaw_deg: f32,
    /// How it moves.
    pub gait: Gait,
    /// Over the ground.
    pub speed_m_s: f32,
    /// Where the legs are in their cycle, in radians.
    pub stride: f32,
    /// In first person the figure is not seen, but still has its shadow.
    pub shadow_only: bool,
}

impl Pose {
    /// Standing still.
    pub fn new(feet: impl Into<[f64; 3]>, yaw_deg: f32) -> Self {
        Self { feet: feet.into(), yaw_deg, gait: Gait::OnFoot, speed_m_s: 0.0, stride: 0.0, shadow_only: false }
    }
}

/// Half way between a ball and a cube, from -1 to 1.
pub(crate) fn limb(builder: &mut Builder) {
    let first = builder.corners.len();
    builder.lump(Vec3::ZERO, Vec3::ONE, [8, 12], 0.0, Skin::OWN);
    for corner in &mut builder.corners[first..] {
        corner.position = corner.position.signum() * corner.position.abs().powf(0.62);
    }
}

/// Each part's place, relative to the feet, and its colour. The figure looks along -z before it turns.
pub(crate) fn parts(pose: &Pose) -> Vec<(Mat4, Colour)> {
    let effort = (pose.speed_m_s / 9.0).min(1.0).sqrt();
    let stroke = (pose.speed_m_s / 2.0).min(1.0);
    let lean = match pose.gait {
        Gait::OnFoot => 0.2 * effort * effort,
        Gait::InAir => 0.1,
        Gait::Swimming => 0.3 + stroke,
        Gait::Flying => 1.25 * effort,
    };
    let bob_m = match pose.gait {
        Gait::OnFoot => 0.04 * effort * (2.0 * pose.stride).cos(),
        Gait::Swimming => 0.3 * stroke,
        Gait::InAir | Gait::Flying => 0.0,
    };
    let joint = |parent: Mat4, at: [f32; 3], forward: f32| {
        parent * Mat4::from_translation(at.into()) * Mat4::from_rotation_x(forward)
    };
    let hips = joint(Mat4::from_rotation_y(-pose.yaw_deg.to_radians()), [0.0, 0.93 + bob_m, 0.0], -lean);
    let mut parts = Vec::new();
    let mut add = |joint: Mat4, at: [f32; 3], half: [f32; 3], colour: Colour| {
        parts.push((joint * Mat4::from_translation(at.into()) * Mat4::from_scale(half.into()), colour));
    };
    add(hips, [0.0, 0.02, 0.0], [0.175, 0.12, 0.115], TROUSERS);
    add(hips, [0.0, 0.3, 0.0], [0.2, 0.29, 0.13], COAT);
    add(hips, [0.0, 0.32, 0.18], [0.15, 0.2, 0.09], CANVAS);
    add(hips, [0.0, 0.56, 0.19], [0.2, 0.06, 0.06], TROUSERS);
    add(hips, [0.0, 0.71, -0.01], [0.1, 0.125, 0.11], SKIN);
    add(hips, [0.0, 0.79, 0.0], [0.19, 0.016, 0.2], LEATHER);
    add(hips, [0.0, 0.83, 0.0], [0.11, 0.06, 0.12], LEATHER);
    for side in [-1.0f32, 1.0] {
        let swing = pose.stride.sin() * side;
        let lift = pose.stride.cos() * side;
        // The forward angles of hip, knee, shoulder and elbow.
        let [hip, knee, shoulder, elbow] = match pose.gait {
            Gait::OnFoot => [
                0.85 * effort * swing + lean,
                -effort * (0.25 + 1.1 * lift.max(0.0)),
                -0.8 * effort * swing,
                0.15 + 1.1 * effort * effort,
            ],
            Gait::InAir => [0.45 + 0.4 * side, -0.9, 0.4 - 0.9 * side, 0.7],
            Gait::Swimming => [0.3 * swing, -0.3, -pose.stride + (1.0 + side) * std::f32::consts::FRAC_PI_2, 0.3],
            Gait::Flying => [0.06 * side, -0.2, 0.2 + 2.6 * effort, 0.1],
        };
        let thigh = joint(hips, [0.095 * side, 0.0, 0.0], hip);
        let shin = joint(thigh, [0.0, -0.44, 0.0], knee);
        let arm = joint(hips, [0.245 * side, 0.5, 0.0], shoulder);
        let forearm = joint(arm, [0.0, -0.27, 0.0], elbow);
        add(thigh, [0.0, -0.22, 0.0], [0.082, 0.26, 0.088], TROUSERS);
        add(shin, [0.0, -0.2, 0.0], [0.066, 0.24, 0.07], TROUSERS);
        add(shin, [0.0, -0.43, -0.04], [0.066, 0.065, 0.135], LEATHER);
        add(arm, [0.0, -0.12, 0.0], [0.058, 0.18, 0.062], COAT);
        add(forearm, [0.0, -0.1, 0.0], [0.05, 0.14, 0.052], COAT);
        add(forearm, [0.0, -0.27, 0.0], [0.04, 0.055, 0.045], SKIN);
    }
    parts
}
