//! The life of a commission: a villager asks for a picture, the player takes it, and any villager gives thanks for it.

use super::{pack, wording};
use crate::environment::terrain::Terrain;
use crate::geometry::compass::{direction, distance};
use crate::geometry::lines::flat;
use crate::photo::judge::{self, Exposure};
use glam::DVec3;
use thalweg_engine::render::Figure;
use thalweg_saves::Discovery;
use thalweg_saves::expedition::{Commission, CommissionState, Condition, Expedition, Journey};

/// A picture is checked against the open commissions whose subject or viewpoint is within this distance.
const RELEVANT_M: f64 = 2500.0;
const NEAR_M: f64 = 1000.0;
const AT_HAND_M: f64 = 50.0;
const FAR_SUBJECT_M: f64 = 350.0;
const OPENINGS: [&str; 3] = ["Is that a camera?", "There is something else.", "One more, if you have the time."];

pub fn viewpoint_of(commission: &Commission) -> Discovery {
    Discovery {
        name: format!("View of {}", commission.subject.name),
        kind: "goal".into(),
        position: commission.viewpoint,
    }
}

/// A village nearby that has a picture to ask for.
pub fn unasked_near(journey: &Journey, feet: DVec3) -> Option<&Discovery> {
    let villages = journey.commissions.iter().filter(|it| it.state == CommissionState::Unasked).map(|it| &it.village);
    villages
        .filter(|village| feet.distance(village.position.into()) < NEAR_M)
        .min_by_key(|village| feet.distance(village.position.into()) as u32)
}

/// Whether a wait for an hour of the day is for a picture nearby whose subject is far enough to be lost in mist or rain.
/// Where most dawns are misty, such a wait must go on until a clear one.
pub fn needs_clear_air(journey: &Journey, feet: DVec3, waited_for: Condition) -> bool {
    let mut open = journey.open_commissions().filter(|_| !judge::is_weather(waited_for));
    open.any(|it| {
        let [to_viewpoint_m, to_subject_m] = [it.viewpoint, it.subject.position].map(|at| feet.distance(at.into()));
        it.condition.unwrap_or(Condition::Noon) == waited_for && to_viewpoint_m < NEAR_M && to_subject_m > FAR_SUBJECT_M
    })
}

/// Pays for every picture that has been taken. Returns the notices for that.
pub fn thank(expedition: &mut Expedition) -> Vec<String> {
    let mut notices = Vec::new();
    for commission in expedition.journey.commissions.iter_mut().filter(|it| it.state == CommissionState::Taken) {
        commission.state = CommissionState::Thanked;
        notices.push(format!("{} thanks you with {}", commission.patron, pack::listed(&commission.reward)));
        notices.extend(pack::add(&mut expedition.pack, &commission.reward));
    }
    notices
}

/// Opens the next commission of a village, if it has one. Returns what the villager says, and where to go.
pub fn ask(expedition: &mut Expedition, village: [f64; 3], patron: &str) -> Option<(String, Discovery)> {
    let own = expedition.journey.commissions.iter_mut().filter(|it| it.village.position == village);
    let (opening, commission) =
        OPENINGS.iter().cycle().zip(own).find(|(_, it)| it.state == CommissionState::Unasked)?;
    commission.state = CommissionState::Open;
    commission.patron = patron.into();
    let offset = flat(commission.viewpoint) - flat(village);
    let spot = if offset.length() < AT_HAND_M {
        "right here".into()
    } else {
        format!("{} {} of here", distance(offset.length()), direction(offset))
    };
    let words = format!(
        "{opening} I would give {} for a picture of {}. Try from {spot}. Show it to anyone on the river.",
        pack::listed(&commission.reward),
        wording::picture(commission),
    );
    Some((words, viewpoint_of(commission)))
}

/// The index of each open commission near the camera, and what the picture lacks for it.
pub fn review(
    expedition: &Expedition,
    exposure: &Exposure,
    terrain: &dyn Terrain,
    figures: &[Figure],
) -> Vec<(usize, Vec<String>)> {
    let at = flat(exposure.camera.position);
    let open = expedition.journey.commissions.iter().enumerate().filter(|(_, it)| it.state == CommissionState::Open);
    let reviewed =
        open.map(|(index, commission)| (index, commission, judge::faults(commission, exposure, terrain, figures)));
    let is_near = |it: &Commission| {
        [it.viewpoint, it.subject.position].iter().any(|position| flat(*position).distance(at) < RELEVANT_M)
    };
    reviewed
        .filter(|(_, it, faults)| faults.is_empty() || is_near(it))
        .map(|(index, _, faults)| (index, faults))
        .collect()
}

/// Credits the commission with this viewpoint, for which a picture is on the disk. Returns it unless it had been credited.
pub fn credit(expedition: &mut Expedition, viewpoint: [f64; 3]) -> Option<&Commission> {
    let mut all = expedition.journey.commissions.iter_mut();
    let commission = all.find(|it| it.viewpoint == viewpoint && it.state < CommissionState::Taken)?;
    commission.state = CommissionState::Taken;
    // The save may be older than the talk with the villager.
    if commission.patron.is_empty() {
        commission.patron = commission.village.name.clone();
    }
    Some(commission)
}
