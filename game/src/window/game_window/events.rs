//! Handles events from the window system: keys, the mouse, and changes to the window.

use super::GameWindow;
use crate::commands::headless;
use crate::platform::background::Background;
use crate::ui::Screen;
use crate::ui::key_labels::key_of;
use crate::window::input::is_hold_action;
use glam::Vec2;
use std::time::SystemTime;
use thalweg_cli::files::{self, AtomicFile};
use thalweg_engine::Style;
use thalweg_engine::settings::Key;
use winit::event::{KeyEvent, WindowEvent};
use winit::keyboard::{KeyCode, NamedKey, PhysicalKey};
use winit::platform::modifier_supplement::KeyEventExtModifierSupplement;

impl GameWindow {
    pub fn handle_mouse_motion(&mut self, delta_counts: Vec2) {
        let input = &self.live_settings.settings.input;
        let has_control = self.player_has_control();
        if let Some(session) = self.session.as_mut().filter(|_| has_control) {
            session
                .player
                .turn(delta_counts * input.mouse_speed * Vec2::new(1.0, if input.invert_y { 1.0 } else { -1.0 }));
        }
    }

    pub fn handle_window_event(&mut self, event: &mut WindowEvent) {
        let playing = self.is_playing();
        self.track_input_device(event);
        if let Some(state_log) = &mut self.state_log {
            state_log.count_input(event);
        }
        match event {
            WindowEvent::Resized(size) => {
                self.size = (*size).into();
                self.display.resize();
                self.refresh_interval = self.display.refresh_interval();
            }
            WindowEvent::Moved(_) => self.refresh_interval = self.display.refresh_interval(),
            WindowEvent::ScaleFactorChanged { inner_size_writer, .. } => {
                self.refresh_interval = self.display.refresh_interval();
                // By default the window keeps its logical size, and `Resized` follows. A flight must keep its size in
                // physical pixels.
                if let Some(flight) = &self.flight {
                    let _ = inner_size_writer.request_inner_size(flight.plan.size.into());
                }
            }
            WindowEvent::DroppedFile(path) => self.interface.handle_dropped_file(path, self.session.as_ref()),
            WindowEvent::MouseInput { button, state, .. } => self.handle_mouse_button(*button, state.is_pressed()),
            WindowEvent::MouseWheel { delta, .. } => self.handle_scroll(*delta),
            WindowEvent::Occluded(occluded) => self.occluded = *occluded,
            WindowEvent::Focused(focused) => {
                self.focused = *focused;
                self.keyboard.release_all();
                self.display.grab_cursor(false);
            }
            WindowEvent::KeyboardInput {
                event: KeyEvent { physical_key: PhysicalKey::Code(code), state, repeat: false, .. },
                is_synthetic: false,
                ..
            } => {
                let binding = self.interface.is_binding_key();
                self.key(*code, state.is_pressed());
                if playing || binding {
                    return self.wake();
                }
            }
            // Drop key repeats, which would press the focused button again and again.
            WindowEvent::KeyboardInput { event: KeyEvent { logical_key, repeat: true, .. }, .. }
                if *logical_key == NamedKey::Enter
                    || (*logical_key == NamedKey::Space && !self.interface.egui.text_edit_focused()) =>
            {
                return self.wake();
            }
            _ => {}
        }
        let is_ui_input = matches!(
            event,
            WindowEvent::KeyboardInput { .. }
                | WindowEvent::MouseInput { .. }
                | WindowEvent::MouseWheel { .. }
                | WindowEvent::CursorMoved { .. }
        );
        if !(is_ui_input && self.player_has_control()) {
            let _ = self.egui_input.on_window_event(&self.display.window, event);
            self.wake();
        }
    }

    /// Keeps the key labels up to date: detects a change of keyboard layout, and a switch from the gamepad to the
    /// keyboard or mouse.
    fn track_input_device(&mut self, event: &WindowEvent) {
        let labels = &mut self.interface.labels;
        match event {
            WindowEvent::KeyboardInput { event, is_synthetic: false, .. } if event.state.is_pressed() => {
                let character = event.key_without_modifiers().to_text().and_then(|text| text.parse::<char>().ok());
                if let (PhysicalKey::Code(code), Some(character)) = (event.physical_key, character)
                    && labels.record_character(code, character)
                {
                    labels.read_layout();
                    labels.record_character(code, character);
                }
            }
            WindowEvent::MouseInput { .. } | WindowEvent::MouseWheel { .. } => {}
            WindowEvent::CursorMoved { .. } | WindowEvent::Focused(true) => return self.note_input(),
            _ => return,
        }
        labels.uses_gamepad = false;
        self.note_input();
    }

    pub(super) fn go_back(&mut self) {
        self.keyboard.release_all();
        if self.developing.take().is_some() {
            return self.interface.notify("The picture is not taken".into());
        }
        self.quit |= self.flight.is_some();
        self.interface.go_back(self.session.as_ref());
        if let (Screen::Paused, Some(session)) = (&self.interface.screen, &mut self.session) {
            session.take_picture(&mut self.renderer);
        }
    }

    fn key(&mut self, code: KeyCode, pressed: bool) {
        match key_of(code) {
            _ if code == KeyCode::Escape && pressed => self.go_back(),
            Some(key) => self.press(key, pressed),
            None => {}
        }
    }

    pub(super) fn press(&mut self, key: Key, pressed: bool) {
        let playing = self.is_playing();
        self.keyboard.set(key, pressed && (playing || matches!(self.interface.screen, Screen::Photo(_))));
        if pressed && playing {
            self.complete_hint_for(key);
        }
        if pressed
            && matches!(self.interface.screen, Screen::Photo(_))
            && key == self.live_settings.settings.keys.screenshot
        {
            self.release_shutter();
        }
        let opens_map = key == self.live_settings.settings.keys.map && !matches!(self.interface.screen, Screen::Map(_));
        if let Some(session) = self.session.as_mut().filter(|_| pressed && opens_map) {
            session.look_around();
        }
        if pressed && !self.interface.press(key, &mut self.live_settings, self.session.as_ref()) && playing {
            self.run_key_action(key);
        }
    }

    /// Runs the in-game action that `key` is bound to.
    fn run_key_action(&mut self, key: Key) {
        let Some(session) = &mut self.session else { return };
        let keys = self.live_settings.settings.keys.clone();
        match key {
            key if key == keys.fly => session.toggle_flying(),
            key if key == keys.camera => session.player.third_person ^= true,
            key if key == keys.wireframe => session.debugging.wireframe ^= true,
            key if key == keys.level_colours => session.debugging.level_colours ^= true,
            key if key == keys.screenshot => self.take_screenshot(),
            key if key == keys.style => {
                let next = match session.streamer.view().style {
                    Style::Smooth => Style::Flat,
                    Style::Flat => Style::Blocky,
                    _ => Style::Smooth,
                };
                let changed = self.live_settings.settings.set("view.style", next.name());
                self.interface
                    .notify(changed.map_or_else(|error| error.to_string(), |()| format!("Style: {}", next.name())));
            }
            key if key == keys.new_world && self.flight.is_none() => {
                session.take_picture(&mut self.renderer);
                self.keyboard.release_all();
                self.interface.screen = Screen::ConfirmAnother;
            }
            key if self.flight.is_some() || is_hold_action(key, &keys) => {}
            // The older actions are matched first, since a player's settings may have bound one of them to a newer
            // action's default key.
            key => {
                if !self.sculpt_key(key) {
                    self.exploration_key(key);
                }
            }
        }
    }

    fn take_screenshot(&mut self) {
        let size = self.size;
        let folder = self.launch.options.folders().screenshots;
        let timestamp_ms = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_millis();
        let path = folder.join(format!("thalweg-{timestamp_ms}.png"));
        let pixels = self.renderer.read_pixels(size);
        let success_notice = format!("Saved {}", path.display());
        let write = move || {
            files::create_folder(&folder)
                .and_then(|()| headless::write_screenshot(AtomicFile::create(&path)?, size, &pixels?))
        };
        self.pending_writes.push((Some(Background::start(write)), Some(success_notice)));
    }
}
