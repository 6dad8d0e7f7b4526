//! Culls the camera's view, and draws it: opaque surfaces, light, sky, clouds, water, and the temporal passes.

use super::{Passes, inputs_of, target_of};
use crate::culling::{Culler, Frustum, OcclusionHorizon, frustum_planes};
use crate::precipitation;
use crate::programs::{Effects, ProgramKind, Uniform, Value};
use crate::projection::{DepthSlice, Projection};
use crate::props::{PassKind, PropPass, Props, VisibleProps};
use crate::scene::SceneChunk;
use crate::temporal::{self, Accumulation, Resolve};
use crate::terrain::TerrainBatches;
use glam::{Mat4, Vec3};
use glow::HasContext;
use std::ops::Range;

/// How long the temporal passes may trust a pixel that rippling water or spray covers, from 0 to 1. Neither has motion
/// vectors.
const WATER_STEADINESS: f32 = 0.4;

/// Neither the props nor the skirts of a chunk near the camera reach this far beyond its bounds.
const MAX_OVERHANG_M: f32 = 100.0;

/// The grid of `day_sky.vert.glsl` has 12 × 18 cells of two triangles.
const DAY_SKY_VERTICES: usize = 12 * 18 * 6;

/// What the camera sees in one depth slice.
pub struct VisibleGeometry {
    terrain: TerrainBatches,
    props: VisibleProps,
    smoke: Vec<Range<u32>>,
}

fn set_depth_range(gl: &glow::Context, slice: &DepthSlice) {
    // SAFETY: see the note in `lib.rs`.
    unsafe { gl.depth_range_f64(slice.depth_range[0], slice.depth_range[1]) }
}

/// Sets the steadiness that blended passes leave in the alpha of the pixels that they cover.
fn set_blended_steadiness(gl: &glow::Context, steadiness: f32) {
    // SAFETY: see the note in `lib.rs`.
    unsafe { gl.blend_color(0.0, 0.0, 0.0, steadiness) }
}

impl Passes<'_> {
    pub(super) fn gather_props(&self, culler: &Culler, pass_kind: PassKind) -> VisibleProps {
        let Self { scene, figures, sizes, .. } = *self;
        self.props.gather(&PropPass { scene, figures, culler, pass_kind, height_px: sizes.detail_height_px() })
    }

    /// Builds the occlusion horizon from all ground in view. There is none while the camera is under the ground or the
    /// water, or in wireframe, where hills hide nothing.
    fn horizon(&self, projection: &Projection) -> Option<OcclusionHorizon> {
        let debugging = self.scene.frame.debugging;
        if !self.scene.is_above_surface || debugging.wireframe || debugging.no_occlusion_culling {
            return None;
        }
        let view = Frustum::new(&projection.side_planes());
        let chunks = self.scene.chunks.iter().filter(|chunk| view.intersects(&chunk.bounds));
        Some(OcclusionHorizon::new(chunks.map(SceneChunk::tile_boxes).map(|boxes| (boxes, view.tiles(&boxes)))))
    }

    pub fn cull(&self, projection: &Projection) -> [VisibleGeometry; 2] {
        let horizon = self.horizon(projection);
        projection.slices.each_ref().map(|slice| {
            let frustum = Frustum::new(&frustum_planes(slice.to_clip));
            let max_distance_m = self.scene.view.distance_m as f32;
            let to_corner = projection.axes.transform_vector3(Vec3::ONE).length();
            let reach_m = slice.planes_m[1] * to_corner + MAX_OVERHANG_M;
            let culler = Culler { frustum, horizon: horizon.as_ref(), max_distance_m, reach_m };
            VisibleGeometry {
                terrain: TerrainBatches::in_view(&culler, &self.scene.chunks, self.sizes.look),
                props: self.gather_props(&culler, PassKind::View),
                smoke: self.figures.smoke_in(&culler),
            }
        })
    }

    /// Binds the target of a program, and the images that it samples.
    fn wire(&self, kind: ProgramKind, accumulation: &Accumulation) {
        let (gl, targets) = (self.context.gl, self.context.targets);
        target_of(kind, self.sizes.look, accumulation.parity).into_iter().for_each(|target| targets.begin(gl, target));
        targets.sample(gl, &inputs_of(kind, accumulation.parity));
    }

    fn fullscreen(&mut self, kind: ProgramKind, accumulation: &Accumulation, axes: Mat4) {
        self.wire(kind, accumulation);
        self.context.draw_fullscreen(kind, axes);
    }

    fn enter(&mut self, name: &'static str) {
        self.pass_timer.enter(self.context.gl, Some(name));
    }

    /// Draws one frame of the view. `steady` is the projection without jitter, and `jittered` the scene's.
    pub fn view(
        &mut self,
        visible: &[VisibleGeometry; 2],
        [steady, jittered]: [&Projection; 2],
        accumulation: &Accumulation,
    ) {
        let look = self.sizes.look;
        self.opaque_surfaces(visible, jittered, accumulation);
        if look.has(Effects::DEEP_CLOUDS) {
            self.enter("clouds");
            let rays = steady.jittered(accumulation.jitter_px, self.sizes.cloud_rays());
            self.fullscreen(ProgramKind::CloudTracing, accumulation, rays.axes);
            self.fullscreen(ProgramKind::CloudResolve, accumulation, steady.axes);
        }
        if !look.is_forward() {
            self.enter("lighting");
            self.fullscreen(ProgramKind::Lighting, accumulation, jittered.axes);
        }
        self.enter("sky");
        self.sky(jittered, accumulation);
        self.enter("water");
        self.blended_surfaces(visible, jittered, accumulation);
        self.enter("resolve");
        if !look.is_forward() {
            self.fullscreen(ProgramKind::Composite, accumulation, jittered.axes);
        }
        if accumulation.resolve == Resolve::Temporal {
            self.fullscreen(ProgramKind::Temporal, accumulation, steady.axes);
        }
        self.precipitation(steady, accumulation);
        if let Resolve::Refinement(rate) = accumulation.resolve {
            self.wire(ProgramKind::Refinement, accumulation);
            let [width, height] = self.sizes.scene.map(|side| side as f32);
            let [x, y] = accumulation.jitter_px.into();
            let rows = [width, height, x, y, temporal::magnification(&self.sizes), rate, 0.0, 0.0];
            let program = self.context.begin(ProgramKind::Refinement, steady.axes);
            program.set(self.context.gl, Uniform::Refinement, Value::Rows(&rows));
            self.context.draw_vertices(3);
        }
    }

    fn opaque_surfaces(
        &mut self,
        visible: &[VisibleGeometry; 2],
        projection: &Projection,
        accumulation: &Accumulation,
    ) {
        let gl = self.context.gl;
        let ground = ProgramKind::ground(self.sizes.look);
        // SAFETY: see the note in `lib.rs`.
        let set_polygon_mode = |mode: u32| unsafe { gl.polygon_mode(glow::FRONT_AND_BACK, mode) };
        // Props are drawn first. They hide ground far more often than the ground that survives culling hides props.
        self.enter("props");
        self.wire(ground, accumulation);
        // SAFETY: as above.
        unsafe {
            gl.depth_mask(true);
            gl.clear(glow::DEPTH_BUFFER_BIT);
        }
        set_polygon_mode(if self.scene.frame.debugging.wireframe { glow::LINE } else { glow::FILL });
        for (slice, geometry) in projection.slices.iter().zip(visible) {
            set_depth_range(gl, slice);
            self.props.draw(&mut self.context, &geometry.props, slice.to_clip);
        }
        self.enter("ground");
        for (slice, geometry) in projection.slices.iter().zip(visible) {
            set_depth_range(gl, slice);
            geometry.terrain.draw_caves(&mut self.context, ProgramKind::Cave, slice.to_clip);
            for kind in [ProgramKind::CachedGround, ground, ProgramKind::CachedWetGround, ProgramKind::WetGround] {
                geometry.terrain.draw(&mut self.context, kind, slice.to_clip);
            }
        }
        set_polygon_mode(glow::FILL);
    }

    fn sky(&mut self, projection: &Projection, accumulation: &Accumulation) {
        let is_plain_day = !self.has_stars && !self.scene.is_submerged && !self.scene.frame.debugging.backdrop;
        if self.sizes.look.is_forward() && is_plain_day {
            self.context.begin(ProgramKind::DaySky, projection.axes);
            self.context.draw_vertices(DAY_SKY_VERTICES);
        } else {
            self.fullscreen(ProgramKind::Sky, accumulation, projection.axes);
        }
    }

    /// Draws water, spray and smoke, from far to near.
    fn blended_surfaces(
        &mut self,
        visible: &[VisibleGeometry; 2],
        projection: &Projection,
        accumulation: &Accumulation,
    ) {
        let gl = self.context.gl;
        let look = self.sizes.look;
        if look.has(Effects::REFLECTIONS) && visible.iter().any(|geometry| geometry.terrain.has_water()) {
            self.context.targets.copy_lit_scene(gl);
        }
        self.wire(ProgramKind::Water, accumulation);
        let if_moving = if accumulation.heeds_steadiness() { WATER_STEADINESS } else { 1.0 };
        for (slice, geometry) in projection.slices.iter().zip(visible).rev() {
            set_depth_range(gl, slice);
            set_blended_steadiness(gl, if look.has(Effects::RIPPLES) { if_moving } else { 1.0 });
            geometry.terrain.draw(&mut self.context, ProgramKind::Water, slice.to_clip);
            geometry.terrain.draw_caves(&mut self.context, ProgramKind::CaveWater, slice.to_clip);
            set_blended_steadiness(gl, if_moving);
            Props::draw_spray(&mut self.context, &geometry.props, slice.to_clip);
            crate::figures::draw_smoke(&mut self.context, &geometry.smoke, slice.to_clip);
        }
    }

    fn precipitation(&mut self, projection: &Projection, accumulation: &Accumulation) {
        let weather = self.scene.frame.weather;
        if weather.rain > 0.0 || weather.snow > 0.0 {
            self.wire(ProgramKind::Precipitation, accumulation);
            let is_refined = matches!(accumulation.resolve, Resolve::Refinement(_));
            set_blended_steadiness(self.context.gl, if is_refined { 0.0 } else { 1.0 });
            let height_px = self.sizes.detail_height_px();
            precipitation::draw(&mut self.context, self.scene, projection.slices[0].to_clip, height_px);
        }
    }
}
