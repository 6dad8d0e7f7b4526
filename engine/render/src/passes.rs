//! The passes of a frame: shadow maps, then props, ground, sky, water, spray, smoke, clouds and rain.

use crate::canvases::Canvases;
use crate::culling::{Frustum, Horizon, Sight, planes_of, planes_towards_light};
use crate::figures::Figures;
use crate::lens::{Projection, Slice};
use crate::painter::Painter;
use crate::placed::{NEVER_M, Placed, Scene};
use crate::precipitation;
use crate::programs::{Effects, Kind};
use crate::props::{PropCalls, PropPass, Props, Purpose};
use crate::shadows::{FIRST_MOUNTAIN, Job};
use crate::terrain::GroundCalls;
use crate::timer::Timer;
use glam::{Vec3, Vec4};
use glow::HasContext;

/// A shadow is looked up this many texels beside its place, at most.
const LOOKUP_TEXELS: f32 = 4.0;

pub struct Passes<'a> {
    pub painter: Painter<'a>,
    pub scene: &'a Scene<'a>,
    pub lens: &'a Projection,
    pub props: &'a Props,
    pub figures: &'a Figures,
    pub canvases: &'a Canvases,
    pub effects: Effects,
    pub timer: &'a mut Timer,
    pub drawn_height_px: u32,
}

impl Passes<'_> {
    /// Into the bound map. `ground` is the chunks that cast shadows in it.
    pub fn shadow_map(&mut self, job: &Job, ground: &[Placed], to_light: Vec3) {
        // What is nearer to the light than the map's depths reach still casts a shadow.
        let [left, right, lower, upper, _, far] = planes_of(job.to_rectangle());
        let mut planes = vec![left, right, lower, upper, far];
        let is_near = job.cascade < FIRST_MOUNTAIN;
        if is_near {
            // It serves this frame alone, and so only what this frame shows.
            let widened = |plane: Vec4| plane + Vec4::W * plane.truncate().length() * LOOKUP_TEXELS * job.texel_m;
            planes.extend(planes_towards_light(self.lens.sides(), to_light).into_iter().map(widened));
        }
        let sight = Sight { frustum: Frustum::new(&planes), horizon: None, rim_m: NEVER_M };
        GroundCalls::in_shadow_map(&sight, ground).draw(&mut self.painter, Kind::GroundShadow, job.to_clip);
        if is_near {
            let purpose = if job.cascade == 0 { Purpose::NearShadows } else { Purpose::FarShadows };
            self.draw_props(&sight, job.to_clip, purpose);
        }
    }

    fn draw_props(&mut self, sight: &Sight, to_clip: glam::Mat4, purpose: Purpose) -> PropCalls {
        let pass = PropPass {
            scene: self.scene,
            figures: self.figures,
            sight,
            to_clip,
            purpose,
            drawn_height_px: self.drawn_height_px,
        };
        self.props.draw(&mut self.painter, &pass)
    }

    /// From all ground in view. Hills hide nothing from under the ground, or when one can see through them.
    fn horizon(&self) -> Option<Horizon> {
        let debugging = self.scene.frame.debugging;
        if !self.scene.is_in_the_open || debugging.wireframe || debugging.no_occlusion_culling {
            return None;
        }
        let view = Frustum::new(&self.lens.sides());
        let chunks = self.scene.chunks.iter().filter(|chunk| view.touches(&chunk.bounds));
        Some(Horizon::new(chunks.map(Placed::tile_boxes).map(|boxes| (boxes, view.tiles(&boxes)))))
    }

    /// Into their canvas, which is left bound.
    pub fn trace_clouds(&mut self) {
        self.timer.enter(self.painter.gl, Some("clouds"));
        self.canvases.begin_clouds(self.painter.gl);
        self.painter.cover(Kind::CloudTracing, self.lens.axes);
    }

    /// Into `picture`, which is bound.
    pub fn view(&mut self, picture: glow::Framebuffer) {
        let gl = self.painter.gl;
        let Self { scene, lens, effects, .. } = *self;
        let horizon = self.horizon();
        let parts = lens.slices.each_ref().map(|slice| {
            let frustum = Frustum::new(&planes_of(slice.to_clip));
            let sight = Sight { frustum, horizon: horizon.as_ref(), rim_m: scene.view.distance_m as f32 };
            let ground = GroundCalls::in_view(&sight, &scene.chunks, effects.has_reflections());
            (slice, sight, ground)
        });
        // SAFETY: see the note in `lib.rs`.
        let enter = |slice: &Slice| unsafe { gl.depth_range_f64(slice.depths[0], slice.depths[1]) };
        // SAFETY: as above.
        let fill = |mode: u32| unsafe { gl.polygon_mode(glow::FRONT_AND_BACK, mode) };

        fill(if scene.frame.debugging.wireframe { glow::LINE } else { glow::FILL });
        // Props hide ground far more often than ground that is left after culling hides props, and are cheaper to shade.
        self.timer.enter(gl, Some("props"));
        let props = parts.each_ref().map(|(slice, sight, _)| {
            enter(slice);
            self.draw_props(sight, slice.to_clip, Purpose::View)
        });
        self.timer.enter(gl, Some("ground"));
        for (slice, _, ground) in &parts {
            enter(slice);
            ground.draw(&mut self.painter, Kind::DryGround, slice.to_clip);
            ground.draw(&mut self.painter, Kind::WetGround, slice.to_clip);
        }
        fill(glow::FILL);
        self.timer.enter(gl, Some("sky"));
        self.painter.cover(Kind::Sky, lens.axes);
        self.timer.enter(gl, Some("water"));
        if effects.has_reflections() || effects.has_deep_clouds() {
            self.canvases.copy_scene(gl, picture);
        }
        for ((slice, sight, ground), props) in parts.iter().zip(&props).rev() {
            enter(slice);
            ground.draw(&mut self.painter, Kind::Water, slice.to_clip);
            Props::draw_spray(&mut self.painter, props, slice.to_clip);
            self.figures.draw_smoke(&mut self.painter, sight, slice.to_clip);
        }
        if effects.has_deep_clouds() {
            self.timer.enter(gl, Some("clouds"));
            // SAFETY: as above.
            unsafe { gl.depth_range_f64(0.0, 1.0) };
            self.painter.cover(Kind::CloudLayer, lens.axes);
        }
        enter(&lens.slices[0]);
        precipitation::draw(&mut self.painter, scene, lens.slices[0].to_clip, self.drawn_height_px);
    }
}
