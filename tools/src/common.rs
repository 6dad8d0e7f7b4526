//! What several commands need.

use anyhow::Result;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use glam::DVec2;
use indicatif::{ProgressBar, ProgressStyle};
use thalweg_cli::Options;
use thalweg_engine::{Area, HeightMap, World};

/// An error that ends the program with status 2.
pub fn bad_input(message: impl Into<String>) -> anyhow::Error {
    thalweg_engine::Error::Input(message.into()).into()
}

/// A parser for one of the engine's named choices.
pub fn one_of<T: Copy + Send + Sync>(
    all: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    let find = move |word: String| all.iter().copied().find(|choice| name(*choice) == word).unwrap_or(all[0]);
    PossibleValuesParser::new(all.iter().map(|choice| name(*choice))).map(find)
}

pub fn open_world(options: &Options) -> Result<World> {
    Ok(options.open_world(&options.settings_source()?.resolve()?)?)
}

/// For output that can carry a coordinate system only by its EPSG code or as well-known text.
pub fn warn_of_unnamed_crs(map: Option<&HeightMap>) {
    if map.and_then(HeightMap::georeference).is_some_and(|place| place.crs().is_none()) {
        log::warn!(
            "the map's coordinate system has no name that this format can carry; in a GIS, give the layer the map's"
        );
    }
}

/// `--at`, or else the spawn point.
pub fn place(world: &World, options: &Options) -> Result<DVec2> {
    Ok(options.at.map_or_else(|| world.spawn().map(|spawn| DVec2::new(spawn.position[0], spawn.position[2])), Ok)?)
}

/// The square that `export` and `map` read. A corner that was not given outright is moved onto the
/// spacing's own lattice.
pub fn area(world: &World, options: &Options, size: usize, spacing_m: f64, centred: bool) -> Result<Area> {
    Area::new([0.0; 2], spacing_m, 1, 1).check()?;
    let at = place(world, options)? - if centred { (size / 2) as f64 * spacing_m } else { 0.0 };
    let origin = if options.at.is_some() && !centred { at } else { (at / spacing_m).round() * spacing_m };
    let area = Area::new(origin.into(), spacing_m, size, size);
    area.check()?;
    Ok(area)
}

/// Shown on standard error, if that is a terminal.
pub fn progress_bar(total: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{bar:40} {percent:>3}%  {eta} left")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    ProgressBar::new(total as u64).with_style(style)
}
