//! Poses every figure once a frame into one buffer, and tells each pass which of its parts to draw.

use crate::calls::{Unit, failed};
use crate::culling::{Bounds, Sight};
use crate::frame::Frame;
use crate::painter::Painter;
use crate::programs::{Kind, Stance, Uniform, Value};
use crate::stream::Stream;
use glam::{DVec3, Mat4, Vec3, Vec4};
use glow::HasContext;
use std::ops::Range;
use thalweg_assets::figures::{self, Body, Figure, FigureKind, Part};
use thalweg_assets::models::Shape;
use thalweg_error::Result;

/// With some 27 parts each, they fit in the 65,536 texels that every driver allows a buffer texture.
const MOST_FIGURES: usize = 512;
/// From its position, in any pose: a person or an animal, a glider, and a plume.
const REACH_M: f32 = 2.5;
const CRAFT_REACH_M: f32 = 6.0;
const PLUME_REACH_M: f32 = 20.0;
/// A part whose longest half is less than the first in the picture is left out. One that is thinner than the second
/// has few triangles.
const LEAST_PX: f32 = 0.45;
const ROUND_PX: f32 = 5.0;
/// A figure that is out of view is posed only within this distance, for its shadow.
const SHADOW_M: f32 = 25.0;
const CORNERS_OF_A_PUFF: u32 = 6;

/// The parts of one figure.
struct Group {
    bounds: Bounds,
    parts: Range<u32>,
    is_shadow_only: bool,
}

pub struct Figures {
    figures: Vec<Figure>,
    /// This frame's parts, as `parts.glsl` reads them, and the shape of each.
    texels: Vec<Mat4>,
    shapes: Vec<Shape>,
    groups: Vec<Group>,
    plumes: Vec<Group>,
    /// The number by which the shaders know the first part.
    first: u32,
    stream: Stream,
    texture: glow::Texture,
}

/// How a frame sees things.
struct Eye {
    at: DVec3,
    forward: Vec3,
    /// The cosine of the angle to the picture's corner.
    least_cosine: f32,
    /// The size of a pixel, a metre away.
    pixel_m: f32,
}

impl Eye {
    fn offset(&self, position: [f64; 3]) -> Vec3 {
        (DVec3::from(position) - self.at).as_vec3()
    }

    fn cares_for(&self, offset: Vec3) -> bool {
        offset.length() < SHADOW_M || offset.dot(self.forward) + PLUME_REACH_M > self.least_cosine * offset.length()
    }
}

impl Figures {
    pub fn new(gl: &glow::Context) -> Result<Self> {
        let stream = Stream::new(gl, glow::TEXTURE_BUFFER)?;
        // Which gives it storage.
        stream.append(gl, bytemuck::bytes_of(&Mat4::ZERO));
        // SAFETY: see the note in `lib.rs`.
        let texture = unsafe {
            let texture = gl.create_texture().map_err(failed)?;
            gl.bind_texture(glow::TEXTURE_BUFFER, Some(texture));
            gl.tex_buffer(glow::TEXTURE_BUFFER, glow::RGBA32F, Some(stream.buffer));
            gl.bind_texture(glow::TEXTURE_BUFFER, None);
            texture
        };
        Ok(Self {
            figures: Vec::new(),
            texels: Vec::new(),
            shapes: Vec::new(),
            groups: Vec::new(),
            plumes: Vec::new(),
            first: 0,
            stream,
            texture,
        })
    }

    pub fn set(&mut self, figures: &[Figure]) {
        self.figures.clear();
        self.figures.extend(figures.iter().take(MOST_FIGURES));
    }

    /// Writes this frame's parts, and shows them to the shaders.
    pub fn pose(&mut self, gl: &glow::Context, frame: &Frame, height_px: u32, fov_deg: f32) {
        let half_height = (0.5 * fov_deg.to_radians()).tan();
        let half_diagonal = half_height * (frame.size[0] as f32 / frame.size[1] as f32).hypot(1.0);
        let eye = Eye {
            at: frame.camera.at(),
            forward: frame.camera.forward().into(),
            least_cosine: half_diagonal.atan().cos(),
            pixel_m: 2.0 * half_height / height_px as f32,
        };
        self.texels.clear();
        self.shapes.clear();
        self.groups.clear();
        self.plumes.clear();
        let mut body = Body::default();
        if let Some(pose) = &frame.character {
            figures::traveller(&mut body, pose);
            self.add_group(&mut body, &eye, eye.offset(pose.feet), REACH_M, pose.shadow_only);
            figures::craft(&mut body, pose);
            self.add_group(&mut body, &eye, eye.offset(pose.feet), CRAFT_REACH_M, false);
        }
        for index in 0..self.figures.len() {
            let figure = self.figures[index];
            let offset = eye.offset(figure.position);
            match figure.kind {
                _ if !eye.cares_for(offset) => {}
                FigureKind::Smoke => self.add_plume(&figure, offset, frame),
                _ => figures::pose(&mut body, &figure),
            }
            self.add_group(&mut body, &eye, offset, REACH_M, false);
        }
        if !self.texels.is_empty() {
            self.first = (self.stream.append(gl, bytemuck::cast_slice(&self.texels)) / size_of::<Mat4>()) as u32;
        }
        Unit::Parts.bind(gl, Some(self.texture));
    }

    /// Takes the parts out of `body`.
    fn add_group(&mut self, body: &mut Body, eye: &Eye, offset: Vec3, reach_m: f32, is_shadow_only: bool) {
        let first = self.texels.len() as u32;
        let pixel_m = eye.pixel_m * offset.length();
        for Part { shape, place, colour } in body.0.drain(..) {
            let halves_m = Vec3::new(place.x_axis.length(), place.y_axis.length(), place.z_axis.length());
            let shape = match shape {
                Shape::Limb if halves_m.max_element() < LEAST_PX * pixel_m => continue,
                Shape::Limb if is_shadow_only || halves_m.min_element() < ROUND_PX * pixel_m => Shape::FarLimb,
                shape => shape,
            };
            self.add_part(shape, place, offset, colour);
        }
        let parts = first..self.texels.len() as u32;
        if !parts.is_empty() {
            self.groups.push(Group { bounds: around(offset, reach_m), parts, is_shadow_only });
        }
    }

    fn add_plume(&mut self, plume: &Figure, offset: Vec3, frame: &Frame) {
        let first = self.texels.len() as u32;
        for puff in figures::puffs(plume, frame.time_s, frame.weather.wind_m_s.into()) {
            let place = Mat4::from_translation(puff.middle) * Mat4::from_scale(Vec3::splat(puff.radius_m));
            self.add_part(Shape::Vane, place, offset, Vec3::new(puff.lot, puff.density, 0.0));
        }
        let parts = first..self.texels.len() as u32;
        self.plumes.push(Group { bounds: around(offset, PLUME_REACH_M), parts, is_shadow_only: false });
    }

    fn add_part(&mut self, shape: Shape, place: Mat4, offset: Vec3, colour: Vec3) {
        let middle: Vec4 = place.w_axis + offset.extend(0.0);
        let Mat4 { x_axis, y_axis, z_axis, .. } = place;
        self.texels.push(Mat4::from_cols(
            x_axis.with_w(colour.x),
            y_axis.with_w(colour.y),
            z_axis.with_w(colour.z),
            middle,
        ));
        self.shapes.push(shape);
    }

    /// For each shape, the numbers of the parts that a pass may show.
    pub fn parts_in(&self, sight: &Sight, is_view: bool) -> [Vec<u32>; Shape::ALL.len()] {
        let mut numbers: [Vec<u32>; Shape::ALL.len()] = Default::default();
        let is_shown = |group: &&Group| !(is_view && group.is_shadow_only) && sight.frustum.touches(&group.bounds);
        for part in self.groups.iter().filter(is_shown).flat_map(|group| group.parts.clone()) {
            let shape = match self.shapes[part as usize] {
                Shape::Limb if !is_view => Shape::FarLimb,
                shape => shape,
            };
            numbers[shape as usize].push(self.first + part);
        }
        numbers
    }

    pub fn draw_smoke(&self, painter: &mut Painter, sight: &Sight, to_clip: Mat4) {
        let corner = |part: u32| (self.first + part) * CORNERS_OF_A_PUFF;
        let shown = self.plumes.iter().filter(|plume| sight.frustum.touches(&plume.bounds));
        let ranges: Vec<Range<u32>> = shown.map(|plume| corner(plume.parts.start)..corner(plume.parts.end)).collect();
        if ranges.is_empty() {
            return;
        }
        painter.begin(Kind::Spray, to_clip).set(painter.gl, Uniform::Stance, Value::Int(Stance::Part as usize));
        painter.bind_vertices(Some(painter.no_vertices));
        painter.bind_page(0);
        painter.drawn.count(ranges.iter().map(ExactSizeIterator::len).sum());
        painter.multi_draw.arrays(ranges.into_iter());
    }
}

fn around(offset: Vec3, reach_m: f32) -> Bounds {
    Bounds { low: offset - reach_m, high: offset + reach_m }
}
