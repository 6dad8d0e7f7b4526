//! Writes changes to a settings file, preserving its other values, its comments and its line endings.
//!
//! The file is always written back as UTF-8.

use crate::{Settings, SettingsSource, text};
use std::path::PathBuf;
use thalweg_error::{Error, Result};
use thalweg_files as files;
use toml_edit::DocumentMut;

const BYTE_ORDER_MARK: &str = "\u{feff}";

/// One change to a settings file. Keys are dotted paths, such as `view.distance_m`.
#[derive(Debug, Clone)]
pub enum Change {
    Set(String, toml::Value),
    /// Removes keys. Use this only for keys that the user has agreed to remove.
    Remove(Vec<String>),
}

/// Applies `changes` to the settings file. If anything in the old file is lost, a backup is made and its path is
/// returned. A file that has an error in it is left unchanged, and the error is returned.
pub fn store(source: &SettingsSource, changes: &[Change]) -> Result<Option<PathBuf>> {
    let Some(file) = &source.file else { return Ok(None) };
    let origin = file.display().to_string();
    let bytes = source.file_bytes()?;
    let readable = text::decode(file, &bytes)?;
    source.resolve_text(&origin, &readable)?;
    // Edit the text as it was written, unless it has no-break spaces where TOML allows none. In that case, edit the
    // cleaned text.
    let written = files::text::decode(&bytes).map(|decoded| decoded.text).ok();
    let text = written.filter(|written| written.parse::<DocumentMut>().is_ok()).unwrap_or(readable);
    let bom = if bytes.starts_with(BYTE_ORDER_MARK.as_bytes()) { BYTE_ORDER_MARK } else { "" };
    let line_end = if bytes.contains(&b'\r') { "\r\n" } else { "\n" };
    let encode = |text: &str| format!("{bom}{}", text.replace('\n', line_end)).into_bytes();
    let mut document: DocumentMut = text.parse().map_err(|error| Error::Input(format!("{origin}: {error}")))?;
    // In a file that has only comments, `toml_edit` has no key to attach them to, so they would end up below the first
    // table that is added.
    let mut heading = if document.is_empty() { std::mem::take(&mut document).to_string() } else { String::new() };
    if !heading.is_empty() && !heading.ends_with('\n') {
        heading.push('\n');
    }

    let mut loses_something = encode(&text) != bytes;
    for change in changes {
        match change {
            Change::Set(key, value) => {
                check(key, value)?;
                set(&mut document, key, value)?;
            }
            Change::Remove(keys) => {
                keys.iter().for_each(|key| remove(&mut document, key));
                loses_something = true;
            }
        }
    }

    files::create_folder(files::folder_of(file))?;
    let replacement = files::AtomicFile::create(file)?;
    let copy = loses_something.then(|| files::keep_copy(file)).transpose()?;
    replacement.fill(|out| std::io::Write::write_all(out, &encode(&format!("{heading}{document}"))))?;
    Ok(copy)
}

/// Validates a change before it is written, because a file with an invalid key or value would no longer load.
fn check(key: &str, value: &toml::Value) -> Result<()> {
    match key {
        "profile" => SettingsSource::default().resolve_text("profile", &format!("profile = {value}")).map(drop),
        _ => Settings::default().set(key, &value.to_string()),
    }
}

fn set(document: &mut DocumentMut, key: &str, value: &toml::Value) -> Result<()> {
    let item = match key.split_once('.') {
        Some((section, key)) => &mut document.entry(section).or_insert_with(toml_edit::table)[key],
        None => &mut document[key],
    };
    let mut fresh: toml_edit::Value =
        value.to_string().parse().map_err(|error| Error::Input(format!("{key}: {error}")))?;
    if let Some(old) = item.as_value() {
        *fresh.decor_mut() = old.decor().clone();
    }
    *item = toml_edit::Item::Value(fresh);
    Ok(())
}

/// Removes a key. Any comments above or beside it are moved to the end of the file.
fn remove(document: &mut DocumentMut, key: &str) {
    let mut comments = document.trailing().as_str().unwrap_or_default().to_owned();
    let Some((section, key)) = key.split_once('.') else { return };
    let Some(table) = document.get_mut(section).and_then(|item| item.as_table_like_mut()) else { return };
    let above = table.key(key).and_then(|key| key.leaf_decor().prefix().cloned());
    let beside = table.remove(key).and_then(|item| item.as_value()?.decor().suffix().cloned());
    for comment in [above, beside].iter().flatten().filter_map(|raw| raw.as_str()).filter(|raw| raw.contains('#')) {
        if !comments.is_empty() && !comments.ends_with('\n') {
            comments.push('\n');
        }
        comments += &format!("{}\n", comment.trim());
    }
    document.set_trailing(comments);
}
