//! Implements the signals and methods that scripts use. Positions are global unless a method says otherwise.

use super::*;
use crate::features;
use crate::opening::Opened;
use thalweg_engine::{Brush, DrawnGround, Edits, Error, Result, Sample, Stroke, check_position};

const FINEST_SPACING_M: f64 = 0.25;

/// Prints an error, which only concerns the call that met it.
fn reported<T>(outcome: Result<T>) -> Option<T> {
    outcome.inspect_err(|error| godot_error!("Thalweg: {error}")).ok()
}

impl ThalwegTerrain {
    /// Waits until the world that the properties name has opened.
    fn opened(&mut self) -> Option<&mut Opened> {
        self.follow_properties(true);
        self.loader.opened.as_mut()
    }

    fn ground_position(&mut self, position: Vector3) -> Option<[f64; 2]> {
        if self.session.is_none() {
            self.opened()?;
        }
        let [x, _, z] = self.placement().to_world(position);
        reported(check_position([x, z])).map(|()| [x, z])
    }

    fn sample(&self, at: [f64; 2]) -> Option<Sample> {
        reported(self.loader.opened.as_ref()?.world.samples(&[at], FINEST_SPACING_M))?.pop()
    }

    /// Reads a height from the ground that is drawn at a position, or else from a sample, and makes it global.
    fn height(
        &mut self,
        position: Vector3,
        is_exact: bool,
        drawn: fn(&DrawnGround, [f64; 2]) -> Option<f32>,
        sampled: fn(Sample) -> Option<f32>,
    ) -> f32 {
        let height_m = self.ground_position(position).and_then(|at| {
            match self.session.as_ref().filter(|_| !is_exact).and_then(|session| session.streamer.ground_at(at)) {
                Some(ground) => drawn(ground, at),
                None => sampled(self.sample(at)?),
            }
        });
        height_m.map_or(f32::NAN, |height_m| self.placement().global_y(height_m))
    }

    fn change_strokes(&mut self, change: impl FnOnce(&mut Edits) -> Result<()>) -> bool {
        let Some(opened) = self.opened() else { return false };
        let mut edits = opened.world.edits().clone();
        if reported(change(&mut edits)).is_none() {
            return false;
        }
        opened.world = opened.world.with_edits(&edits);
        self.session.iter_mut().for_each(|session| session.streamer.set_edits(&edits));
        true
    }

    pub(super) fn lower_to_origin(&mut self) {
        let position = Vector3 { y: -self.get_spawn().y, ..self.base().get_position() };
        self.base_mut().set_position(position);
    }
}

#[godot_api]
impl ThalwegTerrain {
    /// There is ground, with collision, under the viewer. It is emitted again after a new world or a jump of 200 m.
    #[signal]
    pub fn ground_ready();

    /// The origin has moved, and `offset` has been added to the global position of the land and of the scene's nodes.
    /// Add it to any positions that your scripts have stored.
    #[signal]
    pub fn origin_shifted(offset: Vector3);

    /// Terrain was late. The dictionary has a `cause`, a `duration_ms`, a `message` and `advice`.
    #[signal]
    pub fn stalled(stall: VarDictionary);

    /// A dry, walkable point on the ground, in this node's space. It waits for the world to open.
    #[func]
    fn get_spawn(&mut self) -> Vector3 {
        let spawn = self.opened().map(|opened| opened.spawn.position);
        spawn.map_or(Vector3::ZERO, |spawn| self.placement().to_node(spawn))
    }

    /// The rotation about y, in this node's space, that faces the view from the spawn point.
    #[func]
    fn get_spawn_rotation(&mut self) -> f32 {
        self.opened().map_or(0.0, |opened| -opened.spawn.yaw_deg.to_radians())
    }

    /// Whether there is ground, with collision, under the viewer now. If not, `ground_ready` will follow.
    #[func]
    fn is_ground_ready(&self) -> bool {
        self.is_ground_ready && !self.has_viewer_jumped()
    }

    /// The global y of the ground at a position. That is the drawn ground, which is coarse far from the viewer. With
    /// `exact`, or where no ground is loaded, it waits for the finest ground to be generated.
    #[func]
    fn get_height(&mut self, position: Vector3, #[opt(default = false)] exact: bool) -> f32 {
        self.height(position, exact, |ground, at| Some(ground.height_m(at)), |sample| Some(sample.height_m))
    }

    /// The global y of the sea, lake or river at a position, or NAN on dry land. It waits as `get_height` does.
    #[func]
    fn get_water_height(&mut self, position: Vector3, #[opt(default = false)] exact: bool) -> f32 {
        self.height(position, exact, |ground, at| ground.water_m(at), |sample| sample.water_m)
    }

    /// The name of the strongest biome at a position.
    #[func]
    fn get_biome(&mut self, position: Vector3) -> GString {
        let height_m = self.get_height(position, false) - self.placement().global_y(0.0);
        let name = self.ground_position(position).filter(|_| !height_m.is_nan()).and_then(|[x, z]| {
            let world = &self.loader.opened.as_ref()?.world;
            world.recipe().biome_names().nth(reported(world.climate([x, height_m.into(), z]))?.biome).map(GString::from)
        });
        name.unwrap_or_default()
    }

    /// The rivers, lakes, roads, streets, fields and named places within `radius` of a position. Each has a `kind`, a
    /// `name`, a `position` and `points`. Beyond the view, it waits for the land to be generated.
    #[func]
    fn get_features(&mut self, position: Vector3, radius: f64) -> Array<VarDictionary> {
        let listed = self.ground_position(position).and_then(|at| {
            let features = reported(self.loader.opened.as_ref()?.world.features(at, radius))?;
            Some(features.filter_map(|feature| features::describe(feature, self.placement())).collect())
        });
        listed.unwrap_or_default()
    }

    /// Sculpts the ground with the brush "raise", "level", "smooth", "rain", "plant" or "clear", or starts a
    /// "spring". For "level", `amount` is a global y, and for "spring" it is a flow in cubic metres a second.
    ///
    /// Returns whether the stroke was valid.
    #[func]
    fn add_stroke(&mut self, brush: GString, position: Vector3, radius: f64, amount: f64) -> bool {
        let Some(at) = self.ground_position(position) else { return false };
        let sea_level = f64::from(self.placement().global_y(0.0));
        let brushes = || Brush::ALL.iter().copied().filter(|brush| *brush != Brush::Ramp);
        self.change_strokes(|edits| {
            let unknown = || {
                Error::Input(format!(
                    "there is no brush `{brush}`; use one of {}",
                    brushes().map(Brush::name).collect::<Vec<_>>().join(", ")
                ))
            };
            let brush = brushes().find(|known| brush == known.name()).ok_or_else(unknown)?;
            edits.push(Stroke::new(brush, at, radius, if brush == Brush::Level { amount - sea_level } else { amount })?)
        })
    }

    /// Makes an even slope between two points. Returns whether the stroke was valid.
    #[func]
    fn add_ramp(&mut self, from: Vector3, to: Vector3, radius: f64) -> bool {
        self.opened();
        let [from, to] = [from, to].map(|end| self.placement().to_world(end));
        self.change_strokes(|edits| edits.push(Stroke::ramp(from, to, radius)?))
    }

    /// Every stroke, as the text of an edits file. Keep it in your save, or for undo.
    #[func]
    fn get_strokes(&mut self) -> GString {
        let mut lines = Vec::new();
        self.opened().map(|opened| opened.world.edits().write_lines(&mut lines));
        GString::from(&*String::from_utf8_lossy(&lines))
    }

    /// Replaces every stroke with those in the text of an edits file. Returns whether the text was valid.
    #[func]
    fn set_strokes(&mut self, text: GString) -> bool {
        self.change_strokes(|edits| {
            edits.truncate(0);
            edits.add_lines("the strokes", text.to_string().as_bytes())
        })
    }

    /// The world's own x and z of a position, which do not change when the origin moves. They are what `--at` takes.
    #[func]
    fn get_world_coordinates(&mut self, position: Vector3) -> PackedFloat64Array {
        PackedFloat64Array::from(self.ground_position(position).unwrap_or([f64::NAN; 2]))
    }

    /// The global position of the world's own `x` and `z`, at sea level. It is the inverse of `get_world_coordinates`.
    #[func]
    fn get_position_of(&mut self, x: f64, z: f64) -> Vector3 {
        self.opened();
        self.placement().to_global([x, 0.0, z])
    }

    /// Puts the world's own `x` and `z` at this node's origin, without moving any node.
    #[func]
    fn set_world_origin(&mut self, x: f64, z: f64) {
        if self.opened().is_some() && reported(check_position([x, z])).is_some() {
            self.origin = [x, z];
        }
    }

    /// The figures that the debugger's monitors show, by name.
    #[func]
    fn get_stats(&self) -> VarDictionary {
        self.monitors.as_ref().map(|monitors| monitors.figures.get()).unwrap_or_default().to_dictionary()
    }

    /// What is wrong with the properties or the files. The editor shows the same as warnings on the node. It waits for
    /// the world to open.
    #[func]
    fn get_problems(&mut self) -> PackedStringArray {
        self.follow_properties(true);
        self.loader.problems.list()
    }

    /// Opens the world again from its files, without the strokes that scripts have added.
    #[func]
    pub(super) fn reload(&mut self) {
        self.loader.forget_source();
    }
}
