//! Takes a maker's scene apart into what can be drawn with instancing and what can be collided with.

use godot::classes::{CollisionShape3D, Mesh, MeshInstance3D, Shape3D, StaticBody3D};
use godot::prelude::*;
use thalweg_engine::{Error, Model, Result};

/// A scene of only these classes, without scripts, does nothing that its meshes and shapes would not.
const PLAIN_CLASSES: [&str; 5] = ["Node", "Node3D", "MeshInstance3D", "StaticBody3D", "CollisionShape3D"];

/// Each transform is from the part's space to the model's.
#[derive(Default)]
pub struct StandIn {
    pub meshes: Vec<(Gd<Mesh>, Transform3D)>,
    pub shapes: Vec<(Gd<Shape3D>, Transform3D)>,
    /// The scene, if it has to be there as real nodes near the viewer.
    pub live: Option<Gd<PackedScene>>,
    pub reach_m: f32,
}

impl StandIn {
    pub(super) fn new(model: Model, own: &Gd<Resource>) -> Result<Self> {
        let mut stand_in = Self::default();
        if let Ok(mesh) = own.clone().try_cast::<Mesh>() {
            stand_in.add_mesh(mesh, Transform3D::IDENTITY);
        } else if let Ok(scene) = own.clone().try_cast::<PackedScene>() {
            let root = scene.can_instantiate().then(|| scene.instantiate()).flatten();
            let is_spatial = root.as_ref().is_some_and(|root| root.is_class("Node3D"));
            let is_plain = root.as_ref().is_some_and(|root| stand_in.add_node(root, Transform3D::IDENTITY));
            root.into_iter().for_each(Gd::free);
            if !is_spatial {
                return Err(Error::Input(format!(
                    "`models/{}` is no 3D scene; give it one whose root is a Node3D",
                    model.name()
                )));
            }
            stand_in.live = (!is_plain).then_some(scene);
        }
        Ok(stand_in)
    }

    fn add_mesh(&mut self, mesh: Gd<Mesh>, transform: Transform3D) {
        let bounds = transform * mesh.get_aabb();
        self.reach_m = self.reach_m.max(bounds.position.abs().coord_max(bounds.end().abs()).length());
        self.meshes.push((mesh, transform));
    }

    /// Returns whether the node and all of its descendants are plain.
    fn add_node(&mut self, node: &Gd<Node>, parent: Transform3D) -> bool {
        let transform = node.clone().try_cast::<Node3D>().map_or(parent, |spatial| parent * spatial.get_transform());
        if let Ok(instance) = node.clone().try_cast::<MeshInstance3D>()
            && let Some(mesh) = with_its_materials(&instance).filter(|_| instance.is_visible())
        {
            self.add_mesh(mesh, transform);
        }
        if let Ok(collision) = node.clone().try_cast::<CollisionShape3D>()
            && node.get_parent().is_some_and(|body| body.try_cast::<StaticBody3D>().is_ok())
        {
            self.shapes
                .extend(collision.get_shape().filter(|_| !collision.is_disabled()).map(|shape| (shape, transform)));
        }
        let is_plain = node.get_script().is_none() && PLAIN_CLASSES.contains(&&*node.get_class().to_string());
        node.get_children()
            .iter_shared()
            .fold(is_plain, |are_plain, child| self.add_node(&child, transform) & are_plain)
    }
}

/// A MultiMesh takes its materials from its mesh, so a mesh whose materials the node overrides is copied.
fn with_its_materials(instance: &Gd<MeshInstance3D>) -> Option<Gd<Mesh>> {
    let mesh = instance.get_mesh()?;
    let surfaces = 0..mesh.get_surface_count();
    if surfaces.clone().all(|surface| instance.get_active_material(surface) == mesh.surface_get_material(surface)) {
        return Some(mesh);
    }
    let mut copy = mesh.duplicate_resource();
    surfaces.for_each(|surface| copy.surface_set_material(surface, instance.get_active_material(surface).as_ref()));
    Some(copy)
}
