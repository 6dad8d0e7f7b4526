//! Places plants, rocks and buildings.
//!
//! The world is divided into squares, each with one possible plant at a spot given by a hash of the
//! square. A square lies in exactly one chunk of a level, so nothing doubles at a border. Far chunks keep
//! one of every four squares, again by hash, so a distant tree is still there when the viewer comes near.

use super::grid::{CELLS, ChunkKey, FLOW};
use super::hash::Dice;
use super::land::Region;
use super::math::{bearing, byte, lerp, share, smoothstep};
use super::paint::Paint;
use super::surface::{MARGIN, Surface};
use crate::config::recipe::{Material, Plant, Species};
use crate::config::schema::{Colour, choice};
use bytemuck::{Pod, Zeroable};
use glam::{Vec2, Vec3};

choice! {
    /// What a [`Prop`] is.
    Model {
        Oak = "oak", Birch = "birch", Spruce = "spruce", Pine = "pine", Palm = "palm", Cactus = "cactus",
        Bush = "bush", Boulder = "boulder", Reed = "reed", Grass = "grass", Flower = "flower",
        Cottage = "cottage", Farmhouse = "farmhouse", Tower = "tower", Well = "well", Bridge = "bridge",
    }
}

pub const BRIDGE_SPAN_M: f32 = 4.0;
/// The coarsest level on which buildings stand.
const BUILDING_LEVEL: u8 = 5;
const ROOFS: [Colour; 4] = [Colour(0x9c4f38), Colour(0x7d4434), Colour(0x565a64), Colour(0xa08a52)];

#[doc(hidden)]
impl Model {
    pub fn is_building(self) -> bool {
        self >= Self::Cottage
    }

    pub fn is_tree(self) -> bool {
        self <= Self::Cactus
    }

    /// Half the length and width of what blocks the way, at scale 1; zero for what does not.
    pub fn footprint_m(self) -> Vec2 {
        match self {
            Self::Oak => Vec2::splat(0.36),
            Self::Birch | Self::Spruce | Self::Pine | Self::Palm | Self::Cactus => Vec2::splat(0.24),
            Self::Boulder => Vec2::splat(0.85),
            Self::Cottage => Vec2::new(3.8, 2.7),
            Self::Farmhouse => Vec2::new(5.2, 3.1),
            Self::Tower => Vec2::splat(2.9),
            Self::Well => Vec2::splat(1.0),
            Self::Bridge => Vec2::new(BRIDGE_SPAN_M / 2.0, 2.5),
            Self::Bush | Self::Reed | Self::Grass | Self::Flower => Vec2::ZERO,
        }
    }

    /// Height at scale 1.
    pub fn height_m(self) -> f32 {
        [11.0, 11.0, 15.0, 15.0, 9.0, 4.0, 1.4, 1.0, 1.7, 0.42, 0.5, 5.8, 8.2, 17.0, 2.9, 0.06][self as usize]
    }
}

/// A plant, rock or building in a chunk. It is also the instance record that the GPU reads.
#[derive(Debug, Clone, Copy, PartialEq, Pod, Zeroable)]
#[repr(C)]
#[non_exhaustive]
pub struct Prop {
    /// Metres east of the chunk's corner, height, and metres south of the corner.
    pub position: [f32; 3],
    /// The height of the parent level's ground here, towards which the chunk morphs.
    pub parent_height: f32,
    /// The x and z of the way its length runs. The vector's length is its scale.
    pub axis: [f32; 2],
    /// Rise over run along a bridge; for plants, how much wider they stand in for thinned neighbours.
    pub skew: f32,
    /// The sRGB colour of its leaves, stone or roof.
    pub colour: [u8; 3],
    model: u8,
}

impl Prop {
    /// What it is.
    pub fn model(&self) -> Model {
        Model::ALL[usize::from(self.model) % Model::ALL.len()]
    }

    #[doc(hidden)]
    pub fn new(model: Model, position: Vec3, axis: Vec2, colour: Vec3) -> Self {
        let colour = colour.to_array().map(|channel| byte(channel.sqrt()));
        Self {
            position: position.into(),
            parent_height: position.y,
            axis: axis.into(),
            skew: 0.0,
            colour,
            model: model as u8,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Tier {
    Tree,
    Shrub,
    Cover,
}

impl Tier {
    pub fn of(species: Species) -> Self {
        match species {
            Species::Bush | Species::Boulder => Self::Shrub,
            Species::Reed | Species::Grass | Species::Flower => Self::Cover,
            _ => Self::Tree,
        }
    }

    fn square_m(self) -> f64 {
        [4.0, 4.0, 0.5][self as usize]
    }
}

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

#[inline(always)]
pub(super) fn in_stand(stands: f32) -> f32 {
    smoothstep(-0.05, 0.04, stands)
}

/// Everything that stands in a chunk, sorted by model. Plants stand at the height of their nearest sample.
pub fn scatter(region: Region, key: ChunkKey, surface: &Surface, paint: &Paint, planting: Planting) -> Vec<Prop> {
    let size_m = key.size_m() as f32;
    let mut props = Vec::new();
    let bed = Bed { region, key, surface, paint };
    if size_m <= planting.widest_m {
        let thinning = (size_m / planting.thinning_m).max(1.0) as u32;
        bed.sow(Tier::Tree, thinning.ilog2(), 1.0, &mut props);
        if size_m <= planting.thinning_m / 2.0 {
            bed.sow(Tier::Shrub, 0, 1.0, &mut props);
        }
        if key.level == 0 && planting.cover > 0.0 {
            bed.sow(Tier::Cover, 0, planting.cover, &mut props);
        }
    }
    if key.level <= BUILDING_LEVEL {
        props.extend(buildings(region, key));
    }
    props.sort_by_key(|prop| prop.model);
    props
}

fn buildings(region: Region, key: ChunkKey) -> impl Iterator<Item = Prop> {
    region.continents.iter().flat_map(move |continent| {
        let all = &continent.sites.buildings;
        let west = key.corner().x;
        let before = |x: f64| all.partition_point(|building| continent.to_world(building.at).x < x);
        all[before(west)..before(west + key.size_m())].iter().filter_map(move |building| {
            let at = continent.to_world(building.at) - key.corner();
            let roof = ROOFS[Dice(building.at.x.to_bits().into()).with(0).0 as usize % ROOFS.len()].linear();
            let prop =
                Prop::new(building.model(), Vec3::new(at.x as f32, building.floor_m, at.y as f32), building.way, roof);
            (0.0..key.size_m()).contains(&at.y).then_some(Prop { skew: building.rise, ..prop })
        })
    })
}

struct Bed<'a> {
    region: Region<'a>,
    key: ChunkKey,
    surface: &'a Surface,
    paint: &'a Paint<'a>,
}

impl Bed<'_> {
    fn sow(&self, tier: Tier, halvings: u32, kept: f32, props: &mut Vec<Prop>) {
        let key = self.key;
        let dice = self.region.land.dice.named("plants").with(tier as u64);
        let squares = (key.size_m() / tier.square_m()) as i64;
        let first_x = i64::from(key.x) * squares;
        let first_z = i64::from(key.z) * squares;
        let blocks = squares >> halvings;
        for block in 0..blocks * blocks {
            let mut x = (first_x >> halvings) + block % blocks;
            let mut z = (first_z >> halvings) + block / blocks;
            for halving in (1..=halvings).rev() {
                let pick = dice.with(halving.into()).at(x, z).0 as i64;
                x = 2 * x + (pick & 1);
                z = 2 * z + (pick >> 1 & 1);
            }
            let luck = dice.at(x, z);
            let in_square = Vec2::new(luck.unit(0), luck.unit(1)) * 0.9 + 0.05;
            let at = (Vec2::new((x - first_x) as f32, (z - first_z) as f32) + in_square) * tier.square_m() as f32;
            if luck.with(2).unit(0) < kept {
                props.extend(self.grow(tier, at, luck, halvings));
            }
        }
    }

    fn grow(&self, tier: Tier, at: Vec2, luck: Dice, halvings: u32) -> Option<Prop> {
        let [column, row] = (at / self.key.spacing_m() + 0.5).to_array().map(|sample| (sample as usize).min(CELLS));
        let index = self.surface.index(column, row);
        let mut draw = luck.unit(2);
        let shares = self.paint.biomes.nearest(column + MARGIN, row + MARGIN).1;
        let biome = self.region.land.spec().biomes.iter().zip(shares).find(|(_, share)| {
            draw -= **share;
            draw < 0.0
        });
        let mut draw = luck.unit(3);
        let plant = biome?.0.plants.iter().filter(|plant| Tier::of(plant.kind) == tier).find(|plant| {
            draw -= self.chance(plant, index);
            draw < 0.0
        })?;
        let looks = luck.with(1);
        let size = looks.unit(0);
        let scale =
            if plant.kind == Species::Boulder { 0.3 + 2.0 * size * size * size * size } else { 0.65 + 0.6 * size };
        let colour = if plant.kind == Species::Grass { self.paint.colour_at(index) } else { plant.colour.linear() };
        let colour = colour * Vec3::new(1.0 + 0.25 * looks.signed(2), 1.0, 1.0) * (1.0 + 0.22 * looks.signed(3));
        let colour =
            if plant.kind == Species::Boulder { plant.colour.linear() * (1.0 + 0.2 * looks.signed(3)) } else { colour };
        let position = Vec3::new(at.x, self.surface.patch.heights[index], at.y);
        let axis = bearing(360.0 * looks.unit(1)) * scale * (1.0 + 0.1 * halvings as f32);
        Some(Prop {
            skew: 0.35 * halvings as f32,
            ..Prop::new(Model::ALL[plant.kind as usize], position, axis, colour)
        })
    }

    /// The chance that `plant` takes a square at this sample.
    fn chance(&self, plant: &Plant, index: usize) -> f32 {
        let paint = self.paint;
        let surface = self.surface;
        let spacing_m = self.key.spacing_m();
        let made_of = |material: Material| paint.materials[material as usize][index];
        let slope = paint.slope[index];
        let tier = Tier::of(plant.kind);
        let freeboard_m = surface.patch.heights[index] - surface.water_table_m(index);
        let to_water_m = surface.fresh_water(index).map_or(f32::MAX, |near| near.edge_m);
        let clearance_m = [3.5, 1.5, 0.0][tier as usize] + 0.7 * spacing_m;
        if surface
            .road(index)
            .is_some_and(|near| near.edge_m < clearance_m || (near.crop > 0.0 && plant.kind != Species::Grass))
        {
            return 0.0;
        }
        if plant.kind == Species::Reed {
            let waterside = to_water_m < 2.0 || surface.patch.heights[index] < 0.5;
            return plant.density
                * f32::from(waterside && freeboard_m > -0.35 && slope < 0.7 && made_of(Material::Scree) < 0.4)
                * smoothstep(-0.12, 0.05, paint.stands[index]);
        }
        if to_water_m < 0.5 * clearance_m + 0.3 || surface.patch.heights[index] < [1.2, 0.4, 0.4][tier as usize] {
            return 0.0;
        }
        let stand = if tier == Tier::Tree {
            in_stand(paint.stands[index])
        } else {
            in_stand(-(paint.stands[index] * 9.0 % 1.0).abs() + 0.3)
        };
        let soil = 1.0 - made_of(Material::Rock) - made_of(Material::Scree);
        let suits = match plant.kind {
            Species::Boulder => {
                (0.4 + 3.0 * made_of(Material::Scree) + 1.5 * share(surface.patch.marks[index][FLOW]))
                    * smoothstep(0.8, 0.5, slope)
            }
            Species::Grass | Species::Flower => {
                smoothstep(0.15, 0.7, made_of(Material::Grass) + 0.15 * made_of(Material::ForestFloor))
            }
            Species::Cactus | Species::Palm => soil * smoothstep(0.45, 0.25, slope),
            Species::Bush => (soil - made_of(Material::Snow)) * smoothstep(0.9, 0.6, slope),
            _ => smoothstep(0.2, 0.7, soil - made_of(Material::Sand)) * smoothstep(0.95, 0.7, slope),
        };
        plant.density * lerp(1.0, stand, plant.clustering) * suits.max(0.0)
    }
}
