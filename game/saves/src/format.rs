//! Defines the contents of a save, and converts them to and from JSON. `docs/playing.md` describes the format.

use crate::expedition::Expedition;
use crate::journal::{Discovery, Journal};
use serde::{Deserialize, Serialize};
use thalweg_engine::{Edits, Recipe, check_position};
use thalweg_files as files;

/// The version of the save format. Raise it for any change that an older game could not read completely, and add a
/// migration to [`Save::parse`]. So far each version has only added fields and recipe keys, whose defaults serve as the migration.
const VERSION: u64 = 5;
/// An upper bound on a valid time, whether in hours or in seconds. It is longer than anyone plays.
const MAX_TIME: f64 = 1e12;
/// An upper bound on any coordinate of a place in the journal or the discoveries. It lies beyond the world's edge,
/// because a player at the edge can see and hear of places farther out, and a river there may continue for thousands of
/// kilometres.
const MAX_PLACE_COORDINATE_M: f64 = 2e9;

/// A vehicle that the player can be in.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Craft {
    Glider,
    Boat,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct PlayerState {
    /// The position of the player's feet.
    pub position: [f64; 3],
    pub yaw_deg: f32,
    pub pitch_deg: f32,
    pub flying: bool,
    pub third_person: bool,
    /// Whether the player's height is still unknown, so that the player must be placed on the ground.
    pub landing: bool,
    #[serde(default)]
    pub craft: Option<Craft>,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Save {
    pub name: String,
    pub seed: String,
    pub generator_revision: u32,
    pub player: PlayerState,
    pub hour: f32,
    /// The hours of game time since the world was created. The weather is a function of this.
    #[serde(default)]
    pub age_h: f64,
    #[serde(default)]
    pub played_s: f64,
    /// When the world was last played, in seconds since the Unix epoch.
    #[serde(default)]
    pub played_at: Option<i64>,
    pub discoveries: Vec<Discovery>,
    #[serde(default)]
    pub journal: Journal,
    /// `None` in a free world.
    #[serde(default)]
    pub expedition: Option<Expedition>,
    /// The recipe as fully resolved TOML, so that the save does not depend on the built-in recipes.
    pub recipe: String,
    /// The file in the save's folder that holds its height map, if the world is made from one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub map: Option<String>,
    /// The number of lines at the start of the stroke log that belong to this save.
    #[serde(default)]
    pub stroke_lines: usize,
    /// The strokes that result from those lines of the log. This is empty until the log has been read.
    #[serde(skip)]
    pub edits: Edits,
}

#[derive(Serialize, Deserialize)]
struct Envelope {
    version: u64,
    /// The CRC-32 of the seed, recipe and map name. Damage to those could still parse, and would silently give a
    /// different world.
    checksum: u32,
    #[serde(flatten)]
    save: Save,
}

#[derive(Debug, PartialEq)]
pub enum ParseError {
    Newer(u64),
    Damaged(String),
}

impl Save {
    fn checksum(&self) -> u32 {
        crc32fast::hash(format!("{}\n{}{}", self.seed, self.recipe, self.map.as_deref().unwrap_or_default()).as_bytes())
    }

    pub fn mode(&self) -> &'static str {
        if self.expedition.is_some() { "expedition" } else { "free" }
    }

    /// Parses the save's recipe, without reading its height map.
    pub fn recipe(&self) -> thalweg_engine::Result<Recipe> {
        Recipe::from_saved(&format!("the recipe of `{}`", self.name), &self.recipe)
    }

    /// Serialises the save. This fails for a state that [`Save::parse`] would reject, so that an unreadable file never
    /// replaces a good one.
    pub fn to_json(&self) -> Result<Vec<u8>, String> {
        let envelope = Envelope { version: VERSION, checksum: self.checksum(), save: self.clone() };
        let bytes = serde_json::to_vec_pretty(&envelope).map_err(|cause| cause.to_string())?;
        match Self::parse(&bytes) {
            Err(ParseError::Damaged(cause)) => {
                Err(format!("the game's state is unsound ({cause}); please report this"))
            }
            _ => Ok(bytes),
        }
    }

    pub fn parse(bytes: &[u8]) -> Result<Self, ParseError> {
        let damaged = |cause: &dyn std::fmt::Display| ParseError::Damaged(cause.to_string());
        let files::text::Text { text, is_lossy } = files::text::decode(bytes).map_err(|cause| damaged(&cause))?;
        if is_lossy {
            return Err(damaged(&"it is not UTF-8"));
        }
        let json: serde_json::Value = serde_json::from_str(&text).map_err(|cause| damaged(&cause))?;
        if let Some(version) = json["version"].as_u64().filter(|version| *version > VERSION) {
            return Err(ParseError::Newer(version));
        }
        let Envelope { checksum, save, .. } = serde_json::from_value(json).map_err(|cause| damaged(&cause))?;
        let [x, y, z] = save.player.position;
        check_position([x, z]).and(check_position([y, y])).map_err(|cause| damaged(&cause))?;
        let places = save.discoveries.iter().map(|found| found.position).chain(save.journal.positions());
        if save.expedition.as_ref().is_some_and(|expedition| !expedition.is_whole()) {
            return Err(damaged(&"its expedition has no course or no legs"));
        }
        let places = places.chain(save.expedition.iter().flat_map(Expedition::positions));
        if let Some(far_m) = places.flatten().find(|along_m| along_m.abs() > MAX_PLACE_COORDINATE_M) {
            return Err(damaged(&format!("it has a place at {far_m} m, far beyond the world")));
        }
        if checksum != save.checksum()
            || ![save.hour, save.player.yaw_deg, save.player.pitch_deg].iter().all(|number| number.is_finite())
            || ![save.age_h, save.played_s].iter().all(|time| (0.0..MAX_TIME).contains(time))
        {
            return Err(damaged(&"its checksum or one of its numbers is wrong"));
        }
        if save.map.as_ref().is_some_and(|file| file.contains(['/', '\\', ':'])) {
            return Err(damaged(&"its map is not in its own folder"));
        }
        save.recipe().map_err(|cause| damaged(&cause))?;
        Ok(save)
    }
}
