//! Builds the command that starts the game at a place that was found.

use thalweg_cli::Options;
use thalweg_engine::Found;

pub fn to_visit(options: &Options, found: &Found) -> String {
    let mut words = vec!["thalweg".to_string()];
    let mut add = |flag: &str, value: &str| words.extend([flag.into(), quoted(value)]);
    if let Some(save) = &options.save {
        add("--save", save);
        options.data_dir.iter().for_each(|folder| add("--data-dir", &folder.to_string_lossy()));
    } else {
        add("--world", options.world.as_deref().unwrap_or("earth"));
        add("--seed", &found.seed.to_string());
        let recipe_keys = options.set.iter().filter(|(key, _)| key.starts_with("world."));
        recipe_keys.for_each(|(key, value)| add("--set", &format!("{key}={value}")));
    }
    let [x, _, z] = found.place.position;
    add("--at", &format!("{x:.0},{z:.0}"));
    words.join(" ")
}

/// Quotes a word for the system's shell, if it needs that. On Windows the shell is PowerShell.
fn quoted(word: &str) -> String {
    if !word.is_empty() && word.chars().all(|character| character.is_alphanumeric() || "-_.,/=:".contains(character)) {
        return word.into();
    }
    format!("'{}'", word.replace('\'', if cfg!(windows) { "''" } else { r"'\''" }))
}
