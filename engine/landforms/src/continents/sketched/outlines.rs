//! Warps the lines and outlines of a sketch with noise, so that no straight edge survives.

use super::frame::Frame;
use crate::drawn::canvas::{Canvas, local_path, paths_of};
use glam::Vec2;
use thalweg_kernels::math::Ramp;
use thalweg_kernels::noise::{Fractal, Points};
use thalweg_sketches::geometry::area_and_perimeter;
use thalweg_sketches::{Course, Shape, ShapeKind, Sketch};

/// The warp of an outline is in proportion to its polygon's area divided by its perimeter. About 5% of any polygon's
/// area then changes sides, however thin or ragged the polygon is.
const OUTLINE_REACH: f32 = 0.52;
/// The reach is rounded down in steps of this factor, so that most edits of an outline leave the rest of it unmoved.
const REACH_STEP: f32 = 0.75;
/// The longest wavelength is about this many times the reach: of an outline, and of a river or a crest.
const WAVELENGTH_REACHES: f32 = 1.3;
const LINE_WAVELENGTH_REACHES: f32 = 2.5;
const PERSISTENCE: f32 = 0.6;
/// The shortest wavelength, the reach of the warp of a river, and the most that an outline is warped, all in node
/// spacings.
const FINEST_WAVELENGTH: f32 = 3.0;
const RIVER_REACH: f32 = 5.2;
const MAX_REACH: f32 = 56.0;
/// The warp of an outline fades out near the other shapes, so that a town stays on its shore. The distances are in
/// reaches of the warp.
const NEAR_ANCHORS: Ramp = Ramp(0.0, 0.55);
const ANCHORED_FRACTION: f32 = 0.1;

pub(super) struct Outlines<'a> {
    frame: &'a Frame,
    canvas: Canvas,
    /// For each cell, the distance to the nearest drawn summit, river, road or settlement.
    pub anchors_m: Vec<f32>,
}

impl<'a> Outlines<'a> {
    pub fn new(sketch: &Sketch, frame: &'a Frame, canvas: Canvas) -> Self {
        let anchors = sketch.shapes.iter().filter(|shape| !shape.kind.is_area());
        let points: Vec<Vec2> =
            anchors.flat_map(|shape| paths_of(shape, frame.origin, canvas.cell_m)).flatten().collect();
        Self { frame, canvas, anchors_m: canvas.distances(&points) }
    }

    /// The offset of each point. All lines with the same `name` and reach move alike, so they still meet.
    fn offsets(
        &self,
        name: &str,
        line: &[Vec2],
        reach_m: f32,
        wavelength_m: f32,
    ) -> impl Iterator<Item = Vec2> + use<> {
        // The wavelengths are powers of two times the finest, so a small change of the reach does not move the noise.
        let finest_m = FINEST_WAVELENGTH * self.frame.spacing_m;
        let doublings = ((wavelength_m / finest_m) as u32).max(1).ilog2() + 1;
        let points = Points::new(self.frame.origin, line.iter().copied());
        let mut offsets = vec![Vec2::ZERO; line.len()];
        let mut total = 0.0;
        let mut weight = 1.0;
        for octave in (0..=doublings).rev() {
            let rng = self.frame.rng.named(name).with(octave.into());
            let [xs, zs] = [0, 1].map(|axis| {
                Fractal::perlin(rng.with(axis), finest_m * (1 << octave) as f32, 1).at(self.frame.simd, &points)
            });
            offsets.iter_mut().zip(xs.into_iter().zip(zs)).for_each(|(sum, noise)| *sum += Vec2::from(noise) * weight);
            total += weight;
            weight *= PERSISTENCE;
        }
        offsets.into_iter().map(move |offset| offset * (reach_m / total))
    }

    pub fn polygon(&self, shape: &Shape) -> Vec<Vec<Vec2>> {
        let [area_m2, perimeter_m] = area_and_perimeter(shape);
        let exaggeration = if shape.kind == ShapeKind::Land { 1.0 } else { 1.6 };
        let wanted_m = exaggeration * OUTLINE_REACH * (area_m2 / perimeter_m) as f32;
        let mut reach_m = MAX_REACH * self.frame.spacing_m;
        while reach_m > wanted_m.max(1.0) {
            reach_m *= REACH_STEP;
        }
        let warp = |ring: Vec<Vec2>| {
            let moved = self.offsets(shape.kind.name(), &ring, reach_m, WAVELENGTH_REACHES * reach_m).zip(&ring).map(
                |(offset, at)| {
                    let freedom = NEAR_ANCHORS.at(self.canvas.sample(&self.anchors_m, *at) / reach_m.max(1.0));
                    at + offset * freedom.max(ANCHORED_FRACTION)
                },
            );
            let mut moved: Vec<Vec2> = moved.collect();
            moved.push(moved[0]);
            moved
        };
        paths_of(shape, self.frame.origin, self.canvas.cell_m).into_iter().map(warp).collect()
    }

    pub fn line(&self, name: &str, points: &[[f64; 2]], reach_m: f32) -> Vec<Vec2> {
        let line = local_path(points, false, self.frame.origin, self.frame.spacing_m);
        self.offsets(name, &line, reach_m, LINE_WAVELENGTH_REACHES * reach_m)
            .zip(&line)
            .map(|(offset, at)| at + offset)
            .collect()
    }

    pub fn river(&self, course: &Course) -> Vec<Vec2> {
        self.line("river", &course.points, RIVER_REACH * self.frame.spacing_m)
    }
}
