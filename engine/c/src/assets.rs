//! Exports the models, their colliders and the textures to C.

use crate::arguments::non_null;
use crate::status::{ThalwegStatus, c_text, guard};
use crate::triangles::ThalwegTriangles;
use crate::world::ThalwegWorld;
use std::any::Any;
use std::ffi::c_char;
use std::mem::MaybeUninit;
use thalweg_engine::assets::{Assets, ModelAsset, ModelLevel, ModelPart, Texture};
use thalweg_engine::{Model, Prop};

const VARIANTS: usize = 2;

/// A square albedo map with its normal map. Both are RGBA8.
#[repr(C)]
pub struct ThalwegTexture {
    pub name: *const c_char,
    pub side: usize,
    /// In sRGB. Alpha is the opacity.
    pub albedo: *const u8,
    /// In tangent space, with green towards the first row.
    pub normal: *const u8,
}

/// The triangles of a model that share a material. Draw both sides of them. Their albedo is the product of the vertex
/// colour, the texture and, for a tinted part, the instance's tint.
#[repr(C)]
pub struct ThalwegModelPart {
    pub triangles: ThalwegTriangles,
    /// Three floats for each vertex, in linear light. They may be above 1.
    pub colours: *const f32,
    /// Null, or one of the assets' `textures`.
    pub texture: *const ThalwegTexture,
    pub is_tinted: bool,
    /// Discard its texels whose alpha is below a half.
    pub is_foliage: bool,
    pub is_glass: bool,
}

/// One level of detail of a model.
#[repr(C)]
pub struct ThalwegLod {
    /// The distance from which to draw it, in a picture that is 1080 pixels high.
    pub from_m: f32,
    pub parts: *const ThalwegModelPart,
    pub part_count: usize,
}

/// One variant of a plant, a rock or a building. Its origin is at its foot.
#[repr(C)]
pub struct ThalwegModel {
    /// Such as "oak". Both variants have the same.
    pub name: *const c_char,
    /// The corners of the box around it.
    pub low: [f32; 3],
    pub high: [f32; 3],
    /// From the finest to the coarsest. A model that the world's style does not show has none.
    pub lods: *const ThalwegLod,
    pub lod_count: usize,
    /// Convex hulls. A model that one walks through has none.
    pub colliders: *const ThalwegTriangles,
    pub collider_count: usize,
}

/// Every model and texture.
#[repr(C)]
pub struct ThalwegAssets {
    /// The two variants of the model that thalweg_model_name numbers N are at 2 N and 2 N + 1.
    pub models: *const ThalwegModel,
    pub model_count: usize,
    pub textures: *const ThalwegTexture,
    pub texture_count: usize,
    /// A tiling detail texture for each material, numbered as for thalweg_material_name, and last one for a forest from
    /// above. Twice its linear albedo is a factor on the ground's colour. Its alphas are a height and the roughness.
    pub ground_textures: *const ThalwegTexture,
    pub ground_texture_count: usize,
    /// Its normal map is the water's ripples.
    pub ripples: ThalwegTexture,
}

/// The index of a prop's model in [`ThalwegAssets`].
pub(crate) fn model_index(prop: &Prop) -> u32 {
    (VARIANTS * prop.model() as usize + prop.variant()) as u32
}

/// The assets as C sees them, followed by all that they point to.
#[repr(C)]
struct Owner {
    described: ThalwegAssets,
    arena: Arena,
}

/// Keeps heap allocations alive. Moving it moves none of them.
#[derive(Default)]
struct Arena(Vec<Box<dyn Any>>);

impl Arena {
    fn keep<T: 'static>(&mut self, items: Vec<T>) -> *const T {
        let pointer = items.as_ptr();
        self.0.push(Box::new(items));
        pointer
    }

    fn text(&mut self, text: &str) -> *const c_char {
        self.keep(c_text(text).into_bytes_with_nul()).cast()
    }

    fn list<S, T: 'static>(&mut self, items: &[S], mut describe: impl FnMut(&mut Self, &S) -> T) -> *const T {
        let described = items.iter().map(|item| describe(self, item)).collect();
        self.keep(described)
    }

    fn texture(&mut self, texture: &Texture) -> ThalwegTexture {
        let [albedo, normal] = [&texture.albedo, &texture.normal].map(|texels| texels.as_flattened().as_ptr());
        ThalwegTexture { name: self.text(&texture.name), side: texture.side, albedo, normal }
    }

    fn model(&mut self, model: Model, asset: Option<&ModelAsset>, textures: *const ThalwegTexture) -> ThalwegModel {
        let part = |_: &mut Self, part: &ModelPart| ThalwegModelPart {
            triangles: (&part.mesh).into(),
            colours: part.colours.as_flattened().as_ptr(),
            texture: part.texture.map_or(std::ptr::null(), |index| textures.wrapping_add(index)),
            is_tinted: part.is_tinted,
            is_foliage: part.is_foliage,
            is_glass: part.is_glass,
        };
        let lod = |arena: &mut Self, lod: &ModelLevel| ThalwegLod {
            from_m: lod.from_m,
            parts: arena.list(&lod.parts, part),
            part_count: lod.parts.len(),
        };
        let (lods, colliders, [low, high]) =
            asset.map_or_else(Default::default, |asset| (&asset.lods[..], &asset.colliders[..], asset.bounds_m));
        ThalwegModel {
            name: self.text(model.name()),
            low,
            high,
            lods: self.list(lods, lod),
            lod_count: lods.len(),
            colliders: self.list(colliders, |_, collider| collider.into()),
            collider_count: colliders.len(),
        }
    }
}

fn describe(assets: Assets) -> Owner {
    let mut arena = Arena::default();
    let textures = arena.list(&assets.textures, Arena::texture);
    let variants: Vec<_> = Model::ALL.iter().flat_map(|model| (0..VARIANTS).map(|variant| (*model, variant))).collect();
    let described = ThalwegAssets {
        models: arena
            .list(&variants, |arena, &(model, variant)| arena.model(model, assets.model(model, variant), textures)),
        model_count: variants.len(),
        textures,
        texture_count: assets.textures.len(),
        ground_textures: arena.list(&assets.ground_textures, Arena::texture),
        ground_texture_count: assets.ground_textures.len(),
        ripples: arena.texture(&assets.ripples),
    };
    arena.0.push(Box::new(assets));
    Owner { described, arena }
}

/// Generates the models and textures in a world's style, which takes about half a second. They last until they are freed.
#[unsafe(no_mangle)]
pub extern "C" fn thalweg_assets_new(
    world: Option<&ThalwegWorld>,
    out: Option<&mut MaybeUninit<*mut ThalwegAssets>>,
) -> ThalwegStatus {
    guard(|| {
        let out = non_null("out", out)?.write(std::ptr::null_mut());
        let owner = describe(Assets::generate(non_null("world", world)?.world.style()));
        *out = Box::into_raw(Box::new(owner)).cast();
        Ok(())
    })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn thalweg_assets_free(assets: *mut ThalwegAssets) {
    guard(|| {
        // SAFETY: the pointer is null or came from `thalweg_assets_new`, and so points to the start of an `Owner`.
        drop((!assets.is_null()).then(|| unsafe { Box::from_raw(assets.cast::<Owner>()) }));
        Ok(())
    });
}
