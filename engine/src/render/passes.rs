//! Draws a frame: shadows, ground, props, sky, water.

use super::camera::Frustum;
use super::light::Light;
use super::pool::GpuChunk;
use super::programs::{self, Program, Programs};
use super::shadows::{FIRST_MOUNTAIN, RADII_M};
use super::{Drawn, Frame, Renderer, set};
use crate::config::Style;
use crate::config::settings::Shadows;
use crate::mesh::{Shape, blocky};
use crate::terrain::grid::ChunkKey;
use crate::{ChunkMesh, Gpu, Part, Result, Slice};
use bytemuck::{Pod, Zeroable};
use glam::{DVec3, Mat4, Vec3, Vec3Swizzles, Vec4};
use glow::HasContext;

const NEAR_M: f32 = 0.08;
/// The view is drawn in two slices, each with half of the depth buffer. One slice from boots to horizon
/// would be out by tens of metres at ten kilometres; this way it is out by a hand's breadth.
const SLICE_M: f32 = 40.0;
/// Textures repeat after this distance, so the camera's position modulo it keeps them still and exact.
const TEXTURE_PERIOD_M: f64 = 4096.0;
const CLOUD_PERIOD_M: f64 = 65_536.0;
/// Waves and wind repeat after this long.
const TIME_PERIOD_S: f64 = 1024.0;
/// How far the tallest prop reaches above or beside its foot.
const PROP_REACH_M: f32 = 32.0;

/// The `Frame` block of `frame.glsl`, which describes each part.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Uniforms {
    shadow_maps: [Mat4; RADII_M.len()],
    rows: [Vec4; 12],
}

/// A drawn chunk, placed relative to the camera.
pub(super) struct Placed<'a> {
    pub shape: &'a Shape,
    pub storage: &'a GpuChunk,
    pub corner: Vec3,
    pub bounds: [Vec3; 2],
    pub distance_m: f32,
    /// The distance at which it has become its parent.
    pub morphed_m: f32,
    skirt_m: f32,
}

impl Placed<'_> {
    pub fn prop_bounds(&self) -> [Vec3; 2] {
        [self.bounds[0] - 0.3 * PROP_REACH_M, self.bounds[1] + Vec3::new(0.3, 1.0, 0.3) * PROP_REACH_M]
    }
}

/// The drawn chunks, nearest first.
fn place<'a>(frame: &Frame<'a>) -> Vec<Placed<'a>> {
    let scene = &frame.streamer.scene;
    let tolerance = frame.streamer.meshing().map_or(1.0, |meshing| meshing.tolerance);
    let place = |key: &ChunkKey| {
        let chunk = scene.resident.get(key)?;
        let corner = (DVec3::new(key.corner().x, 0.0, key.corner().y) - frame.camera.position).as_vec3();
        let [low_m, high_m] = chunk.shape.span_m;
        let size_m = key.size_m() as f32;
        let bounds = [corner + Vec3::Y * low_m, corner + Vec3::new(size_m, high_m, size_m)];
        // A skirt must reach as far as the coarsest neighbour can be out. `drawn` is sorted by level.
        let touches = |other: &&ChunkKey| {
            let span = |own: i32, other: i32, shift: u8| ((own - 1) >> shift..=(own + 1) >> shift).contains(&other);
            span(key.x, other.x, other.level - key.level) && span(key.z, other.z, other.level - key.level)
        };
        let coarsest =
            scene.drawn.iter().rev().take_while(|other| other.level > key.level).find(touches).unwrap_or(key);
        let cells = match chunk.shape.style {
            Style::Blocky => 3.0 * blocky::block_cells(coarsest.level, tolerance) as f32,
            Style::Flat => 6.0 + 3.0 * tolerance,
            _ => 3.0 + 2.5 * tolerance,
        };
        Some(Placed {
            shape: &chunk.shape,
            storage: &chunk.storage,
            corner,
            bounds,
            distance_m: Vec3::ZERO.clamp(bounds[0], bounds[1]).length(),
            morphed_m: if key.level < scene.detail.top_level() {
                2.0 * size_m * scene.detail.split as f32
            } else {
                1e9
            },
            skirt_m: if frame.debugging.no_skirts { 0.0 } else { cells * coarsest.spacing_m() },
        })
    };
    let mut placed: Vec<Placed> = scene.drawn.iter().filter_map(place).collect();
    placed.sort_unstable_by(|a, b| a.distance_m.total_cmp(&b.distance_m));
    placed
}

fn uniforms(frame: &Frame, light: &Light, shadow_maps: [Mat4; RADII_M.len()]) -> Uniforms {
    let Frame { camera, spec, settings, .. } = frame;
    let scene = &frame.streamer.scene;
    let at = camera.position.xz();
    let graphics = &settings.graphics;
    let water_m = scene.drawn_at(at).and_then(|shape| shape.water_m(at));
    let submerged = water_m.is_some_and(|level_m| f64::from(level_m) > camera.position.y);
    let drift = frame.time_s * 14.0 * crate::terrain::math::bearing(spec.climate.wind_deg).as_dvec2();
    let ground = at.rem_euclid([TEXTURE_PERIOD_M; 2].into()).as_vec2();
    let clouds = (at + drift).rem_euclid([CLOUD_PERIOD_M; 2].into()).as_vec2();
    let first_cascade = if graphics.shadows == Shadows::All { 0 } else { FIRST_MOUNTAIN };
    let rows = [
        Vec4::new(ground.x, camera.position.y as f32, ground.y, (frame.time_s % TIME_PERIOD_S) as f32),
        light.to_sun.extend(light.night),
        light.to_light.extend(first_cascade as f32),
        light.colour.extend(1.0 / graphics.shadow_size as f32),
        light.zenith.extend(spec.sky.clouds),
        light.horizon.extend(spec.sky.haze),
        light.glow.extend(scene.detail.distance_m as f32),
        spec.water.shallow.linear().extend(submerged.into()),
        spec.water.deep.linear().extend(frame.debugging.level_colours.into()),
        Vec4::new(clouds.x, clouds.y, scene.focus.altitude_m as f32, frame.debugging.backdrop.into()),
        RADII_M.into(),
        (scene.focus.at - at).as_vec2().extend(0.0).extend(0.0),
    ];
    Uniforms { shadow_maps, rows }
}

#[derive(Clone, Copy, PartialEq)]
enum Surface {
    Ground,
    /// A software renderer pays for every branch of a shader, so ground without water has one of its own.
    DryGround,
    WetGround,
    Water,
}

fn draw_chunks(
    gl: &glow::Context,
    program: &Program,
    to_clip: Mat4,
    chunks: &[Placed],
    surface: Surface,
    drawn: &mut Drawn,
) {
    let frustum = Frustum::new(to_clip);
    program.begin(gl, to_clip);
    for chunk in chunks {
        let layout = chunk.shape.layout;
        let key = chunk.shape.key;
        let (first, count) = match (surface, chunk.shape.merged_water) {
            (Surface::Water, _) => (layout.ground_indices, layout.water_indices),
            (Surface::DryGround, true) | (Surface::WetGround, false) => continue,
            _ => (0, layout.ground_indices),
        };
        let seen = count > 0 && frustum.touches([chunk.bounds[0] - Vec3::Y * chunk.skirt_m, chunk.bounds[1]]);
        let Some(geometry) = chunk.storage.geometry.filter(|_| seen) else { continue };
        set(gl, &program.texel, chunk.storage.texel_size());
        set(gl, &program.chunk, chunk.corner.extend(key.spacing_m()));
        set(gl, &program.shape, [chunk.morphed_m, chunk.skirt_m, key.level.into(), chunk.shape.block_cells as f32]);
        // SAFETY: see the note in `render`.
        unsafe {
            gl.bind_texture(glow::TEXTURE_2D, chunk.storage.texture);
            gl.bind_vertex_array(Some(geometry.vertices));
            gl.draw_elements(glow::TRIANGLES, count as i32, glow::UNSIGNED_SHORT, layout.index_offset(first) as i32);
        }
        drawn.triangles = drawn.triangles + count / 3;
        drawn.calls = drawn.calls + 1;
    }
}

impl Renderer {
    /// Draws off screen. [`Renderer::present`] shows the result.
    pub fn draw(&mut self, frame: &Frame) -> Result<Drawn> {
        let gl = &*self.gl.clone();
        let graphics = &frame.settings.graphics;
        let defines =
            programs::defines(frame.settings, frame.streamer.meshing().map_or(Style::Smooth, |meshing| meshing.style));
        self.programs.take_if(|old| old.defines != defines).into_iter().for_each(|old| old.delete(gl));
        let fresh = self.programs.is_none();
        let programs = self.programs.take().map_or_else(|| Programs::new(gl, defines), Ok)?;
        let chunks = place(frame);
        let light = Light::new(&frame.spec.sky, frame.hour);
        let mut drawn = Drawn::default();
        self.timer.collect(gl);
        // SAFETY: see the note in `render`.
        unsafe {
            [glow::BLEND, glow::SCISSOR_TEST].into_iter().for_each(|switch| gl.disable(switch));
            gl.enable(glow::DEPTH_TEST);
            gl.depth_func(glow::LEQUAL);
            gl.depth_range_f64(0.0, 1.0);
        }
        let shadowed = if graphics.shadows == Shadows::Off {
            Ok(())
        } else {
            self.draw_shadows(frame, &programs, &chunks, &light, &mut drawn)
        };
        let size = Self::scaled(frame.size, frame.settings);
        let ready = shadowed.and_then(|()| self.targets.begin(gl, size, graphics.antialiasing));
        if ready.is_ok() {
            self.set_uniforms(frame, &light);
            // SAFETY: see the note in `render`.
            unsafe { gl.viewport(0, 0, size[0] as i32, size[1] as i32) };
            if fresh {
                self.warm_up(frame, &programs);
            }
            // SAFETY: as above.
            unsafe {
                gl.clear(glow::DEPTH_BUFFER_BIT | if frame.debugging.wireframe { glow::COLOR_BUFFER_BIT } else { 0 })
            };
            self.draw_view(frame, &programs, &chunks, &mut drawn);
        }
        self.programs = Some(programs);
        self.timer.enter(gl, None);
        ready.and_then(|()| self.targets.end(gl)).map(|()| drawn)
    }

    fn set_uniforms(&self, frame: &Frame, light: &Light) {
        let uniforms = uniforms(frame, light, self.shadows.matrices(frame.camera.position));
        // SAFETY: see the note in `render`.
        unsafe {
            self.gl.bind_buffer_base(glow::UNIFORM_BUFFER, 0, Some(self.uniforms));
            self.gl.buffer_data_u8_slice(glow::UNIFORM_BUFFER, bytemuck::bytes_of(&uniforms), glow::STREAM_DRAW);
            for (unit, (texture, kind)) in
                (1..).zip(self.textures.iter().zip([glow::TEXTURE_2D, glow::TEXTURE_2D_ARRAY, glow::TEXTURE_2D_ARRAY]))
            {
                self.gl.active_texture(glow::TEXTURE0 + unit);
                self.gl.bind_texture(kind, Some(*texture));
            }
            self.gl.active_texture(glow::TEXTURE0);
        }
    }

    fn draw_shadows(
        &mut self,
        frame: &Frame,
        programs: &Programs,
        chunks: &[Placed],
        light: &Light,
        drawn: &mut Drawn,
    ) -> Result<()> {
        let gl = &*self.gl.clone();
        let graphics = &frame.settings.graphics;
        let camera = frame.camera.position;
        self.timer.enter(gl, Some("shadows"));
        self.set_uniforms(frame, light);
        let first = if graphics.shadows == Shadows::All { 0 } else { FIRST_MOUNTAIN };
        let due = self.shadows.begin(gl, graphics.shadow_size, first, camera)?;
        let switches = [glow::POLYGON_OFFSET_FILL, glow::DEPTH_CLAMP];
        // SAFETY: see the note in `render`.
        unsafe {
            gl.disable(glow::CULL_FACE);
            switches.into_iter().for_each(|switch| gl.enable(switch));
            gl.polygon_offset(2.0, 2.0);
            for cascade in due {
                let to_clip = self.shadows.target(gl, cascade, camera, light.to_light);
                draw_chunks(gl, &programs.ground_shadow, to_clip, chunks, Surface::Ground, drawn);
                if cascade < FIRST_MOUNTAIN {
                    self.models.draw(gl, frame, &programs.props_shadow, to_clip, chunks, Some(light.to_light), drawn);
                }
            }
            switches.into_iter().for_each(|switch| gl.disable(switch));
        }
        Ok(())
    }

    /// Draws one of everything, so that a driver which compiles on first use does so now and not in flight.
    fn warm_up(&mut self, frame: &Frame, programs: &Programs) {
        for mesh in [false, true].map(ChunkMesh::specimen) {
            let mut storage = self.pool.allocate(&mesh);
            self.pool.write(&mut storage, Slice { part: Part::Geometry, offset: 0, bytes: mesh.geometry() });
            let corner = frame.camera.forward() * 5.0 - Vec3::new(8.0, 0.0, 8.0);
            let bounds = [Vec3::NEG_ONE, Vec3::ONE];
            let chunk = Placed {
                shape: &mesh.shape,
                storage: &storage,
                corner,
                bounds,
                distance_m: -1.0,
                morphed_m: 1e9,
                skirt_m: 0.0,
            };
            self.draw_view(frame, programs, &[chunk], &mut Drawn::default());
            self.pool.free(storage);
        }
    }

    fn draw_view(&mut self, frame: &Frame, programs: &Programs, chunks: &[Placed], drawn: &mut Drawn) {
        let gl = &*self.gl.clone();
        let camera = frame.camera;
        let far_m = 2.0 * frame.streamer.scene.detail.distance_m as f32 + camera.position.y.abs() as f32 + 20_000.0;
        let fov = frame.settings.view.fov_deg.to_radians();
        let aspect = frame.size[0] as f32 / frame.size[1] as f32;
        let to_clip = |near_m: f32, far_m: f32| {
            glam::camera::rh::proj::opengl::perspective(fov, aspect, near_m, far_m) * camera.view()
        };
        let slices = [(to_clip(NEAR_M, SLICE_M * 1.001), 0.0, 0.5), (to_clip(SLICE_M, far_m), 0.5, 1.0)];
        // SAFETY: see the note in `render`. The sky's vertices come from no buffer.
        unsafe {
            gl.polygon_mode(glow::FRONT_AND_BACK, if frame.debugging.wireframe { glow::LINE } else { glow::FILL });
            self.timer.enter(gl, Some("ground"));
            [glow::CULL_FACE, glow::DEPTH_TEST].into_iter().for_each(|switch| gl.enable(switch));
            for (to_clip, from, to) in slices {
                gl.depth_range_f64(from, to);
                draw_chunks(gl, &programs.ground, to_clip, chunks, Surface::DryGround, drawn);
                draw_chunks(gl, &programs.wet_ground, to_clip, chunks, Surface::WetGround, drawn);
            }
            self.timer.enter(gl, Some("props"));
            gl.disable(glow::CULL_FACE);
            for (to_clip, from, to) in slices {
                gl.depth_range_f64(from, to);
                self.models.draw(gl, frame, &programs.props, to_clip, chunks, None, drawn);
            }
            self.timer.enter(gl, Some("sky"));
            gl.polygon_mode(glow::FRONT_AND_BACK, glow::FILL);
            let right = camera.right() * (fov / 2.0).tan() * aspect;
            let up = camera.up() * (fov / 2.0).tan();
            programs.sky.begin(gl, Mat4::from_mat3(glam::Mat3::from_cols(right, up, camera.forward())));
            gl.depth_mask(false);
            gl.bind_vertex_array(Some(self.no_vertices));
            gl.draw_arrays(glow::TRIANGLES, 0, 3);
            self.timer.enter(gl, Some("water"));
            gl.enable(glow::BLEND);
            gl.blend_func(glow::ONE, glow::ONE_MINUS_SRC_ALPHA);
            for (to_clip, from, to) in slices.into_iter().rev() {
                gl.depth_range_f64(from, to);
                draw_chunks(gl, &programs.water, to_clip, chunks, Surface::Water, drawn);
            }
            gl.depth_mask(true);
            [glow::BLEND, glow::DEPTH_TEST].into_iter().for_each(|switch| gl.disable(switch));
            gl.bind_vertex_array(None);
        }
    }
}
