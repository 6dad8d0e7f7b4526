//! Generates unique place names for a continent whose districts are solved independently.
//!
//! Each district uses its own range of numbers, and each number maps to a different name. So no name occurs twice,
//! although no district knows the names of another.

use super::names::with_title;
use crate::features::PlaceKind;
use glam::I64Vec2;
use thalweg_kernels::rng::Rng;

/// The number of name ranges that a continent has.
pub const PARTS: usize = 128 * 128;
/// The maximum number of names of one kind of place in one range.
pub const MOST_OF_A_KIND: usize = 32;
/// The side of the squares that give their names to caves and rock formations.
pub const SQUARE_M: f64 = 4000.0;

// No two choices of syllables spell the same word, which a test checks.
const ONSETS: &str = "B Br C Cl D Dr F G Gl H K L M N R S St T Th Tr V W Y Sk";
const VOWELS: &str = "a e i o u ay";
const CODAS: &str = "l n r s v d th ld nd rn st sh rr lv nn x";
const MIDDLES: &str = "- a e o en er ing el an ar in et";
const VILLAGE_SUFFIXES: &str =
    "by ford wick ham dale combe field holm ley cote well beck mere worth fold croft bourne wood garth brook";
const TOWN_SUFFIXES: &str = "bury minster gate market castle haven bridge port chester mouth cross borough wall church guard march mark kirk quay keep";
const LANDMARK_SUFFIXES: &str = "mir wyn mar bor ga gon mon ka kar mis bar gar wen mund ma kon bek gor wa mor";
/// The step between the indices of consecutive names. It is a prime, so that stepping visits every name, and it is far
/// from the length of every list, so that consecutive names look different.
const STRIDE: u64 = 341_777;

pub struct NumberedNames {
    /// The continent's RNG.
    rng: Rng,
    range_index: usize,
    used: [usize; PlaceKind::ALL.len()],
}

impl NumberedNames {
    pub fn new(rng: Rng, range_index: usize) -> Self {
        assert!(range_index < PARTS, "a continent has more parts than names");
        Self { rng, range_index, used: Default::default() }
    }

    pub fn next(&mut self, kind: PlaceKind) -> String {
        let used = &mut self.used[kind as usize];
        assert!(*used < MOST_OF_A_KIND, "a part has more places than names");
        let number = (self.range_index * MOST_OF_A_KIND + *used) as u64;
        *used += 1;
        numbered(self.rng, kind, number)
    }
}

/// The name that a square of [`SQUARE_M`] has for a kind of place. Names repeat only beyond any continent's width.
pub fn name_of_square(rng: Rng, kind: PlaceKind, square: I64Vec2) -> String {
    const SIDE: i64 = (PARTS * MOST_OF_A_KIND).isqrt() as i64;
    numbered(rng, kind, (square.y.rem_euclid(SIDE) * SIDE + square.x.rem_euclid(SIDE)) as u64)
}

fn numbered(rng: Rng, kind: PlaceKind, number: u64) -> String {
    let suffixes = match kind {
        PlaceKind::Village => VILLAGE_SUFFIXES,
        PlaceKind::Town => TOWN_SUFFIXES,
        _ => LANDMARK_SUFFIXES,
    };
    let mut digits = number * STRIDE + (rng.with(kind as u64).0 >> 32);
    let mut pick = |list: &'static str| {
        let count = list.split(' ').count() as u64;
        let index = digits % count;
        digits /= count;
        list.split(' ').nth(index as usize).unwrap_or_default().trim_matches('-')
    };
    with_title(kind, [ONSETS, VOWELS, CODAS, MIDDLES, suffixes].map(&mut pick).concat())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_name_comes_twice_on_a_continent() {
        let mut taken = hashbrown::HashSet::new();
        for range_index in 0..PARTS {
            let mut names = NumberedNames::new(Rng(7), range_index);
            for kind in [PlaceKind::Village, PlaceKind::Town, PlaceKind::Fall].repeat(MOST_OF_A_KIND) {
                let name = names.next(kind);
                assert!(name.len() <= 32 && !taken.contains(&name), "{name}");
                taken.insert(name);
            }
        }
    }
}
