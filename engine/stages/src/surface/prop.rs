//! One thing that stands on the ground.

use bytemuck::{Pod, Zeroable};
use glam::{Vec2, Vec3};
use thalweg_kernels::math::byte;
use thalweg_landforms::Model;

/// A plant, rock or building in a chunk. It is also the instance record that the GPU reads.
#[derive(Debug, Clone, Copy, PartialEq, Pod, Zeroable)]
#[repr(C)]
#[non_exhaustive]
pub struct Prop {
    /// Metres east of the chunk's corner, height, and metres south of the corner.
    pub position: [f32; 3],
    /// The height of the parent level's ground here, towards which the chunk morphs.
    pub parent_height: f32,
    /// The x and z of the way its length runs. The vector's length is its scale.
    pub axis: [f32; 2],
    /// Rise over run along a bridge or fallen wood; for plants, how much wider they stand in for thinned neighbours.
    pub skew: f32,
    /// The sRGB colour of its leaves, stone or roof.
    pub colour: [u8; 3],
    /// The model in the low bits, and above them its [`LodTransition`].
    pub(crate) model: u8,
}

/// What becomes of a prop in the chunk's parent. A renderer can go over to that as the ground morphs. `prop.glsl` does.
#[derive(Clone, Copy)]
pub(crate) enum LodTransition {
    Stays,
    Goes,
    /// It stands in for neighbours that go.
    Grows,
}

const MODEL_BITS: u8 = 6;

impl Prop {
    /// What it is.
    #[inline]
    pub fn model(&self) -> Model {
        Model::ALL[usize::from(self.model % (1 << MODEL_BITS)) % Model::ALL.len()]
    }

    pub(crate) fn fated(self, transition: LodTransition) -> Self {
        Self { model: self.model() as u8 | (transition as u8) << MODEL_BITS, ..self }
    }

    /// `colour` is from [`Colour::linear`](thalweg_config::schema::Colour::linear), which squares an sRGB value. So its square
    /// root is sRGB again, and is what the screen shows.
    pub(crate) fn new(model: Model, position: Vec3, axis: Vec2, colour: Vec3) -> Self {
        let colour = colour.to_array().map(|channel| byte(channel.sqrt()));
        Self {
            position: position.into(),
            parent_height: position.y,
            axis: axis.into(),
            skew: 0.0,
            colour,
            model: model as u8,
        }
    }
}
