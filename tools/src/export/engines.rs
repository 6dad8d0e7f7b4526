//! Describes the formats, sizes and import settings that Unity, Unreal and Godot's Terrain3D require of a height map.

use super::terrain3d;
use crate::common::bad_input;
use crate::heightmap::{Format, Range};
use anyhow::Result;
use serde_json::{Value, json};
use thalweg_engine::Area;

const MAX_UNITY_WIDTH_M: f64 = 100_000.0;
/// The one size of Unreal's that has sections of 127 quads, and not of 63.
const LARGEST_UNREAL_SIDE: usize = 8129;

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Engine {
    Unity,
    Unreal,
    /// With the Terrain3D plug-in
    Godot,
}

/// Suggests the nearest valid sizes below and above `size`, as text. Returns `None` if `size` is itself valid.
fn nearest_sizes(size: usize, valid: impl Iterator<Item = usize> + Clone) -> Option<String> {
    let nearest =
        [valid.clone().take_while(|valid| *valid <= size).last(), valid.into_iter().find(|valid| *valid >= size)];
    (nearest[0] != Some(size)).then(|| nearest.iter().flatten().map(usize::to_string).collect::<Vec<_>>().join(" or "))
}

impl Engine {
    /// Chooses the output format for this engine. `named` is the format that the flags or the file's extension ask for,
    /// if any.
    pub fn format(self, named: Option<Format>) -> Result<Format> {
        let (formats, extensions): (&[Format], _) = match self {
            Self::Unity => (&[Format::R16], ".raw"),
            Self::Unreal => (&[Format::Png, Format::R16], ".png or .r16"),
            Self::Godot => (&[Format::Exr, Format::R16], ".exr or .r16"),
        };
        let format = named.unwrap_or(formats[0]);
        if formats.contains(&format) {
            Ok(format)
        } else {
            Err(bad_input(format!("{self:?} cannot import {} heights; end --out in {extensions}", format.name())))
        }
    }

    /// Whether neighbouring tiles share their border samples. They do in Unity and Unreal, while Terrain3D's regions
    /// only abut.
    pub fn shares_borders(self) -> bool {
        self != Self::Godot
    }

    pub fn check_sizes(self, [columns, rows]: [usize; 2], tile: Option<usize>) -> Result<()> {
        self.check_side(columns, tile)?;
        self.check_side(rows, tile)?;
        let needs_square = self == Self::Unity || (self == Self::Unreal && columns.max(rows) == LARGEST_UNREAL_SIDE);
        if needs_square && columns != rows && tile.is_none() {
            return Err(bad_input(format!(
                "{self:?} cannot import {columns} × {rows} samples as one terrain; use a square, or split the area with --tile {}",
                columns.min(rows)
            )));
        }
        Ok(())
    }

    fn check_side(self, size: usize, tile: Option<usize>) -> Result<()> {
        let valid: Vec<usize> = match self {
            Self::Unity => (5..=12).map(|power| (1 << power) + 1).collect(),
            Self::Unreal => vec![127, 253, 505, 1009, 2017, 4033, LARGEST_UNREAL_SIDE],
            Self::Godot => (1..=32).map(|regions| 256 * regions).collect(),
        };
        let (flag, side) = tile.map_or(("--size", size), |side| ("--tile", side));
        if let Some(sizes) = nearest_sizes(side, valid.iter().copied()) {
            return Err(bad_input(format!("{self:?} cannot import {side} samples a side; use {flag} {sizes}")));
        }
        let shared = usize::from(self.shares_borders());
        let whole_tiles = nearest_sizes(size, (1..).map(|tiles| tiles * (side - shared) + shared));
        whole_tiles.map_or(Ok(()), |sizes| {
            Err(bad_input(format!("{size} samples are no whole number of tiles of {side}; use --size {sizes}")))
        })
    }

    pub fn import_dialog_hint(self) -> &'static str {
        match self {
            Self::Unity => {
                "In Unity, under Terrain Settings > Texture Resolutions > Import Raw, and then the terrain's Transform:"
            }
            Self::Unreal => "In Unreal, under Landscape mode > Manage > New > Import from File:",
            Self::Godot => {
                "In Godot, in Terrain3D's importer.tscn. Give your own Terrain3D node the same region size and vertex spacing:"
            }
        }
    }

    /// Warnings about anything that this engine cannot import unchanged, each with a fix. `side` is the number of
    /// samples along one side of each file.
    pub fn warnings(self, size: usize, side: usize, spacing_m: f64) -> Vec<String> {
        match self {
            Self::Unity if (side - 1) as f64 * spacing_m > MAX_UNITY_WIDTH_M => {
                vec![format!(
                    "Unity limits a terrain to {MAX_UNITY_WIDTH_M} m a side; use a smaller --spacing, or --tile"
                )]
            }
            Self::Unity | Self::Unreal => Vec::new(),
            Self::Godot => terrain3d::warnings(size, side, spacing_m),
        }
    }

    /// The values to enter in this engine's import dialog, for each file of `file_size` into which `area` is cut.
    pub fn import_fields(self, format: Format, area: &Area, file_size: [usize; 2], range: Range) -> Value {
        let side = file_size[0].max(file_size[1]);
        let spacing_m = area.spacing_m();
        // In the exported file, 65535 is the top of the range. Unity and Unreal divide by 65536, so they need a range
        // that is one step larger.
        let span_m = range.span_m() * 65536.0 / 65535.0;
        let width_m = (side - 1) as f64 * spacing_m;
        let rounded = |number: f64| (number * 1e4).round() / 1e4;
        match self {
            Self::Unity => json!({
                "Depth": "Bit 16", "Resolution": side, "Byte Order": "Windows", "Flip Vertically": false,
                "Terrain Size": [width_m, rounded(span_m), width_m], "Position Y": rounded(range.low_m),
            }),
            Self::Unreal => json!({
                "Overall Resolution": file_size, "Flip Y Axis": false, "Section Size": if side == LARGEST_UNREAL_SIDE { "127x127 Quads" } else { "63x63 Quads" },
                "Sections Per Component": "2x2 Sections", "Scale": [rounded(spacing_m * 100.0), rounded(spacing_m * 100.0), rounded(span_m * 100.0 / 512.0)],
                "Location Z": rounded((range.low_m + span_m / 2.0) * 100.0),
            }),
            Self::Godot => {
                let mut fields = terrain3d::import_fields(area.size(), side, spacing_m);
                if format == Format::R16 {
                    fields["R16 Range"] = json!([rounded(range.low_m), rounded(range.low_m + range.span_m())]);
                    fields["R16 Size"] = json!(file_size);
                }
                fields
            }
        }
    }
}
