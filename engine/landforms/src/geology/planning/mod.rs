//! Places a region's rock formations, once its water, roads and houses are known.

mod countries;
mod formations;
mod site;
mod survey;

pub(crate) use site::Site;
pub(crate) use survey::Survey;

use crate::features::Features;

/// Adds the formations that the recipe asks for to `features`, with a named place for each kind of country.
pub(crate) fn add(site: &Site, survey: &mut Survey, features: &mut Features) {
    countries::add(site, survey, features);
    formations::add(site, survey, features);
    features.rocks.formations.sort_by(|a, b| a.at.x.total_cmp(&b.at.x));
}
