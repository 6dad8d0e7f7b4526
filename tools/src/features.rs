//! `features`: rivers, lakes, villages and roads as GeoJSON, with coordinates `[x, -z, y]`, or those of a georeferenced
//! map.

use crate::common::{open_world, place};
use anyhow::Result;
use serde_json::{Value, json};
use std::io::Write;
use std::path::PathBuf;
use thalweg_cli::files::AtomicFile;
use thalweg_cli::{Options, within};
use thalweg_engine::{Feature, Georeference, HeightMap};

#[derive(clap::Args)]
pub struct Features {
    /// Features that touch this circle around --at are written whole; up to 500,000
    #[arg(long, value_name = "M", allow_hyphen_values = true, value_parser = within(0.001, 500_000.0))]
    radius: f64,
    /// The file to write
    #[arg(long, value_name = "F.geojson")]
    out: PathBuf,
}

impl Features {
    pub fn run(&self, options: &Options) -> Result<()> {
        let world = open_world(options)?;
        let file = AtomicFile::create(&self.out)?;
        let features = world.features(place(&world, options)?.into(), self.radius)?;
        let plane = Plane(world.recipe().map().and_then(HeightMap::georeference));
        let mut count = 0;
        file.fill(|out| {
            write!(out, r#"{{"type":"FeatureCollection",{}"features":["#, plane.crs_member())?;
            for feature in features.filter_map(|feature| to_json(&plane, feature)) {
                write!(out, "{}\n{feature}", if count == 0 { "" } else { "," })?;
                count += 1;
            }
            writeln!(out, "\n]}}")
        })?;
        log::info!("{count} features");
        Ok(())
    }
}

/// What the coordinates are in.
struct Plane(Option<Georeference>);

impl Plane {
    fn coordinates(&self, [x, y, z]: [f64; 3]) -> [f64; 3] {
        let [east, north] = self.0.as_ref().map_or([x, -z], |georeference| georeference.locate([x, z]));
        [east, north, y]
    }

    fn line(&self, points: impl IntoIterator<Item = [f64; 3]>) -> Value {
        json!(points.into_iter().map(|point| self.coordinates(point)).collect::<Vec<_>>())
    }

    /// That of GeoJSON's first specification, which GDAL and QGIS still read.
    fn crs_member(&self) -> String {
        let Some(georeference) = &self.0 else { return String::new() };
        let Some(crs) = georeference.crs() else {
            log::warn!(
                "the map's coordinate system has no name that GeoJSON can carry; in a GIS, give this layer the map's"
            );
            return String::new();
        };
        let name = match crs.strip_prefix("EPSG:") {
            // The same, with the longitude first.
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

fn to_json(plane: &Plane, feature: Feature) -> Option<Value> {
    Some(match feature {
        Feature::River { name, points, width_m, ends_in, .. } => geo_json(
            "LineString",
            plane.line(points),
            json!({"kind": "river", "name": name, "ends_in": ends_in.name(), "width_m": width_m}),
        ),
        Feature::Road { points, width_m, .. } => {
            geo_json("LineString", plane.line(points), json!({"kind": "road", "width_m": width_m}))
        }
        Feature::Lake { name, level_m, shores, .. } => {
            // GeoJSON's rings turn the other way.
            let rings = shores.into_iter().map(|ring| plane.line(ring.into_iter().rev())).collect();
            geo_json("Polygon", rings, json!({"kind": "lake", "name": name, "level_m": level_m}))
        }
        Feature::Place(place) if place.kind.is_settled() => {
            let properties = json!({"kind": "village", "name": place.name, "size": place.kind.name()});
            geo_json("Point", json!(plane.coordinates(place.position)), properties)
        }
        _ => return None,
    })
}
