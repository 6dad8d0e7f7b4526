//! Fetches the rivers, roads, buildings and climate near the player on a background thread, as the player moves.

use super::rapids::{self, Rock};
use crate::platform::background::Background;
use glam::{DVec3, Vec3Swizzles};
use std::sync::Arc;
use thalweg_engine::{Climate, Edits, Place, PlacedProp, Result, Stretch, StretchKind, World};

/// The query radius. A large waterfall is audible at this distance, and a town's fields extend nearly as far.
const RADIUS_M: f64 = 800.0;
/// The features are fetched again once the player has moved this far or has sculpted, and `MIN_INTERVAL_S` has passed.
const REFETCH_M: f64 = 120.0;
const MIN_INTERVAL_S: f64 = 0.5;
/// Water is frozen where the yearly mean temperature is below this, unless the recipe sets `water.freezes_c`.
const FREEZES_C: f32 = -2.0;

/// The climate at `centre`, and the features within `RADIUS_M` of it.
#[derive(Default)]
pub struct NearbyFeatures {
    pub centre: DVec3,
    pub climate: Climate,
    pub biome: String,
    pub is_frozen: bool,
    pub rivers: Vec<Stretch>,
    pub rocks: Vec<Rock>,
    /// Every stretch that is not a river: roads, lanes, fields and lake shores.
    pub lines: Vec<Stretch>,
    pub buildings: Vec<PlacedProp>,
    pub settlements: Vec<Place>,
}

pub fn ends_of(stretch: &Stretch) -> [DVec3; 2] {
    stretch.ends.map(DVec3::from)
}

impl NearbyFeatures {
    /// Queries the world around `centre`, which must be a point on the ground. This call blocks.
    pub fn of(world: &World, centre: DVec3) -> Result<Self> {
        let at = centre.xz().into();
        let recipe = world.recipe();
        let climate = world.climate(centre.into())?;
        let freezes_c = recipe.get("water.freezes_c").and_then(|text| text.parse().ok()).unwrap_or(FREEZES_C);
        let (rivers, lines): (Vec<Stretch>, _) =
            world.stretches(at, RADIUS_M)?.into_iter().partition(|line| line.kind == StretchKind::River);
        Ok(Self {
            centre,
            biome: recipe.biome_names().nth(climate.biome).unwrap_or_default().into(),
            is_frozen: climate.temperature_c < freezes_c,
            climate,
            rocks: rapids::rocks(&rivers),
            rivers,
            lines,
            buildings: world.buildings(at, RADIUS_M)?,
            settlements: world.places(at, RADIUS_M)?.into_iter().filter(|place| place.kind.is_settled()).collect(),
        })
    }
}

#[derive(Default)]
pub struct NearbyLoader {
    /// The latest result. It is empty until the first fetch has finished.
    pub nearby: Arc<NearbyFeatures>,
    /// The position and the time of the last request.
    last_request: Option<(DVec3, f64)>,
    /// The strokes of the last request.
    edits: Edits,
    pending: Option<Background<NearbyFeatures>>,
}

impl NearbyLoader {
    /// Collects a finished fetch, and starts another if one is due. `now_s` may come from any monotonic clock.
    pub fn update(&mut self, world: &World, ground: DVec3, now_s: f64) {
        if let Some(Ok(nearby)) = Background::poll(&mut self.pending) {
            self.nearby = Arc::new(nearby);
        }
        let is_due = |(at, when_s): (DVec3, f64)| {
            (at.distance(ground) > REFETCH_M || *world.edits() != self.edits) && now_s > when_s + MIN_INTERVAL_S
        };
        if self.pending.is_none() && self.last_request.is_none_or(is_due) {
            let world = world.clone();
            self.last_request = Some((ground, now_s));
            self.edits = world.edits().clone();
            self.pending = Some(Background::start(move || NearbyFeatures::of(&world, ground)));
        }
    }

    /// Fetches the features around `ground` on the calling thread, which blocks, and drops any pending fetch.
    pub fn fetch_now(&mut self, world: &World, ground: DVec3) -> Result<()> {
        *self = Self {
            nearby: Arc::new(NearbyFeatures::of(world, ground)?),
            last_request: Some((ground, 0.0)),
            edits: world.edits().clone(),
            pending: None,
        };
        Ok(())
    }
}
