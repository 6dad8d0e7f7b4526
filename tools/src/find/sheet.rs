//! Draws a contact sheet: a labelled map of each place that was found, with its neighbours marked.

use crate::common::progress_bar;
use crate::picture::{GLYPH_PX, Picture};
use anyhow::Result;
use glam::{DVec2, DVec3, Vec3Swizzles};
use thalweg_cli::files::AtomicFile;
use thalweg_engine::{Area, Found, MapLayer, Recipe, Settings, World};

const MAP_PX: usize = 400;
const CAPTION_PX: usize = 28;
const GAP_PX: usize = 8;
/// A map shows this many times the distance to the farthest neighbour on each side, and at least `MIN_WIDTH_M` in all.
const MARGIN: f64 = 1.25;
const MIN_WIDTH_M: f64 = 3200.0;
const PAPER: u32 = 0x181a1e;
const INK: u32 = 0xebebeb;
const PLACE_MARK: [u8; 3] = [255, 60, 60];
const NEIGHBOUR_MARK: [u8; 3] = [255, 230, 0];
const MARK_RADIUS_PX: f64 = 9.0;

pub fn write(file: AtomicFile, recipe: &Recipe, settings: &Settings, found: &[Found]) -> Result<()> {
    let columns = (found.len() as f64).sqrt().ceil() as usize;
    let cell = [MAP_PX + GAP_PX, MAP_PX + CAPTION_PX + GAP_PX];
    let mut sheet = Picture::new(columns * cell[0] + GAP_PX);
    sheet.add_rows(found.len().div_ceil(columns) * cell[1] + GAP_PX, PAPER);
    let bar = progress_bar(found.len());
    for (index, found) in found.iter().enumerate() {
        let [left, top] = [index % columns * cell[0] + GAP_PX, index / columns * cell[1] + GAP_PX];
        let centre = DVec3::from(found.place.position).xz();
        let reach_m = found.neighbours.iter().map(|neighbour| neighbour.distance_m).fold(0.0, f64::max);
        let width_m = (2.0 * MARGIN * reach_m).max(MIN_WIDTH_M);
        let spacing_m = width_m / MAP_PX as f64;
        let corner = centre - width_m / 2.0;
        let world = World::open_with(recipe, found.seed.clone(), settings, None);
        let pixels = world.map(&Area::new(corner.into(), spacing_m, MAP_PX, MAP_PX), MapLayer::Shaded, |_| {})?;
        (0..).zip(pixels).for_each(|(pixel, colour)| sheet.set([left + pixel % MAP_PX, top + pixel / MAP_PX], colour));

        let neighbours =
            found.neighbours.iter().map(|neighbour| (DVec3::from(neighbour.position).xz(), NEIGHBOUR_MARK));
        for (at, colour) in neighbours.chain([(centre, PLACE_MARK)]) {
            let middle = (at - corner) / spacing_m + DVec2::new(left as f64, top as f64);
            let around = (0..360).map(|degrees| DVec2::from_angle(f64::from(degrees).to_radians()));
            for offset in around.flat_map(|direction| [direction * MARK_RADIUS_PX, direction * (MARK_RADIUS_PX + 1.0)])
            {
                sheet.set((middle + offset).round().as_usizevec2().into(), colour);
            }
        }
        let lines = [
            format!("{}. {}", index + 1, found.place.name),
            format!("seed {} at {:.0},{:.0}; {:.1} km wide", found.seed, centre.x, centre.y, width_m / 1000.0),
        ];
        for (row, line) in lines.iter().enumerate() {
            sheet.text(
                left,
                top + MAP_PX + 4 + 12 * row,
                &line.chars().take(MAP_PX / GLYPH_PX).collect::<String>(),
                INK,
            );
        }
        bar.inc(1);
    }
    bar.finish_and_clear();
    Ok(sheet.write(file)?)
}
