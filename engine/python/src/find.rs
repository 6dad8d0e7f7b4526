//! Runs a search for places from Python.

use crate::blocking;
use crate::recipe::Recipe;
use pyo3::prelude::*;
use thalweg_engine::{Found, Neighbour, Search, Seed, Settings};

/// The fields of `thalweg.Neighbour` and of `thalweg.Found`.
type NeighbourFields = (&'static str, Option<String>, (f64, f64, f64), f64);
type FoundFields = (String, &'static str, String, (f64, f64, f64), f32, Vec<NeighbourFields>);

/// The fields of `thalweg._find.Query`.
#[derive(FromPyObject)]
pub struct Query {
    description: String,
    seeds: Vec<String>,
    centre: Option<[f64; 2]>,
    radius_m: Option<f64>,
    limit: usize,
}

#[pyfunction]
pub fn find(py: Python, recipe: &Recipe, query: Query, changes: Vec<(String, String)>) -> PyResult<Vec<FoundFields>> {
    let recipe = recipe.0.clone();
    blocking::run(py, move |cancellation| {
        let mut settings = Settings::default();
        changes.iter().try_for_each(|(key, value)| settings.set(key, value))?;
        let mut search = Search::new(&query.description)?;
        (search.centre, search.radius_m, search.limit) = (query.centre, query.radius_m, query.limit);
        let seeds: Vec<Seed> = query.seeds.iter().map(|seed| seed.as_str().into()).collect();
        let neighbour = |it: Neighbour| (it.kind, it.name, it.position.into(), it.distance_m);
        let fields = |Found { seed, place, score, neighbours, .. }| {
            let neighbours = neighbours.into_iter().map(neighbour).collect();
            (seed.to_string(), place.kind.name(), place.name, place.position.into(), score, neighbours)
        };
        Ok(search.run(&recipe, &seeds, &settings, |_| !cancellation.is_cancelled())?.into_iter().map(fields).collect())
    })
}
