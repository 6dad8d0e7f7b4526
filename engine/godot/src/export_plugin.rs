//! Adds the recipes, height maps and strokes that scenes name to an exported game. Godot leaves out files that are not
//! resources, and the originals of images.

use crate::project_files::{in_project, needed_by};
use godot::classes::{EditorExportPlugin, EditorPlugin, FileAccess, IEditorExportPlugin, IEditorPlugin, SceneState};
use godot::prelude::*;
use std::collections::HashSet;

#[derive(GodotClass)]
#[class(tool, init, internal, base = EditorPlugin)]
struct ThalwegEditorPlugin {
    exporter: Option<Gd<ThalwegExportPlugin>>,
    base: Base<EditorPlugin>,
}

#[godot_api]
impl IEditorPlugin for ThalwegEditorPlugin {
    fn enter_tree(&mut self) {
        let exporter = ThalwegExportPlugin::new_gd();
        self.base_mut().add_export_plugin(&exporter);
        self.exporter = Some(exporter);
    }

    fn exit_tree(&mut self) {
        if let Some(exporter) = self.exporter.take() {
            self.base_mut().remove_export_plugin(&exporter);
        }
    }
}

#[derive(GodotClass)]
#[class(tool, init, internal, base = EditorExportPlugin)]
struct ThalwegExportPlugin {
    added: HashSet<GString>,
    base: Base<EditorExportPlugin>,
}

/// The values that a scene gives to `recipe` and `edits`. A node without a type is an instance of another scene, which
/// may be a terrain too.
fn named_files(state: &Gd<SceneState>) -> Vec<String> {
    let nodes = (0..state.get_node_count())
        .filter(|node| ["ThalwegTerrain", ""].contains(&&*state.get_node_type(*node).to_string()));
    let properties =
        nodes.flat_map(|node| (0..state.get_node_property_count(node)).map(move |property| (node, property)));
    let names_file = |&(node, property): &(i32, i32)| {
        ["recipe", "edits"].contains(&&*state.get_node_property_name(node, property).to_string())
    };
    properties
        .filter(names_file)
        .filter_map(|(node, property)| state.get_node_property_value(node, property).try_to().ok())
        .collect()
}

#[godot_api]
impl IEditorExportPlugin for ThalwegExportPlugin {
    fn get_name(&self) -> GString {
        "Thalweg".into()
    }

    fn export_begin(&mut self, _features: PackedStringArray, _is_debug: bool, _path: GString, _flags: u32) {
        self.added.clear();
    }

    fn export_file(&mut self, path: GString, class: GString, _features: PackedStringArray) {
        let scene = (class == "PackedScene").then(|| try_load::<PackedScene>(&path).ok()).flatten();
        let names = scene.and_then(|scene| scene.get_state()).map(|state| named_files(&state)).unwrap_or_default();
        for file in names.iter().filter_map(|name| in_project(name)).flat_map(|path| needed_by(&path)) {
            if self.added.insert(file.clone()) {
                self.base_mut().add_file(&file, &FileAccess::get_file_as_bytes(&file), false);
            }
        }
    }

    // Godot requires the last three, but calls them only for a plug-in that asks to customise what it exports.
    fn customize_resource(&mut self, _resource: Gd<Resource>, _path: GString) -> Option<Gd<Resource>> {
        None
    }

    fn customize_scene(&mut self, _scene: Gd<Node>, _path: GString) -> Option<Gd<Node>> {
        None
    }

    fn get_customization_configuration_hash(&self) -> u64 {
        0
    }
}
