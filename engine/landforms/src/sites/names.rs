//! Generates random place names that are unique within one continent.

use crate::features::PlaceKind;
use hashbrown::HashSet;
use thalweg_kernels::rng::Rng;

const ONSETS: &str = "Al Bran Cal Dun El Fen Gar Hal Is Kel Lor Mar Nor Os Pen Quen Ros Sel Thorn Ul Var Wen Yar Ash Bel Cor Dal Ever Glen Tor";
const MIDDLES: &str = "- - - - - a e i o en er in ar el";
const VILLAGE_SUFFIXES: &str = "by ford wick stead ham thorpe dale combe field holm ley cote";
const TOWN_SUFFIXES: &str = "bury minster gate market castle haven";
const LANDMARK_SUFFIXES: &str = "a is on eth ara un dor mir wyn ost";

pub struct Names {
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

    /// Keeps these names from being generated.
    pub fn reserve(&mut self, names: impl Iterator<Item = String>) {
        self.taken.extend(names);
    }

    /// Like [`Names::next`], but the name depends on `rng` alone unless it is taken.
    pub fn next_from(&mut self, rng: Rng, kind: PlaceKind) -> String {
        self.rng = rng;
        self.next(kind)
    }

    pub fn next(&mut self, kind: PlaceKind) -> String {
        let suffixes = match kind {
            PlaceKind::Village => VILLAGE_SUFFIXES,
            PlaceKind::Town => TOWN_SUFFIXES,
            _ => LANDMARK_SUFFIXES,
        };
        // The loop ends, because the syllables make more names of each kind than a continent can have places.
        loop {
            let onset = self.pick(ONSETS);
            let middle = self.pick(MIDDLES);
            let suffix = self.pick(suffixes);
            let vowel = |letter: char| "aeiou".contains(letter);
            let middle = if middle.ends_with(vowel) && suffix.starts_with(vowel) { "" } else { middle };
            let stem = format!("{onset}{middle}{suffix}");
            if self.taken.insert(stem.clone()) {
                return with_title(kind, stem);
            }
        }
    }
}

pub(super) fn with_title(kind: PlaceKind, stem: String) -> String {
    match kind {
        PlaceKind::Village | PlaceKind::Town => stem,
        PlaceKind::Peak => format!("Mount {stem}"),
        PlaceKind::Lake => format!("Lake {stem}"),
        PlaceKind::Fall => format!("{stem} Falls"),
        PlaceKind::Cave => format!("{stem} Cave"),
        PlaceKind::Arch => format!("{stem} Arch"),
        PlaceKind::Canyon => format!("{stem} Canyon"),
        PlaceKind::Volcano => format!("{stem} Crater"),
        PlaceKind::Karst => format!("{stem} Karst"),
        PlaceKind::Glacier => format!("{stem} Glacier"),
        PlaceKind::Fjord => format!("{stem} Fjord"),
        PlaceKind::Dunes => format!("{stem} Dunes"),
        PlaceKind::Stack => format!("{stem} Stack"),
    }
}
