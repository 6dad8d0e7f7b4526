//! Applies a recipe's `[geology]` and `[caves]` keys, and the building styles of its towns, to a finished region of any landform.

use crate::features::Features;
use crate::geology::planning::{Site, Survey};
use crate::{caves, geology};

pub(crate) fn add(site: &Site, features: &mut Features) {
    if site.spec.sites.towns {
        crate::sites::towns::follow_climate(site.spec, site.rng, site.simd, features);
    }
    if site.spec.has_rock_features()
        && let Some(mut survey) = Survey::new(site, features)
    {
        geology::planning::add(site, &mut survey, features);
        if site.spec.has_caves() {
            caves::planning::add(site, &survey, features);
        }
    }
}
