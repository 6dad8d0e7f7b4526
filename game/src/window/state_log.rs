//! Lets tests and scripts that drive the real window see what it shows. If `THALWEG_UI_LOG` names a file, each frame
//! in which the interface has changed appends one line of JSON to it, with the screen's name and every control.

use egui::accesskit::{Node, NodeId, Role, TreeUpdate};
use serde_json::{Value, json};
use std::fs::File;
use std::io::Write;
use thalweg_engine::{Error, Result};
use winit::event::{ElementState, KeyEvent, WindowEvent};

const VARIABLE: &str = "THALWEG_UI_LOG";

pub struct StateLog {
    file: File,
    last_state: Value,
    /// How many times a key has been pressed or has repeated, and how many times a mouse button has been released.
    inputs: u64,
}

impl StateLog {
    /// Returns `None` unless the environment asks for the log.
    pub fn open(egui: &egui::Context) -> Result<Option<Self>> {
        let Some(path) = std::env::var_os(VARIABLE) else { return Ok(None) };
        let file = File::options().create(true).append(true).open(&path).map_err(|cause| {
            Error::Input(format!("{VARIABLE}: cannot write {}: {cause}; name another file", path.display()))
        })?;
        egui.enable_accesskit();
        Ok(Some(Self { file, last_state: Value::Null, inputs: 0 }))
    }

    pub fn count_input(&mut self, event: &WindowEvent) {
        use ElementState::{Pressed, Released};
        self.inputs += u64::from(matches!(
            event,
            WindowEvent::KeyboardInput { event: KeyEvent { state: Pressed, .. }, is_synthetic: false, .. }
                | WindowEvent::MouseInput { state: Released, .. }
        ));
    }

    /// Logs a frame that has been shown. `is_settled` is false while the interface needs more frames to react to input.
    pub fn record(&mut self, screen: &str, is_settled: bool, tree: &TreeUpdate, pixels_per_point: f32) {
        let controls: Vec<Value> =
            tree.nodes.iter().filter_map(|(id, node)| describe(tree, *id, node, pixels_per_point.into())).collect();
        let state = json!({"screen": screen, "settled": is_settled, "inputs": self.inputs, "controls": controls});
        if state != self.last_state {
            if let Err(cause) = self.file.write_all(format!("{state}\n").as_bytes()) {
                log::warn!("{VARIABLE}: {cause}");
            }
            self.last_state = state;
        }
    }
}

fn text_of(node: &Node) -> Option<&str> {
    node.label().or(node.value())
}

/// Describes a control or a label. A control's name is the text of its label, or else its own text.
fn describe(tree: &TreeUpdate, id: NodeId, node: &Node, pixels_per_point: f64) -> Option<Value> {
    let label = tree.nodes.iter().find(|(other, _)| node.labelled_by().contains(other));
    let name =
        label.and_then(|(_, label)| text_of(label)).or(text_of(node)).filter(|_| node.role() != Role::TextRun)?;
    let bounds = node.bounds()?;
    Some(json!({
        "name": name,
        "text": text_of(node),
        "is_label": node.role() == Role::Label,
        "focused": id == tree.focus,
        "pixels": ([bounds.x0, bounds.y0, bounds.x1, bounds.y1].map(|points| (points * pixels_per_point).round())),
    }))
}
