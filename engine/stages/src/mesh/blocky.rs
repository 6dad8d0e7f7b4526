//! Meshes a chunk in the blocky style: columns of whole blocks, of which only the exposed faces are emitted, merged
//! into rectangles (greedy meshing).

use super::triangles::{SIDE, Tessellation, Triangles, Vertex, unmorphed_vertex};
use crate::surface::finished::{MARGIN, Surface};
use thalweg_kernels::grid::{CELLS, ChunkKey};

const DRY: f32 = f32::MIN;
/// Beyond this tolerance, blocks are made larger.
const COARSE_TOLERANCE: f32 = 0.6;
/// The water's surface lies this far below a whole metre, so that it does not z-fight with a shore of that height.
const WATER_GAP_M: f32 = 0.12;

/// Returns the side of a block in cells. A block is one metre wide near the viewer, and grows with the LOD level and
/// with the tolerance.
pub fn block_cells(level: u8, tolerance: f32) -> usize {
    match (level, tolerance > COARSE_TOLERANCE) {
        (0, _) | (5.., false) | (1..=2, true) => 4,
        (_, false) => 2,
        (_, true) => 8,
    }
}

pub(super) fn water_top_m(level_m: f32) -> f32 {
    level_m.floor() - WATER_GAP_M
}

/// The height of each column of blocks in the chunk, and in a ring of one column around it.
struct Columns {
    count: usize,
    cells: usize,
    tops: Vec<f32>,
}

impl Columns {
    fn top(&self, x: isize, z: isize) -> f32 {
        self.tops[(z + 1) as usize * (self.count + 2) + (x + 1) as usize]
    }

    /// Adds the top faces, greedily merging columns of equal height into rectangles.
    fn add_tops(&self, out: &mut Triangles) {
        let count = self.count;
        let mut done = vec![false; self.count * self.count];
        for (x, z) in (0..count).flat_map(|z| (0..count).map(move |x| (x, z))) {
            let top = self.top(x as isize, z as isize);
            let can_merge = |x: usize, z: usize| !done[z * count + x] && self.top(x as isize, z as isize) == top;
            if top == DRY || !can_merge(x, z) {
                continue;
            }
            let east = (x..count).find(|x| !can_merge(*x, z)).unwrap_or(count);
            let south = (z..count).find(|z| !(x..east).all(|x| can_merge(x, *z))).unwrap_or(count);
            (z..south).for_each(|z| done[z * count + x..z * count + east].fill(true));
            out.quad(
                [(x, z), (x, south), (east, south), (east, z)]
                    .map(|(x, z)| unmorphed_vertex(x * self.cells, z * self.cells, top)),
            );
        }
    }

    /// Adds a wall wherever a column is higher than its neighbour, and merges consecutive walls with the same top and
    /// foot. With `skirts`, every column on the chunk's border gets a wall, because the neighbouring chunk may be
    /// coarser.
    fn add_walls(&self, skirts: bool, out: &mut Triangles) {
        let count = self.count as isize;
        for ((out_x, out_z), line) in [(1, 0), (-1, 0), (0, 1), (0, -1)]
            .into_iter()
            .flat_map(|direction| (0..count).map(move |line| (direction, line)))
        {
            let to_xz = |line: isize, along: isize| if out_x != 0 { (line, along) } else { (along, line) };
            let skirt = skirts && !(0..count).contains(&(line + out_x + out_z));
            let wall = |along: isize| {
                let (x, z) = to_xz(line, along);
                let top = self.top(x, z);
                let beside = self.top(x + out_x, z + out_z);
                (skirt || (top > beside && beside != DRY)).then_some((top, beside.min(top)))
            };
            let mut from = 0;
            while from < count {
                let to = (from + 1..count).find(|along| wall(*along) != wall(from)).unwrap_or(count);
                if let Some((top, foot)) = wall(from) {
                    let (left, right) = if out_x < 0 || out_z > 0 { (from, to) } else { (to, from) };
                    let vertex = |(along, height, skirt): (isize, f32, bool)| {
                        let (x, z) = to_xz(line + (out_x + out_z).max(0), along);
                        Vertex {
                            skirt: skirt.into(),
                            ..unmorphed_vertex(x as usize * self.cells, z as usize * self.cells, height)
                        }
                    };
                    out.quad(
                        [(left, top, false), (left, foot, skirt), (right, foot, skirt), (right, top, false)]
                            .map(vertex),
                    );
                }
                from = to;
            }
        }
    }
}

/// Sets [`Vertex::outward`] for one quad. Merged faces meet in T-junctions, where rounding opens pinholes. The shader
/// closes them by moving each vertex outward by a fraction of a pixel.
fn mark_outward(quad: &mut [Vertex]) {
    let positions =
        [0, 1, 2, 3].map(|index| [quad[index].cell[0].into(), quad[index].height, quad[index].cell[1].into()]);
    for (index, vertex) in quad.iter_mut().enumerate() {
        let own = positions[index];
        let opposite = positions[index ^ 2];
        let direction = |axis: usize| u8::from(own[axis] > opposite[axis]) | u8::from(own[axis] < opposite[axis]) << 1;
        vertex.outward = direction(0) | direction(1) << 2 | direction(2) << 4;
    }
}

pub(super) fn build(key: ChunkKey, surface: &Surface, tolerance: f32, merges_water: bool) -> Tessellation {
    let cells = block_cells(key.level, tolerance);
    let count = CELLS / cells;
    let block_m = cells as f32 * key.spacing_m();
    let column = |column: usize| {
        let centre = |block: usize| block * cells + MARGIN - cells / 2;
        let index = centre(column / (count + 2)) * surface.patch.rect.width + centre(column % (count + 2));
        let top = (surface.patch.heights[index] / block_m).round() * block_m;
        match surface.water_m(index) {
            Some(level_m) if merges_water => (water_top_m(level_m), DRY),
            Some(level_m) => (top.min(((level_m / block_m).floor() - 1.0) * block_m), water_top_m(level_m)),
            // The far side of a dam lies below the water beside it.
            None => (top.max(surface.water_table_m(index).min(surface.patch.heights[index] + block_m).floor()), DRY),
        }
    };
    let (ground, water): (Vec<f32>, Vec<f32>) = (0..(count + 2) * (count + 2)).map(column).unzip();
    let [ground, water] = [ground, water].map(|tops| Columns { count, cells, tops });
    let mut triangles = Triangles::default();
    ground.add_tops(&mut triangles);
    ground.add_walls(true, &mut triangles);
    triangles.vertices.chunks_exact_mut(4).for_each(mark_outward);
    let ground_indices = triangles.indices.len();
    // Indices have 16 bits. The ground's vertices always fit, but the water's might not if its level changes at every
    // block, so the excess water quads are dropped.
    let mut water_triangles = Triangles::default();
    water.add_tops(&mut water_triangles);
    water.add_walls(false, &mut water_triangles);
    let max_quads = (usize::from(u16::MAX) - triangles.vertices.len()) / 4;
    water_triangles
        .vertices
        .chunks_exact(4)
        .take(max_quads)
        .for_each(|quad| triangles.quad([quad[0], quad[1], quad[2], quad[3]]));
    let heights: Vec<f32> = (0..SIDE * SIDE)
        .map(|cell| ground.top((cell % SIDE / cells) as isize, (cell / SIDE / cells) as isize))
        .collect();
    Tessellation { triangles, ground_indices, parent_heights: heights.clone(), heights, caves: None }
}
