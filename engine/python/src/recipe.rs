//! Loads and validates recipes, settings and edits for Python, and returns them in forms that can be pickled.

use crate::blocking::{self, to_py_error};
use numpy::{PyReadonlyArray2, PyUntypedArrayMethods};
use pyo3::prelude::*;
use std::path::PathBuf;
use thalweg_engine::{self as engine, Edits, HeightMap, MapOptions, Settings, Stroke};

/// Pairs of a key and a value, in the form that `--set` accepts.
type Changes = Vec<(String, String)>;
/// A GDAL geotransform.
type Transform = (f64, f64, f64, f64, f64, f64);

#[pyclass(frozen, module = "thalweg._native")]
pub struct Recipe(pub engine::Recipe);

#[pymethods]
impl Recipe {
    #[staticmethod]
    fn load(py: Python, name: String, changes: Changes) -> PyResult<Self> {
        blocking::run(py, move |_| {
            let keys = changes.iter().map(|(key, value)| (key.as_str(), value.as_str()));
            engine::Recipe::load_with(&name, keys, |_| {}).map(Self)
        })
    }

    #[staticmethod]
    fn for_heights(
        py: Python,
        heights: PyReadonlyArray2<f32>,
        spacing_m: [f64; 2],
        changes: Changes,
    ) -> PyResult<Self> {
        let columns = heights.shape()[1];
        let heights = heights.as_slice()?.to_vec();
        blocking::run(py, move |_| {
            let mut recipe = engine::Recipe::for_map(&HeightMap::new(heights, columns, spacing_m)?)?;
            changes.iter().try_for_each(|(key, value)| recipe.set(key, value))?;
            Ok(Self(recipe))
        })
    }

    /// From what `text` and `write_map` gave.
    #[staticmethod]
    fn restore(py: Python, text: String, map_file: Option<PathBuf>) -> PyResult<Self> {
        blocking::run(py, move |_| {
            let mut recipe = engine::Recipe::from_saved("the pickled recipe", &text)?;
            if let Some(file) = map_file {
                recipe.set_map(&HeightMap::read(&file, &MapOptions::default(), |_| {})?)?;
            }
            Ok(Self(recipe))
        })
    }

    fn write_map(&self, py: Python, file: PathBuf) -> PyResult<()> {
        let map = self.0.map().cloned();
        blocking::run(py, move |_| map.map_or(Ok(()), |map| map.write(&file)))
    }

    /// Without its map.
    #[getter]
    fn text(&self) -> String {
        self.0.without_map().to_toml()
    }

    #[getter]
    fn map_digest(&self) -> Option<u64> {
        self.0.map().map(HeightMap::digest)
    }

    /// Its map's columns and rows, and their spacings.
    #[getter]
    fn map_grid(&self) -> Option<((usize, usize), (f64, f64))> {
        self.0.map().map(|map| (map.size().into(), map.spacing_m().into()))
    }

    #[getter]
    fn map_crs(&self) -> Option<String> {
        self.0.map()?.georeference()?.crs()
    }

    /// Where a grid lies in its map's coordinate system.
    fn map_transform(&self, origin: [f64; 2], spacing_m: [f64; 2]) -> Option<Transform> {
        Some(self.0.map()?.georeference()?.geo_transform(origin, spacing_m).into())
    }

    #[getter]
    fn warnings(&self) -> Vec<String> {
        self.0.warnings()
    }

    #[getter]
    fn biome_names(&self) -> Vec<&str> {
        self.0.biome_names().collect()
    }
}

/// Checks the changes, and gives the settings that the blocking calls read: each key with its value.
#[pyfunction]
pub fn settings_text(config: Option<&str>, changes: Changes) -> PyResult<Changes> {
    const TABLES: [&str; 3] = ["jobs.", "memory.", "cache."];
    let mut settings = config.map_or_else(|| Ok(Settings::default()), Settings::load).map_err(to_py_error)?;
    changes.iter().try_for_each(|(key, value)| settings.set(key, value)).map_err(to_py_error)?;
    let keys = Settings::keys().into_iter().map(|info| info.key);
    let read = keys.filter(|key| TABLES.iter().any(|table| key.starts_with(table)));
    Ok(read.filter_map(|key| Some((key.clone(), settings.get(&key)?))).collect())
}

/// The lines of an edits file with the strokes of `file`, and then `strokes`, each of which is JSON.
#[pyfunction]
pub fn edits_text(py: Python, file: Option<PathBuf>, strokes: Vec<String>) -> PyResult<String> {
    blocking::run(py, move |_| {
        let mut edits = file.map_or_else(|| Ok(Edits::new()), Edits::load)?;
        for (index, stroke) in strokes.iter().enumerate() {
            let added = Stroke::from_json(stroke).and_then(|stroke| edits.push(stroke));
            added.map_err(|cause| engine::Error::Input(format!("edits[{index}]: {cause}")))?;
        }
        Ok(edits.iter().map(|stroke| stroke.to_json() + "\n").collect())
    })
}
