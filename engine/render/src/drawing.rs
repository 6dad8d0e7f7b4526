//! Draws one frame from start to end: compiles shaders as needed, sets the GL state and the uniforms, and runs the
//! passes.

use crate::atmosphere::Light;
use crate::frame::{Drawn, Frame};
use crate::projection::Projection;
use crate::terrain::TerrainBatches;

use crate::draw_context::DrawContext;
use crate::passes::Passes;
use crate::precipitation;
use crate::programs::{CompileStep, Effects, ProgramKind, ProgramSetKey, ShaderVariant, Shading};
use crate::renderer::{Renderer, check_size};
use crate::scene::{SceneChunk, VisibleScene};
use crate::shadows::{self, ShadowPass};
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
use thalweg_streaming::{Streamer, coarse_draw_items};

/// Once a frame has spent this long on compiling shaders, it begins no further compile step.
const COMPILE_BUDGET_PER_FRAME: Duration = Duration::from_millis(1);
/// The size of the dummy chunk that warms up programs: enough geometry for one triangle or one prop.
const DUMMY_WORDS: usize = 16;

/// The polygon offset for shadow maps, as both its slope factor and its constant units.
const DEPTH_BIAS: f32 = 2.0;

impl Renderer {
    /// Draws a frame off screen, with the streamer's settings. [`Renderer::present`] shows the result.
    ///
    /// The first call compiles the shaders, so make it while loading. If a later change of settings needs new shaders,
    /// they are compiled a little in each frame, and the old ones stay in use meanwhile. The shadows of mountains are
    /// updated some frames late.
    pub fn draw(&mut self, streamer: &Streamer<Self>, frame: &Frame) -> Result<Drawn> {
        let is_first = self.shader_cache.active().is_none();
        self.draw_with_budget(streamer, frame, if is_first { Duration::MAX } else { COMPILE_BUDGET_PER_FRAME })
    }

    /// Like [`Renderer::draw`], but brings the shaders, the shadow maps and the sky fully up to date first, however
    /// long that takes. Use it for screenshots.
    pub fn draw_still(&mut self, streamer: &Streamer<Self>, frame: &Frame) -> Result<Drawn> {
        self.shadows.invalidate();
        self.atmosphere.invalidate();
        self.draw_with_budget(streamer, frame, Duration::MAX)
    }

    fn draw_with_budget(
        &mut self,
        streamer: &Streamer<Self>,
        frame: &Frame,
        compile_budget: Duration,
    ) -> Result<Drawn> {
        check_size(frame.size)?;
        let gl = &*self.gl.functions.clone();
        let scene = &VisibleScene::new(streamer, frame);
        let light = &self.atmosphere.update(gl, &scene.spec.sky, frame);
        let mut drawn = Drawn { gpu_time: self.frame_timer.collect(gl), ..Drawn::default() };
        self.pass_timer.collect(gl);
        if frame.is_timed {
            self.frame_timer.start(gl);
        }
        set_frame_state(gl);
        self.textures.bind(gl);
        self.figures.pose(gl, frame, self.drawn_size(frame.size, scene.settings)[1], scene.settings.view.fov_deg);
        let outcome = (self.props.prepare(gl, &mut drawn))
            .and_then(|()| self.shadows.prepare(gl, &scene.settings.graphics))
            .and_then(|()| self.compile(scene, light, compile_budget, &mut drawn))
            .and_then(|()| self.run_passes(streamer, scene, light, &mut drawn));
        reset_state(gl);
        self.pass_timer.enter(gl, None);
        let outcome = outcome.and_then(|()| self.targets.end(gl));
        self.frame_timer.stop(gl);
        outcome.map(|()| drawn)
    }

    fn compile(&mut self, scene: &VisibleScene, light: &Light, budget: Duration, drawn: &mut Drawn) -> Result<()> {
        let gl = &*self.gl.functions.clone();
        let fixed_effects = self.is_software.then(|| Effects::of(scene.settings, scene.frame.debugging.level_colours));
        let samples = scene.settings.graphics.antialiasing;
        let is_loading = self.shader_cache.active().is_none();
        let precompiled = Shading::ALL.into_iter().filter(|_| is_loading && fixed_effects.is_none());
        let started = Instant::now();
        for shading in precompiled.chain([Shading::of(scene.settings, scene.view.style)]) {
            self.shader_cache
                .request(gl, ProgramSetKey { variant: ShaderVariant { shading, fixed_effects }, samples })?;
            while self.shader_cache.pending().is_some() && started.elapsed() < budget {
                let _zone = thalweg_profiling::zone(Zone::Compile);
                if let CompileStep::WarmUp(kind) = self.shader_cache.step(gl)? {
                    self.warm_up(scene, light, kind, drawn)?;
                }
            }
        }
        Ok(())
    }

    /// Warms up one program of the pending set, by drawing a triangle with no area in exactly the GL state that the
    /// program will be used in.
    fn warm_up(&mut self, scene: &VisibleScene, light: &Light, kind: ProgramKind, drawn: &mut Drawn) -> Result<()> {
        let gl = &*self.gl.functions.clone();
        let Some(programs) = self.shader_cache.pending() else { return Ok(()) };
        let set_key = programs.set_key();

        if self.shader_cache.active().is_none() {
            self.intermediate_targets.prepare(gl, [1; 2], false, false);
        }
        if kind.is_shadow() {
            self.shadows.bind_layer(gl, 0);
        } else if kind == ProgramKind::CloudTracing {
            self.intermediate_targets.begin_clouds(gl);
        } else {
            self.targets.begin_scratch(gl, set_key.samples)?;
        }

        // The dummy has as many texel layers as real chunks will have, so that it creates no page that they cannot use.
        let layers = MeshOptions::new(scene.settings, scene.view.style, scene.frame.size[1]).layers();
        let mut transfer = Transfer::new(placeholders::blank(ChunkKey::new(0, 0, 0), DUMMY_WORDS, layers * SIDE, 0.0));
        // The first upload slice holds all of the geometry. The texels need not be uploaded.
        upload::run(upload::Inputs { transfer: &mut transfer, gpu: &mut self.storage, room_bytes: usize::MAX });
        let Some(dummy) = transfer.storage else { return Ok(()) };
        if let Some(address) = dummy.address {
            self.storage.note_draw();
            self.uniform_blocks.set_frame(
                gl,
                &FrameUniforms::new(scene, light, set_key.samples),
                &self.shadows,
                &Projection::new(scene),
                scene.frame.camera.eye(),
            );
            self.uniform_blocks.set_chunks(gl, self.storage.geometry.index_bound(), std::iter::empty());
            let Self { multi_draw, ref storage, ref uniform_blocks, empty_vao, .. } = *self;
            let context = &mut DrawContext { gl, multi_draw, storage, uniform_blocks, programs, empty_vao, drawn };
            match kind {
                ProgramKind::Sky | ProgramKind::CloudTracing | ProgramKind::CloudLayer => {
                    context.draw_fullscreen(kind, Mat4::IDENTITY)
                }
                ProgramKind::DryGround | ProgramKind::WetGround | ProgramKind::Water | ProgramKind::GroundShadow => {
                    TerrainBatches::dummy(kind, address).draw(context, kind, Mat4::IDENTITY);
                }
                ProgramKind::Precipitation => precipitation::warm_up(context),
                _ => self.props.warm_up(context, scene, kind, address),
            }
        }
        self.storage.free(dummy);
        Ok(())
    }

    fn run_passes(
        &mut self,
        streamer: &Streamer<Self>,
        scene: &VisibleScene,
        light: &Light,
        drawn: &mut Drawn,
    ) -> Result<()> {
        let gl = &*self.gl.functions.clone();
        let frame = scene.frame;
        let graphics = &scene.settings.graphics;
        let size = self.drawn_size(frame.size, scene.settings);
        let Some(programs) = self.shader_cache.active() else { return Ok(()) };
        let set_key = programs.set_key();

        let effects = set_key.variant.effects(Effects::of(scene.settings, frame.debugging.level_colours));
        let projection = &Projection::new(scene);
        self.intermediate_targets.prepare(
            gl,
            size,
            effects.has_deep_clouds(),
            effects.has_deep_clouds() || effects.has_reflections(),
        );

        let shadows = if effects.has_shadows() { graphics.shadows } else { Shadows::Off };
        let shadow_passes = self.shadows.plan(
            shadows::first_cascade(shadows),
            frame.camera.eye(),
            light.to_light,
            scene.view.distance_m as f32,
        );
        let coarse_ground = |shadow_pass: &ShadowPass| {
            let to_scene_chunk = |item| SceneChunk::new(frame, item);
            (shadow_pass.level > 0).then(|| {
                coarse_draw_items(streamer, shadow_pass.level).filter_map(to_scene_chunk).collect::<Vec<SceneChunk>>()
            })
        };
        let coarse_grounds: Vec<Option<Vec<SceneChunk>>> = shadow_passes.iter().map(coarse_ground).collect();
        let all_chunks = coarse_grounds.iter().flatten().flatten().chain(&scene.chunks);
        self.uniform_blocks.set_chunks(gl, self.storage.geometry.index_bound(), all_chunks);
        self.uniform_blocks.set_frame(
            gl,
            &FrameUniforms::new(scene, light, set_key.samples),
            &self.shadows,
            projection,
            scene.frame.camera.eye(),
        );
        self.storage.note_draw();

        let Self {
            multi_draw,
            ref storage,
            ref uniform_blocks,
            empty_vao,
            ref props,
            ref figures,
            ref intermediate_targets,
            ref mut pass_timer,
            ..
        } = *self;
        let context = DrawContext { gl, multi_draw, storage, uniform_blocks, programs, empty_vao, drawn };
        let mut passes = Passes {
            context,
            scene,
            projection,
            props,
            figures,
            intermediate_targets,
            effects,
            pass_timer,
            drawn_height_px: size[1],
        };
        if !shadow_passes.is_empty() {
            passes.pass_timer.enter(gl, Some("shadows"));
        }
        for (shadow_pass, coarse_ground) in shadow_passes.iter().zip(&coarse_grounds) {
            self.shadows.begin_pass(gl, shadow_pass);
            passes.shadow_map(shadow_pass, coarse_ground.as_ref().unwrap_or(&scene.chunks), light.to_light);
        }
        if effects.has_deep_clouds() {
            passes.trace_clouds();
        }
        let framebuffer = self.targets.begin(gl, size, set_key.samples)?;
        // SAFETY: see the note in `lib.rs`.
        unsafe {
            gl.depth_mask(true);
            gl.clear(glow::DEPTH_BUFFER_BIT | if frame.debugging.wireframe { glow::COLOR_BUFFER_BIT } else { 0 });
        }
        passes.view(framebuffer);
        Ok(())
    }
}

/// Sets the GL state that holds for the whole frame.
fn set_frame_state(gl: &glow::Context) {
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

fn reset_state(gl: &glow::Context) {
    let capabilities = [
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
        capabilities.into_iter().for_each(|capability| gl.disable(capability));
        gl.depth_mask(true);
        gl.depth_range_f64(0.0, 1.0);
        gl.bind_vertex_array(None);
    }
}
