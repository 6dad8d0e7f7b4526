//! One thing that moves, and the parts that it is drawn with.

use crate::models::Shape;
use glam::{Mat4, Vec3};
use thalweg_config::named;
use thalweg_config::schema::Colour;

named! {
    /// What a [`Figure`] is. Smoke rises from its position.
    #[non_exhaustive]
    FigureKind {
        Villager = "villager", Sheep = "sheep", Cow = "cow", Deer = "deer", Goat = "goat", Songbird = "songbird",
        Gull = "gull", Eagle = "eagle", Fish = "fish", Smoke = "smoke",
    }
}

/// A person, an animal or a plume of smoke.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Figure {
    /// What it is.
    pub kind: FigureKind,
    /// Of its feet, or of the middle of a bird or a fish.
    pub position: [f64; 3],
    /// The way it faces, clockwise from north.
    pub yaw_deg: f32,
    /// How far it leans to its right.
    pub roll_deg: f32,
    /// How far its front is raised.
    pub pitch_deg: f32,
    /// Where its legs, wings or tail are in their cycle, in radians.
    pub stride: f32,
    /// How hard they work, or how thick smoke is, from 0 to 1.
    pub effort: f32,
    /// How far it bends to the ground to graze or to hoe, from 0 to 1.
    pub stoop: f32,
    /// Picks its clothes or its coat, and its size.
    pub variety: u64,
}

impl Figure {
    /// At rest, and facing north.
    pub fn new(kind: FigureKind, position: impl Into<[f64; 3]>) -> Self {
        let position = position.into();
        Self {
            kind,
            position,
            yaw_deg: 0.0,
            roll_deg: 0.0,
            pitch_deg: 0.0,
            stride: 0.0,
            effort: 0.0,
            stoop: 0.0,
            variety: 0,
        }
    }

    /// From its own frame, in which it looks along -z, to the world's axes.
    pub(super) fn attitude(&self) -> Mat4 {
        Mat4::from_rotation_y(-self.yaw_deg.to_radians())
            * Mat4::from_rotation_x(self.pitch_deg.to_radians())
            * Mat4::from_rotation_z(-self.roll_deg.to_radians())
    }
}

pub struct Part {
    pub shape: Shape,
    /// From the figure's position.
    pub place: Mat4,
    /// In linear light.
    pub colour: Vec3,
}

#[derive(Default)]
pub struct Body(pub Vec<Part>);

impl Body {
    pub fn add(&mut self, shape: Shape, joint: Mat4, at: [f32; 3], half: [f32; 3], colour: Colour) {
        let place = joint * Mat4::from_translation(at.into()) * Mat4::from_scale(half.into());
        self.0.push(Part { shape, place, colour: colour.linear() });
    }

    pub fn limb(&mut self, joint: Mat4, at: [f32; 3], half: [f32; 3], colour: Colour) {
        self.add(Shape::Limb, joint, at, half, colour);
    }
}

/// A hinge at a place on `parent`, swung forward by so many radians.
pub(super) fn joint(parent: Mat4, at: [f32; 3], forward: f32) -> Mat4 {
    parent * Mat4::from_translation(at.into()) * Mat4::from_rotation_x(forward)
}
