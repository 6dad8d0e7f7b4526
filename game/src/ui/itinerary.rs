//! The first page of an expedition's journal: its commissions, the sites that are known, and its legs.

use super::reply::{Action, Destination, Reply};
use super::widgets::{ACCENT, FAINT, GOOD, TEXT, format_duration};
use crate::expedition::commissions::viewpoint_of;
use crate::expedition::pack;
use crate::expedition::wording::{self, capitalised};
use crate::geometry::compass::distance;
use egui::Ui;
use thalweg_saves::Discovery;
use thalweg_saves::expedition::{Expedition, Site, Stage};

pub(super) const CAMP: &str = "camp";

pub(super) fn waypoint_of(site: &Site) -> Discovery {
    Discovery { name: capitalised(&site.name), kind: "site".into(), position: site.entrance }
}

pub(super) fn camp_marker(index: usize, position: [f64; 3]) -> Discovery {
    Discovery { name: format!("Camp {}", index + 1), kind: CAMP.into(), position }
}

/// Fills the rows of a grid. `locate` adds the cells with a place's distance and its waypoint button.
pub(super) fn show(ui: &mut Ui, expedition: &Expedition, mut locate: impl FnMut(&mut Ui, Discovery)) -> Option<Reply> {
    let journey = &expedition.journey;
    let mut reply = None;
    let minutes: f32 = journey.legs.iter().map(|leg| leg.minutes).sum();
    ui.colored_label(ACCENT, format!("{}, from its spring to the sea", journey.river));
    ui.label(format!("about {}", format_duration(60.0 * f64::from(5.0 * (minutes / 5.0).round()))));
    if ui.button(if journey.stage == Stage::AtSea { "Map, and another river" } else { "Journey map" }).clicked() {
        reply = Some(Reply::Go(Destination::Arrival));
    }
    ui.end_row();
    for commission in journey.open_commissions() {
        ui.label(format!(
            "{}, for {} ({})",
            capitalised(&wording::picture(commission)),
            commission.patron,
            pack::listed(&commission.reward)
        ));
        locate(ui, viewpoint_of(commission));
        ui.end_row();
    }
    for site in journey.sites.iter().filter(|site| site.is_known && !site.is_searched) {
        ui.label(format!("Search {}", site.name));
        locate(ui, waypoint_of(site));
        ui.end_row();
    }
    let current = wording::current_leg(journey);
    for (index, leg) in journey.legs.iter().enumerate() {
        ui.colored_label(if index == current { TEXT } else { FAINT }, format!("{}.  To {}", index + 1, leg.to));
        let length_m = leg.along_m - journey.legs[index.max(1) - 1].along_m;
        let length = if index == 0 { String::new() } else { format!("{}, ", distance(length_m)) };
        ui.colored_label(FAINT, format!("{length}{:.0} min", leg.minutes));
        ui.colored_label(
            if index < current { GOOD } else { ACCENT },
            if index < current {
                "done"
            } else if index == current {
                "now"
            } else {
                ""
            },
        );
        ui.end_row();
    }
    for (index, camp) in expedition.camps.iter().enumerate() {
        let camp = camp_marker(index, *camp);
        ui.label(&camp.name);
        locate(ui, camp.clone());
        if ui.button("Travel").clicked() {
            reply = Some(Reply::Do(Action::Travel(crate::geometry::lines::flat(camp.position))));
        }
        ui.end_row();
    }
    reply
}
