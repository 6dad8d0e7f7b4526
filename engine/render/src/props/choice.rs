//! How finely each prop is drawn. The settings pick a model's finish by its chunk's distance. That is then given fewer
//! triangles where it is too small on screen for the difference to show.

use super::impostors::{self, Album, PICTURE_PX};
use crate::models::{Finish, grain_m};
use crate::placed::{NEVER_M, Placed, Scene};
use thalweg_config::Style;
use thalweg_landforms::Model;

/// Plain models are used out to this many times `graphics.model_distance_m`, and blocks to twice that.
const PLAIN_REACH: f32 = 3.5;
/// Ground cover has shrunk away at this distance, and before the finest level ends.
const COVER_M: f32 = 46.0;
const COVER_SHARE_OF_LEVEL: f32 = 0.95;
/// Leaves are halved, and quartered, when they are smaller than this.
const HALVED_PX: f32 = 4.5;
const QUARTERED_PX: f32 = 2.4;
/// A card does not turn as one walks past it, which would show any nearer.
const NEAREST_IMPOSTOR_M: f32 = 24.0;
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
            cover_distance_m: if is_view { COVER_M.min(COVER_SHARE_OF_LEVEL * scene.finest_morphed_m) } else { 0.0 },
        }
    }

    /// The distance at which a model has shrunk away.
    pub fn gone_m(&self, model: Model) -> f32 {
        match model {
            Model::Grass | Model::Flower | Model::Reed => self.cover_distance_m,
            _ if model.is_building() => NEVER_M,
            _ => self.plant_distance_m,
        }
    }

    fn finish(&self, chunk: &Placed) -> Finish {
        let remoteness = chunk.distance_m / self.model_distance_m;
        let may_stand_in = self.purpose == Purpose::View;
        match chunk.storage.style {
            Style::Blocky if remoteness > 2.0 * PLAIN_REACH && may_stand_in => Finish::StandIn,
            Style::Blocky => Finish::Blocks,
            _ if remoteness > PLAIN_REACH && may_stand_in => Finish::StandIn,
            Style::Smooth if remoteness < 1.0 => Finish::Full,
            _ => Finish::Plain,
        }
    }

    pub fn ladder(&self, chunk: &Placed, model: Model) -> Ladder {
        let finish = self.finish(chunk);
        let mesh = |finish: Finish| Form::Mesh(model, finish);
        let shrunk_to = |size_m: f32, size_px: f32| size_m * self.focal_px / size_px;
        if model.is_building() || finish == Finish::Blocks {
            return only(mesh(finish));
        }
        if finish == Finish::StandIn {
            let is_cover = matches!(model, Model::Grass | Model::Flower | Model::Reed);
            let [near, far] = [Finish::StandIn, Finish::Speck].map(|finish| Form::Outline(model, finish));
            let speck_m = shrunk_to(model.height_m(), SPECK_PX);
            return if is_cover { only(mesh(finish)) } else { two(near, speck_m, far) };
        }

        let album = if chunk.storage.style == Style::Flat { Album::Faceted } else { Album::Smooth };
        let (last, last_from_m) = if impostors::has_picture(model) {
            (Form::Impostor(album), shrunk_to(model.height_m(), PICTURE_PX as f32).max(NEAREST_IMPOSTOR_M))
        } else {
            (mesh(if finish == Finish::Full { Finish::Quartered } else { finish }), NEVER_M)
        };
        if self.purpose == Purpose::FarShadows {
            return only(last);
        }
        if finish == Finish::Plain {
            return two(mesh(finish), last_from_m, last);
        }
        let thinned_m = |size_px: f32| shrunk_to(grain_m(model), size_px).min(last_from_m);
        [
            (mesh(Finish::Full), thinned_m(HALVED_PX)),
            (mesh(Finish::Halved), thinned_m(QUARTERED_PX)),
            (mesh(Finish::Quartered), last_from_m),
            (last, NEVER_M),
        ]
    }
}
