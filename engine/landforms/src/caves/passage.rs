//! Stores a region's caves and arches, each as a line of cross-sections.

use bytemuck::{Pod, Zeroable};
use glam::Vec2;
use thalweg_config::named;
use thalweg_kernels::math::{bounding_box, lerp};

/// A passage changes no ground farther than this beyond its walls.
pub const REACH_M: f32 = 42.0;
/// Strokes move no ground over a passage, or within this distance of its walls.
pub const PINNED_M: f32 = 12.0;
/// The named entrance of a passage lies this far outside its first portal.
pub const DOORSTEP_M: f32 = 5.0;

named! {
    /// What has made a cave or an arch.
    #[non_exhaustive]
    CaveKind { Passage = "passage", SeaCave = "sea_cave", Shelter = "shelter", Arch = "arch", }
}

/// One cross-section of a passage, in its region's local coordinates.
#[derive(Debug, Clone, Copy, Default, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct Section {
    pub at: Vec2,
    /// The distance along the passage from its first section.
    pub along_m: f32,
    pub floor_m: f32,
    pub half_width_m: f32,
    /// The height of the ceiling above the floor.
    pub height_m: f32,
    /// The depth of the channel in the middle of the floor.
    pub channel_m: f32,
}

impl Section {
    #[inline(always)]
    pub fn mix(self, other: Self, fraction: f32) -> Self {
        let mix = |from: f32, to: f32| lerp(from, to, fraction);
        Self {
            at: self.at + (other.at - self.at) * fraction,
            along_m: mix(self.along_m, other.along_m),
            floor_m: mix(self.floor_m, other.floor_m),
            half_width_m: mix(self.half_width_m, other.half_width_m),
            height_m: mix(self.height_m, other.height_m),
            channel_m: mix(self.channel_m, other.channel_m),
        }
    }
}

/// One passage. It is open to the sky before its first portal and after its second.
#[derive(Debug, Clone, Copy, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct Passage {
    kind: u32,
    first: u32,
    count: u32,
    /// The distances along the passage between which it has a roof. The second is infinite at a dead end.
    pub portals_m: [f32; 2],
    /// The level of the water in the passage. It is far below the floor of a dry one.
    pub water_m: f32,
    /// The least thickness of rock over the ceiling, and the slope at which that rock falls away to the sides.
    pub roof_m: f32,
    pub flank_slope: f32,
    /// The box around all ground that the passage changes.
    pub bounds: [Vec2; 2],
}

impl Passage {
    pub(crate) const DRY_M: f32 = -1e6;

    pub(crate) fn new(kind: CaveKind, [roof_m, flank_slope]: [f32; 2]) -> Self {
        Self { kind: kind as u32, water_m: Self::DRY_M, roof_m, flank_slope, ..Self::zeroed() }
    }

    pub(crate) fn with_water(self, water_m: f32) -> Self {
        Self { water_m, ..self }
    }

    pub fn kind(&self) -> CaveKind {
        CaveKind::ALL[self.kind as usize % CaveKind::ALL.len()]
    }

    pub fn has_water(&self) -> bool {
        self.water_m > Self::DRY_M
    }
}

#[derive(Debug, Default, PartialEq)]
pub struct Passages {
    pub(crate) headers: Vec<Passage>,
    pub(crate) sections: Vec<Section>,
}

impl Passages {
    pub(crate) fn add(&mut self, passage: Passage, sections: &[Section]) {
        let reach_m = |section: &Section| section.half_width_m + REACH_M;
        let bounds = bounding_box(sections.iter().flat_map(|it| [it.at - reach_m(it), it.at + reach_m(it)]));
        self.headers.push(Passage {
            first: self.sections.len() as u32,
            count: sections.len() as u32,
            bounds,
            ..passage
        });
        self.sections.extend(sections);
    }

    /// The passages that may change the ground in a box, each with its sections.
    pub fn within(&self, [low, high]: [Vec2; 2]) -> impl Iterator<Item = (&Passage, &[Section])> {
        let near =
            self.headers.iter().filter(move |it| it.bounds[0].cmple(high).all() && it.bounds[1].cmpge(low).all());
        near.map(|passage| (passage, &self.sections[passage.first as usize..][..passage.count as usize]))
    }

    /// Whether every passage's sections exist, which those of a damaged file may not.
    pub(crate) fn is_consistent(&self) -> bool {
        self.headers.iter().all(|it| it.count > 1 && it.first as usize + it.count as usize <= self.sections.len())
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&self.headers[..]) + size_of_val(&self.sections[..])
    }
}

/// The cross-section at a distance along a passage, or at its nearer end.
pub fn section_at(sections: &[Section], along_m: f32) -> Section {
    let next = sections.partition_point(|section| section.along_m < along_m).clamp(1, sections.len() - 1);
    let [from, to] = [sections[next - 1], sections[next]];
    from.mix(to, ((along_m - from.along_m) / (to.along_m - from.along_m)).clamp(0.0, 1.0))
}
