//! A save's strokes. The file only ever grows, and `save.json` says how many of its lines count. So saving writes only
//! what is new, and a kill at any moment leaves whole what either copy of `save.json` counts.
//!
//! A line is a CRC-32 in hexadecimal, a space, and what that is of: a stroke, or `keep N`, which undoes all but N.

use std::fs::File;
use std::io::{ErrorKind, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use thalweg_engine::{Edits, Error, Result, Stroke};
use thalweg_files as files;

const FILE: &str = "strokes.log";
const KEEP: &str = "keep ";

/// What is known of the file.
#[derive(Default)]
pub struct StrokeLog {
    /// What all of its good lines come to.
    written: Edits,
    lines: usize,
    bytes: u64,
    /// A write that was cut short may have left a part of a line after those.
    is_torn: bool,
    /// More than that follows, and is damaged.
    has_damage: bool,
}

fn play(line: &[u8], edits: &mut Edits) -> Option<()> {
    let line = str::from_utf8(line.strip_suffix(b"\n")?).ok()?.trim_start_matches('\u{feff}').trim_end();
    let (checksum, entry) = line.split_once(' ')?;
    (u32::from_str_radix(checksum, 16).ok()? == crc32fast::hash(entry.as_bytes())).then_some(())?;
    match entry.strip_prefix(KEEP) {
        Some(count) => edits.truncate(count.parse().ok()?),
        None => edits.push(Stroke::from_json(entry).ok()?).ok()?,
    }
    Some(())
}

impl StrokeLog {
    /// That of the save in `folder`, and the strokes that its first `counted` lines come to.
    pub fn read(folder: &Path, counted: usize) -> Result<(Self, Edits)> {
        let path = folder.join(FILE);
        let refuse = |fault: &str, good: usize| {
            Error::Input(format!(
                "{} {fault}; restore it from a backup, or set `stroke_lines` in save.json to {good} to do without the rest",
                path.display()
            ))
        };
        let bytes = match files::read(&path) {
            Ok(bytes) => bytes,
            Err(_) if counted == 0 => Vec::new(),
            Err(cause) => return Err(refuse(&format!("cannot be read ({cause})"), 0)),
        };
        let mut log = Self::default();
        let mut edits = Edits::new();
        for line in bytes.split_inclusive(|byte| *byte == b'\n') {
            if play(line, &mut log.written).is_none() {
                log.is_torn = true;
                log.has_damage = line.ends_with(b"\n");
                break;
            }
            log.lines += 1;
            log.bytes += line.len() as u64;
            if log.lines == counted {
                edits = log.written.clone();
            }
        }
        if log.lines < counted {
            let fault = if log.is_torn { "is damaged at" } else { "ends before" };
            return Err(refuse(&format!("{fault} line {}", log.lines + 1), log.lines));
        }
        Ok((log, edits))
    }

    /// How many lines `save.json` is to count.
    pub fn lines(&self) -> usize {
        self.lines
    }

    /// Starts afresh if the file is not as it was left. Returns whether it has, and where another's file was put.
    pub fn reclaim(&mut self, folder: &Path) -> Result<(bool, Option<PathBuf>)> {
        let path = folder.join(FILE);
        let length = match path.metadata() {
            Ok(found) => Some(found.len()),
            Err(cause) if cause.kind() == ErrorKind::NotFound => None,
            Err(cause) => return Err(files::cannot_write(&path, &cause)),
        };
        let found = length.unwrap_or(0);
        if found == self.bytes || (self.is_torn && found > self.bytes) {
            return Ok((false, None));
        }
        let aside = length.map(|_| files::set_aside(&path)).transpose()?;
        *self = Self::default();
        Ok((true, aside))
    }

    /// Adds the lines that make it come to `edits`, and waits until they are on the disk.
    pub fn extend_to(&mut self, folder: &Path, edits: &Edits) -> Result<()> {
        let shared = self.written.shared_with(edits);
        let undoing = (shared < self.written.len()).then(|| format!("{KEEP}{shared}"));
        let entries = undoing.into_iter().chain(edits.iter_from(shared).map(|stroke| stroke.to_json()));
        let lines: Vec<String> =
            entries.map(|entry| format!("{:08x} {entry}\n", crc32fast::hash(entry.as_bytes()))).collect();
        if lines.is_empty() {
            return Ok(());
        }
        let path = folder.join(FILE);
        if self.has_damage {
            files::keep_copy(&path)?;
            self.has_damage = false;
        }
        let text = lines.concat();
        self.is_torn = true;
        self.write_at_end(&path, &text).map_err(|cause| files::cannot_write(&path, &cause))?;
        self.is_torn = false;
        self.written = edits.clone();
        self.lines += lines.len();
        self.bytes += text.len() as u64;
        Ok(())
    }

    fn write_at_end(&self, path: &Path, text: &str) -> std::io::Result<()> {
        // Not opened to append, since Windows does not let such a file be shortened.
        let mut file = files::patiently(|| File::options().write(true).create(true).truncate(false).open(path))?;
        files::patiently(|| {
            file.set_len(self.bytes)?;
            file.seek(SeekFrom::Start(self.bytes))?;
            file.write_all(text.as_bytes())
        })?;
        files::sync(&file)
    }
}
