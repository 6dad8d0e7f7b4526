//! The journal screen: goals, discovered and rumoured places, and the statistics of the journey.

use super::reply::{Action, Reply};
use super::widgets::{ACCENT, FAINT, button_column, dialog, format_duration, tabs};
use crate::explore::{goal_text, waypoint_of};
use crate::geometry::compass::{direction, distance};
use crate::session::Session;
use egui::{Context, Grid, Ui};
use glam::{DVec3, Vec3Swizzles};
use thalweg_saves::{Discovery, Save};

const HERE_M: f64 = 15.0;
const TABS: [&str; 5] = ["Goals", "Discovered", "Seen and heard of", "Record", "Album"];

#[derive(Default)]
pub struct Page {
    tab: usize,
    thumbnails: super::album::Thumbnails,
}

struct JournalView<'a> {
    state: &'a Save,
    feet: DVec3,
    action: Option<Action>,
}

impl Page {
    pub(super) fn show(&mut self, egui: &Context, session: &Session) -> Reply {
        let mut view = JournalView { state: &session.state, feet: session.player.feet, action: None };
        let mut reply = None;
        let closed = dialog(egui, "Journal", 680.0, |ui| {
            tabs(ui, &mut self.tab, TABS);
            ui.vertical(|ui| {
                ui.set_min_height(240.0);
                Grid::new(self.tab).striped(true).min_col_width(60.0).spacing([18.0, 6.0]).show(ui, |ui| {
                    match self.tab {
                        0 => match &session.state.expedition {
                            Some(expedition) => {
                                reply = super::itinerary::show(ui, expedition, |ui, place| {
                                    view.distance_and_waypoint(ui, place)
                                })
                            }
                            None => view.goals(ui),
                        },
                        1 => view.places(ui, &session.state.discoveries, true),
                        2 => view.places(ui, &session.state.journal.rumours, false),
                        3 => view.record(ui),
                        _ => self.thumbnails.page(ui, &session.album),
                    }
                });
            });
            button_column(ui, &["Close"])
        });
        view.action.map(Reply::Do).or(reply).or(closed.map(|_| Reply::Back)).unwrap_or(Reply::Stay)
    }
}

impl JournalView<'_> {
    fn distance_and_waypoint(&mut self, ui: &mut Ui, place: Discovery) {
        let offset = (DVec3::from(place.position) - self.feet).xz();
        ui.label(if offset.length() < HERE_M {
            "here".into()
        } else {
            format!("{} {}", distance(offset.length()), direction(offset))
        });
        let is_followed =
            self.state.journal.waypoint.as_ref().is_some_and(|waypoint| waypoint.position == place.position);
        if ui.add(egui::Button::new("Waypoint").selected(is_followed)).clicked() {
            self.action = Some(Action::SetWaypoint((!is_followed).then_some(place)));
        }
    }

    fn goals(&mut self, ui: &mut Ui) {
        let goals = &self.state.journal.goals;
        if goals.iter().all(|goal| goal.is_done) {
            ui.label("Nothing calls from here. Go on, or climb for a view.");
            ui.end_row();
        }
        let mut open: Vec<_> = goals.iter().filter(|goal| !goal.is_done).collect();
        open.sort_by_key(|goal| self.feet.distance(goal.position.into()) as u64);
        for goal in open {
            ui.label(goal_text(goal));
            self.distance_and_waypoint(ui, waypoint_of(goal));
            ui.end_row();
        }
        for goal in goals.iter().rev().filter(|goal| goal.is_done) {
            ui.colored_label(FAINT, goal_text(goal));
            ui.colored_label(ACCENT, "done");
            ui.end_row();
        }
    }

    fn places(&mut self, ui: &mut Ui, places: &[Discovery], are_reached: bool) {
        if places.is_empty() {
            ui.label(match are_reached {
                true => "Nothing yet. Reach a peak, a lake, a river, a fall or a village, and it is written here.",
                false => "Nothing yet. Look around from high ground, or ask a villager.",
            });
        }
        for place in places.iter().rev() {
            ui.label(&place.name);
            ui.colored_label(FAINT, format!("{}, {:.0} m high", place.kind, place.position[1]));
            self.distance_and_waypoint(ui, place.clone());
            if are_reached && self.state.expedition.is_none() && ui.button("Travel").clicked() {
                self.action = Some(Action::Travel(DVec3::from(place.position).xz()));
            }
            ui.end_row();
        }
    }

    fn record(&self, ui: &mut Ui) {
        let record = &self.state.journal.record;
        let done = self.state.journal.goals.iter().filter(|goal| goal.is_done).count();
        let rows = [
            [("Walked", distance(record.walked_m)), ("Climbed on foot", format!("{:.0} m", record.climbed_m))],
            [
                ("Glided", distance(record.glided_m)),
                ("Highest ground", format!("{:.0} m", record.highest_m.unwrap_or(0.0))),
            ],
            [("By boat", distance(record.boated_m)), ("Places discovered", self.state.discoveries.len().to_string())],
            [("Swum", distance(record.swum_m)), ("Goals done", done.to_string())],
            [("Flown", distance(record.flown_m)), ("Time played", format_duration(self.state.played_s))],
        ];
        for row in rows {
            for (heading, value) in row {
                ui.colored_label(FAINT, heading);
                ui.label(value);
            }
            ui.end_row();
        }
        ui.colored_label(FAINT, "Route");
        ui.label("on the map");
    }
}
