//! Does the node's work in each frame and each physics step. Properties are compared with their last values here, which
//! also notices a change inside a dictionary.

use super::ThalwegTerrain;
use crate::convert::setting_text;
use crate::drawing::Target;
use crate::loader::{Novelty, Topic};
use crate::monitors::{self, Monitors};
use crate::opening::Source;
use crate::overrides::Look;
use crate::physics::{Bodies, Space};
use crate::placement::{Placement, is_upright};
use crate::session::Session;
use crate::tuning::Tuning;
use crate::{origin, starter};
use godot::classes::{EditorInterface, Engine};
use godot::prelude::*;
use std::time::Instant;
use thalweg_engine::Error;

fn is_editor() -> bool {
    Engine::singleton().is_editor_hint()
}

impl ThalwegTerrain {
    pub(super) fn placement(&self) -> Placement {
        let base = self.base();
        Placement {
            node: if base.is_inside_tree() { base.get_global_transform() } else { base.get_transform() },
            origin: self.origin,
        }
    }

    fn target_and_space(&self) -> Option<(Target, Space)> {
        let world = self.base().get_world_3d()?;
        let placement = self.placement();
        let target = Target { placement, scenario: world.get_scenario(), layers: self.render_layers };
        Some((
            target,
            Space {
                placement,
                space: world.get_space(),
                layers: self.collision_layer,
                collider: self.base().instance_id(),
            },
        ))
    }

    /// Applies the settings, and opens the world that the properties name.
    pub(super) fn follow_properties(&mut self, may_wait: bool) {
        let text = |(key, value): (Variant, Variant)| (key.stringify().to_string(), setting_text(&value));
        let tuning = Tuning {
            profile: self.profile.to_string(),
            view_distance_m: self.view_distance,
            upload_bytes_per_frame: self.upload_bytes_per_frame,
            upload_ms_per_frame: self.upload_ms_per_frame,
            changes: self.settings.iter_shared().map(text).collect(),
        };
        let recipe_keys = tuning.recipe_keys();
        if self.loader.tune(tuning) {
            self.session.iter_mut().for_each(|session| session.set_settings(&self.loader.settings));
        }
        let [recipe, seed, edits] = [&self.recipe, &self.seed, &self.edits].map(GString::to_string);
        let source = Source { recipe, seed, edits, recipe_keys, style: self.loader.settings.view.style };
        let Some(novelty) = self.loader.open(source, may_wait) else { return };
        self.end_session();
        if let Some(opened) = self.loader.opened.as_ref().filter(|_| novelty == Novelty::Land) {
            self.origin = [opened.spawn.position[0], opened.spawn.position[2]];
        }
    }

    /// Makes the land again after an edit of its recipe or sketch. The origin stays, so the scene keeps its place.
    fn follow_files(&mut self) {
        if self.session.as_ref().is_some_and(Session::is_remaking) || !self.loader.follow_files() {
            return;
        }
        if let Some((session, opened)) = self.session.as_mut().zip(self.loader.opened.as_ref()) {
            let started = session.remake(&opened.world);
            self.loader.problems.check(Topic::World, started);
        }
    }

    /// Whether the viewer has jumped since the last physics step, so that its ground is no longer ready.
    pub(super) fn has_viewer_jumped(&self) -> bool {
        let position = self.viewer_node().map(|node| self.placement().to_world(node.get_global_position()));
        self.session.as_ref().is_some_and(|session| session.has_jumped(position))
    }

    pub(super) fn end_session(&mut self) {
        self.session = None;
        self.look = None;
        self.is_ground_ready = false;
    }

    /// Starts a session if the world or the look has changed.
    fn follow_look(&mut self, target: Target, space: Space) {
        let look = Look {
            overrides: self.overrides.clone(),
            ground_material: self.ground_material.clone(),
            water_material: self.water_material.clone(),
            texture_size_m: self.ground_texture_size.max(0.01),
        };
        let Some(opened) = self.loader.opened.as_ref().filter(|_| self.look.as_ref() != Some(&look)) else { return };
        let started = Session::new(opened, &self.loader.settings, &look, target, space);
        self.look = Some(look);
        if let Some(session) = self.loader.problems.check(Topic::Look, started) {
            self.session = Some(session);
            self.is_ground_ready = false;
        }
    }

    fn viewer_node(&self) -> Option<Gd<Node3D>> {
        let viewport = match is_editor() {
            true => EditorInterface::singleton().get_editor_viewport_3d().map(Gd::upcast),
            false if self.viewer.is_empty() => self.base().get_viewport(),
            false => return self.base().try_get_node_as(&self.viewer),
        };
        viewport?.get_camera_3d().map(Gd::upcast)
    }

    pub(super) fn run_frame(&mut self, elapsed_s: f32) {
        let started = Instant::now() - std::mem::take(&mut self.physics_time);
        self.follow_properties(false);
        self.follow_files();
        let Some((target, space)) = self.target_and_space() else { return };
        self.follow_look(target, space);
        let tilted =
            || Error::Input("the terrain is scaled or tilted; only move it, or turn it about its y axis".into());
        self.loader
            .problems
            .check(Topic::Transform, is_upright(target.placement.node).then_some(()).ok_or_else(tilted));

        let viewer = self.viewer_node();
        let mut node = self.base().clone();
        let monitors = self.monitors.get_or_insert_with(Monitors::new);
        let mut figures = monitors.figures.get();
        let mut stalls = Vec::new();
        if let Some(session) = &mut self.session {
            session.place(target, space);
            session.follow(viewer.as_ref(), target.placement, elapsed_s);
            let failure = session.stream(&mut node, target.placement, &mut figures);
            self.loader.problems.check(Topic::Streaming, failure.map_or(Ok(()), Err));
            session.use_spare_time(started, (!is_editor()).then_some(self.collision_distance));
            stalls = session.end_frame(started.elapsed());
            stalls.retain(|_| !is_editor());
        }
        figures.stalls += stalls.len();
        stalls.iter().for_each(|stall| monitors.print(stall));
        figures.main_ms = started.elapsed().as_secs_f64() * 1e3;
        monitors.figures.set(figures);

        if std::mem::take(&mut self.loader.problems.have_changed) {
            self.base_mut().update_configuration_warnings();
        }
        stalls.iter().for_each(|stall| self.emit_later("stalled", &[monitors::describe(stall).to_variant()]));
        if is_editor() {
            self.hint_at_buried_camera(viewer);
        }
    }

    /// The editor's camera starts near y = 0, which is under the land.
    fn hint_at_buried_camera(&mut self, camera: Option<Gd<Node3D>>) {
        let Some((camera, opened)) = camera.zip(self.loader.opened.as_ref()).filter(|_| !self.is_ground_ready) else {
            return;
        };
        self.is_ground_ready = true;
        let ground = self.placement().to_global(opened.spawn.position);
        if camera.get_global_position().y < ground.y {
            godot_print!(
                "Thalweg: the ground is above you, at y = {:.0}. Fly up, or press the terrain's button \"Move the spawn point to y = 0\".",
                ground.y
            );
        }
    }

    pub(super) fn run_physics_step(&mut self, step_s: f32) {
        if is_editor() {
            return;
        }
        if self.wanted_shift().is_some() {
            self.run_deferred_gd(Self::shift_origin);
        }
        let Some(((target, space), world)) = self.target_and_space().zip(self.base().get_world_3d()) else { return };
        let tree = self.base().get_tree();
        let bodies = self.bodies.get_or_insert_with(|| Bodies::new(tree));
        bodies.update(&world, space.layers, space.placement, step_s);
        let Some(session) = &mut self.session else {
            return bodies
                .tracked
                .values_mut()
                .filter(|_| self.holds_bodies)
                .for_each(|body| body.hold(space.placement));
        };
        session.place(target, space);
        session.collide(
            bodies,
            space.placement,
            (!self.is_ground_ready).then_some(self.collision_distance),
            self.holds_bodies,
        );
        let is_new = !self.is_ground_ready && session.has_ground();
        self.is_ground_ready = (self.is_ground_ready || is_new) && !session.take_jump();
        if is_new && self.is_ground_ready {
            if self.adds_walker && self.viewer.is_empty() {
                let added = starter::add_to(&mut self.base().clone());
                self.loader.problems.check(Topic::Walker, added);
            }
            self.emit_later("ground_ready", &[]);
        }
    }

    /// A signal's handler may free the terrain, so signals are emitted only once the terrain is not in use.
    fn emit_later(&mut self, signal: &str, arguments: &[Variant]) {
        self.base_mut().call_deferred("emit_signal", &[&[signal.to_variant()], arguments].concat());
    }

    /// How far the origin should move, in the node's space.
    fn wanted_shift(&self) -> Option<Vector3> {
        let placement = self.placement();
        let viewer = self.viewer_node().filter(|_| self.session.is_some())?.get_global_position();
        let [x, _, z] = placement.to_world(viewer);
        thalweg_engine::check_position([x, z]).ok()?;
        origin::wanted_shift(placement.to_node([x, 0.0, z]), self.origin_shift_distance)
    }

    /// Moves the land and the scene together, and tells scripts at once, which may use the terrain meanwhile.
    fn shift_origin(mut this: Gd<Self>) {
        let mut terrain = this.bind_mut();
        let Some(shift) = terrain.wanted_shift() else { return };
        terrain.origin = [terrain.origin[0] + f64::from(shift.x), terrain.origin[1] + f64::from(shift.z)];
        if let Some(((target, space), session)) = terrain.target_and_space().zip(terrain.session.as_mut()) {
            session.place(target, space);
        }
        let offset = terrain.placement().node.basis * -shift;
        let viewport = terrain.base().get_viewport().filter(|_| terrain.shifts_scene);
        drop(terrain);
        let node: Gd<Node> = this.clone().upcast();
        origin::move_nodes(&viewport.map_or(node.clone(), Gd::upcast), &node, offset);
        this.signals().origin_shifted().emit(offset);
    }
}
