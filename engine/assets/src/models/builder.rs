//! The mesh builder for models, with its primitives (fans, faces, tubes, ellipsoids, boxes) and its vertex, material
//! and LOD types.

use crate::textures::Pattern;
use bytemuck::{Pod, Zeroable};
use glam::{Vec2, Vec3, Vec4};
use std::f32::consts::{PI, TAU};
use std::ops::Range;

use thalweg_config::schema::Colour;

use thalweg_kernels::rng::Rng;

/// The height at which trunks start. It is below the ground, so that no trunk floats on a slope.
pub(super) const TRUNK_BASE_M: f32 = -1.2;
const MIN_AREA_M2: f32 = 1e-6;

/// A model's level of detail, or its version for another style.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ModelLod {
    Full,
    /// `Half` and `Quarter` are the full model with less, and far less, of the detail that is too small to see at a
    /// distance: twigs, blades and the roundness of wood.
    Half,
    Quarter,
    /// A simple mesh without textures for plants and rocks, which the flat style uses.
    LowPoly,
    /// The version for far views. For plants it is a billboard: a few triangles in the xy plane, which the renderer
    /// turns to face the viewer.
    Distant,
    /// A billboard of one triangle that covers as much area as `Distant` does.
    SingleTriangle,
    /// The version for the blocky style.
    Blocks,
}

impl ModelLod {
    pub const ALL: [Self; 7] =
        [Self::Full, Self::Half, Self::Quarter, Self::LowPoly, Self::Distant, Self::SingleTriangle, Self::Blocks];

    /// The factor by which this LOD coarsens small parts. It is `None` for LODs that are not derived from the full
    /// model.
    pub(super) fn decimation(self) -> Option<usize> {
        match self {
            Self::Full => Some(1),
            Self::Half => Some(2),
            Self::Quarter => Some(4),
            _ => None,
        }
    }
}

/// A vertex of a model, laid out as `model_vertex.glsl` reads it.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct ModelVertex {
    /// The position in xyz. In w, how far the wind moves the vertex.
    pub position: Vec4,
    /// The normal in xyz. In w, the translucency: how much light shines through the surface.
    pub(crate) normal: Vec4,
    /// The linear colour in rgb. In alpha, how strongly the prop's own colour multiplies it.
    pub(crate) colour: Vec4,
    /// The texture coordinates in xy, the pattern's layer in z, and in w 1 for a window and otherwise 0.
    pub(crate) tex_coord: Vec4,
}

impl ModelVertex {
    /// The position, normal and colour, which are all that an untextured billboard needs.
    pub fn untextured_rows(self) -> [Vec4; 3] {
        [self.position, self.normal, self.colour]
    }
}

/// The appearance of a model's surface: its colour, translucency and pattern.
#[derive(Debug, Clone, Copy)]
pub struct ModelMaterial {
    pub(super) colour: Vec4,
    pub(super) translucency: f32,
    pub(super) pattern: Pattern,
    pub(super) is_window: bool,
}

impl ModelMaterial {
    pub(super) fn solid(colour: u32) -> Self {
        Self { colour: Colour(colour).linear().extend(0.0), ..Self::TINTED }
    }

    /// A material that takes the colour of the prop which is being drawn.
    pub(super) const TINTED: Self =
        Self { colour: Vec4::ONE, translucency: 0.0, pattern: Pattern::None, is_window: false };
    pub(super) const LEAF: Self = Self { translucency: 1.0, ..Self::TINTED };

    pub(super) const fn with(self, pattern: Pattern) -> Self {
        Self { pattern, ..self }
    }

    pub(super) fn shaded(self, factor: f32) -> Self {
        Self { colour: self.colour * Vec3::splat(factor).extend(1.0), ..self }
    }
}

/// One of the two variants of each model, such as two species of tree. Both have the same triangles, so one draw call
/// draws both, and the vertex shader picks which variant's vertices to use.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum ModelVariant {
    First,
    Second,
}

impl ModelVariant {
    pub const ALL: [Self; 2] = [Self::First, Self::Second];

    pub(super) fn pick<T>(self, first: T, second: T) -> T {
        if self == Self::First { first } else { second }
    }
}

/// Collects the vertices and indices of any number of models, all in one variant.
pub struct ModelBuilder {
    pub vertices: Vec<ModelVertex>,
    pub indices: Vec<u32>,
    pub(super) rng: Rng,
    /// The wind moves a vertex by this factor times the square of the vertex's height.
    pub(super) sway: f32,
    pub(super) variant: ModelVariant,
    /// Only one of this many foliage cards is kept, and is enlarged to cover as much as they all would.
    pub(super) card_stride: usize,
    pub(super) cards_seen: usize,
}

/// The texture coordinates of a point on a plane with this normal, with the material's pattern standing upright.
pub(super) fn planar_uv(position: Vec3, normal: Vec3, material: ModelMaterial) -> Vec2 {
    let horizontal = Vec3::Y.cross(normal).normalize_or(Vec3::Z);
    Vec2::new(position.dot(horizontal), position.dot(normal.normalize_or(Vec3::Y).cross(horizontal)))
        / material.pattern.size_m()
}

/// The horizontal unit vector at an angle that is given in turns.
pub(super) fn horizontal_direction(turns: f32) -> Vec3 {
    Vec3::new((turns * TAU).cos(), 0.0, (turns * TAU).sin())
}

impl ModelBuilder {
    pub fn new(variant: ModelVariant) -> Self {
        Self {
            vertices: Vec::new(),
            indices: Vec::new(),
            rng: Rng(0),
            sway: 0.0,
            variant,
            card_stride: 1,
            cards_seen: 0,
        }
    }

    pub(crate) fn with_card_stride(self, card_stride: usize) -> Self {
        Self { card_stride, ..self }
    }

    /// Runs `build`, and returns the range of the indices that it added. Triangles with no area, such as those at the
    /// poles of an ellipsoid, are removed.
    pub fn record(&mut self, build: impl FnOnce(&mut Self)) -> Range<usize> {
        let first = self.indices.len();
        self.sway = 0.0;
        build(self);
        let triangles = self.indices.split_off(first);
        let has_area = |triangle: &&[u32]| {
            let [a, b, c] = [0, 1, 2].map(|corner| self.vertices[triangle[corner] as usize].position.truncate());
            (b - a).cross(c - a).length() > MIN_AREA_M2
        };
        self.indices.extend(triangles.chunks_exact(3).filter(has_area).flatten());
        first..self.indices.len()
    }

    pub(super) fn roll(&mut self, low: f32, high: f32) -> f32 {
        self.rng.roll(low, high)
    }

    pub(super) fn random_direction(&mut self) -> Vec3 {
        let up = self.roll(-1.0, 1.0);
        horizontal_direction(self.roll(0.0, 1.0)) * (1.0 - up * up).sqrt() + Vec3::Y * up
    }

    pub(super) fn vertex(&mut self, position: Vec3, normal: Vec3, material: ModelMaterial) {
        self.textured_vertex(position, normal, Vec2::ZERO, material);
    }

    /// Adds a vertex with the texture coordinates `uv` on the material's pattern.
    pub(super) fn textured_vertex(&mut self, position: Vec3, normal: Vec3, uv: Vec2, material: ModelMaterial) {
        let sway = self.sway * position.y.max(0.0) * position.y;
        self.vertices.push(ModelVertex {
            position: position.extend(sway),
            normal: normal.normalize_or(Vec3::Y).extend(material.translucency),
            colour: material.colour,
            tex_coord: Vec4::new(uv.x, uv.y, f32::from(material.pattern as u8), material.is_window.into()),
        });
    }

    /// Adds a triangle fan. Each vertex is given as its position, normal and material.
    pub(super) fn fan(&mut self, vertices: impl IntoIterator<Item = (Vec3, Vec3, ModelMaterial)>) {
        let first = self.vertices.len() as u32;
        vertices.into_iter().for_each(|(position, normal, material)| self.vertex(position, normal, material));
        self.triangulate_fan(first);
    }

    /// Joins the vertices from index `first` to the last one into a triangle fan.
    pub(super) fn triangulate_fan(&mut self, first: u32) {
        self.indices.extend((first + 2..self.vertices.len() as u32).flat_map(|last| [first, last - 1, last]));
    }

    /// Adds a flat polygon whose normal points away from `inside`. Its pattern stands upright.
    pub(super) fn face(&mut self, vertices: &[Vec3], inside: Vec3, material: ModelMaterial) {
        let normal = (vertices[1] - vertices[0]).cross(vertices[2] - vertices[0]);
        let normal = normal * normal.dot(vertices[0] - inside).signum();
        let first = self.vertices.len() as u32;
        vertices.iter().for_each(|position| {
            self.textured_vertex(*position, normal, planar_uv(*position, normal, material), material)
        });
        self.triangulate_fan(first);
    }

    /// Joins the last `rows` rows of `columns` vertices each into quads. With `is_closed`, each row is a ring.
    pub(super) fn triangulate_grid(&mut self, rows: usize, columns: usize, is_closed: bool) {
        let first = self.vertices.len() - rows * columns;
        let gaps = columns - usize::from(!is_closed);
        for (row, column) in (0..rows - 1).flat_map(|row| (0..gaps).map(move |column| (row, column))) {
            let here = first + row * columns + column;
            let next = first + row * columns + (column + 1) % columns;
            self.indices
                .extend([here, next, next + columns, here, next + columns, here + columns].map(|index| index as u32));
        }
    }

    /// Adds a tube through the points of `spine`, each of which has its own radius.
    pub(super) fn tube(&mut self, spine: &[(Vec3, f32)], sides: usize, material: ModelMaterial) {
        let size_m = material.pattern.size_m();
        let repeats = (TAU * spine[0].1 / size_m.x).round().max(1.0);
        let mut across = Vec3::new(0.83, 0.0, 0.56);
        let mut length_m = 0.0;
        for (index, (centre, radius)) in spine.iter().enumerate() {
            let before = spine[index.saturating_sub(1)].0;
            let along = (spine[(index + 1).min(spine.len() - 1)].0 - before).normalize_or(Vec3::Y);
            across = across.reject_from(along).normalize_or(along.any_orthonormal_vector());
            length_m += centre.distance(before);
            for fraction in (0..=sides).map(|side| side as f32 / sides as f32) {
                let turn = horizontal_direction(fraction);
                let out = across * turn.x + along.cross(across) * turn.z;
                self.textured_vertex(
                    *centre + out * *radius,
                    out,
                    Vec2::new(fraction * repeats, length_m / size_m.y),
                    material,
                );
            }
        }
        self.triangulate_grid(spine.len(), sides + 1, false);
    }

    /// Adds an ellipsoid that is randomly dented by up to `roughness` times its radius, and is darker underneath.
    pub(super) fn ellipsoid(
        &mut self,
        centre: Vec3,
        radii: Vec3,
        [rings, sides]: [usize; 2],
        roughness: f32,
        material: ModelMaterial,
    ) {
        for ring in 0..=rings {
            let (sin, cos) = (ring as f32 / rings as f32 * PI).sin_cos();
            for side in 0..sides {
                let out = horizontal_direction((side as f32 + 0.5 * ring as f32) / sides as f32) * sin - Vec3::Y * cos;
                let dent = if ring % rings == 0 { 0.0 } else { self.roll(-roughness, roughness) };
                let normal = (out / radii).normalize() + self.random_direction() * 2.0 * dent;
                self.vertex(
                    centre + out * radii * (1.0 + dent),
                    normal,
                    material.shaded(1.0 + dent + (1.5 * roughness).min(0.3) * (out.y - 0.5)),
                );
            }
        }
        self.triangulate_grid(rings + 1, sides, true);
    }

    pub(super) fn cuboid(&mut self, low: Vec3, high: Vec3, material: ModelMaterial) {
        let corner = |bits: u8| Vec3::select(glam::BVec3::new(bits & 1 != 0, bits & 2 != 0, bits & 4 != 0), high, low);
        for face in [[0, 1, 3, 2], [4, 5, 7, 6], [0, 1, 5, 4], [2, 3, 7, 6], [0, 2, 6, 4], [1, 3, 7, 5]] {
            self.face(&face.map(corner), (low + high) / 2.0, material);
        }
    }
}
