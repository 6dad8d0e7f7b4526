//! Place names for a continent that is solved in parts. Each part has its own run of numbers, and each number its own
//! name, so no name comes twice although no part knows another's.

use super::names::titled;
use crate::features::PlaceKind;
use thalweg_kernels::rng::Rng;

/// The parts of a continent, and the places of one kind in each.
pub const PARTS: usize = 128 * 128;
pub const MOST_OF_A_KIND: usize = 32;

// No two choices of syllables spell the same word, which a test checks.
const ONSETS: &str = "B Br C Cl D Dr F G Gl H K L M N R S St T Th Tr V W Y Sk";
const VOWELS: &str = "a e i o u ay";
const CODAS: &str = "l n r s v d th ld nd rn st sh rr lv nn x";
const MIDDLES: &str = "- a e o en er ing el an ar in et";
const VILLAGE_ENDS: &str =
    "by ford wick ham dale combe field holm ley cote well beck mere worth fold croft bourne wood garth brook";
const TOWN_ENDS: &str = "bury minster gate market castle haven bridge port chester mouth cross borough wall church guard march mark kirk quay keep";
const WILD_ENDS: &str = "mir wyn mar bor ga gon mon ka kar mis bar gar wen mund ma kon bek gor wa mor";
/// A prime, so that stepping by it comes to every name, and far from any list's length, so that the next is unlike.
const STRIDE: u64 = 341_777;

pub struct NumberedNames {
    /// The continent's.
    rng: Rng,
    part: usize,
    used: [usize; PlaceKind::ALL.len()],
}

impl NumberedNames {
    pub fn new(rng: Rng, part: usize) -> Self {
        assert!(part < PARTS, "a continent has more parts than names");
        Self { rng, part, used: Default::default() }
    }

    pub fn next(&mut self, kind: PlaceKind) -> String {
        let used = &mut self.used[kind as usize];
        assert!(*used < MOST_OF_A_KIND, "a part has more places than names");
        let number = (self.part * MOST_OF_A_KIND + *used) as u64;
        *used += 1;
        let ends = match kind {
            PlaceKind::Village => VILLAGE_ENDS,
            PlaceKind::Town => TOWN_ENDS,
            PlaceKind::Peak | PlaceKind::Lake | PlaceKind::Fall => WILD_ENDS,
        };
        let mut digits = number * STRIDE + (self.rng.with(kind as u64).0 >> 32);
        let mut pick = |list: &'static str| {
            let count = list.split(' ').count() as u64;
            let index = digits % count;
            digits /= count;
            list.split(' ').nth(index as usize).unwrap_or_default().trim_matches('-')
        };
        titled(kind, [ONSETS, VOWELS, CODAS, MIDDLES, ends].map(&mut pick).concat())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_name_comes_twice_on_a_continent() {
        let mut taken = hashbrown::HashSet::new();
        for part in 0..PARTS {
            let mut names = NumberedNames::new(Rng(7), part);
            for kind in [PlaceKind::Village, PlaceKind::Town, PlaceKind::Fall].repeat(MOST_OF_A_KIND) {
                let name = names.next(kind);
                assert!(name.len() <= 32 && !taken.contains(&name), "{name}");
                taken.insert(name);
            }
        }
    }
}
