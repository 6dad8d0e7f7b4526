//! Finds the system's fonts for letters that the built-in one lacks. The search runs off the main thread, and begins only
//! when such a letter is first shown.

use egui::epaint::text::{FallbackRequest, FontInsert, FontPriority, InsertFontFamily};
use egui::{Context, FontData, FontFamily};
use fontdb::{Database, FaceInfo, ID, Stretch, Style, Weight};
use skrifa::{FontRef, MetadataProvider};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, channel};

/// Words in the names of plain faces for screens, on Linux, Windows and macOS. These are tried first.
const PLAIN: [&str; 7] = ["Sans", "UI", "Gothic", "YaHei", "PingFang", "Hiragino", "Hei"];

/// The fonts that have been found, and not yet handed to egui.
pub struct Fonts(Receiver<FontInsert>);

impl Fonts {
    /// `wake` is called when there is something for [`Fonts::install`].
    pub fn watch(egui: &Context, wake: impl Fn() + Send + 'static) -> Self {
        let (ask, missing) = channel();
        let (tell, found) = channel();
        egui.add_font_provider(Arc::new(move |request: &FallbackRequest| {
            let _ = ask.send(request.cluster.chars().next()?);
            None
        }));
        let search = move || {
            let mut shelf: Option<Shelf> = None;
            for letter in missing {
                if let Some(font) = shelf.get_or_insert_with(Shelf::of_system).take_for(letter) {
                    let _ = tell.send(font);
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

struct Shelf {
    fonts: Database,
    /// The best first.
    faces: Vec<ID>,
    taken: Vec<ID>,
    /// Those that no font has.
    lacking: Vec<char>,
}

impl Shelf {
    fn of_system() -> Self {
        let mut fonts = Database::new();
        fonts.load_system_fonts();
        let mut faces: Vec<&FaceInfo> = fonts.faces().collect();
        faces.sort_by_key(|face| {
            let is_plain = PLAIN.iter().any(|word| face.post_script_name.contains(word))
                && !face.post_script_name.contains("Mono");
            let is_upright = face.style == Style::Normal && face.stretch == Stretch::Normal;
            (!is_upright, face.weight.0.abs_diff(Weight::NORMAL.0), !is_plain, face.post_script_name.len())
        });
        let faces = faces.into_iter().map(|face| face.id).collect();
        Self { fonts, faces, taken: Vec::new(), lacking: Vec::new() }
    }

    fn draws(&self, face: ID, letter: char) -> bool {
        let has_outline = |bytes: &[u8], index: u32| {
            let font = FontRef::from_index(bytes, index).ok()?;
            font.outline_glyphs().get(font.charmap().map(letter)?).map(drop)
        };
        self.fonts.with_face_data(face, has_outline).flatten().is_some()
    }

    /// `None` if there is none, or if one that was taken before has the letter.
    fn take_for(&mut self, letter: char) -> Option<FontInsert> {
        if letter.is_control()
            || self.lacking.contains(&letter)
            || self.taken.iter().any(|face| self.draws(*face, letter))
        {
            return None;
        }
        let Some(face) = self.faces.iter().copied().find(|face| self.draws(*face, letter)) else {
            if self.lacking.is_empty() {
                log::warn!("no font on this system has “{letter}”; install one that does, such as Noto Sans CJK");
            }
            self.lacking.push(letter);
            return None;
        };
        self.taken.push(face);
        // SAFETY: the file is mapped. Systems replace fonts and do not write into them, as all that draw text assume.
        let (bytes, index) = unsafe { self.fonts.make_shared_face_data(face) }?;
        let families = vec![InsertFontFamily { family: FontFamily::Proportional, priority: FontPriority::Lowest }];
        Some(FontInsert::new(&self.fonts.face(face)?.post_script_name, FontData::from_blob(bytes, index), families))
    }
}
