//! Every released key takes what it took. Each recorded line sets one key, to an end of its range or to one of its
//! words.

use crate::release::{FIRST, SECOND, THIRD};
use crate::stored::assert_contains;
use thalweg_engine::{Recipe, Settings};

#[test]
fn every_released_setting_takes_what_it_took() {
    let lines = [FIRST, SECOND, THIRD].map(|release| release.text("settings-keys.txt")).concat();
    for line in lines.lines() {
        let (key, value) = line.split_once(" = ").unwrap();
        let mut settings = Settings::default();
        settings.set(key, value).unwrap();
        assert_contains(&settings.to_toml(), line);
    }
    assert_eq!(lines.lines().count(), 185 + 62 + 5);
}

#[test]
fn every_released_recipe_key_takes_what_it_took() {
    let lines = [FIRST, SECOND, THIRD].map(|release| release.text("recipe-keys.txt")).concat();
    for line in lines.lines() {
        let recipe = Recipe::from_toml(line, &format!("base = 'none'\n{line}")).unwrap();
        assert_contains(&recipe.to_toml(), line);
    }
    assert_eq!(lines.lines().count(), 309 + 58 + 41);
}
