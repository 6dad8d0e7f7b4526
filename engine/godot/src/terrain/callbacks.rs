//! Implements the callbacks through which Godot runs the node.

use super::ThalwegTerrain;
use godot::classes::notify::Node3DNotification;
use godot::prelude::*;
use godot::register::info::PropertyInfo;
use std::time::Instant;

/// The terrain goes after other nodes in a frame, so that the camera has moved, and before them in a physics step, so
/// that bodies find their ground.
const PRIORITY: i32 = 1000;

#[godot_api]
impl INode3D for ThalwegTerrain {
    fn enter_tree(&mut self) {
        self.base_mut().set_process_priority(PRIORITY);
        self.base_mut().set_physics_process_priority(-PRIORITY);
        self.follow_properties(false);
    }

    fn exit_tree(&mut self) {
        self.end_session();
        self.monitors = None;
        self.bodies = None;
    }

    fn process(&mut self, elapsed_s: f64) {
        self.run_frame(elapsed_s as f32);
    }

    fn physics_process(&mut self, step_s: f64) {
        let started = Instant::now();
        self.run_physics_step(step_s as f32);
        self.physics_time += started.elapsed();
    }

    fn on_notification(&mut self, notification: Node3DNotification) {
        if let (Node3DNotification::UNPAUSED, Some(session)) = (notification, &mut self.session) {
            session.streamer.pause();
        }
    }

    fn get_configuration_warnings(&self) -> PackedStringArray {
        self.loader.problems.list()
    }

    fn on_get_property_list(&mut self) -> Vec<PropertyInfo> {
        self.overrides.list()
    }

    fn on_get(&self, property: StringName) -> Option<Variant> {
        self.overrides.get(&property.to_string())
    }

    fn on_set(&mut self, property: StringName, value: Variant) -> bool {
        self.overrides.set(&property.to_string(), &value)
    }
}
