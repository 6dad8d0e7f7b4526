//! The map at each halving of its resolution, from its own samples up to the copy that holds the surroundings too.
//!
//! Each copy is the next coarser one, interpolated, plus what the map has more at its scale. Where the map has nothing,
//! nothing is added. So gaps and the land beyond the edge meet the map without a step at any scale.

use super::detail::{self, MARGIN};
use super::plan::Plan;
use super::sheet::{Sheet, Span, bilinear};
use super::source::Source;
use super::spline;
use super::surroundings::Surroundings;
use glam::DVec2;
use thalweg_kernels::infill;
use thalweg_kernels::noise::Lattice;
use thalweg_kernels::rng::Rng;
use thalweg_kernels::simd::SimdLevel;

/// Terraces are looked for up to this many halvings, which is as wide as some hundreds of samples.
const TERRACED_HALVINGS: usize = 7;
/// Shares of the work.
const MEANS_DONE: f32 = 0.4;

/// Finished copies. The map's own is as large as the map, so it is made as it is asked for.
struct Copies {
    source: Source,
    /// The halvings of the coarsest, whose edges go on for ever.
    top: usize,
    /// From the coarsest down.
    sheets: Vec<Sheet>,
}

impl Copies {
    /// Refines `top` with the means below it, down to the copy of `finest` halvings.
    fn new(source: &Source, top: Sheet, means: &[Sheet], finest: usize, progress: &mut dyn FnMut(f32)) -> Self {
        let mut copies = Self { source: source.clone(), top: finest + means.len(), sheets: vec![top] };
        let total: usize = means.iter().map(|known| known.span.count()).sum();
        let mut done = 0;
        for (index, known) in means.iter().enumerate().rev() {
            let sheet = Sheet::gathered(known.span.grown(MARGIN), |band| {
                done += band.count();
                progress((done as f32 / total as f32).min(1.0));
                copies.refined(finest + index, &known.over(band.grown(MARGIN), f32::NAN))
            });
            copies.sheets.push(sheet);
        }
        copies
    }

    fn guess(&self, halvings: usize, span: Span) -> Sheet {
        Sheet::doubled(span, |coarser| self.window(halvings + 1, coarser))
    }

    fn refined(&self, halvings: usize, known: &Sheet) -> Sheet {
        detail::add(self.guess(halvings, known.span), known, self.source.step_m, halvings == 0)
    }

    fn window(&self, halvings: usize, span: Span) -> Sheet {
        match self.sheets.get(self.top - halvings) {
            None if span.grown(MARGIN).overlap(self.source.span).count() == 0 => self.guess(0, span),
            None => self.refined(0, &self.source.over(span.grown(MARGIN))),
            Some(stored) if stored.span.overlap(span) == span => stored.over(span, 0.0),
            Some(top) if halvings == self.top => {
                Sheet { span, values: span.places().map(|place| top.nearest(place)).collect() }
            }
            Some(stored) => {
                let mut sheet = self.guess(halvings, span);
                sheet.paste(stored);
                sheet
            }
        }
    }
}

pub struct Ground {
    copies: Copies,
    /// For each copy but the map's own, from fine to coarse: where the map has a say.
    known: Vec<Sheet<bool>>,
    pub surroundings: Surroundings,
}

impl Ground {
    pub fn new(source: &Source, rng: Rng, simd: SimdLevel, progress: &mut dyn FnMut(f32)) -> Self {
        let plan = Plan::new(source);
        let mut means = means(source, plan.halvings.max(TERRACED_HALVINGS), &mut |share| progress(MEANS_DONE * share));
        let known: Vec<Sheet<bool>> =
            means[..plan.halvings].iter().map(|sheet| sheet.map(|mean| !mean.is_nan())).collect();
        let coarse = without_terraces(source, means.split_off(plan.halvings - 1), plan.halvings);
        let (surroundings, top) = Surroundings::raise(&plan, source, &coarse, rng, simd);
        let mut refining = |share: f32| progress(MEANS_DONE + (1.0 - MEANS_DONE) * share);
        Self { copies: Copies::new(source, top, &means, 1, &mut refining), known, surroundings }
    }

    pub fn source(&self) -> &Source {
        &self.copies.source
    }

    /// On the map's own lattice, with no gaps and no terraces.
    pub fn samples(&self, span: Span) -> Sheet {
        self.copies.window(0, span)
    }

    /// Of the coarsest copy whose cells are no wider than this, with their size.
    fn copy_for(&self, width_m: f32) -> (usize, DVec2) {
        let halvings = ((width_m / self.source().coarsest_m()) as u32).max(1).ilog2().min(self.copies.top as u32);
        (halvings as usize, self.source().cell_m * f64::from(1u32 << halvings))
    }

    pub fn heights(&self, lattice: Lattice) -> Vec<f32> {
        let (halvings, cell_m) = self.copy_for(lattice.step_m);
        if halvings == self.copies.top {
            return spline::sample(&self.copies.sheets[0], lattice, cell_m);
        }
        spline::sample(&self.copies.window(halvings, spline::span(lattice, cell_m)), lattice, cell_m)
    }

    /// Without shapes that are much narrower than `blur_m`.
    pub fn height_at(&self, at: DVec2, blur_m: f32) -> f32 {
        self.heights(Lattice { origin: at, step_m: blur_m, width: 1, depth: 1 })[0]
    }

    /// For each point: 1 on the map, and 0 beyond it and in its gaps, with about `fade_m` between.
    pub fn coverage(&self, lattice: Lattice, fade_m: f32) -> Vec<f32> {
        let (halvings, cell_m) = self.copy_for(fade_m.max(2.0 * self.source().coarsest_m()));
        let known = &self.known[halvings.max(1) - 1];
        let at =
            |index: usize| bilinear(lattice.position(index) / cell_m, |place| known.get(place).unwrap_or(false).into());
        (0..lattice.count()).map(at).collect()
    }
}

/// For one halving, and for each more up to `halvings`.
fn means(source: &Source, halvings: usize, progress: &mut dyn FnMut(f32)) -> Vec<Sheet> {
    let span = source.span.halved();
    let mut means = vec![Sheet::gathered(span, |band| {
        progress(band.low.y as f32 / span.depth() as f32);
        Sheet::means(band, |finer| source.over(finer))
    })];
    while let Some(last) = means.last().filter(|_| means.len() < halvings) {
        means.push(Sheet::gathered(last.span.halved(), |band| Sheet::means(band, |finer| last.over(finer, f32::NAN))));
    }
    means
}

/// The first of `means`, which has been halved so many times.
fn without_terraces(source: &Source, means: Vec<Sheet>, halvings: usize) -> Sheet {
    let (coarsest, finer) = means.split_last().expect("a map is halved once at least");
    let mut top = coarsest.clone();
    infill::fill(&mut top.values, top.span.width());
    let mut smooth = Copies::new(source, top, finer, halvings, &mut |_| {}).window(halvings, means[0].span);
    for (smooth, mean) in smooth.values.iter_mut().zip(&means[0].values) {
        if mean.is_nan() || detail::is_sea_surface(*mean) {
            *smooth = *mean;
        }
    }
    smooth
}
