//! Renders whole map images: a map of any area, and the overview of a world.

use super::colours::{MapLayer, Painter};
use crate::area::Area;

use crate::spot::CellPoint;
use crate::world::World;
use thalweg_edits::Edits;
use thalweg_error::Result;
use thalweg_kernels::grid::{CELLS, ChunkKey, Patch, Pyramid, TOP_LEVEL, spacing_m};
use thalweg_kernels::math::{byte, extremes};
use thalweg_landforms::RegionId;
use thalweg_stages::strokes::layer::StrokeLayer;
use thalweg_stages::surface::finished::MARGIN;
use thalweg_stages::water_changes::WaterChanges;

/// The coarsest level of an overview. It is above the pipeline's top level, so only the overview of a start region,
/// which bypasses the pipeline, can use it.
const MAX_OVERVIEW_LEVEL: u8 = TOP_LEVEL + 2;
const OVERVIEW_CHUNKS: usize = 4;
const OVERVIEW_PX: usize = OVERVIEW_CHUNKS * CELLS;
const FIRST_OVERVIEW_CHUNK: i32 = -(OVERVIEW_CHUNKS as i32) / 2;

impl World {
    /// Renders a map, with one sRGB pixel for each sample of an area, row by row. How a map looks may change from
    /// release to release.
    ///
    /// `progress` is called with the number of pixels that have been finished since its last call.
    pub fn map(&self, area: &Area, layer: MapLayer, progress: impl FnMut(usize)) -> Result<Vec<[u8; 3]>> {
        if layer == MapLayer::Height {
            let heights = self.read(area, |spot| spot.height_m(), progress)?;
            let [low, high] = extremes(heights.iter().copied());
            return Ok(heights.iter().map(|height| [byte((height - low) / (high - low).max(1e-3)); 3]).collect());
        }
        let painter = self.painter(layer, area.spacing_m() as f32);
        self.read_by_chunk(area, move |chunk, points| painter.draw(chunk, points), progress)
    }

    /// Renders a quick shaded map of the land around the origin, for a preview, and returns it with the area that it
    /// shows. In a world of continents it shows only the home continent, and in a world from a height map it shows the
    /// whole map, in both cases without erosion or strokes.
    pub fn overview(&self) -> Result<(Area, Vec<[u8; 3]>)> {
        let start_area = self.0.generator.landform.start_area();
        let width_m =
            f64::from(self.recipe().size_m().map_or(start_area.overview_m, |size_m| size_m.min(start_area.overview_m)));
        let top = if start_area.region.is_some() { MAX_OVERVIEW_LEVEL } else { TOP_LEVEL };
        let level = (0..top).find(|level| spacing_m(*level) * OVERVIEW_PX as f64 >= width_m).unwrap_or(top);
        let middle = (start_area.centre / (spacing_m(level) * CELLS as f64)).round().as_ivec2();
        let first = ChunkKey::new(level, middle.x + FIRST_OVERVIEW_CHUNK, middle.y + FIRST_OVERVIEW_CHUNK);
        let area = Area::new(first.origin_m(), spacing_m(level), OVERVIEW_PX, OVERVIEW_PX);
        let pixels = match start_area.region {
            Some(region) => self.uneroded(RegionId { proxy: start_area.is_overview_of_proxy, ..region }, first)?,
            None => self.map(&area, MapLayer::Shaded, |_| {})?,
        };
        Ok((area, pixels))
    }

    fn painter(&self, layer: MapLayer, pixel_m: f32) -> Painter {
        let generator = &self.0.generator;
        Painter { layer, pixel_m, plate_m: generator.landform.plate_m().unwrap_or(generator.spec().continents.plate_m) }
    }

    /// Renders one region straight from the landform. It bypasses the pipeline, which would solve all of the region's
    /// neighbours too.
    fn uneroded(&self, region: RegionId, first: ChunkKey) -> Result<Vec<[u8; 3]>> {
        let generator = &self.0.generator;
        let regions = [self.region(region)];
        let land = generator.land(&regions, self.simd());
        let painter = self.painter(MapLayer::Shaded, first.spacing_m());
        let mut pixels = vec![[0; 3]; OVERVIEW_PX * OVERVIEW_PX];
        for (east, south) in (0..OVERVIEW_CHUNKS).flat_map(|south| (0..OVERVIEW_CHUNKS).map(move |east| (east, south)))
        {
            let key = first.step(east as i32, south as i32);
            let patch = Patch { heights: land.heights(key.rect(MARGIN).into())?, ..Patch::flat(key.rect(MARGIN)) };
            let point = |pixel: usize| CellPoint::new(key, key.rect(0).position(pixel % CELLS, pixel / CELLS));
            let points: Vec<CellPoint> = (0..CELLS * CELLS).map(point).collect();
            let stroke_layer = StrokeLayer { edits: &Edits::new(), tiles: &[], stroke_cache: None };
            let block =
                painter.draw(&generator.stitched(key, &[&patch], &[], land, stroke_layer, WaterChanges::NONE), &points);
            for (row, block) in block.chunks_exact(CELLS).enumerate() {
                pixels[(south * CELLS + row) * OVERVIEW_PX + east * CELLS..][..CELLS].copy_from_slice(block);
            }
        }
        Ok(pixels)
    }
}
