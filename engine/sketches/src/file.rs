//! Reads a sketch from a file.

use crate::coordinates::Placement;
use crate::sketch::Sketch;
use std::io::Read;
use std::path::Path;
use thalweg_error::{Error, Result};
use thalweg_files::{self as files, text::Text};
use thalweg_rasters::HeightMap;

const MAX_FILE_MIB: u64 = 16;

/// Whether a `--world` argument names a sketch.
pub fn is_sketch_file(path: &Path) -> bool {
    path.extension()
        .is_some_and(|extension| ["geojson", "json"].iter().any(|known| extension.eq_ignore_ascii_case(known)))
}

pub fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let name = path.display();
    files::open(path)
        .and_then(|file| file.take((MAX_FILE_MIB << 20) + 1).read_to_end(&mut bytes))
        .map_err(|cause| Error::Input(format!("cannot read {name}: {cause}; check the path")))?;
    if bytes.len() as u64 > MAX_FILE_MIB << 20 {
        return Err(Error::Input(format!("{name} is larger than {MAX_FILE_MIB} MiB; simplify its lines and polygons")));
    }
    Ok(bytes)
}

/// Reads a sketch, and returns it with one sentence for each assumption that was made.
pub fn read(path: &Path, placement: Placement) -> Result<(Sketch, Vec<String>)> {
    let in_file = |problem: String| Error::Input(format!("{}: {problem}", path.display()));
    let Text { text, is_lossy } =
        files::text::decode(&read_bytes(path)?).map_err(|cause| in_file(cause.to_string()))?;
    if is_lossy {
        return Err(in_file("the file is not UTF-8; save it as UTF-8".into()));
    }
    crate::parse::parse(&text, placement).map_err(in_file)
}

impl Sketch {
    /// Reads a GeoJSON file, which may be drawn over a height map. This checks only that the file is well formed, so
    /// that an editor can open a sketch that makes no world yet.
    pub fn load(path: impl AsRef<Path>, over: Option<&HeightMap>) -> Result<Self> {
        let placement = over.map_or(Placement::Alone { origin_deg: None }, Placement::OnMap);
        read(path.as_ref(), placement).map(|(sketch, _)| sketch)
    }
}
