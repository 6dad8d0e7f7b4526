//! Thalweg's add-on for Godot 4: the node `ThalwegTerrain`, and an editor plug-in that exports its files.
//!
//! The shaders and scenes that the node loads are in `addon`, and `docs/godot.md` is the manual.

mod convert;
mod drawing;
mod export_plugin;
mod features;
mod live_recipe;
mod loader;
mod monitors;
mod opening;
mod origin;
mod overrides;
mod physics;
mod placement;
mod project_files;
mod session;
mod starter;
mod terrain;
mod tuning;

use godot::init::InitStage;
use godot::prelude::*;

struct Extension;

// SAFETY: Godot calls this entry point as `thalweg.gdextension` tells it to. Only the main thread uses Godot's API.
#[gdextension]
unsafe impl ExtensionLibrary for Extension {
    fn on_stage_init(_: InitStage) {
        thalweg_engine::stay_loaded();
    }

    fn on_stage_deinit(stage: InitStage) {
        if stage == InitStage::Scene {
            thalweg_engine::let_threads_end();
        }
    }
}
