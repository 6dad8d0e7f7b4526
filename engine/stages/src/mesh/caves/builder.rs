//! Collects the triangles of a chunk's caves, one triangle of the ground at a time.

use super::clipping::Crossing::{
    CeilingOverFloor, CeilingOverGround, GroundOverFloor, GroundOverWater, WaterOverFloor,
};
use super::clipping::{self, ClipPoint, Corner};
use crate::caves::{Hollow, Hollows, SOLID};
use crate::mesh::cave_mesh::{CaveMesh, CaveVertex};
use crate::mesh::triangles::SIDE;
use crate::surface::finished::Surface;
use crate::surface::paint::Paint;
use glam::{Vec2, Vec3};
use std::collections::HashMap;
use thalweg_config::recipe::Material;
use thalweg_config::schema::Colour;
use thalweg_kernels::colour;
use thalweg_kernels::grid::CELLS;
use thalweg_kernels::math::{byte, smoothstep};

/// The floor is silt and gravel, mixed with this fraction of the rock's own colour.
const SILT: Colour = Colour(0x6f6250);
const ROCK_IN_SILT: f32 = 0.35;
/// A ceiling sees this fraction of the daylight that its floor does, all of it reflected.
const CEILING_DAYLIGHT: f32 = 0.6;
/// A vertex of the water stores its depth as a fraction of this.
const MAX_DEPTH_M: f32 = 3.0;
/// The walls that close a chunk's sides reach this many cells below the floor.
const SKIRT_CELLS: f32 = 6.0;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Face {
    Ground,
    Floor,
    Ceiling,
    Water,
}

pub(in crate::mesh) struct CaveBuilder<'a> {
    /// The hollow at each sample of the chunk, without a margin.
    pub samples: Vec<Hollow>,
    hollows: &'a Hollows,
    surface: &'a Surface,
    paint: &'a Paint<'a>,
    known: HashMap<(Face, [u16; 2], u32), u16>,
    pub mesh: CaveMesh,
}

impl<'a> CaveBuilder<'a> {
    pub fn new(hollows: &'a Hollows, surface: &'a Surface, paint: &'a Paint<'a>) -> Self {
        let rows = hollows.samples.chunks_exact(hollows.rect.width).skip(1).take(SIDE);
        let samples = rows.flat_map(|row| &row[1..=SIDE]).copied().collect();
        Self { samples, hollows, surface, paint, known: HashMap::new(), mesh: CaveMesh::default() }
    }

    /// Whether a hollow comes near a sample.
    pub fn is_near(&self, sample: usize) -> bool {
        self.samples[sample] != SOLID
    }

    /// Whether the triangulation must have a vertex at `sample`, which lies half way between two others.
    pub fn needs(&self, [sample, a, b]: [usize; 3], ground_m: f32, tolerance_m: f32) -> bool {
        let [here, a, b] = [sample, a, b].map(|sample| self.samples[sample]);
        let error_m = |height: fn(&Hollow) -> f32| (height(&here) - 0.5 * (height(&a) + height(&b))).abs();
        let is_open = [here, a, b].iter().any(|hollow| hollow.ceiling_m > hollow.floor_m);
        let margin_m = self.surface.patch.rect.spacing_m();
        let meets_ground = (here.floor_m..here.ceiling_m + margin_m).contains(&ground_m);
        let is_lit_unevenly = error_m(|it| it.daylight.sqrt()) > 0.02;
        is_open
            && (meets_ground
                || is_lit_unevenly
                || error_m(|it| it.floor_m).max(error_m(|it| it.ceiling_m)) > tolerance_m)
    }

    /// Gives a sample that is no vertex the values that the triangles have there.
    pub fn interpolate(&mut self, [sample, a, b]: [usize; 3]) {
        let [a, b] = [a, b].map(|sample| self.samples[sample]);
        let here = &mut self.samples[sample];
        if *here != SOLID {
            here.floor_m = 0.5 * (a.floor_m + b.floor_m);
            here.ceiling_m = 0.5 * (a.ceiling_m + b.ceiling_m);
        }
    }

    /// Adds what a triangle of the ground has of a cave. Returns whether a hollow cuts the triangle, which the ground must
    /// then leave out.
    pub fn add(&mut self, samples: [usize; 3], ground_m: &[f32]) -> bool {
        let water_m = samples.map(|sample| self.samples[sample].water_m).into_iter().fold(f32::MIN, f32::max);
        let corners = samples.map(|sample| Corner {
            sample,
            ground_m: ground_m[sample],
            hollow: Hollow { water_m, ..self.samples[sample] },
        });
        if corners.iter().all(|corner| CeilingOverFloor.gap_m(corner) <= 0.0) {
            return false;
        }
        let inside = |sides| clipping::inside(&corners, sides);
        self.add_fan(Face::Floor, &corners, &inside([(GroundOverFloor, true), (CeilingOverFloor, true)]));
        self.add_fan(Face::Ceiling, &corners, &inside([(CeilingOverGround, false), (CeilingOverFloor, true)]));
        self.add_fan(Face::Water, &corners, &inside([(WaterOverFloor, true), (GroundOverWater, true)]));
        let opening = [(GroundOverFloor, true), (CeilingOverGround, true)];
        clipping::outside(&corners, opening).iter().for_each(|fan| self.add_fan(Face::Ground, &corners, fan));
        !inside(opening).is_empty()
    }

    /// Closes the rock above and below a hollow along one edge on the chunk's border.
    pub fn add_skirt(&mut self, ends: [usize; 2], ground_m: &[f32]) {
        let skirt_m = SKIRT_CELLS * self.surface.patch.rect.spacing_m();
        let near = ends.into_iter().find(|sample| self.is_near(*sample)).unwrap_or(ends[0]);
        let [from, to] = ends.map(|sample| {
            let Hollow { floor_m, ceiling_m, .. } = self.samples[if self.is_near(sample) { sample } else { near }];
            let middle_m = 0.5 * (floor_m + ceiling_m);
            let [under_m, over_m] =
                [floor_m.min(middle_m), ceiling_m.max(middle_m)].map(|height_m| height_m.min(ground_m[sample]));
            let corners = [Corner { sample, ground_m: ground_m[sample], hollow: self.samples[sample] }; 3];
            [
                (Face::Ground, ground_m[sample]),
                (Face::Ceiling, over_m),
                (Face::Floor, under_m),
                (Face::Floor, under_m - skirt_m),
            ]
            .map(|(face, height)| {
                let vertex = self.vertex(face, &corners, ClipPoint { weights: Vec3::X, on: None });
                self.mesh.vertices.push(CaveVertex { height, ..vertex });
                (self.mesh.vertices.len() - 1) as u16
            })
        });
        for top in [0, 2] {
            self.mesh.skirts.extend([to[top], from[top], from[top + 1], to[top], from[top + 1], to[top + 1]]);
        }
    }

    fn add_fan(&mut self, face: Face, corners: &[Corner; 3], fan: &[ClipPoint]) {
        let mut index_of = |point: &ClipPoint| {
            let key = (face, steps_of(corners, *point), height_of(face, corners, *point).to_bits());
            if let Some(index) = self.known.get(&key) {
                return *index;
            }
            let index =
                u16::try_from(self.mesh.vertices.len()).expect("a chunk has fewer cave vertices than indices can name");
            self.mesh.vertices.push(self.vertex(face, corners, *point));
            self.known.insert(key, index);
            index
        };
        let mut indices: Vec<u16> = fan.iter().map(&mut index_of).collect();
        indices.dedup();
        if face == Face::Ceiling {
            indices.reverse();
        }
        let list = if face == Face::Water { &mut self.mesh.water } else { &mut self.mesh.rock };
        let triangles = (2..indices.len()).map(|last| [indices[0], indices[last - 1], indices[last]]);
        list.extend(triangles.filter(|[a, b, c]| a != b && a != c).flatten());
    }

    fn vertex(&self, face: Face, corners: &[Corner; 3], point: ClipPoint) -> CaveVertex {
        let blend = |value: &dyn Fn(&Corner) -> f32| blend(corners, point, value);
        let blend_vectors = |value: &dyn Fn(usize) -> Vec3| {
            (0..3).map(|corner| value(corners[corner].sample) * point.weights[corner]).sum::<Vec3>()
        };
        let height = height_of(face, corners, point);
        let index_of = |sample: usize| self.surface.index(sample % SIDE, sample / SIDE);
        let normal = blend_vectors(&|sample| self.normal(face, sample)).normalize_or(Vec3::Y);
        let stone = blend_vectors(&|sample| self.paint.stone_at(index_of(sample)));
        let daylight = blend(&|corner| corner.hollow.daylight);
        let level = smoothstep(0.7, 0.93, normal.y);
        // The silt gives way to the bare rock that lies before a mouth.
        let silt = level * smoothstep(0.5, 0.08, daylight);
        let rock = blend(&|corner| self.paint.materials[Material::Rock as usize][index_of(corner.sample)]);
        let (colour, alpha, daylight) = match face {
            Face::Ground => {
                (blend_vectors(&|sample| self.paint.colour_at(index_of(sample))), level * (1.0 - rock), 1.0)
            }
            Face::Floor => (stone.lerp(SILT.linear().lerp(stone, ROCK_IN_SILT), silt), silt, daylight),
            Face::Ceiling => (stone, 0.0, daylight * (1.0 + (1.0 - CEILING_DAYLIGHT) * normal.y)),
            Face::Water => (Vec3::ZERO, (height - blend(&|corner| corner.hollow.floor_m)) / MAX_DEPTH_M, daylight),
        };
        let [red, green, blue] = colour::to_bytes(colour);
        let normal = (0.5 + 0.5 * normal).extend(daylight.sqrt()).to_array().map(byte);
        CaveVertex { steps: steps_of(corners, point), height, normal, colour: [red, green, blue, byte(alpha)] }
    }

    fn normal(&self, face: Face, sample: usize) -> Vec3 {
        let rect = self.hollows.rect;
        let index = (sample / SIDE + 1) * rect.width + sample % SIDE + 1;
        let gradient = |height: fn(&Hollow) -> f32| {
            let at = |other: usize| {
                height(
                    Some(&self.hollows.samples[other])
                        .filter(|it| **it != SOLID)
                        .unwrap_or(&self.hollows.samples[index]),
                )
            };
            Vec2::new(at(index + 1) - at(index - 1), at(index + rect.width) - at(index - rect.width))
                * (0.5 / rect.spacing_m())
        };
        let (gradient, up) = match face {
            Face::Ground => (self.surface.gradient(self.surface.index(sample % SIDE, sample / SIDE)), 1.0),
            Face::Floor => (gradient(|hollow| hollow.floor_m), 1.0),
            Face::Ceiling => (gradient(|hollow| hollow.ceiling_m), -1.0),
            Face::Water => (Vec2::ZERO, 1.0),
        };
        Vec3::new(-gradient.x, 1.0, -gradient.y).normalize() * up
    }
}

/// Two faces that meet on a line take their height from the same one of them.
fn height_of(face: Face, corners: &[Corner; 3], point: ClipPoint) -> f32 {
    let blend = |value: &dyn Fn(&Corner) -> f32| blend(corners, point, value);
    match (face, point.on) {
        (Face::Water, _) => corners[0].hollow.water_m,
        (Face::Ground, _) | (_, Some(GroundOverFloor | CeilingOverGround)) => blend(&|corner| corner.ground_m),
        (Face::Floor, _) | (_, Some(CeilingOverFloor)) => blend(&|corner| corner.hollow.floor_m),
        _ => blend(&|corner| corner.hollow.ceiling_m),
    }
}

fn blend(corners: &[Corner; 3], point: ClipPoint, value: &dyn Fn(&Corner) -> f32) -> f32 {
    Vec3::from(corners.each_ref().map(value)).dot(point.weights)
}

fn steps_of(corners: &[Corner; 3], point: ClipPoint) -> [u16; 2] {
    [1, SIDE].map(|stride| {
        let cells = Vec3::from(corners.map(|corner| (corner.sample / stride % SIDE) as f32)).as_dvec3();
        let cell = cells.dot(point.weights.as_dvec3()).clamp(0.0, CELLS as f64);
        (cell * f64::from(CaveVertex::STEPS_PER_CELL)).round() as u16
    })
}
