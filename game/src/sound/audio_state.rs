//! The snapshot of game state from which the audio thread synthesises sound.

use crate::environment::nearby::{NearbyFeatures, TerrainProbe};
use glam::DVec3;
use std::sync::Arc;
use thalweg_engine::Material;
use thalweg_engine::render::Weather;
use thalweg_engine::settings::Sound;

/// The surface that a footstep lands on.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Surface {
    Ground(Material),
    Road,
    Planks,
    Water,
}

#[derive(Clone)]
pub struct AudioState {
    pub listener: DVec3,
    pub yaw_deg: f32,
    /// The listener's height above the ground or the water surface.
    pub altitude_m: f32,
    pub speed_m_s: f32,
    pub is_submerged: bool,
    /// How far the listener is inside a cave, from 0 to 1.
    pub enclosure: f32,
    pub hour: f32,
    pub weather: Weather,
    pub relief: TerrainProbe,
    pub nearby: Arc<NearbyFeatures>,
    /// A running count of footsteps. A footstep sound plays whenever it changes.
    pub footfalls: u32,
    pub surface: Surface,
    pub volumes: Sound,
}
