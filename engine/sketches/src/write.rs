//! Writes a sketch as GeoJSON.

use crate::shape::Path;
use crate::shape::Shape;
use crate::sketch::Sketch;
use serde_json::{Value, json};

impl Sketch {
    /// The sketch as a GeoJSON feature collection with one feature on each line. Coordinates are `[x, -z]` in metres.
    pub fn to_geojson(&self) -> String {
        let features: Vec<String> = self.shapes.iter().map(|shape| format!("\n{}", feature(shape))).collect();
        format!("{{\"type\":\"FeatureCollection\",\"features\":[{}\n]}}\n", features.join(","))
    }
}

fn feature(shape: &Shape) -> Value {
    let position = |[x, z]: &[f64; 2]| [*x, 0.0 - z];
    let ring = |ring: &Path| ring.iter().chain(ring.first()).map(position).collect::<Vec<_>>();
    let coordinates = match shape.kind {
        kind if kind.is_area() => json!(shape.paths().map(ring).collect::<Vec<_>>()),
        kind if kind.is_point() => json!(shape.points.first().map(position)),
        _ => json!(shape.points.iter().map(position).collect::<Vec<_>>()),
    };
    let mut properties = json!({"kind": shape.kind.name()});
    if !shape.name.is_empty() {
        properties["name"] = shape.name.as_str().into();
    }
    for (key, length_m) in [(shape.kind.height_key(), shape.height_m), ("radius_m", shape.radius_m)] {
        length_m.into_iter().for_each(|length_m| properties[key] = length_m.into());
    }
    let geometry = json!({"type": shape.kind.geometry_type(), "coordinates": coordinates});
    json!({"type": "Feature", "properties": properties, "geometry": geometry})
}
