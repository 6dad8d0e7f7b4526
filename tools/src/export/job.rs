//! Holds the parameters that all files of one export share, and builds the export's JSON summary.

use super::engines::Engine;
use crate::heightmap::{Format, Grid, Location, Range, write};
use anyhow::Result;
use serde_json::{Value, json};
use std::path::Path;
use thalweg_cli::files::AtomicFile;
use thalweg_engine::{Area, CHUNK_CELLS, World};

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Layer {
    /// A grey PNG for each ground material; together they sum to 255
    Materials,
    /// A grey PNG whose values index `biomes` in the printed JSON
    Biome,
    /// A water mask, and the water's surface in the same format as the heights
    Water,
    /// How much water runs over the ground
    Flow,
    /// A normal map, with red for east, green for north and blue for up
    Normals,
    /// Trees, bushes, boulders and buildings, as CSV
    Plants,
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
}

impl Job<'_> {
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

    /// The JSON summary of the export. `side` is the number of samples along one side of each file. `range` may be
    /// `None` only for a floating-point format.
    pub fn summary(&self, range: Option<Range>, side: usize) -> Value {
        let mut summary = json!({
            "size": self.area.size()[0],
            "spacing_m": self.area.spacing_m(),
            "origin": self.area.position(0, 0),
            "min_m": range.map(|range| range.low_m),
            "max_m": range.map(|range| range.high_m),
            "chunk_cells": CHUNK_CELLS,
            "format": self.format.name(),
            "first_row": if self.is_south_first() { "south" } else { "north" },
        });
        if let Some(engine) = self.engine {
            summary["import"] = engine.import_fields(self.format, &self.area, side, range.unwrap_or_default());
        }
        let location = Location::of(&self.world, &self.area);
        if let Some(georeference) = &location.georeference {
            summary["geo_transform"] = json!(location.transform);
            summary["crs"] = json!(georeference.crs());
        }
        if self.layers.contains(&Layer::Biome) {
            summary["biomes"] = self.world.recipe().biome_names().collect();
        }
        summary
    }
}
