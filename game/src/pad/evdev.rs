//! Gamepads as Linux's event devices.

use super::change::Change;
use super::layout::{Controls, Layout};
use super::sdl_mapping;
use evdev::Device;
use std::collections::HashSet;
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::time::Duration;

const FOLDER: &str = "/dev/input";
const LOOK_EVERY: Duration = Duration::from_secs(1);
/// Where Steam, and people, put mappings for SDL's games.
const MAPPINGS_VARIABLE: &str = "SDL_GAMECONTROLLERCONFIG";

/// For ever. A pad is read until `tell` returns `false`. `mappings` is a file of SDL's mappings, which need not exist.
pub fn watch(mappings: &Path, tell: impl Fn(Change) -> bool + Clone + Send + 'static) {
    let from_file = std::fs::read(mappings).unwrap_or_default();
    let mappings =
        format!("{}\n{}", String::from_utf8_lossy(&from_file), std::env::var(MAPPINGS_VARIABLE).unwrap_or_default());
    // By their nodes, which a pad that is plugged in again gets anew.
    let mut seen = HashSet::new();
    loop {
        let entries = std::fs::read_dir(FOLDER).into_iter().flatten().flatten();
        let devices = entries.filter(|entry| entry.file_name().to_string_lossy().starts_with("event"));
        let nodes: Vec<_> = devices.filter_map(|entry| Some((entry.path(), entry.metadata().ok()?.ino()))).collect();
        seen.retain(|node| nodes.contains(node));
        for node in nodes {
            // One that cannot be opened is tried again, as the right to read it comes a moment after it does.
            if !seen.contains(&node) && adopt(&node.0, &mappings, tell.clone()).is_ok() {
                seen.insert(node);
            }
        }
        std::thread::sleep(LOOK_EVERY);
    }
}

fn adopt(path: &Path, mappings: &str, tell: impl Fn(Change) -> bool + Send + 'static) -> std::io::Result<()> {
    let mut device = Device::open(path)?;
    let id = device.input_id();
    let controls = Controls {
        vendor: id.vendor(),
        product: id.product(),
        version: id.version(),
        keys: device.supported_keys().into_iter().flat_map(|keys| keys.iter()).collect(),
        ranges: device.get_absinfo()?.map(|(axis, info)| (axis, [info.minimum(), info.maximum()])).collect(),
    };
    let Some(layout) = sdl_mapping::layout_of(&controls, mappings).or_else(|| Layout::guess(&controls)) else {
        return Ok(());
    };
    let read = move || {
        let mut is_heard = tell(Change::Plugged(device.name().unwrap_or("a gamepad").into()));
        while is_heard && let Ok(events) = device.fetch_events() {
            is_heard = events.flat_map(|event| layout.changes(event)).all(&tell);
        }
        tell(Change::Unplugged);
    };
    std::thread::Builder::new().name("gamepad".into()).spawn(read).map(drop)
}
