//! Converts a stroke to and from one line of JSON. `docs/sculpting.md` describes the format.

use crate::stroke::{Brush, Stroke};
use serde::Deserialize;
use serde_json::Value;
use thalweg_error::{Error, Result};

const EXAMPLE: &str = r#"{"brush": "raise", "x": 10, "z": -4, "radius_m": 30, "amount": 5}"#;
const MAX_QUOTE_CHARS: usize = 40;

/// The fields of a line, unchecked. Each accepts any JSON value, so that the error for a wrong type can name the field.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Fields {
    brush: Option<Value>,
    x: Option<Value>,
    z: Option<Value>,
    radius_m: Option<Value>,
    amount: Option<Value>,
    to_x: Option<Value>,
    to_z: Option<Value>,
    to_height_m: Option<Value>,
}

fn quoted(value: &Value) -> String {
    value.to_string().chars().take(MAX_QUOTE_CHARS).collect()
}

fn number(field: &str, value: Option<Value>) -> Result<f64> {
    let value = value.ok_or_else(|| Error::Input(format!("`{field}` is missing; give it a number")))?;
    let wrong = || Error::Input(format!("`{field}` is {}; write a number, without quotes", quoted(&value)));
    value.as_f64().ok_or_else(wrong)
}

fn brush(value: Option<Value>) -> Result<Brush> {
    let word = value.as_ref().and_then(Value::as_str).unwrap_or_default().trim();
    if let Some(brush) = Brush::ALL.iter().find(|brush| brush.name().eq_ignore_ascii_case(word)) {
        return Ok(*brush);
    }
    let found = value.as_ref().map_or("missing".into(), quoted);
    let names: Vec<&str> = Brush::ALL.iter().map(|brush| brush.name()).collect();
    let hint = match word {
        "lower" => ". To lower the ground, raise it by a negative amount",
        "dam" | "channel" | "trench" => ". A dam or a channel is a `ramp`",
        _ => "",
    };
    Err(Error::Input(format!("`brush` is {found}; use one of {}{hint}", names.join(", "))))
}

fn fields(line: &str) -> Result<Fields> {
    let refuse = |cause: &str| Error::Input(format!("{cause}; write each stroke on a line of its own, as {EXAMPLE}"));
    // Without this check, serde would also accept an array of the fields' values.
    if !line.trim_start().starts_with('{') {
        return Err(refuse("it is not a JSON object"));
    }
    serde_json::from_str(line).map_err(|cause| {
        let whole = cause.to_string();
        let words = whole.rsplit_once(" at line ").map_or(&whole[..], |(words, _)| words);
        let words: String = words.replace(char::is_control, "?").chars().take(5 * MAX_QUOTE_CHARS).collect();
        refuse(&format!("{words}, at column {}", cause.column()))
    })
}

impl Stroke {
    /// Parses a stroke from one line of an edits file.
    pub fn from_json(line: &str) -> Result<Self> {
        let fields = fields(line)?;
        let brush = brush(fields.brush)?;
        let x = number("x", fields.x)?;
        let z = number("z", fields.z)?;
        let radius_m = number("radius_m", fields.radius_m)?;
        let amount = number("amount", fields.amount)?;
        let end = [("to_x", fields.to_x), ("to_height_m", fields.to_height_m), ("to_z", fields.to_z)];
        if brush == Brush::Ramp {
            let [to_x, to_height_m, to_z] = end.map(|(field, value)| number(field, value));
            return Self::ramp([x, amount, z], [to_x?, to_height_m?, to_z?], radius_m);
        }
        match end.iter().find(|(_, value)| value.is_some()) {
            Some((field, _)) => Err(Error::Input(format!("`{field}` is only for a ramp; leave it out"))),
            None => Self::new(brush, [x, z], radius_m, amount),
        }
    }

    /// Formats the stroke as one line of an edits file, without the line ending. [`Stroke::from_json`] reads it back as
    /// exactly the same stroke.
    pub fn to_json(&self) -> String {
        let [x, z] = self.at();
        let end =
            |[x, height_m, z]: [f64; 3]| format!(r#", "to_x": {x:?}, "to_z": {z:?}, "to_height_m": {height_m:?}"#);
        format!(
            r#"{{"brush": "{}", "x": {x:?}, "z": {z:?}, "radius_m": {:?}, "amount": {:?}{}}}"#,
            self.brush().name(),
            self.radius_m(),
            self.amount(),
            self.end().map(end).unwrap_or_default()
        )
    }
}
