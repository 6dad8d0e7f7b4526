//! The user interface that is drawn over the world: tracks the current screen, draws it with egui, and returns the
//! action that the player chose.

mod album;
mod arrival;
mod board;
mod brush_cursor;
mod compass_strip;
mod file_field;
mod fog;
mod fonts;
mod gamepad_navigation;
mod help;
pub mod hints;
mod hud;
mod input_queue;
mod itinerary;
mod journal;
pub mod key_labels;
mod main_menu;
mod map;
mod map_markers;
mod menus;
mod new_world;
mod objective;
mod overlay;
mod pack;
mod palette;
mod photo;
mod projection;
mod reply;
mod saves;
mod settings;
#[cfg(test)]
mod tests;
mod water_cursor;
mod widgets;

pub use reply::Action;

use crate::live_settings::LiveSettings;
use crate::performance::recorder::Recent;
use crate::photo::viewfinder::Setup;
use crate::session::Session;
use crate::ui::hints::Hints;
use crate::ui::key_labels::KeyLabels;
use photo::Photo;
use reply::{Destination, Reply};
use std::path::Path;
use thalweg_cli::Options;
use thalweg_engine::settings::Key;

pub enum Screen {
    Main,
    NewWorld(Box<new_world::Form>),
    Load(Box<saves::Page>),
    Settings(settings::Page),
    Loading,
    Playing,
    Paused,
    ConfirmLeave,
    ConfirmAnother,
    ConfirmRemake,
    Map(Box<map::Map>),
    Journal(Box<journal::Page>),
    Photo(Photo),
    Pack,
    Arrival(Box<arrival::Page>),
    /// Shows the error message of a world that failed to open.
    OpenFailed(String),
}

impl Screen {
    pub fn name(&self) -> &'static str {
        match self {
            Self::Main => "main",
            Self::NewWorld(form) if form.is_drawing() => "board",
            Self::NewWorld(_) => "new_world",
            Self::Load(_) => "load",
            Self::Settings(_) => "settings",
            Self::Loading => "loading",
            Self::Playing => "playing",
            Self::Paused => "paused",
            Self::ConfirmLeave => "confirm_leave",
            Self::ConfirmAnother => "confirm_another",
            Self::ConfirmRemake => "confirm_remake",
            Self::Map(_) => "map",
            Self::Journal(_) => "journal",
            Self::Photo(_) => "photo",
            Self::Pack => "pack",
            Self::Arrival(_) => "arrival",
            Self::OpenFailed(_) => "open_failed",
        }
    }

    pub fn sticks_in_use(&self) -> gamepad_navigation::SticksInUse {
        [matches!(self, Self::Map(_) | Self::Photo(_)); 2]
    }
}

/// The parts of the game's state that the screens have access to.
pub struct GameState<'a> {
    pub session: Option<&'a Session>,
    pub live_settings: &'a mut LiveSettings,
    pub recent: &'a Recent,
    /// How far the landscape behind the menus has faded in, from 0 to 1.
    pub scenery_opacity: f32,
}

pub struct Interface {
    pub egui: egui::Context,
    pub screen: Screen,
    /// The fraction of the height map that has been read and prepared, while a world with one is opening.
    pub height_map_progress: Option<f32>,
    pub labels: KeyLabels,
    pub navigation: gamepad_navigation::GamepadNavigation,
    pub hints: Hints,
    /// How many frames of a picture have been drawn, while one is being developed.
    pub developed_frames: Option<u32>,
    /// How the camera was last set.
    camera_setup: Setup,
    /// Whether the player was at the end of the journey in the last frame.
    has_arrived: bool,
    /// The main menu's state, which exists only while the main menu is the current screen.
    main_menu: Option<main_menu::Menu>,
    input_queue: input_queue::InputQueue,
    fonts: fonts::Fonts,
    options: Options,
    hud: hud::Hud,
    /// Whether the performance overlay is shown.
    overlay: bool,
    /// Whether a person is playing, and not a flight script.
    interactive: bool,
}

impl Interface {
    pub fn new(options: Options, loading: bool, interactive: bool, wake: impl Fn() + Send + 'static) -> Self {
        let egui = egui::Context::default();
        widgets::apply_theme(&egui);
        Self {
            fonts: fonts::Fonts::watch(&egui, wake),
            main_menu: None,
            input_queue: input_queue::InputQueue::default(),
            labels: KeyLabels::default(),
            navigation: gamepad_navigation::GamepadNavigation::default(),
            hints: Hints::default(),
            developed_frames: None,
            camera_setup: Setup::default(),
            has_arrived: false,
            egui,
            screen: if loading { Screen::Loading } else { Screen::Main },
            height_map_progress: None,
            options,
            hud: hud::Hud::default(),
            overlay: false,
            interactive,
        }
    }

    /// Shows a notice at the bottom of the window for a few seconds.
    pub fn notify(&mut self, notice: String) {
        self.hud.notify(notice);
    }

    /// Shows a line that a villager says.
    pub fn show_dialogue(&mut self, text: String) {
        self.hud.show_dialogue(text);
    }

    pub fn enter_world(&mut self, session: &Session) {
        self.labels.is_expedition = session.guide.is_some();
        self.has_arrived = session.has_arrived();
        self.hints = Hints::default();
    }

    pub fn open_pack(&mut self) {
        self.hud.dismiss();
        self.screen = Screen::Pack;
    }

    pub fn begin_photo(&mut self, session: &Session) {
        self.hud.end_dialogue();
        let focal_mm = Setup::focal_mm_for(session.streamer.settings().view.fov_deg);
        let setup = Setup {
            hour: session.state.hour,
            sky: session.sky,
            focal_mm,
            exposure_ev: 0.0,
            focus_m: None,
            ..self.camera_setup
        };
        self.screen = Screen::Photo(Photo::new(setup));
    }

    /// Passes a file that was dropped on the window to the New World form. During play the file is refused, since an
    /// accidental drop must not make the player leave the world.
    pub fn handle_dropped_file(&mut self, path: &Path, session: Option<&Session>) {
        if session.is_none() && matches!(self.screen, Screen::Main | Screen::Load(..) | Screen::OpenFailed(_)) {
            self.screen = self.open(Destination::NewWorld);
        }
        match &mut self.screen {
            Screen::NewWorld(form) => form.handle_dropped_file(path),
            _ => self.notify("To walk on a height map or a sketch, return to the menu and drop it there".into()),
        }
    }

    pub fn is_binding_key(&self) -> bool {
        matches!(&self.screen, Screen::Settings(page) if page.binding.is_some())
    }

    /// Goes back one screen, or pauses the game. Esc does this.
    pub fn go_back(&mut self, session: Option<&Session>) {
        self.screen = match (&mut self.screen, session) {
            (Screen::Settings(page), _) if page.binding.is_some() => return page.binding = None,
            (Screen::NewWorld(form), _) if form.is_drawing() => return form.leave_board(),
            (Screen::Loading | Screen::ConfirmRemake, _) => return,
            (Screen::Load(page), _) => match page.go_back() {
                true => return,
                false => Screen::Main,
            },
            (_, None) => Screen::Main,
            (Screen::Playing | Screen::Settings(_) | Screen::ConfirmLeave, _) => Screen::Paused,
            _ => Screen::Playing,
        };
    }

    /// Handles a key press. Returns `true` if the interface has consumed the key.
    pub fn press(&mut self, key: Key, live_settings: &mut LiveSettings, session: Option<&Session>) -> bool {
        let keys = &live_settings.settings.keys;
        match (&mut self.screen, session.filter(|_| self.interactive)) {
            (Screen::Settings(page), _) if page.binding.is_some() => page.bind(key, live_settings),
            (Screen::Playing | Screen::Paused, _) if key == keys.overlay => self.overlay ^= true,
            (Screen::Playing, _) if key == keys.help => self.hud.shows_help ^= true,
            (Screen::Map(_), _) if key == keys.map => self.screen = Screen::Playing,
            (Screen::Journal(_), _) if key == keys.journal => self.screen = Screen::Playing,
            (Screen::Photo(_), _) if key == keys.photo => self.screen = Screen::Playing,
            (Screen::Pack, _) if key == keys.pack => self.screen = Screen::Playing,
            (Screen::Playing | Screen::Journal(_), Some(session)) if key == keys.map => {
                self.screen = Screen::Map(Box::new(map::Map::new(session)))
            }
            (Screen::Playing | Screen::Map(_), Some(_)) if key == keys.journal => {
                self.screen = Screen::Journal(Default::default())
            }
            _ => return false,
        }
        true
    }

    pub fn show(&mut self, mut input: egui::RawInput, mut state: GameState) -> (egui::FullOutput, Option<Action>) {
        self.fonts.install(&self.egui);
        self.egui.set_zoom_factor(state.live_settings.settings.interface.scale);
        // Hold back navigation keys until the main menu has searched for a save, since its buttons depend on the
        // result.
        let is_ready =
            !matches!(self.screen, Screen::Main) || self.main_menu.as_ref().is_some_and(|menu| menu.is_ready());
        if !is_ready {
            self.input_queue.hold();
        } else if !self.input_queue.is_busy() {
            input.events.extend(self.navigation.take_events(&self.egui));
        }
        input.events = self.input_queue.release(input.events);
        let mut action = None;
        let output = self.egui.clone().run_pass(input, |egui| {
            let reply = self.screen(egui, &mut state);
            if let Some(session) =
                state.session.filter(|_| self.overlay && matches!(self.screen, Screen::Playing | Screen::Paused))
            {
                overlay::show(egui, session, state.live_settings, state.recent);
            }
            let of_settings = state
                .live_settings
                .problem
                .as_ref()
                .map(|problem| format!("{problem}. The last good settings are kept."));
            let of_recipe = state.session.and_then(|session| session.remake.problem.clone());
            self.hud.draw_notices(
                egui,
                matches!(self.screen, Screen::Photo(_)),
                &Vec::from_iter(of_settings.into_iter().chain(of_recipe)),
            );
            if !matches!(reply, Reply::Stay) || self.navigation.is_busy() || self.input_queue.is_busy() {
                egui.request_repaint();
            }
            match reply {
                Reply::Stay => {}
                Reply::Go(destination) => self.screen = self.open(destination),
                Reply::Back => self.go_back(state.session),
                Reply::Do(chosen) => action = Some(chosen),
            }
        });
        (output, action)
    }

    fn open(&self, destination: Destination) -> Screen {
        match destination {
            Destination::Main => Screen::Main,
            Destination::NewWorld => Screen::NewWorld(Box::new(new_world::Form::new(self.options.folders().sketches))),
            Destination::Load => Screen::Load(Box::new(saves::Page::new(self.options.folders().saves))),
            Destination::Settings => Screen::Settings(Default::default()),
            Destination::Playing => Screen::Playing,
            Destination::ConfirmLeave => Screen::ConfirmLeave,
            Destination::Arrival => Screen::Arrival(Default::default()),
            Destination::OpenFailed(message) => Screen::OpenFailed(message),
        }
    }

    fn screen(&mut self, egui: &egui::Context, state: &mut GameState) -> Reply {
        if (state.session.is_none() || matches!(self.screen, Screen::Loading)) && state.scenery_opacity < 1.0 {
            widgets::backdrop(egui, 1.0 - state.scenery_opacity);
        }
        self.main_menu.take_if(|_| !matches!(self.screen, Screen::Main));
        let needs_consent = self.interactive && state.session.is_some_and(|session| session.remake.needs_consent());
        match self.screen {
            Screen::Playing | Screen::Paused if needs_consent => self.screen = Screen::ConfirmRemake,
            Screen::ConfirmRemake if !needs_consent => self.screen = Screen::Playing,
            _ => {}
        }
        let has_arrived = state.session.is_some_and(Session::has_arrived);
        if !std::mem::replace(&mut self.has_arrived, has_arrived) && has_arrived && self.interactive {
            self.screen = self.open(Destination::Arrival);
        }
        let labels = &self.labels;
        match (&mut self.screen, state.session) {
            (Screen::Main, _) => {
                self.main_menu.get_or_insert_with(|| main_menu::Menu::new(self.options.folders().saves)).show(egui)
            }
            (Screen::NewWorld(form), _) => form.show(egui, &state.live_settings.settings),
            (Screen::Load(page), _) => page.show(egui),
            (Screen::Settings(page), _) => page.show(egui, state.live_settings, labels),
            (Screen::Loading, session) => menus::loading(egui, session, self.height_map_progress),
            (Screen::OpenFailed(message), _) => menus::open_failed(egui, message),
            (Screen::Paused, _) => menus::pause(egui, self.overlay),
            (Screen::ConfirmLeave, Some(session)) => menus::confirm_leave(egui, session),
            (Screen::ConfirmAnother, Some(session)) => menus::confirm_another(egui, session),
            (Screen::ConfirmRemake, Some(session)) => menus::confirm_remake(egui, session),
            (Screen::Map(map), Some(session)) => map.show(egui, session, labels, self.navigation.sticks),
            (Screen::Journal(page), Some(session)) => page.show(egui, session),
            (Screen::Photo(_), Some(_)) if self.developed_frames.is_some() => {
                photo::developing(egui, labels, self.developed_frames.unwrap_or(0))
            }
            (Screen::Photo(photo), Some(session)) => {
                self.camera_setup = photo.setup;
                photo.show(egui, session, labels, &state.live_settings.settings.keys, self.navigation.sticks[1])
            }
            (Screen::Pack, Some(session)) => pack::show(egui, session),
            (Screen::Arrival(page), Some(session)) => page.show(egui, session),
            (Screen::Playing, Some(session)) => {
                let settings = &state.live_settings.settings;
                let hint = self.hints.current.filter(|_| settings.interface.hints && !session.sculptor.is_on);
                self.hud.show(egui, session, labels, &settings.keys, hint);
                if session.sculptor.is_on {
                    palette::show(egui, session, labels, &settings.keys);
                }
                Reply::Stay
            }
            (_, None) => Reply::Go(Destination::Main),
        }
    }
}
