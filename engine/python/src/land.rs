//! Wraps an open `World` for Python, and returns the results of its queries as flat NumPy arrays.

use crate::blocking::{self, to_py_error};
use crate::recipe::Recipe;
use numpy::{Element, IntoPyArray, PyArray1, PyReadonlyArray2, PyUntypedArrayMethods};
use pyo3::prelude::*;
use std::path::PathBuf;
use thalweg_engine::{
    Area, Edits, Error, HeightMap, MapLayer, Material, Model, PlacedProp, Result, Settings, Spot, World,
};

type Array<'py, T> = PyResult<Bound<'py, PyArray1<T>>>;

/// The fields of `thalweg._window.Window`.
#[derive(FromPyObject)]
pub struct Window {
    origin: [f64; 2],
    spacing_m: f64,
    first: [usize; 2],
    size: [usize; 2],
}

impl Window {
    fn area(&self) -> Area {
        Area::new(self.origin, self.spacing_m, self.size[0], self.size[1]).part(self.first, self.size)
    }
}

#[pyfunction]
pub fn check_area(window: Window) -> PyResult<()> {
    window.area().check().map_err(to_py_error)
}

#[pyfunction]
pub fn materials() -> Vec<&'static str> {
    Material::ALL.iter().map(|material| material.name()).collect()
}

#[pyfunction]
pub fn models() -> Vec<&'static str> {
    Model::ALL.iter().map(|model| model.name()).collect()
}

#[pyclass(frozen, module = "thalweg._native")]
pub struct Land(World);

impl Land {
    fn run_query<T: Send + 'static>(
        &self,
        py: Python,
        query: impl FnOnce(&World) -> Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let world = self.0.clone();
        blocking::run(py, move |cancellation| query(&world.with_interrupt(move || cancellation.is_cancelled())))
    }

    /// Reads `N` values for each sample of `window`, in row-major order.
    fn read<'py, T: Element + Copy + Send + 'static, const N: usize>(
        &self,
        py: Python<'py>,
        window: Window,
        value: fn(&Spot) -> [T; N],
    ) -> Array<'py, T>
    where
        [T; N]: Default,
    {
        let values = self.run_query(py, move |world| world.read(&window.area(), value, |_| {}))?;
        Ok(values.into_flattened().into_pyarray(py))
    }
}

#[pymethods]
impl Land {
    #[new]
    fn new(
        py: Python,
        recipe: &Recipe,
        seed: String,
        changes: Vec<(String, String)>,
        cache: Option<PathBuf>,
    ) -> PyResult<Self> {
        let recipe = recipe.0.clone();
        blocking::run(py, move |_| {
            let mut settings = Settings::default();
            changes.iter().try_for_each(|(key, value)| settings.set(key, value))?;
            Ok(Self(World::open_with(&recipe, seed.as_str(), &settings, cache.as_deref())))
        })
    }

    fn with_edits(&self, py: Python, lines: String) -> PyResult<Self> {
        let world = self.0.clone();
        blocking::run(py, move |_| {
            let mut edits = Edits::new();
            edits.add_lines("the edits", lines.as_bytes())?;
            Ok(Self(world.with_edits(&edits)))
        })
    }

    fn heights<'py>(&self, py: Python<'py>, window: Window) -> Array<'py, f32> {
        Ok(self.run_query(py, move |world| world.heights(&window.area()))?.into_pyarray(py))
    }

    fn water<'py>(&self, py: Python<'py>, window: Window) -> Array<'py, f32> {
        self.read(py, window, |spot| [spot.water_m().unwrap_or(f32::NAN)])
    }

    fn biomes<'py>(&self, py: Python<'py>, window: Window) -> Array<'py, u8> {
        self.read(py, window, |spot| [spot.biome() as u8])
    }

    fn materials<'py>(&self, py: Python<'py>, window: Window) -> Array<'py, f32> {
        self.read::<f32, { Material::ALL.len() }>(py, window, |spot| {
            std::array::from_fn(|index| spot.material(Material::ALL[index]))
        })
    }

    fn climate<'py>(&self, py: Python<'py>, window: Window) -> Array<'py, f32> {
        self.read(py, window, |spot| [spot.temperature_c(), spot.rainfall_mm()])
    }

    fn flow<'py>(&self, py: Python<'py>, window: Window) -> Array<'py, f32> {
        self.read(py, window, |spot| [spot.flow()])
    }

    fn normals<'py>(&self, py: Python<'py>, window: Window) -> Array<'py, f32> {
        self.read(py, window, |spot| spot.normal())
    }

    fn colours<'py>(&self, py: Python<'py>, window: Window) -> Array<'py, u8> {
        self.read(py, window, |spot| spot.srgb())
    }

    fn water_fraction<'py>(&self, py: Python<'py>, window: Window) -> Array<'py, f32> {
        self.read(py, window, |spot| [spot.water_fraction()])
    }

    fn roads<'py>(&self, py: Python<'py>, window: Window) -> Array<'py, f32> {
        self.read(py, window, |spot| [spot.road_fraction()])
    }

    fn coverage<'py>(&self, py: Python<'py>, window: Window) -> Array<'py, u8> {
        self.read(py, window, |spot| [u8::from(spot.is_surveyed())])
    }

    fn picture<'py>(&self, py: Python<'py>, window: Window, layer: &str) -> Array<'py, u8> {
        let names: Vec<&str> = MapLayer::ALL.iter().map(|layer| layer.name()).collect();
        let unknown = || to_py_error(Error::Input(format!("unknown layer `{layer}`; use one of {}", names.join(", "))));
        let layer = MapLayer::ALL[names.iter().position(|name| *name == layer).ok_or_else(unknown)?];
        let pixels = self.run_query(py, move |world| world.map(&window.area(), layer, |_| {}))?;
        Ok(pixels.into_flattened().into_pyarray(py))
    }

    /// For each prop, the index of its model, its x, y and z, its yaw and its scale.
    fn props<'py>(&self, py: Python<'py>, north_west: [f64; 2], south_east: [f64; 2]) -> Array<'py, f64> {
        let numbers = |PlacedProp { model, position: [x, y, z], yaw_deg, scale, .. }| {
            [f64::from(model as u8), x, y, z, yaw_deg.into(), scale.into()]
        };
        let list =
            move |world: &World| Ok(world.props(north_west, south_east)?.into_iter().flat_map(numbers).collect());
        Ok(self.run_query::<Vec<f64>>(py, list)?.into_pyarray(py))
    }

    fn spawn(&self, py: Python) -> PyResult<[f64; 3]> {
        self.run_query(py, |world| Ok(world.spawn()?.position))
    }

    fn geojson(&self, py: Python, centre: [f64; 2], radius_m: f64) -> PyResult<String> {
        let world = self.0.clone();
        blocking::run(py, move |cancellation| {
            Ok(world.geojson(centre, radius_m)?.take_while(|_| !cancellation.is_cancelled()).collect())
        })
    }

    /// The eroded heights, and what had to be assumed about the given ones.
    fn erode<'py>(
        &self,
        py: Python<'py>,
        heights: PyReadonlyArray2<f32>,
        spacing_m: [f64; 2],
        strength: f64,
    ) -> PyResult<(Bound<'py, PyArray1<f32>>, Vec<String>)> {
        let columns = heights.shape()[1];
        let heights = heights.as_slice()?.to_vec();
        let (eroded, warnings) = self.run_query(py, move |world| {
            let map = HeightMap::new(heights, columns, spacing_m)?;
            Ok((world.erode_map(&map, strength, |_| {})?, map.warnings()))
        })?;
        Ok((eroded.into_pyarray(py), warnings))
    }

    fn rest(&self) {
        self.0.rest();
    }
}
