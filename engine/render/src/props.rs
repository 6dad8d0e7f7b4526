//! Draws plants, rocks and buildings instanced, straight from each chunk's buffer, and the character.

use crate::calls::failed;
use crate::camera::Frustum;
use crate::frame::Drawn;
use crate::models::{self, Builder, Corner, Finish, character};
use crate::placed::{NEVER_M, Placed, Scene};
use crate::programs::Program;
use crate::uniforms::DrawUniforms;
use glam::{DVec3, Mat4, Vec3};
use glow::HasContext;
use std::mem::offset_of;
use std::ops::Range;
use thalweg_config::Style;
use thalweg_error::Result;
use thalweg_landforms::Model;
use thalweg_stages::ground::prop::Prop;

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
        // SAFETY: see the note in `lib.rs`.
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
        scene: &Scene,
        program: &Program,
        to_clip: Mat4,
        chunks: &[Placed],
        to_light: Option<Vec3>,
        drawn: &mut Drawn,
    ) {
        let frustum = Frustum::new(to_clip);
        let frame = scene.frame;
        let graphics = &scene.settings.graphics;
        let facing = to_light.unwrap_or(-Vec3::from(frame.camera.forward()));
        program.begin(gl, to_clip);
        program.set_part(gl, Mat4::IDENTITY);
        // SAFETY: see the note in `lib.rs`.
        unsafe {
            gl.bind_vertex_array(Some(self.vertices));

            INSTANCE_ATTRIBUTES.for_each(|attribute| gl.enable_vertex_attrib_array(attribute));
        }
        for chunk in chunks
            .iter()
            .filter(|chunk| chunk.storage.layout.props[Model::ALL.len()] > 0 && frustum.touches(chunk.prop_bounds()))
        {
            let layout = &chunk.storage.layout;
            let stride = size_of::<Prop>() as i32;
            let finish = match chunk.distance_m / graphics.model_distance_m.max(0.01) {
                far if far > PLAIN_REACH * if chunk.storage.style == Style::Blocky { 2.0 } else { 1.0 } => {
                    Finish::StandIn
                }
                _ if chunk.storage.style == Style::Blocky => Finish::Blocks,
                near if near < 1.0 && chunk.storage.style == Style::Smooth => Finish::Full,
                _ => Finish::Plain,
            };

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
                let uniforms = DrawUniforms {
                    gone_m: gone_m.min(NEVER_M),
                    is_building: model.is_building().into(),
                    is_blocks: (finish == Finish::Blocks).into(),
                    facing,
                    is_flat: (finish == Finish::StandIn && !model.is_building()).into(),
                    ..DrawUniforms::of(chunk)
                };
                program.set(gl, &uniforms);
                let at = |field: usize| (layout.prop_offset(bounds[0]) + field) as i32;
                // SAFETY: see the note in `lib.rs`.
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
                drawn.count(count * range.len());
            }
        }
        // SAFETY: see the note in `lib.rs`.
        INSTANCE_ATTRIBUTES.for_each(|attribute| unsafe { gl.disable_vertex_attrib_array(attribute) });
        if let Some(pose) = frame.character.filter(|pose| to_light.is_some() || !pose.shadow_only) {
            self.draw_character(gl, program, &pose, (DVec3::from(pose.feet) - frame.camera.at()).as_vec3(), drawn);
        }
    }

    fn draw_character(
        &self,
        gl: &glow::Context,
        program: &Program,
        pose: &character::Pose,
        feet: Vec3,
        drawn: &mut Drawn,
    ) {
        // Like a building, it never shrinks away.
        let uniforms = DrawUniforms { corner: feet, morphed_m: NEVER_M, is_building: 1.0, ..DrawUniforms::default() };
        program.set(gl, &uniforms);
        for (part, colour) in character::parts(pose) {
            program.set_part(gl, part);
            // SAFETY: see the note in `lib.rs`.
            unsafe {
                gl.vertex_attrib_4_f32(3, 0.0, 0.0, 0.0, 0.0);
                gl.vertex_attrib_3_f32(4, 1.0, 0.0, 0.0);
                gl.vertex_attrib_4_f32_slice(5, colour.linear().powf(0.5).extend(1.0).as_ref());

                gl.draw_elements(
                    glow::TRIANGLES,
                    self.limb.len() as i32,
                    glow::UNSIGNED_INT,
                    4 * self.limb.start as i32,
                );
            }
            drawn.count(self.limb.len());
        }
    }
}
