//! Parses the values of command-line options.

use glam::DVec2;
use thalweg_engine::{Error, Result, check_position};

/// Parses two finite numbers that are separated by a comma.
pub fn parse_pair(text: &str) -> Option<[f64; 2]> {
    let (first, second) = text.split_once(',')?;
    let number = |text: &str| text.trim().parse().ok().filter(|number: &f64| number.is_finite());
    Some([number(first)?, number(second)?])
}

pub fn parse_position(text: &str) -> Result<DVec2> {
    let at = parse_pair(text)
        .ok_or_else(|| Error::Input("a position is two numbers with a comma between, such as -500,20.5".into()))?;
    check_position(at).map(|()| at.into())
}

/// A parser for a number within a range.
pub fn within(low: f64, high: f64) -> impl Fn(&str) -> Result<f64, String> + Clone {
    move |text| {
        text.trim()
            .parse()
            .ok()
            .filter(|number| (low..=high).contains(number))
            .ok_or(format!("use a number from {low} to {high}"))
    }
}

/// A parser for `WIDTHxHEIGHT`.
pub fn size_within(max: u32) -> impl Fn(&str) -> Result<[u32; 2], String> + Clone {
    move |text| {
        let side = |text: &str| text.trim().parse().ok().filter(|side| (1..=max).contains(side));
        let size = text.split_once(['x', 'X', '×']).and_then(|(width, height)| Some([side(width)?, side(height)?]));
        size.ok_or(format!("write WIDTHxHEIGHT, each from 1 to {max}, such as 1280x720"))
    }
}
