//! Paints the banks and beds of rivers and lakes, and fields and roads.

use super::{Paint, Tint};
use crate::surface::finished::Surface;
use glam::Vec3;
use thalweg_config::recipe::Material;
use thalweg_config::schema::Colour;
use thalweg_kernels::math::{Ramp, smoothstep};

const MUD: Colour = Colour(0x5e5140);
const ROAD: Colour = Colour(0x96846a);
const CROPS: [Colour; 4] = [Colour(0x66523a), Colour(0xbba352), Colour(0x6c8f3a), Colour(0xa3a04c)];
const GRAVEL: Colour = Colour(0x9d9686);

/// Mud fades in between these distances from water. The outer distance grows by `MUD_SPREAD_M` for each unit of the
/// stand noise, which is first clamped to at least `MIN_MUD_NOISE`.
const MUD_M: Ramp = Ramp(1.6, -0.2);
const MUD_SPREAD_M: f32 = 6.0;
const MIN_MUD_NOISE: f32 = -0.1;
/// Maps the water's speed to the fraction of the mud that stones replace.
const SHINGLE: Ramp = Ramp(0.1, 0.25);
const SHINGLE_TINT: f32 = 0.9;
/// The walls of a shaped bed are too steep to hold mud or gravel.
const LOOSE_BY_SLOPE: Ramp = Ramp(4.0, 2.0);
/// Converts a crop value to an index in `CROPS`. It is just under the number of crops, so that 1 gives the last.
const CROP_SCALE: f32 = 3.99;
const ROAD_COVER: f32 = 0.92;
/// On cells wider than this, a road is painted over water too, because its bridge is too small to see.
const BRIDGED_CELL_M: f32 = 4.0;
const CLEARING_M: Ramp = Ramp(2.0, 6.0);

impl Paint<'_> {
    /// Paints the banks and beds of rivers and lakes, and then fields and roads.
    #[inline(always)]
    pub(super) fn paint_water_and_roads(&mut self, surface: &Surface, stone: &[Vec<f32>; 3], amount: &mut [f32]) {
        let spacing_m = surface.patch.rect.spacing_m();
        for (index, amount) in amount.iter_mut().enumerate() {
            let outer_m = || MUD_M.0 + MUD_SPREAD_M * self.stands[index].max(MIN_MUD_NOISE);
            *amount = surface.bed(index).map_or(0.0, |near| smoothstep(outer_m(), MUD_M.1, near.edge_m));
        }
        if !surface.beds.is_empty() {
            amount.iter_mut().zip(&self.slope).for_each(|(amount, slope)| *amount *= LOOSE_BY_SLOPE.at(*slope));
        }
        self.blend_material(Material::Mud, &Tint::Plain(MUD.linear()), amount);
        for (index, amount) in amount.iter_mut().enumerate().filter(|(_, amount)| **amount > 0.0) {
            *amount *= surface.bed(index).map_or(0.0, |near| SHINGLE.at(near.flow.length()));
        }
        self.blend_material(Material::Scree, &Tint::Stone(stone, Vec3::splat(SHINGLE_TINT)), amount);
        if !surface.beds.is_empty() {
            amount
                .iter_mut()
                .enumerate()
                .for_each(|(index, amount)| *amount = surface.gravel(index) * LOOSE_BY_SLOPE.at(self.slope[index]));
            self.canopy.iter_mut().zip(&*amount).for_each(|(canopy, gravel)| *canopy *= 1.0 - gravel);
            self.blend_material(Material::Scree, &Tint::Plain(GRAVEL.linear()), amount);
        }
        if surface.road(0).is_none() {
            return;
        }
        for (crop_index, colour) in CROPS.iter().enumerate() {
            for (index, amount) in amount.iter_mut().enumerate() {
                let crop = surface.road(index).map_or(0.0, |near| near.crop);
                let is_sown = crop > 0.0 && (crop * CROP_SCALE) as usize == crop_index;
                *amount = f32::from(is_sown && surface.water_m(index).is_none());
                self.canopy[index] *= 1.0 - *amount;
            }
            self.blend_material(
                if crop_index == 0 { Material::Mud } else { Material::Grass },
                &Tint::Plain(colour.linear()),
                amount,
            );
        }
        for (index, amount) in amount.iter_mut().enumerate() {
            let Some(near) = surface.road(index) else { continue };
            *amount =
                near.trace * f32::from(spacing_m > BRIDGED_CELL_M || surface.water_m(index).is_none()) * ROAD_COVER;
            self.canopy[index] *= CLEARING_M.at(near.edge_m);
        }
        self.blend_material(Material::Mud, &Tint::Plain(ROAD.linear()), amount);
    }
}
