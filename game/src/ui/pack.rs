//! The pack screen of an expedition: the materials, the tools that they make, and the camp.

use super::reply::{Action, Reply};
use super::widgets::{ACCENT, FAINT, GOOD, TEXT, button_column, dialog, focus_first};
use crate::expedition::pack::{self, BLUEPRINTS, MATERIALS};
use crate::expedition::wording::capitalised;
use crate::photo::judge::is_weather;
use crate::session::Session;
use egui::{Context, Grid, Ui};
use thalweg_saves::expedition::{Condition, Expedition, Items};

const HOURS: [Condition; 4] = [Condition::Dawn, Condition::Noon, Condition::Dusk, Condition::Night];

pub(super) fn show(egui: &Context, session: &Session) -> Reply {
    let Some(expedition) = &session.state.expedition else { return Reply::Back };
    dialog(egui, "Pack", 720.0, |ui| {
        ui.spacing_mut().item_spacing.y = 4.0;
        ui.horizontal_wrapped(|ui| {
            for (item, source) in MATERIALS {
                let count = pack::count(&expedition.pack, item);
                ui.colored_label(if count > 0 { TEXT } else { FAINT }, format!("{count} {}   ", pack::name(item)))
                    .on_hover_text(source);
            }
        });
        ui.separator();
        let made =
            Grid::new("tools").striped(true).spacing([14.0, 4.0]).show(ui, |ui| tools(ui, &expedition.pack)).inner;
        ui.separator();
        let camped = ui.horizontal_wrapped(|ui| camp(ui, session, expedition)).inner;
        let closed = button_column(ui, &["Close"]);
        made.or(camped).map(Reply::Do).or(closed.map(|_| Reply::Back)).unwrap_or(Reply::Stay)
    })
}

fn tools(ui: &mut Ui, held: &Items) -> Option<Action> {
    let mut action = None;
    for blueprint in &BLUEPRINTS {
        let name = pack::name(blueprint.tool);
        ui.colored_label(ACCENT, capitalised(name));
        ui.small(blueprint.purpose);
        if pack::count(held, blueprint.tool) > 0 {
            ui.colored_label(GOOD, "made");
        } else if blueprint.can_be_made(held) {
            let button =
                ui.button(format!("Make the {name} from {}", pack::listed(&blueprint.needs.iter().copied().collect())));
            focus_first(ui, &button);
            action = action.or(button.clicked().then_some(Action::Make(blueprint.tool)));
        } else {
            let lacking = blueprint.lacking(held);
            let lines = MATERIALS.iter().filter_map(|(item, source)| {
                Some(format!("{} more {}, {source}", lacking.get(item)?, pack::name(*item)))
            });
            ui.small(lines.collect::<Vec<_>>().join("\n"));
        }
        ui.end_row();
    }
    action
}

fn camp(ui: &mut Ui, session: &Session, expedition: &Expedition) -> Option<Action> {
    let is_in_inn = session.is_in_inn(session.player.feet);
    let mut action = (!is_in_inn && ui.button("Make camp").clicked()).then_some(Action::Camp(None));
    ui.label(if is_in_inn { "Rest at the inn until" } else { "or camp until" });
    let open = expedition.journey.open_commissions();
    let mut waits = HOURS.to_vec();
    for weather in open.filter_map(|it| it.condition).filter(|condition| is_weather(*condition)) {
        waits.extend((!waits.contains(&weather)).then_some(weather));
    }
    for condition in waits {
        if ui.button(format!("{condition:?}")).clicked() {
            action = Some(Action::Camp(Some(condition)));
        }
    }
    action
}
