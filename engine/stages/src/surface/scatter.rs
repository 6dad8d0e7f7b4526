//! Places plants, rocks and buildings.
//!
//! The world is divided into squares, each with one possible plant at a spot given by a hash of the
//! square. A square lies in exactly one chunk of a level, so nothing doubles at a border. Far chunks keep
//! one of every four squares, again by hash, so a distant tree is still there when the viewer comes near.

use super::finished::{MARGIN, Stitched, Surface};
use super::paint::Paint;
use super::prop::{LodTransition, Prop};
use super::tier::{IN_STAND, PLANTED, TREES_ROOT, Tier, sapling};
use glam::{Vec2, Vec3};
use thalweg_config::recipe::{Biome, Material, Plant, Species};
use thalweg_config::schema::Colour;
use thalweg_kernels::grid::{CELLS, ChunkKey, FLOW, Pyramid};
use thalweg_kernels::math::{Ramp, bearing, lerp, share};
use thalweg_kernels::rng::Rng;
use thalweg_landforms::{Land, Model};

/// The coarsest level on which buildings stand.
const BUILDING_LEVEL: u8 = 5;
const ROOFS: [Colour; 4] = [Colour(0x9c4f38), Colour(0x7d4434), Colour(0x565a64), Colour(0xa08a52)];

/// A plant keeps to this much of the middle of its square, and this far from its sides.
const IN_SQUARE: f32 = 0.9;
const SQUARE_MARGIN: f32 = 0.05;
/// The smallest scale, and what luck adds. A boulder's goes with the fourth power of its luck, so few are large.
const PLANT_SCALE: [f32; 2] = [0.65, 0.6];
const BOULDER_SCALE: [f32; 2] = [0.3, 2.0];
/// How far one plant's red, and its brightness, stray from its kind's.
const RED_SPREAD: f32 = 0.25;
const BRIGHTNESS_SPREAD: f32 = 0.22;
const BOULDER_SPREAD: f32 = 0.2;
/// For each halving of their number, trees grow by this share, and widen by this. `prop.glsl` has them too.
const THINNED_GROWTH: f32 = 0.1;
const THINNED_WIDENING: f32 = 0.35;

/// A plant is judged at its nearest sample, which is up to this many cells away.
const SAMPLE_GAP_CELLS: f32 = 0.7;
const WATERSIDE_M: f32 = 0.3;
/// Shrubs and cover gather along this many contour lines of the stands' noise, in bands this wide.
const THICKETS: f32 = 9.0;
const THICKET_WIDTH: f32 = 0.3;

/// Reeds stand this near to fresh water or this low by the sea, no deeper and no steeper than this, and not on stones.
const REED_REACH_M: f32 = 2.0;
const REED_SHORE_M: f32 = 0.5;
const REED_FREEBOARD_M: f32 = -0.35;
const REED_SLOPE: f32 = 0.7;
const REED_SCREE: f32 = 0.4;
const REED_BEDS: Ramp = Ramp(-0.12, 0.05);
/// Boulders lie anywhere, and far more on scree and in gullies.
const BOULDERS_ANYWHERE: f32 = 0.4;
const BOULDERS_ON_SCREE: f32 = 3.0;
const BOULDERS_IN_GULLIES: f32 = 1.5;
/// By the slope.
const BOULDERS_REST: Ramp = Ramp(0.8, 0.5);
const PALMS_ROOT: Ramp = Ramp(0.45, 0.25);
const TOO_STEEP: f32 = TREES_ROOT.0.max(PALMS_ROOT.0) + 0.01;
const BUSHES_ROOT: Ramp = Ramp(0.9, 0.6);
/// By the share of the ground that suits them. Forest floor counts a little as turf.
const TURF: Ramp = Ramp(0.15, 0.7);
const TURF_IN_WOODS: f32 = 0.15;
const LOAM: Ramp = Ramp(0.2, 0.7);

/// How much to place.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Planting {
    /// Chunks wider than this have no trees.
    pub widest_m: f32,
    /// Chunks wider than this are thinned to as many squares as one of this width.
    pub thinning_m: f32,
    /// Share of ground cover to keep.
    pub cover: f32,
}

impl Planting {
    /// All that is solid or tall, on any level.
    pub const ALL_BUT_COVER: Self = Self { widest_m: f32::MAX, thinning_m: f32::MAX, cover: 0.0 };
}

/// Everything that stands in a chunk, sorted by model. Plants stand at the height of their nearest sample.
pub fn scatter(chunk: &Stitched, surface: &Surface, paint: &Paint, planting: Planting) -> Vec<Prop> {
    let key = chunk.key;
    let size_m = key.size_m() as f32;
    let mut props = Vec::new();
    let bed = Bed { chunk, surface, paint };
    if size_m <= planting.widest_m {
        let halvings = |size_m: f32| ((size_m / planting.thinning_m).max(1.0) as u32).ilog2();
        let has_shrubs = |size_m: f32| size_m <= planting.widest_m.min(planting.thinning_m / 2.0);
        let parent_m = 2.0 * size_m;
        let trees_transition = match halvings(parent_m) > halvings(size_m) {
            _ if parent_m > planting.widest_m => LodTransition::Goes,
            true => LodTransition::Grows,
            false => LodTransition::Stays,
        };
        bed.sow(Tier::Tree, halvings(size_m), 1.0, trees_transition, &mut props);
        if has_shrubs(size_m) {
            bed.sow(
                Tier::Shrub,
                0,
                1.0,
                if has_shrubs(parent_m) { LodTransition::Stays } else { LodTransition::Goes },
                &mut props,
            );
        }
        if key.level == 0 && planting.cover > 0.0 {
            bed.sow(Tier::Cover, 0, planting.cover, LodTransition::Stays, &mut props);
        }
    }
    if key.level <= BUILDING_LEVEL {
        props.extend(buildings(chunk.land, key));
    }
    props.sort_by_key(Prop::model);
    props
}

fn buildings(land: Land, key: ChunkKey) -> impl Iterator<Item = Prop> {
    land.features().flat_map(move |features| {
        let all = &features.buildings;
        let west = key.corner().x;
        let before = |x: f64| all.partition_point(|building| features.to_world(building.at).x < x);
        all[before(west)..before(west + key.size_m())].iter().filter_map(move |building| {
            let at = features.to_world(building.at) - key.corner();
            let roof = ROOFS[Rng(building.at.x.to_bits().into()).with(0).0 as usize % ROOFS.len()].linear();
            let prop =
                Prop::new(building.model(), Vec3::new(at.x as f32, building.floor_m, at.y as f32), building.way, roof);
            (0.0..key.size_m()).contains(&at.y).then_some(Prop { skew: building.rise, ..prop })
        })
    })
}

struct Bed<'a> {
    chunk: &'a Stitched<'a>,
    surface: &'a Surface,
    paint: &'a Paint<'a>,
}

impl Bed<'_> {
    /// Where the `transition` is to grow, that is for one plant in four, and the rest go.
    fn sow(&self, tier: Tier, halvings: u32, kept: f32, transition: LodTransition, props: &mut Vec<Prop>) {
        let key = self.chunk.key;
        let rng = self.chunk.land.rng.named("plants").with(tier as u64);
        let squares = (key.size_m() / tier.needs().square_m) as i64;
        let first_x = i64::from(key.x) * squares;
        let first_z = i64::from(key.z) * squares;
        let blocks = squares >> halvings;
        for (row, column) in (0..blocks).flat_map(|row| (0..blocks).map(move |column| (row, column))) {
            let [mut x, mut z] = [(first_x >> halvings) + column, (first_z >> halvings) + row];
            let picked = |halving: u32, x: i64, z: i64| {
                let pick = rng.with(halving.into()).at(x, z).0 as i64;
                [2 * x + (pick & 1), 2 * z + (pick >> 1 & 1)]
            };
            let transition = match transition {
                LodTransition::Grows if picked(halvings + 1, x >> 1, z >> 1) != [x, z] => LodTransition::Goes,
                transition => transition,
            };
            for halving in (1..=halvings).rev() {
                [x, z] = picked(halving, x, z);
            }
            let luck = rng.at(x, z);
            let in_square = Vec2::new(luck.unit(0), luck.unit(1)) * IN_SQUARE + SQUARE_MARGIN;
            let at = (Vec2::new((x - first_x) as f32, (z - first_z) as f32) + in_square) * tier.needs().square_m as f32;
            if luck.with(2).unit(0) < kept {
                props.extend(self.grow(tier, at, luck, halvings).map(|prop| prop.fated(transition)));
            }
        }
    }

    fn grow(&self, tier: Tier, at: Vec2, luck: Rng, halvings: u32) -> Option<Prop> {
        let [column, row] =
            (at / self.chunk.key.spacing_m() + 0.5).to_array().map(|sample| (sample as usize).min(CELLS));
        let index = self.surface.index(column, row);
        // Sea and cliffs are most of a far chunk, and no tree has a chance there.
        if tier == Tier::Tree
            && (self.surface.patch.heights[index] < tier.needs().lowest_m || self.paint.slope[index] > TOO_STEEP)
        {
            return None;
        }
        let mut draw = luck.unit(2);
        let shares = self.paint.biomes.nearest(column + MARGIN, row + MARGIN).1;
        let biome = self.chunk.biome_rules.biomes.iter().zip(shares).find(|(_, share)| {
            draw -= **share;
            draw < 0.0
        });
        let biome = biome?.0;
        let mut draw = luck.unit(3);
        let wild = biome.plants.iter().filter(|plant| Tier::of(plant.kind) == tier).find(|plant| {
            draw -= self.chance(plant, index);
            draw < 0.0
        });
        let shape = |plant: &Plant| self.shape(plant, at, index, luck.with(1), halvings);
        let growth = self.surface.growth.get(index).copied().filter(|growth| *growth != 0.0 && tier != Tier::Cover);
        match (wild, growth) {
            (_, None) => wild.map(shape),
            (Some(wild), Some(growth)) => (luck.with(3).unit(0) >= -growth).then(|| shape(wild)),
            (None, Some(growth)) => self.planted(tier, biome, index, luck.with(3), growth).as_ref().map(shape),
        }
    }

    /// For a square that has nothing wild. A planted tree takes to any soil.
    fn planted(&self, tier: Tier, biome: &Biome, index: usize, luck: Rng, growth: f32) -> Option<Plant> {
        let tree = sapling(biome, self.chunk.biome_rules.biomes, luck.unit(1));
        let chance = PLANTED * growth * TREES_ROOT.at(self.paint.slope[index]);
        let has_room = self.is_off_roads(tree.kind, index) && self.is_dry(tier, index);
        (tier == Tier::Tree && has_room && luck.unit(0) < chance).then_some(tree)
    }

    fn clearance_m(&self, tier: Tier) -> f32 {
        tier.needs().clearance_m + SAMPLE_GAP_CELLS * self.chunk.key.spacing_m()
    }

    fn is_off_roads(&self, species: Species, index: usize) -> bool {
        self.surface.road(index).is_none_or(|road| {
            road.edge_m >= self.clearance_m(Tier::of(species)) && (road.crop <= 0.0 || species == Species::Grass)
        })
    }

    fn to_water_m(&self, index: usize) -> f32 {
        self.surface.fresh_water(index).map_or(f32::MAX, |near| near.edge_m)
    }

    fn is_dry(&self, tier: Tier, index: usize) -> bool {
        self.to_water_m(index) >= 0.5 * self.clearance_m(tier) + WATERSIDE_M
            && self.surface.patch.heights[index] >= tier.needs().lowest_m
    }

    fn shape(&self, plant: &Plant, at: Vec2, index: usize, looks: Rng, halvings: u32) -> Prop {
        let size = looks.unit(0);
        let scale = match plant.kind {
            Species::Boulder => BOULDER_SCALE[0] + BOULDER_SCALE[1] * size * size * size * size,
            _ => PLANT_SCALE[0] + PLANT_SCALE[1] * size,
        };
        let varied = |colour: Vec3| {
            colour
                * Vec3::new(1.0 + RED_SPREAD * looks.signed(2), 1.0, 1.0)
                * (1.0 + BRIGHTNESS_SPREAD * looks.signed(3))
        };
        let colour = match plant.kind {
            Species::Boulder => plant.colour.linear() * (1.0 + BOULDER_SPREAD * looks.signed(3)),
            Species::Grass => varied(self.paint.colour_at(index)),
            _ => varied(plant.colour.linear()),
        };
        let position = Vec3::new(at.x, self.surface.patch.heights[index], at.y);
        let axis = bearing(360.0 * looks.unit(1)) * scale * (1.0 + THINNED_GROWTH * halvings as f32);
        let prop = Prop::new(Model::ALL[plant.kind as usize], position, axis, colour);
        Prop { skew: THINNED_WIDENING * halvings as f32, ..prop }
    }

    /// The chance that `plant` takes a square at this sample.
    fn chance(&self, plant: &Plant, index: usize) -> f32 {
        let paint = self.paint;
        let tier = Tier::of(plant.kind);
        if !self.is_off_roads(plant.kind, index) {
            return 0.0;
        }
        if plant.kind == Species::Reed {
            return plant.density * f32::from(self.suits_reeds(index)) * REED_BEDS.at(paint.stands[index]);
        }
        if !self.is_dry(tier, index) {
            return 0.0;
        }
        let gathering = match tier {
            Tier::Tree => paint.stands[index],
            _ => THICKET_WIDTH - (paint.stands[index] * THICKETS % 1.0).abs(),
        };
        plant.density
            * lerp(1.0, IN_STAND.at(gathering), plant.clustering)
            * self.suitability(plant.kind, index).max(0.0)
    }

    fn suits_reeds(&self, index: usize) -> bool {
        let height_m = self.surface.patch.heights[index];
        (self.to_water_m(index) < REED_REACH_M || height_m < REED_SHORE_M)
            && height_m - self.surface.water_table_m(index) > REED_FREEBOARD_M
            && self.paint.slope[index] < REED_SLOPE
            && self.paint.materials[Material::Scree as usize][index] < REED_SCREE
    }

    fn suitability(&self, species: Species, index: usize) -> f32 {
        let made_of = |material: Material| self.paint.materials[material as usize][index];
        let slope = self.paint.slope[index];
        let soil = 1.0 - made_of(Material::Rock) - made_of(Material::Scree);
        match species {
            Species::Boulder => {
                let flow = share(self.surface.patch.masks[index][FLOW]);
                let plenty =
                    BOULDERS_ANYWHERE + BOULDERS_ON_SCREE * made_of(Material::Scree) + BOULDERS_IN_GULLIES * flow;
                plenty * BOULDERS_REST.at(slope)
            }
            Species::Grass | Species::Flower => {
                TURF.at(made_of(Material::Grass) + TURF_IN_WOODS * made_of(Material::ForestFloor))
            }
            Species::Cactus | Species::Palm => soil * PALMS_ROOT.at(slope),
            Species::Bush => (soil - made_of(Material::Snow)) * BUSHES_ROOT.at(slope),
            _ => LOAM.at(soil - made_of(Material::Sand)) * TREES_ROOT.at(slope),
        }
    }
}
