//! Props: the instances of plants, rocks and buildings that stand on the ground.

use bytemuck::{Pod, Zeroable};
use glam::{Vec2, Vec3};
use thalweg_kernels::colour;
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
/// For each halving of the grid's resolution, trees are scaled up by the fraction `THINNED_GROWTH` and widened by
/// `THINNED_WIDENING`. `prop.glsl` has the same constants.
pub(super) const THINNED_GROWTH: f32 = 0.1;
pub(super) const THINNED_WIDENING: f32 = 0.35;

impl Prop {
    /// The prop's model.
    #[inline]
    pub fn model(&self) -> Model {
        Model::ALL[usize::from(self.model % (1 << MODEL_BITS)) % Model::ALL.len()]
    }

    /// Which of its model's two variants the prop is: 0 or 1.
    #[inline]
    pub fn variant(&self) -> usize {
        usize::from(self.axis[1] < 0.0)
    }

    /// The prop's colour in linear light, by which the tinted parts of its model are multiplied.
    #[inline]
    pub fn tint(&self) -> [f32; 3] {
        self.colour.map(colour::srgb_byte_to_linear)
    }

    /// The columns of the transform from the model's space to the chunk's: the model's x, y and z axes, and its
    /// position. The axes are at right angles, so that an engine can split the transform into a rotation and a scale.
    #[inline]
    pub fn transform(&self) -> [[f32; 3]; 4] {
        let along = Vec3::new(self.axis[0], 0.0, self.axis[1]);
        let across = along.cross(Vec3::Y);
        let up = Vec3::Y * along.length();
        let axes = if self.model().is_building() || self.model() == Model::Deadwood {
            [along + up * self.skew, (up - along * self.skew) / (1.0 + self.skew * self.skew).sqrt(), across]
        } else {
            [along * (1.0 + self.skew), up, across * (1.0 + self.skew)]
        };
        [axes[0].into(), axes[1].into(), axes[2].into(), self.position]
    }

    /// The factors on the prop's width and on its height in the parent chunk, which has fewer and larger trees. Both
    /// are 0 if the parent lacks the prop. Blend towards them as the ground morphs, so that no prop pops.
    #[inline]
    pub fn parent_scale(&self) -> [f32; 2] {
        match self.model >> MODEL_BITS {
            transition if transition == LodTransition::Goes as u8 => [0.0; 2],
            transition if transition == LodTransition::Grows as u8 => {
                let growth = 1.0 + THINNED_GROWTH / (1.0 + THINNED_GROWTH * self.skew / THINNED_WIDENING);
                [growth * (1.0 + THINNED_WIDENING / (1.0 + self.skew)), growth]
            }
            _ => [1.0; 2],
        }
    }

    pub(crate) fn with_transition(self, transition: LodTransition) -> Self {
        Self { model: self.model() as u8 | (transition as u8) << MODEL_BITS, ..self }
    }

    /// Creates a prop. `colour` comes from [`Colour::linear`](thalweg_config::schema::Colour::linear), which squares an
    /// sRGB value. The square root that is stored is therefore sRGB again, and is what the screen shows.
    pub(crate) fn new(model: Model, position: Vec3, axis: Vec2, colour: Vec3) -> Self {
        let colour = colour::to_bytes(colour);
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
