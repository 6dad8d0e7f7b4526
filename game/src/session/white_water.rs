//! Lists the figures on the water: the boat's wake, and the rocks of rapids with their eddies.

use crate::environment::terrain::Terrain;
use crate::geometry::lines::lifted;
use crate::player::{Currents, Player, current_m_s};
use glam::{DVec2, Vec3Swizzles};
use std::collections::VecDeque;
use thalweg_engine::render::{Figure, FigureKind, Gait};

/// The boat starts a ring at this interval, which spreads at `SPREAD_M_S` and has gone after `LIFE_S`.
const RING_S: f32 = 0.2;
const LIFE_S: f32 = 3.0;
const SPREAD_M_S: f32 = 1.0;
const FIRST_RADIUS_M: f32 = 0.7;
/// A ring has its full strength at this speed through the water, and never less than `MIN_STRENGTH`.
const FULL_M_S: f32 = 4.0;
const MIN_STRENGTH: f32 = 0.15;
const BOW_S: f64 = 0.25;
const ROCKS_M: f64 = 130.0;
const MAX_EDDIES: usize = 9;

struct Ring {
    at: DVec2,
    drift_m_s: DVec2,
    age_s: f32,
    strength: f32,
}

#[derive(Default)]
pub struct WhiteWater {
    rings: VecDeque<Ring>,
}

impl WhiteWater {
    pub fn update(&mut self, player: &Player, currents: Currents, elapsed_s: f32) {
        for ring in &mut self.rings {
            ring.age_s += elapsed_s;
            ring.at += ring.drift_m_s * f64::from(elapsed_s);
        }
        self.rings.retain(|ring| ring.age_s < LIFE_S);
        if matches!(player.gait, Gait::Boating | Gait::Swimming)
            && self.rings.back().is_none_or(|last| last.age_s >= RING_S)
        {
            let drift_m_s =
                if player.gait == Gait::Boating { current_m_s(currents.rivers, player.feet.xz()) } else { DVec2::ZERO };
            let through_m_s = player.velocity.xz().as_dvec2() - drift_m_s;
            let strength = (through_m_s.length() as f32 / FULL_M_S).clamp(MIN_STRENGTH, 1.0);
            self.rings.push_back(Ring { at: player.feet.xz() + through_m_s * BOW_S, drift_m_s, age_s: 0.0, strength });
        }
    }

    pub fn add_figures(&self, terrain: &dyn Terrain, player: &Player, currents: Currents, figures: &mut Vec<Figure>) {
        let mut add = |kind: FigureKind, at: DVec2, level_m: f64, size_m: f32, effort: f32, variety: u64| {
            let mut figure = Figure::new(kind, lifted(at, level_m));
            (figure.size_m, figure.effort, figure.variety) = (size_m, effort, variety);
            figures.push(figure);
        };
        let here = player.feet.xz();
        let near = currents.rocks.iter().filter(|rock| rock.at.distance_squared(here) < ROCKS_M * ROCKS_M);
        let mut rocks: Vec<_> = near.filter_map(|rock| Some((rock, terrain.water_m(rock.at)?))).collect();
        rocks.sort_by_key(|(rock, _)| rock.at.distance_squared(here) as u32);
        for (index, (rock, level_m)) in rocks.into_iter().enumerate() {
            add(FigureKind::Rock, rock.at, level_m, rock.radius_m, 0.0, rock.variety);
            if index < MAX_EDDIES {
                add(FigureKind::Eddy, rock.eddy().0, level_m, rock.eddy().1 as f32, 1.0, 0);
            }
        }
        for ring in &self.rings {
            let strength = ring.strength * (1.0 - ring.age_s / LIFE_S);
            add(FigureKind::Ripple, ring.at, player.feet.y, FIRST_RADIUS_M + SPREAD_M_S * ring.age_s, strength, 0);
        }
    }
}
