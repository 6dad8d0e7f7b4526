//! Evaluates the rock formations as functions of position, so that every LOD level samples the same shapes.

mod countries;
mod formations;
mod grid;
mod samples;

pub use samples::{Covering, Relief};

use super::layout::CountryKind;
use crate::features::Features;
use samples::Sampler;
use thalweg_kernels::noise::Lattice;
use thalweg_kernels::rng::Rng;
use thalweg_kernels::simd::SimdLevel;
use thalweg_kernels::vectorised;

/// What a caller reads from a [`Relief`].
#[derive(Clone, Copy, PartialEq)]
pub enum Wanted {
    Heights,
    /// Only `coverings`, which lets formations of plain rock be skipped.
    Coverings,
}

/// Evaluates the formations of some regions on `lattice`. Returns `None` if none touches it. `rng` is the world's RNG.
pub fn on<'a>(
    regions: impl Iterator<Item = &'a Features>,
    rng: Rng,
    simd: SimdLevel,
    lattice: Lattice,
    wanted: Wanted,
) -> Option<Relief> {
    let sampler = Sampler::new(rng, simd, lattice);
    let mut relief = None;
    for features in regions {
        let layout = &features.rocks;
        let first = lattice.origin - features.origin;
        for country in &layout.countries {
            let is_plain = matches!(country.kind(), CountryKind::Tableland | CountryKind::Fjord);
            if !(is_plain && wanted == Wanted::Coverings)
                && let Some(cells) = grid::interpolate(country, layout.cells_of(country), first, lattice)
            {
                let relief = relief.get_or_insert_with(|| Relief::new(lattice.count()));
                vectorised!(simd, countries::add(country, &cells, first, &sampler, relief));
            }
        }
        let last = lattice.position(lattice.count() - 1) - features.origin;
        for formation in layout.formations_in([first.as_vec2(), last.as_vec2()]) {
            if wanted == Wanted::Heights || formations::has_covering(formation) {
                let relief = relief.get_or_insert_with(|| Relief::new(lattice.count()));
                vectorised!(simd, formations::add(formation, first, &sampler, relief));
            }
        }
    }
    relief
}
