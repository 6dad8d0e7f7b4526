//! Lowers the LOD parameters until the wanted chunks fit into the memory limit, for one viewer or for a crowd.
//!
//! A crowd is several viewers at once. If they are spread out, they share few chunks, so each gets less detail.

use crate::lod::{LodCentre, LodParams};
use hashbrown::HashSet;
use std::time::Duration;

/// The memory of the eroded samples per wanted chunk, including those of its neighbours. It was measured during a
/// flight.
const SAMPLE_BYTES_PER_CHUNK: usize = 380 << 10;
/// The fraction of the memory limit that meshes may take before the LOD is lowered further.
const MAX_MESH_FRACTION: f64 = 0.65;
/// The fraction of the memory limit into which a crowd's meshes are fitted. The eroded samples get the rest, so some of
/// them are evicted and generated twice.
const CROWD_MESH_FRACTION: f64 = 0.5;
/// Viewers are clustered, and are budgeted as one viewer, if together they want at most this multiple of the chunks of
/// one.
const MAX_CLUSTER_RATIO: f64 = 1.2;
/// A higher LOD is restored only if it fits into this fraction of the crowd's budget. The margin keeps it from being
/// lowered again at once.
const RESTORE_FRACTION: f64 = 0.85;
const REFIT_INTERVAL: Duration = Duration::from_millis(500);

/// The inputs of the fit: the configured LOD parameters, and the memory that is available.
#[derive(Clone, Copy, PartialEq)]
pub struct LodConstraints {
    pub configured: LodParams,
    /// The estimated size of a typical mesh.
    pub mesh_bytes: usize,
    pub limit_bytes: usize,
}

impl LodConstraints {
    fn chunk_bytes(&self) -> usize {
        self.mesh_bytes + SAMPLE_BYTES_PER_CHUNK
    }
}

/// The current memory use and number of the meshes.
#[derive(Clone, Copy)]
pub struct MeshUsage {
    pub bytes: usize,
    pub meshes: usize,
}

impl MeshUsage {
    pub fn is_over_budget(&self, limit_bytes: usize) -> bool {
        self.bytes > (limit_bytes as f64 * MAX_MESH_FRACTION) as usize
    }
}

/// The result of counting the chunks that the viewers would want with some LOD parameters.
struct Capacity {
    /// How many viewers fit into memory, counted from the first.
    served: usize,
    are_clustered: bool,
}

pub struct LodBudget {
    pub constraints: LodConstraints,
    /// The memory that the configured LOD would take, by the same estimate that the fit uses.
    pub wanted_bytes: usize,
    /// A stack of LOD parameters: first those that fit for one viewer, and then each step by which they have been
    /// lowered for a crowd. The last entry is in use.
    steps: Vec<LodParams>,
    /// How many viewers fit into memory and are served, counted from the first.
    pub served: usize,
    /// The size that is assumed for a mesh: the typical size, or the measured average if that has proved larger.
    pub mesh_bytes: usize,
    pub are_clustered: bool,
    lowered_at: Duration,
    /// When the viewers' chunks were last counted.
    counted_at: Duration,
    /// The viewers' LOD centres at that count. `None` if the count is no longer valid.
    counted: Option<Vec<LodCentre>>,
}

impl LodBudget {
    pub fn new(constraints: LodConstraints, now: Duration) -> Self {
        Self {
            constraints,
            wanted_bytes: constraints.configured.typical_chunks() * constraints.chunk_bytes(),
            steps: vec![constraints.configured.fitted(constraints.chunk_bytes(), constraints.limit_bytes)],
            served: 0,
            mesh_bytes: constraints.mesh_bytes,
            are_clustered: true,
            lowered_at: now,
            counted_at: now,
            counted: None,
        }
    }

    /// Returns the LOD parameters in use, before each viewer's horizon extends their distance.
    pub fn lod(&self) -> LodParams {
        self.steps[self.steps.len() - 1]
    }

    pub fn refit(&mut self, constraints: LodConstraints, usage: MeshUsage, centres: &[LodCentre], now: Duration) {
        if constraints != self.constraints {
            *self = Self::new(constraints, now);
        } else if !usage.is_over_budget(constraints.limit_bytes) {
            self.lowered_at = now;
        } else if now > self.lowered_at + REFIT_INTERVAL {
            // The estimate was too low, and unloading the chunks that are not wanted has not freed enough memory.
            if self.are_clustered {
                self.steps = vec![self.steps[0].lowered()];
            } else {
                self.mesh_bytes = self.mesh_bytes.max(usage.bytes / usage.meshes.max(1));
            }
            self.lowered_at = now;
            self.counted = None;
        }
        let is_old = now > self.counted_at + REFIT_INTERVAL;
        if self.counted.as_ref().is_none_or(|counted| centres.len() != counted.len() || (is_old && centres != counted))
        {
            self.fit_crowd(centres);
            self.counted_at = now;
            self.counted = Some(centres.to_vec());
        }
    }

    fn fit_crowd(&mut self, centres: &[LodCentre]) {
        while let [.., higher, _] = self.steps[..]
            && self.capacity(higher, centres, RESTORE_FRACTION * CROWD_MESH_FRACTION).served == centres.len()
        {
            self.steps.pop();
        }
        loop {
            let lod = self.lod();
            let capacity = self.capacity(lod, centres, CROWD_MESH_FRACTION);
            self.served = capacity.served;
            self.are_clustered = capacity.are_clustered;
            if capacity.served == centres.len() || lod.lowered_for_crowd() == lod {
                return;
            }
            self.steps.push(lod.lowered_for_crowd());
        }
    }

    fn capacity(&self, lod: LodParams, centres: &[LodCentre], fraction: f64) -> Capacity {
        if centres.len() <= 1 {
            return Capacity { served: centres.len(), are_clustered: true };
        }
        let affordable = (self.constraints.limit_bytes as f64 * fraction) as usize / self.mesh_bytes;
        let mut all = HashSet::new();
        let mut wanted = Vec::new();
        let mut max_per_viewer = 0;
        let mut are_clustered = true;
        for (served, centre) in centres.iter().enumerate() {
            lod.within(centre.reach_m).select(centre, &mut wanted);
            all.extend(wanted.iter().map(|wanted| wanted.key));
            max_per_viewer = wanted.len().max(max_per_viewer);
            are_clustered = all.len() as f64 <= MAX_CLUSTER_RATIO * max_per_viewer as f64;
            if all.len() > affordable && !are_clustered {
                return Capacity { served, are_clustered };
            }
        }
        Capacity { served: centres.len(), are_clustered }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_viewer_is_served_once_all_have_left_an_over_budget_scene() {
        let constraints = LodConstraints {
            configured: LodParams::from_settings(&Default::default()),
            mesh_bytes: 1 << 18,
            limit_bytes: 1 << 29,
        };
        let over_budget = MeshUsage { bytes: constraints.limit_bytes, meshes: 1 };
        let mut lod_budget = LodBudget::new(constraints, Duration::ZERO);
        lod_budget.refit(constraints, over_budget, &[LodCentre::default(); 3], Duration::ZERO);
        assert_eq!(lod_budget.served, 3);
        lod_budget.refit(constraints, over_budget, &[], 2 * REFIT_INTERVAL);
        assert_eq!(lod_budget.served, 0);
    }
}
