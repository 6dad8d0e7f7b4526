//! The shapes that models are made of.

use crate::textures::Pattern;
use bytemuck::{Pod, Zeroable};
use glam::{Vec2, Vec3, Vec4};
use std::f32::consts::{PI, TAU};
use std::ops::Range;

use thalweg_config::schema::Colour;

use thalweg_kernels::rng::Rng;

/// Trunks reach this far below the ground, so that none floats on a slope.
pub(super) const ROOT_M: f32 = -1.2;
const NO_AREA_M2: f32 = 1e-6;

/// Which version of a model.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Finish {
    Full,
    /// The same with less, and far less, of what is too small to see: twigs, blades and the roundness of wood.
    Halved,
    Quartered,
    Plain,
    /// For plants, a few triangles in x and y that are turned to face the viewer.
    StandIn,
    /// One triangle that covers as much as the stand-in.
    Speck,
    Blocks,
}

impl Finish {
    pub const ALL: [Self; 7] =
        [Self::Full, Self::Halved, Self::Quartered, Self::Plain, Self::StandIn, Self::Speck, Self::Blocks];

    /// How many times coarser its small parts are. `None` for those that are not made from the full model.
    pub(super) fn thinning(self) -> Option<usize> {
        match self {
            Self::Full => Some(1),
            Self::Halved => Some(2),
            Self::Quartered => Some(4),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Corner {
    /// With how far the wind moves it.
    pub position: Vec4,
    /// With how much light shines through it.
    pub(super) normal: Vec4,
    /// With how far the prop's own colour multiplies it.
    pub(super) colour: Vec4,
    /// The place on its pattern, that pattern's layer, and whether it is a window.
    pub(super) picture: Vec4,
}

impl Corner {
    /// All that an outline needs.
    pub fn plain_rows(self) -> [Vec4; 3] {
        [self.position, self.normal, self.colour]
    }
}

/// What a surface looks like.
#[derive(Debug, Clone, Copy)]
pub struct Skin {
    pub(super) colour: Vec4,
    pub(super) leafy: f32,
    pub(super) pattern: Pattern,
    pub(super) is_window: bool,
}

impl Skin {
    pub(super) fn plain(colour: u32) -> Self {
        Self { colour: Colour(colour).linear().extend(0.0), ..Self::OWN }
    }

    /// The prop's own colour.
    pub(super) const OWN: Self = Self { colour: Vec4::ONE, leafy: 0.0, pattern: Pattern::None, is_window: false };
    pub(super) const LEAF: Self = Self { leafy: 1.0, ..Self::OWN };

    pub(super) const fn with(self, pattern: Pattern) -> Self {
        Self { pattern, ..self }
    }

    pub(super) fn shaded(self, factor: f32) -> Self {
        Self { colour: self.colour * Vec3::splat(factor).extend(1.0), ..self }
    }
}

/// Each model comes in two. They have the same triangles, so one call draws both, and a shader picks the corners.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Species {
    First,
    Second,
}

impl Species {
    pub const ALL: [Self; 2] = [Self::First, Self::Second];

    pub(super) fn pick<T>(self, first: T, second: T) -> T {
        if self == Self::First { first } else { second }
    }
}

pub struct Builder {
    pub corners: Vec<Corner>,
    pub indices: Vec<u32>,
    pub(super) rng: Rng,
    /// The wind moves a point by this times the square of its height.
    pub(super) sway: f32,
    pub(super) species: Species,
}

/// Where on a skin's pattern a point of a plane lies.
pub(super) fn upright_place(at: Vec3, normal: Vec3, skin: Skin) -> Vec2 {
    let level = Vec3::Y.cross(normal).normalize_or(Vec3::Z);
    Vec2::new(at.dot(level), at.dot(normal.normalize_or(Vec3::Y).cross(level))) / skin.pattern.size_m()
}

/// A level unit vector, `turns` of the way round.
pub(super) fn around(turns: f32) -> Vec3 {
    Vec3::new((turns * TAU).cos(), 0.0, (turns * TAU).sin())
}

impl Builder {
    pub fn new(species: Species) -> Self {
        Self { corners: Vec::new(), indices: Vec::new(), rng: Rng(0), sway: 0.0, species }
    }

    /// The indices that `build` adds, less those of triangles with no area, as at the poles of a lump.
    pub fn record(&mut self, build: impl FnOnce(&mut Self)) -> Range<usize> {
        let first = self.indices.len();
        self.sway = 0.0;
        build(self);
        let triangles = self.indices.split_off(first);
        let has_area = |triangle: &&[u32]| {
            let [a, b, c] = [0, 1, 2].map(|corner| self.corners[triangle[corner] as usize].position.truncate());
            (b - a).cross(c - a).length() > NO_AREA_M2
        };
        self.indices.extend(triangles.chunks_exact(3).filter(has_area).flatten());
        first..self.indices.len()
    }

    pub(super) fn roll(&mut self, low: f32, high: f32) -> f32 {
        self.rng.roll(low, high)
    }

    pub(super) fn any_way(&mut self) -> Vec3 {
        let up = self.roll(-1.0, 1.0);
        around(self.roll(0.0, 1.0)) * (1.0 - up * up).sqrt() + Vec3::Y * up
    }

    pub(super) fn corner(&mut self, at: Vec3, normal: Vec3, skin: Skin) {
        self.mapped_corner(at, normal, Vec2::ZERO, skin);
    }

    /// `place` is on the skin's pattern.
    pub(super) fn mapped_corner(&mut self, at: Vec3, normal: Vec3, place: Vec2, skin: Skin) {
        let sway = self.sway * at.y.max(0.0) * at.y;
        self.corners.push(Corner {
            position: at.extend(sway),
            normal: normal.normalize_or(Vec3::Y).extend(skin.leafy),
            colour: skin.colour,
            picture: Vec4::new(place.x, place.y, f32::from(skin.pattern as u8), skin.is_window.into()),
        });
    }

    /// A fan of triangles with a normal and a skin for each corner.
    pub(super) fn fan(&mut self, corners: impl IntoIterator<Item = (Vec3, Vec3, Skin)>) {
        let first = self.corners.len() as u32;
        corners.into_iter().for_each(|(at, normal, skin)| self.corner(at, normal, skin));
        self.join_fan(first);
    }

    /// Of the corners from `first` on.
    pub(super) fn join_fan(&mut self, first: u32) {
        self.indices.extend((first + 2..self.corners.len() as u32).flat_map(|last| [first, last - 1, last]));
    }

    /// A flat face that looks away from `inside`. Its pattern stands upright.
    pub(super) fn face(&mut self, corners: &[Vec3], inside: Vec3, skin: Skin) {
        let normal = (corners[1] - corners[0]).cross(corners[2] - corners[0]);
        let normal = normal * normal.dot(corners[0] - inside).signum();
        let first = self.corners.len() as u32;
        corners.iter().for_each(|at| self.mapped_corner(*at, normal, upright_place(*at, normal, skin), skin));
        self.join_fan(first);
    }

    /// Joins the last `rows` rows of `columns` corners each. Closed rows are rings.
    pub(super) fn join_rows(&mut self, rows: usize, columns: usize, is_closed: bool) {
        let first = self.corners.len() - rows * columns;
        let gaps = columns - usize::from(!is_closed);
        for (row, column) in (0..rows - 1).flat_map(|row| (0..gaps).map(move |column| (row, column))) {
            let here = first + row * columns + column;
            let next = first + row * columns + (column + 1) % columns;
            self.indices
                .extend([here, next, next + columns, here, next + columns, here + columns].map(|index| index as u32));
        }
    }

    /// A tube through points, each with its radius.
    pub(super) fn tube(&mut self, spine: &[(Vec3, f32)], sides: usize, skin: Skin) {
        let size_m = skin.pattern.size_m();
        let repeats = (TAU * spine[0].1 / size_m.x).round().max(1.0);
        let mut across = Vec3::new(0.83, 0.0, 0.56);
        let mut length_m = 0.0;
        for (index, (centre, radius)) in spine.iter().enumerate() {
            let before = spine[index.saturating_sub(1)].0;
            let along = (spine[(index + 1).min(spine.len() - 1)].0 - before).normalize_or(Vec3::Y);
            across = across.reject_from(along).normalize_or(along.any_orthonormal_vector());
            length_m += centre.distance(before);
            for share in (0..=sides).map(|side| side as f32 / sides as f32) {
                let turn = around(share);
                let out = across * turn.x + along.cross(across) * turn.z;
                self.mapped_corner(*centre + out * *radius, out, Vec2::new(share * repeats, length_m / size_m.y), skin);
            }
        }
        self.join_rows(spine.len(), sides + 1, false);
    }

    /// An ellipsoid, dented by up to `rough` of its radius and darker underneath.
    pub(super) fn lump(&mut self, centre: Vec3, radii: Vec3, [rings, sides]: [usize; 2], rough: f32, skin: Skin) {
        for ring in 0..=rings {
            let (sin, cos) = (ring as f32 / rings as f32 * PI).sin_cos();
            for side in 0..sides {
                let out = around((side as f32 + 0.5 * ring as f32) / sides as f32) * sin - Vec3::Y * cos;
                let dent = if ring % rings == 0 { 0.0 } else { self.roll(-rough, rough) };
                let normal = (out / radii).normalize() + self.any_way() * 2.0 * dent;
                self.corner(
                    centre + out * radii * (1.0 + dent),
                    normal,
                    skin.shaded(1.0 + dent + (1.5 * rough).min(0.3) * (out.y - 0.5)),
                );
            }
        }
        self.join_rows(rings + 1, sides, true);
    }

    pub(super) fn block(&mut self, low: Vec3, high: Vec3, skin: Skin) {
        let corner = |bits: u8| Vec3::select(glam::BVec3::new(bits & 1 != 0, bits & 2 != 0, bits & 4 != 0), high, low);
        for face in [[0, 1, 3, 2], [4, 5, 7, 6], [0, 1, 5, 4], [2, 3, 7, 6], [0, 2, 6, 4], [1, 3, 7, 5]] {
            self.face(&face.map(corner), (low + high) / 2.0, skin);
        }
    }
}
