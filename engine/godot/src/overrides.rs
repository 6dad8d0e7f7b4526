//! Holds the scenes and textures that stand in for Thalweg's own. Each is a property such as `models/oak`.

use godot::classes::{Material as GodotMaterial, Texture2D};
use godot::prelude::*;
use godot::register::info::{PropertyHint, PropertyHintInfo, PropertyInfo, PropertyUsageFlags};
use std::collections::BTreeMap;
use thalweg_engine::{Material, Model};

const MODELS: &str = "models";
const TEXTURES: &str = "ground_textures";
const NORMAL_MAPS: &str = "ground_normal_maps";

/// All that decides how a world looks, besides the world itself.
#[derive(Clone, Default, PartialEq)]
pub struct Look {
    pub overrides: Overrides,
    pub ground_material: Option<Gd<GodotMaterial>>,
    pub water_material: Option<Gd<GodotMaterial>>,
    pub texture_size_m: f32,
}

#[derive(Clone, Default, PartialEq)]
pub struct Overrides(BTreeMap<String, Gd<Resource>>);

/// The name of each property, with the classes that it takes.
fn properties() -> impl Iterator<Item = (String, &'static str)> {
    let models = Model::ALL.iter().filter(|model| **model != Model::Spray);
    let textures = |group: &'static str| {
        Material::ALL.iter().map(move |material| (format!("{group}/{}", material.name()), "Texture2D"))
    };
    models
        .map(|model| (format!("{MODELS}/{}", model.name()), "PackedScene,Mesh"))
        .chain(textures(TEXTURES))
        .chain(textures(NORMAL_MAPS))
}

fn classes_of(name: &str) -> Option<&'static str> {
    name.contains('/').then(|| properties().find(|(known, _)| known == name)).flatten().map(|(_, classes)| classes)
}

impl Overrides {
    pub fn list(&self) -> Vec<PropertyInfo> {
        let describe = |(name, classes): (String, &str)| PropertyInfo {
            hint_info: PropertyHintInfo { hint: PropertyHint::RESOURCE_TYPE, hint_string: classes.into() },
            // An empty property is not written into the scene's file.
            usage: if self.0.contains_key(&name) { PropertyUsageFlags::DEFAULT } else { PropertyUsageFlags::EDITOR },
            ..PropertyInfo::new_export::<Option<Gd<Resource>>>(&name)
        };
        properties().map(describe).collect()
    }

    /// Returns `None` if there is no such property.
    pub fn get(&self, name: &str) -> Option<Variant> {
        classes_of(name).map(|_| self.0.get(name).map_or_else(Variant::nil, ToGodot::to_variant))
    }

    /// Returns whether the name belongs to one of these groups of properties.
    pub fn set(&mut self, name: &str, value: &Variant) -> bool {
        let Some(group) = [MODELS, TEXTURES, NORMAL_MAPS]
            .into_iter()
            .find(|group| name.split_once('/').is_some_and(|(first, _)| first == *group))
        else {
            return false;
        };
        let Some(classes) = classes_of(name) else {
            let known: Vec<String> =
                properties().filter_map(|(known, _)| Some(known.strip_prefix(group)?[1..].into())).collect();
            godot_error!("Thalweg: there is no `{name}`; after `{group}/` use one of {}", known.join(", "));
            return true;
        };
        match value.try_to::<Option<Gd<Resource>>>() {
            Ok(None) => drop(self.0.remove(name)),
            Ok(Some(resource)) if classes.split(',').any(|class| resource.is_class(class)) => {
                drop(self.0.insert(name.into(), resource))
            }
            _ => godot_error!("Thalweg: `{name}` cannot be {value}; give it a {}", classes.replace(',', " or a ")),
        }
        true
    }

    pub fn model(&self, model: Model) -> Option<&Gd<Resource>> {
        self.0.get(&format!("{MODELS}/{}", model.name()))
    }

    /// The albedo map and the normal map of a ground material.
    pub fn textures(&self, material: &str) -> [Option<Gd<Texture2D>>; 2] {
        [TEXTURES, NORMAL_MAPS].map(|group| self.0.get(&format!("{group}/{material}"))?.clone().try_cast().ok())
    }
}
