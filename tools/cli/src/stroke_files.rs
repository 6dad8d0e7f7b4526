//! Reads the stroke files given by `--edits`, and works out which of their strokes a save does not have yet.

use std::path::PathBuf;
use thalweg_engine::{Edits, Error, Result, Stroke};

#[derive(Default)]
pub struct StrokeFiles {
    files: Vec<(PathBuf, Edits)>,
    /// Whether to add the strokes even to a save that already has them.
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

    /// Returns `saved` followed by the strokes of each file. A file whose strokes are all in the save already is
    /// skipped. If a file has grown since it was last added, only its new strokes are added.
    pub fn after(&self, saved: Edits) -> Result<Edits> {
        let mut all = saved.clone();
        for (path, file) in &self.files {
            if all.is_empty() {
                all = file.clone();
                continue;
            }
            let known =
                if self.again { 0 } else { count_already_saved(&file.iter().collect::<Vec<_>>(), saved.iter()) };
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

/// Counts the leading strokes of `file` that are already in `saved`. That is all of them if `saved` contains them as
/// one run anywhere. Otherwise it is the length of the longest prefix of `file` with which `saved` ends. The search is
/// Knuth-Morris-Pratt, because either list may have a million strokes.
fn count_already_saved(file: &[Stroke], saved: impl Iterator<Item = Stroke>) -> usize {
    // The failure function: for each length of partial match, the next shorter length to try after a mismatch.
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
