//! A landform that a user of the library supplies.

use crate::endless::OVERVIEW_M;
use crate::landform::{Landform, Regions, StartArea};
use crate::sea::Sea;
use thalweg_config::Spec;
use thalweg_error::{Error, Result};
use thalweg_kernels::grid::{Patch, ROOT_LEVEL, spacing_m};
use thalweg_kernels::noise::Lattice;
use thalweg_kernels::simd::SimdLevel;
use thalweg_kernels::upsample;

/// Beyond this, an f32 no longer holds a centimetre.
const HIGHEST_M: f32 = 100_000.0;

/// A landform of your own: the large shapes, to which the engine adds detail, erosion, biomes and plants.
///
/// Any `Fn(f64, f64) -> f32` is one. It has a sea wherever it is below 0, and no rivers, lakes or villages.
pub trait HeightField: Send + Sync + 'static {
    /// The height at an x and z, within ±100,000 m. Workers call it in any order, and it must give the same answer
    /// each time.
    fn height_m(&self, x: f64, z: f64) -> f32;

    /// How closely it is sampled, from 0.25 to 64 m. Shapes narrower than a few times this are lost.
    fn finest_spacing_m(&self) -> f64 {
        spacing_m(ROOT_LEVEL)
    }
}

impl<F: Fn(f64, f64) -> f32 + Send + Sync + 'static> HeightField for F {
    fn height_m(&self, x: f64, z: f64) -> f32 {
        self(x, z)
    }
}

/// A [`HeightField`] in a recipe's sea.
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
            if height_m.abs() <= HIGHEST_M {
                return Ok(height_m);
            }
            let cure = "give a number within ±100,000 m everywhere";
            Err(Error::Input(format!("the landform gave a height of {height_m} at {x},{z}; {cure}")))
        };
        let mut heights = (0..lattice.count()).map(height).collect::<Result<Vec<f32>>>()?;
        self.sea.flood(lattice, &mut heights);
        Ok(heights)
    }
}

impl<F: HeightField> Landform for CustomLandform<F> {
    fn heights(&self, _: Regions, lattice: Lattice, _: SimdLevel) -> Result<Vec<f32>> {
        self.sample(lattice)
    }

    /// Adds what this level sees of the field and its parent could not.
    fn refine(&self, _: Regions, patch: &mut Patch, _: SimdLevel) -> Result<()> {
        let level = patch.rect.level;
        if level >= ROOT_LEVEL || spacing_m(level + 1) <= self.field.finest_spacing_m() {
            return Ok(());
        }
        let own = self.sample(patch.rect.into())?;
        let known = upsample::heights(&self.sample(upsample::window(patch.rect).into())?);
        for ((height, own), known) in patch.heights.iter_mut().zip(own).zip(known) {
            *height += own - known;
        }
        Ok(())
    }

    fn start_area(&self) -> StartArea {
        StartArea::anywhere(OVERVIEW_M)
    }
}
