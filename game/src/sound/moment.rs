//! All that the sound depends on.

use crate::environment::vicinity::{Relief, Survey};
use glam::DVec3;
use std::sync::Arc;
use thalweg_engine::Material;
use thalweg_engine::render::Weather;
use thalweg_engine::settings::Sound;

/// What the last footfall was on.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Tread {
    Ground(Material),
    Road,
    Planks,
    Water,
}

#[derive(Clone)]
pub struct Moment {
    pub ears: DVec3,
    pub yaw_deg: f32,
    /// Over the ground or the water.
    pub altitude_m: f32,
    pub speed_m_s: f32,
    pub is_submerged: bool,
    pub hour: f32,
    pub weather: Weather,
    pub relief: Relief,
    pub survey: Arc<Survey>,
    /// A step sounds whenever this changes.
    pub footfalls: u32,
    pub tread: Tread,
    pub volumes: Sound,
}
