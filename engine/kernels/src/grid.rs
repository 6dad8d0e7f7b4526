//! The coordinates of chunks in the quadtree, and rectangles of samples on one LOD level.

use glam::DVec2;

/// The number of cells along the side of every chunk. A side has one more sample than it has cells.
pub const CELLS: usize = 128;
/// The number of cells beyond each side of a chunk that erosion also works on. It equals the default number of steps
/// that a droplet runs.
pub const APRON: usize = 16;
pub const PADDED: usize = CELLS + 2 * APRON;
/// The number of cells on either side of a border over which neighbouring chunks are cross-faded.
pub const FADE: usize = 6;
pub const FINEST_SPACING_M: f64 = 0.25;
/// The LOD level with 64 m cells. Chunks on this level and the coarser ones sample the landform directly, and are not
/// refined from a parent.
pub const ROOT_LEVEL: u8 = 8;
/// From this LOD level up, cells are 512 m or wider, and chunks read only the low-resolution proxy of each region.
pub const PROXY_LEVEL: u8 = 11;
pub const TOP_LEVEL: u8 = 12;

#[inline]
pub fn spacing_m(level: u8) -> f64 {
    FINEST_SPACING_M * f64::from(1u32 << level.min(31))
}

/// The maximum distance of a position from the origin along each axis. Chunk coordinates still fit in 32 bits there.
pub const FARTHEST_M: f64 = 1e9;

/// Identifies a chunk: a square of 128 × 128 cells on one level of detail (LOD) of the quadtree.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub struct ChunkKey {
    /// The LOD level. Level 0 is the finest, with 0.25 m cells, and each level doubles the cell width.
    pub level: u8,
    /// The chunk's position east of the origin, counted in chunks of its level.
    pub x: i32,
    /// The chunk's position south of the origin, counted in chunks of its level.
    pub z: i32,
}

impl ChunkKey {
    /// The chunk that is `x` and `z` chunks east and south of the origin. Levels go up to 12.
    #[inline]
    pub fn new(level: u8, x: i32, z: i32) -> Self {
        Self { level, x, z }
    }

    /// The chunk on `level` that contains the position `at`, an x and z in metres.
    pub fn containing(level: u8, at: impl Into<[f64; 2]>) -> Self {
        let index = (DVec2::from(at.into()) / Self::new(level, 0, 0).size_m()).floor();
        Self::new(level, index.x as i32, index.y as i32)
    }

    /// The chunk's width in metres.
    #[inline]
    pub fn size_m(self) -> f64 {
        spacing_m(self.level) * CELLS as f64
    }

    /// The width of one of the chunk's cells in metres.
    #[inline]
    pub fn spacing_m(self) -> f32 {
        spacing_m(self.level) as f32
    }

    /// The x and z of the chunk's north-west corner.
    #[inline]
    pub fn origin_m(self) -> [f64; 2] {
        [f64::from(self.x) * self.size_m(), f64::from(self.z) * self.size_m()]
    }

    /// The horizontal distance from the position `at`, an x and z, to the nearest point of the chunk.
    #[inline]
    pub fn distance_m(self, at: impl Into<[f64; 2]>) -> f64 {
        let at = DVec2::from(at.into());
        let corner = DVec2::from(self.origin_m());
        at.distance(at.clamp(corner, corner + self.size_m()))
    }
}

/// Navigation in the quadtree, and the rectangles of samples that a chunk covers.
// Hidden, because it would appear in the documentation of `ChunkKey`, and it is not public API.
#[doc(hidden)]
pub trait Pyramid: Sized {
    /// The position of the chunk's north-west corner, in metres.
    fn corner(self) -> DVec2;
    fn step(self, east: i32, south: i32) -> Self;
    fn parent(self) -> Self;
    fn children(self) -> [Self; 4];
    /// The chunk's samples, borders included, and `margin` more on each side.
    fn rect(self, margin: usize) -> Rect;
    /// The samples that noise and erosion work on.
    fn padded(self) -> Rect;
}

impl Pyramid for ChunkKey {
    #[inline]
    fn corner(self) -> DVec2 {
        self.origin_m().into()
    }

    #[inline]
    fn step(self, east: i32, south: i32) -> Self {
        Self::new(self.level, self.x + east, self.z + south)
    }

    #[inline]
    fn parent(self) -> Self {
        Self::new(self.level + 1, self.x >> 1, self.z >> 1)
    }

    #[inline]
    fn children(self) -> [Self; 4] {
        [0, 1, 2, 3].map(|index| Self::new(self.level - 1, 2 * self.x + (index & 1), 2 * self.z + (index >> 1)))
    }

    fn rect(self, margin: usize) -> Rect {
        let first = |index: i32| i64::from(index) * CELLS as i64 - margin as i64;
        let side = CELLS + 1 + 2 * margin;
        Rect { level: self.level, x: first(self.x), z: first(self.z), width: side, depth: side }
    }

    fn padded(self) -> Rect {
        Rect { width: PADDED, depth: PADDED, ..self.rect(APRON) }
    }
}

impl std::fmt::Display for ChunkKey {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(out, "level {} ({}, {})", self.level, self.x, self.z)
    }
}

/// A rectangle of samples on one LOD level. `x` and `z` are the lattice coordinates of its north-west sample. Samples
/// are stored row by row, from north to south.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Rect {
    pub level: u8,
    pub x: i64,
    pub z: i64,
    pub width: usize,
    pub depth: usize,
}

impl Rect {
    #[inline]
    pub fn area(self) -> usize {
        self.width * self.depth
    }

    #[inline]
    pub fn spacing_m(self) -> f32 {
        spacing_m(self.level) as f32
    }

    #[inline]
    pub fn position(self, column: usize, row: usize) -> DVec2 {
        DVec2::new((self.x + column as i64) as f64, (self.z + row as i64) as f64) * spacing_m(self.level)
    }

    /// The positions of the north-west and south-east samples, in metres.
    pub fn bounds(self) -> [DVec2; 2] {
        [self.position(0, 0), self.position(self.width - 1, self.depth - 1)]
    }

    /// The index of the sample with these lattice coordinates.
    #[inline]
    pub fn index(self, x: i64, z: i64) -> usize {
        (z - self.z) as usize * self.width + (x - self.x) as usize
    }

    /// Returns the rectangle with `margin` more samples on each side.
    #[inline]
    pub fn grown(self, margin: usize) -> Self {
        let x = self.x - margin as i64;
        let z = self.z - margin as i64;
        Self { level: self.level, x, z, width: self.width + 2 * margin, depth: self.depth + 2 * margin }
    }

    /// For each row of `part`, yields the range of that row's indices in `self`. `part` must lie inside `self`.
    #[inline]
    pub fn rows_of(self, part: Self) -> impl Iterator<Item = std::ops::Range<usize>> {
        (part.z..part.z + part.depth as i64).map(move |z| self.index(part.x, z)..self.index(part.x, z) + part.width)
    }

    #[inline]
    pub fn overlap(self, other: Self) -> Self {
        let x = self.x.max(other.x);
        let z = self.z.max(other.z);
        let east = (self.x + self.width as i64).min(other.x + other.width as i64);
        let south = (self.z + self.depth as i64).min(other.z + other.depth as i64);
        let empty = east <= x || south <= z;
        let width = if empty { 0 } else { (east - x) as usize };
        let depth = if empty { 0 } else { (south - z) as usize };
        Self { level: self.level, x, z, width, depth }
    }
}

/// The values that erosion records at a sample besides its height, indexed by the constants below.
pub type ErosionMasks = [u8; 4];
/// The mask of how much water runs over the sample.
pub const FLOW: usize = 0;
/// The mask of how much sediment has been deposited on the sample.
pub const SEDIMENT: usize = 1;
/// The concavity mask: above 128 in hollows, and below 128 on crests.
pub const CONCAVITY: usize = 2;
/// The mask of how far the sample belongs to a valley's flat floor. Only a landform sets it.
pub const ALLUVIUM: usize = 3;
/// The masks of ground that has no flow, sediment or alluvium, and is neither concave nor convex.
pub const NEUTRAL_MASKS: ErosionMasks = [0, 0, 128, 0];

/// Heights and erosion masks over a rectangle of samples. Every terrain stage outputs one.
#[derive(Debug, Clone, PartialEq)]
pub struct Patch {
    pub rect: Rect,
    pub heights: Vec<f32>,
    pub masks: Vec<ErosionMasks>,
}

impl Patch {
    pub fn flat(rect: Rect) -> Self {
        Self { rect, heights: vec![0.0; rect.area()], masks: vec![NEUTRAL_MASKS; rect.area()] }
    }

    /// Builds a patch over `rect` by copying `pieces` into it in order, so that later pieces overwrite earlier ones.
    pub fn assemble<'a>(rect: Rect, pieces: impl IntoIterator<Item = &'a Patch>) -> Self {
        let mut out = Self::flat(rect);
        for piece in pieces {
            let shared = rect.overlap(piece.rect);
            for z in shared.z..shared.z + shared.depth as i64 {
                let from = piece.rect.index(shared.x, z);
                let to = rect.index(shared.x, z);
                let count = shared.width;
                out.heights[to..][..count].copy_from_slice(&piece.heights[from..][..count]);
                out.masks[to..][..count].copy_from_slice(&piece.masks[from..][..count]);
            }
        }
        out
    }

    /// Whether every height is finite, and small enough that the squares which erosion computes are finite too.
    #[inline(always)]
    pub fn has_valid_heights(&self) -> bool {
        const MAX_HEIGHT_M: f32 = 1e15;
        // The loop has no early exit, so that it vectorises.
        self.heights.iter().fold(true, |valid, height| valid & (height.abs() < MAX_HEIGHT_M))
    }

    pub fn bytes(&self) -> usize {
        self.rect.area() * (size_of::<f32>() + size_of::<ErosionMasks>())
    }
}
