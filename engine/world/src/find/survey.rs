//! Finds the places of one world that fit a description. It reads only the solved regions, and erodes no ground.

use super::description::{Condition, Description, Noun, Thing};
use crate::feature::Place;
use crate::seed::Seed;
use crate::world::World;
use glam::{DVec2, DVec3, Vec2, Vec3Swizzles};
use std::sync::Arc;
use thalweg_config::recipe::Material;
use thalweg_error::Result;
use thalweg_kernels::noise::Lattice;
use thalweg_landforms::features::{Features, PlaceKind};
use thalweg_landforms::polylines::{Kind, Point, Polyline, Segment};
use thalweg_landforms::{Land, Model, Region, climate};

/// A large lake measures at least this along the diagonal of its box, and a large river is at least this wide.
const LARGE_LAKE_M: f32 = 2000.0;
const LARGE_RIVER_M: f32 = 15.0;
/// A snowy place is at least this much colder than the recipe's snow line, so that it has more than patches.
const BELOW_SNOW_LINE_C: f32 = 1.0;
/// The sea is looked for on a grid with this many samples from the centre to each side.
const SEA_SAMPLES: usize = 50;

/// A near miss has each wanted neighbour within this multiple of its distance.
pub(super) const NEAR_MISS: f64 = 2.0;

/// A place that fits, or nearly fits, a [`Search`](crate::Search).
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Found {
    /// The seed of the world that has the place.
    pub seed: Seed,
    /// The place that the description begins with.
    pub place: Place,
    /// From 0 to 1 if the place fits: the mean fraction by which the neighbours are nearer than they have to be. A near
    /// miss has a negative score: the fraction by which its worst neighbour is too far away.
    pub score: f32,
    /// The nearest match for each thing that the description wants nearby, in its order.
    pub neighbours: Vec<Neighbour>,
}

/// Something that a description wants near its place.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Neighbour {
    /// The description's word for it, such as `lake` or `peak`.
    pub kind: &'static str,
    /// Its name, if it is a named place.
    pub name: Option<String>,
    /// The x, height and z of its nearest point.
    pub position: [f64; 3],
    /// The horizontal distance of that point from the place.
    pub distance_m: f64,
}

pub(super) struct Survey<'a> {
    pub world: &'a World,
    pub regions: &'a [Arc<dyn Region>],
}

/// A position with its name, if any.
type Candidate = (DVec3, Option<String>);

fn position(features: &Features, at: Vec2, height_m: f32) -> DVec3 {
    let at = features.to_world(at);
    DVec3::new(at.x, height_m.into(), at.y)
}

impl Survey<'_> {
    fn land(&self) -> Land<'_> {
        self.world.0.generator.land(self.regions, self.world.simd())
    }

    /// Returns the places within a circle that fit or are near misses. `biome` is the index of the description's biome.
    pub fn find(
        &self,
        description: &Description,
        biome: Option<usize>,
        centre: DVec2,
        radius_m: f64,
    ) -> Result<Vec<Found>> {
        let mut found = Vec::new();
        for features in self.land().features() {
            for place in &features.places {
                let at = position(features, place.at, place.height_m);
                let is_subject = at.xz().distance(centre) <= radius_m
                    && is_kind(&description.subject, features, place)
                    && self.fits(&description.subject, at)
                    && biome.is_none_or(|biome| self.biome_at(at) == biome);
                if is_subject && let Some((score, neighbours)) = self.check(&description.conditions, at)? {
                    let place = Place::of(features, place);
                    found.push(Found { seed: self.world.seed().clone(), place, score, neighbours });
                }
            }
        }
        Ok(found)
    }

    /// Returns the score and the neighbours of a position, if it fits or is a near miss.
    fn check(&self, conditions: &[Condition], at: DVec3) -> Result<Option<(f32, Vec<Neighbour>)>> {
        let mut neighbours = Vec::new();
        let mut slacks = Vec::new();
        for Condition { thing, within_m, is_wanted } in conditions {
            let nearest = self.nearest(thing, at, within_m * if *is_wanted { NEAR_MISS } else { 1.0 })?;
            if nearest.is_some() != *is_wanted {
                return Ok(None);
            }
            slacks.extend(nearest.as_ref().map(|neighbour| (1.0 - neighbour.distance_m / within_m) as f32));
            neighbours.extend(nearest);
        }
        let least = slacks.iter().copied().fold(1.0, f32::min);
        let is_mean = least >= 0.0 && !slacks.is_empty();
        Ok(Some((if is_mean { slacks.iter().sum::<f32>() / slacks.len() as f32 } else { least }, neighbours)))
    }

    fn nearest(&self, thing: &Thing, from: DVec3, within_m: f64) -> Result<Option<Neighbour>> {
        let mut candidates = match thing.noun {
            Noun::Sea => self.sea(from.xz(), within_m)?,
            _ => self.land().features().flat_map(|features| candidates(thing, features, from.xz(), within_m)).collect(),
        };
        let distance_m = |at: DVec3| at.xz().distance(from.xz());
        candidates.retain(|(at, _)| distance_m(*at) <= within_m);
        candidates.sort_by(|a, b| distance_m(a.0).total_cmp(&distance_m(b.0)));
        let nearest = candidates.into_iter().find(|(at, _)| self.fits(thing, *at));
        Ok(nearest.map(|(at, name)| Neighbour {
            kind: thing.noun.name(),
            name,
            position: at.into(),
            distance_m: distance_m(at),
        }))
    }

    fn sea(&self, centre: DVec2, within_m: f64) -> Result<Vec<Candidate>> {
        let side = 2 * SEA_SAMPLES + 1;
        let lattice = Lattice {
            origin: centre - within_m,
            step_m: within_m as f32 / SEA_SAMPLES as f32,
            width: side,
            depth: side,
        };
        let is_in_basin =
            |at: DVec2| self.land().features().any(|features| features.basins.lake_at(features.to_local(at)).is_some());
        let wet = self.land().heights(lattice)?.into_iter().enumerate().filter(|(_, height_m)| *height_m < 0.0);
        let wet = wet.map(|(index, _)| lattice.position(index)).filter(|at| !is_in_basin(*at));
        Ok(wet.map(|at| (DVec3::new(at.x, 0.0, at.y), None)).collect())
    }

    fn climate_at(&self, at: DVec3) -> climate::ClimateSample {
        let point = Lattice { origin: at.xz(), step_m: 1.0, width: 1, depth: 1 };
        climate::sample(self.land(), &self.world.0.generator.spec().climate, point, |_, _| at.y as f32)[0]
    }

    fn biome_at(&self, at: DVec3) -> usize {
        self.world.0.generator.biome_rules().strongest(&self.climate_at(at))
    }

    /// Whether a position has the height and the snow that `thing` asks for.
    fn fits(&self, thing: &Thing, at: DVec3) -> bool {
        let has_snow = || {
            let temperature_c = self.climate_at(at).temperature_c + BELOW_SNOW_LINE_C;
            let spec = self.world.0.generator.spec();
            let mut snow = spec.ground.iter().filter(|layer| layer.material == Material::Snow);
            snow.any(|layer| temperature_c < layer.below_c && (layer.start_m..=layer.end_m).contains(&(at.y as f32)))
                || spec.biomes[self.biome_at(at)].cover == Material::Snow
        };
        thing.heights_m.contains(&at.y) && (!thing.is_snowy || has_snow())
    }
}

fn is_large(shore: &Polyline) -> bool {
    (shore.high - shore.low).length() >= LARGE_LAKE_M
}

fn is_kind(thing: &Thing, features: &Features, place: &thalweg_landforms::features::Place) -> bool {
    let is_on_large_lake = || {
        features
            .polylines
            .lakes()
            .any(|rings| is_large(&rings[0]) && features.polylines.points_of(&rings[0])[0].at == place.at)
    };
    match thing.noun {
        Noun::Settlement => place.kind().is_settled(),
        noun => noun == Noun::Place(place.kind()) && (!thing.is_large || is_on_large_lake()),
    }
}

/// Returns each of a region's things that may lie within `within_m` of `from`, as its nearest point. The thing at `from`
/// itself is left out.
fn candidates(thing: &Thing, features: &Features, from: DVec2, within_m: f64) -> Vec<Candidate> {
    let from = features.to_local(from);
    let polylines = &features.polylines;
    let is_near = |line: &Polyline| f64::from(from.distance(from.clamp(line.low, line.high))) <= within_m;
    let nearest_point = |line: &Polyline, min_width_m: f32| {
        let segments =
            polylines.points_of(line).windows(2).map(|pair| Segment { from: pair[0], to: pair[1], kind: line.kind() });
        let points =
            segments.map(|segment| segment.nearest(from)).filter(|point| 2.0 * point.half_width_m >= min_width_m);
        let nearest =
            points.min_by(|a: &Point, b| a.at.distance_squared(from).total_cmp(&b.at.distance_squared(from)))?;
        Some(position(features, nearest.at, nearest.level_m))
    };
    let lines = |is_kind: fn(Kind) -> bool, min_width_m: f32| {
        let near = polylines.lines().map(|(line, _)| line).filter(|line| is_kind(line.kind()) && is_near(line));
        near.filter_map(|line| Some((nearest_point(line, min_width_m)?, None))).collect()
    };
    let is_other = |at: Vec2| at.distance(from) > 0.5;
    match thing.noun {
        Noun::River => lines(|kind| kind.is_river() && !kind.is_cut_only(), LARGE_RIVER_M * f32::from(thing.is_large)),
        Noun::Road => lines(|kind| kind == Kind::Road, 0.0),
        Noun::Bridge => {
            let spans = features.buildings.iter().filter(|building| building.model() == Model::Bridge);
            spans.map(|span| (position(features, span.at, span.floor_m), None)).collect()
        }
        Noun::Place(PlaceKind::Lake) => {
            let shores = polylines
                .lakes()
                .map(|rings| &rings[0])
                .filter(|shore| is_near(shore) && (!thing.is_large || is_large(shore)));
            let lake = |shore: &Polyline| {
                let first = Some(polylines.points_of(shore)[0].at).filter(|first| is_other(*first))?;
                let name = features.places.iter().find(|place| place.at == first).map(|place| place.name().into());
                Some((nearest_point(shore, 0.0)?, name))
            };
            shores.filter_map(lake).collect()
        }
        _ => {
            let places = features.places.iter().filter(|place| is_other(place.at) && is_kind(thing, features, place));
            places.map(|place| (position(features, place.at, place.height_m), Some(place.name().into()))).collect()
        }
    }
}
