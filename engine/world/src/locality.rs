//! What is around a place, as far as that is known without any chunk: lines, buildings and the climate.

use crate::features::regions_around;
use crate::position::check_position;
use crate::props::PlacedProp;
use crate::world::World;
use glam::{DVec2, DVec3, Vec3Swizzles};
use std::sync::Arc;
use thalweg_config::named;
use thalweg_error::Result;
use thalweg_kernels::noise::Lattice;
use thalweg_landforms::features::Features;
use thalweg_landforms::polylines::{Kind, Segment};
use thalweg_landforms::{Region, climate};

named! {
    /// What a [`Stretch`] is a piece of.
    #[non_exhaustive]
    StretchKind { River = "river", Shore = "shore", Road = "road", Lane = "lane", Field = "field", }
}

/// A straight piece of a river, a lake's shore or a way, or a whole field.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Stretch {
    /// What it is a piece of.
    pub kind: StretchKind,
    /// The x, height and z of the two ends of its middle line. A river runs from the first to the second. A field
    /// starts at its road, and its heights are 0.
    pub ends: [[f64; 3]; 2],
    /// How far it reaches from that line.
    pub half_width_m: f32,
}

/// The climate at one place.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Climate {
    /// The yearly mean.
    pub temperature_c: f32,
    /// In a year.
    pub rainfall_mm: f32,
    /// The strongest biome, as its place among the recipe's `biome_names`.
    pub biome: usize,
}

impl World {
    /// The pieces of lines that touch a circle around an x and z. It is far cheaper than [`World::features`], which gives
    /// whole rivers. A piece on the border of two districts may come twice.
    pub fn stretches(&self, centre: [f64; 2], radius_m: f64) -> Result<Vec<Stretch>> {
        let mut stretches = Vec::new();
        for region in regions_around(self, centre, radius_m)? {
            let features = region.features();
            let centre = features.to_frame(centre.into());
            let radius_m = radius_m as f32;
            let touches = |segment: &Segment| {
                let nearest = segment.nearest(centre);
                nearest.at.distance(centre) <= radius_m + nearest.half_width_m
            };
            let near = features.polylines.within(centre - radius_m, centre + radius_m, |_| true);
            stretches.extend(near.filter(touches).filter_map(|segment| stretch(features, segment)));
        }
        Ok(stretches)
    }

    /// The houses, towers, wells and spans of bridges within a circle, as [`World::props`] has them but at once. A
    /// house's door is in the long side that lies 90° clockwise of its `yaw_deg`.
    pub fn buildings(&self, centre: [f64; 2], radius_m: f64) -> Result<Vec<PlacedProp>> {
        let mut placed = Vec::new();
        for region in regions_around(self, centre, radius_m)? {
            let features = region.features();
            for building in &features.buildings {
                let at = features.to_world(building.at);
                if at.distance(centre.into()) <= radius_m {
                    placed.push(PlacedProp::new(building.model(), at, building.floor_m, building.way));
                }
            }
        }
        Ok(placed)
    }

    /// The climate at an x, height and z. It makes no ground, so it is far cheaper than [`World::samples`].
    pub fn climate(&self, position: [f64; 3]) -> Result<Climate> {
        check_position([position[1]; 2])?;
        let origin: DVec2 = DVec3::from(position).xz();
        let regions: Vec<Arc<dyn Region>> = regions_around(self, origin.into(), 1.0)?.collect();
        let generator = &self.0.generator;
        let biome_rules = generator.biome_rules();
        let point = Lattice { origin, step_m: 1.0, width: 1, depth: 1 };
        let land = generator.land(&regions, self.simd());
        let weather = climate::weather(land, biome_rules.climate, point, |_, _| position[1] as f32)[0];
        let mut shares = vec![0.0; biome_rules.biomes.len()];
        biome_rules.shares(&weather, &mut shares);
        let biome = (0..shares.len()).max_by(|a, b| shares[*a].total_cmp(&shares[*b])).unwrap_or(0);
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
        // A field's level says which crop it bears.
        let height_m = if kind == StretchKind::Field { 0.0 } else { end.level_m };
        [at.x, height_m.into(), at.y]
    });
    Some(Stretch { kind, ends, half_width_m: from.half_width_m.max(to.half_width_m) })
}
