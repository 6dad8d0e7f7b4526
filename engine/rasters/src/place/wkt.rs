//! Finds the units, the ellipsoid and the code in a coordinate system's well-known text: version 1, version 2 or Esri's.

use super::units::{Ellipsoid, Plane};

/// Real ones nest half as deep.
const DEEPEST: usize = 16;

const COMPOUND: &[&str] = &["COMPD_CS", "COMPOUNDCRS", "BOUNDCRS", "SOURCECRS"];
const GEOGRAPHIC: &[&str] = &["GEOGCS", "GEOGCRS", "GEODCRS"];
const FLAT: &[&str] = &["PROJCS", "PROJCRS", "LOCAL_CS", "ENGCRS"];
const VERTICAL: &[&str] = &["VERT_CS", "VERTCS", "VERTCRS"];
const UNIT: &[&str] = &["UNIT", "LENGTHUNIT", "ANGLEUNIT"];
const ELLIPSOID: &[&str] = &["SPHEROID", "ELLIPSOID"];
const PROJECTION: &[&str] = &["PROJECTION", "METHOD"];
const IDENTIFIER: &[&str] = &["AUTHORITY", "ID"];

/// `KEYWORD[value, value, CHILD[…]]`.
#[derive(Debug, Default)]
pub struct Node<'a> {
    keyword: &'a str,
    /// From the keyword to the closing bracket, once that is found; until then, to the end.
    text: &'a str,
    values: Vec<&'a str>,
    children: Vec<Node<'a>>,
}

/// A node that holds those at the top. `None` if the brackets do not match.
pub fn parse(text: &str) -> Option<Node<'_>> {
    let mut open = vec![Node::default()];
    let mut start = 0;
    let mut is_quoted = false;
    for (index, letter) in text.char_indices() {
        is_quoted ^= letter == '"';
        if is_quoted || !"[](),".contains(letter) {
            continue;
        }
        let word = text[start..index].trim().trim_matches('"');
        let from_word = text[start..].trim_start();
        start = index + 1;
        match letter {
            '[' | '(' if open.len() == DEEPEST => return None,
            '[' | '(' => open.push(Node { keyword: word, text: from_word, ..Node::default() }),
            ',' => open.last_mut()?.values.push(word),
            _ => {
                let mut closed = open.pop()?;
                closed.values.push(word);
                closed.text = closed.text.strip_suffix(&text[start..])?;
                open.last_mut()?.children.push(closed);
            }
        }
    }
    open.pop().filter(|_| open.is_empty())
}

impl<'a> Node<'a> {
    fn is(&self, keywords: &[&str]) -> bool {
        keywords.iter().any(|keyword| keyword.eq_ignore_ascii_case(self.keyword))
    }

    fn child(&self, keywords: &[&str]) -> Option<&Self> {
        self.children.iter().find(|child| child.is(keywords))
    }

    fn system(&self, keywords: &[&str]) -> Option<&Self> {
        self.child(keywords).or_else(|| self.child(COMPOUND)?.system(keywords))
    }

    fn descendant(&self, keywords: &[&str]) -> Option<&Self> {
        self.child(keywords).or_else(|| self.children.iter().find_map(|child| child.descendant(keywords)))
    }

    fn horizontal(&self) -> Option<&Self> {
        self.system(FLAT).or_else(|| self.system(GEOGRAPHIC))
    }

    fn vertical(&self) -> Option<&Self> {
        // Esri's may stand inside the other system.
        self.system(VERTICAL).or_else(|| self.horizontal()?.child(VERTICAL))
    }

    /// The text of the horizontal system alone.
    pub fn horizontal_text(&self) -> Option<String> {
        let system = self.horizontal()?;
        let Some((before, after)) = system.child(VERTICAL).and_then(|inner| system.text.split_once(inner.text)) else {
            return Some(system.text.into());
        };
        Some(format!("{}{after}", before.trim_end().trim_end_matches(',')))
    }

    /// The name of the horizontal system's projection, if it has one.
    pub fn projection(&self) -> Option<&'a str> {
        self.system(FLAT)?.descendant(PROJECTION)?.values.first().copied()
    }

    pub fn ellipsoid(&self) -> Option<Ellipsoid> {
        let node = self.horizontal()?.descendant(ELLIPSOID)?;
        let number = |index: usize| node.values.get(index)?.parse::<f64>().ok();
        Some(Ellipsoid::new(number(1)? * node.unit().unwrap_or(1.0), number(2)?))
    }

    /// Whether the vertical axis points down. Esri says that with a parameter.
    pub fn is_depth(&self) -> bool {
        let points_down = |node: &Self| match node.values[..] {
            [_, way, ..] if node.is(&["AXIS"]) => way.eq_ignore_ascii_case("down"),
            [name, sign, ..] => name.eq_ignore_ascii_case("direction") && sign.starts_with('-'),
            _ => false,
        };
        self.vertical().is_some_and(|vertical| vertical.children.iter().any(points_down))
    }

    /// In metres or radians.
    fn unit(&self) -> Option<f64> {
        let unit = self.child(UNIT).or_else(|| self.child(&["AXIS"])?.child(UNIT))?;
        unit.values.get(1)?.parse().ok()
    }

    pub fn plane(&self) -> Option<Plane> {
        match self.system(FLAT) {
            Some(flat) => Some(Plane::Lengths(flat.unit().unwrap_or(1.0))),
            None => Some(Plane::Angles(self.system(GEOGRAPHIC)?.unit().map_or(1.0, f64::to_degrees))),
        }
    }

    pub fn height_unit_m(&self) -> Option<f64> {
        self.vertical()?.unit()
    }

    /// The EPSG code of the horizontal system.
    pub fn code(&self) -> Option<u16> {
        let identifier = self.horizontal()?.child(IDENTIFIER)?;
        match identifier.values[..] {
            ["EPSG", code, ..] => code.parse().ok(),
            _ => None,
        }
    }
}
