//! Everything drawn over the world: which screen is up, and what its buttons ask for.

mod backlog;
mod compass_strip;
mod file_field;
mod fonts;
mod help;
pub mod hints;
mod hud;
mod journal;
pub mod key_labels;
mod main_menu;
mod map;
mod map_marks;
mod menus;
mod new_world;
mod overlay;
mod palette;
mod photo;
mod remote;
mod reply;
mod ring;
mod saves;
mod settings;
#[cfg(test)]
mod tests;
mod widgets;

pub use reply::Action;

use crate::live_settings::LiveSettings;
use crate::performance::recorder::Recent;
use crate::session::Session;
use crate::ui::hints::Hints;
use crate::ui::key_labels::KeyLabels;
use photo::{Photo, Setup};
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
    Map(Box<map::Map>),
    Journal(journal::Page),
    Photo(Photo),
    Trouble(String),
}

impl Screen {
    pub fn sticks_in_use(&self) -> remote::SticksInUse {
        [matches!(self, Self::Map(_)), matches!(self, Self::Map(_) | Self::Photo(_))]
    }
}

/// What the screens can see.
pub struct GameState<'a> {
    pub session: Option<&'a Session>,
    pub live_settings: &'a mut LiveSettings,
    pub recent: &'a Recent,
    /// How far the landscape behind the menus has faded in.
    pub scenery_shown: f32,
}

pub struct Interface {
    pub egui: egui::Context,
    pub screen: Screen,
    /// How far the height map of the world that is opening has come.
    pub map_share: Option<f32>,
    pub labels: KeyLabels,
    pub remote: remote::Remote,
    pub tutor: Hints,
    /// While that is the screen.
    main_menu: Option<main_menu::Menu>,
    backlog: backlog::Backlog,
    fonts: fonts::Fonts,
    options: Options,
    hud: hud::Hud,
    overlay: bool,
    /// A person is playing, not a script.
    interactive: bool,
}

impl Interface {
    pub fn new(options: Options, loading: bool, interactive: bool, wake: impl Fn() + Send + 'static) -> Self {
        let egui = egui::Context::default();
        widgets::dress(&egui);
        Self {
            fonts: fonts::Fonts::watch(&egui, wake),
            main_menu: None,
            backlog: backlog::Backlog::default(),
            labels: KeyLabels::default(),
            remote: remote::Remote::default(),
            tutor: Hints::default(),
            egui,
            screen: if loading { Screen::Loading } else { Screen::Main },
            map_share: None,
            options,
            hud: hud::Hud::default(),
            overlay: false,
            interactive,
        }
    }

    pub fn tell(&mut self, news: String) {
        self.hud.tell(news);
    }

    /// What a villager says.
    pub fn quote(&mut self, words: String) {
        self.hud.quote(words);
    }

    pub fn enter_world(&mut self) {
        self.tutor = Hints::default();
    }

    pub fn begin_photo(&mut self, session: &Session) {
        let fov_deg = session.streamer.settings().view.fov_deg;
        self.screen = Screen::Photo(Photo::new(Setup { hour: session.state.hour, sky: session.sky, fov_deg }));
    }

    /// For a file that is dropped on the window. In play it would be too easy to leave a world by a slip.
    pub fn take_file(&mut self, path: &Path, session: Option<&Session>) {
        if session.is_none() && matches!(self.screen, Screen::Main | Screen::Load(..) | Screen::Trouble(_)) {
            self.screen = self.open(Destination::NewWorld);
        }
        match &mut self.screen {
            Screen::NewWorld(form) => form.take_file(path),
            _ => self.tell("To walk on a height map, return to the menu and drop it there".into()),
        }
    }

    pub fn is_binding_key(&self) -> bool {
        matches!(&self.screen, Screen::Settings(page) if page.binding.is_some())
    }

    /// What Esc does.
    pub fn go_back(&mut self, session: Option<&Session>) {
        self.screen = match (&mut self.screen, session) {
            (Screen::Settings(page), _) if page.binding.is_some() => return page.binding = None,
            (Screen::Loading, _) => return,
            (Screen::Load(page), _) => match page.go_back() {
                true => return,
                false => Screen::Main,
            },
            (_, None) => Screen::Main,
            (Screen::Playing | Screen::Settings(_) | Screen::ConfirmLeave, _) => Screen::Paused,
            _ => Screen::Playing,
        };
    }

    /// Returns whether the key was the interface's.
    pub fn press(&mut self, key: Key, live_settings: &mut LiveSettings, session: Option<&Session>) -> bool {
        let keys = &live_settings.settings.keys;
        match (&mut self.screen, session.filter(|_| self.interactive)) {
            (Screen::Settings(page), _) if page.binding.is_some() => page.bind(key, live_settings),
            (Screen::Playing | Screen::Paused, _) if key == keys.overlay => self.overlay ^= true,
            (Screen::Playing, _) if key == keys.help => self.hud.shows_help ^= true,
            (Screen::Map(_), _) if key == keys.map => self.screen = Screen::Playing,
            (Screen::Journal(_), _) if key == keys.journal => self.screen = Screen::Playing,
            (Screen::Photo(_), _) if key == keys.photo => self.screen = Screen::Playing,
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
        // Presses wait for the main menu, which does not know its buttons until it has looked for a save.
        let is_ready =
            !matches!(self.screen, Screen::Main) || self.main_menu.as_ref().is_some_and(|menu| menu.is_ready());
        if !is_ready {
            self.backlog.hold();
        } else if !self.backlog.is_busy() {
            input.events.extend(self.remote.take_events(&self.egui));
        }
        input.events = self.backlog.pace(input.events);
        let mut action = None;
        let output = self.egui.clone().run_pass(input, |egui| {
            let reply = self.screen(egui, &mut state);
            if let Some(session) =
                state.session.filter(|_| self.overlay && matches!(self.screen, Screen::Playing | Screen::Paused))
            {
                overlay::show(egui, session, state.live_settings, state.recent);
            }
            self.hud.notices(egui, state.live_settings.problem.as_deref());
            if !matches!(reply, Reply::Stay) || self.remote.is_busy() || self.backlog.is_busy() {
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
            Destination::NewWorld => Screen::NewWorld(Box::new(new_world::Form::new())),
            Destination::Load => Screen::Load(Box::new(saves::Page::new(self.options.folders().saves))),
            Destination::Settings => Screen::Settings(Default::default()),
            Destination::Playing => Screen::Playing,
            Destination::ConfirmLeave => Screen::ConfirmLeave,
            Destination::Trouble(message) => Screen::Trouble(message),
        }
    }

    fn screen(&mut self, egui: &egui::Context, state: &mut GameState) -> Reply {
        if (state.session.is_none() || matches!(self.screen, Screen::Loading)) && state.scenery_shown < 1.0 {
            widgets::backdrop(egui, 1.0 - state.scenery_shown);
        }
        self.main_menu.take_if(|_| !matches!(self.screen, Screen::Main));
        let labels = &self.labels;
        match (&mut self.screen, state.session) {
            (Screen::Main, _) => {
                self.main_menu.get_or_insert_with(|| main_menu::Menu::new(self.options.folders().saves)).show(egui)
            }
            (Screen::NewWorld(form), _) => form.show(egui, &state.live_settings.settings),
            (Screen::Load(page), _) => page.show(egui),
            (Screen::Settings(page), _) => page.show(egui, state.live_settings, labels),
            (Screen::Loading, session) => menus::loading(egui, session, self.map_share),
            (Screen::Trouble(message), _) => menus::trouble(egui, message),
            (Screen::Paused, _) => menus::pause(egui),
            (Screen::ConfirmLeave, Some(session)) => menus::confirm_leave(egui, session),
            (Screen::ConfirmAnother, Some(session)) => menus::confirm_another(egui, session),
            (Screen::Map(map), Some(session)) => map.show(egui, session, labels, self.remote.sticks),
            (Screen::Journal(page), Some(session)) => page.show(egui, session),
            (Screen::Photo(photo), Some(_)) => photo.show(egui, labels, self.remote.sticks[1]),
            (Screen::Playing, Some(session)) => {
                let settings = &state.live_settings.settings;
                let lesson = self.tutor.lesson.filter(|_| settings.interface.hints && !session.sculptor.is_on);
                self.hud.show(egui, session, labels, &settings.keys, lesson);
                if session.sculptor.is_on {
                    palette::show(egui, session, labels, &settings.keys);
                }
                Reply::Stay
            }
            (_, None) => Reply::Go(Destination::Main),
        }
    }
}
