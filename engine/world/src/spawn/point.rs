//! Defines [`Spawn`], the position and direction in which a player starts.

/// The steepest slope that a player is assumed to be able to walk up, as rise over run. No spawn point is enclosed by
/// steeper ground.
pub const WALKABLE_SLOPE: f32 = 1.1;

/// Where a player starts: on dry, walkable and open ground, facing a view.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Spawn {
    /// The x, height and z of a point on the ground.
    pub position: [f64; 3],
    /// The direction to face, in degrees clockwise from north.
    pub yaw_deg: f32,
}
