//! What happens when the player searches a hut, a ruin, a cairn, a cave or a spring.

use super::pack::{self, BOAT};
use crate::geometry::compass::{direction, distance};
use crate::geometry::lines::flat;
use crate::rivers::Course;
use thalweg_engine::render::FigureKind;
use thalweg_saves::Discovery;
use thalweg_saves::expedition::{Expedition, Item, Site, SiteKind};

/// A place nearer to the river than this is said to be by the water.
const BY_THE_WATER_M: f64 = 120.0;

/// What a search gave.
pub struct Haul {
    pub story: String,
    pub notices: Vec<String>,
    pub heard_of: Option<Discovery>,
}

pub fn figure_kind(kind: SiteKind) -> FigureKind {
    match kind {
        SiteKind::Hut => FigureKind::Hut,
        SiteKind::Ruin => FigureKind::Ruin,
        SiteKind::Cairn | SiteKind::Cave | SiteKind::Spring => FigureKind::Cairn,
    }
}

/// Says where a position is from a site, in terms of the river.
fn directions(course: &Course, from: &Site, position: [f64; 3]) -> String {
    let (along_m, off_m) = course.locate(flat(position));
    let offset = flat(position) - flat(course.at(along_m).into());
    let side = if course.direction(along_m).perp_dot(offset) > 0.0 { "right" } else { "left" };
    let down = distance((along_m - from.along_m).max(10.0));
    match off_m < BY_THE_WATER_M {
        true => format!("{down} downstream, by the water"),
        false => format!("{down} downstream, then {} {} from the {side} bank", distance(off_m), direction(offset)),
    }
}

pub fn search(expedition: &mut Expedition, course: &Course, index: usize) -> Result<Haul, &'static str> {
    let site = expedition.journey.sites[index].clone();
    if site.kind == SiteKind::Cave && !expedition.has(Item::Lamp) {
        return Err("It is too dark to search here without a lamp");
    }
    let mut found = site.holds.clone();
    for (item, lacking) in BOAT.lacking(&expedition.pack).into_iter().filter(|_| site.has_boat_store) {
        *found.entry(item).or_default() += lacking;
    }
    let mut notices = Vec::from_iter((!found.is_empty()).then(|| format!("Found {}", pack::listed(&found))));
    notices.extend(pack::add(&mut expedition.pack, &found));

    let mut clues = Vec::new();
    let sites = &mut expedition.journey.sites;
    sites[index].is_searched = true;
    if let Some(next) = sites[index + 1..].iter_mut().find(|next| !next.is_searched) {
        next.is_known = true;
        clues.push(format!(
            "{} is {}.",
            super::wording::capitalised(&next.name),
            directions(course, &site, next.entrance)
        ));
    }
    clues.extend(
        site.clue
            .iter()
            .map(|place| format!("Do not miss {}: {}.", place.name, directions(course, &site, place.position))),
    );
    if clues.is_empty() {
        clues.push(format!("The sea is {} down the water.", distance(course.length_m() - site.along_m)));
    }
    let medium = match site.kind {
        SiteKind::Hut => "A note in the chest says",
        SiteKind::Ruin => "An old chart in the chest says",
        SiteKind::Cairn => "A slate under the top stone says",
        SiteKind::Cave => "Chalked on the rock is",
        SiteKind::Spring => "Cut into a stone by the water is",
    };
    Ok(Haul { story: format!("{medium}: “{}”", clues.join(" ")), notices, heard_of: site.clue })
}
