//! How finely each prop is drawn. The settings pick a model's finish by its chunk's distance. That is then given fewer
//! triangles where it is too small on screen for the difference to show.

use super::impostors::{self, Album, PICTURE_PX};
use crate::placed::{NEVER_M, Placed, Scene};
use thalweg_assets::models::{Finish, grain_m};
use thalweg_config::Style;
use thalweg_landforms::Model;

/// Plain models are used out to this many times `graphics.model_distance_m`, and blocks to twice that.
const PLAIN_REACH: f32 = 3.5;
/// Ground cover has shrunk away at this distance, and before the finest level ends.
const COVER_M: f32 = 46.0;
const COVER_SHARE_OF_LEVEL: f32 = 0.95;
/// A model is thinned once, and twice, when its small parts are smaller than this.
const HALVED_PX: f32 = 4.5;
const QUARTERED_PX: f32 = 2.4;
/// A card does not turn as one walks past it, which would show any nearer.
const NEAREST_IMPOSTOR_M: f32 = 24.0;
/// A mesh begins to give way to its impostor at this share of the distance at which it is gone.
const HANDOVER_SHARE: f32 = 0.85;
/// A smooth plant that is taller keeps its impostor, as an outline would show its corners.
/// Impostors cost a software renderer more: at 20 pixels a forest is drawn a quarter slower.
const OUTLINE_PX: f32 = 48.0;
/// A stand-in that is less tall is one triangle.
const SPECK_PX: f32 = 9.0;
/// The nearest shadow map takes a prop as if it were this many times farther away.
const SHADOW_COARSENING: f32 = 2.5;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Form {
    Mesh(Model, Finish),
    /// The finish's few triangles, turned to the viewer.
    Outline(Model, Finish),
    Impostor(Album),
    Spray,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Purpose {
    View,
    NearShadows,
    /// Its texels are larger than leaves.
    FarShadows,
}

/// The forms of one model in one chunk, from near to far, each with the distance at which the next takes over.
pub type Ladder = [(Form, f32); 4];

fn only(form: Form) -> Ladder {
    [(form, NEVER_M); 4]
}

fn two(near: Form, until_m: f32, far: Form) -> Ladder {
    [(near, until_m), (far, NEVER_M), (far, NEVER_M), (far, NEVER_M)]
}

pub struct Choice {
    purpose: Purpose,
    /// Pixels to a metre, a metre away.
    focal_px: f32,
    model_distance_m: f32,
    plant_distance_m: f32,
    cover_distance_m: f32,

    /// Smooth trees are impostors as far as they are drawn, and fade into them.
    is_seamless: bool,
}

impl Choice {
    pub fn new(scene: &Scene, drawn_height_px: u32, purpose: Purpose) -> Self {
        let graphics = &scene.settings.graphics;
        let focal_px = drawn_height_px as f32 / 2.0 / (scene.settings.view.fov_deg.to_radians() / 2.0).tan();
        let is_view = purpose == Purpose::View;
        Self {
            purpose,
            focal_px: if is_view { focal_px } else { focal_px / SHADOW_COARSENING },
            model_distance_m: graphics.model_distance_m.max(0.01),
            plant_distance_m: graphics.plant_distance_m,

            is_seamless: is_view && graphics.materials && scene.view.style == Style::Smooth,
            cover_distance_m: if is_view { COVER_M.min(COVER_SHARE_OF_LEVEL * scene.finest_morphed_m) } else { 0.0 },
        }
    }

    /// The distance at which a model has shrunk away.
    pub fn gone_m(&self, model: Model) -> f32 {
        match model {
            Model::Spray => {
                if self.purpose == Purpose::View {
                    NEVER_M
                } else {
                    0.0
                }
            }
            _ if model.is_ground_cover() => self.cover_distance_m,
            _ if model.is_building() => NEVER_M,
            _ => self.plant_distance_m,
        }
    }

    fn shrunk_to(&self, size_m: f32, size_px: f32) -> f32 {
        size_m * self.focal_px / size_px
    }

    fn impostor_from_m(&self, model: Model) -> f32 {
        self.shrunk_to(model.height_m(), PICTURE_PX as f32).min(self.model_distance_m).max(NEAREST_IMPOSTOR_M)
    }

    /// The distances between which a plant is drawn both as a mesh and as an impostor, each on some of its pixels.
    pub fn handover_m(&self, model: Model) -> Option<[f32; 2]> {
        let fades = self.is_seamless && impostors::has_picture(model);
        fades.then(|| [HANDOVER_SHARE, 1.0].map(|share| share * self.impostor_from_m(model)))
    }

    fn finish(&self, chunk: &Placed, model: Model) -> Finish {
        let remoteness = chunk.distance_m / self.model_distance_m;
        let may_stand_in = self.purpose == Purpose::View;
        match chunk.storage.style {
            Style::Blocky if remoteness > 2.0 * PLAIN_REACH && may_stand_in => Finish::StandIn,
            Style::Blocky => Finish::Blocks,
            Style::Smooth if self.handover_m(model).is_some() => Finish::Full,
            _ if remoteness > PLAIN_REACH && may_stand_in => Finish::StandIn,
            Style::Smooth if remoteness < 1.0 || !model.is_building() => Finish::Full,
            _ => Finish::Plain,
        }
    }

    pub fn ladder(&self, chunk: &Placed, model: Model) -> Ladder {
        if model == Model::Spray {
            return only(Form::Spray);
        }
        let finish = self.finish(chunk, model);
        let mesh = |finish: Finish| Form::Mesh(model, finish);

        if model.is_building() || finish == Finish::Blocks {
            return only(mesh(finish));
        }
        if finish == Finish::StandIn {
            let [near, far] = [Finish::StandIn, Finish::Speck].map(|finish| Form::Outline(model, finish));
            let speck_m = self.shrunk_to(model.height_m(), SPECK_PX);
            if chunk.storage.style == Style::Smooth && impostors::has_picture(model) {
                let outline_m = self.shrunk_to(model.height_m(), OUTLINE_PX);
                return [(Form::Impostor(Album::Smooth), outline_m), (near, speck_m), (far, NEVER_M), (far, NEVER_M)];
            }
            return if model.is_ground_cover() { only(mesh(finish)) } else { two(near, speck_m, far) };
        }

        let album = if chunk.storage.style == Style::Flat { Album::Faceted } else { Album::Smooth };
        let (last, last_from_m) = if impostors::has_picture(model) {
            (Form::Impostor(album), self.impostor_from_m(model))
        } else {
            (mesh(if finish == Finish::Full { Finish::Quartered } else { finish }), NEVER_M)
        };
        if self.purpose == Purpose::FarShadows {
            return only(last);
        }
        if finish == Finish::Plain {
            return two(mesh(finish), last_from_m, last);
        }
        let thinned_m = |size_px: f32| self.shrunk_to(grain_m(model), size_px).min(last_from_m);
        [
            (mesh(Finish::Full), thinned_m(HALVED_PX)),
            (mesh(Finish::Halved), thinned_m(QUARTERED_PX)),
            (mesh(Finish::Quartered), last_from_m),
            (last, NEVER_M),
        ]
    }
}
