//! Defines a passage while it is being planned, and the view of the ground that it is planned in.

use crate::caves::passage::{DOORSTEP_M, Passage, REACH_M, Section, section_at};
use crate::features::Features;
use crate::geology::planning::{Site, Survey};
use crate::geology::provinces::Rock;
use crate::geology::relief::{self, Wanted};
use crate::polylines::Kind;
use glam::Vec2;
use thalweg_kernels::noise::Lattice;

/// Slopes are measured over this distance to either side.
const SLOPE_M: f32 = 24.0;
/// A passage keeps this far from other things, beyond the ground that it changes.
const CLEARANCE_M: f32 = 10.0;
/// A passage with a stream may have its own river within this distance of its entrance.
const OWN_RIVER_M: f32 = 90.0;

pub(super) struct Draft {
    pub passage: Passage,
    pub sections: Vec<Section>,
}

impl Draft {
    /// Measures the distances along `sections`, and puts the portals at the sections with these indices.
    pub fn new(passage: Passage, mut sections: Vec<Section>, portals: (usize, Option<usize>)) -> Self {
        for index in 1..sections.len() {
            sections[index].along_m = sections[index - 1].along_m + sections[index - 1].at.distance(sections[index].at);
        }
        let mut passage = passage;
        passage.portals_m =
            [sections[portals.0].along_m, portals.1.map_or(f32::INFINITY, |exit| sections[exit].along_m)];
        Self { passage, sections }
    }

    pub fn entrance(&self) -> Section {
        section_at(&self.sections, self.passage.portals_m[0] - DOORSTEP_M)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Ground<'a> {
    pub site: &'a Site<'a>,
    pub survey: &'a Survey,
    pub features: &'a Features,
}

impl Ground<'_> {
    /// The height of the landform with its rock formations.
    pub fn height_m(&self, at: Vec2) -> f32 {
        let Site { rng, simd, ground_m, .. } = *self.site;
        let point = Lattice { origin: self.features.to_world(at), step_m: 1.0, width: 1, depth: 1 };
        let relief = relief::on([self.features].into_iter(), rng, simd, point, Wanted::Heights);
        relief.map_or(ground_m(at), |relief| relief.height_m(0, ground_m(at)))
    }

    pub fn gradient(&self, at: Vec2) -> Vec2 {
        let rise_m = |way: Vec2| self.height_m(at + way * SLOPE_M) - self.height_m(at - way * SLOPE_M);
        Vec2::new(rise_m(Vec2::X), rise_m(Vec2::Y)) / (2.0 * SLOPE_M)
    }

    pub fn rock_at(&self, at: Vec2) -> Rock {
        self.survey.provinces[self.survey.canvas.cell_at(at)].rock
    }

    /// Whether a passage would leave alone all water, roads, houses, sinkholes and other passages.
    pub fn has_room_for(&self, draft: &Draft) -> bool {
        let Features { polylines, passages, rocks, .. } = self.features;
        let entrance = draft.entrance().at;
        draft.sections.iter().all(|section| {
            let reach_m = section.half_width_m + REACH_M + CLEARANCE_M;
            let around = [section.at - reach_m, section.at + reach_m];
            let is_at_spring = draft.passage.has_water() && section.at.distance(entrance) < OWN_RIVER_M;
            let is_clear = match is_at_spring {
                true => polylines.nearest(section.at, reach_m, |kind: Kind| !kind.is_stream()).is_none(),
                false => self.site.is_clear(self.features, section.at, reach_m),
            };
            let under = [section.at - 2.0 * section.half_width_m, section.at + 2.0 * section.half_width_m];
            is_clear && passages.within(around).next().is_none() && rocks.formations_in(under).next().is_none()
        })
    }
}
