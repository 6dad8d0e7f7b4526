//! How much detail fits into the memory limit: for one viewer, and for several in different places.

use crate::detail::{Detail, Focus};
use hashbrown::HashSet;
use std::time::Duration;

/// Eroded samples per wanted chunk, those of its neighbours included; measured in flight.
const SAMPLE_BYTES_PER_CHUNK: usize = 380 << 10;
/// The share of the memory limit that meshes may take before detail is lowered further.
const MESH_SHARE: f64 = 0.65;
/// The share that a crowd's meshes are fitted into. Its eroded samples get the rest, and some are made twice.
const CROWD_SHARE: f64 = 0.5;
/// Viewers who want at most this many times the chunks of one count as one.
const TOGETHER: f64 = 1.2;
/// Detail comes back only where it leaves a margin, so that it does not go again at once.
const RETURNING_SHARE: f64 = 0.85;
const REFIT_EVERY: Duration = Duration::from_millis(500);

/// What the detail is fitted to.
#[derive(Clone, Copy, PartialEq)]
pub struct Terms {
    pub asked: Detail,
    /// Of a typical mesh.
    pub mesh_bytes: usize,
    pub limit_bytes: usize,
}

impl Terms {
    fn chunk_bytes(&self) -> usize {
        self.mesh_bytes + SAMPLE_BYTES_PER_CHUNK
    }
}

/// What the meshes take now.
#[derive(Clone, Copy)]
pub struct Usage {
    pub bytes: usize,
    pub meshes: usize,
}

impl Usage {
    pub fn is_over_budget(&self, limit_bytes: usize) -> bool {
        self.bytes > (limit_bytes as f64 * MESH_SHARE) as usize
    }
}

/// What the viewers would want at some detail.
struct Count {
    /// How many there is room for, from the first on.
    served: usize,
    are_together: bool,
}

pub struct Fitting {
    pub terms: Terms,
    /// What the detail that is asked for would take, by the estimate that it is fitted with.
    pub wanted_bytes: usize,
    /// The detail for one viewer, and after it each step by which a crowd has thinned that.
    steps: Vec<Detail>,
    /// How many viewers are served, from the first on.
    pub served: usize,
    /// The typical size, or what meshes have proved to take.
    pub mesh_bytes: usize,
    pub are_together: bool,
    lowered_at: Duration,
    /// When the viewers were last counted, and where. `None` if that count no longer holds.
    counted_at: Duration,
    counted: Option<Vec<Focus>>,
}

impl Fitting {
    pub fn new(terms: Terms, now: Duration) -> Self {
        Self {
            terms,
            wanted_bytes: terms.asked.typical_chunks() * terms.chunk_bytes(),
            steps: vec![terms.asked.fitted(terms.chunk_bytes(), terms.limit_bytes)],
            served: 0,
            mesh_bytes: terms.mesh_bytes,
            are_together: true,
            lowered_at: now,
            counted_at: now,
            counted: None,
        }
    }

    /// Before the horizon widens it.
    pub fn detail(&self) -> Detail {
        self.steps[self.steps.len() - 1]
    }

    pub fn refit(&mut self, terms: Terms, usage: Usage, foci: &[Focus], now: Duration) {
        if terms != self.terms {
            *self = Self::new(terms, now);
        } else if !usage.is_over_budget(terms.limit_bytes) {
            self.lowered_at = now;
        } else if now > self.lowered_at + REFIT_EVERY {
            // The estimate was too hopeful, and dropping spare chunks has not been enough.
            if self.are_together {
                self.steps = vec![self.steps[0].lowered()];
            } else {
                self.mesh_bytes = self.mesh_bytes.max(usage.bytes / usage.meshes.max(1));
            }
            self.lowered_at = now;
            self.counted = None;
        }
        let is_old = now > self.counted_at + REFIT_EVERY;
        if self.counted.as_ref().is_none_or(|counted| foci.len() != counted.len() || (is_old && foci != counted)) {
            self.fit_crowd(foci);
            self.counted_at = now;
            self.counted = Some(foci.to_vec());
        }
    }

    fn fit_crowd(&mut self, foci: &[Focus]) {
        while let [.., fuller, _] = self.steps[..]
            && self.count(fuller, foci, RETURNING_SHARE * CROWD_SHARE).served == foci.len()
        {
            self.steps.pop();
        }
        loop {
            let detail = self.detail();
            let count = self.count(detail, foci, CROWD_SHARE);
            self.served = count.served;
            self.are_together = count.are_together;
            if count.served == foci.len() || detail.thinned() == detail {
                return;
            }
            self.steps.push(detail.thinned());
        }
    }

    fn count(&self, detail: Detail, foci: &[Focus], share: f64) -> Count {
        if foci.len() <= 1 {
            return Count { served: foci.len(), are_together: true };
        }
        let affordable = (self.terms.limit_bytes as f64 * share) as usize / self.mesh_bytes;
        let mut all = HashSet::new();
        let mut wanted = Vec::new();
        let mut most_of_one = 0;
        let mut are_together = true;
        for (served, focus) in foci.iter().enumerate() {
            detail.select(focus, &mut wanted);
            all.extend(wanted.iter().map(|wanted| wanted.key));
            most_of_one = wanted.len().max(most_of_one);
            are_together = all.len() as f64 <= TOGETHER * most_of_one as f64;
            if all.len() > affordable && !are_together {
                return Count { served, are_together };
            }
        }
        Count { served: foci.len(), are_together }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_one_is_served_once_all_have_left_a_over_budget_scene() {
        let terms = Terms { asked: Detail::asked_by(&Default::default()), mesh_bytes: 1 << 18, limit_bytes: 1 << 29 };
        let over_budget = Usage { bytes: terms.limit_bytes, meshes: 1 };
        let mut fitting = Fitting::new(terms, Duration::ZERO);
        fitting.refit(terms, over_budget, &[Focus::default(); 3], Duration::ZERO);
        assert_eq!(fitting.served, 3);
        fitting.refit(terms, over_budget, &[], 2 * REFIT_EVERY);
        assert_eq!(fitting.served, 0);
    }
}
