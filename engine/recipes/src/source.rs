//! Records where a recipe was loaded from, so that it can be loaded again when its files change.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;
use thalweg_config::text;

#[derive(Debug, Clone)]
pub struct Source {
    /// A built-in recipe's name, or an absolute path.
    pub name_or_file: String,
    /// The keys that were set after loading, in order. Paths among their values are absolute.
    pub keys: Vec<(String, String)>,
    pub files: Files,
    /// The [`Files::digest`] from before the files were read.
    pub digest: u64,
}

impl Source {
    pub fn set(&mut self, key: &str, value: &str) {
        self.keys.retain(|(earlier, _)| earlier != key);
        self.keys.push((key.into(), value.into()));
    }
}

/// The paths of a recipe's editable files. A path is empty if the recipe has no such file.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Files {
    pub recipe: String,
    pub sketch: String,
}

impl Files {
    /// Hashes the contents of the files, or the errors of reading them.
    pub fn digest(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        let recipe = (!self.recipe.is_empty()).then(|| text::read_bytes(Path::new(&self.recipe)));
        let sketch = (!self.sketch.is_empty()).then(|| thalweg_sketches::read_bytes(Path::new(&self.sketch)));
        for contents in [recipe, sketch].into_iter().flatten() {
            contents.map_err(|error| error.to_string()).hash(&mut hasher);
        }
        hasher.finish()
    }
}
