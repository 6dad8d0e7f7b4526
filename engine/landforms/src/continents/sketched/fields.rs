//! Turns a sketch into smooth fields: the distance inland, and a target surface with the way in which it erodes.

use super::frame::{Frame, surround_m};
use super::outlines::Outlines;
use crate::drawn::canvas::{Canvas, FAR_M};
use glam::Vec2;
use thalweg_kernels::math::{Ramp, blur, extremes, lerp, smoothstep};
use thalweg_sketches::{Course, Shape, ShapeKind, Sketch, height_m, radius_m, shapes_of};

/// The index of no summit, or of no lake.
pub(super) const NONE: u16 = u16::MAX;

// The maturity of a surface is how deeply streams have cut into it: see `relief`.
const PLATEAU_MATURITY: f32 = 0.6;
const VOLCANO_MATURITY: f32 = 0.9;
const MOUNTAIN_MATURITY: f32 = 5.0;
/// Lowland is as mature as a mountain. This blends to a plateau by its height.
const ON_PLATEAU_M: Ramp = Ramp(0.0, 8.0);
/// A mountain that is wider than this many times its height is more mature in proportion, or it would be a smooth dome.
const USUAL_WIDTH: f32 = 3.5;

/// The ground around a settlement is land for at least this far.
const SETTLED_LAND_M: f32 = 110.0;
/// The noise on a generated coast, as a multiple of the coast's distance from the shapes: its strength and wavelength.
const SURROUND_NOISE: [f32; 2] = [0.9, 2.5];

/// A plateau's escarpment is this many times as wide as it is high, and a cliff at the sea has this slope.
const ESCARPMENT_WIDTH: f32 = 2.0;
const SEA_CLIFF_SLOPE: f32 = 1.2;
/// A plateau's top rises and falls by up to this fraction of its height, with this wavelength in heights.
const PLATEAU_SWELL: f32 = 0.06;
const SWELL_WAVELENGTH: f32 = 6.0;

/// A ridge's slopes reach at least this fraction of its length, unless it has a radius of its own.
const RIDGE_WIDTH: f32 = 0.15;
/// A ridge's crest wanders by this fraction of its height.
const CREST_WANDER: f32 = 0.35;
/// A crest falls to this fraction of its height at its ends, over this many heights.
const CREST_END: f32 = 0.5;
const CREST_TAPER: f32 = 2.5;
/// The strength of the noise that gives a crest its summits and passes, and its wavelength in heights.
const CREST_NOISE: [f32; 2] = [0.4, 2.0];
/// The steepest mean slope from a crest to the sea.
const MAX_SEAWARD_SLOPE: f32 = 2.2;
/// Foothills have this fraction of a mountain's height, and reach this many radii.
const FOOTHILLS: [f32; 2] = [0.25, 1.8];
/// Noise varies the distance from a summit by this fraction, which gives spurs: on a mountain, and on a volcano.
const SPURS: [f32; 2] = [0.9, 0.25];
/// Beside a drawn river, a mountain has at most this fraction of its height.
const RIVER_FLANK: f32 = 0.25;
/// A summit's height is measured within this fraction of its radius.
const MEASURED_RADIUS: f32 = 0.4;
/// A crater's radius as a fraction of the volcano's, and its least in node spacings. It is at most the volcano's height.
const CRATER: f32 = 0.1;
const MIN_CRATER_NODES: f32 = 2.5;

/// A lake with no level of its own lies at these fractions of the lowest plateau and mountain heights on its shore, plus
/// a height that grows with the distance from the sea.
const LAKE_ON_PLATEAU: f32 = 0.93;
const LAKE_ON_MOUNTAIN: f32 = 0.4;
const MIN_LAKE_M: f32 = 6.0;
const LAKE_RISE: f32 = 0.25;
/// A lake covers at least this many node spacings around its middle.
const MIN_LAKE_NODES: f32 = 1.8;

/// A ridge, a peak or a volcano.
pub(super) struct Summit {
    pub height_m: f32,
    pub maturity: f32,
    pub radius_m: f32,
    /// The position of a peak or a volcano. A ridge has none.
    pub centre: Option<Vec2>,
    /// The radius of a volcano's crater, and otherwise 0.
    pub crater_m: f32,
}

/// The fields of a sketch, with one value for each cell of the canvas.
pub(super) struct Fields {
    pub canvas: Canvas,
    /// The distance from the coast, which is negative at sea.
    pub inland_m: Vec<f32>,
    /// The height of the plateaus.
    pub base_m: Vec<f32>,
    /// The height that the summits add to the base.
    pub rise_m: Vec<f32>,
    /// The index of the summit that adds the most, and whether that summit's height is measured here.
    pub owners: Vec<(u16, bool)>,
    /// The distance from the shore of the nearest drawn lake, which is negative on land, and that lake's index.
    pub lake_inset_m: Vec<f32>,
    pub lakes: Vec<u16>,
    pub settlements_m: Vec<f32>,
    pub anchors_m: Vec<f32>,
    pub summits: Vec<Summit>,
    pub lake_levels_m: Vec<f32>,
    /// Each drawn river with its warped line, after the river that it flows into.
    pub rivers: Vec<(Course, Vec<Vec2>)>,
}

impl Fields {
    pub fn new(sketch: &Sketch, frame: &Frame) -> Self {
        let canvas = frame.canvas();
        let outlines = Outlines::new(sketch, frame, canvas);
        let is_settled = |shape: &&Shape| matches!(shape.kind, ShapeKind::Town | ShapeKind::Village);
        let local = |shape: &Shape| (glam::DVec2::from(shape.points[0]) - frame.origin).as_vec2();
        let settlements_m = canvas.distances(&sketch.shapes.iter().filter(is_settled).map(local).collect::<Vec<_>>());
        let mut inland_m = inland_m(sketch, frame, canvas, &outlines);
        inland_m
            .iter_mut()
            .zip(&settlements_m)
            .for_each(|(inland_m, near_m)| *inland_m = inland_m.max(SETTLED_LAND_M - near_m));
        let courses = thalweg_sketches::courses(sketch).unwrap_or_default();
        let mut fields = Self {
            canvas,
            inland_m,
            base_m: vec![0.0; canvas.count()],
            rise_m: vec![0.0; canvas.count()],
            owners: vec![(NONE, false); canvas.count()],
            lake_inset_m: vec![-FAR_M; canvas.count()],
            lakes: vec![NONE; canvas.count()],
            settlements_m,
            anchors_m: Vec::new(),
            summits: Vec::new(),
            lake_levels_m: Vec::new(),
            rivers: courses
                .into_iter()
                .map(|course| {
                    let line = outlines.river(&course);
                    (course, line)
                })
                .collect(),
        };
        shapes_of(sketch, ShapeKind::Plateau).for_each(|plateau| fields.add_plateau(frame, &outlines, plateau));
        let rivers_m = canvas.distances(&fields.rivers.iter().flat_map(|(_, line)| line.clone()).collect::<Vec<_>>());
        for shape in &sketch.shapes {
            if matches!(shape.kind, ShapeKind::Ridge | ShapeKind::Peak | ShapeKind::Volcano) {
                fields.add_summit(frame, &outlines, &rivers_m, shape);
            }
        }
        fields.add_lakes(sketch, frame, &outlines);
        Self { anchors_m: outlines.anchors_m, ..fields }
    }

    /// How deeply streams have cut into the target surface at a cell.
    pub fn maturity(&self, cell: usize) -> f32 {
        let own = self.summits.get(usize::from(self.owners[cell].0)).map_or(0.0, |summit| summit.maturity);
        let of_base = lerp(MOUNTAIN_MATURITY, PLATEAU_MATURITY, ON_PLATEAU_M.at(self.base_m[cell]));
        lerp(of_base, own, self.rise_m[cell] / (self.rise_m[cell] + 0.3 * self.base_m[cell] + ON_PLATEAU_M.1))
    }

    fn add_plateau(&mut self, frame: &Frame, outlines: &Outlines, shape: &Shape) {
        let top_m = height_m(shape);
        let rings = outlines.polygon(shape);
        let escarpment_m = (ESCARPMENT_WIDTH * top_m).max(2.0 * self.canvas.cell_m);
        let window = self.canvas.window(&rings[0], escarpment_m);
        let swell = frame.noise("swell", (SWELL_WAVELENGTH * top_m).max(8.0 * frame.spacing_m), 3, window.positions());
        for ((at, inset_m), swell) in window.positions().zip(window.polygon_insets([&rings])).zip(swell) {
            let cell = self.canvas.cell_at(at);
            let up = (1.0 + inset_m / escarpment_m).clamp(0.0, 1.0);
            let height_m = top_m * (1.0 + PLATEAU_SWELL * swell) * up * up;
            self.base_m[cell] = self.base_m[cell].max(height_m.min(SEA_CLIFF_SLOPE * self.inland_m[cell]));
        }
    }

    /// Returns the points of a summit's crest, which is one point unless it is a ridge, and the height of each.
    fn crest(&self, frame: &Frame, outlines: &Outlines, shape: &Shape) -> (Vec<Vec2>, Vec<f32>) {
        let top_m = height_m(shape);
        if shape.kind != ShapeKind::Ridge {
            return (outlines.line("peak", &shape.points, 0.0), vec![top_m]);
        }
        let crest = outlines.line("ridge", &shape.points, CREST_WANDER * top_m);
        let noise = frame.noise("crest", (CREST_NOISE[1] * top_m).max(6.0 * frame.spacing_m), 3, crest.iter().copied());
        let ends = [crest[0], crest[crest.len() - 1]];
        let fraction = |(at, noise): (&Vec2, f32)| {
            let from_end_m = at.distance(ends[0]).min(at.distance(ends[1]));
            let taper = lerp(CREST_END, 1.0, smoothstep(0.0, CREST_TAPER * top_m, from_end_m));
            let room = MAX_SEAWARD_SLOPE * self.canvas.sample(&self.inland_m, *at) / top_m;
            (taper * (1.0 + CREST_NOISE[0] * noise)).min(room).max(1e-3)
        };
        let fractions: Vec<f32> = crest.iter().zip(noise).map(fraction).collect();
        let [_, highest] = extremes(fractions.iter().copied());
        (crest, fractions.iter().map(|fraction| top_m * fraction / highest).collect())
    }

    fn add_summit(&mut self, frame: &Frame, outlines: &Outlines, rivers_m: &[f32], shape: &Shape) {
        let is_volcano = shape.kind == ShapeKind::Volcano;
        let length_m = thalweg_sketches::geometry::length_m(&shape.points) as f32;
        let reach_m = shape.radius_m.unwrap_or(radius_m(shape).max(RIDGE_WIDTH * length_m)).max(3.0 * frame.spacing_m);
        let crater_m = if is_volcano {
            (CRATER * reach_m).min(height_m(shape)).max(MIN_CRATER_NODES * frame.spacing_m).min(0.4 * reach_m)
        } else {
            0.0
        };
        let (crest, crest_m) = self.crest(frame, outlines, shape);
        let window = self.canvas.window(&crest, 1.5 * FOOTHILLS[1] * reach_m);
        let spurs = frame.noise("spurs", 0.7 * reach_m, 4, window.positions());
        let index = self.summits.len() as u16;
        for ((at, (nearest, distance_m)), spurs) in window.positions().zip(window.nearest(&crest)).zip(spurs) {
            let cell = self.canvas.cell_at(at);
            let inland_m = self.inland_m[cell].max(0.0);
            let top_m = crest_m[nearest as usize];
            let from_crest_m = (distance_m - crater_m).max(0.0);
            let varied_m = from_crest_m * (1.0 + SPURS[usize::from(is_volcano)] * spurs).max(0.67);
            // The profile is squeezed where the sea or a drawn river is nearer than the mountain's foot.
            let between = |other_m: f32| other_m / (other_m + from_crest_m + 1e-3);
            let limit = between(inland_m).min(lerp(RIVER_FLANK, 1.0, between(rivers_m[cell])));
            let up = |reach_m: f32| (1.0 - varied_m / (reach_m - crater_m)).max(0.0);
            let [flank, foothills] = [up(reach_m), up(FOOTHILLS[1] * reach_m)];
            let profile = if is_volcano {
                flank * flank.sqrt()
            } else {
                lerp(flank * flank, foothills * foothills, FOOTHILLS[0])
            };
            let profile = profile.min(limit);
            let base_m = self.base_m[self.canvas.cell_at(crest[nearest as usize])];
            let rise_m = (top_m - base_m).max(0.0) * profile;
            if rise_m > self.rise_m[cell] {
                self.rise_m[cell] = rise_m;
                self.owners[cell] = (index, from_crest_m < MEASURED_RADIUS * reach_m);
            }
        }
        let width = reach_m / (USUAL_WIDTH * height_m(shape));
        self.summits.push(Summit {
            height_m: height_m(shape),
            maturity: if is_volcano { VOLCANO_MATURITY } else { MOUNTAIN_MATURITY * width.max(1.0) },
            radius_m: reach_m,
            centre: shape.kind.is_point().then_some(crest[0]),
            crater_m,
        });
    }

    fn add_lakes(&mut self, sketch: &Sketch, frame: &Frame, outlines: &Outlines) {
        let canvas = self.canvas;
        for (index, shape) in (0..).zip(shapes_of(sketch, ShapeKind::Lake)) {
            let rings = outlines.polygon(shape);
            let mut cells = Vec::new();
            canvas.fill(&rings, |cell| cells.push(cell));
            let min_radius_m = (MIN_LAKE_NODES * frame.spacing_m).max(canvas.cell_m);
            if (cells.len() as f32).sqrt() * canvas.cell_m < 2.0 * min_radius_m {
                let middle = rings[0].iter().sum::<Vec2>() / rings[0].len() as f32;
                let near = canvas.window(&[middle], min_radius_m).positions();
                cells.extend(near.filter(|at| at.distance(middle) <= min_radius_m).map(|at| canvas.cell_at(at)));
            }
            cells.iter().for_each(|cell| self.lakes[*cell] = index);
            let lowest = |field: &[f32]| extremes(rings[0].iter().map(|at| canvas.sample(field, *at)))[0].max(0.0);
            let natural_m = LAKE_ON_PLATEAU * lowest(&self.base_m) + LAKE_ON_MOUNTAIN * lowest(&self.rise_m);
            self.lake_levels_m
                .push(shape.height_m.unwrap_or(natural_m + MIN_LAKE_M + LAKE_RISE * lowest(&self.inland_m).sqrt()));
        }
        if self.lake_levels_m.is_empty() {
            return;
        }
        let is_wet: Vec<bool> = self.lakes.iter().map(|lake| *lake != NONE).collect();
        self.lake_inset_m = canvas.insets(&is_wet);
        let wet: Vec<usize> = (0..canvas.count()).filter(|cell| is_wet[*cell]).collect();
        let nearest = canvas.nearest(&wet.iter().map(|cell| canvas.position(*cell)).collect::<Vec<_>>());
        self.lakes =
            nearest.iter().map(|(seed, _)| wet.get(*seed as usize).map_or(NONE, |cell| self.lakes[*cell])).collect();
    }
}

/// The distance from the drawn coast. A sketch without land gets a coast around the box of its shapes.
fn inland_m(sketch: &Sketch, frame: &Frame, canvas: Canvas, outlines: &Outlines) -> Vec<f32> {
    let mut inland_m = match surround_m(sketch) {
        None => {
            let polygons: Vec<_> = shapes_of(sketch, ShapeKind::Land).map(|land| outlines.polygon(land)).collect();
            canvas.polygon_insets(&polygons)
        }
        Some(surround_m) => {
            let surround_m = surround_m as f32;
            let [low, high] = thalweg_sketches::bounds(sketch).map(|corner| (corner - frame.origin).as_vec2());
            let noise = frame.noise("coast", SURROUND_NOISE[1] * surround_m, 5, canvas.positions());
            let is_land = |(at, noise): (Vec2, f32)| {
                at.distance(at.clamp(low, high))
                    < surround_m * (1.0 + (2.0 * SURROUND_NOISE[0] * noise).clamp(-0.8, 0.5))
            };
            canvas.insets(&canvas.positions().zip(noise).map(is_land).collect::<Vec<_>>())
        }
    };
    blur(&mut inland_m, canvas.width());
    // The nodes on the frame's edge must be sea.
    const OPEN_SEA_CELLS: Ramp = Ramp(2.0, 4.0);
    for (inland_m, at) in inland_m.iter_mut().zip(canvas.positions()) {
        let inshore = OPEN_SEA_CELLS.at(frame.inset_m(at) / canvas.cell_m);
        *inland_m = lerp(inland_m.min(-canvas.cell_m), *inland_m, inshore);
    }
    inland_m
}
