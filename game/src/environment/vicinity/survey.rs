//! The lines, buildings and climate near the player, fetched off the main thread as the player moves on.

use crate::platform::background::Background;
use glam::{DVec3, Vec3Swizzles};
use std::sync::Arc;
use thalweg_engine::{Climate, Place, PlacedProp, Result, Stretch, StretchKind, World};

/// A large fall is heard this far, and a town's fields reach nearly as far.
const REACH_M: f64 = 800.0;
/// It is made again after this far, but no more often than this.
const STALE_M: f64 = 120.0;
const LEAST_INTERVAL_S: f64 = 0.5;
/// Water is ice where the year is colder than this, unless the recipe says.
const FREEZES_C: f32 = -2.0;

#[derive(Default)]
pub struct Survey {
    pub centre: DVec3,
    pub climate: Climate,
    pub biome: String,
    pub is_frozen: bool,
    pub rivers: Vec<Stretch>,
    /// Roads, lanes, fields and lakes' shores.
    pub lines: Vec<Stretch>,
    pub buildings: Vec<PlacedProp>,
    pub settlements: Vec<Place>,
}

pub fn ends_of(stretch: &Stretch) -> [DVec3; 2] {
    stretch.ends.map(DVec3::from)
}

impl Survey {
    /// `centre` is on the ground.
    pub fn of(world: &World, centre: DVec3) -> Result<Self> {
        let at = centre.xz().into();
        let recipe = world.recipe();
        let climate = world.climate(centre.into())?;
        let freezes_c = recipe.get("water.freezes_c").and_then(|text| text.parse().ok()).unwrap_or(FREEZES_C);
        let (rivers, lines) =
            world.stretches(at, REACH_M)?.into_iter().partition(|line| line.kind == StretchKind::River);
        Ok(Self {
            centre,
            biome: recipe.biome_names().nth(climate.biome).unwrap_or_default().into(),
            is_frozen: climate.temperature_c < freezes_c,
            climate,
            rivers,
            lines,
            buildings: world.buildings(at, REACH_M)?,
            settlements: world.places(at, REACH_M)?.into_iter().filter(|place| place.kind.is_settled()).collect(),
        })
    }
}

#[derive(Default)]
pub struct Surveyor {
    /// Empty until the first has come.
    pub survey: Arc<Survey>,
    /// Where and when the last was asked for.
    asked: Option<(DVec3, f64)>,
    coming: Option<Background<Survey>>,
}

impl Surveyor {
    /// `now_s` is any running clock.
    pub fn follow(&mut self, world: &World, ground: DVec3, now_s: f64) {
        if let Some(Ok(survey)) = Background::poll(&mut self.coming) {
            self.survey = Arc::new(survey);
        }
        let is_due = |(at, when_s): (DVec3, f64)| at.distance(ground) > STALE_M && now_s > when_s + LEAST_INTERVAL_S;
        if self.coming.is_none() && self.asked.is_none_or(is_due) {
            let world = world.clone();
            self.asked = Some((ground, now_s));
            self.coming = Some(Background::start(move || Survey::of(&world, ground)));
        }
    }

    /// It blocks.
    pub fn survey_now(&mut self, world: &World, ground: DVec3) -> Result<()> {
        *self = Self { survey: Arc::new(Survey::of(world, ground)?), asked: Some((ground, 0.0)), coming: None };
        Ok(())
    }
}
