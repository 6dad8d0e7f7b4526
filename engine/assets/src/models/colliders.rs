//! Builds the convex hulls with which a physics engine stands in for a model.

use super::builder::{ModelVariant, TRUNK_BASE_M, horizontal_direction};
use super::buildings::{FOOTING_M, RAIL_M, eaves_m};
use super::stones::boulder_radii_m;
use glam::{Vec2, Vec3, Vec3Swizzles};
use thalweg_kernels::triangle_mesh::TriangleMesh;
use thalweg_landforms::Model;

/// A trunk is solid up to this fraction of its tree's height.
const TRUNK_FRACTION: f32 = 0.7;
/// The faces that are cut from a boulder leave about this fraction of its radii.
const BOULDER_FRACTION: f32 = 0.82;
/// The half width of a roof's ridge, which keeps the faces of its hull from having no area.
const RIDGE_M: f32 = 0.05;
const DECK_UNDERSIDE_M: f32 = -0.4;
const RAIL_HALF_WIDTH_M: f32 = 0.1;

pub fn of(model: Model, variant: ModelVariant) -> Vec<TriangleMesh> {
    let half = Vec2::from(model.footprint_m());
    let height_m = model.height_m();
    let square = [[1.0, 1.0], [-1.0, 1.0], [-1.0, -1.0], [1.0, -1.0]].map(Vec2::from);
    let round: [Vec2; 8] = std::array::from_fn(|side| horizontal_direction(side as f32 / 8.0).xz());
    let prism = |outline: &[Vec2], centre: Vec2, half: Vec2, [bottom_m, top_m]: [f32; 2]| {
        loft(outline, centre, &[(bottom_m, half), (top_m, half)])
    };
    let roofed =
        |ridge: Vec2| loft(&square, Vec2::ZERO, &[(FOOTING_M, half), (eaves_m(model), half), (height_m, ridge)]);
    match model {
        Model::Cottage | Model::Farmhouse | Model::Cabin | Model::Longhouse | Model::Mill => {
            vec![roofed(half.with_y(RIDGE_M))]
        }
        Model::Adobe | Model::Quay | Model::Stall | Model::Wall | Model::Hedge => {
            vec![prism(&square, Vec2::ZERO, half, [DECK_UNDERSIDE_M, height_m])]
        }
        Model::Inn => {
            let wall = |[x, z, half_x, half_z, top_m]: &[f32; 5]| {
                prism(&square, Vec2::new(*x, *z), Vec2::new(*half_x, *half_z), [FOOTING_M, *top_m])
            };
            let roof = loft(&square, Vec2::ZERO, &[(eaves_m(model), half), (height_m, half.with_y(RIDGE_M))]);
            model.walls_m().iter().map(wall).chain([roof]).collect()
        }
        Model::Tower => vec![roofed(Vec2::splat(RIDGE_M))],
        Model::Well => vec![prism(&round, Vec2::ZERO, half, [FOOTING_M, height_m])],
        Model::Bridge => {
            let rail =
                |side: f32| prism(&square, Vec2::Y * side * half.y, half.with_y(RAIL_HALF_WIDTH_M), [0.0, RAIL_M]);
            vec![prism(&square, Vec2::ZERO, half, [DECK_UNDERSIDE_M, height_m]), rail(-1.0), rail(1.0)]
        }
        Model::Boulder => {
            let radii = boulder_radii_m(variant) * BOULDER_FRACTION;
            let ring = |(up, out): (f32, f32)| (up * radii.y, out * radii.xz());
            vec![loft(&round, Vec2::ZERO, &[(-0.6, 0.8), (0.0, 1.0), (0.6, 0.8), (1.0, 0.3)].map(ring))]
        }
        _ if model.is_solid() => vec![prism(&round, Vec2::ZERO, half, [TRUNK_BASE_M, TRUNK_FRACTION * height_m])],
        _ => Vec::new(),
    }
}

/// Joins copies of `outline` into a closed mesh. Each ring has a height, and the factors by which it scales the
/// outline.
fn loft(outline: &[Vec2], centre: Vec2, rings: &[(f32, Vec2)]) -> TriangleMesh {
    let mut mesh = TriangleMesh::default();
    for (height_m, half) in rings {
        for corner in outline {
            let at = centre + *corner * *half;
            mesh.push_vertex([at.x, *height_m, at.y], Vec3::new(corner.x, 0.0, corner.y).normalize().into(), [0.0; 2]);
        }
    }
    let sides = outline.len() as u32;
    let top = mesh.positions.len() as u32 - sides;
    for here in 0..top {
        let next = here - here % sides + (here + 1) % sides;
        mesh.indices.extend([here, here + sides, next + sides, here, next + sides, next]);
    }
    for last in 2..sides {
        mesh.indices.extend([0, last - 1, last, top, top + last, top + last - 1]);
    }
    mesh
}
