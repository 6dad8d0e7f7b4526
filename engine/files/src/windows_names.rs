//! The names that Windows reserves, after Microsoft's "Naming Files, Paths, and Namespaces".
//!
//! Left to the system, some fail only when the finished file is renamed, and others never do: `aux.png` is a device,
//! and `a:b.png` a hidden stream of the file `a`.

use std::path::{Component, Path};
use thalweg_error::{Error, Result};

const RESERVED_LETTERS: [char; 7] = ['<', '>', ':', '"', '|', '?', '*'];
const DEVICES: [&str; 4] = ["CON", "PRN", "AUX", "NUL"];
const PORTS: [&str; 2] = ["COM", "LPT"];
const PORT_NUMBERS: &str = "123456789¹²³";

/// Why Windows cannot give a file or folder this name.
fn objection(name: &str) -> Option<String> {
    if let Some(letter) = name.chars().find(|letter| RESERVED_LETTERS.contains(letter) || *letter < ' ') {
        return Some(format!("Windows allows no {letter:?} in a name"));
    }
    if name.ends_with(['.', ' ']) {
        return Some("Windows allows no name that ends in a dot or a space".into());
    }
    let stem = name.split('.').next().unwrap_or_default().trim_end().to_ascii_uppercase();
    let is_port = |port: &&str| PORT_NUMBERS.chars().any(|number| stem == format!("{port}{number}"));
    let is_device = DEVICES.contains(&stem.as_str()) || PORTS.iter().any(is_port);
    is_device.then(|| format!("Windows keeps the name {stem} for a device, whatever its ending"))
}

/// On Windows, refuses a path with such a name in it.
pub(super) fn check(path: &Path) -> Result<()> {
    if !cfg!(windows) {
        return Ok(());
    }
    let names = path.components().filter(|part| matches!(part, Component::Normal(_)));
    match names.filter_map(|name| objection(&name.as_os_str().to_string_lossy())).next() {
        Some(objection) => Err(Error::Input(format!("{}: {objection}; choose another name", path.display()))),
        None => Ok(()),
    }
}

/// Whether `path` is one of the devices that people mean to write to on Windows: `NUL`, or a named pipe.
pub(super) fn is_sink(path: &Path) -> bool {
    let text = path.to_string_lossy().to_ascii_lowercase();
    cfg!(windows) && (text == "nul" || text == r"\\.\nul" || text.starts_with(r"\\.\pipe\"))
}

#[cfg(test)]
mod tests {
    use super::objection;

    #[test]
    fn reserved_names_are_refused_and_their_lookalikes_are_not() {
        for name in ["con", "AUX.png", "nul.tar.gz", "Com1.tif", "lpt².r16", "prn .x", "a:b.png", "why?", "end.", "\t"]
        {
            assert!(objection(name).is_some(), "{name}");
        }
        for name in ["console.png", "con_x0_y0.r16", "com10", "com", ".hidden", "land.con", "Мир 🌍.png"] {
            assert_eq!(objection(name), None, "{name}");
        }
    }
}
