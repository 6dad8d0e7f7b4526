//! Where a player starts.

/// The steepest ground that a player is taken to walk up, as rise over run. No spawn point is shut in by steeper.
pub const WALKABLE_SLOPE: f32 = 1.1;

/// Where a player starts: dry, walkable, open, and facing a view.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Spawn {
    /// A point on the ground.
    pub position: [f64; 3],
    /// Degrees clockwise from north.
    pub yaw_deg: f32,
}
