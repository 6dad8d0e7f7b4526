//! `features`: rivers, lakes, villages and roads as GeoJSON, with coordinates `[x, -z, y]`.

use anyhow::Result;
use glam::Vec2;
use serde_json::{Value, json};
use std::io::Write;
use std::path::PathBuf;
use thalweg_engine::cli::{Options, within};
use thalweg_engine::files::AtomicFile;
use thalweg_engine::terrain::continent::Continent;
use thalweg_engine::terrain::courses::{Kind, Line, Point, Segment};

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
        let world = crate::open_world(options)?;
        let file = AtomicFile::create(&self.out)?;
        let at = crate::place(&world, options)?;
        let mut count = 0;
        file.fill(|out| {
            write!(out, r#"{{"type":"FeatureCollection","features":["#)?;
            for id in world.land().continents_in([at - self.radius, at + self.radius]) {
                let continent = world.continent(id);
                for feature in features(&continent, (at - continent.header.origin).as_vec2(), self.radius as f32) {
                    write!(out, "{}\n{feature}", if count == 0 { "" } else { "," })?;
                    count += 1;
                }
            }
            writeln!(out, "\n]}}")
        })?;
        log::info!("{count} features");
        Ok(())
    }
}

fn features(continent: &Continent, centre: Vec2, radius_m: f32) -> Vec<Value> {
    let courses = &continent.courses;
    let places = &continent.sites.places;
    let coordinates = |at: Vec2, height_m: f32| [continent.to_world(at).x, -continent.to_world(at).y, height_m.into()];
    let path = |points: &[Point]| points.iter().map(|point| coordinates(point.at, point.level_m)).collect::<Vec<_>>();
    let touches = |line: &Line| {
        let mut segments =
            courses.points_of(line).windows(2).map(|pair| Segment { from: pair[0], to: pair[1], kind: line.kind() });
        segments.any(|segment| segment.nearest(centre).at.distance(centre) <= radius_m)
    };
    let feature = |shape: &str, coordinates: Value, properties: Value| json!({"type": "Feature", "properties": properties, "geometry": {"type": shape, "coordinates": coordinates}});
    let mut found = Vec::new();
    for (line, points) in courses.lines().filter(|(line, _)| touches(line)) {
        let widest_m = 2.0 * points.iter().map(|point| point.half_width_m).fold(0.0, f32::max);
        let river = |ends_in: &str| json!({"kind": "river", "ends_in": ends_in, "width_m": widest_m});
        let properties = match line.kind() {
            Kind::RiverToSea => river("sea"),
            Kind::RiverToLake => river("lake"),
            Kind::RiverToRiver => river("river"),
            Kind::Road => json!({"kind": "road", "width_m": widest_m}),
            _ => continue,
        };
        found.push(feature("LineString", json!(path(points)), properties));
    }
    for rings in courses.lakes() {
        let first = courses.points_of(&rings[0])[0];
        if rings.iter().any(touches) || courses.lake_at(centre) == Some(first.level_m) {
            // Rings turn clockwise on a map with north up, and GeoJSON wants the other way.
            let polygon: Vec<Vec<_>> =
                rings.iter().map(|ring| path(courses.points_of(ring)).into_iter().rev().collect()).collect();
            let name = places.iter().find(|place| place.at == first.at).map(|place| place.name());
            found.push(feature(
                "Polygon",
                json!(polygon),
                json!({"kind": "lake", "name": name, "level_m": first.level_m}),
            ));
        }
    }
    for place in places.iter().filter(|place| place.kind().is_settled() && place.at.distance(centre) <= radius_m) {
        let properties = json!({"kind": "village", "name": place.name(), "size": place.kind().name()});
        found.push(feature("Point", json!(coordinates(place.at, place.height_m)), properties));
    }
    found
}
