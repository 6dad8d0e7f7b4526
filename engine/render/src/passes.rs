//! Runs the passes of a frame: shadow maps, then props, ground, sky, water, spray, smoke, clouds and rain.

use crate::culling::{Culler, Frustum, OcclusionHorizon, frustum_planes, shadow_caster_planes};
use crate::draw_context::DrawContext;
use crate::figures::Figures;
use crate::intermediate_targets::IntermediateTargets;
use crate::pass_timer::PassTimer;
use crate::precipitation;
use crate::programs::{Effects, ProgramKind};
use crate::projection::{DepthSlice, Projection};
use crate::props::{PassKind, PropBatches, PropPass, Props};
use crate::scene::{INFINITE_M, SceneChunk, VisibleScene};
use crate::shadows::{FIRST_FAR_CASCADE, ShadowPass};
use crate::terrain::TerrainBatches;
use glam::{Vec3, Vec4};
use glow::HasContext;

/// The maximum distance, in texels, between a point and where its shadow is sampled in a shadow map.
const LOOKUP_TEXELS: f32 = 4.0;

pub struct Passes<'a> {
    pub context: DrawContext<'a>,
    pub scene: &'a VisibleScene<'a>,
    pub projection: &'a Projection,
    pub props: &'a Props,
    pub figures: &'a Figures,
    pub intermediate_targets: &'a IntermediateTargets,
    pub effects: Effects,
    pub pass_timer: &'a mut PassTimer,
    pub drawn_height_px: u32,
}

impl Passes<'_> {
    /// Draws the shadow casters into the bound shadow map. `ground` lists the chunks whose terrain casts shadows in it.
    pub fn shadow_map(&mut self, shadow_pass: &ShadowPass, ground: &[SceneChunk], to_light: Vec3) {
        // The near plane is left out, because a caster that is nearer to the light than the map's depth range still
        // casts a shadow.
        let [left, right, lower, upper, _, far] = frustum_planes(shadow_pass.to_rectangle());
        let mut planes = vec![left, right, lower, upper, far];
        let is_near = shadow_pass.cascade < FIRST_FAR_CASCADE;
        if is_near {
            // A near cascade is used for this frame alone, so it needs only the casters that can shade this frame's
            // view.
            let widened =
                |plane: Vec4| plane + Vec4::W * plane.truncate().length() * LOOKUP_TEXELS * shadow_pass.texel_m;
            planes.extend(shadow_caster_planes(self.projection.side_planes(), to_light).into_iter().map(widened));
        }
        let culler = Culler { frustum: Frustum::new(&planes), horizon: None, max_distance_m: INFINITE_M };
        TerrainBatches::in_shadow_map(&culler, ground).draw(
            &mut self.context,
            ProgramKind::GroundShadow,
            shadow_pass.to_clip,
        );
        if is_near {
            let pass_kind = if shadow_pass.cascade == 0 { PassKind::NearShadows } else { PassKind::FarShadows };
            self.draw_props(&culler, shadow_pass.to_clip, pass_kind);
        }
    }

    fn draw_props(&mut self, culler: &Culler, to_clip: glam::Mat4, pass_kind: PassKind) -> PropBatches {
        let pass = PropPass {
            scene: self.scene,
            figures: self.figures,
            culler,
            to_clip,
            pass_kind,
            drawn_height_px: self.drawn_height_px,
        };
        self.props.draw(&mut self.context, &pass)
    }

    /// Builds the occlusion horizon from all ground in view. There is none while the camera is under the ground or the
    /// water, or in wireframe, where hills hide nothing.
    fn horizon(&self) -> Option<OcclusionHorizon> {
        let debugging = self.scene.frame.debugging;
        if !self.scene.is_above_surface || debugging.wireframe || debugging.no_occlusion_culling {
            return None;
        }
        let view = Frustum::new(&self.projection.side_planes());
        let chunks = self.scene.chunks.iter().filter(|chunk| view.intersects(&chunk.bounds));
        Some(OcclusionHorizon::new(chunks.map(SceneChunk::tile_boxes).map(|boxes| (boxes, view.tiles(&boxes)))))
    }

    /// Ray-marches the clouds into their own target, which is left bound.
    pub fn trace_clouds(&mut self) {
        self.pass_timer.enter(self.context.gl, Some("clouds"));
        self.intermediate_targets.begin_clouds(self.context.gl);
        self.context.draw_fullscreen(ProgramKind::CloudTracing, self.projection.axes);
    }

    /// Draws everything that the camera sees into `framebuffer`, which must be bound.
    pub fn view(&mut self, framebuffer: glow::Framebuffer) {
        let gl = self.context.gl;
        let Self { scene, projection, effects, .. } = *self;
        let horizon = self.horizon();
        let slices = projection.slices.each_ref().map(|slice| {
            let frustum = Frustum::new(&frustum_planes(slice.to_clip));
            let culler = Culler { frustum, horizon: horizon.as_ref(), max_distance_m: scene.view.distance_m as f32 };
            let ground = TerrainBatches::in_view(&culler, &scene.chunks, effects.has_reflections());
            (slice, culler, ground)
        });
        // SAFETY: see the note in `lib.rs`.
        let set_depth_range =
            |slice: &DepthSlice| unsafe { gl.depth_range_f64(slice.depth_range[0], slice.depth_range[1]) };
        // SAFETY: as above.
        let set_polygon_mode = |mode: u32| unsafe { gl.polygon_mode(glow::FRONT_AND_BACK, mode) };

        set_polygon_mode(if scene.frame.debugging.wireframe { glow::LINE } else { glow::FILL });
        // Props are drawn first. They hide ground far more often than the ground that survives culling hides props, and
        // they are cheaper to shade.
        self.pass_timer.enter(gl, Some("props"));
        let props = slices.each_ref().map(|(slice, culler, _)| {
            set_depth_range(slice);
            self.draw_props(culler, slice.to_clip, PassKind::View)
        });
        self.pass_timer.enter(gl, Some("ground"));
        for (slice, _, ground) in &slices {
            set_depth_range(slice);
            ground.draw(&mut self.context, ProgramKind::DryGround, slice.to_clip);
            ground.draw(&mut self.context, ProgramKind::WetGround, slice.to_clip);
        }
        set_polygon_mode(glow::FILL);
        self.pass_timer.enter(gl, Some("sky"));
        self.context.draw_fullscreen(ProgramKind::Sky, projection.axes);
        self.pass_timer.enter(gl, Some("water"));
        if effects.has_reflections() || effects.has_deep_clouds() {
            self.intermediate_targets.copy_scene(gl, framebuffer);
        }
        for ((slice, culler, ground), props) in slices.iter().zip(&props).rev() {
            set_depth_range(slice);
            ground.draw(&mut self.context, ProgramKind::Water, slice.to_clip);
            Props::draw_spray(&mut self.context, props, slice.to_clip);
            self.figures.draw_smoke(&mut self.context, culler, slice.to_clip);
        }
        if effects.has_deep_clouds() {
            self.pass_timer.enter(gl, Some("clouds"));
            // SAFETY: as above.
            unsafe { gl.depth_range_f64(0.0, 1.0) };
            self.context.draw_fullscreen(ProgramKind::CloudLayer, projection.axes);
        }
        set_depth_range(&projection.slices[0]);
        precipitation::draw(&mut self.context, scene, projection.slices[0].to_clip, self.drawn_height_px);
    }
}
