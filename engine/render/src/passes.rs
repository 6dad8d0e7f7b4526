//! Draws a frame: shadows, ground, props, sky, water.

use crate::frame::{Drawn, Frame};
use crate::ground::{self, Surface};
use crate::light::Light;
use crate::placed::{NEVER_M, Placed, Scene};
use crate::programs::{self, Programs};
use crate::renderer::{Renderer, check_size};
use crate::shadows::{self, FIRST_MOUNTAIN};
use crate::uniforms::FrameUniforms;
use glam::{Mat4, Vec3};
use glow::HasContext;
use thalweg_config::settings::Shadows;
use thalweg_error::Result;
use thalweg_stages::mesh::stand_ins;
use thalweg_stages::upload::{self, Gpu, Transfer};
use thalweg_streaming::Streamer;

const NEAR_M: f32 = 0.08;
/// The view is drawn in two slices, each with half of the depth buffer. One slice from boots to horizon
/// would be out by tens of metres at ten kilometres; this way it is out by a hand's breadth.
const SLICE_M: f32 = 40.0;
/// More than any mountain's height, beyond the farthest chunk.
const FAR_MARGIN_M: f32 = 20_000.0;

impl Renderer {
    /// Draws off screen, with the streamer's settings. [`Renderer::present`] shows the result.
    pub fn draw(&mut self, streamer: &Streamer<Self>, frame: &Frame) -> Result<Drawn> {
        check_size(frame.size)?;
        let gl = &*self.gl.functions.clone();
        let scene = &Scene::new(streamer, frame);
        let graphics = &scene.settings.graphics;
        let defines = programs::defines(scene.settings, scene.view.style);
        if let Some(outdated) = self.programs.take_if(|old| old.defines != defines) {
            outdated.delete(gl);
        }
        let fresh = self.programs.is_none();
        let programs = self.programs.take().map_or_else(|| Programs::new(gl, defines), Ok)?;
        let light = Light::new(&scene.spec.sky, frame.hour);
        let mut drawn = Drawn::default();
        self.timer.collect(gl);
        // SAFETY: see the note in `lib.rs`.
        unsafe {
            [glow::BLEND, glow::SCISSOR_TEST].into_iter().for_each(|switch| gl.disable(switch));
            gl.enable(glow::DEPTH_TEST);
            gl.depth_func(glow::LEQUAL);
            gl.depth_range_f64(0.0, 1.0);
        }
        let shadowed = if graphics.shadows == Shadows::Off {
            Ok(())
        } else {
            self.draw_shadows(scene, &programs, &light, &mut drawn)
        };
        let size = self.drawn_size(frame.size, scene.settings);
        let ready = shadowed.and_then(|()| self.targets.begin(gl, size, graphics.antialiasing));
        if ready.is_ok() {
            self.set_uniforms(scene, &light);
            // SAFETY: see the note in `lib.rs`.
            unsafe { gl.viewport(0, 0, size[0] as i32, size[1] as i32) };
            if fresh {
                self.warm_up(scene, &programs, &mut drawn);
            }
            // SAFETY: as above.
            unsafe {
                gl.clear(glow::DEPTH_BUFFER_BIT | if frame.debugging.wireframe { glow::COLOR_BUFFER_BIT } else { 0 })
            };
            self.draw_view(scene, &programs, &scene.chunks, &mut drawn);
        }
        self.programs = Some(programs);
        self.timer.enter(gl, None);
        ready.and_then(|()| self.targets.end(gl)).map(|()| drawn)
    }

    fn set_uniforms(&self, scene: &Scene, light: &Light) {
        let uniforms = FrameUniforms::new(scene, light, self.shadows.matrices(scene.frame.camera.at()));
        // SAFETY: see the note in `lib.rs`.
        unsafe {
            self.gl.functions.bind_buffer_base(glow::UNIFORM_BUFFER, 0, Some(self.uniforms));
            self.gl.functions.buffer_data_u8_slice(
                glow::UNIFORM_BUFFER,
                bytemuck::bytes_of(&uniforms),
                glow::STREAM_DRAW,
            );
            for (unit, (texture, kind)) in
                (1..).zip(self.textures.iter().zip([glow::TEXTURE_2D, glow::TEXTURE_2D_ARRAY, glow::TEXTURE_2D_ARRAY]))
            {
                self.gl.functions.active_texture(glow::TEXTURE0 + unit);
                self.gl.functions.bind_texture(kind, Some(*texture));
            }
            self.gl.functions.active_texture(glow::TEXTURE0);
        }
    }

    fn draw_shadows(&mut self, scene: &Scene, programs: &Programs, light: &Light, drawn: &mut Drawn) -> Result<()> {
        let gl = &*self.gl.functions.clone();
        let graphics = &scene.settings.graphics;
        let camera = scene.frame.camera.at();
        let chunks = &scene.chunks;
        self.timer.enter(gl, Some("shadows"));
        self.set_uniforms(scene, light);
        let first = shadows::first_cascade(graphics.shadows);
        let due = self.shadows.begin(gl, graphics.shadow_size, first, camera)?;
        let switches = [glow::POLYGON_OFFSET_FILL, glow::DEPTH_CLAMP];
        // SAFETY: see the note in `lib.rs`.
        unsafe {
            gl.disable(glow::CULL_FACE);
            switches.into_iter().for_each(|switch| gl.enable(switch));
            gl.polygon_offset(2.0, 2.0);
            for cascade in due {
                let to_clip = self.shadows.target(gl, cascade, camera, light.to_light);
                ground::draw(gl, &programs.ground_shadow, to_clip, chunks, Surface::Ground, drawn);
                if cascade < FIRST_MOUNTAIN {
                    self.models.draw(gl, scene, &programs.props_shadow, to_clip, chunks, Some(light.to_light), drawn);
                }
            }
            switches.into_iter().for_each(|switch| gl.disable(switch));
        }
        Ok(())
    }

    /// Draws one of everything, so that a driver which compiles on first use does so now and not in flight.
    fn warm_up(&mut self, scene: &Scene, programs: &Programs, drawn: &mut Drawn) {
        for mesh in [false, true].map(stand_ins::specimen) {
            let key = mesh.key();
            let mut transfer = Transfer::new(mesh);
            // The first slice is all of the geometry, and the texels may stay as they are.
            upload::run(upload::Inputs { transfer: &mut transfer, gpu: &mut self.pool, room_bytes: usize::MAX });
            let Some(storage) = transfer.storage else { continue };
            let chunk = Placed {
                key,
                storage: &storage,
                corner: Vec3::from(scene.frame.camera.forward()) * 5.0 - Vec3::new(8.0, 0.0, 8.0),
                bounds: [Vec3::NEG_ONE, Vec3::ONE],
                distance_m: -1.0,
                morphed_m: NEVER_M,
                skirt_m: 0.0,
            };
            self.draw_view(scene, programs, &[chunk], drawn);
            self.pool.free(storage);
        }
    }

    fn draw_view(&mut self, scene: &Scene, programs: &Programs, chunks: &[Placed], drawn: &mut Drawn) {
        let frame = scene.frame;
        let gl = &*self.gl.functions.clone();
        let camera = frame.camera;
        let far_m = 2.0 * scene.view.distance_m as f32 + camera.at().y.abs() as f32 + FAR_MARGIN_M;
        let fov = scene.settings.view.fov_deg.to_radians();
        let aspect = frame.size[0] as f32 / frame.size[1] as f32;
        let to_clip = |near_m: f32, far_m: f32| {
            glam::camera::rh::proj::opengl::perspective(fov, aspect, near_m, far_m) * camera.view()
        };
        let slices = [(to_clip(NEAR_M, SLICE_M * 1.001), 0.0, 0.5), (to_clip(SLICE_M, far_m), 0.5, 1.0)];
        // SAFETY: see the note in `lib.rs`. The sky's vertices come from no buffer.
        unsafe {
            gl.polygon_mode(glow::FRONT_AND_BACK, if frame.debugging.wireframe { glow::LINE } else { glow::FILL });
            self.timer.enter(gl, Some("ground"));
            [glow::CULL_FACE, glow::DEPTH_TEST].into_iter().for_each(|switch| gl.enable(switch));
            for (to_clip, from, to) in slices {
                gl.depth_range_f64(from, to);
                ground::draw(gl, &programs.ground, to_clip, chunks, Surface::DryGround, drawn);
                ground::draw(gl, &programs.wet_ground, to_clip, chunks, Surface::WetGround, drawn);
            }
            self.timer.enter(gl, Some("props"));
            gl.disable(glow::CULL_FACE);
            for (to_clip, from, to) in slices {
                gl.depth_range_f64(from, to);
                self.models.draw(gl, scene, &programs.props, to_clip, chunks, None, drawn);
            }
            self.timer.enter(gl, Some("sky"));
            gl.polygon_mode(glow::FRONT_AND_BACK, glow::FILL);
            let right = Vec3::from(camera.right()) * (fov / 2.0).tan() * aspect;
            let up = Vec3::from(camera.up()) * (fov / 2.0).tan();
            programs.sky.begin(gl, Mat4::from_mat3(glam::Mat3::from_cols(right, up, camera.forward().into())));
            gl.depth_mask(false);
            gl.bind_vertex_array(Some(self.no_vertices));
            gl.draw_arrays(glow::TRIANGLES, 0, 3);
            drawn.count(3);
            self.timer.enter(gl, Some("water"));
            gl.enable(glow::BLEND);
            gl.blend_func(glow::ONE, glow::ONE_MINUS_SRC_ALPHA);
            for (to_clip, from, to) in slices.into_iter().rev() {
                gl.depth_range_f64(from, to);
                ground::draw(gl, &programs.water, to_clip, chunks, Surface::Water, drawn);
            }
            gl.depth_mask(true);
            [glow::BLEND, glow::DEPTH_TEST].into_iter().for_each(|switch| gl.disable(switch));
            gl.bind_vertex_array(None);
        }
    }
}
