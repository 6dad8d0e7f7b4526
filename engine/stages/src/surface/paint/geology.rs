//! Paints what the rock gives: the colours of its provinces and beds, and lava, ice, moraines and dune sand.

use super::{Paint, Tint};
use crate::caves;
use crate::surface::biomes::BiomeMap;
use crate::surface::finished::{Stitched, Surface};
use crate::surface::strata;
use glam::Vec3;
use thalweg_config::recipe::Material;
use thalweg_config::schema::Colour;
use thalweg_kernels::math::lerp;
use thalweg_landforms::geology::relief::{Covering, Relief};

type Coats = &'static [(Covering, Material, Colour)];

/// The coverings that the recipe's ground layers may hide, and those that hide the layers.
const UNDER_SNOW: Coats =
    &[(Covering::Cinders, Material::Scree, Colour(0x5c4640)), (Covering::Lava, Material::Scree, Colour(0x353231))];
const OVER_SNOW: Coats = &[
    (Covering::Sand, Material::Sand, Colour(0xd2b47a)),
    (Covering::Moraine, Material::Scree, Colour(0x7b766e)),
    (Covering::Ice, Material::Snow, Colour(0xd9e4ec)),
    (Covering::DirtyIce, Material::Snow, Colour(0x9b9d9c)),
    (Covering::Crevasse, Material::Snow, Colour(0x78aac6)),
];

/// Blends the provinces' rock and its bands into `stone`, which has the biomes' rock colour.
#[inline(always)]
fn colour_rock(chunk: &Stitched, surface: &Surface, biomes: &BiomeMap, slopes: &[f32], stone: &mut [Vec<f32>; 3]) {
    if chunk.geology.strata == 0.0 {
        return;
    }
    let rocks = strata::rocks(chunk.land, chunk.geology, biomes.lattice);
    if rocks.iter().all(|rock| rock.presence == 0.0) {
        return;
    }
    let spread =
        |value: &dyn Fn(&strata::RockSample) -> f32| biomes.spread(&rocks.iter().map(value).collect::<Vec<f32>>());
    let presence = spread(&|rock| rock.presence);
    for (channel, values) in stone.iter_mut().enumerate() {
        let added = spread(&|rock| rock.presence * rock.colour[channel]);
        values
            .iter_mut()
            .zip(added)
            .zip(&presence)
            .for_each(|((value, added), presence)| *value = *value * (1.0 - presence) + added);
    }
    let patch = &surface.patch;
    let dips_m = strata::dips_m(chunk.land, chunk.geology, patch.rect);
    let [red, green, blue] = stone;
    for (index, bedding) in spread(&|rock| rock.bedding).into_iter().enumerate() {
        // Bands show on cliffs. A gentle slope would stretch them into contour lines.
        let shown = bedding * (slopes[index] - 0.4).clamp(0.0, 1.0);
        let band = strata::banding(patch.heights[index] + 0.2 * dips_m[index], slopes[index] * patch.rect.spacing_m());
        red[index] *= lerp(1.0, band.x, shown);
        green[index] *= lerp(1.0, band.y, shown);
        blue[index] *= lerp(1.0, band.z, shown);
    }
}

impl Paint<'_> {
    /// Returns the colour of the bedrock.
    #[inline(always)]
    pub(super) fn bedrock(&self, chunk: &Stitched, surface: &Surface, mut of_biomes: [Vec<f32>; 3]) -> [Vec<f32>; 3] {
        colour_rock(chunk, surface, &self.biomes, &self.slope, &mut of_biomes);
        of_biomes
    }

    /// Bares the rock around arches and the mouths of caves, so that no tree hides them.
    #[inline(always)]
    pub(super) fn paint_aprons(
        &mut self,
        chunk: &Stitched,
        surface: &Surface,
        stone: &[Vec<f32>; 3],
        amount: &mut [f32],
    ) {
        let mut aprons = Vec::new();
        if surface.patch.rect.level <= caves::LAST_LEVEL {
            caves::ground::for_each_apron(chunk.land, surface.patch.rect, |index, fraction| {
                aprons.push((index, fraction))
            });
        }
        if !aprons.is_empty() {
            amount.fill(0.0);
            for (index, fraction) in aprons {
                amount[index] = fraction;
                self.canopy[index] *= 1.0 - fraction;
            }
            self.blend_material(Material::Rock, &Tint::Stone(stone, Vec3::ONE), amount);
        }
    }

    #[inline(always)]
    pub(super) fn paint_coverings(&mut self, relief: &Relief, is_over_snow: bool, amount: &mut [f32]) {
        for (wanted, material, colour) in if is_over_snow { OVER_SNOW } else { UNDER_SNOW } {
            for ((amount, canopy), (covering, fraction)) in
                amount.iter_mut().zip(&mut self.canopy).zip(&relief.coverings)
            {
                *amount = if covering == wanted { *fraction } else { 0.0 };
                *canopy *= 1.0 - *amount;
            }
            self.blend_material(*material, &Tint::Plain(colour.linear()), amount);
        }
    }
}
