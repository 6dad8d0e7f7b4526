//! Defines `Recipe`, which loads a recipe's keys on top of its base recipe and reads its height map and its sketch.

use crate::map_keys;
use crate::sketch_keys::{self, LoadedSketch};
use crate::source::{Files, Source};
use std::path::Path;
use std::sync::Arc;
use thalweg_config::recipe::{Biome, LandformKind, Spec};
use thalweg_config::recipe_check::check;
use thalweg_config::schema::{Field, KeyError, KeyInfo, choose, keys_of, nearest};
use thalweg_config::text::{self, Document};
use thalweg_error::{Error, Result};
use thalweg_rasters::{HeightMap, MapFormat};
use thalweg_sketches::{Sketch, is_sketch_file};

macro_rules! built_in {
    ($($name:literal),+) => { [$(($name, include_str!(concat!("../built_in/", $name, ".toml")))),+] };
}

/// The built-in recipes by name.
pub const RECIPES: [(&str, &str); 11] = built_in!(
    "earth",
    "archipelago",
    "oasis",
    "jagged",
    "plains",
    "frozen",
    "alien",
    "endless",
    "blocks",
    "terra",
    "wilds"
);

/// The base recipe of any recipe that names a height map.
const MAP_BASE_RECIPE: &str = include_str!("../built_in/map.toml");
/// The base recipe of any other recipe that names a sketch.
const SKETCH_BASE_RECIPE: &str = include_str!("../built_in/sketch.toml");

/// A validated description of a world. Together with a seed, it determines every height. `docs/worlds.md` lists every
/// key.
#[derive(Debug, Clone)]
pub struct Recipe {
    origin: String,
    spec: Spec,
    /// The height map, with the spacing and range from the `[map]` keys applied.
    map: Option<HeightMap>,
    sketch: Option<Arc<LoadedSketch>>,
    /// `None` if the recipe was not loaded by name, or has been given a map or a sketch from memory since.
    pub(crate) source: Option<Source>,
}

impl PartialEq for Recipe {
    fn eq(&self, other: &Self) -> bool {
        (&self.origin, &self.spec, &self.map, self.sketch()) == (&other.origin, &other.spec, &other.map, other.sketch())
    }
}

/// The values of a recipe's keys. This is a free function because every method of [`Recipe`] is public API.
pub fn spec_of(recipe: &Recipe) -> &Spec {
    &recipe.spec
}

impl Recipe {
    /// Loads a built-in recipe such as `earth`, a TOML recipe file, a GeoJSON sketch or a height map.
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
        Self::load_keys_with(name_or_file, keys)?.read_files(progress)?.require_map()
    }

    /// Parses a recipe from TOML. `origin` is the recipe's name in error messages. If `origin` is the path of a file, a
    /// relative path of a map or a sketch is resolved against that file's folder.
    pub fn from_toml(origin: &str, text: &str) -> Result<Self> {
        Self::from_document(origin, Document::parse(origin, text)?)?.read_files(|_| {})?.require_map()
    }

    /// Parses text that [`Recipe::to_toml`] wrote in this release or an earlier one, such as the recipe in a save. If
    /// the recipe's height map did not come from a file, supply it again with [`Recipe::set_map`].
    ///
    /// Release 8887ea2 wrote the default name into every biome that had none, so here a repeated name stands for a
    /// separate biome.
    pub fn from_saved(origin: &str, text: &str) -> Result<Self> {
        let mut document = Document::parse(origin, text)?;
        document.table.get_mut("biomes").into_iter().for_each(omit_repeated_names);
        Self::from_document(origin, document)?.read_files(|_| {})
    }

    /// Creates the recipe for a height map in memory. It is the recipe that [`Recipe::load`] gives for a height map
    /// file.
    pub fn for_map(map: &HeightMap) -> Result<Self> {
        let mut recipe = Self::new("the map's recipe", map_base_spec()?);
        recipe.set_map(map)?;
        Ok(recipe)
    }

    /// Creates the recipe for a sketch in memory. It is the recipe that [`Recipe::load`] gives for a sketch's file.
    pub fn for_sketch(sketch: &Sketch) -> Result<Self> {
        let mut recipe = Self::new("the sketch", sketch_base_spec()?);
        recipe.set_sketch(sketch)?;
        Ok(recipe)
    }

    fn new(origin: &str, spec: Spec) -> Self {
        Self { origin: origin.into(), spec, map: None, sketch: None, source: None }
    }

    /// Builds the recipe and sets `keys`, without reading its height map or its sketch.
    fn load_keys_with<'a>(name_or_file: &str, keys: impl IntoIterator<Item = (&'a str, &'a str)>) -> Result<Self> {
        let mut recipe = Self::load_keys(name_or_file)?;
        let is_built_in = Self::names().any(|name| name == name_or_file);
        let is_toml =
            !is_built_in && !is_sketch_file(name_or_file.as_ref()) && !MapFormat::is_meant_by(name_or_file.as_ref());
        let name_or_file =
            if is_built_in { name_or_file.into() } else { map_keys::absolute(Path::new(""), name_or_file) };
        let recipe_file = if is_toml { name_or_file.clone() } else { String::new() };
        let files = Files { recipe: recipe_file, sketch: recipe.spec.sketch.file.clone() };
        recipe.source = Some(Source { name_or_file, keys: Vec::new(), digest: files.digest(), files });
        for (key, value) in keys {
            recipe.spec = recipe.spec_with(key, value)?;
            recipe.record_in_source(key, value);
        }
        Ok(recipe)
    }

    /// Records a key that has just been set, so that a reload sets it too.
    fn record_in_source(&mut self, key: &str, value: &str) {
        let path = self.get(key.trim()).filter(|_| key.trim().ends_with(".file"));
        let Some(source) = &mut self.source else { return };
        source.set(key, path.as_deref().unwrap_or(value));
        if source.files.sketch != self.spec.sketch.file {
            source.files.sketch = self.spec.sketch.file.clone();
            source.digest = source.files.digest();
        }
    }

    /// Builds the recipe without reading its height map or its sketch.
    fn load_keys(name_or_file: &str) -> Result<Self> {
        let parse = |text: &str| Self::from_document(name_or_file, Document::parse(name_or_file, text)?);
        if let Some((_, text)) = RECIPES.iter().find(|(name, _)| *name == name_or_file) {
            return parse(text);
        }
        if is_sketch_file(Path::new(name_or_file)) {
            let mut spec = sketch_base_spec()?;
            spec.sketch.file = map_keys::absolute(Path::new(""), name_or_file);
            return Ok(Self::new(name_or_file, spec));
        }
        if MapFormat::is_meant_by(Path::new(name_or_file)) {
            let mut spec = map_base_spec()?;
            spec.map.file = map_keys::absolute(Path::new(""), name_or_file);
            return Ok(Self::new(name_or_file, spec));
        }
        if text::means_file(name_or_file) {
            return parse(&text::read(Path::new(name_or_file))?);
        }
        let names = RECIPES.map(|(name, _)| name);
        let nearest = nearest(name_or_file, names);
        let all = names.join(", ");
        Err(Error::Input(format!(
            "unknown recipe `{name_or_file}` (the nearest is `{nearest}`); use one of {all}, a TOML file, a sketch or a \
             height map"
        )))
    }

    /// Builds the recipe without reading its height map or its sketch.
    fn from_document(origin: &str, mut document: Document) -> Result<Self> {
        let has_text = |table: &str, key: &str| {
            document.table.get(table).and_then(|table| table.get(key)?.as_str()).is_some_and(|text| !text.is_empty())
        };
        let names_map = has_text("map", "file");
        let names_sketch = has_text("sketch", "file");
        let has_sketch = names_sketch || has_text("sketch", "geojson");
        let is_map = document.table.get("landform").map_or(names_map, |word| choose(word, &["map"]).is_ok());
        let bases: Vec<&str> = RECIPES.iter().map(|(name, _)| *name).chain(["none"]).collect();
        let base = document.table.remove("base").map(|word| choose(&word, &bases)).transpose();
        let base = base.map_err(|error| document.locate_error(&error.under("base")))?.map(|index| bases[index]);
        let mut spec = match base {
            Some("none") => Spec::default(),
            None if is_map => map_base_spec()?,
            None if has_sketch => sketch_base_spec()?,
            base => Self::load_keys(base.unwrap_or(bases[0]))?.spec,
        };
        if is_map {
            map_keys::use_map_landform(&mut spec);
        } else if has_sketch {
            sketch_keys::use_sketch_landform(&mut spec);
        }
        // An explicit `water_level_m` turns `map.lift` off. A fully resolved recipe, such as a save's, is exempt: it
        // has no base and lists every key, whether or not a user chose the value.
        if is_map && base != Some("none") && document.table.contains_key("water_level_m") {
            spec.map.lift = false;
        }
        document.apply(&mut spec)?;
        for (is_named, file) in [(names_map, &mut spec.map.file), (names_sketch, &mut spec.sketch.file)] {
            if is_named {
                let folder = Path::new(origin).parent().filter(|_| Path::new(origin).is_file());
                *file = map_keys::absolute(folder.unwrap_or(Path::new("")), file);
            }
        }
        if spec.biomes.is_empty() {
            spec.biomes.push(Biome::default());
        }
        check(&spec).map_err(|error| document.locate_error(&error))?;
        spec.biomes.retain(|biome| biome.weight > 0.0);
        Ok(Self::new(origin, spec))
    }

    /// Sets one key, such as `continents.peak_m`. On an error the recipe is unchanged. If the key affects how the
    /// height map is read, the map is read again.
    pub fn set(&mut self, key: &str, value: &str) -> Result<()> {
        let spec = self.spec_with(key, value)?;
        let map = self.map.clone().filter(|_| spec.map.file.is_empty() || map_keys::reads_same_map(&spec, &self.spec));
        let sketch = self.sketch.clone().filter(|_| !sketch_keys::depends_on(key));
        *self = Self { spec, map, sketch, ..self.clone() }.read_files(|_| {})?;
        self.record_in_source(key, value);
        Ok(())
    }

    /// Makes `map` the landform, replacing any file that the recipe names. The map's spacing and range come from the
    /// recipe's `[map]` keys, so any given to [`HeightMap::measured`] are ignored. On an error the recipe is unchanged.
    pub fn set_map(&mut self, map: &HeightMap) -> Result<()> {
        let mut spec = self.without_map().spec;
        map_keys::use_map_landform(&mut spec);
        *self = Self { map: Some(map.clone()), ..Self::new(&self.origin, spec) }.read_files(|_| {})?;
        Ok(())
    }

    /// Makes `sketch` the recipe's land, or draws it over the recipe's height map. It replaces any sketch that the
    /// recipe has. An error names the shape that cannot be, and leaves the recipe unchanged.
    pub fn set_sketch(&mut self, sketch: &Sketch) -> Result<()> {
        let sketch = thalweg_sketches::normalised(sketch)
            .map_err(|problem| Error::Input(format!("{}: {problem}", self.origin)))?;
        let mut spec = self.spec.clone();
        spec.sketch = thalweg_config::recipe::Sketch { geojson: sketch.to_geojson(), ..Default::default() };
        sketch_keys::use_sketch_landform(&mut spec);
        *self = Self { map: self.map.clone(), ..Self::new(&self.origin, spec) }.read_files(|_| {})?;
        Ok(())
    }

    /// The recipe's sketch, if it has one.
    pub fn sketch(&self) -> Option<&Sketch> {
        self.sketch.as_ref().map(|loaded| &loaded.sketch)
    }

    /// The recipe's height map, if its landform is a map.
    pub fn map(&self) -> Option<&HeightMap> {
        self.map.as_ref()
    }

    /// A copy of the recipe that names no file: it lacks the height map, and contains any sketch. Store this next to a
    /// stored copy of the map.
    pub fn without_map(&self) -> Self {
        let mut spec = self.spec.clone();
        spec.map.file.clear();
        spec.sketch.file.clear();
        spec.sketch.geojson = self.sketch().map(Sketch::to_geojson).unwrap_or_default();
        Self { sketch: self.sketch.clone(), ..Self::new(&self.origin, spec) }
    }

    /// One sentence for the user about each assumption that was made about the height map or the sketch.
    pub fn warnings(&self) -> Vec<String> {
        let of_map = |map: &HeightMap| map.warnings().into_iter().chain(map_keys::lift_warning(&self.spec, map));
        self.map.iter().flat_map(of_map).chain(self.sketch.iter().flat_map(|loaded| loaded.warnings.clone())).collect()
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
        if spec.sketch != self.spec.sketch && spec.has_sketch() {
            if !spec.sketch.file.is_empty() {
                spec.sketch.file = map_keys::absolute(Path::new(""), &spec.sketch.file);
            }
            sketch_keys::use_sketch_landform(&mut spec);
        }
        check(&spec).map_err(|error| self.to_error(&error))?;
        spec.biomes.retain(|biome| biome.weight > 0.0);
        Ok(spec)
    }

    /// Reads the height map and the sketch unless they are already loaded, applies their keys, and validates them.
    fn read_files(self, progress: impl FnMut(f32)) -> Result<Self> {
        let map = match &self.map {
            _ if self.spec.landform != LandformKind::Map => None,
            None if self.spec.map.file.is_empty() => None,
            None => Some(map_keys::measured(&self.spec, &map_keys::read(&self.spec, progress)?)?),
            Some(map) => Some(map_keys::measured(&self.spec, map)?),
        };
        map.iter().try_for_each(|map| map_keys::check(&self.spec, map)).map_err(|error| self.to_error(&error))?;
        let sketch = match self.sketch {
            None if self.spec.has_sketch() => {
                Some(Arc::new(sketch_keys::read(&self.origin, &self.spec, map.as_ref())?))
            }
            loaded => loaded,
        };
        Ok(Self { map, sketch, ..self })
    }

    fn require_map(self) -> Result<Self> {
        if self.spec.landform == LandformKind::Map && self.map.is_none() { Err(lacks_map(&self)) } else { Ok(self) }
    }

    fn to_error(&self, error: &KeyError) -> Error {
        blame(self, &error.path.join("."), &error.problem)
    }

    /// Every key with its value, as a TOML file that depends on no other recipe. The files of a height map and a
    /// sketch are named by their absolute paths.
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
    Recipe::new(&recipe.origin, spec)
}

fn map_base_spec() -> Result<Spec> {
    Ok(Recipe::from_document("map", Document::parse("map", MAP_BASE_RECIPE)?)?.spec)
}

fn sketch_base_spec() -> Result<Spec> {
    Ok(Recipe::from_document("sketch", Document::parse("sketch", SKETCH_BASE_RECIPE)?)?.spec)
}

/// The editable files of a recipe, which are found without reading the sketch.
pub(crate) fn files_named_by<'a>(
    name_or_file: &str,
    keys: impl IntoIterator<Item = (&'a str, &'a str)>,
) -> Result<Files> {
    Ok(Recipe::load_keys_with(name_or_file, keys)?.source.map(|source| source.files).unwrap_or_default())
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
