//! Places plants, rocks and buildings.
//!
//! Plants are placed on a jittered grid. The world is divided into squares, and each square has at most one plant, at a
//! position that a hash of the square gives. A square lies in exactly one chunk of a level, so no plant is duplicated
//! at a border. Distant chunks are *thinned*: each halving of the grid's resolution keeps one of every four squares,
//! again chosen by hash, so a distant tree is still there when the viewer comes near.

use super::finished::{MARGIN, Stitched, Surface};
use super::paint::Paint;
use super::plant_class::{IN_STAND, PLANTED_DENSITY, PlantClass, TREES_BY_SLOPE, planted_tree};
use super::prop::{LodTransition, Prop, THINNED_GROWTH, THINNED_WIDENING};
use crate::water_changes::WaterChanges;
use glam::{Vec2, Vec3};
use thalweg_config::recipe::{Biome, Material, Plant, Species};
use thalweg_config::schema::Colour;
use thalweg_kernels::grid::{CELLS, ChunkKey, FLOW, Pyramid};
use thalweg_kernels::math::{Ramp, bearing, from_byte, lerp};
use thalweg_kernels::rng::Rng;
use thalweg_landforms::{Land, Model};

/// The coarsest LOD level that has buildings.
const BUILDING_LEVEL: u8 = 5;
/// The same for hedges, and for what is smaller still.
const HEDGE_LEVEL: u8 = 4;
const FIXTURE_LEVEL: u8 = 2;
const HEDGE: Colour = Colour(0x4c7030);
const ROOFS: [Colour; 4] = [Colour(0x9c4f38), Colour(0x7d4434), Colour(0x565a64), Colour(0xa08a52)];

/// A plant stays within the middle `IN_SQUARE` of its square, and so at least `SQUARE_MARGIN` from the sides. Both are
/// fractions of the square's side.
const IN_SQUARE: f32 = 0.9;
const SQUARE_MARGIN: f32 = 0.05;
/// The minimum scale, and the maximum that is added to it at random. For a boulder the random number is raised to the
/// fourth power, so few boulders are large.
const PLANT_SCALE: [f32; 2] = [0.65, 0.6];
const BOULDER_SCALE: [f32; 2] = [0.3, 2.0];
/// The maximum relative jitter of a plant's red channel, of a plant's brightness, and of a boulder's brightness.
const RED_JITTER: f32 = 0.25;
const BRIGHTNESS_JITTER: f32 = 0.22;
const BOULDER_JITTER: f32 = 0.2;

/// A plant's position is tested at its nearest sample, which is up to this many cells away.
const SAMPLE_GAP_CELLS: f32 = 0.7;
const WATERSIDE_M: f32 = 0.3;
/// Shrubs and ground cover cluster along contour lines of the stand noise. `THICKETS` is the number of contour lines
/// per unit of noise, and `THICKET_WIDTH` is the fraction of their spacing that a band covers.
const THICKETS: f32 = 9.0;
const THICKET_WIDTH: f32 = 0.3;

/// Reeds grow within `REED_REACH_M` of fresh water, or below `REED_SHORE_M` by the sea. The next three constants limit
/// the water's depth, the slope and the fraction of scree.
const REED_REACH_M: f32 = 2.0;
const REED_SHORE_M: f32 = 0.5;
const REED_FREEBOARD_M: f32 = -0.35;
const REED_SLOPE: f32 = 0.7;
const REED_SCREE: f32 = 0.4;
const REED_BEDS: Ramp = Ramp(-0.12, 0.05);
/// The relative abundance of boulders: a base value for any ground, and what scree and gullies add to it.
const BOULDERS_ANYWHERE: f32 = 0.4;
const BOULDERS_ON_SCREE: f32 = 3.0;
const BOULDERS_IN_GULLIES: f32 = 1.5;
/// The `_BY_SLOPE` ramps map the slope to how well the ground suits that kind of prop.
const BOULDERS_BY_SLOPE: Ramp = Ramp(0.8, 0.5);
const PALMS_BY_SLOPE: Ramp = Ramp(0.45, 0.25);
const MAX_TREE_SLOPE: f32 = TREES_BY_SLOPE.0.max(PALMS_BY_SLOPE.0) + 0.01;
const BUSHES_BY_SLOPE: Ramp = Ramp(0.9, 0.6);
/// `TURF` and `LOAM` map the fraction of suitable material to how well the ground suits grass and trees. Forest floor
/// counts as turf with the weight `TURF_IN_WOODS`.
const TURF: Ramp = Ramp(0.15, 0.7);
const TURF_IN_WOODS: f32 = 0.15;
const LOAM: Ramp = Ramp(0.2, 0.7);

/// A factor on an upper bound, which covers the rounding errors of what it bounds.
const ROUNDING_MARGIN: f32 = 1.001;

/// The options that determine how many plants are placed.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct ScatterOptions {
    /// Chunks wider than this have no trees.
    pub max_chunk_m: f32,
    /// Chunks wider than this are thinned to as many squares as a chunk of this width has.
    pub thinning_m: f32,
    /// The fraction of the ground cover to keep.
    pub cover: f32,
}

impl ScatterOptions {
    /// Places every tree and shrub on any level, without thinning, and no ground cover.
    pub const ALL_BUT_COVER: Self = Self { max_chunk_m: f32::MAX, thinning_m: f32::MAX, cover: 0.0 };
}

/// Returns all the plants, rocks and buildings of a chunk, sorted by model. Each plant gets the height of its nearest
/// sample.
pub fn scatter(chunk: &Stitched, surface: &Surface, paint: &Paint, planting: ScatterOptions) -> Vec<Prop> {
    let key = chunk.key;
    let size_m = key.size_m() as f32;
    let mut props = Vec::new();
    let scatterer = Scatterer { chunk, surface, paint };
    if size_m <= planting.max_chunk_m {
        let halvings = |size_m: f32| ((size_m / planting.thinning_m).max(1.0) as u32).ilog2();
        let has_shrubs = |size_m: f32| size_m <= planting.max_chunk_m.min(planting.thinning_m / 2.0);
        let parent_m = 2.0 * size_m;
        let trees_transition = match halvings(parent_m) > halvings(size_m) {
            _ if parent_m > planting.max_chunk_m => LodTransition::Goes,
            true => LodTransition::Grows,
            false => LodTransition::Stays,
        };
        scatterer.scatter_class(PlantClass::Tree, halvings(size_m), 1.0, trees_transition, &mut props);
        if has_shrubs(size_m) {
            scatterer.scatter_class(
                PlantClass::Shrub,
                0,
                1.0,
                if has_shrubs(parent_m) { LodTransition::Stays } else { LodTransition::Goes },
                &mut props,
            );
        }
        if key.level == 0 && planting.cover > 0.0 {
            scatterer.scatter_class(PlantClass::Cover, 0, planting.cover, LodTransition::Stays, &mut props);
        }
    }
    if key.level <= BUILDING_LEVEL {
        props.extend(buildings(chunk.land, chunk.water_changes, key));
    }
    props.sort_by_key(Prop::model);
    props
}

fn buildings<'a>(land: Land<'a>, water_changes: &'a WaterChanges, key: ChunkKey) -> impl Iterator<Item = Prop> {
    land.features().flat_map(move |features| {
        let all = &features.buildings;
        let west = key.corner().x;
        let before = |x: f64| all.partition_point(|building| features.to_world(building.at).x < x);
        all[before(west)..before(west + key.size_m())].iter().filter_map(move |building| {
            let at = features.to_world(building.at) - key.corner();
            let roof = ROOFS[Rng(building.at.x.to_bits().into()).with(0).0 as usize % ROOFS.len()].linear();
            let (colour, max_level) = match building.model() {
                Model::Hedge => (HEDGE.linear(), HEDGE_LEVEL),
                Model::Wall | Model::Stall => (roof, FIXTURE_LEVEL),
                _ => (roof, BUILDING_LEVEL),
            };
            let prop = Prop::new(
                building.model(),
                Vec3::new(at.x as f32, building.floor_m, at.y as f32),
                building.direction,
                colour,
            );
            let is_standing = key.level <= max_level
                && (0.0..key.size_m()).contains(&at.y)
                && !water_changes.has_buried(features, building);
            is_standing.then_some(Prop { skew: building.rise, ..prop })
        })
    })
}

/// Returns the same as `value % 1.0` for a small value, without a call to the maths library.
fn fraction(value: f32) -> f32 {
    value - value as i32 as f32
}

struct Scatterer<'a> {
    chunk: &'a Stitched<'a>,
    surface: &'a Surface,
    paint: &'a Paint<'a>,
}

impl Scatterer<'_> {
    /// Adds the plants of one class to `props`, on a grid whose resolution is halved `halvings` times. If `transition`
    /// is `Grows`, only the one plant in four that the parent chunk keeps gets it, and the others get `Goes`.
    fn scatter_class(
        &self,
        class: PlantClass,
        halvings: u32,
        keep_fraction: f32,
        transition: LodTransition,
        props: &mut Vec<Prop>,
    ) {
        let key = self.chunk.key;
        let rng = self.chunk.land.rng.named("plants").with(class as u64);
        let squares = (key.size_m() / class.rules().square_m) as i64;
        let first_x = i64::from(key.x) * squares;
        let first_z = i64::from(key.z) * squares;
        let blocks = squares >> halvings;
        let pick_rngs: Vec<Rng> = (0..=halvings + 1).map(|halving| rng.with(halving.into())).collect();
        let picked = |halving: u32, x: i64, z: i64| {
            let pick = pick_rngs[halving as usize].at(x, z).0 as i64;
            [2 * x + (pick & 1), 2 * z + (pick >> 1 & 1)]
        };
        let max_chance = self.max_chance(class);
        let mut candidates = vec![([0; 2], [0; 2], Rng(0)); blocks as usize];
        for row in (0..blocks).filter(|_| max_chance > 0.0) {
            // Most squares are empty whatever their ground is. They are dropped first, in a loop without branches.
            let mut count = 0;
            for column in 0..blocks {
                let block = [(first_x >> halvings) + column, (first_z >> halvings) + row];
                let [x, z] = (1..halvings + 1).rev().fold(block, |[x, z], halving| picked(halving, x, z));
                let square_rng = rng.at(x, z);
                candidates[count] = (block, [x, z], square_rng);
                count += usize::from(square_rng.unit(3) < max_chance);
            }
            for &(block, [x, z], square_rng) in &candidates[..count] {
                if keep_fraction < 1.0 && square_rng.with(2).unit(0) >= keep_fraction {
                    continue;
                }
                let in_square = Vec2::new(square_rng.unit(0), square_rng.unit(1)) * IN_SQUARE + SQUARE_MARGIN;
                let at =
                    (Vec2::new((x - first_x) as f32, (z - first_z) as f32) + in_square) * class.rules().square_m as f32;
                let Some(prop) = self.try_place(class, at, square_rng, halvings) else { continue };
                let is_dropped = || picked(halvings + 1, block[0] >> 1, block[1] >> 1) != block;
                props.push(prop.with_transition(match transition {
                    LodTransition::Grows if is_dropped() => LodTransition::Goes,
                    transition => transition,
                }));
            }
        }
    }

    /// Returns an upper bound on the probability that any square of the chunk has a plant of this class.
    fn max_chance(&self, class: PlantClass) -> f32 {
        if !self.surface.vegetation.is_empty() {
            return 1.0;
        }
        let of_plant = |plant: &Plant| {
            let abundance = BOULDERS_ANYWHERE + BOULDERS_ON_SCREE + BOULDERS_IN_GULLIES;
            plant.density * if plant.kind == Species::Boulder { abundance } else { 1.0 }
        };
        let of_biome =
            |biome: &Biome| biome.plants.iter().filter(|plant| PlantClass::of(plant.kind) == class).map(of_plant).sum();
        self.paint.biomes.present().map(of_biome).fold(0.0, f32::max) * ROUNDING_MARGIN
    }

    fn try_place(&self, class: PlantClass, at: Vec2, square_rng: Rng, halvings: u32) -> Option<Prop> {
        let [column, row] =
            (at / self.chunk.key.spacing_m() + 0.5).to_array().map(|sample| (sample as u32 as usize).min(CELLS));
        let index = self.surface.index(column, row);
        // This early exit saves time: sea and cliffs make up most of a distant chunk, and no tree can grow there.
        if class == PlantClass::Tree
            && (self.surface.patch.heights[index] < class.rules().min_height_m
                || self.paint.slope[index] > MAX_TREE_SLOPE)
        {
            return None;
        }
        let mut random = square_rng.unit(2);
        let fractions = self.paint.biomes.nearest(column + MARGIN, row + MARGIN).1;
        let biome = self.chunk.biome_rules.biomes.iter().zip(fractions).find(|(_, fraction)| {
            random -= **fraction;
            random < 0.0
        });
        let biome = biome?.0;
        let mut random = square_rng.unit(3);
        let natural = biome.plants.iter().filter(|plant| PlantClass::of(plant.kind) == class).find(|plant| {
            random -= self.chance(plant, index);
            random < 0.0
        });
        let make_prop = |plant: &Plant| self.make_prop(plant, at, index, square_rng.with(1), halvings);
        let vegetation = self
            .surface
            .vegetation
            .get(index)
            .copied()
            .filter(|vegetation| *vegetation != 0.0 && class != PlantClass::Cover);
        match (natural, vegetation) {
            (_, None) => natural.map(make_prop),
            (Some(natural), Some(vegetation)) => {
                (square_rng.with(3).unit(0) >= -vegetation).then(|| make_prop(natural))
            }
            (None, Some(vegetation)) => {
                self.planted(class, biome, index, square_rng.with(3), vegetation).as_ref().map(make_prop)
            }
        }
    }

    /// Returns the tree, if any, that planting strokes put on a square without a natural plant. A planted tree grows on
    /// any material.
    fn planted(
        &self,
        class: PlantClass,
        biome: &Biome,
        index: usize,
        square_rng: Rng,
        vegetation: f32,
    ) -> Option<Plant> {
        let tree = planted_tree(biome, self.chunk.biome_rules.biomes, square_rng.unit(1));
        let chance = PLANTED_DENSITY * vegetation * TREES_BY_SLOPE.at(self.paint.slope[index]);
        let has_room = self.is_off_roads(tree.kind, index) && self.is_dry(class, index);
        (class == PlantClass::Tree && has_room && square_rng.unit(0) < chance).then_some(tree)
    }

    fn clearance_m(&self, class: PlantClass) -> f32 {
        class.rules().clearance_m + SAMPLE_GAP_CELLS * self.chunk.key.spacing_m()
    }

    fn is_off_roads(&self, species: Species, index: usize) -> bool {
        self.surface.road(index).is_none_or(|road| {
            road.edge_m >= self.clearance_m(PlantClass::of(species)) && (road.crop <= 0.0 || species == Species::Grass)
        })
    }

    fn to_water_m(&self, index: usize) -> f32 {
        self.surface.bed(index).map_or(f32::MAX, |near| near.edge_m)
    }

    fn is_dry(&self, class: PlantClass, index: usize) -> bool {
        self.to_water_m(index) >= 0.5 * self.clearance_m(class) + WATERSIDE_M
            && self.surface.patch.heights[index] >= class.rules().min_height_m
    }

    fn make_prop(&self, plant: &Plant, at: Vec2, index: usize, rng: Rng, halvings: u32) -> Prop {
        let size = rng.unit(0);
        let scale = match plant.kind {
            Species::Boulder => BOULDER_SCALE[0] + BOULDER_SCALE[1] * size * size * size * size,
            _ => PLANT_SCALE[0] + PLANT_SCALE[1] * size,
        };
        let varied = |colour: Vec3| {
            colour * Vec3::new(1.0 + RED_JITTER * rng.signed(2), 1.0, 1.0) * (1.0 + BRIGHTNESS_JITTER * rng.signed(3))
        };
        let colour = match plant.kind {
            Species::Boulder => plant.colour.linear() * (1.0 + BOULDER_JITTER * rng.signed(3)),
            Species::Grass => varied(self.paint.colour_at(index)),
            _ => varied(plant.colour.linear()),
        };
        let position = Vec3::new(at.x, self.surface.patch.heights[index], at.y);
        let axis = bearing(360.0 * rng.unit(1)) * scale * (1.0 + THINNED_GROWTH * halvings as f32);
        let prop = Prop::new(Model::ALL[plant.kind as usize], position, axis, colour);
        Prop { skew: THINNED_WIDENING * halvings as f32, ..prop }
    }

    /// Returns the probability that `plant` occupies a square at this sample.
    fn chance(&self, plant: &Plant, index: usize) -> f32 {
        let paint = self.paint;
        let class = PlantClass::of(plant.kind);
        if !self.is_off_roads(plant.kind, index) {
            return 0.0;
        }
        if plant.kind == Species::Reed {
            return plant.density * f32::from(self.suits_reeds(index)) * REED_BEDS.at(paint.stands[index]);
        }
        if !self.is_dry(class, index) {
            return 0.0;
        }
        let cluster_noise = match class {
            PlantClass::Tree => paint.stands[index],
            _ => THICKET_WIDTH - fraction(paint.stands[index] * THICKETS).abs(),
        };
        plant.density
            * lerp(1.0, IN_STAND.at(cluster_noise), plant.clustering)
            * self.suitability(plant.kind, index).max(0.0)
            * paint.fertility(index)
    }

    fn suits_reeds(&self, index: usize) -> bool {
        let height_m = self.surface.patch.heights[index];
        (self.to_water_m(index) < REED_REACH_M || height_m < REED_SHORE_M)
            && height_m - self.surface.water_table_m(index) > REED_FREEBOARD_M
            && self.paint.slope[index] < REED_SLOPE
            && self.paint.materials[Material::Scree as usize][index] < REED_SCREE
    }

    fn suitability(&self, species: Species, index: usize) -> f32 {
        let fraction_of = |material: Material| self.paint.materials[material as usize][index];
        let slope = self.paint.slope[index];
        let soil = 1.0 - fraction_of(Material::Rock) - fraction_of(Material::Scree);
        match species {
            Species::Boulder => {
                let flow = from_byte(self.surface.patch.masks[index][FLOW]);
                let abundance =
                    BOULDERS_ANYWHERE + BOULDERS_ON_SCREE * fraction_of(Material::Scree) + BOULDERS_IN_GULLIES * flow;
                abundance * BOULDERS_BY_SLOPE.at(slope)
            }
            Species::Grass | Species::Flower => {
                TURF.at(fraction_of(Material::Grass) + TURF_IN_WOODS * fraction_of(Material::ForestFloor))
            }
            Species::Cactus | Species::Palm => soil * PALMS_BY_SLOPE.at(slope),
            Species::Bush => (soil - fraction_of(Material::Snow)) * BUSHES_BY_SLOPE.at(slope),
            _ => LOAM.at(soil - fraction_of(Material::Sand)) * TREES_BY_SLOPE.at(slope),
        }
    }
}
