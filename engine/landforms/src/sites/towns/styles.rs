//! Gives the houses of each town the style that suits its climate.

use crate::climate;
use crate::features::Features;
use crate::model::Model;
use thalweg_config::Spec;
use thalweg_kernels::noise::Lattice;
use thalweg_kernels::rng::Rng;
use thalweg_kernels::simd::SimdLevel;

/// Houses are log cabins below this mean temperature. Above `HOT_C` they are thatched, unless it is dry.
const COLD_C: f32 = 5.0;
const HOT_C: f32 = 20.0;
/// Houses are of mud brick where it is warmer than `MILD_C` and rains less than `DRY_MM`.
const MILD_C: f32 = 12.0;
const DRY_MM: f32 = 500.0;

/// `rng` is the world's.
pub(crate) fn follow_climate(spec: &Spec, rng: Rng, simd: SimdLevel, features: &mut Features) {
    let Features { places, buildings, origin, .. } = features;
    for town in places.iter().filter(|place| place.kind().is_settled()) {
        let point = Lattice { origin: *origin + town.at.as_dvec2(), step_m: 1.0, width: 1, depth: 1 };
        let air = &climate::air(rng, simd, &spec.climate, point)[0];
        let home = match air.temperature_c - spec.climate.lapse_c_per_km * town.height_m / 1000.0 {
            ..COLD_C => Model::Cabin,
            MILD_C.. if air.rainfall_mm < DRY_MM => Model::Adobe,
            HOT_C.. => Model::Longhouse,
            _ => continue,
        };
        for building in buildings.iter_mut().filter(|it| it.at.distance(town.at) < town.radius_m) {
            if matches!(building.model(), Model::Cottage | Model::Farmhouse) {
                *building = building.with_model(home);
            }
        }
    }
}
