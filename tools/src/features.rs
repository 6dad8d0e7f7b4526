//! `features`: rivers, lakes, villages and roads as GeoJSON, with coordinates `[x, -z, y]`.

use crate::common::{open_world, place};
use anyhow::Result;
use serde_json::{Value, json};
use std::io::Write;
use std::path::PathBuf;
use thalweg_cli::files::AtomicFile;
use thalweg_cli::{Options, within};
use thalweg_engine::Feature;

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
        let mut count = 0;
        file.fill(|out| {
            write!(out, r#"{{"type":"FeatureCollection","features":["#)?;
            for feature in features.filter_map(to_json) {
                write!(out, "{}\n{feature}", if count == 0 { "" } else { "," })?;
                count += 1;
            }
            writeln!(out, "\n]}}")
        })?;
        log::info!("{count} features");
        Ok(())
    }
}

fn coordinates([x, y, z]: [f64; 3]) -> [f64; 3] {
    [x, -z, y]
}

fn line(points: impl IntoIterator<Item = [f64; 3]>) -> Value {
    json!(points.into_iter().map(coordinates).collect::<Vec<_>>())
}

fn geo_json(shape: &str, coordinates: Value, properties: Value) -> Value {
    json!({"type": "Feature", "properties": properties, "geometry": {"type": shape, "coordinates": coordinates}})
}

fn to_json(feature: Feature) -> Option<Value> {
    Some(match feature {
        Feature::River { points, width_m, ends_in, .. } => geo_json(
            "LineString",
            line(points),
            json!({"kind": "river", "ends_in": ends_in.name(), "width_m": width_m}),
        ),
        Feature::Road { points, width_m, .. } => {
            geo_json("LineString", line(points), json!({"kind": "road", "width_m": width_m}))
        }
        Feature::Lake { name, level_m, shores, .. } => {
            // GeoJSON's rings turn the other way.
            let rings = shores.into_iter().map(|ring| line(ring.into_iter().rev())).collect();
            geo_json("Polygon", rings, json!({"kind": "lake", "name": name, "level_m": level_m}))
        }
        Feature::Place(place) if place.kind.is_settled() => {
            let properties = json!({"kind": "village", "name": place.name, "size": place.kind.name()});
            geo_json("Point", json!(coordinates(place.position)), properties)
        }
        _ => return None,
    })
}
