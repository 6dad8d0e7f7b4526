//! The part of the HUD that says where an expedition stands: the leg, its goal, and the obstacle ahead.

use super::widgets::{ACCENT, FAINT, TEXT, WATER};
use crate::expedition::pack::{self, BOAT};
use crate::expedition::{commissions, wording};
use crate::geometry::compass::distance;
use crate::session::{SUN_UP_H, Session};
use egui::{Color32, RichText, Ui};
use thalweg_saves::expedition::{CommissionState, Item, Stage};

pub(super) fn show(ui: &mut Ui, session: &Session) {
    let Some((guide, expedition)) = session.guide.as_ref().zip(session.state.expedition.as_ref()) else { return };
    let journey = &expedition.journey;
    let mut line =
        |text: String, size: f32, colour: Color32| drop(ui.label(RichText::new(text).size(size).color(colour)));
    if journey.stage != Stage::AtSea {
        line(format!("Leg {} of {}", wording::current_leg(journey) + 1, journey.legs.len()), 12.0, FAINT);
    }
    line(wording::objective(journey), 14.0, TEXT);
    match BOAT.lacking(&expedition.pack) {
        _ if expedition.has(Item::Boat) => {}
        lacking if lacking.is_empty() => line("Make the boat in your pack".into(), 12.0, ACCENT),
        lacking => line(format!("For a boat, gather {}", pack::listed(&lacking)), 12.0, FAINT),
    }
    if !SUN_UP_H.contains(&session.state.hour) {
        line("It is night. From your pack you can camp until dawn".into(), 12.0, FAINT);
    }
    if let Some(village) = commissions::unasked_near(journey, session.player.feet) {
        line(format!("Someone in {} wants a picture", village.name), 12.0, ACCENT);
    }
    if let Some(taken) = journey.commissions.iter().find(|it| it.state == CommissionState::Taken) {
        line(format!("Show any villager the picture for {}", taken.patron), 12.0, FAINT);
    }
    if let Some((obstacle, ahead_m)) = guide.obstacle_ahead(journey).filter(|_| expedition.has(Item::Boat)) {
        let when = if ahead_m > 5.0 { format!(" in {}", distance(ahead_m)) } else { String::new() };
        line(format!("{}{when}", wording::obstacle_name(obstacle)), 14.0, WATER);
        line(wording::obstacle_advice(obstacle, &guide.course, expedition.has(Item::Rope)), 12.0, TEXT);
    }
    if session.player.bailing_s > 0.0 {
        line(format!("Bailing out the boat: {:.0} s", session.player.bailing_s.ceil()), 12.0, ACCENT);
    }
}
