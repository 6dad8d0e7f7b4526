//! Turns a height function from a user of the library into a landform.

use crate::endless::OVERVIEW_M;
use crate::landform::{Landform, Regions, StartArea};
use crate::sea::Sea;
use thalweg_config::Spec;
use thalweg_error::{Error, Result};
use thalweg_kernels::grid::{Patch, ROOT_LEVEL, spacing_m};
use thalweg_kernels::noise::Lattice;
use thalweg_kernels::simd::SimdLevel;
use thalweg_kernels::upsample;

/// The largest height that is accepted, above or below sea level. Beyond it an f32 cannot resolve a centimetre.
const MAX_HEIGHT_M: f32 = 100_000.0;

/// Your own source of large-scale terrain. The engine adds detail, erosion, biomes and plants to it.
///
/// Any `Fn(f64, f64) -> f32` implements this trait. The world has sea wherever the height is below 0, and has no
/// rivers, lakes or villages.
pub trait HeightField: Send + Sync + 'static {
    /// Returns the height at the world position (`x`, `z`), which must be within ±100,000 m. Worker threads call this
    /// method in any order, and it must always return the same height for the same position.
    fn height_m(&self, x: f64, z: f64) -> f32;

    /// The smallest spacing at which the engine samples the field, from 0.25 to 64 m. Shapes narrower than a few times
    /// this spacing are lost.
    fn finest_spacing_m(&self) -> f64 {
        spacing_m(ROOT_LEVEL)
    }
}

impl<F: Fn(f64, f64) -> f32 + Send + Sync + 'static> HeightField for F {
    fn height_m(&self, x: f64, z: f64) -> f32 {
        self(x, z)
    }
}

/// Adapts a [`HeightField`] to [`Landform`], and applies the recipe's water level and world size to it.
pub struct CustomLandform<F> {
    field: F,
    sea: Sea,
}

impl<F: HeightField> CustomLandform<F> {
    pub fn new(field: F, spec: &Spec) -> Self {
        Self { field, sea: Sea::new(spec) }
    }

    fn sample(&self, lattice: Lattice) -> Result<Vec<f32>> {
        let height = |index: usize| {
            let [x, z] = lattice.position(index).into();
            let height_m = self.field.height_m(x, z);
            if height_m.abs() <= MAX_HEIGHT_M {
                return Ok(height_m);
            }
            let advice = "give a number within ±100,000 m everywhere";
            Err(Error::Input(format!("the landform gave a height of {height_m} at {x},{z}; {advice}")))
        };
        let mut heights = (0..lattice.count()).map(height).collect::<Result<Vec<f32>>>()?;
        self.sea.apply(lattice, &mut heights);
        Ok(heights)
    }
}

impl<F: HeightField> Landform for CustomLandform<F> {
    fn heights(&self, _: Regions, lattice: Lattice, _: SimdLevel) -> Result<Vec<f32>> {
        self.sample(lattice)
    }

    /// Adds the detail that the field has at this LOD level's spacing but not at the parent level's.
    fn refine(&self, _: Regions, patch: &mut Patch, _: SimdLevel) -> Result<()> {
        let level = patch.rect.level;
        if level >= ROOT_LEVEL || spacing_m(level + 1) <= self.field.finest_spacing_m() {
            return Ok(());
        }
        let this_level = self.sample(patch.rect.into())?;
        let upsampled = upsample::heights(&self.sample(upsample::window(patch.rect).into())?);
        for ((height, this_level), upsampled) in patch.heights.iter_mut().zip(this_level).zip(upsampled) {
            *height += this_level - upsampled;
        }
        Ok(())
    }

    fn start_area(&self) -> StartArea {
        StartArea::anywhere(OVERVIEW_M)
    }
}
