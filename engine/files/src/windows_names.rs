//! Rejects the file names that Windows reserves, following Microsoft's "Naming Files, Paths, and Namespaces".
//!
//! Without this check, some of these names would fail only when the finished file is renamed, and others would never
//! fail at all: `aux.png` is a device, and `a:b.png` is a hidden stream of the file `a`.

use std::path::{Component, Path};
use thalweg_error::{Error, Result};

const RESERVED_CHARACTERS: [char; 7] = ['<', '>', ':', '"', '|', '?', '*'];
const DEVICES: [&str; 4] = ["CON", "PRN", "AUX", "NUL"];
const PORTS: [&str; 2] = ["COM", "LPT"];
const PORT_NUMBERS: &str = "123456789¹²³";

/// The reason why Windows cannot give a file or folder this name, or `None` if the name is valid.
fn name_error(name: &str) -> Option<String> {
    if let Some(character) = name.chars().find(|character| RESERVED_CHARACTERS.contains(character) || *character < ' ')
    {
        return Some(format!("Windows allows no {character:?} in a name"));
    }
    if name.ends_with(['.', ' ']) {
        return Some("Windows allows no name that ends in a dot or a space".into());
    }
    let stem = name.split('.').next().unwrap_or_default().trim_end().to_ascii_uppercase();
    let is_port = |port: &&str| PORT_NUMBERS.chars().any(|number| stem == format!("{port}{number}"));
    let is_device = DEVICES.contains(&stem.as_str()) || PORTS.iter().any(is_port);
    is_device.then(|| format!("Windows keeps the name {stem} for a device, whatever its ending"))
}

/// On Windows, rejects a path in which any component has a reserved name. On other platforms it accepts every path.
pub(super) fn check(path: &Path) -> Result<()> {
    if !cfg!(windows) {
        return Ok(());
    }
    let names = path.components().filter(|part| matches!(part, Component::Normal(_)));
    match names.filter_map(|name| name_error(&name.as_os_str().to_string_lossy())).next() {
        Some(name_error) => Err(Error::Input(format!("{}: {name_error}; choose another name", path.display()))),
        None => Ok(()),
    }
}

/// Whether `path` is one of the Windows devices that users write to deliberately: `NUL` or a named pipe.
pub(super) fn is_sink(path: &Path) -> bool {
    let text = path.to_string_lossy().to_ascii_lowercase();
    cfg!(windows) && (text == "nul" || text == r"\\.\nul" || text.starts_with(r"\\.\pipe\"))
}

#[cfg(test)]
mod tests {
    use super::name_error;

    #[test]
    fn reserved_names_are_refused_and_their_lookalikes_are_not() {
        for name in ["con", "AUX.png", "nul.tar.gz", "Com1.tif", "lpt².r16", "prn .x", "a:b.png", "why?", "end.", "\t"]
        {
            assert!(name_error(name).is_some(), "{name}");
        }
        for name in ["console.png", "con_x0_y0.r16", "com10", "com", ".hidden", "land.con", "Мир 🌍.png"] {
            assert_eq!(name_error(name), None, "{name}");
        }
    }
}
