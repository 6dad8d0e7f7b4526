//! Poses the player, the player's vehicles and the villagers. Lengths are in metres and angles in radians, and all were
//! chosen by eye.

use super::figure::{Body, Figure, joint};
use crate::models::Shape;
use glam::{Mat4, Vec3};
use std::f32::consts::FRAC_PI_2;
use thalweg_config::schema::Colour;
use thalweg_kernels::rng::Rng;

const LEATHER: Colour = Colour(0x5a4028);
const CANVAS: Colour = Colour(0xa89458);
const PAINT: Colour = Colour(0xb8442e);
const SKINS: [u32; 4] = [0xd8a47e, 0xe6bc9a, 0xb07d58, 0x7d5238];
const COATS: [u32; 7] = [0x5d7a4a, 0x4a6688, 0xc9b58a, 0x8a4a52, 0xb5843a, 0xd8d2c0, 0x6a5a7a];
const TROUSERS: [u32; 4] = [0x4a3c30, 0x55584a, 0x3c4450, 0x6e5a44];
const HAIRS: [u32; 5] = [0x2a1e16, 0x5a3a1e, 0x9a7438, 0x8c8880, 0x14110f];
const LINEN: Colour = Colour(0xdcd4c0);
const IRON: Colour = Colour(0x1a1410);
/// The walking speed of a villager whose `effort` is 1.
const BRISK_M_S: f32 = 1.6;

struct Outfit {
    skin: Colour,
    coat: Colour,
    trousers: Colour,
    hair: Colour,
    hat: Option<Colour>,
    has_pack: bool,
    has_skirt: bool,
    has_beard: bool,
    apron: Option<Colour>,
}

const PLAYER: Outfit = Outfit {
    skin: Colour(SKINS[0]),
    coat: PAINT,
    trousers: Colour(0x384560),
    hair: Colour(HAIRS[1]),
    hat: Some(LEATHER),
    has_pack: true,
    has_skirt: false,
    has_beard: false,
    apron: None,
};

/// How the player's character is moving.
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
    /// Hanging under a glider.
    Gliding,
    /// Seated in a boat, whose waterline is at the feet.
    Boating,
}

/// The position and the animation state of the player's character.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Pose {
    /// The position of the character's feet.
    pub feet: [f64; 3],
    /// The direction that the character faces, in degrees clockwise from north.
    pub yaw_deg: f32,
    /// How the character is moving.
    pub gait: Gait,
    /// The character's speed over the ground, in metres per second.
    pub speed_m_s: f32,
    /// The phase of the legs' animation cycle, in radians.
    pub stride: f32,
    /// How far a glider or a boat leans to its right, in degrees.
    pub roll_deg: f32,
    /// Hides the character but keeps its shadow, for a first-person view. Its glider or boat stays visible.
    pub shadow_only: bool,
}

impl Pose {
    /// Creates the pose of a character that is standing still.
    pub fn new(feet: impl Into<[f64; 3]>, yaw_deg: f32) -> Self {
        Self {
            feet: feet.into(),
            yaw_deg,
            gait: Gait::OnFoot,
            speed_m_s: 0.0,
            stride: 0.0,
            roll_deg: 0.0,
            shadow_only: false,
        }
    }
}

fn orientation(pose: &Pose) -> Mat4 {
    // A glider's pilot rolls about eye height, so that the first-person view stays clear.
    let pivot = Vec3::Y * if pose.gait == Gait::Gliding { 1.7 } else { 0.0 };
    Mat4::from_rotation_y(-pose.yaw_deg.to_radians())
        * Mat4::from_translation(pivot)
        * Mat4::from_rotation_z(-pose.roll_deg.to_radians())
        * Mat4::from_translation(-pivot)
}

/// Adds the parts of the player's character to `body`.
pub fn player(body: &mut Body, pose: &Pose) {
    person(body, orientation(pose), pose, &PLAYER, 0.0);
}

/// Adds the parts of the glider or the boat to `body`, if the pose's gait uses one.
pub fn vehicle(body: &mut Body, pose: &Pose) {
    let root = orientation(pose);
    match pose.gait {
        Gait::Gliding => body.add(Shape::Glider, root, [0.0, 2.65, 0.4], [1.0; 3], PAINT),
        Gait::Boating => {
            body.add(Shape::Hull, root, [0.0, 0.0, -0.25], [1.0; 3], PAINT);
            for side in [-1.0f32, 1.0] {
                let oar = joint(root, [0.67 * side, 0.47, -0.5], 0.0)
                    * Mat4::from_rotation_y(0.5 * side * pose.stride.sin())
                    * Mat4::from_rotation_z(side * (0.14 * pose.stride.cos() - 0.22));
                body.limb(oar, [0.5 * side, 0.0, 0.0], [1.0, 0.022, 0.022], CANVAS);
                body.limb(oar, [1.55 * side, 0.0, 0.0], [0.3, 0.08, 0.014], CANVAS);
            }
        }
        _ => {}
    }
}

pub(super) fn villager(body: &mut Body, figure: &Figure) {
    let mut rng = Rng(figure.variety);
    let mut pick = |colours: &[u32]| Colour(colours[rng.below(colours.len())]);
    let [skin, coat, trousers, hair] = [&SKINS[..], &COATS, &TROUSERS, &HAIRS].map(&mut pick);
    let hat = (rng.below(3) == 0).then_some(CANVAS);
    let has_skirt = rng.below(2) == 0;
    let has_beard = !has_skirt && rng.below(5) < 2;
    let apron = [Some(LINEN), Some(LEATHER), None, None][rng.below(4)];
    let outfit = Outfit { skin, coat, trousers, hair, hat, has_pack: false, has_skirt, has_beard, apron };
    let root = figure.orientation() * Mat4::from_scale(Vec3::splat(rng.roll(0.88, 1.0)));
    let pose = Pose { speed_m_s: BRISK_M_S * figure.effort, stride: figure.stride, ..Pose::new([0.0; 3], 0.0) };
    person(body, root, &pose, &outfit, figure.stoop);
}

/// Adds the parts of a person. `stoop`, from 0 to 1, bends the person over a hoe.
fn person(body: &mut Body, root: Mat4, pose: &Pose, outfit: &Outfit, stoop: f32) {
    let effort = (pose.speed_m_s / 9.0).min(1.0).sqrt();
    let swim_effort = (pose.speed_m_s / 2.0).min(1.0);
    let hoeing = stoop * pose.stride.sin();
    let lean = match pose.gait {
        Gait::OnFoot => 0.2 * effort * effort + 0.5 * stoop + 0.08 * hoeing,
        Gait::InAir => 0.1,
        Gait::Swimming => 0.3 + swim_effort,
        Gait::Flying => 1.25 * effort,
        Gait::Gliding => 1.4,
        Gait::Boating => 0.1 + 0.15 * pose.stride.sin(),
    };
    let hips_offset = match pose.gait {
        Gait::OnFoot => [0.0, 0.93 + 0.04 * effort * (2.0 * pose.stride).cos(), 0.0],
        Gait::Swimming => [0.0, 0.93 + 0.3 * swim_effort, 0.0],
        Gait::InAir | Gait::Flying => [0.0, 0.93, 0.0],
        Gait::Gliding => [0.0, 1.55, 0.7],
        Gait::Boating => [0.0, 0.42, 0.0],
    };
    let hips = joint(root, hips_offset, -lean);
    torso(body, hips, outfit);
    head(body, hips, outfit);
    if stoop > 0.5 {
        let hoe = joint(hips, [0.0, 0.1, -0.35], 1.2 + 0.2 * hoeing);
        body.limb(hoe, [0.0, -0.35, 0.0], [0.018, 0.8, 0.018], CANVAS);
        body.limb(hoe, [0.0, -1.13, 0.06], [0.08, 0.015, 0.09], IRON);
    }
    for side in [-1.0f32, 1.0] {
        let swing = pose.stride.sin() * side;
        let lift = pose.stride.cos() * side;
        // The forward angles of hip, knee, shoulder and elbow.
        let [hip, knee, shoulder, elbow] = match pose.gait {
            Gait::OnFoot => [
                0.85 * effort * swing + lean,
                -effort * (0.25 + 1.1 * lift.max(0.0)),
                -0.8 * effort * swing + 0.6 * stoop + 0.2 * hoeing,
                0.15 + 1.1 * effort * effort + 0.3 * stoop,
            ],
            Gait::InAir => [0.45 + 0.4 * side, -0.9, 0.4 - 0.9 * side, 0.7],
            Gait::Swimming => [0.3 * swing, -0.3, -pose.stride + (1.0 + side) * FRAC_PI_2, 0.3],
            Gait::Flying => [0.06 * side, -0.2, 0.2 + 2.6 * effort, 0.1],
            Gait::Gliding => [0.0, -0.15, 2.0, 0.4],
            Gait::Boating => [1.5 + lean, -0.75, 0.7 + 0.4 * pose.stride.sin(), 0.6],
        };
        let thigh = joint(hips, [0.095 * side, 0.0, 0.0], hip);
        let shin = joint(thigh, [0.0, -0.44, 0.0], knee);
        let arm = joint(hips, [0.195 * side, 0.49, 0.0], shoulder) * Mat4::from_rotation_z(0.1 * side);
        let forearm = joint(arm, [0.0, -0.27, 0.0], elbow);
        if !outfit.has_skirt {
            body.limb(thigh, [0.0, -0.22, 0.0], [0.078, 0.29, 0.085], outfit.trousers);
        }
        body.limb(shin, [0.0, -0.16, 0.0], [0.058, 0.25, 0.064], outfit.trousers);
        body.limb(shin, [0.0, -0.35, 0.0], [0.058, 0.12, 0.064], LEATHER);
        body.limb(shin, [0.0, -0.45, -0.045], [0.054, 0.045, 0.125], LEATHER);
        body.limb(arm, [0.0, -0.13, 0.0], [0.05, 0.19, 0.056], outfit.coat);
        body.limb(forearm, [0.0, -0.09, 0.0], [0.043, 0.15, 0.047], outfit.coat);
        body.limb(forearm, [0.0, -0.285, 0.0], [0.018, 0.07, 0.037], outfit.skin);
        body.limb(forearm, [-0.012 * side, -0.27, -0.04], [0.011, 0.034, 0.012], outfit.skin);
    }
}

/// Adds a person's neck and head, with hair and any beard and hat.
fn head(body: &mut Body, hips: Mat4, outfit: &Outfit) {
    body.limb(hips, [0.0, 0.59, 0.0], [0.043, 0.07, 0.046], outfit.skin);
    body.add(Shape::Head, hips, [0.0, 0.715, -0.01], [0.083, 0.112, 0.096], outfit.skin);
    body.limb(joint(hips, [0.0, 0.785, 0.004], 0.35), [0.0; 3], [0.083, 0.052, 0.094], outfit.hair);
    let length_m = if outfit.has_skirt { 0.13 } else { 0.075 };
    body.limb(hips, [0.0, 0.8 - length_m, 0.045], [0.084, length_m, 0.056], outfit.hair);
    if outfit.has_beard {
        body.limb(hips, [0.0, 0.613, -0.058], [0.052, 0.035, 0.048], outfit.hair);
    }
    if let Some(hat) = outfit.hat {
        body.limb(hips, [0.0, 0.8, 0.0], [0.165, 0.01, 0.175], hat);
        body.limb(hips, [0.0, 0.835, 0.0], [0.094, 0.05, 0.106], hat);
    }
}

/// Adds a person's torso, and any skirt, apron and pack.
fn torso(body: &mut Body, hips: Mat4, outfit: &Outfit) {
    body.limb(hips, [0.0, 0.0, 0.0], [0.14, 0.11, 0.09], outfit.trousers);
    body.limb(hips, [0.0, 0.22, 0.0], [0.148, 0.22, 0.1], outfit.coat);
    body.limb(hips, [0.0, 0.39, -0.004], [0.168, 0.165, 0.108], outfit.coat);
    body.limb(hips, [0.0, 0.5, 0.0], [0.215, 0.055, 0.075], outfit.coat);
    body.limb(hips, [0.0, 0.555, -0.002], [0.066, 0.02, 0.068], LINEN);
    body.limb(hips, [0.0, 0.12, 0.0], [0.162, 0.024, 0.114], LEATHER);
    for height_m in [0.24, 0.33, 0.42] {
        body.limb(hips, [0.0, height_m, -0.098 - 0.03 * height_m], [0.009, 0.009, 0.008], LEATHER);
    }
    if outfit.has_skirt {
        body.add(Shape::Skirt, hips, [0.0, -0.27, 0.0], [0.27, 0.4, 0.22], outfit.trousers);
    } else {
        body.add(Shape::Skirt, hips, [0.0, -0.04, 0.0], [0.22, 0.13, 0.16], outfit.coat);
    }
    if let Some(apron) = outfit.apron {
        body.limb(joint(hips, [0.0, 0.11, -0.125], 0.17), [0.0, -0.26, 0.0], [0.125, 0.28, 0.022], apron);
    }
    if outfit.has_pack {
        body.limb(hips, [0.0, 0.32, 0.17], [0.14, 0.2, 0.09], CANVAS);
        body.limb(hips, [0.0, 0.56, 0.18], [0.19, 0.06, 0.06], outfit.trousers);
    }
}
