//! The strokes of `--edits`, and which of them a save still lacks.

use std::path::PathBuf;
use thalweg_engine::{Edits, Error, Result, Stroke};

#[derive(Default)]
pub struct StrokeFiles {
    files: Vec<(PathBuf, Edits)>,
    /// They are to be added even to a save that has them.
    again: bool,
}

impl StrokeFiles {
    pub fn read(paths: &[PathBuf], again: bool) -> Result<Self> {
        let read = |path: &PathBuf| {
            let mut edits = Edits::new();
            edits.add_file(path)?;
            if edits.is_empty() {
                log::warn!("{} has no strokes", path.display());
            }
            Ok((path.clone(), edits))
        };
        Ok(Self { files: paths.iter().map(read).collect::<Result<_>>()?, again })
    }

    /// `saved`, and then each file's strokes. A file that the save has whole is left out. Of one that has grown since it was
    /// last added, only the new strokes are.
    pub fn after(&self, saved: Edits) -> Result<Edits> {
        let mut all = saved.clone();
        for (path, file) in &self.files {
            if all.is_empty() {
                all = file.clone();
                continue;
            }
            let known = if self.again { 0 } else { already_there(&file.iter().collect::<Vec<_>>(), saved.iter()) };
            if known > 0 {
                log::info!(
                    "the save has {known} of the {} strokes of {} already; --edits-again adds those once more",
                    file.len(),
                    path.display()
                );
            }
            let too_many = |cause| Error::Input(format!("{}: {cause}", path.display()));
            file.iter_from(known).try_for_each(|stroke| all.push(stroke)).map_err(too_many)?;
        }
        Ok(all)
    }
}

/// How many of the first strokes of `file` are in `saved`: all if it has them in a row anywhere, and otherwise as many as it
/// ends with. By Knuth, Morris and Pratt's search, since either list may have a million.
fn already_there(file: &[Stroke], saved: impl Iterator<Item = Stroke>) -> usize {
    // For each length of a match that fails, the length of the next that may still hold.
    let mut fallback = vec![0; file.len() + 1];
    let extend = |fallback: &[usize], mut matched: usize, stroke: Stroke| {
        while matched > 0 && file[matched] != stroke {
            matched = fallback[matched];
        }
        matched + usize::from(file[matched] == stroke)
    };
    for length in 2..=file.len() {
        fallback[length] = extend(&fallback, fallback[length - 1], file[length - 1]);
    }
    let mut matched = 0;
    for stroke in saved {
        if matched == file.len() {
            break;
        }
        matched = extend(&fallback, matched, stroke);
    }
    matched
}
