//! Finds the files in a folder that belong to one tiled export, and maintains the manifest of that export's options.
//!
//! Tile sets whose names differ only in their extension, such as `land.r16` and `land.raw`, may share a folder. The
//! first set uses the default manifest name, and each later set has a manifest named after its extension. The layer
//! images of such sets would have the same names, so each layer may belong to only one of the sets.

use super::job::Layer;
use super::layers::Content;
use super::paths::with_suffix;
use crate::common::bad_input;
use crate::heightmap::Format;
use anyhow::{Context, Result};
use clap::ValueEnum;
use serde_json::{Value, json};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use thalweg_cli::{files, sidecars};

/// The default path of the manifest: `land_tiles.json` for the output `land.r16`.
pub fn default_manifest(out: &Path) -> PathBuf {
    with_suffix(out, "_tiles", Some("json"))
}

/// The path of the manifest that is specific to one extension, such as `land_tiles.r16.json`.
fn manifest_for(out: &Path, extension: &str) -> PathBuf {
    with_suffix(out, "_tiles", Some(&format!("{extension}.json")))
}

fn extension_of(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().into()
}

/// The suffixes that follow `_x3_y4` in the names of a set's files: the extension of the heights, and the name and
/// extension of each layer.
fn suffixes(extension: &str, layers: &[Layer]) -> BTreeSet<String> {
    const STEM: &str = "tile";
    let heights = Path::new(STEM).with_extension(extension);
    let files = Content::of(layers).into_iter().map(|content| content.path(&heights)).chain([heights.clone()]);
    files.map(|path| path.to_string_lossy()[STEM.len()..].into()).collect()
}

/// The suffix of a file name, if the file is named like a tile of `stem` or a layer of such a tile.
fn suffix_of<'a>(name: &'a str, stem: &str) -> Option<&'a str> {
    let after_number = |text: &'a str| {
        Some(text.trim_start_matches(|character: char| character.is_ascii_digit()))
            .filter(|rest| rest.len() < text.len())
    };
    after_number(after_number(name.strip_prefix(stem)?.strip_prefix("_x")?)?.strip_prefix("_y")?)
}

/// The extension and the layers that a manifest records for its set. A manifest from release 54f9a07 or earlier records
/// neither.
#[derive(Default, serde::Deserialize)]
struct ManifestTiles {
    ending: Option<String>,
    layers: Option<Vec<Layer>>,
}

fn recorded(manifest: &Path) -> Option<ManifestTiles> {
    // `files::read` is avoided because it would register the manifest as an input, which could then not be replaced.
    let bytes = files::retry_while_in_use(|| std::fs::read(manifest)).ok()?;
    let parse = || serde_json::from_value(serde_json::from_slice::<Value>(&bytes).ok()?.get("tiles")?.clone()).ok();
    Some(parse().unwrap_or_default())
}

pub struct TileSet<'a> {
    out: &'a Path,
    layers: &'a [Layer],
    manifest: PathBuf,
    /// The existing tile and layer files with this set's names, whether from this export or from an earlier one.
    present: Vec<PathBuf>,
}

impl<'a> TileSet<'a> {
    /// Finds the existing files of the set named `out`. Fails if one of this set's files would have the same name as a
    /// file of another set.
    pub fn find(out: &'a Path, layers: &'a [Layer]) -> Result<Self> {
        let folder = files::folder_of(out);
        let stem = out.file_stem().unwrap_or_default().to_string_lossy();
        let extension = extension_of(out);
        // The tiles are listed before the manifest is read, because a concurrent shard writes the manifest before its
        // tiles.
        let entries = std::fs::read_dir(folder).with_context(|| format!("cannot list {}", folder.display()))?;
        let mut names: Vec<String> =
            entries.flatten().map(|entry| entry.file_name().to_string_lossy().into()).collect();
        names.sort();
        let tiles: Vec<(&str, &str)> =
            names.iter().filter_map(|name| Some((&**name, suffix_of(name, &stem)?))).collect();

        let default_path = default_manifest(out);
        let extensions =
            tiles.iter().filter_map(|(_, suffix)| suffix.strip_prefix('.')).filter(|other| !other.contains('.'));
        let mut others: BTreeSet<String> =
            extensions.filter(|other| Format::from_str(other, true).is_ok()).map(Into::into).collect();
        let has_tiles = others.remove(&extension);
        let default_owner = recorded(&default_path).map(|recorded| {
            let first_other = others.first().filter(|_| !has_tiles).cloned();
            recorded.ending.or(first_other).unwrap_or(extension.clone())
        });
        others.extend(default_owner.clone().filter(|owner| *owner != extension));
        let manifest_of = |extension: &str| {
            let own = manifest_for(out, extension);
            if default_owner.as_ref().is_none_or(|owner| owner == extension) && !own.exists() {
                default_path.clone()
            } else {
                own
            }
        };
        // If a set's manifest does not record its layers, the set is assumed to own every layer that is present.
        let suffixes_of = |extension: &str| match recorded(&manifest_of(extension)).and_then(|recorded| recorded.layers)
        {
            Some(layers) => suffixes(extension, &layers),
            None => {
                let mut all = suffixes(extension, Layer::value_variants());
                all.retain(|suffix| tiles.iter().any(|(_, found)| found == suffix));
                all
            }
        };

        let wanted = suffixes(&extension, layers);
        let mut own = &suffixes_of(&extension) | &wanted;
        for other in &others {
            let theirs = suffixes_of(other);
            if let Some(shared) = theirs.intersection(&wanted).next() {
                return Err(bad_input(format!(
                    "{stem}_x0_y0{shared} belongs to the tiles of {}; choose another --out",
                    out.with_extension(other).display()
                )));
            }
            own = &own - &theirs;
        }
        let present =
            tiles.iter().filter(|(_, suffix)| own.contains(*suffix)).map(|(name, _)| out.with_file_name(name));
        Ok(Self { out, layers, manifest: manifest_of(&extension), present: present.collect() })
    }

    /// Ensures that any existing tiles belong to the export that `summary` describes, and writes `summary` as the
    /// manifest. Tiles of a different export are an error, unless `overwrite` is set, which removes all existing tiles.
    pub fn claim(self, summary: &mut Value, overwrite: bool) -> Result<()> {
        summary["tiles"]["ending"] = extension_of(self.out).into();
        summary["tiles"]["layers"] = json!(self.layers);
        summary["tiles"]["manifest"] = self.manifest.file_name().unwrap_or_default().to_string_lossy().into();
        let text = format!("{summary:#}\n");
        files::check_output(&self.manifest)?;
        if overwrite {
            self.present.iter().try_for_each(|path| files::check_output(path))?;
            for path in &self.present {
                files::remove(path).map_err(|cause| anyhow::anyhow!("cannot remove {}: {cause}", path.display()))?;
                sidecars::remove_derived(path)?;
            }
        } else if files::retry_while_in_use(|| std::fs::read(&self.manifest))
            .is_ok_and(|found| found == text.as_bytes())
        {
            return Ok(());
        } else if let Some(first) = self.present.first() {
            return Err(bad_input(format!(
                "{} belongs to an export with another world, seed or options, or from another release; choose \
                 another --out, delete that export, or add --overwrite (which cannot go with --shard)",
                first.display()
            )));
        }
        Ok(files::write_atomic(&self.manifest, text.as_bytes())?)
    }
}
