//! Answers the queries about a position's surroundings that need no generated chunk: polyline segments, buildings and
//! the climate.

use crate::feature::{Stretch, StretchKind};
use crate::features::regions_around;
use crate::position::check_position;
use crate::props::PlacedProp;
use crate::sculpted_water::SculptedWater;
use crate::world::World;
use glam::{DVec2, DVec3, Vec3Swizzles};
use std::sync::Arc;
use thalweg_error::Result;
use thalweg_kernels::noise::Lattice;
use thalweg_landforms::features::Features;
use thalweg_landforms::polylines::{Kind, Segment};
use thalweg_landforms::{Region, climate};

/// The climate at one position.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Climate {
    /// The mean annual temperature.
    pub temperature_c: f32,
    /// The annual rainfall.
    pub rainfall_mm: f32,
    /// The strongest biome, as an index into the recipe's `biome_names`.
    pub biome: usize,
}

impl World {
    /// Returns the segments that touch a circle around an x and z. This is far cheaper than [`World::features`], which
    /// returns whole rivers. A segment on the border of two districts may appear twice.
    pub fn stretches(&self, centre: [f64; 2], radius_m: f64) -> Result<Vec<Stretch>> {
        let mut stretches = Vec::new();
        let regions = regions_around(self, centre, radius_m)?;
        let water = SculptedWater::around(self, centre, radius_m)?;
        for region in regions {
            let features = region.features();
            let centre = features.to_local(centre.into());
            let radius_m = radius_m as f32;
            let touches = |segment: &Segment| {
                let nearest = segment.nearest(centre);
                nearest.at.distance(centre) <= radius_m + nearest.half_width_m
            };
            let near = features.polylines.within(centre - radius_m, centre + radius_m, |_| true);
            let wet = near.filter(touches).filter(|segment| !water.changes.has_dried(features, segment));
            stretches
                .extend(wet.filter_map(|segment| stretch(features, segment)).filter_map(|it| water.update_stretch(it)));
        }
        stretches.extend(water.stretches());
        Ok(stretches)
    }

    /// Returns the buildings within a circle, without the fences. They are the same as in [`World::props`],
    /// but no ground has to be generated for them. A house's door is in the long side that lies 90° clockwise of its
    /// `yaw_deg`.
    pub fn buildings(&self, centre: [f64; 2], radius_m: f64) -> Result<Vec<PlacedProp>> {
        let mut placed = Vec::new();
        let regions = regions_around(self, centre, radius_m)?;
        let water = SculptedWater::around(self, centre, radius_m)?;
        for region in regions {
            let features = region.features();
            for building in features.buildings.iter().filter(|building| !building.model().is_fence()) {
                let at = features.to_world(building.at);
                if at.distance(centre.into()) <= radius_m && !water.changes.has_buried(features, building) {
                    placed.push(PlacedProp::new(building.model(), at, building.floor_m, building.direction));
                }
            }
        }
        Ok(placed)
    }

    /// Returns the climate at an x, height and z. It generates no ground, so it is far cheaper than [`World::samples`].
    pub fn climate(&self, position: [f64; 3]) -> Result<Climate> {
        check_position([position[1]; 2])?;
        let origin: DVec2 = DVec3::from(position).xz();
        let regions: Vec<Arc<dyn Region>> = regions_around(self, origin.into(), 1.0)?.collect();
        let generator = &self.0.generator;
        let biome_rules = generator.biome_rules();
        let point = Lattice { origin, step_m: 1.0, width: 1, depth: 1 };
        let land = generator.land(&regions, self.simd());
        let weather = climate::sample(land, biome_rules.climate, point, |_, _| position[1] as f32)[0];
        let biome = biome_rules.strongest(&weather);
        Ok(Climate { temperature_c: weather.temperature_c, rainfall_mm: weather.rainfall_mm, biome })
    }
}

fn stretch(features: &Features, Segment { from, to, kind }: Segment) -> Option<Stretch> {
    let kind = match kind {
        Kind::RiverToSea | Kind::RiverToLake | Kind::RiverToRiver | Kind::Reach | Kind::Outfall | Kind::TieChannel => {
            StretchKind::River
        }
        Kind::Shore => StretchKind::Shore,
        Kind::Road => StretchKind::Road,
        Kind::Lane => StretchKind::Lane,
        Kind::Field => StretchKind::Field,
        Kind::Plot => return None,
    };
    let ends = [from, to].map(|end| {
        let at = features.to_world(end.at);
        // A field's `level_m` encodes its crop, and is not a height.
        let height_m = if kind == StretchKind::Field { 0.0 } else { end.level_m };
        [at.x, height_m.into(), at.y]
    });
    Some(Stretch { kind, ends, half_width_m: from.half_width_m.max(to.half_width_m) })
}
