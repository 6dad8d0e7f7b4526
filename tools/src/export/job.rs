//! Holds the parameters that all files of one export share, and builds the export's JSON summary.

use super::engines::Engine;
use crate::heightmap::{Format, Grid, Location, Range, write};
use anyhow::Result;
use serde_json::{Value, json};
use std::path::Path;
use thalweg_cli::files::AtomicFile;
use thalweg_engine::assets::Assets;
use thalweg_engine::{Area, CHUNK_CELLS, Material, World};

/// The channels of one splat map.
pub const SPLAT_CHANNELS: usize = 4;

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Layer {
    /// A grey PNG for each ground material; together they sum to 255
    Materials,
    /// A grey PNG whose values index `biomes` in the printed JSON
    Biome,
    /// The share of each pixel that is wet, and the water's surface in the same format as the heights
    Water,
    /// How much water runs over the ground
    Flow,
    /// A normal map, with red for east, green for north and blue for up
    Normals,
    /// Trees, bushes, boulders and buildings, as CSV
    Plants,
    /// The ground's colour
    #[value(alias = "color")]
    Colour,
    /// The share of each pixel that roads and streets cover
    Roads,
    /// The materials' weights in two RGBA PNGs, in the row order of the heights
    Splat,
    /// The control map of Godot's Terrain3D plug-in, as EXR
    Control,
    /// 255 where a height is from your own height map, and 0 where it is made up
    Coverage,
}

pub struct Job<'a> {
    pub world: World,
    /// The whole area of the export. Mesh coordinates are relative to its north-west sample.
    pub area: Area,
    pub out: &'a Path,
    pub format: Format,
    pub engine: Option<Engine>,
    pub layers: &'a [Layer],
    /// The heights that 0 and 65535 stand for, if the user gave `--range`.
    pub range: Option<Range>,
    /// The models and textures, if the export is a scene.
    pub assets: Option<Assets>,
}

impl Job<'_> {
    /// A lower bound on the bytes that one sample takes on disk.
    pub fn min_bytes_per_sample(&self) -> f64 {
        if self.assets.is_some() { 1.0 } else { self.format.bytes_per_sample() }
    }

    pub fn is_south_first(&self) -> bool {
        self.engine == Some(Engine::Unity)
    }

    /// Whether a tile's last row and column of samples are also the first of the next tile.
    pub fn shares_borders(&self) -> bool {
        self.engine.is_none_or(Engine::shares_borders)
    }

    pub fn write_raster(&self, file: AtomicFile, map: &Grid, range: Range) -> Result<()> {
        write::write(file, map, self.format, range, self.is_south_first())
    }

    /// The JSON summary of the export. `file_size` is the columns and rows of each file. `range` may be `None` only for
    /// a floating-point format.
    pub fn summary(&self, range: Option<Range>, file_size: [usize; 2]) -> Value {
        let [columns, rows] = self.area.size();
        let mut summary = json!({
            "size": if columns == rows { json!(columns) } else { json!([columns, rows]) },
            "columns": columns,
            "rows": rows,
            "spacing_m": self.area.spacing_m(),
            "origin": self.area.position(0, 0),
            "min_m": range.map(|range| range.low_m),
            "max_m": range.map(|range| range.high_m),
            "chunk_cells": CHUNK_CELLS,
            "format": self.format.name(),
            "first_row": if self.is_south_first() { "south" } else { "north" },
        });
        if let Some(engine) = self.engine {
            summary["import"] = engine.import_fields(self.format, &self.area, file_size, range.unwrap_or_default());
        }
        let location = Location::of(&self.world, &self.area);
        if let Some(georeference) = &location.georeference {
            summary["geo_transform"] = json!(location.transform);
            summary["crs"] = json!(georeference.crs());
        }
        if self.layers.contains(&Layer::Biome) {
            summary["biomes"] = self.world.recipe().biome_names().collect();
        }
        let materials = || Material::ALL.iter().map(|material| material.name());
        if self.layers.contains(&Layer::Splat) {
            summary["splat"] = materials().collect::<Vec<_>>().chunks(SPLAT_CHANNELS).collect();
        }
        if self.layers.contains(&Layer::Control) {
            summary["textures"] = materials().collect();
        }
        if self.assets.is_some() {
            summary["scene"] = json!({"style": self.world.style().name()});
        }
        summary
    }
}
