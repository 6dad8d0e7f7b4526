//! Shapes the formations that are kilometres wide: tablelands, volcanoes, glaciers, fjord walls and dune fields.

use super::formations::cone_m;
use super::grid::Interpolated;
use super::samples::{Covering, Noise, Relief, Sampler};
use crate::geology::layout::{Country, CountryKind};
use glam::{DVec2, Vec2};
use std::ops::Range;
use thalweg_kernels::math::{Ramp, at_least, at_most, lerp, smoothstep, wave};
use thalweg_kernels::rng::Rng;

/// The mean slope of a canyon's wall, from its foot to its rim.
const WALL_SLOPE: f32 = 0.85;
/// A tableland is a stack of this many pairs of beds: a hard one that forms a cliff, and a soft one under it.
const PAIRS: usize = 5;
const CAPROCK_M: Range<f32> = 38.0..70.0;
const HARD_BED_M: Range<f32> = 9.0..48.0;
const SOFT_BED_M: Range<f32> = 18.0..55.0;
/// The horizontal run of a cliff for each metre of its height, relative to that of the mean wall.
const CLIFF_RUN: f32 = 0.13;
/// How far each noise moves the walls back.
const BAY_M: f32 = 95.0;
const BUTTRESS_M: f32 = 24.0;
const JOINT_M: f32 = 3.0;
/// Dry washes cross the caprock where the noise of the bays is 0, and lie about this far below the ground between them.
const WASH_M: f32 = 9.0;

/// The slope at which a volcano starts to rise from a river or a road.
const BARRANCO_SLOPE: f32 = 0.25;
const LAVA_M: f32 = 7.0;

/// A glacier's moraine lies between these insets, and its ice beyond them.
const MORAINE_M: Ramp = Ramp(0.0, 75.0);
const MORAINE_HEIGHT_M: f32 = 15.0;
const ICE_EDGE_M: Ramp = Ramp(62.0, 100.0);
const ICE_CLIFF_M: f32 = 13.0;
const FULL_ICE_M: Ramp = Ramp(40.0, 330.0);
/// Crevasses follow the contours of the ice, this far apart in height.
const CREVASSES_APART_M: f32 = 5.5;
const CREVASSE_M: f32 = 3.0;
/// Debris lies on the ice up to about this inset.
const DEBRIS_M: f32 = 92.0;

/// The horizontal run of a fjord's wall for each metre of its height.
const FJORD_RUN: f32 = 1.05;

/// Each set of dunes has its wavelength and height in metres, and its angle to the wind as a cosine and a sine.
const DUNES: [(f32, f32, Vec2); 2] = [(170.0, 24.0, Vec2::X), (53.0, 4.6, Vec2::new(0.8, 0.6))];
/// The position of a dune's crest, as a fraction of its wavelength. It leaves the slip face at the angle of repose.
const CREST: f32 = 0.76;
const DUNE_FIELD_M: Ramp = Ramp(0.0, 300.0);

/// `first` is the lattice's origin in the region's frame.
#[inline(always)]
pub(super) fn add(country: &Country, cells: &Interpolated, first: DVec2, sampler: &Sampler, relief: &mut Relief) {
    let lattice = sampler.lattice;
    let offsets = |centre: Vec2| {
        let corner = (first - centre.as_dvec2()).as_vec2();
        let row = move |row: usize| (0..lattice.width).map(move |column| Vec2::new(column as f32, row as f32));
        (0..lattice.depth).flat_map(row).map(move |samples| corner + samples * lattice.step_m)
    };
    match country.kind() {
        CountryKind::Tableland => tableland(Rng(country.seed.into()), cells, sampler, relief),
        CountryKind::Volcano => volcano(country, offsets(country.cone.at), cells, sampler, relief),
        CountryKind::Glacier => glacier(cells, sampler, relief),
        CountryKind::Fjord => fjord(cells, sampler, relief),
        CountryKind::Dunes => dunes(country.wind, offsets(country.corner), cells, sampler, relief),
    }
}

/// A wall rises evenly from the edge of the country up to the caprock, and the beds then turn that slope into steps.
#[inline(always)]
fn tableland(mut rng: Rng, cells: &Interpolated, sampler: &Sampler, relief: &mut Relief) {
    let beds: [[f32; 2]; PAIRS] = std::array::from_fn(|pair| {
        [rng.within(if pair == 0 { CAPROCK_M } else { HARD_BED_M }), rng.within(SOFT_BED_M)]
    });
    let [bays, buttresses, joints] = [Noise::Bays, Noise::Buttresses, Noise::Joints].map(|noise| sampler.noise(noise));
    for (index, inset_m) in cells.inset_m.iter().enumerate().filter(|(_, inset_m)| **inset_m > 0.0) {
        let base_m = cells.base_m[index];
        let top_m = cells.top_m[index] + WASH_M * (bays[index].abs() + 0.12 * buttresses[index]);
        let wall_m = base_m + WALL_SLOPE * (inset_m - BAY_M * at_least(0.5 + bays[index], 0.0));
        let mut depth_m = top_m - wall_m;
        let mut fall_m = 0.0;
        for (pair, [hard_m, soft_m]) in beds.into_iter().enumerate() {
            if depth_m < -BUTTRESS_M - JOINT_M {
                break;
            }
            // Each cliff has an outline of its own, which the talus below it buries.
            let side = if pair % 2 == 0 { 1.0 } else { -0.7 };
            let cliff =
                (depth_m + side * BUTTRESS_M * buttresses[index] - JOINT_M * joints[index]) / (CLIFF_RUN * hard_m);
            let slope = at_most(at_least(depth_m / (hard_m + soft_m), 0.0), 1.0);
            fall_m += hard_m * smoothstep(0.0, 1.0, cliff) + soft_m * slope * (1.8 - 0.8 * slope);
            depth_m -= hard_m + soft_m;
        }
        let rise_m = at_least(at_most(top_m - fall_m - at_least(depth_m, 0.0) - base_m, 2.0 * inset_m), 0.0);
        relief.raise(index, rise_m, base_m, smoothstep(0.0, 30.0, rise_m));
    }
}

#[inline(always)]
fn volcano(
    country: &Country,
    offsets: impl Iterator<Item = Vec2>,
    cells: &Interpolated,
    sampler: &Sampler,
    relief: &mut Relief,
) {
    let cone = &country.cone;
    let [bays, buttresses, joints] = [Noise::Bays, Noise::Buttresses, Noise::Joints].map(|noise| sampler.noise(noise));
    for (index, offset) in offsets.enumerate().filter(|(index, _)| cells.inset_m[*index] > 0.0) {
        let inset_m = cells.inset_m[index];
        let out = offset.length() / cone.radius_m;
        let limit_m = inset_m * (BARRANCO_SLOPE + 0.0022 * inset_m) * (1.0 + 0.5 * bays[index]);
        let free_m = if out < 1.05 { cone_m(cone, offset, bays[index], buttresses[index]) } else { 0.0 };
        // A smooth minimum, so that no crease shows where a flank meets the wall above a river.
        let rise_m = free_m * limit_m / (free_m * free_m + limit_m * limit_m + 1e-3).sqrt();
        let in_lava_m = at_most(cells.top_m[index] + 190.0 * bays[index] + 45.0 * buttresses[index], inset_m);
        let clinker = 1.0 + 0.12 * joints[index] + 0.45 * buttresses[index];
        let lava_m = LAVA_M * smoothstep(0.0, 14.0, in_lava_m) * clinker * smoothstep(0.15, 0.4, out);
        let burial = smoothstep(0.0, 150.0, inset_m) * smoothstep(1.0, 0.8, out);
        relief.raise(index, rise_m + lava_m, cells.base_m[index], burial);
        relief.cover(index, Covering::Lava, smoothstep(-4.0, 2.0, in_lava_m) * smoothstep(0.0, 3.0, inset_m));
        let summit = smoothstep(0.48, 0.25, out + 0.2 * bays[index] + 0.1 * buttresses[index]);
        relief.cover(index, Covering::Cinders, summit * burial);
    }
}

#[inline(always)]
fn glacier(cells: &Interpolated, sampler: &Sampler, relief: &mut Relief) {
    let [bays, buttresses] = [Noise::Bays, Noise::Buttresses].map(|noise| sampler.noise(noise));
    for (index, inset_m) in cells.inset_m.iter().enumerate().filter(|(_, inset_m)| **inset_m > 0.0) {
        let [base_m, top_m] = [cells.base_m[index], cells.top_m[index]];
        let inset_m = inset_m - at_least(25.0 + 30.0 * bays[index] + 22.0 * buttresses[index], 0.0);
        let across = MORAINE_M.at(inset_m);
        let moraine_m = MORAINE_HEIGHT_M * (1.0 - (2.0 * across - 1.0).abs()) * (1.0 + bays[index]);
        let ice = ICE_EDGE_M.at(inset_m);
        let crack =
            wave(top_m / CREVASSES_APART_M + 0.9 * buttresses[index]) + 0.5 * bays[index] + 0.5 * buttresses[index];
        let crevasse = smoothstep(0.95, 1.15, crack) * ice;
        let ice_m = ICE_CLIFF_M * ice + (top_m - base_m) * FULL_ICE_M.at(inset_m) - CREVASSE_M * crevasse;
        let is_dirty = inset_m < DEBRIS_M + 110.0 * buttresses[index];
        let clean = if is_dirty { Covering::DirtyIce } else { Covering::Ice };
        let surface = if crevasse > 0.3 { Covering::Crevasse } else { clean };
        relief.raise(index, moraine_m + ice_m, base_m, ice);
        relief.cover(
            index,
            Covering::Moraine,
            0.9 * smoothstep(-15.0, 10.0, inset_m) * smoothstep(0.0, 10.0, cells.inset_m[index]),
        );
        relief.cover(index, surface, smoothstep(0.0, 0.15, ice));
    }
}

#[inline(always)]
fn fjord(cells: &Interpolated, sampler: &Sampler, relief: &mut Relief) {
    let [bays, buttresses] = [Noise::Bays, Noise::Buttresses].map(|noise| sampler.noise(noise));
    for (index, inset_m) in cells.inset_m.iter().enumerate().filter(|(_, inset_m)| **inset_m > 0.0) {
        let height_m = at_least(cells.top_m[index], 1.0);
        let inset_m = inset_m - at_least(50.0 + 100.0 * bays[index] + 20.0 * buttresses[index], 0.0);
        relief.rise_m[index] += height_m * smoothstep(0.0, 1.0, inset_m / (FJORD_RUN * height_m));
    }
}

#[inline(always)]
fn dunes(
    wind: Vec2,
    offsets: impl Iterator<Item = Vec2>,
    cells: &Interpolated,
    sampler: &Sampler,
    relief: &mut Relief,
) {
    let [bays, buttresses] = [Noise::Bays, Noise::Buttresses].map(|noise| sampler.noise(noise));
    for (index, offset) in offsets.enumerate().filter(|(index, _)| cells.inset_m[*index] > 0.0) {
        let inset_m = cells.inset_m[index];
        let dune_m = |(wavelength_m, height_m, turn): (f32, f32, Vec2)| {
            let at = offset.rotate(Vec2::new(wind.x, -wind.y)).rotate(turn) / wavelength_m;
            let sway = wave(0.43 * at.y + 0.13 * at.x + 0.3 * bays[index]);
            let phase = at.x + 0.22 * sway + 0.3 * wave(0.117 * at.y - 0.05 * at.x) + 0.25 * bays[index];
            let along = phase - phase.floor();
            let up = at_most(along / CREST, (1.0 - along) / (1.0 - CREST));
            height_m * up * lerp(up, 1.0, 0.55) * (0.72 - 0.28 * sway)
        };
        let large_m = dune_m(DUNES[0]);
        let small_m = dune_m(DUNES[1]) * smoothstep(0.7 * DUNES[0].1, 0.0, large_m);
        let field = DUNE_FIELD_M.at(inset_m);
        relief.raise(
            index,
            (cells.top_m[index] - cells.base_m[index] + large_m + small_m) * field,
            cells.base_m[index],
            field,
        );
        let edge_m = inset_m - at_least(50.0 + 90.0 * bays[index] + 50.0 * buttresses[index], 0.0);
        relief.cover(index, Covering::Sand, smoothstep(0.0, 30.0, edge_m));
    }
}
