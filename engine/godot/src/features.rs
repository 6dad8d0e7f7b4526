//! Describes rivers, lakes, roads and places to scripts, as dictionaries with global positions.

use crate::placement::Placement;
use godot::prelude::*;
use thalweg_engine::Feature;

pub fn describe(feature: Feature, placement: Placement) -> Option<VarDictionary> {
    let line = |points: &[[f64; 3]]| -> PackedVector3Array {
        points.iter().map(|point| placement.to_global(*point)).collect()
    };
    let mut entry = VarDictionary::new();
    let mut set = |key: &str, value: Variant| entry.set(key, &value);
    let (kind, name, points) = match feature {
        Feature::River { name, points, width_m, ends_in, is_sculpted, .. } => {
            set("sculpted", is_sculpted.to_variant());
            set("width", width_m.to_variant());
            set("ends_in", ends_in.name().to_variant());
            ("river", name, points)
        }
        Feature::Lake { name, mut shores, is_sculpted, limit, .. } => {
            set("sculpted", is_sculpted.to_variant());
            set("limit", limit.map_or("", |limit| limit.name()).to_variant());
            ("lake", name.unwrap_or_default(), shores.swap_remove(0))
        }
        Feature::Road { points, width_m, .. } => {
            set("width", width_m.to_variant());
            ("road", String::new(), points)
        }
        Feature::Street { points, width_m, .. } => {
            set("width", width_m.to_variant());
            ("street", String::new(), points)
        }
        Feature::Field { corners, .. } => ("field", String::new(), corners.map(|[x, z]| [x, 0.0, z]).into()),
        Feature::Passage { name, kind, points, width_m, .. } => {
            set("width", width_m.to_variant());
            set("type", kind.name().to_variant());
            ("passage", name, points)
        }
        // A named lake is listed with its shore.
        Feature::Place(place) if place.kind.name() != "lake" => {
            set("radius", place.radius_m.to_variant());
            place.height_m.into_iter().for_each(|height_m| set("height", height_m.to_variant()));
            (place.kind.name(), place.name, vec![place.position])
        }
        _ => return None,
    };
    set("kind", kind.to_variant());
    set("name", name.to_variant());
    set("position", placement.to_global(*points.first()?).to_variant());
    set("points", line(&points).to_variant());
    Some(entry)
}
