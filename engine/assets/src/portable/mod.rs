//! Converts the models and textures to the plain form that other engines take.

mod impostors;
mod parts;
mod textures;

pub use parts::ModelPart;
pub use textures::Texture;

use crate::models::{self, ImpostorBounds, ModelBuilder, ModelLod, ModelVariant, colliders};
use crate::textures::{Pattern, TextureSet};
use glam::Vec3;
use thalweg_config::Style;
use thalweg_config::schema::Colour;
use thalweg_kernels::colour;
use thalweg_kernels::triangle_mesh::TriangleMesh;
use thalweg_landforms::Model;

/// The focal length of a picture that is 1,080 pixels high, for which the distances of the LODs are given.
const FOCAL_PX: f32 = 770.0;
/// The size on screen of a model's small parts, below which its second and its third LOD take over.
const LOD_PX: [f32; 2] = [5.5, 3.0];
const BUILDING_LOD_M: [f32; 2] = [70.0, 250.0];
/// An impostor takes over once its image is no longer magnified, within these distances.
const IMPOSTOR_M: [f32; 2] = [24.0, 60.0];

/// Every model and texture of one style.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Assets {
    /// Both variants of each model that has a mesh in this style.
    pub models: Vec<ModelAsset>,
    /// The textures that the models' parts refer to. All have the same size.
    pub textures: Vec<Texture>,
    /// The detail texture of each of `Material::ALL`, and last that of a forest seen from above. Each tiles, and is two
    /// metres wide at life size. Twice its linear albedo is a factor on the ground's colour, and its alpha is a height.
    pub ground_textures: Vec<Texture>,
    /// Ripples for water, which tile, and are eight metres wide. The red and green of its albedo are two noises.
    pub ripples: Texture,
}

/// One variant of a model. Its origin is at its foot, its length runs along x, and a building's door faces +z.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ModelAsset {
    /// Which model this is.
    pub model: Model,
    /// 0 or 1, as `Prop::variant` gives it.
    pub variant: usize,
    /// The lowest and the highest x, y and z of the finest LOD, in metres. Trunks and walls reach below the ground.
    pub bounds_m: [[f32; 3]; 2],
    /// A typical `Prop::tint`.
    pub tint: [f32; 3],
    /// The levels of detail, from the finest to the coarsest.
    pub lods: Vec<ModelLevel>,
    /// The images from which the last LOD of a tree or a bush is made.
    pub impostor: Option<Impostor>,
    /// The convex hulls to collide with. A model that one walks through has none.
    pub colliders: Vec<TriangleMesh>,
}

/// One level of detail of a model.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ModelLevel {
    /// The distance from which to draw this level, in a picture that is 1,080 pixels high.
    pub from_m: f32,
    /// The triangles, in one part for each material.
    pub parts: Vec<ModelPart>,
}

/// Images of a plant, for a billboard that faces the viewer.
///
/// The texture has two rows of two images, which look down on the plant by 0°, 30°, 60° and 90°. Each frames the
/// outline of an ellipsoid. The colours are those of the model's typical tint, and the alpha of the normal map is how
/// much of a texel is tinted.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Impostor {
    /// An index into [`Assets::textures`].
    pub texture: usize,
    /// The height of the ellipsoid's centre.
    pub centre_m: f32,
    /// The ellipsoid's horizontal radius.
    pub radius_m: f32,
    /// The ellipsoid's vertical radius.
    pub half_height_m: f32,
}

impl Assets {
    /// Generates the assets, which takes about half a second. `Style::Auto` stands for the smooth style.
    pub fn generate(style: Style) -> Self {
        let style = if style == Style::Auto { Style::Smooth } else { style };
        let set = TextureSet::generate();
        let mut assets = Self {
            models: Vec::new(),
            textures: Pattern::ALL.map(|pattern| textures::of_pattern(&set, pattern)).into(),
            ground_textures: textures::of_ground(&set),
            ripples: textures::of_ripples(&set),
        };
        for &model in Model::ALL {
            ModelVariant::ALL.into_iter().for_each(|variant| assets.add_model(model, variant, style));
        }
        assets
    }

    /// Returns one variant of a model, unless the model has no mesh in this style.
    pub fn model(&self, model: Model, variant: usize) -> Option<&ModelAsset> {
        self.models.iter().find(|asset| asset.model == model && asset.variant == variant)
    }

    fn add_model(&mut self, model: Model, variant: ModelVariant, style: Style) {
        let mut lods: Vec<ModelLevel> = Vec::new();
        for (lod, card_stride, from_m) in lod_plan(model, style) {
            let mut builder = ModelBuilder::new(variant).with_card_stride(card_stride);
            builder.record(|builder| models::build(builder, model, lod));
            let parts = parts::split(&builder, style);
            let count = |parts: &[ModelPart]| parts.iter().map(|part| part.mesh.indices.len()).sum::<usize>();
            if !parts.is_empty() && lods.last().is_none_or(|finer| count(&parts) < count(&finer.parts)) {
                lods.push(ModelLevel { from_m, parts });
            }
        }
        let Some(finest) = lods.first() else { return };
        let positions =
            || finest.parts.iter().flat_map(|part| &part.mesh.positions).map(|position| Vec3::from(*position));
        let bounds_m = [positions().fold(Vec3::MAX, Vec3::min).into(), positions().fold(Vec3::MIN, Vec3::max).into()];
        let tint = typical_tint(model, style);

        let mut impostor = None;
        if models::has_impostor(model) {
            let bounds =
                ImpostorBounds::around(|| positions().map(|position| position.extend(0.0)), &impostors::ELEVATIONS_RAD);
            let name = format!("{}_{}_impostor", model.name(), variant as usize);
            let texture = self.textures.len();
            self.textures.push(impostors::bake(name, &finest.parts, &self.textures, tint, &bounds));
            let from_m = (model.height_m() * FOCAL_PX / impostors::IMAGE_PX as f32).clamp(IMPOSTOR_M[0], IMPOSTOR_M[1]);
            lods.retain(|lod| lod.from_m < from_m);
            lods.push(ModelLevel { from_m, parts: vec![impostors::crossed_cards(&bounds, texture, tint)] });
            let ImpostorBounds { centre_m, radius_m, half_height_m, .. } = bounds;
            impostor = Some(Impostor { texture, centre_m, radius_m, half_height_m });
        }
        let colliders = colliders::of(model, variant);
        self.models.push(ModelAsset {
            model,
            variant: variant as usize,
            bounds_m,
            tint: tint.into(),
            lods,
            impostor,
            colliders,
        });
    }
}

/// The candidates for a model's LODs: the mesh, how many foliage cards one card stands for, and the distance.
fn lod_plan(model: Model, style: Style) -> Vec<(ModelLod, usize, f32)> {
    let [half_m, quarter_m] = LOD_PX.map(|size_px| models::detail_size_m(model) * FOCAL_PX / size_px);
    let distant = (ModelLod::Distant, 1, BUILDING_LOD_M[1]);
    match style {
        Style::Smooth if model.is_building() => {
            vec![(ModelLod::Full, 1, 0.0), (ModelLod::LowPoly, 1, BUILDING_LOD_M[0]), distant]
        }
        _ if model.is_building() => vec![(ModelLod::LowPoly, 1, 0.0), distant],
        Style::Flat => vec![(ModelLod::LowPoly, 1, 0.0)],
        Style::Blocky => vec![(ModelLod::Blocks, 1, 0.0)],
        _ => vec![(ModelLod::Full, 1, 0.0), (ModelLod::Half, 2, half_m), (ModelLod::Quarter, 4, quarter_m)],
    }
}

/// The colour that `earth` gives a model, or `archipelago` a palm.
fn typical_tint(model: Model, style: Style) -> Vec3 {
    let colour = Colour(match model {
        Model::Oak => 0x476e28,
        Model::Birch => 0x63843a,
        Model::Spruce => 0x2f5230,
        Model::Pine => 0x3a5c34,
        Model::Palm => 0x4c8a2c,
        Model::Cactus => 0x55784a,
        Model::Bush => 0x4a702c,
        Model::Boulder | Model::Pebbles | Model::Crag | Model::Stone => 0x84827a,
        Model::Reed | Model::Grass => 0x6f8a3e,
        Model::Flower => 0xf2f0e4,
        Model::Fern => 0x557f30,
        Model::Deadwood | Model::Snag => 0x675b4c,
        Model::Hedge => 0x4c7030,
        _ => 0x9c4f38,
    });
    colour::to_standard_linear(if style == Style::Smooth {
        colour::mute_greens(colour.linear())
    } else {
        colour.linear()
    })
}
