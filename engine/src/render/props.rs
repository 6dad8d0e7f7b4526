//! Draws plants, rocks and buildings instanced, straight from each chunk's buffer, and the character.

use super::camera::Frustum;
use super::models::{self, Builder, Corner, Finish, character};
use super::passes::Placed;
use super::programs::Program;
use super::{Drawn, Frame, failed, set};
use crate::config::Style;
use crate::{Model, Prop, Result};
use glam::{Mat4, Vec3, Vec4};
use glow::HasContext;
use std::mem::offset_of;
use std::ops::Range;

/// Plain models are used out to this many times `graphics.model_distance_m`; beyond that, stand-ins.
const PLAIN_REACH: f32 = 3.5;
/// Ground cover has shrunk away at this distance, which the finest level always reaches.
const COVER_M: f32 = 46.0;
const INSTANCE_ATTRIBUTES: Range<u32> = 3..6;

pub(super) struct Models {
    vertices: glow::VertexArray,
    /// Index ranges by model and finish.
    ranges: Vec<[Range<usize>; Finish::ALL.len()]>,
    limb: Range<usize>,
}

impl Models {
    pub fn new(gl: &glow::Context) -> Result<Self> {
        let mut builder = Builder::default();
        let ranges = Model::ALL
            .iter()
            .map(|model| Finish::ALL.map(|finish| builder.record(|builder| models::build(builder, *model, finish))))
            .collect();
        let limb = builder.record(character::limb);
        let stride = size_of::<Corner>() as i32;
        // SAFETY: see the note in `render`.
        unsafe {
            let vertices = gl.create_vertex_array().map_err(failed)?;
            gl.bind_vertex_array(Some(vertices));
            for (kind, bytes) in [
                (glow::ARRAY_BUFFER, bytemuck::cast_slice(&builder.corners)),
                (glow::ELEMENT_ARRAY_BUFFER, bytemuck::cast_slice(&builder.indices)),
            ] {
                gl.bind_buffer(kind, Some(gl.create_buffer().map_err(failed)?));
                gl.buffer_data_u8_slice(kind, bytes, glow::STATIC_DRAW);
            }
            for attribute in 0..3 {
                gl.vertex_attrib_pointer_f32(attribute, 4, glow::FLOAT, false, stride, 16 * attribute as i32);
                gl.enable_vertex_attrib_array(attribute);
            }
            INSTANCE_ATTRIBUTES.for_each(|attribute| gl.vertex_attrib_divisor(attribute, 1));
            gl.bind_vertex_array(None);
            Ok(Self { vertices, ranges, limb })
        }
    }

    /// `to_light` is given when drawing a shadow map.
    #[expect(clippy::too_many_arguments, reason = "the same as for drawing chunks, and the light")]
    pub fn draw(
        &self,
        gl: &glow::Context,
        frame: &Frame,
        program: &Program,
        to_clip: Mat4,
        chunks: &[Placed],
        to_light: Option<Vec3>,
        drawn: &mut Drawn,
    ) {
        let frustum = Frustum::new(to_clip);
        let graphics = &frame.settings.graphics;
        let facing = to_light.unwrap_or(-frame.camera.forward());
        program.begin(gl, to_clip);
        // SAFETY: see the note in `render`.
        unsafe {
            gl.bind_vertex_array(Some(self.vertices));
            gl.uniform_matrix_4_f32_slice(program.part.as_ref(), false, Mat4::IDENTITY.as_ref());
            INSTANCE_ATTRIBUTES.for_each(|attribute| gl.enable_vertex_attrib_array(attribute));
        }
        for chunk in chunks
            .iter()
            .filter(|chunk| chunk.shape.layout.props[Model::ALL.len()] > 0 && frustum.touches(chunk.prop_bounds()))
        {
            let layout = chunk.shape.layout;
            let stride = size_of::<Prop>() as i32;
            let finish = match chunk.distance_m / graphics.model_distance_m.max(0.01) {
                far if far > PLAIN_REACH * if chunk.shape.style == Style::Blocky { 2.0 } else { 1.0 } => {
                    Finish::StandIn
                }
                _ if chunk.shape.style == Style::Blocky => Finish::Blocks,
                near if near < 1.0 && chunk.shape.style == Style::Smooth => Finish::Full,
                _ => Finish::Plain,
            };
            set(gl, &program.chunk, chunk.corner.extend(chunk.shape.key.spacing_m()));
            for (model, bounds) in Model::ALL.iter().zip(layout.props.windows(2)) {
                let range = &self.ranges[*model as usize][finish as usize];
                let count = bounds[1] - bounds[0];
                let gone_m = match model {
                    Model::Grass | Model::Flower | Model::Reed if to_light.is_some() => 0.0,
                    Model::Grass | Model::Flower | Model::Reed => COVER_M.min(chunk.morphed_m * 0.95),
                    model if model.is_building() => f32::MAX,
                    _ => graphics.plant_distance_m,
                };
                let Some(geometry) =
                    chunk.storage.geometry.filter(|_| count > 0 && !range.is_empty() && chunk.distance_m < gone_m)
                else {
                    continue;
                };
                let flat = finish == Finish::StandIn && !model.is_building();
                set(
                    gl,
                    &program.shape,
                    [chunk.morphed_m, gone_m.min(1e9), model.is_building().into(), (finish == Finish::Blocks).into()],
                );
                set(gl, &program.facing, facing.extend(flat.into()));
                let at = |field: usize| (layout.prop_offset(bounds[0]) + field) as i32;
                // SAFETY: see the note in `render`.
                unsafe {
                    gl.bind_buffer(glow::ARRAY_BUFFER, Some(geometry.buffer));
                    gl.vertex_attrib_pointer_f32(3, 4, glow::FLOAT, false, stride, at(offset_of!(Prop, position)));
                    gl.vertex_attrib_pointer_f32(4, 3, glow::FLOAT, false, stride, at(offset_of!(Prop, axis)));
                    gl.vertex_attrib_pointer_f32(5, 4, glow::UNSIGNED_BYTE, true, stride, at(offset_of!(Prop, colour)));
                    gl.draw_elements_instanced(
                        glow::TRIANGLES,
                        range.len() as i32,
                        glow::UNSIGNED_INT,
                        4 * range.start as i32,
                        count as i32,
                    );
                }
                drawn.triangles = drawn.triangles + count * range.len() / 3;
                drawn.calls = drawn.calls + 1;
            }
        }
        // SAFETY: see the note in `render`.
        INSTANCE_ATTRIBUTES.for_each(|attribute| unsafe { gl.disable_vertex_attrib_array(attribute) });
        if let Some(pose) = frame.character.filter(|pose| to_light.is_some() || !pose.shadow_only) {
            self.draw_character(gl, program, &pose, (pose.feet - frame.camera.position).as_vec3());
        }
    }

    fn draw_character(&self, gl: &glow::Context, program: &Program, pose: &character::Pose, feet: Vec3) {
        set(gl, &program.chunk, feet.extend(1.0));
        set(gl, &program.shape, [1e9, 1e9, 1.0, 0.0]);
        set(gl, &program.facing, Vec4::Z);
        for (part, colour) in character::parts(pose) {
            // SAFETY: see the note in `render`.
            unsafe {
                gl.vertex_attrib_4_f32(3, 0.0, 0.0, 0.0, 0.0);
                gl.vertex_attrib_3_f32(4, 1.0, 0.0, 0.0);
                gl.vertex_attrib_4_f32_slice(5, colour.linear().powf(0.5).extend(1.0).as_ref());
                gl.uniform_matrix_4_f32_slice(program.part.as_ref(), false, part.as_ref());
                gl.draw_elements(
                    glow::TRIANGLES,
                    self.limb.len() as i32,
                    glow::UNSIGNED_INT,
                    4 * self.limb.start as i32,
                );
            }
        }
    }
}
