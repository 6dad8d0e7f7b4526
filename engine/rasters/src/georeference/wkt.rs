//! Parses a CRS's well-known text (WKT) to find its units, ellipsoid and EPSG code.
//!
//! WKT 1, WKT 2 and Esri's dialect are all accepted.

use super::units::{Ellipsoid, HorizontalUnit};

/// The limit on nested brackets. Real WKT nests about half as deep.
const MAX_NESTING: usize = 16;

const COMPOUND: &[&str] = &["COMPD_CS", "COMPOUNDCRS", "BOUNDCRS", "SOURCECRS"];
const GEOGRAPHIC: &[&str] = &["GEOGCS", "GEOGCRS", "GEODCRS"];
const PLANAR: &[&str] = &["PROJCS", "PROJCRS", "LOCAL_CS", "ENGCRS"];
const VERTICAL: &[&str] = &["VERT_CS", "VERTCS", "VERTCRS"];
const UNIT: &[&str] = &["UNIT", "LENGTHUNIT", "ANGLEUNIT"];
const ELLIPSOID: &[&str] = &["SPHEROID", "ELLIPSOID"];
const PROJECTION: &[&str] = &["PROJECTION", "METHOD"];
const IDENTIFIER: &[&str] = &["AUTHORITY", "ID"];

/// One WKT element: `KEYWORD[value, value, CHILD[…]]`.
#[derive(Debug, Default)]
pub struct Node<'a> {
    keyword: &'a str,
    /// The element's source text, from its keyword to its closing bracket. Until the parser finds that bracket, the
    /// text runs to the end of the input.
    text: &'a str,
    values: Vec<&'a str>,
    children: Vec<Node<'a>>,
}

/// Parses WKT into a root node whose children are the top-level elements. Returns `None` if the brackets do not match.
pub fn parse(text: &str) -> Option<Node<'_>> {
    let mut open = vec![Node::default()];
    let mut start = 0;
    let mut is_quoted = false;
    for (index, character) in text.char_indices() {
        is_quoted ^= character == '"';
        if is_quoted || !"[](),".contains(character) {
            continue;
        }
        let word = text[start..index].trim().trim_matches('"');
        let from_word = text[start..].trim_start();
        start = index + 1;
        match character {
            '[' | '(' if open.len() == MAX_NESTING => return None,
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
        self.system(PLANAR).or_else(|| self.system(GEOGRAPHIC))
    }

    fn vertical(&self) -> Option<&Self> {
        // Esri's WKT may nest the vertical CRS inside the horizontal one.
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
        self.system(PLANAR)?.descendant(PROJECTION)?.values.first().copied()
    }

    pub fn ellipsoid(&self) -> Option<Ellipsoid> {
        let node = self.horizontal()?.descendant(ELLIPSOID)?;
        let number = |index: usize| node.values.get(index)?.parse::<f64>().ok();
        Some(Ellipsoid::new(number(1)? * node.unit().unwrap_or(1.0), number(2)?))
    }

    /// Whether the vertical axis points down. Esri's WKT says so with a `Direction` parameter instead of an axis.
    pub fn is_depth(&self) -> bool {
        let points_down = |node: &Self| match node.values[..] {
            [_, direction, ..] if node.is(&["AXIS"]) => direction.eq_ignore_ascii_case("down"),
            [name, sign, ..] => name.eq_ignore_ascii_case("direction") && sign.starts_with('-'),
            _ => false,
        };
        self.vertical().is_some_and(|vertical| vertical.children.iter().any(points_down))
    }

    /// The size of this element's unit, in metres or in radians.
    fn unit(&self) -> Option<f64> {
        let unit = self.child(UNIT).or_else(|| self.child(&["AXIS"])?.child(UNIT))?;
        unit.values.get(1)?.parse().ok()
    }

    pub fn horizontal_unit(&self) -> Option<HorizontalUnit> {
        match self.system(PLANAR) {
            Some(planar) => Some(HorizontalUnit::Linear(planar.unit().unwrap_or(1.0))),
            None => Some(HorizontalUnit::Angular(self.system(GEOGRAPHIC)?.unit().map_or(1.0, f64::to_degrees))),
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
