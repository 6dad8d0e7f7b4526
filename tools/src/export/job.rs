//! What every file of an export shares.

use super::engines::Engine;
use crate::heightmap::{Format, Grid, Place, Range, write};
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
    /// A mask, and the water's surface in the heights' format
    Water,
    /// How much water runs over the ground
    Flow,
    /// Red east, green north, blue up
    Normals,
    /// Trees, bushes, boulders and buildings, as CSV
    Plants,
}

pub struct Job<'a> {
    pub world: World,
    /// All of it. Meshes count from its north-west sample.
    pub area: Area,
    pub out: &'a Path,
    pub format: Format,
    pub engine: Option<Engine>,
    pub layers: &'a [Layer],
    /// The heights that 0 and 65535 stand for, if the user has said.
    pub range: Option<Range>,
}

impl Job<'_> {
    pub fn is_south_first(&self) -> bool {
        self.engine == Some(Engine::Unity)
    }

    /// Whether a tile's last samples are the next one's first.
    pub fn shares_borders(&self) -> bool {
        self.engine.is_none_or(Engine::shares_borders)
    }

    pub fn write_raster(&self, file: AtomicFile, map: &Grid, range: Range) -> Result<()> {
        write::write(file, map, self.format, range, self.is_south_first())
    }

    /// `side` is that of one file. Only floats can do without a range.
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
        let place = Place::of(&self.world, &self.area);
        if let Some(georeference) = &place.georeference {
            summary["geo_transform"] = json!(place.transform);
            summary["crs"] = json!(georeference.crs());
        }
        if self.layers.contains(&Layer::Biome) {
            summary["biomes"] = self.world.recipe().biome_names().collect();
        }
        summary
    }
}
