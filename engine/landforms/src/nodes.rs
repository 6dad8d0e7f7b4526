//! Defines a jittered grid of nodes, joined into triangles, on which heights and drainage are solved.
//!
//! On a regular grid, valleys would run along the axes. Here each node is offset from its grid position, and each
//! square is split along its Delaunay diagonal. Braun and Sambridge (1997) brought irregular nodes to landscape models
//! for that reason.

use crate::sea::DEEP_SEA_M;
use glam::Vec2;
use thalweg_kernels::math::{at_least, at_most, lerp};
use thalweg_kernels::rng::Rng;

/// The maximum offset of a node along each axis, in node spacings. It is the largest that keeps nearly every square
/// convex.
const JITTER: f32 = 0.38;
/// The column and row offsets of the eight neighbours, in clockwise order from east through south.
pub(crate) const DIRECTIONS: [(isize, isize); 8] =
    [(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1)];
const SOUTH_EAST: u8 = 1 << 1;
/// The link bits for east, south, west and north, which every node has.
const AXIS_LINKS: u8 = 0b0101_0101;

#[derive(Debug, PartialEq)]
pub struct Nodes {
    pub width: usize,
    pub depth: usize,
    pub spacing_m: f32,
    pub heights: Vec<f32>,
    jitters: Vec<[i8; 2]>,
    /// For each node, one bit per direction in which it has a neighbour.
    links: Vec<u8>,
}

/// The offsets of one row of nodes from their grid positions, in node spacings, as arrays that loops can vectorise over.
#[derive(Default)]
pub(crate) struct OffsetRow {
    pub xs: Vec<f32>,
    pub zs: Vec<f32>,
}

impl Nodes {
    pub fn new(rng: Rng, width: usize, depth: usize, spacing_m: f32) -> Self {
        Self::with_jitter(|node| rng.with(node as u64), width, depth, spacing_m)
    }

    /// Like [`Nodes::new`], but each node's offset comes from the RNG that `rng_of` gives for it.
    pub(crate) fn with_jitter(rng_of: impl Fn(usize) -> Rng, width: usize, depth: usize, spacing_m: f32) -> Self {
        let jitter = |node: usize| {
            let bits = rng_of(node).0;
            [bits as i8, (bits >> 8) as i8]
        };
        Self::from_parts(width, spacing_m, vec![DEEP_SEA_M; width * depth], (0..width * depth).map(jitter).collect())
    }

    pub(crate) fn from_parts(width: usize, spacing_m: f32, heights: Vec<f32>, jitters: Vec<[i8; 2]>) -> Self {
        let depth = heights.len() / width;
        let mut nodes = Self { width, depth, spacing_m, links: vec![AXIS_LINKS; heights.len()], heights, jitters };
        let mut rows = [OffsetRow::default(), OffsetRow::default()];
        let mut in_circle = vec![0; width - 1];
        for row in 0..depth {
            rows.swap(0, 1);
            nodes.load_offsets(row, &mut rows[1]);
            if row == 0 {
                continue;
            }
            let [north, south] = rows.each_ref().map(|row| [&row.xs[..width], &row.zs[..width]]);
            for (column, in_circle) in in_circle[..width - 1].iter_mut().enumerate() {
                let offset = |[xs, zs]: [&[f32]; 2], column: usize| Vec2::new(xs[column], zs[column]);
                let origin = offset(north, column);
                let east = offset(north, column + 1) + Vec2::new(1.0, 0.0) - origin;
                let far = offset(south, column + 1) + Vec2::new(1.0, 1.0) - origin;
                let south = offset(south, column) + Vec2::new(0.0, 1.0) - origin;
                // The Delaunay test: whether the far corner lies inside the circle through the other three corners.
                *in_circle = u8::from(
                    east.length_squared() * far.perp_dot(south) + south.length_squared() * east.perp_dot(far)
                        > far.length_squared() * east.perp_dot(south),
                );
            }
            // Each corner of the squares, with the direction of its diagonal and the test's result that selects it.
            for (step, direction, selected) in [(0, 1, 1), (width + 1, 5, 1), (1, 3, 0), (width, 7, 0)] {
                let links = nodes.links[(row - 1) * width + step..].iter_mut().zip(&in_circle);
                links.for_each(|(links, in_circle)| *links |= u8::from(*in_circle == selected) << direction);
            }
        }
        nodes
    }

    pub(crate) fn load_offsets(&self, row: usize, out: &mut OffsetRow) {
        out.xs.resize(self.width, 0.0);
        out.zs.resize(self.width, 0.0);
        for ((x, z), jitter) in out.xs.iter_mut().zip(&mut out.zs).zip(&self.jitters[row * self.width..]) {
            [*x, *z] = Self::offset(*jitter).into();
        }
    }

    /// For each node, one bit for each of [`DIRECTIONS`] in which it has a neighbour.
    pub(crate) fn links(&self) -> &[u8] {
        &self.links
    }

    pub(crate) fn jitters(&self) -> &[[i8; 2]] {
        &self.jitters
    }

    pub fn extent_m(&self) -> Vec2 {
        Vec2::new(self.width as f32, self.depth as f32) * self.spacing_m
    }

    #[inline(always)]
    fn jitter(&self, node: usize) -> Vec2 {
        Self::offset(self.jitters[node])
    }

    #[inline(always)]
    pub fn position(&self, node: usize) -> Vec2 {
        let row = node as u32 / self.width as u32;
        let column = node as u32 % self.width as u32;
        (Vec2::new(column as f32, row as f32) + self.jitter(node)) * self.spacing_m
    }

    /// Whether the square south-east of `node` is split along the diagonal that runs from `node` to the far corner.
    pub(crate) fn splits_south_east(&self, node: usize) -> bool {
        self.links[node] & SOUTH_EAST != 0
    }

    /// Converts a stored jitter to the node's offset from its grid position, in node spacings.
    #[inline(always)]
    pub(crate) fn offset(jitter: [i8; 2]) -> Vec2 {
        Vec2::new(jitter[0].into(), jitter[1].into()) * (JITTER / 128.0)
    }

    pub fn is_on_boundary(&self, node: usize) -> bool {
        !(1..self.width - 1).contains(&(node % self.width)) || !(1..self.depth - 1).contains(&(node / self.width))
    }

    /// Returns a node's neighbours in clockwise order, each with its distance. The node must not be on the grid's
    /// boundary.
    #[inline(always)]
    pub fn neighbours(&self, node: usize) -> impl Iterator<Item = (usize, f32)> {
        self.linked_neighbours(node, self.links[node])
    }

    /// Returns the neighbours whose entry in `values` satisfies `predicate`, each with its distance. They are selected
    /// with a bit mask, to avoid branches that could be mispredicted.
    #[inline(always)]
    pub fn neighbours_with<F: Fn(f32) -> bool>(
        &self,
        node: usize,
        values: &[f32],
        predicate: F,
    ) -> impl Iterator<Item = (usize, f32)> + use<'_, F> {
        let direction_bit = |direction: usize| {
            let (x, z) = DIRECTIONS[direction];
            u8::from(predicate(values[node.wrapping_add_signed(z * self.width as isize + x)])) << direction
        };
        self.linked_neighbours(
            node,
            self.links[node] & (0..DIRECTIONS.len()).fold(0, |mask, direction| mask | direction_bit(direction)),
        )
    }

    #[inline(always)]
    fn linked_neighbours(&self, node: usize, mut links: u8) -> impl Iterator<Item = (usize, f32)> + use<'_> {
        let here = self.jitter(node);
        std::iter::from_fn(move || {
            let (x, z) = *DIRECTIONS.get(links.trailing_zeros() as usize)?;
            links &= links - 1;
            let other = node.wrapping_add_signed(z * self.width as isize + x);
            Some((other, (Vec2::new(x as f32, z as f32) + self.jitter(other) - here).length() * self.spacing_m))
        })
    }

    /// Returns the four nodes of the grid square around `at`, with bilinear weights that ignore the nodes' jitter.
    /// Returns `None` outside the grid.
    pub fn bilinear(&self, at: Vec2) -> Option<[(usize, f32); 4]> {
        let at = at / self.spacing_m;
        let column = at.x as usize;
        let row = at.y as usize;
        (at.min_element() >= 0.0 && column < self.width - 1 && row < self.depth - 1).then(|| {
            let node = row * self.width + column;
            let x = at.x - column as f32;
            let z = at.y - row as f32;
            let south = node + self.width;
            [(node, (1.0 - x) * (1.0 - z)), (node + 1, x * (1.0 - z)), (south, (1.0 - x) * z), (south + 1, x * z)]
        })
    }

    /// Interpolates the height in the triangle that contains `at`. Near and beyond the grid's boundary, it is deep sea.
    pub fn height_at(&self, at: Vec2) -> f32 {
        let at = at / self.spacing_m;
        let [column, row] = [at.x as i32, at.y as i32].map(|cell| cell.max(0) as usize);
        if column < 1 || row < 1 || column + 2 >= self.width || row + 2 >= self.depth {
            return DEEP_SEA_M;
        }
        let nearer_side = |at: f32, cell: usize| cell + 1 - 2 * usize::from(at - (cell as i32 as f32) < 0.5);
        let other_column = nearer_side(at.x, column);
        let other_row = nearer_side(at.y, row);
        let mut best = (f32::MIN, DEEP_SEA_M);
        for (column, row) in [(column, row), (other_column, row), (column, other_row), (other_column, other_row)] {
            let node = row * self.width + column;
            let local = at - Vec2::new(column as i32 as f32, row as i32 as f32);
            let corner = |step: usize, x: f32, z: f32| {
                (self.jitter(node + step) + Vec2::new(x, z) - local, self.heights[node + step])
            };
            let [a, b, c, d] = [
                corner(0, 0.0, 0.0),
                corner(1, 1.0, 0.0),
                corner(self.width + 1, 1.0, 1.0),
                corner(self.width, 0.0, 1.0),
            ];
            for [p, q, r] in if self.splits_south_east(node) { [[a, b, c], [a, c, d]] } else { [[a, b, d], [b, c, d]] }
            {
                let weights = [q.0.perp_dot(r.0), r.0.perp_dot(p.0), p.0.perp_dot(q.0)];
                let inside = at_most(at_most(weights[0], weights[1]), weights[2]);
                if inside > best.0 {
                    let [to_p, to_q, to_r] = weights.map(|weight| at_least(weight, 1e-6));
                    best = (inside, lerp(lerp(p.1, q.1, to_q / (to_p + to_q)), r.1, to_r / (to_p + to_q + to_r)));
                }
                if inside >= 0.0 {
                    return best.1;
                }
            }
        }
        best.1
    }

    /// The steepest slope from a node to a neighbour, up or down.
    pub fn slope(&self, node: usize) -> f32 {
        self.neighbours(node)
            .map(|(other, length_m)| (self.heights[other] - self.heights[node]).abs() / length_m)
            .fold(0.0, f32::max)
    }
}
