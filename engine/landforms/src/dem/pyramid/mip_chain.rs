//! Builds and samples the DEM's mip chain. Mip 0 has the DEM's own resolution, each further mip halves it, and the
//! coarsest mip also holds the surroundings.
//!
//! Each mip is the next coarser one, upsampled, plus the detail that the DEM has at that resolution. Where the DEM has
//! no data, no detail is added. So gaps and the land beyond the edge meet the DEM without a step at any resolution.

use super::detail::{self, MARGIN};
use super::layout::SurroundingsLayout;
use super::raster::{Raster, SampleRect, bilinear};
use super::source::Source;
use super::spline;
use super::surroundings::Surroundings;
use glam::DVec2;
use thalweg_kernels::infill;
use thalweg_kernels::noise::Lattice;
use thalweg_kernels::rng::Rng;
use thalweg_kernels::simd::SimdLevel;

/// The terraces that quantised heights make are removed up to this mip, which covers terraces some hundreds of samples
/// wide.
const MAX_TERRACE_MIP: usize = 7;
/// The fraction of the progress that has been made once the DEM is downsampled.
const MEANS_DONE: f32 = 0.4;

/// The finished mips. Mip 0 would be as large as the DEM, so it is not stored, and is computed on demand.
struct MipChain {
    source: Source,
    /// The number of the coarsest mip. Reads outside that mip are clamped to its edges.
    top: usize,
    /// The stored mips, from the coarsest to the finest.
    rasters: Vec<Raster>,
}

impl MipChain {
    /// Builds the chain from the coarsest mip `top` down to mip `finest`. `means` is the downsampled DEM for each mip
    /// below `top`, from fine to coarse.
    fn new(source: &Source, top: Raster, means: &[Raster], finest: usize, progress: &mut dyn FnMut(f32)) -> Self {
        let mut mips = Self { source: source.clone(), top: finest + means.len(), rasters: vec![top] };
        let total: usize = means.iter().map(|known| known.rect.count()).sum();
        let mut done = 0;
        for (index, known) in means.iter().enumerate().rev() {
            let raster = Raster::from_bands(known.rect.grown(MARGIN), |band| {
                done += band.count();
                progress((done as f32 / total as f32).min(1.0));
                mips.refined(finest + index, &known.crop(band.grown(MARGIN), f32::NAN))
            });
            mips.rasters.push(raster);
        }
        mips
    }

    /// Returns a rectangle of `mip` as predicted by upsampling the next coarser mip.
    fn predict(&self, mip: usize, rect: SampleRect) -> Raster {
        Raster::upsampled(rect, |coarser| self.read_rect(mip + 1, coarser))
    }

    /// Returns the prediction of `mip` plus the detail of `known`, which is the DEM at that resolution.
    fn refined(&self, mip: usize, known: &Raster) -> Raster {
        detail::add(self.predict(mip, known.rect), known, self.source.quantisation_m, mip == 0)
    }

    fn read_rect(&self, mip: usize, rect: SampleRect) -> Raster {
        match self.rasters.get(self.top - mip) {
            None if rect.grown(MARGIN).intersection(self.source.rect).count() == 0 => self.predict(0, rect),
            None => self.refined(0, &self.source.crop(rect.grown(MARGIN))),
            Some(stored) if stored.rect.intersection(rect) == rect => stored.crop(rect, 0.0),
            Some(top) if mip == self.top => {
                Raster { rect, values: rect.all_coords().map(|coords| top.get_clamped(coords)).collect() }
            }
            Some(stored) => {
                let mut raster = self.predict(mip, rect);
                raster.paste(stored);
                raster
            }
        }
    }
}

/// A DEM as a smooth surface that is defined everywhere, including in its gaps and beyond its edges.
pub struct DemPyramid {
    mips: MipChain,
    /// For each mip from 1 up, which of its samples the DEM has data for.
    known: Vec<Raster<bool>>,
    pub surroundings: Surroundings,
}

impl DemPyramid {
    pub fn new(source: &Source, rng: Rng, simd: SimdLevel, progress: &mut dyn FnMut(f32)) -> Self {
        let layout = SurroundingsLayout::new(source);
        let mut means =
            mean_mips(source, layout.mip.max(MAX_TERRACE_MIP), &mut |fraction| progress(MEANS_DONE * fraction));
        let known: Vec<Raster<bool>> =
            means[..layout.mip].iter().map(|raster| raster.map(|mean| !mean.is_nan())).collect();
        let coarse = without_terraces(source, means.split_off(layout.mip - 1), layout.mip);
        let (surroundings, top) = Surroundings::generate(&layout, source, &coarse, rng, simd);
        let mut refining = |fraction: f32| progress(MEANS_DONE + (1.0 - MEANS_DONE) * fraction);
        Self { mips: MipChain::new(source, top, &means, 1, &mut refining), known, surroundings }
    }

    pub fn source(&self) -> &Source {
        &self.mips.source
    }

    /// Returns a rectangle of mip 0, which is the DEM with its gaps filled and its terraces removed.
    pub fn samples(&self, rect: SampleRect) -> Raster {
        self.mips.read_rect(0, rect)
    }

    /// Returns the coarsest mip whose cells are no wider than `width_m`, and its cell size.
    fn mip_for(&self, width_m: f32) -> (usize, DVec2) {
        let mip = ((width_m / self.source().max_cell_m()) as u32).max(1).ilog2().min(self.mips.top as u32);
        (mip as usize, self.source().cell_m * f64::from(1u32 << mip))
    }

    pub fn heights(&self, lattice: Lattice) -> Vec<f32> {
        let (mip, cell_m) = self.mip_for(lattice.step_m);
        if mip == self.mips.top {
            return spline::sample(&self.mips.rasters[0], lattice, cell_m);
        }
        spline::sample(&self.mips.read_rect(mip, spline::support(lattice, cell_m)), lattice, cell_m)
    }

    /// Returns the height at one position, without the shapes that are much narrower than `blur_m`.
    pub fn height_at(&self, at: DVec2, blur_m: f32) -> f32 {
        self.heights(Lattice { origin: at, step_m: blur_m, width: 1, depth: 1 })[0]
    }

    /// Returns, for each point, 1 on the DEM and 0 beyond it and in its gaps, with a transition about `fade_m` wide.
    pub fn coverage(&self, lattice: Lattice, fade_m: f32) -> Vec<f32> {
        let (mip, cell_m) = self.mip_for(fade_m.max(2.0 * self.source().max_cell_m()));
        let known = &self.known[mip.max(1) - 1];
        let at = |index: usize| {
            bilinear(lattice.position(index) / cell_m, |coords| known.get(coords).unwrap_or(false).into())
        };
        (0..lattice.count()).map(at).collect()
    }
}

/// Returns the DEM downsampled to each mip from 1 up to `mip`.
fn mean_mips(source: &Source, mip: usize, progress: &mut dyn FnMut(f32)) -> Vec<Raster> {
    let rect = source.rect.halved();
    let mut means = vec![Raster::from_bands(rect, |band| {
        progress(band.low.y as f32 / rect.depth() as f32);
        Raster::downsampled(band, |finer| source.crop(finer))
    })];
    while let Some(last) = means.last().filter(|_| means.len() < mip) {
        means.push(Raster::from_bands(last.rect.halved(), |band| {
            Raster::downsampled(band, |finer| last.crop(finer, f32::NAN))
        }));
    }
    means
}

/// Returns `means[0]` with its terraces removed. `means` is the downsampled DEM for `mip` and each coarser mip.
fn without_terraces(source: &Source, means: Vec<Raster>, mip: usize) -> Raster {
    let (coarsest, finer) = means.split_last().expect("a map is halved once at least");
    let mut top = coarsest.clone();
    infill::fill(&mut top.values, top.rect.width());
    let mut smooth = MipChain::new(source, top, finer, mip, &mut |_| {}).read_rect(mip, means[0].rect);
    for (smooth, mean) in smooth.values.iter_mut().zip(&means[0].values) {
        if mean.is_nan() || detail::is_sea_surface(*mean) {
            *smooth = *mean;
        }
    }
    smooth
}
