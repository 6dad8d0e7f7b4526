//! Exports rivers, lakes, villages, roads, streets, fields, landmarks and caves as GeoJSON.

use crate::feature::Feature;
use crate::world::World;
use serde_json::{Value, json};
use thalweg_error::Result;
use thalweg_landforms::features::PlaceKind;
use thalweg_rasters::{Georeference, HeightMap, has_height_at};
use thalweg_stages::water_changes::WaterLimit;

impl World {
    /// Returns the [`World::features`] as a GeoJSON feature collection. The text comes in pieces
    /// to be concatenated: the header, each feature, and the footer. Coordinates are `[x, -z, y]`, or are in the
    /// coordinate system of the world's height map if that is georeferenced.
    pub fn geojson(&self, centre: [f64; 2], radius_m: f64) -> Result<impl Iterator<Item = String>> {
        let system = CoordinateSystem(self.recipe().map().and_then(HeightMap::georeference));
        let head = format!(r#"{{"type":"FeatureCollection",{}"features":["#, system.crs_member());
        let map = self.recipe().map();
        let features = self.features(centre, radius_m)?.filter_map(move |feature| {
            let off_map = map.map(|map| off_map_fraction(map, &feature));
            let mut json = to_json(&system, feature)?;
            if let Some(fraction) = off_map {
                json["properties"]["off_map"] = (fraction == 1.0).into();
                json["properties"]["off_map_fraction"] = fraction.into();
            }
            Some(json)
        });
        let line = |(index, feature): (usize, Value)| format!("{}\n{feature}", if index == 0 { "" } else { "," });
        Ok([head].into_iter().chain(features.enumerate().map(line)).chain(["\n]}\n".into()]))
    }
}

/// The fraction of a feature's points that lie beyond the height map or in its gaps.
fn off_map_fraction(map: &HeightMap, feature: &Feature) -> f64 {
    let on_ground = |points: &[[f64; 3]]| points.iter().map(|[x, _, z]| [*x, *z]).collect();
    let points: Vec<[f64; 2]> = match feature {
        Feature::River { points, .. }
        | Feature::Road { points, .. }
        | Feature::Street { points, .. }
        | Feature::Passage { points, .. } => on_ground(points),
        Feature::Lake { shores, .. } => on_ground(&shores[0]),
        Feature::Field { corners } => corners.to_vec(),
        Feature::Place(place) => on_ground(&[place.position]),
    };
    points.iter().filter(|at| !has_height_at(map, **at)).count() as f64 / points.len().max(1) as f64
}

/// The coordinate system of the output: that of a georeferenced height map, or else the world's own metres.
struct CoordinateSystem(Option<Georeference>);

impl CoordinateSystem {
    fn on_plane(&self, [x, z]: [f64; 2]) -> [f64; 2] {
        self.0.as_ref().map_or([x, -z], |georeference| georeference.locate([x, z]))
    }

    fn coordinates(&self, [x, y, z]: [f64; 3]) -> [f64; 3] {
        let [east, north] = self.on_plane([x, z]);
        [east, north, y]
    }

    fn line(&self, points: impl IntoIterator<Item = [f64; 3]>) -> Value {
        json!(points.into_iter().map(|point| self.coordinates(point)).collect::<Vec<_>>())
    }

    /// Returns the `crs` member of GeoJSON's first specification, which GDAL and QGIS still read.
    fn crs_member(&self) -> String {
        let Some(crs) = self.0.as_ref().and_then(Georeference::crs) else { return String::new() };
        let name = match crs.strip_prefix("EPSG:") {
            // CRS84 is EPSG:4326 with the longitude first.
            Some("4326") => "urn:ogc:def:crs:OGC:1.3:CRS84".into(),
            Some(code) => format!("urn:ogc:def:crs:EPSG::{code}"),
            None => crs,
        };
        format!(r#""crs":{},"#, json!({"type": "name", "properties": {"name": name}}))
    }
}

fn geo_json(shape: &str, coordinates: Value, properties: Value) -> Value {
    json!({"type": "Feature", "properties": properties, "geometry": {"type": shape, "coordinates": coordinates}})
}

/// Adds the properties that only sculpted water has.
fn marked(mut properties: Value, is_sculpted: bool, limit: Option<WaterLimit>) -> Value {
    if is_sculpted {
        properties["sculpted"] = true.into();
    }
    if let Some(limit) = limit {
        properties["limit"] = limit.name().into();
    }
    properties
}

fn to_json(system: &CoordinateSystem, feature: Feature) -> Option<Value> {
    Some(match feature {
        Feature::River { name, points, width_m, ends_in, is_sculpted } => geo_json(
            "LineString",
            system.line(points),
            marked(
                json!({"kind": "river", "name": name, "ends_in": ends_in.name(), "width_m": width_m}),
                is_sculpted,
                None,
            ),
        ),
        Feature::Road { points, width_m, .. } => {
            geo_json("LineString", system.line(points), json!({"kind": "road", "width_m": width_m}))
        }
        Feature::Street { points, width_m, .. } => {
            geo_json("LineString", system.line(points), json!({"kind": "street", "width_m": width_m}))
        }
        Feature::Field { corners } => {
            let ring = [0, 1, 2, 3, 0].map(|corner| system.on_plane(corners[corner]));
            geo_json("Polygon", json!([ring]), json!({"kind": "field"}))
        }
        Feature::Lake { name, level_m, shores, is_sculpted, limit } => {
            // GeoJSON's rings have the opposite winding order.
            let rings = shores.into_iter().map(|ring| system.line(ring.into_iter().rev())).collect();
            geo_json(
                "Polygon",
                rings,
                marked(json!({"kind": "lake", "name": name, "level_m": level_m}), is_sculpted, limit),
            )
        }
        Feature::Place(place) if place.kind.is_settled() => {
            let properties = json!({"kind": "village", "name": place.name, "size": place.kind.name()});
            geo_json("Point", json!(system.coordinates(place.position)), properties)
        }
        Feature::Place(place) if place.kind == PlaceKind::Lake => return None,
        Feature::Place(place) => {
            let mut properties = json!({"kind": place.kind.name(), "name": place.name});
            place.height_m.into_iter().for_each(|height_m| properties["height_m"] = height_m.into());
            geo_json("Point", json!(system.coordinates(place.position)), properties)
        }
        Feature::Passage { name, kind, points, width_m, water_m } => geo_json(
            "LineString",
            system.line(points),
            json!({"kind": "passage", "name": name, "type": kind.name(), "width_m": width_m, "level_m": water_m}),
        ),
    })
}
