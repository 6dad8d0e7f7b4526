//! Serialises packed meshes for the disk cache. Only the build that wrote an entry reads it, so the format has no version.

use super::chunk_mesh::{ChunkMesh, Layout};
use super::drawn_ground::DrawnGround;
use super::tiles::{GroundTiles, PropTiles};
use crate::caves::Hollow;
use std::sync::Arc;
use thalweg_config::Style;
use thalweg_config::recipe::Material;
use thalweg_kernels::grid::ChunkKey;
use thalweg_landforms::stored::{put, take};

pub fn to_bytes(mesh: &ChunkMesh) -> Vec<u8> {
    let ChunkMesh { geometry, texels, layout, ground, finished } = mesh;
    assert!(finished.is_none(), "only packed meshes are stored");
    let mut out = Vec::with_capacity(super::memory_bytes(mesh) + 2 * size_of::<Layout>());
    put(&mut out, geometry);
    put(&mut out, texels);

    let Layout { vertices, props, ground_indices, water_indices, ground_tiles, prop_tiles, .. } = *layout;
    let Layout { span_m, block_cells, is_wet, cave, has_compact_texels, .. } = *layout;
    put(&mut out, &[vertices, props, ground_indices, water_indices, block_cells, has_compact_texels.into()]);
    put(&mut out, &ground_tiles.starts);
    put(&mut out, &ground_tiles.spans_m);
    put(&mut out, prop_tiles.starts.as_flattened());
    put(&mut out, &prop_tiles.largest);
    put(&mut out, &span_m);
    put(&mut out, &is_wet.map(u8::from));
    put(&mut out, &[cave]);

    put(&mut out, &ground.heights);
    put(&mut out, &ground.water);
    put(&mut out, &ground.solids);
    put(&mut out, &Vec::from_iter(ground.materials.iter().map(|material| *material as u8)));
    let numbers = |hollow: &Hollow| [hollow.floor_m, hollow.ceiling_m, hollow.water_m, hollow.daylight];
    put(&mut out, &Vec::from_iter(ground.hollows.iter().map(numbers)));
    out
}

/// Reads the output of [`to_bytes`], for a mesh that had this key and style. Returns `None` if it is malformed.
pub fn from_bytes(key: ChunkKey, style: Style, mut bytes: &[u8]) -> Option<ChunkMesh> {
    fn array<T: bytemuck::Pod, const N: usize>(bytes: &mut &[u8]) -> Option<[T; N]> {
        take(bytes)?.try_into().ok()
    }
    let bytes = &mut bytes;
    let (geometry, texels) = (take(bytes)?, take(bytes)?);
    let [vertices, props, ground_indices, water_indices, block_cells, is_compact] = array(bytes)?;
    let layout = Layout {
        vertices,
        props,
        ground_indices,
        water_indices,
        block_cells,
        has_compact_texels: is_compact != 0,
        ground_tiles: GroundTiles { starts: array(bytes)?, spans_m: array(bytes)? },
        prop_tiles: PropTiles { starts: take::<u32>(bytes)?.as_chunks().0.try_into().ok()?, largest: array(bytes)? },
        span_m: array(bytes)?,
        is_wet: array(bytes)?.map(|is_wet: u8| is_wet != 0),
        cave: *take(bytes)?.first()?,
    };

    let mut ground = DrawnGround::new(key, style, take(bytes)?);
    ground.water = take(bytes)?;
    ground.solids = take(bytes)?;
    let material = |index: u8| Material::ALL.get(usize::from(index)).copied();
    ground.materials = take(bytes)?.into_iter().map(material).collect::<Option<_>>()?;
    let hollow = |[floor_m, ceiling_m, water_m, daylight]: [f32; 4]| Hollow { floor_m, ceiling_m, water_m, daylight };
    ground.hollows = take(bytes)?.into_iter().map(hollow).collect();
    bytes.is_empty().then(|| ChunkMesh { geometry, texels, layout, ground: Arc::new(ground), finished: None })
}
