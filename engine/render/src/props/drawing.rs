//! Draws plants, rocks and buildings, which shaders read straight from their chunks' geometry, and figures' parts.

use super::catalogue::{Catalogue, PROP_ATTRIBUTE, draw_instances};
use super::choice::{Choice, Form, Purpose};
use super::gathering::{Call, PropCalls, gather};
use super::impostors::{self, Album, Impostors};
use crate::calls::Unit;
use crate::culling::Sight;
use crate::figures::Figures;
use crate::frame::Drawn;
use crate::painter::Painter;
use crate::placed::{NEVER_M, Scene};
use crate::programs::{Kind, Program, Stance, Uniform, Value};
use crate::storage::Address;
use crate::stream::Stream;
use glam::{Mat4, Vec3, Vec4};
use glow::HasContext;
use std::ops::Range;
use thalweg_assets::models::Finish;
use thalweg_error::Result;
use thalweg_landforms::Model;

const CORNERS_OF_A_CARD: u32 = 6;

/// One pass over the props.
pub struct PropPass<'a> {
    pub scene: &'a Scene<'a>,
    pub figures: &'a Figures,
    pub sight: &'a Sight<'a>,
    pub to_clip: Mat4,
    pub purpose: Purpose,
    pub drawn_height_px: u32,
}

pub struct Props {
    catalogue: Catalogue,
    /// The numbers of the props that are drawn as meshes.
    instances: Stream,
    impostors: Option<Impostors>,
}

fn count(ranges: &[Range<u32>]) -> usize {
    ranges.iter().map(ExactSizeIterator::len).sum()
}

impl Props {
    pub fn new(gl: &glow::Context) -> Result<Self> {
        let instances = Stream::new(gl, glow::ARRAY_BUFFER)?;
        Ok(Self { catalogue: Catalogue::new(gl)?, instances, impostors: None })
    }

    /// Binds the pictures, which are baked the first time.
    pub fn prepare(&mut self, gl: &glow::Context, drawn: &mut Drawn) -> Result<()> {
        if self.impostors.is_none() {
            self.impostors = Some(Impostors::bake(gl, &self.catalogue, drawn)?);
        }
        Unit::Pictures.bind(gl, self.impostors.as_ref().map(|impostors| impostors.texture));
        Ok(())
    }

    /// All but spray, which is among the calls that it returns.
    pub fn draw(&self, painter: &mut Painter, pass: &PropPass) -> PropCalls {
        let PropPass { scene, figures, sight, to_clip, purpose, drawn_height_px } = *pass;
        let choice = Choice::new(scene, drawn_height_px, purpose);
        let calls = gather(&self.catalogue, sight, &choice, &scene.chunks);
        let is_view = purpose == Purpose::View;
        let camera = scene.frame.camera;
        let parts = figures.parts_in(sight, is_view);
        if calls.is_empty() && parts.iter().all(Vec::is_empty) {
            return calls;
        }

        let program = painter.begin(if is_view { Kind::Meshes } else { Kind::MeshShadow }, to_clip);
        self.draw_meshes(painter, program, &calls, &choice, &parts);
        if calls.iter().any(|(call, _)| matches!(call.form, Form::Impostor(_))) {
            let program = painter.begin(if is_view { Kind::Impostors } else { Kind::ImpostorShadow }, to_clip);
            self.draw_impostors(painter, program, &calls, &choice);
        }
        if calls.iter().any(|(call, _)| matches!(call.form, Form::Outline(..))) {
            let program = painter.begin(Kind::Outlines, to_clip);
            program.set(painter.gl, Uniform::Facing, Value::Vector(-Vec3::from(camera.forward())));
            self.draw_outlines(painter, program, &calls, &choice);
        }
        calls
    }

    pub fn draw_spray(painter: &mut Painter, calls: &PropCalls, to_clip: Mat4) {
        for (call, ranges) in calls.iter().filter(|(call, _)| call.form == Form::Spray) {
            let program = painter.begin(Kind::Spray, to_clip);
            program.set(painter.gl, Uniform::GoneM, Value::Float(NEVER_M));
            program.set(painter.gl, Uniform::Stance, Value::Int(Stance::Plant as usize));
            draw_numbered(painter, call.page, ranges, CORNERS_OF_A_CARD);
        }
    }

    /// Draws one prop that is all zeros.
    pub fn warm(&self, painter: &mut Painter, scene: &Scene, kind: Kind, address: Address) {
        let form = match kind {
            Kind::Spray => Form::Spray,
            Kind::Outlines => Form::Outline(Model::Oak, Finish::Speck),
            Kind::Impostors | Kind::ImpostorShadow => Form::Impostor(Album::Smooth),
            _ => Form::Mesh(Model::Oak, Finish::Speck),
        };
        let first = address.first_prop(&Default::default());
        let mut calls = PropCalls::new();
        calls.list(Call { form, page: address.geometry_page }).push(first..first + 1);
        let choice = Choice::new(scene, 1, Purpose::View);
        let program = painter.begin(kind, Mat4::ZERO);
        match form {
            Form::Spray => Self::draw_spray(painter, &calls, Mat4::ZERO),
            Form::Mesh(..) => self.draw_meshes(painter, program, &calls, &choice, &[]),
            Form::Outline(..) => self.draw_outlines(painter, program, &calls, &choice),
            Form::Impostor(_) => self.draw_impostors(painter, program, &calls, &choice),
        }
    }

    /// `parts` has the numbers of the figures' parts of each shape.
    fn draw_meshes(
        &self,
        painter: &mut Painter,
        program: &Program,
        calls: &PropCalls,
        choice: &Choice,
        parts: &[Vec<u32>],
    ) {
        let gl = painter.gl;
        let meshes = || calls.iter().filter(|(call, _)| matches!(call.form, Form::Mesh(..)));

        let mut numbers: Vec<u32> = Vec::with_capacity(meshes().map(|(_, ranges)| count(ranges)).sum::<usize>());
        for range in meshes().flat_map(|(_, ranges)| ranges) {
            numbers.extend(range.clone());
        }
        numbers.extend(parts.iter().flatten());
        if numbers.is_empty() {
            return;
        }
        set_handovers(gl, program, choice);
        painter.bind_vertices(Some(self.catalogue.vertices));
        let mut first = self.instances.append(gl, bytemuck::cast_slice(&numbers)) / size_of::<u32>();
        // SAFETY: see the note in `lib.rs`.
        unsafe { gl.enable_vertex_attrib_array(PROP_ATTRIBUTE) };
        let mut draw_next = |painter: &mut Painter, indices: &Range<usize>, instances: usize| {
            point_at_instance(gl, first);
            draw_instances(gl, indices, instances);
            painter.drawn.count(instances * indices.len());
            first += instances;
        };
        for (call, ranges) in meshes() {
            let Form::Mesh(model, finish) = call.form else { continue };
            let stance = match finish {
                _ if model.is_building() || model == Model::Deadwood => Stance::Building,
                Finish::Blocks => Stance::BlocksPlant,
                _ => Stance::Plant,
            };
            program.set(gl, Uniform::Stance, Value::Int(stance as usize));
            program.set(gl, Uniform::GoneM, Value::Float(choice.gone_m(model)));
            painter.bind_page(call.page);
            draw_next(painter, &self.catalogue.range(model, finish), count(ranges));
        }
        for (indices, numbers) in self.catalogue.shapes.iter().zip(parts).filter(|(_, numbers)| !numbers.is_empty()) {
            program.set(gl, Uniform::Stance, Value::Int(Stance::Part as usize));
            // The shader's block of chunks needs a buffer, read or not.
            painter.bind_page(0);
            draw_next(painter, indices, numbers.len());
        }
    }

    fn draw_impostors(&self, painter: &mut Painter, program: &Program, calls: &PropCalls, choice: &Choice) {
        let Some(impostors) = &self.impostors else { return };
        set_handovers(painter.gl, program, choice);
        program.set(painter.gl, Uniform::GoneM, Value::Float(choice.gone_m(Model::Oak)));
        for (call, ranges) in calls.iter() {
            let Form::Impostor(album) = call.form else { continue };
            impostors.show(painter.gl, program, album);
            draw_numbered(painter, call.page, ranges, CORNERS_OF_A_CARD);
        }
    }

    fn draw_outlines(&self, painter: &mut Painter, program: &Program, calls: &PropCalls, choice: &Choice) {
        let gl = painter.gl;
        for (call, ranges) in calls.iter() {
            let Form::Outline(model, finish) = call.form else { continue };
            let corners: Vec<[Vec4; 3]> =
                self.catalogue.corners(model, finish).map(|[first, _]| first.plain_rows()).collect();
            program.set(gl, Uniform::Corners, Value::Rows(bytemuck::cast_slice(&corners)));
            program.set(gl, Uniform::CornerCount, Value::Int(corners.len()));
            program.set(gl, Uniform::GoneM, Value::Float(choice.gone_m(model)));
            draw_numbered(painter, call.page, ranges, corners.len() as u32);
        }
    }
}

fn set_handovers(gl: &glow::Context, program: &Program, choice: &Choice) {
    let row =
        |model: usize| choice.handover_m(Model::ALL[model]).map_or([0.0; 4], |[from_m, to_m]| [from_m, to_m, 1.0, 0.0]);
    let rows: [[f32; 4]; impostors::MODELS] = std::array::from_fn(row);
    program.set(gl, Uniform::Handovers, Value::Rows(rows.as_flattened()));
}

/// OpenGL 3.3 has no first instance, so the attribute is moved instead.
fn point_at_instance(gl: &glow::Context, first: usize) {
    // SAFETY: see the note in `lib.rs`.
    unsafe { gl.vertex_attrib_pointer_i32(PROP_ATTRIBUTE, 1, glow::INT, 0, (first * size_of::<u32>()) as i32) }
}

/// Instances of a few triangles leave most of a GPU idle, so these are one long list of vertices instead.
fn draw_numbered(painter: &mut Painter, page: usize, ranges: &[Range<u32>], corners: u32) {
    painter.bind_vertices(Some(painter.no_vertices));
    painter.bind_page(page);
    painter.multi_draw.arrays(ranges.iter().map(|props| props.start * corners..props.end * corners));
    painter.drawn.count(count(ranges) * corners as usize);
}
