//! One frame from start to end: gets the shaders ready, sets the stage, and runs the passes.

use crate::air::Light;
use crate::frame::{Drawn, Frame};
use crate::lens::Projection;
use crate::terrain::GroundCalls;

use crate::painter::Painter;
use crate::passes::Passes;
use crate::placed::{Placed, Scene};
use crate::precipitation;
use crate::programs::{Effects, Kind, Look, Step, Surface, Variant};
use crate::renderer::{Renderer, check_size};
use crate::shadows::{self, Job};
use crate::uniforms::FrameUniforms;
use glam::Mat4;
use glow::HasContext;
use std::time::{Duration, Instant};
use thalweg_config::settings::Shadows;
use thalweg_error::Result;
use thalweg_kernels::grid::ChunkKey;
use thalweg_profiling::Zone;
use thalweg_stages::mesh::{MeshOptions, SIDE, placeholders};
use thalweg_stages::upload::{self, Gpu, Transfer};
use thalweg_streaming::{Streamer, shown_coarsely};

/// A frame begins no further step of compiling after this long.
const COMPILING_PER_FRAME: Duration = Duration::from_millis(1);
/// Enough geometry for a triangle or a prop.
const SPECIMEN_WORDS: usize = 16;

/// For the shadow maps: depths are pushed back by this many slopes and steps.
const DEPTH_BIAS: f32 = 2.0;

impl Renderer {
    /// Draws off screen, with the streamer's settings. [`Renderer::present`] shows the result.
    ///
    /// The first call compiles the shaders, so make it while loading. What a later change of settings still needs is
    /// done a little in each frame, with the old shaders in use meanwhile. Mountains' shadows follow some frames late.
    pub fn draw(&mut self, streamer: &Streamer<Self>, frame: &Frame) -> Result<Drawn> {
        let is_first = self.shader_cache.in_use().is_none();
        self.draw_within(streamer, frame, if is_first { Duration::MAX } else { COMPILING_PER_FRAME })
    }

    /// Like [`Renderer::draw`], but with nothing left over from earlier frames, however long that takes. It is for
    /// screenshots.
    pub fn draw_still(&mut self, streamer: &Streamer<Self>, frame: &Frame) -> Result<Drawn> {
        self.shadows.forget();
        self.air.forget();
        self.draw_within(streamer, frame, Duration::MAX)
    }

    fn draw_within(&mut self, streamer: &Streamer<Self>, frame: &Frame, compiling: Duration) -> Result<Drawn> {
        check_size(frame.size)?;
        let gl = &*self.gl.functions.clone();
        let scene = &Scene::new(streamer, frame);
        let light = &self.air.follow(gl, &scene.spec.sky, frame);
        let mut drawn = Drawn { gpu_time: self.stopwatch.collect(gl), ..Drawn::default() };
        self.timer.collect(gl);
        if frame.is_timed {
            self.stopwatch.start(gl);
        }
        take_state(gl);
        self.textures.bind(gl);
        self.figures.pose(gl, frame, self.drawn_size(frame.size, scene.settings)[1], scene.settings.view.fov_deg);
        let outcome = (self.props.prepare(gl, &mut drawn))
            .and_then(|()| self.shadows.prepare(gl, &scene.settings.graphics))
            .and_then(|()| self.compile(scene, light, compiling, &mut drawn))
            .and_then(|()| self.run_passes(streamer, scene, light, &mut drawn));
        give_back_state(gl);
        self.timer.enter(gl, None);
        let outcome = outcome.and_then(|()| self.targets.end(gl));
        self.stopwatch.stop(gl);
        outcome.map(|()| drawn)
    }

    fn compile(&mut self, scene: &Scene, light: &Light, allowed: Duration, drawn: &mut Drawn) -> Result<()> {
        let gl = &*self.gl.functions.clone();
        let fixed_effects = self.is_software.then(|| Effects::of(scene.settings, scene.frame.debugging.level_colours));
        let samples = scene.settings.graphics.antialiasing;
        let is_loading = self.shader_cache.in_use().is_none();
        let ahead = Surface::ALL.into_iter().filter(|_| is_loading && fixed_effects.is_none());
        let started = Instant::now();
        for surface in ahead.chain([Surface::of(scene.settings, scene.view.style)]) {
            self.shader_cache.order(gl, Look { variant: Variant { surface, fixed_effects }, samples })?;
            while self.shader_cache.coming().is_some() && started.elapsed() < allowed {
                let _zone = thalweg_profiling::zone(Zone::Compile);
                if let Step::Warm(kind) = self.shader_cache.step(gl)? {
                    self.warm(scene, light, kind, drawn)?;
                }
            }
        }
        Ok(())
    }

    /// Draws a triangle with no area, in just the state that a program of the coming set will be used in.
    fn warm(&mut self, scene: &Scene, light: &Light, kind: Kind, drawn: &mut Drawn) -> Result<()> {
        let gl = &*self.gl.functions.clone();
        let Some(programs) = self.shader_cache.coming() else { return Ok(()) };
        let look = programs.look();

        if self.shader_cache.in_use().is_none() {
            self.canvases.prepare(gl, [1; 2], false, false);
        }
        if kind.is_shadow() {
            self.shadows.bind_layer(gl, 0);
        } else if kind == Kind::CloudTracing {
            self.canvases.begin_clouds(gl);
        } else {
            self.targets.begin_scratch(gl, look.samples)?;
        }

        // With the texels of the chunks to come, so that it opens no page that they would not.
        let layers = MeshOptions::new(scene.settings, scene.view.style, scene.frame.size[1]).layers();
        let mut transfer =
            Transfer::new(placeholders::blank(ChunkKey::new(0, 0, 0), SPECIMEN_WORDS, layers * SIDE, 0.0));
        // The first slice is all of the geometry, and the texels may stay as they are.
        upload::run(upload::Inputs { transfer: &mut transfer, gpu: &mut self.storage, room_bytes: usize::MAX });
        let Some(specimen) = transfer.storage else { return Ok(()) };
        if let Some(address) = specimen.address {
            self.storage.note_drawing();
            self.blocks.set_frame(
                gl,
                &FrameUniforms::new(scene, light, look.samples),
                &self.shadows,
                &Projection::new(scene),
                scene.frame.camera.at(),
            );
            self.blocks.set_chunks(gl, self.storage.geometry.numbers(), std::iter::empty());
            let Self { multi_draw, ref storage, ref blocks, no_vertices, .. } = *self;
            let painter = &mut Painter { gl, multi_draw, storage, blocks, programs, no_vertices, drawn };
            match kind {
                Kind::Sky | Kind::CloudTracing | Kind::CloudLayer => painter.cover(kind, Mat4::IDENTITY),
                Kind::DryGround | Kind::WetGround | Kind::Water | Kind::GroundShadow => {
                    GroundCalls::specimen(kind, address).draw(painter, kind, Mat4::IDENTITY);
                }
                Kind::Precipitation => precipitation::warm(painter),
                _ => self.props.warm(painter, scene, kind, address),
            }
        }
        self.storage.free(specimen);
        Ok(())
    }

    fn run_passes(&mut self, streamer: &Streamer<Self>, scene: &Scene, light: &Light, drawn: &mut Drawn) -> Result<()> {
        let gl = &*self.gl.functions.clone();
        let frame = scene.frame;
        let graphics = &scene.settings.graphics;
        let size = self.drawn_size(frame.size, scene.settings);
        let Some(programs) = self.shader_cache.in_use() else { return Ok(()) };
        let look = programs.look();

        let effects = look.variant.effects(Effects::of(scene.settings, frame.debugging.level_colours));
        let lens = &Projection::new(scene);
        self.canvases.prepare(
            gl,
            size,
            effects.has_deep_clouds(),
            effects.has_deep_clouds() || effects.has_reflections(),
        );

        let shadows = if effects.has_shadows() { graphics.shadows } else { Shadows::Off };
        let jobs = self.shadows.plan(
            shadows::first_cascade(shadows),
            frame.camera.at(),
            light.to_light,
            scene.view.distance_m as f32,
        );
        let coarse_ground = |job: &Job| {
            let placed = |shown| Placed::new(frame, shown);
            (job.level > 0).then(|| shown_coarsely(streamer, job.level).filter_map(placed).collect::<Vec<Placed>>())
        };
        let coarse_grounds: Vec<Option<Vec<Placed>>> = jobs.iter().map(coarse_ground).collect();
        let all_chunks = coarse_grounds.iter().flatten().flatten().chain(&scene.chunks);
        self.blocks.set_chunks(gl, self.storage.geometry.numbers(), all_chunks);
        self.blocks.set_frame(
            gl,
            &FrameUniforms::new(scene, light, look.samples),
            &self.shadows,
            lens,
            scene.frame.camera.at(),
        );
        self.storage.note_drawing();

        let Self {
            multi_draw,
            ref storage,
            ref blocks,
            no_vertices,
            ref props,
            ref figures,
            ref canvases,
            ref mut timer,
            ..
        } = *self;
        let painter = Painter { gl, multi_draw, storage, blocks, programs, no_vertices, drawn };
        let mut passes =
            Passes { painter, scene, lens, props, figures, canvases, effects, timer, drawn_height_px: size[1] };
        if !jobs.is_empty() {
            passes.timer.enter(gl, Some("shadows"));
        }
        for (job, coarse_ground) in jobs.iter().zip(&coarse_grounds) {
            self.shadows.target(gl, job);
            passes.shadow_map(job, coarse_ground.as_ref().unwrap_or(&scene.chunks), light.to_light);
        }
        if effects.has_deep_clouds() {
            passes.trace_clouds();
        }
        let picture = self.targets.begin(gl, size, look.samples)?;
        // SAFETY: see the note in `lib.rs`.
        unsafe {
            gl.depth_mask(true);
            gl.clear(glow::DEPTH_BUFFER_BIT | if frame.debugging.wireframe { glow::COLOR_BUFFER_BIT } else { 0 });
        }
        passes.view(picture);
        Ok(())
    }
}

/// Sets what holds for the whole frame.
fn take_state(gl: &glow::Context) {
    // SAFETY: see the note in `lib.rs`.
    unsafe {
        gl.disable(glow::SCISSOR_TEST);
        gl.enable(glow::DEPTH_TEST);
        gl.depth_func(glow::LEQUAL);
        gl.depth_range_f64(0.0, 1.0);
        gl.blend_func(glow::ONE, glow::ONE_MINUS_SRC_ALPHA);
        gl.polygon_offset(DEPTH_BIAS, DEPTH_BIAS);
    }
}

fn give_back_state(gl: &glow::Context) {
    let switches = [
        glow::BLEND,
        glow::CULL_FACE,
        glow::DEPTH_CLAMP,
        glow::DEPTH_TEST,
        glow::POLYGON_OFFSET_FILL,
        glow::SAMPLE_ALPHA_TO_COVERAGE,
        glow::SAMPLE_ALPHA_TO_ONE,
        glow::SCISSOR_TEST,
    ];
    // SAFETY: see the note in `lib.rs`.
    unsafe {
        switches.into_iter().for_each(|switch| gl.disable(switch));
        gl.depth_mask(true);
        gl.depth_range_f64(0.0, 1.0);
        gl.bind_vertex_array(None);
    }
}
