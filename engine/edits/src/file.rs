//! Reads and writes edits files, which are JSON Lines with one stroke per line.

use crate::list::Edits;
use crate::stroke::Stroke;
use std::io::{self, Read, Write};
use std::path::Path;
use thalweg_error::{Error, Result};
use thalweg_files::text::Lines;

/// Returns the part of a line that should hold a stroke, or `None` for a blank line, a comment or a bracket. Brackets
/// and trailing commas are skipped so that a JSON array with one object per line is accepted too.
fn content(line: &str) -> Option<&str> {
    let line = line.trim();
    let is_comment = line.starts_with('#') || line.starts_with("//");
    (!is_comment && !["", "[", "]", "[]"].contains(&line)).then(|| line.strip_suffix(',').unwrap_or(line))
}

impl Edits {
    /// Reads the strokes of an edits file.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        let mut edits = Self::new();
        edits.add_file(path)?;
        Ok(edits)
    }

    /// Appends the strokes of an edits file. If that fails, the error names the line and the cause, and no stroke is
    /// added.
    pub fn add_file(&mut self, path: impl AsRef<Path>) -> Result<()> {
        let name = path.as_ref().display().to_string();
        let file = thalweg_files::open(path.as_ref()).map_err(|cause| unreadable(&name, &cause))?;
        self.add_lines(&name, file)
    }

    /// Like [`Edits::add_file`], but reads the text from any source. Error messages call the source `name`.
    pub fn add_lines(&mut self, name: &str, source: impl Read) -> Result<()> {
        let mut longer = self.clone();
        let mut lines = Lines::new(source);
        while let Some((number, line)) = lines.next_line().map_err(|cause| unreadable(name, &cause))? {
            let Some(json) = content(line) else { continue };
            let added = Stroke::from_json(json).and_then(|stroke| longer.push(stroke));
            added.map_err(|cause| Error::Input(format!("{name}, line {number}: {cause}")))?;
        }
        *self = longer;
        Ok(())
    }

    /// Writes the strokes to `out` in the format of an edits file.
    pub fn write_lines(&self, mut out: impl Write) -> io::Result<()> {
        self.iter().try_for_each(|stroke| writeln!(out, "{}", stroke.to_json()))
    }
}

fn unreadable(name: &str, cause: &io::Error) -> Error {
    Error::Input(format!(
        "cannot read the edits in {name}: {cause}; give the path of a text file with a stroke on each line"
    ))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stroke::Brush;

    const RAISE: &str = r#"{"brush": "raise", "x": 10, "z": -4, "radius_m": 30, "amount": 5}"#;

    fn read(bytes: &[u8]) -> Result<Edits> {
        let mut edits = Edits::new();
        edits.add_lines("f.jsonl", bytes).map(|()| edits)
    }

    #[test]
    fn written_strokes_read_back_bit_for_bit() {
        let mut edits = Edits::new();
        for brush in Brush::ALL.iter().filter(|brush| **brush != Brush::Ramp) {
            edits.push(Stroke::new(*brush, [1e-7 / 3.0, -987_654_321.123_456_7], 100.0 / 7.0, 0.1).unwrap()).unwrap();
        }
        edits.push(Stroke::ramp([1.0, 2.0, 3.0], [4.0, -0.0, 6.5], 2.0).unwrap()).unwrap();
        let mut text = Vec::new();
        edits.write_lines(&mut text).unwrap();
        assert_eq!(read(&text).unwrap().digest(), edits.digest());
    }

    #[test]
    fn comments_crlf_utf16_and_json_arrays_are_accepted() {
        let plain = read(format!("{RAISE}\n{RAISE}").as_bytes()).unwrap();
        assert_eq!(plain.iter().next(), Stroke::new(Brush::Raise, [10.0, -4.0], 30.0, 5.0).ok());
        let notepad = format!("\u{feff}# a hill\r\n{RAISE}\r\n\r\n\t{} \r\n", RAISE.replace("raise", "Raise"));
        let utf16: Vec<u8> = notepad.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let array = format!("[\n  {RAISE},\n  {RAISE}\n]\n");
        for bytes in [notepad.as_bytes(), &utf16, array.as_bytes()] {
            assert_eq!(read(bytes).unwrap(), plain);
        }
        assert!(read(b"").unwrap().is_empty());
    }

    #[test]
    fn a_bad_line_is_named_with_its_cause_and_nothing_is_added() {
        let faults = [
            ("raise", "lower", "negative amount"),
            ("raise", "rain", "`amount` is 5.0, which is out of range; use 0 to 1"),
            ("raise", "ramp", "`to_x` is missing"),
            ("30", "0.5", "`radius_m` is 0.5, which is out of range; use 1 to 2000"),
            ("30", "\"30\"", "`radius_m` is \"30\"; write a number"),
            ("radius_m", "radius", "unknown field `radius`"),
            ("10", "1e300", "`x` is 1e300"),
            ("10", "NaN", "at column 25"),
            ("\"z\"", "\"x\"", "duplicate field `x`"),
            ("5}", "5, \"to_z\": 1}", "only for a ramp"),
            ("}", "", "EOF"),
            ("{", "[", "not a JSON object"),
        ];
        for (good, bad, cause) in faults {
            let mut edits = Edits::new();
            let text = format!("{RAISE}\n\n{}\n", RAISE.replace(good, bad));
            let message = edits.add_lines("f.jsonl", text.as_bytes()).unwrap_err().to_string();
            assert!(message.starts_with("f.jsonl, line 3: ") && message.contains(cause), "{message}");
            assert!(edits.is_empty());
        }
    }
}
