//! Defines [`Figure`], one moving thing in the scene, and the parts that a posed figure is drawn with.

use crate::models::{HUT_WALLS_M, RUIN_WALLS_M, Shape};
use glam::{Mat4, Vec3};
use thalweg_config::named;
use thalweg_config::schema::Colour;

named! {
    /// What a [`Figure`] is. Smoke rises from its position. A ripple and an eddy disturb the water there, and the first
    /// 24 in view are drawn.
    #[non_exhaustive]
    FigureKind {
        Villager = "villager", Sheep = "sheep", Cow = "cow", Deer = "deer", Goat = "goat", Songbird = "songbird",
        Gull = "gull", Eagle = "eagle", Fish = "fish", Smoke = "smoke", Hut = "hut", Ruin = "ruin", Cairn = "cairn",
        Tent = "tent", Rock = "rock", Reeds = "reeds", Flax = "flax", Resin = "resin", Flint = "flint",
        Ripple = "ripple", Eddy = "eddy",
    }
}

impl FigureKind {
    /// The solid boxes of a hut, a ruin or a cairn. Each has its centre to the right and to the back, its half width,
    /// its half depth and its height. Other kinds have none.
    pub fn walls_m(self) -> &'static [[f32; 5]] {
        match self {
            Self::Hut => &HUT_WALLS_M,
            Self::Ruin => &RUIN_WALLS_M,
            Self::Cairn => &[[0.0, 0.0, 0.55, 0.55, 1.7]],
            _ => &[],
        }
    }
}

/// A person, an animal, a plume of smoke, or a small thing that a game has put on the land or the water.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Figure {
    /// Which kind of person, animal or smoke the figure is.
    pub kind: FigureKind,
    /// The position of the figure's feet, or of the centre of a bird or a fish.
    pub position: [f64; 3],
    /// The direction that the figure faces, in degrees clockwise from north.
    pub yaw_deg: f32,
    /// How far the figure leans to its right, in degrees.
    pub roll_deg: f32,
    /// How far the figure's front is raised, in degrees.
    pub pitch_deg: f32,
    /// The phase of the animation cycle of the legs, wings or tail, in radians.
    pub stride: f32,
    /// How strongly the legs, wings or tail move, from 0 to 1. For smoke, this is its density, and for
    /// a ripple or an eddy its strength.
    pub effort: f32,
    /// How far the figure bends to the ground to graze or to hoe, from 0 to 1.
    pub stoop: f32,
    /// A seed that picks the figure's clothes or coat, and its size.
    pub variety: u64,
    /// The radius of a rock, a ripple or an eddy.
    pub size_m: f32,
}

impl Figure {
    /// Creates a figure that is at rest and faces north.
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
            size_m: 1.0,
        }
    }

    /// The rotation from the figure's local space, in which it looks along -z, to the world's axes.
    pub(super) fn orientation(&self) -> Mat4 {
        Mat4::from_rotation_y(-self.yaw_deg.to_radians())
            * Mat4::from_rotation_x(self.pitch_deg.to_radians())
            * Mat4::from_rotation_z(-self.roll_deg.to_radians())
    }
}

/// One primitive shape of a posed figure.
pub struct Part {
    pub shape: Shape,
    /// Transforms the shape into world axes, relative to the figure's position.
    pub transform: Mat4,
    /// The part's colour, in linear RGB.
    pub colour: Vec3,
}

/// The list of parts that posing a figure produces.
#[derive(Default)]
pub struct Body(pub Vec<Part>);

impl Body {
    /// Adds a shape that is scaled by `half_size` and centred at `offset` in the space of `joint`.
    pub fn add(&mut self, shape: Shape, joint: Mat4, offset: [f32; 3], half_size: [f32; 3], colour: Colour) {
        let transform = joint * Mat4::from_translation(offset.into()) * Mat4::from_scale(half_size.into());
        self.0.push(Part { shape, transform, colour: colour.linear() });
    }

    pub fn limb(&mut self, joint: Mat4, offset: [f32; 3], half_size: [f32; 3], colour: Colour) {
        self.add(Shape::Limb, joint, offset, half_size, colour);
    }
}

/// The transform of a hinge at `offset` in the space of `parent`, swung forward by `angle` radians.
pub(super) fn joint(parent: Mat4, offset: [f32; 3], angle: f32) -> Mat4 {
    parent * Mat4::from_translation(offset.into()) * Mat4::from_rotation_x(angle)
}
