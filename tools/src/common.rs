//! Holds the helpers that several commands share.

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

/// A parser for `N` or `WxH`, which gives the columns and the rows.
pub fn size_up_to(max: usize) -> impl Fn(&str) -> Result<[usize; 2], String> + Clone {
    move |text| {
        let (columns, rows) = text.split_once(['x', 'X', '×']).unwrap_or((text, text));
        let side = |text: &str| text.trim().parse().ok().filter(|samples| (1..=max).contains(samples));
        let hint = || format!("write N for a square or WxH for columns and rows, each from 1 to {max}");
        side(columns).zip(side(rows)).map(Into::into).ok_or_else(hint)
    }
}

pub fn open_world(options: &Options) -> Result<World> {
    Ok(options.open_world(&options.settings_source()?.resolve()?)?)
}

/// Warns if the map's coordinate system has no EPSG code or well-known text. Call this for an output format that can
/// store a coordinate system only in those forms.
pub fn warn_of_unnamed_crs(map: Option<&HeightMap>) {
    if map.and_then(HeightMap::georeference).is_some_and(|georeference| georeference.crs().is_none()) {
        log::warn!(
            "the map's coordinate system has no name that this format can carry; in a GIS, give the layer the map's"
        );
    }
}

/// The position given by `--at`, or else the spawn point.
pub fn position_or_spawn(world: &World, options: &Options) -> Result<DVec2> {
    /// The land that is generated around a height map has long ended at this distance from it.
    const FAR_OFF_MAP_M: f64 = 100_000.0;
    if let Some((map, at)) = world.recipe().map().zip(options.at) {
        let extent_m = DVec2::from(map.size().map(|side| side as f64)) * DVec2::from(map.spacing_m());
        let off_map_m = at.distance(at.clamp(DVec2::ZERO, extent_m));
        if off_map_m > FAR_OFF_MAP_M {
            log::warn!(
                "--at is {:.0} km off the map: it takes metres east and south of the map's north-west sample, and not \
                 coordinates of the map's CRS",
                off_map_m / 1000.0
            );
        }
    }
    Ok(options.at.map_or_else(|| world.spawn().map(|spawn| DVec2::new(spawn.position[0], spawn.position[2])), Ok)?)
}

/// The area that `export` and `map` read. Unless the user gave its corner explicitly, the corner is snapped to a
/// multiple of the spacing.
pub fn area(world: &World, options: &Options, size: [usize; 2], spacing_m: f64, centred: bool) -> Result<Area> {
    Area::new([0.0; 2], spacing_m, 1, 1).check()?;
    let to_centre_m = DVec2::from(size.map(|samples| (samples / 2) as f64 * spacing_m));
    let at = position_or_spawn(world, options)? - if centred { to_centre_m } else { DVec2::ZERO };
    let origin = if options.at.is_some() && !centred { at } else { (at / spacing_m).round() * spacing_m };
    let area = Area::new(origin.into(), spacing_m, size[0], size[1]);
    area.check()?;
    Ok(area)
}

/// A progress bar, which is drawn on standard error if that is a terminal.
pub fn progress_bar(total: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{bar:40} {percent:>3}%  {eta} left")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    ProgressBar::new(total as u64).with_style(style)
}
