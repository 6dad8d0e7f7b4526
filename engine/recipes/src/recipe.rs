//! Defines `Recipe`, which loads a recipe's keys on top of its base recipe and reads its height map.

use crate::map_keys;
use std::path::Path;
use thalweg_config::recipe::{Biome, LandformKind, Spec};
use thalweg_config::recipe_check::check;
use thalweg_config::schema::{Field, KeyError, KeyInfo, choose, keys_of, nearest};
use thalweg_config::text::{self, Document};
use thalweg_error::{Error, Result};
use thalweg_rasters::{HeightMap, MapFormat};

macro_rules! built_in {
    ($($name:literal),+) => { [$(($name, include_str!(concat!("../built_in/", $name, ".toml")))),+] };
}

/// The built-in recipes by name.
pub const RECIPES: [(&str, &str); 10] =
    built_in!("earth", "archipelago", "oasis", "jagged", "plains", "frozen", "alien", "endless", "blocks", "terra");

/// The base recipe of any recipe that names a height map.
const MAP_BASE_RECIPE: &str = include_str!("../built_in/map.toml");

/// A validated description of a world. Together with a seed, it determines every height. `docs/worlds.md` lists every
/// key.
#[derive(Debug, Clone, PartialEq)]
pub struct Recipe {
    origin: String,
    spec: Spec,
    /// The height map, with the spacing and range from the `[map]` keys applied.
    map: Option<HeightMap>,
}

/// The values of a recipe's keys. This is a free function because every method of [`Recipe`] is public API.
pub fn spec_of(recipe: &Recipe) -> &Spec {
    &recipe.spec
}

impl Recipe {
    /// Loads a built-in recipe such as `earth`, a TOML recipe file, or a height map.
    pub fn load(name_or_file: &str) -> Result<Self> {
        Self::load_with(name_or_file, [], |_| {})
    }

    /// Like [`Recipe::load`] followed by [`Recipe::set`] for each key and value, except that any height map is read
    /// only once, at the end. The keys can therefore supply options that are needed to read the map. `progress` is
    /// called with the fraction of the map that has been read.
    pub fn load_with<'a>(
        name_or_file: &str,
        keys: impl IntoIterator<Item = (&'a str, &'a str)>,
        progress: impl FnMut(f32),
    ) -> Result<Self> {
        let mut recipe = Self::load_keys(name_or_file)?;
        for (key, value) in keys {
            recipe.spec = recipe.spec_with(key, value)?;
        }
        recipe.read_map(progress)?.require_map()
    }

    /// Parses a recipe from TOML. `origin` is the recipe's name in error messages. If `origin` is the path of a file, a
    /// relative map path is resolved against that file's folder.
    pub fn from_toml(origin: &str, text: &str) -> Result<Self> {
        Self::from_document(origin, Document::parse(origin, text)?)?.read_map(|_| {})?.require_map()
    }

    /// Parses text that [`Recipe::to_toml`] wrote in this release or an earlier one, such as the recipe in a save. If
    /// the recipe's height map did not come from a file, supply it again with [`Recipe::set_map`].
    ///
    /// Release 8887ea2 wrote the default name into every biome that had none, so here a repeated name stands for a
    /// separate biome.
    pub fn from_saved(origin: &str, text: &str) -> Result<Self> {
        let mut document = Document::parse(origin, text)?;
        document.table.get_mut("biomes").into_iter().for_each(omit_repeated_names);
        Self::from_document(origin, document)?.read_map(|_| {})
    }

    /// Creates the recipe for a height map in memory. It is the recipe that [`Recipe::load`] gives for a height map
    /// file.
    pub fn for_map(map: &HeightMap) -> Result<Self> {
        let mut recipe = Self { origin: "the map's recipe".into(), spec: map_base_spec()?, map: None };
        recipe.set_map(map)?;
        Ok(recipe)
    }

    /// Builds the recipe without reading its height map.
    fn load_keys(name_or_file: &str) -> Result<Self> {
        let parse = |text: &str| Self::from_document(name_or_file, Document::parse(name_or_file, text)?);
        if let Some((_, text)) = RECIPES.iter().find(|(name, _)| *name == name_or_file) {
            return parse(text);
        }
        if MapFormat::is_meant_by(Path::new(name_or_file)) {
            let mut spec = map_base_spec()?;
            spec.map.file = map_keys::absolute(Path::new(""), name_or_file);
            return Ok(Self { origin: name_or_file.into(), spec, map: None });
        }
        if text::means_file(name_or_file) {
            return parse(&text::read(Path::new(name_or_file))?);
        }
        let names = RECIPES.map(|(name, _)| name);
        let nearest = nearest(name_or_file, names);
        let all = names.join(", ");
        Err(Error::Input(format!(
            "unknown recipe `{name_or_file}` (the nearest is `{nearest}`); use one of {all}, a TOML file or a height map"
        )))
    }

    /// Builds the recipe without reading its height map.
    fn from_document(origin: &str, mut document: Document) -> Result<Self> {
        let file = document.table.get("map").and_then(|map| map.get("file")?.as_str());
        let names_map = file.is_some_and(|file| !file.is_empty());
        let is_map = document.table.get("landform").map_or(names_map, |word| choose(word, &["map"]).is_ok());
        let bases: Vec<&str> = RECIPES.iter().map(|(name, _)| *name).chain(["none"]).collect();
        let base = document.table.remove("base").map(|word| choose(&word, &bases)).transpose();
        let base = base.map_err(|error| document.locate_error(&error.under("base")))?.map(|index| bases[index]);
        let mut spec = match base {
            Some("none") => Spec::default(),
            None if is_map => map_base_spec()?,
            base => Self::load_keys(base.unwrap_or(bases[0]))?.spec,
        };
        if is_map {
            map_keys::use_map_landform(&mut spec);
        }
        // An explicit `water_level_m` turns `map.lift` off. A fully resolved recipe, such as a save's, is exempt: it
        // has no base and lists every key, whether or not a user chose the value.
        if is_map && base != Some("none") && document.table.contains_key("water_level_m") {
            spec.map.lift = false;
        }
        document.apply(&mut spec)?;
        if names_map {
            let folder = Path::new(origin).parent().filter(|_| Path::new(origin).is_file());
            spec.map.file = map_keys::absolute(folder.unwrap_or(Path::new("")), &spec.map.file);
        }
        if spec.biomes.is_empty() {
            spec.biomes.push(Biome::default());
        }
        check(&spec).map_err(|error| document.locate_error(&error))?;
        spec.biomes.retain(|biome| biome.weight > 0.0);
        Ok(Self { origin: origin.into(), spec, map: None })
    }

    /// Sets one key, such as `continents.peak_m`. On an error the recipe is unchanged. If the key affects how the
    /// height map is read, the map is read again.
    pub fn set(&mut self, key: &str, value: &str) -> Result<()> {
        let spec = self.spec_with(key, value)?;
        let map = self.map.clone().filter(|_| spec.map.file.is_empty() || map_keys::reads_same_map(&spec, &self.spec));
        *self = Self { origin: self.origin.clone(), spec, map }.read_map(|_| {})?;
        Ok(())
    }

    /// Makes `map` the landform, replacing any file that the recipe names. The map's spacing and range come from the
    /// recipe's `[map]` keys, so any given to [`HeightMap::measured`] are ignored. On an error the recipe is unchanged.
    pub fn set_map(&mut self, map: &HeightMap) -> Result<()> {
        let mut spec = self.without_map().spec;
        map_keys::use_map_landform(&mut spec);
        *self = Self { origin: self.origin.clone(), spec, map: Some(map.clone()) }.read_map(|_| {})?;
        Ok(())
    }

    /// The recipe's height map, if its landform is a map.
    pub fn map(&self) -> Option<&HeightMap> {
        self.map.as_ref()
    }

    /// A copy of the recipe without its height map or the map's file name. Store this next to a stored copy of the map.
    pub fn without_map(&self) -> Self {
        let mut spec = self.spec.clone();
        spec.map.file.clear();
        Self { origin: self.origin.clone(), spec, map: None }
    }

    /// One sentence for the user about each assumption that was made about the height map.
    pub fn warnings(&self) -> Vec<String> {
        let of_map = |map: &HeightMap| map.warnings().into_iter().chain(map_keys::lift_warning(&self.spec, map));
        self.map.iter().flat_map(of_map).collect()
    }

    fn spec_with(&self, key: &str, value: &str) -> Result<Spec> {
        let mut spec = self.spec.clone();
        text::set(&mut spec, key, value)?;
        if spec.landform == LandformKind::Map && key.trim() == "water_level_m" {
            spec.map.lift = false;
        }
        if spec.map.file != self.spec.map.file && !spec.map.file.is_empty() {
            spec.map.file = map_keys::absolute(Path::new(""), &spec.map.file);
            map_keys::use_map_landform(&mut spec);
        }
        check(&spec).map_err(|error| self.to_error(&error))?;
        spec.biomes.retain(|biome| biome.weight > 0.0);
        Ok(spec)
    }

    /// Reads the height map unless it is already loaded, applies the `[map]` keys to it, and validates it.
    fn read_map(self, progress: impl FnMut(f32)) -> Result<Self> {
        let map = match &self.map {
            _ if self.spec.landform != LandformKind::Map => None,
            None if self.spec.map.file.is_empty() => None,
            None => Some(map_keys::measured(&self.spec, &map_keys::read(&self.spec, progress)?)?),
            Some(map) => Some(map_keys::measured(&self.spec, map)?),
        };
        map.iter().try_for_each(|map| map_keys::check(&self.spec, map)).map_err(|error| self.to_error(&error))?;
        Ok(Self { map, ..self })
    }

    fn require_map(self) -> Result<Self> {
        if self.spec.landform == LandformKind::Map && self.map.is_none() { Err(lacks_map(&self)) } else { Ok(self) }
    }

    fn to_error(&self, error: &KeyError) -> Error {
        blame(self, &error.path.join("."), &error.problem)
    }

    /// Every key with its value, as a TOML file that depends on no other recipe. A height map is named by its absolute
    /// path.
    pub fn to_toml(&self) -> String {
        let mut table = self.spec.write();
        table.get_mut("biomes").into_iter().for_each(omit_repeated_names);
        format!("base = \"none\"\n{}", text::to_toml(&table))
    }

    /// The names of the built-in recipes.
    pub fn names() -> impl Iterator<Item = &'static str> {
        RECIPES.iter().map(|(name, _)| *name)
    }

    /// Describes every recipe key. Each table is listed before the keys in it.
    pub fn keys() -> Vec<KeyInfo> {
        keys_of::<Spec>()
    }

    /// The value of one key as TOML text, in a form that [`Recipe::set`] accepts.
    pub fn get(&self, key: &str) -> Option<String> {
        text::get(&self.spec, key)
    }

    /// A one-line description of the world.
    pub fn description(&self) -> &str {
        &self.spec.description
    }

    /// The width of the square around the origin that contains all land, or `None` if the world is endless.
    pub fn size_m(&self) -> Option<f32> {
        Some(self.spec.size_m).filter(|size_m| *size_m > 0.0)
    }

    /// The name of each biome, in order.
    pub fn biome_names(&self) -> impl Iterator<Item = &str> {
        self.spec.biomes.iter().map(|biome| biome.name.as_str())
    }
}

/// A recipe that has the erosion and gully keys of `recipe`, but generates no terrain of its own.
pub fn erosion_alone(recipe: &Recipe) -> Recipe {
    let mut spec = Spec {
        landform: LandformKind::Endless,
        erosion: recipe.spec.erosion.clone(),
        biomes: vec![Biome::default()],
        ..Spec::default()
    };
    spec.endless.layers = Vec::new();
    spec.detail.roughness = 0.0;
    spec.detail.gullies = recipe.spec.detail.gullies;
    Recipe { origin: recipe.origin.clone(), spec, map: None }
}

fn map_base_spec() -> Result<Spec> {
    Ok(Recipe::from_document("map", Document::parse("map", MAP_BASE_RECIPE)?)?.spec)
}

/// The error for a recipe whose landform is `map` but that has no height map.
pub fn lacks_map(recipe: &Recipe) -> Error {
    blame(recipe, "map.file", "the landform is `map`, but no map is named; name one")
}

/// An error that names the recipe's file and one of its keys.
pub fn blame(recipe: &Recipe, key: &str, problem: &str) -> Error {
    Error::Input(format!("{}: `{key}`: {problem}", recipe.origin))
}

/// Removes the name from every biome, except the first, that has the default name.
///
/// In a recipe file, a biome with the same name as an earlier one edits that biome, and a biome with no name is added
/// under the default name. So only the default name can repeat, and omitting it keeps those biomes separate when the
/// file is read back.
fn omit_repeated_names(biomes: &mut toml::Value) {
    let default_name = toml::Value::from(Biome::default().name);
    let entries = biomes.as_array_mut().into_iter().flatten().filter_map(toml::Value::as_table_mut);
    for repeat in entries.filter(|biome| biome.get("name") == Some(&default_name)).skip(1) {
        repeat.retain(|key, _| key != "name");
    }
}
