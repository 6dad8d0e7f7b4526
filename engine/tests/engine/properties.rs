//! Seeded property tests: no accepted recipe breaks the generator or changes on its way through a file, and
//! no damaged file the readers.

use crate::seeded;
use proptest::prelude::*;
use thalweg_config::PROFILES;
use thalweg_config::schema::KeyInfo;
use thalweg_engine::{Area, ChunkKey, Error, Recipe, Settings, World};
use thalweg_kernels::rng::Rng;
use thalweg_recipes::{RECIPES, spec_of};
use thalweg_stages::mesh::{self, MeshOptions};
use thalweg_world::for_chunks;
use toml::Value;

/// Sets the key, wherever it stands, to an end of its range or somewhere between.
fn vary(value: &mut Value, path: &[&str], known: &KeyInfo, rng: &mut Rng) {
    let [low, high] = known.range.unwrap_or_default();
    let number = [low, high, low + (high - low) * f64::from(rng.roll(0.0, 1.0)).powi(3)][rng.below(3)];
    match (value, path) {
        (Value::Array(items), _) => items.iter_mut().for_each(|item| vary(item, path, known, rng)),
        (Value::Table(table), [key, rest @ ..]) => {
            table.get_mut(*key).into_iter().for_each(|inner| vary(inner, rest, known, rng))
        }
        (Value::Float(old), []) => *old = number,
        (Value::Integer(old), []) => *old = number as i64,
        (Value::String(old), []) if !known.choices.is_empty() => {
            *old = known.choices[rng.below(known.choices.len())].into()
        }
        _ => {}
    }
}

/// A built-in recipe with many keys changed.
fn varied_recipe(rng: &mut Rng) -> Recipe {
    let keys = Recipe::keys();
    let mut recipe = Recipe::load(RECIPES[rng.below(RECIPES.len())].0).unwrap();
    for _ in 0..40 {
        let known = &keys[rng.below(keys.len())];
        let mut table = Value::Table(recipe.to_toml().parse().unwrap());
        vary(&mut table, &known.key.split('.').collect::<Vec<_>>(), known, rng);
        recipe = Recipe::from_toml("varied", &table.as_table().unwrap().to_string()).unwrap_or(recipe);
    }
    recipe
}

/// Entries of `biomes`: with no name, a repeated one, or one that is hard to write; and with awkward numbers.
fn biome_entries() -> impl Strategy<Value = Vec<toml::Table>> {
    let usual =
        ["land", "forest", "", "a b", "a\u{a0}b", "'\u{a0}\"\\", "a\r\nb", "a\nb", "\u{feff}#\0"].map(String::from);
    let name = prop::option::of(prop_oneof![3 => prop::sample::select(usual.to_vec()), 1 => any::<String>()]);
    let weight = prop_oneof![4 => 0.0..50.0, 1 => Just(0.0), 1 => Just(1e-50), 1 => Just(f64::from(7.038531e-26f32))];
    let entry = (name, weight, -40.0..40.0f64).prop_map(|(name, weight, amplitude_m)| {
        let mut entry = toml::toml! { weight = weight relief = [{ amplitude_m = amplitude_m }] };
        entry.extend(name.map(|name| ("name".into(), name.into())));
        entry
    });
    prop::collection::vec(entry, 1..6)
}

/// The recipe with these entries laid over its biomes, if it takes them, and as a file and a save give it back.
fn with_biomes_and_read_back(mut recipe: Recipe, entries: Vec<toml::Table>) -> [Recipe; 3] {
    let _ = recipe.set("biomes", &Value::from(entries).to_string());
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, recipe.to_toml()).unwrap();
    let from_file = Recipe::load(file.path().to_str().unwrap()).unwrap();
    let from_save = Recipe::from_saved("save", &recipe.to_toml()).unwrap();
    [recipe, from_file, from_save]
}

proptest! {
    #![proptest_config(seeded(crate::few_or_all(20, 150)))]

    #[test]
    fn any_accepted_recipe_reads_back_the_same_and_gives_the_same_land(seed: u64, entries in biome_entries()) {
        let [recipe, from_file, from_save] = with_biomes_and_read_back(varied_recipe(&mut Rng(seed)), entries);
        prop_assert_eq!(spec_of(&from_file), spec_of(&recipe));
        prop_assert_eq!(spec_of(&from_save), spec_of(&recipe));
        // The land follows from the keys alone, which a tenth of the cases is enough to confirm.
        if seed.is_multiple_of(10) {
            let heights = |recipe: &Recipe| World::open(recipe, seed).heights(&Area::new([0.0; 2], 32.0, 64, 64)).unwrap();
            prop_assert_eq!(heights(&from_file), heights(&recipe));
        }
    }
}

proptest! {
    #![proptest_config(seeded(std::env::var("THALWEG_RECIPES").map_or(crate::few_or_all(4, 24), |count| count.parse().unwrap())))]

    #[test]
    fn any_accepted_recipe_gives_finite_heights_and_meshes(seed: u64) {
        let mut rng = Rng(seed);
        let recipe = varied_recipe(&mut rng);
let world = World::open(&recipe, seed);
let mut settings = Settings::default();
        settings.set("view.style", ["smooth", "flat", "blocky"][rng.below(3)]).unwrap();
        let meshing = MeshOptions::new(&settings, spec_of(&recipe).style, 1080);
        let finite = move |chunk: &thalweg_stages::surface::finished::Stitched| {
            let mesh = mesh::run(mesh::Inputs { chunk, meshing: &meshing });
            chunk.surface().patch.heights.iter().chain(mesh.vertices().iter().map(|vertex| &vertex.parent_height)).all(|height| height.is_finite())
        };
        let mut all_finite = true;
        let outcome = for_chunks(&world, [1, 5, 8].map(|level| ChunkKey::new(level, 0, 0)), finite, |_, finite| all_finite &= finite);
        prop_assert!(outcome.is_ok() && all_finite, "{outcome:?}\n{}", recipe.to_toml());
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn damaged_settings_and_recipes_are_read_or_refused(which in 0..13usize, edits: Vec<(prop::sample::Index, u8)>, kept: prop::sample::Index) {
        let mut bytes = PROFILES.iter().chain(&RECIPES).nth(which).unwrap().1.as_bytes().to_vec();
        for (place, byte) in edits.iter().take(3) {
            *place.get_mut(&mut bytes) = *byte;
        }
        bytes.truncate(kept.index(2 * bytes.len()));
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, bytes).unwrap();
        let name = file.path().to_str().unwrap();
        for error in [Settings::load(name).err(), Recipe::load(name).err()].into_iter().flatten() {
            prop_assert!(matches!(&error, Error::Input(message) if message.contains(name)), "{error:?}");
        }
    }
}
