//! Finds and reads gamepads on Linux, through the kernel's event devices (evdev).

use super::event::GamepadEvent;
use super::layout::{Capabilities, Layout};
use super::sdl_mapping;
use evdev::Device;
use std::collections::HashSet;
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::time::Duration;

const FOLDER: &str = "/dev/input";
const SCAN_INTERVAL: Duration = Duration::from_secs(1);
/// The environment variable in which Steam and users put gamepad mappings for SDL games.
const MAPPINGS_VARIABLE: &str = "SDL_GAMECONTROLLERCONFIG";

/// Scans for gamepads and never returns. Each gamepad is read on its own thread, until it is disconnected or `emit`
/// returns `false`. `mappings` is a file of SDL mappings, which need not exist.
pub fn watch(mappings: &Path, emit: impl Fn(GamepadEvent) -> bool + Clone + Send + 'static) {
    let from_file = std::fs::read(mappings).unwrap_or_default();
    let mappings =
        format!("{}\n{}", String::from_utf8_lossy(&from_file), std::env::var(MAPPINGS_VARIABLE).unwrap_or_default());
    // Devices are identified by path and inode, since a gamepad that is plugged in again gets a new device node.
    let mut seen = HashSet::new();
    loop {
        let entries = std::fs::read_dir(FOLDER).into_iter().flatten().flatten();
        let devices = entries.filter(|entry| entry.file_name().to_string_lossy().starts_with("event"));
        let nodes: Vec<_> = devices.filter_map(|entry| Some((entry.path(), entry.metadata().ok()?.ino()))).collect();
        seen.retain(|node| nodes.contains(node));
        for node in nodes {
            // A device that cannot be opened is retried at the next scan, since the permission to read it is granted a
            // moment after it appears.
            if !seen.contains(&node) && open_device(&node.0, &mappings, emit.clone()).is_ok() {
                seen.insert(node);
            }
        }
        std::thread::sleep(SCAN_INTERVAL);
    }
}

/// Opens an event device and, if it is a gamepad, starts a thread that reads it.
fn open_device(
    path: &Path,
    mappings: &str,
    emit: impl Fn(GamepadEvent) -> bool + Send + 'static,
) -> std::io::Result<()> {
    let mut device = Device::open(path)?;
    let id = device.input_id();
    let caps = Capabilities {
        vendor: id.vendor(),
        product: id.product(),
        version: id.version(),
        keys: device.supported_keys().into_iter().flat_map(|keys| keys.iter()).collect(),
        ranges: device.get_absinfo()?.map(|(axis, info)| (axis, [info.minimum(), info.maximum()])).collect(),
    };
    let Some(layout) = sdl_mapping::layout_of(&caps, mappings).or_else(|| Layout::guess(&caps)) else {
        return Ok(());
    };
    let read = move || {
        let mut is_delivered = emit(GamepadEvent::Connected(device.name().unwrap_or("a gamepad").into()));
        while is_delivered && let Ok(events) = device.fetch_events() {
            is_delivered = events.flat_map(|event| layout.translate(event)).all(&emit);
        }
        emit(GamepadEvent::Disconnected);
    };
    std::thread::Builder::new().name("gamepad".into()).spawn(read).map(drop)
}
