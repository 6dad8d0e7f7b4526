//! Reads the stroke files given by `--edits`, and works out which of their strokes a save does not have yet.

use std::collections::HashMap;
use std::path::PathBuf;
use thalweg_engine::{Brush, Edits, Error, Result, Stroke};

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

    /// Returns `saved` followed by the strokes of each file that it lacks. A stroke that the files hold three times and
    /// the save twice is added once.
    pub fn after(&self, saved: Edits) -> Result<Edits> {
        let mut unmatched: HashMap<StrokeBits, usize> = HashMap::new();
        if !self.again && !self.files.is_empty() {
            saved.iter().for_each(|stroke| *unmatched.entry(bits_of(&stroke)).or_default() += 1);
        }
        let mut all = saved;
        for (path, file) in &self.files {
            if all.is_empty() {
                all = file.clone();
                continue;
            }
            let mut known = 0;
            for stroke in file.iter() {
                match unmatched.get_mut(&bits_of(&stroke)).filter(|count| **count > 0) {
                    Some(count) => {
                        *count -= 1;
                        known += 1;
                    }
                    None => all.push(stroke).map_err(|cause| Error::Input(format!("{}: {cause}", path.display())))?,
                }
            }
            if known > 0 {
                log::info!(
                    "the save has {known} of the {} strokes of {} already; --edits-again adds those once more",
                    file.len(),
                    path.display()
                );
            }
        }
        Ok(all)
    }
}

/// A stroke in a form that can be hashed.
type StrokeBits = (Brush, [u64; 7]);

fn bits_of(stroke: &Stroke) -> StrokeBits {
    let [x, z] = stroke.at();
    let [to_x, to_height_m, to_z] = stroke.end().unwrap_or_default();
    (stroke.brush(), [x, z, stroke.radius_m(), stroke.amount(), to_x, to_height_m, to_z].map(f64::to_bits))
}
