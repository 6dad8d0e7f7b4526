//! Reads TOML files in the encodings that editors save, and reports errors with their line and key.

use crate::schema::{Field, KeyError, UNLIMITED};
use std::io::Read;
use std::path::Path;
use thalweg_error::{Error, Result};
use thalweg_files::{self as files, text::Text};
use toml::{Table, Value};
use toml_edit::visit_mut::VisitMut;

const MAX_FILE_BYTES: u64 = 1 << 20;
/// A no-break space comes with text that is pasted from a web page. It is read as a plain space.
const NO_BREAK_SPACE: char = '\u{a0}';

pub fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let name = path.display();
    files::open(path)
        .and_then(|file| file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes))
        .map_err(|cause| Error::Input(format!("cannot read {name}: {cause}; check the path")))?;
    if bytes.len() as u64 > MAX_FILE_BYTES {
        return Err(Error::Input(format!("{name} is larger than 1 MiB; check that it is the TOML file you meant")));
    }
    Ok(bytes)
}

/// Decodes the bytes of a TOML file. `path` is used only in error messages.
pub fn decode(path: &Path, bytes: &[u8]) -> Result<String> {
    let name = path.display();
    let Text { text, is_lossy } =
        files::text::decode(bytes).map_err(|cause| Error::Input(format!("{name}: {cause}")))?;
    let text = text.replace(NO_BREAK_SPACE, " ");
    // An undecodable character is harmless in a comment, which the parser drops.
    let is_garbled = |table: Table| table.to_string().contains(char::REPLACEMENT_CHARACTER);
    if is_lossy && text.parse().map_or(true, is_garbled) {
        let line = line_of(&text, text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0));
        return Err(Error::Input(format!("{name}, line {line}: the file is not UTF-8; save it as UTF-8")));
    }
    Ok(text)
}

pub fn read(path: &Path) -> Result<String> {
    decode(path, &read_bytes(path)?)
}

/// A parsed TOML file that keeps its name and text, so that errors can give a line number.
pub struct Document<'a> {
    origin: &'a str,
    text: &'a str,
    pub table: Table,
}

impl<'a> Document<'a> {
    pub fn parse(origin: &'a str, text: &'a str) -> Result<Self> {
        let table = text.parse().map_err(|error: toml::de::Error| {
            let line = line_of(text, error.span().map_or(0, |span| span.start));
            let written: String = text.lines().nth(line - 1).unwrap_or_default().trim().chars().take(80).collect();
            let cause = likely_mistake(&written).unwrap_or(error.message());
            Error::Input(format!("{origin}, line {line}: `{}`: {cause}", written.replace(char::is_control, "?")))
        })?;
        Ok(Self { origin, text, table })
    }

    pub fn apply(&self, target: &mut impl Field) -> Result<()> {
        target.read(&Value::Table(self.table.clone()), UNLIMITED).map_err(|error| self.locate_error(&error))
    }

    /// Converts a key's error into a message with the file's name and the key's line.
    pub fn locate_error(&self, error: &KeyError) -> Error {
        let line = self.find(&error.path).map(|line| format!(", line {line}")).unwrap_or_default();
        Error::Input(format!("{}{line}: `{}`: {}", self.origin, error.path.join("."), error.problem))
    }

    fn find(&self, path: &[String]) -> Option<usize> {
        let document = toml_edit::Document::parse(self.text).ok()?;
        let mut item = document.as_item();
        let mut start = None;
        for part in path {
            let by_index = part.parse::<usize>().ok().and_then(|index| item.get(index));
            let Some(next) = by_index.or_else(|| item.get(part)) else { break };
            item = next;
            start = item.span().map(|span| span.start).or(start);
        }
        Some(line_of(self.text, start?))
    }
}

fn line_of(text: &str, offset: usize) -> usize {
    text.bytes().take(offset).filter(|byte| *byte == b'\n').count() + 1
}

/// Explains a common mistake, if the line that failed to parse appears to have one.
fn likely_mistake(line: &str) -> Option<&'static str> {
    let value = line.split_once('=')?.1.split('#').next()?.trim();
    let numeric = value.starts_with(|first: char| first.is_ascii_digit() || first == '-');
    if numeric && value.contains(',') {
        Some("a decimal comma or thousands separator is not allowed; write numbers as 2.5 or 16000")
    } else if value.eq_ignore_ascii_case("nan") {
        Some("NaN is not a number; write one such as 2.5")
    } else if numeric && value.ends_with(['B', 'b']) {
        Some("a size with a unit needs quotes, as in \"2 MiB\"")
    } else if value.starts_with('"') && value.contains(":\\") {
        Some("a Windows path needs single quotes, as in 'C:\\maps\\valley.tif'")
    } else if value.contains(['“', '”', '‘', '’']) {
        Some("curly quotes are not allowed; use straight ones")
    } else {
        None
    }
}

/// Parses a value as it is typed on a command line, where the quotes around text are optional.
pub fn parse_value(text: &str) -> Value {
    text.trim().parse().unwrap_or_else(|_| Value::String(text.into()))
}

/// The value of one dotted key, as text that [`set`] accepts.
pub fn get(source: &impl Field, key: &str) -> Option<String> {
    let value = key.split('.').try_fold(source.write(), |table, part| table.get(part).cloned());
    value.map(|value| value.to_string())
}

/// Sets one dotted key from text.
pub fn set(target: &mut impl Field, key: &str, text: &str) -> Result<()> {
    let mut value = parse_value(text);
    for part in key.trim().rsplit('.') {
        value = Value::Table(Table::from_iter([(part.into(), value)]));
    }
    let to_error =
        |error: KeyError| Error::Input(format!("{key}={text}: `{}`: {}", error.path.join("."), error.problem));
    target.read(&value, UNLIMITED).map_err(to_error)
}

/// Serialises a table to TOML. No-break spaces are escaped, so that [`read`] gives back exactly the same values.
pub fn to_toml(value: &Value) -> String {
    let text = value.as_table().map(Table::to_string).unwrap_or_default();
    if !text.contains(NO_BREAK_SPACE) {
        return text;
    }
    let Ok(mut document) = text.parse::<toml_edit::DocumentMut>() else { return text };
    EscapeNoBreakSpaces.visit_document_mut(&mut document);
    document.to_string()
}

struct EscapeNoBreakSpaces;

impl VisitMut for EscapeNoBreakSpaces {
    fn visit_string_mut(&mut self, string: &mut toml_edit::Formatted<String>) {
        if !string.value().contains(NO_BREAK_SPACE) {
            return;
        }
        let escape = |character: char| match character {
            character if character.is_control() || [NO_BREAK_SPACE, '"', '\\'].contains(&character) => {
                format!("\\u{:04X}", u32::from(character))
            }
            character => character.into(),
        };
        let quoted = format!("\"{}\"", string.value().chars().map(escape).collect::<String>());
        if let Ok(toml_edit::Value::String(escaped)) = quoted.parse() {
            *string = escaped;
        }
    }
}

/// Whether a `NAME|FILE` argument that matches no built-in name was meant as a file.
pub fn means_file(name: &str) -> bool {
    name.contains(['/', '\\', '.']) || Path::new(name).exists()
}
