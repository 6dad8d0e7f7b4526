//! Reads and writes `strokes.log`, the append-only log of a save's strokes.
//!
//! `save.json` records how many of the log's lines belong to it. Saving therefore appends only what is new, and a kill
//! at any moment leaves intact all the lines that either copy of `save.json` counts.
//!
//! Each line is the CRC-32 of an entry in hexadecimal, a space, and the entry. An entry is either a stroke or `keep N`,
//! which undoes all but the first N strokes.

use std::fs::File;
use std::io::{ErrorKind, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use thalweg_engine::{Edits, Error, Result, Stroke};
use thalweg_files as files;

const FILE: &str = "strokes.log";
const KEEP: &str = "keep ";

/// The state of the log file, as it was last read or written.
#[derive(Default)]
pub struct StrokeLog {
    /// The strokes that result from applying all of the file's valid lines.
    written: Edits,
    lines: usize,
    bytes: u64,
    /// Whether an interrupted write may have left a partial line after the valid lines.
    is_torn: bool,
    /// Whether the valid lines are followed by a complete line that is damaged, and not just by a partial line.
    has_damage: bool,
}

/// Applies one line of the log to `edits`. Returns `None` if the line is incomplete or damaged.
fn apply_line(line: &[u8], edits: &mut Edits) -> Option<()> {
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
    /// Reads the log of the save in `folder`. Returns its state, and the strokes that result from its first `counted`
    /// lines.
    pub fn read(folder: &Path, counted: usize) -> Result<(Self, Edits)> {
        let path = folder.join(FILE);
        let refuse = |problem: &str, good: usize| {
            Error::Input(format!(
                "{} {problem}; restore it from a backup, or set `stroke_lines` in save.json to {good} to do without the rest",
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
            if apply_line(line, &mut log.written).is_none() {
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
            let problem = if log.is_torn { "is damaged at" } else { "ends before" };
            return Err(refuse(&format!("{problem} line {}", log.lines + 1), log.lines));
        }
        Ok((log, edits))
    }

    /// The number of valid lines, which `save.json` records as `stroke_lines`.
    pub fn lines(&self) -> usize {
        self.lines
    }

    /// Starts a new log if the file's length shows that something else has removed or changed it. Returns whether a new
    /// log was started, and the path to which any foreign file was set aside.
    pub fn reset_if_replaced(&mut self, folder: &Path) -> Result<(bool, Option<PathBuf>)> {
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

    /// Appends the lines that bring the log up to date with `edits`, and syncs them to disk.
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
        // The file is not opened in append mode, because Windows does not allow such a file to be truncated.
        let mut file =
            files::retry_while_in_use(|| File::options().write(true).create(true).truncate(false).open(path))?;
        files::retry_while_in_use(|| {
            file.set_len(self.bytes)?;
            file.seek(SeekFrom::Start(self.bytes))?;
            file.write_all(text.as_bytes())
        })?;
        files::sync(&file)
    }
}
