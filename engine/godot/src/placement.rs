//! Converts between the world's coordinates, which are doubles, and Godot's global space.

use godot::prelude::*;

#[derive(Clone, Copy, PartialEq)]
pub struct Placement {
    /// The terrain node's global transform.
    pub node: Transform3D,
    /// The world's x and z at the node's origin.
    pub origin: [f64; 2],
}

impl Placement {
    pub fn to_node(self, [x, y, z]: [f64; 3]) -> Vector3 {
        Vector3::new((x - self.origin[0]) as f32, y as f32, (z - self.origin[1]) as f32)
    }

    pub fn to_global(self, position: [f64; 3]) -> Vector3 {
        self.node * self.to_node(position)
    }

    pub fn to_world(self, global: Vector3) -> [f64; 3] {
        let local = self.to_world_direction(global - self.node.origin);
        [f64::from(local[0]) + self.origin[0], local[1].into(), f64::from(local[2]) + self.origin[1]]
    }

    /// The node is only ever turned about its y axis, so the transpose of its basis is the inverse.
    pub fn to_world_direction(self, global: Vector3) -> [f32; 3] {
        (self.node.basis.transposed() * global).to_array()
    }

    /// The global height of a height in the world.
    pub fn global_y(self, height_m: f32) -> f32 {
        self.node.origin.y + height_m
    }

    /// The global transform of something whose positions are relative to this x and z of the world.
    pub fn at(self, [x, z]: [f64; 2]) -> Transform3D {
        Transform3D::new(self.node.basis, self.to_global([x, 0.0, z]))
    }
}

pub fn is_upright(transform: Transform3D) -> bool {
    let basis = transform.basis;
    basis.col_b().distance_to(Vector3::UP).max(basis.get_scale().distance_to(Vector3::ONE)) < 1e-4
}
