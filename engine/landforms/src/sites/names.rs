//! Makes up place names, none twice on a continent.

use crate::features::PlaceKind;
use hashbrown::HashSet;
use thalweg_kernels::rng::Rng;

const ONSETS: &str = "Al Bran Cal Dun El Fen Gar Hal Is Kel Lor Mar Nor Os Pen Quen Ros Sel Thorn Ul Var Wen Yar Ash Bel Cor Dal Ever Glen Tor";
const MIDDLES: &str = "- - - - - a e i o en er in ar el";
const VILLAGE_ENDS: &str = "by ford wick stead ham thorpe dale combe field holm ley cote";
const TOWN_ENDS: &str = "bury minster gate market castle haven";
const WILD_ENDS: &str = "a is on eth ara un dor mir wyn ost";

pub(super) struct Names {
    rng: Rng,
    taken: HashSet<String>,
}

impl Names {
    pub fn new(rng: Rng) -> Self {
        Self { rng, taken: HashSet::new() }
    }

    fn pick(&mut self, parts: &'static str) -> &'static str {
        let index = self.rng.below(parts.split(' ').count());
        parts.split(' ').nth(index).unwrap_or_default().trim_matches('-')
    }

    pub fn next(&mut self, kind: PlaceKind) -> String {
        let ends = match kind {
            PlaceKind::Village => VILLAGE_ENDS,
            PlaceKind::Town => TOWN_ENDS,
            PlaceKind::Peak | PlaceKind::Lake | PlaceKind::Fall => WILD_ENDS,
        };
        // The syllables make thousands of names, and a continent has a few hundred places at most.
        loop {
            let onset = self.pick(ONSETS);
            let middle = self.pick(MIDDLES);
            let end = self.pick(ends);
            let vowel = |letter: char| "aeiou".contains(letter);
            let middle = if middle.ends_with(vowel) && end.starts_with(vowel) { "" } else { middle };
            let stem = format!("{onset}{middle}{end}");
            if self.taken.insert(stem.clone()) {
                return titled(kind, stem);
            }
        }
    }
}

pub(super) fn titled(kind: PlaceKind, stem: String) -> String {
    match kind {
        PlaceKind::Village | PlaceKind::Town => stem,
        PlaceKind::Peak => format!("Mount {stem}"),
        PlaceKind::Lake => format!("Lake {stem}"),
        PlaceKind::Fall => format!("{stem} Falls"),
    }
}
