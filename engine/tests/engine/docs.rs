//! Keeps the reference tables in step with the code. `UPDATE_DOCS=1` rewrites them.

use thalweg_engine::{KeyInfo, Recipe, Settings};

const MARK: &str = "<!-- The table below is made from the code: UPDATE_DOCS=1 tools/test.sh docs -->\n";

fn check(page: &str, keys: &[KeyInfo]) {
    let mut table = String::from("\n| Key | Default | Accepts | Meaning and unit |\n|---|---|---|---|\n");
    // Layers have the same keys wherever they stand, and are listed once.
    for known in keys.iter().filter(|known| !known.key.contains("relief.")) {
        let accepts = if known.accepts.starts_with("one of A, B") { "a key" } else { &known.accepts };
        table += &match known.default.parse().unwrap() {
            toml::Value::Table(_) => format!("| **[{}]** | | | {} |\n", known.key, known.about),
            _ if accepts.ends_with("a table") => format!("| **[[{}]]** | | | {} |\n", known.key, known.about),
            default => format!("| `{}` | `{default}` | {accepts} | {} |\n", known.key, known.about),
        };
    }
    let path = format!("{}/../docs/{page}", env!("CARGO_MANIFEST_DIR"));
    let text = std::fs::read_to_string(&path).unwrap();
    let (before, listed) = text.split_once(MARK).unwrap();
    if std::env::var_os("UPDATE_DOCS").is_some() {
        return std::fs::write(&path, format!("{before}{MARK}{table}")).unwrap();
    }
    assert!(listed == table, "{page} is out of date; run UPDATE_DOCS=1 tools/test.sh docs");
}

#[test]
fn every_setting_and_recipe_key_is_listed() {
    check("settings.md", &Settings::keys());
    check("worlds.md", &Recipe::keys());
}
