//! Gives a scene that has no camera someone to walk about with, and daylight if it has none.

use crate::convert::load_from_addon;
use godot::classes::DisplayServer;
use godot::prelude::*;
use thalweg_engine::Result;

pub fn add_to(terrain: &mut Gd<Node3D>) -> Result<()> {
    let has_camera = terrain.get_viewport().is_some_and(|viewport| viewport.get_camera_3d().is_some());
    if has_camera || DisplayServer::singleton().get_name() == "headless" {
        return Ok(());
    }
    let has_environment = terrain.get_world_3d().is_some_and(|world| world.get_environment().is_some());
    for name in ["walker.tscn"].into_iter().chain((!has_environment).then_some("daylight.tscn")) {
        let scene = load_from_addon::<PackedScene>(name)?.instantiate();
        terrain.call_deferred("add_child", &[scene.to_variant()]);
    }
    Ok(())
}
