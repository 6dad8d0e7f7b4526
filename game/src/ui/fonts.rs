//! Finds fallback fonts on the system for characters that the built-in font lacks. The search runs off the main thread,
//! and begins only when such a character is first shown.

use egui::epaint::text::{FallbackRequest, FontInsert, FontPriority, InsertFontFamily};
use egui::{Context, FontData, FontFamily};
use fontdb::{Database, FaceInfo, ID, Stretch, Style, Weight};
use skrifa::{FontRef, MetadataProvider};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, channel};

/// Substrings in the names of the plain sans-serif screen fonts of Linux, Windows and macOS. Such fonts are preferred.
const PREFERRED_NAMES: [&str; 7] = ["Sans", "UI", "Gothic", "YaHei", "PingFang", "Hiragino", "Hei"];

/// Receives the fallback fonts that have been found and not yet added to egui.
pub struct Fonts(Receiver<FontInsert>);

impl Fonts {
    /// Starts the search thread, which calls `wake` whenever it has found a font for [`Fonts::install`] to add.
    pub fn watch(egui: &Context, wake: impl Fn() + Send + 'static) -> Self {
        let (missing_sender, missing) = channel();
        let (found_sender, found) = channel();
        egui.add_font_provider(Arc::new(move |request: &FallbackRequest| {
            let _ = missing_sender.send(request.cluster.chars().next()?);
            None
        }));
        let search = move || {
            let mut system_fonts: Option<SystemFonts> = None;
            for character in missing {
                if let Some(font) = system_fonts.get_or_insert_with(SystemFonts::load).load_fallback_for(character) {
                    let _ = found_sender.send(font);
                    wake();
                }
            }
        };
        if let Err(cause) = thalweg_engine::spawn_helper("fonts", search) {
            log::warn!("the system's fonts will not be used, as their thread did not start: {cause}");
        }
        Self(found)
    }

    pub fn install(&self, egui: &Context) {
        self.0.try_iter().for_each(|font| egui.add_font(font));
    }
}

struct SystemFonts {
    fonts: Database,
    /// Every font face, in order of preference.
    faces: Vec<ID>,
    /// The faces that have been loaded for egui.
    loaded: Vec<ID>,
    /// The characters for which no font has a glyph.
    unsupported: Vec<char>,
}

impl SystemFonts {
    fn load() -> Self {
        let mut fonts = Database::new();
        fonts.load_system_fonts();
        let mut faces: Vec<&FaceInfo> = fonts.faces().collect();
        faces.sort_by_key(|face| {
            let is_preferred = PREFERRED_NAMES.iter().any(|word| face.post_script_name.contains(word))
                && !face.post_script_name.contains("Mono");
            let is_upright = face.style == Style::Normal && face.stretch == Stretch::Normal;
            (!is_upright, face.weight.0.abs_diff(Weight::NORMAL.0), !is_preferred, face.post_script_name.len())
        });
        let faces = faces.into_iter().map(|face| face.id).collect();
        Self { fonts, faces, loaded: Vec::new(), unsupported: Vec::new() }
    }

    fn has_glyph(&self, face: ID, character: char) -> bool {
        let has_outline = |bytes: &[u8], index: u32| {
            let font = FontRef::from_index(bytes, index).ok()?;
            font.outline_glyphs().get(font.charmap().map(character)?).map(drop)
        };
        self.fonts.with_face_data(face, has_outline).flatten().is_some()
    }

    /// Loads the best font that has a glyph for `character`. Returns `None` if no font has one, or if a font that is
    /// already loaded does.
    fn load_fallback_for(&mut self, character: char) -> Option<FontInsert> {
        if character.is_control()
            || self.unsupported.contains(&character)
            || self.loaded.iter().any(|face| self.has_glyph(*face, character))
        {
            return None;
        }
        let Some(face) = self.faces.iter().copied().find(|face| self.has_glyph(*face, character)) else {
            if self.unsupported.is_empty() {
                log::warn!("no font on this system has “{character}”; install one that does, such as Noto Sans CJK");
            }
            self.unsupported.push(character);
            return None;
        };
        self.loaded.push(face);
        // SAFETY: the font file is memory-mapped, so it must not change. Systems replace font files and do not write
        // into them, which every program that draws text relies on.
        let (bytes, index) = unsafe { self.fonts.make_shared_face_data(face) }?;
        let families = vec![InsertFontFamily { family: FontFamily::Proportional, priority: FontPriority::Lowest }];
        Some(FontInsert::new(&self.fonts.face(face)?.post_script_name, FontData::from_blob(bytes, index), families))
    }
}
