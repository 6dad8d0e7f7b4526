//! Draws props and the parts of figures. Props are plants, rocks and buildings, and the shaders read them straight from
//! their chunks' geometry buffers.

use super::batching::{PropBatches, gather};
use super::impostors::{Framing, Impostors};
use super::library::{ModelLibrary, PROP_ATTRIBUTE, draw_instances};
use super::lod_selection::{LodSelector, PassKind, Representation};
use crate::culling::Culler;
use crate::draw_context::DrawContext;
use crate::driver::Driver;
use crate::figures::Figures;
use crate::frame::Drawn;
use crate::gl_util::TextureUnit;
use crate::programs::{Program, ProgramKind, TransformMode, Uniform, Value};
use crate::scene::{INFINITE_M, VisibleScene};
use crate::stream_buffer::StreamBuffer;
use glam::{Mat4, Vec3, Vec4};
use glow::HasContext;
use std::ops::Range;
use thalweg_assets::models::IMPOSTOR_MODELS;
use thalweg_assets::models::{ModelLod, Shape};
use thalweg_error::Result;
use thalweg_landforms::Model;

const VERTICES_PER_QUAD: u32 = 6;

/// The inputs of one pass over the props.
pub struct PropPass<'a> {
    pub scene: &'a VisibleScene<'a>,
    pub figures: &'a Figures,
    pub culler: &'a Culler<'a>,
    pub pass_kind: PassKind,
    /// The height of the picture for which LODs are selected.
    pub height_px: u32,
}

/// The props and the parts of figures that one pass draws.
pub struct VisibleProps {
    is_view: bool,
    selector: LodSelector,
    batches: PropBatches,
    /// For each shape, the IDs of the figures' parts.
    parts: [Vec<u32>; Shape::ALL.len()],
    /// The direction towards which billboards are turned.
    facing: Vec3,
}

pub struct Props {
    library: ModelLibrary,
    vao: glow::VertexArray,
    /// The instance buffer, which holds the IDs of the props that are drawn as meshes.
    instances: StreamBuffer,
    impostors: Impostors,
}

fn count(ranges: &[Range<u32>]) -> usize {
    ranges.iter().map(ExactSizeIterator::len).sum()
}

impl Props {
    pub fn new(gl: &glow::Context, driver: &Driver, library: ModelLibrary, framing: Framing) -> Result<Self> {
        let instances = StreamBuffer::new(gl, driver, glow::ARRAY_BUFFER)?;
        Ok(Self { vao: library.upload(gl)?, library, instances, impostors: Impostors::new(gl, framing)? })
    }

    pub fn are_baked(&self) -> bool {
        self.impostors.is_baked()
    }

    /// Bakes the impostors of one more model.
    pub fn bake_next(&mut self, gl: &glow::Context, program: &Program, drawn: &mut Drawn) {
        self.bind_one_instance(gl);
        self.impostors.bake_next(gl, program, &self.library, drawn);
    }

    /// Binds the models' vertex array, with the ID 0 as its only instance.
    pub fn bind_one_instance(&self, gl: &glow::Context) {
        // SAFETY: see the note in `lib.rs`.
        unsafe { gl.bind_vertex_array(Some(self.vao)) };
        point_at_instance(gl, self.instances.append(gl, bytemuck::bytes_of(&0u32)) / size_of::<u32>());
    }

    pub fn bind_impostors(&self, gl: &glow::Context) {
        TextureUnit::Impostors.bind(gl, Some(self.impostors.texture));
    }

    /// Culls the props and the figures, and selects their LODs.
    pub fn gather(&self, &PropPass { scene, figures, culler, pass_kind, height_px }: &PropPass) -> VisibleProps {
        let selector = LodSelector::new(scene, height_px, pass_kind);
        let is_view = pass_kind == PassKind::View;
        VisibleProps {
            is_view,
            batches: gather(&self.library, culler, &selector, &scene.chunks),
            selector,
            parts: figures.parts_in(culler, is_view),
            facing: -Vec3::from(scene.frame.camera.forward()),
        }
    }

    /// Draws all props except spray, and the figures.
    pub fn draw(&self, context: &mut DrawContext, visible: &VisibleProps, to_clip: Mat4) {
        let VisibleProps { is_view, selector, batches, parts, facing } = visible;
        let has = |is_kind: fn(Representation) -> bool| batches.iter().any(|(key, _)| is_kind(key.representation));
        if has(|kind| matches!(kind, Representation::Mesh(..))) || parts.iter().any(|ids| !ids.is_empty()) {
            let program = context.begin(if *is_view { ProgramKind::Meshes } else { ProgramKind::MeshShadow }, to_clip);
            self.draw_meshes(context, program, batches, selector, parts);
        }
        if has(|kind| matches!(kind, Representation::Impostor(_))) {
            let kind = if *is_view { ProgramKind::Impostors } else { ProgramKind::ImpostorShadow };
            let program = context.begin(kind, to_clip);
            self.draw_impostors(context, program, batches, selector);
        }
        if has(|kind| matches!(kind, Representation::Billboard(..))) {
            let program = context.begin(ProgramKind::Billboards, to_clip);
            program.set(context.gl, Uniform::Facing, Value::Vector(*facing));
            self.draw_billboards(context, program, batches, selector);
        }
    }

    pub fn draw_spray(context: &mut DrawContext, visible: &VisibleProps, to_clip: Mat4) {
        for (key, ranges) in visible.batches.iter().filter(|(key, _)| key.representation == Representation::Spray) {
            let program = context.begin(ProgramKind::Spray, to_clip);
            program.set(context.gl, Uniform::MaxDistanceM, Value::Float(INFINITE_M));
            program.set(context.gl, Uniform::TransformMode, Value::Int(TransformMode::Plant as usize));
            draw_attributeless(context, key.page, ranges, VERTICES_PER_QUAD);
        }
    }

    /// Draws the batches of meshes with instancing, and then the figures. `parts` has the IDs of the figures' parts for
    /// each shape.
    fn draw_meshes(
        &self,
        context: &mut DrawContext,
        program: &Program,
        batches: &PropBatches,
        selector: &LodSelector,
        parts: &[Vec<u32>],
    ) {
        let gl = context.gl;
        let meshes = || batches.iter().filter(|(key, _)| matches!(key.representation, Representation::Mesh(..)));

        let mut ids: Vec<u32> = Vec::with_capacity(meshes().map(|(_, ranges)| count(ranges)).sum::<usize>());
        for range in meshes().flat_map(|(_, ranges)| ranges) {
            ids.extend(range.clone());
        }
        ids.extend(parts.iter().flatten());
        set_cross_fades(gl, program, selector);
        context.bind_vertex_array(Some(self.vao));
        let mut first = self.instances.append(gl, bytemuck::cast_slice(&ids)) / size_of::<u32>();
        let mut draw_next = |context: &mut DrawContext, indices: &Range<usize>, instances: usize| {
            point_at_instance(gl, first);
            draw_instances(gl, indices, instances);
            context.drawn.count(instances * indices.len());
            first += instances;
        };
        for (key, ranges) in meshes() {
            let Representation::Mesh(model, lod) = key.representation else { continue };
            let transform_mode = match lod {
                _ if model.is_building() || model == Model::Deadwood => TransformMode::Building,
                ModelLod::Blocks => TransformMode::BlocksPlant,
                _ => TransformMode::Plant,
            };
            program.set(gl, Uniform::TransformMode, Value::Int(transform_mode as usize));
            program.set(gl, Uniform::MaxDistanceM, Value::Float(selector.max_distance_m(model)));
            context.bind_page(key.page);
            draw_next(context, &self.library.range(model, lod), count(ranges));
        }
        for (indices, ids) in self.library.shapes.iter().zip(parts).filter(|(_, ids)| !ids.is_empty()) {
            program.set(gl, Uniform::TransformMode, Value::Int(TransformMode::FigurePart as usize));
            // The shader's `Chunks` block needs a bound buffer, even though it is not read here.
            context.bind_page(0);
            draw_next(context, indices, ids.len());
        }
    }

    fn draw_impostors(
        &self,
        context: &mut DrawContext,
        program: &Program,
        batches: &PropBatches,
        selector: &LodSelector,
    ) {
        set_cross_fades(context.gl, program, selector);
        program.set(context.gl, Uniform::MaxDistanceM, Value::Float(selector.max_distance_m(Model::Oak)));
        for (key, ranges) in batches.iter() {
            let Representation::Impostor(impostor_set) = key.representation else { continue };
            self.impostors.set_uniforms(context.gl, program, impostor_set);
            draw_attributeless(context, key.page, ranges, VERTICES_PER_QUAD);
        }
    }

    fn draw_billboards(
        &self,
        context: &mut DrawContext,
        program: &Program,
        batches: &PropBatches,
        selector: &LodSelector,
    ) {
        let gl = context.gl;
        for (key, ranges) in batches.iter() {
            let Representation::Billboard(model, lod) = key.representation else { continue };
            let vertices: Vec<[Vec4; 3]> =
                self.library.vertices(model, lod).map(|[first, _]| first.untextured_rows()).collect();
            program.set(gl, Uniform::Vertices, Value::Rows(bytemuck::cast_slice(&vertices)));
            program.set(gl, Uniform::VertexCount, Value::Int(vertices.len()));
            program.set(gl, Uniform::MaxDistanceM, Value::Float(selector.max_distance_m(model)));
            draw_attributeless(context, key.page, ranges, vertices.len() as u32);
        }
    }
}

fn set_cross_fades(gl: &glow::Context, program: &Program, selector: &LodSelector) {
    let row = |model: usize| {
        selector.cross_fade_m(Model::ALL[model]).map_or([0.0; 4], |[from_m, to_m]| [from_m, to_m, 1.0, 0.0])
    };
    let rows: [[f32; 4]; IMPOSTOR_MODELS] = std::array::from_fn(row);
    program.set(gl, Uniform::CrossFades, Value::Rows(rows.as_flattened()));
}

/// Starts the next draw at instance `first`. OpenGL 3.3 has no base instance, so the attribute's offset is moved
/// instead.
fn point_at_instance(gl: &glow::Context, first: usize) {
    // SAFETY: see the note in `lib.rs`.
    unsafe { gl.vertex_attrib_pointer_i32(PROP_ATTRIBUTE, 1, glow::INT, 0, (first * size_of::<u32>()) as i32) }
}

/// Draws props as one long list of vertices that have no attributes. Instancing a few triangles at a time would leave
/// most of a GPU idle.
fn draw_attributeless(context: &mut DrawContext, page: usize, ranges: &[Range<u32>], vertices_per_prop: u32) {
    context.bind_vertex_array(Some(context.empty_vao));
    context.bind_page(page);
    context
        .multi_draw
        .arrays(ranges.iter().map(|props| props.start * vertices_per_prop..props.end * vertices_per_prop));
    context.drawn.count(count(ranges) * vertices_per_prop as usize);
}
