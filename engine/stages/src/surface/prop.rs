//! Props: the instances of plants, rocks and buildings that stand on the ground.

use bytemuck::{Pod, Zeroable};
use glam::{Vec2, Vec3};
use thalweg_kernels::math::byte;
use thalweg_landforms::Model;

/// A plant, rock or building in a chunk. It is also the instance record that the GPU reads.
#[derive(Debug, Clone, Copy, PartialEq, Pod, Zeroable)]
#[repr(C)]
#[non_exhaustive]
pub struct Prop {
    /// The position in metres: east of the chunk's north-west corner, the height, and south of that corner.
    pub position: [f32; 3],
    /// The height of the parent level's ground here, towards which the chunk morphs.
    pub parent_height: f32,
    /// The x and z of the direction of the prop's long axis. The vector's length is the prop's scale.
    pub axis: [f32; 2],
    /// For a bridge or fallen wood, the slope along its axis, as rise over run. For a plant, the fraction by which it
    /// is widened to stand in for the neighbours that were thinned out.
    pub skew: f32,
    /// The sRGB colour of the prop's leaves, stone or roof.
    pub colour: [u8; 3],
    /// The model in the low `MODEL_BITS` bits, and the prop's [`LodTransition`] in the bits above them.
    pub(crate) model: u8,
}

/// What happens to a prop on the next coarser LOD level. A renderer can blend towards that state as the ground morphs,
/// and `prop.glsl` does so.
#[derive(Clone, Copy)]
pub(crate) enum LodTransition {
    /// The parent chunk has the same prop.
    Stays,
    /// The parent chunk does not have the prop.
    Goes,
    /// The parent chunk has the prop at a larger size, to stand in for the neighbours that were thinned out.
    Grows,
}

const MODEL_BITS: u8 = 6;

impl Prop {
    /// The prop's model.
    #[inline]
    pub fn model(&self) -> Model {
        Model::ALL[usize::from(self.model % (1 << MODEL_BITS)) % Model::ALL.len()]
    }

    pub(crate) fn with_transition(self, transition: LodTransition) -> Self {
        Self { model: self.model() as u8 | (transition as u8) << MODEL_BITS, ..self }
    }

    /// Creates a prop. `colour` comes from [`Colour::linear`](thalweg_config::schema::Colour::linear), which squares an
    /// sRGB value. The square root that is stored is therefore sRGB again, and is what the screen shows.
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
