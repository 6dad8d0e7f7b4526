//! Draws one frame from start to end: sets the GL state and the uniforms, and runs the passes.

use crate::atmosphere::Light;
use crate::culling::Frustum;
use crate::draw_context::DrawContext;
use crate::frame::{Drawn, Frame};
use crate::frame_state::{reset_state, set_frame_state};
use crate::light_cache::{Lighting, Refresh};
use crate::passes::{Passes, finished_target};
use crate::preparation::Goal;
use crate::programs::{Effects, Programs, Scope};
use crate::projection::Projection;
use crate::renderer::{Renderer, check_size};
use crate::scene::{SceneChunk, VisibleScene};
use crate::shadows::{self, ShadowPass};
use crate::temporal::{Resolve, frames_to_converge};
use crate::uniforms::{CascadeUniforms, FrameUniforms};
use crate::viewpoints::Viewpoint;
use glow::HasContext;
use std::time::Duration;
use thalweg_config::settings::Shadows;
use thalweg_error::Result;
use thalweg_streaming::{Streamer, active_viewer_id, coarse_draw_items};

/// Once a frame has spent this long on getting new shaders ready, it begins no further step.
const COMPILE_BUDGET_PER_FRAME: Duration = Duration::from_millis(1);

impl Renderer {
    /// Draws a frame off screen, with the streamer's settings. [`Renderer::present`] shows the result.
    ///
    /// The first call waits for all that [`Renderer::prepare`] has not done yet. If a later change of settings needs
    /// new shaders, the old ones stay in use until those are ready. Each frame builds on the previous one of the same
    /// viewer, so give each camera a viewer of its own. The shadows of mountains are updated some frames late.
    ///
    /// Fails if the GPU has run out of memory since the last frame. Chunks may then be missing, so close the streamer,
    /// and make a new one with lower settings. Fails for good if the driver has been reset.
    pub fn draw(&mut self, streamer: &Streamer<Self>, frame: &Frame) -> Result<Drawn> {
        self.draw_frame(streamer, frame, false)
    }

    /// Like [`Renderer::draw`], but gives the picture that a camera at rest converges to, however long that takes. It
    /// owes nothing to earlier frames. Use it for screenshots. The returned counts are those of one frame.
    pub fn draw_still(&mut self, streamer: &Streamer<Self>, frame: &Frame) -> Result<Drawn> {
        self.shadows.invalidate();
        self.atmosphere.invalidate();
        self.draw_frame(streamer, frame, true)
    }

    fn draw_frame(&mut self, streamer: &Streamer<Self>, frame: &Frame, is_still: bool) -> Result<Drawn> {
        check_size(frame.size)?;
        let gl = &*self.gl.functions.clone();
        // The calls that return a value come first. They wait for a driver's own thread, which has least to do now.
        self.faults.check(gl)?;
        let mut drawn = Drawn { gpu_time: self.frame_timer.collect(gl), ..Drawn::default() };
        self.pass_timer.collect(gl);

        self.viewpoints.select(gl, active_viewer_id(streamer))?;
        if is_still {
            self.viewpoints.current.history.reset();
        }
        let mut scene = VisibleScene::new(streamer, frame);
        let (settings, style) = (scene.settings, scene.view.style);
        let look = self.look_of(Effects::of(settings, style, frame.debugging.level_colours));
        let budget = (self.can_draw() && !is_still).then_some(COMPILE_BUDGET_PER_FRAME);
        if frame.is_timed {
            self.frame_timer.start(gl);
        }
        set_frame_state(gl);
        let outcome = match budget {
            Some(_) => Ok(()),
            None => self.viewpoints.current.targets.prepare(gl, &self.faults, &self.sizes(look, frame.size, settings)),
        };
        let outcome = outcome
            .and_then(|()| self.get_ready(&Goal { settings, style, look, scope: Scope::Needed, budget }, &mut drawn))
            .and_then(|()| {
                let light = self.atmosphere.update(gl, &scene.spec.sky, frame);
                let refreshes = if is_still { Vec::new() } else { self.plan_light_cache(&mut scene, &light) };
                self.run_passes(streamer, &scene, &light, &refreshes, is_still, &mut drawn)
            });
        reset_state(gl);
        self.pass_timer.enter(gl, None);
        self.frame_timer.stop(gl);
        if outcome.is_err() {
            self.viewpoints.current.history.reset();
            self.light_cache.clear();
        }
        drawn.is_converging = self.viewpoints.current.history.is_converging(settings.graphics.antialiasing)
            || !self.shader_cache.is_ready();
        outcome.map(|()| drawn)
    }

    fn plan_light_cache(&mut self, scene: &mut VisibleScene, light: &Light) -> Vec<Refresh> {
        let look = self.shader_cache.active().map(Programs::look);
        let Some(look) = look.filter(|look| look.caches_light()) else { return Vec::new() };
        let view = Frustum::new(&Projection::new(scene).side_planes());
        let lighting = Lighting::new(look.effects, light, &scene.frame.weather.clamped());
        self.light_cache.plan(&mut scene.chunks, |chunk| view.intersects(&chunk.bounds), &lighting)
    }

    fn run_passes(
        &mut self,
        streamer: &Streamer<Self>,
        scene: &VisibleScene,
        light: &Light,
        refreshes: &[Refresh],
        is_still: bool,
        drawn: &mut Drawn,
    ) -> Result<()> {
        let gl = &*self.gl.functions.clone();
        let VisibleScene { frame, settings, .. } = *scene;
        let (Some(programs), Some(assets)) = (self.shader_cache.active(), &self.assets.loaded) else { return Ok(()) };
        let look = programs.look();
        let sizes = self.sizes(look, frame.size, settings);
        self.viewpoints.current.targets.prepare(gl, &self.faults, &sizes)?;
        assets.bind(gl);
        self.figures.pose(gl, frame, sizes.detail_height_px(), settings.view.fov_deg);

        let shadows = if look.has(Effects::SHADOWS) { settings.graphics.shadows } else { Shadows::Off };
        let eye = frame.camera.eye();
        let view_m = scene.view.distance_m as f32;
        let steady = Projection::new(scene);
        let first_cascade = shadows::first_cascade(shadows);
        let shadow_passes = match scene.is_enclosed {
            true => Vec::new(),
            false => self.shadows.plan(first_cascade, eye, steady.axes, light.to_light, view_m),
        };
        let coarse_ground = |shadow_pass: &ShadowPass| {
            let to_scene_chunk = |item| SceneChunk::new(frame, item);
            (shadow_pass.level > 0).then(|| {
                coarse_draw_items(streamer, shadow_pass.level).filter_map(to_scene_chunk).collect::<Vec<SceneChunk>>()
            })
        };
        let coarse_grounds: Vec<Option<Vec<SceneChunk>>> = shadow_passes.iter().map(coarse_ground).collect();
        let all_chunks = coarse_grounds.iter().flatten().flatten().chain(&scene.chunks);
        self.uniform_blocks.set_chunks(gl, self.storage.geometry.index_bound(), all_chunks);
        self.storage.note_draw();

        let Self { multi_draw, ref storage, ref uniform_blocks, empty_vao, ref figures, .. } = *self;
        let Viewpoint { targets, history, .. } = &mut self.viewpoints.current;
        let context = DrawContext { gl, multi_draw, storage, targets, uniform_blocks, programs, empty_vao, drawn };
        let mut passes = Passes {
            context,
            scene,
            props: &assets.props,
            figures,
            sizes,
            has_stars: light.night > 0.5,
            pass_timer: &mut self.pass_timer,
        };
        let frame_uniforms = FrameUniforms::new(scene, light, look, self.shadows.size());
        let cascade_uniforms = CascadeUniforms::new(&self.shadows, eye);
        let visible = passes.cull(&steady);
        let mut first_frame = None;
        let mut finished = None;
        for _ in
            0..if is_still { frames_to_converge(&sizes, settings.graphics.antialiasing, frame.aperture_m) } else { 1 }
        {
            let accumulation = history.advance(scene, &sizes, steady.axes, is_still);
            let jittered = steady
                .jittered(accumulation.scene_jitter_px(), sizes.scene)
                .defocused(accumulation.lens_offset_m, frame.focus_m);
            uniform_blocks.set_frame(gl, &frame_uniforms, &cascade_uniforms, &jittered, &accumulation, figures.ripples);
            if first_frame.is_none() && !shadow_passes.is_empty() {
                passes.pass_timer.enter(gl, Some("shadows"));
                for (shadow_pass, coarse_ground) in shadow_passes.iter().zip(&coarse_grounds) {
                    self.shadows.begin_pass(gl, shadow_pass);
                    let ground = coarse_ground.as_ref().unwrap_or(&scene.chunks);
                    passes.shadow_map(shadow_pass, ground, &steady, light.to_light);
                }
                // SAFETY: see the note in `lib.rs`.
                unsafe { gl.disable(glow::SCISSOR_TEST) };
            }
            self.light_cache.refresh(&mut passes.context, &scene.chunks, refreshes);
            passes.view(&visible, [&steady, &jittered], &accumulation);
            passes.context.drawn.is_refining = matches!(accumulation.resolve, Resolve::Refinement(_));
            first_frame.get_or_insert(*passes.context.drawn);
            finished = Some(finished_target(&accumulation));
        }
        *drawn = first_frame.unwrap_or_default();
        targets.finished = finished;
        Ok(())
    }
}
