//! Which files of a folder are one export's tiles, and the manifest that records its options.
//!
//! Sets whose names differ only in their ending, such as `land.r16` and `land.raw`, may share a folder. The first has the usual
//! manifest, and each later one has its own. Their pictures of layers would have the same names, so only one set may have each.

use super::job::Layer;
use super::layers::Content;
use super::paths::beside;
use crate::common::bad_input;
use crate::heightmap::Format;
use anyhow::{Context, Result};
use clap::ValueEnum;
use serde_json::{Value, json};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use thalweg_cli::{files, sidecars};

/// `land_tiles.json`, for `land.r16`.
pub fn usual_manifest(out: &Path) -> PathBuf {
    beside(out, "_tiles", Some("json"))
}

/// `land_tiles.r16.json`.
fn manifest_for(out: &Path, ending: &str) -> PathBuf {
    beside(out, "_tiles", Some(&format!("{ending}.json")))
}

fn ending_of(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().into()
}

/// What follows `_x3_y4` in the names of a set's files: its ending, and each layer's name and ending.
fn tails(ending: &str, layers: &[Layer]) -> BTreeSet<String> {
    const STEM: &str = "tile";
    let heights = Path::new(STEM).with_extension(ending);
    let files = Content::of(layers).into_iter().map(|content| content.path(&heights)).chain([heights.clone()]);
    files.map(|path| path.to_string_lossy()[STEM.len()..].into()).collect()
}

/// The tail of a file that is named as a tile of `stem`, or as a layer of one.
fn tail_of<'a>(name: &'a str, stem: &str) -> Option<&'a str> {
    let after_number = |text: &'a str| {
        Some(text.trim_start_matches(|letter: char| letter.is_ascii_digit())).filter(|rest| rest.len() < text.len())
    };
    after_number(after_number(name.strip_prefix(stem)?.strip_prefix("_x")?)?.strip_prefix("_y")?)
}

/// What a manifest says of its set. One from release 54f9a07 or before says neither.
#[derive(Default, serde::Deserialize)]
struct Recorded {
    ending: Option<String>,
    layers: Option<Vec<Layer>>,
}

fn recorded(manifest: &Path) -> Option<Recorded> {
    // Not by `files::read`, as it is no input: it may be replaced.
    let bytes = files::patiently(|| std::fs::read(manifest)).ok()?;
    let parse = || serde_json::from_value(serde_json::from_slice::<Value>(&bytes).ok()?.get("tiles")?.clone()).ok();
    Some(parse().unwrap_or_default())
}

pub struct TileSet<'a> {
    out: &'a Path,
    layers: &'a [Layer],
    manifest: PathBuf,
    /// The tiles and layers that are there under its name, from this export or from an earlier one.
    present: Vec<PathBuf>,
}

impl<'a> TileSet<'a> {
    /// Refuses if one of its files would have the name of another set's.
    pub fn find(out: &'a Path, layers: &'a [Layer]) -> Result<Self> {
        let folder = files::folder_of(out);
        let stem = out.file_stem().unwrap_or_default().to_string_lossy();
        let ending = ending_of(out);
        // Tiles are listed before the manifest is read, as another shard writes them the other way round.
        let entries = std::fs::read_dir(folder).with_context(|| format!("cannot list {}", folder.display()))?;
        let mut names: Vec<String> =
            entries.flatten().map(|entry| entry.file_name().to_string_lossy().into()).collect();
        names.sort();
        let tiles: Vec<(&str, &str)> = names.iter().filter_map(|name| Some((&**name, tail_of(name, &stem)?))).collect();

        let usual = usual_manifest(out);
        let endings = tiles.iter().filter_map(|(_, tail)| tail.strip_prefix('.')).filter(|other| !other.contains('.'));
        let mut others: BTreeSet<String> =
            endings.filter(|other| Format::from_str(other, true).is_ok()).map(Into::into).collect();
        let has_tiles = others.remove(&ending);
        let usual_owner = recorded(&usual).map(|recorded| {
            let first_other = others.first().filter(|_| !has_tiles).cloned();
            recorded.ending.or(first_other).unwrap_or(ending.clone())
        });
        others.extend(usual_owner.clone().filter(|owner| *owner != ending));
        let manifest_of = |ending: &str| {
            let own = manifest_for(out, ending);
            if usual_owner.as_ref().is_none_or(|owner| owner == ending) && !own.exists() { usual.clone() } else { own }
        };
        // A set whose layers are not recorded is taken to have every layer that is there.
        let tails_of = |ending: &str| match recorded(&manifest_of(ending)).and_then(|recorded| recorded.layers) {
            Some(layers) => tails(ending, &layers),
            None => {
                let mut all = tails(ending, Layer::value_variants());
                all.retain(|tail| tiles.iter().any(|(_, found)| found == tail));
                all
            }
        };

        let wanted = tails(&ending, layers);
        let mut own = &tails_of(&ending) | &wanted;
        for other in &others {
            let theirs = tails_of(other);
            if let Some(shared) = theirs.intersection(&wanted).next() {
                return Err(bad_input(format!(
                    "{stem}_x0_y0{shared} belongs to the tiles of {}; choose another --out",
                    out.with_extension(other).display()
                )));
            }
            own = &own - &theirs;
        }
        let present = tiles.iter().filter(|(_, tail)| own.contains(*tail)).map(|(name, _)| out.with_file_name(name));
        Ok(Self { out, layers, manifest: manifest_of(&ending), present: present.collect() })
    }

    /// Makes sure that whatever tiles are there belong to the export that `summary` describes, and records it in the manifest.
    pub fn claim(self, summary: &mut Value, overwrite: bool) -> Result<()> {
        summary["tiles"]["ending"] = ending_of(self.out).into();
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
        } else if files::patiently(|| std::fs::read(&self.manifest)).is_ok_and(|found| found == text.as_bytes()) {
            return Ok(());
        } else if let Some(first) = self.present.first() {
            return Err(bad_input(format!(
                "{} belongs to an export with other options, or from another release; choose another --out, or add \
                 --overwrite",
                first.display()
            )));
        }
        Ok(files::write_atomic(&self.manifest, text.as_bytes())?)
    }
}
