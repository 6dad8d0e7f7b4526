//! Moves a scene back towards the origin, which keeps single-precision positions exact enough.

use godot::classes::Viewport;
use godot::prelude::*;

/// The origin moves in multiples of this, which floats hold exactly.
const STEP_M: f32 = 32.0;

/// How far the origin should move for a viewer at this position in the terrain's space, if at all.
pub fn wanted_shift(viewer: Vector3, max_distance_m: f32) -> Option<Vector3> {
    let is_far = max_distance_m > 0.0 && viewer.x.abs().max(viewer.z.abs()) > max_distance_m.max(STEP_M);
    let snapped = |metres: f32| (metres / STEP_M).round() * STEP_M;
    (is_far && viewer.is_finite()).then(|| Vector3::new(snapped(viewer.x), 0.0, snapped(viewer.z)))
}

/// Adds `offset` to the global position of every 3D node under `root`, except the terrain and its ancestors.
pub fn move_nodes(root: &Gd<Node>, terrain: &Gd<Node>, offset: Vector3) {
    move_children(root, terrain, offset, false);
}

/// `is_carried` says whether the children have already moved with their parent.
fn move_children(parent: &Gd<Node>, terrain: &Gd<Node>, offset: Vector3, is_carried: bool) {
    for child in parent.get_children_ex().include_internal(true).done().iter_shared() {
        if child.clone().try_cast::<Viewport>().is_ok_and(|viewport| viewport.is_using_own_world_3d()) {
            continue;
        }
        let spatial =
            child.clone().try_cast::<Node3D>().ok().filter(|_| child != *terrain && !child.is_ancestor_of(terrain));
        if let Some(mut spatial) = spatial.clone().filter(|spatial| !is_carried || spatial.is_set_as_top_level()) {
            spatial.global_translate(offset);
            spatial.reset_physics_interpolation();
        }
        move_children(&child, terrain, offset, spatial.is_some());
    }
}
