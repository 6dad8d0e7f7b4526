//! Selects the LOD at which each prop is drawn. The settings pick a model's LOD from its chunk's distance. That LOD is
//! then replaced by one with fewer triangles wherever the prop is too small on screen for the difference to show.

use super::impostors::{IMAGE_PX, ImpostorSet};
use crate::scene::{INFINITE_M, SceneChunk, VisibleScene};
use thalweg_assets::models::{ModelLod, detail_size_m, has_impostor};
use thalweg_config::Style;
use thalweg_landforms::Model;

/// Low-poly models are used out to this many times `graphics.model_distance_m`, and blocky models to twice as far.
const LOW_POLY_RANGE: f32 = 3.5;
/// Ground cover has shrunk to nothing at `COVER_M`. If the finest LOD level of chunks ends sooner, the cover ends at
/// `COVER_FRACTION_OF_LEVEL` of that distance.
const COVER_M: f32 = 46.0;
const COVER_FRACTION_OF_LEVEL: f32 = 0.95;
/// A model drops to its `Half` LOD, and then to its `Quarter` LOD, when its small parts cover fewer pixels than these.
const HALF_LOD_PX: f32 = 4.5;
const QUARTER_LOD_PX: f32 = 2.4;
/// The minimum distance for impostors. An impostor does not turn as the viewer walks past it, which would be noticeable
/// any nearer.
const MIN_IMPOSTOR_M: f32 = 24.0;
/// A mesh begins to cross-fade into its impostor at this fraction of the distance at which the mesh is gone.
const CROSS_FADE_START: f32 = 0.85;
/// A plant in the smooth style that is taller than this on screen keeps its impostor, because a billboard would show
/// its corners. Impostors cost a software renderer more: with a limit of 20 pixels, a forest is drawn a quarter slower.
const BILLBOARD_PX: f32 = 48.0;
/// A billboard that is less tall than this on screen is drawn as a single triangle.
const SINGLE_TRIANGLE_PX: f32 = 9.0;
/// The nearest shadow map picks a prop's LOD as if the prop were this many times farther away.
const SHADOW_COARSENING: f32 = 2.5;

/// How a prop is drawn.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Representation {
    Mesh(Model, ModelLod),
    /// The few triangles of a far LOD, turned to face the viewer.
    Billboard(Model, ModelLod),
    Impostor(ImpostorSet),
    Spray,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum PassKind {
    View,
    NearShadows,
    /// The second shadow cascade, whose texels are larger than leaves.
    FarShadows,
}

/// The representations of one model in one chunk, from near to far. Each comes with the distance at which the next one
/// takes over.
pub type LodChain = [(Representation, f32); 4];

fn single_step(representation: Representation) -> LodChain {
    [(representation, INFINITE_M); 4]
}

fn two_steps(near: Representation, until_m: f32, far: Representation) -> LodChain {
    [(near, until_m), (far, INFINITE_M), (far, INFINITE_M), (far, INFINITE_M)]
}

pub struct LodSelector {
    pass_kind: PassKind,
    /// The focal length: the number of pixels that one metre covers at a distance of one metre.
    focal_px: f32,
    model_distance_m: f32,
    plant_distance_m: f32,
    cover_distance_m: f32,

    /// Whether trees cross-fade from meshes into impostors, and then stay impostors as far as they are drawn. This
    /// applies to the camera's view in the smooth style with materials.
    cross_fades: bool,
}

impl LodSelector {
    pub fn new(scene: &VisibleScene, height_px: u32, pass_kind: PassKind) -> Self {
        let graphics = &scene.settings.graphics;
        let focal_px = height_px as f32 / 2.0 / (scene.settings.view.fov_deg.to_radians() / 2.0).tan();
        let zoom = thalweg_config::settings::zoom(scene.settings);
        let is_view = pass_kind == PassKind::View;
        Self {
            pass_kind,
            focal_px: if is_view { focal_px } else { focal_px / SHADOW_COARSENING },
            model_distance_m: zoom * graphics.model_distance_m.max(0.01),
            plant_distance_m: zoom * graphics.plant_distance_m,

            cross_fades: is_view && graphics.materials && scene.view.style == Style::Smooth,
            cover_distance_m: if is_view {
                (zoom * COVER_M).min(COVER_FRACTION_OF_LEVEL * scene.finest_morphed_m)
            } else {
                0.0
            },
        }
    }

    /// The distance at which a model has shrunk to nothing, and beyond which it is not drawn.
    pub fn max_distance_m(&self, model: Model) -> f32 {
        match model {
            Model::Spray => {
                if self.pass_kind == PassKind::View {
                    INFINITE_M
                } else {
                    0.0
                }
            }
            _ if model.is_ground_cover() => self.cover_distance_m,
            _ if model.is_building() => INFINITE_M,
            _ => self.plant_distance_m,
        }
    }

    /// The distance at which something of `size_m` covers `size_px` on screen.
    fn distance_at_size(&self, size_m: f32, size_px: f32) -> f32 {
        size_m * self.focal_px / size_px
    }

    fn impostor_from_m(&self, model: Model) -> f32 {
        self.distance_at_size(model.height_m(), IMAGE_PX as f32).min(self.model_distance_m).max(MIN_IMPOSTOR_M)
    }

    /// The range of distances in which a plant is drawn both as a mesh and as an impostor, each on some of its pixels.
    /// This is `None` if the model does not cross-fade.
    pub fn cross_fade_m(&self, model: Model) -> Option<[f32; 2]> {
        let fades = self.cross_fades && has_impostor(model);
        fades.then(|| [CROSS_FADE_START, 1.0].map(|fraction| fraction * self.impostor_from_m(model)))
    }

    /// The impostors with which every plant of a chunk is drawn, if none of them is drawn in another way.
    pub fn only_impostors(&self, chunk: &SceneChunk) -> Option<ImpostorSet> {
        let are_far = self.cross_fades && chunk.distance_m >= self.model_distance_m.max(MIN_IMPOSTOR_M);
        match chunk.storage.style {
            Style::Smooth if are_far || self.pass_kind == PassKind::FarShadows => Some(ImpostorSet::Smooth),
            Style::Flat if self.pass_kind == PassKind::FarShadows => Some(ImpostorSet::Faceted),
            _ => None,
        }
    }

    fn lod(&self, chunk: &SceneChunk, model: Model) -> ModelLod {
        let relative_distance = chunk.distance_m / self.model_distance_m;
        let allows_distant = self.pass_kind == PassKind::View;
        match chunk.storage.style {
            Style::Blocky if relative_distance > 2.0 * LOW_POLY_RANGE && allows_distant => ModelLod::Distant,
            Style::Blocky => ModelLod::Blocks,
            Style::Smooth if self.cross_fade_m(model).is_some() => ModelLod::Full,
            _ if relative_distance > LOW_POLY_RANGE && allows_distant => ModelLod::Distant,
            Style::Smooth if relative_distance < 1.0 || !model.is_building() => ModelLod::Full,
            _ => ModelLod::LowPoly,
        }
    }

    pub fn lod_chain(&self, chunk: &SceneChunk, model: Model) -> LodChain {
        if model == Model::Spray {
            return single_step(Representation::Spray);
        }
        let lod = self.lod(chunk, model);
        let mesh = |lod: ModelLod| Representation::Mesh(model, lod);

        if model.is_building() || lod == ModelLod::Blocks {
            return single_step(mesh(lod));
        }
        if lod == ModelLod::Distant {
            let [near, far] =
                [ModelLod::Distant, ModelLod::SingleTriangle].map(|lod| Representation::Billboard(model, lod));
            let single_triangle_m = self.distance_at_size(model.height_m(), SINGLE_TRIANGLE_PX);
            if chunk.storage.style == Style::Smooth && has_impostor(model) {
                let billboard_m = self.distance_at_size(model.height_m(), BILLBOARD_PX);
                return [
                    (Representation::Impostor(ImpostorSet::Smooth), billboard_m),
                    (near, single_triangle_m),
                    (far, INFINITE_M),
                    (far, INFINITE_M),
                ];
            }
            return if model.is_ground_cover() {
                single_step(mesh(lod))
            } else {
                two_steps(near, single_triangle_m, far)
            };
        }

        let impostor_set = if chunk.storage.style == Style::Flat { ImpostorSet::Faceted } else { ImpostorSet::Smooth };
        let (last, last_from_m) = if has_impostor(model) {
            (Representation::Impostor(impostor_set), self.impostor_from_m(model))
        } else {
            (mesh(if lod == ModelLod::Full { ModelLod::Quarter } else { lod }), INFINITE_M)
        };
        if self.pass_kind == PassKind::FarShadows {
            return single_step(last);
        }
        if lod == ModelLod::LowPoly {
            return two_steps(mesh(lod), last_from_m, last);
        }
        let decimated_m = |size_px: f32| self.distance_at_size(detail_size_m(model), size_px).min(last_from_m);
        [
            (mesh(ModelLod::Full), decimated_m(HALF_LOD_PX)),
            (mesh(ModelLod::Half), decimated_m(QUARTER_LOD_PX)),
            (mesh(ModelLod::Quarter), last_from_m),
            (last, INFINITE_M),
        ]
    }
}
