//! Draws the shadow casters into a shadow map.

use super::Passes;
use crate::culling::{Culler, Frustum, frustum_planes, shadow_caster_planes};
use crate::programs::ProgramKind;
use crate::projection::Projection;
use crate::props::PassKind;
use crate::scene::{INFINITE_M, SceneChunk};
use crate::shadows::{FIRST_FAR_CASCADE, ShadowPass};
use crate::terrain::TerrainBatches;
use glam::{Vec3, Vec4};

/// The maximum distance, in texels, between a point and where its shadow is sampled in a shadow map.
const LOOKUP_TEXELS: f32 = 4.0;

impl Passes<'_> {
    /// Draws into the bound shadow map. `ground` lists the chunks whose terrain casts shadows in it.
    pub fn shadow_map(&mut self, shadow_pass: &ShadowPass, ground: &[SceneChunk], view: &Projection, to_light: Vec3) {
        // The near plane is left out, because a caster that is nearer to the light than the map's depth range still
        // casts a shadow.
        let [left, right, lower, upper, _, far] = frustum_planes(shadow_pass.to_rectangle());
        let mut planes = vec![left, right, lower, upper, far];
        let is_near = shadow_pass.cascade < FIRST_FAR_CASCADE;
        if is_near {
            // A near cascade is soon redrawn, so it needs only the casters that can shade about this view.
            let margin_m = LOOKUP_TEXELS * shadow_pass.texel_m + shadow_pass.view_margin_m;
            let widened = |plane: Vec4| plane + Vec4::W * plane.truncate().length() * margin_m;
            planes.extend(shadow_caster_planes(view.side_planes(), to_light).into_iter().map(widened));
        }
        let culler =
            Culler { frustum: Frustum::new(&planes), horizon: None, max_distance_m: INFINITE_M, reach_m: INFINITE_M };
        let terrain = TerrainBatches::in_shadow_map(&culler, ground);
        terrain.draw(&mut self.context, ProgramKind::GroundShadow, shadow_pass.to_clip);
        terrain.draw_caves(&mut self.context, ProgramKind::CaveShadow, shadow_pass.to_clip);
        if is_near {
            let pass_kind = if shadow_pass.cascade == 0 { PassKind::NearShadows } else { PassKind::FarShadows };
            let props = self.gather_props(&culler, pass_kind);
            self.props.draw(&mut self.context, &props, shadow_pass.to_clip);
        }
    }
}
