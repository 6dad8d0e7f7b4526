//! Keeps a shaded map of the drawing board's world up to date in the background.

use super::view::View;
use crate::platform::background::Background;
use crate::ui::widgets::{self, POLL_INTERVAL};
use egui::{Context, TextureHandle};
use glam::DVec2;
use thalweg_engine::{Area, MapLayer, Recipe, Result, Seed, Settings, Sketch, World};

const SIDE_PX: usize = 560;
/// A wider view shows the world's overview, which is solved on fewer nodes and is not eroded.
const MAX_ERODED_WIDTH_M: f64 = 70_000.0;

type Picture = (World, Area, Vec<[u8; 3]>);

#[derive(Default)]
pub struct Preview {
    /// What the newest picture shows, whether it is finished or still being drawn.
    wanted: Option<(Sketch, View)>,
    drawing: Option<Background<Picture>>,
    /// The world of the wanted sketch, once it has been drawn.
    world: Option<World>,
    /// The last good picture, with its north-west and south-east corners.
    pub picture: Option<(TextureHandle, [DVec2; 2])>,
    /// Why the wanted sketch makes no world.
    pub problem: Option<String>,
}

impl Preview {
    pub fn is_drawing(&self) -> bool {
        self.drawing.is_some()
    }

    /// The recipe of `sketch`, if the preview has caught up with it and it makes a world.
    pub fn recipe_of(&self, sketch: &Sketch) -> Option<&Recipe> {
        self.world
            .as_ref()
            .filter(|_| self.wanted.as_ref().is_some_and(|(wanted, _)| wanted == sketch))
            .map(World::recipe)
    }

    /// Collects a finished picture, and starts a new one if the sketch or the view has changed. Only one is drawn at a
    /// time, so the states that a drag passes through meanwhile are skipped.
    pub fn refresh(
        &mut self,
        egui: &Context,
        sketch: &Sketch,
        view: View,
        (base, seed, settings): (Option<&Recipe>, Seed, &Settings),
    ) {
        match Background::poll(&mut self.drawing) {
            Some(Ok((world, area, pixels))) => {
                let corner = DVec2::from(area.position(0, 0)) - area.spacing_m() / 2.0;
                let corners = [corner, corner + area.size()[0] as f64 * area.spacing_m()];
                self.picture = Some((widgets::map_texture(egui, area.size()[0], &pixels), corners));
                self.world = Some(world);
                self.problem = None;
            }
            Some(Err(error)) => self.problem = Some(error.to_string()),
            None => {}
        }
        let is_current = self.wanted.as_ref().is_some_and(|wanted| (&wanted.0, wanted.1) == (sketch, view));
        if self.drawing.is_none() && !is_current {
            let is_same_sketch =
                self.wanted.replace((sketch.clone(), view)).is_some_and(|(before, _)| before == *sketch);
            let outdated = self.world.take_if(|_| !is_same_sketch);
            if sketch.shapes.is_empty() && base.and_then(Recipe::map).is_none() {
                (self.picture, self.problem) = (None, None);
                return;
            }
            let (world, sketch, base, settings) = (self.world.clone(), sketch.clone(), base.cloned(), settings.clone());
            self.drawing = Some(Background::start(move || {
                drop(outdated);
                let open = || Ok(World::open_with(&recipe_with(base, &sketch)?, seed, &settings, None));
                draw(world.map_or_else(open, Ok)?, view)
            }));
        }
        if self.drawing.is_some() {
            egui.request_repaint_after(POLL_INTERVAL);
        }
    }
}

fn recipe_with(base: Option<Recipe>, sketch: &Sketch) -> Result<Recipe> {
    let Some(mut recipe) = base else { return Recipe::for_sketch(sketch) };
    recipe.set_sketch(sketch).map(|()| recipe)
}

fn draw(world: World, view: View) -> Result<Picture> {
    if view.width_m > MAX_ERODED_WIDTH_M {
        return world.overview().map(|(area, pixels)| (world, area, pixels));
    }
    let area = Area::new((view.centre - view.width_m / 2.0).into(), view.width_m / SIDE_PX as f64, SIDE_PX, SIDE_PX);
    world.map(&area, MapLayer::Shaded, |_| {}).map(|pixels| (world, area, pixels))
}
