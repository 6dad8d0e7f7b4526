//! Parses the description of a place, such as "a town within 300 m of a lake with a snowy peak within 6 km".

use std::ops::RangeInclusive;
use thalweg_config::schema::spelling_hint;
use thalweg_landforms::features::PlaceKind;

const MAX_WORDS: usize = 200;
const MAX_DISTANCE_M: f64 = 100_000.0;
/// What "near" means: for a peak, and for anything else.
const NEAR_M: [f64; 2] = [5000.0, 500.0];
const EXAMPLE: &str = "a town within 300 m of a lake with a snowy peak within 6 km";

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Noun {
    Place(PlaceKind),
    Settlement,
    River,
    Sea,
    Road,
    Bridge,
}

const NOUNS: [(&str, Noun); 25] = [
    ("town", Noun::Place(PlaceKind::Town)),
    ("village", Noun::Place(PlaceKind::Village)),
    ("settlement", Noun::Settlement),
    ("peak", Noun::Place(PlaceKind::Peak)),
    ("mountain", Noun::Place(PlaceKind::Peak)),
    ("summit", Noun::Place(PlaceKind::Peak)),
    ("lake", Noun::Place(PlaceKind::Lake)),
    ("fall", Noun::Place(PlaceKind::Fall)),
    ("waterfall", Noun::Place(PlaceKind::Fall)),
    ("cave", Noun::Place(PlaceKind::Cave)),
    ("arch", Noun::Place(PlaceKind::Arch)),
    ("canyon", Noun::Place(PlaceKind::Canyon)),
    ("volcano", Noun::Place(PlaceKind::Volcano)),
    ("karst", Noun::Place(PlaceKind::Karst)),
    ("glacier", Noun::Place(PlaceKind::Glacier)),
    ("fjord", Noun::Place(PlaceKind::Fjord)),
    ("dune", Noun::Place(PlaceKind::Dunes)),
    ("stack", Noun::Place(PlaceKind::Stack)),
    ("river", Noun::River),
    ("stream", Noun::River),
    ("sea", Noun::Sea),
    ("coast", Noun::Sea),
    ("ocean", Noun::Sea),
    ("road", Noun::Road),
    ("bridge", Noun::Bridge),
];
const ARTICLES: [&str; 5] = ["a", "an", "the", "any", "another"];
const CONNECTORS: [&str; 7] = [",", "and", "with", "but", "that", "is", "has"];

impl Noun {
    pub fn name(self) -> &'static str {
        NOUNS.iter().find(|(_, noun)| *noun == self).map_or("", |(word, _)| word)
    }
}

#[derive(Debug, Clone, PartialEq)]
pub(super) struct Thing {
    pub noun: Noun,
    pub is_snowy: bool,
    pub is_large: bool,
    pub heights_m: RangeInclusive<f64>,
}

/// A thing that must lie within a distance of the subject or, if `is_wanted` is false, must not.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Condition {
    pub thing: Thing,
    pub within_m: f64,
    pub is_wanted: bool,
}

#[derive(Debug, Clone, PartialEq)]
pub(super) struct Description {
    pub subject: Thing,
    /// The name of the biome in which the subject must lie, in lower case.
    pub biome: Option<String>,
    pub conditions: Vec<Condition>,
}

/// Splits text into lower-case words, commas and numbers, so that `6km` is two words.
fn words(text: &str) -> Vec<String> {
    let class =
        |character: char| (character.is_ascii_digit() || character == '.', character == ',', character.is_whitespace());
    let characters: Vec<char> = text.trim().trim_end_matches('.').to_lowercase().chars().collect();
    let runs = characters.chunk_by(|a, b| class(*a) == class(*b)).filter(|run| !run[0].is_whitespace());
    runs.map(String::from_iter).collect()
}

struct Parser<'a> {
    rest: &'a [String],
}

impl Description {
    pub fn parse(text: &str) -> Result<Self, String> {
        let words = words(text);
        if words.len() > MAX_WORDS {
            return Err(format!("the description has more than {MAX_WORDS} words; shorten it"));
        }
        let parsed = Parser { rest: &words }.description();
        parsed.map_err(|problem| format!("the description {problem}. An example: \"{EXAMPLE}\""))
    }
}

impl Parser<'_> {
    fn description(&mut self) -> Result<Description, String> {
        let mut description = Description { subject: self.thing()?, biome: None, conditions: Vec::new() };
        if !matches!(description.subject.noun, Noun::Place(_) | Noun::Settlement) {
            return Err("must begin with a place that has a name, such as a town, a peak, a lake or a cave".into());
        }
        loop {
            while self.take(&CONNECTORS) {}
            self.heights(&mut description.subject)?;
            if self.take(&["in"]) {
                self.take(&ARTICLES);
                description.biome = Some(self.rest.split_off_first().ok_or_else(|| self.expected("a biome"))?.clone());
            } else if self.rest.is_empty() {
                return Ok(description);
            } else if !CONNECTORS.contains(&self.rest[0].as_str()) {
                description.conditions.push(self.condition()?);
            }
        }
    }

    fn condition(&mut self) -> Result<Condition, String> {
        let near_m = |thing: &Thing| NEAR_M[usize::from(thing.noun != Noun::Place(PlaceKind::Peak))];
        if self.take(&["near", "by", "beside", "on"])
            || self.take_phrase(["close", "to"])
            || self.take_phrase(["next", "to"])
        {
            let thing = self.thing()?;
            return Ok(Condition { within_m: near_m(&thing), thing, is_wanted: true });
        }
        let is_wanted = self.take(&["within"]);
        if is_wanted || self.take_phrase(["at", "least"]) || self.take_phrase(["more", "than"]) {
            let within_m = self.distance_m()?;
            if !self.take(&["of", "from"]) {
                return Err(self.expected("`of` or `from`"));
            }
            return Ok(Condition { thing: self.thing()?, within_m, is_wanted });
        }
        let is_wanted = !self.take(&["no"]);
        let thing = self.thing()?;
        let within_m = match self.take(&["within"]) {
            true => self.distance_m()?,
            false => {
                let _ = self.take(&["nearby"]) || self.take_phrase(["close", "by"]);
                near_m(&thing)
            }
        };
        Ok(Condition { thing, within_m, is_wanted })
    }

    fn thing(&mut self) -> Result<Thing, String> {
        self.take(&ARTICLES);
        self.take(&["other"]);
        let mut is_snowy = self.take(&["snowy"]);
        let is_large = self.take(&["large", "big", "wide"]);
        is_snowy |= self.take(&["snowy"]);
        let word = self.rest.first().map_or("", String::as_str);
        let Some((_, noun)) =
            NOUNS.iter().find(|(name, _)| word.strip_prefix(name).is_some_and(|end| ["", "s", "es"].contains(&end)))
        else {
            let names = || NOUNS.iter().map(|(name, _)| *name);
            return Err(format!(
                "{}{}; leave it out, or use one of {}. Write a height as `above 800 m`",
                self.expected("a kind of place"),
                spelling_hint(word, names()),
                names().collect::<Vec<_>>().join(", ")
            ));
        };
        if is_large && !matches!(noun, Noun::River | Noun::Place(PlaceKind::Lake)) {
            return Err(format!("asks for a large {}, but only a lake or a river has a size", noun.name()));
        }
        self.rest = &self.rest[1..];
        let mut thing = Thing { noun: *noun, is_snowy, is_large, heights_m: f64::MIN..=f64::MAX };
        self.heights(&mut thing)?;
        Ok(thing)
    }

    fn heights(&mut self, thing: &mut Thing) -> Result<(), String> {
        loop {
            let (low_m, high_m) = thing.heights_m.clone().into_inner();
            if self.take(&["above", "over"]) {
                thing.heights_m = self.length_m()?..=high_m;
            } else if self.take(&["below", "under"]) {
                thing.heights_m = low_m..=self.length_m()?;
            } else {
                return Ok(());
            }
        }
    }

    fn distance_m(&mut self) -> Result<f64, String> {
        let in_range = Some(self.length_m()?).filter(|distance_m| (1.0..=MAX_DISTANCE_M).contains(distance_m));
        in_range
            .ok_or_else(|| format!("has a distance that is out of range; use 1 m to {} km", MAX_DISTANCE_M / 1000.0))
    }

    fn length_m(&mut self) -> Result<f64, String> {
        let number = self.rest.first().and_then(|word| word.parse::<f64>().ok()).filter(|number| number.is_finite());
        let number = number.ok_or_else(|| self.expected("a number"))?;
        self.rest = &self.rest[1..];
        if self.take(&["km", "kilometres", "kilometers"]) {
            Ok(1000.0 * number)
        } else if self.take(&["m", "metres", "meters"]) {
            Ok(number)
        } else {
            Err(format!("{}; write a length as 1500 m or 1.5 km", self.expected("`m` or `km`")))
        }
    }

    /// Skips the next word if it is one of `choices`.
    fn take(&mut self, choices: &[&str]) -> bool {
        let is_next = self.rest.first().is_some_and(|word| choices.contains(&word.as_str()));
        self.rest = &self.rest[usize::from(is_next)..];
        is_next
    }

    fn take_phrase(&mut self, phrase: [&str; 2]) -> bool {
        let is_next = self.rest.first_chunk().is_some_and(|next: &[String; 2]| *next == phrase);
        self.rest = &self.rest[if is_next { phrase.len() } else { 0 }..];
        is_next
    }

    fn expected(&self, what: &str) -> String {
        match self.rest.first() {
            Some(word) => format!("has {:?} where {what} belongs", word.chars().take(40).collect::<String>()),
            None => format!("ends where {what} belongs"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn summary(text: &str) -> Vec<(&'static str, f64, bool)> {
        let conditions = Description::parse(text).unwrap().conditions;
        conditions
            .iter()
            .map(|condition| (condition.thing.noun.name(), condition.within_m, condition.is_wanted))
            .collect()
    }

    #[test]
    fn every_wording_of_a_condition_is_understood() {
        assert_eq!(summary(EXAMPLE), [("lake", 300.0, true), ("peak", 6000.0, true)]);
        assert_eq!(
            summary("A Village by the sea, at least 1.5km from any other town and with no roads nearby."),
            [("sea", 500.0, true), ("town", 1500.0, false), ("road", 500.0, false)]
        );
        assert_eq!(summary("a cave with a stream near a waterfall"), [("river", 500.0, true), ("fall", 500.0, true)]);
        let description = Description::parse("lake near a peak above 2 km, below 900 m, in the forest").unwrap();
        assert_eq!(description.conditions[0].thing.heights_m, 2000.0..=f64::MAX);
        assert_eq!((description.subject.heights_m, description.biome), (f64::MIN..=900.0, Some("forest".into())));
    }

    #[test]
    fn a_mistake_is_named() {
        for (text, cause) in [
            ("", "ends where a kind of place belongs"),
            ("a twon", "the nearest is `town`"),
            ("a river near a town", "must begin with"),
            ("a town within 1,5 km of a lake", "1.5 km"),
            ("a town within 900 km of a lake", "out of range"),
            ("a large town", "only a lake or a river"),
        ] {
            let message = Description::parse(text).unwrap_err();
            assert!(message.contains(cause), "{text}: {message}");
        }
    }
}
