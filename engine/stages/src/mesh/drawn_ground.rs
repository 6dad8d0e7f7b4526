//! The collision data of a chunk: a copy of its drawn surface, which stays in main memory while the mesh is on the GPU.

use super::blocky;
use super::triangles::SIDE;
use crate::caves::Hollow;
use crate::surface::finished::Surface;
use crate::surface::paint::Paint;
use crate::surface::prop::Prop;
use glam::{DVec2, Vec2};
use thalweg_config::Style;
use thalweg_config::recipe::Material;
use thalweg_kernels::grid::{CELLS, ChunkKey, Pyramid};

const DRY: f32 = f32::MIN;
/// The distance in samples between the points at which the material is stored.
const MATERIAL_STRIDE: usize = 4;
const MATERIAL_SIDE: usize = CELLS / MATERIAL_STRIDE + 1;

/// One chunk's surface exactly as it is drawn, for standing on and swimming in. A position outside the chunk is clamped
/// to the chunk's border.
#[derive(Debug)]
pub struct DrawnGround {
    key: ChunkKey,
    style: Style,
    /// The drawn height at each sample. Empty in a placeholder, whose ground is at sea level.
    pub(super) heights: Vec<f32>,
    /// The water level at each sample. Empty if the chunk has no water to swim in.
    pub(super) water: Vec<f32>,
    pub(super) solids: Vec<Prop>,
    /// The dominant material at every `MATERIAL_STRIDE`th sample. Empty on the coarse levels, which nobody stands on.
    pub(super) materials: Vec<Material>,
    /// Empty if the chunk has no cave.
    pub(super) hollows: Vec<Hollow>,
}

impl DrawnGround {
    /// The key of the chunk.
    pub fn key(&self) -> ChunkKey {
        self.key
    }

    /// The style in which the chunk was meshed. It is never `Auto`.
    pub fn style(&self) -> Style {
        self.style
    }

    /// The height of the ground at an x and z. From level 3 up, water counts as ground, except in a finished mesh.
    pub fn height_m(&self, at: impl Into<[f64; 2]>) -> f32 {
        self.height_in(self.cell(at.into()))
    }

    /// The water level at an x and z, if there is water. Only levels 0 to 2 and finished meshes have it.
    pub fn water_m(&self, at: impl Into<[f64; 2]>) -> Option<f32> {
        let cell = self.cell(at.into()) + 0.5;
        self.water.get(cell.y as usize * SIDE + cell.x as usize).copied().filter(|level_m| *level_m > DRY)
    }

    /// The height of the ground at an x and z, or of the water where that is higher.
    pub fn top_m(&self, at: impl Into<[f64; 2]>) -> f32 {
        let at = at.into();
        self.height_m(at).max(self.water_m(at).unwrap_or(DRY))
    }

    /// The hollow of a cave or an arch at an x and z, if one lies under the ground there. Anything that is lower than its
    /// ceiling stands on its floor, and not on the ground.
    pub fn hollow(&self, at: impl Into<[f64; 2]>) -> Option<Hollow> {
        self.hollow_in(self.cell(at.into()))
    }

    /// The props that can be collided with. Only levels 0 to 2 have them.
    pub fn solids(&self) -> &[Prop] {
        &self.solids
    }

    /// The dominant material of the ground near an x and z. Only levels 0 to 2 have it. Roads and fields are not
    /// materials of their own: a road counts as mud, and a field as mud or grass.
    pub fn material(&self, at: impl Into<[f64; 2]>) -> Option<Material> {
        let point = self.cell(at.into()) / MATERIAL_STRIDE as f32 + 0.5;
        self.materials.get(point.y as usize * MATERIAL_SIDE + point.x as usize).copied()
    }

    pub(super) fn new(key: ChunkKey, style: Style, heights: Vec<f32>) -> Self {
        Self { key, style, heights, water: Vec::new(), solids: Vec::new(), materials: Vec::new(), hollows: Vec::new() }
    }

    pub(super) fn store_hollows(&mut self, hollows: Vec<Hollow>) {
        self.hollows = hollows;
    }

    /// Whether a hollow has taken away the ground at a position that is given in cells.
    pub(super) fn is_cut_at(&self, cell: Vec2) -> bool {
        self.hollow_in(cell).is_some_and(|hollow| hollow.ceiling_m + 0.5 > self.height_in(cell))
    }

    fn hollow_in(&self, cell: Vec2) -> Option<Hollow> {
        let nearest = self.hollows.get((cell.y + 0.5) as usize * SIDE + (cell.x + 0.5) as usize)?;
        let field = |value: fn(&Hollow) -> f32| self.interpolate_with(|sample| value(&self.hollows[sample]), cell);
        let [floor_m, ceiling_m] = [field(|it| it.floor_m), field(|it| it.ceiling_m)];
        let hollow = Hollow { floor_m, ceiling_m, daylight: field(|it| it.daylight), ..*nearest };
        (floor_m < ceiling_m.min(self.height_in(cell))).then_some(hollow)
    }

    pub(super) fn store_solids(&mut self, props: &[Prop]) {
        self.solids = props.iter().filter(|prop| prop.model().is_solid()).copied().collect();
    }

    pub(super) fn store_materials(&mut self, surface: &Surface, paint: &Paint) {
        let dominant = |point: usize| {
            let index = surface.index(point % MATERIAL_SIDE * MATERIAL_STRIDE, point / MATERIAL_SIDE * MATERIAL_STRIDE);
            let fraction = |material: &Material| paint.materials[*material as usize][index];
            Material::ALL.iter().copied().max_by(|a, b| fraction(a).total_cmp(&fraction(b))).unwrap_or_default()
        };
        self.materials = (0..MATERIAL_SIDE * MATERIAL_SIDE).map(dominant).collect();
    }

    pub(super) fn store_water(&mut self, surface: &Surface) {
        let drawn = |level_m: f32| if self.style == Style::Blocky { blocky::water_top_m(level_m) } else { level_m };
        let level = |sample: usize| surface.water_m(surface.index(sample % SIDE, sample / SIDE)).map_or(DRY, drawn);
        self.water = (0..SIDE * SIDE).map(level).collect();
    }

    pub(super) fn bytes(&self) -> usize {
        size_of::<f32>() * (self.heights.len() + self.water.len())
            + size_of_val(&self.solids[..])
            + size_of_val(&self.materials[..])
            + size_of_val(&self.hollows[..])
    }

    fn cell(&self, at: [f64; 2]) -> Vec2 {
        let offset = (DVec2::from(at) - self.key.corner()).as_vec2();
        (offset / self.key.spacing_m()).clamp(Vec2::ZERO, Vec2::splat(CELLS as f32))
    }

    pub(super) fn height_in(&self, cell: Vec2) -> f32 {
        if self.heights.is_empty() { 0.0 } else { self.interpolate(&self.heights, cell) }
    }

    /// Interpolates per-sample `values` at a position that is given in cells, on the same triangles as are drawn.
    pub(super) fn interpolate(&self, values: &[f32], cell: Vec2) -> f32 {
        self.interpolate_with(|sample| values[sample], cell)
    }

    #[inline(always)]
    fn interpolate_with(&self, value: impl Fn(usize) -> f32, cell: Vec2) -> f32 {
        let column = (cell.x as usize).min(CELLS - 1);
        let row = (cell.y as usize).min(CELLS - 1);
        let first = row * SIDE + column;
        let x = cell.x - column as f32;
        let z = cell.y - row as f32;
        let [north_west, north_east, south_west, south_east] = [0, 1, SIDE, SIDE + 1].map(|step| value(first + step));
        match (column + row).is_multiple_of(2) {
            _ if self.style == Style::Blocky => north_west,
            true if x > z => north_west + (north_east - north_west) * x + (south_east - north_east) * z,
            true => north_west + (south_east - south_west) * x + (south_west - north_west) * z,
            false if x + z < 1.0 => north_west + (north_east - north_west) * x + (south_west - north_west) * z,
            false => south_east + (south_west - south_east) * (1.0 - x) + (north_east - south_east) * (1.0 - z),
        }
    }
}
