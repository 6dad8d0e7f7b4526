//! Decides where a region has tablelands, volcanoes, glaciers, fjord walls and dune fields, and fills their grids.

use super::site::Site;
use super::survey::Survey;
use crate::climate;
use crate::features::{Features, PlaceKind};
use crate::fork::Fork;
use crate::geology::layout::{Country, CountryCell, CountryKind, Formation, FormationKind, UNIT_M};
use crate::geology::provinces::{Province, Rock};
use crate::plates;
use crate::polylines::Point;
use glam::{UVec2, Vec2};
use std::collections::BTreeMap;
use std::ops::Range;
use thalweg_config::recipe::LandformKind;
use thalweg_kernels::math::{Ramp, lerp, smoothstep};
use thalweg_kernels::noise::Lattice;

/// A country's grid has this many cells of margin. It is left out if fewer cells than `MIN_CELLS` lie inside it.
const MARGIN: u32 = 3;
const MIN_CELLS: usize = 18;
/// The inset that cells outside a country are limited to.
const OUTSIDE_M: f32 = -160.0;

/// A tableland's caprock lies this far above its hills. Land with more relief than `MAX_RELIEF_M` is too folded for one.
const THICKNESS_M: Range<f32> = 130.0..230.0;
const MAX_RELIEF_M: f32 = 210.0;
/// Where the walls have retreated this far from the rivers, only mesas and buttes are left.
const RETREAT_M: f32 = 520.0;
const RETREATS: Ramp = Ramp(-0.02, 0.3);
/// How far side canyons reach in: up the land's own valleys, and along the creases of a noise.
const VALLEY_CANYON_M: f32 = 190.0;
const JOINT_CANYON_M: f32 = 260.0;
/// A canyon is named if its tableland has this many cells that lie farther inside than its rim.
const MIN_CANYON_CELLS: usize = 100;
const RIM_M: f32 = 250.0;

/// A volcano's radius and height, as multiples of its summit's distance from the nearest river or road.
const VOLCANO_RADIUS: f32 = 1.5;
const VOLCANO_HEIGHT: f32 = 0.58;
const VOLCANO_CLEARANCE_M: Range<f32> = 380.0..1700.0;
/// Volcanoes are smaller by this factor away from the border of a plate, whose distance is in plate widths.
const INTRAPLATE: f32 = 0.7;
const NEAR_PLATE_BORDER: Ramp = Ramp(0.4, 0.25);
/// Lava flows reach up to this many radii from the summit.
const LAVA_RADII: f32 = 2.4;

/// Ice fills valleys where it is colder than this, and each degree changes its thickness by `ICE_PER_C`.
const GLACIER_C: f32 = -2.8;
const ICE_PER_C: f32 = 30.0;
const MAX_ICE_ON_SLOPES_M: f32 = 6.0;
/// A glacier is named at its lowest cell that lies this far inside it.
const NAMED_GLACIER_M: f32 = 220.0;

const FJORDS_BY_C: Ramp = Ramp(6.0, 3.0);
const FJORD_BELT_M: f32 = 6000.0;

/// Dunes lie on gentle land that is dry and not cold, or that is low and within `COASTAL_DUNES_M` of the sea.
const DUNES_BY_RAIN_MM: Ramp = Ramp(560.0, 440.0);
const DUNES_BY_C: Ramp = Ramp(2.0, 6.0);
const COASTAL_DUNES_M: f32 = 2200.0;
const DUNES_BELOW_M: f32 = 45.0;
const MAX_DUNE_RELIEF_M: f32 = 70.0;
/// The relief that a slope of 1 counts as.
const DUNES_ON_SLOPES_M: f32 = 800.0;

struct Planner<'a> {
    site: &'a Site<'a>,
    survey: &'a mut Survey,
    features: &'a mut Features,
}

pub(super) fn add(site: &Site, survey: &mut Survey, features: &mut Features) {
    let keys = &site.spec.geology;
    let mut provinces: BTreeMap<u64, (Province, Vec<usize>)> = BTreeMap::new();
    let land: Vec<usize> = (0..survey.canvas.count()).filter(|cell| survey.clearance_m[*cell] > 0.0).collect();
    for run in land.chunk_by(|a, b| survey.provinces[*a].rng == survey.provinces[*b].rng) {
        let province = survey.provinces[run[0]];
        provinces.entry(province.rng.0).or_insert((province, Vec::new())).1.extend(run);
    }
    let sea_m = if survey.coast.is_empty() { Vec::new() } else { survey.sea_distances_m() };
    let mut planner = Planner { site, survey, features };
    planner.glaciers(&land);
    planner.fjords(&land, &sea_m);
    let noises = [("retreat", 4200.0), ("side canyons", 1500.0)];
    let noises = noises.map(|(name, wavelength_m)| planner.survey.noise(site, name, wavelength_m, 2));
    for (province, cells) in provinces.into_values() {
        if province.is_among(Rock::Sandstone, keys.canyons) {
            planner.tableland(province, &cells, &noises);
        } else if province.is_among(Rock::Basalt, keys.volcanoes) {
            planner.volcano(province, &cells, &noises[1]);
        } else if province.is_among(Rock::Sand, keys.dunes) {
            planner.dunes(&cells, &sea_m);
        }
    }
}

impl Planner<'_> {
    /// The distance from a cell to anything that its province's country must leave alone.
    fn room_m(&self, cell: usize) -> f32 {
        self.survey.clearance_m[cell].min(self.survey.provinces[cell].inset_m)
    }

    fn tableland(&mut self, province: Province, cells: &[usize], [retreat, joints]: &[Vec<f32>; 2]) {
        let Survey { ground_m, smooth_m, regional_m, .. } = &*self.survey;
        let mean = |other_m: &[f32]| {
            cells.iter().map(|cell| (ground_m[*cell] - other_m[*cell]).abs()).sum::<f32>() / cells.len() as f32
        };
        let [relief_m, valleys_m] = [mean(regional_m), mean(smooth_m).max(1.0)];
        if relief_m > MAX_RELIEF_M {
            return;
        }
        let thickness_m = lerp(THICKNESS_M.start, THICKNESS_M.end, province.rng.unit(3)) + 0.8 * relief_m;
        let shape = |planner: &Self, cell: usize| {
            let survey = &planner.survey;
            let valley = ((survey.smooth_m[cell] - survey.ground_m[cell]) / valleys_m).clamp(0.0, 2.5);
            let cut_m = RETREAT_M * RETREATS.at(retreat[cell])
                + VALLEY_CANYON_M * valley * smoothstep(0.0, 400.0, survey.clearance_m[cell])
                + JOINT_CANYON_M * smoothstep(0.14, 0.0, joints[cell].abs());
            // The valleys of the buried land show faintly on the caprock.
            let swale_m = 11.0 * (survey.ground_m[cell] - survey.smooth_m[cell]) / valleys_m;
            let top_m = survey.regional_m[cell] + thickness_m + swale_m + 24.0 * joints[cell].abs();
            CountryCell { inset_m: planner.room_m(cell) - cut_m, base_m: survey.ground_m[cell], top_m }
        };
        // The canyon's name goes to the foot of its highest wall. A lone mesa gets none.
        let is_wide = cells.iter().filter(|cell| shape(self, **cell).inset_m > RIM_M).nth(MIN_CANYON_CELLS).is_some();
        let depth_m = |cell: &CountryCell| if is_wide && cell.inset_m < 60.0 { cell.top_m - cell.base_m } else { -1.0 };
        let country = Country { seed: province.rng.0 as u32, ..self.country(CountryKind::Tableland) };
        self.store(country, cells, shape, PlaceKind::Canyon, depth_m);
    }

    fn volcano(&mut self, province: Province, cells: &[usize], lobes: &[f32]) {
        let survey = &*self.survey;
        let score = |cell: &usize| self.room_m(*cell) - 2.0 * (survey.ground_m[*cell] - survey.regional_m[*cell]).abs();
        let Some(summit) = cells.iter().max_by(|a, b| score(a).total_cmp(&score(b))).copied() else { return };
        if self.room_m(summit) < VOLCANO_CLEARANCE_M.start {
            return;
        }
        let at = survey.canvas.position(summit);
        let room_m =
            self.room_m(summit).min(VOLCANO_CLEARANCE_M.end) * lerp(INTRAPLATE, 1.0, self.near_plate_border(at));
        let cone = Formation::new(FormationKind::Cone, at, VOLCANO_RADIUS * room_m, VOLCANO_HEIGHT * room_m);
        let downwind = thalweg_kernels::math::bearing(360.0 * province.rng.unit(3));
        let shape = |planner: &Self, cell: usize| {
            let survey = &planner.survey;
            let offset = (survey.canvas.position(cell) - at) / cone.radius_m;
            let out = offset.length();
            let inset_m = planner.room_m(cell).min((LAVA_RADII + 0.2 - out) * cone.radius_m);
            let valley = (survey.smooth_m[cell] - survey.ground_m[cell]).clamp(-12.0, 12.0) * smoothstep(0.5, 1.0, out);
            let flow = offset.normalize_or_zero().dot(downwind) - 0.2 + 1.6 * lobes[cell]
                - smoothstep(0.9, LAVA_RADII, out) * 1.7;
            let buried = smoothstep(0.0, 500.0, inset_m) * smoothstep(1.0, 0.55, out);
            let base_m = lerp(survey.ground_m[cell], survey.regional_m[cell].max(survey.smooth_m[cell]), buried);
            CountryCell { inset_m, base_m, top_m: 420.0 * flow + 12.0 * valley }
        };
        let summit_m = shape(self, summit).base_m + 0.85 * cone.height_m;
        let is_near = |cell: &usize| survey.canvas.position(*cell).distance(at) < (LAVA_RADII + 0.2) * cone.radius_m;
        let near: Vec<usize> = cells.iter().copied().filter(is_near).collect();
        self.store_cells(Country { cone, ..self.country(CountryKind::Volcano) }, &near, &shape);
        let point = Point { at, level_m: summit_m, ..Point::default() };
        let place = self.site.place(self.features, PlaceKind::Volcano, point, 0.2 * cone.radius_m);
        self.features.places.extend(place.map(|place| place.with_size(cone.height_m)));
    }

    fn near_plate_border(&self, at: Vec2) -> f32 {
        let Site { spec, rng, simd, .. } = *self.site;
        let plate_m =
            if spec.landform == LandformKind::Mainlands { spec.mainlands.plate_m } else { spec.continents.plate_m };
        let point = Lattice { origin: self.features.to_world(at), step_m: 1.0, width: 1, depth: 1 };
        NEAR_PLATE_BORDER.at(plates::crust(rng, plate_m, point, simd, Fork::SERIAL)[0].border)
    }

    fn glaciers(&mut self, land: &[usize]) {
        let strength = self.site.spec.geology.glaciers;
        let shape = |planner: &Self, cell: usize| {
            let survey = &planner.survey;
            let [base_m, smooth_m] = [survey.ground_m[cell], survey.smooth_m[cell]];
            let cold_m = ICE_PER_C * (GLACIER_C - survey.temperature_c(planner.site, cell, smooth_m));
            let ice_m = strength * (smooth_m - base_m) + cold_m.min(MAX_ICE_ON_SLOPES_M * strength);
            let inset_m = (4.0 * ice_m + 70.0).min(survey.clearance_m[cell]);
            CountryCell { inset_m, base_m, top_m: base_m + ice_m.max(0.0) }
        };
        if strength > 0.0 {
            let country = self.country(CountryKind::Glacier);
            let score = |cell: &CountryCell| if cell.inset_m > NAMED_GLACIER_M { 1e4 - cell.base_m } else { -1.0 };
            self.store(country, land, shape, PlaceKind::Glacier, score);
        }
    }

    fn fjords(&mut self, land: &[usize], sea_m: &[f32]) {
        let height_m = self.site.spec.geology.fjords_m;
        let shape = |planner: &Self, cell: usize| {
            let survey = &planner.survey;
            let share = FJORDS_BY_C.at(survey.air[cell].temperature_c)
                * smoothstep(FJORD_BELT_M, 0.4 * FJORD_BELT_M, sea_m[cell]);
            let inset_m = if share > 0.0 { survey.clearance_m[cell] + 40.0 } else { OUTSIDE_M };
            CountryCell { inset_m, base_m: survey.ground_m[cell], top_m: height_m * share }
        };
        if height_m > 0.0 && !sea_m.is_empty() {
            let nearness = |cell: &CountryCell| {
                1e4 * f32::from(cell.top_m > 0.5 * height_m) + cell.top_m - 500.0 - 10.0 * cell.base_m - cell.inset_m
            };
            self.store(self.country(CountryKind::Fjord), land, shape, PlaceKind::Fjord, nearness);
        }
    }

    fn dunes(&mut self, cells: &[usize], sea_m: &[f32]) {
        let shape = |planner: &Self, cell: usize| {
            let survey = &planner.survey;
            let [base_m, top_m] = [survey.ground_m[cell], survey.smooth_m[cell]];
            let dry = DUNES_BY_RAIN_MM.at(survey.air[cell].rainfall_mm)
                * DUNES_BY_C.at(survey.temperature_c(planner.site, cell, top_m));
            let coastal_m = sea_m
                .get(cell)
                .map_or(OUTSIDE_M, |sea_m| (COASTAL_DUNES_M - sea_m).min(40.0 * (DUNES_BELOW_M - top_m)));
            let relief_m = (top_m - survey.regional_m[cell]).abs() + DUNES_ON_SLOPES_M * survey.smooth_slope(cell);
            let gentle_m = 20.0 * (MAX_DUNE_RELIEF_M - relief_m);
            let inset_m = planner.room_m(cell).min(gentle_m).min(coastal_m.max(lerp(OUTSIDE_M, 2000.0, dry)));
            CountryCell { inset_m, base_m, top_m }
        };
        self.store(self.country(CountryKind::Dunes), cells, shape, PlaceKind::Dunes, |cell| cell.inset_m);
    }

    /// A country that has no cells yet.
    fn country(&self, kind: CountryKind) -> Country {
        let wind = climate::wind(&self.site.spec.climate);
        Country { kind: kind as u32, cell_m: self.survey.canvas.cell_m, wind, ..bytemuck::Zeroable::zeroed() }
    }

    /// Stores a country, and names the cell inside it that has the highest `score`, unless that is negative.
    fn store(
        &mut self,
        country: Country,
        cells: &[usize],
        shape: impl Fn(&Self, usize) -> CountryCell,
        kind: PlaceKind,
        score: impl Fn(&CountryCell) -> f32,
    ) {
        let mut inside = self.store_cells(country, cells, &shape);
        inside.retain(|(cell, it)| {
            score(it) >= 0.0 && self.site.square_at(self.features, self.survey.canvas.position(*cell)).is_some()
        });
        if let Some((cell, best)) = inside.into_iter().max_by(|a, b| score(&a.1).total_cmp(&score(&b.1))) {
            let level_m = if matches!(kind, PlaceKind::Glacier | PlaceKind::Dunes) { best.top_m } else { best.base_m };
            let point = Point { at: self.survey.canvas.position(cell), level_m, ..Point::default() };
            let place = self.site.place(self.features, kind, point, 300.0);
            self.features.places.extend(place);
        }
    }

    /// Stores a country that lies within `cells`, and takes its ground from those that follow. Returns the cells inside it.
    fn store_cells(
        &mut self,
        country: Country,
        cells: &[usize],
        shape: &dyn Fn(&Self, usize) -> CountryCell,
    ) -> Vec<(usize, CountryCell)> {
        let inside: Vec<_> =
            cells.iter().map(|cell| (*cell, shape(self, *cell))).filter(|(_, it)| it.inset_m > 0.0).collect();
        if inside.len() < MIN_CELLS {
            return Vec::new();
        }
        let canvas = self.survey.canvas;
        let width = canvas.width() as u32;
        let coords = || inside.iter().map(|(cell, _)| UVec2::new(*cell as u32 % width, *cell as u32 / width));
        let last = UVec2::new(width, canvas.count() as u32 / width) - 1;
        let low = coords().fold(UVec2::MAX, UVec2::min).saturating_sub(UVec2::splat(MARGIN));
        let high = (coords().fold(UVec2::ZERO, UVec2::max) + MARGIN).min(last);
        let mut is_inside = vec![false; canvas.count()];
        inside.iter().for_each(|(cell, _)| is_inside[*cell] = true);

        let window =
            (low.y..=high.y).flat_map(|row| (low.x..=high.x).map(move |column| (row * width + column) as usize));
        let pack = |cell: usize| {
            let CountryCell { inset_m, base_m, top_m } = shape(self, cell);
            // A cell of another province has an inset that is not this country's.
            let inset_m = if is_inside[cell] { inset_m } else { (-inset_m.abs()).max(OUTSIDE_M) };
            [inset_m, base_m, top_m].map(|length_m| (length_m / UNIT_M) as i16)
        };
        let packed: Vec<[i16; 3]> = window.map(pack).collect();
        let rocks = &mut self.features.rocks;
        let corner = canvas.position((low.y * width + low.x) as usize);
        rocks.countries.push(Country {
            corner,
            first: rocks.cells.len() as u32,
            size: (high - low + 1).into(),
            ..country
        });
        rocks.cells.extend(packed);
        self.survey.occupy(&inside.iter().map(|(cell, _)| *cell).collect::<Vec<_>>());
        inside
    }
}
